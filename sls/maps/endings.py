"""Where an algorithm's runs on a small formula end."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from sls.algorithms import Algorithm
from sls.experiments.batch import Batch, Task, algorithm_of
from sls.experiments.row import StopCheck
from sls.experiments.threads import in_threads
from sls.maps.landscape import Landscape
from sls.maps.plateaus import Plateau
from sls.model.arrays import Array
from sls.model.job import Job
from sls.model.wording import counted
from sls.runs.run import CoreRun

RUNS = 200
STEPS_PER_VARIABLE = 5  # given long enough, nearly every run on a small formula ends solved


@dataclass(frozen=True)
class Endings:
    algorithm: str
    steps: int  # the cutoff
    indices: Array  # per run that finished: its last cell

    def shares(self, space: Landscape) -> dict[int, float]:
        """By plateau number: the share of the runs that end there."""
        counts = Counter(space.plateaus.numbers[self.indices].tolist())
        return {number: count / len(self.indices) for number, count in sorted(counts.items())}

    def describe(self, space: Landscape, plateau: Plateau) -> str:
        share = (space.plateaus.numbers[self.indices] == plateau.number).mean()
        runs = f"{len(self.indices):,} runs of {algorithm_of(self.algorithm).title}"
        return f"Of {runs}, cut off at {counted(self.steps, 'step')}, {share:.0%} end here."


def endings(
    space: Landscape,
    algorithm: str | Algorithm,
    runs: int = RUNS,
    steps: int | None = None,
    *,
    seed: int = 1,
    job: Job | None = None,
) -> Endings:
    """Run an algorithm from many random cells, each time to a best cell or for so many steps."""
    formula, job = space.formula, job or Job()
    steps = STEPS_PER_VARIABLE * formula.variables if steps is None else steps
    batch = Batch.of([formula], [algorithm], runs, seed, steps)
    chosen = algorithm_of(batch.algorithms[0])

    def last_cell(task: Task, check_stop: StopCheck) -> int:
        run = CoreRun(formula, chosen, task.seed, record=False)
        run.advance(
            batch.options.max_steps, target=space.best_score.cost, _watch=lambda _: check_stop()
        )
        return space.index_of(run.cell)

    indices = []
    with closing(in_threads(last_cell, batch, 1, job.stop)) as finishing:
        for index in finishing:
            indices.append(index)
            job.report(len(indices) / len(batch), f"Running {chosen.title}")
    return Endings(batch.algorithms[0], batch.options.max_steps, np.array(indices, np.int64))
