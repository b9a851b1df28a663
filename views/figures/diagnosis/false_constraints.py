"""The families and the constraints that stay false, as two groups of bars."""

from bokeh.models import FixedTicker, HBar, Range1d, Text

from sls import Run
from sls.diagnosis.blame import Blame
from sls.model.wording import shortened
from sls.runs.names import WHOLE
from views.figures.diagnosis.ticks import fix_y_ticks, label_ticks
from views.figures.figure import Figure, Focus
from views.figures.palette import BLUE, INK, RED
from views.figures.plots import SMALL_FONT, add_tooltips, coloured_by, fill, new_plot, new_source

FAMILIES, CONSTRAINTS = 4, 7  # rows
MAX_LABEL_LENGTH = 32
MEASURES = {"family": "of the false {}s", "constraint": "of the time"}
HEADINGS = {
    "family": "Families, by their share of the false {}s",
    "constraint": "Constraints, by the time that they are false",
}


class FalseConstraints(Figure[Blame]):
    name, title = "false-constraints", "Constraints that stay false"
    description = f"{title}: a bar for each family, and for each of those most often false"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(self, x_range=Range1d(0, 1.12), y_range=Range1d(1, 0))
        fix_y_ticks(plot)
        plot.xaxis.visible, plot.ygrid.ticker = False, FixedTicker()
        plot.yaxis.update(major_label_text_color=INK, major_label_text_font_size="12px")
        self.bars = new_source("y", "right", "kind", "text", "tip")
        self.headings = new_source("y", "text")
        colour = coloured_by("kind", {"family": BLUE, "constraint": RED})
        bars = HBar(left=0, height=0.66, fill_color=colour, fill_alpha=0.8, line_color=None)
        add_tooltips(plot, plot.add_glyph(self.bars, bars))
        lettering = SMALL_FONT | {"text_baseline": "middle"}
        plot.add_glyph(self.bars, Text(x="right", x_offset=4, **lettering | {"text_color": INK}))
        plot.add_glyph(self.headings, Text(x=0, x_offset=1, **lettering))

    @classmethod
    def applies(cls, run: Run) -> bool:
        return bool(run.formula.grouping)

    def compute(self, focus: Focus) -> Blame:
        return Blame(focus.run, *focus.recent)

    def draw(self, data: Blame) -> str:
        shares = {
            "family": list(data.family_shares.items())[:FAMILIES],
            "constraint": [(each.name, each.share) for each in data.worst_constraints(CONSTRAINTS)],
        }
        bars, headings, labels, y = [], [], [], 0.5
        for kind, rows in shares.items():
            headings += [(y, HEADINGS[kind].format(data.noun))] * bool(rows)
            for name, share in rows:
                y += 1
                tip = f"{shortened(name, WHOLE)}\n{share:.0%} {MEASURES[kind].format(data.noun)}"
                bars.append((y, share, kind, f"{share:.0%}", tip))
                labels.append((y, shortened(name, MAX_LABEL_LENGTH)))
            y += 1.4
        fill(self.bars, bars)
        fill(self.headings, headings)
        label_ticks(self.plot.yaxis[0], labels)
        self.plot.y_range.start = max(y - 0.9, FAMILIES + CONSTRAINTS)
        return "A symptom, not a cause." if bars else "None does in these steps."
