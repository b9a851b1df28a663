"""The Compare tab: the race, and batches."""

import csv
import re
import subprocess
import sys
import zipfile
from collections import Counter

import psutil
import pytest
from playwright.sync_api import expect

import sample_instances
from sls import Run
from sls.formats import dimacs
from tests.browser.harness import ROOT
from tests.browser.plots import Plot
from tests.experiments.test_costs import lowest_cost, weighted
from views.figures.palette import CARD, DARK

ENDLESS = {"Runs of each": "1000", "Step cutoff": "10000000", "Seconds a run": ""}


def open_batch(visit, instance, *algorithms):
    visitor = visit(f"?instance={instance}&tab=compare")
    visitor.press("Batch")
    for place, algorithm in enumerate(algorithms, 1):
        visitor.pick(f"Algorithm {place}", algorithm)
    return visitor


def start(visitor, fields):
    for label, text in fields.items():
        visitor.page.get_by_label(label).fill(text)
    visitor.press("Start")
    return visitor.page.locator(".batch-progress > div")


def downloaded_rows(visitor):
    return list(csv.DictReader(visitor.download("Download CSV").read_text().splitlines()))


def test_a_batch_is_cancelled_and_rerun_and_its_slowest_run_opens_in_explore(visit):
    visitor = open_batch(visit, "one-solution-200", "WalkSAT", "WEIGHT")
    progress = start(visitor, ENDLESS)
    expect(Plot(visitor, "share of runs solved").element).to_be_visible()

    other = visit("?instance=random-100&algorithm=weight&step=0")
    for step in range(1, 6):
        other.press("Step")
        other.sees_step(step)
    expect(progress).to_contain_text("Running")

    visitor.press("Cancel")
    expect(progress).to_contain_text("Stopped")
    assert progress.inner_text() == f"Stopped: {len(downloaded_rows(visitor))} of 2,000 runs"

    visitor.pick("Algorithm 1", "ANC")
    expect(start(visitor, {"Runs of each": "10"})).to_have_text("Finished: 20 of 20 runs")
    rows = downloaded_rows(visitor)
    slowest = max(rows, key=lambda row: int(row["steps"]))
    run = Run(sample_instances.load("one-solution-200"), slowest["algorithm"], int(slowest["seed"]))
    run.advance(10_000_000)
    assert (len(rows), int(slowest["steps"])) == (20, run.steps)
    visitor.press("Open the slowest run")
    visitor.sees_step(run.steps, by=run.algorithm.title)
    expect(visitor.page.get_by_text(f"of {run.steps:,} · 0 false clauses")).to_be_visible()

    visitor.press("Compare")
    boxes = Plot(visitor, "Box plots")
    boxes.element.scroll_into_view_if_needed()
    steps, y = (boxes.column("runs", name)[-1] for name in ("length", "y"))
    assert steps == int(rows[-1]["steps"])
    boxes.click(steps, y)
    visitor.sees_step(steps, by="WEIGHT")

    visitor.press("Compare")
    visitor.press("Faster runs")
    expect(visitor.card("Runs")).to_contain_text("11 to 20 of 20")
    visitor.card("Runs").get_by_role("button", name="Replay").last.press("Enter")
    visitor.sees_step(min(int(row["steps"]) for row in rows))


def test_the_first_batch_is_the_papers_and_tells_anc_from_weight(visit):
    visitor = visit("?tab=compare")
    visitor.press("Batch")
    expect(visitor.page.get_by_label("Runs of each")).to_have_value("5")
    expect(start(visitor, {"Seconds a run": ""})).to_have_text("Finished: 200 of 200 runs")
    expect(visitor.card("Standings")).to_contain_text("anc needs fewer steps than weight")
    assert len({row["instance"] for row in downloaded_rows(visitor)}) == 20


