"""The algorithms that remember their flips, against their rules in plain Python."""

import math
import re
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from sls import Run
from sls.algorithms.ccanr import ASPIRED
from sls.analysis.candidates import candidates
from sls.analysis.flip_status import statuses
from sls.engine.tape import Op
from sls.generators import generate
from sls.runs.noise import noise_at, noise_curve
from tests.algorithms.stepwise import Seen, as_likely_as, hard_formula, steps_of, tells_the_effect

ALL = set(range(1, 31))


def is_sampled(s):
    """The views of a step cost far more than the step, so only some steps' are checked."""
    return s.number % 11 == 1 or s.restarted or s.follows_restart


def shows(s, status, variables):
    """Whether the map and the candidates give just these variables this status."""
    if not is_sampled(s):
        return True
    listed = all((c.status == status) == (c.variable in variables) for c in candidates(s.after, 8))
    return listed and statuses(s.before, ALL) == dict.fromkeys(variables, status)


def lists_changes(s, change):
    """Whether the candidates have these scores."""
    return not is_sampled(s) or all(c.change == change[c.variable] for c in candidates(s.after, 8))


def is_best_and_oldest(variable, among, change, flipped_at):
    keys = {v: (change[v], flipped_at.get(v, 0)) for v in among}
    return keys.get(variable) == min(keys.values())


def changes_under(s, weights):
    """What each flip from the step's first cell would add, with other weights."""
    change = dict.fromkeys(s.change, 0)
    for n, clause in s.clauses.items():
        true = s.true.intersection(clause)
        for literal in clause if not true else true if len(true) == 1 else ():
            change[abs(literal)] += weights[n] if true else -weights[n]
    return change


@pytest.mark.slow
@pytest.mark.parametrize(("tenure", "capped"), [(0, 0), (1, 1), (10, 10), (99, 29)])
def test_gsat_tabu_flips_the_best_that_is_not_tabu(tenure, capped):
    flips = []
    for s in steps_of("gsat-tabu", 130, tenure=tenure, restart=80):
        tabu = set(flips[max(len(flips) - capped, 0) :])
        assert shows(s, "tabu", tabu)
        if s.restarted:
            flips = []
            continue
        (variable,) = s.flipped
        assert variable not in tabu and s.change[variable] == min(s.change[v] for v in ALL - tabu)
        assert tells_the_effect(s)
        flips.append(variable)


@pytest.mark.slow
def test_adaptive_novelty_adapts_its_noise_and_uses_it():
    run = Run(hard_formula(), "adaptnovelty+", walk=0, restart=450)
    run.advance(600)
    noise, changed_at, unsat, flipped_at = 0, 0, run.at(0).unsat, {}
    noises, avoided, chances, said = [0], [], [], set()
    for s in (Seen(run, step) for step in range(1, 601)):
        old = noise
        if s.restarted:
            noise, changed_at, unsat = 0, s.number, s.after.unsat
        else:
            clause = s.variables_of(s.taken.subject)
            best, second, *_ = sorted(clause, key=lambda v: (s.change[v], flipped_at.get(v, 0)))
            is_newest = best == max(clause, key=lambda v: flipped_at.get(v, 0))
            assert s.flipped == [best] or (is_newest and s.flipped == [second])
            if is_newest:
                avoided.append(s.flipped != [best])
                chances.append(noise)
            flipped_at[s.flipped[0]] = s.number
            if s.number - changed_at > 210 / 6:
                noise, changed_at, unsat = noise + (1 - noise) / 5, s.number, s.after.unsat
            elif s.after.unsat < unsat:
                noise, changed_at, unsat = noise - noise / 10, s.number, s.after.unsat
            told = re.search(r"(rises|falls) from (\S+) to (\S+)\.$", s.after.explanation)
            assert bool(told) == (noise != old) and tells_the_effect(s)
            if told:
                assert (told[1] == "rises") == (noise > old)
                assert [float(told[2]), float(told[3])] == pytest.approx([old, noise], abs=0.006)
                said.add(told[1])
        assert noise_at(run.trace, s.number) == pytest.approx(noise, abs=1e-6)
        noises.append(noise)
    assert as_likely_as(avoided, chances) and said == {"rises", "falls"}
    steps, values = noise_curve(run.trace)
    assert values[np.searchsorted(steps, range(601), "right") - 1] == pytest.approx(
        noises, abs=1e-6
    )


def test_the_noise_ends_with_its_leg():
    run = Run(hard_formula(), "adaptnovelty+")
    run.advance(200)
    fork = run.fork(algorithm="walksat")
    fork.advance(5)
    assert noise_at(fork.trace, 200) > 0 and noise_at(fork.trace, 201) is None
    steps, values = noise_curve(fork.trace)
    assert steps[-1] == 201 and np.isnan(values[-1])
    assert noise_curve(Run(hard_formula(), "novelty+").trace) is None


