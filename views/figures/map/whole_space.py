"""Every cell on one Karnaugh map. It zooms in the browser, which has all the heights."""

from typing import Any

import numpy as np
from bokeh.models import (
    CustomJS,
    CustomJSHover,
    CustomJSTickFormatter,
    FixedTicker,
    HoverTool,
    Image,
    LinearColorMapper,
    PanTool,
    Range1d,
    Scatter,
    Text,
    WheelZoomTool,
)
from bokeh.transform import transform

from sls.maps.endings import Endings
from sls.maps.landscape import Landscape
from sls.maps.levels import ScoreLevels
from sls.model.arrays import Array
from sls.runs.short_names import short_names
from views.assets import script
from views.figures.map.space_figure import SpaceFigure
from views.figures.map.targets import STAR
from views.figures.palette import CARD, GREY, HEAT, INK, mix
from views.figures.plots import (
    CENTRED,
    add_colour_bar,
    add_tooltips,
    coloured_by,
    new_plot,
    new_source,
    not_maths,
)

MAX_STARS, NAME_LETTERS = 300, 24
ALL = 4096  # a factor that zooms out of any map
CLEAR = "#00000000"
INFEASIBLE = [mix(GREY, CARD, share) for share in np.linspace(0.25, 0.9, 14)]
SCRIPT = script("whole_space")


