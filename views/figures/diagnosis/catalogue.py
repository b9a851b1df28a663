"""The figures of a diagnosis, by the name that `views.figure` knows each by."""

from typing import Any

from bokeh.plotting import figure

from sls import Run
from views.figures.diagnosis.analysis import Analysis, Focus
from views.figures.diagnosis.changes_tried import ChangesTried
from views.figures.diagnosis.heat_maps import ClauseHeat, VariableHeat
from views.figures.diagnosis.hole import HoleProfile
from views.figures.diagnosis.interactions import InteractionGraph
from views.figures.diagnosis.measures import AutocorrelationCurve, MobilityCurve
from views.figures.diagnosis.phases import PhaseChart
from views.figures.diagnosis.plateau import PlateauColumns
from views.figures.diagnosis.revisits import DistanceCurve, RecurrencePlot
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.step_axis import step_range

ANALYSES: dict[str, type[Analysis[Any]]] = {
    "changes-tried": ChangesTried,
    "tuning": TuningSweep,
    "phases": PhaseChart,
    "recurrence": RecurrencePlot,
    "distance": DistanceCurve,
    "plateau": PlateauColumns,
    "hole": HoleProfile,
    "false-clauses": ClauseHeat,
    "churn": VariableHeat,
    "interactions": InteractionGraph,
    "mobility": MobilityCurve,
    "autocorrelation": AutocorrelationCurve,
}


def analysed(name: str, run: Run, step: int) -> figure:
    """Of the whole run, with the cursor at a step."""
    chosen = ANALYSES[name](step_range(0, run.steps))
    caption = chosen.draw(chosen.work_out(Focus(run, 0, run.steps, step)))
    chosen.plot.html_attributes["aria-description"] = caption
    if chosen.cursor:
        chosen.cursor.location = step
    return chosen.plot
