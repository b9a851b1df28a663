"""The published lessons, opened from the disk as a student would."""

import os
import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from markupsafe import Markup
from playwright.sync_api import expect

import sls
from sls.cli import main
from tests.browser.firefox import FIREFOX, Firefox
from tests.browser.harness import Visitor
from tests.browser.plots import Plot
from tests.browser.test_layout import CHECK
from views.lessons.cards import CARDS
from views.lessons.prepared_stop import prepare_stop
from views.lessons.syllabus import lessons_in, with_built_in

MARKUP = "</template><img src=x onerror=console.error(1)>"
OWN = f"""\
# Mine {MARKUP}
instance: mine.cnf
steps: 30

About {MARKUP}

## By hand {MARKUP}
at: before end
show: by-hand, map
predict: flip

{MARKUP} It has $clauses clauses.

## Nothing to cure
instance: four-variables
show: cure, conflict

## Nothing tried
instance: four-variables
show: changes, tuning
"""
PHONE = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True}
TRAJECTORY = "False clauses by step"


class Student(Visitor):
    def opens(self, url):
        return self.open(url, ".views > .ready")

    def sees_stop(self, lesson, number):
        title = f"{number} of {len(lesson.stops)}: {lesson.stops[number - 1].title}"
        expect(self.page.get_by_role("heading", name=title)).to_be_visible()
        self.page.locator(".views > .ready").wait_for()

    def is_at(self, run, step):
        """The views show the step, and the score that the run has there."""
        objective, snapshot = run.formula.objective, run.at(step)
        score = f"{snapshot.cost:,}" if objective.has_soft else f" {snapshot.unsat:,} false clause"
        expect(self.page.get_by_role("textbox", name="Current step")).to_have_value(f"{step:,}")
        if snapshot.score.is_feasible or not objective.has_soft:
            expect(self.page.locator(".progress")).to_contain_text(score)
        for explanation in self.page.locator(".explanation").all():
            expect(explanation).to_have_text(snapshot.explanation)

    def swipes_up(self, x, y):
        session = self.context.new_cdp_session(self.page)
        moves = [("touchMove", [{"x": x, "y": y - distance}]) for distance in range(15, 151, 15)]
        for kind, points in ("touchStart", [{"x": x, "y": y}]), *moves, ("touchEnd", []):
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def layout_faults(self):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        return self.page.evaluate(CHECK)


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "01-Größe und index.md").write_text(OWN, "utf-8")
    (folder / "mine.cnf").write_text(f"c var 1 {MARKUP}\np cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0")
    (folder / "stray.txt").write_text("1 2 0\n")
    return folder


@pytest.fixture(scope="module")
def lessons(own):
    return with_built_in(lessons_in(own))


@pytest.fixture(scope="module")
def site(tmp_path_factory, own):
    folder = tmp_path_factory.mktemp("a site")
    with pytest.raises(SystemExit) as stop:
        main(["publish", "-o", str(folder), "--lessons", str(own)])
    assert not stop.value.code
    return folder


@pytest.fixture
def student(browser, site):
    """Opens a page of the site, with no network. Nothing may go wrong in the browser."""
    students = []

    def open_page(address, ready=".views > .ready", **options):
        students.append(Student(browser, offline=True, **options))
        return students[-1].open(f"{site.as_uri()}/{address}", ready)

    yield open_page
    assert not [fault for each in students for fault in each.leave()]


def plain(html):
    return Markup(html).striptags()


def test_every_lesson_is_walked_from_its_first_stop_to_its_last(student, site, lessons):
    visitor, loaded, shown = student("index.html", ".syllabus"), [], set()
    page, words = visitor.page, visitor.page.locator(".words")
    page.on("request", lambda request: loaded.append(urlparse(request.url)))
    for lesson in lessons.values():
        loaded.clear()
        page.get_by_role("link", name=lesson.title, exact=True).click()
        for number, stop in enumerate(lesson.stops, 1):
            prepared = prepare_stop(lesson, stop)
            run, step = prepared.run, prepared.step
            if run.can_advance:
                run.advance(101)
            visitor.sees_stop(lesson, number)
            if number == 1:
                files = [Path(url2pathname(url.path)) for url in loaded if url.scheme == "file"]
                assert 1e6 < sum(file.stat().st_size for file in files) < 4e6
            expect(words).to_contain_text(plain(prepared.text))
            visitor.is_at(run, step)
            if prepared.question:
                answer, is_right = [*prepared.question.answers.items()][-1]
                expect(words).to_contain_text(plain(prepared.asked))
                expect(words).not_to_contain_text(plain(prepared.sequel))
                words.get_by_role("button", name=answer, exact=True).click()
                outcome = "Right." if is_right else "Not this time."
                expect(words.get_by_role("status")).to_have_text(outcome + plain(prepared.sequel))
                visitor.is_at(run, step + 1)
            expect(page.locator(".cards > .card:visible")).to_have_count(len(stop.cards))
            if not shown.issuperset(stop.cards):
                assert visitor.layout_faults() == [], (lesson.key, number)
            shown.update(stop.cards)
            page.keyboard.press("Home")
            assert visitor.step <= max(step - 20, 0)
            page.keyboard.press("End")
            assert visitor.step >= min(step + 100, run.steps)
            visitor.is_at(run, visitor.step)
            visitor.press("Next" if number < len(lesson.stops) else "Finish")
    expect(page.get_by_text("Finished.")).to_have_count(len(lessons))
    assert shown == set(CARDS)
    assert sum(file.stat().st_size for file in site.rglob("*")) < 60e6


