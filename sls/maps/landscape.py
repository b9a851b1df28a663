"""The whole search space of a small formula, with every cell counted."""

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sls.engine.state import UNIT
from sls.maps import hypercube
from sls.maps.levels import Levels, ScoreLevels, SumLevels, ranked
from sls.maps.plateaus import Plateau, Plateaus, WayDown
from sls.maps.whole_karnaugh import WholeKarnaugh
from sls.model import limits
from sls.model.arrays import Array, Cell
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.objective import Scores
from sls.model.wording import counted
from sls.runs.height import Height
from sls.runs.snapshot import Snapshot

if TYPE_CHECKING:
    import networkx

LEGIBLE_PLATEAUS = 100


def landscape(formula: Formula) -> "Landscape":
    """Count every cell of a formula of up to 22 variables.

    >>> space = landscape(Formula([[1, 2], [-1, 2], [1, -2]]))
    >>> [(plateau.unsat, plateau.cells, plateau.closed) for plateau in space.plateaus]
    [(0, 1, True), (1, 3, False)]

    With soft clauses, cells are as high as their scores.

    >>> space = landscape(Formula([[1, 2], [-1], [-2]], costs=[None, 5, 3]))
    >>> [(plateau.hard, plateau.cost, plateau.closed) for plateau in space.plateaus]
    [(0, 3, True), (0, 5, True), (0, 8, False), (1, 0, False)]
    """
    if not isinstance(formula, Formula):
        raise InputError("A landscape needs a Formula. Read one with sls.read(path).")
    where = f"An exact map of {formula.name}"
    limits.check(formula.variables, limits.MAPPED_VARIABLES, "variables", where)
    checkpoint((128 if formula.objective.has_soft else 64) << formula.variables)
    return Landscape(formula)


@dataclass(frozen=True)
class PlateauGraph:
    """The low plateaus. They are the first of all, so a plateau's number is its place here."""

    plateaus: list[Plateau]
    ways_down: list[WayDown]
    left_out: int  # plateaus as low as the highest of these, for which there is no room

    def as_networkx(self) -> "networkx.DiGraph":
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from((plateau.number, {"plateau": plateau}) for plateau in self.plateaus)
        graph.add_weighted_edges_from(self.ways_down, weight="flips")
        return graph


