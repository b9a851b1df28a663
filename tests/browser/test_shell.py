"""The top bar and its dialogs: every way to a new formula or a new run."""

import re
import zipfile

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from sls.algorithms import ALGORITHMS, by_family
from sls.formats import dimacs
from sls.formats.notations import Ambiguous
from sls.formats.reader import SeveralFormulas
from sls.generators import GENERATORS
from tests import inputs, notations
from tests.browser.harness import Server, shown_page

ENDLESS = "?instance=pigeonhole&algorithm=walksat"
ENDINGS = {"satisfiable": "ends solved", "unsatisfiable": "proved unsatisfiable"}


def paste(visitor, text):
    if not visitor.dialog.is_visible():
        visitor.press("Paste")
    visitor.dialog.get_by_role("textbox", name="Clauses").fill(text)
    visitor.press("Open these clauses")


def formula_on_show(visitor):
    """As Share saves it."""
    visitor.press("Share")
    formula = sls.read(visitor.download("Save the formula"))
    visitor.close_dialog()
    return formula


def is_text(path):
    return path.suffix not in (*notations.NEED_A_FILE, ".bz2", ".xz") and not any(
        mark in path.read_bytes() for mark in (b"\0", b"\xff", b"\xe9")
    )


def test_settings_seed_and_starting_cell_make_a_new_run(visit):
    visitor = visit("?instance=random-20&algorithm=walksat")
    visitor.type("Seed", "7")
    expect(visitor.page).to_have_url(re.compile("seed=7"))
    visitor.press("Settings")
    visitor.page.get_by_label("starting assignment").fill("1 -2 3")
    visitor.type("noise", "2")
    expect(visitor.message).to_contain_text("noise must be a number from 0 to 1")
    visitor.page.get_by_label("noise").fill("0.25")
    visitor.press("Start a new run")
    expect(visitor.page).to_have_url(re.compile("noise=0.25.*start=10100"))
    visitor.press("Run to end")
    run = sls.Run(sample_instances.load("random-20"), "walksat", 7, noise=0.25, start=[1, -2, 3])
    run.advance(1_000_000)
    visitor.sees_step(run.steps)
    expect(visitor.page.locator(".explanation")).to_have_text(run.at(run.steps).explanation)


def test_a_bad_seed_is_refused_and_its_field_goes_back(visit):
    visitor = visit("?instance=queens&seed=4")
    visitor.type("Seed", "x")
    expect(visitor.message).to_contain_text("The seed must be a whole number")
    expect(visitor.page.get_by_label("Seed", exact=True)).to_have_value("4")


def test_simplifying_is_a_setting_that_a_link_carries(visit):
    visitor = visit("?instance=factoring&algorithm=walksat")
    visitor.press("Settings")
    visitor.pick("simplify", "units")
    visitor.press("Start a new run")
    expect(visitor.page).to_have_url(re.compile("instance=factoring.*simplify=units"))
    original = sample_instances.load("factoring")
    run = sls.Run(original, "walksat", simplify="units")
    run.advance(3)
    other = visit(url=visitor.page.url.replace("step=0", "step=3"))
    expect(other.page.locator(".explanation")).to_have_text(run.at(3).explanation)
    assert formula_on_show(other).clauses == original.clauses != run.formula.clauses


def test_algorithms_are_grouped_by_idea_with_a_line_on_each(visit):
    visitor = visit("?instance=random-20")
    groups = visitor.page.get_by_label("Algorithm", exact=True).locator("optgroup")
    assert groups.evaluate_all("all => all.map((group) => group.label)") == list(by_family())
    visitor.press("About the algorithms")
    for algorithm in ALGORITHMS.values():
        expect(shown_page(visitor.dialog)).to_contain_text(algorithm.summary())
    visitor.press("WalkSAT")
    visitor.sees_step(0, "WalkSAT")
    expect(visitor.dialog).to_be_hidden()


