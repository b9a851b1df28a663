from collections import Counter

import numpy as np
import pytest

from sls import Run, read
from sls.engine.tape import Op
from tests.algorithms.stepwise import as_likely_as, steps_of


def clause_steps(key, **options):
    """Each step with the variables of the false clause that it picked, and the one it flipped."""
    for s in steps_of(key, 400, **options):
        (variable,) = s.flipped
        assert s.taken.subject in s.false and variable in s.variables_of(s.taken.subject)
        yield s, s.variables_of(s.taken.subject), variable


def test_walksat_takes_a_free_flip_or_else_heeds_its_noise():
    free, greedy, chances = 0, [], []
    for s, variables, variable in clause_steps("walksat", noise=0.3):
        breaks = [s.breaks[v] for v in variables]
        if min(breaks) == 0:
            assert s.breaks[variable] == 0
            free += 1
        else:
            greedy.append(s.breaks[variable] == min(breaks))
            chances.append(0.7 + 0.3 * breaks.count(min(breaks)) / len(breaks))
    assert free > 10 and as_likely_as(greedy, chances)


def test_novelty_avoids_only_the_newest_variable():
    flipped_at, avoided = Counter(), []
    for s, variables, variable in clause_steps("novelty+", noise=0.3, walk=0):
        best, second, _ = sorted(variables, key=lambda v: (s.change[v], flipped_at[v]))
        newest = max(variables, key=lambda v: flipped_at[v])
        assert variable == best or (best, variable) == (newest, second)
        if best == newest:
            avoided.append(variable == second)
        flipped_at[variable] = s.number
    assert as_likely_as(avoided, 0.3)


def test_novelty_walks_to_any_variable_of_the_clause():
    steps = list(clause_steps("novelty+", walk=1))
    worst = [variable == max(variables, key=s.change.get) for s, variables, variable in steps]
    assert as_likely_as(worst, 1 / 3)


def test_probsat_draws_by_break_count():
    drew_best, chances = [], []
    for s, variables, variable in clause_steps("probsat"):
        odds = {v: (0.9 + s.breaks[v]) ** -2.06 for v in variables}
        drew_best.append(variable == max(odds, key=odds.get))
        chances.append(max(odds.values()) / sum(odds.values()))
    assert as_likely_as(drew_best, chances)


@pytest.mark.slow
def test_paws_flips_or_bumps_and_smooths_on_time():
    bumps, level_moves = 0, []
    for s in steps_of("paws", 800, max_inc=4):
        best = min(s.change[v] for v in s.involved)
        if best == 0:
            level_moves.append(bool(s.flipped))
        if s.flipped:
            assert s.flipped[0] in s.involved and s.change[s.flipped[0]] == best <= 0
            assert not s.gains
            continue
        bumps += 1
        weights = [weight + (n in s.false) for n, weight in s.weights.items()]
        smoothed = [max(weight - 1, 1) for weight in weights]
        assert best >= 0
        assert s.after.weights[1:].tolist() == (weights if bumps % 4 else smoothed)
    assert as_likely_as(level_moves, 0.15)


@pytest.mark.slow
def test_saps_flips_or_scales_and_sometimes_smooths():
    smoothed, shrunk = [], 0
    for s in steps_of("saps", 800, walk=0, smoothing=0.2):
        if s.best < -0.1:
            assert [s.change[v] for v in s.flipped] == [s.best] and not s.gains
            continue
        smoothed.append(bool(s.taken.of(Op.LIFT)))
        weights = s.before.weights[1:] + smoothed[-1] * 0.2 * s.before.weights[1:].mean()
        false = np.array(s.false) - 1
        if weights[false].max() > 1000:
            weights, shrunk = weights / 1000, shrunk + 1
        weights[false] *= 1.3
        assert not s.flipped and s.after.weights[1:] == pytest.approx(weights, abs=1e-4, rel=1e-5)
    assert shrunk and as_likely_as(smoothed, 0.2)


UBCSAT_MEDIANS = [  # steps on uf100-01, uf250-01 and ais8, over 1,000 runs
    ("gsat", {"restart": 1000}, [6279, None, None]),
    ("gsat", {"restart": 0, "walk": 0.5}, [2733, 5890, None]),
    ("walksat", {}, [1628, 3277, None]),
    ("novelty+", {}, [690, 1670, None]),
    ("saps", {}, [580, 1217, 5375]),
    ("paws", {"max_inc": 11}, [631, 1307, None]),
]
FILES = ["random/uf100-01", "random/uf250-01", "ais/ais8"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "options", "name", "median"),
    [
        (key, options, name, median)
        for key, options, medians in UBCSAT_MEDIANS
        for name, median in zip(FILES, medians, strict=True)
        if median
    ],
    ids=str,
)
def test_the_median_is_within_a_fifth_of_ubcsats(instances, key, options, name, median):
    formula, steps = read(instances / f"{name}.cnf"), []
    for seed in range(400):
        run = Run(formula, key, seed, record=False, **options)
        run.advance(int(1.25 * median))  # longer runs cannot move a median that passes
        steps.append(run.steps)
    assert np.median(steps) == pytest.approx(median, rel=0.2)
