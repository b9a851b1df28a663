"""A run that runs out of memory keeps its steps, and forks share theirs."""

import json
import subprocess
import sys
import tracemalloc
from itertools import count

import numpy as np
import pytest

import sls
from sls import Bump, Flip, Kind, Run
from sls.engine import state
from sls.generators import generate
from sls.model.job import Job
from sls.model.limits import MEGABYTE
from sls.runs import trace
from sls.runs.column import Column
from tests import oracles
from tests.waiting import DEADLINE

ENDLESS = generate("pigeonhole")
REFUSED = "The machine would give it no more memory."
LIMITED = """
import resource, sys, psutil, sls
from sls.cli import main
sls.Run(sls.Formula([[1], [-1]]), "walksat").at(0)
most = psutil.Process().memory_info().vms + 100 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (most, most))
main(sys.argv[1:])
"""


def peak_of(work):
    """The most that NumPy and Python ask for at once, whether they touch it or not."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def columns_of(run):
    names = ("unsat", "overlap", "events", "reasons", "subjects")
    return [getattr(run.trace, name).tolist() for name in names], run.trace.words(
        0, run.steps
    ).tolist()


def assert_is_the_start_of_a_whole_run(run):
    whole = Run(run.formula, run.algorithm)
    whole.advance(run.steps)
    assert columns_of(run) == columns_of(whole)
    assert (run.event_counts, run.assignment) == (whole.event_counts, whole.assignment)
    assert (run.best_unsat, run.evaluations) == (whole.best_unsat, whole.evaluations)


def test_a_run_without_a_goal_asks_for_little_more_than_its_budget(monkeypatch):
    monkeypatch.setattr(trace, "HEADROOM", MEGABYTE)
    run = Run(ENDLESS, "walksat", memory_limit=16 * MEGABYTE)
    assert peak_of(lambda: run.advance(10**14)) < 2 * run.memory_limit
    assert run.stopped == "It reached its memory budget of 16 MB."


@pytest.mark.parametrize("key", ["walksat", "paws"])
@pytest.mark.parametrize("most", [300_000, 700_000])
def test_a_run_that_is_refused_memory_stops_whole(monkeypatch, key, most):
    def make_room(column, more, dtype, growth):
        size = growth * (len(column) + more) * np.dtype(dtype).itemsize
        if size > most and not column.has_room(more, dtype):
            raise MemoryError
        granting(column, more, dtype, growth)

    granting, run = Column.make_room, Run(ENDLESS, key)
    with monkeypatch.context() as patch:
        patch.setattr(Column, "make_room", make_room)
        run.advance(10**8)
    assert run.stopped == REFUSED
    assert run.steps > most // 16, "it asked for less before it gave up"
    assert_is_the_start_of_a_whole_run(run)


def test_an_engine_that_is_refused_room_does_not_count_on_it(monkeypatch):
    def grown(array, size):
        if next(calls) == 2:
            raise MemoryError
        return granting(array, size)

    granting, calls, run = (
        state._grown,
        count(),
        Run(generate("pigeonhole", holes=9), "anc", record=False),
    )
    monkeypatch.setattr(state, "_grown", grown)
    run.advance(20_000)
    engine = run._search.engine
    assert run.stopped == REFUSED and engine.tally.clause_room < len(engine.state.support)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_solve_reports_and_saves_under_a_real_limit(flipscope, tmp_path):
    formula, saved = tmp_path / "ph.cnf", tmp_path / "ph.flips"
    flipscope("generate", "pigeonhole", "-o", formula)
    command = ["solve", formula, "-a", "walksat", "--save", saved, "--json"]
    result = json.loads(
        subprocess.check_output([sys.executable, "-c", LIMITED, *command], timeout=DEADLINE)
    )
    assert result["stopped"] == REFUSED and result["steps"] > 500_000
    opened = sls.load(saved)
    assert (opened.steps, opened.event_counts) == (result["steps"], result["events"])


def test_counting_and_opening_need_no_copy_of_a_whole_column(monkeypatch):
    monkeypatch.setattr(trace, "BLOCK", 5000)
    run = Run(ENDLESS, "walksat")
    run.advance(2_000_000)
    run.at(0)
    assert peak_of(lambda: (run.event_counts, run.fork())) < run.trace.unsat.nbytes / 2
    assert run.event_counts["local_minimum"] == len(run.trace.steps_with(Kind.LOCAL_MINIMUM))
    old = run.trace
    again = trace.rebuilt(ENDLESS, old.words(0, old.steps), old.reasons, old.subjects, [], 2**30)
    assert (again.unsat == old.unsat).all() and (again.events == old.events).all()


def test_moves_by_hand_share_the_steps_before_them():
    run = Run(ENDLESS, "paws")
    run.advance(1_000_000)
    forks = [run.by_hand(Flip(1), 900_000)]
    for variable in range(2, 9):
        forks.append(forks[-1].by_hand(Flip(variable)))
    last = forks[-1].at(900_008)
    assert last.explanation.startswith("It flips x8")
    assert run.own_bytes == run.trace.nbytes > 1000 * sum(fork.own_bytes for fork in forks)
    assert peak_of(lambda: forks[-1].by_hand(Flip(1))) < run.own_bytes / 3

    unsat = forks[-1].trace.unsat
    assert unsat[-1] == sum(oracles.is_false(each, last.assignment) for each in ENDLESS.clauses)
    assert forks[-1].own_bytes > unsat.nbytes
    forks[-1].trace.drop_copies()
    assert forks[-1].own_bytes < 10_000


class Refusing(Job):
    def checkpoint(self, needed_bytes):
        if needed_bytes > MEGABYTE:
            raise sls.InputError("No room.")


def test_the_first_weight_in_a_long_run_asks_for_its_column():
    run = Run(ENDLESS, "walksat")
    run.advance(500_000)
    fork = run.fork(algorithm="weight")
    for weigh in (lambda: run.by_hand(Bump()), lambda: fork.advance(100)):
        with pytest.raises(sls.InputError, match="No room"):
            Refusing().run(weigh)
    fork.advance(100)
    assert fork.steps == 500_100 and fork.trace.has_weights
    assert fork.trace.unsat[-1] == len(fork.at(500_100).false_clauses)


def test_a_chain_of_forks_has_the_columns_that_its_tape_gives(tmp_path):
    run = Run(generate("random", variables=600, ratio=6), "walksat")
    run.advance(3000)
    for step, key in [(2048, "paws"), (2500, "gsat"), (1000, "probsat"), (2200, "saps")]:
        run = run.fork(step, key)
        for steps in (1, 700, 800):
            run.advance(steps)
            assert len(run.trace.recorded_events) == run.steps + 1
        run.save(tmp_path / "fork.flips")
        assert columns_of(run) == columns_of(sls.load(tmp_path / "fork.flips"))
