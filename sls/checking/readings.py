"""The steps of a log as its solver may have meant them."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from sls.engine.state import UNIT
from sls.engine.tape import Op, longer_amount, operation_of, value_of, word
from sls.formats.trace_builder import FLIP_LOG, RESTATED, TraceBuilder
from sls.model import limits
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.runs.trace import Trace, rebuilt

PLAIN = (Op.NOTHING, Op.FLIP, Op.SET, Op.RESTART)
WEIGHING = (Op.AMOUNT, Op.BUMP)
MIN_STEPS, MAX_STEPS = 20, 200  # enough to rule out chance, and to spare


class Reading(NamedTuple):
    trace: Trace
    assumption: str


def may_be_restarts(trace: Trace, steps: Array) -> Array:
    """Per step: whether a flip log gave a whole assignment there, at most one flip away."""
    logged = trace.legs[1].first_step if trace.legs[1:] else np.inf
    return (
        (trace.legs[0].algorithm == FLIP_LOG)
        & (steps < logged)
        & (trace.reasons[steps] == RESTATED)
    )


def with_near_restarts(trace: Trace) -> Trace:
    """In a small formula, a restart often lands one flip away. The reader takes that for a flip."""
    steps = np.flatnonzero(may_be_restarts(trace, np.arange(trace.steps + 1)))
    if not len(steps):
        return trace
    tape = trace.words(0, trace.steps).astype(np.uint32)
    places = np.flatnonzero(tape & 1)[steps]
    places = places[operation_of(tape[places]) == Op.FLIP]
    tape[places] = word(Op.SET, value_of(tape[places])) | 1
    return _replayed(trace, trace.formula, np.insert(tape, places, word(Op.RESTART, 0)))


def other_reading(trace: Trace) -> Reading | None:
    """A correct solver may merge repeated clauses or clear its weights, and not say so."""
    operations = set(np.flatnonzero(trace.count_operations()).tolist())
    if operations <= {*PLAIN}:
        if len(repeats := _repeated_clauses(trace.formula)):
            merged = _replayed(trace, trace.formula.without(repeats), trace.words(0, trace.steps))
            return Reading(merged, "A clause that the formula repeats is taken to count once.")
    elif operations <= {*PLAIN, *WEIGHING} and Op.RESTART in operations:
        with suppress(InputError):  # a weight would fall below 0
            cleared = _with_cleared_weights(trace)
            return Reading(cleared, "Each restart is taken to set the weights to 1.")
    return None


def numbered_from_0(trace: Trace) -> Trace | None:
    """Its first steps, with each flip one variable higher. A flip of 0 was read as no flip."""
    if trace.steps < MIN_STEPS:
        return None
    tape = trace.words(0, min(trace.steps, MAX_STEPS)).astype(np.uint32)
    is_flip = np.isin(operation_of(tape), (Op.FLIP, Op.NOTHING)) & (np.arange(len(tape)) > 0)
    tape[is_flip] = word(Op.FLIP, value_of(tape[is_flip]) + 1) | tape[is_flip] & 1
    with suppress(InputError):  # the last variable was flipped
        return _replayed(trace, trace.formula, tape)
    return None


def _repeated_clauses(formula: Formula) -> Array:
    firsts: dict[frozenset[int], int] = {}
    clauses = enumerate(map(frozenset, formula.each_clause()), 1)
    return np.array([n for n, clause in clauses if firsts.setdefault(clause, n) != n])


def _replayed(trace: Trace, formula: Formula, tape: Array) -> Trace:
    reasons = trace.reasons[: np.count_nonzero(tape & 1)]
    return rebuilt(formula, tape, reasons, np.zeros_like(reasons), trace.legs, limits.RUN_BYTES)


def _with_cleared_weights(trace: Trace) -> Trace:
    """A flip log gives each new weight, and a recorder what was added."""
    steps = TraceBuilder(trace.formula, "", limits.RUN_BYTES)
    is_log, logged = trace.legs[0].algorithm == FLIP_LOG, np.ones(trace.formula.clause_count + 1)
    tape = trace.words(0, trace.steps)
    codes, values, ends = operation_of(tape), value_of(tape), np.flatnonzero(tape & 1) + 1
    for start, end in zip([0, *ends.tolist()], ends.tolist(), strict=False):
        checkpoint()
        if codes[start] == Op.RESTART or not start:
            changed = values[start:end][codes[start:end] == Op.SET]
            steps.start(changed.astype(int), clears_weights=True)
        elif codes[start] not in WEIGHING:
            steps.flip(*values[start:end].tolist())
        else:
            weights, amount = {}, None
            for code, value in zip(codes[start:end], values[start:end].tolist(), strict=True):
                if code == Op.AMOUNT:
                    amount = longer_amount(amount or 0, value)
                    continue
                gain, amount = 1 if amount is None else amount / UNIT, None
                logged[value] += gain
                weights[value] = logged[value] if is_log else steps.weight(value) + gain
            steps.set_weights(weights)
    return steps.finish(trace.legs[0].algorithm, trace.legs[0].title)
