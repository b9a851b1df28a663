"""Links, saved runs, exports and images."""

import re
import shutil

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
from tests import inputs
from tests.browser.harness import Server, shown_page
from tests.browser.plots import Plot
from tests.browser.test_layout import CHECK
from views.exports import offline_page

MARKUP = "<img src=x onerror=console.error(1)>"
HOSTILE = (
    f"c var 1 </script>{MARKUP}\nc var 2 {MARKUP}\np cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
)


def drawn(visitor):
    """Enough of the page to tell one cell of one run from any other."""
    return visitor.card("This step").aria_snapshot().split("\n", 3)[-1]


def test_a_link_shows_the_same_cell_in_a_new_browser(visit):
    one = visit("?instance=queens:size=9,seed=2&algorithm=novelty%2B&noise=0.3")
    one.pick("Formula", "pigeonhole")
    expect(one.page).to_have_url(re.compile("pigeonhole"))
    one.type("Seed", "5")
    expect(one.page).to_have_url(re.compile("seed=5"))
    one.type("Current step", "12,345")
    expect(one.page).to_have_url(re.compile("noise=0.3&step=12345"))
    other = visit(url=one.page.url)
    other.sees_step(12_345, "Novelty+")
    assert drawn(other) == drawn(one)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("?instance=queens&seed=many", "seed must be a whole number"),
        ("?algorithm=walksat&noise=7", "noise must be a number from 0 to 1"),
        (f"?algorithm={MARKUP}", "There is no algorithm"),
        (f"?instance={inputs.FOLDER / 'clean.cnf'}", "There is no sample"),
        ("?instance=upload&step=3", "a link cannot carry"),
    ],
    ids=["seed", "parameter", "markup", "path", "upload"],
)
def test_a_bad_link_opens_the_default_with_a_message(visit, query, message):
    visitor = visit(query)
    expect(visitor.message).to_contain_text(message)
    expect(visitor.formula).to_have_text("One solution, 100 variables")


@pytest.mark.parametrize(
    ("extra", "remark"),
    [
        ("utm_source=moodle&lti=3&fbclid=x&ref=a&id=4&user=me", None),
        ("sead=4", 'The link\'s "sead" was ignored. Did you mean "seed"?'),
        ("Noize=0.1", 'Did you mean "noise"?'),
        ("increment=two", "WalkSAT has no such parameter"),
    ],
)
def test_a_link_opens_despite_parameters_that_are_not_ours(visit, extra, remark):
    visitor = visit(f"?{extra}&instance=queens&algorithm=walksat&step=4")
    visitor.sees_step(4, "WalkSAT")
    expect(visitor.page).to_have_url(
        re.compile(r"\?instance=queens&algorithm=walksat&seed=1&step=4$")
    )
    if remark:
        expect(visitor.message).to_contain_text(remark)
    else:
        expect(visitor.message).to_have_count(0)


def test_the_link_is_copied(visit):
    visitor = visit("?instance=queens&step=4", permissions=["clipboard-read", "clipboard-write"])
    expect(visitor.page).to_have_url(re.compile("seed=1"))
    visitor.press("Share")
    visitor.press("Copy the link")
    expect(shown_page(visitor.dialog)).to_contain_text("Copied")
    assert visitor.page.evaluate("navigator.clipboard.readText()") == visitor.page.url


def test_an_upload_survives_a_reload_and_is_shared_as_a_saved_run(visit, tmp_path):
    (tmp_path / "mine.cnf").write_text(HOSTILE)
    visitor = visit("?instance=queens")
    visitor.upload(tmp_path / "mine.cnf")
    expect(visitor.page).to_have_url(re.compile("instance=upload"))
    visitor.type("Current step", "25")
    expect(visitor.page).to_have_url(re.compile("step=25"))
    before = drawn(visitor)
    visitor.page.reload()
    visitor.sees_step(25)
    assert drawn(visitor) == before

    visitor.press("Share")
    expect(visitor.page.get_by_role("dialog")).to_contain_text("A link cannot carry your own file")
    saved = visitor.download("Save the run")
    other = visit("?instance=queens&algorithm=gsat")
    other.upload(saved)
    expect(other.notice).to_contain_text("read as a saved run")
    expect(other.page.locator(".progress")).to_contain_text(f"of {sls.load(saved).steps:,} ")
    other.type("Current step", "25")
    other.sees_step(25)
    assert drawn(other) == before


