import csv
import re

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from sls.diagnosis import longest_stagnation
from sls.diagnosis.plateau import explore
from sls.formats import dimacs
from tests.browser.plots import Plot
from tests.browser.test_layout import layout_faults
from tests.checking.students import student

STUCK = "?instance=asymmetric-colouring&algorithm=gsat&seed=1&restart=500"
PANELS = {
    "Revisits": ["Recurrence", "Distance from the cursor"],
    "Plateau, hole": ["Plateau", "The hole"],
    "Blame": ["Clauses that stay false", "Variables that churn", "Around those clauses"],
    "Measures": ["Standard measures", "Mobility", "Autocorrelation"],
    "Branches": ["Fork", "Branches"],
}


@pytest.fixture
def diagnose(visit):
    def open_tab(query=STUCK, ready=".headline:not(.waiting)", **options):
        return visit(f"{query}&tab=diagnose", ready=ready, **options)

    return open_tab


@pytest.fixture(scope="module")
def stuck():
    """The run that STUCK opens."""
    run = sls.Run(sample_instances.load("asymmetric-colouring"), "gsat", restart=500)
    run.advance(10_000)
    return run


def cursor_of(visitor):
    return visitor.page.get_by_label("Cursor", exact=True)


def drag(plot, start, end):
    plot.element.scroll_into_view_if_needed()
    plot.point_at(start, 1)
    plot.page.mouse.down()
    for step in (start + end) / 2, end:
        plot.point_at(step, 1)
    plot.page.mouse.up()


def test_a_conflict_is_softened_in_one_click_and_its_cost_is_explained(diagnose):
    visitor = diagnose("?instance=roster-course&algorithm=walksat")
    visitor.press("Make “course” soft")
    expect(visitor.notice).to_contain_text("It gives up “course")
    visitor.press("Diagnose")
    expect(visitor.card("Cause")).to_contain_text("The run is already optimal.")
    expect(visitor.card("Where the cost comes from")).to_contain_text("gives up “course")
    expect(visitor.page.get_by_role("button", name="Check", exact=True)).to_be_hidden()


def test_the_dialog_of_soft_constraints_shows_their_cost_and_changes_it(visit):
    visitor = visit("?instance=roster-course&soft=course=3000")
    visitor.pick("Formula", "soften")
    visitor.pick("Family", "course")
    cost = visitor.page.get_by_label("Cost of giving one up")
    expect(cost).to_have_value("3,000")
    cost.fill("7")
    visitor.press("Set the cost")
    expect(visitor.card("Problem")).to_contain_text("at a cost of 7: course nurse")


def test_an_impossible_roster_is_explained_in_its_own_words(diagnose):
    visitor = diagnose("?instance=roster-course&algorithm=walksat&step=20000")
    run = sls.Run(sample_instances.load("roster-course"), "walksat")
    run.advance(30_000)
    expected, conflict = run.diagnose().constraints, visitor.card("Conflict")
    expect(conflict.locator(".chip")).to_have_text(expected.conflict)
    expect(conflict).to_contain_text(expected.give_up_sentence)
    expect(visitor.card("Leaving out each family")).to_contain_text(expected.culprit_sentence)
    expect(visitor.card("Where the trouble stays")).to_contain_text("The conflict is outlined.")
    for card in "Conflict", "Where the trouble stays", "Leaving out each family":
        expect(visitor.card(card)).to_be_in_viewport(ratio=0.99)
    assert not visitor.accessibility_faults()

    visitor.pick("Formula", "random-20")
    expect(visitor.card("Cause")).to_contain_text("There is nothing to cure.")
    for card in "Conflict", "Where the trouble stays", "Leaving out each family":
        expect(visitor.card(card)).to_be_hidden()


def test_the_names_in_a_conflict_stay_text(diagnose, tmp_path):
    names = ['<img src=x onerror="throw 1">', "$$x^2$$ <b>bold</b>", "very_long_" * 40]
    formula = sls.Formula([[1, 2], [-1], [-2]], groups=names)
    (tmp_path / "odd.cnf").write_text(dimacs.write(formula))
    visitor = diagnose()
    visitor.upload(tmp_path / "odd.cnf")
    expect(visitor.card("Conflict").locator(".chip")).to_have_text(names)
    expect(visitor.card("Leaving out each family")).to_contain_text("<img src")
    assert layout_faults(visitor) == []


