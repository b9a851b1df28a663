"""One visitor's batch: its rows as they arrive, and the reading of them that is on show."""

import asyncio
import time
from contextlib import closing

from sls import Run
from sls.experiments.batch import Batch, algorithm_of
from sls.experiments.reading import Reading
from sls.experiments.row import MEASURES, Row
from sls.experiments.runner import rows_of
from sls.experiments.sweep import Sweep
from views.jobs import Job, in_thread
from views.recording import new_run, open_run, record
from views.store import Store

RUNNING = "Running the batch"
LEAST_PAUSE = 0.4  # seconds between two readings while rows arrive
PAUSE_FACTOR = 4  # and at least so many times what the last one took
ALL_INSTANCES = ""


class Trial:
    def __init__(self, store: Store, batch: Batch, sweep: Sweep | None) -> None:
        self.store, self.batch, self.sweep = store, batch, sweep
        self.rows: list[Row] = []
        self.is_running = True
        self.instance, self.measure = ALL_INSTANCES, "steps"
        self.reading: Reading | None = None
        self._reading_now = asyncio.Lock()

    @property
    def measures(self) -> list[str]:
        counted = all(algorithm_of(label).counts_evaluations for label in self.batch.algorithms)
        return [measure for measure in MEASURES if counted or measure != "evaluations"]

    async def run(self) -> None:
        collecting = asyncio.ensure_future(self.store.work(RUNNING, self._collect))
        pause, seen = LEAST_PAUSE, 0
        try:
            while not (await asyncio.wait([collecting], timeout=pause))[0]:
                if len(self.rows) > seen:
                    began, seen = time.monotonic(), len(self.rows)
                    await self.read()
                    pause = max(LEAST_PAUSE, PAUSE_FACTOR * (time.monotonic() - began))
            await self.read()
            collecting.result()
        finally:
            collecting.cancel()
            self.is_running, self.store.changed = False, True

    def _collect(self, job: Job) -> None:
        job.progress = "no run has ended yet"
        with closing(rows_of(self.batch, stop=job.cancelled)) as rows:
            for row in rows:
                self.rows.append(row)
                job.progress = f"{len(self.rows):,} of {len(self.batch):,} runs"

    async def read(self) -> None:
        """Bring the reading up to date with the rows, the instance and the measure."""
        async with self._reading_now:
            rows = [row for row in self.rows if self.instance in (ALL_INSTANCES, row.instance)]
            measure = self.measure
            self.reading = await in_thread(
                lambda: Reading.of(self.batch, self.sweep, rows, measure)
            )
            self.store.changed = True

    async def replay(self, row: Row) -> None:
        """Run it again with a trace, and show its last step in Explore."""

        def make(job: Job) -> Run:
            run = new_run(self.batch.instances[row.instance], algorithm_of(row.algorithm), row.seed)
            record(run, row.steps, job)
            return run

        if await open_run(self.store, make, lambda run: run.steps, ahead=0):
            self.store.tab = "explore"
