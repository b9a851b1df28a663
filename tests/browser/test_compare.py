"""The Compare tab: the race, and batches."""

import csv
import re
import time

import psutil
from playwright.sync_api import expect

import sample_instances
from sls import Run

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
    return visitor.page.locator("#batch-progress")


def downloaded_rows(visitor):
    return list(csv.DictReader(visitor.download("Download CSV").read_text().splitlines()))


def test_a_batch_is_cancelled_and_rerun_and_its_slowest_run_opens_in_explore(visit):
    visitor = open_batch(visit, "one-solution-100", "walksat", "weight")
    progress = start(visitor, ENDLESS)
    expect(visitor.card("Distribution").locator("svg.chart")).to_be_visible()

    other = visit("?instance=random-100&algorithm=weight&step=0")
    for step in range(1, 6):
        other.press("Step")
        other.sees_step(step)
    expect(progress).to_contain_text("Running")

    visitor.press("Cancel")
    expect(progress).to_contain_text("Stopped")
    assert progress.inner_text() == f"Stopped: {len(downloaded_rows(visitor))} of 2,000 runs"

    visitor.pick("Algorithm 1", "anc")
    expect(start(visitor, {"Runs of each": "10"})).to_have_text("Finished: 20 of 20 runs")
    rows = downloaded_rows(visitor)
    slowest = max(rows, key=lambda row: int(row["steps"]))
    run = Run(sample_instances.load("one-solution-100"), slowest["algorithm"], int(slowest["seed"]))
    run.advance(10_000_000)
    assert (len(rows), int(slowest["steps"])) == (20, run.steps)
    visitor.press("Open the slowest run")
    visitor.sees_step(run.steps, by=run.algorithm.title)
    expect(visitor.page.locator("#progress")).to_contain_text(f"of {run.steps:,} · unsat 0")

    visitor.press("Compare")
    mark = visitor.card("Box plots").locator("[data-do=replay]").last
    steps = re.search(r"([\d,]+) steps", mark.get_attribute("data-tip"))[1]
    mark.click()
    visitor.sees_step(int(steps.replace(",", "")), by="WEIGHT")


def test_leaving_the_page_ends_its_batch(visit, server):
    def workers():
        return psutil.Process(server.process.pid).num_threads()

    visitor = open_batch(visit, "pigeonhole", "walksat", "paws")
    start(visitor, ENDLESS)
    expect(visitor.card("Standings")).to_contain_text("No run was solved")
    busy = workers()
    visitor.page.goto("about:blank")
    for _ in range(600):
        if workers() <= busy - 2:
            return
        time.sleep(0.1)
    raise AssertionError("The batch is still running.")


def test_a_sweep_over_two_instances_and_a_batch_that_is_too_large(visit):
    visitor = open_batch(visit, "random-100", "walksat", "paws")
    visitor.pick("Add a sample", "queens")
    visitor.pick("Parameter to sweep", "noise")
    start(visitor, {"Runs of each": "500", "Step cutoff": "5000", "over the values": "0.5, 1"})
    expect(visitor.message).to_contain_text("6,000 runs is past the limit of 2,000")

    expect(start(visitor, {"Runs of each": "8"})).to_have_text("Finished: 96 of 96 runs")
    visitor.pick("Instance", "Random, 100 variables")
    expect(visitor.card("Runs")).to_contain_text("1 to 10 of 24")
    expect(visitor.card("Standings")).to_contain_text("noise=0.5 did best")
    expect(visitor.card("Sweep").locator("circle.ink")).to_have_count(1)
    visitor.press("Seconds")
    expect(visitor.card("Distribution")).to_contain_text("seconds (log scale)")
    for button, title in (("Revisits", "revisits (log"), ("Unsat at a try's end", "end of a try")):
        visitor.press(button)
        expect(visitor.card("Histograms")).to_contain_text(title)


def test_a_race_has_one_start_and_one_cursor(visit):
    visitor = visit("?instance=one-solution-100&tab=compare")
    page, circles = visitor.page, [visitor.card(f"Circles of {n}") for n in ("WEIGHT", "ANC")]
    expect(page.locator(".outcome")).to_have_text([re.compile("Solved in")] * 2)
    visitor.press("First step")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    for card in circles:
        expect(card).to_contain_text("3 flips, 4 cells")
    starts = [card.locator("[data-do=centre_on].node").first for card in circles]
    assert starts[0].get_attribute("data-value") == starts[1].get_attribute("data-value")

    visitor.card("ANC").locator("[data-axis]").click(position={"x": 160, "y": 40})
    expect(circles[0]).to_contain_text("70 flips")

    visitor.pick("The right algorithm", "walksat")
    visitor.card("Circles of WalkSAT").wait_for()
    page.get_by_label("Settings of the right algorithm").click()
    visitor.type("noise", "2")
    expect(visitor.message).to_contain_text("noise must be a number from 0 to 1")
    page.get_by_label("noise", exact=True).fill("1")
    visitor.press("Apply")
    expect(page.locator(".outcome").last).to_contain_text("Unsolved after 200,000 steps")
