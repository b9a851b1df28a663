"""The pictures of a map by name, and drawing them for a run."""

from bokeh.plotting import figure

from sls import Run
from sls.maps.endings import endings
from sls.maps.landscape import landscape
from sls.maps.surveying import survey
from views.figures.frames import apply
from views.figures.map.distances import DistanceCurves
from views.figures.map.matrix import DistanceMatrix
from views.figures.map.plateaus import PlateauNetwork
from views.figures.map.projection import ProjectedCells
from views.figures.map.space_figure import PATH_STEPS, SpaceFigure, path_end
from views.figures.map.survey_figure import SurveyFigure
from views.figures.map.valleys import ValleyNetwork
from views.figures.map.whole_space import WholeSpace

OF_EVERY_CELL: dict[str, type[SpaceFigure]] = {"plateaus": PlateauNetwork, "space": WholeSpace}
OF_MANY_RUNS: dict[str, type[SurveyFigure]] = {
    "to-solution": DistanceCurves,
    "projection": ProjectedCells,
    "valleys": ValleyNetwork,
    "matrix": DistanceMatrix,
}
PICTURES = OF_EVERY_CELL | OF_MANY_RUNS


def mapped(name: str, run: Run, step: int) -> figure:
    picture = PICTURES[name]()
    if isinstance(picture, SpaceFigure):
        space = landscape(run.formula)
        picture.show_space(space, endings(space, run.algorithm) if run.algorithm else None)
        picture.show_path(space.path_to(run.at(path_end(step, run.steps)), PATH_STEPS))
        apply(picture.frame(run.at(step)))
    elif found := survey(run.formula, current=run):
        picture.show(found)
    return picture.plot
