import re

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from sls.algorithms import ALGORITHMS
from sls.runs.explanation.listing import listing
from tests.browser.harness import shown_page
from tests.browser.plots import Plot
from views.figures.marks import MARKS

VIEWS = ["Trajectory", "Wandering in circles", "Karnaugh map", "This step"]
PANE_WORDS = {
    "Candidates": "before the step",
    "Weights": "Heaviest now",
    "Added clauses": "Ancestry of clause",
    "Island": "The island:",
    "Modules": "disputed",
    "Decisions": "at level",
    "By hand": "Your move forks",
}
ENDLESS = "?instance=pigeonhole&algorithm=walksat"


def same_run(key, algorithm, seed=1, steps=10_000, **options):
    run = sls.Run(sample_instances.load(key), algorithm, seed, **options)
    run.advance(steps)
    return run


def sees_snapshot(visitor, snapshot):
    visitor.sees_step(snapshot.step)
    expect(visitor.page.locator(".explanation")).to_have_text(snapshot.explanation)
    expect(visitor.page.locator(".progress")).to_contain_text(f" {snapshot.unsat:,} false clause")


def trajectory(visitor):
    return Plot(visitor, "False clauses by step")


def circles(visitor):
    return Plot(visitor, "on rings")


def karnaugh(visitor):
    return Plot(visitor, "Karnaugh map")


def step_field(visitor):
    return visitor.page.get_by_role("textbox", name="Current step")


def test_it_opens_on_a_finished_run_that_fits_the_screen(visit):
    visitor = visit()
    expect(visitor.page.locator(".progress")).to_contain_text("ends solved")
    flips, cells, radius = map(int, re.findall(r"\d+", visitor.page.inner_text(".circle-size")))
    assert flips == 70 and 15 <= cells <= 25 and radius <= 5
    assert len(circles(visitor).column("cells", "x")) == cells
    for name in VIEWS:
        expect(visitor.card(name)).to_be_in_viewport(ratio=1)
    assert visitor.page.locator(".top-bar").bounding_box()["height"] < 50


def test_buttons_and_keys_step_and_rewind(visit):
    visitor, run = (
        visit("?instance=random-100&algorithm=paws&step=40"),
        same_run("random-100", "paws"),
    )
    keys = visitor.page.keyboard
    for act, step in [
        (lambda: visitor.press("Step"), 41),
        (lambda: keys.press("ArrowRight"), 42),
        (lambda: visitor.press("Step back"), 41),
        (lambda: keys.press("ArrowLeft"), 40),
        (lambda: visitor.type("Current step", "77"), 77),
        (lambda: visitor.press("First step"), 0),
        (lambda: visitor.press("Run to end"), run.steps),
    ]:
        act()
        sees_snapshot(visitor, run.at(step))


def test_space_plays_past_the_recorded_end_and_pause_holds(visit):
    visitor = visit(ENDLESS)
    visitor.sees_step(0)
    visitor.pick("Speed", "10,000 steps/s")
    visitor.page.get_by_label("Speed").blur()
    visitor.page.keyboard.press("Space")
    expect(step_field(visitor)).to_have_value(re.compile(r"[1-9]\d,\d{3}"))
    visitor.page.keyboard.press("Space")
    expect(visitor.page.get_by_role("button", name="Play")).to_be_visible()
    paused = visitor.step
    visitor.press("Step back")
    sees_snapshot(visitor, same_run("pigeonhole", "walksat", steps=paused).at(paused - 1))


def test_steps_that_were_sent_ahead_need_no_server(visit):
    visitor, run = visit(ENDLESS + "&step=40"), same_run("pigeonhole", "walksat")
    visitor.press("Step")
    sees_snapshot(visitor, run.at(41))
    visitor.settle()
    visitor.page.evaluate("() => { WebSocket.prototype.send = () => {} }")
    for step in (42, 43, 44):
        visitor.press("Step")
        sees_snapshot(visitor, run.at(step))


@pytest.mark.parametrize(
    ("key", "algorithm", "kind"),
    [
        ("random-100", "walksat", "local_minimum"),
        ("random-100", "weight", "weight_bump"),
        ("random-100", "anc", "resolvent_added"),
        ("pigeonhole", "pawsi", "island_trap"),
    ],
)
def test_jumping_between_events(visit, key, algorithm, kind):
    visitor, run = visit(f"?instance={key}&algorithm={algorithm}"), same_run(key, algorithm)
    first, second = run.trace.steps_with(sls.Kind(kind))[:2].tolist()
    visitor.pick("Kind of event", f"{MARKS[kind].glyph} {sls.Kind(kind).label.capitalize()}")
    for button, step in [("Next event", first), ("Next event", second), ("Previous event", first)]:
        visitor.press(button)
        sees_snapshot(visitor, run.at(step))
    expect(visitor.card("This step")).to_contain_text(kind.replace("_", " "))
    lanes = trajectory(visitor).ask("[...plot.left[0].major_label_overrides.values()]")
    assert kind.replace("_", " ") in " ".join(lanes)
    visitor.press("Previous event")
    expect(visitor.message).to_contain_text("event before this step")


