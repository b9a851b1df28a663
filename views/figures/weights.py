"""The heaviest clauses now, and their weights over the run."""

from bokeh.models import Line, Range1d

from sls import Run, Snapshot
from sls.analysis.learning import WeightHistory, reweighed
from views.assets import render
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame, columns, no_rows
from views.figures.palette import CSS_DASHES, DASHES, HUES, SERIES
from views.figures.plots import new_source, new_text, whole_numbers
from views.figures.step_axis import add_cursor, step_plot

MAX_LINES, SAMPLES = 4, 120


class Weights(Figure[WeightHistory]):
    name, title = "weights", "Weights"
    description = "The weights of the heaviest clauses by step"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.followed = 0  # a clause to show however light it is, or 0
        self.history: WeightHistory | None = None
        self.plot = plot = step_plot(
            self,
            steps,
            y_range=Range1d(0, 2),
            min_border_left=50,
            y_axis_label="weight",
            height=200,
        )
        whole_numbers(plot.yaxis)
        plot.xaxis.ticker.desired_num_ticks = plot.yaxis.ticker.desired_num_ticks = 4
        self.lines = [new_source("step", "weight") for _ in range(MAX_LINES)]
        for source, colour, dash in zip(self.lines, SERIES, DASHES, strict=False):
            line = Line(x="step", y="weight", line_color=colour, line_dash=dash, line_width=1.6)
            plot.add_glyph(source, line)
        self.cursor, self.table = add_cursor(plot), new_text("four-rows")
        self.parts = [plot, self.table]

    @classmethod
    def applies(cls, run: Run) -> bool:
        return run.trace.has_weights

    def compute(self, focus: Focus) -> WeightHistory:
        trace = focus.run.trace
        return WeightHistory.of(trace, focus.first, min(focus.last, trace.steps), SAMPLES)

    def draw(self, data: WeightHistory) -> str:
        self.history = data  # each frame picks its lines from it
        return ""

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        followed = [self.followed] if 0 < self.followed <= snapshot.formula.clause_count else []
        clauses = list(dict.fromkeys(followed + reweighed(snapshot, MAX_LINES)))[:MAX_LINES]
        table = render(
            "figures/texts/weights.jinja",
            snapshot=snapshot,
            formula=snapshot.formula,
            clauses=clauses,
            hues=HUES,
            dashes=CSS_DASHES,
        )
        frame: Frame = {line: no_rows(line) for line in self.lines}
        frame[self.plot.y_range] = {"end": 2}
        if (history := self.history) and clauses:
            by_step = history.weights(clauses)
            frame[self.plot.y_range] = {"end": max(1.05 * by_step.max(), 2)}
            for line, weights in zip(self.lines, by_step.T, strict=False):
                frame[line] = columns(step=history.steps, weight=weights)
        return frame | super().frame(snapshot) | {self.table: {"html": table}}
