"""One visitor's batch: its rows as they arrive, and the summary of them that is on show."""

import asyncio
import time
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from sls import Formula, Run
from sls.experiments.batch import Batch, algorithm_of
from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.row import MEASURES, Row
from sls.experiments.runner import rows_of
from sls.experiments.sweep import Sweep
from sls.experiments.transition import Transition
from sls.runs.simplification import simplified
from views.state import instances
from views.state.jobs import PageJob
from views.state.latest_task import LatestTask
from views.state.recording import new_run, open_run, record
from views.state.store import Store

RUNNING = "Running the batch"
PAUSE_FACTOR = 4  # while rows arrive, a summary waits so many times what the last one took
ALL_INSTANCES = ""


@dataclass(frozen=True, eq=False)
class BatchRun:
    batch: Batch
    sweep: Sweep | None
    rows: list[Row] = field(default_factory=list)

    @property
    def measures(self) -> list[str]:
        counted = all(algorithm_of(label).counts_evaluations for label in self.batch.algorithms)
        return [measure for measure in MEASURES if counted or measure != "evaluations"]


class SummaryKey(NamedTuple):
    run: BatchRun
    rows: int
    instance: str
    measure: str
    target: int | None


class Summaries(NamedTuple):
    of_runs: BatchSummary | None = None
    of_formulas: Transition | None = None  # of a recipe


class LiveBatch:
    def __init__(self, store: Store) -> None:
        self.store, self.instance, self.measure = store, ALL_INSTANCES, "steps"
        self.target: int | None = None  # a cost that the visitor has given
        self.running = LatestTask(store.tasks, RUNNING, _collect, keeps_partial=True)
        self.running.runs_unseen = True
        self.summarizing = LatestTask(
            store.tasks, "", self._summarize, is_queued=True, delay=self._pause
        )
        self.replayed: Formula | None = None  # the fresh formula that was last made again
        self._summary_seconds = 0.0

    @property
    def summary(self) -> BatchSummary | None:
        """The newest of this batch. None until a run has ended."""
        return self._summaries.of_runs

    @property
    def transition(self) -> Transition | None:
        return self._summaries.of_formulas

    @property
    def _summaries(self) -> Summaries:
        newest = self.summarizing.newest
        is_current = newest and newest.key.run is self.running.key
        return newest.value if newest and is_current and newest.value else Summaries()

    @property
    def is_running(self) -> bool:
        """Until the summary has all the rows."""
        run, newest = self.running.key, self.summarizing.newest
        is_summarized = run and newest and newest.key[:2] == (run, len(run.rows))
        return self.running.is_running or bool(run and not is_summarized)

    def start(self, run: BatchRun) -> None:
        self.instance, self.measure, self.store.has_batch = ALL_INSTANCES, "steps", True
        self.target = None
        self.running.start(run)

    def request_summary(self) -> None:
        if run := self.running.key:
            key = SummaryKey(run, len(run.rows), self.instance, self.measure, self.target)
            self.summarizing.request(key)

    async def replay(self, row: Row) -> None:
        """Run it again with a trace, and show its last step in Explore."""
        assert self.running.key
        instance = self.running.key.batch.instances[row.instance]

        def make(job: PageJob) -> Run:
            if isinstance(instance, Formula):
                formula = instance
            else:  # by its recipe, so that a link can name it
                self.replayed = instances.instance(str(replace(instance.recipe, seed=row.seed)))
                formula = simplified(self.replayed, instance.simplify, job)
            run = new_run(formula, algorithm_of(row.algorithm), row.seed)
            record(run, row.steps, job)
            return run

        if await open_run(self.store, make, lambda run: run.steps, ahead=0):
            self.store.tab = "explore"

    async def _pause(self) -> None:
        await asyncio.sleep(PAUSE_FACTOR * self._summary_seconds * self.running.is_running)

    def _summarize(self, key: SummaryKey, _job: PageJob) -> Summaries:
        began, run = time.monotonic(), key.run
        rows = [r for r in run.rows[: key.rows] if key.instance in (ALL_INSTANCES, r.instance)]
        summary = BatchSummary.of(run.batch, run.sweep, rows, key.measure, key.target)
        transition = Transition.of(run.batch, run.rows[: key.rows], key.measure)
        for point in chain.from_iterable(transition.curves.values()):
            point.precompute()
        self._summary_seconds = time.monotonic() - began
        return Summaries(summary, transition if transition.curves else None)


def _collect(run: BatchRun, job: PageJob) -> BatchRun:
    job.progress, job.partial = "no run has ended yet", run
    with closing(rows_of(run.batch, stop=job.stop)) as rows:
        for row in rows:
            run.rows.append(row)
            job.progress = f"{len(run.rows):,} of {len(run.batch):,} runs"
    return run
