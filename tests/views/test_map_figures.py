"""The map's figures, against a plain count of the cells."""

import itertools

import numpy as np
import pytest
from bokeh.core.validation import check_integrity

import sample_instances
import sls
import views
from sls.generators import generate
from sls.maps.surveying import survey
from views.exports import map_page
from views.figures.map.targets import dodged
from views.figures.map.valleys import ValleyNetwork
from views.figures.registry import EVERY_CELL, MANY_RUNS

TRAP = [[1, 2], [-1, 2], [-1, 2], [1, -2], [1, -2]]  # 00 is a closed minimum, and 11 the solution


def data_of(plot, name):
    return plot.select_one({"name": name}).data_source.data


@pytest.mark.parametrize("name", [kind.name for kind in (*EVERY_CELL, *MANY_RUNS)])
def test_every_picture_is_a_sound_bokeh_object(name):
    run = sls.Run(sample_instances.load("four-variables"), "weight")
    run.advance(20)
    plot = views.figure(name, run, run.steps)
    assert not check_integrity(plot.references()).error
    assert plot.html_attributes["aria-label"]


def test_the_plateaus_of_a_trap():
    run = sls.Run(sls.Formula(TRAP), "weight", start=[-1, -2])
    plot = views.figure("plateaus", run)
    for name, place in {"closed minimum": (2, 1), "cursor": (2, 1), "solutions": (0, 0)}.items():
        assert (*data_of(plot, name)["x"], *data_of(plot, name)["y"]) == place
    assert "takes a climb of 1. Of 200 runs of WEIGHT" in data_of(plot, "targets")["tip"][1]


def test_the_curve_of_a_run_is_its_distance_from_the_nearest_solution():
    formula = generate("random", 2, variables=10, ratio=4)
    cells = [set(cell) for cell in itertools.product(*([v, -v] for v in range(1, 11)))]
    solutions = [cell for cell in cells if all(cell & set(clause) for clause in formula.clauses)]
    run = sls.Run(formula, "annealing")
    run.advance(60)
    curves = data_of(views.figure("to-solution", run), "runs")
    drawn = dict(zip(curves["xs"][-1].tolist(), curves["ys"][-1].tolist(), strict=True))
    assert len(drawn) > 5 and drawn == {
        step: min(len(solution - set(run.at(step).assignment)) for solution in solutions)
        for step in range(1, run.steps + 1)
    }


def test_a_valleys_slices_fill_its_circle_and_the_busiest_is_the_largest():
    picture = ValleyNetwork()
    picture.draw(survey(sample_instances.load("one-solution-100"), ["walksat", "weight"], 5))
    slices, sizes = data_of(picture.plot, "slices"), data_of(picture.plot, "valleys")["size"]
    assert sum(slices["end"]) - sum(slices["start"]) == pytest.approx(2 * np.pi * len(sizes))
    assert len(sizes) > 1 and (np.diff(sizes) <= 0).all()


def test_discs_in_one_place_move_apart_and_a_lone_one_stays():
    moves = dodged(np.array([0, 0, 0, 99]), np.zeros(4), np.array([10, 20, 10, 10]), 30)
    assert moves[1] == moves[3] == 0 and np.diff(np.sort(moves[:3])).min() >= 15


@pytest.mark.parametrize("clauses", [[], [[]], [[1]], [[1], [-1]], [[1, -1]]])
def test_the_smallest_formulas_have_a_page(clauses):
    formula = sls.Formula(clauses)
    assert "The whole space" in map_page.page(survey(formula, steps=20), sls.landscape(formula))


def test_a_large_formula_has_no_picture_of_every_cell():
    with pytest.raises(sls.InputError, match="past the limit of 22"):
        views.figure("space", sls.Run(sample_instances.load("random-100")))


def test_valleys_are_never_moved_below_the_floor():
    moves = dodged(np.zeros(5), np.full(5, 20.0), np.full(5, 10.0), 30, floor=20)
    assert moves.min() == 0 and len(set(moves)) > 2
