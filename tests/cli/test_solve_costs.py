"""`solve` answers as the MaxSAT Evaluation asks."""

import json
import signal
import subprocess
import sys

import pytest

import sls
from sample_instances import SAMPLES
from sls.formats import dimacs
from tests import oracles
from tests.test_costs import wishful
from tests.waiting import DEADLINE


def answer_in(output, formula):
    """The status and the last cost, which must be that of the assignment."""
    lines = [line.split(" ", 1) for line in output.splitlines() if line[0] != "c"]
    costs, (status,), bits = ([rest for first, rest in lines if first == k] for k in "osv")
    costs = list(map(int, costs))
    assert costs == sorted(set(costs), reverse=True) and len(bits) == bool(costs)
    for row in bits:
        cell = [v if bit == "1" else -v for v, bit in enumerate(row, 1)]
        assert (len(row), oracles.score(formula, cell)) == (formula.variables, (0, costs[-1]))
    return status, costs[-1] if costs else None


@pytest.mark.parametrize(
    ("text", "code", "answer"),
    [
        ("h 1 2 0\n3 -1 0\n2 -2 0", 10, ("SATISFIABLE", 2)),
        (f"{2**62} 1 0\n{2**62 - 1} -1 0", 10, ("SATISFIABLE", 2**62 - 1)),
        ("h 1 2 0\n3 -1 0\n7 0\n0 -2 0", 30, ("OPTIMUM FOUND", 7)),
        ("h 1 2 0\nh -1 0", 30, ("OPTIMUM FOUND", 0)),
        ("c no clauses", 30, ("OPTIMUM FOUND", 0)),
        ("h 0\n1 1 0", 20, ("UNSATISFIABLE", None)),
        ("h 1 0\nh -1 0\n1 1 0", 0, ("UNKNOWN", None)),
    ],
)
def test_the_lines_and_the_exit_code(flipscope, tmp_path, text, code, answer):
    (file := tmp_path / "a.wcnf").write_text(text)
    exit_code, output, _ = flipscope("solve", file, "--max-steps", 1000)
    assert (exit_code, answer_in(output, sls.read(file))) == (code, answer)


def test_it_softens_stops_at_a_target_and_names_what_it_gives_up(flipscope):
    options = "solve", SAMPLES["roster-course"].path, "--soft", "course=3", "--target", 3
    code, output, _ = flipscope(*options)
    formula = sls.read(options[1]).softened({"course": 3})
    assert (code, answer_in(output, formula)) == (10, ("SATISFIABLE", 3))
    summary = json.loads(flipscope(*options, "--json")[1])
    true = set(summary["best_assignment"])
    (given_up,) = (
        name
        for name, own in formula.unsoftened.groups.items()
        if any(true.isdisjoint(formula.unsoftened.clauses[n - 1]) for n in own)
    )
    assert summary["best_cost"] == 3 and f"c   {given_up}, at a cost of 3" in output


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_sigterm_prints_the_best_so_far(tmp_path):
    formula = wishful(100)
    (file := tmp_path / "a.wcnf").write_text(dimacs.write(formula))
    command = [sys.executable, "-m", "sls.cli", "solve", file, "--timeout", str(DEADLINE)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        first = child.stdout.readline()
        child.send_signal(signal.SIGTERM)
        output = first + child.stdout.read()
    assert (child.returncode, answer_in(output, formula)[0]) == (10, "SATISFIABLE")
    assert "It was interrupted." in output
