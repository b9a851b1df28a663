"""Where the cells of a walk are drawn. A cell keeps its place from one frame to the next."""

import math
from dataclasses import dataclass

import numpy as np

from sls.analysis.circles import Walk
from sls.analysis.rings import ring_angles
from sls.model.arrays import Array

LARGEST_NODE = 0.095  # as a share of the drawing's radius
NODE_ROOM, RING_ROOM = 3.1, 2.25  # in node radii: along a ring, and from one ring to the next
ROAMING = 12  # beyond this radius, a walk is laid out anew whenever its centre moves
DEPTH = 10.2  # in node radii: rings lie closer than a node is wide before they pass this


@dataclass(frozen=True)
class RingLayout:
    """Lengths are shares of the drawing's radius, from its middle."""

    centre: int  # the identity of the cell in the middle
    node_radius: float
    ring_radii: Array  # by Hamming distance
    places: dict[int, complex]  # by identity

    @classmethod
    def of(
        cls, walk: Walk, centre: int, previous: "RingLayout | None", is_draft: bool
    ) -> "RingLayout":
        rings = walk.distances[centre]
        in_nodes = _ring_radii(np.bincount(rings))
        node_radius = min(LARGEST_NODE, 1 / (in_nodes[-1] + 1.3))
        in_nodes *= min(1.6, (1 / node_radius - 1.3) / max(in_nodes[-1], 1))
        before = previous.places if previous and previous._fits(walk, centre) else {}
        middle = before.get(walk.identities[centre], 0)
        homes = np.angle([before.get(cell, complex(math.nan)) - middle for cell in walk.identities])
        homes[centre] = 0
        edges = sorted({(min(move), max(move)) for move in walk.moves})
        points = in_nodes[rings] * np.exp(1j * ring_angles(in_nodes[rings], edges, homes, is_draft))
        places = dict(zip(walk.identities, (points * node_radius).tolist(), strict=True))
        return cls(walk.identities[centre], node_radius, in_nodes * node_radius, places)

    def _fits(self, walk: Walk, centre: int) -> bool:
        """Whether a walk is near enough to this one for its cells to keep their places."""
        known = sum(identity in self.places for identity in walk.identities)
        is_roaming = walk.distances[centre].max() > ROAMING
        has_shifted = is_roaming and walk.identities[centre] != self.centre
        return known >= 0.7 * (len(walk.identities) - 1) and not has_shifted


def _ring_radii(counts: Array) -> Array:
    """In node radii. A crowded ring is pushed out until its nodes fit."""
    rings = len(counts) - 1
    spacing = min(RING_ROOM, DEPTH / max(rings, 1))
    widest = math.sqrt(counts.sum()) * 2.2  # rings this close share their nodes' room
    radii = np.zeros(len(counts))
    for ring in range(1, len(counts)):
        gap = max(spacing, widest / rings, NODE_ROOM if ring == 1 else 0)
        radii[ring] = max(radii[ring - 1] + gap, counts[ring] * NODE_ROOM / math.tau)
    return radii
