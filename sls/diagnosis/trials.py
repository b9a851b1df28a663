"""Runs the trials of remedies: seed by seed, on several cores, within one time budget."""

import math
import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing, suppress

from sls.algorithms import Algorithm
from sls.diagnosis.remedies import Remedy, Trial
from sls.experiments.row import StopCheck
from sls.experiments.threads import in_threads
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Job
from sls.model.objective import Score
from sls.runs.run import CoreRun

SMALLEST = Formula([[1, 2], [-1, 2], [1, -2]])


class TrialRunner:
    """Times are shares of the budget of `seconds`. Compiling does not count."""

    def __init__(self, seconds: float, job: Job, cores: int | None) -> None:
        self.seconds, self.job, self.cores = seconds, job, cores
        self._began = time.perf_counter()
        self._compiled: set[str] = set()

    @property
    def spent(self) -> float:
        if self.job.cancelled or self.seconds <= 0:
            return math.inf
        return (time.perf_counter() - self._began) / self.seconds

    def report(self, doing: str) -> None:
        self.job.report(self.spent, doing)

    def job_within(self) -> Job:
        """For work that keeps its own time. It is cancelled with the whole job."""
        return Job(lambda _, doing: self.report(doing), self.job.stop)

    def job_until(self, deadline: float, doing: str) -> Job:
        """For work that is no trial. It is cancelled with the whole job, or at the deadline."""
        self.report(doing)
        return _JobWithDeadline(self, deadline)

    def run_trials(
        self,
        remedies: Sequence[Remedy],
        seeds: Sequence[int],
        deadline: float,
        each: float = math.inf,
        failures: float = math.inf,
        grace: float = 0,
    ) -> Generator[Remedy, None, None]:
        """Yield each remedy, in order, once it has had all the seeds or `failures` failures.

        A trial is cut short after `each`. At the `deadline` the rest are abandoned, except that a
        remedy which has solved the formula may go on until `grace`. Trials are entered in the
        order of their seeds, so the number of cores changes nothing but the time.
        """

        def is_settled(remedy: Remedy) -> bool:
            done = len(remedy.trials)
            return done == len(seeds) or done - remedy.solved >= failures

        def is_wanted(remedy: Remedy) -> bool:
            in_time = self.spent < max(deadline, grace if remedy.solved else 0)
            return in_time and not is_settled(remedy)

        def work(
            task: tuple[Remedy, int], check_stop: StopCheck
        ) -> tuple[Remedy, int, Trial | None]:
            def should_continue(run: CoreRun) -> bool:
                check_stop()
                return is_wanted(remedy) and run.seconds < each * self.seconds

            remedy, place = task
            try:
                trial = remedy.attempt(seeds[place], should_continue)
            except InputError:  # a plugin that fails with these settings, or a formula too large
                trial = Trial(seeds[place], False, 0, Score(remedy.formula.clause_count), True)
            return remedy, place, None if trial.cut_short and not is_wanted(remedy) else trial

        if self.spent >= deadline:
            return
        self._compile(remedy.algorithm for remedy in remedies)
        tasks = ((r, place) for r in remedies for place in range(len(seeds)) if is_wanted(r))
        waiting, finished = list(remedies), {}
        with closing(in_threads(work, tasks, self.cores, self.job.stop)) as results:
            for remedy, place, trial in results:
                finished[remedy, place] = trial
                while not is_settled(remedy) and (
                    due := finished.get((remedy, len(remedy.trials)))
                ):
                    remedy.trials.append(due)
                while waiting and is_settled(waiting[0]):
                    yield waiting.pop(0)
                self.report(f"Trying {(waiting or [remedy])[0].title}")

    def _compile(self, algorithms: Iterable[Algorithm]) -> None:
        def work(algorithm: Algorithm, _check_stop: StopCheck) -> None:
            with suppress(InputError):
                CoreRun(SMALLEST, algorithm, record=False)

        new = {each.key: each for each in algorithms if each.key not in self._compiled}
        began = time.perf_counter()
        list(
            in_threads(work, new.values(), 1, self.job.stop)
        )  # in a thread, so that it can be stopped
        self._began += time.perf_counter() - began
        self._compiled.update(new)


class _JobWithDeadline(Job):
    def __init__(self, runner: TrialRunner, deadline: float) -> None:
        super().__init__()
        self._runner, self._deadline = runner, deadline

    @property
    def cancelled(self) -> bool:
        return self._runner.spent >= self._deadline
