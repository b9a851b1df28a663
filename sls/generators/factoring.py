"""Factoring a semiprime, by running a multiplier circuit backwards."""

from collections import deque
from itertools import count, product
from math import isqrt

import param

from sls.generators.base import Generator, Random
from sls.generators.circuit import Circuit
from sls.generators.toughsat import toughsat_factoring
from sls.model.errors import InputError
from sls.model.formula import Formula

BITS = 40  # trial division stays quick up to here


class Factoring(Generator):
    """Find the two primes p and q whose product is a given number."""

    key = "factoring"
    title = "Factoring"

    number = param.Integer(
        None, bounds=(4, 2**BITS - 1), doc="A product of two primes. By default, drawn at random."
    )
    bits = param.Integer(8, bounds=(4, BITS), doc="The size of the number, if it is drawn.")
    encoding: "param.Selector[str]" = param.Selector(
        objects=["columns", "toughsat"],
        doc="How the multiplier adds: a column at a time, or by rows, as in CMCF's paper.",
    )

    def build(self, random: Random) -> Formula:
        number = self.number or _draw_semiprime(self.bits, random)
        factor = _least_factor(number)
        if factor == number or not _is_prime(number // factor):
            reason = "is prime" if factor == number else "has more than two prime factors"
            raise InputError(
                f"{self.key}: {number} {reason}. Give a product of two primes, such as 143."
            )
        if self.encoding == "toughsat":
            return toughsat_factoring(number)

        # Neither factor is wide enough to hold the number itself, so neither can be 1.
        width = number.bit_length()
        circuit = Circuit(f"p * q = {number}")
        p = [circuit.variable(f"bit {place} of p is 1") for place in range((width + 1) // 2)]
        q = [circuit.variable(f"bit {place} of q is 1") for place in range(width - 1)]
        for place, bit in enumerate(_multiply(circuit, p, q)):
            circuit.constraint(f"result bit{place}")
            circuit.fix(bit, number >> place & 1)
        return circuit.formula()


def _multiply(circuit: Circuit, p: list[int], q: list[int]) -> list[int]:
    """The product's bits, lowest first, by long multiplication a column at a time."""
    columns: list[deque[int]] = [deque() for _ in range(len(p) + len(q) + 1)]
    for (i, p_bit), (j, q_bit) in product(enumerate(p), enumerate(q)):
        meaning = f"bit {i} of p and bit {j} of q are both 1"
        circuit.constraint(f"product p{i} q{j}")
        columns[i + j].append(circuit.at_least(2, [p_bit, q_bit], meaning))
    for place, column in enumerate(columns):
        adders = count(1)
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            number = next(adders)
            adder = f"adder {number} of column {place}"
            circuit.constraint(f"sum column{place} adder{number}")
            column.append(circuit.odd(inputs, f"{adder} has an odd sum"))
            circuit.constraint(f"carry column{place} adder{number}")
            columns[place + 1].append(circuit.at_least(2, inputs, f"{adder} carries"))
    return [column[0] for column in columns if column]


def _draw_semiprime(bits: int, random: Random) -> int:
    """A number of exactly this many bits, whose two prime factors are about equally long."""
    p = _draw_prime(2 ** (bits // 2 - 1), 2 ** (bits // 2), random)
    return p * _draw_prime(2 ** (bits - 1) // p + 1, (2**bits - 1) // p, random)


def _draw_prime(lowest: int, highest: int, random: Random) -> int:
    while True:
        candidate = int(random.integers(lowest, highest, endpoint=True))
        if _is_prime(candidate):
            return candidate


def _is_prime(number: int) -> bool:
    return _least_factor(number) == number


def _least_factor(number: int) -> int:
    return next((trial for trial in range(2, isqrt(number) + 1) if number % trial == 0), number)
