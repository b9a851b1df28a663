"""Batches with soft clauses: targets, exact costs, and their CSV."""

import csv
import random
import zipfile
from itertools import product

import numpy as np
import pytest

import sls
from sls import Formula, InputError, Run
from sls.experiments import improvements
from sls.experiments.batch import Batch
from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.row import Row
from sls.experiments.runner import rows_of
from sls.experiments.summary import summary
from sls.formats import dimacs
from views.figures.best_costs import BestCostCurves

HUGE = 2**63 - 1000
RULES = Formula([[1], [-1], [-1, 2], [3]], groups=["leave", "cover", "cover", "rest"], name="rules")


def weighted(seed, variables=10, name="weighted"):
    """Every assignment costs HUGE and a little more."""
    rng = random.Random(seed)
    clauses = [
        [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), length)]
        for length in [3] * variables + [2] * 4 * variables
    ]
    costs = [None] * variables + [rng.randint(0, 9) for _ in range(4 * variables)]
    return Formula([*clauses, []], costs=[*costs, HUGE], name=name)


def cost_of(formula, true):
    """None if it is infeasible."""
    pairs = zip(formula.clauses, formula.costs, strict=True)
    false = [cost for clause, cost in pairs if not set(clause) & set(true)]
    return None if None in false else sum(false)


def lowest_cost(formula):
    every = product(*((v, -v) for v in range(1, formula.variables + 1)))
    return min(cost for true in every if (cost := cost_of(formula, true)) is not None)


@pytest.mark.parametrize("algorithm", ["spb", "annealing", "gsat:restart=7"])
def test_a_target_that_is_applied_afterwards_gives_the_run_that_stops_there(algorithm):
    formula = weighted(1, 20)
    for row in rows_of(Batch.of([formula], [algorithm], 3, max_steps=3000)):
        for target in range(row.best_cost - 1, row.best_cost + 40, 4):
            stopped = Batch.of([formula], [algorithm], 1, row.seed, 3000, target=target)
            (expected,), cut = rows_of(stopped), row.up_to(target)
            assert (cut.steps, cut.flips) == (expected.steps, expected.flips)
            assert cut.solved == (expected.best_cost <= target)


def test_many_improvements_are_thinned_to_within_a_twentieth_of_the_steps():
    formula = Formula([[v] for v in range(1, 3001)], costs=[1] * 3000)
    (row,) = rows_of(Batch.of([formula], ["gsat"], 1))
    assert (row.status, row.best_cost) == ("optimum", 0)
    assert len(row.improvements.split()) < improvements.MOST < row.steps
    for target in range(0, row.steps, 37):  # each step lowers the cost by 1
        assert 0 <= row.up_to(target).steps - (row.steps - target) <= 0.05 * (row.steps - target)


def test_the_table_and_a_resumed_csv_keep_exact_costs(tmp_path):
    never = Formula([[1], [-1], [2]], costs=[None, None, 1], name="never")
    formulas, path = [weighted(2), never, Formula([[1, 2]])], tmp_path / "runs.csv"
    best = lowest_cost(formulas[0])
    first = sls.compare(formulas, "spb", 2, max_steps=50_000, csv=path)
    own = first[first.instance == "weighted"]
    assert own.best_cost.tolist() == own.target.tolist() == [best, best]
    assert own.steps_to_target.tolist() == own.steps.tolist()
    assert first[first.instance == "never"].steps_to_target.isna().all()
    for seed, steps in zip(own.seed, own.steps, strict=True):
        run = Run(formulas[0], "spb", seed)
        run.advance(steps)
        assert cost_of(formulas[0], run.assignment) == best and run.best_step == steps
    written = path.read_text()
    assert {row["best_cost"] for row in csv.DictReader(written.splitlines())} == {str(best), ""}

    path.write_text(written.replace(f",{best},", ",9.22337E+18,"))  # as a spreadsheet saves it
    assert sls.compare(formulas, "spb", 2, max_steps=50_000, csv=path).equals(first)
    assert path.read_text() == written
    path.write_text(written.replace(f"={best},", f"={2**63},"))
    with pytest.raises(InputError, match="do not fit together"):
        sls.compare(formulas, "spb", 2, max_steps=50_000, csv=path)


