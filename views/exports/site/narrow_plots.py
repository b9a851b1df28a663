"""What gives way in a wide figure when it has only a phone's width, or half of a laptop's."""

from typing import Any

from bokeh.model import Model
from bokeh.models import CustomJS, Legend, NoOverlap

from views.figures.diagnosis.changes_tried import COLUMNS, ChangesTried
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.figure import Figure
from views.figures.map.survey_figure import SurveyFigure
from views.figures.step_axis import STEP_AXIS

Change = tuple[Model, str, Any]  # a property's new value

ADAPT = """
const isNarrow = cb_obj.outer_width < 560
for (const [model, name, narrow, wide] of changes) model[name] = isNarrow ? narrow : wide
"""


def adapt_to_width(figure: Figure[Any]) -> None:
    if figure.plot and STEP_AXIS in figure.plot.tags:
        figure.plot.xaxis.major_label_policy = NoOverlap()
    if changes := [(*change, getattr(*change[:2])) for change in _when_narrow(figure)]:
        figure.plot.js_on_change("inner_width", CustomJS(args={"changes": changes}, code=ADAPT))


def _when_narrow(figure: Figure[Any]) -> list[Change]:
    plot = figure.plot
    if isinstance(figure, ChangesTried):  # the trials and their count, without the means
        return [(plot.x_range, "end", COLUMNS[0] + 0.3)]
    if isinstance(figure, TuningSweep):
        return [(plot.select_one(Legend), "ncols", 2)]
    if isinstance(figure, SurveyFigure):  # its key goes from beside it to beneath it
        key = plot.select_one(Legend)
        beside = [each for each in plot.right if each is not key]
        return [(plot, "right", beside), (plot, "below", [*plot.below, key]), (key, "ncols", 3)]
    return []
