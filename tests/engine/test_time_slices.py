"""The clock is read often, whatever a formula's shape. These tests count work, and time nothing."""

import itertools

import numpy as np
import pytest

import sls
from sls import Formula, Run
from sls.algorithms import ALGORITHMS
from sls.engine.tape import Op
from sls.runs import trace
from tests.clock import Clock
from tests.engine.test_every_algorithm import live_state, same_steps

A_MOMENT = 20_000_000  # literals or clauses that can be read between two looks at the clock
CONTRADICTION = [[a, 2 * b, 3 * c] for a, b, c in itertools.product([1, -1], repeat=3)]
SPOKES = 4000


def with_a_hub():
    """Where all is false, no flip helps, and variable 1 is in each of many false clauses."""
    pairs = [(2 * spoke, 2 * spoke + 1) for spoke in range(1, SPOKES + 1)]
    return Formula(c for a, b in pairs for c in ([1, a], [-1, b], [-a], [-b], [-a], [-b]))


def one_slice(run, monkeypatch):
    Clock(monkeypatch, tick=1)
    run.advance(timeout=1)
    return run


@pytest.mark.parametrize("key", ["gsat", "weight", "paws", "walksat", "novelty+", "probsat"])
def test_a_wide_clause_counts_by_its_length(key, monkeypatch):
    width = 10_000
    formula = Formula([range(1, width + 1), *([-v] for v in range(1, width + 1))])
    run = one_slice(Run(formula, key, start=[]), monkeypatch)
    turns = np.count_nonzero(np.diff(run.trace.overlap)) if key == "weight" else run.flips // 2
    assert 0 < turns * width < A_MOMENT


def test_the_search_for_a_rare_used_variable_counts(monkeypatch):
    run = one_slice(Run(Formula(CONTRADICTION, 6000), "annealing"), monkeypatch)
    assert 0 < run.steps * 6000 / 3 < A_MOMENT


def test_a_restart_counts_though_it_changes_little(monkeypatch):
    options = {"restart": 1, "averaging": True, "averaged_tries": 10**6}
    run = one_slice(Run(Formula(CONTRADICTION, 6000), "gsat", **options), monkeypatch)
    assert 0 < run.event_counts["restart"] * 6000 < A_MOMENT


@pytest.mark.parametrize("key", ["anc", "ddfw", "tassat"])
def test_a_long_step_can_be_left_and_taken_up_again(key, monkeypatch, tmp_path):
    monkeypatch.setattr(trace, "WORK_PER_KEYFRAME", 1)
    whole, cut = (Run(with_a_hub(), key, start=[]) for _ in range(2))
    while not cut.trace.operations(0, cut.steps).only(Op.TRANSFER, Op.DRAFT).steps.size:
        steps = cut.steps
        one_slice(cut, monkeypatch)
        assert cut.event_counts == cut.fork().event_counts
        if cut.steps == steps:
            break
    assert cut.steps == steps
    for run in (whole, cut):
        run.advance(6 - run.steps)
    assert same_steps(whole, cut) and whole.event_counts == cut.event_counts
    cut.save(tmp_path / "run.flips")
    for last in (cut.at(cut.steps), sls.load(tmp_path / "run.flips").at(cut.steps)):
        assert (last.assignment, last.added_clauses, last.weights[1:].tolist()) == live_state(cut)


def test_a_slow_plugin_is_stopped_after_its_step(monkeypatch):
    clock = Clock(monkeypatch)
    monkeypatch.setitem(ALGORITHMS, "slow", None)

    @sls.algorithm
    def slow(here):
        clock.tick += 1
        return sls.Flip(1)

    run = Run(Formula(CONTRADICTION), "slow")
    run.advance(timeout=0.5)
    assert run.steps == 1
