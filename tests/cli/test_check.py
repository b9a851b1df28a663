import json

import pytest

import sls
from sls.formats import dimacs
from sls.generators import generate
from tests.checking.students import student

FORMULA = generate("random", 1, variables=30, ratio=6)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A class's answers, and the step at which the buggy one goes wrong."""
    monkeypatch.chdir(tmp_path)
    (logs := tmp_path / "logs" / "late").mkdir(parents=True)
    (logs.parent / "f.cnf").write_text(dimacs.write(FORMULA))
    buggy = student("gsat", FORMULA, bug="stale score")
    (logs.parent / "buggy.log").write_text(buggy.solve(50))
    (logs.parent / "crashed.log").write_text("Traceback (most recent call last):")
    (logs.parent / "good.log").write_text(student("gsat", FORMULA).solve(50) + "\ns SATISFIABLE")
    (logs.parent / ".DS_Store").write_bytes(b"\0")
    run = sls.Run(sls.Formula([clause[::-1] for clause in FORMULA.clauses[::-1]]), "gsat")
    run.advance(50)
    run.save(logs / "saved.flips")
    sls.Recorder(FORMULA.clauses[:-1], start=[1]).run.save(logs / "short-of-a-clause.flips")
    return buggy.first_wrong


def test_a_folder_has_a_row_for_each_log(flipscope, folder):
    code, output, _ = flipscope("check", "logs/f.cnf", "logs", "--rule", "gsat", "--json")
    rows = json.loads(output)
    assert [(row["log"], row["legal"], row["step"]) for row in rows] == [
        ("logs/buggy.log", False, folder),
        ("logs/crashed.log", None, None),
        ("logs/good.log", True, None),
        ("logs/late/saved.flips", True, None),
        ("logs/late/short-of-a-clause.flips", None, None),
    ]
    assert code == 1 and "It lacks 1 clause" in rows[4]["sentence"]
    _, *lines, _, total = flipscope("check", "logs/f.cnf", "logs", "--rule", "gsat")[1].splitlines()
    for line, row in zip(lines, rows, strict=True):
        assert line.startswith(row["log"]) and row["sentence"] in line
    assert "Warning: The log says that the formula is satisfiable" in lines[2]
    assert total == "5 logs: 2 unreadable, 2 legal, 1 illegal"


@pytest.mark.parametrize(
    ("log", "rule", "code", "words"),
    [
        ("good.log", "gsat:restart=100", 0, "All 50 steps obey GSAT."),
        ("buggy.log", "GSAT", 3, "would leave"),
        ("crashed.log", "gsat", 1, "crashed.log, line 1: expected a literal"),
        ("missing.log", "gsat", 1, "cannot be read"),
        ("good.log", "paws", 1, 'There is no rule "paws". Choose from: gsat, walksat'),
        ("good.log", "walksat:noise=2", 1, "noise must be a number from 0 to 1"),
        ("good.log", "gsat:noise=0.2", 1, 'no parameter "noise"'),
    ],
)
def test_one_log(flipscope, folder, log, rule, code, words):
    result = flipscope("check", "logs/f.cnf", f"logs/{log}", "--rule", rule)
    assert result[0] == code and words in result[2 if code == 1 else 1]


@pytest.mark.parametrize(("algorithm", "code"), [("gsat", 0), ("paws", 3)])
def test_only_ubcsats_gsat_obeys_gsat(flipscope, instances, algorithm, code):
    log = instances.parent / f"traces/uf100-01.{algorithm}.state.txt"
    assert flipscope("check", instances / "random/uf100-01.cnf", log, "--rule", "gsat")[0] == code
