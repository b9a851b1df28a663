import re

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from sls.algorithms import ALGORITHMS
from sls.formats import dimacs
from sls.generators import GENERATORS
from tests import inputs

VIEWS = ["Trajectory", "Wandering in circles", "Karnaugh map", "This step"]
ENDLESS = "?instance=pigeonhole&algorithm=walksat"


def same_run(key, algorithm, seed=1, steps=10_000, **options):
    run = sls.Run(sample_instances.load(key), algorithm, seed, **options)
    run.advance(steps)
    return run


def sees_snapshot(visitor, snapshot):
    visitor.sees_step(snapshot.step)
    expect(visitor.page.locator(".explanation")).to_have_text(snapshot.explanation)
    expect(visitor.page.locator("#progress")).to_contain_text(f"unsat {snapshot.unsat:,} ")


def test_it_opens_on_a_finished_story_that_fits_the_screen(visit):
    visitor = visit()
    expect(visitor.page.locator("#progress")).to_contain_text("solved at the end")
    flips, cells, radius = map(int, re.findall(r"\d+", visitor.page.inner_text("#circle-size")))
    assert flips == 70 and 15 <= cells <= 25 and radius <= 5
    expect(visitor.page.locator(".circles [data-do=centre_on].node")).to_have_count(cells)
    for name in VIEWS:
        expect(visitor.card(name)).to_be_in_viewport(ratio=1)
    assert visitor.page.evaluate("document.querySelector('.top-bar').offsetHeight") < 50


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
    visitor.page.get_by_label("Speed").fill("12")
    expect(visitor.page.locator(".speed")).to_contain_text("10,000 steps/s")
    visitor.page.get_by_label("Speed").blur()
    visitor.page.keyboard.press("Space")
    expect(visitor.page.get_by_label("Current step")).to_have_value(re.compile(r"[1-9]\d,\d{3}"))
    visitor.page.keyboard.press("Space")
    expect(visitor.page.get_by_role("button", name="Play")).to_be_visible()
    paused = visitor.step
    visitor.press("Step back")
    sees_snapshot(visitor, same_run("pigeonhole", "walksat", steps=paused).at(paused - 1))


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
    visitor.pick("Kind of event", kind)
    for button, step in [("Next event", first), ("Next event", second), ("Previous event", first)]:
        visitor.press(button)
        sees_snapshot(visitor, run.at(step))
    for name in ("This step", "Trajectory"):
        expect(visitor.card(name)).to_contain_text(kind.replace("_", " "))
    visitor.press("Previous event")
    expect(visitor.message).to_contain_text("event before this step")


def test_every_algorithm_steps_and_shows_each_of_its_panes(visit):
    visitor = visit("?instance=queens")
    own_panes = {"weight": "Weights", "anc": "Added clauses", "half": "Added clauses"}
    own_panes |= {"pawsi": "Island", "cmcf": "Modules", "mlsls": "Decisions", "saps": "Weights"}
    visitor.pick("Formula", "factoring")
    expect(visitor.page).to_have_url(re.compile("factoring"))
    for key, algorithm in ALGORITHMS.items():
        run = same_run("factoring", key)
        visitor.pick("Algorithm", key)
        visitor.sees_step(0, algorithm.title)
        step = min(run.steps - 1, 200)
        visitor.type("Current step", str(step))
        visitor.sees_step(step)
        visitor.press("Step")
        sees_snapshot(visitor, run.at(step + 1))
        panes = visitor.page.get_by_role("group", name="A closer look").get_by_role("button")
        assert own_panes.get(key, "Candidates") in panes.all_inner_texts()
        for pane in panes.all():
            pane.click()
            expect(pane).to_have_attribute("aria-pressed", "true")
        if key == "annealing":
            expect(visitor.card("Trajectory")).to_contain_text("temperature")


