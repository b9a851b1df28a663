"""What gives way in a wide figure when it has only a phone's width, or half of a laptop's."""

import textwrap
from typing import Any

from bokeh.model import Model
from bokeh.models import CustomJS, Legend, NoOverlap, Plot

from views.figures.diagnosis.changes_tried import COLUMNS, ROW_HEIGHT, ChangesTried
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.figure import Figure
from views.figures.map.survey_figure import SurveyFigure
from views.figures.step_axis import STEP_AXIS

Change = tuple[Model, str, Any]  # a property's new value

LABEL_LETTERS, TWO_LINES = 26, 32  # in one line of a row's label; the row's height in pixels
ADAPT = """
const isNarrow = cb_obj.outer_width < 560
for (const [model, name, narrow, wide] of changes) model[name] = isNarrow ? narrow : wide
"""


def adapt_to_width(figure: Figure[Any]) -> None:
    """Call it once the figure is drawn, and in its card."""
    if figure.plot and STEP_AXIS in figure.plot.tags:
        figure.plot.xaxis.major_label_policy = NoOverlap()
    if changes := [(*change, getattr(*change[:2])) for change in _when_narrow(figure)]:
        figure.plot.js_on_change("inner_width", CustomJS(args={"changes": changes}, code=ADAPT))


def _when_narrow(figure: Figure[Any]) -> list[Change]:
    match figure:
        case ChangesTried():
            return _without_the_means(figure)
        case FalseConstraints():
            return [(figure.plot.x_range, "end", 1.25)]  # room for "100%"
        case TuningSweep():
            return [(figure.plot.select_one(Legend), "ncols", 2)]
        case SurveyFigure():
            return _with_the_key_below(figure.plot)
    return []


def _without_the_means(figure: ChangesTried) -> list[Change]:
    plot, axis = figure.plot, figure.plot.yaxis[0]
    labels = {
        place: textwrap.fill(label, LABEL_LETTERS, max_lines=2, placeholder="…")
        for place, label in axis.major_label_overrides.items()
    }
    plot.styles = plot.styles | {"min-height": f"{figure.height}px"}
    first_heading = {name: values[:1] for name, values in figure.headings.data.items()}
    taller = {"min-height": f"{figure.height // ROW_HEIGHT * TWO_LINES}px"}
    return [
        (plot.x_range, "end", COLUMNS[0] + 0.3),
        (figure.headings, "data", first_heading),
        (axis, "major_label_overrides", labels),
        (plot, "styles", plot.styles | taller),
    ]


def _with_the_key_below(plot: Plot) -> list[Change]:
    """A second one, since Bokeh cannot move a legend that is drawn."""
    beside = plot.select_one(Legend)
    below = beside.clone(ncols=3, spacing=4, visible=False)
    plot.add_layout(below, "below")
    return [(beside, "visible", False), (below, "visible", True)]