def test_a_link_leads_to_a_stop_and_the_address_follows(student, lessons):
    lesson, visitor = lessons["plateaus"], student("index.html?lesson=plateaus&stop=2")
    page = visitor.page
    visitor.sees_stop(lesson, 2)
    visitor.press("Next")
    visitor.press("Next")  # before the views of the third are drawn
    expect(page).to_have_url(re.compile(r"/plateaus\.html\?stop=4$"))
    visitor.sees_stop(lesson, 4)
    page.go_back()
    visitor.sees_stop(lesson, 3)
    page.reload()
    visitor.sees_stop(lesson, 3)
    for ending, number in {"#stop=2": 2, "?stop=99": 4, "?stop=two": 1}.items():
        page.goto(page.url.split("?")[0] + ending)
        visitor.sees_stop(lesson, number)

    mine = student("index.html?lesson=Größe und index")
    mine.sees_stop(lessons["größe und index"], 1)
    expect(mine.page.locator(".note")).to_contain_text("By hand is not on this site")
    expect(mine.card("This step")).to_contain_text(MARKUP)


def test_an_open_question_hides_the_future_and_a_stop_can_be_returned_to(student, lessons):
    lesson, visitor = lessons["run-lengths-and-restarts"], student("run-lengths-and-restarts.html")
    prepared, trajectory = prepare_stop(lesson, lesson.stops[0]), Plot(visitor, TRAJECTORY)
    run, step, curve = prepared.run, prepared.step, Plot(visitor, "The share of runs solved")
    for _ in range(2):
        assert trajectory.steps == [-0.5, step + 0.5]
        assert min(trajectory.column("unsat", "unsat")) == run.trace.unsat[: step + 1].min() > 0
        expect(curve.element).to_be_hidden()
        visitor.press("Under twice as long")
        expect(visitor.page.get_by_role("button", name="Over five times ✓")).to_be_visible()
        expect(curve.element).to_be_visible()
        assert min(trajectory.column("unsat", "unsat")) == 0
        assert trajectory.steps == [-0.5, run.steps + 0.5]
        visitor.press("First step")
        visitor.press("Play")
        visitor.until(lambda: visitor.step > step - 19)
        visitor.press("Return to this stop")
        visitor.is_at(run, step)
    assert visitor.accessibility_faults() == []


def test_the_controls_that_the_texts_name_work(student, lessons):
    lesson, visitor = lessons["weights-fill-holes"], student("weights-fill-holes.html?stop=2")
    prepared, cells = prepare_stop(lesson, lesson.stops[1]), Plot(visitor, "A Karnaugh map")

    def heights():
        return sum(float(text.lstrip("★")) for text in cells.column("cells", "text"))

    def covered(step):  # a clause of k literals is false in 2^(4-k) cells
        weights, clauses = prepared.run.at(step).weights[1:], prepared.run.formula.clauses
        return sum(w * 2 ** (4 - len(c)) for w, c in zip(weights, clauses, strict=True))

    visitor.press("Step")
    assert heights() == covered(prepared.step + 1) > covered(prepared.step)
    visitor.press("Before")
    assert heights() == covered(prepared.step)
    visitor.page.get_by_label("Weighted sum", exact=True).check()
    overlay = Plot(visitor, TRAJECTORY).column("overlay", "value")
    assert overlay[::2] == prepared.run.trace.overlap.tolist()

    visitor.press("Next")
    visitor.sees_stop(lesson, 3)
    visitor.press("Save Karnaugh map as an image")
    assert visitor.download("PNG").read_bytes().startswith(b"\x89PNG")


