"""The diagnosis on show, and the slow experiments that fill it in. The tab's cards share it."""

from operator import attrgetter
from typing import ClassVar, NamedTuple

import param

from sls import Run
from sls.diagnosis import Diagnosis
from sls.diagnosis.constraints import Constraints
from sls.diagnosis.findings import Evidence
from sls.diagnosis.remedies import Remedy
from views.parts.card import Card
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.latest_task import LatestTask, Result
from views.state.recording import open_run
from views.state.store import Store

READING, TRIALS, TRUTH = "Diagnosing", "Trying changes", "Asking the complete solver"
CACHE_SIZE = 12  # diagnoses, so that going back to a branch or a range costs nothing

Subject = tuple[Run, int, int]


class Findings(NamedTuple):
    diagnosis: Diagnosis
    blame: list[str] | None  # sentences on what stays false; they take longer


class Experiment(NamedTuple):
    diagnosis: Diagnosis
    label: str  # TRIALS or TRUTH
    seconds: float | None  # a time limit, in place of the usual one


class DiagnosisState(param.Parameterized):
    evidence: param.Parameter[Evidence | None] = param.Parameter(doc="The one being followed.")
    panel = param.String("revisits", doc="The group of views on show beneath the trajectory.")

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store, tasks = store, store.tasks
        self.reading = LatestTask(tasks, READING, self._read, delay=store.debounce)
        self.experiment = LatestTask(tasks, TRIALS, _run_experiment, keeps_partial=True)
        self.experiment.on_result = self._remember
        self._cache: dict[Subject, Diagnosis] = {}
        self._has_experiment = False

    @property
    def subject(self) -> Subject:
        return self.store.run, *self.store.selected_steps

    @property
    def diagnosis(self) -> Diagnosis | None:
        return self.reading.value.diagnosis if self.reading.value else None

    @property
    def constraints(self) -> Constraints | None:
        findings = self.reading.value
        if findings is None or findings.blame is None:
            return None
        return findings.diagnosis.constraints_so_far

    @property
    def busy_with(self) -> str | None:
        key = self.experiment.key
        return key.label if key and self.experiment.is_running else None

    @property
    def placeholder(self) -> str:
        """What stands in place of a finding that is not there yet."""
        return "The diagnosis was stopped." if self.reading.was_stopped else "Reading the trace…"

    def request(self) -> None:
        """Read the trace if the run or the range has changed, and then begin the experiments."""
        was_hidden_midway = self._has_experiment and self.experiment.key is None
        result, diagnosis = self.reading.result, self.diagnosis
        if self.reading.key != self.subject or was_hidden_midway:
            self.restart()
        elif result and result.is_complete and diagnosis and not self._has_experiment:
            if diagnosis.needs_trials or not diagnosis.cause_so_far:
                self.try_for(TRIALS)
            elif not diagnosis.truth_so_far:
                self.try_for(TRUTH)

    def restart(self) -> None:
        self.experiment.cancel()
        self._has_experiment, self.evidence = False, None
        self.reading.start(self.subject)

    def try_for(self, label: str, seconds: float | None = None) -> None:
        if self.diagnosis and not self.busy_with:
            self._has_experiment = True
            self.experiment.start(Experiment(self.diagnosis, label, seconds))

    async def open_trial(self, remedy: Remedy) -> bool:
        """Its best trial, as a branch, so that there is a way back to the run that was stuck."""
        run = self.store.run
        return await open_run(
            self.store,
            lambda job: remedy.branch(run, job),
            attrgetter("best_step"),
            as_branch=True,
            ahead=0,
        )

    def _read(self, subject: Subject, job: PageJob) -> Findings:
        run, first, last = subject
        diagnosis = self._cache.get(subject) or run.diagnose(first, last)
        job.partial = Findings(diagnosis, None)
        return Findings(diagnosis, diagnosis.blame.sentences)

    def _remember(self, result: Result[Experiment, Diagnosis]) -> None:
        if not self.experiment.is_running and self.reading.key:
            kept = [item for item in self._cache.items() if item[0][0] in self.store.branches]
            self._cache = dict([*kept, (self.reading.key, result.key.diagnosis)][-CACHE_SIZE:])


class DiagnosisCard(Card):
    """The diagnosis is worked on for as long as one of its cards is on show."""

    watches: ClassVar[tuple[str, ...]] = ("run", "steps", "selection")

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent)
        self.state = state
        self.observe(state.reading, state.experiment)
        state.param.watch(self.refresh, "evidence")

    def request_results(self) -> None:
        self.state.request()

    def update(self) -> None:
        self.present(self.state.diagnosis)

    def present(self, diagnosis: Diagnosis | None) -> None:
        raise NotImplementedError


def _run_experiment(experiment: Experiment, job: PageJob) -> Diagnosis:
    diagnosis, job.label, seconds = experiment
    job.partial = diagnosis  # it fills in as the trials end
    find = diagnosis.find_cause if job.label == TRIALS else diagnosis.find_truth
    find(seconds, job) if seconds else find(job=job)
    return diagnosis
