"""How far each run is from a solution, over time."""

import numpy as np
from bokeh.models import Line, MultiLine, Range1d, Scatter

from sls.maps import sentences
from sls.maps.survey import Band, Survey
from sls.model.arrays import Array
from views.figures.log_axis import log_plot, show_log_range
from views.figures.map.survey_figure import (
    STEP_TIPS,
    AlgorithmKey,
    RunStep,
    SurveyFigure,
    hues_of,
    run_hues,
    run_name,
    score_tips,
)
from views.figures.map.targets import STAR, ClickTargets, show_from_zero
from views.figures.palette import CARD, HUES, SOFT
from views.figures.plots import coloured_by, fill, new_source, no_points, whole_numbers


class DistanceCurves(SurveyFigure):
    """Each run is a pale line, and each algorithm's median a bold one."""

    name, title = "to-solution", "Distance to a solution"
    targets: ClickTargets[RunStep]
    description = "Each run's distance from the nearest solution, by step"

    def __init__(self) -> None:
        self.plot = plot = log_plot(self, y_range=Range1d(0, 1), width=760, height=340)
        whole_numbers(plot.yaxis)
        hue = coloured_by("hue", HUES)
        self.runs = new_source("xs", "ys", "hue", "opacity")
        self.medians = new_source("xs", "ys", "hue")
        self.random, self.solved = new_source("xs", "ys"), new_source("step")
        plot.add_glyph(self.runs, MultiLine(line_color=hue, line_alpha="opacity"), name="runs")
        random = plot.add_glyph(self.random, MultiLine(line_color=SOFT, line_dash=[5, 4]))
        plot.add_glyph(self.medians, MultiLine(line_color=CARD, line_width=4.5))
        plot.add_glyph(self.medians, MultiLine(line_color=hue, line_width=2.6), name="medians")
        plot.add_glyph(self.solved, Scatter(x="step", y=0, size=14, **STAR), name="solved")
        self.targets, self._key = ClickTargets(plot, STEP_TIPS), AlgorithmKey(plot)
        median = plot.add_glyph(no_points(), Line(line_color=SOFT, line_width=2.6))
        self._marks = {"median": median, "random assignment": random, "solved": self._key.star}

    def title_for(self, survey: Survey) -> str:
        return "Distance to the best" if survey.formula.objective.has_soft else self.title

    def draw(self, survey: Survey) -> str:
        tracks, distances = survey.tracks, survey.distances
        steps = [np.maximum(track.steps, 1) for track in tracks]  # a log scale has no 0
        last = 1.12 * max(10, *(track.last_step for track in tracks))
        pale = float(np.clip(1.5 / np.sqrt(len(tracks)), 0.12, 0.6))
        opacities = [0.9 if track.is_current else pale for track in tracks]
        fill(self.runs, list(zip(steps, distances, run_hues(survey), opacities, strict=True))[::-1])
        bands = {hue: survey.band(label) for label, hue in hues_of(survey).items()}
        fill(self.medians, [_median_line(*each) for each in bands.items()])
        fill(self.random, [([1, last], [survey.random_distance] * 2)])
        self.solved.data = {"step": [max(t.last_step, 1) for t in tracks if t.solved]}
        visits = [RunStep(track, step) for track in tracks for step in track.steps.tolist()]
        flips = np.concatenate(distances)
        self.targets.show(
            visits,
            np.concatenate(steps),
            flips,
            tip=[run_name(visit.track) for visit in visits],
            step=np.concatenate([track.steps for track in tracks]),
            score=[tip for track in tracks for tip in score_tips(survey, track.scores)],
            flips=flips,
        )
        quickest = min(tracks[place].last_step for runs in survey.places.values() for place in runs)
        first = max(min(survey.formula.variables, quickest) / 10, 0.95)  # little happens before
        show_log_range(self.plot, first, last, "step")
        show_from_zero(self.plot.y_range, max(flips.max(), survey.random_distance))
        self.plot.yaxis.axis_label = sentences.distance_label(survey)
        unused = set() if any(track.solved for track in tracks) else {"solved"}
        self._key.show(survey, {k: mark for k, mark in self._marks.items() if k not in unused})
        return f"{sentences.about_distances(survey)} {sentences.about_the_goal(survey)}"


def _median_line(hue: str, band: Band) -> tuple[Array, Array, str]:
    """It ends where half of the runs are solved."""
    count = len(np.trim_zeros(band.median, "b")) + 1
    return np.maximum(band.steps[:count], 1), band.median[:count], hue
