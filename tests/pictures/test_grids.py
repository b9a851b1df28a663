"""Which names make a grid, and what the clauses add to it."""

import random
from contextlib import suppress
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.card import CardEnc

import sls
from sls import Formula
from sls.generators import generate
from sls.pictures import picture_of, text_lines
from sls.pictures.picture import known_values
from sls.runs.simplification import simplified
from tests.pictures.encodings import (
    AUSTRALIA,
    BORDERS,
    SHIFTS,
    Model,
    colouring,
    queens,
    roster,
    sudoku,
)

STAFF, WEEK = ["zoe", "alice", "bob", "carol"], ["mon", "tue", "wed", "thu"]


def layout_of(model):
    return picture_of(model.formula()).layouts[0]


def fields_of(layout):
    return [list(field.values) for field in (layout.rows, layout.columns, layout.value)]


def texts(values):
    return [str(value) for value in values]


@pytest.mark.parametrize(
    ("name", "nurses", "days"),
    [
        ("nurse{}_day{}_{}", range(12), range(1, 12)),
        ("{}_{}_{}", STAFF, WEEK),
        ("{}_{}_{}", STAFF, range(5)),
        ("{}_{}_{}", ["Ann", "Mary Jo", "van_Dyck", "Bob"], WEEK),
        ("{2}_{0}_{1}", range(5), range(7)),
        ("day {1}: {0} works the {2} shift", STAFF, range(-2, 3)),
        ("x[{}][{}][{}]", STAFF, ["2025-03-01", "2025-03-02", "2025-03-03"]),
        ("works({},{},{})", ["7A", "7B", "8A", "8B"], WEEK),
        (lambda *key: ("work", *key), ["Mr Li", "Ms O'Hara", "Dr No", "T4"], range(4)),
    ],
)
def test_a_roster_is_nurses_by_days_with_the_shift_in_the_square(name, nurses, days):
    model = roster(name, nurses, days, absent=[(nurses[1], days[2])])
    layout = layout_of(model)
    assert fields_of(layout) == [texts(nurses), texts(days), SHIFTS]
    spell = name if callable(name) else name.format
    expected = [model.numbers.get(spell(*key), 0) for key in product(nurses, days, SHIFTS)]
    assert layout.variables.ravel().tolist() == expected


def test_of_four_fields_two_teams_are_one_match():
    model, matches = Model(), list(combinations(range(4), 2))
    for week, pitch in product(range(3), range(2)):
        games = [model(f"play[{one}][{other}][{week}][{pitch}]") for one, other in matches]
        model.add(games)
        model.at_most_one(games)
    rows, columns, values = fields_of(layout_of(model))
    assert (rows, columns) == (["0", "1", "2"], ["0", "1"])
    assert values == [f"{one}–{other}" for one, other in matches]


def test_of_four_fields_day_and_period_are_one_time():
    model, subjects = Model(), ["Maths", "Art", "Latin"]
    for form, day, period in product(["Red", "Blue"], WEEK, (1, 2)):
        model.at_most_one([model(f"{form}_{subject}_{day}_period{period}") for subject in subjects])
    times = [f"{day} period{period}" for day, period in product(WEEK, (1, 2))]
    assert fields_of(layout_of(model)) == [["Red", "Blue"], times, subjects]


@pytest.mark.parametrize("style", ["pairs", "counter"])
def test_a_timetable_has_the_subject_in_the_square(style):
    model, subjects = Model(), ["Maths", "Art", "Computer Science", "PE", "Latin"]
    x = {key: model(("teach", *key)) for key in product(subjects, WEEK, range(3))}
    for slot in product(WEEK, range(3)):
        model.at_most_one([x[subject, *slot] for subject in subjects], style)
    for subject in subjects:
        model.count(CardEnc.equals, [x[key] for key in x if key[0] == subject], 2)
    assert fields_of(layout_of(model)) == [["0", "1", "2"], WEEK, subjects]


def test_numbers_are_in_order_and_axes_have_the_names_words():
    layout = layout_of(roster(nurses=[10, 9, 2, 100]))
    assert layout.rows.values == ("2", "9", "10", "100")
    assert layout.square_name(8) == "nurse 9, day 1"
    assert layout_of(queens()).square_name(8) == "square 1, 2"


