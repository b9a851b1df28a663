"""Algorithms in ordinary Python. `docs/teaching.md` shows how to write one."""

import inspect
import runpy
import time
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Integral, Real
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, cast

import numpy as np
import param

from sls.algorithms import ALGORITHMS
from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.engine.python_steps import PythonSteps
from sls.engine.reasons import WORDINGS
from sls.engine.state import Needs, State
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.runs.moves import MOVES_IN_WORDS, Move, as_step
from sls.runs.plugin_pseudocode import checked_text, lines_of, named_by
from sls.runs.position import Position

StepFunction = Callable[..., Move]
Ranges = Mapping[str, tuple[float, float]]

LARGEST = 10**15  # value of a parameter
# Release 1.0.0 refused these names. A plugin may replace any later built-in algorithm.
RESERVED = {"gsat", "annealing", "restart", "weight", "anc", "half", "paws", "pawsi", "cmcf"}
RESERVED |= {"mlsls", "walksat", "novelty+", "saps", "probsat", "hand"}
MAX_WORDINGS, MAX_REASONS = 50_000, 65_000  # reasons are 16-bit numbers
SLICE_SECONDS = 0.02  # the engine cannot know how long a plugin's step takes


def algorithm(
    step: StepFunction | None = None, *, tuning: Ranges | None = None, pseudocode: str = ""
) -> Any:
    """Offer a function as an algorithm, under the function's name.

    It gets a `Position` and returns a move, such as a `Flip`. Its further arguments
    have defaults, and become parameters. With `@algorithm(tuning={"tenure": (1, 50)})` a diagnosis
    tunes those parameters, in those ranges; otherwise it tunes each around its default.
    `pseudocode` is shown beside a run, with the `lines` that each move names lit.
    """
    if step is None:
        return partial(algorithm, tuning=tuning, pseudocode=pseudocode)
    key = step.__name__.lower()
    if key in RESERVED:
        raise InputError(f'"{key}" is the name of a built-in algorithm. Rename your function.')
    arguments = list(inspect.signature(step).parameters.values())
    if not arguments:
        raise InputError(f"{key} needs an argument for the position, as in def {key}(here):")
    members: dict[str, Any] = {"family": Family.OWN}
    members |= {argument.name: _parameter_for(argument) for argument in arguments[1:]}
    for name, (low, high) in _ranges(members, tuning).items():
        members[name].softbounds = low, high
    members |= {
        "key": key,
        "title": step.__name__,
        "function": Declared(step, checked_text(pseudocode)),
    }
    ALGORITHMS[key] = type(key, (Plugin,), members | {"__doc__": step.__doc__ or "Your own."})
    return step


def load_plugin(path: str | Path) -> None:
    """Run a file, so that the algorithms in it are offered."""
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file.")
    before = dict(ALGORITHMS)
    try:
        runpy.run_path(str(path))
    except Exception as error:
        raise _plugin_error(error, str(path)) from error
    if before == ALGORITHMS:
        raise InputError(f"{path}: no function in it is marked with @sls.algorithm.")


class Declared(NamedTuple):
    step: StepFunction
    pseudocode: list[str]


class Plugin(CostAlgorithm):
    function: ClassVar[Declared]  # any further attribute would be a name that no parameter can have

    def plan(self, formula: Formula, seed: int) -> Plan:
        parameters = {name: v for name, v in self.values().items() if name != "restart"}
        driver = Driver(formula, type(self).function, parameters)
        needs = Needs(ranks=True, weights=True, added=True)
        return Plan(driver.search, None, driver.lines or None, needs, wordings=driver.wordings)


