import gzip
import random

import numpy as np
import pytest

import sample_instances
import sls
from sls import Formula, InputError, Kind
from sls.formats import dimacs
from sls.formats.solver_traces import is_flip_log, runs_in
from sls.run import load, parse_trace
from tests import notations

FORMULA = Formula([[1, 2], [-1, 3], [-2, -3], [2, 3]], name="tiny.cnf")
HEADER = "#  Run ID | Step No. | Num False (or sum of false weights) | VarFlip | IsLocalMin | v\n"
REPORT = "1 1 2 0 0 000\n1 2 2 1 0 100\n1 3 2 0 0 100\n1 4 1 0 0 011\n1 5 0 3 1 010\n"
LOG = "-1 -2 -3 0\n1\n0\n-1 2 3 0\n3\n"
CELLS = [[-1, -2, -3], [1, -2, -3], [1, -2, -3], [-1, 2, 3], [-1, 2, -3]]


def parsed(content, run=None):
    data = content.encode() if isinstance(content, str) else content
    return parse_trace(FORMULA, data, "trace.txt", run)


@pytest.mark.parametrize(
    "content",
    [
        REPORT,
        HEADER + REPORT,
        REPORT.replace(" ", ","),
        f"# UBCSAT version 1.2\n{HEADER}{REPORT}  1 1 0 5 5\nVariables = 3\n",
        LOG,
        "000\n1 \n0\n011\n-3\ns SATISFIABLE\nv -1 2 -3 0",
        "0 0 0\n+1\n0\n0 1 1\n3\nv -1 2 -3 0",
        "c my solver\nv -1 -2\nv -3 0\n\n1 # first\n0\n-1 2 3 0\n  3",
        LOG.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(REPORT.encode(), mtime=0),
    ],
    ids=range(10),
)
def test_flips_pauses_and_restarts(content):
    run = parsed(content)
    assert [run.at(step).assignment for step in range(run.steps + 1)] == CELLS
    assert (run.flips, run.status) == (2, "satisfiable")
    assert run.trace.steps_with(Kind.RESTART).tolist() == [3]
    assert (
        run.at(1).explanation
        == "The solver flips x1, which leaves the number of false clauses at 2."
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "has no steps"),
        ("p cnf 3 1\n1 2 0", 'line 1: expected a literal but found "p"'),
        ("1 2 3\n1\n", "line 1: the assignment that begins here does not end in 0"),
        ("c\n1 2 0\n1\n", "line 2: the assignment must give each of 3 variables once"),
        ("1 2 2 0\n", "line 1: the assignment must give each"),
        ("1 2 3 4 0\n", "line 1: the assignment has 4"),
        ("1 2 3 0\n1\n\n4\n", "line 4: variables run from 1 to 3, not 4. Is this a trace of tiny"),
        ("1 2 3 0\n1\n-1\n", "line 2: this log's flips have signs"),
        ("1 2 3 0\n1 x\n", "line 2: expected a flipped variable"),
        ("000\n1 3\n2 2\n3", "line 4: this step has no flip"),
        ("0010\n1\n", "line 1: the assignment has 4 bits, not 3"),
        ("000\n1\nSAT\n1 2 3 0\n", "line 4: the flips do not lead to this answer"),
        ("# UBCSAT version 1.2\n  1 1 0 5 5\nVariables = 3\n", "-r state"),
        (HEADER + REPORT[:-2], "line 6: the assignment has 2 values, not 3"),
        (REPORT[:-7], "line 5: expected a row"),
        (REPORT.replace("1 4 1", "1 4 7"), "line 4: this assignment has 1 false clause, not 7"),
        (REPORT.replace("1 2 2 1", "1 2 2 2"), "line 2: flipping variable 2 does not lead"),
        (REPORT.replace("1 2 2 1", "1 2 2 " + "9" * 17), "line 2: flipping variable"),
        (REPORT.replace("1 3 2 0 0 100\n", ""), "line 3: expected step 3 but found step 4"),
    ],
)
def test_a_bad_trace_is_refused_by_line(content, message):
    with pytest.raises(InputError, match=f"^trace.txt.*{message}"):
        parsed(content)


