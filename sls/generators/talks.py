"""Talks that clash, of which a listener can hear only some: the smallest kind of MaxSAT."""

from itertools import combinations

import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.formula import Formula

HIGHEST_COST = 9


class Talks(Generator):
    """Choose talks that do not clash. Each one that is missed has a cost."""

    key = "talks"
    title = "Talks to choose from"

    talks = param.Integer(6, bounds=(1, 500), doc="How many talks.")
    clashes = param.Number(0.4, bounds=(0, 1), doc="The chance that two talks clash.")

    def build(self, random: Random) -> Formula:
        rules = Encoding()
        talks = [rules.variable(f"talk{number}") for number in range(1, self.talks + 1)]
        for one, other in combinations(talks, 2):
            if random.random() < self.clashes:
                rules.constraint(f"clash talk{one} talk{other}")
                rules.clause(-one, -other)
        for talk in talks:
            rules.constraint(f"hear talk{talk}", int(random.integers(1, HIGHEST_COST + 1)))
            rules.clause(talk)
        return rules.formula()