def test_the_trajectory_zooms_to_single_steps_and_moves_the_cursor(visit):
    visitor = visit(ENDLESS)
    chart = visitor.page.locator("[data-axis]")
    box = chart.bounding_box()
    chart.click(position={"x": box["width"] / 2, "y": 30})
    expect(visitor.page.get_by_label("Current step")).to_have_value(re.compile(r"4,\d{3}"))
    visitor.page.mouse.wheel(0, -3000)
    expect(chart.locator("g text.glyph.middle").first).to_be_visible()  # events as their shapes
    visitor.press("Whole run")
    expect(chart).to_have_attribute("data-axis", re.compile(r"-0.5 10000.5$"))


def test_the_map_shows_what_clauses_cover_and_can_be_pinned(visit):
    visitor = visit("?instance=four-variables&start=0000")
    page, cells = visitor.page, visitor.page.locator(".karnaugh .cell")
    expect(cells).to_have_count(16)
    visitor.press("Clauses")
    for number, clause in list(enumerate(sample_instances.load("four-variables").clauses, 1))[::5]:
        page.locator(f"tr[data-clause='{number}']").hover()
        expect(page.locator(".cell.pointed")).to_have_count(16 >> len(clause))
    cells.first.hover()
    expect(page.get_by_role("tooltip")).to_contain_text("2: x2 ∨ x3")
    page.get_by_label("Options of the map").click()
    visitor.type("Pinned", "x4, x2")
    expect(cells).to_have_count(4)
    visitor.type("Pinned", "4 9")
    expect(visitor.message).to_contain_text("from 1 to 4")


def test_a_bump_shows_before_and_after(visit):
    run = same_run("random-100", "weight")
    bump = run.trace.find(sls.Kind.WEIGHT_BUMP, 0)
    visitor = visit(f"?instance=random-100&step={bump}")
    gains = visitor.page.locator(".cell .gain")
    expect(gains.first).to_contain_text("+")
    visitor.press("Before")
    expect(gains).to_have_count(0)


def test_settings_seed_and_starting_cell_make_a_new_run(visit):
    visitor = visit("?instance=random-20&algorithm=walksat")
    visitor.type("Seed", "7")
    expect(visitor.page).to_have_url(re.compile("seed=7"))
    visitor.press("Settings")
    visitor.page.get_by_label("starting cell").fill("1 -2 3")
    visitor.type("noise", "2")
    expect(visitor.message).to_contain_text("noise must be a number from 0 to 1")
    visitor.page.get_by_label("noise").fill("0.25")
    visitor.press("Start a new run")
    expect(visitor.page).to_have_url(re.compile("noise=0.25.*start=10100"))
    visitor.press("Run to end")
    run = same_run("random-20", "walksat", 7, noise=0.25, start=[1, -2, 3])
    sees_snapshot(visitor, run.at(run.steps))


def test_a_views_settings_and_the_theme_leave_the_run_alone(visit):
    visitor = visit("?instance=one-solution-100&step=150")
    page = visitor.page
    page.get_by_label("Options of the circles").click()
    visitor.type("Flips in the window", "20")
    expect(page.locator("#circle-size")).to_contain_text("20 flips")
    page.get_by_label("Overlap").check()
    expect(visitor.card("Trajectory")).to_contain_text("overlap, right axis")
    page.locator(".circles .node.current[data-do]").click()
    expect(page.locator(".circles .node.current[data-do]")).to_have_attribute(
        "data-tip", re.compile("centre: 0")
    )
    visitor.press("Light or dark theme")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    visitor.press("Enlarge Karnaugh map")
    expect(page.locator(".karnaugh svg.chart")).to_have_attribute(
        "viewBox", re.compile(r"0 0 [89]\d\d")
    )
    visitor.sees_step(150)


