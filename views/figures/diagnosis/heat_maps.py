"""The clauses that stay false, and the variables that churn, over time."""

from typing import ClassVar, NamedTuple

import numpy as np
from bokeh.models import FixedTicker, LinearAxis, LinearColorMapper, Quad, Range1d
from bokeh.transform import transform

from sls import Formula
from sls.diagnosis.blame import ROWS, Blame, FalseClause, Heat
from sls.model.groups import NO_GROUP
from sls.model.labels import literal_name
from sls.model.wording import listed, number, shortened
from sls.runs.names import WHOLE, clauses_name, whole_name
from sls.runs.short_names import short_names
from views.figures.diagnosis.ticks import fix_y_ticks, label_ticks
from views.figures.figure import Figure, Focus
from views.figures.palette import HEAT, INK
from views.figures.plots import add_colour_bar, add_tooltips, fill, new_source, style_axis
from views.figures.step_axis import add_cursor, step_plot

MAX_LABEL_LENGTH = 24  # letters


class HeatRows(NamedTuple):
    heat: Heat
    last: int  # step
    labels: list[str]
    totals: list[str]
    tips: list[str]
    strongest: float  # the value of the strongest shade
    caption: str


class HeatMap(Figure[HeatRows]):
    unit: ClassVar[str]
    number_format: ClassVar[str]

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = step_plot(self, steps, y_range=Range1d(ROWS, 0), min_border_left=50)
        fix_y_ticks(plot)
        plot.ygrid.visible, plot.xaxis.ticker.desired_num_ticks = False, 4
        self.totals = LinearAxis(ticker=FixedTicker())
        style_axis(self.totals)
        self.totals.update(
            axis_line_color=None, major_tick_line_color=None, major_label_text_color=INK
        )
        plot.add_layout(self.totals, "right")
        self.shades = LinearColorMapper(HEAT, low=0, high=1)
        self.boxes = new_source("left", "right", "top", "bottom", "value", "tip")
        shade = transform("value", self.shades)
        boxes = plot.add_glyph(self.boxes, Quad(fill_color=shade, line_color=shade, line_width=0.5))
        add_tooltips(plot, boxes)
        add_colour_bar(plot, self.shades, self.unit, self.number_format, "below")
        self.cursor = add_cursor(plot)

    def draw(self, data: HeatRows) -> str:
        heat, middles = data.heat, (np.arange(len(data.labels)) + 0.5).tolist()
        edges = np.append(heat.steps - 0.5, data.last + 0.5).tolist()
        boxes = [
            (edges[column], edges[column + 1], row + 0.05, row + 0.95, value, data.tips[row])
            for (row, column), value in np.ndenumerate(heat.values)
        ]
        fill(self.boxes, boxes if middles else [])
        self.shades.high, self.plot.y_range.start = data.strongest, max(len(middles), ROWS // 2)
        label_ticks(self.plot.left[0], zip(middles, data.labels, strict=True))
        label_ticks(self.totals, zip(middles, data.totals, strict=True))
        return data.caption if middles else "There are none in these steps."


class ClauseHeat(HeatMap):
    name, title = "false-clauses", "Clauses that stay false"
    description = f"{title}: a row for each, shaded by time false, step by step"
    unit, number_format = "time false", "0%"

    def compute(self, focus: Focus) -> HeatRows:
        blame, formula = Blame(focus.run, *focus.recent), focus.run.formula
        clauses = blame.worst_clauses()
        worst = clauses_name(formula, [clause.number for clause in clauses[:2]], MAX_LABEL_LENGTH)
        count = int(np.count_nonzero(blame.false_shares))
        return HeatRows(
            blame.clause_heat(),
            focus.last,
            [_clause_label(formula, clause) for clause in clauses],
            totals=[f"{clause.share:.0%}" for clause in clauses],
            tips=[f"{clauses_name(formula, [c.number], WHOLE)}\n{c.text}" for c in clauses],
            strongest=1,
            caption=f"Most often false: {worst}."
            + f" {len(clauses)} of {count:,} shown." * (count > len(clauses)),
        )


class VariableHeat(HeatMap):
    name, title = "churn", "Variables that churn"
    description = f"{title}: a row for each, shaded by flips, step by step"
    unit, number_format = "flips", "0,0"

    def compute(self, focus: Focus) -> HeatRows:
        blame, formula = Blame(focus.run, *focus.recent), focus.run.formula
        heat = blame.variable_heat()
        still = [literal_name(v, formula) for v in blame.still_variables]
        variables = heat.numbers.tolist()
        shown = f"The most flipped: {len(variables)} of {np.count_nonzero(blame.flips):,}"
        labels = zip(variables, short_names(variables, formula, MAX_LABEL_LENGTH), strict=True)
        return HeatRows(
            heat,
            focus.last,
            [_variable_label(formula, variable, label) for variable, label in labels],
            totals=[number(flips) for flips in heat.totals],
            tips=[whole_name(variable, formula) for variable in variables],
            strongest=int(heat.values.max(initial=1)),
            caption=f"{shown}." + f" Never moved: {listed(still, 4)}." * bool(still),
        )


def _clause_label(formula: Formula, clause: FalseClause) -> str:
    if constraint := formula.grouping.name_of(clause.number):
        return f"{shortened(constraint, MAX_LABEL_LENGTH)} ({clause.number:,})"
    return f"clause {clause.number:,}" + f" ({clause.kind})" * (clause.kind != "other")


def _variable_label(formula: Formula, variable: int, short_name: str) -> str:
    if (group := formula.helper_of[variable]) == NO_GROUP:
        return short_name
    return f"x{variable} of {shortened(formula.grouping.names[group], MAX_LABEL_LENGTH - 4)}"
