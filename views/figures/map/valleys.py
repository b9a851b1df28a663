"""The valleys by height and distance, and the runs' moves between them."""

from collections import defaultdict
from math import pi, tau
from typing import NamedTuple

import numpy as np
from bokeh.models import CustomJSTransform, Range1d, Scatter, Segment, Text, Wedge
from bokeh.transform import transform

from sls.maps import sentences
from sls.maps.clusters import SCATTERED
from sls.maps.survey import Survey
from sls.maps.valleys import SOLVED, Valley
from sls.model.arrays import Array
from sls.model.objective import Scores
from views.assets import script
from views.figures.map.survey_figure import (
    CURRENT_HUE,
    AlgorithmKey,
    RunStep,
    SurveyFigure,
    goal_name,
    hues_of,
    low_cell_tips,
    run_hues,
)
from views.figures.map.targets import STAR, ClickTargets, dodged, show_from_zero
from views.figures.palette import CARD, HUES, INK, SOFT
from views.figures.plots import (
    CENTRED,
    coloured_by,
    fill,
    legend_marker,
    new_plot,
    new_source,
    redraw_on_resize,
    whole_numbers,
)
from views.figures.score_axis import ScoreAxis, ScoreScale

SMALLEST, LARGEST = 11, 40  # a valley's width in pixels
TOGETHER = 66  # the width of a disc with the most area that all valleys may have
ROOM = 660, 160  # the frame's usual size, in pixels
LEAST_SHARE = 0.6  # of that height, on a projector
FARTHEST = 48  # pixels that a valley may be moved aside
NUMBERED = 16  # pixels: the width from which a valley has room for its number


class Heights(NamedTuple):
    cells: Array
    valleys: Array
    goal: float
    floor: float  # below which no valley is moved
    top: float
    scale: ScoreScale | None = None


def _by_count(survey: Survey) -> Heights:
    cells, valleys = survey.low_cells.unsat, np.array([v.unsat for v in survey.valleys.valleys])
    floor = max(survey.best_unsat, 1)  # only solutions lie lower
    top = max(np.quantile(cells, 0.97), *valleys, floor) + 0.5
    return Heights(cells, valleys, survey.goal_score.hard, floor, top)


def _by_score(survey: Survey) -> Heights:
    pairs = [survey.goal_score, *((v.hard, v.cost) for v in survey.valleys.valleys)]
    marked, cells = Scores(*np.array(pairs).T), survey.low_cells.scores
    scale = ScoreScale([marked, cells])
    places = scale.places(marked)
    return Heights(scale.places(cells), places[1:], places[0], 0, scale.top + 0.05, scale)


