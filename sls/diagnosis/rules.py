"""One rule for each verdict. `docs/diagnosis.md` lists them, and how well they do.

A sentence here says what was seen, never why: only trials can show a cause.
"""

from collections.abc import Callable

import numpy as np

from sls.analysis.circles import CIRCLING_SHARE, WINDOW
from sls.diagnosis.findings import Evidence, Finding
from sls.diagnosis.phases import phases, time_shares
from sls.diagnosis.symptoms import Symptoms
from sls.engine.tape import Op
from sls.model.labels import clause_name
from sls.model.objective import Objective
from sls.model.wording import counted, numbers_apart
from sls.runs.names import clauses_name

# Set on the tuning half of benchmarks/symptoms.py.
MIN_STEPS = 20  # for any verdict that is not a proof
SETTLED_STEPS = 200  # for those that say the run has settled
TRIES, CUT_SHORT = 3, 0.6  # so many tries, of which this share is lowest in its last third
FALLING = 0.85  # of all pairs of the range's parts, in which the later is lower
HELD_BACK, RARELY_FREED = 0.1, 0.002  # shares of the steps
FROZEN_STEPS, FROZEN_STEPS_PER_VARIABLE = 3000, 25  # the second is per variable that is not frozen
CIRCLING_WINDOWS = 0.75  # the share of the windows that hold few cells
FEW_CELLS, NEW_CELLS = 64, 0.1  # distinct cells: in all, and per step
FEW_CLAUSES, STUBBORN_SHARE = 16, 0.5  # at most so many clauses make up this share of the unsat
VOTES = 3  # what the cheapest repair of such a clause adds to the unsat
NOISY_CLIMBS = 0.15  # the share of the moves that raise the overlap
NOISY = ((0.5, 2.5), (0.65, 2))  # easy repairs and height: more of one makes up for the other
SIDEWAYS, FLAT_UPHILL = 0.8, 0.01  # shares of the moves

PHASE_WORDS = {
    "descent": "descending",
    "plateau": "on plateaus",
    "circling": "circling",
    "searching": "searching",
}


def solved(symptoms: Symptoms) -> Finding | None:
    if not symptoms.objective.is_goal(symptoms.best, symptoms.target):
        return None
    found = phases(symptoms.trace, symptoms.first, symptoms.best_step)
    evidence = [_best(symptoms)]
    shares = time_shares(found)
    for name, share in shares.items():
        alike = (phase for phase in found if phase.name == name)
        longest = max(alike, key=lambda phase: phase.last_step - phase.first_step)
        text = f"{share:.0%} was spent {PHASE_WORDS[name]}; the longest spell is here."
        evidence.append(Evidence(text, share, longest.first_step, longest.last_step, "trajectory"))
    most = [f", having spent {s:.0%} of its time {PHASE_WORDS[name]}" for name, s in shares.items()]
    return Finding("solved", f"{arrival(symptoms)}{most[0] if most else ''}.", evidence)


def arrival(symptoms: Symptoms) -> str:
    what = symptoms.objective.describe(symptoms.best)
    found = f"reached {what}" if symptoms.objective.has_soft else "found a solution"
    return f"It {found} at step {symptoms.best_step:,}"


def no_solution(objective: Objective) -> str:
    return f"the {'hard clauses have' if objective.has_soft else 'formula has'} no solution"


def unsatisfiable(symptoms: Symptoms) -> Finding | None:
    if symptoms.run.status != "unsatisfiable":
        return None
    step = symptoms.trace.steps if symptoms.trace.refuted else 0
    whose = "formula" if symptoms.run.simplify == "none" else "simplified formula"
    proof = f"Step {step:,} completes the proof." if step else f"The {whose} has an empty clause."
    sentence = f"No search can succeed: the run proves that {no_solution(symptoms.objective)}."
    evidence = [Evidence(proof, step, step, step, "trajectory"), _best(symptoms)]
    return Finding("unsatisfiable", sentence, evidence)


def never_feasible(symptoms: Symptoms) -> Finding | None:
    if not symptoms.objective.has_soft or symptoms.best.is_feasible:
        return None
    sentence = "It is never feasible: some hard clause is false at every step."
    return Finding("never_feasible", sentence, [_best(symptoms)])


def restarts_too_soon(symptoms: Symptoms) -> Finding | None:
    if len(symptoms.tries) < TRIES or symptoms.cut_short < CUT_SHORT:
        return None
    length = round(np.median([last - first for first, last in symptoms.tries]))
    span = symptoms.tries[0][0], symptoms.tries[-1][1]
    if symptoms.last - span[1] > TRIES * (length + 1):
        return None  # it has since stopped restarting
    late = (
        f"{symptoms.cut_short:.0%} of {len(symptoms.tries)} tries were lowest in their last third."
    )
    typical = f"A typical try lasts {counted(length, 'step')}; this is the latest."
    return Finding(
        "restarts_too_soon",
        f"Most tries are still going down when they restart, after {counted(length, 'step')}.",
        [
            Evidence(late, symptoms.cut_short, *span, "trajectory"),
            Evidence(typical, length, *symptoms.tries[-1], "trajectory"),
            _best(symptoms),
        ],
    )


