"""The base class of every figure."""

from functools import cached_property
from typing import ClassVar, Generic, NamedTuple, TypeVar

from bokeh.model import Model
from bokeh.models import Plot, Range1d, Span

from sls import Run, Snapshot
from sls.diagnosis.cells import recent
from views.figures.frames import Frame

Data = TypeVar("Data")


class Focus(NamedTuple):
    """A run, the range of its steps that is in view, and the step at the cursor."""

    run: Run
    first: int
    last: int
    cursor: int

    @property
    def recent(self) -> tuple[int, int]:
        """As many of the steps as can be read one by one."""
        return recent(self.first, self.last)


class Figure(Generic[Data]):
    """Bokeh models that are built once, and filled in two ways. A figure may use either or both.

    What is slow comes from `compute` and is shown by `draw`. What changes at every step comes from
    `frame`, and can be sent ahead and played in the browser.
    """

    name: ClassVar[str]  # in `views.figure` and in lessons
    title: ClassVar[str]
    description: ClassVar[str]  # of its plot, for screen readers
    footnote: ClassVar[str] = ""  # of a saved picture: the marks that no legend explains
    reads_steps: ClassVar[bool] = True  # whether `compute` depends on the range of steps,
    reads_cursor: ClassVar[bool] = False  # and on the cursor
    plot: Plot = None  # None if it is only text
    cursor: Span | None = None  # on a plot of steps

    def __init__(self, steps: Range1d | None = None) -> None:
        """`steps` is a range to share with other plots, if this is a plot of steps."""

    @cached_property
    def parts(self) -> list[Model]:
        """Its plot and its texts, from the top down."""
        return [self.plot]

    @classmethod
    def applies(cls, run: Run) -> bool:
        """Whether it has anything to show for a run."""
        return True

    def relevant(self, focus: Focus) -> Focus:
        """The focus without what `compute` ignores, so that equal ones give equal data."""
        focus = focus if self.reads_steps else focus._replace(first=0, last=0)
        return focus if self.reads_cursor else focus._replace(cursor=0)

    def compute(self, focus: Focus) -> Data | None:
        """It changes no model, so a thread can call it. None if there is nothing to `draw`."""
        return None

    def draw(self, data: Data) -> str:
        """Returns a caption, as plain text."""
        raise NotImplementedError

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        """A draft is shown too briefly to point at, so it may leave out its tooltips."""
        return {self.cursor: {"location": snapshot.step}} if self.cursor else {}
