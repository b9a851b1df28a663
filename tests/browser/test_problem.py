"""The card of the problem's picture."""

from playwright.sync_api import expect

import views
from sls import Flip, Run
from sls.formats.dimacs import write
from tests.browser.plots import Plot
from tests.pictures.encodings import roster

HOSTILE = "<img src=x onerror=alert(1)>$$x$$"


class Board(Plot):
    def __init__(self, visitor):
        super().__init__(visitor, "own board or graph")

    def rows(self, *names):
        """Of the first source on show that has these columns."""
        found = f"""plot.renderers.filter((drawn) => drawn.visible).map((r) => r.data_source.data)
            .find((data) => {list(names)}.every((name) => name in data))"""
        columns = self.ask(f"{list(names)}.map((name) => Array.from({found}[name]))")
        return list(zip(*columns, strict=True))

    def text_at(self, x, y):
        return [text for *place, text in self.rows("x", "y", "text") if place == [x, y]]


def with_formula(visit, tmp_path, model):
    (tmp_path / "mine.cnf").write_text(write(model.formula()))
    visitor = visit()
    expect(visitor.card("Problem")).to_have_count(0)
    visitor.upload(tmp_path / "mine.cnf")
    expect(visitor.card("Problem")).to_contain_text("broken constraints")
    visitor.settle()
    return visitor, Board(visitor)


def test_a_click_and_its_keyboard_twin_are_moves_by_hand(visit):
    visitor = visit("?instance=queens")
    visitor.settle()
    board = Board(visitor)
    before = board.text_at(4, -2)
    board.click(4, -2)
    visitor.sees_step(1, "your hand")
    expect(visitor.card("This step")).to_contain_text("row 3, column 5")
    assert {*before} ^ {*board.text_at(4, -2)} == {"♛"}
    visitor.press("Options of the problem")
    visitor.pick("Row", "row 3")
    visitor.pick("Column", "column 5")
    visitor.page.get_by_role("button", name="Change this square").press("Enter")
    visitor.sees_step(2, "your hand")
    assert board.text_at(4, -2) == before


def test_a_roster_can_be_painted_swapped_and_shaded_and_then_makes_way(visit, tmp_path):
    visitor, board = with_formula(visit, tmp_path, roster(nurses="ABCDE"))
    visitor.press("Options of the problem")
    visitor.pick("A click gives a square", "night")
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    day = next(day for day in range(2, 7) if board.text_at(day, -1) != ["night"])
    board.click(day, -1)
    visitor.until(lambda: board.text_at(day, -1) == ["night"])
    visitor.press("Swap axes")
    visitor.settle()
    assert board.text_at(1, -day) == ["night"]
    assert max(board.rows("x", "y", "tip"))[:2] == (4, 0)

    assert not board.rows("share")
    visitor.page.get_by_label("Trouble", exact=True).check()
    expect(visitor.card("Problem")).to_contain_text("Light to dark")
    visitor.settle()
    assert len(board.rows("share")) == 35 and not board.rows("paint")
    visitor.page.get_by_label("Trouble", exact=True).uncheck()
    visitor.settle()
    assert not board.rows("share") and board.rows("paint")

    visitor.pick("Formula", "random-20")
    expect(visitor.card("Problem")).to_be_hidden()


def test_hostile_names_stay_text(visit, tmp_path):
    model = roster(lambda *key: key, nurses=[HOSTILE, "bob", "cy"])
    model.groups = [f"{HOSTILE} {group}" for group in model.groups]
    visitor, board = with_formula(visit, tmp_path, model)
    expect(visitor.card("Problem")).to_contain_text("<img src=x")
    board.point_at(1, 0)
    expect(visitor.page.get_by_text(f"Broken: {HOSTILE}")).to_contain_text(f"{HOSTILE}, 1")
    expect(visitor.page.locator("img[src=x]")).to_have_count(0)


def test_a_race_shows_both_pictures_or_both_circles(visit):
    visitor = visit("?instance=queens&tab=compare")
    pictures = visitor.page.get_by_role("img", name="own board or graph")
    expect(pictures).to_have_count(2)
    expect(visitor.card("Problem").filter(has_text="Every constraint holds")).not_to_have_count(0)
    visitor.press("Circles")
    visitor.card("Circles of ANC").wait_for()
    expect(pictures).to_have_count(0)


def test_the_picture_plays_in_an_export(visit, tmp_path):
    model = roster()
    run = Run(model.formula(), start=[]).by_hand(Flip(model("nurse3_day5_late")))
    (tmp_path / "run.html").write_text(views.show(run).page)
    visitor = visit(url=(tmp_path / "run.html").as_uri())
    board = Board(visitor)
    assert not board.text_at(5, -3)
    visitor.press("Step")
    visitor.until(lambda: board.text_at(5, -3) == ["late"])
