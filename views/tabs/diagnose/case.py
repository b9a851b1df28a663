"""The diagnosis on show, and the slow experiments that fill it in. The tab's cards share it."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, ClassVar

import param

from sls import InputError, Run
from sls.diagnosis import Diagnosis
from sls.diagnosis.findings import Evidence
from sls.diagnosis.remedies import Remedy
from views.parts.card import Card
from views.parts.view import View
from views.state.jobs import BackgroundTask, Stopped
from views.state.recording import open_run
from views.state.store import Store
from views.tabs.diagnose.latest_answer import settled

READING, TRIALS, TRUTH = "Diagnosing", "Trying changes", "Asking the complete solver"
KEPT = 12  # diagnoses, so that going back to a branch or a range costs nothing

Subject = tuple[Run, int, int]


class Case(param.Parameterized):
    diagnosis = param.ClassSelector(class_=Diagnosis, doc="None while the trace is being read.")
    blame = param.List(None, allow_None=True, doc="Sentences on what stays false.")
    evidence = param.ClassSelector(class_=Evidence, doc="The one that the visitor is following.")
    panel = param.String("revisits", doc="The group of views on show beneath the trajectory.")
    busy_with = param.String(None, doc="TRIALS or TRUTH. It is triggered as the work goes on.")
    was_cut_short = param.Boolean(False, doc="Reading the trace was stopped, or refused.")

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store, self.cards = store, list[View]()
        self._subject: Subject | None = None
        self._kept: dict[Subject, Diagnosis] = {}
        self._task: asyncio.Task[None] | None = None
        store.workplace.param.watch(self._pass_on_progress, "jobs")

    @property
    def subject(self) -> Subject:
        return self.store.run, *(self.store.selection or (0, self.store.steps))

    def keep_up(self) -> None:
        """Start on a new diagnosis if the run or the range has changed."""
        if self._subject != self.subject:
            self._subject = self.subject
            self.param.update(diagnosis=None, blame=None, evidence=None, was_cut_short=False)
            self._start(self._diagnose(self.subject))

    def start_again(self) -> None:
        self._subject = None
        self.keep_up()

    @property
    def waiting(self) -> str:
        """What stands in place of a finding that is not there yet."""
        return "The diagnosis was stopped." if self.was_cut_short else "Reading the trace…"

    def rest_if_unseen(self) -> None:
        """What is cut short begins again when a card is next shown."""
        if not any(card.is_shown for card in self.cards) and self._task and self._task.cancel():
            self._subject = None

    def find_cause(self, seconds: float) -> None:
        if (diagnosis := self.diagnosis) and not self.busy_with:
            self._start(self._work(TRIALS, lambda job: diagnosis.find_cause(seconds, job)))

    def find_truth(self, seconds: float) -> None:
        if (diagnosis := self.diagnosis) and not self.busy_with:
            self._start(self._work(TRUTH, lambda job: diagnosis.find_truth(seconds, job)))

    async def open_trial(self, remedy: Remedy) -> bool:
        """Its best trial, as a branch, so that there is a way back to the run that was stuck."""
        run = self.store.run
        return await open_run(
            self.store, lambda job: remedy.branch(run, job), _best_step, as_branch=True, ahead=0
        )

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        if self._task:
            self._task.cancel()
        self.busy_with, self._task = None, self.store.spawn(work)

    async def _diagnose(self, subject: Subject) -> None:
        (run, first, last), known = subject, self._kept.get(subject)
        obtain = self.store.obtain
        await settled(self.store)
        try:
            diagnosis = known or await obtain(READING, lambda _: run.diagnose(first, last))
            self.diagnosis = diagnosis
            self.blame = await obtain(READING, lambda _: diagnosis.blame.sentences)
        except (Stopped, InputError):
            self.was_cut_short = True
            raise
        if not diagnosis.cause_so_far:
            await self._work(TRIALS, lambda job: diagnosis.find_cause(job=job))
        elif not diagnosis.truth_so_far:
            await self._work(TRUTH, lambda job: diagnosis.find_truth(job=job))
        kept = [item for item in self._kept.items() if item[0][0] in self.store.branches]
        self._kept = dict([*kept, (subject, diagnosis)][-KEPT:])

    async def _work(self, label: str, work: Callable[[BackgroundTask], object]) -> None:
        self.busy_with = label
        try:
            await self.store.work(label, work)
        finally:
            if self._task in (asyncio.current_task(), None):  # and not one that took over
                self.busy_with = None

    def _pass_on_progress(self, _change: object) -> None:
        if self.busy_with:
            self.param.trigger("busy_with")


class CaseCard(Card):
    """The case is worked on for as long as one of its cards is on show."""

    follows: ClassVar[tuple[str, ...]] = ("run", "steps", "selection")

    def __init__(self, parent: View, case: Case) -> None:
        super().__init__(parent)
        self.case = case
        case.cards.append(self)
        case.param.watch(
            self.refresh, ["diagnosis", "blame", "evidence", "busy_with", "was_cut_short"]
        )

    def update(self) -> None:
        self.case.keep_up()
        self.present(self.case.diagnosis)

    def present(self, diagnosis: Diagnosis | None) -> None:
        raise NotImplementedError

    def on_shown_or_hidden(self) -> None:
        self.case.rest_if_unseen()
        self.refresh()


def _best_step(run: Run) -> int:
    return int(run.trace.unsat.argmin())
