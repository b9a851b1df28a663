"""The diagnosis on show, and the slow checks that fill it in. The tab's cards share it."""

import asyncio
from collections.abc import Callable
from typing import Any

from sls import InputError, Run
from sls.diagnosis import Diagnosis, Job
from sls.diagnosis.findings import Evidence
from sls.diagnosis.truth import SECONDS
from views import jobs
from views.diagnose.later import settled
from views.store import Store

TRUTH, REMEDIES = "Asking the complete solver", "Testing remedies"
KEPT = 12  # diagnoses, so that going back to a branch or a range costs nothing
HEAD_START = 1  # second, in which the solver may show that remedies are pointless
ZOOM_MARGIN = 20  # steps

Subject = tuple[Run, int, int]


class Case:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.diagnosis: Diagnosis | None = None
        self.evidence: Evidence | None = None  # the one that the visitor is following
        self.panel = "revisits"
        self.checking: set[str] = set()  # of TRUTH and REMEDIES
        self._subject: Subject | None = None
        self._kept: dict[Subject, Diagnosis] = {}
        self._task: asyncio.Task[None] | None = None
        store.param.watch(self._leave, "tab")

    @property
    def subject(self) -> Subject:
        return self.store.run, *(self.store.selection or (0, self.store.steps))

    @property
    def in_focus(self) -> Subject:
        """What the views behind the verdict show: the evidence's steps, or else all that count."""
        evidence = self.evidence
        if evidence and evidence.first_step < evidence.last_step and self._subject == self.subject:
            return self.store.run, evidence.first_step, evidence.last_step
        return self.subject

    @property
    def is_stale(self) -> bool:
        diagnosis = self.diagnosis
        return not diagnosis or (diagnosis.run, diagnosis.first, diagnosis.last) != self.subject

    @property
    def state(self) -> tuple[Any, ...]:
        """It changes whenever there is something new to show."""
        diagnosis = self.diagnosis
        if diagnosis is None:
            return ()
        truth = diagnosis.truth_so_far
        trials = [len(remedy.trials) for remedy in diagnosis.remedies_so_far]
        return diagnosis, self.is_stale, {*self.checking}, truth and truth.sentences, trials

    def keep_up(self) -> None:
        """Start on a new diagnosis if the run or the range has changed."""
        if self._subject != self.subject:
            self._subject, self.evidence = self.subject, None
            self._start(self._diagnose(self.subject))

    def follow(self, evidence: Evidence) -> None:
        """Show the steps and the view behind a piece of evidence."""
        store, length = self.store, evidence.last_step - evidence.first_step
        self.evidence, store.zoom = evidence, None
        if evidence.view == "trajectory":
            margin = max(length, ZOOM_MARGIN)
            store.look_at(evidence.first_step - margin, length + 2 * margin)
        elif evidence.view != "truth":
            self.panel = "plateau" if evidence.view == "hole" else evidence.view
        store.seek(evidence.last_step)

    def find_truth(self, seconds: float) -> None:
        if self.diagnosis and not self.checking:
            self._start(self._find_truth(self.diagnosis, seconds))

    def try_remedies(self, steps: int | None) -> None:
        if self.diagnosis and not self.checking:
            self._start(self._try_remedies(self.diagnosis, steps))

    def _start(self, work: Any) -> None:
        if self._task:
            self._task.cancel()
        self.checking, self._task = set(), self.store.spawn(work)

    def _leave(self, _change: Any) -> None:
        """A hidden tab does no work. What was cut short begins again when it is next shown."""
        if self._task and self._task.cancel():
            self._subject = None

    async def _diagnose(self, subject: Subject) -> None:
        if subject in self._kept:
            self.diagnosis, self.store.changed = self._kept[subject], True
            return
        run, first, last = subject
        await settled(self.store)
        diagnosis = await self.store.work("Diagnosing", lambda _: run.diagnose(first, last))
        self.diagnosis = diagnosis
        async with asyncio.TaskGroup() as checks:
            truth = checks.create_task(self._find_truth(diagnosis, SECONDS))
            await asyncio.wait([truth], timeout=HEAD_START)
            await self._try_remedies(diagnosis, None)
        kept = [item for item in self._kept.items() if item[0][0] in self.store.branches]
        self._kept = dict([*kept, (subject, diagnosis)][-KEPT:])

    async def _find_truth(self, diagnosis: Diagnosis, seconds: float) -> None:
        await self._check(TRUTH, lambda job: diagnosis.find_truth(seconds, job))
        if not diagnosis.needs_remedy:
            self.store.cancel_jobs(REMEDIES)

    async def _try_remedies(self, diagnosis: Diagnosis, steps: int | None) -> None:
        await self._check(REMEDIES, lambda job: diagnosis.try_remedies(steps=steps, job=job))

    async def _check(self, label: str, check: Callable[[Job], object]) -> None:
        def work(shown: jobs.Job) -> None:
            def report(share: float, doing: str) -> None:
                shown.progress = f"{doing} ({share:.0%})"

            check(Job(report, shown.cancelled))

        checking = self.checking  # a new diagnosis gets a set of its own
        checking.add(label)
        self.store.changed = True
        try:
            await self.store.work(label, work)
        except InputError as error:  # the other check goes on
            self.store.tell(str(error), is_error=True)
        finally:
            checking.discard(label)
            self.store.changed = True
