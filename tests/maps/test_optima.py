"""Maps of many runs on formulas with soft clauses."""

import json

import pytest

from sls import Formula, Run
from sls.formats import dimacs
from sls.maps import networks, optima, sentences
from sls.maps.packed_cells import unpacked
from sls.maps.surveying import survey
from sls.maps.symmetry import renamings
from sls.model import limits
from sls.model.formula import assignment_of
from tests import oracles
from tests.experiments.test_costs import cost_of, weighted


def assignments(packed, formula):
    return [tuple(assignment_of(cell)) for cell in unpacked(packed, formula.variables)]


@pytest.mark.parametrize("way", ["counted", "proved", "found"])
def test_the_goals_are_optima_and_the_text_says_how_that_is_known(way, monkeypatch):
    monkeypatch.setattr(limits, "MAPPED_VARIABLES", 22 if way == "counted" else 0)
    monkeypatch.setattr(optima, "PROOF_SECONDS", 0 if way == "found" else 60)
    base = weighted(2)  # and one of two more variables must be true, at the same cost
    formula = Formula([*base.clauses, [11, 12], [-11], [-12]], costs=[*base.costs, None, 2, 2])
    costs = {cell: cost_of(formula, cell) for cell in oracles.all_cells(12)}
    lowest = min(cost for cost in costs.values() if cost is not None)
    best = {cell for cell, cost in costs.items() if cost == lowest}
    found = survey(formula, runs=4, steps=5000)
    goals, text = set(assignments(found.goals, formula)), sentences.about_the_goal(found)
    assert goals == best if way == "counted" else goals <= best
    assert f"{lowest:,}" in text
    assert {"counted": "are exact", "proved": "upper bounds", "found": "No optimum"}[way] in text
    for track, distances in zip(found.tracks, found.distances, strict=True):
        cells = assignments(track.cells, formula)
        assert distances.tolist() == [min(oracles.hamming(c, g) for g in goals) for c in cells]
        assert track.solved == (way != "found" and cells[-1] in best)
        run = found.replayed(track, Run)
        run.advance(track.last_step)
        assert track.scores.min() == run.best_score
        for at, step in enumerate(track.steps):
            assert track.scores[at] == formula.score(formula.cell(cells[at]))
            assert track.scores[at] == run.trace.score_at(step)
            assert track.unsat[at] == run.trace.unsat[step]
    assert f",{lowest},".encode() in b"".join(networks.csv_pieces(found))


def test_a_renaming_keeps_the_costs():
    clauses = [[1, 2], [-1], [-2]]
    assert [r.tolist() for r in renamings(Formula(clauses, costs=[None, 3, 3]))] == [[0, 2, 1]]
    assert not renamings(Formula(clauses, costs=[None, 3, 4]))
    assert not renamings(Formula(clauses, costs=[None, 0, None]))


def test_the_command_softens_and_tells_infeasible_from_costly(tmp_path, flipscope):
    path = tmp_path / "rules.cnf"
    path.write_text(dimacs.write(Formula([[1], [-1], [2], [-2]], groups=[*"abcd"])))
    never = json.loads(flipscope("map", path, "--soft", "a=5", "--json")[1])
    assert (never["satisfiable"], never["best_cost"], never["solutions"]) == (False, None, 0)
    soft = "--soft", "a=5", "--soft", "d=7"
    found = json.loads(flipscope("map", path, *soft, "--json", "-o", tmp_path / "m.html")[1])
    assert (found["satisfiable"], found["best_cost"], found["proved"]) == (True, 12, True)
    scores = [(plateau["hard"], plateau["cost"]) for plateau in found["plateaus"]]
    assert scores == [(0, 12), (1, 5), (1, 7), (2, 0)]