def test_uploads_give_the_expected_result_and_a_refusal_loses_nothing(visit):
    visitor = visit("?algorithm=paws&instance=random-100&step=33")
    formulas = visitor.page.get_by_label("Formula", exact=True).locator("option:checked")
    for expected in sorted(inputs.EXPECTED, key=lambda row: row["result"]):
        name = expected["file"]
        visitor.upload(inputs.FOLDER / name)
        if expected["result"] == "refused":
            expect(visitor.message).to_contain_text(
                re.compile(f"{name}.*{expected['message names']}")
            )
            expect(formulas).to_have_text("Random, 100 variables")
            visitor.sees_step(33)
            continue
        expect(formulas).to_have_text(name)
        ending = (
            "solved at the end" if expected["result"] == "satisfiable" else "proved unsatisfiable"
        )
        expect(visitor.page.locator("#progress")).to_contain_text(ending)
        expect(visitor.card("Karnaugh map")).to_contain_text(
            f"All {expected['variables']} neighbours"
        )
        if expected["warns"] != "either":
            expect(visitor.message).to_have_count(int(expected["warns"] == "yes"))


def test_a_large_upload_arrives_whole(visit, tmp_path):
    formula = GENERATORS["random"](variables=300).generate(1)
    formula.comments = ["x" * 1000] * 22_000
    (tmp_path / "large.cnf").write_text(dimacs.write(formula))
    visitor = visit("?instance=queens")
    visitor.upload(tmp_path / "large.cnf")
    expect(visitor.card("Karnaugh map")).to_contain_text("All 300 neighbours")


def test_pasted_clauses_need_no_zeros_and_survive_a_mistake(visit):
    visitor = visit("?instance=queens")
    visitor.press("Paste")
    text = visitor.page.locator("textarea")
    text.fill("1 -2\n2 x3")
    visitor.press("Open these clauses")
    expect(visitor.message).to_contain_text('line 2: expected a literal but found "x3"')
    expect(text).to_have_value("1 -2\n2 x3")
    text.fill("1 -2\n2 3")
    visitor.press("Open these clauses")
    expect(visitor.card("Karnaugh map")).to_contain_text("Overlap of 8 cells")


def test_every_generator_is_in_the_page(visit):
    visitor = visit("?instance=four-variables")
    for key, family in GENERATORS.items():
        visitor.press("Generate")
        visitor.pick("Family", key)
        expect(visitor.page.get_by_role("dialog")).to_contain_text(family.summary())
        visitor.press("Make it")
        expect(visitor.page).to_have_url(re.compile(f"instance={key}:"))
        if picture := {"queens": "Board", "colouring": "Graph"}.get(key):
            visitor.press(picture)
            expect(visitor.card("This step")).to_contain_text(re.compile("attack|conflict"))


def test_moves_by_hand_fork_the_run_and_can_be_handed_back(visit):
    visitor = visit("?instance=random-100&step=10")
    explanation = visitor.page.locator(".explanation")
    visitor.page.locator(".karnaugh [data-do=flip]").first.click()
    visitor.sees_step(11, "your hand")
    expect(explanation).to_contain_text("You flip")
    visitor.press("By hand")
    visitor.press("Bump all false clauses")
    expect(explanation).to_contain_text("You add weight")
    visitor.page.locator("select[data-do=resolve]:enabled").first.select_option(index=1)
    expect(explanation).to_contain_text("it adds 1 resolvent")
    visitor.pick("Algorithm to hand over to", "anc")
    visitor.press("Hand over to")
    expect(visitor.page.get_by_label("Algorithm", exact=True)).to_have_value("anc")
    visitor.press("Step")
    visitor.sees_step(14, "ANC")
    visitor.press("Leave this fork")
    sees_snapshot(visitor, same_run("random-100", "weight").at(14))


def test_two_visitors_do_not_share_a_run(visit):
    one, other = visit(ENDLESS), visit(ENDLESS)
    one.press("Run to end")
    one.press("Stop")
    expect(one.page.locator("#progress")).not_to_contain_text("of 10,000 ")
    one.pick("Algorithm", "gsat")
    one.sees_step(0, "GSAT")
    other.press("Step")
    other.sees_step(1, "WalkSAT")
    expect(other.page.locator("#progress")).to_contain_text("of 10,000 ")
