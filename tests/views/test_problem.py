"""The problem's figure and its moves, against plain restatements."""

import asyncio
from itertools import product

import panel as pn
import pytest

import sample_instances
import sls
import views
from sls.generators import generate
from sls.pictures import picture_of
from sls.pictures.moves import flips_for
from sls.runs.simplification import simplified
from tests.pictures.encodings import SHIFTS, colouring, roster, sudoku
from views.figures.frames import apply
from views.figures.registry import drawn, offered
from views.tabs.explore.problem import ProblemCard

SOLUTION = ["1234", "3412", "2143", "4321"]


def rows_of(source, *names):
    return list(zip(*(source.data[name] for name in names), strict=True))


def marked_squares(figure):
    """By row and column."""
    return {
        square
        for left, right, top, bottom in rows_of(
            figure.board.marks, "left", "right", "top", "bottom"
        )
        for square in product(
            range(round(-top), round(-bottom) + 1), range(round(left), round(right) + 1)
        )
    }


def figure_at(model, names, **options):
    return drawn("problem", sls.Run(model.formula(), start=map(model, names), **options), 0)[0]


def test_a_sudoku_shows_its_digits_with_the_givens_bold_and_a_clash_marked():
    model = sudoku(givens=[(0, 0, 0), (1, 2, 0)])
    names = [f"r{r + 1}c{c + 1}={SOLUTION[r][c]}" for r, c in product(range(4), repeat=2)]
    figure = figure_at(model, names)
    texts = rows_of(figure.board.values, "x", "y", "text", "style")
    assert [text for _, _, text, _ in texts] == list("".join(SOLUTION))
    assert [(-y, x) for x, y, _, style in texts if style == "bold"] == [(0, 0), (1, 2)]
    assert "Every constraint holds." in figure.caption.html and not marked_squares(figure)

    figure = figure_at(model, [*names, "r4c4=4"])
    assert "1 4" in figure.board.values.data["text"]
    assert marked_squares(figure) == {(3, 3), (3, 0), (0, 3), (2, 2)}
    assert ">4 broken constraints: square 3 3, row 3 digit 3" in figure.caption.html


@pytest.mark.parametrize("step", [150, 400])
def test_a_roster_marks_the_squares_of_each_broken_constraint_and_names_it(step):
    model = roster(nurses=range(6))
    run = sls.Run(model.formula(), "walksat")
    run.advance(step)
    figure, true = drawn("problem", run, step)[0], set(run.at(step).assignment)
    broken = {g for c, g in zip(model.clauses, model.groups, strict=True) if not true & set(c)}
    expected = set()
    for group in broken:
        match group.split():
            case "one_shift", nurse, day:
                expected |= {(int(nurse), int(day), group)}
            case "cover", day, _:
                expected |= {(nurse, int(day), group) for nurse in range(6)}
            case "max_load", nurse:
                expected |= {(int(nurse), day, group) for day in range(7)}
    assert marked_squares(figure) == {(nurse, day) for nurse, day, _ in expected} != set()
    notes = dict(rows_of(figure.notes, "square", "text"))
    assert all(group in notes[7 * n + d] or "more" in notes[7 * n + d] for n, d, group in expected)
    assert f">{len(broken)} broken constraint" in figure.caption.html
    for nurse, day, shift in product(range(6), range(7), SHIFTS):
        name = f"nurse{nurse}_day{day}_{shift}"
        said = notes.get(7 * nurse + day, "").partition("\n")[0]
        assert (said.startswith("True") and name in said) == (model(name) in true)


def test_any_field_can_stand_in_the_square():
    model = roster()
    run = sls.Run(model.formula(), start=[]).by_hand(sls.Flip(model("nurse3_day5_late")))
    figure, _ = drawn("problem", run, 1)
    place, found = (3, 5, 1), set()
    for figure.chosen in picture_of(run.formula).layouts:
        rows, columns, value = figure.chosen.axes
        apply(figure.frame(run.at(1)))
        square = place[columns], -place[rows]
        text = ("3", "5", "late")[value]
        assert rows_of(figure.board.values, "x", "y", "text") == [(*square, text)]
        assert rows_of(figure.board.flips, "x", "y") == [square]
        found.add(figure.chosen.title)
    assert len(found) == 6


def test_a_users_colours_are_the_ones_that_they_name():
    figure = figure_at(colouring(), ["WA_red", "NT_red", "Q_blue"])
    assert list(figure.network.nodes.data["paint"])[:4] == ["red", "red", "none", "blue"]
    x = figure.network.squares.data["x"]
    assert rows_of(figure.network.attacks, "x0", "x1") == [(x[0], x[1])]