def progressing(symptoms: Symptoms) -> Finding | None:
    if symptoms.falling < FALLING or symptoms.best_step < symptoms.last - symptoms.steps // 2:
        return None
    early, late = numbers_apart(symptoms.levels[0], symptoms.levels[-1])
    fall = f"The mean {symptoms.series.name} fell from {early} to {late}."
    return Finding(
        "progressing",
        f"The {symptoms.series.name} was still falling when it stopped.",
        [
            _late(symptoms, fall, symptoms.levels[0] - symptoms.levels[-1], "trajectory"),
            _best(symptoms),
        ],
    )


def frozen_wrong(symptoms: Symptoms) -> Finding | None:
    since, frozen = symptoms.freeze or (symptoms.last, 0)
    waited = symptoms.last - max(since, symptoms.first)
    free = symptoms.run.formula.used_count - frozen
    if not frozen or waited < max(FROZEN_STEPS, FROZEN_STEPS_PER_VARIABLE * free):
        return None
    variables, rest = counted(frozen, "variable"), counted(free, "variable")
    search = f"It has since searched the other {rest} for {counted(symptoms.last - since, 'step')}."
    return Finding(
        "frozen_wrong",
        f"With {variables} frozen, it has searched long and found no solution.",
        [
            Evidence(f"Step {since:,} freezes {variables}.", frozen, since, since, "trajectory"),
            Evidence(search, symptoms.last - since, since, symptoms.last, "blame"),
            _best(symptoms),
        ],
    )


def island_trapped(symptoms: Symptoms) -> Finding | None:
    if symptoms.steps < SETTLED_STEPS or symptoms.held_back < HELD_BACK:
        return None
    freed, traps = symptoms.noted(Op.FREE), symptoms.noted(Op.TRAP)
    if freed > RARELY_FREED and symptoms.cells > NEW_CELLS * symptoms.steps:
        return None
    held = (
        f"In {symptoms.held_back:.0%} of the steps the island rules out the flips that would help."
    )
    escapes = f"{traps:.0%} of the steps are island traps, and {freed:.0%} free a variable."
    why = "freeing a variable leads it back" if freed > RARELY_FREED else "it hardly ever frees one"
    return Finding(
        "island_trapped",
        f"Its island often blocks the flips that lead down, and {why}.",
        [
            _late(symptoms, held, symptoms.held_back, "trajectory"),
            _late(symptoms, escapes, traps, "trajectory"),
            _cells(symptoms),
        ],
    )


def circling(symptoms: Symptoms) -> Finding | None:
    confined = symptoms.cells <= min(FEW_CELLS, NEW_CELLS * symptoms.steps / 2)
    short = symptoms.steps < SETTLED_STEPS and symptoms.cells <= CIRCLING_SHARE * len(
        symptoms.moves
    )
    if not (confined or short or symptoms.circling >= CIRCLING_WINDOWS):
        return None
    few = int(CIRCLING_SHARE * WINDOW)
    windows = (
        f"{symptoms.circling:.0%} of its stretches of {WINDOW} moves visit {few} assignments "
        "or fewer."
    )
    evidence = [_cells(symptoms), _best(symptoms)]
    if symptoms.circling:
        evidence.insert(0, _late(symptoms, windows, symptoms.circling, "revisits"))
    if symptoms.cells == 1:
        sentence = "It has stopped moving: every step leaves the assignment as it is."
    elif confined or short:
        among = counted(symptoms.cells, "assignment")
        sentence = f"It is circling among {among}, within a radius of {symptoms.radius}."
    else:
        sentence = "It is circling: wherever it gets to, it goes round the same few assignments."
    return Finding("circling", sentence, evidence)


def outvoted(symptoms: Symptoms) -> Finding | None:
    clauses = [] if symptoms.series.is_cost else symptoms.stubborn.tolist()
    if symptoms.steps < SETTLED_STEPS or not 0 < len(clauses) <= FEW_CLAUSES:
        return None
    restarts = sum(last >= symptoms.start for _, last in symptoms.tries)
    votes = symptoms.votes_against
    if symptoms.stubborn_share < STUBBORN_SHARE or (votes < VOTES and restarts < TRIES):
        return None
    time = float(symptoms.blame.false_shares[clauses].mean())
    formula = symptoms.run.formula
    first = clause_name(formula, clauses[0])
    names = f"{first} is" if len(clauses) == 1 else f"{clauses_name(formula, clauses)} are"
    through = f", through {counted(restarts, 'restart')}" if restarts else ""
    stay = f"For {time:.0%} of the time{through}, {names} false."
    noun = symptoms.objective.hard_noun
    part = f"That is {symptoms.stubborn_share:.0%} of the false {noun}s of a typical step."
    cost = f"The cheapest repair typically leaves {counted(votes, f'more {noun}')} false."
    return Finding(
        "outvoted",
        f"The same few {noun}s keep being false: {names} false for {time:.0%} of the time.",
        [
            _late(symptoms, stay, time, "blame"),
            _late(symptoms, part, symptoms.stubborn_share, "blame"),
            _late(symptoms, cost, votes, "plateau" if symptoms.objective.has_soft else "hole"),
        ],
    )


