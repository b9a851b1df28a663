"""The Karnaugh map: the overlap of the cells around the current one."""

import math

import numpy as np
from bokeh.models import FactorRange, Quadratic, Rect, Scatter, Text
from bokeh.transform import linear_cmap

from sls import Formula, Kind, Snapshot
from sls.analysis import karnaugh
from sls.analysis.flip_status import Status, status_of, statuses
from sls.analysis.karnaugh import OverlapChange, recent_path
from views.assets import render
from views.figures.figure import Figure
from views.figures.frames import NEARBY, Frame, LayoutCache
from views.figures.karnaugh_columns import (
    arc_columns,
    cell_columns,
    cell_places,
    columns_at,
    gain_columns,
    row_names,
    shades,
    side_codes,
    side_names,
    underline_columns,
)
from views.figures.karnaugh_tips import tips
from views.figures.palette import (
    CARD,
    GAIN,
    GREEN,
    GREY,
    HEAT,
    INK,
    ON_ACCENT,
    PAGE,
    PINK,
    RED,
    SOFT,
    mix,
)
from views.figures.plots import (
    CENTRED,
    add_title,
    add_tooltips,
    coloured_by,
    fitted_font_size,
    hide_axis_line,
    new_plot,
    new_source,
    new_text,
    not_maths,
)

REWEIGHING = Kind.WEIGHT_BUMP, Kind.WEIGHT_TRANSFER, Kind.SMOOTHING
RESHAPING = *REWEIGHING, Kind.RESOLVENT_ADDED, Kind.CLAUSE_ADDED  # these change cells' overlaps
BADGES = {Status.TABU: "⊘", Status.PROMISING: "↓", Status.FLAGGED: "⚑", Status.FROZEN: "✱"}
INKS = {"low": INK, "high": ON_ACCENT, "outside": SOFT}  # of text, by its cell's shade
POINTED = "pointed"  # a tag: the browser fills this source with the cells that a clause covers


