"""Both formats of weighted CNF, against PySAT's reader."""

import pytest
from hypothesis import given
from pysat.formula import WCNF

import sls
from sls.formats import dimacs
from tests.oracles import soft_formulas

MOST = 2**63 - 1


def rows(formula):
    return list(zip(formula.costs or [None] * formula.clause_count, formula.clauses, strict=True))


@given(soft_formulas())
def test_a_formula_is_read_back_from_either_format(formula):
    old = sls.parse(dimacs.write(formula))
    lines = (["h" if cost is None else cost, *clause, 0] for cost, clause in rows(formula))
    new = sls.parse("\n".join(" ".join(map(str, line)) for line in lines), "new.wcnf")
    assert rows(old) == rows(new) == rows(formula) and old.variables == formula.variables
    assert old.warnings == new.warnings == [] and old.notation == new.notation == "weighted CNF"


@pytest.mark.slow
def test_the_public_files_read_as_in_pysat(instances):
    for path in (instances / "weighted").glob("*.wcnf*"):
        if path.name == "sample.wcnf":
            with pytest.raises(sls.InputError, match="never rounds"):  # its costs are fractions
                sls.read(path)
            continue
        ours, theirs = sls.read(path), sls.Formula(WCNF(from_file=str(path)))
        assert sorted(rows(ours), key=lambda row: row[0] is not None) == rows(theirs), path


@pytest.mark.parametrize(
    ("text", "notation", "expected"),
    [
        ("p wcnf 2 2\n9 1 0\n0 -2 0", None, [(9, [1]), (0, [-2])]),
        ("p wcnf 2 3 9\n10 1\n 2 0 9 -1 0 8 0", None, [(None, [1, 2]), (None, [-1]), (8, [])]),
        (f"p wcnf 1 2 {2**64}\n{2**64} 1 0\n{MOST} -1 0", None, [(None, [1]), (MOST, [-1])]),
        (
            'c{\nc "nvars": 2\nc}\r\n3 -1 0 c wish\r\nh\t1 2 0\r\n',
            None,
            [(3, [-1]), (None, [1, 2])],
        ),
        ("h 0\n2 1 0", None, [(None, []), (2, [1])]),
        ("h 1 0", None, [(None, [1])]),
        ("3 1 0\n2 -1 0", "wcnf", [(3, [1]), (2, [-1])]),
        ("3 1 0\n2 -1 0", None, [(None, [3, 1]), (None, [2, -1])]),
        ("a b 0\nh 0", None, [(None, [1, 2]), (None, [3])]),
    ],
)
def test_what_a_text_means(text, notation, expected):
    assert rows(sls.parse(text, notation=notation)) == expected


def test_names_and_groups_are_kept():
    formula = sls.Formula([[1], [-1], [-1, 2]], names={1: "rain"}, groups=["a 1", "b 1", "b 1"])
    soft = formula.softened({"b": 4})
    again = sls.parse(dimacs.write(soft))
    assert (again.meanings, again.groups, again.costs) == (soft.meanings, soft.groups, soft.costs)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("p wcnf 1 2 1\n1 1 0\n3 -1 0", "top is 1, which makes every clause hard"),
        ("p wcnf 1 2 9\n1 1 0", "announces 2 clauses"),
        ("h 0\n1 0", "Clause 1 is empty"),
        ("h 1 0\n1 -1", "does not end in 0"),
    ],
)
def test_warnings(text, warning):
    (only,) = sls.parse(text).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h 1 0\n1.5 -1 0", 'line 2: expected a cost or "h" but found "1.5"'),
        ("p wcnf 1 1\nc note\n-3 1 0", 'line 3: expected a cost or "h" but found "-3"'),
        ("p wcnf 1 1\n1,000 1 0", 'found "1,000"'),
        (f"h 1 0\n{2**63} -1 0", f"line 2: the cost {2**63} is past the limit"),
        (f"h 1 0\n{MOST} -1 0\n1 1 0", "add up to 9,223,372,036,854,775,808"),
        ("h 1 0\n3 -1\n2 1 0", "line 2: this clause does not end in 0"),
        ("p wcnf 2 2 9\n3 -1\n2 1 0", "line 2: this clause does not end in 0"),
        ("p wcnf 1 2 9\n9 1 0\n4", 'line 3: the file ends with "4"'),
        ("p wcnf 1 1\n3 x 0", 'line 2: expected a literal but found "x"'),
        ("p wcnf 1\n3 1 0", 'expected "p wcnf VARIABLES CLAUSES TOP"'),
    ],
)
def test_mistakes_are_refused_with_their_line(text, message):
    with pytest.raises(sls.InputError, match=message):
        sls.parse(text)
