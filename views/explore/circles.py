"""Wandering in circles: the cells of the last flips, on rings by Hamming distance."""

import math
from typing import Any, NamedTuple

from sls import InputError, Run
from sls.analysis.circles import Walk, episodes, walk_before
from sls.declared import whole_number
from views.explore.ring_layout import RingLayout
from views.jobs import Job
from views.store import Store
from views.view import Size, View, action

FEWEST_FLIPS, MOST_FLIPS = 5, 200
LEGEND_HEIGHT = 18
LEGIBLE = 8.0  # the smallest type worth setting, in pixels
MOST_RINGS = 8  # drawn; with more, only every so many is


class Node(NamedTuple):
    identity: int
    place: complex
    radius: float
    label: str
    classes: str
    tip: str

    @property
    def outline(self) -> str:
        """Its circle, as path data."""
        x, y, r = self.place.real, self.place.imag, self.radius
        return f"M{x:.1f} {y - r:.1f}a{r:.1f} {r:.1f} 0 1 0 .1 0z"


class Circles(View):
    name, title = "circles", "Wandering in circles"
    size = Size(416, 372)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.chosen_centre: int | None = None
        self._layout: RingLayout | None = None

    def inputs(self) -> tuple[Any, ...]:
        return self.store.run, self.store.cursor, self.store.window, self.store.is_rushing

    def context(self) -> dict[str, Any]:
        walk = walk_before(self.store.snapshot, self.store.window)
        if self.chosen_centre in walk.identities:
            centre = walk.identities.index(self.chosen_centre)
        else:
            self.chosen_centre = None
            centre = walk.centre(self._layout.centre if self._layout else None)
        layout = self._layout = RingLayout.of(walk, centre, self._layout, self.store.is_rushing)
        width, height = self.size.width, self.size.height - LEGEND_HEIGHT
        scale, middle = min(width, height) / 2, complex(width, height) / 2
        labels = _labels(walk.first_visits)
        type_size = min(layout.node_radius * scale * 3 / max(*map(len, labels), 3), 15)
        nodes = _nodes(walk, centre, layout, scale, middle, labels)
        rings = list(enumerate((layout.ring_radii * scale).tolist()))[1:]
        return {
            "walk": walk,
            "radius": len(rings),
            "middle": middle,
            "rings": rings[::-1][:: math.ceil(len(rings) / MOST_RINGS) or 1],
            "ruler": _clearest_direction(layout),
            "nodes": nodes,
            "arrows": _arrows(walk, nodes),
            "type_size": type_size if type_size >= LEGIBLE and not self.store.is_rushing else None,
            "ends": [nodes[0], nodes[walk.path[-1]]],
        }

    @action
    def centre_on(self, identity: str) -> None:
        self.chosen_centre = whole_number(identity, "The cell", 2**63) if identity else None

    @action
    def set_window(self, flips: str) -> None:
        self.store.window = whole_number(flips, "The window", MOST_FLIPS, FEWEST_FLIPS)

    @action
    async def next_circle(self, _value: str) -> None:
        store, run, cursor, flips = self.store, self.store.run, self.store.cursor, self.store.window
        store.playing = False
        step = await store.work("Looking for a circle", lambda job: _next(run, flips, cursor, job))
        if step is None:
            raise InputError(
                f"No {flips} flips of the {store.steps:,} recorded steps wander in a circle."
            )
        if run is store.run:
            self.chosen_centre = None
            store.seek(step)


def _next(run: Run, flips: int, cursor: int, job: Job) -> int | None:
    """The next episode's step, going round to the first after the last."""
    for after in (cursor, -1):
        for episode in episodes(run.trace, flips, after, job.cancelled.is_set):
            return episode.tightest_step
    return cursor if job.cancelled.is_set() else None


def _clearest_direction(layout: RingLayout) -> complex:
    """Where to number the rings: straight up, unless nodes are in the way."""

    def crowding(direction: complex) -> int:
        turned = (place / direction for place in layout.places.values())
        return sum(
            point.real > 0 and abs(point.imag) < 1.6 * layout.node_radius for point in turned
        )

    return min((-1j * 1j ** (turn / 2) for turn in (0, 1, -1, 2, -2, 3, -3, 4)), key=crowding)


def _labels(steps: list[int]) -> list[str]:
    """Long step numbers keep only their last digits, which tell them apart."""
    if max(steps) < 10_000:
        return list(map(str, steps))
    digits = max(3, len(str(max(steps) - min(steps))))
    return [f"…{step % 10**digits:0{digits}}" for step in steps]


def _nodes(
    walk: Walk, centre: int, layout: RingLayout, scale: float, middle: complex, labels: list[str]
) -> list[Node]:
    nodes = []
    for cell, identity in enumerate(walk.identities):
        visits, is_minimum = walk.visits[cell], walk.minima[cell]
        growth = 0.9 + 0.3 * min(math.log2(visits) / 3, 1)
        tip = (
            f"First reached at step {walk.first_visits[cell]:,}\nVisits: {visits}\n"
            f"Distance from the centre: {walk.distances[centre, cell]}"
        )
        classes = "minimum " * is_minimum + "current" * (cell == walk.path[-1])
        place, radius = (
            middle + scale * layout.places[identity],
            scale * layout.node_radius * growth,
        )
        nodes.append(Node(identity, place, radius, labels[cell], classes, tip))
    return nodes


def _arrows(walk: Walk, nodes: list[Node]) -> dict[str, str]:
    """Path data by class: three elements paint faster than seventy."""
    arrows = dict.fromkeys(("", "often", "latest"), "")
    for (tail, head), count in walk.moves.items():
        start, end = nodes[tail], nodes[head]
        along = (end.place - start.place) / (abs(end.place - start.place) or 1)
        size = min(max(end.radius * 0.4, 3), 7)
        aside = along * 0.55j * size * ((head, tail) in walk.moves)  # leaves room for the way back
        tip = end.place + aside - along * (end.radius + 1)
        barbs = (tip - along * size * (1 + side) for side in (0.4j, -0.4j))
        points = [start.place + aside + along * start.radius, tip - along * size / 2, tip, *barbs]
        path = "M{}L{}M{}L{} {}Z".format(
            *(f"{point.real:.1f} {point.imag:.1f}" for point in points)
        )
        is_latest = [tail, head] == walk.path[-2:]
        arrows["latest" if is_latest else "often" * (count > 2)] += path
    return arrows