class WholeSpace(SpaceFigure):
    name, title = "space", "The whole space"
    description = "A Karnaugh map of every assignment, shaded by height"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self, x_range=Range1d(0, 1), y_range=Range1d(1, 0), width=560, height=480
        )
        zoom = WheelZoomTool(maintain_focus=False, zoom_on_axis=False)
        plot.add_tools(zoom, PanTool())
        plot.toolbar.active_scroll, plot.grid.visible = zoom, False
        self.grid = new_source("heights")
        self.scores = new_source("hard", "high", "low")  # by rank; a cost's two halves
        self.tile = new_source("image", "x", "y", "dw", "dh")
        self.numbers, self.stars = (
            new_source("x", "y", "text", "shade", "height"),
            new_source("x", "y"),
        )
        ends = {"low": 0, "high": 1, "syncable": False}
        self.shades = LinearColorMapper(palette=HEAT, high_color=INFEASIBLE[2], **ends)
        self.greys = LinearColorMapper(palette=INFEASIBLE, low_color=CLEAR, **ends)
        places = {name: name for name in self.tile.data}
        tile = plot.add_glyph(self.tile, Image(**places, color_mapper=self.shades), name="tile")
        self._infeasible = plot.add_glyph(self.tile, Image(**places, color_mapper=self.greys))
        self._bar = add_colour_bar(plot, self.shades, "")
        plot.add_glyph(self.stars, Scatter(size=16, **STAR), name="stars")
        self.add_run_glyphs()
        ink = coloured_by("shade", {"low": INK, "high": CARD})
        numbers = {"text_color": ink, "text_font_size": "11px"} | CENTRED
        numbers |= {"background_fill_color": transform("height", self.shades)}  # hides the path
        plot.add_glyph(self.numbers, Text(**numbers), name="numbers")
        add_tooltips(plot, tile, tips="$x{cell}")
        self._let_the_browser_draw()

    def _let_the_browser_draw(self) -> None:
        plot, tickers = self.plot, [FixedTicker(syncable=False) for _ in "xy"]
        for side, axis in enumerate((*plot.xaxis, *plot.yaxis)):
            code = f"{SCRIPT}\nreturn bitsAt(tick, sizeOf(grid)[{side}])"
            axis.ticker = tickers[side]
            axis.formatter = CustomJSTickFormatter(args={"grid": self.grid}, code=code)
        self._bar.formatter = CustomJSTickFormatter(
            args={"scores": self.scores}, code=f"{SCRIPT}\nreturn onBar(scores, tick)"
        )
        tip = CustomJSHover(
            args={"grid": self.grid, "scores": self.scores, "bar": self._bar},
            code=f"{SCRIPT}\nreturn describe(grid, scores, special_vars, bar.title)",
        )
        plot.select_one(HoverTool).update(formatters={"$x": tip}, point_policy="follow_mouse")
        parts = {"plot": plot, "grid": self.grid, "tile": self.tile, "numbers": self.numbers}
        parts |= {"stars": self.stars, "shades": self.shades, "tickers": tickers}
        parts |= {"scores": self.scores, "greys": self.greys}
        redraw = CustomJS(args={"parts": parts}, code=f"{SCRIPT}\nredrawSoon(parts)")
        self.grid.js_on_change("data", redraw)
        self.grid.js_on_change("tags", CustomJS(**self.zoom(ALL)))
        plot.js_on_change("inner_width", redraw)
        plot.js_on_change("inner_height", redraw)
        for steps in plot.x_range, plot.y_range:
            steps.js_on_change("start", redraw)
            steps.js_on_change("end", redraw)

    def zoom(self, factor: float) -> dict[str, Any]:
        """A button's script, to show so many times as much around the cursor."""
        parts = {"plot": self.plot, "grid": self.grid, "cursor": self.ring}
        return {"args": parts, "code": f"{SCRIPT}\nzoom(plot, grid, cursor, {factor})"}

    def draw_space(self, space: Landscape, endings: Endings | None) -> str:
        plot, karnaugh, before, self.space = self.plot, space.karnaugh, self.space, space
        levels = space.levels if isinstance(space.levels, ScoreLevels) else None
        if before is None or before.karnaugh is not karnaugh:
            self.scores.data = _score_columns(levels)
            self.grid.data = {"heights": [_compact(karnaugh.values)]}
        self._bar.title = "cost" if levels else space.levels.label
        self._bar.visible = not levels or levels.feasible > 0
        self._infeasible.visible = levels is not None
        if before is None or before.formula is not space.formula:
            across, down = karnaugh.columns, karnaugh.rows
            self.grid.tags = [id(space.formula)]  # only the browser knows its zoom, and can end it
            plot.x_range.update(
                start=0, end=across, bounds=(0, across), min_interval=min(across, 4)
            )
            plot.y_range.update(start=down, end=0, bounds=(0, down), min_interval=min(down, 4))
            plot.xaxis.axis_label = _named(space, karnaugh.column_variables)
            plot.yaxis.axis_label = _named(space, karnaugh.row_variables)
            goals = space.goals[: MAX_STARS * (len(space.goals) <= MAX_STARS)]
            self.stars.data = dict(zip("xy", self.places_of(goals), strict=True))
        caption = f"{space.karnaugh_sentence} Zoomed out, a dot shows the lowest under it."
        caption += " Grey is infeasible, and ✕2 is two false hard clauses." * bool(levels)
        many = f" The {space.formula.objective.goal_nouns[1]} are too many for stars."
        return caption + many * (len(space.goals) > MAX_STARS)

    def places_of(self, cells: Array) -> tuple[Array, Array]:
        assert self.space
        column, row = self.space.karnaugh.place_of(cells)
        return column + 0.5, row + 0.5

    def cell_at(self, x: float, y: float) -> int | None:
        karnaugh = self.space and self.space.karnaugh
        if karnaugh and 0 <= x < karnaugh.columns and 0 <= y < karnaugh.rows:
            return int(karnaugh.index_at(int(x), int(y)))
        return None


def _compact(heights: Array) -> Array:
    """Whole numbers take a quarter of the room."""
    whole = heights.astype(np.uint8 if heights.max() < 2**8 else np.uint16)
    return whole if np.array_equal(whole, heights) else heights


def _score_columns(levels: ScoreLevels | None) -> dict[str, Array]:
    """JavaScript's numbers cannot hold a cost exactly, but can hold its halves."""
    hard, cost = (levels.scores.hard, levels.scores.cost) if levels else np.zeros((2, 0), np.int64)
    columns = {"hard": hard, "high": cost >> 32, "low": cost & 0xFFFFFFFF}
    return {k: each.astype(np.min_scalar_type(each.max(initial=0))) for k, each in columns.items()}


def _named(space: Landscape, variables: range) -> str:
    ends = dict.fromkeys([*variables[:1], *variables[-1:]])
    return not_maths(" to ".join(short_names([*ends], space.formula, NAME_LETTERS)))