def test_an_archive_adds_all_its_formulas_and_they_can_be_simplified(visit, tmp_path):
    names = ["<img src=x onerror=alert(1)>.cnf", "b.cnf"]
    with zipfile.ZipFile(tmp_path / "<i>set.zip", "w") as archive:
        for name in names:
            archive.writestr(
                name, "p cnf 20 20\n1 0\n" + "".join(f"-{v} {v + 1} 0\n" for v in range(1, 20))
            )
    visitor = open_batch(visit, "queens", "WalkSAT")
    visitor.press("Remove algorithm 2")
    visitor.page.get_by_label("Add a file", exact=True).set_input_files(tmp_path / "<i>set.zip")
    expect(visitor.page.get_by_text("<i>set.zip", exact=True).first).to_be_visible()
    visitor.page.get_by_label("The formula on show").uncheck()
    visitor.pick("Simplify", "units")
    expect(start(visitor, {"Runs of each": "2"})).to_have_text("Finished: 4 of 4 runs")
    expect(visitor.card("Runs")).to_contain_text(names[0])
    assert {(row["instance"], row["steps"]) for row in downloaded_rows(visitor)} == {
        (name, "0") for name in names
    }


def test_leaving_the_page_ends_its_batch(visit, server):
    def workers():
        return psutil.Process(server.process.pid).num_threads()

    visitor = open_batch(visit, "pigeonhole", "WalkSAT", "PAWS")
    start(visitor, ENDLESS)
    expect(visitor.card("Standings")).to_contain_text("No run was solved")
    busy = workers()
    visitor.page.goto("about:blank")
    visitor.until(lambda: workers() <= busy - 2)


def test_a_sweep_over_two_instances_and_a_batch_that_is_too_large(visit):
    visitor = open_batch(visit, "random-100", "WalkSAT", "PAWS")
    visitor.pick("Add a sample", "Queens, 8 by 8")
    visitor.pick("Sweep", "noise")
    start(visitor, {"Runs of each": "500", "Step cutoff": "5000", "over the values": "0.5, 1"})
    expect(visitor.message).to_contain_text("6,000 runs is past the limit of 2,000")

    expect(start(visitor, {"Runs of each": "8"})).to_have_text("Finished: 96 of 96 runs")
    visitor.pick("Instance", "Random, 100 variables")
    expect(visitor.card("Runs")).to_contain_text("1 to 10 of 24")
    expect(visitor.card("Standings")).to_contain_text("half the seeds picked noise=0.5")
    assert Plot(visitor, "Median run length").column("best", "x") == [0]
    for button, figure, label in (
        ("Seconds", "share of runs solved", "seconds (log scale)"),
        ("Revisits", "A histogram", "revisits"),
        ("Ends of tries", "A histogram", "false clauses at the end of a try"),
    ):
        visitor.press(button)
        plot = Plot(visitor, figure)
        plot.until(
            lambda plot=plot, label=label: label in (plot.ask("plot.below[0].axis_label") or "")
        )


def test_the_phase_transition_is_drawn_and_a_fresh_formula_is_replayed(visit):
    visitor = visit("?tab=compare")
    visitor.press("Batch")
    visitor.page.get_by_label("Runs of each").fill("10")
    visitor.page.get_by_label("Step cutoff").click()
    visitor.press("Or draw the phase transition")
    expect(visitor.page.locator(".batch-progress > div")).to_have_text("Finished: 120 of 120 runs")
    rows = downloaded_rows(visitor)
    solved = Counter(float(row["ratio"]) for row in rows if row["status"] == "satisfiable")
    plot = Plot(visitor, "share of satisfiable formulas")
    assert plot.column("shares", "y") == [solved[x] / 10 for x in plot.column("shares", "x")]
    expect(visitor.card("Formulas")).to_contain_text("passes 50% between ratio")

    slowest = max(rows, key=lambda row: int(row["steps"]))
    visitor.press("Open the slowest run")
    visitor.sees_step(int(slowest["steps"]), by="WalkSAT")
    expect(visitor.page).to_have_url(re.compile(f"{slowest['instance']},seed={slowest['seed']}&"))

    visitor.press("Compare")
    start(visitor, {"over the values": "9, 10"})
    expect(visitor.card("Standings")).to_contain_text("Every formula is unsatisfiable")
    visitor.pick("Sweep", "length")
    progress = start(visitor, {"over the values": "3, 21"})
    expect(visitor.message).to_contain_text("length must be a whole number from 1 to 20")
    visitor.pick("Sweep", "variables")
    start(visitor, {"over the values": "2, 20"})
    expect(visitor.message).to_contain_text("needs as many variables")
    expect(progress).to_contain_text("Stopped")


