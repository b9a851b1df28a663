"""What each picture of a survey shows for its formula, in a sentence."""

from statistics import median_low

import numpy as np

from sls.maps.clusters import SCATTERED
from sls.maps.survey import Survey
from sls.maps.valleys import Valley
from sls.model.labels import clause_name, literal_name
from sls.model.objective import Score
from sls.model.wording import counted, listed

FAITHFUL, ROUGH = 0.85, 0.6  # rank correlations


def distance_label(survey: Survey) -> str:
    """For an axis."""
    if not survey.has_solutions:
        return "flips from the best assignment"
    goal = "an optimum" if survey.formula.objective.has_soft else "a solution"
    return f"flips from {goal}" + ", at most" * survey.is_bound


def about_distances(survey: Survey) -> str:
    outcomes = "; ".join(_outcome(survey, runs) for runs in survey.places.values())
    random = counted(round(survey.random_distance), "flip")
    return f"{outcomes}. A random assignment is {random} from {survey.goal}."


def _outcome(survey: Survey, places: list[int]) -> str:
    tracks = [survey.tracks[place] for place in places]
    name, stuck = tracks[0].name, [place for place in places if not survey.tracks[place].solved]
    runs = f"all {len(tracks)} runs" if len(tracks) > 1 else "its run"
    objective = survey.formula.objective
    solves = "reaches the optimum in" if objective.has_soft else "solves"
    if not stuck:
        steps = counted(round(np.median([track.last_step for track in tracks])), "step")
        return f"{name} {solves} {runs}, typically in {steps}"
    unsat = np.median([survey.tracks[place].unsat[-1] for place in stuck])
    distance = survey.band_of(stuck).median[-1]
    low = f"about {counted(round(unsat), 'false clause')}"
    if objective.has_soft:
        low = objective.describe(median_low(survey.tracks[place].scores[-1] for place in stuck))
        low = f"typically {low}"
    where = f"{counted(round(distance), 'flip')} away, with {low}"
    if len(stuck) == len(tracks):
        return f"{name} ends {runs} {where}"
    solved = len(tracks) - len(stuck)
    return f"{name} {solves} {solved} of {len(tracks)} runs and ends the rest {where}"


def about_the_goal(survey: Survey) -> str:
    """What distances are measured to, and how far they can be trusted."""
    known, objective = len(survey.solutions), survey.formula.objective
    best, nouns = objective.describe(survey.goal_score), objective.goal_nouns
    if not survey.has_solutions:
        none = "No solution is known" if survey.satisfiable is None else "There is no solution"
        none = "No optimum was proved" if survey.satisfiable else none
        text = f"{none}, so distances are from the best assignment found, which has {best}."
    elif survey.is_bound:
        text = (
            f"Distances are upper bounds: there may be nearer {nouns[1]} than the {known:,} known."
        )
    else:
        apart = ", apart from its unused variables" if survey.formula.unused.any() else ""
        text = f"Distances are exact: the formula has just {counted(known, *nouns)}{apart}."
    if survey.has_solutions and objective.has_soft:
        text = f"The optimum, {best}, is proved. {text}"
    if survey.is_symmetric:
        text += " By symmetry, assignments that mean the same can lie far apart."
    return text


def about_valleys(survey: Survey) -> str:
    valleys = survey.valleys.valleys
    if not valleys:
        return "There are no valleys: no group of the runs' low assignments stands apart."
    shared, first = sum(len(valley.runs) > 1 for valley in valleys), valleys[0]
    label = max(survey.places, key=first.time.__getitem__)
    name = next(track.name for track in survey.tracks if track.algorithm == label)
    which = "the busiest" if len(valleys) > 1 else "it"
    busiest = (
        f"{name} spends {first.time[label]:.0%} of its time in {which}, "
        f"{_how_far(survey, first)}, with {_how_low(survey, first)}"
    )
    if len(valleys) == 1:
        return f"There is one valley, visited by {counted(len(first.runs), 'run')}; {busiest}."
    sharing = {0: "none", len(valleys): "each"}.get(shared, f"{shared} of them")
    return f"There are {len(valleys)} valleys, {sharing} visited by more than one run; {busiest}."


def about_the_matrix(survey: Survey) -> str:
    found = survey.valleys
    labels, cells = found.labels[found.order], counted(len(found.labels), "low assignment")
    inside = (labels == labels[:, None]) & (labels != SCATTERED)
    if not found.valleys or inside.all():
        typical = found.matrix.sum() / max(len(labels) * (len(labels) - 1), 1)
        apart = counted(round(typical), "flip")
        return f"No block stands out among the {cells}, on average {apart} apart."
    within = found.matrix[inside].sum() / (inside.sum() - (labels != SCATTERED).sum())
    return (
        f"Two assignments of one valley are {counted(round(within), 'flip')} apart on average, and "
        f"any other two {found.matrix[~inside].mean():,.0f}. The blocks on the diagonal hold "
        f"{(labels != SCATTERED).mean():.0%} of the {cells}."
    )


def about_the_projection(survey: Survey) -> str:
    faithfulness, variance = survey.projection.faithfulness, survey.projection.variance
    if faithfulness is None:
        return "There are too few different assignments to say how faithful this picture is."
    verdict = "is faithful" if faithfulness >= FAITHFUL else "is a rough guide"
    return (
        f"This picture {verdict if faithfulness >= ROUGH else 'can mislead'}: drawn and true "
        f"distances have a rank correlation of {faithfulness:.2f}, and its two axes keep "
        f"{variance:.0%} of the variance."
    )


def about_a_valley(survey: Survey, valley: Valley) -> str:
    formula, examples = survey.formula, sorted(valley.constant, key=lambda literal: literal < 0)[:3]
    names = listed([literal_name(literal, formula) for literal in examples])
    false = [f"{clause_name(formula, c)} in {s:.0%}" for c, s in valley.false_clauses.items()]
    return (
        f"{counted(len(valley.runs), 'run')}, {counted(valley.steps, 'step')}, "
        f"{_how_far(survey, valley)}, {_how_low(survey, valley)}. "
        "Constant in 95% of its assignments: "
        f"{len(valley.constant):,} of {counted(formula.used_count, 'variable')}"
        + (f", such as {names}. " if names else ". ")
        + (f"Most often false: {listed(false[:3])}." if false else "No clause stays false.")
    )


def _how_low(survey: Survey, valley: Valley) -> str:
    if (objective := survey.formula.objective).has_soft:
        return f"typically {objective.describe(Score(valley.hard, valley.cost))}"
    return counted(round(valley.unsat, 1), "false clause")


def _how_far(survey: Survey, valley: Valley) -> str:
    return f"{counted(round(valley.distance), 'flip')} from {survey.goal}"
