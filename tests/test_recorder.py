import re

import numpy as np
import pytest
from pysat.formula import CNF

import sls
import views
from sls import Formula, InputError, Kind, Recorder
from sls.formats import dimacs
from sls.generators import generate
from sls.run import parse_trace
from tests.views.texts import text_of
from views.figures.registry import FIGURES, offered

CLAUSES = [[1, 2], [-1, 3], [-2, -3], [2, 3], [1, 2]]
START = [1, -2, -3]


def test_each_call_is_a_step_of_a_run_like_any_other(tmp_path):
    recorder = Recorder(Formula(CLAUSES), start=START)
    recorder.flip(1)
    midway = recorder.run
    recorder.bump([4, 1], 1.5)
    recorder.restart([1, 2, 3])
    recorder.bump([4], -2)
    recorder.run.save(tmp_path / "run.flips")
    assert midway.steps == 1 and recorder.run is recorder.run
    run = sls.load(tmp_path / "run.flips")
    assert run.trace.unsat.tolist() == [2, 3, 3, 1, 1]
    assert run.trace.overlap.tolist() == [2, 3, 6, 1, 1]
    assert run.at(4).weights[1:].tolist() == [2.5, 1, 1, 0.5, 1]
    assert run.at(4).explanation == "The solver changes weights: clause 4 falls from 2.5 to 0.5."
    assert run.trace.steps_with(Kind.RESTART).tolist() == [3]
    assert run.diagnose().verdict
    fork = run.fork(2, "weight")
    fork.advance(100)
    assert fork.status == "satisfiable"


def test_every_view_draws_it():
    recorder = Recorder(CLAUSES, START)
    recorder.bump([1], 2)  # a true clause, so that the weighted sum never shows it
    recorder.bump([3], -1)
    names = list(offered(recorder.run, FIGURES))
    assert "weights" in names
    for name in names:
        assert views.figure(name, recorder.run, 2) is not None
    assert re.findall(r'data-clause="(\d)"', text_of("weights", recorder.run, 2)) == ["1", "3"]


@pytest.mark.parametrize(
    "start",
    [
        (-3, 1, -2),
        [*START, 0],
        np.array(START),
        iter(START),
        {1, -2, -3},
        {1},
        {1: True, 2: False, 3: False},
        {np.int64(1): 1, 2: 0, 3: np.False_},
        {1: True, -2: True, -3: True},
        [True, False, False],
        [None, True, False, False],
        [False, True, False, False],
        np.array([1, 0, 0], bool),
        [1, 0, 0],
        [1, -1, -1],
    ],
    ids=range(15),
)
def test_an_assignment_as_students_hold_it(start):
    assert Recorder(CLAUSES, start).run.assignment == START


def test_a_formula_as_students_hold_it(tmp_path):
    (tmp_path / "f.cnf").write_text(dimacs.write(Formula(CLAUSES)))
    forms = np.array(CLAUSES), CNF(from_clauses=CLAUSES), map(set, CLAUSES), tmp_path / "f.cnf"
    for formula in forms:
        assert Recorder(formula, START).run.at(0).false_clauses.tolist() == [2, 4]
    assert Recorder(CLAUSES, [*START, 4]).run.assignment == [*START, 4]


def test_variables_and_clauses_as_students_hold_them():
    recorder = Recorder(Formula(CLAUSES, names={3: "rain"}))
    recorder.restart({1: True, 2: False, "rain": False})
    for variable in (-1, np.int32(1), "rain"):
        recorder.flip(variable)
    for clauses in (2, np.array([2, 3]), [(2, 1), {1, 2}], (c for c in [4])):
        recorder.bump(clauses)
    assert recorder.run.assignment == [1, -2, 3]
    assert recorder.run.at(7).weights[1:].tolist() == [2, 3, 2, 2, 2]
    recorder.restart(START, clear_weights=True)
    recorder.bump([1])
    assert recorder.run.at(9).weights[1:].tolist() == [2, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        ("flip", [0], "numbered from 1 to 3, not 0"),
        ("flip", [4], "numbered from 1 to 3, not 4"),
        ("flip", [None], "not None"),
        ("flip", [True], "not True"),
        ("bump", [[1, 0]], "numbered from 1 to 5, not 0"),
        ("bump", [[]], "at least one clause"),
        ("bump", [[[1, 3]]], r"no clause \[1, 3\]"),
        ("bump", [[1], -2], "Clause 1 would weigh -1"),
        ("bump", [[1], float("nan")], "would weigh nan"),
        ("bump", [[1], "1"], "is a number"),
        ("restart", [[1, -2]], "lacks 3"),
        ("restart", [{1: True}], "lacks 2 and 3"),
        ("restart", [{0: False, 1: True, 2: False}], "lacks 3"),
        ("restart", [[True, False]], "2 truth values, but the formula has 3 variables"),
        ("restart", [[1, -2, 3, 4]], "has 4"),
        ("restart", [[1, -1, 2, 3]], "both true and false"),
        ("restart", [{1: None, 2: 1, 3: 1}], "x1 must be True or False"),
        ("restart", [7], "An assignment is a list"),
    ],
)
def test_a_bad_call_is_refused_and_changes_nothing(call, arguments, message):
    recorder = Recorder(CLAUSES, START)
    with pytest.raises(InputError, match=message):
        getattr(recorder, call)(*arguments)
    recorder.flip(2)
    assert (recorder.run.steps, recorder.run.assignment) == (1, [1, 2, -3])
    assert set(recorder.run.at(1).weights) == {1}


def test_it_needs_a_start():
    with pytest.raises(InputError, match="no assignment yet"):
        Recorder(CLAUSES).flip(1)


@pytest.mark.parametrize(
    "log",
    [
        "100\nw 4=3 2=2.5\n1\nw 4=0\n2",
        "100\nW 4 = 3, 2 = 25e-1\n1\nw: 4=0.0 1=1 # lighter\n2",
        "100\n1 w 4=3 2=2.5\n2 1\n3 w 4=0\n4 2",
        "0: 100\nw 4=3 2=2.5\n2: 1\nw 4=0\n4: 2",
    ],
)
def test_a_flip_log_sets_weights(log):
    run = parse_trace(Formula(CLAUSES), log.encode(), "log")
    assert (run.trace.overlap.tolist(), run.warnings) == ([2, 5.5, 5, 2, 0], [])
    assert run.at(4).weights[1:].tolist() == [1, 2.5, 1, 0, 1]
    assert run.at(3).taken.events[-1].clauses == (4,)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("w", "found nothing"),
        ("w 4 3", 'found "4"'),
        ("w 4=2,5", 'found "5"'),
        ("w 0=2", "clauses are numbered from 1 to 5, not 0"),
        ("w 1=-1", "would weigh -1"),
        ("w 1=1e999", "would weigh inf"),
    ],
)
def test_a_bad_line_of_weights_is_refused(line, message):
    with pytest.raises(InputError, match=f"log, line 3: .*{message}"):
        parse_trace(Formula(CLAUSES), f"100\n1\n{line}".encode(), "log")


def test_a_queen_moves_in_one_step():
    recorder = sls.Recorder(generate("queens", size=4), start=[1, 8, 9, 15])
    recorder.flip(1, 1)
    recorder.flip(1, 2)
    run = recorder.run
    assert run.trace.unsat.tolist() == [1, 1, 0] and run.flips == 2
    assert "lowers the number of false clauses from 1 to 0" in run.at(2).explanation
