"""For each figure: what it must have drawn, restated in plain Python from the run's cells.

Each function takes a figure of the whole run, the run, and the snapshot at the cursor.
"""

import html
import itertools
import re
from collections import Counter

import numpy as np
import pytest
from markupsafe import Markup

from sls import Kind
from sls.maps.surveying import survey
from tests.oracles import is_satisfiable

ORACLES = {}


def oracle(*figures):
    def register(function):
        ORACLES.update(dict.fromkeys(figures, function))
        return function

    return register


def false_in(cell, clauses):
    """Their numbers. A cell is a set of literals."""
    return [number for number, clause in enumerate(clauses, 1) if not cell & set(clause)]


def cells_of(run):
    return [frozenset(run.at(step).assignment) for step in range(run.steps + 1)]


def unsat_of(run):
    return [len(false_in(cell, run.formula.clauses)) for cell in cells_of(run)]


def score_in(cell, formula):
    """The false hard clauses, and the cost."""
    costs = formula.costs or [None] * formula.clause_count
    false = [costs[number - 1] for number in false_in(cell, formula.clauses)]
    return false.count(None), sum(filter(None, false))


def flipped(cell, variables):
    return {-literal if abs(literal) in variables else literal for literal in cell}


def every_cell(formula):
    return list(map(set, itertools.product(*((-v, v) for v in range(1, formula.variables + 1)))))


def overlap_at(at):
    clauses = [at.clause(number) for number in range(1, at.clause_count + 1)]
    return lambda cell: sum(at.weights[number] for number in false_in(cell, clauses))


def flips_of(run):
    cells = cells_of(run)
    return Counter(abs(v) for old, new in itertools.pairwise(cells) for v in new - old)


def words(node):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", node.html)).split())


def listed_clauses(node):
    return [int(number) for number in re.findall(r'data-clause="(\d+)"', node.html)]


def value(text):
    return float(text.lstrip("★").replace(",", "").replace("−", "-"))


@oracle("Trajectory", "PhaseChart")
def trajectory(figure, run, at):
    drawn, scores = (
        getattr(figure, "trajectory", figure),
        [score_in(c, run.formula) for c in cells_of(run)],
    )
    unsat = [hard for hard, _ in scores]
    if run.formula.costs:
        cost_band(drawn.costs, scores)
    best = np.interp(range(len(unsat)), drawn.best.data["step"], drawn.best.data["unsat"])
    assert best.tolist() == list(itertools.accumulate(unsat, min))
    assert set(drawn.band.data["unsat"]) == set(unsat) and figure.cursor.location == at.step


def cost_band(drawn, scores):
    assert set(drawn.band.data["cost"]) == {float(cost) for _, cost in scores}
    bests = [float(cost) for hard, cost in itertools.accumulate(scores, min) if not hard]
    steps, line = range(len(scores) - len(bests), len(scores)), drawn.best.data
    assert bests == (
        np.interp(steps, line["step"], line["cost"]).tolist() if len(line["step"]) else []
    )
    tints = list(zip(drawn.infeasible.data["left"], drawn.infeasible.data["right"], strict=True))
    for step, (hard, _) in enumerate(scores):
        assert any(left < step < right for left, right in tints) == (hard > 0)


@oracle("Circles")
def circles(figure, run, at):
    cells, drawn = cells_of(run), figure.cells.data
    walk = set(cells[min(drawn["first"]) : at.step + 1])
    assert sorted(map(sorted, walk)) == sorted(sorted(cells[step]) for step in drawn["first"])
    centre = cells[drawn["first"][list(drawn["distance"]).index(0)]]
    assert list(drawn["distance"]) == [len(cells[step] - centre) for step in drawn["first"]]