@pytest.mark.parametrize("way", ["upload", "paste"])
def test_small_files_give_the_expected_result_and_a_refusal_loses_nothing(visit, way):
    visitor = visit("?algorithm=paws&instance=random-100&step=33")
    for expected in sorted(inputs.EXPECTED, key=lambda row: row["result"]):
        path = inputs.FOLDER / expected["file"]
        name = path.name if way == "upload" else "Pasted clauses"
        if way == "upload":
            visitor.upload(path)
        elif is_text(path):
            paste(visitor, path.read_text("utf-8"))
        else:
            continue
        if path.suffix == ".col":  # a graph is no formula, but the page offers to encode it
            expect(shown_page(visitor.dialog)).to_contain_text(f"{name}: this is a graph")
            visitor.close_dialog()
            visitor.sees_step(33)
        elif expected["result"] == "refused":
            expect(visitor.message).to_contain_text(
                re.compile(f"{name}.*{expected['message names']}")
            )
            expect(visitor.formula).to_have_text("Random, 100 variables")
            visitor.sees_step(33)
        else:
            expect(visitor.notice).to_contain_text(f"; {expected['variables']} variable")
            expect(visitor.formula).to_have_text(name)
            expect(visitor.page.locator(".progress")).to_contain_text(ENDINGS[expected["result"]])
            if expected["warns"] != "either":
                expect(visitor.message).to_have_count(int(expected["warns"] == "yes"))
        visitor.dismiss()


@pytest.mark.parametrize("way", ["upload", "paste"])
def test_every_notation_is_read_and_named(visit, way):
    visitor = visit("?instance=four-variables")
    for case in notations.FORMULAS if way == "upload" else notations.PASTED:
        visitor.upload(case.path) if way == "upload" else paste(visitor, case.text)
        try:
            notation = sls.read(case.path).notation
        except (Ambiguous, SeveralFormulas):
            question = shown_page(visitor.dialog).filter(has_text="Open this formula")
            expect(question).to_contain_text(case.name if way == "upload" else "Pasted clauses")
            expect(question).to_contain_text(case.refusal)
            visitor.close_dialog()
        except sls.InputError:
            expect(visitor.message).to_contain_text(case.refusal, ignore_case=True)
            visitor.dismiss()
        else:
            expect(visitor.notice).to_contain_text(f"read as {notation};")
            case.check(formula_on_show(visitor))


def test_a_doubt_is_settled_in_a_menu_and_can_be_settled_again(visit):
    visitor, path = visit("?instance=queens"), notations.FOLDER / "count-first.txt"
    as_counts = "counts: the first line holds counts; 3 clauses"
    visitor.upload(path)
    visitor.pick("Notation", as_counts)
    visitor.press("Open this formula")
    expect(visitor.notice).to_contain_text("where the first line holds counts")
    assert formula_on_show(visitor).clauses == [[1, -2], [2, -3], [-3, -1]]

    visitor.pick("Formula", "Read it in another notation…")
    expect(shown_page(visitor.dialog)).to_contain_text("count-first.txt was read as numbers")
    visitor.pick("Notation", "lines: each line is one clause")
    visitor.press("Open this formula")
    expect(visitor.notice).to_contain_text("4 clauses")
    expect(visitor.formula).to_have_text("count-first.txt")

    visitor.press("Compare")
    visitor.press("Batch")
    visitor.page.get_by_label("Add a file", exact=True).set_input_files(path)
    visitor.pick("Notation", as_counts)
    visitor.press("Open this formula")
    expect(visitor.page.get_by_role("button", name="Remove count-first.txt")).to_be_visible()


