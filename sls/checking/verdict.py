"""The verdict on a run: its first illegal step, or else what its share of random moves says."""

from typing import NamedTuple

import numpy as np

from sls.analysis.step_facts import Action, facts_of
from sls.checking.coin import Estimate, Tosses
from sls.checking.readings import (
    may_be_restarts,
    numbered_from_0,
    other_reading,
    with_near_restarts,
)
from sls.checking.rules import Context, Rule, TextbookWalkSat, WalkSat
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.events import Kind
from sls.model.wording import counted
from sls.runs.snapshot import Snapshots
from sls.runs.trace import Trace

VARIANTS: dict[str, type[Rule]] = {WalkSat.key: TextbookWalkSat, TextbookWalkSat.key: WalkSat}
NEVER_PASSES = (
    "Each step is possible, but a random move never passes up a flip that breaks nothing. "
    "The textbook's WalkSAT tosses the coin first, even in a clause that has such a flip."
)


class Verdict(NamedTuple):
    legal: bool
    step: int | None  # the first that breaks the rule. None if only the share of random moves does.
    sentence: str
    is_too_short: bool = False  # it is legal, but says little


def check(trace: Trace, rule: Rule) -> Verdict:
    if trace.formula.objective.has_soft:
        raise InputError(f"{trace.formula.name} has soft clauses, and the rules know no costs.")
    trace = with_near_restarts(trace)
    verdict = _judge(trace, rule)
    if not verdict.legal and (reading := other_reading(trace)):
        other = _judge(reading.trace, rule)
        # Without repeats the clauses have other numbers, which a sentence must not name.
        is_later = reading.trace.formula is trace.formula and _reach(other) > _reach(verdict)
        if is_later or (other.legal and (verdict.step or not other.is_too_short)):
            verdict = other._replace(sentence=f"{other.sentence} {reading.assumption}")
    if not verdict.legal and (mistake := _likely_mistake(trace, rule, verdict.step)):
        return verdict._replace(sentence=f"{verdict.sentence} {mistake}")
    return verdict


def _reach(verdict: Verdict) -> float:
    return verdict.step or np.inf


def _likely_mistake(trace: Trace, rule: Rule, step: int | None) -> str | None:
    """One that would explain the whole log."""
    if rule.key in VARIANTS:
        variant = VARIANTS[rule.key](**rule.values())
        if (other := _judge(trace, variant)).legal and not other.is_too_short:
            return f"The log does obey the other variant, {variant.key}."
    if step and (shifted := numbered_from_0(trace)) and _judge(shifted, rule).step is None:
        return "The flips would fit if each were one higher: number the variables from 1."
    return None


def _judge(trace: Trace, rule: Rule) -> Verdict:
    has_coin, flips = rule.random_share > 0, 0
    by_clause, by_variable, passes = Tosses(), Tosses(), Tosses()
    for first, facts in facts_of(trace, rule.greed, has_coin, rule.weighs_tries):
        context = _context(trace, first, len(facts.action))
        faults = [(int(at.argmax()), say) for at, say in rule.faults(facts, context) if at.any()]
        if faults:
            row, say = min(faults, key=lambda fault: fault[0])
            return Verdict(False, first + row, say(Snapshots(trace).step(first + row)))
        flips += int(np.count_nonzero(facts.action == Action.FLIP))
        by_clause.add(facts.chance_by_clause, ~facts.is_greedy)
        by_variable.add(facts.chance_by_variable, ~facts.is_greedy)
        passes.add(facts.chance_of_passing, facts.passes_free_flip)
    if not flips:
        return Verdict(True, None, "The log has no flip, so it is too short to tell.", True)
    obeys = f"{_steps(trace)} {rule.label}."
    if not has_coin:
        return Verdict(True, None, obeys)
    # GSAT's walk may draw a false clause first, or draw among the variables of all of them.
    draws = [by_clause, by_variable] if rule.coin == "walk" else [by_clause]
    estimates, share = [tosses.estimate() for tosses in draws], rule.random_share
    found = min(estimates, key=lambda each: (not each.allows(share), abs(each.share - share)))
    if by_clause.shown and not passes.shown and not passes.estimate().allows(share):
        return Verdict(False, None, NEVER_PASSES)
    if not found.allows(share):
        return Verdict(False, None, _wrong_share(rule, found))
    span = f"between {found.lowest:.0%} and {found.highest:.0%}"
    if found.confirms(share):
        fits = f"{obeys} The share of random moves fits: it is {span}."
        return Verdict(True, None, f"{fits} A rare wrong score shows only at {rule.coin}=0.")
    doubt = f"The log is too short to tell if the share of random moves is right: it is {span}."
    return Verdict(True, None, f"{obeys} {doubt}", True)


def _context(trace: Trace, first: int, count: int) -> Context:
    steps = np.arange(first - 1, first + count + 1)
    inside = steps.clip(max=trace.steps)
    events = np.where(steps <= trace.steps, trace.recorded_events[inside], Kind.RESTART.bit)
    restarts: Array = (events & Kind.RESTART.bit != 0) | (steps == 0)
    restarts |= may_be_restarts(trace, inside)
    weighs = events & Kind.WEIGHT_BUMP.bit != 0
    return Context(restarts[1:-1], restarts[:-2], restarts[2:], weighs[:-2] | weighs[2:])


def _steps(trace: Trace) -> str:
    return f"All {counted(trace.steps, 'step')} obey" if trace.steps > 1 else "Its one step obeys"


def _wrong_share(rule: Rule, found: Estimate) -> str:
    share = rule.random_share
    finding = (
        f"Each step is possible, but about {found.share:.0%} of the choices look random "
        f"({found.lowest:.0%} to {found.highest:.0%}), where {rule.coin}={share:g} asks for "
        f"{100 * share:g}%."
    )
    if found.allows(1 - share) and abs(found.share - (1 - share)) < 0.1:
        return f"{finding} The coin may be reversed: move at random if random() < {rule.coin}."
    if found.highest < share:
        return (
            f"{finding} Toss the coin anew at each step, and draw both the false clause and its "
            "variable uniformly."
        )
    return (
        f"{finding} A greedy choice that is wrong looks random too, as when a score is not "
        f"updated. Run the solver and this check with {rule.coin}=0 to see the step."
    )
