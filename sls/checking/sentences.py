"""Why a step breaks its rule: what it did, what it should have done, and the likely mistake."""

import numpy as np

from sls.engine.tape import Op
from sls.model.arrays import Array
from sls.model.labels import clause_text, variable_name
from sls.model.wording import counted, listed, number, numbers_apart
from sls.runs.height import Height
from sls.runs.names import clauses_name
from sls.runs.snapshot import Snapshots
from sls.runs.state_copy import StateCopy
from sls.runs.step import Step


def other_move(title: str, step: Step) -> str:
    names = [_name(step, variable) for variable in step.flipped]
    if len(names) > 1:
        return f"{_step(step)} flips {listed(names)} at once. {title} flips one variable a step."
    return f"{_step(step)} is no move of {title}: it is not one flip, new weights or a restart."


def after_solution(step: Step) -> str:
    return (
        f"{_step(step)} goes on although every clause is already true. "
        "Test for a solution before each step."
    )


def no_move(title: str, step: Step) -> str:
    return (
        f"{_step(step)} does nothing, but {title} moves at every step, even if no flip helps. "
        "In a log, 0 is a step without a flip, and variables are numbered from 1."
    )


def not_the_best(title: str, step: Step) -> str:
    before, variable = step.before, step.flipped[0]
    of_false_clauses = np.flatnonzero(before.makes)
    if step.number > 1 and _was_best_before_last_flip(step):
        hint = f"x{variable} was the best a step earlier, so a score may not have been updated."
    elif (
        before.makes[variable] and before.change[variable] == before.change[of_false_clauses].min()
    ):
        hint = f"{title} tries every variable, and not only those of false clauses."
    else:
        hint = f"{title} takes the best of all flips, with scores that are up to date."
    return f"{_beside(step, _best(before), before.change)} {hint}"


def neither_best_nor_walk(step: Step) -> str:
    return (
        f"{_beside(step, _best(step.before), step.before.change)} Nor is it a random walk, "
        f"because x{step.flipped[0]} is in no false clause."
    )


def outside_false_clauses(title: str, step: Step) -> str:
    example = _clause(step, int(step.before.false_clauses[0]))
    return (
        f"{_flips(step)}, which is in no false clause. {title} flips a variable of a clause that "
        f"is false now, such as {example}."
    )


def free_flip_missed(step: Step) -> str:
    return f"{_beside_in_breaks(step)} WalkSAT takes such a flip before it tosses the coin."


def not_fewest_breaks(step: Step) -> str:
    return f"{_beside_in_breaks(step)} Without noise, WalkSAT takes the flip that breaks fewest."


def not_best_of_clause(step: Step) -> str:
    change = step.before.breaks - step.before.makes
    clause, better = _rival(step, change)
    return (
        f"{_beside(step, better, change)} Both are in false {_clause(step, clause)}. A greedy "
        "step counts the clauses that a flip repairs and breaks, with scores that are up to date."
    )


def flip_at_minimum(step: Step) -> str:
    before = step.before
    return (
        f"{_flips(step)} at a local minimum: no flip brings the {before.height.noun} below "
        f"{number(before.overlap)}. There WEIGHT adds weight to the false clauses instead."
    )


def weights_above_minimum(step: Step) -> str:
    before, best = step.before, _best(step.before)
    old, new = numbers_apart(before.overlap, before.overlap + before.change[best])
    return (
        f"{_step(step)} changes weights, but flipping {_name(step, best)} would lower the "
        f"{before.height.noun} from {old} to {new}. WEIGHT adds weight only at a local minimum."
    )


def unwanted_weights(title: str, step: Step) -> str:
    unless = " unless it is checked with weights=true" * (title == "GSAT")
    return f"{_step(step)} changes weights, but {title} has none{unless}."


def not_the_false_clauses(step: Step) -> str:
    return (
        f"{_wrong_clauses(step, step.before)} At a local minimum WEIGHT adds weight to every "
        "false clause and to no other, in one step."
    )


def not_one_clause(step: Step) -> str:
    false = clauses_name(step.trace.formula, step.before.false_clauses.tolist())
    return f"{_changes(step)}, but should add weight to one false clause. False here: {false}."


def wrong_gain(wanted: str, step: Step) -> str:
    return f"{_gains(step)}, but a false clause should gain {wanted}."


