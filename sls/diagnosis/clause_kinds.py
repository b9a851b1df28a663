"""What a clause does in its encoding, told from the clauses around it."""

from functools import cache

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula

KINDS = {  # and how to speak of several
    "unit": "units",
    "equivalence": "parts of equivalences",
    "XOR": "parts of XORs",
    "at-most-one": "at-most-one clauses",
    "gate": "parts of gates",
    "implication": "implications",
    "other": "of no special kind",
}
LONGEST_XOR = 8


class ClauseKinds:
    """It looks only near the clauses that it is asked about, so a formula's size costs nothing.

    A wide clause, or a literal of very many clauses, is read once however often it comes up.
    """

    def __init__(self, formula: Formula) -> None:
        self.table = formula.table
        self._partners = cache(self._find_partners)
        self._output_of = cache(self._find_output)
        self._holding = cache(self._find_holding)

    def of(self, clause: int) -> str:
        """The first of KINDS that fits."""
        literals = self.table.clause(clause)
        if len(literals) == 1:
            return "unit"
        if not literals or 0 in literals:
            return "other"
        if len(literals) == 2:
            return self._of_binary(*literals)
        if self._is_in_xor(literals):
            return "XOR"
        return "gate" if self._output_of(clause) else "other"

    def _of_binary(self, one: int, other: int) -> str:
        if -other in self._partners(-one):
            return "equivalence"
        if not self._partners(one).isdisjoint(self._partners(other)):
            return "at-most-one"  # three literals, no two of which may be false
        longer = _common(self.table.clauses_with(-one), self.table.clauses_with(-other))
        is_gate = any(self._output_of(clause) in (-one, -other) for clause in longer)
        return "gate" if is_gate else "implication"

    def _find_output(self, clause: int) -> int | None:
        """In o ∨ ¬a ∨ ¬b with ¬o ∨ a and ¬o ∨ b, o is a AND b. Where every literal could be the
        output, the clause only says that one of some exclusive options is chosen."""
        literals = self.table.clause(clause)
        outputs = [
            output
            for output in literals
            if len(self.table.clauses_with(-output)) >= len(literals) - 1
            and all(-each in self._partners(-output) for each in literals if each != output)
        ]
        return outputs[0] if 0 < len(outputs) < len(literals) else None

    def _is_in_xor(self, literals: list[int]) -> bool:
        """Whether every clause on these variables with the same parity of signs is there."""
        if len(literals) > LONGEST_XOR:
            return False
        alike = _common(*(self._holding(abs(literal), len(literals)) for literal in literals))
        rows = {frozenset(self.table.clause(clause)) for clause in alike}
        same_parity = sum(len(row.difference(literals)) % 2 == 0 for row in rows)
        return same_parity == 2 ** (len(literals) - 1)

    def _find_holding(self, variable: int, length: int) -> Array:
        """A variable's clauses of one length, in order."""
        signs = self.table.clauses_with(variable), self.table.clauses_with(-variable)
        return np.sort(self._of_length(np.concatenate(signs), length))

    def _find_partners(self, literal: int) -> set[int]:
        """The literals that share a clause of two with it."""
        starts = self.table.offsets[self._of_length(self.table.clauses_with(literal), 2)]
        return set(
            (self.table.literals[starts] + self.table.literals[starts + 1] - literal).tolist()
        )

    def _of_length(self, clauses: Array, length: int) -> Array:
        return clauses[self.table.offsets[clauses + 1] - self.table.offsets[clauses] == length]


def _common(*ascending: Array) -> list[int]:
    """What all these arrays hold. Only the shortest is read through."""
    common, *longer = sorted(ascending, key=len)
    for other in longer:
        common = common[other.take(other.searchsorted(common), mode="clip") == common]
    return common.tolist()
