"""Cures, tested: the last cell is forked under each, and under no change, over several seeds."""

import math
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.diagnosis.job import Job
from sls.run import Run

SEEDS = range(1, 11)
SECONDS = 30.0
FEWEST_STEPS, MOST_STEPS = 20_000, 200_000
MOST_REMEDIES = 5
UNCHANGED = "change nothing"
SLICE = 0.05  # seconds between two looks at the job

# Changes to the run's own settings, for the algorithms that have them.
ADJUSTMENTS: dict[str, list[tuple[str, dict[str, Any]]]] = {
    "circling": [("random walk 0.5", {"walk": 0.5}), ("noise 0.5", {"noise": 0.5})],
    "plateau": [("random walk 0.5", {"walk": 0.5}), ("noise 0.5", {"noise": 0.5})],
    "outvoted": [("clause weights", {"weights": True, "restart": None})],
    "too_noisy": [
        ("noise 0.4", {"noise": 0.4}),
        ("random walk 0.3", {"walk": 0.3}),
        ("cooling to 0.2", {"hot": 0.5, "cold": 0.2}),
        ("the usual cb", {"cb": None}),
    ],
    "restarts_too_soon": [("no restarts", {"restart": 0})],
    "island_trapped": [("freeing more often", {"p1": 0.3, "p2": 0.5})],
    "frozen_wrong": [("short rounds", {"round_steps": 2000})],
    "unclear": [("noise 0.3", {"noise": 0.3})],
}
# Other algorithms. The first three are one that weighs, one that learns, one that walks.
SWITCHES = ("paws", "anc", "novelty+", "saps", "probsat")


class Trial(NamedTuple):
    seed: int
    solved: bool
    steps: int
    best_unsat: int


@dataclass(frozen=True)
class Remedy:
    """One way to go on from a step, and what came of it."""

    title: str
    algorithm: Algorithm
    step: int
    budget: int  # steps for each trial
    trials: list[Trial] = field(default_factory=list)

    @property
    def solved(self) -> int:
        return sum(trial.solved for trial in self.trials)

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better: the share of failures, then the mean best unsat, then the mean steps."""
        _, solved, steps, best_unsat = map(fmean, zip(*self.trials, strict=True))
        return 1 - solved, best_unsat, steps

    @property
    def best_trial(self) -> Trial:
        return min(self.trials, key=lambda trial: (trial.best_unsat, trial.steps))

    @property
    def score(self) -> str:
        return f"{self.solved} of {len(self.trials)}"

    def branch(self, run: Run, job: Job | None = None) -> Run:
        """The fork of the best trial, run again."""
        trial = self.best_trial
        fork = run.fork(self.step, self.algorithm, trial.seed)
        fork.memory_limit = sys.maxsize  # the trial kept no trace, so no trace may cut this short
        _advance(fork, trial.steps, math.inf, job)
        fork.memory_limit = run.memory_limit
        return fork

    def attempt(
        self, run: Run, seed: int, seconds: float = math.inf, job: Job | None = None
    ) -> Trial:
        fork = run.fork_without_trace(self.step, self.algorithm, seed)
        _advance(fork, self.budget, seconds, job)
        steps = fork.steps - self.step
        best_unsat = fork.best_unsat if steps else int(run.trace.unsat[self.step])
        return Trial(seed, fork.status == "satisfiable", steps, best_unsat)

    def summary(self) -> dict[str, Any]:
        _, best_unsat, steps = self.rank
        return {
            "title": self.title,
            "algorithm": self.algorithm.key,
            "settings": self.algorithm.changed(),
            "step": self.step,
            "budget": self.budget,
            "solved": self.solved,
            "runs": len(self.trials),
            "mean_best_unsat": best_unsat,
            "mean_steps": steps,
            "best_seed": self.best_trial.seed,
        }


def candidates(run: Run, verdicts: Iterable[str], step: int, budget: int) -> list[Remedy]:
    """No change, if the run has an algorithm, then the changes most likely to help."""
    own = _algorithm_at(run, step)
    changes = list(_changes(own, verdicts))[:MOST_REMEDIES]
    options = [(UNCHANGED, own), *changes] if own else changes
    return [Remedy(title, algorithm, step, budget) for title, algorithm in options]


def try_out(
    run: Run, remedies: list[Remedy], seeds: Iterable[int], seconds: float, job: Job
) -> list[Remedy]:
    """Fill in the remedies' trials, seed by seed. A round counts only once all have had it.

    No round begins after `seconds`, and no trial searches for more than its share of them.
    """
    seeds, deadline = list(seeds), time.perf_counter() + seconds
    for done, seed in enumerate(seeds):
        trials = []
        for place, remedy in enumerate(remedies):
            job.report((done + place / len(remedies)) / len(seeds), f"Trying {remedy.title}")
            trials.append(remedy.attempt(run, seed, seconds / len(remedies), job))
            if job.cancelled:
                return ranked(remedies)
        for remedy, trial in zip(remedies, trials, strict=True):
            remedy.trials.append(trial)
        if time.perf_counter() > deadline:
            break
    return ranked(remedies)


def ranked(remedies: list[Remedy]) -> list[Remedy]:
    """Those that have been tried, best first."""
    return sorted((remedy for remedy in remedies if remedy.trials), key=lambda remedy: remedy.rank)


def comparison(remedies: list[Remedy]) -> str:
    """Such as "PAWS solved 9 of 10; unchanged, 0 of 10."."""
    best = remedies[0]
    if best.title == UNCHANGED:
        return f"No remedy did better than changing nothing, which solved {best.score}."
    unchanged = "".join(f"; unchanged, {r.score}" for r in remedies if r.title == UNCHANGED)
    return f"The best remedy, {best.title}, solved {best.score}{unchanged}."


def _advance(fork: Run, steps: int, seconds: float, job: Job | None) -> None:
    end = fork.steps + steps
    while fork.can_advance and fork.steps < end and fork.seconds <= seconds:
        if job and job.cancelled:
            break
        fork.advance(end - fork.steps, timeout=SLICE)


def _algorithm_at(run: Run, step: int) -> Algorithm | None:
    """The algorithm that would take the next step."""
    if step == run.trace.steps:
        return run.algorithm
    leg = run.trace.leg_at(step)
    return choose(leg.algorithm, leg.settings) if leg.algorithm in ALGORITHMS else run.algorithm


def _changes(own: Algorithm | None, verdicts: Iterable[str]) -> Iterator[tuple[str, Algorithm]]:
    adjustments = dict(change for verdict in verdicts for change in ADJUSTMENTS.get(verdict, []))
    for title, settings in adjustments.items():
        if own and settings.keys() <= own.fields().keys():
            adjusted = choose(own, settings)
            if adjusted.values() != own.values():
                yield title, adjusted
    for key in SWITCHES:
        if not own or own.key != key or own.changed():
            yield ALGORITHMS[key].title, choose(key, {})