class Karnaugh(Figure[None]):
    name, title = "karnaugh", "Karnaugh map"
    description = "A Karnaugh map of the landscape around the current assignment"
    footnote = (
        "On the map, the solid outline is the current assignment, dashed ones are its neighbours, "
        "and arrows are its last moves."
    )

    def __init__(self) -> None:
        self.count = karnaugh.DEFAULT_VARIABLES
        self.pinned: list[int] = []
        self.pinned_for: Formula | None = None  # another formula may lack those variables
        self.before_at: int | None = None  # a step of which to show the state that it started in
        self._variables: LayoutCache[list[int]] = LayoutCache()
        self.plot = plot = new_plot(
            self,
            x_range=FactorRange("0"),
            y_range=FactorRange("0"),
            x_axis_location="above",
            min_border=0,
        )
        plot.grid.visible = False
        for axis in plot.axis:
            hide_axis_line(axis)
            axis.major_label_standoff = 4
        strong = {"align": "center", "text_color": INK, "text_font_style": "bold"}
        self.column_names = add_title(plot, "above", **strong)
        self.row_names = add_title(plot, "left", **strong)
        self.caption = new_text("line", "hint")
        self.parts = [self.caption, plot]
        self._draw_cells()
        self._draw_marks()

    def _draw_cells(self) -> None:
        plot = self.plot
        self.cells = new_source(
            "x",
            "y",
            "height",
            "text",
            "text_y",
            "style",
            "shade",
            "room_x",
            "room_y",
            "tip",
            "covers",
        )
        self.gains = new_source("x", "y", "height", "text", "shade", "room_x", "room_y")
        self.outside, self.pointed = new_source("x", "y"), new_source("x", "y")
        self.pointed.tags = [POINTED, f"of {self.cells.id}"]
        heat = linear_cmap("height", HEAT, 0, 1, low_color=mix(GREEN, CARD, 0.35), high_color=PAGE)
        self._backing = {"background_fill_color": heat, "text_line_height": 0.9}  # hides the lines
        cells = plot.add_glyph(
            self.cells,
            Rect(width=1, height=1, fill_color=heat, line_color=CARD, line_width=1.5),
            name="cells",
        )
        plot.add_glyph(
            self.outside,
            Rect(
                width=0.96,
                height=0.96,
                fill_color=None,
                line_color=None,
                hatch_pattern="/",
                hatch_color=GREY,
                hatch_alpha=0.4,
                hatch_scale=8,
            ),
        )
        self._draw_lines()
        ink, size = coloured_by("shade", INKS), fitted_font_size(plot, self.cells, 15)
        number = {"y": "text_y", "text_color": ink, "text_font_size": size}
        plot.add_glyph(
            self.cells, Text(text_font_style="style", **number, **self._backing, **CENTRED)
        )
        plot.add_glyph(
            self.pointed,
            Rect(width=0.94, height=0.94, fill_color=PINK, fill_alpha=0.4, line_color=INK),
            name="pointed",
        )
        add_tooltips(plot, cells)

    def _draw_marks(self) -> None:
        plot, self.covered = self.plot, new_source("x", "y", "by")
        underline = coloured_by("by", {"gainer": GREEN, "donor": PINK})
        plot.add_glyph(
            self.covered,
            Rect(width=0.75, height=0.1, fill_color=underline, line_color=None),
            name="covered",
        )
        self.badges = new_source("x", "y", "text", "shade", "room_x", "room_y")
        ink, size = coloured_by("shade", INKS), fitted_font_size(plot, self.badges, 12, 4)
        plot.add_glyph(
            self.badges, Text(text_color=ink, text_font_size=size, **CENTRED), name="statuses"
        )
        plot.add_glyph(
            self.gains,
            Text(
                text_color=coloured_by("shade", {"low": GAIN, "high": ON_ACCENT}),
                text_font_size=fitted_font_size(plot, self.gains, 10),
                text_font_style="bold",
                **self._backing,
                **CENTRED | {"text_align": "right", "text_baseline": "top"},
            ),
            name="gains",
        )

    def _draw_lines(self) -> None:
        plot = self.plot
        self.neighbours, self.current = new_source("x", "y"), new_source("x", "y")
        outline = {"width": 0.92, "height": 0.9, "fill_color": None, "border_radius": 3}
        for source, width, dash in ((self.neighbours, 1.4, "dashed"), (self.current, 3, "solid")):
            plot.add_glyph(
                source, Rect(line_color=CARD, line_alpha=0.7, line_width=width + 1.5, **outline)
            )
            plot.add_glyph(
                source, Rect(line_color=RED, line_width=width, line_dash=dash, **outline)
            )
        self.trail = new_source("x0", "y0", "x", "y", "bend_x", "bend_y", "angle")
        plot.add_glyph(
            self.trail,
            Quadratic(
                x1="x",
                y1="y",
                cx="bend_x",
                cy="bend_y",
                line_color=RED,
                line_alpha=0.8,
                line_width=1.5,
            ),
        )
        plot.add_glyph(
            self.trail,
            Scatter(marker="triangle", angle="angle", size=7, fill_color=RED, line_color=RED),
        )

    def variables(self, snapshot: Snapshot, is_draft: bool = False) -> list[int]:
        def choose(shown: list[int] | None) -> list[int]:
            return karnaugh.variables_that_matter(snapshot, self.count, shown or [])

        subject, near = (snapshot.trace, self.count), math.inf if is_draft else NEARBY
        pinned = self.pinned if snapshot.formula is self.pinned_for else []
        return pinned or self._variables.at(snapshot.step, subject, choose, near)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        variables = self.variables(snapshot, is_draft)
        shows_before = self.before_at == snapshot.step
        shown, formula = snapshot.before if shows_before else snapshot, snapshot.formula
        cells = karnaugh.karnaugh_map(shown, variables)
        reshapes = not shows_before and any(kind in RESHAPING for kind in snapshot.taken.kinds)
        has_gains = reshapes and not formula.objective.has_soft  # weights do not change a score
        reshaping = OverlapChange.of(snapshot, cells) if has_gains else None
        transfer = next(iter(snapshot.taken.transfers), None) if reshapes else None
        split, places = len(variables) // 2, cell_places(len(variables))
        marked = statuses(shown, variables)
        badges = {cell: BADGES[marked[v]] for cell, v in cells.neighbours.items() if v in marked}
        caption = render(
            "figures/texts/karnaugh.jinja",
            formula=formula,
            cells=cells,
            height=shown.height.label.capitalize(),
            reshaping=reshaping,
            transfer=transfer,
            shows_before=shows_before,
            held=formula.variables - len(variables),
            removed=[variable for variable in variables if formula.removed[variable]],
            status=status_of(snapshot.taken.leg),
            badges=BADGES,
        )
        return {
            self.caption: {"html": caption},
            self.plot.x_range: {"factors": side_codes(len(variables) - split)},
            self.plot.above[0]: {"major_label_orientation": math.pi / 2 * (len(variables) > 6)},
            self.plot.y_range: {"factors": side_codes(split)[::-1]},
            self.row_names: {"text": not_maths(row_names(variables[:split], formula))},
            self.column_names: {"text": not_maths(side_names(variables[split:], formula))},
            self.cells: cell_columns(
                cells, formula.objective, [] if is_draft else tips(shown, cells, marked)
            ),
            self.gains: gain_columns(cells, reshaping, everywhere=transfer is not None),
            self.covered: underline_columns(cells, reshaping, transfer),
            self.badges: columns_at(
                places[list(badges)] - 0.28 + 0.27j,
                text=list(badges.values()),
                shade=shades(cells)[list(badges)],
                room_x=[0.4] * len(badges),
                room_y=[0.38] * len(badges),
            ),
            self.outside: columns_at(places[cells.outside_island]),
            self.neighbours: columns_at(places[list(cells.neighbours)]),
            self.current: columns_at(places[[cells.current]]),
            self.trail: arc_columns(places[recent_path(shown, cells)]),
        }

    def flip_at(self, snapshot: Snapshot, x: float, y: float) -> int | None:
        """The variable that leads to the cell at a point, if that cell is a neighbour."""
        cells = karnaugh.karnaugh_map(snapshot, self.variables(snapshot))
        gaps = np.abs(cell_places(len(cells.variables)) - complex(x // 1 + 0.5, y // 1 + 0.5))
        return cells.neighbours.get(int(gaps.argmin())) if gaps.min() == 0 else None
