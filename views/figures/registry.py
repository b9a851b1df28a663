"""Every figure. The page, `views.figure`, lessons and exports all find them here."""

from collections.abc import Iterable
from typing import Any

from bokeh.layouts import column
from bokeh.models import Div, LayoutDOM, SaveTool

from sls import Run
from sls.experiments.best_costs import BestCosts
from sls.experiments.evidence import Curves, Distributions, Evidence, Histograms, Medians, Spreads
from sls.experiments.transition import Transition
from sls.model.checks import look_up, whole_number
from views.figures.added_clauses import AddedClauses
from views.figures.best_costs import BestCostCurves
from views.figures.box_plots import BoxPlots
from views.figures.circles import Circles
from views.figures.curves import CurveLines
from views.figures.decisions import DecisionTrail
from views.figures.diagnosis.changes_tried import ChangesTried, FamiliesLeftOut
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.heat_maps import ClauseHeat, VariableHeat
from views.figures.diagnosis.hole import HoleProfile
from views.figures.diagnosis.interactions import InteractionGraph
from views.figures.diagnosis.measures import AutocorrelationCurve, MobilityCurve
from views.figures.diagnosis.phases import PhaseChart
from views.figures.diagnosis.plateau import PlateauColumns
from views.figures.diagnosis.revisits import DistanceCurve, RecurrencePlot
from views.figures.diagnosis.texts import CauseText, ConflictText, CureText, SymptomText
from views.figures.diagnosis.trouble import TroubleMap
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.figure import Figure, Focus
from views.figures.frames import apply
from views.figures.histograms import HistogramRows, LogHistogramRows
from views.figures.karnaugh import Karnaugh
from views.figures.map.distances import DistanceCurves
from views.figures.map.matrix import DistanceMatrix
from views.figures.map.plateaus import PlateauNetwork
from views.figures.map.projection import ProjectedCells
from views.figures.map.valleys import ValleyNetwork
from views.figures.map.whole_space import WholeSpace
from views.figures.modules import ModuleGraph
from views.figures.neighbours import Neighbours
from views.figures.palette import css_variables
from views.figures.plots import TEXT_STYLES
from views.figures.problem.figure import Problem
from views.figures.run_lengths import RunLengths
from views.figures.step_axis import STEP_AXIS
from views.figures.step_texts import AllClauses, Candidates, Island, Pseudocode, StepExplanation
from views.figures.sweep import SweepMedians
from views.figures.trajectory import Trajectory
from views.figures.transition import PhaseTransition
from views.figures.weights import Weights

EXPLORE = Trajectory, Circles, Karnaugh, Neighbours, StepExplanation, Problem
# The choices under "This step".
DETAILS = (
    *(Candidates, Pseudocode, Weights, AddedClauses),
    *(Island, ModuleGraph, DecisionTrail, AllClauses),
)
DIAGNOSIS_TEXTS = SymptomText, CauseText, CureText, ConflictText
DIAGNOSIS = (
    *(ChangesTried, TuningSweep, PhaseChart, RecurrencePlot, DistanceCurve, PlateauColumns),
    *(FamiliesLeftOut, FalseConstraints),
    *(HoleProfile, ClauseHeat, VariableHeat, InteractionGraph, MobilityCurve, AutocorrelationCurve),
    *(TroubleMap, *DIAGNOSIS_TEXTS),
)
EVERY_CELL = PlateauNetwork, WholeSpace
MANY_RUNS = DistanceCurves, ProjectedCells, ValleyNetwork, DistanceMatrix
FIGURES = *EXPLORE, *DETAILS, *DIAGNOSIS, *EVERY_CELL, *MANY_RUNS  # all those of one run


OF_A_BATCH: dict[type[Evidence], type[Figure[Any]]] = {
    BestCosts: BestCostCurves,
    Curves: CurveLines,
    Distributions: RunLengths,
    Medians: SweepMedians,
    Spreads: BoxPlots,
    Transition: PhaseTransition,
}


def figure_for(evidence: Evidence) -> type[Figure[Any]]:
    """The kind of figure that can draw what a batch has shown."""
    if isinstance(evidence, Histograms):
        return LogHistogramRows if evidence.is_logarithmic else HistogramRows
    return OF_A_BATCH[type(evidence)]


def offered(run: Run, kinds: Iterable[type[Figure[Any]]] = FIGURES) -> dict[str, type[Figure[Any]]]:
    """Those that apply to a run, by name."""
    return {kind.name: kind for kind in kinds if kind.applies(run)}


def drawn(
    name: str, run: Run, step: int, steps: tuple[int, int] | None = None
) -> tuple[Figure[Any], str]:
    """A figure of some `steps` or of the whole run, with the cursor at a step, and its caption."""
    chosen = look_up(offered(run), name, "view of this run")()
    step = whole_number(step, "The step", run.steps)
    first, last = steps or (0, run.steps)
    if chosen.plot and STEP_AXIS in chosen.plot.tags:
        chosen.plot.x_range.update(start=first - 0.5, end=last + 0.5)
    data = chosen.compute(Focus(run, first, last, step))
    caption = "" if data is None else chosen.draw(data)
    apply(chosen.frame(run.at(step)))
    return chosen, caption


def figure(name: str, run: Run, step: int = 0) -> LayoutDOM:
    """One view of a run as a plain Bokeh object, to restyle, combine or save.

    The views are "trajectory", "circles", "karnaugh", "neighbours", "this-step", "choice", and
    those that apply to the run: "pseudocode", "weights", "added", "island", "modules", "trail",
    "problem" and "clauses". A view with a plot is that plot, and any other is a column of text.

    Those of a diagnosis are "phases", "recurrence", "distance", "plateau", "hole", "false-clauses",
    "churn", "interactions", "mobility", "autocorrelation" and "symptom"; "trouble", if the problem
    has a picture; and "changes-tried", "tuning", "cause", "cure" and "conflict", which run its
    trials first.

    Those of the map are "to-solution", "valleys", "matrix" and "projection", which make more runs
    first; and "plateaus" and "space", for up to 22 variables.
    """
    chosen, caption = drawn(name, run, step)
    if chosen.plot is None:
        style = {"stylesheets": TEXT_STYLES, "margin": 0, "disable_math": True}
        texts = [Div(text=part.html, **style) for part in chosen.parts]
        return column(texts, width=420, styles=css_variables())
    chosen.plot.add_tools(SaveTool(filename=chosen.name))
    chosen.plot.toolbar_location = "right"
    chosen.plot.html_attributes |= {"aria-description": caption} if caption else {}
    return chosen.plot
