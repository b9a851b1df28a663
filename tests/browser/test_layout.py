"""Nothing overlaps or is cut off, on any tab, in any dialog or mode, on a screen of 1366×768."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import sample_instances
import views
from sls import Run, parse
from sls.formats import dimacs
from tests import notations
from tests.browser.plots import Plot
from tests.experiments.test_costs import weighted
from tests.views.texts import awkward_formula
from views.assets import script

CHECK = f"() => {{ {script('dom')} {Path(__file__).with_name('layout_faults.js').read_text()} }}"
LONG_FILE = "roster_of_the_intensive_care_ward_for_the_second_half_of_november_final_2.cnf"
LONG_NAMES = "nurse_{}_works_the_late_shift_on_the_ward", "nurse {} is on call during the weekend"
POPOVERS = re.compile("^(Options of|Settings of|List the|Choose an assignment|Open a run)")


def with_long_names(sample):
    formula = sample_instances.load(sample)
    names = [f"c var {v} {LONG_NAMES[v % 2].format(v)}" for v in range(1, formula.variables + 1)]
    return "\n".join(
        names + [line for line in dimacs.write(formula).splitlines() if line[0] != "c"]
    )


def layout_faults(visitor):
    visitor.settle()
    return visitor.page.evaluate(CHECK)


class Tour:
    """A visitor who looks at the page after everything that they do."""

    def __init__(self, visitor, folder):
        self.visitor, self.folder, self.faults = visitor, folder, {}

    def look(self, scene):
        for fault in layout_faults(self.visitor):
            self.faults.setdefault(fault, scene)

    def press(self, *buttons):
        for button in buttons:
            self.visitor.page.get_by_role("button", name=button, exact=True).first.click()
            self.look(button)

    def press_each(self, selector):
        self.press(*self.visitor.page.locator(f"{selector} button:visible").all_inner_texts())

    def unfold_all(self):
        """The popovers, each without closing the one before."""
        buttons = self.visitor.page.get_by_role("button", name=POPOVERS)
        for button in buttons.all():
            button.press("Enter")
            self.look(button.inner_text())
        self.visitor.page.keyboard.press("Escape")

    def upload_with_long_names(self, sample):
        self.upload_text(with_long_names(sample))

    def upload_text(self, text):
        (self.folder / LONG_FILE).write_text(text)
        self.visitor.upload(self.folder / LONG_FILE)
        self.visitor.notice.wait_for()
        self.look("Upload")
        self.visitor.dismiss()

    def run(self, algorithm, step):
        self.visitor.pick("Algorithm", algorithm)
        self.visitor.settle()
        self.visitor.type("Current step", str(step))
        self.look(algorithm)


def explore(tour):
    tour.look("Explore")
    tour.unfold_all()
    tour.visitor.page.get_by_label("Weighted sum", exact=True).check()
    tour.press("Weights", "Enlarge Karnaugh map", "Enlarge Karnaugh map", "By hand")
    tour.press("Bump all false clauses", "Candidates", "Zoom in", "Zoom in", "Zoom in")
    for sample, algorithm, step in [
        ("queens", "ddfw", 40),
        ("sudoku", "min-conflicts", 12),
        ("colouring", "pawsi", 7),
        ("pigeonhole", "weight", 9000),
        ("random-100", "annealing", 400),
    ]:
        tour.visitor.pick("Formula", sample)
        tour.run(algorithm, step)
        tour.press_each(".details")
    tour.visitor.press("Options of the map")
    tour.visitor.pick("Variables on the map", "8")
    tour.run("gsat-tabu", 38)


def problems(tour):
    for sample, step in [("sudoku", 0), ("sudoku", 400), ("roster-course", 3000)]:
        tour.visitor.pick("Formula", sample)
        tour.run("walksat", step)
    tour.unfold_all()
    tour.visitor.page.get_by_label("Trouble", exact=True).check()
    tour.press("Swap axes", "Enlarge Problem", "Enlarge Problem", "Diagnose", "Compare")


def costs(tour):
    tour.visitor.pick("Formula", "roster-course")
    tour.visitor.settle()
    tour.visitor.pick("Formula", "soften")
    tour.visitor.pick("Family", "course")
    tour.look("Hard and soft")
    tour.press("Make it soft")
    expect(tour.visitor.card("Problem")).to_contain_text("at a cost of 1: course nurse")
    tour.visitor.dismiss()
    tour.press("Step")
    tour.press_each(".details")
    tour.upload_text(f"h 1 2 0\nh -2 3 0\n{2**62} -1 0\n{2**62 - 9} -2 0\n5 -3 0\n")
    tour.run("nuwls", 30)
    tour.press_each(".details")
    tour.press("Best step")
    expect(tour.visitor.page.locator(".transport")).to_contain_text(f"· cost {2**62 - 4:,} ·")
    tour.upload_text("h 1 2 0\nh -2 3 0\nh -1 -3 0\n70000 -1 0\n60000 -2 0\n5000 -3 0\n9 4 5 6 0\n")
    tour.run("spb", 500)
    tour.press(*["Step back"] * 4)  # some of these steps add weight


def details_with_long_names(tour):
    tour.upload_with_long_names("pigeonhole")
    for algorithm in ("anc", "pawsi", "cmcf", "mlsls", "gsat-tabu", "min-conflicts"):
        tour.run(algorithm, 30 if algorithm != "mlsls" else 3)
        tour.press_each(".details")


def awkward_constraints(tour):
    tour.upload_text(dimacs.write(awkward_formula()))
    for algorithm in ("ddfw", "anc", "pawsi"):
        tour.run(algorithm, 30)
        tour.press("Next event")
        tour.press_each(".details")
    tour.press("Diagnose", "Blame")


def sentences(tour):
    long = " <=> ".join(LONG_NAMES[0].format(number) for number in range(8))
    tour.press("Paste")
    tour.visitor.dialog.get_by_role("textbox").fill(f"B <=> (P | Q)\nP | ~P\n{long}\n~B\nP")
    tour.look("A preview")
    tour.press("Open these clauses")
    tour.visitor.dismiss()
    tour.press_each(".details")
    tour.press("Diagnose", "Blame")


def dialogs(tour):
    tour.upload_with_long_names("random-20")
    tour.visitor.pick("Algorithm", "mlsls")
    for dialog in ("Paste", "Generate", "About the algorithms", "Settings", "Share", "Glossary"):
        tour.press(dialog)
        tour.visitor.close_dialog()
    for file in ("sizes-before-clauses.kf", "three-formulas.tar.gz"):
        tour.visitor.upload(notations.FOLDER / file)
        tour.visitor.dialog.wait_for()
        tour.look(file)
        tour.visitor.close_dialog()
    for name, text in {"puzzle.txt": "1..4..1..1..4..1", "graph.col": "p edge 2 1\ne 1 2"}.items():
        (tour.folder / name).write_text(text)
        tour.visitor.upload(tour.folder / name)
        tour.visitor.dialog.wait_for()
        tour.look(name)
        tour.visitor.close_dialog()


def maps(tour):
    tour.press("Map")
    tour.unfold_all()
    tour.press("Every assignment")
    tour.upload_with_long_names("random-20")
    tour.unfold_all()
    tour.press(
        "Zoom in on the cursor", "Zoom in on the cursor", "Zoom in on the cursor", "Many runs"
    )


def diagnose(tour):
    tour.press("Diagnose")
    tour.upload_with_long_names("pigeonhole")
    tour.press("Revisits", "Plateau, hole", "Blame", "Measures", "Branches")


def diagnose_costs(tour):
    tour.press("Diagnose")
    clauses = [f"{2**58 + v} {sign * v} 0" for v in range(1, 9) for sign in (1, -1)]
    (tour.folder / "costs.wcnf").write_text("\n".join(["h 1 2 0", *clauses]))
    tour.visitor.upload(tour.folder / "costs.wcnf")
    tour.visitor.card("Where the cost comes from").wait_for()
    tour.press("Plateau", "Measures", "Branches")


def rule_check(tour):
    tour.upload_with_long_names("pigeonhole")
    variables = sample_instances.load("pigeonhole").variables
    (tour.folder / "flips.log").write_text("0" * variables + "\n1\n2\n1\n2\n1")
    tour.visitor.upload(tour.folder / "flips.log")
    tour.visitor.card("Check against a rule").wait_for()
    for rule in ("gsat", "textbook-walksat", "weight"):
        tour.visitor.pick("Rule", rule)
        tour.look(rule)
        tour.press("Check the steps")


def compare(tour):
    tour.press("Compare")
    tour.unfold_all()
    tour.upload_with_long_names("random-100")
    tour.press("Batch")
    tour.unfold_all()
    tour.visitor.type("Runs of each", "8")
    tour.press("Start", "Revisits")


def costs_of_many_runs(tour):
    tour.upload_text(dimacs.write(weighted(2)))
    tour.press("Map", "Many runs", "Compare", "Batch")
    tour.visitor.type("Runs of each", "8")
    tour.press("Start", "Enlarge Best cost")


def phase_transition(tour):
    tour.press("Compare", "Batch")
    tour.visitor.pick("Add a sample", "The phase transition")
    tour.unfold_all()
    tour.visitor.type("Runs of each", "8")
    tour.press("Start", "Enlarge Satisfiability and run length")


def lessons(tour):
    tour.press("Lessons")
    tour.visitor.page.get_by_role("button", name="Weights fill holes").first.click()
    tour.look("A lesson")
    tour.press("Next", "All lessons", "The phase transition", "Next", "Next", "Next")
    tour.press("All lessons", "From a Sudoku to clauses", "Next")


@pytest.mark.parametrize("mode", ["desk", "projector"])
@pytest.mark.parametrize(
    "walk",
    [
        explore,
        problems,
        costs,
        details_with_long_names,
        awkward_constraints,
        sentences,
        dialogs,
        maps,
        diagnose,
        diagnose_costs,
        rule_check,
        compare,
        costs_of_many_runs,
        phase_transition,
        lessons,
    ],
)
def test_nothing_overlaps_or_is_cut_off(visit, tmp_path, walk, mode):
    tour = Tour(visit(), tmp_path)
    if mode == "projector":
        tour.visitor.press("Projector mode")
    walk(tour)
    assert not tour.faults, "\n".join(f"{scene}: {fault}" for fault, scene in tour.faults.items())


def test_nothing_overlaps_or_is_cut_off_in_an_export(visit, tmp_path):
    run = Run(parse(with_long_names("pigeonhole"), LONG_FILE), "pawsi")
    run.advance(40)
    (tmp_path / "run.html").write_text(views.show(run, 30).page)
    visitor = visit(url=(tmp_path / "run.html").as_uri())
    for _ in ("desk", "projector"):
        visitor.page.evaluate(
            "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
        )
        assert visitor.page.evaluate(CHECK) == []
        card = visitor.card("Trajectory")
        assert card.get_by_role("img").bounding_box()["width"] > 0.9 * card.bounding_box()["width"]
        visitor.press("Projector mode")
        visitor.press("Pseudocode")


def test_the_check_finds_each_kind_of_fault(visit):
    visitor = visit()
    circles, trajectory = Plot(visitor, "on rings"), Plot(visitor, "False clauses by step")
    visitor.page.locator(".explanation").evaluate("text => (text.style.marginBottom = '-70px')")
    visitor.card("This step").locator(".account").evaluate("box => (box.style.minHeight = 0)")
    visitor.card("Karnaugh map").locator("h2").evaluate("text => (text.style.marginLeft = '-40px')")
    trajectory.ask("void (plot.left[0].major_label_text_font_size = '30px')")
    circles.ask("plot.renderers.forEach(({ glyph }) => glyph.line_width && (glyph.line_width = 9))")
    faults = "\n".join(layout_faults(visitor))
    assert re.search('"Candidates" overlaps "local minimum"', faults)
    assert '"Karnaugh map" is cut off' in faults
    assert re.search('False clauses by step.*"revisit ↺" overlaps', faults)
    assert re.search("The assignments of the last flips.*is struck through", faults)