@pytest.mark.parametrize(
    "other", [{"soft": {"cover": 4}}, {"soft": {"leave": 3}}, {"soft": None}, {"target": 3}]
)
def test_a_csv_does_not_mix_softenings_or_targets(tmp_path, other):
    terms = {"runs": 2, "max_steps": 50, "csv": tmp_path / "runs.csv", "soft": {"cover": 3}}
    assert sls.compare(RULES, "walksat", **terms).best_cost.tolist() == [3, 3]
    written = terms["csv"].read_bytes()
    with pytest.raises(InputError, match="other formulas, costs"):
        sls.compare(RULES, "walksat", **terms | other)
    assert terms["csv"].read_bytes() == written


def test_the_summary_says_where_its_target_is_from():
    formula = weighted(3)
    best, plain = lowest_cost(formula), Batch.of([formula], ["spb"], 3, max_steps=20_000)
    given = Batch.of([formula], ["spb"], 3, max_steps=9, target=5)
    never = Batch.of([Formula([[1], [-1], [2]], costs=[None, None, 1])], ["spb"], 3, max_steps=9)
    for batch, words in (
        (plain, f"a cost of {best:,}, the best that these runs found"),
        (plain.with_optima(), f"the optimum, a cost of {best:,}, which is proved"),
        (given.with_optima(), "a cost of 5 or less, as given"),
        (never, "no run was feasible"),
        (never.with_optima(), "the hard clauses have no solution"),
    ):
        assert words in summary(batch, list(rows_of(batch)), "steps")


def test_where_no_run_reaches_the_target_exact_costs_decide_and_are_drawn_apart():
    batch = Batch.of([weighted(4)], ["spb", "nuwls"], 8, target=HUGE)
    rows = [
        Row(*task, "satisfiable", 100, 100, 1, None, 1, None, "1=1", None, None, 0, found)
        for task in batch
        for found in [f"5/5={HUGE + 99} 50/50={HUGE + task.seed + 8 * (task.algorithm == 'spb')}"]
    ]
    found = BatchSummary.of(batch, None, rows, "steps")
    assert [line["median cost"] for line in found.table] == [f"{HUGE + 12:,}", f"{HUGE + 4:,}"]
    assert found.verdicts[1].startswith("nuwls reaches lower costs than spb")
    figure = BestCostCurves()
    assert f"above {HUGE:,}" in figure.draw(found.best_costs)
    steps, heights = (figure.lines.source.data[name][1] for name in ("xs", "ys"))
    assert (heights[steps < 5] > 1).all() and (heights[(steps > 5) & (steps < 50)] == 1).all()
    assert heights[-1] == pytest.approx(np.log(1 + 4) / np.log(1 + 99))
    easier = BatchSummary.of(batch, None, rows, "steps", HUGE + 10)
    assert [line["solved"] for line in easier.table] == ["2 of 8", "8 of 8"]


def test_folders_and_archives_give_their_weighted_formulas(tmp_path):
    formulas = {f"{seed}.wcnf": weighted(seed) for seed in (5, 6)}
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        for name, formula in formulas.items():
            (tmp_path / name).write_text(dimacs.write(formula))
            archive.write(tmp_path / name, name)
    for source in (tmp_path, tmp_path / "set.zip"):
        instances = Batch.of([source], ["spb"]).instances
        assert {n: f.costs for n, f in instances.items()} == {
            name: formula.costs for name, formula in formulas.items()
        }
    with pytest.raises(InputError, match="PAWS knows no costs"):
        Batch.of([tmp_path], ["spb", "paws"])
    with pytest.raises(InputError, match="seed of its own"):
        Batch.of(["roster"], ["spb"], soft={"cover": 1})