def too_noisy(symptoms: Symptoms) -> Finding | None:
    if symptoms.steps < SETTLED_STEPS or symptoms.series.is_cost or symptoms.climbs < NOISY_CLIMBS:
        return None
    if not any(
        symptoms.height >= height and symptoms.easy_repairs >= easy for easy, height in NOISY
    ):
        return None
    false = f"false {symptoms.objective.hard_noun}"
    easy = f"A downhill flip is there for the taking in {symptoms.easy_repairs:.0%} of {false}s."
    return Finding(
        "too_noisy",
        f"It hovers near {counted(round(symptoms.level), false)}, "
        "breaking them as fast as it repairs them.",
        [
            _late(symptoms, easy, symptoms.easy_repairs, "plateau"),
            _uphill(symptoms),
            _best(symptoms),
        ],
    )


def plateau(symptoms: Symptoms) -> Finding | None:
    if symptoms.steps < SETTLED_STEPS or symptoms.cells <= FEW_CELLS:
        return None
    if symptoms.sideways < SIDEWAYS or symptoms.uphill > FLAT_UPHILL:
        return None
    level = symptoms.objective.describe(symptoms.median)
    same = (
        "are no better and no worse"
        if symptoms.objective.has_soft
        else "leave just as many clauses false"
    )
    sideways = f"{symptoms.sideways:.0%} of its moves {same}."
    return Finding(
        "plateau",
        f"It is wandering on a plateau at {level}, and finds no way down.",
        [
            _late(symptoms, sideways, symptoms.sideways, "plateau"),
            _cells(symptoms),
            _best(symptoms),
        ],
    )


def stagnating(symptoms: Symptoms) -> Finding | None:
    best_step, since = symptoms.best_step, symptoms.last - symptoms.best_step
    if not symptoms.best.is_feasible or since < max(
        (best_step - symptoms.first) // 3, SETTLED_STEPS
    ):
        return None
    latest, is_partial = counted(symptoms.steps, "step"), symptoms.objective.is_partial
    feasible = f"{symptoms.feasible:.0%} of its latest {latest} are feasible."
    return Finding(
        "stagnating",
        f"It has found no better cost in its last {counted(since, 'step')}.",
        [
            _best(symptoms),
            *[_late(symptoms, feasible, symptoms.feasible, "trajectory")] * is_partial,
            _uphill(symptoms),
        ],
    )


def unclear(symptoms: Symptoms) -> Finding:
    if symptoms.last - symptoms.first < MIN_STEPS:
        return Finding("unclear", "There are too few steps to judge.", [_best(symptoms)])
    sentence = "No one pattern stands out in its steps."
    return Finding("unclear", sentence, [_best(symptoms), _cells(symptoms), _uphill(symptoms)])


Rule = Callable[[Symptoms], Finding | None]
# A symptom comes before those that it brings about.
SYMPTOMS: tuple[Rule, ...] = (
    restarts_too_soon,
    progressing,
    frozen_wrong,
    island_trapped,
    circling,
    outvoted,
    too_noisy,
    plateau,
    stagnating,
)


def findings(symptoms: Symptoms) -> list[Finding]:
    """Every rule that holds. The first is the verdict."""
    if answer := solved(symptoms):
        return [answer]
    enough = symptoms.last - symptoms.first >= MIN_STEPS
    seen = [finding for rule in SYMPTOMS * enough if (finding := rule(symptoms))]
    if proof := unsatisfiable(symptoms):
        return [proof, *seen]
    seen = seen[:1] if seen and seen[0].verdict == "progressing" else seen
    return [*filter(None, [never_feasible(symptoms)]), *seen] or [unclear(symptoms)]


def _late(symptoms: Symptoms, text: str, value: float, view: str) -> Evidence:
    return Evidence(text, float(value), symptoms.start, symptoms.last, view)


def _best(symptoms: Symptoms) -> Evidence:
    step, best = symptoms.best_step, symptoms.best
    text = f"At its best it has {symptoms.objective.describe(best)}, first at step {step:,}."
    return Evidence(text, best.hard or best.cost, step, step, "trajectory")


def _cells(symptoms: Symptoms) -> Evidence:
    visited = counted(symptoms.cells, "distinct assignment")
    text = f"It visits {visited} in {counted(symptoms.steps, 'step')}"
    return _late(
        symptoms, f"{text}, within a radius of {symptoms.radius:,}.", symptoms.cells, "revisits"
    )


def _uphill(symptoms: Symptoms) -> Evidence:
    return _late(
        symptoms, f"{symptoms.uphill:.0%} of its moves go uphill.", symptoms.uphill, "measures"
    )
