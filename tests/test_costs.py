"""Runs on formulas with soft clauses, against brute force and RC2."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.formula import WCNF

import sls
from sls import Formula, InputError, Kind, Run
from sls.algorithms import ALGORITHMS
from sls.formats import saved_runs
from sls.formats.trace_csv import csv_pieces
from sls.generators import generate
from sls.run import parse_run
from sls.runs import trace
from tests import oracles
from tests.engine.test_every_algorithm import live_state, same_steps, variants
from tests.oracles import seeds, soft_formulas

ON_COSTS = ["gsat", "annealing", "min-conflicts", "textbook-walksat", "walksat", "gsat-tabu"]
ON_COSTS += ["nuwls", "spb"]
every_algorithm = pytest.mark.parametrize("key", ON_COSTS)
every_variant = pytest.mark.parametrize(
    ("key", "options"), [each for each in variants() if each[0] in ON_COSTS], ids=str
)
TORN = Formula([[1], [-1], [1, 2], [-2]], costs=[5, 3, None, 1])


def reopened(run):
    file = io.BytesIO()
    saved_runs.write(run, file)
    return parse_run(file.getvalue(), "run.flips")


def wishful(variables, ratio=6):
    """A random formula in which every third clause is hard."""
    clauses = generate("random", variables=variables, ratio=ratio).clauses
    return Formula(clauses, costs=[(n % 3 and 1 + n % 7) or None for n in range(len(clauses))])


def check_scores(run):
    formula, best, new_bests = run.formula.original, None, []
    cells = [run.at(step).assignment for step in range(run.steps + 1)]
    scores = [oracles.score(formula, cell) for cell in cells]
    for step, (hard, cost) in enumerate(scores):
        if not hard and (best is None or cost < best):
            best = cost
            new_bests.append(step)
        at = run.at(step)
        assert (at.score, run.trace.scores[step], at.best_cost) == ((hard, cost), at.score, best)
        assert at.unsat == sum(oracles.is_false(clause, cells[step]) for clause in formula.clauses)
        assert not set("$?") & set(at.explanation)
    assert run.trace.steps_with(Kind.NEW_BEST).tolist() == new_bests
    assert run.event_counts.get("new_best", 0) == len(new_bests)
    assert (run.best_cost, run.best_assignment) == (best, cells[scores.index(min(scores))])


@every_variant
@settings(max_examples=10)
@given(soft_formulas(), seeds())
def test_the_score_is_exact_at_every_step_and_after_reopening(key, options, formula, seed):
    run = Run(formula, key, seed, **options)
    states = [live_state(run)]
    while run.steps < 25 and run.can_advance:
        run.advance(1)
        states.append(live_state(run))
    opened = reopened(run)
    check_scores(run)
    check_scores(opened)
    assert same_steps(run, opened) and opened.formula.costs == formula.costs
    for step, (cell, _, weights) in enumerate(states):
        assert (opened.at(step).assignment, opened.at(step).weights[1:].tolist()) == (cell, weights)
    unrecorded = Run(formula, key, seed, record=False, **options)
    unrecorded.advance(25)
    assert (unrecorded.best_cost, unrecorded.best_assignment) == (
        run.best_cost,
        run.best_assignment,
    )


@every_algorithm
@given(soft_formulas(), seeds())
def test_it_finds_the_optimum_of_brute_force_and_rc2(key, formula, seed):
    (hard, cost), optimum = oracles.best_score(formula), oracles.rc2_cost(formula)
    assert optimum == (None if hard else cost)
    run = Run(formula, key, seed, record=False, restart=20)
    run.advance(30_000, target=optimum)
    assert run.best_cost == optimum and (hard or run.best_step == run.steps)
    unavoidable = sum(
        c for clause, c in zip(formula.clauses, formula.costs, strict=True) if not clause
    )
    assert run.status == (
        "unknown" if hard else "optimum" if cost == unavoidable else "satisfiable"
    )


@given(soft_formulas(), seeds())
def test_gsat_takes_the_neighbour_with_the_best_score(formula, seed):
    costs = [cost and cost % 1000 for cost in formula.costs]
    formula = Formula(formula.clauses, formula.variables, costs=costs)
    run = Run(formula, "gsat", seed, restart=0)
    run.advance(10)
    for step in range(run.steps):
        cell, used = run.at(step).assignment, oracles.used_variables(formula)
        best = min(oracles.score(formula, oracles.flipped(cell, v)) for v in used)
        assert run.at(step + 1).score == best


@every_algorithm
def test_seeks_and_forks_keep_the_best_cost_and_the_weights(key, monkeypatch):
    monkeypatch.setattr(trace, "WORK_PER_KEYFRAME", 1)
    whole, pieces = (Run(wishful(200), key, restart=9000) for _ in range(2))
    whole.advance(24_000)
    states = {}
    while pieces.steps < whole.steps:
        pieces.advance(3000)
        states[pieces.steps] = live_state(pieces)[2], pieces.best_cost
    assert same_steps(whole, pieces) and len(pieces.trace.keyframes) > 2
    for step in sorted(states, reverse=True):
        at, fork = pieces.at(step), pieces.fork(step, "spb", seed=2)
        assert (at.weights[1:].tolist(), at.best_cost) == states[step]
        assert fork.best_cost == at.best_cost
        fork.advance(300)
        new_costs = fork.trace.scores.cost[fork.trace.steps_with(Kind.NEW_BEST)].tolist()
        assert new_costs == sorted(set(new_costs), reverse=True)


@pytest.mark.parametrize("level", ["units", pytest.param("full", marks=pytest.mark.slow)])
@given(soft_formulas(), seeds())
def test_simplifying_keeps_the_optimum(level, formula, seed):
    run = Run(formula, seed=seed, simplify=level, restart=20)
    run.advance(5000, target=oracles.rc2_cost(formula))
    assert run.best_cost == reopened(run).best_cost == oracles.rc2_cost(formula)
    assert run.best_cost is None or oracles.score(formula, run.best_assignment) == (
        0,
        run.best_cost,
    )


@given(oracles.small_formulas(4), st.randoms())
def test_a_broken_constraint_costs_once_however_many_clauses_it_has(plain, random):
    names = [None, "cover day1", "cover day2", "rest 1", "rest 2", "leave"]
    groups = ["cover day1", "rest 1", *(random.choice(names) for _ in plain.clauses)]
    formula = Formula([[1], [-1], *plain.clauses], plain.variables, groups=groups)
    soft = formula.softened({"cover": 9, "rest": 1}).softened({"cover day1": 2**62, "rest": None})
    costs, lowest = {"cover day1": 2**62, "cover day2": 9}, {}
    for cell in oracles.all_cells(soft.variables):
        if (score := oracles.score(soft, cell))[0] == 0:
            own = cell[: formula.variables]
            lowest[own] = min(score[1], lowest.get(own, score[1]))
    for cell in oracles.all_cells(formula.variables):
        broken = {
            g for g, c in zip(groups, formula.clauses, strict=True) if oracles.is_false(c, cell)
        }
        assert lowest.get(cell) == (sum(map(costs.get, broken)) if broken <= set(costs) else None)
    assert soft.unsoftened is formula and formula.costs is None


def test_a_formula_that_was_softened_and_saved_can_be_softened_again():
    formula = Formula([[1], [2], [-1], [-2]], groups=["wish", "wish", None, None])
    opened = reopened(Run(formula.softened({"wish": 3}))).formula
    assert oracles.best_score(opened.softened({"wish": 8})) == (0, 8)
    assert oracles.best_score(opened.softened({"wish": None}))[0] > 0


def test_pysats_wcnf_is_a_formula():
    wcnf = WCNF(from_string="p wcnf 4 3 9\n2 -1 0\n9 1 2 0\n5 -2 0\n")
    formula = Formula(wcnf)
    assert (formula.clauses, formula.costs) == ([[1, 2], [-1], [-2]], [None, 2, 5])
    assert Formula([[1]], costs=[None]).costs is None


def test_the_default_algorithm_depends_on_the_costs_and_the_others_are_refused():
    assert (Run(TORN).algorithm.key, Run(TORN.hard_part).algorithm.key) == ("spb", "paws")
    for key in set(ALGORITHMS) - set(ON_COSTS):
        for attempt in (lambda: Run(TORN, key), lambda: Run(TORN).fork(algorithm=key)):  # noqa: B023
            with pytest.raises(InputError, match=r"knows no costs.*gsat, .* nuwls or spb"):
                attempt()


def test_moves_by_hand_and_plugins_work_on_costs(monkeypatch):
    run = Run(TORN, "gsat", start=[-1, -2]).by_hand(sls.Flip(2)).by_hand(sls.Flip([1, 2]))
    assert [run.at(step).score for step in range(3)] == [(1, 5), (0, 6), (0, 3)]
    check_scores(run.by_hand(sls.Bump([2], 4)).by_hand(sls.Restart([1, 2])))
    with pytest.raises(InputError, match="hard clauses only: clause 4 is soft"):
        run.by_hand(sls.Resolve(3, 4), 0)

    monkeypatch.setitem(ALGORITHMS, "greedy", None)  # so that it is removed afterwards
    seen = []

    @sls.algorithm
    def greedy(here):
        seen.append((here.false_hard_clauses, here.cost, here.cost_of(1), here.partners(3)))
        return sls.Flip(min(here.variables, key=here.change))

    run = Run(TORN, "greedy", start=[-1, -2])
    run.advance(1)
    assert (seen[0], run.best_cost) == (([3], 5, 5, []), 3)


def test_the_trace_csv_has_exact_costs():
    run = Run(Formula([[1], [-1]], costs=[2**62 + 1, 2**62 - 2]), "walksat", start=[-1])
    run.advance(1)
    rows = csv.DictReader(b"".join(csv_pieces(run.trace)).decode().splitlines())
    assert [(r["hard"], int(r["cost"])) for r in rows] == [("0", 2**62 + 1), ("0", 2**62 - 2)]


def test_a_cost_is_checked_before_it_is_claimed():
    run = Run(TORN, "gsat", start=[1, -2])
    run._best.later[2] = 1
    with pytest.raises(RuntimeError, match="does not accept"):
        _ = run.best_cost


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Formula([[1]], costs=[1.5]), "cost of clause 1 must be a whole number"),
        (lambda: Formula([[1]], costs=[Fraction(2**61 + 1, 2)]), "must be a whole number"),
        (lambda: Formula([[1]], costs=[-1]), "from 0 to"),
        (lambda: Formula([[1]], costs=[2**63]), "9,223,372,036,854,775,807"),
        (lambda: Formula([[1], [2]], costs=[2**62, 2**62]), "add up to .* never rounds"),
        (lambda: Formula([[1]], costs=[1, 2]), "1 clauses, but costs for 2"),
        (lambda: Formula([[1]], costs={1: 2}), "one for each clause"),
        (lambda: Formula([[1]]).softened({"rest": 1}), "no constraint has a name"),
        (lambda: Formula([[1]], groups=["rest 1"]).softened({"rst": 1}), "Did you mean “rest”"),
        (lambda: Formula([[1]], groups=["rest 1"]).softened({"rest": "x"}), "cost of “rest” must"),
        (lambda: Run(TORN).advance(target=-1), "The target must be"),
    ],
)
def test_bad_costs_are_refused_by_name(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


@pytest.mark.slow
def test_the_best_known_costs_are_reached(instances):
    with (instances / "weighted" / "BEST.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))

    def reaches(key, row):
        run = Run(sls.read(instances / "weighted" / row["file"]), key, record=False)
        run.advance(2_000_000, target=(known := int(row["best cost"])))
        assert row["proof"] != "RC2" or not run.has_reached(known - 1)
        return run.has_reached(known)

    assert sum(reaches("nuwls", row) or reaches("spb", row) for row in rows) >= 15
