import csv
import signal
import subprocess
import sys

import pytest

import sls
from sample_instances import SAMPLES
from tests.waiting import DEADLINE, wait_until

EASY, UNSOLVABLE = SAMPLES["random-100"].path, SAMPLES["pigeonhole"].path


def rows_in(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_it_prints_the_median_of_its_rows_and_a_verdict(flipscope, tmp_path):
    out = tmp_path / "runs.csv"
    options = ["-a", "paws", "-a", "walksat:noise=0.99", "--runs", 21, "--max-steps", 20_000]
    code, text, _ = flipscope("compare", EASY, UNSOLVABLE, *options, "--csv", out)
    rows = rows_in(out)
    assert (code, len(rows)) == (0, 84)
    assert list(rows[0])[:8] == [
        *("instance", "algorithm", "seed", "status", "steps", "flips", "seconds", "evaluations")
    ]
    ours = [r for r in rows if (r["instance"], r["algorithm"]) == (EASY.name, "paws")]
    median = sorted(int(row["steps"]) for row in ours)[10]
    assert f" {median:,} " in text.splitlines()[2]
    assert "paws needs fewer steps than walksat:noise=0.99" in text
    assert "over 20,000" in text and "No run was solved" in text


def test_a_sweep_finds_that_a_pure_random_walk_is_not_best(flipscope):
    options = ["--runs", 30, "--max-steps", 20_000, "--sweep", "noise=0.5,1"]
    code, text, _ = flipscope("compare", EASY, "-a", "walksat", *options)
    assert code == 0 and "noise=0.5 did best" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-a", "nope"], 'no algorithm "nope"'),
        (["-a", "walksat:noise=2"], "noise must be"),
        (["-a", "paws", "--sweep", "noise=0.1,0.2"], "to sweep"),
        (["-a", "walksat", "--sweep", "noise=0.1"], "two values"),
        (["-a", "paws", "--measure", "evaluations"], "does not count evaluations"),
        (["-a", "paws", "--csv", EASY.with_name("nowhere") / "runs.csv"], "cannot be written"),
    ],
)
def test_bad_input_is_one_message(flipscope, options, message):
    code, text, errors = flipscope("compare", EASY, *options)
    assert (code, text) == (1, "")
    assert message in errors and errors.count("\n") == 1


@pytest.mark.slow
def test_it_resumes_after_ctrl_c_and_after_a_kill(flipscope, tmp_path):
    out = tmp_path / "runs.csv"
    command = ["compare", UNSOLVABLE, "-a", "walksat", "--max-steps", 20_000]
    command += ["--jobs", 1, "--csv", out]

    def interrupt(ending):
        """The batch is far too long to end before the signal comes."""
        lines = out.read_text().count("\n")
        with subprocess.Popen(
            [sys.executable, "-m", "sls.cli", *map(str, command), "--runs", "1000000"],
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            try:
                wait_until(lambda: process.poll() or out.read_text().count("\n") > lines + 3)
                process.send_signal(ending)
                assert b"Traceback" not in process.communicate(timeout=DEADLINE)[1]
            finally:
                process.kill()
        return process.returncode

    out.touch()
    for ending, code in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        kept = out.read_text()
        assert interrupt(ending) == code and out.read_text().startswith(kept)

    kept = out.read_text()
    runs = kept.count("\n") + 5
    assert flipscope(*command, "--runs", runs)[0] == 0
    assert out.read_text().startswith(kept)
    expected = sls.compare(UNSOLVABLE, "walksat", runs, max_steps=20_000)
    found = sorted((int(row["seed"]), row["try_ends"]) for row in rows_in(out))
    assert found == list(zip(expected.seed, expected.try_ends, strict=True))


@pytest.mark.parametrize("sweep", [[], ["--sweep", "noise=0.4,0.5"]])
def test_it_says_which_formula_is_easiest(flipscope, sweep):
    options = ["-a", "walksat", "--runs", 10, "--max-steps", 20_000, *sweep]
    text = flipscope("compare", UNSOLVABLE, EASY, *options)[1]
    verdict = f"{EASY.name} is easiest.\n  It needs fewer steps than {UNSOLVABLE.name}"
    assert text.count(verdict) == 1
