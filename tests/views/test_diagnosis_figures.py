import numpy as np
import pytest
from bokeh.core.validation import check_integrity

import sample_instances
import sls
import views
from views.figures.appearance import Appearance, FigureStyles
from views.figures.diagnosis.changes_tried import ChangesTried
from views.figures.diagnosis.heat_maps import VariableHeat
from views.figures.diagnosis.revisits import DistanceCurve, RecurrencePlot
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.figure import Focus
from views.figures.palette import DARK
from views.figures.registry import DIAGNOSIS, offered

NAMES = [kind.name for kind in DIAGNOSIS if kind().plot]


def run_of(formula, steps, **options):
    run = sls.Run(formula, "walksat", **options)
    run.advance(steps)
    return run


def drawn(kind, run, first, last, cursor=0):
    figure = kind()
    figure.draw(figure.compute(Focus(run, first, last, cursor)))
    return figure


@pytest.fixture(scope="module")
def noisy():
    return run_of(sample_instances.load("random-250"), 50_000, noise=0.9)


@pytest.mark.parametrize("name", NAMES)
def test_each_is_a_sound_plot_with_a_text_and_a_dark_twin(name, noisy):
    run = noisy if name in offered(noisy) else run_of(sample_instances.load("roster-course"), 5000)
    plot = views.figure(name, run, 100)
    assert not check_integrity(plot.references()).error
    assert plot.html_attributes["aria-label"] and plot.html_attributes["aria-description"]
    colours = [
        value for _, key, value in FigureStyles(plot).under(Appearance()) if key.endswith("color")
    ]
    assert {colour for colour in colours if colour.startswith("#")} <= set(DARK)


@pytest.mark.parametrize("simplify", ["none", "units"])
@pytest.mark.parametrize("clauses", [[], [[]], [[1]], [[1], [-1]], [[1, -1]]])
def test_the_smallest_formulas_are_drawn(clauses, simplify):
    run = run_of(sls.Formula(clauses, groups=["all"] * len(clauses)), 5, simplify=simplify)
    for name in offered(run, DIAGNOSIS):
        assert not check_integrity(views.figure(name, run).references()).error


def test_distances_and_flips_are_those_of_the_cells(noisy):
    cells = np.array([noisy.at(step).cell for step in range(100, 200)])
    apart = (cells[:, None] != cells).sum(axis=2)
    assert (drawn(RecurrencePlot, noisy, 100, 199).image.data["image"][0] == apart).all()

    curve = drawn(DistanceCurve, noisy, 100, 199, cursor=130)
    assert curve.band.data["y"][:200:2].tolist() == apart[30].tolist()
    assert curve.visits.data["x"].tolist() == (100 + np.flatnonzero(apart[30] == 0)).tolist()

    totals = drawn(VariableHeat, noisy, 100, 199).totals.major_label_overrides.values()
    flips = (cells[1:] != cells[:-1]).sum(axis=0)
    assert [*map(int, totals)] == sorted(flips, reverse=True)[:12]


def test_every_trial_and_every_setting_has_its_mark(noisy):
    diagnosis, changes, tuning = noisy.diagnose(), ChangesTried(), TuningSweep()
    cure = diagnosis.cause.cure
    changes.draw(diagnosis)
    marks = list(zip(changes.trials.data["y"], changes.trials.data["kind"], strict=True))
    for row, remedy in enumerate(diagnosis.tried_so_far):
        kinds = [kind for y, kind in marks if y == row + 0.5]
        assert [kind == "solved" for kind in kinds] == [trial.solved for trial in remedy.trials]
    assert changes.remedy_at(changes.cures.data["y0"][0] + 0.5) is cure

    tuning.draw(diagnosis)
    swept = {
        p.changes.get("noise", 0.9): p.mean_best_unsat
        for p in diagnosis.tuning_so_far
        if p.round == 1
    }
    assert [float(value) for _, value in tuning.curves.data["xs"][0]] == sorted(swept)
    assert np.expm1(tuning.curves.data["ys"][0]) == pytest.approx([swept[v] for v in sorted(swept)])
    assert tuning.own.data["x"] == [("noise", "0.9")]
