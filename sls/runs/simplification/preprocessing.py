"""Full preprocessing, by CaDiCaL's preprocessor in PySAT.

It cannot be interrupted and holds the GIL, so it runs in a child process.
"""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np

from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Job
from sls.runs.simplification.simplified_formula import SimplifiedFormula
from sls.runs.simplification.units import propagated

CHILD = Path(__file__).with_name("preprocessing_child.py")
POLL_SECONDS = 0.05  # between checks for cancellation


def preprocessed(formula: Formula, job: Job) -> SimplifiedFormula:
    units = propagated(formula, job)
    with TemporaryFile() as clauses:
        clauses.write(np.insert(units.literals, units.offsets[1:], 0).tobytes())
        clauses.seek(0)
        numbers = np.frombuffer(_answer_of_child(clauses, job), np.int32)
    ends = np.flatnonzero(numbers == 0)
    offsets = np.append(0, ends - np.arange(len(ends)))
    return SimplifiedFormula.of(formula, "full", numbers[numbers != 0], offsets, units.fixed)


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
