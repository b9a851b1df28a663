"""A run: the one object that most programs need."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from sls import limits
from sls.algorithms import Algorithm, choose
from sls.declared import whole_number
from sls.engine.engine import Chunk, Engine, OutOfRoom
from sls.engine.keyframe import Keyframe
from sls.engine.reasons import GIVEN_CELL
from sls.engine.state import OPERATIONS
from sls.engine.tape import KINDS, Op, operation_of
from sls.errors import InputError
from sls.events import Event, Kind
from sls.formats.files import PathLike
from sls.formula import Formula, assignment_of
from sls.moves import Move, as_step, words_to_set
from sls.search import Search
from sls.snapshot import Snapshot
from sls.step import Step
from sls.trace import Leg, Trace

if TYPE_CHECKING:
    from sls.diagnosis import Diagnosis

KEPT_SNAPSHOTS = 4


class Run:
    """One local search on one formula. Formula, algorithm, parameters and seed fix every step.

    >>> run = Run(Formula([[1, 2], [-1, 2], [1, -2]]), "walksat", seed=1, noise=0.3)
    >>> run.advance(1000)
    >>> run.status, run.assignment
    ('satisfiable', [1, 2])

    `start` fixes the first cell. With `record=False` no trace is kept. A run stops, and keeps
    what it has, when its trace and added clauses fill `memory_limit` bytes.
    """

    def __init__(
        self,
        formula: Formula,
        algorithm: str | Algorithm = "paws",
        seed: int = 1,
        *,
        start: Iterable[int] | None = None,
        record: bool = True,
        memory_limit: int = limits.RUN_BYTES,
        **parameters: Any,
    ) -> None:
        if not isinstance(formula, Formula):
            raise InputError("A run needs a Formula. Read one with sls.read(path).")
        chosen = choose(algorithm, parameters)
        self._set_up(formula, Trace(formula) if record else None, chosen, seed, memory_limit)
        cell = None if start is None else formula.cell(start)
        search = Search(formula, chosen, self.seed, None)
        self._search: Search | None = search
        if self._trace:
            self._trace.begin(search.leg)
        if cell is None:
            self._absorb(search.go(0), search.engine)
        else:
            (chunk,) = search.engine.replay(as_step(words_to_set(np.flatnonzero(cell))))
            chunk.reasons[:] = GIVEN_CELL
            self._absorb(chunk, search.engine)
            search.join()
            search.go(0)  # no step, but it compiles before the clock runs

    @classmethod
    def from_trace(cls, trace: Trace, algorithm: Algorithm | None = None, seed: int = 1) -> "Run":
        """A run with these steps behind it. If it has an algorithm, it can go on."""
        run = cls.__new__(cls)
        run._set_up(trace.formula, trace, algorithm, seed, limits.RUN_BYTES)
        run.steps, run._unsat = trace.steps, int(trace.unsat[-1])
        run.best_unsat = int(trace.unsat.min())
        run._refuted |= trace.refuted
        run._earlier = np.bincount(operation_of(trace.words(0, trace.steps)), minlength=OPERATIONS)
        return run

    def _set_up(
        self,
        formula: Formula,
        trace: Trace | None,
        algorithm: Algorithm | None,
        seed: int,
        memory_limit: int,
    ) -> None:
        self.formula, self.algorithm = formula, algorithm
        self.seed = whole_number(seed, "The seed", limits.SEED)
        self.memory_limit = whole_number(memory_limit, "The memory limit")
        self.steps = -1
        self.best_unsat = self._unsat = formula.clause_count
        self.seconds = 0.0  # spent searching; compiling does not count
        self.stopped: str | None = None  # the limit that it reached, in words
        self._trace = trace
        self._search = None
        self._refuted = bool((np.diff(formula.offsets) == 0).any())
        self._verified = False
        self._earlier = np.zeros(OPERATIONS, np.int64)  # operations from before this search
        self._minima = 0
        self._seeker: Engine | None = None
        self._snapshots: dict[int, Snapshot] = {}
        self._seeking = threading.Lock()

    def __repr__(self) -> str:
        name = self.algorithm.key if self.algorithm else self.trace.legs[-1].algorithm
        return f"<Run of {name} on {self.formula.name}: {self.steps:,} steps, {self.status}>"

    @property
    def trace(self) -> Trace:
        if self._trace is None:
            raise InputError("This run keeps no trace, because it was made with record=False.")
        return self._trace

    @property
    def status(self) -> str:
        """One of "satisfiable", "unsatisfiable" and "unknown"."""
        if self._unsat > 0:
            return "unsatisfiable" if self._refuted else "unknown"
        if not self._verified and len(self.formula.false_clauses(self._cell())):
            raise RuntimeError("The engine reported a solution that the formula does not accept.")
        self._verified = True
        return "satisfiable"

    @property
    def can_advance(self) -> bool:
        return self.status == "unknown" and self.algorithm is not None and not self.stopped

    @property
    def assignment(self) -> list[int]:
        """The last cell, as signed literals."""
        return assignment_of(self._cell())

    @property
    def flips(self) -> int:
        return int(self._operation_counts()[Op.FLIP])

    @property
    def evaluations(self) -> int | None:
        """The candidates scored, for the algorithms that count them."""
        if not (self._search and self.algorithm and self.algorithm.counts_evaluations):
            return None
        return int(self._search.engine.tally.evaluations)

    @property
    def event_counts(self) -> dict[str, int]:
        """Events by kind. Without a trace, local minima count only if the algorithm sees them."""
        counts: Counter[str] = Counter()
        for operation, kind in KINDS.items():
            counts[kind.value] += int(self._operation_counts()[operation])
        minima = len(self.trace.steps_with(Kind.LOCAL_MINIMUM)) if self._trace else self._minima
        counts[Kind.LOCAL_MINIMUM.value] = minima
        counts[Kind.SOLVED.value] = int(self._unsat == 0)
        return {kind.value: counts[kind] for kind in Kind if counts[kind]}

    def step(self) -> list[Event]:
        """Take one step, and return its events. A run that is over has none."""
        before = self.trace.steps
        self.advance(1)
        return Step(self, self.steps).events if self.steps > before else []

    def advance(
        self,
        steps: int = limits.STEPS,
        until: str | None = None,
        *,
        timeout: float | None = None,
        _watch: Callable[[Chunk], None] | None = None,
    ) -> None:
        """Take at most so many more steps, stopping at an answer or after an event.

        After `timeout` seconds it stops too. (`_watch` lets batches see the raw steps.)
        """
        last_step = min(self.steps + whole_number(steps, "The number of steps"), limits.STEPS)
        kind = None if until is None else Kind.named(until)
        if timeout is not None and (not isinstance(timeout, Real) or math.isnan(timeout)):
            raise InputError(f"The timeout must be a number of seconds, not {timeout!r}.")
        if self.algorithm is None and self.status == "unknown":
            raise InputError("This run has no algorithm to go on with. Fork it with one.")
        deadline = self.seconds + (math.inf if timeout is None else timeout)
        while self.steps < last_step and self.can_advance:
            search, began = self._live_search(), time.perf_counter()
            try:
                chunk = search.go(last_step, kind)
            except OutOfRoom as limit:
                self.stopped = str(limit)
                break
            self._absorb(chunk, search.engine, last_step)
            self.seconds += time.perf_counter() - began
            if _watch:
                _watch(chunk)
            if self.seconds >= deadline or (kind and (chunk.events[-1:] & kind.bit).any()):
                break

    def at(self, step: int) -> Snapshot:
        """The state after a step. Step 0 is the starting cell."""
        step = whole_number(step, "The step", self.trace.steps)
        with self._seeking:
            snapshot = self._snapshots.pop(step, None)
            if snapshot is None:
                self._seeker = self.trace.seek(step, self._seeker)
                snapshot = Snapshot(self, self._seeker.state)
            self._snapshots = dict([*self._snapshots.items(), (step, snapshot)][-KEPT_SNAPSHOTS:])
        return snapshot

    def fork(
        self,
        step: int | None = None,
        algorithm: str | Algorithm | None = None,
        seed: int | None = None,
        **parameters: Any,
    ) -> "Run":
        """A run that shares the steps up to this one, then goes its own way.

        Whatever is not given stays as it is here, but the random numbers are always new.
        """
        trace = self.trace.prefix(self._step_or_last(step))
        return self._branch(trace, self.algorithm_for_fork(algorithm, parameters), seed)

    def algorithm_for_fork(
        self, algorithm: str | Algorithm | None, parameters: Mapping[str, Any]
    ) -> Algorithm:
        """The run's own algorithm, unless another is named, with these parameters changed."""
        if self.algorithm and algorithm in (None, self.algorithm.key):
            algorithm = self.algorithm
        if algorithm is None:
            raise InputError("This run has no algorithm of its own, so name one for the fork.")
        return choose(algorithm, parameters)

    def fork_without_trace(self, step: int, algorithm: Algorithm, seed: int) -> "Run":
        """It takes the steps that `fork` would, but copies and keeps none.

        Its counts, its best unsat and its memory budget are for its own steps alone.
        """
        engine, run = self.trace.seek(self._step_or_last(step)), Run.__new__(Run)
        run._set_up(self.formula, None, algorithm, seed, self.memory_limit)
        run.memory_limit += engine.added_bytes
        run.steps, run._unsat = step, int(self.trace.unsat[step])
        run._refuted |= self.trace.refuted and step == self.trace.steps
        run._search = run._search_from(engine)
        return run

    def by_hand(self, move: Move, step: int | None = None) -> "Run":
        """A fork whose next step is a move of your own. The algorithm can go on from there."""
        if not isinstance(move, Move):
            raise InputError(f"A move is a Flip, a Bump or a Resolve, not {move!r}.")
        trace = self.trace.prefix(self._step_or_last(step))
        engine = trace.seek(trace.steps)
        if trace.refuted or trace.unsat[-1] == 0:
            raise InputError(f"The run ends at step {trace.steps:,}. Go back a step to move.")
        engine.tally.refuted = False
        (chunk,) = engine.replay(as_step(move.words(engine.state)))
        trace.begin(Leg(trace.steps + 1, "hand", "your hand", wordings=[move.why]))
        trace.append(chunk, engine.state)
        return self._branch(trace, self.algorithm, None)

    def diagnose(self, first: int = 0, last: int | None = None) -> "Diagnosis":
        """Say why the run, or these steps of it, went as they did."""
        from sls.diagnosis import diagnose  # it builds on this module

        return diagnose(self, first, last)

    def save(self, path: PathLike) -> None:
        """Write the run, with its formula, to one file that `sls.load` opens."""
        from sls.formats.saved import save  # it builds on this module

        save(self, path)

    def _step_or_last(self, step: int | None) -> int:
        return whole_number(self.steps if step is None else step, "The step", self.steps)

    def _branch(self, trace: Trace, algorithm: Algorithm | None, seed: int | None) -> "Run":
        run = Run.from_trace(trace, algorithm, self.seed if seed is None else seed)
        run.memory_limit = self.memory_limit
        return run

    def _live_search(self) -> Search:
        if self._search is None:
            self._search = self._search_from(self.trace.seek(self.steps))
            self.trace.begin(self._search.leg)
        return self._search

    def _search_from(self, engine: Engine) -> Search:
        assert self.algorithm is not None
        search = Search(self.formula, self.algorithm, self.seed, Keyframe.of(engine.state))
        with suppress(OutOfRoom):  # `advance` meets the limit again, and reports it
            search.go(self.steps)  # no step, but it compiles before the clock runs
        return search

    def _absorb(self, chunk: Chunk, engine: Engine, goal: int = 0) -> None:
        if not len(chunk.unsat):
            return
        size = engine.added_bytes
        if self._trace:
            self._trace.append(chunk, engine.state, goal)
            size += self._trace.nbytes
        elif self._search and self._search.plan.needs.ranks:
            self._minima += int(np.count_nonzero(chunk.events & Kind.LOCAL_MINIMUM.bit))
        self.steps, self._unsat = engine.step, int(chunk.unsat[-1])
        self.best_unsat = min(self.best_unsat, int(chunk.unsat.min()))
        self._refuted |= bool(engine.tally.refuted)
        if size > self.memory_limit:
            budget = self.memory_limit / limits.MEGABYTE
            self.stopped = f"It reached its memory budget of {budget:,.4g} MB."

    def _cell(self) -> Any:
        return self._search.engine.state.cell if self._search else self.at(self.steps).cell

    def _operation_counts(self) -> Any:
        return self._earlier + (self._search.engine.state.log.counts if self._search else 0)
