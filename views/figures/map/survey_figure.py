"""What the pictures of many runs share: a colour for each algorithm, and points that are steps."""

from typing import Any, NamedTuple

from bokeh.models import LegendItem
from bokeh.plotting import figure

from sls.maps.survey import Survey
from sls.maps.surveying import survey
from sls.maps.tracks import Track
from sls.model.objective import Score, Scores
from views.figures.figure import Figure, Focus
from views.figures.map.targets import ClickTargets, legend_star
from views.figures.palette import HUES
from views.figures.plots import add_legend, legend_marker

ALGORITHM_HUES, CURRENT_HUE = ("blue", "orange", "pink", "sky"), "ink"  # green is for solutions
STEP_TIPS = "@tip\nstep @step{0,0}\n@score\nflips away: @flips{0,0}"


class RunStep(NamedTuple):
    track: Track
    step: int


class SurveyFigure(Figure[Survey]):
    targets: ClickTargets[RunStep] | None = None

    def title_for(self, survey: Survey) -> str:
        return self.title

    def compute(self, focus: Focus) -> Survey | None:
        return survey(focus.run.formula, current=focus.run)


def hues_of(survey: Survey) -> dict[str, str]:
    """By the label of each algorithm that was run for the map."""
    return dict(zip(survey.places, ALGORITHM_HUES, strict=False))


def run_hues(survey: Survey) -> list[str]:
    hues = hues_of(survey)
    return [CURRENT_HUE if track.is_current else hues[track.algorithm] for track in survey.tracks]


def run_name(track: Track) -> str:
    return f"{track.name}, seed {track.seed}" + " (this run)" * track.is_current


def score_tips(survey: Survey, scores: Scores) -> list[str]:
    """As text, since the browser would round a large cost."""
    each = map(Score, scores.hard.tolist(), scores.cost.tolist())
    return list(map(survey.formula.objective.describe, each))


def goal_name(survey: Survey) -> str:
    return survey.noun if survey.has_solutions else "best found"


def low_cell_tips(survey: Survey) -> tuple[list[RunStep], dict[str, Any]]:
    """What each low cell stands for, and its columns for `STEP_TIPS`."""
    low = survey.low_cells
    tracks = [survey.tracks[run] for run in low.runs]
    tips = {
        "step": low.steps,
        "score": score_tips(survey, low.scores),
        "flips": survey.low_distances,
    }
    return list(map(RunStep, tracks, low.steps.tolist())), tips | {"tip": [*map(run_name, tracks)]}


class AlgorithmKey:
    """A legend of the algorithms' colours, followed by the figure's own marks."""

    def __init__(self, plot: figure) -> None:
        hues = *ALGORITHM_HUES, CURRENT_HUE
        self._dots = {
            hue: legend_marker(plot, fill_color=HUES[hue], line_color=HUES[hue]) for hue in hues
        }
        self.star, self._shown = legend_star(plot), dict[str, Any]()
        upright = {"orientation": "vertical", "location": "top_left", "spacing": 0, "margin": 6}
        self._legend = add_legend(plot, {}, "right", **upright)

    def show(self, survey: Survey, marks: dict[str, Any]) -> None:
        entries = {
            "this run" if track.is_current else track.name: self._dots[hue]
            for track, hue in zip(survey.tracks, run_hues(survey), strict=True)
        }
        if self._shown != entries | marks:
            self._shown = entries | marks
            self._legend.items = [
                LegendItem(label={"value": name}, renderers=[drawn])
                for name, drawn in self._shown.items()
            ]
