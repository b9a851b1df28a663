"""A change to a run, and how it fared in trials from fresh starts."""

import shlex
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from sls.algorithms import Algorithm
from sls.diagnosis.series import MeanScore
from sls.experiments.batch import setting_text
from sls.model.formula import Formula
from sls.model.job import Job
from sls.model.objective import Objective, Score
from sls.runs.run import AnyRun, CoreRun

UNCHANGED = "change nothing"
POLL_SECONDS = 0.02  # between checks for cancellation


class Trial(NamedTuple):
    seed: int
    solved: bool
    steps: int
    best: Score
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
    target: int | None = None  # the cost at which a trial is solved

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
        return not (len(self.formula.literals) or len(self.formula.empty_hard_clauses))

    @property
    def objective(self) -> Objective:
        """For its words. Simplifying may leave no soft clause."""
        return self.formula.original.objective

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
    def mean_best(self) -> MeanScore:
        return MeanScore.of([trial.best for trial in self.trials])

    @property
    def mean_steps(self) -> float:
        return fmean(trial.steps for trial in self.trials)

    @property
    def rank(self) -> tuple[float, MeanScore, float]:
        """Lower is better. The first is the share of failures."""
        return 1 - self.solved / len(self.trials), self.mean_best, self.mean_steps

    @property
    def best_trial(self) -> Trial:
        return min(self.trials, key=lambda trial: (trial.best, trial.steps))

    def attempt(self, seed: int, should_continue: Callable[[CoreRun], bool] = bool) -> Trial:
        """One run that keeps no trace. It ends early if `should_continue` says so."""
        run = CoreRun(self.formula, self.algorithm, seed, record=False)
        self._advance(run, self.budget, should_continue)
        solved = run.has_reached(self.target)
        is_cut_short = not (solved or run.is_over) and run.steps < self.budget
        return Trial(seed, solved, run.steps, run.best_score, is_cut_short)

    def branch(self, run: AnyRun, job: Job | None = None) -> AnyRun:
        """The best trial again, recorded: a new run, of the same class as this one."""
        trial = self.best_trial
        again = type(run)(self.formula, self.algorithm, trial.seed)
        again.memory_limit = sys.maxsize  # the trial kept no trace, so none may cut this short
        self._advance(again, trial.steps, lambda _: not (job and job.cancelled))
        again.memory_limit = run.memory_limit
        return again

    def command(self, source: Sequence[str] = ()) -> str:
        """The command that repeats the best trial. `source` is the file and how to read it."""
        words = ["flipscope", "solve", *(source or source_of(self.formula))]
        words += ["-a", self.algorithm.key]
        for name, value in self.settings.items():
            words += ["--set", f"{name}={setting_text(value)}"]
        if self.simplify != "none":
            words += ["--simplify", self.simplify]
        words += ["--seed", str(self.best_trial.seed), "--max-steps", str(self.budget)]
        if self.target is not None and self.best_trial.solved:
            words += ["--target", str(self.best_trial.best.cost)]
        return shlex.join(words)

    def summary(self) -> dict[str, Any]:
        mean, best, has_costs = self.mean_best, self.best_trial.best, self.objective.has_soft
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
            "mean_best_unsat": mean.hard,
            "mean_best_cost": mean.cost if has_costs and not mean.hard else None,
            "best_cost": best.cost if has_costs and best.is_feasible else None,
            "mean_steps": self.mean_steps,
            "best_seed": self.best_trial.seed,
        }

    def _advance(self, run: CoreRun, steps: int, go_on: Callable[[CoreRun], bool]) -> None:
        while run.can_advance and run.steps < steps and go_on(run):
            if run.has_reached(self.target):
                break
            run.advance(steps - run.steps, timeout=POLL_SECONDS, target=self.target)


def ranked(remedies: Iterable[Remedy]) -> list[Remedy]:
    """Those that have been tried, best first."""
    return sorted((remedy for remedy in remedies if remedy.trials), key=lambda remedy: remedy.rank)


def source_of(formula: Formula) -> list[str]:
    """The words that name it in a command."""
    return [formula.name, *soft_options(formula.original.softening)]


def soft_options(costs: Mapping[str, int | None]) -> list[str]:
    pairs = (f"{name}={cost}" for name, cost in costs.items() if cost is not None)
    return [word for pair in pairs for word in ("--soft", pair)]
