"""Algorithms in ordinary Python. `docs/teaching.md` shows how to write one."""

import inspect
import random
import runpy
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import param

from sls.algorithms import ALGORITHMS
from sls.algorithms.base import Algorithm, Plan
from sls.engine.loop import Phase, has_room, restart_is_due
from sls.engine.reasons import RANDOM_CELL, WORDINGS
from sls.engine.replay import replay
from sls.engine.state import Needs, State
from sls.engine.tape import Op, word
from sls.errors import InputError
from sls.formats.files import PathLike
from sls.formula import Formula
from sls.moves import Move, as_step, words_to_set
from sls.position import Position

StepFunction = Callable[..., Move]

BUILT_IN = frozenset(ALGORITHMS)
MOST_WORDINGS = 50_000  # reasons are 16-bit numbers
WORK_PER_STEP = 2_000  # a step in Python costs about as much as visiting so many clauses


def algorithm(step: StepFunction) -> StepFunction:
    """Offer a function as an algorithm, under the function's name.

    It gets a `Position` and returns a `Flip`, a `Bump` or a `Resolve`. Its further arguments
    have defaults, and become parameters.
    """
    key = step.__name__.lower()
    if key in BUILT_IN or key == "hand":
        raise InputError(f'"{key}" is the name of a built-in algorithm. Rename your function.')
    arguments = list(inspect.signature(step).parameters.values())
    if not arguments:
        raise InputError(f"{key} needs an argument for the position, as in def {key}(here):")
    members: dict[str, Any] = {argument.name: _declared(argument) for argument in arguments[1:]}
    members |= {"key": key, "title": step.__name__, "function": staticmethod(step)}
    ALGORITHMS[key] = type(key, (Plugin,), members | {"__doc__": step.__doc__ or "Your own."})
    return step


def load_plugin(path: PathLike) -> None:
    """Run a file, so that the algorithms in it are offered."""
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file.")
    before = dict(ALGORITHMS)
    try:
        runpy.run_path(str(path))
    except Exception as error:
        raise _mistake(error, str(path)) from error
    if before == ALGORITHMS:
        raise InputError(f"{path}: no function in it is marked with @sls.algorithm.")


class Plugin(Algorithm):
    function: ClassVar[StepFunction]

    def plan(self, formula: Formula, seed: int) -> Plan:
        parameters = {name: v for name, v in self.values().items() if name != "restart"}
        driver = Driver(formula, type(self).function, parameters)
        needs = Needs(ranks=True, weights=True, added=True)
        return Plan(driver.search, None, needs, wordings=driver.wordings)


class Driver:
    """The search loop's twin for steps decided in Python. The engine replays each one."""

    def __init__(self, formula: Formula, step: StepFunction, parameters: dict[str, Any]) -> None:
        self.formula, self.step, self.parameters = formula, step, parameters
        self.wordings = list(WORDINGS)
        self._reasons: dict[str, int] = {}
        self._position: Position | None = None
        self._failure: InputError | None = None

    def search(self, state: State, _memory: None) -> None:
        tally = state.tally
        here = self._position = self._position or Position(self.formula, int(tally.random))
        here._attach(state)
        if tally.phase == Phase.JOINING:
            tally.phase, tally.try_start = Phase.SEARCHING, tally.step - 1
        while has_room(state) and (tally.unsat > 0 or tally.phase == Phase.BEGINNING):
            if tally.phase == Phase.BEGINNING or restart_is_due(state):
                words, reason = _new_try(state, here.random), RANDOM_CELL
            elif decision := self._decide(state, here):
                words, reason = decision
            else:
                break
            replay(state, as_step(words), 0)
            state.log.reasons[tally.logged - 1] = reason
            tally.work += WORK_PER_STEP
            if tally.refuted or tally.events & tally.stop_events:
                break
        if self._failure and not tally.logged:  # the steps before it have been handed over
            raise self._failure

    def _decide(self, state: State, here: Position) -> tuple[list[int], int] | None:
        code = self.step.__code__
        try:
            if self._failure is None:
                move = self.step(here, **self.parameters)
                if not isinstance(move, Move):
                    raise InputError(f"Return a Flip, a Bump or a Resolve, not {move!r}.")
                return move.words(state), self._reason(str(move.why))
        except Exception as error:
            self._failure = _mistake(error, code.co_filename, code.co_firstlineno)
            self._failure.__cause__ = error
        return None

    def _reason(self, wording: str) -> int:
        if wording not in self._reasons and len(self.wordings) >= MOST_WORDINGS:
            wording = "This run has too many different reasons to keep them all."
        if wording not in self._reasons:
            self._reasons[wording] = len(self.wordings)
            self.wordings.append(wording)
        return self._reasons[wording]


def _new_try(state: State, chance: random.Random) -> list[int]:
    tally = state.tally
    words = [word(Op.RESTART, 0), word(Op.FORGET, int(tally.restart_forgets))] * bool(tally.step)
    tally.phase, tally.try_start = Phase.SEARCHING, tally.step
    changed = np.flatnonzero([chance.getrandbits(1) for _ in range(tally.variables)]) + 1
    return words + words_to_set(changed)


def _declared(argument: inspect.Parameter) -> param.Parameter:
    name, default, doc = argument.name, argument.default, "Your own parameter."
    if hasattr(Plugin, name) or name in ("seed", "start", "step", "record", "algorithm", "tab"):
        raise InputError(f'"{name}" cannot name a parameter, because Flipscope uses it. Rename it.')
    if isinstance(default, bool):
        return param.Boolean(default, doc=doc)
    if not isinstance(default, int | float):
        raise InputError(f"The parameter {name} needs a default: a number, True or False.")
    kind = param.Integer if isinstance(default, int) else param.Number
    return kind(default, bounds=(-(10**15), 10**15), doc=doc)


def _mistake(error: Exception, file: str, line: int = 1) -> InputError:
    """An error in someone's own code, with the line of their file that it came from."""
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
    ]
    problem = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        line, problem = error.lineno or line, f"SyntaxError: {error.msg}"
    elif frames:
        line = frames[-1].lineno or line
    return InputError(f"{Path(file).name}, line {line}: {problem}")