def test_jumping_to_a_variables_flip_and_to_a_clause_made_false(visit):
    visitor, run = visit(ENDLESS), same_run("pigeonhole", "walksat")
    flip = next(step for step in range(1, 999) if 7 in run.at(step).taken.flipped)
    is_false = [3 in run.at(step).false_clauses for step in range(999)]
    turn = next(step for step in range(flip + 1, 999) if is_false[step] > is_false[step - 1])
    for kind, number, step in [
        ("Flip of variable…", "x7", flip),
        ("Clause made false…", "3", turn),
    ]:
        visitor.pick("Kind of event", kind)
        visitor.type("Its number", number)
        visitor.press("Next event")
        sees_snapshot(visitor, run.at(step))
    visitor.type("Its number", "9999")
    visitor.press("Next event")
    expect(visitor.message).to_contain_text("The clause must be a whole number from 1 to")


def test_every_algorithm_steps_and_shows_each_of_its_panes(visit):
    visitor = visit("?instance=queens")
    own_panes = {"weight": "Weights", "anc": "Added clauses", "half": "Added clauses"}
    own_panes |= {"pawsi": "Island", "cmcf": "Modules", "mlsls": "Decisions", "saps": "Weights"}
    visitor.pick("Formula", sample_instances.SAMPLES["factoring"].title)
    expect(visitor.page).to_have_url(re.compile("factoring"))
    for key, algorithm in ALGORITHMS.items():
        run = same_run("factoring", key)
        visitor.pick("Algorithm", algorithm.title)
        expect(visitor.card("This step")).to_contain_text(f", by {algorithm.title}")
        step = min(run.steps - 1, 200)
        visitor.type("Current step", str(step))
        visitor.sees_step(step)
        visitor.press("Step")
        sees_snapshot(visitor, run.at(step + 1))
        panes = visitor.page.locator(".details").get_by_role("button")
        expect(panes.filter(has_text=own_panes.get(key, "Candidates"))).to_have_count(1)
        for title in [own_panes.get(key, "By hand"), "Candidates"]:
            visitor.press(title)
            expect(shown_page(visitor.card("This step"))).to_contain_text(PANE_WORDS[title])
        if key == "annealing":
            assert trajectory(visitor).ask("plot.right[0].axis_label") == "temperature"


def test_the_trajectory_moves_the_cursor_and_zooms_with_the_weights(visit):
    visitor = visit("?instance=pigeonhole&algorithm=weight")
    visitor.press("Weights")
    chart, weights = trajectory(visitor), Plot(visitor, "heaviest clauses")
    weights.element.wait_for()
    chart.click(4500, 1)
    expect(step_field(visitor)).to_have_value(re.compile(r"4,[45]\d{2}"))
    chart.until(lambda: visitor.page.mouse.wheel(0, -400) or chart.column("events", "step"))
    first, last = chart.steps  # events are now drawn as their shapes
    assert first < 4600 and last > 4400 and last - first < 140
    weights.until(lambda: weights.steps == chart.steps)
    visitor.page.keyboard.down("Shift")
    visitor.page.mouse.wheel(0, 900)
    visitor.page.keyboard.up("Shift")
    chart.until(lambda: max(chart.column("events", "step"), default=0) > last + 1)
    visitor.settle()  # a turn of the wheel that is still under way would zoom in again
    visitor.press("Whole run")
    chart.until(lambda: chart.steps == [-0.5, 10000.5] and chart.column("lanes", "left"))


def test_the_map_shows_what_clauses_cover_and_can_be_pinned(visit):
    visitor = visit("?instance=four-variables&start=0000")
    page, chart = visitor.page, karnaugh(visitor)
    visitor.press("Clauses")
    for number, clause in list(enumerate(sample_instances.load("four-variables").clauses, 1))[::5]:
        page.locator(f".this-step tr[data-clause='{number}']:visible").filter(
            has_text=re.compile("true|false")
        ).hover()
        chart.until(lambda clause=clause: len(chart.column("pointed", "x")) == 16 >> len(clause))
    chart.point_at(0.5, 3.5)
    expect(page.locator(".bk-Tooltip").get_by_text("2: x2 ∨ x3")).to_be_visible()
    visitor.press("Options of the map")
    visitor.type("Pinned", "x4, x2")
    chart.until(lambda: len(chart.column("cells", "x")) == 4)
    visitor.type("Pinned", "4 9")
    expect(visitor.message).to_contain_text("from 1 to 4")
    page.keyboard.press("Escape")
    expect(page.get_by_label("Pinned")).to_be_hidden()


def test_a_bump_shows_before_and_after(visit):
    bump = same_run("random-100", "weight").trace.find(sls.Kind.WEIGHT_BUMP, 0)
    visitor = visit(f"?instance=random-100&step={bump}")
    chart = karnaugh(visitor)
    chart.until(lambda: "+" in "".join(chart.column("gains", "text")))
    visitor.press("Before")
    chart.until(lambda: not chart.column("gains", "text"))