class Driver:
    """Asks the plugin's function for a move whenever the search loop wants one."""

    def __init__(self, formula: Formula, declared: Declared, parameters: dict[str, Any]) -> None:
        self.formula, self.step, self.parameters = formula, declared.step, parameters
        self.lines = lines_of(declared.pseudocode, parameters)
        self.wordings = list(WORDINGS)
        self._reasons: dict[tuple[str, tuple[int, ...]], int] = {}
        self._steps = PythonSteps()
        self._position: Position | None = None
        self._failure: InputError | None = None

    def search(self, state: State, _memory: None) -> None:
        tally = state.tally
        here = self._position = self._position or Position(self.formula, int(tally.random))
        here._attach(state)
        decision: tuple[Array, int] | None = np.zeros(0, np.uint32), 0
        deadline = time.perf_counter() + SLICE_SECONDS
        while decision and self._steps.submit(state, *decision):
            if tally.logged and time.perf_counter() > deadline:
                break
            decision = self._decide(state, here)
        if self._failure and not tally.logged:  # raise only once the earlier steps are recorded
            raise self._failure

    def _decide(self, state: State, here: Position) -> tuple[Array, int] | None:
        code = self.step.__code__
        try:
            if self._failure is None:
                move = self.step(here, **self.parameters)
                if not isinstance(move, Move):
                    raise InputError(f"Return {MOVES_IN_WORDS}, not {move!r}.")
                return as_step(move.words(state, here.formula)), self._reason(move)
        except Exception as error:
            self._failure = _plugin_error(error, code.co_filename, code.co_firstlineno)
            self._failure.__cause__ = error
        return None

    def _reason(self, move: Move) -> int:
        """There is one for each wording and set of lines."""
        wording, taken = str(move.why), named_by(move.lines, len(self.lines))
        if (wording, taken) not in self._reasons and len(self.wordings) >= MAX_WORDINGS:
            wording = "This run has too many different reasons to keep them all."
            taken = taken if len(self.wordings) < MAX_REASONS else ()
        if (wording, taken) not in self._reasons:
            self._reasons[wording, taken] = len(self.wordings)
            for index in taken:
                cast(list[int], self.lines[index].reasons).append(len(self.wordings))
            self.wordings.append(wording)
        return self._reasons[wording, taken]


def _parameter_for(argument: inspect.Parameter) -> param.Parameter:
    name, default, doc = argument.name, argument.default, "Your own parameter."
    if hasattr(Plugin, name) or name in ("seed", "start", "step", "record", "algorithm", "tab"):
        raise InputError(f'"{name}" cannot name a parameter, because Flipscope uses it. Rename it.')
    if isinstance(default, bool | np.bool_):
        return param.Boolean(bool(default), doc=doc)
    if not isinstance(default, Real):
        raise InputError(f"The parameter {name} needs a default: a number, True or False.")
    bounds = -LARGEST, LARGEST
    if isinstance(default, Integral):
        return param.Integer(int(default), bounds=bounds, doc=doc)
    return param.Number(float(default), bounds=bounds, doc=doc)


def _ranges(members: dict[str, Any], declared: Ranges | None) -> Ranges:
    numbers = {name: m.default for name, m in members.items() if isinstance(m, param.Number)}
    if declared is None:
        return {name: _around(default) for name, default in numbers.items() if default}
    for name, ends in declared.items():
        is_pair = isinstance(ends, tuple | list) and [isinstance(e, Real) for e in ends] == [1, 1]
        if name not in numbers or not is_pair or not -LARGEST <= ends[0] < ends[1] <= LARGEST:
            raise InputError(
                f'tuning gives "{name}" the range {ends!r}. It takes a parameter that is a number, '
                'and its lowest and highest value, as in {"noise": (0.1, 0.9)}.'
            )
    return declared


def _around(default: float) -> tuple[float, float]:
    """A tuning range. A default between 0 and 1 is taken as a probability."""
    low, high = sorted((default / 5, min(max(default * 5, -LARGEST), LARGEST)))
    return (low, min(high, 1)) if 0 < default < 1 else (low, high)


def _plugin_error(error: Exception, file: str, line: int = 1) -> InputError:
    """An error in a plugin, with the line of its file that raised it."""
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
    ]
    problem = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        line, problem = error.lineno or line, f"SyntaxError: {error.msg}"
    elif frames:
        line = frames[-1].lineno or line
    return InputError(f"{Path(file).name}, line {line}: {problem}")
