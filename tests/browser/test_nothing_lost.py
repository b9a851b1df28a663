"""What a visitor has made, chosen or typed stays, and what is out of date goes."""

import re

import pytest
from playwright.sync_api import expect

from tests import inputs
from tests.browser.harness import Server
from tests.browser.plots import Plot

# After the message that has these words, the browser's messages wait for `release`.
HOLD_AFTER = """(words) => {
    const { send } = WebSocket.prototype, waiting = [];
    let isHeld = false;
    WebSocket.prototype.send = function (part) {
        if (isHeld) return waiting.push(() => send.call(this, part));
        isHeld = String(part).toLowerCase().includes(words);
        send.call(this, part);
    };
    window.release = () => ((WebSocket.prototype.send = send), waiting.forEach((go) => go()));
}"""


def test_undo_returns_to_the_forks_which_explore_lists(visit):
    visitor = visit("?instance=random-100&step=10")
    forks = visitor.page.get_by_label("Forks", exact=True)
    expect(visitor.page.get_by_role("button", name="Undo")).to_be_disabled()
    visitor.press("By hand")
    for step, variable in ((11, "3"), (12, "5")):
        visitor.type("Variable to flip", variable)
        visitor.sees_step(step, "your hand")
    visitor.pick("Algorithm", "paws")
    expect(visitor.notice).to_contain_text("1 fork set aside")
    expect(forks).to_be_hidden()
    visitor.page.reload()
    visitor.press("Undo")
    visitor.sees_step(12, "your hand")
    expect(visitor.page.get_by_label("Algorithm", exact=True)).to_have_value("WEIGHT")
    names = ["The original run", "Fork 1: step 10, 2 moves by hand, WEIGHT"]
    expect(forks.locator("option")).to_have_text(names)
    for name, by in zip(names, ("WEIGHT", "your hand"), strict=True):
        forks.select_option(name)
        visitor.sees_step(12, by)


def test_a_second_change_that_crosses_the_answer_to_the_first_stays(visit):
    """The opening run has a seed of its own, so a new formula changes that field too."""
    visitor = visit()
    seed = visitor.page.get_by_label("Seed", exact=True)
    visitor.settle()
    visitor.page.evaluate(HOLD_AFTER, "queens")
    visitor.pick("Formula", "queens")
    visitor.type("Seed", "7")
    expect(visitor.page).to_have_url(re.compile("queens.*seed=1"))
    visitor.page.evaluate("release()")
    expect(visitor.page).to_have_url(re.compile("queens.*seed=7"))
    visitor.settle()
    assert seed.input_value() == "7"


def test_a_dialog_that_is_opened_just_after_a_change_stays_open(visit):
    visitor = visit("?instance=queens")
    visitor.settle()
    visitor.page.evaluate(HOLD_AFTER, "")
    visitor.pick("Algorithm", "paws")
    visitor.press("Settings")
    visitor.page.evaluate("release()")
    expect(visitor.page).to_have_url(re.compile("algorithm=paws"))
    visitor.settle()
    assert visitor.dialog.is_visible()
    expect(visitor.dialog).to_contain_text("Settings of PAWS")


def test_a_seed_that_is_being_typed_is_not_overwritten(visit):
    visitor = visit()
    seed = visitor.page.get_by_label("Seed", exact=True)
    seed.fill("12")
    visitor.settle()
    visitor.page.wait_for_timeout(200)  # Panel holds a change back for 50 ms
    visitor.pick("Formula", "queens")
    expect(visitor.page).to_have_url(re.compile("queens"))
    visitor.settle()
    assert seed.input_value() == "12"


def test_a_run_opens_at_the_step_that_it_was_saved_at(visit, flipscope, tmp_path):
    visitor = visit("?instance=pigeonhole&step=4321")
    visitor.press("Share")
    saved = visitor.download("Save the run")
    other = visit()
    other.upload(saved)
    other.sees_step(4321)
    assert flipscope("export", saved, "-o", tmp_path / "run.html")[0] == 0
    assert visit(url=(tmp_path / "run.html").as_uri()).step == 4321


