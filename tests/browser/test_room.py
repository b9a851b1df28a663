"""The page for everyone in the room: on any screen, by keyboard, and under any abuse."""

import random
import re

import pytest
from playwright.sync_api import expect

from sample_instances import SAMPLES
from sls.algorithms import ALGORITHMS
from views.shell.tabs import TABS


def serious_faults(visitor):
    visitor.settle(stop=True)
    return visitor.accessibility_faults()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_serious_fault(visit, theme):
    visitor = visit(color_scheme=theme)
    faults = serious_faults(visitor)
    for dialog in ("Paste", "Generate", "About the algorithms", "Settings", "Share"):
        visitor.press(dialog)
        expect(visitor.dialog).to_be_visible()
        faults += serious_faults(visitor)
        visitor.close_dialog()
    for tab in TABS:
        visitor.press(tab.capitalize())
        faults += serious_faults(visitor)
    for button in ("Weights fill holes", "Next"):
        visitor.page.get_by_role("button", name=button, exact=len(button) < 5).first.click()
        faults += serious_faults(visitor)
    assert not faults


def test_axe_finds_no_serious_fault_in_any_pane(visit):
    faults = []
    for query, panes in {
        "?instance=random-20&algorithm=anc&step=12": [
            "Weights",
            "Added clauses",
            "Clauses",
            "By hand",
        ],
        "?instance=colouring&algorithm=pawsi&step=7": ["Candidates", "Island"],
        "?instance=queens&algorithm=cmcf&step=5": ["Modules"],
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
        visitor.settle(stop=True)
        boxes = visitor.page.locator(".main, .top-bar, .card")
        overflowing = "all => all.filter((box) => box.scrollWidth > box.clientWidth + 1)"
        assert boxes.evaluate_all(f"{overflowing}.map((box) => box.className)") == [], tab


def test_a_click_on_the_map_can_be_made_by_keyboard(visit):
    visitor = visit("?instance=random-20")
    visitor.page.get_by_role("button", name="By hand").press("Enter")
    visitor.type("Variable to flip", "3")
    visitor.sees_step(1, "your hand")
    expect(visitor.page.locator(".explanation")).to_contain_text("You flip x3")


@pytest.mark.parametrize("seed", [1, 2])
def test_a_random_walk_over_the_controls_leaves_no_error_and_no_stale_view(visit, seed):
    visitor, chance = visit(), random.Random(seed)
    page = visitor.page

    def click(buttons):
        """Whatever is there at this moment, without waiting for the page to settle."""
        script = "(all, share) => all[Math.floor(share * all.length)]?.click()"
        buttons.evaluate_all(script, chance.random())

    def named(pattern):
        return page.get_by_role("button", name=re.compile(pattern))

    harmless = page.locator(".main button:visible").filter(
        has_not_text=re.compile("Save|Enlarge|Open|Upload|CSV|Add")
    )
    moves = [
        lambda: visitor.pick("Formula", chance.choice(list(SAMPLES))),
        lambda: visitor.pick("Algorithm", chance.choice(list(ALGORITHMS))),
        lambda: click(page.locator(".tabs button")),
        lambda: click(named("^Explore$")),
        lambda: click(named("^Explore$")),
        lambda: click(named("^(Play|Pause|Run to end)$")),
        lambda: click(named("^Stop$")),
        lambda: page.mouse.click(chance.randint(150, 1300), 170),
        lambda: page.mouse.wheel(0, chance.choice([-300, 300])),
        *[lambda: click(harmless)] * 6,
    ]
    for _ in range(120):
        chance.choice(moves)()
        page.wait_for_timeout(chance.choice([0, 10, 60]))

    # The server is still working through the walk, and would overrule a choice made meanwhile.
    visitor.settle(stop=True)
    visitor.press("Explore")
    visitor.pick("Formula", "pigeonhole")
    visitor.pick("Algorithm", "paws")
    expect(page).to_have_url(re.compile("pigeonhole&algorithm=paws"))
    visitor.settle()
    visitor.type("Current step", "77")
    expect(page).to_have_url(re.compile("pigeonhole&algorithm=paws.*step=77$"))
    fresh = visit(url=page.url)
    fresh.sees_step(77, "PAWS")
    for part in (".explanation", ".chips", ".circle-size"):
        shown = f"{part}:visible"
        expect(page.locator(shown).first).to_have_text(
            fresh.page.locator(shown).first.inner_text(), use_inner_text=True
        )
