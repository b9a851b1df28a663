"""A frame holds all that changes in a figure from one step to the next."""

import json
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from bokeh.model import Model

Frame = dict[Model, dict[str, Any]]  # new values of properties, by model
Layout = TypeVar("Layout")

NEARBY = 12  # steps: after a longer jump, a figure is laid out afresh
REMEMBERED = 300  # steps


def columns(**values: Any) -> dict[str, Any]:
    """A data source's part of a frame."""
    return {"data": values}


def no_rows(source: Model) -> dict[str, Any]:
    return columns(**{name: [] for name in source.data})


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


class LayoutCache(Generic[Layout]):
    """A figure's layout at each recent step. A new one starts from that of the nearest step."""

    def __init__(self) -> None:
        self._key: object = None
        self._layouts: dict[int, Layout] = {}

    def at(
        self,
        step: int,
        key: object,
        lay_out: Callable[[Layout | None], Layout],
        near: float = NEARBY,
    ) -> Layout:
        """`key` is whatever the layouts depend on. When it changes, they are made again."""
        if key != self._key:
            self._key, self._layouts = key, {}
        if step not in self._layouts:
            others = [step - 1] if step - 1 in self._layouts else self._layouts
            nearest = min(others, key=lambda other: abs(other - step), default=step)
            is_near = abs(nearest - step) <= near
            self._layouts[step] = lay_out(self._layouts.get(nearest) if is_near else None)
            if len(self._layouts) > REMEMBERED:
                del self._layouts[next(iter(self._layouts))]
        return self._layouts[step]
