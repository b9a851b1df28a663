"""A colouring problem that misleads GSAT, as Selman and Kautz describe one.

Their graph is not public, so this one is designed to fail in the same way. A few hubs need two
of the four colours, and are joined to the whole crowd, which must make do with the other two.
But the crowd alone is content with all four. Once it has spread over them, colouring a hub
would mend one clause and break many, so try after try ends with the hubs uncoloured. Weights on
those few clauses let them outvote the crowd.
"""

import numpy as np
import param

from sls.generators.base import Generator, Random
from sls.generators.colouring import NODES, encode, pairs_across
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.parameters import probability


class AsymmetricColouring(Generator):
    """Four-colour a graph in which a crowd of nodes outvotes a few hubs."""

    key = "asymmetric-colouring"
    title = "Asymmetric colouring"

    nodes = param.Integer(50, bounds=(4, NODES), doc="How many nodes, hubs included.")
    hubs = param.Integer(
        8, bounds=(2, NODES - 2), doc="How many nodes are joined to the whole crowd."
    )
    density = probability(0.286, "The share of pairs joined across the crowd's two halves.")

    def build(self, random: Random) -> Formula:
        if self.hubs > self.nodes - 2:
            raise InputError(
                f"{self.key}: {self.hubs} hubs and a crowd need {self.hubs + 2} nodes or more, "
                f"not {self.nodes}."
            )
        nodes = np.arange(self.nodes)
        planted = nodes % 2 + np.where(nodes < self.hubs, 0, 2)
        pairs = pairs_across(planted)
        at_hub = pairs[:, 0] < self.hubs
        crowd = pairs[~at_hub]
        chosen = random.choice(crowd, round(self.density * len(crowd)), replace=False)
        return encode(self.nodes, 4, np.concatenate([pairs[at_hub], chosen]))
