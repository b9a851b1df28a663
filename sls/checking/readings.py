"""Two things that a correct solver may do without saying so in its log."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from sls.engine.state import UNIT
from sls.engine.tape import Op, longer_amount, operation_of, value_of
from sls.formats.trace_builder import FLIP_LOG, TraceBuilder
from sls.model import limits
from sls.model.errors import InputError
from sls.model.events import Kind
from sls.model.job import checkpoint
from sls.runs.trace import Trace, rebuilt

PLAIN = (Op.NOTHING, Op.FLIP, Op.SET, Op.RESTART)
WEIGHING = (Op.AMOUNT, Op.BUMP)


def other_readings(trace: Trace) -> Iterator[tuple[Trace, str]]:
    """The same steps as the solver may have seen them, and that assumption in a sentence."""
    operations = set(np.flatnonzero(trace.count_operations()).tolist())
    if operations <= {*PLAIN}:
        if repeats := _repeated_clauses(trace):
            yield _without(trace, repeats), "A clause that the formula repeats counts once here."
    elif operations <= {*PLAIN, *WEIGHING} and len(trace.steps_with(Kind.RESTART)):
        with suppress(InputError):  # a weight would fall below 0
            yield _with_cleared_weights(trace), "Each restart is taken to set the weights to 1."


def _repeated_clauses(trace: Trace) -> list[int]:
    firsts: dict[frozenset[int], int] = {}
    clauses = enumerate(map(frozenset, trace.formula.each_clause()), 1)
    return [number for number, clause in clauses if firsts.setdefault(clause, number) != number]


def _without(trace: Trace, clauses: list[int]) -> Trace:
    formula, tape = trace.formula.without(np.array(clauses)), trace.words(0, trace.steps)
    subjects = np.zeros_like(trace.reasons)
    return rebuilt(formula, tape, trace.reasons, subjects, trace.legs, limits.RUN_BYTES)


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
            steps.flip(int(values[start]))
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
