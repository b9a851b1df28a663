"""The Map tab, its overlay in Explore, and its offline page."""

import re
import subprocess
import sys
import zipfile

from playwright.sync_api import expect

import sample_instances
import sls
from sls.generators import generate
from tests.browser.harness import ROOT
from tests.browser.plots import Plot

SMALL = "?tab=map&instance=random:variables=14,ratio=3,seed=1&algorithm=weight&seed=1"
FORMULA = generate("random", 1, variables=14, ratio=3)


def cell_at(column, row, side=7):
    bits = "".join(f"{place ^ place >> 1:0{side}b}" for place in (int(row), int(column)))
    return [variable if bit == "1" else -variable for variable, bit in enumerate(bits, 1)]


def unsat(formula, cell):
    return sum(not set(clause) & set(cell) for clause in formula.clauses)


def numbered_cells(space):
    space.until(lambda: space.column("numbers", "text"))
    return space.ask(
        "(({ x, y, text }) => text.map((each, at) => [x[at], y[at], Number(each)]))"
        "(plot.renderers.find((drawn) => drawn.name === 'numbers').data_source.data)"
    )


def cursor_on(plot):
    return plot.column("cursor", "x") + plot.column("cursor", "y")


def finished(visitor):
    expect(visitor.card("Distance to a solution")).to_contain_text("ANC solves all 10 runs")
    return visitor


def test_it_opens_on_a_finished_example_whose_points_open_in_explore(visit):
    visitor = finished(visit("?tab=map"))
    expect(visitor.card("Distance to a solution")).to_contain_text("Distances are exact")
    curves = Plot(visitor, "distance from the nearest solution")
    curves.until(lambda: len(curves.column("runs", "hue")) == 21)
    step = int(max(curves.column("solved", "step")))
    curves.click(step, 0)
    visitor.sees_step(step, "ANC")
    expect(visitor.page.locator(".transport:visible")).to_contain_text(" 0 false clauses")


def test_a_point_of_the_projection_opens_in_explore(visit):
    visitor = finished(visit("?tab=map"))
    visitor.settle()
    cells = Plot(visitor, "projected on a plane")
    x, y, steps = (cells.column("targets", name) for name in ("x", "y", "step"))
    lowest = y.index(min(y))
    cells.click(x[lowest], y[lowest])
    visitor.sees_step(steps[lowest])


def test_a_valley_is_read_and_opened_by_keyboard(visit):
    visitor = finished(visit("?tab=map"))
    visitor.press("List the valleys")
    expect(visitor.card("Valleys")).to_contain_text("Constant in 95% of its assignments")
    visitor.press("Open its centre in Explore")
    expect(visitor.card("This step")).to_be_visible()
    expect(visitor.page.locator(".transport:visible")).to_contain_text(" 1 false clause ")


def test_other_runs_can_be_mapped_and_saved_and_bad_ones_lose_nothing(visit):
    visitor = finished(visit("?tab=map"))
    visitor.type("Runs", "5000")
    visitor.press("Map these")
    expect(visitor.message).to_contain_text("The number of runs of each algorithm")
    finished(visitor).type("Runs", "3")
    visitor.page.get_by_label("Algorithm 2 of the map").select_option(label="(none)")
    visitor.press("Map these")
    expect(visitor.card("Distance to a solution")).to_contain_text("WalkSAT ends all 3 runs")
    rows = visitor.download("Save CSV").read_text().splitlines()[1:]
    assert {row.split(",")[0] for row in rows} == {"1", "2", "3", "4"}  # with the run on show
    with zipfile.ZipFile(visitor.download("Save for STNWeb")) as archive:
        rows = archive.read(*archive.namelist()).split()
    assert {row.split(b",")[0] for row in rows} == {b"1", b"2", b"3"}


def test_a_long_map_can_be_stopped_and_keeps_its_runs(visit):
    visitor = visit("?tab=map&instance=random:variables=40,ratio=8")
    card = visitor.card("Distance to a solution")
    expect(card).to_contain_text("all 10 runs")
    visitor.settle()
    visitor.type("Runs", "100")
    visitor.type("Steps", "3,000,000")
    visitor.press("Map these")
    expect(card).not_to_contain_text("all 10 runs")  # the old map goes at once
    expect(card).to_contain_text("So far")
    curves = Plot(visitor, "distance from the nearest solution")
    curves.until(lambda: curves.steps[1] > 3_000_000)
    visitor.settle(stop=True)
    assert 1 < len(curves.column("runs", "hue")) < 201
    expect(card).to_contain_text("from the best assignment found")
    expect(card).to_contain_text(re.compile(r"Stopped after \d+ of 200 runs"))


