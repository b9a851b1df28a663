"""A signal that comes while results are being written loses none of them."""

import json
import signal
import subprocess
import sys

import pytest

import sls
from sample_instances import SAMPLES
from tests.waiting import DEADLINE

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals"),
]
UNSOLVABLE = SAMPLES["pigeonhole"].path
SIGNALLED = """
import pkgutil, signal, sys, threading
from sls.cli import main

def signalling(function):
    def called(*arguments, **keywords):
        signal.pthread_kill(threading.main_thread().ident, int(number))
        return function(*arguments, **keywords)
    return called

signal.signal(signal.SIGINT, signal.default_int_handler)
number, places, *arguments = sys.argv[1:]
for place in places.split():
    owner, name = place.rsplit(".", 1)
    setattr(pkgutil.resolve_name(owner), name, signalling(pkgutil.resolve_name(place)))
main(arguments)
"""
SEARCH, WRITING = "sls.runs.run.CoreRun._live_search", "os.fsync"
either_signal = pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=str)


@pytest.fixture
def signalled(tmp_path):
    """Runs a command that sends itself a signal whenever it calls one of some functions."""

    def command(number, places, *arguments):
        line = [sys.executable, "-c", SIGNALLED, int(number), " ".join(places), *arguments]
        done = subprocess.run(
            list(map(str, line)), cwd=tmp_path, capture_output=True, text=True, timeout=DEADLINE
        )
        assert "Traceback" not in done.stderr and not list(tmp_path.glob(".*.part"))
        return done

    return command


@either_signal
def test_solve_saves_and_reports_however_often_it_is_interrupted(signalled, number, tmp_path):
    places = [SEARCH, WRITING, "sls.runs.trace.Trace.count_events", "json.dumps"]
    options = ["-a", "walksat", "--save", "r.flips", "--json"]
    done = signalled(number, places, "solve", UNSOLVABLE, *options)
    summary = json.loads(done.stdout)
    assert (done.returncode, summary["stopped"]) == (0, "It was interrupted.")
    assert sls.load(tmp_path / "r.flips").flips == summary["events"]["flip"] > 0


@either_signal
def test_diagnose_writes_its_run_and_its_steps(signalled, number, tmp_path):
    options = ["--max-steps", 10**14, "--save", "r.flips", "--csv", "r.csv", "--json"]
    done = signalled(number, [SEARCH, WRITING], "diagnose", UNSOLVABLE, *options)
    steps = sls.load(tmp_path / "r.flips").steps
    assert (done.returncode, json.loads(done.stdout)["last_step"]) == (130, steps)
    assert (tmp_path / "r.csv").read_text().splitlines()[-1].startswith(f"{steps},")


def test_diagnose_prints_what_it_has_found_after_a_second_ctrl_c(signalled):
    places = ["sls.diagnosis.Diagnosis.find_cause", "sls.diagnosis.Diagnosis.summary"]
    done = signalled(signal.SIGINT, places, "diagnose", UNSOLVABLE, "--max-steps", 9, "--json")
    assert (done.returncode, json.loads(done.stdout)["last_step"]) == (130, 9)


@either_signal
@pytest.mark.parametrize(
    "line", [["map", UNSOLVABLE, "--max-steps", 9, "--csv"], ["generate", "queens", "-o"]], ids=str
)
def test_a_file_that_is_begun_is_finished(signalled, number, line, tmp_path):
    done = signalled(number, [WRITING], *line, "out")
    assert done.returncode in (130, -number) and (tmp_path / "out").read_text().endswith("\n")
