import random
import re

import numpy as np
import pytest

import sls
from sls import Formula, Run
from sls.checking import RULES, check, rule_of
from sls.checking.coin import Tosses
from sls.experiments.batch import algorithm_of
from sls.generators import generate
from sls.run import parse_trace
from tests.checking.students import student

HARD = generate("random", 1, variables=30, ratio=6)  # no run ends early
UNTIDY = Formula([*HARD.clauses, [1, 1, -2], [3, -3, 31], [-5], *HARD.clauses[:40]], 34)
TINY = Formula([[1, 2], [1, -2], [-1, 3], [-1, -3]])  # a restart often lands one flip away


def verdict_on(formula, log, label):
    return check(parse_trace(formula, log.encode(), "log").trace, rule_of(label))


def flip_log(run, weights_first=True):
    lines = [" ".join(map(str, [*run.at(0).assignment, 0]))]
    for step in range(1, run.steps + 1):
        before, after = run.at(step - 1), run.at(step)
        changed = np.flatnonzero(before.weights != after.weights)[:]
        parts = [" ".join(["w", *(f"{c}={after.weights[c]:.9g}" for c in changed if c)])]
        parts = parts * bool(len(changed)) + [str(v) for v in after.taken.flipped]
        if sls.Kind.RESTART in after.taken.kinds:
            parts.append(" ".join(map(str, [*after.assignment, 0])))
        lines += parts if weights_first else parts[::-1]
    return "\n".join(lines)


OWN = [
    "gsat",
    "gsat:walk=0.3",
    "gsat:walk=1",
    "gsat:restart=20,weights=true,walk=0.1",
    "gsat:restart=15,averaging=true,propagate=true",
    *(f"{name}:noise={p}" for name in ("walksat", "textbook-walksat") for p in (0, 0.2, 0.5, 1)),
    "walksat:restart=7",
    "weight:restart=40",
    *(f"weight:increment={each}" for each in ("one", "two", "enough", "random", "single")),
]


@pytest.mark.parametrize("label", OWN)
@pytest.mark.parametrize("formula", [UNTIDY, TINY], ids=["untidy", "tiny"])
def test_our_own_runs_are_legal(label, formula):
    run = Run(formula, algorithm_of(label))
    run.advance(400)
    for log in {flip_log(run), flip_log(run, weights_first=False)}:
        assert (verdict := verdict_on(formula, log, label)).legal, verdict
    run.advance(70_000)  # more than one block of steps
    assert (verdict := check(run.trace, rule_of(label))).legal, verdict


@pytest.mark.parametrize(
    "name", [*RULES, "restart", "annealing", "saps", "ddfw", "anc", "mlsls", "min-conflicts"]
)
def test_other_algorithms_break_the_rules(name):
    run = Run(HARD, name)
    run.advance(3000)
    for rule in RULES:
        verdict = check(run.trace, rule_of(rule))
        assert verdict.legal == (name == rule or (name == "restart" and rule in ("gsat", "weight")))
        assert verdict.step is None or verdict.sentence.startswith(f"Step {verdict.step:,} ")


CORRECT = [
    ("gsat", {}),
    ("gsat", {"ties": "first", "counts_unused": True, "restart": 30}),
    ("gsat", {"ties": "highest", "merges_repeats": True}),
    ("gsat:walk=0.4", {}),
    ("gsat:walk=0.4", {"walks_by_variable": True, "counts_unused": True}),
    ("gsat:weights=true", {"restart": 20}),
    ("walksat:noise=0", {"ties": "first"}),
    ("walksat:noise=0.2", {"rolls_a_die": True, "restart": 50}),
    ("textbook-walksat:noise=0", {"ties": "highest", "restart": 9}),
    ("textbook-walksat:noise=0.2", {"ties": "first"}),
    ("textbook-walksat:noise=0.5", {"merges_repeats": True}),
    ("weight", {"prints_all_weights": True, "counts_unused": True}),
    ("weight", {"restart": 40}),
    ("weight", {"restart": 40, "clears": "aloud"}),
    ("weight", {"restart": 40, "clears": "silently"}),
    *((f"weight:increment={each}", {}) for each in ("two", "enough", "random", "single")),
]