@oracle("Karnaugh")
def karnaugh(figure, run, at):
    variables, overlap, drawn = figure.variables(at), overlap_at(at), figure.cells.data
    rest = {literal for literal in at.assignment if abs(literal) not in variables}
    assert len(drawn["x"]) == 2 ** len(variables) > 1
    for x, y, text in zip(drawn["x"], drawn["y"], drawn["text"], strict=True):
        bits = figure.plot.y_range.factors[int(y)] + figure.plot.x_range.factors[int(x)]
        own = {v if bit == "1" else -v for v, bit in zip(variables, bits, strict=True)}
        if run.formula.costs:
            assert tuple(map(int, re.findall(r"\d+", text))) == score_in(rest | own, run.formula)
        else:
            assert value(text) == pytest.approx(overlap(rest | own), rel=0.01)


@oracle("Neighbours")
def neighbours(figure, run, at):
    overlap, cell = overlap_at(at), set(at.assignment)
    changes = sorted(round(overlap(flipped(cell, [abs(v)])) - overlap(cell), 6) for v in cell)
    kinds = [("lower", "level", "higher")[int(np.sign(change)) + 1] for change in changes]
    assert list(figure.bars.data["kind"]) == kinds


@oracle("StepExplanation")
def account(figure, run, at):
    assert words(figure.byline) == f"Step {at.step:,}, by {run.algorithm.title}"
    assert at.explanation in words(figure.text)


@oracle("Candidates")
def candidates(figure, run, at):
    false = false_in(set(run.at(at.step - 1).assignment), run.formula.clauses)
    assert false and set(false[:10]) <= set(listed_clauses(figure.text))


@oracle("Pseudocode")
def pseudocode(figure, run, at):
    lit = " ".join(re.findall(r"<li[^>]*aria-current.*?</li>", figure.text.html))
    before, clauses = set(run.at(at.step - 1).assignment), run.formula.clauses
    if "while some clause is false" in lit:
        assert f">{len(false_in(before, clauses))} false<" in lit
    assert bool(re.search("(>|: )flip ", lit)) == (Kind.FLIP in at.taken.kinds)
    assert 0 < lit.count("<li") < figure.text.html.count("<li")


@oracle("AllClauses")
def all_clauses(figure, run, at):
    false = re.findall(r'class="chosen" data-clause="(\d+)"', figure.text.html)
    assert list(map(int, false)) == false_in(set(at.assignment), run.formula.clauses) != []
    assert len(listed_clauses(figure.text)) == run.formula.clause_count


@oracle("Weights")
def weights(figure, run, at):
    original, clauses = at.weights[1 : run.formula.clause_count + 1], listed_clauses(figure.table)
    heavy, light = original[original > at.weights[0]], original[original < at.weights[0]]
    expected = [*sorted(heavy, reverse=True), *sorted(light)][:4]
    if run.formula.costs:
        is_hard = np.array([cost is None for cost in run.formula.costs])
        expected = [w for kind in (is_hard, ~is_hard) for w in sorted(original[kind])[:-3:-1]]
    assert [at.weights[c] for c in clauses] == expected
    for clause, line in zip(clauses, figure.lines, strict=False):
        expected = [run.at(step).weights[clause] for step in line.data["step"].tolist()]
        assert len(expected) > 1 and line.data["weight"] == pytest.approx(expected)


@oracle("AddedClauses")
def added_clauses(figure, run, at):
    bars = zip(figure.bars.data["length"], figure.bars.data["count"], strict=True)
    assert {n: count for n, count in bars if count} == Counter(map(len, at.added_clauses)) != {}


@oracle("Island")
def island(figure, run, at):
    kept = np.flatnonzero(run.trace.legs[0].facts["island"]).tolist()
    assert f"The island: {len(kept):,} of {run.formula.clause_count:,}" in words(figure.text)
    assert kept and not set(kept) & set(false_in(set(at.assignment), run.formula.clauses))