def test_from_the_cause_to_its_evidence_and_its_cure_and_back(diagnose, stuck):
    visitor, expected = diagnose(), stuck.diagnose()
    expect(visitor.card("Cause")).to_contain_text(expected.cause.grounds)
    expect(cursor_of(visitor)).to_have_value(f"{stuck.trace.unsat.argmin():,}")
    for card in "Cause", "Cure", "Changes tried", "Tuning":
        expect(visitor.card(card)).to_be_in_viewport(ratio=0.99)
    expect(visitor.card("Symptom")).to_contain_text(expected.sentence)
    expect(visitor.card("What stays false")).to_contain_text(expected.blame.sentences[0])
    expect(visitor.card("Ground truth")).to_contain_text("The formula is satisfiable.")

    visitor.card("Symptom").get_by_role("button", name="Blame").first.press("Enter")
    expect(visitor.card("Clauses that stay false")).to_contain_text("Most often false: node")
    expect(visitor.card("Clauses that stay false")).to_be_in_viewport(ratio=0.99)
    expect(cursor_of(visitor)).to_have_value("10,000")

    visitor.press("Open it in Explore")
    visitor.sees_step(expected.cause.cure.best_trial.steps, "GSAT")
    expect(visitor.page.locator(".explore .transport")).to_contain_text(" 0 false clauses")
    visitor.press("Leave this fork")
    visitor.press("Diagnose")
    expect(visitor.card("Cause")).to_contain_text(expected.cause.grounds)


def test_explore_keeps_its_step_unless_the_cursor_is_moved_in_diagnose(visit, stuck):
    visitor = visit(f"{STUCK}&step=7")
    for _ in range(2):
        visitor.press("Diagnose")
        expect(cursor_of(visitor)).to_have_value(f"{stuck.trace.unsat.argmin():,}")
        visitor.press("Explore")
        visitor.settle(stop=True)
        visitor.sees_step(7)
    visitor.press("Diagnose")
    visitor.settle(stop=True)
    visitor.type("Cursor", "300")
    expect(visitor.page).to_have_url(re.compile("step=300"))
    visitor.press("Explore")
    visitor.sees_step(300)


def test_explore_keeps_its_zoom_unless_the_visitor_zooms_in_diagnose(visit):
    visitor = visit(f"{STUCK}&step=7")
    chart = Plot(visitor, "False clauses by step")

    def steps_in_view_after(*buttons):
        for button in buttons:
            visitor.press(button)
            visitor.settle(stop=True)
        first, last = chart.steps
        assert first < 7 < last
        return last - first

    whole = steps_in_view_after("Diagnose", "Explore")
    assert whole == 10_001
    zoomed = steps_in_view_after("Zoom in")
    assert zoomed < whole and steps_in_view_after("Diagnose", "Explore") == zoomed
    assert steps_in_view_after("Diagnose", "Zoom in", "Zoom in", "Explore") < zoomed


def test_a_change_opens_as_a_branch_by_pointer_or_keyboard(diagnose):
    visitor = diagnose()
    Plot(visitor, "A row for each change").click(12, 1.5)
    expect(visitor.card("Branches")).to_contain_text("From step 0: solved in")
    expect(visitor.card("Cause")).to_contain_text("It found a solution")
    visitor.press("GSAT, restart 500, seed 1")
    expect(visitor.card("Changes tried")).to_contain_text("change nothing: solved 0 of 10")
    visitor.page.get_by_role("button", name="Open its best trial").press("Enter")
    expect(visitor.card("Branches")).to_contain_text("From step 0: unsolved after 10,000 steps")


