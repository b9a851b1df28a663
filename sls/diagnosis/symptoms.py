"""The numbers that a verdict rests on. All are read from the trace."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from sls.analysis.circles import CIRCLING_SHARE, WINDOW, cells_per_window
from sls.analysis.revisits import fingerprints
from sls.diagnosis.blame import Blame
from sls.diagnosis.cells import LONGEST, recent, repair_costs, sample_steps
from sls.diagnosis.recurrence import recurrence
from sls.diagnosis.series import Series, in_order, mean
from sls.engine.tape import Op
from sls.model.arrays import Array
from sls.model.events import Kind
from sls.model.objective import Score
from sls.runs.run import CoreRun

SHORT = 4 * WINDOW  # steps: a range up to this long is judged as a whole
TREND_PARTS = 8
MAX_TRIES = 200
STUBBORN = 0.5  # the share of the time that a clause must be false to count as staying so
PROBES = 24  # cells in which every flip is scored


class Symptoms:
    """A range is judged by how it ends: most signs cover its later half, from `start` on."""

    def __init__(self, run: CoreRun, first: int, last: int, target: int | None = None) -> None:
        self.run, self.trace, self.first, self.last = run, run.trace, first, last
        self.objective, self.target = run.formula.objective, target
        self.start = recent(max(first, min((first + last) // 2, last - SHORT)), last)[0]
        self.steps = last - self.start
        self.scores = self.trace.scores[self.start : last + 1]
        self.series = Series.of(self.objective, self.scores)
        self._operations = self.trace.operations(self.start + 1, last)

    # Height

    @cached_property
    def level(self) -> float:
        return mean(self.series.values)

    @property
    def height(self) -> float:
        """How many standard deviations of the series lie between its mean and a solution."""
        return self.level / max(float(self.series.values.std()), 1e-9)

    @cached_property
    def best_step(self) -> int:
        """The first step with the best score of the whole range."""
        return self.first + self.trace.scores[self.first : self.last + 1].argmin()

    @property
    def best(self) -> Score:
        return self.trace.score_at(self.best_step)

    @property
    def median(self) -> Score:
        heights = in_order(self.objective, self.scores)
        return self.scores[np.argpartition(heights, self.steps // 2)[self.steps // 2]]

    @property
    def feasible(self) -> float:
        """The share of the steps with no false hard clause."""
        return _share(self.scores.hard == 0)

    @cached_property
    def levels(self) -> Array:
        """The mean of the series in each of a few equal parts."""
        parts = np.array_split(self.series.values, min(TREND_PARTS, len(self.scores)))
        return np.array([mean(part) for part in parts], object)

    @property
    def falling(self) -> float:
        """Of all pairs of those parts, the share in which the later one is lower."""
        earlier, later = np.triu_indices(len(self.levels), 1)
        return _share(self.levels[later] < self.levels[earlier])

    # Movement

    @cached_property
    def _windows(self) -> tuple[Array, Array]:
        return cells_per_window(self.trace, self.start + 1, self.last, WINDOW)

    @property
    def moves(self) -> Array:
        """The steps that change the cell."""
        return self._windows[0]

    @property
    def circling(self) -> float:
        """The share of the windows of 70 moves that hold few cells."""
        return _share(self._windows[1][WINDOW:] <= CIRCLING_SHARE * WINDOW)

    @cached_property
    def cells(self) -> int:
        """How many distinct cells it visits."""
        steps, _, variables = self._operations.only(Op.FLIP, Op.SET)
        prints = np.bitwise_xor.accumulate(fingerprints(self.run.formula.variables)[variables])
        visited = np.sort(np.append(0, prints[np.diff(steps, append=-1) != 0]))
        return 1 + int(np.count_nonzero(np.diff(visited)))

    @cached_property
    def radius(self) -> int:
        return recurrence(self.run, self.start, self.last).radius

    @cached_property
    def _rises(self) -> Array:
        """Per move: above 0 if it makes the score worse, and below 0 if better."""
        return np.diff(in_order(self.objective, self.scores))[self.moves - self.start - 1]

    @property
    def sideways(self) -> float:
        """The share of the moves that leave the score as it is."""
        return _share(self._rises == 0)

    @property
    def uphill(self) -> float:
        return _share(self._rises > 0)

    @property
    def climbs(self) -> float:
        """The share of the moves that raise the overlap: those that no weight accounts for."""
        return _share(self.trace.overlap[self.moves] > self.trace.overlap[self.moves - 1])

    # Tries

    @cached_property
    def tries(self) -> list[tuple[int, int]]:
        """The first and last steps of the latest tries that a restart ended."""
        first = recent(self.first, self.last)[0]
        events = self.trace.recorded_events[first + 1 : self.last + 1]
        restarts = first + 1 + np.flatnonzero(events & Kind.RESTART.bit)
        starts = [0] * (first == 0) + restarts[-MAX_TRIES - 1 :].tolist()
        return [(start, following - 1) for start, following in pairwise(starts)]

    @cached_property
    def cut_short(self) -> float:
        """The share of the tries that reach their best score only in their last third."""
        tries = [self.trace.scores[first : last + 1] for first, last in self.tries]
        return _share(np.array([3 * (each.argmin() + 1) > 2 * len(each) for each in tries]))

    # Hard clauses

    @cached_property
    def blame(self) -> Blame:
        return Blame(self.run, self.start, self.last, only_hard=True)

    @cached_property
    def stubborn(self) -> Array:
        """The clauses that stay false, worst first."""
        shares = self.blame.false_shares
        clauses = np.flatnonzero(shares >= STUBBORN)
        return clauses[np.argsort(-shares[clauses], kind="stable")]

    @property
    def stubborn_share(self) -> float:
        """Their part in the unsat of a typical step."""
        typical = np.median([len(clauses) for clauses in self.blame.false_clauses])
        return min(float(self.blame.false_shares[self.stubborn].sum() / max(typical, 1)), 1)

    @cached_property
    def _repairs(self) -> tuple[Array, Array]:
        """The false clauses of some cells, and what the best flip of each adds to the unsat."""
        formula, blame = self.run.formula, self.blame
        count = min(PROBES, max(len(blame.steps) // 4, 2))
        rows = sample_steps(formula, 0, len(blame.steps) - 1, count)
        clauses = [blame.false_clauses[row] for row in rows]
        costs = [repair_costs(formula, blame.cells[row], blame.false_clauses[row]) for row in rows]
        return np.concatenate(clauses), np.concatenate(costs)

    @property
    def easy_repairs(self) -> float:
        """The share of the false clauses that a downhill flip would make true."""
        return _share(self._repairs[1] < 0)

    @property
    def votes_against(self) -> float:
        """What the cheapest repair of a stubborn clause adds to the unsat: the median."""
        clauses, costs = self._repairs
        costs = costs[np.isin(clauses, self.stubborn) & np.isfinite(costs)]
        return float(np.median(costs)) if len(costs) else 0

    # Confinement

    @property
    def held_back(self) -> float:
        """The share of the steps that are trapped, or pass up a downhill flip for the island."""
        if "island" not in self.trace.leg_at(self.last).facts:
            return 0
        events = self.trace.recorded_events[self.start + 1 : self.last + 1]
        answer = events & (Kind.WEIGHT_BUMP.bit | Kind.LOCAL_MINIMUM.bit)
        return _share((answer == Kind.WEIGHT_BUMP.bit) | (events & Kind.ISLAND_TRAP.bit != 0))

    def noted(self, code: Op) -> float:
        """The share of the steps that record such a note."""
        steps = self._operations.only(code).steps
        return np.count_nonzero(np.diff(steps, append=-1)) / max(self.steps, 1)

    @cached_property
    def freeze(self) -> tuple[int, int] | None:
        """The step since which some variables have been frozen, and how many they are."""
        leg_start = self.trace.leg_at(self.last).first_step
        for last in range(self.last, leg_start - 1, -LONGEST):
            operations = self.trace.operations(max(leg_start, last - LONGEST + 1), last)
            steps, codes, counts = operations.only(Op.FREEZE, Op.ROUND)
            if len(steps):
                return (int(steps[-1]), int(counts[-1])) if codes[-1] == Op.FREEZE else None
        return None


def _share(flags: Array) -> float:
    return float(flags.mean()) if len(flags) else 0.0
