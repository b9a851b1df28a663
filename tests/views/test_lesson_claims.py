"""What each stop of a built-in lesson says, tested against the run that it shows."""

import math
import re
from collections import Counter
from functools import cache, cached_property
from itertools import combinations

import numpy as np
import pytest

from sls import Kind, Run
from sls.analysis.flip_status import statuses
from sls.runs.cmcf_modules import modules_at
from sls.runs.mlsls_decisions import decisions_at
from tests import oracles
from tests.views.oracles import score_in
from views.lessons.experiments import diagnosis_of
from views.lessons.prepared_stop import prepare_stop
from views.lessons.syllabus import built_in

LESSONS = {lesson.key: lesson for lesson in built_in()}


class Stop:
    """A stop as the visitor sees it, with its figures counted again in plain Python."""

    def __init__(self, key, number):
        self.shown = prepare_stop(LESSONS[key], LESSONS[key].stops[number - 1])
        self.run, self.step = self.shown.run, self.shown.step
        self.formula, self.unsat = self.run.formula, self.run.trace.unsat.astype(int)
        self.here = self.run.at(self.step)
        self.next = self.run.at(min(self.step + 1, self.run.steps))
        words = self.shown.text + self.shown.asked + self.shown.sequel
        self.words = " ".join(words.striptags().split())

    @cached_property
    def changes(self):
        """What each flip would add to the overlap."""
        clauses, weights = oracles.weighted_clauses(self.here)
        cell = self.here.assignment
        flips = (oracles.flipped(cell, v) for v in range(1, self.formula.variables + 1))
        return [oracles.overlap(clauses, weights, other) - self.here.overlap for other in flips]

    def steps_with(self, kind):
        return [step for step in self.run.trace.steps_with(kind).tolist() if step <= self.step]

    def cells(self, first=0):
        """Those that the flips reached, from a step to this one."""
        steps = [step for step in self.steps_with(Kind.FLIP) if step > first]
        return [tuple(self.run.at(step).assignment) for step in [first, *steps]]

    def revisited_share(self):
        cells = self.cells()
        return 1 - len(set(cells)) / len(cells)

    def share_solved(self, steps):
        costs = self.shown.lengths
        return np.mean(costs.solved & (costs.spent <= steps))

    def luck(self, steps):
        return 1 - math.exp(
            -steps * self.shown.lengths.solved.sum() / self.shown.lengths.spent.sum()
        )

    def median_distances(self, algorithm):
        return self.shown.survey.band(algorithm).median


stop_of = cache(Stop)


def stays_at_its_height(s):
    longer = Run(s.formula, s.run.algorithm, s.run.seed, record=False)
    longer.advance(100 * s.run.steps)
    return longer.best_unsat == s.here.unsat > 0


def island_of(s):
    return [
        c
        for c, is_in in zip(s.formula.clauses, s.here.taken.leg.facts["island"][1:], strict=True)
        if is_in
    ]


def is_blocked(s, variable):
    cell = oracles.flipped(s.here.assignment, variable)
    return any(oracles.is_false(clause, cell) for clause in island_of(s))


def the_resolvent_covers_a_neighbour(s):
    (made,) = s.next.taken.additions
    first, second = map(s.next.clause, made.parents)
    (clash,) = (abs(literal) for literal in first if -literal in second)
    cells = s.here.assignment, oracles.flipped(s.here.assignment, clash)
    return all(oracles.is_false(s.next.clause(made.value), cell) for cell in cells)


def ancestors_are_added(s):
    made = [
        a for step in s.steps_with(Kind.RESOLVENT_ADDED) for a in s.run.at(step).taken.additions
    ]
    return np.mean([max(a.parents) > s.formula.clause_count for a in made]) > 0.3


def factor(s, name):
    bits = (
        re.fullmatch(rf"bit (\d+) of {name} is 1", s.formula.meanings.get(x, ""))
        for x in s.here.assignment
    )
    return sum(2 ** int(bit[1]) for bit in bits if bit)


def modules_are_content(at):
    modules = modules_at(at)
    held = [modules.module(index) for index in range(len(modules))]
    return all(module.held is not None for module in held)


def donor_and_receiver(at):
    (transfer,) = at.taken.transfers
    return at.clause(transfer.donor), at.clause(transfer.receiver)