@pytest.mark.parametrize("style", ["pairs", "counter", "s_{}_{}", "aux{}_{}"])
@pytest.mark.parametrize(
    ("name", "box", "base"),
    [
        ("r{r}c{c}={d}", (2, 2), 1),
        ("x_{r}_{c}_{d}", (2, 3), 0),
        ("v({d},{r},{c})", (3, 2), 1),
        ("p{r}{c}{d}", (3, 3), 1),
    ],
)
def test_a_sudoku_has_its_boxes_and_givens(name, box, base, style):
    model = sudoku(name, box, base, style, givens=[(0, 1, 2), (3, 3, 0)])
    picture = picture_of(model.formula())
    layout, size = picture.layouts[0], box[0] * box[1]
    assert layout.variables.ravel().tolist() == [*range(1, size**3 + 1)]
    boxes, squares = picture.boxes[layout], product(range(size), repeat=2)
    for (a, b), (c, d) in combinations(squares, 2):
        together = (a // box[0], b // box[1]) == (c // box[0], d // box[1])
        assert (boxes[a, b] == boxes[c, d]) == together
    assert picture.givens == {layout.variables[1, 2], layout.variables[3 * size + 3, 0]}


def test_a_large_sudoku_may_have_letters_for_digits():
    picture = picture_of(sudoku(box=(4, 4), digits="123456789ABCDEFG").formula())
    layout = picture.layouts[0]
    assert "".join(layout.value.values) == "123456789ABCDEFG"
    assert (
        len(np.unique(picture.boxes[layout][:4, :4])) == 1 < len(np.unique(picture.boxes[layout]))
    )


def test_a_jigsaw_has_its_regions_and_a_latin_square_none():
    regions = ["aaabb", "aabbb", "ccddd", "cceed", "ceeed"]
    picture = picture_of(sudoku(box=regions).formula())
    boxes = picture.boxes[picture.layouts[0]].ravel().tolist()
    assert len(set(zip(boxes, "".join(regions), strict=True))) == len(set(boxes)) == 5
    for size in (4, 6, 9):
        assert all(b is None for b in picture_of(sudoku(box=size).formula()).boxes.values())


def test_three_digits_without_names_are_a_row_a_column_and_a_value():
    model = sudoku("{r}{c}{d}")
    number = {variable: int(name) for name, variable in model.numbers.items()}
    clauses = [[number[abs(v)] * (1 if v > 0 else -1) for v in c] for c in model.clauses]
    assert picture_of(Formula(clauses)).layouts[0].variables[6].tolist() == [231, 232, 233, 234]
    assert picture_of(Formula([*clauses, [111, 210]])) is None
    assert picture_of(Formula([[111, -222], [222, 333]])) is None
    draw = random.Random(1)
    variables = list(number.values())
    noise = [[v * draw.choice([1, -1]) for v in draw.sample(variables, 3)] for _ in range(270)]
    assert picture_of(Formula(noise)) is None


@pytest.mark.parametrize("style", ["pairs", "counter", "s_{}_{}", "y_{}_{}"])
@pytest.mark.parametrize("name", ["x_{}_{}", "Q{}{}", "('q', {}, {})"])
def test_queens_are_known_by_their_diagonals(name, style):
    picture = picture_of(queens(6, name, style).formula())
    assert picture.layouts[0].variables.ravel().tolist() == [*range(1, 37)]
    assert picture.piece == "♛" and picture.graph is None
    assert picture.attacks.tolist() == [
        [6 * a + b + 1, 6 * c + d + 1]
        for (a, b), (c, d) in combinations(product(range(6), repeat=2), 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    assert picture_of(queens(6, name, style, diagonals=False).formula()).piece == ""


@pytest.mark.parametrize(
    ("name", "nodes", "colours"),
    [
        ("{}_{}", AUSTRALIA, ["red", "green", "blue"]),
        ("color_{}_{}", range(7), range(3)),
        ("x_{1}_{0}", range(1, 8), range(1, 4)),
        ("exam {} is in slot {}", "ABCDEFG", range(9)),
    ],
)
def test_a_colouring_is_a_graph_and_can_be_a_grid(name, nodes, colours):
    picture = picture_of(colouring(name, nodes, colours).formula())
    graph, *grids = picture.layouts
    assert fields_of(graph) == [texts(nodes), [""], texts(colours)]
    assert picture.graph.edges.tolist() == [list(edge) for edge in BORDERS]
    assert [layout.is_graph for layout in grids] == [False, False]


def test_pigeons_in_holes_are_a_grid():
    picture = picture_of(generate("pigeonhole"))
    assert picture.graph is None and picture.layouts[0].square_name(1) == "pigeon 1, hole 2"


def test_the_array_that_is_chosen_from_beats_an_earlier_one_and_a_larger_one():
    model = Model()
    opened = [model(f"open_{room}_{day}") for room, day in product(range(2), range(3))]
    for talk in range(6):
        model.add([model(f"talk{talk}_slot{slot}") for slot in range(6)])
    for key in product(range(9), repeat=3):
        model.add([-7, model("t[{},{},{}]".format(*key)), -opened[0]])
    assert layout_of(model).square_name(0) == "talk 0, slot 0"


@pytest.mark.parametrize(
    "names",
    [
        ["rain", "wet", "sun", "wind"],
        [f"x{number}" for number in range(1, 400)],
        [f"x{number}" for number in range(11, 100)],
        [f"{vector}{number}" for vector in "xyz" for number in range(9)],
        [f"x_{number}_{number}" for number in range(9)],
        ["is_raining", "is_wet", "has_car", "has_roof", "needs_coat", "was_wet"],
        ["x_{}_{}_{}_{}".format(*key) for key in product(range(3), repeat=4)],
        [f"main::x!0@1#{version}[{bit}]" for version in range(4) for bit in range(8)],
        [f"x_{row}_{column}" for row in range(120) for column in range(120)],
        [f"x_{row}_{column}" for row in range(700) for column in range(100)],
    ],
    ids=lambda names: names[-1],
)
def test_names_that_fit_no_grid_or_too_large_a_one_give_no_picture(names):
    clauses = [[v, -v - 1] for v in range(1, len(names))]
    formula = Formula(clauses, names=dict(enumerate(names, 1)))
    assert picture_of(formula) is None and text_lines(formula, formula.cell([])) == []


PARTS = st.sampled_from(["a", "s", "aux", "1", "2", "01", "-3", "_", " ", "'", "(", "é", "²", "٣"])


@given(st.lists(st.lists(PARTS, min_size=1, max_size=2).map("".join), min_size=7, max_size=7))
@settings(max_examples=200, derandomize=True, deadline=None)
def test_odd_names_are_no_error_and_no_variable_is_drawn_twice(parts):
    between, *values = parts
    names = [f"v{between}".join(key) for key in product(values[:3], values[3:], values[2:4])]
    formula = Formula([[v, v + 1] for v in range(1, 18)], names=dict(enumerate(names, 1)))
    text_lines(formula, formula.cell([1, 5]))
    if picture := picture_of(formula):
        assert sorted(picture.layouts[0].square_of) == sorted(picture.grid.variables)


@pytest.mark.slow
def test_no_benchmark_or_odd_file_has_a_picture(instances):
    folders = instances, instances.with_name("inputs"), instances.with_name("notations")
    has_picture = {}
    for path in (path for folder in folders for path in folder.rglob("*") if path.is_file()):
        with suppress(sls.InputError):
            has_picture[path.name] = bool(picture_of(sls.read(path)))
    assert has_picture and [name for name in has_picture if has_picture[name]] == []


@pytest.mark.parametrize(
    ("family", "fields"),
    [("factoring", None), ("parity", None), ("blocks", 3), ("all-interval", 2)],
)
def test_a_circuits_wires_are_no_picture_and_a_plan_has_all_its_moves(family, fields):
    picture = picture_of(generate(family))
    assert (picture and len(picture.grid.fields)) == fields


@pytest.mark.parametrize("has_groups", [True, False])
@pytest.mark.parametrize("level", ["none", "units"])
def test_a_clause_of_helpers_is_about_its_constraints_variables(has_groups, level):
    model = roster()
    model.group = "leave"
    model.add([-1])
    grouped, formula = (simplified(model.formula(g), level) for g in (True, has_groups))
    named = set(model.numbers.values())
    for number, clause in enumerate(formula.clauses, 1):
        group, own = grouped.grouping.name_of(number), set(map(abs, clause))
        clauses = [c for c, g in zip(model.clauses, model.groups, strict=True) if g == group]
        expected = own if own <= named else {abs(v) for c in clauses for v in c} & named
        assert set(picture_of(formula).variables_of(formula, number)) == expected


@pytest.mark.parametrize("level", ["units", "full"])
def test_a_simplified_formula_shows_what_is_fixed_and_guesses_nothing(level):
    original = sudoku(box=(2, 3), givens=[(0, 0, 3)]).formula()
    formula = simplified(original, level)
    assert picture_of(formula) is picture_of(original)
    is_true, is_open = known_values(formula, formula.cell(range(1, 217)), False)
    assert is_true[1:7].tolist() == [digit == 3 for digit in range(6)]
    in_clauses = {abs(v) for clause in formula.clauses for v in clause}
    eliminated = set(range(1, 217)) - in_clauses - set(np.abs(formula.fixed))
    assert set(np.flatnonzero(is_open)) == eliminated and not is_true[is_open].any()


def test_the_text_is_a_table_with_the_boxes_ruled():
    model = sudoku()
    formula = model.formula()
    cell = formula.cell(map(model, ["r1c1=3", "r2c4=1", "r4c2=2", "r4c2=4"]))
    assert text_lines(formula, cell) == [
        "column 1 2     3 4",
        "row 1  3 .   | . .",
        "row 2  . .   | . 1",
        "       -----------",
        "row 3  . .   | . .",
        "row 4  . 2/4 | . .",
    ]


def test_a_wide_table_has_shorter_values_and_no_control_characters():
    model = roster("n\x1b{}_day{}_{}", days=range(28))
    formula = model.formula()
    lines = text_lines(formula, formula.cell(range(3, 3 * 28 + 1, 3)))
    assert lines[1].split()[-28:] == ["n"] * 28
    assert all(line.isprintable() and len(line) <= 100 for line in lines)


def test_a_letter_before_two_indices_is_what_stands_in_the_square():
    cave = sls.parse("~P1,1; B1,1 <=> (P1,2 | P2,1); B2,1 <=> (P1,1 | P2,2 | P3,1); B2,1")
    layout = picture_of(cave).layouts[0]
    assert (layout.shape, layout.value.values) == ((3, 2), ("P", "B"))
