"""A solver of your own as a run: tell a recorder each step that it takes."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Set
from functools import cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np

from sls.formats.reader import read
from sls.formats.trace_builder import TraceBuilder
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.run import Run

TRUTH = {True: True, False: False, -1: False}  # 1 and 0 are keys too, and so are NumPy's


class Recorder:
    """Each call of `flip`, `bump` or `restart` is one step. One that is refused changes nothing.

    >>> recorder = Recorder([[1, 2], [-1, 2], [1, -2]], start=[-1, 2])
    >>> recorder.flip(1)
    >>> recorder.run.status
    'satisfiable'

    `formula` is a Formula, a file's path or a list of clauses. Without `start`, the first
    `restart` gives step 0. An assignment is a list of literals, a list of the true variables, a
    dict of truth values by variable, or a list of truth values, perhaps with an unused entry 0.
    """

    def __init__(self, formula: Any, start: Any = None) -> None:
        self._may_grow = False  # bare clauses do not say how many variables there are
        if isinstance(formula, str | os.PathLike):
            formula = read(formula)
        elif not isinstance(formula, Formula):
            formula, self._may_grow = Formula(formula), True
        self._steps = TraceBuilder(formula, "The recorder", limits.RUN_BYTES)
        self._run: Run | None = None
        if start is not None:
            self.restart(start)

    @property
    def formula(self) -> Formula:
        return self._steps.formula

    @property
    def run(self) -> Run:
        """The steps so far. Later steps leave it as it is, so ask again for those."""
        if self._run is None or self._run.steps < self._steps.count:
            self._run = Run.from_trace(self._started().finish("recorder", "another solver"))
        return self._run

    def flip(self, variable: Any, *others: Any) -> None:
        """Flip a variable, given by its number, as a literal of either sign, or by its name.

        Several make one step, as when a queen moves. One that is named twice stays as it is.
        """
        times = Counter(map(self._variable, (variable, *others)))
        self._started().flip(*[each for each, count in times.items() if count % 2] or [0])

    def bump(self, clauses: Any, amount: float = 1) -> None:
        """Add to the weights of clauses, given by their numbers from 1 or by their literals."""
        steps = self._started()
        if not isinstance(amount, Real):
            raise InputError(f"The amount of a bump is a number, not {amount!r}.")
        times = Counter(self._clauses(clauses if isinstance(clauses, Iterable) else [clauses]))
        if not times:
            raise InputError("A bump needs at least one clause.")
        steps.set_weights({c: steps.weight(c) + n * float(amount) for c, n in times.items()})

    def restart(self, literals: Any, *, clear_weights: bool = False) -> None:
        """Go on from another assignment."""
        given, steps = self._literals(literals), self._steps
        highest = max(map(abs, given), default=0)
        if self._may_grow and not steps.has_started and highest > self.formula.variables:
            grown = Formula(self.formula.clauses, highest, comments=self.formula.comments)
            steps = TraceBuilder(grown, steps.name, steps.memory_limit)
        steps.start(steps.changes_to_literals(given), clear_weights)
        self._steps = steps

    def _started(self) -> TraceBuilder:
        if not self._steps.has_started:
            raise InputError("The recorder has no assignment yet. Give it start=, or restart it.")
        return self._steps

    def _variable(self, given: Any, highest: int | None = None) -> int:
        highest = highest or self.formula.variables
        variable = abs(int(given)) if _is_number(given) else self._by_name.get(str(given), 0)
        if not 1 <= variable <= highest:
            raise InputError(
                f"Variables are numbered from 1 to {self.formula.variables:,}, not {given!r}."
            )
        return variable

    def _literals(self, assignment: Any) -> list[int]:
        if isinstance(assignment, Mapping):
            pairs = ((key, value) for key, value in assignment.items() if key != 0 or value)
            return [self._literal(key, value) for key, value in pairs]
        if not isinstance(assignment, Iterable) or isinstance(assignment, str):
            raise InputError(
                "An assignment is a list of literals, such as [1, -2], or of truth values, "
                f"not {assignment!r:.40}."
            )
        entries, variables = list(assignment), self.formula.variables
        if not isinstance(assignment, Set) and _are_truth_values(entries):
            values = entries[1:] if entries[0] is None or len(entries) > variables else entries
            if len(values) != variables:
                raise InputError(
                    f"The assignment has {len(entries):,} truth values, but the formula has "
                    f"{variables:,} variables. Give one for each, or a dict by variable."
                )
            return [self._literal(*pair) for pair in enumerate(values, 1)]
        for entry in entries:
            if not _is_number(entry):
                raise InputError(f"The assignment has {entry!r:.40}, which is no literal.")
        literals = [int(entry) for entry in entries if entry]  # 0 may close it, or fill entry 0
        if min(literals, default=0) >= 0:  # it names only the true variables
            literals += [-v for v in set(range(1, variables + 1)).difference(literals)]
        return literals

    def _literal(self, key: Any, value: Any) -> int:
        variable = self._variable(key, limits.VARIABLES)
        if not _is_truth_value(value):
            raise InputError(f"The value of x{variable} must be True or False, not {value!r:.40}.")
        is_negated = _is_number(key) and key < 0  # some solvers keep a value for each literal
        return variable if TRUTH[value] != is_negated else -variable

    def _clauses(self, clauses: Iterable[Any]) -> Iterable[int]:
        """Their numbers. Where the formula repeats a clause, each mention is the next copy."""
        mentions = Counter[frozenset[int]]()
        for clause in clauses:
            if _is_number(clause):
                yield int(clause)
                continue
            literals = frozenset(clause) if isinstance(clause, Iterable) else frozenset()
            if not (copies := self._by_literals.get(literals)):
                raise InputError(f"The formula has no clause {clause!r:.60}.")
            yield copies[mentions[literals] % len(copies)]
            mentions[literals] += 1

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: variable for variable, name in self.formula.meanings.items()}

    @cached_property
    def _by_literals(self) -> dict[frozenset[int], list[int]]:
        numbers = defaultdict(list)
        for number, clause in enumerate(self.formula.each_clause(), 1):
            numbers[frozenset(clause)].append(number)
        return numbers


def _is_number(value: Any) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def _is_truth_value(value: Any) -> bool:
    return isinstance(value, Real | np.bool_) and value in TRUTH


def _are_truth_values(entries: list[Any]) -> bool:
    """Literals name each variable once, so several entries of 1, 0 and -1 are no literals."""
    if len(entries) <= 1:
        return any(isinstance(entry, bool | np.bool_) for entry in entries)
    return all(map(_is_truth_value, entries[entries[0] is None :]))
