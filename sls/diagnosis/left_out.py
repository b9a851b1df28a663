"""The unchanged run, with each family of constraints left out in turn."""

from collections.abc import Iterable
from dataclasses import replace

from sls.diagnosis.ladder import TRIAL_SHARE, Ladder
from sls.diagnosis.remedies import Remedy
from sls.model.errors import InputError
from sls.model.job import Cancelled
from sls.model.wording import shortened
from sls.runs.simplification import simplified

SHARE = 0.35  # of the diagnosis's time
MAX_FAMILIES = 24


class LeftOut:
    """This changes the problem, so its results are no cures. Another thread may poll them."""

    def __init__(self, ladder: Ladder, families: Iterable[str]) -> None:
        """`families` are in the order of trying."""
        self._ladder, self._families = ladder, list(families)
        self.steps = ladder.steps  # of each trial
        self._needed, self._failures = ladder.successes_needed, ladder.failures_to_stop
        self.experiments: dict[str, Remedy] = {}
        self.is_finished = False

    @property
    def tried(self) -> list[Remedy]:
        return [each for each in self.experiments.values() if each.trials]

    @property
    def culprits(self) -> list[str]:
        """The families without which the run succeeds."""
        return [name for name, each in self.experiments.items() if each.solved >= self._needed]

    @property
    def helping(self) -> list[str]:
        """Those without which it succeeds on some seeds only."""
        return [name for name, each in self.experiments.items() if 0 < each.solved < self._needed]

    @property
    def not_tried(self) -> list[str]:
        """Or not to the end."""
        failed = {n for n, each in self.experiments.items() if each.failed >= self._failures}
        settled = failed.union(self.culprits)
        return [name for name in self._families if name not in settled]

    def run(self, unchanged: Remedy) -> None:
        runner, original = self._ladder.runner, unchanged.formula.original
        deadline = runner.spent + SHARE
        for name in self._families[:MAX_FAMILIES]:
            title = f"without {shortened(name)}"
            job = runner.job_until(deadline, f"Trying {title}")
            if job.cancelled:
                break
            rest = original.without(original.grouping.clauses_in(original.families[name]))
            try:
                rest = simplified(rest, unchanged.simplify, job)
            except (Cancelled, InputError):
                continue
            experiment = replace(unchanged, title=title, formula=rest, budget=self.steps, trials=[])
            self.experiments = self.experiments | {name: experiment}
            seeds = self._ladder.cure_seeds
            list(runner.run_trials([experiment], seeds, deadline, TRIAL_SHARE, self._failures))
        self.is_finished = True
