import json
import sys
from itertools import accumulate, islice, pairwise
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import sls
from benchmarks.symptoms import RECIPES, runs_of
from sls import Formula, InputError, Run
from sls.diagnosis import longest_stagnation, phases
from sls.diagnosis.findings import VERDICTS, VIEWS
from sls.diagnosis.phases import time_shares
from sls.generators import generate
from sls.run import parse_trace
from sls.runs.mlsls_decisions import decisions_at
from tests.oracles import small_formulas

RUNS = 5
MEASURED_RATES = {  # by benchmarks.symptoms, where any verdict was wrong
    "no fault": 0.96,
    "plateau": 0.96,
    "outvoted": 0.94,
    "too_noisy": 0.7,
    "island_trapped": 0.94,
    "frozen_wrong": 0.98,
    "no fault, frozen": 0.86,
}


def scripted(formula, start, flips):
    return parse_trace(formula, "\n".join(map(str, [f"{start} 0", *flips])).encode(), "log")


@pytest.fixture
def outvoted():
    run = Run(generate("asymmetric-colouring"), "gsat", restart=500)
    run.advance(5000)
    return run


def verdicts_of(cause, count):
    for run in islice(runs_of(cause, "held-out"), count):
        diagnosis = run.diagnose()
        if cause == "unsatisfiable":
            diagnosis.find_truth()
        yield diagnosis.verdict


@pytest.mark.slow
@pytest.mark.parametrize("cause", RECIPES)
def test_runs_that_the_rules_were_not_tuned_on_get_their_verdict_as_often_as_measured(cause):
    right = sum(verdict in RECIPES[cause].right for verdict in verdicts_of(cause, RUNS))
    assert right >= binom.ppf(0.01, RUNS, MEASURED_RATES.get(cause, 0.99))


@given(small_formulas(), st.sampled_from(["gsat", "paws", "anc", "pawsi"]), st.data())
def test_any_range_of_any_run_gets_a_well_formed_diagnosis(formula, algorithm, data):
    run = Run(formula, algorithm, restart=data.draw(st.sampled_from([0, 1, 40])))
    run.advance(data.draw(st.sampled_from([0, 1, 30, 700])))
    last = data.draw(st.integers(0, run.steps))
    first = data.draw(st.integers(0, last))
    diagnosis = run.diagnose(first, last)
    assert diagnosis.verdict in VERDICTS and diagnosis.evidence
    for evidence in (e for finding in diagnosis.findings for e in finding.evidence):
        assert (
            evidence.view in VIEWS and 0 <= evidence.first_step <= evidence.last_step <= run.steps
        )
    assert sum(p.last_step - p.first_step for p in diagnosis.phases) == last - first
    json.dumps(diagnosis.summary(), allow_nan=False)


def test_the_verdict_needs_only_the_flips():
    run = Run(generate("random", variables=200), "walksat", noise=1)
    run.advance(5000)
    start = " ".join(map(str, run.at(0).assignment))
    nameless = scripted(run.formula, start, run.trace.changes(1, 5000).values).diagnose()
    assert nameless.verdict == "too_noisy"
    assert nameless.findings == run.diagnose().findings


def test_each_range_and_phase_of_a_scripted_run():
    # 100 unit clauses to descend by, a contradiction to stay above 0, and 99 free variables.
    formula = Formula([*([v] for v in range(1, 101)), [101], [-101]], variables=200)
    wandering, circle = [*range(102, 201)] * 10, [102, 103, 104] * 330
    start = " ".join(str(-v) for v in range(1, 201))
    run = scripted(formula, start, [*range(1, 101), *wandering, *circle])
    assert run.diagnose(0, 90).verdict == "progressing"
    assert run.diagnose(100, 1000).verdict == "plateau"
    assert run.diagnose(100, 110).verdict == "unclear"
    assert (
        run.diagnose(1200).sentence == "It is circling among 6 assignments, within a radius of 3."
    )
    found = phases(run.trace)
    assert [phase.name for phase in found] == ["descent", "plateau", "circling"]
    assert [phase.first_step for phase in found] == pytest.approx([0, 100, 1090], abs=32)
    assert all(one.last_step == other.first_step for one, other in pairwise(found))


def test_a_range_must_lie_in_the_run(outvoted):
    with pytest.raises(InputError, match="last step must be a whole number from 0 to 5,000"):
        outvoted.diagnose(0, 5001)
    with pytest.raises(InputError, match="first step"):
        outvoted.diagnose(11, 10)


def test_only_a_proof_makes_a_formula_unsatisfiable():
    run = Run(generate("pigeonhole"), "walksat")
    run.advance(2000)
    diagnosis = run.diagnose()
    assert diagnosis.verdict != "unsatisfiable" and diagnosis.summary()["truth"] is None
    assert diagnosis.truth.satisfiable is False
    assert (diagnosis.verdict, diagnosis.remedies) == ("unsatisfiable", [])
    assert Run(Formula([[1], []])).diagnose().verdict == "unsatisfiable"


@pytest.mark.slow
def test_ground_truth_settles_whether_frozen_values_are_wrong():
    formula, fits = generate("one-solution", variables=50), set()
    solving = Run(formula, "anc")
    solving.advance(10**6)
    for seed in range(12):
        run = Run(formula, "mlsls", seed, level=1, noise=0, walk=0)
        run.advance(5000)
        if (diagnosis := run.diagnose()).verdict == "frozen_wrong":
            fit = set(decisions_at(run.at(5000)).literals) <= set(solving.assignment)
            assert diagnosis.truth.frozen_fit == fit
            assert (diagnosis.verdict == "frozen_wrong") != fit
            fits.add(fit)
    assert fits == {True, False}


def test_a_greedy_search_that_steps_up_and_straight_down_is_on_a_plateau():
    run = Run(generate("asymmetric-colouring"), "gsat")
    run.advance(100_000)
    assert time_shares(phases(run.trace))["plateau"] > 0.9
    walking = Run(generate("random", variables=300, ratio=5), "walksat")
    walking.advance(100_000)
    assert time_shares(phases(walking.trace))["searching"] > 0.9


def test_a_stubborn_clause_is_false_for_as_long_in_the_sentence_as_in_the_evidence(outvoted):
    diagnosis = outvoted.diagnose()
    assert f"false for {diagnosis.evidence[0].value:.0%} of the time" in diagnosis.sentence


@pytest.mark.slow
@given(st.integers(0, 3000), st.sampled_from(["gsat", "walksat"]))
def test_the_longest_stagnation_and_the_best_step(steps, algorithm):
    run = Run(generate("random", variables=80), algorithm, steps)
    run.advance(steps)
    unsat = run.trace.unsat.tolist()
    bests = list(accumulate(unsat, min))
    level = max(dict.fromkeys(bests), key=bests.count)
    first = bests.index(level)
    with mock.patch.object(sys.modules[phases.__module__], "BLOCK", 50):
        assert longest_stagnation(run.trace) == (first, first + bests.count(level) - 1)
    assert run.diagnose().best_step == unsat.index(min(unsat))


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["gsat", "saps", "anc", "pawsi", "mlsls"])
def test_a_saved_run_gets_the_same_diagnosis(algorithm, tmp_path):
    """These cover what a diagnosis reads: restarts, weights, clauses, an island, frozen values."""
    run = Run(generate("random", variables=60, ratio=5.5), algorithm)
    run.advance(1000)
    run.save(tmp_path / "run.flips")
    assert sls.load(tmp_path / "run.flips").diagnose().summary() == run.diagnose().summary()
