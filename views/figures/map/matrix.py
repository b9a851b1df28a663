"""The distances between all low cells, valley by valley. A real valley is a solid block."""

from collections.abc import Iterator

import numpy as np
from bokeh.models import DataRange1d, Image, LinearColorMapper, Quad, Text

from sls.maps import sentences
from sls.maps.survey import Survey
from views.figures.map.survey_figure import SurveyFigure
from views.figures.palette import HEAT, RED
from views.figures.plots import (
    NO_AXES,
    SMALL_FONT,
    add_colour_bar,
    add_tooltips,
    fill,
    new_plot,
    new_source,
)

NUMBERED = 0.06  # the share of the cells from which a valley has room for its number


class DistanceMatrix(SurveyFigure):
    name, title = "matrix", "Are the valleys real?"
    description = "The distance between every two low assignments, ordered by valley"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=DataRange1d(range_padding=0.01),
            y_range=DataRange1d(range_padding=0.01, flipped=True),
            match_aspect=True,
            **NO_AXES,
        )
        self.matrix, self.blocks = new_source("image", "side"), new_source("first", "end")
        self.shades = LinearColorMapper(palette=HEAT[::-1], low=0, high=1)
        square = {"x": 0, "y": 0, "dw": "side", "dh": "side", "color_mapper": self.shades}
        matrix = plot.add_glyph(self.matrix, Image(**square), name="matrix")
        outline = {"fill_color": None, "line_color": RED, "line_width": 1}
        plot.add_glyph(
            self.blocks,
            Quad(left="first", right="end", top="first", bottom="end", **outline),
            name="blocks",
        )
        self.names = new_source("y", "name")
        beside = {"x_offset": -4, "text_align": "right", "text_baseline": "middle"}
        plot.add_glyph(self.names, Text(x=0, text="name", **beside, **SMALL_FONT))
        add_colour_bar(plot, self.shades, "flips apart")
        add_tooltips(plot, matrix, tips="@image{0,0} flips apart")

    def draw(self, survey: Survey) -> str:
        matrix = survey.valleys.matrix
        fill(self.matrix, [(matrix.astype(np.min_scalar_type(matrix.max())), len(matrix))])
        self.shades.high = max(float(np.quantile(matrix, 0.98)), 1)
        sizes = np.array([len(valley.members) for valley in survey.valleys.valleys])
        ends = np.cumsum(sizes)
        self.blocks.data = {"first": ends - sizes, "end": ends}
        fill(self.names, list(_names(sizes.tolist(), NUMBERED * len(matrix))))
        return sentences.about_the_matrix(survey)


def _names(sizes: list[int], least: float) -> Iterator[tuple[float, str]]:
    """Where each name stands. Valleys that are too small for one each share one."""
    first = start = end = 0
    for last, size in enumerate(sizes):
        end += size
        if end - start >= least:
            name = f"valley {last + 1}" if first == last else f"valleys {first + 1}–{last + 1}"
            yield (start + end) / 2, name
            first, start = last + 1, end
