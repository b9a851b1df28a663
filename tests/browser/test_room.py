"""The page for everyone in the room: on any screen, by keyboard, and under any abuse."""

import random
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from sample_instances import SAMPLES
from sls.algorithms import ALGORITHMS
from views.tabs import TABS


def serious_faults(visitor):
    visitor.settle()
    found = Axe().run(visitor.page, "[data-view=workbench]").response["violations"]
    return [
        (fault["id"], node["html"][:200], node["failureSummary"])
        for fault in found
        for node in fault["nodes"]
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_serious_fault(visit, theme):
    visitor = visit(color_scheme=theme)
    faults = serious_faults(visitor)
    for dialog in ("Paste", "Generate", "Settings", "Share"):
        visitor.press(dialog)
        expect(visitor.page.get_by_role("dialog")).to_be_visible()
        faults += serious_faults(visitor)
        visitor.page.keyboard.press("Escape")
        expect(visitor.page.get_by_role("dialog")).to_have_count(0)
    for tab in TABS:
        visitor.press(tab.capitalize())
        faults += serious_faults(visitor)
    for button in ("Weights fill holes", "Next", "0"):
        visitor.page.get_by_role("button", name=button, exact=len(button) < 5).first.click()
        faults += serious_faults(visitor)
    assert not faults


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_card_that_is_being_updated_stays_legible(visit, theme):
    visitor = visit(color_scheme=theme)
    visitor.press("Diagnose")
    expect(visitor.card("Verdict")).to_have_attribute("aria-busy", "false")
    visitor.settle()
    visitor.page.locator("[aria-busy]").evaluate_all("all => all.forEach(e => e.ariaBusy = true)")
    assert not serious_faults(visitor)
    expect(visitor.card("Verdict")).to_have_attribute("aria-busy", "true")


def test_axe_finds_no_serious_fault_in_any_pane(visit):
    faults = []
    for query, panes in {
        "?instance=random-20&algorithm=anc&step=12": [
            "Weights",
            "Added clauses",
            "Clauses",
            "By hand",
        ],
        "?instance=colouring&algorithm=pawsi&step=7": ["Candidates", "Island", "Graph"],
        "?instance=queens&algorithm=cmcf&step=5": ["Modules", "Board"],
        "?instance=blocks&algorithm=mlsls&step=2": ["Decisions"],
    }.items():
        visitor = visit(query)
        for pane in panes:
            visitor.press(pane)
            faults += serious_faults(visitor)
    assert not faults


@pytest.mark.parametrize(
    ("width", "height", "projector"), [(768, 1024, False), (1366, 768, True), (2560, 1440, False)]
)
def test_nothing_runs_off_the_side(visit, width, height, projector):
    visitor = visit(width=width, height=height)
    if projector:
        visitor.press("Projector mode")
    for tab in TABS:
        visitor.press(tab.capitalize())
        visitor.settle()
        assert visitor.page.evaluate(
            "[...document.querySelectorAll('main, .top-bar, .card')]"
            ".every(e => e.scrollWidth <= e.clientWidth + 1)"
        ), tab


def test_the_map_works_by_keyboard(visit):
    visitor = visit("?instance=random-20")
    visitor.page.locator(".karnaugh [data-do=flip]").first.focus()
    expect(visitor.page.get_by_role("tooltip")).to_contain_text("Overlap")
    visitor.page.keyboard.press("Enter")
    visitor.sees_step(1, "your hand")


@pytest.mark.parametrize("seed", [1, 2])
def test_a_random_walk_over_the_controls_leaves_no_error_and_no_stale_view(visit, seed):
    visitor, chance = visit(), random.Random(seed)
    page = visitor.page

    def click(selector):
        """Whatever is there at this moment, without waiting for the page to settle."""
        script = """([selector, share]) => {
            const all = document.querySelectorAll(selector);
            const click = new MouseEvent("click", { bubbles: true });
            all[Math.floor(share * all.length)]?.dispatchEvent(click);
        }"""
        page.evaluate(script, [selector, chance.random()])

    moves = [
        lambda: visitor.pick("Formula", chance.choice(list(SAMPLES))),
        lambda: visitor.pick("Algorithm", chance.choice(list(ALGORITHMS))),
        lambda: click("nav button"),
        lambda: click("nav [data-value=explore]"),
        lambda: click("nav [data-value=explore]"),
        lambda: click("[data-do=play], [data-do=run_to_end]"),
        lambda: click("[data-do=cancel]"),
        lambda: page.mouse.click(chance.randint(150, 1300), 170),
        lambda: page.mouse.wheel(0, chance.choice([-300, 300])),
        *[lambda: click("main :is(button, [role=button])[data-do]")] * 6,
    ]
    for _ in range(120):
        chance.choice(moves)()
        page.wait_for_timeout(chance.choice([0, 10, 60]))

    visitor.press("Explore")
    visitor.settle(stop=True)
    visitor.pick("Formula", "pigeonhole")
    visitor.settle()
    visitor.pick("Algorithm", "paws")
    visitor.settle()
    visitor.type("Current step", "77")
    expect(page).to_have_url(re.compile("pigeonhole&algorithm=paws.*step=77$"))
    fresh = visit(url=page.url)
    fresh.sees_step(77, "PAWS")
    for part in (".explanation", ".chips", "#circle-size", "#progress"):
        expect(page.locator(part).first).to_have_text(fresh.page.locator(part).first.text_content())
