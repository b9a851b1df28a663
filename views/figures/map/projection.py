"""The low cells on a plane, with the solutions nearest to them."""

import numpy as np
from bokeh.models import DataRange1d, Scatter

from sls.maps import sentences
from sls.maps.survey import Survey
from views.figures.map.survey_figure import (
    STEP_TIPS,
    AlgorithmKey,
    RunStep,
    SurveyFigure,
    goal_name,
    low_cell_tips,
    run_hues,
)
from views.figures.map.targets import STAR, ClickTargets
from views.figures.palette import HUES
from views.figures.plots import NO_AXES, coloured_by, new_plot, new_source


class ProjectedCells(SurveyFigure):
    name, title = "projection", "Where the low assignments lie"
    targets: ClickTargets[RunStep]
    description = "The runs' low assignments and the solutions, projected on a plane"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=DataRange1d(range_padding=0.12),
            y_range=DataRange1d(range_padding=0.12),
            match_aspect=True,
            **NO_AXES,
        )
        plot.x_range.syncable = plot.y_range.syncable = True  # a click is read against them
        self.cells, self.goals = new_source("x", "y", "hue"), new_source("x", "y")
        dots = {"fill_color": coloured_by("hue", HUES), "fill_alpha": 0.6, "line_color": None}
        plot.add_glyph(self.cells, Scatter(size=5, **dots), name="cells")
        plot.add_glyph(self.goals, Scatter(size=15, **STAR))
        self.targets, self._key = ClickTargets(plot, STEP_TIPS), AlgorithmKey(plot)

    def draw(self, survey: Survey) -> str:
        (x, y), goals = survey.projection.cells.T, survey.projection.goals
        hues = np.array(run_hues(survey))[survey.low_cells.runs]
        mixed = np.random.default_rng(0).permutation(len(x))  # so that no algorithm lies on top
        self.cells.data = {"x": x[mixed], "y": y[mixed], "hue": hues[mixed].tolist()}
        self.goals.data = {"x": goals[:, 0], "y": goals[:, 1]}
        visits, tips = low_cell_tips(survey)
        self.targets.show(visits, x, y, **tips)
        self._key.show(survey, {goal_name(survey): self._key.star})
        return sentences.about_the_projection(survey)
