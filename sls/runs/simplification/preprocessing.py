"""Full preprocessing, by CaDiCaL's preprocessor in PySAT.

It cannot be interrupted and holds the GIL, so it runs in a child process.
"""

import subprocess
import sys
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np

from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.groups import NO_GROUP, Grouping
from sls.model.job import Job
from sls.runs.simplification.simplified_formula import SimplifiedFormula
from sls.runs.simplification.units import propagated

CHILD = Path(__file__).with_name("preprocessing_child.py")
POLL_SECONDS = 0.05  # between checks for cancellation


def preprocessed(formula: Formula, job: Job) -> SimplifiedFormula:
    """The soft clauses stay as they are, and so do their variables."""
    units = propagated(formula, job)
    hard = units.hard_part
    soft = units.without(np.flatnonzero(~units.objective.is_soft)[1:])
    with TemporaryFile() as clauses:
        clauses.write(np.append(np.unique(np.abs(soft.literals)), np.int32(0)).tobytes())
        clauses.write(np.insert(hard.literals, hard.offsets[1:], 0).tobytes())
        clauses.seek(0)
        numbers = np.frombuffer(_answer_of_child(clauses, job), np.int32)
    ends = np.flatnonzero(numbers == 0)
    left = Formula.from_arrays(numbers[numbers != 0], np.append(0, ends - np.arange(len(ends))))
    groups = _inherited(hard, left, job) if units.grouping else left.grouping.of_clause[1:]
    return SimplifiedFormula.of(
        formula,
        "full",
        np.append(left.literals, soft.literals),
        np.append(left.offsets, soft.offsets[1:] + len(left.literals)),
        units.fixed,
        Grouping.from_indices(units.grouping.names, np.append(groups, soft.grouping.of_clause[1:])),
        np.append(left.objective.as_array(), soft.objective.as_array()),
    )


def _inherited(before: Formula, after: Formula, job: Job) -> Array:
    """The preprocessor does not say where a clause came from. One that it derived goes to the
    group that had most of its literals, and of several such to the smallest."""
    unchanged: dict[frozenset[int], int] = {}
    holders: dict[int, set[int]] = defaultdict(set)
    sizes = Counter(groups := before.grouping.of_clause[1:].tolist())
    for clause, group in zip(before.each_clause(), groups, strict=True):
        job.check()
        unchanged.setdefault(frozenset(clause), group)
        for literal in clause:
            holders[literal].add(group)

    def group_of(clause: list[int]) -> int:
        job.check()
        if (same := unchanged.get(frozenset(clause))) is not None:
            return same
        votes = Counter(group for literal in clause for group in holders[literal])
        return min(votes, key=lambda group: (-votes[group], sizes[group], group), default=NO_GROUP)

    return np.fromiter(map(group_of, after.each_clause()), np.int32)


def _answer_of_child(clauses: IO[bytes], job: Job) -> bytes:
    command, pipe = [sys.executable, "-P", str(CHILD)], subprocess.PIPE
    with subprocess.Popen(command, stdin=clauses, stdout=pipe, stderr=pipe) as child:
        try:
            answer = None
            while answer is None:
                job.check()
                with suppress(subprocess.TimeoutExpired):
                    answer, errors = child.communicate(timeout=POLL_SECONDS)
        finally:
            child.kill()
    if child.returncode:
        why = errors.decode(errors="replace").strip().rpartition("\n")[2] or "it was killed"
        raise InputError(f'Preprocessing failed ({why}). Simplifying by "units" needs less memory.')
    return answer
