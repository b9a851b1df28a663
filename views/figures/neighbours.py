"""The change in overlap for every neighbour, in order: the map has room for only a few."""

import numpy as np
from bokeh.models import Range1d, Text, VBar

from sls import Snapshot
from sls.analysis.thinning import Bins
from sls.model.wording import counted, signed
from views.figures.figure import Figure
from views.figures.frames import Frame, columns
from views.figures.palette import GREEN, GREY, ORANGE
from views.figures.plots import NO_AXES, SMALL_FONT, coloured_by, new_plot, new_source, new_text

MAX_BARS = 120


class Neighbours(Figure[None]):
    name, title = "neighbours", "Neighbours"
    description = "How far each flip would lead up or down, lowest first"
    footnote = "Each bar is what a flip would add."

    def __init__(self) -> None:
        self.before_at: int | None = None  # as on the map
        self.plot = plot = new_plot(
            self,
            x_range=Range1d(-0.13, 1),
            y_range=Range1d(-0.05, 1.05),
            height=36,
            min_border=0,
            **NO_AXES,
        )
        plot.css_classes = ["strip"]
        self.caption = new_text("line", "hint")
        self.parts = [self.caption, plot]
        self.bars = new_source("x", "width", "bottom", "top", "kind")
        self.ends = new_source("y", "text")
        colour = coloured_by("kind", {"lower": GREEN, "level": ORANGE, "higher": GREY})
        plot.add_glyph(
            self.bars, VBar(width="width", bottom="bottom", fill_color=colour, line_color=None)
        )
        plot.add_glyph(
            self.ends, Text(x=-0.012, text_align="right", text_baseline="middle", **SMALL_FONT)
        )

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        state = snapshot.before if self.before_at == snapshot.step else snapshot
        unused = snapshot.formula.unused[1:]
        changes = np.sort(state.change[1:][~unused])
        count, lower, level = len(changes), int((changes < 0).sum()), int((changes == 0).sum())
        shown = changes[Bins.over(0, count - 1, MAX_BARS).edges[:-1]] if count else changes
        lowest, highest = changes.min(initial=0), changes.max(initial=0)
        span = np.sqrt(-lowest) + np.sqrt(highest) or 1  # square roots: small changes matter most
        floor, lengths = np.sqrt(-lowest) / span, np.sign(shown) * np.sqrt(abs(shown)) / span
        tally = (
            f"<strong>{lower:,} lower</strong>, {level:,} level, {count - lower - level:,} higher"
        )
        tally += f"; {unused.sum():,} unused" if unused.any() else ""
        return {
            self.caption: {"html": f"All {counted(count, 'neighbour')}: {tally}"},
            self.ends: columns(y=[0.12, 0.85], text=[_end(lowest), _end(highest)]),
            self.bars: columns(
                x=(np.arange(len(shown)) + 0.5) / max(len(shown), 1),
                width=np.full(len(shown), min(0.75 / max(len(shown), 1), 0.06)),
                bottom=np.full(len(shown), floor),
                top=floor + np.where(shown == 0, 0.05, lengths),
                kind=np.array(["lower", "level", "higher"])[np.sign(shown).astype(int) + 1],
            ),
        }


def _end(change: float) -> str:
    """Short enough for the margin, even where costs make the weights huge."""
    if abs(change) < 1e5:
        return signed(change)
    digit, power = f"{change:+.0e}".split("e")
    return f"{digit}e{int(power)}".replace("-", "−")
