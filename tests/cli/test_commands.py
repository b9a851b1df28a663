import json
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sample_instances
import sls
from sls.cli.assignment_text import assignment_lines
from tests import inputs, oracles
from tests.waiting import DEADLINE, wait_until

CODES = {"satisfiable": 10, "unsatisfiable": 20}
CLEAN = inputs.FOLDER / "clean.cnf"
COMMAND = [sys.executable, "-m", "sls.cli"]


@pytest.fixture
def unsolvable(tmp_path, flipscope):
    flipscope("generate", "random", "--set", "ratio=8", "-o", tmp_path / "hard.cnf")
    return tmp_path / "hard.cnf"


@pytest.mark.parametrize("expected", inputs.EXPECTED, ids=lambda row: row["file"])
def test_files_as_people_save_them(flipscope, expected):
    path = inputs.FOLDER / expected["file"]
    code, output, errors = flipscope("solve", path, "--max-steps", 100_000)
    if expected["result"] == "refused":
        assert (code, output, errors.count("\n")) == (1, "", 1)
        assert expected["message names"] in errors.removeprefix(expected["file"])
        return
    assert code == CODES[expected["result"]]
    assert f"s {expected['result'].upper()}\n" in output
    info = json.loads(flipscope("info", path, "--json")[1])
    assert [info["variables"], info["clauses"]] == [
        int(expected[k]) for k in ("variables", "clauses")
    ]
    assert expected["warns"] in ("either", "yes" if info["warnings"] else "no")
    assert bool(errors) == bool(info["warnings"])


@pytest.mark.parametrize("saves", [False, True])
def test_an_unsolved_solve_prints_its_best_assignment_by_name(flipscope, tmp_path, saves):
    path = sample_instances.SAMPLES["roster-course"].path
    command = ["solve", path, "--max-steps", 5000, *["--save", tmp_path / "run.flips"] * saves]
    formula, summary = sls.read(path), json.loads(flipscope(*command, "--json")[1])
    best, (code, output, _) = summary["best_assignment"], flipscope(*command)
    false = [n for n, clause in enumerate(formula.clauses, 1) if oracles.is_false(clause, best)]
    assert (code, summary["assignment"], len(false)) == (0, None, summary["best_unsat"])
    broken = {name for name, own in formula.groups.items() if set(own) & set(false)}
    assert {name for name in formula.groups if re.search(rf"c   {name}( \(|\n)", output)} == broken
    (true,) = (line for line in output.splitlines() if line.startswith("c true: "))
    assert re.findall(r"nurse\w+", true) == [
        formula.meanings[v] for v in best if v in formula.meanings
    ]


def test_a_constraint_that_only_a_helper_breaks_is_marked():
    clauses, groups = [[-1, 3], [-3, -2], [2]], ["not both", "not both", "two"]
    formula = sls.Formula(clauses, names={1: "a", 2: "b"}, groups=groups)
    assert [*assignment_lines(formula, [1, 2, 3])][-1] == "  not both"
    assert [*assignment_lines(formula, [-1, 2, 3])][-1] == "  not both (only in its helpers)"


def test_solve_prints_competition_lines_with_a_real_solution(flipscope, tmp_path):
    path = tmp_path / "f.cnf"
    flipscope("generate", "random", "--set", "satisfiable=true", "--seed", 5, "-o", path)
    lines = flipscope("solve", path, "-a", "walksat", "--set", "noise=0.4", "--max-steps", 10**7)[
        1
    ].splitlines()
    assert {line[:2] for line in lines} == {"c ", "s ", "v "}
    *cell, end = (int(word) for line in lines if line[0] == "v" for word in line.split()[1:])
    assert (end, list(map(abs, cell))) == (0, list(range(1, 101)))
    assert not any(oracles.is_false(clause, cell) for clause in sls.read(path).clauses)


def test_solve_is_the_same_run_with_and_without_a_trace(flipscope, unsolvable, tmp_path):
    arguments = ("solve", unsolvable, "-a", "weight", "--seed", 3, "--max-steps", 500, "--json")
    plain, kept = (flipscope(*arguments, *more) for more in ([], ["--save", tmp_path / "r.flips"]))
    assert plain[0] == kept[0] == 0
    plain, kept = (json.loads(result[1]) | {"seconds": 0} for result in (plain, kept))
    run = sls.load(tmp_path / "r.flips")
    assert plain == kept
    assert (plain["status"], plain["steps"], plain["assignment"]) == ("unknown", 500, None)
    assert plain["flips"] == plain["events"]["flip"] == len(run.trace.steps_with(sls.Kind.FLIP))
    assert plain["best_unsat"] == run.trace.unsat.min()