def test_a_solved_run_offers_its_longest_stagnation_and_stuck_examples(diagnose):
    visitor = diagnose("?instance=random-100&algorithm=walksat&seed=1")
    run = sls.Run(sample_instances.load("random-100"), "walksat")
    run.advance(10_000)
    expect(cursor_of(visitor)).to_have_value(f"{run.steps:,}")
    visitor.press("Diagnose its longest stagnation")
    expect(visitor.card("Symptom")).to_contain_text(
        "Steps {:,} to {:,}.".format(*longest_stagnation(run.trace))
    )
    visitor.press("All steps")
    visitor.press("A noisy WalkSAT")
    expect(visitor.card("Cause")).to_contain_text("The settings are the obstacle.")
    expect(visitor.card("Cure")).to_contain_text("--set noise=")


def test_a_range_is_typed_or_dragged(diagnose):
    visitor = diagnose()
    drag(Plot(visitor, "a lane for each phase"), 4500, 9500)
    expect(visitor.card("Symptom")).to_contain_text(re.compile(r"Steps 4,\d{3} to 9,\d{3}"))
    expect(visitor.page.get_by_label("From step")).to_have_value(re.compile(r"4,\d{3}"))

    visitor.press("All steps")
    expect(visitor.page.get_by_label("From step")).to_have_value("0")
    visitor.type("to step", "40")
    expect(visitor.card("Symptom")).to_contain_text("still falling")
    visitor.type("From step", "41")
    expect(visitor.message).to_contain_text("from 0 to 40")


def test_the_charts_of_steps_zoom_and_pan_together(diagnose):
    visitor = diagnose()
    phases, distance = (
        Plot(visitor, "a lane for each phase"),
        Plot(visitor, "from the cursor's assignment"),
    )
    best = cursor_of(visitor).input_value()
    visitor.press("Zoom in")
    phases.until(lambda: phases.steps[1] < 3000)
    assert distance.steps == phases.steps
    drag(distance, 2000, 1000)
    phases.until(lambda: phases.steps[0] > 500 and min(phases.column("unsat", "step")) > 500)
    assert distance.steps == phases.steps
    # On a busy machine, a click may last long enough to be a press.
    distance.until(lambda: distance.click(2500, 9) or cursor_of(visitor).input_value() != best)
    expect(cursor_of(visitor)).to_have_value(re.compile(r"2,[45]\d\d"))


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_view_is_drawn_has_room_and_passes_axe(diagnose, stuck, theme):
    visitor = diagnose(color_scheme=theme)
    visitor.type("Cursor", "300")
    for panel, cards in PANELS.items():
        visitor.press(panel)
        for card in map(visitor.card, cards):
            expect(card).not_to_contain_text("Working it out")
            assert min(card.bounding_box()[side] for side in ("width", "height")) > 350
        assert visitor.accessibility_faults() == []
    visitor.press("Plateau, hole")
    expect(visitor.card("Plateau")).to_contain_text(
        explore(stuck.formula, stuck.at(300).cell).sentence
    )


def test_a_fork_is_the_librarys_and_downloads_whole(diagnose, stuck):
    visitor = diagnose()
    visitor.type("Cursor", "700")
    visitor.press("Branches")
    visitor.pick("Algorithm of the fork", "walksat")
    visitor.page.get_by_label("noise", exact=True).fill("0.3")
    visitor.page.get_by_label("Its seed").fill("9")
    visitor.press("Fork at step 700")
    expect(visitor.card("Branches")).to_contain_text("WalkSAT, noise 0.3, seed 9")

    expected = stuck.fork(700, "walksat", 9, noise=0.3)
    expected.advance(10_000)
    assert sls.load(visitor.download("Saved run")).trace.unsat.tolist() == [*expected.trace.unsat]
    with visitor.download("CSV").open() as table:
        assert [int(row["unsat"]) for row in csv.DictReader(table)] == [*expected.trace.unsat]


