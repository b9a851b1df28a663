"""An output is checked before the work, and never takes the place of an input."""

import bz2
import errno
import gzip
import json
import lzma
import os
import sys
from pathlib import Path

import pytest

import sls
from sls.algorithms import ALGORITHMS
from sls.formats import dimacs
from sls.generators import generate

PLUGIN = "import sls\n@sls.algorithm\ndef mine(here):\n    return sls.Flip(1)\n"
WRITERS = [
    "solve a.cnf --max-steps 5 --save",
    "diagnose r.flips --save",
    "diagnose r.flips --csv",
    "compare a.cnf -a walksat --csv",
    "export r.flips -o",
    "reproduce -o",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = sls.Run(generate("pigeonhole"), "walksat")
    run.advance(20)
    run.save("r.flips")
    Path("a.cnf").write_text(dimacs.write(run.formula))
    Path("t.txt").write_text(" ".join(map(str, [*run.assignment, 0])))
    Path("p.py").write_text(PLUGIN)
    os.link("a.cnf", "link.cnf")
    yield
    ALGORITHMS.pop("mine", None)


@pytest.fixture
def refusal(flipscope):
    def command(line):
        before = {path: path.read_bytes() for path in Path().iterdir()}
        code, output, errors = flipscope(*line.split())
        assert (code, output, errors.count("\n")) == (1, "", 1)
        assert {path: path.read_bytes() for path in Path().iterdir()} == before
        return errors

    return command


@pytest.mark.parametrize(
    "line",
    [
        "solve a.cnf --max-steps 5 --save ./a.cnf",
        "solve a.cnf --max-steps 5 --save link.cnf",
        "solve - --max-steps 5 --save a.cnf",
        "solve a.cnf --max-steps 5 --plugin p.py --save p.py",
        "diagnose a.cnf --save a.cnf",
        "diagnose r.flips --csv r.flips",
        "diagnose r.flips --save new --csv new",
        "diagnose r.flips --plugin p.py --save p.py",
        "diagnose r.flips --trace t.txt --save r.flips",
        "diagnose a.cnf --trace t.txt --save t.txt",
        "diagnose a.cnf --trace t.txt --csv t.txt",
        "compare a.cnf -a walksat --csv a.cnf",
        "compare a.cnf -a walksat --plugin p.py --csv p.py",
        "export r.flips -o r.flips",
        "reproduce --instances . -o a.cnf",
    ],
)
def test_an_output_never_replaces_another_file_of_the_command(refusal, line, monkeypatch):
    with Path("a.cnf").open() as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        assert "already uses that file" in refusal(line)


def test_a_saved_run_can_be_continued_in_place(flipscope):
    line = "diagnose r.flips --max-steps 5 --budget 0 --save r.flips"
    assert flipscope(*line.split())[0] == 0
    assert sls.load("r.flips").steps == 25


def test_a_device_can_take_two_outputs(flipscope):
    outputs = ["--save", os.devnull, "--csv", os.devnull]
    assert flipscope("diagnose", "r.flips", "--budget", 0, *outputs)[0] == 0


@pytest.mark.parametrize("line", WRITERS)
def test_a_dash_is_not_taken_for_a_name(refusal, line):
    assert "standard output" in refusal(f"{line} -")


@pytest.mark.parametrize("line", [*WRITERS, "generate queens -o"])
def test_a_missing_permission_is_found_before_the_work(refusal, line, monkeypatch):
    def denied(*_, **__):
        raise PermissionError(errno.EACCES, "Permission denied")

    # File modes would not stop root, who runs the tests in a container.
    monkeypatch.setattr(Path, "touch", denied)
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert "Permission denied" in refusal(f"{line} new")
    assert "read-only" in refusal(f"{line} t.txt")


@pytest.mark.parametrize(
    "line", [*WRITERS, "generate queens -o", "map a.cnf -o", "map a.cnf --csv"]
)
@pytest.mark.parametrize("name", ["q.svg", "q.PNG", "q.pdf"])
def test_a_suffix_that_promises_a_picture_is_refused(refusal, line, name):
    name = f"{name}.jpg" if line.startswith("export") else name  # it draws some formats
    assert f'"{Path(name).suffix}"' in refusal(f"{line} {name}")


@pytest.mark.parametrize(
    "line", ["export r.flips -o q.csv", "diagnose r.flips --budget 0 --csv q.xls"]
)
def test_the_suffix_of_another_format_is_a_warning(flipscope, line):
    code, _, errors = flipscope(*line.split())
    assert code == 0 and "promises another format" in errors and Path(line.split()[-1]).exists()


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz"])
def test_a_formula_is_compressed_if_its_name_says_so(flipscope, suffix):
    assert flipscope("generate", "queens", "-o", f"q.cnf.{suffix}")[0] == 0
    unpack = {"gz": gzip, "bz2": bz2, "xz": lzma}[suffix].decompress
    assert (
        unpack(Path(f"q.cnf.{suffix}").read_bytes()).decode() == flipscope("generate", "queens")[1]
    )


def test_a_file_of_any_name_can_be_continued(flipscope):
    batch = ["compare", "a.cnf", "-a", "walksat", "--max-steps", 5, "--csv"]
    flipscope(*batch, "runs.csv", "--runs", 1)
    Path("runs.csv").rename("runs.xlsx")
    Path("r.flips").rename("r.html")
    assert flipscope(*batch, "runs.xlsx", "--runs", 2)[0] == 0
    assert flipscope("diagnose", "r.html", "--budget", 0, "--save", "r.html")[0] == 0


def test_a_saved_run_is_described_with_its_formula(flipscope):
    run, of_formula = sls.load("r.flips"), json.loads(flipscope("info", "a.cnf", "--json")[1])
    run.fork(5, "paws", 7, flat=0.5).by_hand(sls.Flip(1)).save("fork.flips")
    code, text, _ = flipscope("info", "r.flips")
    assert code == 0 and "20 steps" in text and "WalkSAT" in text
    assert f"{run.formula.clause_count} clauses" in text
    facts = json.loads(flipscope("info", "fork.flips", "--json")[1])
    assert (facts["variables"], facts["clauses"]) == (
        of_formula["variables"],
        of_formula["clauses"],
    )
    assert (facts["run"]["steps"], facts["run"]["status"], of_formula["run"]) == (
        6,
        "unknown",
        None,
    )
    legs = [(leg["algorithm"], leg["first_step"]) for leg in facts["run"]["legs"]]
    assert legs == [("walksat", 0), ("hand", 6)]


def test_a_map_takes_the_formula_of_a_saved_run(flipscope):
    maps = [flipscope("map", name, "--max-steps", 9, "--json") for name in ("r.flips", "a.cnf")]
    assert maps[0] == maps[1]
