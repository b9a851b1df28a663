import pytest

import sls
from sls.formats.cells import parse_cell

FORMULA = sls.parse("rain wet sun fog")


@pytest.mark.parametrize(
    "text",
    [
        "0110",
        "0 1 1 0",
        "[0, 1, 1, 0]",
        "2 3",
        "−1 2 +3 −4 0",
        "~rain wet x3",
        "SAT\n-1 2 3 -4 0",
        "sat -1 2 3 -4",
        "c 1 solver\ns SATISFIABLE\nv -1 2\nv 3 -4 0",
        "s SATISFIABLE v -1 2 3 -4 0",
        "v 0110",
        "not rain, wet and sun",
        "¬rain ∧ wet ∧ sun",
        "rain=0, wet = 1, sun=True, fog=false",
    ],
)
def test_one_cell_in_many_spellings(text):
    assert FORMULA.cell(parse_cell(text, FORMULA)).tolist() == [0, 0, 1, 1, 0]


def test_a_name_may_have_brackets_or_spaces():
    names = ["var 1 p[1,2]", "var 2 Sun Roof", "var 3 Sun"]
    formula = sls.Formula([[1, 2, 3]], comments=names)
    assert parse_cell("-p[1,2], Sun Roof, not Sun", formula) == [-1, 2, -3]


def test_bits_and_literals_are_told_apart():
    assert parse_cell("0001", FORMULA) == [-1, -2, -3, 4]
    assert parse_cell("10 11", sls.Formula([[20]])) == [10, 11]
    assert (parse_cell("1 0", FORMULA), parse_cell(" ", FORMULA)) == ([1], None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("001", "3 bits, but the formula has 4"),
        ("1 1 0", "3 bits"),
        ("10110", "5 bits"),
        ("2 0 3", 'not "0"'),
        ("s UNSATISFIABLE", "no assignment"),
        ("SAT", "names no variable"),
        ("snow", 'not "snow"'),
        ("5", "has 5"),
    ],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(sls.InputError, match=message):
        parse_cell(text, FORMULA)
