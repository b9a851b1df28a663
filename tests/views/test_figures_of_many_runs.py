import math
from collections import Counter

import numpy as np
import pytest

from sls.experiments.batch import Batch
from sls.experiments.evidence import Curves, Distributions, Histograms, Medians, Spread, Spreads
from sls.experiments.lengths import Lengths
from sls.experiments.runner import rows_of
from sls.experiments.sweep import swept
from sls.experiments.transition import Transition
from views.figures.box_plots import BoxPlots
from views.figures.histograms import HistogramRows
from views.figures.registry import figure_for
from views.figures.run_lengths import RunLengths
from views.figures.sweep import SweepMedians


def lengths_of(spent, solved):
    return Lengths(np.array(spent, float), np.array(solved))


SIX = lengths_of([10, 20, 30, 40, 50, 50], [True] * 4 + [False] * 2)


def test_the_curve_of_run_lengths_counts_the_runs_solved():
    figure = RunLengths("pure luck")
    for _ in range(2):
        figure.draw(Distributions({"a": SIX}, "steps"))
    (xs,), (ys,) = figure.lines.source.data["xs"], figure.lines.source.data["ys"]
    for steps, solved in ((9, 0), (15, 1), (39, 3), (49, 4)):
        assert np.interp(steps, xs, ys) == pytest.approx(solved / 6)
    (xs,), (ys,) = figure.fitted.data["xs"], figure.fitted.data["ys"]
    assert ys == pytest.approx(1 - np.exp(-xs / 50))  # 200 steps for 4 solutions
    assert figure.cutoffs.data["length"] == [50]
    assert [item.label.value for item in figure.lines.legend.items] == ["a", "pure luck"]


def test_a_box_is_open_where_the_cutoff_hides_a_quartile_and_a_click_finds_its_run():
    figure = BoxPlots()
    figure.draw(Spreads([Spread("a", SIX[:4], 0), Spread("b", SIX, 1)], "steps"))
    assert figure.boxes.data["left"] == [10, 20] and figure.medians.data["length"] == [20, 30]
    closed, cut = figure.boxes.data["right"]
    assert closed == 30 and cut > figure.plot.x_range.end
    assert figure.run_at(30.1, figure.runs.data["y"][6], 400, 200) == 6
    assert figure.run_at(14, 0.1, 400, 200) is None


def test_curves_pass_through_their_values():
    curves = Curves({"a": np.array([3, 1, 2])}, "step", "unsat")
    figure = figure_for(curves)()
    figure.draw(curves)
    (xs,), (ys,) = figure.lines.source.data["xs"], figure.lines.source.data["ys"]
    assert (xs.tolist(), ys.tolist()) == ([0, 1, 2], [3, 1, 2])


def test_the_phase_transition_draws_the_shares_and_medians_of_its_rows():
    base = Batch.of(["random:variables=40"], ["walksat"], 21, max_steps=3000, conflicts=25)
    batch, _ = swept(base, "ratio", [6, 1, 3.8])
    rows = list(rows_of(batch))
    figure = figure_for(transition := Transition.of(batch, rows))()
    assert "▼ is 0" in figure.draw(transition)
    groups = [[r for r in rows if r.instance.endswith(f"={x}")] for x in (1, 3.8, 6)]
    found = [sum("satisfiable" in (r.status, r.complete_status) for r in g) / 21 for g in groups]
    possible = [sum(r.status != "unsatisfiable" for r in g) / 21 for g in groups]
    assert (figure.shares.data["x"], figure.shares.data["y"]) == ([1, 3.8, 6], found)
    assert figure.undecided.data["ys"][0] == pytest.approx(found + possible[::-1])
    assert found != possible
    searched = sorted(r.steps for r in groups[1] if r.status != "unsatisfiable")
    steps, conflicts = figure.lines.source.data["ys"]
    assert steps[1] == searched[(len(searched) - 1) // 2]
    assert conflicts[1] == sorted(r.conflicts for r in groups[1])[10]
    assert figure.plot.left[0].axis_label == "formulas satisfiable"
    assert figure.plot.right[0].axis_label == "median steps or conflicts (log scale)"


def test_the_bars_of_a_histogram_are_as_tall_as_their_counts():
    figure = HistogramRows()
    figure.draw(Histograms.of_try_ends({"a": Counter({0: 1, 3: 4})}))
    bars = figure.solid.data
    low, high = np.subtract(bars["bottom"], bars["top"])
    assert bars["left"] == [-0.5, 2.5] and high == pytest.approx(4 * low)


@pytest.mark.parametrize(
    ("spent", "solved"),
    [([0], [True]), ([9, 9], [False, False]), ([0, 5, 70], [True, True, False])],
)
def test_awkward_samples_are_drawn_whole(spent, solved):
    lengths = lengths_of(spent, solved)
    histograms = Histograms.of_lengths({"a": lengths}, "steps")
    assert [part.sum() for part in histograms.series["a"]] == [sum(solved), solved.count(False)]
    boxes = BoxPlots()
    for figure, evidence in (
        (boxes, Spreads([Spread("a", lengths, 0)], "steps")),
        (figure_for(histograms)(), histograms),
        (RunLengths(), Distributions({"a": lengths}, "steps")),
        (SweepMedians(), Medians(["1"], {"a": {"1": lengths.median}}, {"a": "1"}, "p", "steps")),
    ):
        figure.draw(evidence)
        columns = (
            each for drawn in figure.plot.renderers for each in drawn.data_source.data.values()
        )
        values = (value for column in columns for cell in column for value in np.ravel(cell))
        assert all(isinstance(value, str) or math.isfinite(value) for value in values)
    assert boxes.runs.data["marker"].count("circle") == sum(solved)
    assert min(boxes.runs.data["length"]) >= boxes.plot.x_range.start > 0
