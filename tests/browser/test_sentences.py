"""A knowledge base, typed into the page."""

from playwright.sync_api import expect

RULE = "B1,1 ⇔ (P1,2 ∨ P2,1)"


def test_sentences_show_their_clauses_as_they_are_typed_and_name_the_conflict(visit):
    visitor = visit("?algorithm=walksat")
    visitor.press("Paste")
    box, preview = visitor.dialog.get_by_role("textbox"), visitor.dialog.get_by_role("group")
    box.press_sequentially("a =>")
    expect(preview).to_contain_text("expected a variable")
    box.fill(f"R1: {RULE}\nR2: ¬B1,1\nR3: W ⇒ S\nR4: P1,2")
    rows = [RULE, "¬B1,1 ∨ P1,2 ∨ P2,1", "B1,1 ∨ ¬P1,2", "B1,1 ∨ ¬P2,1"]
    expect(preview.locator("tbody").first.locator(".wide")).to_have_text(rows)

    visitor.press("Open these clauses")
    expect(visitor.dialog).to_be_hidden()
    visitor.press("Clauses")
    listed = visitor.page.get_by_role("group", name="All clauses")
    expect(listed.locator("tbody").first.locator(".wide")).to_have_text(rows)
    assert visitor.accessibility_faults() == []

    visitor.press("Diagnose")
    expect(visitor.card("Conflict").locator(".chip")).to_have_text([RULE, "¬B1,1", "P1,2"])