def test_the_whole_space_zooms_to_numbered_cells_that_start_runs(visit):
    visitor = visit(SMALL)
    space = Plot(visitor, "Karnaugh map of every assignment")
    space.until(lambda: space.column("cursor", "x") and space.column("tile", "dw") == [128])
    for _ in range(2):
        visitor.press("Zoom in on the cursor")
    space.until(lambda: space.column("tile", "dw") == [8])
    cells = numbered_cells(space)
    assert len(cells) == 64
    assert all(height == unsat(FORMULA, cell_at(x, y)) for x, y, height in cells)
    x, y, height = cells[9]
    space.click(x, y)
    space.until(lambda: cursor_on(space) == [x, y])
    expect(visitor.page.locator(".transport:visible")).to_contain_text(f" {height} false clause")


def test_the_cursor_plays_to_the_solution_while_the_landscape_follows(visit):
    visitor = visit(SMALL)
    (run := sls.Run(FORMULA, "weight", 1)).advance(10_000)
    space = Plot(visitor, "Karnaugh map of every assignment")
    space.until(lambda: space.column("cursor", "x"))
    visitor.page.get_by_label("With this step's weights").check()
    visitor.press("Play")
    expect(visitor.card("Plateaus")).to_contain_text(f"clauses of step {run.steps},")
    space.until(lambda: cell_at(*cursor_on(space)) == run.assignment)


def test_a_bump_removes_the_minimum_that_a_click_started_in(visit, tmp_path):
    (trap := tmp_path / "trap.cnf").write_text("p cnf 2 5\n1 2 0 -1 2 0 -1 2 0 1 -2 0 1 -2 0")
    visitor = visit(SMALL)
    visitor.upload(trap)
    expect(visitor.card("Plateaus")).to_contain_text("one closed minimum")
    plateaus = Plot(visitor, "low plateaus")
    plateaus.until(lambda: plateaus.column("closed minimum", "x") == [2])
    plateaus.click(2, 1)
    plateaus.until(lambda: plateaus.column("cursor", "x") == [2])
    visitor.page.get_by_label("With this step's weights").check()
    visitor.press("Step")
    expect(visitor.card("Plateaus")).to_contain_text("of step 1, no closed minimum")
    plateaus.until(lambda: plateaus.column("closed minimum", "x") == [])


def test_the_distance_is_an_overlay_of_the_trajectory(visit):
    visitor = visit("?instance=one-solution-100&algorithm=walksat&seed=1")
    visitor.page.get_by_label("Distance", exact=True).check()
    trajectory, formula = (
        Plot(visitor, "False clauses by step"),
        sample_instances.load("one-solution-100"),
    )
    trajectory.until(lambda: trajectory.column("overlay", "value"))
    (solved := sls.Run(formula, "anc")).advance(100_000)
    (run := sls.Run(formula, "walksat", 1)).advance(10_000)
    lowest = 10_000 - int(run.trace.unsat[:-26:-1].argmin())  # of the last of 400 stretches
    far = len(set(solved.assignment) - set(run.at(lowest).assignment))
    assert trajectory.column("overlay", "value")[-1] == far


def test_the_offline_page_has_all_six_pictures(visit, tmp_path):
    page, formula = tmp_path / "map.html", tmp_path / "a&amp;b.cnf"
    formula.write_text("".join(" ".join(map(str, c)) + " 0\n" for c in FORMULA.clauses))
    command = [sys.executable, "-m", "sls.cli", "map", formula, "-o", page, "--max-steps", "200"]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    visitor = visit(url=page.as_uri())
    expect(visitor.page.locator(".card")).to_have_count(6)
    expect(visitor.page.get_by_text("a&amp;b.cnf")).to_be_visible()
    space = Plot(visitor, "Karnaugh map of every assignment")
    space.until(lambda: space.column("tile", "dw") == [128])
    space.point_at(40, 40)
    space.until(lambda: visitor.page.mouse.wheel(0, -600) or space.column("numbers", "text"))
    assert all(height == unsat(FORMULA, cell_at(x, y)) for x, y, height in numbered_cells(space))
