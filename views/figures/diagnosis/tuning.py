"""What the sweep over the run's own parameters found: a curve for each parameter."""

from typing import Any

from bokeh.models import FactorRange, MultiLine, Range1d, Scatter

from sls.diagnosis import Diagnosis
from sls.diagnosis.series import MeanScore
from sls.diagnosis.tuning import TuningPoint
from sls.experiments.batch import setting_text
from sls.model.objective import Objective
from sls.model.wording import counted
from views.figures.diagnosis.changes_tried import TrialsFigure
from views.figures.diagnosis.ticks import fix_y_ticks, label_ticks, log_axis
from views.figures.palette import BLUE, EDGE, GREEN, INK, ORANGE
from views.figures.plots import FONT, add_legend, add_tooltips, fill, new_plot, new_source

Factor = tuple[str, str]  # a parameter and its value
TOGETHER = "several"
MAX_LETTERS = 170  # that fit side by side on the axis
SLANT = 1.0  # of labels that do not, in radians
ROUNDS = (
    ("first", "circle", 7, BLUE),
    ("second", "triangle", 9, ORANGE),
    ("third", "diamond", 11, GREEN),
)


class TuningSweep(TrialsFigure):
    name, title = "tuning", "Tuning"
    description = "The best that runs reach, at each value of each parameter"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=FactorRange(("", ""), group_padding=1),
            y_range=Range1d(),
            y_axis_label="fewest false clauses (log scale)",
            width=900,
            height=260,
        )
        fix_y_ticks(plot)
        plot.xaxis.update(
            group_text_font=FONT,
            group_text_color=INK,
            group_text_font_size="12px",
            separator_line_color=EDGE,
        )
        self.curves = new_source("xs", "ys")
        plot.add_glyph(self.curves, MultiLine(line_color=BLUE, line_width=1.6))
        self.rounds = [new_source("x", "y", "tip") for _ in ROUNDS]
        self.own = new_source("x", "y")
        marks = {}
        for source, (name, marker, size, colour) in zip(self.rounds, ROUNDS, strict=True):
            glyph = Scatter(marker=marker, size=size, fill_color=colour, line_color=colour)
            marks[f"{name} round"] = plot.add_glyph(source, glyph)
        add_tooltips(plot, *marks.values())
        own = plot.add_glyph(self.own, Scatter(size=14, fill_color=None, line_color=INK))
        add_legend(plot, marks | {"the run's own setting": own}, "above")

    def draw(self, data: Diagnosis) -> str:
        points = data.tuning_so_far
        if not points:
            is_late = data.cause_so_far and "some settings" in data.cause_so_far.not_tried
            return "Time ran out before the sweep." if is_late else "No sweep was needed."
        own = data.tried_so_far[0].algorithm.values() if data.tried_so_far else {}
        swept = _values_swept(points, own)
        placed = [(factor, point) for point in points for factor in _factors(point, swept, own)]
        curves = [[(name, _label(value)) for value in values] for name, values in swept.items()]
        together = dict.fromkeys(factor for factor, point in placed if len(point.changes) > 1)
        factors = [*(factor for curve in curves for factor in curve), *together]
        self.plot.x_range.factors = factors or [("", "")]
        letters = len(factors) * max((len(label) for _, label in factors), default=0)
        self.plot.xaxis.major_label_orientation = SLANT if letters > MAX_LETTERS else 0
        height_of = self._scale(data.objective, [point.mean_best for point in points])
        heights = {f: height_of[point.mean_best] for f, point in placed if point.round == 1}
        curves = [[factor for factor in curve if factor in heights] for curve in curves]
        fill(self.curves, [(curve, [heights[factor] for factor in curve]) for curve in curves])
        for number, source in enumerate(self.rounds, 1):
            of_round = [(factor, point) for factor, point in placed if point.round == number]
            rows = [(f, height_of[p.mean_best], _tip(p, data.objective)) for f, p in of_round]
            fill(source, rows)
        fill(self.own, [(factor, heights[factor]) for factor, point in placed if not point.changes])
        best = min(points, key=lambda point: (-point.round, point.mean_best))
        finalists = [point for point in points if point.round == best.round]
        tied = sum(point.mean_best == best.mean_best for point in finalists)
        trials = counted(best.trials, "trial")
        outcome = f"In round {best.round}, {best.title} is lowest, but {trials} can only hint."
        if tied > 1:
            outcome = f"In round {best.round}, {tied} settings tie for the best."
        return (
            "One parameter at a time; the better half goes on to the next round. Lower is better. "
            + outcome
        )

    def _scale(self, objective: Objective, means: list[MeanScore]) -> dict[MeanScore, float]:
        """Set the y axis, and place each mean. Beside costs, all that is infeasible lies on top."""
        costs = [mean.cost for mean in means if objective.has_soft and not mean.hard]
        axis = self.plot.yaxis[0]
        if not costs:
            axis.axis_label = f"fewest false {objective.hard_noun}s (log scale)"
            place = log_axis(self.plot, max(means).hard)
            return {mean: place(mean.hard) for mean in means}
        lowest, axis.axis_label = int(min(costs)), "best cost (log scale)"
        place = log_axis(self.plot, max(costs), lowest, 1)  # more would magnify one lucky trial
        top = 1.1 * self.plot.y_range.end
        if len(costs) < len(means):
            label_ticks(axis, [*axis.major_label_overrides.items(), (top, "not always feasible")])
            self.plot.y_range.end = 1.07 * top
        return {mean: top if mean.hard else place(mean.cost) for mean in means}


def _values_swept(points: list[TuningPoint], own: dict[str, Any]) -> dict[str, list[Any]]:
    """Per parameter, in order, with the run's own among them. None, for "auto", comes last."""
    swept: dict[str, set[Any]] = {}
    for point in points:
        if len(point.changes) == 1:
            ((name, value),) = point.changes.items()
            swept.setdefault(name, {own[name]} if name in own else set()).add(value)
    return {name: sorted(values, key=lambda v: (v is None, v)) for name, values in swept.items()}


def _factors(point: TuningPoint, swept: dict[str, Any], own: dict[str, Any]) -> list[Factor]:
    """The run's own settings lie on every curve."""
    if len(point.changes) > 1:
        return [(TOGETHER, f"{len(point.changes)} at once")]
    values = point.changes or {name: own[name] for name in swept if name in own}
    return [(name, _label(value)) for name, value in values.items()]


def _label(value: Any) -> str:
    is_millions = isinstance(value, int) and value >= 10**6 and value % 10**5 == 0
    return f"{value / 10**6:g}M" if is_millions else setting_text(value)


def _tip(point: TuningPoint, objective: Objective) -> str:
    return (
        f"{point.title}\nSolved {point.solved} of {point.trials} in {counted(point.steps, 'step')}"
        f"\nAt best {point.mean_best.describe(objective)}, on average"
    )
