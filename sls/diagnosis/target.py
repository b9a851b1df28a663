"""What a trial must reach to count as solved."""

from typing import NamedTuple

from sls.model import limits
from sls.model.objective import Objective, Score


class Target(NamedTuple):
    cost: int | None = None  # None where every clause is hard
    sentence: str = ""  # that says what "solved" means here


NO_TARGET = Target()


def target_for(objective: Objective, best: Score, given: int | None, optimum: int | None) -> Target:
    """The given cost, or else the proved optimum, or else any cost below the best.

    A run that was never feasible has that to learn first.
    """
    if not objective.has_soft:
        return NO_TARGET
    if not best.is_feasible:
        never = "It never satisfies all the hard clauses, so a trial that does counts as solved."
        return Target(limits.COST, never)
    own = f"Its best cost is {best.cost:,}"
    if optimum is not None and (given is None or given < optimum):
        reaching = f"{own}, and a trial counts as solved at the optimum of {optimum:,}."
        return Target(optimum, reaching + out_of_reach(given, optimum))
    if given is not None:
        return Target(given, f"{own}, and a trial counts as solved at the target of {given:,}.")
    return Target(best.cost - 1, f"{own}, and a trial that costs less counts as solved.")


def out_of_reach(given: int | None, optimum: int) -> str:
    is_too_low = given is not None and given < optimum
    return f" No search can reach the target of {given:,}." if is_too_low else ""
