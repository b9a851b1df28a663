import gzip
import lzma
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import CNF

import sls
from sls.formats import dimacs
from sls.model import limits
from tests.oracles import small_formulas

CLEAN = "c notes\np cnf 3 2\n1 -2 0\n2 3 0\n"


@given(small_formulas())
def test_what_is_written_reads_back_here_and_in_pysat(formula):
    text = dimacs.write(formula)
    again = sls.parse(text)
    assert (again.clauses, again.variables, again.warnings) == (
        formula.clauses,
        formula.variables,
        [],
    )
    assert CNF(from_string=text).clauses == formula.clauses


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        gzip.compress(CLEAN.encode("utf-16"), mtime=0),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("-", "−").replace(" ", "\u00a0"),
        CLEAN.replace("3 0", "+3 0"),
        CLEAN.upper(),
        CLEAN + "\x1a",
    ],
)
def test_other_ways_to_save_the_same_file(content):
    formula = sls.parse(content)
    assert (formula.clauses, formula.warnings) == ([[1, -2], [2, 3]], [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p cnf 2 1\n1-2 0", 'line 2: expected a literal but found "1-2"'),
        ("p cnf 2 1\n1 - 2 0", 'line 2: expected a literal but found "-"'),
        ("c\n\np cnf 2 1\n1.5 2 0", 'line 4: expected a literal but found "1.5"'),
        ("p cnf 2000 1\n1,200 -3 0", "line 2"),
        ("p cnf 2 1\n١ 0", "line 2"),
        ("p cnf 2\n1 0", 'line 1: expected "p cnf VARIABLES CLAUSES"'),
        ("p cnf 1 1\n1 0\np cnf 1 1\n1 0", "line 3: a second"),
        (
            "1 -99999999999999999999 0",
            "line 1: the literal -99999999999999999999 is past the limit",
        ),
        ("c only a comment", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"PK\x03\x04", "zip archive"),
        (lzma.compress(CLEAN.encode())[:-9], "xz data is cut short"),
    ],
)
def test_a_refusal_names_its_cause(content, message):
    with pytest.raises(sls.InputError, match=message):
        sls.parse(content, "f.cnf")


def test_clauses_after_a_percent_sign_are_not_dropped_in_silence():
    assert "line 3" in sls.parse("p cnf 2 1\n1 2 0\n%\n-1 0\n").warnings[0]


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("FILE_BYTES", gzip.compress(b"1 0\n" * 10**6, mtime=0), "size is past the limit"),
        ("CLAUSES", "1 0\n" * 101, "101 clauses is past the limit of 100"),
        ("LITERALS", "1 2 0\n" * 51, "102 literals is past the limit of 100"),
        ("COMMENT_LINES", " c\n" * 500, "101 comment lines is past the limit of 100"),
        ("CLAUSE_LENGTH", "1 " * 101 + "0", "101 literals in one clause is past the limit of 100"),
    ],
    ids=lambda value: str(value)[:13],
)
def test_limits(monkeypatch, limit, content, message):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(sls.InputError, match=message):
        sls.parse(content)


@pytest.mark.slow
def test_every_public_instance_loads(instances):
    for path in instances.glob("*/*"):
        if path.name == "sample.wcnf":  # UBCSAT's, whose costs are fractions
            with pytest.raises(sls.InputError, match="never rounds"):
                sls.read(path)
        elif path.suffix != ".tsv":  # a table of known results
            assert sls.read(path).clause_count > 0


@given(small_formulas(), st.integers(1, 9))
def test_a_file_reads_the_same_wherever_its_blocks_end(formula, block):
    text = dimacs.write(formula)
    with mock.patch.object(dimacs, "BLOCK", block):
        assert sls.parse(text).clauses == formula.clauses
        with pytest.raises(sls.InputError, match=f"line {formula.clause_count + 2}: .*1-2"):
            sls.parse(text + "1-2 0")
