"""A run as a series of steps, each with its surroundings counted from scratch."""

import math
import re
from collections import Counter

from sls import Kind, Run
from sls.engine.tape import Op
from sls.generators import generate
from sls.model.wording import numbers_apart


class Seen:
    """One step, and the landscape that it started in."""

    def __init__(self, run, number):
        self.number, self.before, self.after = number, run.at(number - 1), run.at(number)
        self.taken = self.after.taken
        self.flipped, self.restarted = self.taken.flipped, bool(self.taken.of(Op.RESTART))
        self.follows_restart = bool(run.trace.recorded_events[number - 1] & Kind.RESTART.bit)
        self.clauses = dict(enumerate(run.formula.clauses + self.before.added_clauses, 1))
        self.weights = dict(enumerate(self.before.weights[1:].tolist(), 1))
        self.true = set(self.before.assignment)
        self.false, self.breaks = [], Counter()
        self.change = dict.fromkeys(range(1, run.formula.variables + 1), 0)
        for n, clause in self.clauses.items():
            true = self.true.intersection(clause)
            if not true:
                self.false.append(n)
                for literal in clause:
                    self.change[abs(literal)] -= self.weights[n]
            elif len(true) == 1:
                variable = abs(true.pop())
                self.change[variable] += self.weights[n]
                self.breaks[variable] += 1
        self.involved = {variable for n in self.false for variable in self.variables_of(n)}
        self.best = min(self.change.values())
        after = self.after.weights.tolist()
        self.gains = {n: after[n] - w for n, w in self.weights.items() if after[n] != w}

    def variables_of(self, clause):
        return [abs(literal) for literal in self.clauses[clause]]


def hard_formula(variables=30):
    """Too constrained to have a solution, so that runs go on."""
    return generate("random", variables=variables, ratio=7)


def steps_of(key, steps=300, formula=None, seed=1, **options):
    run = Run(formula or hard_formula(), key, seed, **options)
    run.advance(steps)
    return [Seen(run, number) for number in range(1, run.steps + 1)]


def as_likely_as(outcomes, chances):
    """Whether so many of these trials came true as their chances lead one to expect."""
    chances = chances if isinstance(chances, list) else [chances] * len(outcomes)
    spread = math.sqrt(sum(p * (1 - p) for p in chances))
    return len(outcomes) >= 30 and abs(sum(outcomes) - sum(chances)) <= 3.5 * spread


def unit_closure(clauses, literals):
    """The literals with all that they force, or None if that makes a clause false."""
    known = set(literals)
    while True:
        left = [{x for x in c if -x not in known} for c in clauses if known.isdisjoint(c)]
        if set() in left:
            return None
        unit = next((clause for clause in left if len(clause) == 1), None)
        if unit is None:
            return known
        known |= unit


def tells_the_effect(s):
    """Whether a step's explanation names its flip, and the overlap on both sides of it."""
    weights, (variable,) = s.after.weights, s.flipped
    old = sum(weights[n] for n in s.false)
    true = set(s.after.assignment)
    new = sum(weights[n] for n, c in s.clauses.items() if true.isdisjoint(c))
    was, becomes = numbers_apart(old, new)
    height = "number of false clauses" if set(weights[1:]) == {1} else "weighted sum"
    change = f"{'lowers' if new < old else 'raises'} the {height} from {was} to {becomes}."
    effect = f"leaves the {height} at {was}." if new == old else change
    return (
        bool(re.search(rf"\bx{variable}\b", s.after.explanation)) and effect in s.after.explanation
    )
