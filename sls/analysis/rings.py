"""Angles for nodes on rings, such that few edges cross and no node hides another."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.model.arrays import Array

FRESH_TRIALS, KEPT_TRIALS, QUICK_TRIALS = 240_000, 8_000, 2_000  # divided by the drawing's size
MAX_ANNEALED_NODES = 45  # a larger drawing has too few trials, and is only improved greedily
CROSSING, THROUGH_NODE, TOUCHING, LENGTH, MOVING = 1.0, 1.5, 12.0, 0.02, 0.8  # what each costs


class Drawing(NamedTuple):
    """Lengths are in node radii."""

    nodes: int
    edges: int
    tails: Array
    heads: Array
    radii: Array
    angles: Array
    old_angles: Array  # per node: the angle it had before, or NaN
    xs: Array
    ys: Array


def ring_angles(
    radii: Array, edges: Sequence[tuple[int, int]], old_angles: Array, quick: bool = False
) -> Array:
    """Place nodes at their radii. A node leaves its old angle only for a clearly better one."""
    tails, heads = np.array(edges, np.int64).reshape(-1, 2).T.copy()
    angles = _first_guess(radii, edges, old_angles)
    xs, ys = radii * np.cos(angles), radii * np.sin(angles)
    drawing = Drawing(len(radii), len(edges), tails, heads, radii, angles, old_angles, xs, ys)
    new = np.flatnonzero(np.isnan(old_angles))
    is_fresh = len(new) > 3 and not quick
    trials = (FRESH_TRIALS if is_fresh else QUICK_TRIALS if quick else KEPT_TRIALS) // (
        len(radii) + 5
    )
    random = np.random.default_rng(len(radii))
    nodes = np.concatenate(
        (np.repeat(new, 2 if quick else 24), random.integers(len(radii), size=trials))
    )
    turns = random.uniform(-np.pi, np.pi, len(nodes)) * random.choice([0.03, 0.15, 1], len(nodes))
    heat = np.linspace(0.8, 0, len(nodes)) ** 2 * is_fresh * (len(radii) <= MAX_ANNEALED_NODES)
    _anneal(drawing, nodes, turns, heat * random.exponential(size=len(nodes)))
    return angles


def _first_guess(radii: Array, edges: Sequence[tuple[int, int]], old_angles: Array) -> Array:
    """Outwards from the centre, each new node a little further round than the one before it.

    A walk that never returns becomes a spiral with two arms, which no annealing would find.
    """
    angles, centre = np.nan_to_num(old_angles), int(radii.argmin())
    neighbours = defaultdict(list)
    for tail, head in edges:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    reached, seen = [centre], {centre}
    for parent in reached:
        children = [node for node in neighbours[parent] if node not in seen]
        reached += children
        seen.update(children)
        for index, node in enumerate(children):
            if np.isnan(old_angles[node]) and parent == centre:
                angles[node] = 2 * np.pi * index / len(children)
            elif np.isnan(old_angles[node]):
                angles[node] = angles[parent] + (1 - index) * 3 / max(radii[node], 3)
    return angles


@entry
def _anneal(drawing: Drawing, nodes: Array, turns: Array, allowances: Array) -> None:
    """Try each turn, and keep it unless it raises the cost by more than its allowance."""
    bare = unchecked(drawing)
    for trial in range(len(nodes)):
        node = unchecked(nodes)[trial]
        angle, before = bare.angles[node], _cost(bare, node)
        _place(bare, node, angle + unchecked(turns)[trial])
        if _cost(bare, node) >= before + unchecked(allowances)[trial]:
            _place(bare, node, angle)


@kernel
def _place(drawing: Drawing, node: int, angle: float) -> None:
    drawing.angles[node] = angle
    drawing.xs[node] = drawing.radii[node] * math.cos(angle)
    drawing.ys[node] = drawing.radii[node] * math.sin(angle)


@kernel
def _cost(drawing: Drawing, node: int) -> float:
    """The part of the whole drawing's cost that depends on one node."""
    cost = MOVING if abs(drawing.angles[node] - drawing.old_angles[node]) > 0 else 0.0
    for other in range(drawing.nodes):
        if other != node:
            crowding = 1 - _squared_distance(drawing, node, other) / 11
            cost += TOUCHING * crowding * crowding if crowding > 0 else 0.0
    passes = crossings = 0  # counted without branches, so that the inner loops are vectorized
    for edge in range(drawing.edges):
        tail, head = drawing.tails[edge], drawing.heads[edge]
        if tail != node and head != node:
            passes += _passes(drawing, tail, head, node)
            continue
        cost += LENGTH * _squared_distance(drawing, tail, head)
        for other in range(drawing.nodes):
            passes += _passes(drawing, tail, head, other)
        for other in range(drawing.edges):
            start, end = drawing.tails[other], drawing.heads[other]
            splits = _side(drawing, tail, head, start) * _side(drawing, tail, head, end) < 0
            is_split = _side(drawing, start, end, tail) * _side(drawing, start, end, head) < 0
            crossings += splits & is_split
    return cost + THROUGH_NODE * passes + CROSSING * crossings


@kernel
def _squared_distance(drawing: Drawing, one: int, other: int) -> float:
    across, up = drawing.xs[one] - drawing.xs[other], drawing.ys[one] - drawing.ys[other]
    return across * across + up * up


@kernel
def _side(drawing: Drawing, tail: int, head: int, node: int) -> float:
    """Above 0 if a node is left of an edge. Its size is the distance times the edge's length."""
    xs, ys = drawing.xs, drawing.ys
    return (xs[head] - xs[tail]) * (ys[node] - ys[tail]) - (ys[head] - ys[tail]) * (
        xs[node] - xs[tail]
    )


@kernel
def _passes(drawing: Drawing, tail: int, head: int, node: int) -> bool:
    """Whether an edge runs through some third node."""
    length, side = _squared_distance(drawing, tail, head), _side(drawing, tail, head, node)
    farther = max(_squared_distance(drawing, tail, node), _squared_distance(drawing, head, node))
    return (side * side < 1.3 * length) & (farther < length)