def test_one_formula_of_an_archive_is_picked(visit, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        archive.writestr("set/a.cnf", "p cnf 1 1\n1 0\n")
        archive.writestr("set/b.cnf", "p cnf 3 2\n1 2 0\n-3 0\n")
    visitor = visit("?instance=queens")
    visitor.upload(tmp_path / "set.zip")
    expect(shown_page(visitor.dialog)).to_contain_text("set.zip holds 2 formulas")
    visitor.pick("Formula in the archive", "b.cnf")
    visitor.press("Open this formula")
    expect(visitor.formula).to_have_text("b.cnf")
    assert formula_on_show(visitor).clauses == [[1, 2], [-3]]


def test_a_large_upload_arrives_whole_and_opens_where_there_is_something_to_see(visit, tmp_path):
    formula = GENERATORS["random"](variables=300).generate(1)
    formula.comments = ["x" * 1000] * 22_000
    (tmp_path / "large.cnf").write_text(dimacs.write(formula))
    visitor = visit("?instance=queens")
    visitor.upload(tmp_path / "large.cnf")
    expect(visitor.card("Karnaugh map")).to_contain_text("All 300 neighbours")
    expect(visitor.page.locator(".circle-size")).to_contain_text("70 flips")
    assert formula_on_show(visitor).clauses == formula.clauses


def test_a_file_past_the_limit_is_refused_before_it_is_sent(visit, tmp_path):
    with (tmp_path / "huge.cnf").open("wb") as file:
        file.truncate(257 * 2**20)
    visitor = visit("?instance=queens")
    visitor.upload(tmp_path / "huge.cnf")
    expect(visitor.message).to_have_text("huge.cnf: its size is past the limit of 256 MB.")


def test_pasted_clauses_survive_a_mistake(visit):
    visitor = visit("?instance=queens")
    paste(visitor, "p cnf 3 2\n2 x3 0")
    expect(visitor.message).to_contain_text('line 2: expected a literal but found "x3"')
    expect(visitor.dialog.get_by_role("textbox")).to_have_value("p cnf 3 2\n2 x3 0")
    paste(visitor, "1 -2\n2 3")
    expect(visitor.card("Karnaugh map")).to_contain_text("All 3 neighbours")


def test_every_generator_is_in_the_page(visit):
    visitor = visit("?instance=four-variables")
    for key, family in GENERATORS.items():
        visitor.press("Generate")
        visitor.pick("Family", key)
        expect(shown_page(visitor.dialog)).to_contain_text(family.summary())
        visitor.press("Make it")
        expect(visitor.page).to_have_url(re.compile(f"instance={key}:"))
        if key in ("queens", "colouring"):
            expect(visitor.card("Problem")).to_contain_text(re.compile("attack|conflict"))


def test_a_dialog_keeps_the_keys_and_gives_the_focus_back(visit):
    visitor = visit(ENDLESS)
    visitor.sees_step(0)
    visitor.press("Share")
    expect(visitor.dialog).to_be_focused()
    for key in ("ArrowRight", "Shift+Tab", "Shift+Tab"):
        visitor.page.keyboard.press(key)
    assert visitor.dialog.evaluate("(dialog) => dialog.matches(':focus-within')")
    visitor.close_dialog()
    expect(visitor.page.get_by_role("button", name="Share")).to_be_focused()
    visitor.press("Step")
    visitor.sees_step(1)


def test_the_appearance_follows_the_system_until_it_is_chosen_and_is_then_remembered(visit):
    def sees(scheme, size):
        expect(surface).to_have_css("color-scheme", scheme)
        expect(surface).to_have_css("font-size", size)

    visitor = visit("?instance=queens", color_scheme="dark")
    surface = visitor.page.locator(".flipscope")
    sees("dark", "14px")
    visitor.press("Light or dark theme")
    visitor.press("Projector mode")
    sees("light", "17.08px")
    expect(visitor.page.locator("html")).to_have_attribute("data-projector", "on")
    visitor.page.reload()
    sees("light", "17.08px")
    visitor.press("Projector mode")
    visitor.page.set_viewport_size({"width": 1920, "height": 1080})
    sees("light", "16.8px")


def test_two_visitors_do_not_share_a_run(visit):
    one, other = visit(ENDLESS), visit(ENDLESS)
    one.press("Run to end")
    one.press("Stop")
    expect(one.page.locator(".progress")).not_to_contain_text("of 10,000 ")
    one.pick("Algorithm", "gsat")
    one.sees_step(0, "GSAT")
    other.press("Step")
    other.sees_step(1, "WalkSAT")
    expect(other.page.locator(".progress")).to_contain_text("of 10,000 ")


def test_workbenches_in_someone_elses_page_keep_to_their_boxes(visit, tmp_path):
    (tmp_path / "theirs.py").write_text(THEIR_APP)
    with Server.of_app(tmp_path, tmp_path / "theirs.py") as server:
        visitor = visit("?seed=9", url=server.url, height=1600)
        page, (first, second) = visitor.page, map(visitor.page.locator(".flipscope").nth, (0, 1))
        expect(first).to_contain_text("Step 3,406, by WEIGHT")
        second.get_by_label("Upload", exact=True).set_input_files(inputs.FOLDER / "clean.cnf")
        expect(page.get_by_text("They show clean.cnf")).to_be_visible()
        second.get_by_role("button", name="Light or dark theme").click()
        expect(second).to_have_css("color-scheme", "dark")
        second.get_by_role("button", name="Share").click()
        expect(visitor.dialog.get_by_role("button", name="Save the formula")).to_be_visible()
        expect(visitor.dialog.get_by_role("button", name="Copy the link")).to_be_hidden()
        first.get_by_role("button", name="Step", exact=True).click()
        expect(first).to_contain_text("Step 3,407, by WEIGHT")
        expect(first).to_have_css("color-scheme", "light")
        assert (page.url, page.title()) == (server.url + "?seed=9", "Theirs")
        assert not server.faults() and not visitor.leave()


THEIR_APP = """
import panel as pn
import views

pn.extension()
first, second = views.Workbench(), views.Workbench(link="?instance=queens")
caption = pn.bind(lambda run: f"They show {run and run.formula.name}", second.param.run)
pn.Column(caption, first, second, sizing_mode="stretch_width").servable(title="Theirs")
"""
