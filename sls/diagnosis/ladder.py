"""Changes to a run, from the smallest to the largest. `docs/diagnosis.md` gives the reasons."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.diagnosis.remedies import UNCHANGED, Remedy, Trial, ranked
from sls.diagnosis.target import NO_TARGET, Target
from sls.diagnosis.trials import TrialRunner
from sls.diagnosis.tuning import Tuning
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Cancelled
from sls.model.wording import counted
from sls.runs.simplification import LEVELS, simplified

OTHER_ALGORITHMS = ("saps", "ddfw", "sparrow", "adaptnovelty+", "ccanr", "paws", "probsat")
COST_ALGORITHMS = ("spb", "nuwls", "walksat", "gsat-tabu", "annealing")
SEEDS, CURE_SEEDS, TUNING_SEEDS = 10, 6, 2
RELIABLE = 5 / 6  # the share of its seeds that a cure solves
USUALLY, OFTEN = 0.7, 0.4  # shares of the unchanged trials
EXTENSION_FACTOR = 3  # a run that solves in this many times its steps was not stuck
MIN_STEPS, MIN_PER_VARIABLE = 1000, 10  # no shorter run can be said to be stuck
LONG_RUN, LONG_PER_VARIABLE = 300_000, 100  # so long a run is stuck, whatever its seed does next
MANY_STEPS = 10 * LONG_RUN
MAX_REMAINING_SHARE = 0.9  # of the variables and of the clauses

# Shares of the time. A rung is one kind of change; unused time goes to the last.
RUNG_SHARE, LONG_RUNG_SHARE = 0.12, 0.25  # for all the changes of one kind
TRIAL_SHARE, LONG_TRIAL_SHARE = 0.05, 0.12  # for one seed of one change
TRIALS_SHARE = 0.92  # the rest is the complete solver's


class Refuted(Exception):
    """Simplifying has proved that the formula has no solution."""


class Ladder:
    """Another thread may poll `remedies`, `tuning` and `not_tried` while it runs."""

    def __init__(
        self,
        formula: Formula,
        algorithm: Algorithm | None,
        seed: int,
        steps: int,
        runner: TrialRunner,
        seeds: Sequence[int] | None = None,
        has_fixed_steps: bool = False,
        target: Target = NO_TARGET,
    ) -> None:
        self.formula, self.seed, self.runner, self.target = formula, seed, runner, target
        self._remedy = partial(Remedy, target=target.cost)
        fresh = [(seed + later) % limits.SEED for later in range(1, SEEDS + TUNING_SEEDS + 1)]
        self.seeds, self.tuning_seeds = seeds or fresh[:SEEDS], fresh[SEEDS:]
        self.cure_seeds = seeds or fresh[:CURE_SEEDS]
        self.successes_needed = math.ceil(RELIABLE * len(self.cure_seeds))
        self.failures_to_stop = len(self.cure_seeds) - self.successes_needed + 1
        self.steps = steps if has_fixed_steps else max(steps, MIN_STEPS)
        self.longer = [] if has_fixed_steps else _longer_budgets(self.steps)
        self.unchanged = (
            self._remedy(UNCHANGED, "unlucky", algorithm, formula, steps) if algorithm else None
        )
        self.remedies = [self.unchanged] if self.unchanged else []  # in the order of trying
        self.tuning: Tuning | None = None
        self.not_tried: list[str] = []  # or not to the end
        self.own_seed: Trial | None = None  # if it solves in not many more steps than it had
        self.deadline = TRIALS_SHARE
        self._rate: float | None = None
        self._formulas: dict[str, Formula | None] = {formula.simplify: formula}

    def cures(self) -> Iterator[Remedy]:
        """The changes that cure the run, smallest first. May raise Refuted."""
        if self.unchanged:
            yield from self._own_algorithm(self.unchanged)
        yield from self._other_algorithms()

    def is_reliable(self, remedy: Remedy) -> bool:
        return remedy is self.unchanged or remedy.solved >= RELIABLE * len(self.cure_seeds)

    def unchanged_rate(self) -> float:
        """The share of other seeds with which the run succeeds. The first call tries them."""
        if self.unchanged and self._rate is None:
            unchanged = self.unchanged
            list(self.runner.run_trials([unchanged], self.seeds, self._within(RUNG_SHARE)))
            trials = max(len(unchanged.trials), min(CURE_SEEDS, len(self.seeds)))
            self._rate = unchanged.solved / trials
        return self._rate or 0

    def _own_algorithm(self, unchanged: Remedy) -> Iterator[Remedy]:
        rate = self.unchanged_rate()
        if not unchanged.trials:
            self.not_tried.append("other seeds")
        if rate >= USUALLY:
            yield unchanged
        own = replace(unchanged, budget=self.steps, trials=[])
        longer = [self._longer(own, steps, "too_few_steps") for steps in self.longer]
        # Some change speeds up almost any run, which shows no fault in one that was going well.
        was_going_well = self._stopped_early(unchanged) or rate >= OFTEN
        if was_going_well:
            if not self.own_seed and rate < OFTEN:  # it was only short: give it a usual length
                longer[1:] = [remedy for remedy in longer[1:] if remedy.budget <= LONG_RUN]
            yield from self._try(longer, LONG_RUNG_SHARE, LONG_TRIAL_SHARE)
        if rate >= 1 / 2:
            yield unchanged
        if self.own_seed:  # this run was not stuck, even if most others would be
            longer[0].trials.append(self.own_seed)
            yield longer[0]
        yield from self._tuned(own)
        yield from self._simplified(own)
        if not was_going_well:
            yield from self._try(longer[:1], RUNG_SHARE, LONG_TRIAL_SHARE)

    def _stopped_early(self, unchanged: Remedy) -> bool:
        steps, variables = unchanged.budget, self.formula.variables
        if not self.longer or steps >= max(LONG_RUN, LONG_PER_VARIABLE * variables):
            return False
        extended = self._longer(unchanged, EXTENSION_FACTOR * steps, "too_few_steps")
        list(self.runner.run_trials([extended], [self.seed], self._within(RUNG_SHARE)))
        self.own_seed = extended.best_trial if extended.solved else None
        return bool(self.own_seed) or steps < max(MIN_STEPS, MIN_PER_VARIABLE * variables)

    def _tuned(self, own: Remedy) -> Iterator[Remedy]:
        self.tuning = Tuning(own)
        finalists = self.tuning.finalists(self.runner, self.tuning_seeds, self._within(RUNG_SHARE))
        if not self.tuning.is_complete:
            self.not_tried.append("some settings")
        if self.formula.simplify != "none":  # it can make a formula harder
            original = self.formula.original
            finalists.append(
                self._remedy(LEVELS["none"], "mistuned", own.algorithm, original, own.budget)
            )
        yield from self._try(finalists, RUNG_SHARE, TRIAL_SHARE)

    def _simplified(self, own: Remedy) -> Iterator[Remedy]:
        levels = [*LEVELS][[*LEVELS].index(self.formula.simplify) + 1 :]
        for level in levels:
            formula = self._formula(level)
            if formula and (level == "full" or formula.clause_count < self.formula.clause_count):
                cause = "units" if level == "units" else "encoding"
                remedy = self._remedy(LEVELS[level], cause, own.algorithm, formula, own.budget)
                yield from self._try([remedy], RUNG_SHARE, TRIAL_SHARE)
                if remedy.needs_no_search:
                    return

    def _other_algorithms(self) -> Iterator[Remedy]:
        own = self.unchanged and self.unchanged.algorithm.key
        fitting = COST_ALGORITHMS if self.formula.original.objective.has_soft else OTHER_ALGORITHMS
        keys = [key for key in fitting if key in ALGORITHMS and key != own]
        others = [
            self._remedy(
                ALGORITHMS[key].title, "algorithm", choose(key, {}), self.formula, self.steps
            )
            for key in keys
        ]
        yield from self._try(others, LONG_RUNG_SHARE, TRIAL_SHARE)
        if (full := self._formula("full")) and _is_worth_searching(full, self.formula):
            others = [
                replace(other, title=f"{other.title} after preprocessing", formula=full, trials=[])
                for other in others
            ]
            yield from self._try(others, LONG_RUNG_SHARE, TRIAL_SHARE)
        changes = [r for r in self.remedies if r.cause not in ("unlucky", "too_few_steps")]
        promising = ranked(r for r in changes if not r.needs_no_search)
        longer = [self._longer(r, steps, r.cause) for steps in self.longer[-1:] for r in promising]
        yield from self._try(longer, 1, LONG_TRIAL_SHARE)

    def _try(self, remedies: list[Remedy], share: float, each: float) -> Iterator[Remedy]:
        """The first of these that is a cure, if one is."""
        needed, failures = self.successes_needed, self.failures_to_stop
        self.remedies = [*self.remedies, *remedies]
        finishing = self.runner.run_trials(
            remedies, self.cure_seeds, self._within(share), each, failures, self.deadline
        )
        with closing(finishing):
            any(remedy.solved >= needed for remedy in finishing)
        for remedy in remedies:
            if remedy.solved >= needed:
                yield remedy
                return
            if remedy.failed < failures:
                self.not_tried.append(remedy.title)

    def _formula(self, level: str) -> Formula | None:
        """The simplified formula, unless that takes too long."""
        if level not in self._formulas:
            job = self.runner.job_until(self._within(LONG_RUNG_SHARE), LEVELS[level].capitalize())
            try:
                formula = self._formulas[level] = simplified(self.formula, level, job)
            except (Cancelled, InputError):
                self._formulas[level] = None
                self.not_tried.append(LEVELS[level])
                return None
            if len(formula.empty_hard_clauses):
                raise Refuted(LEVELS[level])
        return self._formulas[level]

    def _within(self, share: float) -> float:
        return min(self.runner.spent + share, self.deadline)

    @staticmethod
    def _longer(remedy: Remedy, steps: int, cause: str) -> Remedy:
        title = "" if remedy.title == UNCHANGED else f"{remedy.title}, "
        title += counted(steps, "step")
        return replace(remedy, title=title, cause=cause, budget=steps, trials=[])


def _longer_budgets(steps: int) -> list[int]:
    budgets = [10 * steps]
    while 10 * budgets[-1] <= MANY_STEPS:
        budgets.append(10 * budgets[-1])
    return budgets


def _is_worth_searching(simpler: Formula, formula: Formula) -> bool:
    """Whether it leaves something to search, and much less than there was."""
    shrinks = simpler.used_count < MAX_REMAINING_SHARE * formula.used_count
    return len(simpler.literals) > 0 and (
        shrinks or simpler.clause_count < MAX_REMAINING_SHARE * formula.clause_count
    )