def test_another_solvers_trace(diagnose, tmp_path):
    visitor = diagnose("?instance=four-variables")
    formula, path = sample_instances.load("four-variables"), tmp_path / "<b>theirs.txt"
    unsat = [len(formula.false_clauses(formula.cell(true))) for true in ([], [1])]
    seesaw = [f"2 {s + 1} {unsat[s % 2]} {min(s, 1)} 0 {s % 2}000\n" for s in range(101)]
    upload = visitor.page.get_by_label("Upload a trace")

    path.write_text("1 1 3 0 0 00000\n")
    upload.set_input_files(path)
    expect(visitor.message).to_contain_text("<b>theirs.txt, line 1: the assignment has 5 values")

    path.write_text("".join([f"1 1 {unsat[0]} 0 0 0000\n", *seesaw]))
    upload.set_input_files(path)
    visitor.page.get_by_label("Which run of the trace?").select_option("2")
    visitor.press("Open the run")
    expect(visitor.card("Symptom")).to_contain_text("circling among 2 assignments")
    expect(visitor.card("Cause")).to_contain_text("This run cannot be repeated here")


def test_uploaded_logs_are_checked_one_after_another(visit, tmp_path):
    visitor, formula = visit("?instance=random-100"), sample_instances.load("random-100")
    card, label = visitor.card("Check against a rule"), "textbook-walksat:noise=0"
    buggy = student(label, formula, bug="stale score")
    (tmp_path / "buggy.log").write_text(buggy.solve(200))
    (tmp_path / "good.log").write_text(student(label, formula).solve(40))
    visitor.upload(tmp_path / "good.log")
    expect(card).to_contain_text("Choose the rule")
    visitor.pick("Rule", "textbook-walksat")
    visitor.type("noise", "2")
    expect(visitor.message).to_contain_text("noise must be a number from 0 to 1")
    visitor.type("noise", "0")
    expect(card).to_contain_text("All 40 steps obey Textbook WalkSAT with noise=0.")

    visitor.page.get_by_label("Upload a trace").set_input_files(tmp_path / "buggy.log")
    expect(card).to_contain_text(f"Step {buggy.first_wrong} flips")
    visitor.settle(stop=True)
    expect(cursor_of(visitor)).to_have_value(str(buggy.first_wrong))
    visitor.press(f"See step {buggy.first_wrong} in Explore")
    visitor.sees_step(buggy.first_wrong)
    expect(visitor.notice).to_contain_text("would leave")

    sls.Recorder(formula, start=[1]).run.save(tmp_path / "recorded.flips")
    visitor.press("Diagnose")
    visitor.page.get_by_label("Upload a trace").set_input_files(tmp_path / "recorded.flips")
    expect(card).to_contain_text("Legal, but too short to tell")


def test_our_own_run_is_checked_against_its_own_settings(diagnose):
    visitor = diagnose("?instance=random-100&algorithm=walksat&noise=0.3")
    visitor.press("Check")
    visitor.press("Check the steps")
    expect(visitor.card("Check against a rule")).to_contain_text("obey WalkSAT with noise=0.3")
    visitor.pick("Algorithm", "weight")
    expect(visitor.card("Check against a rule")).to_contain_text("Choose the rule")


def test_a_proof_overrules_and_trials_fill_in_until_stopped(diagnose):
    visitor = diagnose("?instance=pigeonhole&algorithm=walksat")
    expect(visitor.card("Cause")).to_contain_text("The formula has no solution.")

    visitor = diagnose("?instance=pigeonhole:holes=14&algorithm=walksat&step=2000000", ".card")
    expect(visitor.card("Changes tried")).to_contain_text("change nothing: solved 0 of")
    expect(visitor.card("Cause")).to_contain_text("Looking for the smallest change")
    visitor.job("Trying changes").get_by_role("button", name="Stop").click()
    expect(visitor.card("Cause")).to_contain_text("It was stopped")
    expect(visitor.page.get_by_role("button", name="Try for up to")).to_be_visible()


def test_names_stay_text(diagnose, tmp_path):
    visitor, path = diagnose("?instance=four-variables&algorithm=gsat"), tmp_path / "<i>.cnf"
    path.write_text("c 1 <b>rain</b>\nc 2 $$wet$$\np cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
    visitor.upload(path)
    expect(visitor.card("What stays false")).to_contain_text("<b>rain</b>")
    visitor.press("Blame")
    expect(visitor.card("Variables that churn")).to_contain_text("The most flipped")
