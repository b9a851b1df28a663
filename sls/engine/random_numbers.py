"""Random numbers: SplitMix64, whose state is one word that each run owns."""

import math

import numpy as np

from sls.engine.jit.compiler import kernel
from sls.engine.state import State

GOLDEN = np.uint64(0x9E3779B97F4A7C15)
FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
SECOND_MIX = np.uint64(0x94D049BB133111EB)


@kernel
def random_bits(state: State) -> int:
    """53 random bits."""
    state.tally.random += GOLDEN
    bits = state.tally.random
    bits = (bits ^ bits >> np.uint64(30)) * FIRST_MIX
    bits = (bits ^ bits >> np.uint64(27)) * SECOND_MIX
    return np.int64((bits ^ bits >> np.uint64(31)) >> np.uint64(11))  # type: ignore[return-value]


@kernel
def random_below(state: State, count: int) -> int:
    """A whole number from 0 to count - 1, for counts under 2**31."""
    return (random_bits(state) >> 21) * count >> 32


@kernel
def uniform(state: State) -> float:
    """A number from 0 up to, but never, 1."""
    return random_bits(state) * 2.0**-53


@kernel
def chance(state: State, probability: float) -> bool:
    """As `uniform(state) < probability`, but whole numbers are compared sooner."""
    return random_bits(state) < math.ceil(probability * 2.0**53)