def test_a_views_settings_and_the_theme_leave_the_run_alone(visit):
    visitor = visit("?instance=one-solution-100&step=150")
    page, rings, chart = visitor.page, circles(visitor), karnaugh(visitor)
    visitor.press("Options of the circles")
    visitor.type("Flips in the window", "20")
    expect(page.locator(".circle-size")).to_contain_text("20 flips")
    visitor.press("Options of the circles")
    expect(page.get_by_label("Flips in the window")).to_be_hidden()
    page.get_by_role("checkbox", name="Weighted sum").check()
    rings.until(lambda: trajectory(visitor).column("overlay", "value"))
    distances = rings.column("cells", "distance")
    farthest = distances.index(max(distances))
    rings.click(*(rings.column("cells", name)[farthest] for name in "xy"))
    rings.until(lambda: rings.column("cells", "distance")[farthest] == 0)
    visitor.press("Light or dark theme")
    chart.until(lambda: chart.ask("plot.background_fill_color") == "#1b222d")
    visitor.press("Enlarge Karnaugh map")
    chart.until(lambda: chart.element.bounding_box()["width"] > 1200)
    visitor.press("Options of the map")
    expect(page.get_by_label("Pinned")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_label("Pinned")).to_be_hidden()
    assert chart.element.bounding_box()["width"] > 1200
    page.keyboard.press("Escape")
    chart.until(lambda: chart.element.bounding_box()["width"] < 450)
    visitor.sees_step(150)


@pytest.mark.parametrize("button", ["Light or dark theme", "Projector mode"])
def test_a_hidden_tab_takes_a_new_appearance_and_a_new_run_together(visit, button):
    visitor = visit("?instance=random-100&algorithm=weight&seed=1")
    chart = trajectory(visitor)
    visitor.settle()
    assert chart.column("events", "glyph")
    look = "[plot.border_fill_color, plot.below[0].major_label_text_font_size]"
    before = chart.ask(look)
    visitor.press("Lessons")
    visitor.press(button)
    visitor.pick("Formula", "one-solution-100")
    visitor.settle()
    visitor.press("Explore")
    chart.until(lambda: chart.ask(look) != before)
    assert not visitor.faults and not chart.column("events", "glyph")


def test_moves_by_hand_fork_the_run_and_can_be_handed_back(visit):
    visitor = visit("?instance=random-100&step=10")
    explanation, chart = visitor.page.locator(".explanation"), karnaugh(visitor)
    visitor.sees_step(10)
    neighbour = next(
        cell for cell, tip in enumerate(chart.column("cells", "tip")) if "One flip" in tip
    )
    chart.click(*(chart.column("cells", name)[neighbour] for name in "xy"))
    visitor.sees_step(11, "your hand")
    expect(explanation).to_contain_text("You flip")
    visitor.press("By hand")
    visitor.press("Bump all false clauses")
    expect(explanation).to_contain_text("You add weight")
    visitor.press("Resolve it with")
    expect(explanation).to_contain_text("it adds 1 resolvent")
    visitor.type("Variable to flip", "x5")
    expect(explanation).to_contain_text("You flip x5")
    visitor.pick("Algorithm to hand over to", "ANC")
    visitor.press("Hand over to")
    expect(visitor.page.get_by_label("Algorithm", exact=True)).to_have_value("ANC")
    visitor.press("Step")
    visitor.sees_step(15, "ANC")
    visitor.press("Leave this fork")
    sees_snapshot(visitor, same_run("random-100", "weight").at(15))


def test_the_glossary_gives_the_usual_terms(visit):
    visitor = visit("?instance=four-variables")
    visitor.press("Glossary")
    expect(visitor.page.get_by_role("row", name="overlap")).to_contain_text("weighted sum")


def test_labels_become_fewer_without_an_error(visit):
    """BokehJS throws if a layout paints a plot while its coloured labels are changing."""
    visitor = visit()
    first = visitor.step
    for step in (*range(first + 1, first + 5), 2, first, 1):
        visitor.type("Current step", str(step))
        visitor.page.set_viewport_size({"width": 1300 + step % 60, "height": 768})
        visitor.sees_step(step)


def test_the_pseudocode_follows_the_steps_and_keeps_its_lit_lines_in_view(visit):
    visitor = visit("?instance=random-100&algorithm=ddfw&seed=1&step=55")
    run = same_run("random-100", "ddfw", steps=70)
    visitor.press("Pseudocode")
    visitor.press("Projector mode")
    lit, ends = visitor.page.locator(".pseudocode [aria-current]"), set()
    for step in range(56, 70):
        visitor.press("Step")
        rows = [row for row in listing(run.at(step).taken) if row.is_lit]
        expect(lit).to_have_text([row.text + row.value for row in rows])
        expect(lit.last).to_be_in_viewport(ratio=0.9)
        ends.add(rows[-1].text.split()[0])
    assert ends == {"flip", "move"}
