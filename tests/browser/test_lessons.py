import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server
from views.lessons.prepared_stop import prepare_stop
from views.lessons.syllabus import BUILT_IN, lessons_in

LESSONS = lessons_in(BUILT_IN)


def test_every_lesson_can_be_walked_to_its_end_with_right_and_wrong_answers(visit):
    visitor = visit("?tab=lessons", ready=".syllabus")
    page, guide = visitor.page, visitor.page.locator(".guide")
    for lesson in LESSONS:
        page.get_by_role("button", name=lesson.title).first.click()
        questions = 0
        for index, stop in enumerate(lesson.stops):
            prepared = prepare_stop(lesson, stop)
            expect(guide).to_contain_text(f"{index + 1} of {len(lesson.stops)}: {stop.title}")
            for is_right in (False, True) if prepared.question else ():
                questions += 1
                answer = next(
                    a for a, right in prepared.question.answers.items() if right == is_right
                )
                expect(page.get_by_role("textbox", name="Current step")).to_have_value(
                    f"{prepared.step:,}"
                )
                guide.get_by_role("button", name=answer, exact=True).click()
                expect(guide.locator(".outcome")).to_have_text(
                    "Right." if is_right else "Not this time."
                )
                expect(page.get_by_role("textbox", name="Current step")).to_have_value(
                    f"{prepared.step + 1:,}"
                )
                if not is_right:
                    visitor.press("Step back")
                    visitor.press("Return to this stop")
                    expect(guide.locator(".outcome")).to_have_count(0)
            visitor.press("Next" if stop is not lesson.stops[-1] else "Finish")
        assert questions, lesson.title
    expect(page.get_by_text("Finished.")).to_have_count(len(LESSONS))


def test_a_stop_shows_its_cards_in_order_and_withholds_an_answer(visit):
    visitor = visit("?tab=lessons", ready=".syllabus")
    visitor.press("Run lengths and restarts")
    curve = visitor.card("Run lengths").get_by_role("img", name="The share of runs solved")
    expect(visitor.card("Run lengths")).to_contain_text("Answer the question to see them.")
    expect(curve).to_be_hidden()
    visitor.press("Over five times")
    expect(curve).to_be_visible()

    visitor.press("All lessons")
    visitor.press("Moving weight")
    left, right = visitor.card("Karnaugh map"), visitor.card("This step")
    expect(right.get_by_role("img", name="The weights of the heaviest")).to_be_visible()
    expect(visitor.card("Run lengths")).to_be_hidden()
    assert left.bounding_box()["x"] < right.bounding_box()["x"]
    for card in left, right, visitor.page.locator(".guide"):
        expect(card).to_be_in_viewport(ratio=1)


@pytest.fixture
def own_material(tmp_path):
    (tmp_path / "lessons").mkdir()
    (tmp_path / "lessons" / "mine.cnf").write_text("p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
    (tmp_path / "lessons" / "mine.md").write_text(
        "# My <b>own</b>\ninstance: mine.cnf\nalgorithm: clumsy\nsteps: 5\n\n"
        "## Only stop\nat: step 3\n\n"
        "<script>console.error(1)</script> ![](http://example.invalid/x.png) "
        "It has $clauses clauses.\n"
    )
    (tmp_path / "mine.py").write_text(
        "import sls\n@sls.algorithm\ndef clumsy(here):\n"
        "    1 / (20 - here.step)\n    return sls.Flip(1)\n"
    )
    return "--lessons", tmp_path / "lessons", "--plugin", tmp_path / "mine.py"


def test_a_teachers_own_lesson_and_a_students_own_algorithm(visit, tmp_path, own_material):
    with Server.of_command(tmp_path, *own_material) as server:
        visitor = visit("?tab=lessons", url=server.url, ready=".syllabus")
        visitor.page.get_by_role("button", name="My <b>own</b>").click()
        expect(visitor.page.locator(".guide")).to_contain_text("<script>console.error(1)</script>")
        expect(visitor.page).to_have_url(re.compile("lesson=mine"))
        visitor.page.reload()
        expect(visitor.page.locator(".guide")).to_contain_text("It has 4 clauses.")
        visitor.sees_step(3, "clumsy")
        visitor.press("Run to end")
        expect(visitor.message).to_contain_text("mine.py, line 4: ZeroDivisionError")
        expect(visitor.page.locator(".transport")).to_contain_text("of 19 ")
        visitor.page.goto("about:blank")


def test_a_link_and_a_reload_keep_the_lesson_and_its_stop(visit):
    visitor = visit("?lesson=plateaus&stop=2", ready=".guide")
    page, guide = visitor.page, visitor.page.locator(".guide")
    step = page.get_by_role("textbox", name="Current step")
    expect(guide).to_contain_text("2 of 4: Sideways")
    visitor.press("Next")
    expect(page).to_have_url(re.compile(r"\?lesson=plateaus&stop=3&tab=lessons$"))
    visitor.type("Current step", "50")
    expect(page).to_have_url(re.compile("step=50"))
    page.reload()
    expect(guide).to_contain_text("3 of 4: The long part")
    expect(step).to_have_value("50")

    visitor.type("Seed", "9")
    expect(page).to_have_url(re.compile("seed=9.*lesson=plateaus&stop=3"))
    page.reload()
    expect(guide).to_contain_text("3 of 4: The long part")
    expect(page.get_by_role("textbox", name="Seed")).to_have_value("9")
    visitor.press("Return to this stop")
    expect(page.get_by_role("textbox", name="Seed")).to_have_value("1")
