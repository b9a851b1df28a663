"""A puzzle or a graph in place of a formula: the page offers to encode it."""

import re

from playwright.sync_api import expect

from sls.generators import generate
from tests.browser.harness import shown_page
from tests.browser.test_shell import formula_on_show, paste
from tests.formats.test_unencoded import PUZZLE, ROWS, WHEEL


def test_a_pasted_puzzle_is_kept_if_declined_and_gets_a_link_if_encoded(visit):
    visitor, text = visit("?instance=queens"), "\n".join(ROWS)
    paste(visitor, text)
    expect(shown_page(visitor.dialog)).to_contain_text("a Sudoku with 30 givens")
    visitor.close_dialog()
    expect(visitor.page).to_have_url(re.compile("instance=queens"))

    visitor.press("Paste")
    expect(visitor.dialog.get_by_role("textbox")).to_have_value(text)
    visitor.press("Open these clauses")
    visitor.press("Encode it")
    expect(visitor.page).to_have_url(re.compile(re.escape(f"instance=sudoku:puzzle={PUZZLE}")))
    linked = visit("?" + visitor.page.url.partition("?")[2])
    assert formula_on_show(linked).clauses == generate("sudoku", puzzle=PUZZLE).clauses


def test_the_generator_takes_a_puzzle_on_nine_lines(visit):
    visitor = visit("?instance=queens")
    visitor.press("Generate")
    visitor.pick("Family", "sudoku")
    visitor.dialog.get_by_role("textbox", name="puzzle").fill("\n".join(ROWS))
    visitor.press("Make it")
    expect(visitor.page).to_have_url(re.compile(re.escape(f"puzzle={PUZZLE}")))


def test_an_uploaded_graph_is_encoded_in_the_chosen_colours(visit, tmp_path):
    (file := tmp_path / "<b>wheel.col").write_text(WHEEL)
    visitor = visit("?instance=queens")
    visitor.upload(file)
    expect(shown_page(visitor.dialog)).to_contain_text("<b>wheel.col: this is a graph of 6 nodes")
    visitor.pick("Colours", "5")
    visitor.press("Encode it")
    expect(visitor.dialog).to_be_hidden()
    formula = formula_on_show(visitor)
    assert (formula.variables, len(formula.families["edge"])) == (6 * 5, 10)


def test_a_graph_is_added_to_a_batch_which_says_that_it_is_easiest(visit, tmp_path):
    (file := tmp_path / "wheel.col").write_text(WHEEL)
    visitor = visit("?instance=pigeonhole&tab=compare")
    visitor.press("Batch")
    visitor.pick("Algorithm 1", "WalkSAT")
    with visitor.page.expect_file_chooser() as chooser:
        visitor.press("Add a file")
    chooser.value.set_files(file)
    visitor.press("Encode it")
    expect(visitor.dialog).to_be_hidden()
    for label, text in {"Runs of each": "8", "Step cutoff": "500"}.items():
        visitor.page.get_by_label(label).fill(text)
    visitor.press("Start")
    verdict = "With walksat, wheel.col in 4 colours is easiest"
    expect(visitor.card("Standings")).to_contain_text(verdict)
