"""What the figures of many runs share: a logarithmic axis, and a line for each series."""

import math
from collections.abc import Mapping
from typing import Any

from bokeh.models import CustomJSTickFormatter, FixedTicker, LegendItem, MultiLine, Range1d
from bokeh.plotting import figure

from views.figures.figure import Figure
from views.figures.palette import DASHES, HUES
from views.figures.plots import add_legend, coloured_by, new_plot, new_source

MAX_TICKS = 8
LEGEND_LETTERS = 64  # that fit side by side above a plot
SHORT_NUMBER = (
    'return tick.toLocaleString("en", '
    '{notation: tick < 1e4 ? "standard" : "compact", maximumSignificantDigits: 3})'
)
CUT_OFF = {
    "marker": "triangle",
    "angle": -math.pi / 2,
    "fill_color": None,
}  # the end lies beyond


def log_plot(owner: Figure[Any], along: str = "x", **options: Any) -> figure:
    """A plot with one logarithmic axis. `show_log_range` gives that axis its range."""
    defaults = {"height": 280, "min_border_right": 14, f"{along}_range": Range1d(1, 10)}
    plot = new_plot(owner, **{f"{along}_axis_type": "log"}, **defaults | options)
    ticker = getattr(plot, f"{along}grid").ticker = FixedTicker()
    formatter = CustomJSTickFormatter(code=SHORT_NUMBER)
    getattr(plot, f"{along}axis")[0].update(ticker=ticker, formatter=formatter)
    return plot


def show_log_range(plot: figure, low: float, high: float, label: str, along: str = "x") -> None:
    getattr(plot, f"{along}_range").update(start=low, end=high)
    axis = getattr(plot, f"{along}axis")[-1]  # the last, where the left one shows something else
    axis.axis_label, axis.ticker.ticks = f"{label} (log scale)", _round_numbers(low, high)


def _round_numbers(low: float, high: float) -> list[float]:
    """Bokeh's own ticks crowd at the upper end when there are few powers of ten."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        rounds = (factor * 10.0**power for power in powers for factor in factors)
        ticks = [tick for tick in rounds if low <= tick <= high]
        if len(ticks) <= MAX_TICKS:
            break
    return ticks


def hue_of(series: int) -> str:
    return list(HUES)[series % len(DASHES)]


def dash_of(series: int) -> str:
    return DASHES[series % len(DASHES)]


class SeriesLines:
    """A line for each series, and their legend."""

    def __init__(self, plot: figure) -> None:
        self.source = new_source("xs", "ys", "hue", "dash", "tip")
        self.renderer = plot.add_glyph(
            self.source,
            MultiLine(line_color=coloured_by("hue", HUES), line_dash="dash", line_width=1.6),
            name="lines",
        )
        self.legend = add_legend(plot, {}, "above", padding=4)

    def show(self, lines: Mapping[str, tuple[Any, Any]]) -> None:
        names, places = list(lines), range(len(lines))
        is_new = names != self.source.data["tip"]
        self.source.data = {
            "xs": [xs for xs, _ in lines.values()],
            "ys": [ys for _, ys in lines.values()],
            "hue": list(map(hue_of, places)),
            "dash": list(map(dash_of, places)),
            "tip": names,
        }
        if is_new:
            items = [
                LegendItem(label={"value": name}, renderers=[self.renderer], index=place)
                for place, name in enumerate(names)
            ]
            fits = sum(len(name) + 6 for name in names) <= LEGEND_LETTERS
            columns = len(names) if fits else LEGEND_LETTERS // (max(map(len, names)) + 6)
            self.legend.update(items=items, ncols=max(columns, 1))