def test_a_timeout_ends_a_search_that_would_not_end(flipscope, unsolvable):
    assert "s UNKNOWN" in flipscope("solve", unsolvable, "--timeout", 0.05)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.cnf"], "missing.cnf: cannot be read"),
        (["solve", CLEAN, "-a", "nope"], 'no algorithm "nope". Choose from: gsat'),
        (["solve", CLEAN, "--set", "noise=0.5"], 'paws has no parameter "noise"'),
        (["solve", CLEAN, "-a", "walksat", "--set", "noise=nan"], "a number from 0 to 1"),
        (["solve", CLEAN, "--set", "record=no"], 'paws has no parameter "record"'),
        (["solve", CLEAN, "--set", "max_inc=1.5"], "a whole number"),
        (["solve", CLEAN, "--set", "max_inc"], "Expected NAME=VALUE"),
        (["solve", CLEAN, "--seed", "-1"], "The seed must be"),
        (["solve", CLEAN, "--seed", "x"], "--seed"),
        (["solve", CLEAN, "--max-steps", "-5"], "--max-steps must be"),
        (["solve", CLEAN, "--timeout", "0"], "--timeout must be"),
        (["solve", CLEAN, "--save", "no/such/folder.flips"], "its folder does not exist"),
        (["generate", "nope"], 'no family "nope"'),
        (["generate", "queens", "--set", "seed=3"], 'queens has no parameter "seed"'),
        (["export", CLEAN, "-o", "out.html"], "not a saved run"),
        (["serve", inputs.FOLDER / "expected.tsv"], "expected.tsv"),
        (["solve", inputs.FOLDER / "weighted.wcnf", "-a", "paws"], "nuwls or spb"),
        (["solve", CLEAN, "--soft", "course"], "Expected NAME=COST"),
        (["solve", CLEAN, "--target", "-1"], "--target must be"),
        (["serve", "--lessons", "no/such/folder"], "no folder with lessons"),
    ],
    ids=lambda value: " ".join(map(str, value[-2:]))[-24:] if isinstance(value, list) else "",
)
def test_bad_input_is_one_message_and_exit_1(flipscope, arguments, message):
    code, output, errors = flipscope(*arguments)
    assert (code, output) == (1, "")
    assert message in errors


def test_an_export_whose_view_cannot_be_drawn_fails_and_writes_nothing(
    flipscope, tmp_path, monkeypatch
):
    flipscope("solve", CLEAN, "--save", tmp_path / "r.flips")
    monkeypatch.setattr("views.figures.circles.Circles.frame", None)
    with pytest.raises(TypeError, match="not callable"):
        flipscope("export", tmp_path / "r.flips", "-o", tmp_path / "r.html")
    assert not (tmp_path / "r.html").exists()


@pytest.mark.slow
def test_a_formula_can_be_piped_in(flipscope):
    made = flipscope("generate", "queens")[1].encode()
    command = [*COMMAND, "solve", "-", "--max-steps", "100000"]
    assert (
        subprocess.run(command, input=made, capture_output=True, timeout=DEADLINE).returncode == 10
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_ctrl_c_reports_and_saves_what_there_is(unsolvable, tmp_path):
    code, summary = _interrupted("solve", unsolvable, "--save", tmp_path / "r.flips")
    assert (code, summary["stopped"]) == (0, "It was interrupted.")
    assert sls.load(tmp_path / "r.flips").steps == summary["steps"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_ctrl_c_in_the_search_of_diagnose_saves_and_gives_a_verdict(unsolvable, tmp_path):
    options = ["--max-steps", str(10**14), "--save", tmp_path / "r.flips"]
    code, summary = _interrupted("diagnose", unsolvable, *options)
    assert (code, summary["truth"], summary["remedies"]) == (130, None, [])
    assert sls.load(tmp_path / "r.flips").steps == summary["last_step"]


def _interrupted(*arguments):
    with subprocess.Popen([*COMMAND, *arguments, "--json"], stdout=subprocess.PIPE) as process:
        try:
            # The search has begun once it handles SIGTERM, which nothing before it does.
            wait_until(lambda: process.poll() is not None or _catches(process.pid, signal.SIGTERM))
            process.send_signal(signal.SIGINT)
            summary = json.loads(process.communicate(timeout=DEADLINE)[0])
        finally:
            process.kill()
    return process.returncode, summary


def _catches(pid, number):
    caught = Path(f"/proc/{pid}/status").read_text().split("SigCgt:")[1].split()[0]
    return int(caught, 16) >> number - 1 & 1
