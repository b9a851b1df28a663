"""The $facts that a lesson's text can mention. Each is worked out from the run, at the cursor."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from sls import Formula, Kind, Run, Snapshot
from sls.algorithms import choose
from sls.analysis.circles import walk_before
from sls.analysis.cost_sources import given_up
from sls.analysis.revisits import revisits
from sls.diagnosis import Diagnosis
from sls.experiments.lengths import Lengths
from sls.experiments.restarts import restart_advice
from sls.maps.survey import Survey
from sls.maps.surveying import survey
from sls.model.labels import clause_label, clause_text, literal_name
from sls.model.wording import listed, number
from sls.runs.cmcf_modules import modules_at
from sls.runs.mlsls_decisions import decisions_at
from sls.runs.trace import Trace
from views.state.mapping import default_settings
from views.tabs.lessons.moments import plateaus

RUNS, CUTOFF = 200, 30_000  # of the batch behind the facts about run lengths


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
    found = survey(formula, *default_settings(formula))
    assert found is not None
    return found


def diagnosis_of(trace: Trace) -> Diagnosis:
    """Of the whole run. It is kept, since each stop makes its run anew."""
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


def _restart_advice(at: Snapshot) -> str:
    return restart_advice(run_lengths(at.trace))


def _so_far(at: Snapshot, kind: Kind) -> int:
    return int((at.trace.steps_with(kind) <= at.step).sum())


def _plateau_steps(at: Snapshot) -> int:
    firsts, _ = plateaus(at.trace)
    return at.step - int(firsts[firsts <= at.step][-1])


def _false_clauses(at: Snapshot) -> str:
    named = [
        f"{clause_label(at.formula, n)} ({clause_text(at.clause(n), formula=at.formula)})"
        for n in at.false_clauses[:4].tolist()
    ]
    return listed(named + [""] * (len(at.false_clauses) - len(named)), 4) or "no clause"


FACTS: dict[str, Callable[[Snapshot], object]] = {
    # The formula
    "variables": lambda at: at.formula.variables,
    "clauses": lambda at: at.formula.clause_count,
    "hard_clauses": lambda at: at.formula.objective.hard_count,
    "soft_clauses": lambda at: len(at.formula.objective.soft_clauses),
    "cells": lambda at: (
        2**at.formula.variables if at.formula.variables < 50 else f"2^{at.formula.variables}"
    ),
    # The cursor
    "step": lambda at: at.step,
    "cell": lambda at: ", ".join(
        f"{literal_name(v, at.formula)} = {value}" for v, value in enumerate(at.cell[1:9], 1)
    ),
    "unsat": lambda at: at.unsat,
    "false_hard": lambda at: at.score.hard,
    "cost": lambda at: at.cost,
    "given_up": lambda at: given_up(at.formula, at.false_clauses) or "nothing",
    "overlap": lambda at: at.overlap,
    "false_clauses": _false_clauses,
    "lower": lambda at: int((at.change[1:] < 0).sum()),
    "level": lambda at: int(((at.change == 0) & ~at.formula.unused)[1:].sum()),
    "higher": lambda at: int((at.change[1:] > 0).sum()),
    "explanation": lambda at: at.explanation,
    "heaviest": lambda at: at.weights[1:].max(initial=1),
    "lightest": lambda at: min(at.weights[1:], default=1),
    "total_weight": lambda at: at.weights[1:].sum(),
    "added": lambda at: at.clause_count - at.formula.clause_count,
    "plateau_steps": _plateau_steps,
    # The run up to the cursor
    "first_unsat": lambda at: int(at.trace.unsat[0]),
    "best_cost": lambda at: "none yet" if at.best_cost is None else at.best_cost,
    "new_bests": lambda at: _so_far(at, Kind.NEW_BEST),
    "flips": lambda at: len(at.trace.changes(1, at.step).steps),
    "bumps": lambda at: _so_far(at, Kind.WEIGHT_BUMP),
    "transfers": lambda at: _so_far(at, Kind.WEIGHT_TRANSFER),
    "traps": lambda at: _so_far(at, Kind.ISLAND_TRAP),
    "backtracks": lambda at: _so_far(at, Kind.BACKTRACK),
    "revisits": lambda at: int(revisits(at.trace, at.step).sum()),
    "steps": lambda at: at.trace.steps,
    # The circles
    "circle_flips": lambda at: walk_before(at).flips,
    "circle_cells": lambda at: len(walk_before(at).identities),
    "radius": lambda at: walk_before(at).radius,
    # One algorithm's own state
    "island_clauses": lambda at: int(at.taken.leg.facts["island"].sum()),
    "modules": lambda at: len(modules_at(at)),  # type: ignore[arg-type]
    "disputed": lambda at: len(modules_at(at).disputed),  # type: ignore[union-attr]
    "fixed": lambda at: len(decisions_at(at).literals),  # type: ignore[union-attr]
    # The whole run's diagnosis
    "symptom": lambda at: diagnosis_of(at.trace).sentence,
    "cause": lambda at: diagnosis_of(at.trace).cause.sentence,
    # Many runs
    "runs": lambda at: RUNS,
    "cutoff": lambda at: CUTOFF,
    "runs_solved": lambda at: run_lengths(at.trace).successes,
    "shortest_run": lambda at: run_lengths(at.trace).spent.min(),
    "median_run": lambda at: run_lengths(at.trace).median.text(),
    "longest_run": lambda at: run_lengths(at.trace).spent.max(),
    "restart_advice": _restart_advice,
    # The map
    "distance": lambda at: default_survey(at.formula).distance_of(at.cell),
    "random_distance": lambda at: round(default_survey(at.formula).random_distance),
}


def fact(name: str, at: Snapshot) -> str:
    value = FACTS[name.lower()](at)
    return value if isinstance(value, str) else number(value)  # type: ignore[arg-type]
