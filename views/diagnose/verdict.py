"""The three answers: why the run went as it did, what is true, and what would help."""

from typing import Any

from sls import InputError
from sls.declared import whole_number
from sls.diagnosis import Diagnosis, Job
from sls.diagnosis.findings import STUCK
from sls.diagnosis.remedies import comparison
from views.diagnose.case import REMEDIES, TRUTH, Case
from views.recording import open_run
from views.view import View, action

LONGER_SECONDS = 60
MOST_STEPS = 2_000_000  # for each trial of a remedy


class Answer(View):
    def __init__(self, case: Case) -> None:
        super().__init__(case.store)
        self.case = case

    def inputs(self) -> tuple[Any, ...]:
        return self.case.state

    @property
    def diagnosis(self) -> Diagnosis:
        if self.case.diagnosis is None or self.case.is_stale:
            raise InputError("The diagnosis is being redone. Try again in a moment.")
        return self.case.diagnosis


class Verdict(Answer):
    name = "verdict"

    def inputs(self) -> tuple[Any, ...]:
        return self.case.state, self.case.evidence

    def context(self) -> dict[str, Any]:
        return {"diagnosis": self.case.diagnosis, "stuck": STUCK}

    @action
    def follow(self, place: str) -> None:
        evidence = [item for finding in self.diagnosis.findings for item in finding.evidence]
        self.case.follow(evidence[whole_number(place, "The evidence", len(evidence) - 1)])


class GroundTruth(Answer):
    name, template = "truth", "views/diagnose/truth.jinja"

    def context(self) -> dict[str, Any]:
        diagnosis = self.case.diagnosis
        return {
            "diagnosis": diagnosis,
            "truth": diagnosis and diagnosis.truth_so_far,
            "is_working": TRUTH in self.case.checking,
            "seconds": LONGER_SECONDS,
        }

    @action
    def ask_again(self, _value: str) -> None:
        self.case.find_truth(LONGER_SECONDS)


class Remedies(Answer):
    name, template = "remedies", "views/diagnose/remedies.jinja"

    def context(self) -> dict[str, Any]:
        diagnosis = self.case.diagnosis
        tried = diagnosis.remedies_so_far if diagnosis else []
        return {
            "diagnosis": diagnosis,
            "tried": tried,
            "comparison": comparison(tried) if tried else "",
            "is_working": REMEDIES in self.case.checking,
            "longer": min(10 * tried[0].budget, MOST_STEPS) if tried else None,
        }

    @action
    def try_again(self, steps: str) -> None:
        self.case.try_remedies(whole_number(steps, "The steps", MOST_STEPS, 1) if steps else None)

    @action
    async def open_branch(self, title: str) -> None:
        run, remedies = self.diagnosis.run, self.diagnosis.remedies_so_far
        remedy = next((remedy for remedy in remedies if remedy.title == title), None)
        if remedy and await open_run(
            self.store,
            lambda job: remedy.branch(run, job=Job(stop=job.cancelled)),
            remedy.step,
            as_branch=True,
            ahead=0,
        ):
            self.case.panel = "branches"
