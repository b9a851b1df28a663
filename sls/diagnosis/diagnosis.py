"""A verdict on some steps of a run, and the slower checks that can follow it."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property
from typing import Any

from sls.analysis.trail import trail_at
from sls.declared import whole_number
from sls.diagnosis import remedies as cures
from sls.diagnosis import truth as solver
from sls.diagnosis.findings import Evidence, Finding
from sls.diagnosis.job import Job
from sls.diagnosis.phases import Phase, phases
from sls.diagnosis.remedies import Remedy
from sls.diagnosis.rules import findings, unclear
from sls.diagnosis.signs import Signs
from sls.diagnosis.truth import Truth
from sls.run import Run


class Diagnosis:
    """Why the steps from `first` to `last` went as they did.

    >>> from sls import Formula
    >>> run = Run(Formula([[1, 2], [-1, 2], [1, -2], [-1, -2]]), "gsat", restart=0)
    >>> run.advance(1000)
    >>> diagnosis = run.diagnose()
    >>> diagnosis.verdict
    'circling'
    >>> diagnosis.truth.satisfiable, diagnosis.verdict
    (False, 'unsatisfiable')

    The verdict is read from the trace. `truth` and `remedies` are computed when first asked for.
    Only a proof changes the verdict: that there is no solution, or that frozen values fit one.
    """

    def __init__(self, run: Run, first: int, last: int) -> None:
        self.run, self.first, self.last = run, first, last
        signs = Signs(run, first, last)
        self._findings, self._unclear = findings(signs), unclear(signs)
        self.truth_so_far: Truth | None = None  # another thread may watch these two fill in
        self._candidates: list[Remedy] | None = None
        self._earlier: list[Remedy] = []  # they stand until a new attempt has a full round

    def __repr__(self) -> str:
        return f"<Diagnosis of steps {self.first:,} to {self.last:,}: {self.sentence}>"

    @property
    def findings(self) -> list[Finding]:
        truth, found = self.truth_so_far or Truth(), self._findings
        if truth.frozen_fit:
            return [f for f in found if f.verdict != "frozen_wrong"] or [self._unclear]
        if truth.satisfiable is not False or found[0].verdict == "unsatisfiable":
            return found
        proof = Evidence("The complete solver finds 0 solutions.", 0, self.last, self.last, "truth")
        sentence = "No search can succeed: the formula has no solution."
        symptoms = [f for f in found if f.verdict not in ("unclear", "progressing", "frozen_wrong")]
        return [Finding("unsatisfiable", sentence, [proof]), *symptoms]

    @property
    def verdict(self) -> str:
        return self.findings[0].verdict

    @property
    def sentence(self) -> str:
        return self.findings[0].sentence

    @property
    def evidence(self) -> list[Evidence]:
        return self.findings[0].evidence

    @property
    def secondary(self) -> list[Finding]:
        return self.findings[1:]

    @cached_property
    def phases(self) -> list[Phase]:
        return phases(self.run.trace, self.first, self.last)

    @property
    def truth(self) -> Truth:
        """What the complete solver says of the last cell."""
        return self.truth_so_far or self.find_truth()

    @property
    def remedies(self) -> list[Remedy]:
        """The ways on from the last cell, best first. "change nothing" is among them."""
        return self.try_remedies() if self._candidates is None else self.remedies_so_far

    @property
    def remedies_so_far(self) -> list[Remedy]:
        return (cures.ranked(self._candidates or []) or self._earlier) if self.needs_remedy else []

    @property
    def needs_remedy(self) -> bool:
        return self.verdict not in ("solved", "unsatisfiable")

    def find_truth(self, seconds: float = solver.SECONDS, job: Job | None = None) -> Truth:
        snapshot, truth, earlier = self.run.at(self.last), Truth(), self.truth_so_far
        self.truth_so_far, trail = truth, trail_at(snapshot)
        frozen = trail.literals if trail and trail.is_frozen else []
        solver.ground_truth(self.run.formula, snapshot.cell, seconds, job, truth, frozen)
        if earlier and job and job.cancelled:
            self.truth_so_far = earlier  # a second attempt that is stopped loses nothing
        return self.truth_so_far

    def try_remedies(
        self,
        seeds: Iterable[int] = cures.SEEDS,
        steps: int | None = None,
        seconds: float = cures.SECONDS,
        job: Job | None = None,
    ) -> list[Remedy]:
        """Give each remedy `steps` for each seed. Fewer, if `seconds` do not allow that."""
        if steps is None:
            steps = min(max(self.last - self.first, cures.FEWEST_STEPS), cures.MOST_STEPS)
        steps = whole_number(steps, "The number of steps", lowest=1)
        if not self.needs_remedy:
            self._candidates = []
            return []
        verdicts = [finding.verdict for finding in self.findings]
        self._earlier = self.remedies_so_far
        self._candidates = cures.candidates(self.run, verdicts, self.last, steps)
        return cures.try_out(self.run, self._candidates, seeds, seconds, job or Job())

    def summary(self) -> dict[str, Any]:
        """What is known so far, ready for JSON."""
        return asdict(self.findings[0]) | {
            "first_step": self.first,
            "last_step": self.last,
            "secondary": [asdict(finding) for finding in self.secondary],
            "phases": [asdict(phase) for phase in self.phases],
            "truth": self.truth_so_far and self.truth_so_far.summary(),
            "remedies": [remedy.summary() for remedy in self.remedies_so_far],
        }


def diagnose(run: Run, first: int = 0, last: int | None = None) -> Diagnosis:
    steps = run.trace.steps
    last = steps if last is None else whole_number(last, "The last step", steps)
    return Diagnosis(run, whole_number(first, "The first step", last), last)
