"""The reasons for steps. Kernels record a number, which indexes a list of templates.

A wording may name facts about its step, such as $variable: `sls/runs/explanation/` has them all.
"""

WORDINGS: list[str] = []


def reason(wording: str) -> int:
    """Declare a reason, at import time, and get the number for a step function to return."""
    WORDINGS.append(wording)
    return len(WORDINGS) - 1


GIVEN_CELL = reason("The run starts from the assignment it was given, with $unsat_after.")
RANDOM_CELL = reason("$start from a random assignment, with $unsat_after.")
TOOK_OVER = reason("$algorithm takes over, and drops what it has no use for: $forgotten.")