@pytest.mark.parametrize(("label", "style"), CORRECT, ids=str)
def test_correct_solvers_are_legal(label, style):
    for seed, formula in enumerate([HARD, UNTIDY, TINY]):
        log = student(label, formula, seed, **style).solve(300)
        assert (verdict := verdict_on(formula, log, label)).legal, verdict


@pytest.mark.parametrize(
    ("label", "bug", "words"),
    [
        ("gsat", "stale score", "would leave"),
        ("gsat", "breaks only", "would leave"),
        ("gsat", "false clauses only", "would leave"),
        ("gsat", "last one missed", "flipping x30 would leave"),
        ("gsat", "never uphill", "does nothing"),
        ("walksat:noise=0.5", "any variable", "in no false clause"),
        ("walksat:noise=0.5", "any clause", "in no false clause"),
        ("walksat:noise=0.5", "coin first", "would break none"),
        ("walksat:noise=0.5", "stale score", "would break none"),
        ("walksat:noise=0", "highest", "would break"),
        ("textbook-walksat:noise=0.2", "any variable", "in no false clause"),
        ("textbook-walksat:noise=0", "stale score", "Both are in false clause"),
        ("textbook-walksat:noise=0", "breaks only", "obey the other variant, walksat"),
        ("weight", "stale score", "would l|at a local minimum"),
        ("weight", "sideways", "at a local minimum"),
        ("weight", "one clause", "adds no weight to clause"),
    ],
)
def test_a_bug_is_caught_at_its_first_step(label, bug, words):
    for seed in range(3):
        solver = student(label, HARD, seed, bug=bug, restart=60)
        verdict = verdict_on(HARD, solver.solve(400), label)
        assert (verdict.legal, verdict.step) == (False, solver.first_wrong)
        assert verdict.step and re.search(words, verdict.sentence)
        assert "number the variables" not in verdict.sentence


@pytest.mark.parametrize(
    ("label", "bug", "words"),
    [
        ("textbook-walksat:noise=0.2", "reversed coin", "coin may be reversed"),
        ("walksat:noise=0.2", "reversed coin", "coin may be reversed"),
        ("gsat:walk=0.2", "reversed coin", "coin may be reversed"),
        ("textbook-walksat:noise=0.5", "no coin", "Toss the coin anew"),
        ("textbook-walksat:noise=0.5", "stale score", "score is not updated.*noise=0"),
        ("textbook-walksat:noise=0.5", "highest", "greedy choice that is wrong"),
    ],
)
def test_a_wrong_share_of_random_moves_has_no_step(label, bug, words):
    verdict = verdict_on(
        HARD, student(label, HARD, bug=bug).solve(1000 if "coin" in bug else 10_000), label
    )
    assert (verdict.legal, verdict.step) == (False, None)
    assert re.search(words, verdict.sentence)


def test_the_other_variant_is_told_apart_even_where_its_share_is_the_same():
    sudoku = generate("sudoku", 1)
    log = student("walksat:noise=0.5", sudoku).solve(4000)
    verdict = verdict_on(sudoku, log, "textbook-walksat")
    assert (verdict.legal, verdict.step) == (False, None)
    assert "never passes up" in verdict.sentence


@pytest.mark.parametrize("label", ["gsat", "textbook-walksat:noise=0.2"])
def test_variables_numbered_from_0_are_pointed_out(label):
    start, *flips = student(label, HARD).solve(200).splitlines()
    verdict = verdict_on(HARD, "\n".join([start, *(str(int(v) - 1) for v in flips)]), label)
    assert verdict.step and verdict.sentence.endswith("number the variables from 1.")


@pytest.mark.parametrize(("steps", "is_too_short"), [(0, True), (12, True), (1500, False)])
def test_a_short_log_cannot_tell(steps, is_too_short):
    label = "textbook-walksat:noise=0.2"
    verdict = verdict_on(HARD, student(label, HARD).solve(steps), label)
    assert verdict.legal
    assert verdict.is_too_short == ("too short to tell" in verdict.sentence) == is_too_short


