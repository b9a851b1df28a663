"""One view of a run in a card, with what the page has beneath it."""

from typing import Any, NamedTuple

from bokeh.models import Pane

from sls import Run, Snapshot
from views.exports.card import card
from views.figures.figure import Figure
from views.figures.frames import Frame
from views.figures.registry import drawn

BENEATH = {"karnaugh": "neighbours", "this-step": "choice"}
FLAT = "trajectory", "phases", "neighbours"  # far wider than high


class ViewCard(NamedTuple):
    box: Pane
    figures: list[Figure[Any]]
    caption: str

    @classmethod
    def of(cls, name: str, run: Run, step: int, steps: tuple[int, int] | None = None) -> "ViewCard":
        """`steps` are the first and the last that are in view."""
        figure, caption = drawn(name, run, step, steps)
        beneath = [drawn(BENEATH[figure.name], run, step)[0]] if figure.name in BENEATH else []
        parts = [part for each in (figure, *beneath) for part in each.parts]
        box = card(figure.title, *parts, caption=caption, css="fills")
        return cls(box, [figure, *beneath], caption)

    @property
    def name(self) -> str:
        return self.figures[0].name

    def frame(self, snapshot: Snapshot) -> Frame:
        frames = (figure.frame(snapshot) for figure in self.figures)
        return {model: values for frame in frames for model, values in frame.items()}
