"""Batches with a fresh formula for each run."""

import csv

import pytest

import sls
from sls.algorithms import ALGORITHMS
from sls.experiments.batch import Batch
from sls.experiments.row import Row
from sls.experiments.runner import rows_of
from sls.experiments.summary import summary
from sls.experiments.sweep import swept
from sls.experiments.transition import Transition
from sls.generators import GENERATORS, generate
from tests.oracles import is_satisfiable

SMALL = "random:variables=12"


def test_each_row_is_the_run_on_the_formula_of_its_seed():
    table = sls.compare(SMALL, ["walksat", "gsat"], 12, seed=5, sweep={"ratio": [3, 5, 7]})
    assert len(table) == 72 and set(table.status) == {"satisfiable", "unsatisfiable"}
    for row in table.itertuples():
        formula = generate("random", row.seed, variables=12, ratio=row.ratio)
        assert row.instance == f"{SMALL},ratio={row.ratio:g}"
        assert (row.complete_status == "satisfiable") == is_satisfiable(formula.clauses)
        run = sls.Run(formula, row.algorithm, row.seed)
        run.advance(10**6 if row.complete_status == "satisfiable" else 0)
        assert (row.steps, row.status) == (run.steps, row.complete_status)


@pytest.mark.parametrize("family", [family for family in GENERATORS if family != "talks"])
def test_every_family_without_costs_is_a_recipe(family):
    table = sls.compare(family, "walksat", 2, max_steps=10, conflicts=10, simplify="units")
    assert list(table.instance) == [family] * 2 and table.conflicts.notna().all()


def test_unsatisfiable_formulas_have_no_length_and_undecided_ones_are_censored():
    batch, _ = swept(Batch.of([SMALL], ["walksat", "paws"], 4), "ratio", [4, 5])
    outcomes = [  # of the complete solver, walksat and paws
        ("satisfiable", "satisfiable", "unknown"),
        ("unsatisfiable", "unsatisfiable", "unsatisfiable"),
        ("unknown", "unknown", "satisfiable"),
        ("unknown", "unknown", "unknown"),
    ]
    rows = [
        Row(f"{SMALL},ratio=4", label, seed, status, 9, 9, 0, None, 0, None, "0=1", complete, 7)
        for seed, (complete, *statuses) in enumerate(outcomes, 1)
        for label, status in zip(batch.algorithms, statuses, strict=True)
    ]
    (point,) = Transition.of(batch, rows).curves[SMALL]
    assert (point.satisfiable, point.unsatisfiable, point.undecided) == (2, 1, 1)
    solved = [standing.lengths.solved.tolist() for standing in point.standings]
    assert solved == [[True, False, False], [False, True, False]]
    assert point.conflicts.solved.tolist() == [True, True, False, False]


def test_the_csv_resumes_from_any_cut_and_regenerates_its_formulas(flipscope, tmp_path):
    path = tmp_path / "runs.csv"
    command = "compare", SMALL, "-a", "walksat", "--runs", 3, "--sweep", "ratio=2,9", "--csv", path
    code, printed, _ = flipscope(*command, "-o", tmp_path / "figure.html")
    assert code == 0 and "passes 50% between ratio 2 and 9, near 5.5" in printed
    assert "formulas satisfiable" in (tmp_path / "figure.html").read_text()
    whole = path.read_text()
    for cut in (20, 125, len(whole) - 5, len(whole) - 20, len(whole)):
        path.write_text(whole[:cut])
        assert flipscope(*command)[:2] == (0, printed)
    assert path.read_text() == whole
    assert "another" in flipscope(*command, "--conflicts", 5)[2]
    row = next(csv.DictReader(whole.splitlines()))
    made = sls.parse(flipscope("generate", row["instance"], "--seed", row["seed"])[1])
    expected = generate("random", int(row["seed"]), variables=12, ratio=row["ratio"])
    assert made.clauses == expected.clauses


def test_a_file_goes_before_a_recipe_of_its_name_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "queens").write_text("p cnf 1 1\n1 0\n")
    (tmp_path / "random").mkdir()
    batch = Batch.of(["queens", "queens:", "random", "queens:size=5,seed=2"], ["walksat"])
    assert batch.instances["queens"].clauses == [[1]]
    assert list(batch.fresh) == ["queens (2)", "random"]
    assert batch.instances["queens:size=5,seed=2"].variables == 25


def test_a_name_that_an_algorithm_shares_with_a_recipe_must_be_told_apart():
    @sls.algorithm
    def sized(position, size=3):
        return sls.Flip(1)

    try:
        base = Batch.of(["queens"], ["sized"], 2)
        with pytest.raises(sls.InputError, match=r"algorithm\.size or formula\.size"):
            swept(base, "size", [4, 5])
        assert list(swept(base, "formula.size", [4, 5])[0].fresh) == [
            "queens:size=4",
            "queens:size=5",
        ]
        assert swept(base, "algorithm.size", [4, 5])[0].algorithms == (
            "sized:size=4",
            "sized:size=5",
        )
    finally:
        del ALGORITHMS["sized"]


@pytest.mark.parametrize(
    ("instances", "parameter", "values", "expected"),
    [
        (["random:variables=12,ratio=12"], "noise", [0.2, 0.6], "Every formula is unsatisfiable"),
        ([SMALL, "random:variables=14"], "ratio", [11, 12], "random:variables=14, 6 formulas at"),
        ([SMALL, "queens:size=4", sls.Formula([[1]])], "size", [3, 4], "size 3 and 4."),
        (["roster:days=2"], "encoding", ["modulo", "totalizer"], "With walksat, "),
    ],
)
def test_any_mix_is_summarized(instances, parameter, values, expected):
    batch, sweep = swept(Batch.of(instances, ["walksat"], 6, max_steps=2000), parameter, values)
    assert expected in summary(batch, list(rows_of(batch)), "steps", sweep)


@pytest.mark.parametrize(
    ("instance", "sweep", "message"),
    [
        ("randm:variables=5", None, 'Did you mean "random"'),
        ("random:varibles=5", None, 'no parameter "varibles"'),
        ("random:variables=2", None, "needs as many variables"),
        ("random", "ratio=3,x", 'ratio must be a number from 0 to 1,000, not "x"'),
        ("random", "ratio=3,3.0", "two values or more"),
        ("random", "ration=3,4", "They have: variables, ratio"),
        ("random:seed=1", "ratio=3,4", "a recipe with no seed"),
        ("random", {"ratio": 3}, "one parameter and its values"),
    ],
)
def test_bad_input_is_named(instance, sweep, message):
    with pytest.raises(sls.InputError, match=message):
        sls.compare(instance, "walksat", 2, sweep=sweep)
