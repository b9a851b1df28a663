"""One visitor's batch: its rows as they arrive, and the reading of them that is on show."""

import asyncio
import time
from contextlib import closing

import param

from sls import Run
from sls.experiments.batch import Batch, algorithm_of
from sls.experiments.batch_statistics import Reading
from sls.experiments.row import MEASURES, Row
from sls.experiments.runner import rows_of
from sls.experiments.sweep import Sweep
from views.state.jobs import BackgroundTask, in_thread
from views.state.recording import new_run, open_run, record
from views.state.store import Store

RUNNING = "Running the batch"
LEAST_PAUSE = 0.4  # seconds between two readings while rows arrive
PAUSE_FACTOR = 4  # and at least so many times what the last one took
ALL_INSTANCES = ""


class LiveBatch(param.Parameterized):
    batch = param.ClassSelector(class_=Batch, doc="None until the first one starts.")
    reading = param.ClassSelector(class_=Reading, doc="None until a run has ended.")
    is_running = param.Boolean(False)

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self.sweep: Sweep | None = None
        self.rows: list[Row] = []
        self.instance, self.measure = ALL_INSTANCES, "steps"
        self._reading_now = asyncio.Lock()

    @property
    def measures(self) -> list[str]:
        counted = all(algorithm_of(label).counts_evaluations for label in self.batch.algorithms)
        return [measure for measure in MEASURES if counted or measure != "evaluations"]

    async def run(self, batch: Batch, sweep: Sweep | None) -> None:
        async with self._reading_now:
            self.sweep, self.rows, self.instance, self.measure = sweep, [], ALL_INSTANCES, "steps"
            self.param.update(batch=batch, reading=None, is_running=True)
            self.store.has_batch = True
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
            self.is_running = False

    def _collect(self, job: BackgroundTask) -> None:
        job.progress = "no run has ended yet"
        with closing(rows_of(self.batch, stop=job.stop)) as rows:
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

    async def replay(self, row: Row) -> None:
        """Run it again with a trace, and show its last step in Explore."""
        formula = self.batch.instances[row.instance]

        def make(job: BackgroundTask) -> Run:
            run = new_run(formula, algorithm_of(row.algorithm), row.seed)
            record(run, row.steps, job)
            return run

        if await open_run(self.store, make, lambda run: run.steps, ahead=0):
            self.store.tab = "explore"
