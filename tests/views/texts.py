"""The words that a figure shows, and a formula whose own words are hard to show."""

from itertools import combinations

from bokeh.models import Axis, ColorBar, ColumnDataSource, HoverTool, LegendItem, Title
from bokeh.models.dom import HTML

from sls import Formula
from views.figures.registry import drawn

PLACED = (
    "<b>{}</b> is a pigeon that must get a hole & keep it, as the rule book of the loft demands"
)
ALONE = "$$x_{}$$"
SITS = "pigeon_{}_spends_the_whole_night_in_hole_{}"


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


def awkward_formula():
    """Six pigeons in five holes. Its constraints have long names, markup and helper variables."""
    clauses, groups = [], []
    for pigeon in range(6):
        holes, helper = [5 * pigeon + hole for hole in range(1, 6)], 31 + pigeon
        clauses += [[*holes[:2], helper], [-helper, *holes[2:]]]
        groups += [PLACED.format(pigeon)] * 2
    for hole in range(1, 6):
        pairs = [[-one, -other] for one, other in combinations(range(hole, 31, 5), 2)]
        clauses += pairs
        groups += [ALONE.format(hole)] * len(pairs)
    names = {v: SITS.format(*divmod(v - 1, 5)) for v in range(1, 31)}
    return Formula(clauses, names=names, groups=groups)
