"""A card's menu saves it as a PNG, an SVG or a GIF."""

import re

import pytest
from PIL import Image
from playwright.sync_api import expect

import sample_instances
import sls
import views
from tests.browser.pictures import AWKWARD, frames_of, screenshot, texts_in, unlikeness, words_in
from tests.browser.plots import Plot
from views.assets import script

CIRCLING = "?instance=one-solution-100&algorithm=weight&seed=3&step=3406"
STYLES_AND_SCROLLING = f"""(card) => {{ {script("dom")}
    return [...everythingIn(card)].map((each) => [each.getAttribute("style"), each.scrollTop])
        .filter(([style, top]) => (style && !style.includes("absolute")) || top);
}}"""


def saved(visitor, card, kind):
    """The file, and the name that it is offered under."""
    visitor.press(f"Save {card} as an image")
    with visitor.page.expect_download() as waiting:
        visitor.press(kind)
    return waiting.value.path(), waiting.value.suggested_filename


def middle_of(image, scale=1):
    """Below a card's heading, whose buttons a picture lacks, and above any footnote."""
    return image.crop([round(scale * edge) for edge in (12, 36, 430, 430)])


def fill_in(visitor, first, last):
    visitor.dialog.get_by_label("First step").fill(str(first))
    visitor.dialog.get_by_label("Last step").fill(str(last))


def test_an_svg_has_the_title_the_legend_and_the_values_as_text(visit):
    visitor = visit(CIRCLING)
    run = sls.Run(sample_instances.load("one-solution-100"), "weight", 3)
    run.advance(3406)
    path, name = saved(visitor, "Wandering in circles", "SVG")
    assert name == "wandering-in-circles-step-3406.svg"
    texts = set(texts_in(path))
    assert {"Wandering in circles", "Step 3,406", "local minimum", "current", "3306"} <= texts
    assert "Next circle" not in texts
    words = words_in(visitor.picture("Karnaugh map", "SVG"))
    assert f" {run.at(3406).overlap:g} " in words and "All 100 neighbours" in words
    assert "dashed ones are its neighbours" in words
    words = words_in(visitor.picture("Trajectory", "SVG"))
    assert "weight bump" in words and "best so far" in words and "Click" not in words
    words = words_in(visitor.picture("This step", "SVG"))
    assert run.at(3406).explanation in words and "Candidates" in words and "By hand" not in words


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_png_looks_like_the_page_and_is_sharp_in_print(visit, theme):
    visitor = visit(CIRCLING, color_scheme=theme)
    visitor.settle()
    for title in ("Wandering in circles", "Karnaugh map"):
        on_page = screenshot(visitor.card(title))
        image = Image.open(visitor.picture(title, "PNG"))
        assert image.width >= 2000 and round(image.info["dpi"][0]) == 300
        scale = image.width / on_page.width
        assert unlikeness(middle_of(on_page), middle_of(image, scale)) < 0.02
        assert unlikeness(middle_of(on_page), middle_of(image, scale).rotate(180)) > 0.05
        edges = image.convert("L").crop((0, 0, image.width, round(36 * scale))).histogram()
        ink, ground = sorted(sorted(range(256), key=edges.__getitem__)[-2:])
        assert sum(edges[ink + 1 : ground]) < min(edges[ink], edges[ground])  # enlarging blurs


def test_a_picture_has_what_is_scrolled_away_and_leaves_the_page_as_it_was(visit):
    visitor = visit("?instance=sudoku&algorithm=walksat&step=50")
    visitor.settle()
    card = visitor.card("This step")
    table = card.locator(".page div.scrolls[tabindex]")
    assert table.evaluate("box => ((box.scrollTop = 40), box.scrollTop)") == 40
    before = card.evaluate(STYLES_AND_SCROLLING), card.aria_snapshot()
    circles = screenshot(Plot(visitor, "on rings").element)
    words = words_in(visitor.picture("This step", "SVG"))
    for constraint in card.locator(".constraint").all_inner_texts():
        assert constraint in words
    assert table.evaluate("box => box.scrollHeight > 1.5 * box.clientHeight")
    visitor.picture("Wandering in circles", "SVG")
    visitor.settle()
    assert (card.evaluate(STYLES_AND_SCROLLING), card.aria_snapshot()) == before
    assert screenshot(Plot(visitor, "on rings").element).tobytes() == circles.tobytes()