def test_a_race_has_one_start_and_one_cursor(visit):
    visitor = visit("?instance=one-solution-100&tab=compare")
    page, circles = visitor.page, [visitor.card(f"Circles of {n}") for n in ("WEIGHT", "ANC")]
    outcomes = page.locator(".outcome div")
    expect(outcomes).to_have_text([re.compile("Solved in")] * 2)
    visitor.press("First step")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    for card in circles:
        expect(card).to_contain_text("3 flips, 4 assignments")
    left, right = (Plot(visitor, "False clauses by step", side) for side in (0, 1))
    assert max(left.column("unsat", "unsat")) == max(right.column("unsat", "unsat"))  # the start

    right.click(600, 0)
    expect(circles[0]).to_contain_text("70 flips")
    whole = left.steps
    visitor.card("ANC").get_by_role("button", name="Zoom in").click()
    left.until(lambda: left.steps == right.steps != whole)

    visitor.pick("The right algorithm", "WalkSAT")
    visitor.card("Circles of WalkSAT").wait_for()
    visitor.press("Settings of the right algorithm")
    visitor.type("noise", "2")
    expect(visitor.message).to_contain_text("noise must be a number from 0 to 1")
    page.get_by_label("noise", exact=True).fill("1")
    visitor.press("Apply")
    expect(outcomes.last).to_contain_text("Unsolved after 200,000 steps")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_a_race_or_a_batch(visit, theme):
    visitor = visit("?instance=random-20&tab=compare", color_scheme=theme)
    visitor.card("Circles of ANC").wait_for()
    assert visitor.accessibility_faults() == []
    visitor.press("Batch")
    expect(start(visitor, {"Runs of each": "6"})).to_have_text("Finished: 12 of 12 runs")
    visitor.card("Runs").wait_for()
    assert visitor.accessibility_faults() == []


def test_the_papers_report_draws_its_figures_with_no_server(visit, tmp_path):
    report = tmp_path / "report.html"
    command = ["-m", "sls.cli", "reproduce", "selman-kautz", "--effort", "0.005", "-o", report]
    subprocess.run([sys.executable, *command], cwd=ROOT, check=True, capture_output=True)
    visitor = visit(url=report.as_uri(), ready="canvas", color_scheme="dark")
    figures = visitor.page.locator("figure")
    expect(figures.get_by_role("img")).to_have_count(figures.count())
    plot = Plot(visitor, "The first try at 100 variables")
    assert plot.column("lines", "tip") == ["gsat"]
    plot.until(lambda: plot.ask("plot.background_fill_color") == DARK[CARD])


def test_soft_clauses_get_algorithms_that_fit_and_a_target_that_can_be_changed(visit, tmp_path):
    formula, visitor = weighted(2), visit("?tab=compare")
    (tmp_path / "costs.wcnf").write_text(dimacs.write(formula))
    visitor.upload(tmp_path / "costs.wcnf")
    best, standings = lowest_cost(formula), visitor.card("Standings")
    expect(visitor.page.locator(".outcome").first).to_contain_text(f"the optimum of {best:,} in")
    visitor.press("Batch")
    expect(start(visitor, {"Runs of each": "6"})).to_have_text("Finished: 12 of 12 runs")
    expect(standings).to_contain_text(f"The target is the optimum, a cost of {best:,}")
    rows = downloaded_rows(visitor)
    assert Counter(row["algorithm"] for row in rows) == {"spb": 6, "nuwls": 6}
    assert min(int(row["best_cost"]) for row in rows) == best
    visitor.type("Target cost", str(best - 1))
    expect(standings).to_contain_text("No run reached a target")
    visitor.type("Target cost", "cheap")
    expect(visitor.message).to_contain_text("The target must be a whole number")

    visitor.pick("Formula", "random-20")
    expect(visitor.page.get_by_label("Algorithm 1", exact=True)).to_have_value("WEIGHT")
