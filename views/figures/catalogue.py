"""Every figure of a run, by the name that `views.figure` and lessons know it by."""

from bokeh.layouts import column
from bokeh.models import LayoutDOM

from sls import Run
from sls.model.checks import look_up, whole_number
from views.figures.added_clauses import AddedClauses
from views.figures.circles import Circles
from views.figures.decisions import DecisionTrail
from views.figures.diagnosis.catalogue import ANALYSES, analysed
from views.figures.frames import StepFigure, apply
from views.figures.karnaugh import Karnaugh
from views.figures.map.catalogue import PICTURES, mapped
from views.figures.modules import ModuleGraph
from views.figures.neighbours import Neighbours
from views.figures.palette import css_variables
from views.figures.problem import ChessBoard, GraphColouring
from views.figures.step_axis import STEERS
from views.figures.step_texts import Account, AllClauses, Candidates, Island
from views.figures.trajectory import Trajectory
from views.figures.weights import Weights

WHAT = "view of this run"
CLOSER_LOOKS: list[tuple[str, type[StepFigure]]] = [
    ("choice", Candidates),
    ("weights", Weights),
    ("added", AddedClauses),
    ("island", Island),
    ("modules", ModuleGraph),
    ("trail", DecisionTrail),
    ("problem", ChessBoard),
    ("problem", GraphColouring),
    ("clauses", AllClauses),
]
FIGURES: list[tuple[str, type[StepFigure]]] = [
    ("trajectory", Trajectory),
    ("circles", Circles),
    ("karnaugh", Karnaugh),
    ("neighbours", Neighbours),
    ("this-step", Account),
    *CLOSER_LOOKS,
]


def drawn(name: str, run: Run, step: int) -> StepFigure:
    offered = {key: kind for key, kind in FIGURES if kind.applies(run)}
    chosen = look_up(offered, name, WHAT)()
    if hasattr(chosen, "plot") and STEERS in chosen.plot.tags:
        chosen.plot.x_range.update(start=-0.5, end=run.steps + 0.5)
    chosen.show(run.trace, 0, run.steps)
    apply(chosen.frame(run.at(whole_number(step, "The step", run.steps))))
    return chosen


def figure(name: str, run: Run, step: int = 0) -> LayoutDOM:
    """One view of a run as a plain Bokeh object, to restyle, combine or save.

    The views are "trajectory", "circles", "karnaugh", "neighbours", "this-step", "choice", and
    those that apply to the run: "weights", "added", "island", "modules", "trail", "problem" and
    "clauses". A view with a plot is that plot, and any other is a column of text.

    Those of a diagnosis are "phases", "recurrence", "distance", "plateau", "hole", "false-clauses",
    "churn", "interactions", "mobility" and "autocorrelation"; and "changes-tried" and "tuning",
    which run its trials first.

    Those of the map are "to-solution", "valleys", "matrix" and "projection", which make more runs
    first; and "plateaus" and "space", for up to 22 variables.
    """
    offered = {key: kind for key, kind in FIGURES if kind.applies(run)}
    look_up(offered | ANALYSES | PICTURES, name, WHAT)
    if name.lower() not in offered:
        draw = analysed if name.lower() in ANALYSES else mapped
        plot = draw(name.lower(), run, whole_number(step, "The step", run.steps))
        plot.toolbar_location = "right"
        return plot
    chosen = drawn(name, run, step)
    if hasattr(chosen, "plot"):
        chosen.plot.toolbar_location = "right"
        return chosen.plot
    for part in chosen.parts:
        part.css_classes = []
    return column(chosen.parts, width=420, styles=css_variables())