@pytest.mark.parametrize("case", notations.TRACES, ids=str)
def test_logs_as_students_write_them(case):
    formula = sls.read(notations.FOLDER / case.expected["trace of"])
    if case.refusal:
        with pytest.raises(InputError, match=f"line .*{case.refusal}"):
            sls.read_trace(formula, case.path)
    else:
        assert sls.read_trace(formula, case.path).trace.unsat.tolist() == case.expected["unsat"]


@pytest.mark.parametrize(
    "content",
    ["000\n100\n100\n101\n001\n011\n", "-1 -2 -3 0\n1,1\n2,0\n3,3\n4,1\n5,2\n"],
    ids=["a cell for each step", "step numbers"],
)
def test_logs_with_more_than_the_flips(content):
    run = parsed(content)
    assert [run.at(step).taken.flipped for step in range(1, 6)] == [[1], [], [3], [1], [2]]
    assert not len(run.trace.steps_with(Kind.RESTART))


def test_an_assignment_at_most_one_flip_away_is_no_restart():
    run = parsed("000\n1\n110\n1 2 -3 0\n2\n1\n010")
    assert run.trace.steps_with(Kind.RESTART).tolist() == []
    assert [run.at(step).taken.flipped for step in (2, 3, 6)] == [[2], [], [2]]
    assert "x2 has changed. This may be a restart" in run.at(2).explanation


def test_a_log_is_told_from_a_formula():
    assert is_flip_log(FORMULA, LOG.encode(), "")
    assert is_flip_log(Formula([[1]], 9), b"000000001\n3", "")
    for text in ("1 -2 3 0\n-1 0\n2 0", "1 2 3\n1\n", "100\n1 2", dimacs.write(FORMULA), "\0"):
        assert not is_flip_log(FORMULA, text.encode(), "")


def test_one_of_several_runs_must_be_picked():
    both = REPORT + "2 1 1 0 0 111\n"
    assert runs_in(both.encode(), "trace.txt") == [1, 2]
    assert (parsed(both, 1).steps, parsed(both, 2).assignment) == (4, [1, 2, 3])
    with pytest.raises(InputError, match="holds runs 1 and 2"):
        parsed(both)
    with pytest.raises(InputError, match="no run 3"):
        parsed(both, 3)


def test_it_can_be_saved_and_forked(tmp_path):
    parsed(LOG).save(tmp_path / "run.flips")
    fork = load(tmp_path / "run.flips").fork(2, "walksat")
    fork.advance(100)
    assert (fork.at(2).assignment, fork.status) == (CELLS[2], "satisfiable")


@pytest.mark.parametrize("algorithm", ["gsat", "paws"])
def test_unsat_and_local_minima_equal_ubcsats(instances, algorithm):
    formula = sls.read(instances / "random/uf100-01.cnf")
    path = instances.parent / f"traces/uf100-01.{algorithm}.state.txt"
    rows = [line.split() for line in path.read_text().splitlines()[1:]]
    for number in {row[0] for row in rows}:
        theirs = [(int(r[2]), r[4] == "1" and r[2] != "0") for r in rows if r[0] == number]
        run = sls.read_trace(formula, path, int(number))
        snapshots = map(run.at, range(run.steps + 1))
        assert [(snapshot.unsat, snapshot.is_local_minimum) for snapshot in snapshots] == theirs
        leaving = [step + 1 for step, (_, minimum) in enumerate(theirs[:-1]) if minimum]
        assert run.trace.steps_with(Kind.LOCAL_MINIMUM).tolist() == leaving
    with pytest.raises(InputError, match=r"line \d: .* Is this a trace of uf100-02"):
        sls.read_trace(sls.read(instances / "random/uf100-02.cnf"), path, 1)


LOG_STYLES = {
    "flips": "{variable}",
    "numbered": "{step} {variable}",
    "from zero": "{before},{variable}",
    "colons": "{step}: {literal}",
    "with the false clauses": "{step}\t{variable}\t{unsat}",
    "false clauses first": "{step} {unsat} {variable}",
    "with the value": "{step} {variable} {value}",
    "closing zeros": "{literal} 0",
    "no step numbers": "{variable} {unsat}",
    "numbered cells": "{step} {bits}",
}


