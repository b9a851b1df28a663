"""Firefox, a browser that lacks what Safari 16 lacks, and other ways to connect."""

import os
import re
import zipfile
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

import sample_instances
import sls
import views
from tests import inputs
from tests.browser.firefox import FIREFOX, Firefox
from tests.browser.harness import Server, Visitor
from tests.browser.pictures import frames_of, texts_in, unlikeness

DIALOGS = {
    "Paste": "Paste clauses",
    "Generate": "Generate a formula",
    "About the algorithms": "Pick an algorithm",
    "Settings": "Settings of WEIGHT",
    "Share": "Share this run",
    "Glossary": "Glossary",
}
TABS = {
    "Map": "Are the valleys real?",
    "Diagnose": "Ground truth",
    "Compare": "Circles of ANC",
    "Lessons": "Lessons",
    "Explore": "Karnaugh map",
}
# What Safari 16.0 lacks, and what must stand beside each use of it.
NEEDS_A_FALLBACK = {
    "checkVisibility": "checkVisibility?.() ??",
    "color-mix(": "@supports (color: color-mix(",
    '/ ""': '@supports (content: "" / "")',
    "content-visibility": "@supports not (content-visibility",
    "DecompressionStream": None,
    "light-dark(": None,
    "requestIdleCallback": None,
    "Object.groupBy": None,
    "withResolvers": None,
    "showPopover": None,
    "AbortSignal.any": None,
}


@pytest.mark.skipif(not (FIREFOX or os.environ.get("CI")), reason="Firefox is not installed")
def test_firefox_steps_saves_plays_uploads_and_opens_every_dialog_and_tab(server, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        for name in "ab":
            archive.writestr(f"{name}.cnf", "p cnf 1 1\n1 0\n")
    run = sls.Run(sample_instances.load("random-100"), "weight")
    run.advance(50)
    (tmp_path / "profile").mkdir()
    with Firefox(tmp_path / "profile") as firefox:
        firefox.open(server.url + "?instance=random-100&step=20")
        firefox.sees(".explanation", run.at(20).explanation)
        for step, (button, title) in enumerate(DIALOGS.items(), 21):
            firefox.press(button)
            firefox.sees("h2", title)
            firefox.press("Close") if step % 2 else firefox.key("Escape")
            firefox.until("!shown('dialog').length")
            firefox.press("Step")
            firefox.sees(".explanation", run.at(step).explanation)
        firefox.key("ArrowRight")
        firefox.sees(".explanation", run.at(27).explanation)
        files = {}
        for kind in ("SVG", "PNG", "GIF"):
            firefox.press("Save Wandering in circles as an image")
            files[kind] = firefox.download(kind)
            firefox.until("!shown('dialog').length")
        assert {"Wandering in circles", "Step 27", "current"} <= set(texts_in(files["SVG"]))
        frames = [frame.reduce(2) for frame in frames_of(files["GIF"])]
        still = Image.open(files["PNG"])
        assert (
            unlikeness(frames[27 - run.steps - 1], still) < 0.01 < unlikeness(frames[-1], still)
        )  # the last step
        firefox.sees(".explanation", run.at(27).explanation)
        firefox.press("Play")
        firefox.sees(".explanation", run.at(31).explanation)
        firefox.press("Pause")
        for tab, heading in TABS.items():
            firefox.press(tab)
            firefox.sees("h2", heading)
            assert firefox.evaluate("whenIdle().then(() => shown('.bk-Figure, .tile').length)") > 1
        firefox.upload(tmp_path / "set.zip")
        firefox.sees("h2", "Pick a formula")
        firefox.press("Close")
        firefox.until("!shown('dialog').length")
        firefox.upload(inputs.FOLDER / "clean.cnf")
        firefox.sees("select", "clean.cnf")
        assert firefox.faults == []


def test_nothing_that_safari_16_lacks_is_used_without_a_fallback():
    files = [
        p for p in Path(views.__file__).parent.rglob("*") if p.suffix in (".js", ".css", ".jinja")
    ]
    assert len(files) > 40
    for path in files:
        text = path.read_text("utf-8")
        for feature, fallback in NEEDS_A_FALLBACK.items():
            assert feature not in text or (fallback and fallback in text), (path.name, feature)


def test_keys_dialogs_and_pictures_work_without_check_visibility(browser, server):
    visitor = Visitor(browser)
    visitor.page.add_init_script("delete Element.prototype.checkVisibility")
    visitor.open(server.url + "?instance=queens&step=3", ".explanation")
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees_step(4)
    visitor.press("Options of the map")
    expect(visitor.page.get_by_label("Pinned")).to_be_visible()
    visitor.page.keyboard.press("Escape")
    expect(visitor.page.get_by_label("Pinned")).to_be_hidden()
    assert visitor.picture("Karnaugh map", "PNG").read_bytes().startswith(b"\x89PNG")
    visitor.press("Paste")
    expect(visitor.dialog.get_by_role("textbox")).to_be_focused()
    assert not visitor.leave()


def test_a_page_that_loads_slowly_asks_no_other_host(browser, tmp_path):
    """Its session has expired by the time that it connects, so the websocket makes a new one."""
    options = ["--unused-session-lifetime", "1", "--check-unused-sessions", "50"]
    options += ["--log-level", "debug"]
    with Server.of_app(tmp_path, Path("app.py"), *options) as server:
        visitor, held = Visitor(browser), []
        visitor.page.route(re.compile(r"panel\.min\.js"), lambda route: held.append(route), times=1)
        visitor.page.goto(server.url + "?instance=queens&step=3", wait_until="commit")
        visitor.until(lambda: held and "Discarding session" in server.log())
        held[0].continue_()
        visitor.sees_step(3)
        for button in ("Lessons", "Share"):
            visitor.press(button)
        visitor.settle()
        assert not visitor.leave()


def test_the_page_works_when_panel_has_a_pool_of_threads(visit, tmp_path):
    with Server.of_app(tmp_path, Path("app.py"), "--num-threads", "4") as server:
        visitor = visit("?instance=queens&step=3", url=server.url)
        visitor.press("Step")
        visitor.sees_step(4)
        visitor.pick("Algorithm", "paws")
        visitor.sees_step(0, "PAWS")
        visitor.upload(inputs.FOLDER / "clean.cnf")
        expect(visitor.formula).to_have_text("clean.cnf")
        visitor.press("Share")
        assert sls.load(visitor.download("Save the run")).algorithm.key == "paws"
        visitor.close_dialog()
        visitor.press("Diagnose")
        expect(visitor.card("Cause")).to_contain_text("It found a solution")
        assert not visitor.leave() and not server.faults()
