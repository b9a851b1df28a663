"""A search and its record. `sls.Run` adds what needs the higher layers."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any, Self, TypeVar

import numpy as np

from sls.algorithms import Algorithm, check_fits, choose, default_for
from sls.engine.engine import Chunk, EarlierCell, Engine, OutOfRoom
from sls.engine.false_clauses import is_at_goal
from sls.engine.keyframe import Keyframe
from sls.engine.reasons import GIVEN_CELL
from sls.engine.state import OPERATIONS
from sls.engine.tape import KINDS, Op
from sls.model import limits
from sls.model.arrays import Cell
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.events import Event, Kind
from sls.model.formula import Formula, assignment_of
from sls.model.objective import Score, checked_cost
from sls.runs.moves import MOVES_IN_WORDS, Move, as_step, words_to_set
from sls.runs.search import Search
from sls.runs.simplification import checked_level, simplified
from sls.runs.snapshot import Snapshot, Snapshots
from sls.runs.step import Step
from sls.runs.trace import Leg, Trace


class CoreRun:
    """A run that can search, be rewound and fork. The layers below the facade take this."""

    def __init__(
        self,
        formula: Formula,
        algorithm: str | Algorithm | None = None,
        seed: int = 1,
        *,
        start: Iterable[int] | None = None,
        record: bool = True,
        memory_limit: int = limits.RUN_BYTES,
        simplify: str = "none",
        **parameters: Any,
    ) -> None:
        if not isinstance(formula, Formula):
            raise InputError("A run needs a Formula. Read one with sls.read(path).")
        algorithm = default_for(formula) if algorithm is None else algorithm
        if not isinstance(simplify, str) and "simplify" in choose(algorithm, {}).fields():
            parameters["simplify"], simplify = simplify, "none"  # a plugin's own, of that name
        chosen = choose(algorithm, parameters)
        if checked_level(simplify) != "none":
            formula = simplified(formula, simplify)
        self._set_up(formula, Trace(formula) if record else None, chosen, seed, memory_limit)
        cell = None if start is None else formula.cell(start)
        search = Search(formula, chosen, self.seed, None)
        self._search: Search | None = search
        if self._trace:
            self._trace.begin(search.leg)
        if cell is None:
            self._record(search.advance(0), search.engine)
        else:
            (chunk,) = search.engine.replay(as_step(words_to_set(np.flatnonzero(cell))))
            chunk.reasons[:] = GIVEN_CELL
            self._record(chunk, search.engine)
            search.join()
            search.advance(0)  # no step, but it compiles before the clock runs

    @classmethod
    def from_trace(
        cls,
        trace: Trace,
        algorithm: Algorithm | None = None,
        seed: int = 1,
        memory_limit: int = limits.RUN_BYTES,
    ) -> Self:
        """A run from a recorded trace. With an algorithm, it can be continued."""
        run = cls.__new__(cls)
        run._set_up(trace.formula, trace, algorithm, seed, memory_limit)
        run.steps, run.score = trace.steps, trace.score_at(trace.steps)
        run.best_unsat, run._operations = trace.lowest_unsat(), trace.count_operations()
        run.best_step = trace.best_step()
        run.best_score = trace.score_at(run.best_step)
        run._new_bests = trace.count_events(Kind.NEW_BEST)
        run._refuted |= trace.refuted
        return run

    def _set_up(
        self,
        formula: Formula,
        trace: Trace | None,
        algorithm: Algorithm | None,
        seed: int,
        memory_limit: int,
    ) -> None:
        if algorithm:
            check_fits(algorithm, formula)
        self.formula, self.algorithm = formula, algorithm
        self.seed = whole_number(seed, "The seed", limits.SEED)
        self.memory_limit = whole_number(memory_limit, "The memory limit")
        self.steps = -1
        self.best_unsat = formula.clause_count
        self.score = self.best_score = Score(formula.clause_count + 1)  # of the last step, and best
        self.best_step = 0  # the first with the best score
        self.seconds = 0.0  # spent searching; compiling does not count
        self.stopped: str | None = None  # the limit that it reached, in words
        self._trace = trace
        self._search = None
        self._refuted = len(formula.empty_hard_clauses) > 0
        self._best: EarlierCell | None = None  # if this run's own search has reached `best_score`
        self._verified: tuple[int, Cell] | None = None  # a best step, and its completed cell
        self._operations = np.zeros(OPERATIONS, np.int64)  # how many of each its steps hold
        self._evaluations: int | None = None
        self._minima = self._new_bests = 0
        self._snapshots = trace and Snapshots(trace)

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
        """One of "satisfiable", "unsatisfiable" and "unknown", which speak of the hard clauses.

        With soft clauses it is "optimum" once only empty ones cost anything.
        """
        if self.best_cost is None:
            return "unsatisfiable" if self._refuted else "unknown"
        is_optimum = self.formula.original.objective.has_soft and self.has_reached()
        return "optimum" if is_optimum else "satisfiable"

    def has_reached(self, target: int | None = None) -> bool:
        """Whether it has found a solution that nothing can better, or that costs at most this."""
        return self.formula.objective.is_goal(self.best_score, target)

    @property
    def is_over(self) -> bool:
        """Whether it has reached the goal, or refuted the formula."""
        return self.formula.objective.is_goal(self.score) or self._refuted

    @property
    def best_cost(self) -> int | None:
        """The lowest cost of a feasible step, checked against the formula. None before one."""
        if not self.best_score.is_feasible:
            return None
        self._verified_best()
        return self.best_score.cost

    @property
    def simplify(self) -> str:
        """What was done to the formula first. `formula.original` is the one that was given."""
        return self.formula.simplify

    @property
    def can_advance(self) -> bool:
        return not self.is_over and self.algorithm is not None and not self.stopped

    @property
    def assignment(self) -> list[int]:
        """The last cell, as signed literals. A solution is one of the original formula."""
        is_best = self.steps == self.best_step and self.score.is_feasible
        return assignment_of(
            self._verified_best() if is_best else self.formula.completed(self.cell)
        )

    @property
    def best_assignment(self) -> list[int]:
        """The first assignment with the best score, as `assignment` gives the last."""
        if self.best_score.is_feasible:
            return assignment_of(self._verified_best())
        return assignment_of(self.formula.best_completion(self._best_cell()))

    @property
    def flips(self) -> int:
        return int(self._operations[Op.FLIP])

    @property
    def evaluations(self) -> int | None:
        """The candidates scored, for the algorithms that count them."""
        return self._evaluations

    @property
    def own_bytes(self) -> int:
        """The memory of its steps and added clauses, less what it shares with its parent."""
        added = self._search.engine.added_bytes if self._search else 0
        return added + (self._trace.own_bytes if self._trace else 0)

    @property
    def event_counts(self) -> dict[str, int]:
        """Events by kind. Without a trace, local minima count only if the algorithm sees them."""
        minima = self._trace.count_events(Kind.LOCAL_MINIMUM) if self._trace else self._minima
        return self._event_counts(minima)

    @property
    def operation_counts(self) -> dict[str, int]:
        """As `event_counts`, without the local minima, which may take a replay to find."""
        return self._event_counts(0)

    def _event_counts(self, minima: int) -> dict[str, int]:
        counts: Counter[str] = Counter()
        for operation, kind in KINDS.items():
            counts[kind.value] += int(self._operations[operation])
        counts[Kind.LOCAL_MINIMUM.value] = minima
        counts[Kind.SOLVED.value] = int(self.formula.objective.is_goal(self.score))
        counts[Kind.NEW_BEST.value] = self._new_bests
        return {kind.value: counts[kind] for kind in Kind if counts[kind]}

    def step(self) -> list[Event]:
        """Take one step, and return its events. A run that is over has none."""
        before = self.trace.steps
        self.advance(1)
        return Step(self.trace, self.steps, self.at).events if self.steps > before else []

    def advance(
        self,
        steps: int = limits.STEPS,
        until: str | None = None,
        *,
        timeout: float | None = None,
        target: int | None = None,
        _watch: Callable[[Chunk], None] | None = None,
    ) -> None:
        """Take at most so many more steps, stopping at an answer or after an event.

        It stops too after `timeout` seconds, or once the best cost is at most `target`.
        (`_watch` lets batches see the raw steps.)
        """
        last_step = min(self.steps + whole_number(steps, "The number of steps"), limits.STEPS)
        kind = None if until is None else Kind.named(until)
        if timeout is not None and (not isinstance(timeout, Real) or math.isnan(timeout)):
            raise InputError(f"The timeout must be a number of seconds, not {timeout!r}.")
        target = None if target is None else checked_cost(target, "The target")
        if self.algorithm is None and not self.is_over:
            raise InputError("This run has no algorithm to go on with. Fork it with one.")
        deadline = self.seconds + (math.inf if timeout is None else timeout)
        while self.steps < last_step and self.can_advance:
            if target is not None and self.has_reached(target):
                break
            try:
                search, began = self._live_search(), time.perf_counter()
                chunk = search.advance(last_step, kind, target)
                self._record(chunk, search.engine, last_step)
            except OutOfRoom as limit:
                self.stopped = str(limit)
                break
            except MemoryError:
                self.stopped = "The machine would give it no more memory."
                break
            finally:
                if self._trace and self._search and self._search.engine.step != self._trace.steps:
                    self._search = None  # it took steps that could not be recorded
            self.seconds += time.perf_counter() - began
            if _watch:
                _watch(chunk)
            if self.seconds >= deadline or (kind and (chunk.events[-1:] & kind.bit).any()):
                break

    def at(self, step: int) -> Snapshot:
        """The state after a step. Step 0 is the starting cell."""
        step = whole_number(step, "The step", self.trace.steps)
        assert self._snapshots
        return self._snapshots.at(step)

    def fork(
        self,
        step: int | None = None,
        algorithm: str | Algorithm | None = None,
        seed: int | None = None,
        **parameters: Any,
    ) -> Self:
        """A run that shares the steps up to this one, and continues independently.

        Whatever is not given stays as it is here, but the random numbers are always new.
        """
        if isinstance(parameters.get("simplify"), str):
            self.check_simplify(parameters.pop("simplify"))
        trace = self.trace.prefix(self._step_or_last(step))
        return self._branch(trace, self.algorithm_for_fork(algorithm, parameters), seed)

    def check_simplify(self, level: str) -> None:
        if checked_level(level) != self.simplify:
            raise InputError(
                f'This run was made with simplify "{self.simplify}", and its steps hold only for '
                f'those clauses. For "{level}", start a new run on the formula.'
            )

    def algorithm_for_fork(
        self, algorithm: str | Algorithm | None, parameters: Mapping[str, Any]
    ) -> Algorithm:
        """The run's own algorithm, unless another is named, with these parameters changed."""
        name = algorithm.lower() if isinstance(algorithm, str) else algorithm
        if self.algorithm and name in (None, self.algorithm.key):
            algorithm = self.algorithm
        if algorithm is None:
            raise InputError("This run has no algorithm of its own, so name one for the fork.")
        return choose(algorithm, parameters)

    def by_hand(self, move: Move, step: int | None = None) -> Self:
        """A fork whose next step is a move of your own. The algorithm can go on from there."""
        if not isinstance(move, Move):
            raise InputError(f"A move is {MOVES_IN_WORDS}, not {move!r}.")
        trace = self.trace.prefix(self._step_or_last(step))
        engine = trace.seek(trace.steps)
        if trace.refuted or is_at_goal(engine.state):
            raise InputError(f"The run ends at step {trace.steps:,}. Go back a step to move.")
        engine.tally.refuted = False
        (chunk,) = engine.replay(as_step(move.words(engine.state, self.formula)))
        trace.begin(Leg(trace.steps + 1, "hand", "your hand", wordings=[move.why], made_by=move))
        trace.append(chunk, engine.state)
        return self._branch(trace, self.algorithm, None)

    def _step_or_last(self, step: int | None) -> int:
        return whole_number(self.steps if step is None else step, "The step", self.steps)

    def _branch(self, trace: Trace, algorithm: Algorithm | None, seed: int | None) -> Self:
        seed = self.seed if seed is None else seed
        return self.from_trace(trace, algorithm, seed, self.memory_limit)

    def _live_search(self) -> Search:
        if self._search is None:
            assert self.algorithm is not None
            origin = Keyframe.of(self.trace.seek(self.steps).state)
            search = Search(self.formula, self.algorithm, self.seed, origin)
            with suppress(OutOfRoom):  # `advance` meets the limit again, and reports it
                search.advance(self.steps)  # no step, but it compiles before the clock runs
            self.trace.begin(search.leg)
            self._search = search
        return self._search

    def _record(self, chunk: Chunk, engine: Engine, goal: int = 0) -> None:
        if not len(chunk.unsat):
            return
        size = engine.added_bytes
        if self._trace:
            self._trace.append(chunk, engine.state, goal, self.memory_limit)
            size += self._trace.nbytes
        elif self._search and self._search.plan.needs.ranks:
            self._minima += int(np.count_nonzero(chunk.events & Kind.LOCAL_MINIMUM.bit))
        self._note_best(chunk, engine)
        self.steps, self.score = engine.step, chunk.scores[-1]
        self._refuted |= bool(engine.tally.refuted)
        self._operations += engine.take_counts()
        if self.algorithm and self.algorithm.counts_evaluations:
            self._evaluations = int(engine.tally.evaluations)
        if size > self.memory_limit:
            budget = self.memory_limit / limits.MEGABYTE
            self.stopped = f"It reached its memory budget of {budget:,.4g} MB."

    def _note_best(self, chunk: Chunk, engine: Engine) -> None:
        """However often the chunk improves, the cell is copied once."""
        self.best_unsat = min(self.best_unsat, int(chunk.unsat.min()))
        if (
            self.best_score.is_feasible
            and self.best_score.cost == int(engine.tally.wanted_cost) + 1
        ):
            return  # the engine has seen no better cost either
        row = chunk.scores.argmin()
        if chunk.scores[row] < self.best_score:
            self.best_score, self._best = chunk.scores[row], engine.cell_after(chunk, row)
            self.best_step = self.steps + 1 + row
            self._new_bests += int(np.count_nonzero(chunk.events & Kind.NEW_BEST.bit))

    def _best_cell(self) -> Cell:
        return self._best.cell() if self._best else self.at(self.best_step).cell

    def _verified_best(self) -> Cell:
        """The best cell, which is feasible, as one of the original formula."""
        if self._verified is None or self._verified[0] != self.best_step:
            step, score, cell = self.best_step, self.best_score, self._best_cell()
            if self.formula.original.score(cell := self.formula.completed(cell)) != score:
                raise RuntimeError(
                    "The engine reported a solution that the formula does not accept."
                )
            self._verified = step, cell
        return self._verified[1]

    @property
    def cell(self) -> Cell:
        """The last cell, as the search has it. The next step may change the array."""
        return self._search.engine.state.cell if self._search else self.at(self.steps).cell


AnyRun = TypeVar("AnyRun", bound=CoreRun)  # a fork is of its parent's class
