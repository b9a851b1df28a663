"""Every change tried, smallest first, with a mark for each of its trials."""

from bokeh.models import FixedTicker, HSpan, HStrip, Range1d, Scatter, Text

from sls import Run
from sls.diagnosis import Diagnosis
from sls.diagnosis.ladder import SEEDS
from sls.diagnosis.remedies import Remedy, Trial
from sls.diagnosis.series import mean_text
from sls.model.objective import Objective
from sls.model.wording import counted, shortened
from views.figures.diagnosis.ticks import fix_y_ticks, label_ticks
from views.figures.figure import Figure, Focus
from views.figures.palette import CARD, GREEN, INK, RULE, SOFT, mix
from views.figures.plots import (
    SMALL_FONT,
    add_tooltips,
    coloured_by,
    fill,
    new_plot,
    new_source,
    one_row,
)

ROW_HEIGHT = 21  # pixels
COLUMNS = 14, 20.5, 25.5  # right ends, in trials
LONG_COST = 10**11
MARKERS = {"solved": "circle", "failed": "x", "cut short": "circle"}


class TrialsFigure(Figure[Diagnosis]):
    """`draw` may be called again and again, while another thread goes on trying."""

    def compute(self, focus: Focus) -> Diagnosis:
        diagnosis = focus.run.diagnose(focus.first, focus.last)
        diagnosis.find_cause()
        return diagnosis


class ChangesTried(TrialsFigure):
    name, title = "changes-tried", "Changes tried"
    description = "A row for each change tried, with a mark for each seed that solved or failed"
    min_rows, max_label_length, order = 9, 54, "Smallest first"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.remedies: list[Remedy] = []
        self._rows = self.min_rows  # that there is room for
        self.plot = plot = new_plot(
            self,
            x_range=Range1d(0.2, max(COLUMNS) + 0.3),
            y_range=Range1d(self.min_rows, -1),
            width=700,
            min_border_left=110,
        )
        fix_y_ticks(plot)
        plot.xaxis.visible, plot.ygrid.ticker = False, FixedTicker()
        plot.yaxis.update(major_label_text_color=INK, major_label_text_font_size="12px")
        self.cures, self.rules = new_source("y0", "y1"), new_source("y")
        self.trials = new_source("x", "y", "marker", "kind", "tip")
        self.figures = new_source("x", "y", "text")
        plot.add_glyph(self.cures, HStrip(fill_color=mix(GREEN, CARD, 0.16), line_color=None))
        plot.add_glyph(self.rules, HSpan(line_color=RULE))
        edge = coloured_by("kind", {"solved": GREEN, "failed": SOFT, "cut short": SOFT})
        inside = coloured_by("kind", {"solved": GREEN, "failed": CARD, "cut short": CARD})
        marks = Scatter(marker="marker", size=9, line_width=1.5, line_color=edge, fill_color=inside)
        add_tooltips(plot, plot.add_glyph(self.trials, marks))
        right = SMALL_FONT | {"text_align": "right", "text_baseline": "middle"}
        plot.add_glyph(self.figures, Text(**right | {"text_color": INK, "text_font_size": "12px"}))
        self.headings = new_source("x", "text")
        plot.add_glyph(self.headings, Text(y=-0.5, **right))
        trials_heading = {"text": {"value": "a trial for each seed"}, "text_align": "left"}
        plot.add_glyph(one_row(), Text(x=0.7, y=-0.5, **right | trials_heading))

    @property
    def height(self) -> int:
        return ROW_HEIGHT * (self._rows + 1)

    def draw(self, data: Diagnosis | None) -> str:
        remedies, cures = self.rows(data) if data else ([], [])
        self.remedies = remedies
        is_tall = bool(data and data.has_cost)  # it stands beside the table of costs
        self._rows = max(len(remedies), self.min_rows * (1 + is_tall))
        lowest, best = _lowest_of_long_costs(remedies), "mean fewest false"
        if data and data.objective.has_soft:
            best = "mean best cost" if lowest is None else "mean above lowest"
        fill(self.headings, list(zip(COLUMNS, ["solved", best, "mean steps"], strict=True)))
        trials, figures = [], list[tuple[float, float, str]]()
        for row, remedy in enumerate(remedies):
            for place, trial in enumerate(remedy.trials[:SEEDS], 1):
                kind, tip = _outcome(trial), f"{remedy.title}\n{_tip(trial, remedy.objective)}"
                trials.append((place, row + 0.5, MARKERS[kind], kind, tip))
            figures += zip(COLUMNS, [row + 0.5] * 3, _figures(remedy, lowest), strict=True)
        fill(self.trials, trials)
        fill(self.figures, figures)
        fill(self.rules, [(row,) for row in range(len(remedies) + 1)])
        fill(self.cures, [(row, row + 1) for row, remedy in enumerate(remedies) if remedy in cures])
        labels = (shortened(remedy.title, self.max_label_length) for remedy in remedies)
        label_ticks(self.plot.yaxis[0], ((row + 0.5, text) for row, text in enumerate(labels)))
        self.plot.y_range.start = self._rows + 0.05
        return f"{self.order}, from fresh starts. ● solved, × not solved, ○ out of time."

    def rows(self, diagnosis: Diagnosis) -> tuple[list[Remedy], list[Remedy | None]]:
        """What was tried, and which of it to mark as a success."""
        cause = diagnosis.cause_so_far
        return diagnosis.tried_so_far, [cause.cure, cause.next_cure] if cause else []

    def remedy_at(self, y: float) -> Remedy | None:
        return self.remedies[int(y)] if 0 <= y < len(self.remedies) else None


class FamiliesLeftOut(ChangesTried):
    name, title = "left-out", "Leaving out each family"
    description = "A row for each family left out, with a mark for each seed that solved or failed"
    min_rows, max_label_length, order = 2, 26, "Most often false first"

    @classmethod
    def applies(cls, run: Run) -> bool:
        return bool(run.formula.grouping)

    def rows(self, diagnosis: Diagnosis) -> tuple[list[Remedy], list[Remedy | None]]:
        left_out = diagnosis.constraints_so_far.left_out
        if left_out is None:
            return [], []
        return left_out.tried, [left_out.experiments[name] for name in left_out.culprits]


def _outcome(trial: Trial) -> str:
    return "solved" if trial.solved else "cut short" if trial.cut_short else "failed"


def _tip(trial: Trial, objective: Objective) -> str:
    is_plain = trial.solved and not objective.has_soft
    how = "solved in" if is_plain else f"{objective.describe(trial.best)} at best, in"
    return f"Seed {trial.seed}: {how} {counted(trial.steps, 'step')}"


def _lowest_of_long_costs(remedies: list[Remedy]) -> int | None:
    """Where costs have too many digits for their column, it shows how far they are above this."""
    costs = [trial.best.cost for r in remedies for trial in r.trials if trial.best.is_feasible]
    return min(costs) if max(costs, default=0) >= LONG_COST else None


def _figures(remedy: Remedy, lowest: int | None) -> tuple[str, str, str]:
    mean = remedy.mean_best
    best = mean.brief(remedy.objective)
    if lowest is not None and not mean.hard:
        above = mean.cost - lowest
        best = f"+{mean_text(above)}" if above < LONG_COST else f"about +{above:.1e}"
    return remedy.score, best, f"{remedy.mean_steps:,.0f}"