def test_an_export_plays_offline_and_shows_markup_as_text(visit, tmp_path):
    visitor = visit("?instance=queens")
    visitor.upload({"name": f"{MARKUP}.cnf", "mimeType": "text/plain", "buffer": HOSTILE.encode()})
    expect(visitor.page.locator(".top-bar")).to_contain_text(MARKUP)
    expect(visitor.card("This step")).to_contain_text(f"</script>{MARKUP}")
    visitor.type("Current step", "501")
    visitor.sees_step(501)
    explanation = visitor.page.locator(".explanation").inner_text()
    visitor.press("Step back")
    expect(visitor.page).to_have_url(re.compile("step=500"))
    visitor.press("Share")
    file = shutil.copy(visitor.download("Export a page"), tmp_path / "export.html")

    offline = visit(url=file.as_uri(), offline=True)
    offline.sees_step(500)
    expect(offline.page.get_by_text(f"{MARKUP}.cnf").first).to_be_visible()
    expect(offline.card("This step")).to_contain_text(f"</script>{MARKUP}")
    keys = offline.page.keyboard
    keys.press("ArrowRight")
    expect(offline.page.locator(".explanation")).to_have_text(explanation)
    offline.press("Pseudocode")
    lit = offline.page.locator(".pseudocode [aria-current]")
    expect(lit.last).to_contain_text("flip it" if "steepest" in explanation else "add 1")
    expect(offline.page.get_by_text("False clauses before the step")).to_be_hidden()
    offline.page.locator(".explanation").click()
    keys.press("End")
    offline.sees_step(1400)
    keys.press("Home")
    keys.press("Space")
    expect(offline.page.get_by_role("textbox", name="Current step")).to_have_value(
        re.compile("4(0[3-9]|[1-9].)")
    )
    assert offline.page.locator("img").count() == visitor.page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("sample", "algorithm", "details"),
    [
        ("one-solution-50", "anc", ["Weights", "Added clauses", "Clauses"]),
        ("colouring", "pawsi", ["Island"]),
        ("factoring", "cmcf", ["Modules"]),
        ("pigeonhole", "mlsls", ["Decisions"]),
    ],
)
def test_an_export_has_every_detail_of_the_page(visit, tmp_path, sample, algorithm, details):
    run = sls.Run(sample_instances.load(sample), algorithm)
    run.advance(10_000)
    step = min(run.steps - 1, 40)
    (tmp_path / "run.html").write_text(offline_page.page(run, step - 1, most=30), "utf-8")
    offline = visit(url=(tmp_path / "run.html").as_uri(), offline=True)
    live = visit(f"?instance={sample}&algorithm={algorithm}&step={step}")
    offline.press("Step")
    choices = [each.page.locator(".details button").all_inner_texts() for each in (offline, live)]
    assert [*choices[0], "By hand"] == choices[1] and set(details) <= set(choices[0])
    for detail in details:
        offline.press(detail)
        live.press(detail)
        table = offline.card("This step").locator("table:visible").last
        expected = shown_page(live.card("This step")).locator("table").last
        expect(expected).to_have_text(table.text_content())
        assert offline.page.evaluate(CHECK) == []


def test_an_export_jumps_to_events_and_shows_the_whole_run(visit, tmp_path):
    run = sls.Run(sample_instances.load("one-solution-100"), "weight")
    run.advance(1000)
    (tmp_path / "run.html").write_text(offline_page.page(run, 500, most=40), "utf-8")
    offline = visit(url=(tmp_path / "run.html").as_uri(), offline=True)
    bumps = run.trace.steps_with(sls.Kind.WEIGHT_BUMP)
    offline.pick("Kind of event", "▲ Weight bump")
    offline.press("Next event")
    offline.sees_step(bumps[bumps > 500][0])
    offline.press("Previous event")
    offline.sees_step(bumps[bumps <= 500][-1])
    for button, steps in {"Whole run": [-0.5, 1000.5], "These steps": [479.5, 520.5]}.items():
        offline.press(button)
        assert Plot(offline, "False clauses by step").steps == steps


def test_serve_opens_on_its_file_behind_a_password_and_shows_a_lost_connection(browser, tmp_path):
    with Server.of_command(tmp_path, inputs.FOLDER / "clean.cnf", "--password", "sesame") as server:
        page = browser.new_page()
        page.set_default_timeout(120_000)
        page.goto(server.url)
        page.fill("[name=username]", "student")
        page.fill("[name=password]", "sesame")
        page.keyboard.press("Enter")
        expect(page.locator(".top-bar")).to_contain_text("clean.cnf")
    expect(page.get_by_role("alert")).to_contain_text("The connection to the server was lost")
    page.close()