def test_the_estimate_covers_the_true_share_at_every_length():
    chance = np.random.default_rng(1)
    for share in np.tile([0.05, 0.2, 0.5, 0.9], 10):
        tosses = Tosses()
        for steps in (5, 50, 500, 5000):
            chances = chance.random(steps)
            tosses.add(chances, chance.random(steps) < share * chances)
            assert (found := tosses.estimate()).lowest <= share <= found.highest
        assert found.highest - found.lowest < 0.15


SMALL = Formula([[1, 2], [1, 3], [-1, 2], [-2, 3], [-3, -2]], 4, names={1: "rain"})


@pytest.mark.parametrize(
    ("label", "log", "sentence"),
    [
        (
            "gsat",
            "0000\n4",
            "Step 1 flips x4, which leaves 2 clauses false; flipping x1 (rain) would leave 1.",
        ),
        ("gsat:walk=0.5", "0000\n4", "Nor is it a random walk, because x4 is in no false clause."),
        ("gsat", "0000\nw 1=2", "GSAT has none unless it is checked with weights=true."),
        ("gsat:weights=true", "1000\n2\n0010\n1", "Step 2 restarts, but the clauses"),
        ("gsat:weights=true", "1000\n2\nw 4=2\n3\n3", "Step 2 changes weights in the middle"),
        ("gsat:weights=true", "1000\nw 3=4\n0110", "weight of clause 3 from 1 to 4. GSAT adds 1"),
        ("gsat:weights=true", "1000\n0110\nw 5=2", "weight of clause 5, which is true."),
        ("weight", "0000\nw 1=2 2=2", "would lower the number of false clauses from 2 to 1."),
        ("weight", "1000\nw 2=2", "Number the clauses from 1."),
        ("weight", "1000\nw 3=3", "clause 3 from 1 to 3, but a false clause should gain 1."),
        ("weight:increment=single", "1000\nw 1=2", "one false clause. False here: clause 3."),
    ],
)
def test_the_sentence_teaches(label, log, sentence):
    verdict = verdict_on(SMALL, log, label)
    assert not verdict.legal and sentence in verdict.sentence


@pytest.mark.parametrize("rule", RULES)
def test_a_solver_must_stop_at_a_solution(rule):
    formula = Formula([[1, 2], [2, 3]])
    assert verdict_on(formula, "000\n2\n-1 2 -3 0", rule).legal
    verdict = verdict_on(formula, "000\n2\n1", rule)
    assert verdict.step == 2 and "already true" in verdict.sentence


def test_a_log_of_random_steps_gets_a_verdict_that_its_earlier_steps_do_not():
    chance, faults = random.Random(1), 0
    for _ in range(400):
        clauses = [
            [chance.choice([v, -v]) for v in chance.choices(range(1, 5), k=chance.randint(0, 3))]
            for _ in range(chance.randint(1, 6))
        ]
        formula, label = Formula(clauses, 4), chance.choice(OWN)
        lines = ["-1 -2 -3 -4 0"]
        for _ in range(chance.randint(1, 4)):
            weights = f"w {chance.randint(1, len(clauses))}={chance.choice([0, 1, 2, 2.5])}"
            lines.append(chance.choice([weights, "1 2 -3 4 0", str(chance.randint(0, 4))]))
        trace = parse_trace(formula, "\n".join(lines).encode(), "log").trace
        if step := (verdict := check(trace, rule_of(label))).step:
            faults += 1
            assert verdict.sentence.startswith(f"Step {step} "), (clauses, lines, label)
            assert check(trace.prefix(step - 1), rule_of(label)).legal, (clauses, lines, label)
    assert 100 < faults < 400


def test_a_recorded_solver_may_clear_its_weights_unannounced():
    recorder = sls.Recorder(SMALL)
    for _ in range(2):
        recorder.restart([1, -2, -3, -4])
        recorder.bump([3])
        recorder.flip(2)
    verdict = check(recorder.run.trace, rule_of("weight"))
    assert verdict.legal and "restart is taken to set the weights to 1" in verdict.sentence
