"""Figures of one step. Each is built once, and a frame holds all that changes in it."""

import json
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeVar

from bokeh.model import Model
from bokeh.models import (
    LayoutDOM,
)
from bokeh.plotting import figure

from sls import Run, Snapshot
from sls.runs.trace import Trace

Frame = dict[Model, dict[str, Any]]  # new values of properties, by model
Choice = TypeVar("Choice")

NEARBY = 12  # steps: after a longer jump, a figure is laid out afresh
REMEMBERED = 300  # steps


def columns(**values: Any) -> dict[str, Any]:
    """A data source's part of a frame."""
    return {"data": values}


def apply(frame: Frame) -> None:
    for model, values in frame.items():
        model.update(**values)


def as_json(content: Any) -> str:
    """Frames, with each model's id for its key, and anything around them, for the player."""

    def plain(array: Any) -> Any:
        return (array.round(4) if array.dtype.kind == "f" else array).tolist()

    return json.dumps(content, default=plain, separators=(",", ":"), ensure_ascii=False)


def by_id(frame: Frame) -> dict[str, dict[str, Any]]:
    return {model.id: values for model, values in frame.items()}


class StepFigure:
    """A figure of one step. Its frames can be sent ahead, and played in the browser."""

    title: ClassVar[str]
    plot: figure  # if it has one
    parts: list[LayoutDOM]  # its plot and its texts, from the top down

    @classmethod
    def applies(cls, run: Run) -> bool:
        """Whether it has anything to show for a run."""
        return True

    def show(self, trace: Trace, first: int, last: int) -> None:
        """Draw whatever depends on a range of steps, and not on the cursor."""

    def frame(self, snapshot: Snapshot, hasty: bool = False) -> Frame:
        """A hasty frame passes too fast to point at, and may leave out its tooltips."""
        raise NotImplementedError


class Continuity(Generic[Choice]):
    """A figure's layout at each recent step. A step follows on from the nearest, and stays put."""

    def __init__(self) -> None:
        self._subject: object = None
        self._choices: dict[int, Choice] = {}

    def at(
        self,
        step: int,
        subject: object,
        choose: Callable[[Choice | None], Choice],
        near: float = NEARBY,
    ) -> Choice:
        """`subject` is whatever the choices depend on. When it changes, they are made again."""
        if subject != self._subject:
            self._subject, self._choices = subject, {}
        if step not in self._choices:
            others = [step - 1] if step - 1 in self._choices else self._choices
            nearest = min(others, key=lambda other: abs(other - step), default=None)
            is_near = nearest is not None and abs(nearest - step) <= near
            self._choices[step] = choose(
                self._choices[nearest] if nearest is not None and is_near else None
            )
            if len(self._choices) > REMEMBERED:
                del self._choices[next(iter(self._choices))]
        return self._choices[step]
