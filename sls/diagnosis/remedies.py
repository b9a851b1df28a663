"""A change to a run, and how it fared in trials from fresh starts."""

import shlex
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from sls.algorithms import Algorithm
from sls.experiments.batch import setting_text
from sls.model.formula import Formula
from sls.model.job import Job
from sls.runs.run import AnyRun, CoreRun

UNCHANGED = "change nothing"
POLL_SECONDS = 0.02  # between checks for cancellation


class Trial(NamedTuple):
    seed: int
    solved: bool
    steps: int
    best_unsat: int
    cut_short: bool  # whether it ran out of time or memory before it ran out of steps


@dataclass(frozen=True, eq=False)
class Remedy:
    """An algorithm, a simplification and a number of steps. Its `trials` fill in, seed by seed."""

    title: str
    cause: str  # the one that it shows, if it cures
    algorithm: Algorithm
    formula: Formula  # as it is searched
    budget: int  # steps for each trial
    trials: list[Trial] = field(default_factory=list)

    @property
    def settings(self) -> dict[str, Any]:
        return self.algorithm.changed()

    @property
    def simplify(self) -> str:
        return self.formula.simplify

    @property
    def steps(self) -> int:
        return self.budget

    @property
    def needs_no_search(self) -> bool:
        return self.formula.clause_count == 0

    @property
    def solved(self) -> int:
        return sum(trial.solved for trial in self.trials)

    @property
    def failed(self) -> int:
        """The trials that had all their steps, and did not solve."""
        return sum(not (trial.solved or trial.cut_short) for trial in self.trials)

    @property
    def score(self) -> str:
        return f"{self.solved} of {len(self.trials)}"

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better: the share of failures, then the mean best unsat, then the mean steps."""
        _, solved, steps, best_unsat, _ = map(fmean, zip(*self.trials, strict=True))
        return 1 - solved, best_unsat, steps

    @property
    def best_trial(self) -> Trial:
        return min(self.trials, key=lambda trial: (trial.best_unsat, trial.steps))

    def attempt(self, seed: int, should_continue: Callable[[CoreRun], bool] = bool) -> Trial:
        """One run that keeps no trace. It ends early if `should_continue` says so."""
        run = CoreRun(self.formula, self.algorithm, seed, record=False)
        _advance(run, self.budget, should_continue)
        solved = run.best_unsat == 0
        is_cut_short = not solved and run.status == "unknown" and run.steps < self.budget
        return Trial(seed, solved, run.steps, run.best_unsat, is_cut_short)

    def branch(self, run: AnyRun, job: Job | None = None) -> AnyRun:
        """The best trial again, recorded: a new run, of the same class as this one."""
        trial = self.best_trial
        again = type(run)(self.formula, self.algorithm, trial.seed)
        again.memory_limit = sys.maxsize  # the trial kept no trace, so none may cut this short
        _advance(again, trial.steps, lambda _: not (job and job.cancelled))
        again.memory_limit = run.memory_limit
        return again

    def command(self, source: Sequence[str] = ()) -> str:
        """The command that repeats the best trial. `source` is the file, and any `--plugin`."""
        words = ["flipscope", "solve", *(source or [self.formula.name]), "-a", self.algorithm.key]
        for name, value in self.settings.items():
            words += ["--set", f"{name}={setting_text(value)}"]
        if self.simplify != "none":
            words += ["--simplify", self.simplify]
        words += ["--seed", str(self.best_trial.seed), "--max-steps", str(self.budget)]
        return shlex.join(words)

    def summary(self) -> dict[str, Any]:
        _, best_unsat, steps = self.rank
        return {
            "title": self.title,
            "cause": self.cause,
            "algorithm": self.algorithm.key,
            "settings": self.settings,
            "simplify": self.simplify,
            "step": 0,
            "budget": self.budget,
            "solved": self.solved,
            "runs": len(self.trials),
            "cut_short": sum(trial.cut_short for trial in self.trials),
            "mean_best_unsat": best_unsat,
            "mean_steps": steps,
            "best_seed": self.best_trial.seed,
        }


def ranked(remedies: Iterable[Remedy]) -> list[Remedy]:
    """Those that have been tried, best first."""
    return sorted((remedy for remedy in remedies if remedy.trials), key=lambda remedy: remedy.rank)


def _advance(run: CoreRun, steps: int, should_continue: Callable[[CoreRun], bool]) -> None:
    while run.can_advance and run.steps < steps and should_continue(run):
        run.advance(steps - run.steps, timeout=POLL_SECONDS)
