"""What the squares hold at one step, and which of them the false clauses are about."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.pictures.layout import Layout
from sls.pictures.picture import Picture, known_values
from sls.runs.snapshot import Snapshot

MAX_MARKED = 300  # false clauses; of more, an even sample stands for all


class Mark(NamedTuple):
    squares: frozenset[int]
    is_lacking: bool  # whether it asks for a value, where others forbid one
    is_soft: bool  # whether it is a broken wish, and no broken rule


class Scene:
    def __init__(self, picture: Picture, layout: Layout, snapshot: Snapshot) -> None:
        self.picture, self.layout, self.formula = picture, layout, snapshot.formula
        objective, self.score = self.formula.objective, snapshot.score
        false = snapshot.false_clauses
        false = false[false <= self.formula.clause_count]  # no added ones
        hard, relaxed = false[~objective.is_soft[false]], self.formula.relaxation_variables
        is_wish = np.isin(self.formula.grouping.of_clause[hard], self.formula.helper_of[relaxed])
        self.broken: Array = hard[~is_wish]
        self.unpaid: Array = hard[is_wish]  # of soft constraints that are not given up yet
        self.given_up: Array = false[objective.costs[false] > 0]
        self.is_true, is_open = known_values(self.formula, snapshot.cell, self.score.is_feasible)
        self.holds: Array = self.is_true[layout.variables]  # per square, then per value
        self.is_open: Array = is_open[layout.variables].max(axis=1)  # per square
        self.flipped = [v for v in snapshot.taken.flipped if v in layout.square_of]

    @property
    def move(self) -> tuple[int, int] | None:
        """If the step moved a piece or changed a square's value: the old variable, and the new."""
        old, new = ([v for v in self.flipped if self.is_true[v] == side] for side in (False, True))
        return (old[0], new[0]) if len(old) == len(new) == 1 else None

    @cached_property
    def marks(self) -> dict[Mark, list[int]]:
        """With the false clauses that each stands for."""
        marks = defaultdict[Mark, list[int]](list)
        wishes = _sample(np.append(self.given_up, self.unpaid))
        for clause in wishes + _sample(self.broken):
            if squares := self.picture.squares_of(self.layout, self.formula, [clause]):
                literals = self.formula.table.clause(clause)
                is_lacking = all(literal in self.layout.square_of for literal in literals)
                marks[Mark(frozenset(squares), is_lacking, clause in wishes)].append(clause)
        return marks

    @cached_property
    def attacks(self) -> Array:
        """Pairs of squares: pieces that attack each other, or neighbours of one colour."""
        if self.layout.is_graph and self.picture.graph:
            edges = self.picture.graph.edges
            return edges[np.any(self.holds[edges[:, 0]] & self.holds[edges[:, 1]], axis=1)]
        if not self.picture.piece:
            return np.zeros((0, 2), np.int64)
        pairs, squares = self.picture.attacks, np.zeros(len(self.is_true), np.int64)
        squares[self.layout.variables[:, 0]] = np.arange(len(self.holds))
        return squares[pairs[self.is_true[pairs[:, 0]] & self.is_true[pairs[:, 1]]]]

    @cached_property
    def is_attack_soft(self) -> Array:
        """Per attack: whether only a wish is against it."""
        found = np.zeros(len(self.attacks), np.bool_)
        for mark in (
            self.marks if self.formula.objective.has_soft else ()
        ):  # the hard ones come last
            found[np.isin(self.attacks, list(mark.squares)).all(axis=1)] = mark.is_soft
        return found


def trouble_shares(
    picture: Picture, layout: Layout, formula: Formula, false_clauses: Sequence[Array]
) -> Array:
    """Per square: at what share of some steps it is in a false clause's constraint."""
    times = np.zeros(len(layout.variables))
    for clauses in false_clauses:
        times[list(picture.squares_of(layout, formula, _sample(clauses)))] += 1
    return times / len(false_clauses)


def _sample(clauses: Array) -> list[int]:
    return clauses[:: max(-(-len(clauses) // MAX_MARKED), 1)].tolist()