@oracle("ModuleGraph")
def modules(figure, run, at):
    nodes, votes = figure.nodes.data, figure.votes.data
    variables = [row for row, tip in enumerate(nodes["tip"]) if tip[0] == "x"]
    assert variables and len(votes["module"]) >= len(variables)
    for row in variables:
        ayes, noes = map(int, nodes["tally"][row].split(":"))
        assert (nodes["kind"][row] == "disputed") == bool(ayes and noes)
        if not (ayes and noes):
            assert (int(re.match(r"x(\d+)", nodes["tip"][row])[1]) in at.assignment) == bool(ayes)


@oracle("DecisionTrail")
def decisions(figure, run, at):
    rounds = figure.rounds.data
    assert rounds["step"][-1] == run.steps and figure.cursor.location == at.step
    assert set(run.trace.steps_with(Kind.LEVEL_CHANGE)) <= set(rounds["step"])
    level = rounds["level"][np.searchsorted(rounds["step"], at.step, "right") - 1]
    assert f"at level {level:.0f}." in words(figure.text)


@oracle("Problem")
def problem(figure, run, at):
    if figure.drawn.layout.is_graph:
        nodes = zip(
            figure.network.squares.data["tip"], figure.network.nodes.data["initials"], strict=True
        )
        colours = {"b": "blue", "o": "orange", "g": "green"}
        drawn = {f"{node} is {colours[initial]}" for node, own in nodes for initial in own}
    else:
        queens = zip(*(figure.board.values.data[name] for name in ("x", "y", "ink")), strict=True)
        drawn = {f"a queen is on row {1 - y}, column {x + 1}" for x, y, i in queens if i != "faint"}
        assert set(figure.board.values.data["text"]) == {"♛"}
    assert drawn == {run.formula.meanings[v] for v in at.assignment if v > 0} != set()


@oracle("TroubleMap")
def trouble(figure, run, at):
    clauses, cells, heat = run.formula.clauses, cells_of(run), figure.board.heat.data
    times = Counter(
        run.formula.meanings[variable]
        for cell in cells
        for variable in {abs(v) for number in false_in(cell, clauses) for v in clauses[number - 1]}
    )
    squares = zip(heat["x"], heat["y"], heat["share"], strict=True)
    drawn = {f"pigeon {1 - y} is in hole {x + 1}": round(s * len(cells)) for x, y, s in squares}
    assert Counter(drawn) == times != Counter()


@oracle("ChangesTried")
def changes_tried(figure, run, at):
    trials = [trial for remedy in figure.remedies for trial in remedy.trials]
    assert [kind == "solved" for kind in figure.trials.data["kind"]] == [t.solved for t in trials]
    assert bool(trials) == run.diagnose().cause.name.startswith(("no_cure", "mistuned"))


@oracle("FamiliesLeftOut")
def families_left_out(figure, run, at):
    labels = figure.plot.yaxis[0].major_label_overrides
    assert set(labels.values()) == {f"without {name.split()[0]}" for name in run.formula.groups}
    marks = list(zip(figure.trials.data["y"], figure.trials.data["kind"], strict=True))
    mostly_solved = [y for y in labels if marks.count((y, "solved")) >= 5]
    assert mostly_solved == [y + 0.5 for y in figure.cures.data["y0"]] != []
    for y, label in labels.items():
        kept = [
            c for g, own in run.formula.groups.items() if g.split()[0] != label[8:] for c in own
        ]
        if (y, "solved") in marks:
            assert is_satisfiable([run.formula.clauses[number - 1] for number in kept])


