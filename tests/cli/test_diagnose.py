import json
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sample_instances
import sls
from tests.waiting import DEADLINE, wait_until

SAMPLES = Path(sample_instances.__file__).parent
STUCK = (SAMPLES / "asymmetric-colouring.cnf", "-a", "gsat", "--max-steps", 5000)


@pytest.fixture
def diagnosed(flipscope):
    def command(*arguments):
        code, output, errors = flipscope("diagnose", *arguments, "--json")
        assert (code, errors) == (0, "")
        return json.loads(output)

    return command


def test_a_stuck_run_gets_a_verdict_ground_truth_and_remedies(diagnosed, monkeypatch):
    # No clock may decide the result, so the solver gets ample time and skips the slow part.
    monkeypatch.setattr("sls.diagnosis.diagnosis.PRECHECK_SECONDS", 60)
    monkeypatch.setattr("sls.diagnosis.ground_truth.LARGEST_COUNTER", 0)
    result = diagnosed(*STUCK, "--budget", 600)
    assert (result["verdict"], result["truth"]["satisfiable"]) == ("outvoted", True)
    assert result["evidence"][0]["view"] == "blame"
    solved = {remedy["title"]: remedy["solved"] for remedy in result["remedies"]}
    assert solved["change nothing"] < result["remedies"][0]["solved"]


@pytest.mark.slow
@pytest.mark.parametrize("saved", [False, True])
def test_the_cause_leads_and_its_command_repeats_the_cure(diagnosed, flipscope, tmp_path, saved):
    path = tmp_path / "a stuck run.flips"
    diagnosed(*STUCK, "--budget", 0, "--save", path)
    arguments = (path,) if saved else STUCK
    cause = diagnosed(*arguments, "--budget", 600, "--jobs", 1)["cause"]
    cure = cause["cure"]
    assert (cause["name"], cause["unchanged"]) == ("mistuned", {"solved": 0, "trials": 10})
    assert (cure["algorithm"], cure["simplify"], cure["steps"]) == ("gsat", "none", 5000)
    assert cure["solved"] >= 5 and cure["trials"] == 6
    assert flipscope(*shlex.split(cure["command"])[1:])[0] == 10
    lines = flipscope("diagnose", *arguments, "--budget", 600)[1].splitlines()
    assert lines[2:5] == ["Cause: mistuned", cause["sentence"], f"  {cure['command']}"]


def test_a_conflict_is_followed_by_commands_that_soften_it(diagnosed, flipscope):
    roster = SAMPLES / "roster-course.cnf", "--max-steps", 20_000, "--budget", 600
    output = flipscope("diagnose", *roster)[1]
    command = next(shlex.split(line) for line in output.splitlines() if "--soft" in line)
    assert json.loads(flipscope(*command[1:], "--target", 1, "--json")[1])["best_cost"] == 1
    result = diagnosed(*roster, *command[3:5])
    assert (result["verdict"], result["best_cost"], result["truth"]["optimum"]) == ("optimal", 1, 1)
    assert f"{result['costs']['families'][0]['name']}=1" == command[4]
    assert diagnosed(*roster, "--soft", "course=3", "--target", 9)["best_cost"] <= 9


def test_without_a_limit_it_stops_and_finds_the_proof(flipscope):
    code, output, _ = flipscope("diagnose", SAMPLES / "pigeonhole.cnf")
    assert code == 0 and "steps 0 to 100,000" in output and "Cause: unsatisfiable" in output


@pytest.mark.slow
def test_a_saved_run_is_judged_as_it_is_unless_asked_to_go_on(diagnosed, tmp_path):
    saved, table = tmp_path / "run.flips", tmp_path / "steps.csv"
    assert diagnosed(*STUCK, "--save", saved, "--budget", 0) == diagnosed(saved, "--budget", 0)
    result = diagnosed(saved, "--first", 3, "--last", 40, "--csv", table, "--budget", 0)
    assert (result["verdict"], result["truth"], result["remedies"]) == ("progressing", None, [])
    assert result["cause"] is None
    assert len(table.read_text().splitlines()) == 1 + 38
    assert diagnosed(saved, "--max-steps", 10, "--budget", 0)["last_step"] == 5010
    assert diagnosed(saved, "-a", "paws", "--budget", 0)["verdict"] == "solved"


def test_a_bad_range_does_not_lose_the_search(flipscope, tmp_path):
    assert flipscope("diagnose", *STUCK, "--last", 9999, "--save", tmp_path / "run.flips")[0] == 1
    assert sls.load(tmp_path / "run.flips").steps == 5000


def test_set_changes_only_the_parameters_of_a_saved_runs_algorithm(diagnosed, flipscope, tmp_path):
    saved = tmp_path / "run.flips"
    diagnosed(*STUCK, "--set", "restart=77", "--max-steps", 5, "--budget", 0, "--save", saved)
    for name in ("seed", "step", "algorithm", "self", "memory_limit"):
        code, _, errors = flipscope("diagnose", saved, "--set", f"{name}=3")
        assert code == 1 and f'gsat has no parameter "{name}"' in errors
    diagnosed(saved, "--set", "walk=0.25", "--max-steps", 5, "--budget", 0, "--save", saved)
    assert sls.load(saved).algorithm.changed() == {"restart": 77, "walk": 0.25}


def test_another_solvers_trace(diagnosed, flipscope, tmp_path):
    formula, trace = tmp_path / "f.cnf", tmp_path / "trace.txt"
    formula.write_text("p cnf 2 2\n1 0\n2 0\n")
    trace.write_text("1 1 2 0 0 00\n2 1 1 0 0 10\n2 2 0 2 1 11\n")
    assert diagnosed(formula, "--trace", trace, "--run", 2)["verdict"] == "solved"
    code, _, errors = flipscope("diagnose", formula, "--trace", trace)
    assert code == 1 and "holds runs 1 and 2" in errors


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--run", 1], "needs --trace"),
        (["--last", 9999], "The last step must be"),
        (["--budget", -1], "--budget must be"),
        (["--jobs", 0], "--jobs must be"),
        (["--simplify", "all"], "Choose from: none, units, full"),
        (["--csv", "no/such/folder.csv"], "cannot be written"),
        (["--trace", "missing.txt"], "cannot be read"),
    ],
)
def test_bad_input_is_one_message(flipscope, arguments, message):
    code, output, errors = flipscope("diagnose", *STUCK, *arguments)
    assert (code, output) == (1, "") and message in errors and errors.count("\n") == 1


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_the_complete_solver(flipscope, tmp_path):
    formula, saved = tmp_path / "hard.cnf", tmp_path / "run.flips"
    flipscope("generate", "pigeonhole", "--set", "holes=15", "-o", formula)
    arguments = ["diagnose", formula, "--max-steps", "500", "--budget", "9999", "--save", saved]
    with subprocess.Popen(
        [sys.executable, "-m", "sls.cli", *arguments],
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: saved.exists() or process.poll() is not None)
            process.send_signal(signal.SIGINT)
            assert (process.wait(DEADLINE), process.stderr.read()) == (130, b"Interrupted.\n")
        finally:
            process.kill()