@pytest.mark.slow
@pytest.mark.usefixtures("either_bookkeeping")
def test_sparrow_flips_what_is_promising_or_else_draws_by_lot():
    promising, flipped_at, latest, smoothed, firsts, chances = None, {}, None, [], [], []
    steps = steps_of("sparrow", 400, c3=20, restart=300)
    for s, following in pairwise(steps):
        if promising is None:
            promising = {v for v in ALL if s.change[v] < 0}
        assert shows(s, "promising", promising)
        if s.restarted:
            promising, flipped_at, latest = None, dict.fromkeys(ALL, s.number - 1), None
            continue
        (variable,), change, text = s.flipped, s.change, s.after.explanation
        assert tells_the_effect(s) and ("No flip is promising" in text) == (not promising)
        if promising:
            assert is_best_and_oldest(variable, promising, change, flipped_at) and not s.gains
        else:
            clause = s.variables_of(s.taken.subject)
            ages = [s.number - flipped_at.get(v, -1) for v in clause]
            losses = [min(max(change[v], 0), 10) for v in clause]
            odds = [2.0**-x * (1 + (age / 20) ** 4) for x, age in zip(losses, ages, strict=True)]
            assert s.taken.subject in s.false and variable in clause
            firsts.append(variable == clause[np.argmax(odds)])
            chances.append(max(odds) / sum(odds))
            assert lists_changes(s, change)
            smoothed.append("loses 1" in text)
            eased = {n: -1 for n, w in s.weights.items() if w > 1 and n not in s.false}
            assert s.gains == (eased if smoothed[-1] else dict.fromkeys(s.false, 1))
            assert sorted(s.taken.bumped) == ([] if smoothed[-1] else s.false)
            change = changes_under(s, s.after.weights)
            promising = {v for v in ALL - {latest} if change[v] < 0 <= s.change[v]}
        risen = {v for v in ALL - {variable} if following.change[v] < 0 <= change[v]}
        promising = risen | {v for v in promising if following.change[v] < 0}
        flipped_at[variable], latest = s.number, variable
    assert as_likely_as(smoothed, 0.347) and as_likely_as(firsts, chances)


def seed_that_aspires(formula, **options):
    """Aspiration is rare where weights stay low."""
    for seed in range(200):
        run = Run(formula, "ccanr", seed, **options)
        run.advance(300)
        if ASPIRED in run.trace.reasons:
            return seed
    raise AssertionError("No run aspires.")


@pytest.mark.slow
@pytest.mark.parametrize(("ratio", "q"), [(7, 0), (16, Fraction(7, 10))])
@pytest.mark.usefixtures("either_bookkeeping")
def test_ccanr_checks_configurations_aspires_and_smooths(ratio, q):
    flagged, flipped_at, seen = set(ALL), {}, set()
    formula, options = (
        generate("random", variables=30, ratio=ratio),
        {"threshold": 2, "restart": 310},
    )
    for s in steps_of("ccanr", 340, formula, seed_that_aspires(formula, **options), **options):
        assert shows(s, "flagged", flagged)
        if s.restarted:
            flagged, flipped_at = set(ALL), {}
            continue
        (variable,), mean = s.flipped, np.mean(list(s.weights.values()))
        among, change, words = {v for v in flagged if s.change[v] < 0}, s.change, "best flagged"
        if not among:
            among, words = {v for v in s.involved if -change[v] > mean}, "more than the mean weight"
        weights = dict(s.weights)
        if not among:
            weights, words = {n: w + (n in s.false) for n, w in weights.items()}, "gains enough"
            if sum(weights.values()) // len(weights) > 2:
                weights = {
                    n: max(1, math.floor(Fraction(3, 10) * int(w) + 3 * q))
                    for n, w in weights.items()
                }
                words = "multiplied by 0.3"
            assert s.taken.subject in s.false and sorted(s.taken.bumped) == s.false
            among, change = s.variables_of(s.taken.subject), changes_under(s, weights)
        assert s.after.weights[1:].tolist() == list(weights.values())
        assert is_best_and_oldest(variable, among, change, flipped_at)
        assert lists_changes(s, change)
        assert words in s.after.explanation and tells_the_effect(s)
        assert bool(s.taken.of(Op.RESCALE)) == ("multiplied" in words)
        seen.add(words)
        flagged |= {abs(x) for c in s.clauses.values() if {variable, -variable} & set(c) for x in c}
        flagged.remove(variable)
        flipped_at[variable] = s.number
    assert len(seen) == 4


@pytest.mark.parametrize(("key", "marked"), [("gsat-tabu", set()), ("ccanr", ALL)])
def test_a_fork_begins_with_a_clean_memory(key, marked):
    run = Run(hard_formula(), key)
    run.advance(50)
    fork = run.fork(seed=2)
    fork.advance(1)
    assert set(statuses(run.at(50), ALL)) != marked
    assert all(bool(c.status) == bool(marked) for c in candidates(fork.at(51), 30))
