import json
from itertools import islice, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sls
from benchmarks.diagnosis import RECIPES, runs_of
from sls import Formula, InputError, Run
from sls.algorithms import ALGORITHMS
from sls.analysis.trail import trail_at
from sls.diagnosis import Job, phases
from sls.diagnosis.findings import VERDICTS, VIEWS
from sls.diagnosis.remedies import UNCHANGED, comparison
from sls.formats.foreign import parse_trace
from sls.generators import generate
from tests.oracles import small_formulas


def scripted(formula, start, flips):
    return parse_trace(formula, "\n".join(map(str, [f"{start} 0", *flips])).encode(), "log")


@pytest.fixture
def outvoted():
    run = Run(generate("asymmetric-colouring"), "gsat", restart=500)
    run.advance(5000)
    return run


@pytest.mark.parametrize("cause", RECIPES)
def test_most_runs_with_a_built_in_cause_get_its_verdict(cause):
    right = 0
    for run in islice(runs_of(cause, "tuning"), 3):
        diagnosis = run.diagnose()
        if cause == "unsatisfiable":
            diagnosis.find_truth()
        right += diagnosis.verdict in RECIPES[cause].right
    assert right >= 2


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
    assert run.diagnose(1200).sentence == "It is circling among 6 cells, within a radius of 3."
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


def test_ground_truth_settles_whether_frozen_values_are_wrong():
    formula, fits = generate("one-solution", variables=50), set()
    solving = Run(formula, "anc")
    solving.advance()
    for seed in range(12):
        run = Run(formula, "mlsls", seed, level=1, noise=0, walk=0)
        run.advance(5000)
        if (diagnosis := run.diagnose()).verdict == "frozen_wrong":
            fit = set(trail_at(run.at(5000)).literals) <= set(solving.assignment)
            assert diagnosis.truth.frozen_fit == fit
            assert (diagnosis.verdict == "frozen_wrong") != fit
            fits.add(fit)
    assert fits == {True, False}


def test_remedies_report_what_their_forks_do(outvoted):
    remedies = outvoted.diagnose(0, 4000).try_remedies(seeds=[4, 5], steps=3000)
    assert {"clause weights", UNCHANGED} < {remedy.title for remedy in remedies}
    for remedy in remedies:
        for trial in remedy.trials:
            fork = outvoted.fork(
                4000, remedy.algorithm.key, trial.seed, **remedy.algorithm.values()
            )
            fork.advance(3000)
            assert (trial.solved, trial.steps) == (fork.status == "satisfiable", fork.steps - 4000)
    assert [r.solved for r in remedies] == sorted((r.solved for r in remedies), reverse=True)
    assert comparison(remedies).endswith("solved 2 of 2; unchanged, 0 of 2.")
    assert remedies[0].branch(outvoted).status == "satisfiable"
    assert outvoted.steps == 5000


def test_cancelled_remedies_keep_only_whole_rounds(outvoted):
    job = Job(lambda share, _: share > 0.25 and job.cancel())
    remedies = outvoted.diagnose().try_remedies(steps=500, job=job)
    assert {len(remedy.trials) for remedy in remedies} == {2}


def test_another_solvers_run_has_remedies_but_none_unchanged():
    formula = generate("queens", size=5)
    run = scripted(formula, " ".join(map(str, range(1, 26))), [1, 1] * 50)
    remedies = run.diagnose().try_remedies(seeds=[1])
    assert remedies[0].solved and UNCHANGED not in {remedy.title for remedy in remedies}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_saved_run_gets_the_same_diagnosis(algorithm, tmp_path):
    run = Run(generate("random", variables=60, ratio=5.5), algorithm)
    run.advance(1000)
    run.save(tmp_path / "run.flips")
    assert sls.load(tmp_path / "run.flips").diagnose().summary() == run.diagnose().summary()
