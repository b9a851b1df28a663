""" "Predict, then step": questions about the next step, whose answers come from the run itself."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sls import InputError, Kind, Snapshot
from sls.analysis.candidates import candidates
from sls.analysis.revisits import revisits
from sls.wording import clause_text, counted, number
from views.lessons.facts import run_lengths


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
    answers = {f"x{candidate.variable}": candidate.change in made for candidate in options}
    return Question("Which variable flips next?", answers | {"None": not made})


def _direction(after: Snapshot) -> Question:
    answers = ["It falls", "It stays the same", "It rises"]
    change = int(np.sign(after.unsat - after.before.unsat))
    return _among("What does the next step do to the number of false clauses?", answers, change + 1)


def _overlap(after: Snapshot) -> Question:
    old, new = after.before.overlap, after.overlap
    values = sorted({value for value in (old - 1, old, old + 1, new, new + 1) if value >= 0})
    return Question("What will the overlap be?", {number(value): value == new for value in values})


def _flips(after: Snapshot) -> Question:
    answers = ["None", "Exactly one", "More than one"]
    count = len(after.taken.flipped)
    return _among("How many variables does the next step flip?", answers, min(count, 2))


def _revisit(after: Snapshot) -> Question:
    answers = ["To a cell it has been in", "To a new cell", "Nowhere: it stays"]
    has_moved = (after.cell != after.before.cell).any()
    is_new = not revisits(after.run.trace, after.step)[-1]
    return _among("Where does the next step lead?", answers, int(is_new) if has_moved else 2)


def _resolvent(after: Snapshot) -> Question:
    made = [addition for addition in after.taken.additions if len(addition.parents) == 2]
    if not made:
        raise InputError("the next step makes no resolvent.")
    first, second = map(after.clause, made[0].parents)
    right = after.clause(made[0].value)
    clash = next(literal for literal in first if -literal in second)
    guesses = [right, [*right, clash], [-literal for literal in right], [clash, -clash]]
    answers = {clause_text(guess): set(guess) == set(right) for guess in guesses}
    text = f"What is the resolvent of ({clause_text(first)}) and ({clause_text(second)})?"
    return Question(text, dict(sorted(answers.items(), key=lambda answer: answer[0][::-1])))


def _propagation(after: Snapshot) -> Question:
    count = sum(event.kind == Kind.PROPAGATION for event in after.taken.events)
    answers = ["None", "One to five", "More than five"]
    return _among("How many further variables will be forced?", answers, (count > 0) + (count > 5))


def _spread(after: Snapshot) -> Question:
    lengths = run_lengths(after.run).spent
    ratio = lengths.max() / max(np.median(lengths), 1)
    answers = ["Under twice as long", "Two to five times", "Over five times"]
    text = f"How much longer than the middle one is the longest of {counted(len(lengths), 'run')}?"
    return _among(text, answers, int(ratio >= 2) + int(ratio > 5))


def _restarts(after: Snapshot) -> Question:
    from sls.experiments.restarts import restarts  # SciPy is slow to import

    found = restarts(run_lengths(after.run))
    return _among("Would restarting pay?", ["Yes", "No"], int(not (found and found.pays)))


QUESTIONS: dict[str, Callable[[Snapshot], Question]] = {
    "flip": _flip,
    "direction": _direction,
    "overlap": _overlap,
    "flips": _flips,
    "revisit": _revisit,
    "resolvent": _resolvent,
    "propagation": _propagation,
    "spread": _spread,
    "restarts": _restarts,
}