def test_the_trouble_map_outlines_a_conflict_of_the_original_formula():
    model = roster()
    model.group = "leave"
    model.add([-1])
    run = sls.Run(model.formula(), "walksat", simplify="units")
    run.advance(100)
    figure, _ = drawn("trouble", run, 0)
    figure.mark(run.formula.original.groups["cover 2 late"][-1:])
    sides = {(x, 0.5 - row, x, -0.5 - row) for x in (1.5, 2.5) for row in range(5)}
    sides |= {(1.5, y, 2.5, y) for y in (0.5, -4.5)}
    assert set(rows_of(figure.board.outlines, "x0", "y0", "x1", "y1")) == sides
    figure.mark([])
    assert not figure.board.outlines.data["x0"]


def test_the_trouble_map_names_no_square_when_all_are_alike():
    model = roster()
    model.group = "everybody works every shift"
    for variable in range(1, model.formula().variables + 1):
        model.add([variable])
    run = sls.Run(model.formula(), "walksat")
    run.advance(100)
    assert drawn("trouble", run, 0)[1].startswith("No place stands out: 35 of 35 are in a broken")


def test_a_click_on_the_picture_of_a_replaced_formula_does_nothing():
    explorer = views.Explorer(sls.Run(roster().formula()))
    pn.panel(explorer).get_root()
    (card,) = (view for view in explorer.descendants() if isinstance(view, ProblemCard))
    explorer.run = plain = sls.Run(generate("random"))
    card._swap()
    card._arrange(1)
    asyncio.run(card._move(0))
    assert card.figure.chosen is None and explorer.run is plain


@pytest.mark.parametrize(
    ("held", "value", "then"),
    [
        ([], None, [1]),
        ([1], None, [2]),
        ([3], None, []),
        ([1, 3], None, [3]),
        ([], 2, [3]),
        ([1, 2], 2, [3]),
        ([1, 3], 2, [3]),
        ([3], 2, []),
    ],
)
def test_a_click_gives_a_square_its_next_value_or_the_chosen_one(held, value, then):
    formula = roster().formula()
    flips = flips_for(picture_of(formula).layouts[0], formula, formula.cell(held), 0, value)
    assert set(held) ^ set(flips) == set(then)


def test_a_click_says_why_it_cannot_move():
    formula = simplified(sudoku(givens=[(0, 0, 0)]).formula(), "units")
    with pytest.raises(sls.InputError, match=r"Simplifying .* row 1, column 1"):
        flips_for(picture_of(formula).layouts[0], formula, formula.cell([]), 0)
    formula = roster(absent=[(0, 1)]).formula()
    with pytest.raises(sls.InputError, match=r"no variable .* nurse 0, day 1"):
        flips_for(picture_of(formula).layouts[0], formula, formula.cell([]), 1)


def test_an_export_has_the_picture_only_if_there_is_one():
    with_one, without = sls.Run(roster().formula()), sls.Run(generate("random"))
    assert "Save Problem" in views.show(with_one).page
    assert "Save Problem" not in views.show(without).page
    assert not {"problem", "trouble"} & offered(without).keys()


@pytest.mark.parametrize("level", ["units", "full"])
def test_a_simplified_run_ends_on_a_whole_solution_with_its_givens(level):
    model = sudoku(box=(2, 3), style="counter", givens=[(0, 0, 3), (4, 2, 0)])
    run = sls.Run(model.formula(), simplify=level)
    run.advance(100_000)
    assert run.status == "satisfiable"
    assert (0, 0, "4") in rows_of(drawn("problem", run, 0)[0].board.values, "x", "y", "text")
    texts = rows_of(drawn("problem", run, run.steps)[0].board.values, "x", "y", "text")
    shown = {model(f"r{1 - y}c{x + 1}={digit}") for x, y, digit in texts}
    assert shown == {literal for literal in run.assignment[:216] if literal > 0}


@pytest.mark.parametrize("sample", ["queens", "sudoku"])
def test_a_step_of_min_conflicts_is_drawn_as_a_move(sample):
    run = sls.Run(sample_instances.load(sample), "min-conflicts")
    run.advance(until="flip")
    old, new = (variable - 1 for variable in run.at(run.steps).taken.flipped)
    board = drawn("problem", run, run.steps)[0].board
    arrow, texts = board.arrow.data, board.values.data
    faint = zip(texts["x"], texts["y"], texts["text"], texts["ink"], texts["style"], strict=True)
    faint = [
        (round(x), round(-y), text) for x, y, text, *how in faint if how == ["faint", "normal"]
    ]
    if sample == "queens":
        assert faint == [(old % 8, old // 8, "♛")]
        assert [abs(arrow[x][0] - v % 8) <= 0.5 for x, v in (("x0", old), ("x1", new))] == [1, 1]
        assert arrow["y0"] == arrow["y1"] == [-(old // 8)]
    else:
        assert faint == [(old // 9 % 9, old // 81, str(old % 9 + 1))] and not len(arrow["x0"])
