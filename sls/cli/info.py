"""`flipscope info`"""

import json

import numpy as np

from sls.cli.options import File, Json, Notation
from sls.cli.signals import kill_on_interrupt
from sls.formats.reader import read
from sls.model.wording import listed, variable_name


def info(file: File, as_json: Json = False, notation: Notation = None) -> None:
    """Describe a formula."""
    with kill_on_interrupt():
        formula = read(file, notation=notation)
    if as_json:
        facts = {"variables": formula.variables, "clauses": formula.clause_count}
        print(json.dumps(facts | {"warnings": formula.warnings, "notation": formula.notation}))
        return
    print(f"{formula.name}: {formula.variables:,} variables, {formula.clause_count:,} clauses")
    print(f"Read as: {formula.notation}")
    if formula.meanings:
        print(f"Names: {listed([variable_name(formula, v) for v in formula.meanings])}")
    if formula.variables:
        print(f"Clauses per variable: {formula.clause_count / formula.variables:.2f}")
    for length, count in zip(*np.unique(np.diff(formula.offsets), return_counts=True), strict=True):
        print(f"Clauses of length {length:,}: {count:,}")
    for warning in formula.warnings:
        print(f"Warning: {warning}")
