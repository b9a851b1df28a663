import gzip

import pytest

import sls
from sls import Formula, InputError, Kind
from sls.formats.solver_traces import runs_in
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
    assert run.at(1).explanation == "The solver flips x1, which leaves the overlap at 2."


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "has no steps"),
        ("p cnf 3 1\n1 2 0", 'line 1: expected a literal but found "p"'),
        ("1 2 3\n1\n", "line 1: the cell that begins here does not end in 0"),
        ("c\n1 2 0\n1\n", "line 2: the cell must give each of 3 variables once"),
        ("1 2 2 0\n", "line 1: the cell must give each"),
        ("1 2 3 4 0\n", "line 1: the cell names 4"),
        ("1 2 3 0\n1\n\n4\n", "line 4: variables run from 1 to 3, not 4. Is this a trace of tiny"),
        ("1 2 3 0\n1\n-1\n", "line 2: this log's flips have signs"),
        ("1 2 3 0\n1 x\n", "line 2: expected a flipped variable"),
        ("0010\n1\n", "line 1: the cell has 4 bits, not 3"),
        ("000\n1\nSAT\n1 2 3 0\n", "line 4: the flips do not lead to this answer"),
        ("# UBCSAT version 1.2\n  1 1 0 5 5\nVariables = 3\n", "-r state"),
        (HEADER + REPORT[:-2], "line 6: the cell has 2 values, not 3"),
        (REPORT[:-7], "line 5: expected a row"),
        (REPORT.replace("1 4 1", "1 4 7"), "line 4: this cell has 1 false clause, not 7"),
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
