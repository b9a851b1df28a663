"""The words that a figure shows."""

from bokeh.models import Axis, ColorBar, ColumnDataSource, HoverTool, LegendItem, Title
from bokeh.models.dom import HTML

from views.figures.registry import drawn


def text_of(name, run, step):
    """Its caption, labels, tooltips and tables. The tables are HTML."""
    figure, caption = drawn(name, run, step)
    words = [caption]
    for model in (model for part in figure.parts for model in part.references()):
        words += [each for each in _words_of(model) if isinstance(each, str)]
    return "\n".join(words)


def _words_of(model):
    match model:
        case ColumnDataSource():
            return [each for column in model.data.values() for each in column]
        case Axis():
            return [model.axis_label, *model.major_label_overrides.values()]
        case ColorBar():
            return [model.title]
        case LegendItem():
            return [model.label.value]
        case HoverTool():
            return [model.tooltips]
        case Title():
            return [model.text]
        case HTML():
            return [model.html]
    return []
