import csv
import re

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from sls.diagnosis.plateau import explore
from sls.formats import dimacs
from sls.generators import generate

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
    def open_tab(query=STUCK):
        visitor = visit(query)
        visitor.press("Diagnose")
        expect(visitor.card("Verdict")).to_have_attribute("aria-busy", "false")
        return visitor

    return open_tab


@pytest.fixture
def stuck():
    """The run that STUCK opens."""
    run = sls.Run(sample_instances.load("asymmetric-colouring"), "gsat", restart=500)
    run.advance(10_000)
    return run


def test_from_the_verdict_to_its_evidence_and_a_cure(diagnose, stuck):
    visitor, expected = diagnose(), stuck.diagnose()
    expect(visitor.card("Verdict")).to_contain_text(expected.sentence)
    expect(visitor.card("Ground truth")).to_contain_text("The formula is satisfiable.")

    visitor.card("Verdict").get_by_role("button", name="Blame").first.press("Enter")
    expect(visitor.card("Clauses that stay false")).to_contain_text("clause 8")
    expect(visitor.page.get_by_label("Cursor", exact=True)).to_have_value("10,000")

    expect(visitor.card("Remedies")).to_contain_text("solved 10 of 10; unchanged, 0 of 10")
    visitor.press("clause weights")
    expect(visitor.card("Branches")).to_contain_text(re.compile(r"From step 10,000:\s+solved"))
    expect(visitor.card("Verdict")).to_contain_text("It found a solution")
    visitor.press("GSAT, restart 500, seed 1")
    expect(visitor.card("Verdict")).to_contain_text(expected.sentence)


def test_a_range_is_typed_or_dragged(diagnose):
    visitor = diagnose()
    visitor.type("to step", "40")
    expect(visitor.card("Verdict")).to_contain_text("It is not stuck")
    visitor.type("From step", "41")
    expect(visitor.message).to_contain_text("from 0 to 40")

    box, mouse = visitor.page.locator("[data-selects]").bounding_box(), visitor.page.mouse
    mouse.move(box["x"] + box["width"] / 2, box["y"] + 30)
    mouse.down()
    mouse.move(box["x"] + box["width"] - 1, box["y"] + 30, steps=3)
    mouse.up()
    expect(visitor.card("Verdict")).to_contain_text(re.compile(r"Steps 4,\d{3} to 10,000"))
    expect(visitor.page.get_by_label("From step")).to_have_value(re.compile(r"4,\d{3}"))


def test_every_view_is_drawn_and_fits_the_screen(diagnose, stuck):
    visitor = diagnose()
    visitor.type("Cursor", "300")
    expect(visitor.page.locator("[data-phase=descent] rect").first).to_be_visible()
    for panel, cards in PANELS.items():
        visitor.press(panel)
        for card in map(visitor.card, cards):
            expect(card.locator("svg.chart, table, form").first).to_be_visible()
            expect(card).to_be_in_viewport(ratio=1)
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
    expect(visitor.message).to_contain_text("<b>theirs.txt, line 1: the cell has 5 values")

    path.write_text("".join([f"1 1 {unsat[0]} 0 0 0000\n", *seesaw]))
    upload.set_input_files(path)
    visitor.page.get_by_label("Which run of the trace?").select_option("2")
    visitor.press("Open the run")
    expect(visitor.card("Verdict")).to_contain_text("circling among 2 cells")
    expect(visitor.card("Remedies")).to_contain_text("solved 10 of 10.")


def test_ground_truth_can_be_stopped_and_can_overrule(diagnose, tmp_path):
    visitor = diagnose("?instance=pigeonhole&algorithm=walksat")
    expect(visitor.card("Verdict")).to_contain_text("the formula has no solution")

    (tmp_path / "hard.cnf").write_text(dimacs.write(generate("pigeonhole", holes=14)))
    visitor.upload(tmp_path / "hard.cnf")
    job = visitor.page.get_by_role("status").filter(has_text="Asking the complete solver")
    job.get_by_role("button", name="Stop").click()
    expect(visitor.card("Ground truth")).to_contain_text("It was cancelled.")
