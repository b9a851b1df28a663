"""CMCF's modules, minterms and votes at one step, read from the trace."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sls.algorithms.minterms import MINTERMS, TRUE, WIDTH
from sls.engine.tape import Op, operation_of, value_of
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.runs.state_copy import StateCopy
from sls.runs.trace import Leg, Trace

FACTS = ("module_variables", "module_tables", "module_clauses", "stand_ins")
UNKNOWN = -1


class Module(NamedTuple):
    variables: list[int]  # those above the formula's count link the pieces of a long clause
    clauses: range  # their numbers in the formula
    minterms: list[tuple[int, ...]]  # each as signed literals
    held: int | None  # an index into `minterms`; None if there are none


@dataclass(frozen=True)
class Modules:
    """Modules are numbered from 0 here, and from 1 for people. `module` spells one out."""

    variables: Array  # a row of six per module, padded with 0
    tables: Array  # per module: bit m says whether it allows minterm m
    clause_ranges: Array  # a row per module: its first and last clause
    held: Array  # per module: its minterm, whose bit i is its i-th variable's value
    stand_ins: Array  # per variable of the formula: the literal that it equals, or ±TRUE
    votes_for: Array  # per variable
    votes_against: Array
    moved: list[int]  # the modules that this step moved
    picked: int | None  # the disputed variable that this step picked

    def __len__(self) -> int:
        return len(self.tables)

    @property
    def disputed(self) -> Array:
        return np.flatnonzero(np.minimum(self.votes_for, self.votes_against))

    @property
    def cost(self) -> int:
        return int(np.minimum(self.votes_for, self.votes_against).sum())

    def module(self, index: int) -> Module:
        variables = [variable for variable in self.variables[index].tolist() if variable]
        first, last = self.clause_ranges[index].tolist()
        allowed = [m for m in range(MINTERMS) if int(self.tables[index]) >> m & 1]
        minterms = [
            tuple(v if m >> i & 1 else -v for i, v in enumerate(variables)) for m in allowed
        ]
        held = allowed.index(self.held[index]) if allowed else None
        return Module(variables, range(first, last + 1), minterms, held)

    def modules_of(self, variable: int) -> list[int]:
        return (np.flatnonzero(self.variables == variable) // WIDTH).tolist()


def modules_at(snapshot: StateCopy) -> Modules | None:
    """The modules after a step, or None if it is no step of CMCF's.

    Where the conversion proved the formula unsatisfiable, there is just the empty module.
    """
    trace, step = snapshot.trace, snapshot.step
    leg = trace.leg_at(step)
    try:
        variables, tables, clause_ranges, stand_ins = _checked_facts(leg, trace.formula)
        held = _held(trace, leg, step, tables)
        moved, values = _notes(trace.words(step, step), len(tables), Op.MOVE)
        picked = int(variables[moved[0], values[0] // MINTERMS]) if len(moved) else None
        _require(picked != 0)
    except (LookupError, ValueError):  # a saved run may hold anything
        return None
    count = max(trace.formula.variables, variables.max(initial=0)) + 1
    voters = variables * (tables != 0)[:, None]
    true_votes = held[:, None] >> np.arange(WIDTH) & 1
    votes = np.bincount((2 * voters + true_votes).ravel(), minlength=2 * count)
    votes[:2] = 0
    layout = variables, tables, clause_ranges, held, stand_ins
    return Modules(*layout, votes[1::2], votes[::2], moved.tolist(), picked)


def _checked_facts(leg: Leg, formula: Formula) -> tuple[Array, Array, Array, Array]:
    variables, tables, clauses, stand_ins = facts = [leg.facts[name] for name in FACTS]
    _require([fact.dtype.kind for fact in facts] == ["i", "u", "i", "i"])
    variables = variables.astype(np.int64).reshape(len(tables), WIDTH)
    clauses = clauses.reshape(len(tables), 2)
    most = formula.variables + len(formula.literals)  # there are fewer links than literals
    _require(_within(variables, 0, most) and _within(clauses, 1, formula.clause_count))
    _require(not ((variables[:, :-1] == 0) & (variables[:, 1:] != 0)).any())
    leaders = np.abs(stand_ins.astype(np.int64))
    _require(len(leaders) == formula.variables + 1 and _within(leaders[leaders != TRUE], 1, most))
    return variables, tables.astype(np.uint64), clauses, stand_ins


def _held(trace: Trace, leg: Leg, step: int, tables: Array) -> Array:
    """Each module's latest minterm, found by reading the trace backwards in growing blocks."""
    held, span = np.where(tables == 0, 0, UNKNOWN), 1024
    while (held == UNKNOWN).any():
        _require(step >= leg.first_step)
        first = max(leg.first_step, step - span + 1)
        modules, values = _notes(trace.words(first, step), len(tables), Op.MOVE, Op.HOLD)
        latest = np.full(len(tables), UNKNOWN)
        np.maximum.at(latest, modules, np.arange(len(modules)))
        found = (held == UNKNOWN) & (latest != UNKNOWN)
        held[found] = values[latest[found]] % MINTERMS
        step, span = first - 1, min(2 * span, 1 << 15)
    _require(bool(((tables >> held.astype(np.uint64) & np.uint64(1) == 1) | (tables == 0)).all()))
    return held


def _notes(words: Array, count: int, *codes: Op) -> tuple[Array, Array]:
    """The modules that these operations are about, and their values."""
    operations = operation_of(words)
    places = np.flatnonzero(np.logical_or.reduce([operations[1:] == int(code) for code in codes]))
    modules = value_of(words[places]).astype(np.int64)
    _require(bool((operations[places] == Op.MODULE).all()) and _within(modules, 0, count - 1))
    return modules, value_of(words[places + 1]).astype(np.int64)


def _within(values: Array, lowest: int, highest: int) -> bool:
    return not values.size or bool(lowest <= values.min() and values.max() <= highest)


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("These are not the modules of a CMCF run.")