def test_the_cures_command_runs_on_the_formula_beside_it(student, site, flipscope, monkeypatch):
    visitor = student("a-diagnosis.html?stop=5")
    command = visitor.card("Cure").locator("code").inner_text().split()
    link = visitor.page.get_by_role("link", name="this formula").get_attribute("href")
    assert sls.read(site / link).variables == 250
    monkeypatch.chdir((site / link).parent)
    assert flipscope(*command[1:])[0] == 10


def test_the_theme_and_projector_mode_last(student):
    visitor = student("plateaus.html", color_scheme="dark")
    page, plot = visitor.page, Plot(visitor, TRAJECTORY)

    def look():
        text = "(words) => parseFloat(getComputedStyle(words).fontSize)"
        label = float(plot.ask("plot.below[0].major_label_text_font_size")[:-2])
        return plot.ask("plot.background_fill_color"), page.locator(".words").evaluate(text), label

    colour, text, label = look()
    visitor.press("Light or dark theme")
    visitor.press("Projector mode")
    visitor.press("Next")
    visitor.opens(page.url)
    assert (colour, look()[0]) == ("#1b222d", "#ffffff")
    assert look()[1] > text and look()[2] > label
    expect(page.locator(".guide")).to_have_css("background-color", "rgb(255, 255, 255)")
    assert visitor.layout_faults() == []


def test_a_phone_has_one_column_that_a_finger_scrolls(student, lessons):
    lesson, visitor = lessons["a-diagnosis"], student("a-diagnosis.html", **PHONE)
    page = visitor.page
    box = Plot(visitor, TRAJECTORY).element.bounding_box()
    step = visitor.step
    visitor.swipes_up(300, box["y"] + 20)
    visitor.until(lambda: page.evaluate("scrollY") > 100)
    assert visitor.step == step

    page.set_viewport_size({"width": 390, "height": 2400})  # so that all of it is looked at
    for number in range(1, len(lesson.stops) + 1):
        visitor.sees_stop(lesson, number)
        step = visitor.step
        page.get_by_role("button", name="Step", exact=True).tap()
        assert visitor.step == step + 1
        assert visitor.layout_faults() == []
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        for part in page.locator(".card:visible, .guide").all():
            assert part.bounding_box()["width"] > 360
        for button in page.get_by_role("button").all():
            assert button.bounding_box()["height"] >= 38
        page.get_by_role("button", name=re.compile("^(Next|Finish)$")).tap()
    expect(page.get_by_text("Finished.")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_tap_points(student, lessons):
    visitor = student("cells-and-covering.html?stop=2", **PHONE | {"height": 2400})
    lesson, cells = lessons["cells-and-covering"], Plot(visitor, "A Karnaugh map")
    clause = prepare_stop(lesson, lesson.stops[1]).run.formula.clauses[0]
    visitor.page.locator('tr[data-clause="1"]:visible').tap()
    visitor.until(lambda: len(cells.column("pointed", "x")) == 2 ** (4 - len(clause)))
    cells.element.tap(position={"x": 130, "y": 130})
    expect(visitor.page.locator(".bk-tooltip-content")).to_be_visible()
    assert cells.column("pointed", "x") == []


@pytest.mark.skipif(not (FIREFOX or os.environ.get("CI")), reason="Firefox is not installed")
def test_firefox_walks_a_lesson_at_a_phones_width(site, lessons, tmp_path):
    lesson = lessons["walksat"]
    with Firefox(tmp_path, width=390, height=2400) as firefox:
        firefox.open(f"{site.as_uri()}/walksat.html")
        for number, stop in enumerate(lesson.stops, 1):
            prepared = prepare_stop(lesson, stop)
            firefox.sees("h2", stop.title)
            firefox.until("shown('.ready').length")
            firefox.sees(".explanation", prepared.run.at(prepared.step).explanation)
            if prepared.question:
                firefox.press(max(prepared.question.answers, key=prepared.question.answers.get))
                firefox.sees(".outcome", "Right.")
            firefox.press("Step back")
            step = prepared.step - (prepared.question is None)
            firefox.sees(".explanation", prepared.run.at(step).explanation)
            assert firefox.evaluate("location.search || '?stop=1'") == f"?stop={number}"
            assert firefox.evaluate("document.documentElement.scrollWidth") <= 390
            if number < len(lesson.stops):
                firefox.press("Next")
        firefox.sees("nav", "Finish")
        assert firefox.faults == []