@pytest.mark.parametrize("style", LOG_STYLES)
@pytest.mark.parametrize("steps", [2, 3, 4, 9])
def test_a_log_has_as_many_flips_as_were_made(style, steps):
    formula, chance = sample_instances.load("random-20"), random.Random(f"{style}{steps}")
    cell, lines, flips = np.zeros(21, np.uint8), ["0" * 20], []
    for step in range(1, steps + 1):
        flips.append(variable := chance.randint(2, 20))
        cell[variable] ^= 1
        facts = {"step": step, "before": step - 1, "variable": variable, "value": cell[variable]}
        facts |= {"literal": variable if cell[variable] else -variable}
        facts |= {"unsat": len(formula.false_clauses(cell)), "bits": "".join(map(str, cell[1:]))}
        lines.append(LOG_STYLES[style].format(**facts))
    run = parse_trace(formula, "\n".join(lines).encode(), "log")
    assert [run.at(step + 1).taken.flipped for step in range(run.steps)] == [[v] for v in flips]


@pytest.mark.parametrize(
    "content",
    [
        "step,variable\n0 000\n1,1\n2,0\n3 011\n4,3",
        "000\n1 1\n2 0\n011\n1 3",
        "0: -1 -2 -3 0\n1: 1\n2: 0\n3: -1 2 3 0\n4: 3",
    ],
)
def test_step_numbers_around_a_restart(content):
    run = parsed(content)
    assert [run.at(step).assignment for step in range(run.steps + 1)] == CELLS


def test_a_column_that_cannot_be_accounted_for_is_refused():
    with pytest.raises(InputError, match="line 2: the first column counts the steps"):
        parsed("000\n1 3 3\n2 2 3\n3 3 2")


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("000\n1\ns SATISFIABLE", "satisfiable, but it ends with 2 false clauses: 2 and 4"),
        ("000\n2\ns UNSATISFIABLE", "unsatisfiable, but step 1 is a solution"),
        ("000\n1 3\n2 1\n4 1\n5 3", "skip or repeat on line 4"),
        ("000\n1 2", "may be a step number and a flip"),
        ("000\n2\ns SATISFIABLE\nv -1 2 -3", ""),
    ],
)
def test_what_is_odd_in_a_log_is_a_warning(content, warning, tmp_path, flipscope):
    assert bool(warnings := parsed(content).warnings) == bool(warning)
    assert warning in " ".join(warnings)
    (tmp_path / "f.cnf").write_text(dimacs.write(FORMULA))
    (tmp_path / "log").write_text(content)
    errors = flipscope("diagnose", tmp_path / "f.cnf", "--trace", tmp_path / "log", "--budget", 0)[
        2
    ]
    assert warning in errors and ("warning" in errors) == bool(warning)


@pytest.mark.parametrize("start", ["-11 12 -21 0", "010", "0" * 11 + "1" + "0" * 9])
def test_variables_in_no_clause_may_be_left_out_and_may_be_flipped(start):
    formula = Formula([[11, 12], [-12, 21]], 30)
    run = parse_trace(formula, f"{start}\n5\n21\nSAT\n-11 12 21 0".encode(), "log")
    assert [x for x in run.at(2).assignment if x > 0] == [5, 12, 21]
    assert (run.trace.unsat.tolist(), list(run.warnings)) == ([1, 1, 0], [])
    with pytest.raises(InputError, match="but lacks 21"):
        parse_trace(formula, b"-11 12 5 0", "log")


def walksat_output(*cells, ending=""):
    blocks = (f"Begin assign at flip = {flip}\n {cell}\nEnd assign\n" for flip, cell in cells)
    return "WALKSAT v56\nseed = 1\n" + "  2  2  0\n".join(blocks) + ending


def test_walksats_tries_and_its_last_flip():
    cells = [(0, "-1 -2 -3"), (1, "1 -2\n -3"), (2, "1 -2 -3"), (0, "-1 2 3")]
    run = parsed(walksat_output(*cells, ending="ASSIGNMENT FOUND\nv -1\nv 2\nv -3\n"))
    assert [run.at(step).assignment for step in range(run.steps + 1)] == CELLS
    assert "-solcnf" in parsed(walksat_output(*cells, ending="ASSIGNMENT FOUND\n")).warnings[0]
    for few in [], [cells[0], (10, "1 2 3")]:
        with pytest.raises(InputError, match="-assign 1"):
            parsed(walksat_output(*few))