def test_a_gif_has_each_step_as_the_page_shows_it(visit):
    visitor = visit(CIRCLING)
    visitor.press("Save Karnaugh map as an image")
    expect(visitor.dialog.get_by_label("First step")).to_have_value("3406")
    assert not visitor.accessibility_faults()
    for first, last, words in [(9, 9, "must come after"), (0, 300, "at most 300 steps")]:
        fill_in(visitor, first, last)
        visitor.press("GIF")
        expect(visitor.dialog.get_by_role("alert")).to_contain_text(words)
    fill_in(visitor, 3407, 3410)
    visitor.dialog.get_by_label("Steps a second").fill("2")
    path = visitor.download("GIF")
    visitor.sees_step(3406)
    with Image.open(path) as gif:
        assert (gif.n_frames, gif.info["loop"], gif.info["duration"]) == (4, 0, 500)
    frames = [middle_of(frame, 2) for frame in frames_of(path)]
    for index in range(4):
        visitor.press("Step")
        visitor.sees_step(3407 + index)
        visitor.settle()
        on_page = middle_of(screenshot(visitor.card("Karnaugh map")))
        differences = [unlikeness(on_page, frame) for frame in frames]
        assert differences[index] == min(differences) < 0.02 < max(differences)


def test_a_gif_begins_as_the_selection_and_can_be_stopped(visit):
    visitor, downloads = visit(CIRCLING), []
    visitor.page.on("download", lambda download: downloads.append(download))
    visitor.settle()
    trajectory = Plot(visitor, "False clauses by step")
    trajectory.point_at(1000, 2)
    visitor.page.keyboard.down("Shift")
    visitor.page.mouse.down()
    for step in (1100, 1200, 1250):
        trajectory.point_at(step, 2)
    visitor.page.mouse.up()
    visitor.page.keyboard.up("Shift")
    visitor.settle()
    visitor.press("Save Wandering in circles as an image")
    expect(visitor.dialog.get_by_label("Last step")).to_have_value(re.compile(r"^12[45]\d$"))
    visitor.press("GIF")
    visitor.until(lambda: 900 < visitor.step < 1300)
    visitor.page.keyboard.press("Home")  # which the player must not get
    visitor.until(lambda: 1010 < visitor.step < 1300)
    visitor.press("Stop")
    visitor.sees_step(3406)
    visitor.press("Save Wandering in circles as an image")
    visitor.close_dialog()
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees_step(3407)
    assert not downloads


def test_the_cards_of_a_batch_are_saved_with_no_steps(visit):
    visitor = visit("?instance=random-20&tab=compare")
    visitor.press("Batch")
    visitor.type("Runs of each", "5")
    visitor.press("Start")
    visitor.settle()
    names = [
        name.strip()
        for name in visitor.card("Standings").locator("td:first-child").all_inner_texts()
    ]
    assert len(names) > 1
    assert {"Standings", "5 of 5", *names} <= set(texts_in(visitor.picture("Standings", "SVG")))
    visitor.press("Save Distribution as an image")
    expect(visitor.dialog.get_by_role("button")).to_have_text(["PNG", "SVG"])
    assert {"Distribution", "runs solved", *names} <= set(texts_in(visitor.download("SVG")))


def test_an_offline_file_saves_pictures_in_which_names_stay_text(visit, tmp_path):
    clauses = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
    run = sls.Run(sls.Formula(clauses, names={1: AWKWARD, 2: "other"}), "weight")
    run.advance(5)
    (tmp_path / "run.html").write_text(views.show(run, 2).page)
    visitor = visit(url=(tmp_path / "run.html").as_uri(), offline=True)
    for card in ("This step", "Karnaugh map"):
        assert AWKWARD in words_in(visitor.picture(card, "SVG"))
    path, name = saved(visitor, "Trajectory", "GIF")
    assert name == "trajectory-steps-0-5.gif" and len(frames_of(path)) == 6
    visitor.sees_step(2)
