"""How often a solver moves at random, from a log that does not say when it did.

A random move shows only if it is no greedy choice. The chance of that is known at each step, so
with a share p of random moves the step shows one with probability p × chance, however ties are
broken. A share is ruled out when its likelihood is FALSE_ALARM times the mean over all shares, or
less. That ratio is a martingale, so by Ville's inequality the true share is ruled out with at most
that probability, although each step depends on the last and the run ends when it is solved.
"""

from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array

FALSE_ALARM = 5e-5  # a log gets at most two such tests
TOLERANCE = 0.01  # a coin such as randint(0, 100) <= 20 is near enough to 0.2
WIDEST_DOUBT = 0.25  # a log that leaves a share this far off possible is too short to tell
SHARES = np.linspace(0, 1, 501)
LEVELS = 1024  # chances are counted in so many bins


class Estimate(NamedTuple):
    share: float  # the likeliest
    lowest: float
    highest: float

    def allows(self, share: float) -> bool:
        return self.lowest <= share <= self.highest

    def confirms(self, share: float) -> bool:
        return self.allows(share) and max(share - self.lowest, self.highest - share) <= WIDEST_DOUBT


class Tosses:
    """The steps at which a random move could have shown."""

    def __init__(self) -> None:
        self.shown = 0
        self._counts, self._sums = np.zeros((2, LEVELS + 1))  # of the others, by their chance

    def add(self, chances: Array, shows: Array) -> None:
        self.shown += int(np.count_nonzero((chances > 0) & shows))
        hidden = chances[(chances > 0) & ~shows].clip(max=1)
        levels = (hidden * LEVELS).astype(int)
        self._counts += np.bincount(levels, minlength=LEVELS + 1)
        self._sums += np.bincount(levels, hidden, LEVELS + 1)

    def estimate(self) -> Estimate:
        counts = self._counts[self._counts > 0]
        chances = self._sums[self._counts > 0] / counts
        shares = SHARES.clip(1e-9, 1 - 1e-9)
        logs = self.shown * np.log(shares) + np.log1p(-np.outer(shares, chances)) @ counts
        likelihoods = np.exp(logs - logs.max())
        possible = SHARES[likelihoods > FALSE_ALARM * likelihoods.mean()]
        margin = TOLERANCE + SHARES[1]
        lowest, highest = max(possible[0] - margin, 0), min(possible[-1] + margin, 1)
        return Estimate(float(SHARES[logs.argmax()]), float(lowest), float(highest))