class ValleyNetwork(SurveyFigure):
    """A valley's area is the time spent in it, in a slice for each algorithm."""

    name, title = "valleys", "Valleys"
    targets: ClickTargets[RunStep]
    description = (
        "Clusters of the runs' low assignments by height and distance, and the moves between them"
    )

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=Range1d(0, 1),
            y_range=Range1d(0, 1),
            min_border_right=14,
            width=760,
            height=340,
        )
        whole_numbers(plot.xaxis, plot.yaxis)
        self._axis, hue = ScoreAxis(plot), coloured_by("hue", HUES)
        self.cells, self.goal = new_source("x", "y", "hue"), new_source("x", "y")
        plot.add_glyph(self.cells, Scatter(size=4, fill_color=hue, fill_alpha=0.3, line_color=None))
        self._draw_moves()
        self.slices = new_source("x", "y", "radius", "start", "end", "hue")
        self.valleys = new_source("x", "y", "true_y", "size", "number")
        plot.add_glyph(
            self.valleys,
            Segment(x0="x", y0="y", x1="x", y1="true_y", line_color=INK, line_dash=[2, 2]),
        )
        plot.add_glyph(
            self.valleys, Scatter(size="size", fill_color=CARD, line_color=CARD, line_width=2.5)
        )
        slices = {"radius": "radius", "radius_units": "screen", "line_color": None}
        plot.add_glyph(
            self.slices,
            Wedge(start_angle="start", end_angle="end", fill_color=hue, **slices),
            name="slices",
        )
        numbers = {"text_font_size": "10px", "text_font_style": "bold", "text_color": INK}
        badge = {"background_fill_color": CARD, "border_radius": 2, "padding": 2}
        plot.add_glyph(self.goal, Scatter(size=20, **STAR))
        plot.add_glyph(
            self.valleys, Text(text="number", **numbers, **badge, **CENTRED), name="valleys"
        )
        self._marks = {
            "in no valley": legend_marker(plot, fill_color=SOFT, fill_alpha=0.3, line_color=None)
        }
        self.targets, self._key = ClickTargets(plot), AlgorithmKey(plot)

    def _draw_moves(self) -> None:
        plot, hue = self.plot, coloured_by("hue", HUES)
        self.moves = new_source("x0", "y0", "x1", "y1", "x", "y", "width", "hue")
        plot.add_glyph(
            self.moves, Segment(line_width="width", line_color=hue, line_alpha=0.55), name="moves"
        )
        heading = CustomJSTransform(
            args={"plot": plot, "source": self.moves}, v_func=script("arrow_angles")
        )
        head = {"marker": "triangle", "size": 7, "angle": transform("x", heading)}
        colours = {"fill_color": hue, "line_color": hue, "fill_alpha": 0.9, "line_alpha": 0.9}
        plot.add_glyph(self.moves, Scatter(**head, **colours))
        redraw_on_resize(plot, self.moves)

    def draw(self, survey: Survey) -> str:
        low, valleys, hues = survey.low_cells, survey.valleys.valleys, np.array(run_hues(survey))
        lone = np.flatnonzero(survey.valleys.labels == SCATTERED)
        heights = _by_score(survey) if survey.formula.objective.has_soft else _by_count(survey)
        lone_x, lone_y = survey.low_distances[lone], heights.cells[lone]
        self.cells.data = {"x": lone_x, "y": lone_y, "hue": hues[low.runs[lone]].tolist()}
        fill(self.goal, [(0, heights.goal)])

        x, true_y, top = np.array([v.distance for v in valleys]), heights.valleys, heights.top
        times = np.array([sum(_times(survey, valley).values()) for valley in valleys])
        sizes = _widths(times) if valleys else times
        right = max(survey.low_distances.max(), 1)
        across, up = ROOM[0] / right, ROOM[1] / top
        floor = heights.floor * up
        y = true_y + dodged(x * across, true_y * up, sizes, min(FARTHEST, 0.8 * up), floor) / up
        numbers = _numbers(x * across + 1j * y * up * LEAST_SHARE, sizes)
        self.valleys.data = {"x": x, "y": y, "true_y": true_y, "size": sizes, "number": numbers}
        self._show_slices(survey, x, y, sizes)
        self._show_moves(survey, x, y)

        visits, tips = low_cell_tips(survey)
        lone_tips = "{}\nstep {:,}, in no valley\n{}"
        self.targets.show(
            [visits[cell] for cell in [*(valley.centre for valley in valleys), *lone]],
            np.append(x, lone_x),
            np.append(y, lone_y),
            np.append(sizes, np.zeros(len(lone))),
            tip=[f"Valley {v.number + 1}\n{sentences.about_a_valley(survey, v)}" for v in valleys]
            + [lone_tips.format(tips["tip"][at], low.steps[at], tips["score"][at]) for at in lone],
        )
        show_from_zero(self.plot.x_range, right, 0.03, 0.03)
        below = 0.18 if heights.scale else 0.09  # a valley may be as low as the best cost
        show_from_zero(self.plot.y_range, max([top, *(y + sizes / up / 2)]), below, 0.02)
        self.plot.xaxis.axis_label = sentences.distance_label(survey)
        self._axis.show(heights.scale, survey.formula.objective.label)
        goal = goal_name(survey)
        self._key.show(survey, {goal: self._key.star} | (self._marks if len(lone) else {}))
        return sentences.about_valleys(survey)

    def _show_slices(self, survey: Survey, x: Array, y: Array, sizes: Array) -> None:
        rows = []
        for valley, *disc in zip(survey.valleys.valleys, x, y, sizes / 2, strict=True):
            times = _times(survey, valley)
            start, whole = pi / 2, sum(times.values())
            for hue, time in times.items():
                rows.append((*disc, start, start := start + tau * time / whole, hue))
        fill(self.slices, rows)

    def _show_moves(self, survey: Survey, x: Array, y: Array) -> None:
        hues, rows = hues_of(survey), []
        places = dict(enumerate(np.column_stack([x, y]))) | {SOLVED: np.zeros(2)}
        for move in survey.valleys.crossings:
            start, end = places[move.source], places[move.target]
            head, width = start + 0.6 * (end - start), min(0.9 * np.sqrt(move.times), 4)
            rows.append((*start, *end, *head, width, hues.get(move.algorithm, CURRENT_HUE)))
        fill(self.moves, rows)


def _numbers(places: Array, sizes: Array) -> list[str]:
    """Of the valleys that have room for one, clear of those of larger valleys."""
    numbers, taken = [""] * len(sizes), list[complex]()
    for valley in np.argsort(-sizes, kind="stable"):
        if sizes[valley] >= NUMBERED and all(abs(places[valley] - at) >= NUMBERED for at in taken):
            numbers[valley] = str(valley + 1)
            taken.append(places[valley])
    return numbers


def _widths(times: Array) -> Array:
    scale = min(LARGEST / np.sqrt(times.max()), TOGETHER / np.sqrt(times.sum()))
    return np.maximum(scale * np.sqrt(times), SMALLEST)


def _times(survey: Survey, valley: Valley) -> dict[str, float]:
    """By hue: the time spent in a valley, where each run has one unit to spend."""
    low, hues, times = survey.low_cells, run_hues(survey), defaultdict[str, float](float)
    for run, span in zip(low.runs[valley.members], low.spans[valley.members], strict=True):
        times[hues[run]] += span / (survey.tracks[run].last_step + 1)
    return times
