"""Learning a parity function from noisy samples."""

from collections.abc import Sequence
from itertools import compress

import param

from sls.generators.base import Generator, Random
from sls.generators.circuit import Circuit
from sls.model.errors import InputError
from sls.model.formula import Formula


class Parity(Generator):
    """Find a secret set of bits whose parity gives the label of all but a few samples."""

    key = "parity"
    title = "Parity learning"

    bits = param.Integer(8, bounds=(2, 64), doc="The length of a sample.")
    samples = param.Integer(
        None, bounds=(1, 512), doc="How many samples. By default, twice the bits."
    )
    errors = param.Integer(
        None,
        bounds=(0, 128),
        doc="How many labels are wrong, and so may be missed. By default, one in eight.",
    )

    def build(self, random: Random) -> Formula:
        samples = self.samples or 2 * self.bits
        errors = samples // 8 if self.errors is None else self.errors
        if errors >= samples:
            raise InputError(
                f"{self.key}: with {errors} errors in {samples} samples, any secret would do. "
                "Allow fewer errors than there are samples."
            )
        rows = random.integers(2, size=(samples, self.bits))
        while (blank := ~rows.any(axis=1)).any():
            rows[blank] = random.integers(2, size=(blank.sum(), self.bits))
        labels = rows @ random.integers(2, size=self.bits) % 2
        labels[random.choice(samples, errors, replace=False)] ^= 1

        circuit = Circuit(f"at most {errors} of the labels may be missed")
        secret = [
            circuit.variable(f"bit {bit} is in the secret") for bit in range(1, self.bits + 1)
        ]
        misses = []
        for sample, (row, label) in enumerate(zip(rows, labels, strict=True), 1):
            circuit.notes.append(f"sample {sample} is {''.join(map(str, row))} with label {label}")
            parity = _parity(circuit, list(compress(secret, row)), sample)
            misses.append(-parity if label else parity)
        _limit_misses(circuit, misses, errors)
        return circuit.formula()


def _parity(circuit: Circuit, bits: Sequence[int], sample: int) -> int:
    """The XOR of some of the secret's bits, as a chain of gates. A bit's number is its variable."""
    so_far, *others = bits
    for bit in others:
        circuit.constraint(f"parity sample{sample} bit{bit}")
        so_far = circuit.odd([so_far, bit], f"sample {sample} has odd parity up to bit {bit}")
    return so_far


def _limit_misses(circuit: Circuit, misses: Sequence[int], most: int) -> None:
    """Keep a unary tally of misses that never falls, and forbid a miss when it is full."""
    tally: list[int] = []  # entry k is true when the tally is above k
    for sample, miss in enumerate(misses, 1):
        circuit.constraint(f"few misses sample{sample}")
        before = tally
        tally = [
            circuit.variable(f"the tally of misses is {level} or more at sample {sample}")
            for level in range(1, min(sample, most) + 1)
        ]
        for reached, still_reached in zip(before, tally, strict=False):
            circuit.clause(-reached, still_reached)
        circuit.clause(-miss, *tally[:1])
        for level, reached in enumerate(before, 1):
            # Above the top level the slice is empty, so there the clause forbids the miss.
            circuit.clause(-miss, -reached, *tally[level : level + 1])