@pytest.mark.parametrize("has_a_fork", [False, True], ids=["from the address", "from kept work"])
def test_a_reload_on_diagnose_keeps_explores_step(visit, has_a_fork):
    visitor = visit("?instance=pigeonhole&step=700")
    if has_a_fork:
        visitor.press("By hand")
        visitor.type("Variable to flip", "3")
        visitor.sees_step(701)
    visitor.press("Diagnose")
    expect(visitor.page.get_by_label("Cursor", exact=True)).to_have_value(re.compile(r"^\d\d?$"))
    visitor.settle(stop=True)
    visitor.page.wait_for_timeout(400)  # the address is rewritten no more often
    visitor.page.reload()
    visitor.press("Explore")
    visitor.settle(stop=True)
    assert visitor.step == 700 + has_a_fork


def test_a_new_formula_ends_the_zoom_of_the_whole_space(visit):
    visitor = visit("?instance=random-20&tab=map")
    space = Plot(visitor, "Karnaugh map of every assignment")
    visitor.settle()
    for formula, side in (("pigeonhole", 1024), (None, 4)):
        for _ in range(3):
            visitor.press("Zoom in on the cursor")
        visitor.settle()
        visitor.pick("Formula", formula) if formula else visitor.upload(inputs.FOLDER / "clean.cnf")
        expect(visitor.formula).to_contain_text("Pigeonhole" if formula else "clean.cnf")
        expect(visitor.page).to_have_url(re.compile(formula or "upload"))
        visitor.settle()
        assert space.ask("[plot.y_range.start, plot.y_range.end, plot.x_range.start]") == [
            side,
            0,
            0,
        ]


def test_a_new_run_ends_the_zoom_of_the_decisions_on_both_axes(visit):
    visitor = visit("?instance=random-250&algorithm=mlsls")
    visitor.press("Decisions")
    levels = Plot(visitor, "The level by step")
    visitor.settle()
    levels.element.hover()
    visitor.page.mouse.wheel(0, -600)
    visitor.settle()
    assert levels.steps[0] > 0
    visitor.press("Settings")
    visitor.type("level", "30")
    expect(visitor.page).to_have_url(re.compile("level=30"))
    visitor.settle()
    assert levels.steps[0] < 0 and levels.ask("plot.y_range.end") >= 30


def test_an_error_goes_when_its_cause_is_mended(visit):
    visitor = visit("?instance=pigeonhole&step=40")
    for button, field, good in [
        ("Weights", "Follow clause", "3"),
        ("Options of the circles", "Flips in the window", "30"),
        ("Options of the map", "Pinned", "1 2"),
        ("Candidates", "Current step", "20000"),
        ("Candidates", "Current step", "5"),
        ("Diagnose", "Cursor", "9"),
        ("Revisits", "From step", "2"),
    ]:
        visitor.press(button)
        visitor.type(field, "wrong")
        expect(visitor.message).to_contain_text('"wrong"')
        visitor.type(field, good)
        visitor.settle(stop=True)
        expect(visitor.message).to_have_count(0)


@pytest.mark.parametrize("prefix", ["", "/class/sat"])
def test_links_made_under_panel_serve_or_without_the_closing_slash_work(visit, tmp_path, prefix):
    with Server.of_command(tmp_path, "--prefix", prefix) as server:
        for path in ("/app", "/app/", "", "/"):
            query = "?instance=queens:size=6&algorithm=novelty%2B&step=3"
            visitor = visit(url=f"{server.url[:-1]}{prefix}{path}{query}")
            visitor.sees_step(3, "Novelty+")
            assert not visitor.leave()


def test_an_address_without_its_slash_survives_the_login(visit, tmp_path):
    with Server.of_command(tmp_path, "--prefix", "/sat", "--password", "sesame") as server:
        for path in ("sat", "sat/app"):
            visitor = visit(url=f"{server.url}{path}?instance=queens&step=3", ready="form")
            visitor.log_in("student", "sesame")
            visitor.sees_step(3)
            assert not visitor.leave()
