"""The slow work behind a stop's facts and views. It is kept, since each stop makes its run anew."""

from functools import lru_cache

import numpy as np

from sls import Formula, InputError, Run
from sls.algorithms import choose
from sls.diagnosis import Diagnosis
from sls.experiments.batch import Batch, label_of
from sls.experiments.lengths import Lengths
from sls.experiments.runner import rows_of
from sls.experiments.sweep import parsed_sweep, swept
from sls.experiments.transition import Transition
from sls.generators.recipes import Recipe
from sls.maps.survey import Survey
from sls.maps.surveying import survey
from sls.runs.trace import Trace
from views.figures.map.algorithms import contrasting_algorithms

RUNS, CUTOFF = 200, 30_000  # of the batch behind the facts about run lengths
FORMULAS = 40  # for each value of a sweep
TRIALS_SECONDS = 120  # ample, so that a busy machine names the same cause


def run_lengths(trace: Trace) -> Lengths:
    """The steps that many runs take, which differ from this one only in their seeds.

    With soft clauses, they are the steps to this run's best cost, or else to any feasible one.
    """
    leg, best = trace.legs[0], trace.score_at(trace.best_step())
    target = best.cost if best.is_feasible else trace.formula.objective.total
    return _run_lengths(trace.formula, leg.algorithm, tuple(leg.settings.items()), target)


@lru_cache(maxsize=8)
def _run_lengths(
    formula: Formula, key: str, settings: tuple[tuple[str, object], ...], target: int
) -> Lengths:
    algorithm, results = choose(key, dict(settings)), []
    for seed in range(1, RUNS + 1):
        run = Run(formula, algorithm, seed, record=False)
        run.advance(CUTOFF, target=target)
        results.append((run.steps, run.is_over or run.has_reached(target)))
    steps, solved = zip(*results, strict=True)
    return Lengths(np.array(steps, float), np.array(solved))


@lru_cache(maxsize=4)
def default_survey(formula: Formula) -> Survey:
    """The runs that the Map tab opens on."""
    found = survey(formula, contrasting_algorithms(formula))
    assert found is not None
    return found


def diagnosis_of(trace: Trace) -> Diagnosis:
    """Of the whole run."""
    leg = trace.legs[0]
    settings = tuple(leg.settings.items())
    return _diagnosis(trace.formula, leg.algorithm, settings, leg.seed, trace.steps)


@lru_cache(maxsize=4)
def _diagnosis(
    formula: Formula, key: str, settings: tuple[tuple[str, object], ...], seed: int, steps: int
) -> Diagnosis:
    run = Run(formula, choose(key, dict(settings)), seed)
    run.advance(steps)
    return run.diagnose()


def tried_diagnosis(trace: Trace) -> Diagnosis:
    """With its trials done."""
    diagnosis = diagnosis_of(trace)
    if diagnosis.needs_trials or not diagnosis.cause_so_far:
        diagnosis.find_cause(TRIALS_SECONDS)
    return diagnosis


def transition_of(instance: str, run: Run, sweep: str) -> Transition:
    """Of fresh formulas like the run's, searched by its algorithm."""
    if ":" not in instance or not run.algorithm:
        raise InputError(
            '"transition" needs a recipe as its instance, such as random:variables=50.'
        )
    return _transition(instance, label_of(run.algorithm), sweep)


@lru_cache(maxsize=4)
def _transition(recipe: str, algorithm: str, sweep: str) -> Transition:
    parameter, values = parsed_sweep(sweep)
    base = Batch.of([Recipe.parse(recipe)], [algorithm], FORMULAS, max_steps=CUTOFF)
    batch, _ = swept(base, f"formula.{parameter}", values)
    return Transition.of(batch, rows_of(batch, jobs=1))
