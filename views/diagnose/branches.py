"""Forking at the cursor, and the branches drawn together."""

from typing import Any, NamedTuple

import numpy as np

from sls import InputError, Run, limits
from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.analysis.thinning import Bins
from sls.charts import Linear, Plot
from sls.declared import whole_number
from views.explore.trajectory import unsat_scale
from views.jobs import Job
from views.opening import current_algorithm
from views.recording import FIRST_STEPS, MOST_STEPS_AT_ONCE, open_run, record
from views.store import Store
from views.view import View, action

POINTS = 160  # along a branch's line


class Fork(View):
    name, template = "fork", "views/diagnose/fork.jinja"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.picked: Algorithm | None = None

    def context(self) -> dict[str, Any]:
        return {
            "algorithm": self.picked or current_algorithm(self.store),
            "algorithms": ALGORITHMS,
            "steps": FIRST_STEPS,
        }

    @action
    def pick_algorithm(self, key: str) -> None:
        self.picked = choose(key, {})

    @action
    async def fork(self, fields: dict[str, str]) -> None:
        run, cursor = self.store.run, self.store.cursor
        seed = whole_number(fields.pop("seed"), "The seed", limits.SEED)
        steps = fields.pop("steps").replace(",", "")
        last = cursor + whole_number(steps, "The number of steps", MOST_STEPS_AT_ONCE, 1)
        algorithm = (self.picked or current_algorithm(self.store)).configured(fields)
        if cursor == run.steps and run.status != "unknown":
            raise InputError(f"The run ends at step {cursor:,}. Move the cursor back to fork it.")

        def make(job: Job) -> Run:
            fork = run.fork(cursor, algorithm, seed)
            record(fork, last, job)
            return fork

        await open_run(self.store, make, cursor, as_branch=True, ahead=0)


class Branch(NamedTuple):
    run: Run
    label: str
    fork: int  # the last step that it shares with its parent; 0 for the original

    @classmethod
    def of(cls, run: Run, is_original: bool) -> "Branch":
        leg = run.trace.legs[-1]
        changed = run.algorithm.changed() if run.algorithm else {}
        settings = [name if value is True else f"{name} {value}" for name, value in changed.items()]
        label = ", ".join([leg.title, *settings, *[f"seed {leg.seed}"] * bool(run.algorithm)])
        return cls(run, label, 0 if is_original else max(leg.first_step - 1, 0))


class Branches(View):
    name = "branches"

    def inputs(self) -> tuple[Any, ...]:
        return self.store.run, [(run, run.steps) for run in self.store.branches]

    def context(self) -> dict[str, Any]:
        branches = [Branch.of(run, not place) for place, run in enumerate(self.store.branches)]
        forks = branches[1:] or branches
        earliest, last = min(b.fork for b in forks), max(b.run.trace.steps for b in forks)
        first = max(earliest - max((last - earliest) // 4, 10), 0)
        curves = [_curve(branch, first, last) for branch in branches]
        heights = np.concatenate([[1], *(unsat for _, unsat in curves)])
        steps = Linear(first, last, whole=True)
        plot = Plot(*self.size, steps, unsat_scale(heights, np.ceil(heights)))
        return {"plot": plot, "branches": branches, "curves": curves}

    @action
    def show(self, place: str) -> None:
        store = self.store
        run = store.branches[whole_number(place, "The branch", len(store.branches) - 1)]
        store.show(run, min(store.cursor, run.steps), as_branch=True)


def _curve(branch: Branch, first: int, last: int) -> tuple[Any, Any]:
    """Steps and unsat: exact at both ends, and between them the mean of each short stretch."""
    unsat = branch.run.trace.unsat
    start, end = max(first, branch.fork), min(last, len(unsat) - 1)
    if start > end:
        return np.empty(0), np.empty(0)
    bins = Bins.over(start, end, max(POINTS * (end - start) // max(last - first, 1), 4))
    middles = (bins.edges[:-1] + bins.edges[1:] - 1) / 2
    return np.r_[start, middles, end], np.r_[unsat[start], bins.sample(unsat).mean(1), unsat[end]]
