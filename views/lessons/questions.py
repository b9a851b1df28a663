""" "Predict, then step": questions about the next step, whose answers come from the run itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from sls import InputError, Kind, Snapshot
from sls.analysis.candidates import candidates
from sls.analysis.revisits import revisits
from sls.experiments.fresh_formulas import CONFLICTS
from sls.model.complete_solver import CompleteSolver
from sls.model.labels import clause_label, clause_text, variable_name
from sls.model.wording import counted, listed, numbers_apart
from views.lessons.experiments import default_survey, run_lengths, tried_diagnosis

CHANGES = ["It falls", "It stays the same", "It rises"]
OUTCOMES = {True: "Right.", False: "Not this time."}
CURES = {
    "Another seed": ["unlucky"],
    "Other settings": ["mistuned"],
    "A simpler formula": ["units", "encoding"],
    "More steps": ["too_few_steps"],
    "Another algorithm": ["algorithm"],
    "None of these": ["no_cure", "solved", "unsatisfiable"],
}


@dataclass(frozen=True)
class Question:
    text: str  # asked unless the lesson words it itself
    answers: dict[str, bool]  # each with whether it is right


def _among(text: str, answers: list[str], right: int) -> Question:
    return Question(text, {answer: index == right for index, answer in enumerate(answers)})


def _flip(after: Snapshot) -> Question:
    """Any flip that is just as good as the one made is right too."""
    options = sorted(candidates(after, 4), key=lambda candidate: candidate.variable)
    made = [candidate.change for candidate in options if candidate.chosen and after.taken.flipped]
    answers = {variable_name(after.formula, each.variable): each.change in made for each in options}
    return Question("Which variable flips next?", answers | {"None": not made})


def _direction(after: Snapshot) -> Question:
    old, new = after.before.score, after.score
    measure = f"number of false {after.formula.objective.hard_noun}s"
    if after.formula.objective.has_soft and old.hard == new.hard:
        measure = "cost"
    change = (new > old) - (new < old)
    return _among(f"What does the next step do to the {measure}?", CHANGES, change + 1)


def _overlap(after: Snapshot) -> Question:
    old, new = after.before.overlap, after.overlap
    values = sorted({value for value in (old - 1, old, old + 1, new, new + 1) if value >= 0})
    answers = zip(numbers_apart(*values), values, strict=True)
    text = f"What will the {after.height.noun} be?"
    return Question(text, {answer: value == new for answer, value in answers})


def _total(after: Snapshot) -> Question:
    old, new = (float(at.weights[1:].sum()) for at in (after.before, after))
    change = 0 if np.isclose(old, new, rtol=1e-12) else int(np.sign(new - old))
    return _among("What does the next step do to the total weight?", CHANGES, change + 1)


def _flips(after: Snapshot) -> Question:
    answers = ["None", "Exactly one", "More than one"]
    count = len(after.taken.flipped)
    return _among("How many variables does the next step flip?", answers, min(count, 2))


def _revisit(after: Snapshot) -> Question:
    answers = ["To an assignment it has visited", "To a new assignment", "Nowhere: it stays"]
    has_moved = (after.cell != after.before.cell).any()
    is_new = not revisits(after.trace, after.step)[-1]
    return _among("Where does the next step lead?", answers, int(is_new) if has_moved else 2)


def _resolvent(after: Snapshot) -> Question:
    made = [addition for addition in after.taken.additions if len(addition.parents) == 2]
    if not made:
        raise InputError("the next step makes no resolvent.")
    first, second = map(after.clause, made[0].parents)
    right = after.clause(made[0].value)
    clash = next(literal for literal in first if -literal in second)
    guesses = [right, [*right, clash], [-literal for literal in right], [clash, -clash]]
    words = partial(clause_text, formula=after.formula)
    answers = {words(guess): set(guess) == set(right) for guess in guesses}
    parents = [
        f"{clause_label(after.formula, parent)} ({words(after.clause(parent))})"
        for parent in made[0].parents
    ]
    text = f"What is the resolvent of {listed(parents)}?"
    return Question(text, dict(sorted(answers.items(), key=lambda answer: answer[0][::-1])))


def _propagation(after: Snapshot) -> Question:
    count = sum(event.kind == Kind.PROPAGATION for event in after.taken.events)
    answers = ["None", "One to five", "More than five"]
    return _among("How many further variables will be forced?", answers, (count > 0) + (count > 5))


def _spread(after: Snapshot) -> Question:
    lengths = run_lengths(after.trace).spent
    ratio = lengths.max() / max(np.median(lengths), 1)
    answers = ["Under twice as long", "Two to five times", "Over five times"]
    text = f"How much longer than the middle one is the longest of {counted(len(lengths), 'run')}?"
    return _among(text, answers, int(ratio >= 2) + int(ratio > 5))


def _restarts(after: Snapshot) -> Question:
    from sls.experiments.restarts import restarts  # SciPy is slow to import

    found = restarts(run_lengths(after.trace))
    return _among("Would restarting pay?", ["Yes", "No"], int(not (found and found.pays)))


def _distance(after: Snapshot) -> Question:
    survey = default_survey(after.formula)
    share = survey.distance_of(after.before.cell) / max(survey.random_distance, 1)
    answers = ["Under half as far", "Somewhat nearer", "As far, or further"]
    text = "Compared with a random assignment, how far is this one from a solution?"
    return _among(text, answers, int(share >= 0.5) + int(share >= 1))


def _cause(after: Snapshot) -> Question:
    cause = tried_diagnosis(after.trace).cause.name
    answers = {cure: cause in causes for cure, causes in CURES.items()}
    return Question("What is the smallest change that cures this run?", answers)


def _satisfiable(after: Snapshot) -> Question:
    with CompleteSolver() as solver:
        solver.add_clauses(after.formula.hard_part.each_clause())
        has_solution = solver.solve(conflicts=CONFLICTS)
    if has_solution is None:
        raise InputError("the complete solver cannot tell whether this formula has a solution.")
    return _among("Does this formula have a solution?", ["Yes", "No"], int(not has_solution))


QUESTIONS: dict[str, Callable[[Snapshot], Question]] = {
    "flip": _flip,
    "direction": _direction,
    "overlap": _overlap,
    "total": _total,
    "flips": _flips,
    "revisit": _revisit,
    "resolvent": _resolvent,
    "propagation": _propagation,
    "spread": _spread,
    "restarts": _restarts,
    "distance": _distance,
    "cause": _cause,
    "satisfiable": _satisfiable,
}
