"""The $facts that a lesson's text can mention. Each is worked out from the run, at the cursor."""

from collections.abc import Callable

from sls import Kind, Snapshot
from sls.analysis.circles import walk_before
from sls.analysis.cost_sources import given_up
from sls.analysis.revisits import revisits
from sls.experiments.restarts import restart_advice
from sls.model.labels import clause_label, clause_text, literal_name
from sls.model.wording import listed, number
from sls.runs.cmcf_modules import modules_at
from sls.runs.mlsls_decisions import decisions_at
from views.lessons.experiments import (
    CUTOFF,
    RUNS,
    default_survey,
    diagnosis_of,
    run_lengths,
    tried_diagnosis,
)
from views.lessons.moments import plateaus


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
    "cause": lambda at: tried_diagnosis(at.trace).cause.sentence,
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
