"""Box plots of run lengths, with a mark for every run."""

import math

import numpy as np
from bokeh.models import Quad, Range1d, Scatter, Segment

from sls.experiments.evidence import Spreads, log_bounds
from sls.model.wording import number
from views.figures.figure import Figure
from views.figures.log_axis import CUT_OFF, hue_of, log_plot, show_log_range
from views.figures.palette import HUES, INK, RULE
from views.figures.plots import add_tooltips, coloured_by, fill, new_source
from views.figures.stacked_rows import StackedRows

GOLDEN = 0.618034  # its multiples spread marks evenly, and leave them in place as more arrive
TOP, BOTTOM = 0.42, 0.88  # of a box, in its row
REACH = 8  # pixels from a mark, within which a click means it


class BoxPlots(Figure[Spreads]):
    """A quartile that the cutoff hides leaves its box open on the right."""

    title = "Box plots"
    description = "Box plots of run length, with a mark for each run"

    def __init__(self) -> None:
        self.plot = plot = log_plot(self, y_range=Range1d(1, 0))
        plot.xgrid.update(visible=True, grid_line_color=RULE)
        self.rows, hue = StackedRows(plot), coloured_by("hue", HUES)
        self.boxes = new_source("left", "right", "top", "bottom", "hue")
        self.medians = new_source("length", "top", "bottom")
        self.runs = new_source("length", "y", "hue", "marker", "size", "opacity", "tip")
        plot.add_glyph(self.boxes, Quad(fill_color=hue, fill_alpha=0.2, line_color=hue))
        marks = plot.add_glyph(
            self.runs,
            Scatter(
                x="length",
                marker="marker",
                angle=CUT_OFF["angle"],
                size="size",
                fill_color=hue,
                fill_alpha="opacity",
                line_color=hue,
                line_alpha=0.7,
            ),
            name="runs",
        )
        plot.add_glyph(
            self.medians,
            Segment(x0="length", y0="top", x1="length", y1="bottom", line_color=INK, line_width=2),
        )
        add_tooltips(plot, marks)
        plot.hover.limit = 1

    def draw(self, spreads: Spreads) -> str:
        low, high = log_bounds(each.lengths.spent for each in spreads.sets)
        show_log_range(self.plot, low, high, spreads.measure)
        self.rows.show([each.label for each in spreads.sets], low)
        boxes, medians, runs, tips = [], [], [], iter(spreads.tips)
        for row, (_, lengths, algorithm) in enumerate(spreads.sets):
            hue, top, bottom = hue_of(algorithm), row + TOP, row + BOTTOM
            left, median, right = (max(lengths.quantile(share), low) for share in (0.25, 0.5, 0.75))
            if math.isfinite(left):
                boxes.append((left, min(right, 2 * high), top, bottom, hue))
            if math.isfinite(median):
                medians.append((median, top - 0.02, bottom + 0.02))
            heights = top + (BOTTOM - TOP) * (0.1 + 0.8 * (np.arange(len(lengths)) * GOLDEN % 1))
            for length, solved, y in zip(lengths.spent, lengths.solved, heights, strict=True):
                mark = ("circle", 4, 0.7) if solved else ("triangle", 8, 0)
                tip = next(tips, f"{number(length)} {spreads.measure}")
                runs.append((max(length, low), y, hue, *mark, tip))
        fill(self.boxes, boxes)
        fill(self.medians, medians)
        fill(self.runs, runs)
        return "Quartiles, median and every run; ▷ met the cutoff."

    def run_at(self, length: float, y: float, width: int, height: int) -> int | None:
        """The run whose mark is at a point, in a frame of so many pixels."""
        across, down, runs = self.plot.x_range, self.plot.y_range, self.runs.data
        distances = np.hypot(
            np.log(np.divide(runs["length"], length)) / math.log(across.end / across.start) * width,
            np.subtract(runs["y"], y) / down.start * height,
        )
        return int(distances.argmin()) if distances.min() <= REACH else None