class Landscape:
    """Arrays are by cell. A cell's index is its bits as a number, with variable 1 highest."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.variables = formula, formula.variables
        self.step: int | None = None  # whose weights and added clauses shape it, if any do
        self.unsat: Array = self._sums(np.ones(formula.clause_count + 1)).astype(np.int32)
        self.levels: Levels = SumLevels(Height.COUNT)
        ranks, self.scores = self.unsat, Scores.without_costs(self.unsat)
        if (objective := formula.objective).has_soft:
            hard = self._sums(~objective.is_soft).astype(np.int32)
            self.scores = Scores(hard, self._sums(objective.costs))
            ranks, different = ranked(self.scores)
            self.levels = ScoreLevels(objective, different)
        self._heights = ranks.astype(np.int64) * UNIT
        self.best_unsat, self.best_score = int(self.unsat.min()), self.scores.min()
        self.best_cells: Array = np.flatnonzero(ranks == ranks.min())
        # The solutions, or with soft clauses the optima.
        self.goals = self.best_cells if self.best_score.is_feasible else self.best_cells[:0]
        self.solutions = int(np.count_nonzero(self.scores.hard == 0))  # of the hard clauses
        self.distances: Array = np.full(len(self.unsat), self.variables, np.uint8)  # to a best cell
        self.distances[self.best_cells] = 0
        hypercube.spread_distances(self.distances, self.variables)

    def _sums(self, per_clause: Array) -> Array:
        table, terms = self.formula.table, per_clause.astype(np.int64)
        return hypercube.overlaps(self.variables, table.literals, table.offsets, terms)

    def __repr__(self) -> str:
        return f"<Landscape of {self.formula.name}: {counted(self.solutions, 'solution')}>"

    def under(self, snapshot: Snapshot, like: "Landscape | None" = None) -> "Landscape":
        """The same space, with each cell as high as its overlap after a step.

        If a landscape that it is `like` has the same heights, nothing is computed again.
        """
        if snapshot.formula.variables != self.variables:
            raise InputError(f"This step is from another formula than {self.formula.name}.")
        weights = np.rint(snapshot.weights * UNIT).astype(np.int64)
        heights = hypercube.overlaps(self.variables, snapshot.literals, snapshot.offsets, weights)
        shaped = copy.copy(like if like and like.formula is self.formula else self)
        was_of_scores = isinstance(shaped.levels, ScoreLevels)
        shaped.step, shaped.levels = snapshot.step, SumLevels(snapshot.height)
        if was_of_scores or not np.array_equal(heights, shaped._heights):
            shaped._heights = heights
            for derived in ("plateaus", "karnaugh", "_legible_graph"):
                vars(shaped).pop(derived, None)
        return shaped

    @cached_property
    def plateaus(self) -> Plateaus:
        return Plateaus(self._heights, self.levels, self.unsat, self.scores, self.distances)

    @cached_property
    def karnaugh(self) -> WholeKarnaugh:
        return WholeKarnaugh(self.variables, self._heights)

    def graph(self, levels: float | None = None, most: int | None = None) -> PlateauGraph:
        """The plateaus up to a height, `most` at most. By default, the levels that stay legible."""
        plateaus = self.plateaus
        if levels is None:
            return self.graph(self.legible_levels, most) if most else self._legible_graph
        wanted = plateaus.count_up_to(levels)
        count = min(wanted, most or wanted)
        return PlateauGraph(plateaus[:count], plateaus.ways_down(count), wanted - count)

    @cached_property
    def _legible_graph(self) -> PlateauGraph:
        return self.graph(most=LEGIBLE_PLATEAUS)

    @property
    def legible_levels(self) -> float:
        """The height up to which there are at most a hundred plateaus; two levels in any case."""
        plateaus = self.plateaus
        count = len(plateaus)
        if count > LEGIBLE_PLATEAUS:
            count = plateaus.count_below(plateaus[LEGIBLE_PLATEAUS].height)
        second_level = min(plateaus.count_up_to(plateaus[0].height), len(plateaus) - 1)
        return plateaus[max(count - 1, second_level)].height

    def index_of(self, cell: Cell) -> int:
        return int(cell[1:] @ self._bits[1:])

    def assignment_at(self, index: int) -> list[int]:
        """A cell's literals, as `Run` takes them for its `start`."""
        return [v if index & self._bits[v] else -v for v in range(1, self.variables + 1)]

    def heights_at(self, indices: Array) -> Array:
        """For drawing. Scores are given by their ranks."""
        return self._heights[indices] / UNIT

    def path_to(self, snapshot: Snapshot, steps: int) -> Array:
        """The index of a run's cell at a step, after those at so many steps before it."""
        last, first = snapshot.step, max(snapshot.step - steps, 0)
        moves = np.zeros(last - first + 1, np.int64)  # backwards from the last cell
        moves[0] = self.index_of(snapshot.cell)
        if last > first:
            when, _, changed = snapshot.trace.changes(first + 1, last)
            np.bitwise_xor.at(moves, last + 1 - when, self._bits[changed])
        return np.bitwise_xor.accumulate(moves)[::-1]

    @property
    def _bits(self) -> Array:
        return 1 << self.variables - np.arange(self.variables + 1)

    @property
    def goal(self) -> str:
        """What distances are measured to."""
        noun = self.formula.objective.goal_nouns[0] if self.solutions else "best assignment"
        return f"the {noun}" if len(self.best_cells) == 1 else f"the nearest {noun}"

    @property
    def plateau_sentence(self) -> str:
        plateaus, minima = self.plateaus, self.plateaus.local_minima
        floor = self._about_the_best
        shape = "" if self.step is None else f"with the weights and clauses of step {self.step:,}, "
        if not len(minima):
            return _sentence(f"{floor}, and {shape}no closed minimum lies above the lowest level")
        trap = plateaus[minima[0]]
        which = "one closed minimum lies higher. It"
        if len(minima) > 1:
            which = f"{len(minima):,} closed minima lie higher. The lowest"
        return _sentence(
            f"{floor}, and {shape}{which} has {self.levels.of(trap.height)}, is "
            f"{counted(trap.distance, 'flip')} from {self.goal}, "
            f"and takes {self.levels.way_out(trap.height, trap.climb)} to leave"
        )

    @property
    def _about_the_best(self) -> str:
        objective = self.formula.objective
        best, (one, many) = objective.describe(self.best_score), objective.goal_nouns
        if not self.solutions:
            return f"it has no solution (at best, {best})"
        price = f", at {best}" * objective.has_soft
        if len(self.goals) == 1:
            return f"it has one {one}{price}"
        clusters = counted(len(np.unique(self.plateaus.numbers[self.goals])), "cluster")
        return f"its {len(self.goals):,} {many} form {clusters}{price}"

    @property
    def karnaugh_sentence(self) -> str:
        one, many = "is a solution", "are solutions"
        if self.formula.objective.has_soft:
            one, many = "is feasible", "are feasible"
        found = counted(self.solutions, one, many) if self.solutions else f"none {one}"
        every = counted(len(self.unsat), "assignment")
        return _sentence(f"of {every}, {found}. {self.levels.spread(self._heights)}")

    def has_goal(self, plateau: Plateau) -> bool:
        return plateau.distance == 0 and len(self.goals) > 0

    def describe(self, plateau: Plateau) -> str:
        """A plateau's size, exits and climb, in words."""
        if self.has_goal(plateau) and plateau.mean_distance == 0:
            objective = self.formula.objective
            price = f", at {objective.describe(self.best_score)}" * objective.has_soft
            return f"A cluster of {counted(plateau.cells, *objective.goal_nouns)}{price}."
        size = f"{counted(plateau.cells, 'assignment')} with {self.levels.of(plateau.height)}"
        place = f"{counted(plateau.distance, 'flip')} from {self.goal} at its nearest"
        if plateau.climb is None:
            return f"A lowest plateau: {size}."
        if plateau.closed:
            climb = self.levels.way_out(plateau.height, plateau.climb)
            return f"A closed minimum: {size}, {place}. Leaving it takes {climb}."
        return f"A plateau with {counted(plateau.exits, 'exit')}: {size}, {place}."


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