def weights_within_try(step: Step) -> str:
    return f"{_step(step)} changes weights in the middle of a try. GSAT does so only at its end."


def try_without_weights(step: Step) -> str:
    return f"{_step(step)} restarts, but the clauses that were false at the try's end gain nothing."


def wrong_weights_for_try(step: Step) -> str:
    previous = _previous(step)
    end = previous.before if previous.of(Op.RESTART) and not step.of(Op.RESTART) else step.before
    fault = _wrong_clauses(step, end) or f"{_gains(step)}."
    return f"{fault} GSAT adds 1 to each clause that is false at the end of a try."


def _step(step: Step) -> str:
    return f"Step {step.number:,}"


def _previous(step: Step) -> Step:
    return Snapshots(step.trace).step(step.number - 1)


def _name(step: Step, variable: int) -> str:
    return variable_name(step.trace.formula, variable)


def _flips(step: Step) -> str:
    return f"{_step(step)} flips {_name(step, step.flipped[0])}"


def _clause(step: Step, clause: int) -> str:
    return f"clause {clause:,} ({clause_text(step.before.clause(clause), 4)})"


def _best(state: StateCopy) -> int:
    return int(np.where(state.formula.unused, np.inf, state.change)[1:].argmin()) + 1


def _was_best_before_last_flip(step: Step) -> bool:
    previous, variable = _previous(step), step.flipped[0]
    change = previous.before.change
    return bool(previous.flipped) and change[variable] <= change[_best(previous.before)]


def _beside(step: Step, better: int, change: Array) -> str:
    """The step's flip, beside a better one."""
    before = step.before
    taken, missed = (before.overlap + change[each] for each in (step.flipped[0], better))
    taken_text, missed_text = numbers_apart(taken, missed)
    is_count = before.height is Height.COUNT
    left = f"{counted(taken, 'clause')} false" if is_count else f"a weighted sum of {taken_text}"
    return (
        f"{_flips(step)}, which leaves {left}; "
        f"flipping {_name(step, better)} would leave {missed_text}."
    )


def _rival(step: Step, scores: Array) -> tuple[int, int]:
    """The false clause in which the step's flip comes nearest to the best, and that best."""
    before = step.before
    clauses = np.intersect1d(before.false_clauses, before.clauses_of(np.array(step.flipped)))
    bests = {c: min(map(abs, before.clause(c)), key=lambda v: scores[v]) for c in clauses.tolist()}
    return max(bests.items(), key=lambda pair: scores[pair[1]])


def _beside_in_breaks(step: Step) -> str:
    breaks = step.before.breaks
    clause, better = _rival(step, breaks)
    return (
        f"{_flips(step)}, which breaks {counted(breaks[step.flipped[0]], 'clause')}; in false "
        f"{_clause(step, clause)}, flipping {_name(step, better)} would break "
        f"{breaks[better] or 'none'}."
    )


def _changed(step: Step) -> Array:
    return np.flatnonzero(step.after.weights != step.before.weights)


def _changes(step: Step) -> str:
    if not len(changed := _changed(step)):
        return f"{_step(step)} changes no weight"
    return (
        f"{_step(step)} changes the weight of {clauses_name(step.trace.formula, changed.tolist())}"
    )


def _gains(step: Step) -> str:
    changed = _changed(step)
    clause = int(changed[np.abs((step.after.weights - step.before.weights)[changed] - 1).argmax()])
    old, new = numbers_apart(step.before.weights[clause], step.after.weights[clause])
    name = clauses_name(step.trace.formula, [clause])
    return f"{_step(step)} takes the weight of {name} from {old} to {new}"


def _wrong_clauses(step: Step, state: StateCopy) -> str:
    """How the clauses that it changed differ from the false ones, if they do."""
    formula, changed, false = step.trace.formula, _changed(step), state.false_clauses
    if np.array_equal(changed + 1, false):
        return f"{_changes(step)}, one place before each false clause. Number the clauses from 1."
    if len(true := np.setdiff1d(changed, false).tolist()):
        are = "is" if len(true) == 1 else "are"
        return (
            f"{_step(step)} changes the weight of {clauses_name(formula, true)}, which {are} true."
        )
    if len(missed := np.setdiff1d(false, changed).tolist()):
        are = "is" if len(missed) == 1 else "are"
        return (
            f"{_step(step)} adds no weight to {clauses_name(formula, missed)}, which {are} false."
        )
    return ""
