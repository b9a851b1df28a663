"""The figures of a run with soft clauses."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

import sample_instances
import sls
import views
from sls.algorithms import BUILT_IN, CostAlgorithm
from sls.diagnosis.tuning import TuningPoint
from sls.formats import dimacs
from sls.generators import generate
from sls.model.objective import Scores
from sls.pictures import picture_of
from tests.views.oracles import words
from tests.views.test_figures import check, data_of, run_of
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.registry import DETAILS, EXPLORE, drawn, offered
from views.figures.score_axis import ScoreScale


@pytest.mark.parametrize("algorithm", [a.key for a in BUILT_IN if issubclass(a, CostAlgorithm)])
def test_every_view_of_a_step_draws_the_costs(algorithm):
    run = run_of("talks", algorithm, 80)
    for kind in offered(run, EXPLORE + DETAILS).values():
        check(kind, run, 40)
    notes = re.findall(r"hard|cost \d+", words(drawn("clauses", run, 40)[0].text))
    assert notes == [f"cost {cost}" if cost else "hard" for cost in run.formula.costs]


def test_huge_costs_are_written_exactly():
    run = sls.Run(sls.Formula([[1, 2], [-1], [-2]], costs=[None, 2**62 - 3, 2**62 - 1]))
    run.advance(20)
    labels = views.figure("trajectory", run).yaxis[0].major_label_overrides.values()
    assert any(label.startswith("best") and f"{2**62 - 3:,}" in label for label in labels)
    tips = data_of(views.figure("karnaugh", run), "cells")["tip"]
    assert f"cost of {2**63 - 4:,}" in tips[-1]


@pytest.mark.parametrize("clauses", [[[]], [[1], []], [[1], [-1]], [[1, -1]]])
@pytest.mark.parametrize("cost", [0, 3])
def test_the_smallest_formulas_with_costs_are_exported(clauses, cost):
    run = sls.Run(sls.Formula(clauses, costs=[cost] * len(clauses)))
    run.advance(5)
    assert "Step 0" in views.show(run).page


def test_the_picture_tells_a_broken_wish_from_a_broken_rule():
    formula = sample_instances.load("roster-course").softened({"course": 3})
    run = sls.Run(formula)
    run.advance(5000)
    figure, _ = drawn("problem", run, run.best_step)
    marks = figure.board.marks.data
    nurse, day = round(0.5 - marks["top"][0] + 0.5), round(marks["left"][0] + 1.5)
    assert marks["fault"] == ["wish"] and day == 4
    assert words(figure.caption).endswith(f"at a cost of 3: course nurse{nurse} day4.")
    true = [formula.meanings.get(literal, "") for literal in run.best_assignment]
    assert any(name.startswith(f"nurse{nurse}_day4") for name in true)
    first = next(step for step in range(5000) if run.at(step).cost == 3)
    assert words(drawn("problem", run, first)[0].caption).endswith("It gives up 1, at a cost of 3.")
    assert set(drawn("problem", run, 0)[0].board.marks.data["fault"]) >= {"rule"}
    assert len(figure.board.barred.data["x"]) == 6  # leave is still hard, and the course is not


def test_nothing_speaks_of_feasibility_where_every_clause_is_soft():
    formula = sls.Formula([[1], [-1], [2, 3], [-2], [-3]], costs=[4, 5, 9, 2, 3])
    run = sls.Run(formula, "walksat", start=[-1, 2, 3])
    run.advance(2000)
    assert run.at(0).explanation.endswith("That is a new best.")
    assert run.at(run.best_step).explanation.endswith("That leaves a cost of 6, a new best.")
    (found,) = [each for each in run.diagnose().findings if each.verdict == "stagnating"]
    assert not any("feasible" in evidence.text for evidence in found.evidence)


def test_an_axis_of_costs_has_no_room_for_differences_that_do_not_occur():
    scores = Scores(np.zeros(3, int), 2**62 + np.array([0, 10**5, 10**6]))
    scale = ScoreScale([scores])
    assert list(scale.ticks.values()) == ["lowest", "+100,000", "+1,000,000"]
    assert scale.places(scores) == pytest.approx([0, np.log(2) / np.log(11), 1])


@pytest.mark.parametrize(("count", "is_slanted"), [(6, False), (40, True)])
def test_the_labels_of_a_sweep_turn_when_they_are_crowded(count, is_slanted):
    points = [TuningPoint(1, "", {"patience": 10**5 + n}, 9, 0, 1, 0, n) for n in range(count)]
    objective, figure = sample_instances.load("talks").objective, TuningSweep()
    figure.draw(SimpleNamespace(tuning_so_far=points, tried_so_far=[], objective=objective))
    assert bool(figure.plot.xaxis[0].major_label_orientation) == is_slanted


def test_a_soft_edge_is_no_conflict():
    run = sls.Run(generate("colouring", nodes=8, degree=6, planted=False).softened({"edge": 1}))
    run.advance(2000)
    figure, _ = drawn("problem", run, run.best_step)
    assert set(figure.network.attacks.data["fault"]) == {"wish"} and figure.drawn.layout.is_graph


def test_relaxation_variables_do_not_spoil_an_unnamed_sudoku():
    named = generate("sudoku")
    number = {v: int("".join(re.findall(r"\d", name))) for v, name in named.meanings.items()}
    clauses = [[number[abs(v)] * (v // abs(v)) for v in clause] for clause in named.clauses]
    groups = [named.grouping.name_of(clause + 1) for clause in range(len(clauses))]
    plain = sls.Formula(clauses, groups=groups)
    soft = plain.softened(dict.fromkeys(plain.families, 1))
    picture = picture_of(sls.parse(dimacs.write(soft)))
    assert picture.grid.shape == (9, 9, 9) and picture.boxes[picture.layouts[0]] is not None
