"""Logic gates as clauses."""

from collections.abc import Sequence
from itertools import combinations, product

from sls.generators.encoding import Encoding


class Circuit(Encoding):
    """Tseitin's encoding: a gate is a new variable, and clauses that tie it to its inputs.

    A gate's clauses are consecutive, which is how CMCF finds its modules.
    """

    def at_least(self, count: int, inputs: Sequence[int], meaning: str) -> int:
        """True when `count` inputs or more are. Two of two is AND; two of three is a carry."""
        output = self.variable(meaning)
        for enough in combinations(inputs, count):
            self.clause(*(-literal for literal in enough), output)
        for too_many_to_lose in combinations(inputs, len(inputs) - count + 1):
            self.clause(*too_many_to_lose, -output)
        return output

    def odd(self, inputs: Sequence[int], meaning: str) -> int:
        """True when an odd number of the inputs are: XOR."""
        output = self.variable(meaning)
        for literals in product(*((literal, -literal) for literal in inputs)):
            # This clause speaks of the case in which the inputs that it negates are the true ones.
            true_inputs = len(set(literals) - set(inputs))
            self.clause(*literals, output if true_inputs % 2 else -output)
        return output

    def fix(self, literal: int, value: int) -> None:
        self.clause(literal if value else -literal)