def spread_of(s, algorithm):
    survey = s.shown.survey
    return survey.projection.cells[np.isin(survey.low_cells.runs, survey.places[algorithm])]


def false_constraints(s):
    """The constraint of each false clause, at some steps of the later half."""
    groups, steps = oracles.groups_by_clause(s.formula), range(s.run.steps // 2, s.run.steps, 50)
    return [groups[clause - 1] for step in steps for clause in s.run.at(step).false_clauses]


def cure_of(s):
    return diagnosis_of(s.run.trace).cause


def takes_the_best_of_its_clause(s):
    clause, cell = s.formula.clauses[s.here.taken.subject - 1], s.here.before.assignment
    left = [
        sum(oracles.is_false(c, oracles.flipped(cell, abs(x))) for c in s.formula.clauses)
        for x in clause
    ]
    return s.here.unsat == min(left) < max(left) and "the best flip" in s.here.explanation


def queens_of(at):
    """The row and column of each."""
    return [divmod(v - 1, math.isqrt(at.formula.variables)) for v in at.assignment if v > 0]


def attacks_of(at):
    pairs = combinations(queens_of(at), 2)
    return sum(c == d or r == q or abs(r - q) == abs(c - d) for (r, c), (q, d) in pairs)


def digits_of(at):
    """Per square of a small Sudoku."""
    true = {v - 1 for v in at.assignment if v > 0}
    return [[digit for digit in range(4) if 4 * square + digit in true] for square in range(16)]


def median_of(s):
    return np.median(s.shown.lengths.spent)


def curve_of(s, quantity):
    """By ratio."""
    (points,) = s.shown.transition.curves.values()
    return {point.value: quantity(point) for point in points}


def shares_of(s):
    return curve_of(s, lambda point: point.share)


def conflicts_of(s):
    return curve_of(s, lambda point: np.median(point.conflicts.spent))


def drops_a_little_over_four(s):
    shares = shares_of(s)
    return shares[3] == 1 and shares[4] > 0.5 > shares[5] and shares[6] == 0


def peaks_near_the_drop(s):
    conflicts = conflicts_of(s)
    return 4 < max(conflicts, key=conflicts.get) <= 5 and conflicts[8] < conflicts[4.5] / 2


CLAIMS = {
    "walksat": [
        {"took the flip that leaves fewest": takes_the_best_of_its_clause},
        {
            "about to call for a random flip": lambda s: "a random flip" in s.next.explanation,
            "it may break others": lambda s: s.next.unsat > s.here.unsat,
        },
        {
            "the same few assignments": lambda s: len(set(s.cells(s.step - 500))) < 20,
            "give it a little noise": lambda s: oracles.is_satisfiable(s.formula.clauses),
        },
        {"another variant": lambda s: s.run.algorithm.key == "walksat"},
        {
            "do not fit": lambda s: not oracles.is_satisfiable(s.formula.clauses),
            "still looking": lambda s: s.run.status == "unknown",
        },
    ],
    "queens-by-min-conflicts": [
        {
            "each row has exactly one": lambda s: [r for r, _ in queens_of(s.here)] == [*range(8)],
            "makes one clause false": lambda s: attacks_of(s.here) == s.here.unsat,
        },
        {
            "one queen throughout": lambda s: (
                len(s.next.taken.flipped) == 2 and [r for r, _ in queens_of(s.next)] == [*range(8)]
            )
        },
        {
            "only 1 clause": lambda s: attacks_of(s.here) == 1 == attacks_of(s.here.before),
            "and stayed": lambda s: not s.here.before.taken.flipped,
            "lead to a solution": lambda s: s.run.steps < s.step + 5 and s.unsat[-1] == 0,
        },
        {
            "placed all the queens": lambda s: (
                (len(queens_of(s.here)), attacks_of(s.here)) == (32, 0)
            ),
            "a few moves for each queen": lambda s: median_of(s) < 4 * 32,
        },
        {
            "solves the same formula": lambda s: (
                s.formula.clauses == stop_of("queens-by-min-conflicts", 4).formula.clauses
                and median_of(s) > 5 * median_of(stop_of("queens-by-min-conflicts", 4))
            ),
            "about half of all the squares": lambda s: 450 < len(queens_of(s.run.at(0))) < 570,
        },
    ],
    "from-a-sudoku-to-clauses": [
        {"most have several": lambda s: np.median([*map(len, digits_of(s.here))]) > 1},
        {
            "becomes three clauses": lambda s: (
                [s.formula.clauses[c - 1] for c in [*s.formula.groups.values()][1]]
                == [[-1, -2], [-1, -3], [-1, -4]]
            )
        },
        {
            "the empty square of the second row": lambda s: (
                [square for square in range(4, 8) if not digits_of(s.here)[square]]
                == [(s.next.taken.flipped[0] - 1) // 4]
            ),
            "its best digit": lambda s: "the best flip" in s.next.explanation,
        },
        {"exactly one true variable": lambda s: set(map(len, digits_of(s.here))) == {1}},
        {
            "This run takes": lambda s: s.run.status == "satisfiable",
            "low almost at once": lambda s: s.unsat[s.step // 20] < s.unsat[0] / 20,
            "breaks even the givens": lambda s: any(
                name.startswith("given") for name in false_constraints(s)
            ),
        },
    ],
    "the-phase-transition": [
        {"two clauses to a variable": lambda s: len(s.formula.clauses) == 2 * s.formula.variables},
        {
            "the ratio is seven": lambda s: len(s.formula.clauses) == 7 * s.formula.variables,
            "It has none": lambda s: not oracles.is_satisfiable(s.formula.clauses),
        },
        {
            "many times as long": lambda s: (
                median_of(s) > 10 * median_of(stop_of("the-phase-transition", 1))
            )
        },
        {
            "decided them all": lambda s: not any(curve_of(s, lambda p: p.undecided).values()),
            "from all to none": drops_a_little_over_four,
            "peaks near there": peaks_near_the_drop,
        },
        {
            "in the same place": lambda s: drops_a_little_over_four(s) and peaks_near_the_drop(s),
            "but steeper": lambda s: (
                shares_of(s)[4] - shares_of(s)[4.5]
                > (smaller := shares_of(stop_of("the-phase-transition", 4)))[4] - smaller[4.5]
            ),
            "far higher": lambda s: (
                conflicts_of(s)[4.25] > 5 * conflicts_of(stop_of("the-phase-transition", 4))[4.5]
            ),
        },
    ],
    "cells-and-covering": [
        {"4 variables": lambda s: len([*oracles.all_cells(s.formula.variables)]) == 16},
        {
            "counts these false clauses": lambda s: (
                s.here.overlap
                == sum(oracles.is_false(c, s.here.assignment) for c in s.formula.clauses)
            ),
            "A shorter clause": lambda s: len(set(map(len, s.formula.clauses))) > 1,
        },
        {
            "the fewest false clauses": lambda s: (
                s.next.overlap - s.here.overlap == min(s.changes) < 0
            )
        },
        {
            "Every clause is true": lambda s: (
                tuple(s.here.assignment) in oracles.solutions(s.formula.clauses, 4)
            )
        },
    ],
    "descent-and-local-minima": [
        {"the steepest way down": lambda s: s.next.overlap - s.here.overlap == min(s.changes) < 0},
        {"no neighbour is lower": lambda s: min(s.changes) >= 0 < s.here.unsat},
        {
            "a jump, not a flip": lambda s: (
                not s.next.taken.flipped and s.next.assignment != s.here.assignment
            )
        },
        {
            "Each tooth": lambda s: (
                s.steps_with(Kind.RESTART) == (np.flatnonzero(np.diff(s.unsat) >= 0) + 1).tolist()
            )
        },
    ],
    "plateaus": [
        {
            "So far that has meant going down": lambda s: (
                np.diff(s.unsat[: s.step + 1]) < 0
            ).all(),
            "of them are level": lambda s: (
                min(s.changes) == 0 and f"But {s.changes.count(0)} of" in s.words
            ),
        },
        {"at a local minimum": lambda s: min(s.changes) == 0 and s.next.taken.flipped},
        {
            "has only now come upon": lambda s: (
                min(s.changes) < 0 and s.run.at(s.step - 1).is_local_minimum
            )
        },
        {"long stairs": lambda s: np.mean(np.diff(s.unsat) == 0) > 0.5 and s.here.unsat == 0},
    ],
    "annealing-and-noise": [
        {
            "most flips are made": lambda s: len(s.steps_with(Kind.FLIP)) > 0.75 * s.step,
            "about as often as it falls": lambda s: (
                abs(np.sign(np.diff(s.unsat[: s.step + 1])).mean()) < 0.25
            ),
        },
        {
            "the last uphill move": lambda s: (
                np.flatnonzero(np.diff(s.unsat) > 0)[-1] + 1 == s.step
            ),
            "best assignments as it cooled": lambda s: s.unsat.argmin() > s.step / 2,
            "stays in a hole, unsolved": lambda s: (
                s.run.status == "unknown" and s.run.at(s.run.steps).is_local_minimum
            ),
        },
        {
            "No neighbour is lower": lambda s: min(s.changes) >= 0,
            "can spoil several": lambda s: (
                s.next.unsat > s.here.unsat and "the noise decides" in s.words
            ),
        },
        {
            "as fast as it comes down": lambda s: (
                s.unsat[2000:].mean() > 0.8 * s.unsat[1000:2000].mean() > 10
            )
        },
    ],
    "weights-fill-holes": [
        {"Every neighbour of this assignment is higher": lambda s: min(s.changes) > 0},
        {
            "does not move": lambda s: (
                s.next.assignment == s.here.assignment
                and s.next.overlap == s.here.overlap + s.here.unsat
            )
        },
        {
            "plain descent works again": lambda s: (
                s.here.overlap < s.here.before.overlap and s.here.taken.flipped
            )
        },
        {
            "The run needed": lambda s: (
                f"needed {len(s.steps_with(Kind.WEIGHT_BUMP))} bumps" in s.words
                and not s.here.unsat
            )
        },
    ],
    "wandering-in-circles": [
        {"Each one was new": lambda s: s.revisited_share() == 0},
        {
            "70 flips visit only": lambda s: (
                f"only {len(set(s.cells()[-71:]))} assignments" in s.words
            )
        },
        {
            "The assignment it once fled": lambda s: (
                tuple(s.next.assignment) in s.cells()[:-1] and min(s.changes) < 0
            )
        },
        {"already seen": lambda s: f"But {len(s.cells()) - len(set(s.cells()))} of" in s.words},
    ],
    "resolvents": [
        {
            "that clause's variables": lambda s: (
                s.here.unsat == 1 and min(s.changes) > 0 and not s.here.added_clauses
            )
        },
        {
            "the neighbour across the variable": the_resolvent_covers_a_neighbour,
            "loses none": lambda s: (
                oracles.solutions(s.formula.clauses, 4)
                == oracles.solutions(s.formula.clauses + s.next.added_clauses, 4)
            ),
        },
        {
            "at every local minimum": lambda s: (
                {*s.steps_with(Kind.LOCAL_MINIMUM)}
                == {*s.steps_with(Kind.RESOLVENT_ADDED), *s.steps_with(Kind.WEIGHT_BUMP)}
            ),
            "Many were made from earlier ones": ancestors_are_added,
        },
        {
            "a smaller share": lambda s: (
                s.revisited_share() < stop_of("wandering-in-circles", 4).revisited_share()
            ),
            "the same formula": lambda s: (
                s.formula.clauses == stop_of("wandering-in-circles", 4).formula.clauses
            ),
        },
    ],
    "islands": [
        {"no variable appears both": lambda s: all(max(clause) < 0 for clause in island_of(s))},
        {
            "and keeps it so": lambda s: (
                not any(
                    oracles.is_false(c, s.run.at(step).assignment)
                    for c in island_of(s)
                    for step in range(s.run.steps + 1)
                )
            )
        },
        {
            "every uncoloured node is blocked": lambda s: all(
                is_blocked(s, x) for n in s.here.false_clauses for x in s.here.clause(n)
            ),
            "are now tabu": lambda s: (
                [*statuses(s.next, s.next.taken.flipped)] == s.next.taken.flipped[:-1] != []
            ),
        },
        {
            "The graph is coloured": lambda s: (
                s.here.unsat == 0 and 2 * len(island_of(s)) > s.formula.clause_count
            )
        },
    ],
    "minterms": [
        {
            "nearly always breaks a gate": lambda s: (
                (s.run.at(s.run.steps).change[1:] > 0).mean() > 0.9
            )
        },
        {
            "each is content": lambda s: (
                modules_are_content(s.here) and len(modules_at(s.here).disputed) > 0
            )
        },
        {"still content": lambda s: modules_are_content(s.next) and modules_at(s.next).moved},
        {"two factors": lambda s: factor(s, "p") * factor(s, "q") == 143 and s.here.unsat == 0},
    ],
    "look-ahead": [
        {
            "without any guessing": lambda s: (
                not any(
                    oracles.is_satisfiable([*s.formula.clauses, [-x]])
                    for x in decisions_at(s.here).literals[::10]
                )
            )
        },
        {
            "many consequences": lambda s: (
                len(decisions_at(s.next).literals) - len(decisions_at(s.here).literals) > 6
            )
        },
        {
            "as many as its level": lambda s: (
                len(s.steps_with(Kind.DECISION)) == decisions_at(s.here).level
                and decisions_at(s.here).is_frozen
            )
        },
        {
            "there is no solution": lambda s: (
                s.run.status == "unsatisfiable" and not oracles.is_satisfiable(s.formula.clauses)
            )
        },
    ],
    "run-lengths-and-restarts": [
        {"one step from solving": lambda s: s.next.unsat == 0 < s.here.unsat},
        {
            "starts below it": lambda s: s.share_solved(100) < s.luck(100) - 0.1,
            "lie close together": lambda s: all(
                abs(s.share_solved(n) - s.luck(n)) < 0.1
                for n in range(int(np.median(s.shown.lengths.spent)), 2000, 10)
            ),
        },
        {
            "a hundred times as long": stays_at_its_height,
            "mostly quick; then the curve goes flat": lambda s: (
                s.share_solved(3000) > 0.9 * s.share_solved(30_000)
            ),
        },
    ],
    "moving-weight": [
        {
            "in a hole again": lambda s: (
                min(s.changes) >= 0 and (s.next.weights >= s.here.weights).all()
            )
        },
        {
            "It is true here": lambda s: (
                not oracles.is_false(donor_and_receiver(s.next)[0], s.here.assignment)
            ),
            "shares a literal": lambda s: set.intersection(*map(set, donor_and_receiver(s.next))),
        },
        {
            "now higher than a neighbour": lambda s: (
                min(s.changes) < 0 and s.here.weights.sum() == s.here.before.weights.sum()
            )
        },
        {
            "they still weigh": lambda s: s.here.weights.sum() == s.run.at(0).weights.sum(),
            "old holes are forgotten": lambda s: (
                s.here.weights < s.run.at(s.step // 2).weights
            ).any(),
        },
        {
            "gives all of it": lambda s: all(
                s.here.weights[each.donor] == 0 for each in s.here.taken.transfers
            )
        },
    ],
    "a-diagnosis": [
        {
            "at its best assignment": lambda s: s.here.unsat == s.unsat.min() > 0,
            "no clause is false for long": lambda s: (
                max(
                    Counter(
                        n
                        for step in range(0, s.run.steps, 250)
                        for n in s.run.at(step).false_clauses.tolist()
                    ).values()
                )
                < 50
            ),
        },
        {"smallest change": lambda s: s.shown.question.answers["Other settings"]},
        {"The first row changes nothing": lambda s: cure_of(s).unchanged.solved == 0},
        {"With too much": lambda s: cure_of(s).cure.algorithm.noise < s.run.algorithm.noise},
        {"a command that repeats": lambda s: "flipscope solve" in cure_of(s).cure.command()},
    ],
    "an-impossible-roster": [
        {
            "breaks only one constraint": lambda s: s.here.unsat == s.unsat.min() == 1,
            "None does": lambda s: s.shown.question.answers["None of these"],
        },
        {
            "gathers on one day": lambda s: (
                np.mean(["day4" in n for n in false_constraints(s)]) > 0.4
            ),
            "Most of the false clauses": lambda s: (
                np.mean([name.startswith("cover") for name in false_constraints(s)]) > 0.5
            ),
        },
        {
            "Leaving out any other family does not help": lambda s: (
                {*diagnosis_of(s.run.trace).constraints.culprits}
                == {"cover", "one_shift", "course"}
                and not diagnosis_of(s.run.trace).constraints.left_out.helping
            )
        },
        {
            "No search could have succeeded": lambda s: (
                not oracles.is_satisfiable(s.formula.clauses)
            ),
            "Three of the eight are on the course": lambda s: (
                Counter(
                    name.split()[0]
                    for name in diagnosis_of(s.run.trace).constraints.conflict
                    if "day4" in name
                )
                == {"cover": 3, "course": 3, "one_shift": 5}
            ),
        },
        {
            "only two nurses go on the course": lambda s: (
                s.here.unsat == 0
                and len({*stop_of("an-impossible-roster", 1).formula.groups} ^ {*s.formula.groups})
                == 1
            )
        },
    ],
    "the-best-roster": [
        {
            "The 5 clauses that forbid a clash": lambda s: s.formula.costs.count(None) == 5,
            "costs nothing, but it is not feasible": lambda s: (
                score_in(set(range(1, 7)), s.formula) == (5, 0)
            ),
        },
        {
            "first feasible roster": lambda s: s.run.trace.scores.hard[: s.step].all(),
            "It costs 6": lambda s: score_in(set(s.here.assignment), s.formula) == (0, 6),
        },
        {
            "no flip is downhill": lambda s: min(s.changes) >= 0 and s.here.score.hard == 0,
            "adds weight to the soft clauses": lambda s: (
                all(s.formula.costs[c - 1] for c in s.next.taken.bumped) and s.next.taken.bumped
            ),
            "repairs a false one": lambda s: s.next.cost < s.here.cost and s.next.score.hard > 0,
        },
        {
            "at a cost of 3": lambda s: score_in(set(s.here.assignment), s.formula) == (0, 3),
            "goes on all the same": lambda s: s.run.steps > 10 * s.step,
            "no roster is cheaper": lambda s: not oracles.is_satisfiable(s.formula.clauses),
        },
        {
            # tests/generators/test_samples.py asks RC2.
            "22, which is the lowest there is": lambda s: (
                score_in(set(s.here.assignment), s.formula) == (0, 22)
            ),
        },
    ],
    "one-false-clause": [
        {
            "hugged the floor": lambda s: s.unsat[200:].mean() < 3,
            "would have done better": lambda s: (
                oracles.hamming(s.next.assignment, stop_of("one-false-clause", 4).here.assignment)
                > 50
            ),
        },
        {
            "drift away": lambda s: (
                abs(s.median_distances("walksat")[0] - 50) < 6
                and s.median_distances("walksat")[-5:].min() > 56
            )
        },
        {
            "low, wide and far": lambda s: (
                (v := s.shown.survey.valleys.valleys[0]).unsat < 2
                and v.width > 10
                and v.distance > 50
            )
        },
        {
            "too begins far": lambda s: s.median_distances("anc")[:20].min() > 40,
            "in the last part": lambda s: (
                oracles.hamming(s.run.at(s.step * 3 // 4).assignment, s.here.assignment) > 25
            ),
        },
        {
            "crowd together": lambda s: (
                spread_of(s, "walksat").std(axis=0).sum() < spread_of(s, "anc").std(axis=0).sum()
            ),
            "towards the star": lambda s: (
                min(
                    ("walksat", "anc"),
                    key=lambda a: np.linalg.norm(
                        spread_of(s, a) - s.shown.survey.projection.goals[0], axis=1
                    ).min(),
                )
                == "anc"
            ),
        },
    ],
}


def test_every_stop_has_a_claim():
    assert {key: len(stops) for key, stops in CLAIMS.items()} == {
        key: len(lesson.stops) for key, lesson in LESSONS.items()
    }


@pytest.mark.slow
@pytest.mark.parametrize("key", CLAIMS)
def test_a_lesson_says_what_its_run_shows(key):
    wrong = []
    for number, claims in enumerate(CLAIMS[key], 1):
        stop = stop_of(key, number)
        wrong += [
            (number, words)
            for words, holds in claims.items()
            if words not in stop.words or not holds(stop)
        ]
    assert not wrong