@oracle("FalseConstraints")
def false_constraints(figure, run, at):
    labels, bars = figure.plot.yaxis[0].major_label_overrides, figure.bars.data
    cells = [set(run.at(step).assignment) for step in range(0, run.steps, run.steps // 200)]
    false = [set(false_in(cell, run.formula.clauses)) for cell in cells]
    assert set(bars["kind"]) == {"family", "constraint"}
    for y, share, kind in zip(bars["y"], bars["right"], bars["kind"], strict=True):
        own = {
            c for g, cs in run.formula.groups.items() if labels[y] in (g, g.split()[0]) for c in cs
        }
        counts = [len(own & clauses) for clauses in false]
        of_time = np.mean([count > 0 for count in counts])
        expected = of_time if kind == "constraint" else sum(counts) / sum(map(len, false))
        assert abs(share - expected) < 0.12  # the two samples differ


@oracle("TuningSweep")
def tuning(figure, run, at):
    assert figure.own.data["x"] == [("noise", "0.9")]
    heights = dict(zip(figure.curves.data["xs"][0], figure.curves.data["ys"][0], strict=True))
    assert heights["noise", "0.9"] == max(heights[f] for f in heights if float(f[1]) <= 0.9) > 0


@oracle("RecurrencePlot")
def recurrence(figure, run, at):
    cells = cells_of(run)
    assert figure.image.data["image"][0].tolist() == [[len(a - b) for b in cells] for a in cells]


@oracle("DistanceCurve")
def distance(figure, run, at):
    apart = [len(cell - set(at.assignment)) for cell in cells_of(run)]
    assert figure.band.data["y"][: 2 * len(apart) : 2].tolist() == apart


@oracle("PlateauColumns")
def plateau(figure, run, at):
    drawn, here = figure.cells.data, set(at.assignment)
    assert "cursor" in drawn["kind"]
    for tip, kind in zip(drawn["tip"], drawn["kind"], strict=True):
        way, _, way_down = (re.findall(r"x(\d+)", part) for part in tip.partition("\n"))
        cell = flipped(here, [*map(int, way)])
        assert len(false_in(cell, run.formula.clauses)) == at.unsat
        if kind == "exit":
            assert (
                len(false_in(flipped(cell, [*map(int, way_down)]), run.formula.clauses)) < at.unsat
            )


@oracle("HoleProfile")
def hole(figure, run, at):
    minimum = next(run.at(s) for s in range(at.step, -1, -1) if run.at(s).is_local_minimum)
    cell, variables = set(minimum.assignment), range(1, run.formula.variables + 1)
    for flips in range(3):
        around = (flipped(cell, chosen) for chosen in itertools.combinations(variables, flips))
        mean = np.mean([len(false_in(other, run.formula.clauses)) for other in around])
        assert figure.curves.data["plain"][flips] == pytest.approx(mean)


@oracle("ClauseHeat")
def clause_heat(figure, run, at):
    cells = cells_of(run)
    times = Counter(number for cell in cells for number in false_in(cell, run.formula.clauses))
    labels = figure.plot.left[0].major_label_overrides.values()
    shown = [times[int(label.split()[1])] for label in labels]
    assert shown == sorted(times.values(), reverse=True)[:12] and figure.boxes.data["value"]
    totals = figure.totals.major_label_overrides.values()
    assert list(totals) == [f"{count / len(cells):.0%}" for count in shown]


@oracle("VariableHeat")
def variable_heat(figure, run, at):
    drawn = Counter()
    for name, flips in zip(figure.boxes.data["tip"], figure.boxes.data["value"], strict=True):
        drawn[int(name[1:])] += flips
    assert drawn == flips_of(run)


@oracle("InteractionGraph")
def interactions(figure, run, at):
    tips = (map(int, re.findall(r"\d+", tip)[:2]) for tip in figure.nodes.data["tip"])
    drawn, flips = dict(map(tuple, tips)), flips_of(run)
    assert len(drawn) > 2 and drawn == {variable: flips[variable] for variable in drawn}
    assert figure.edges.data["x0"]


@oracle("MobilityCurve")
def mobility(figure, run, at):
    cells, curve = cells_of(run), figure.curve.data
    means = [
        np.mean([len(a - b) for a, b in zip(cells, cells[n:], strict=False)]) for n in curve["x"]
    ]
    assert len(means) > 2 and curve["y"] == pytest.approx(means)


@oracle("AutocorrelationCurve")
def autocorrelation(figure, run, at):
    unsat, curve = unsat_of(run), figure.curve.data
    expected = [np.corrcoef(unsat[: len(unsat) - lag], unsat[lag:])[0, 1] for lag in curve["x"]]
    assert len(expected) > 2 and curve["y"] == pytest.approx(expected)


def words_of(figure):
    return " ".join(Markup(figure.text.html.split("</style>")[1]).striptags().split())


@oracle("SymptomText")
def symptom(figure, run, at):
    diagnosis = run.diagnose()
    for sentence in (diagnosis.sentence, *(evidence.text for evidence in diagnosis.evidence)):
        assert sentence in words_of(figure)


@oracle("CauseText", "CureText", "ConflictText")
def cause(figure, run, at):
    """Of a formula with no solution."""
    assert not is_satisfiable(run.formula.clauses)
    expected = {"cause": "no solution", "cure": "none to offer", "conflict": "cannot all hold"}
    assert expected[figure.name] in words_of(figure)
    if figure.name == "conflict":
        members = re.findall(r">clause (\d+)<", figure.text.html)
        assert not is_satisfiable([run.formula.clauses[int(each) - 1] for each in members])


def every_score(formula):
    false = (list(false_in(cell, formula.clauses)) for cell in every_cell(formula))
    return Counter(map(formula.objective.score, false))


@oracle("PlateauNetwork")
def plateaus(figure, run, at):
    heights = every_score(run.formula)
    lowest = [p for p in figure.targets.items if (p.hard, p.cost) == min(heights)]
    assert sum(plateau.cells for plateau in lowest) == heights[min(heights)]
    assert sum(len(source.data["x"]) for source in figure.nodes.values()) == len(
        figure.targets.items
    )


@oracle("WholeSpace")
def whole_space(figure, run, at):
    (grid,) = figure.grid.data["heights"]
    halves = zip(*(map(int, column) for column in figure.scores.data.values()), strict=True)
    by_rank = [(hard, (high << 32) + low) for hard, high, low in halves]
    scores = [[by_rank[each] if by_rank else (each, 0) for each in row] for row in grid.tolist()]
    assert Counter(score for row in scores for score in row) == every_score(run.formula)
    assert scores[int(figure.ring.data["y"][0])][int(figure.ring.data["x"][0])] == at.score


@oracle("DistanceCurves", "ProjectedCells", "ValleyNetwork")
def points_of_runs(figure, run, at):
    unsat, drawn = unsat_of(run), figure.targets.source.data
    points = figure.targets.items
    assert len(drawn["x"]) == len(points) > 0
    if "score" in drawn:
        tips = zip(points, drawn["score"], strict=True)
        own = {point.step: tip for point, tip in tips if point.track.is_current}
        assert own
        for step, tip in own.items():
            if run.formula.costs:
                assert tip.endswith(f"a cost of {run.at(step).cost:,}")
            else:
                assert tip.startswith(f"{unsat[step]:,} false clause")
    elif run.formula.costs:
        found = survey(run.formula, current=run).valleys.valleys
        heights = zip(found, figure.valleys.data["true_y"], strict=True)
        in_order = [y for *_, y in sorted((v.hard, v.cost, y) for v, y in heights)]
        assert in_order == sorted(in_order)
    else:
        found = survey(run.formula, current=run).valleys.valleys
        assert list(figure.valleys.data["true_y"]) == [valley.unsat for valley in found] != []


@oracle("DistanceMatrix")
def matrix(figure, run, at):
    (drawn,), found = figure.matrix.data["image"], survey(run.formula, current=run)
    assert drawn.tolist() == found.valleys.matrix.tolist() == drawn.T.tolist()
    assert not drawn.diagonal().any() and 0 < drawn.max() <= run.formula.variables
