"""The symptom of some steps of a run, and the experiments that find its cause."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any

from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.diagnosis import cause as causes
from sls.diagnosis import ground_truth as solver
from sls.diagnosis.blame import Blame
from sls.diagnosis.cause import Cause
from sls.diagnosis.conflict import Conflict
from sls.diagnosis.constraints import Constraints
from sls.diagnosis.cost_breakdown import CostBreakdown
from sls.diagnosis.findings import Evidence, Finding
from sls.diagnosis.ground_truth import Truth
from sls.diagnosis.ladder import LONG_RUNG_SHARE, OFTEN, Ladder, Refuted
from sls.diagnosis.left_out import LeftOut
from sls.diagnosis.phases import Phase, phases
from sls.diagnosis.remedies import Remedy, ranked
from sls.diagnosis.rules import arrival, findings, no_solution, unclear
from sls.diagnosis.symptoms import Symptoms
from sls.diagnosis.target import Target, out_of_reach, target_for
from sls.diagnosis.trials import TrialRunner
from sls.diagnosis.tuning import TuningPoint
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.job import Job
from sls.model.objective import checked_cost
from sls.runs.mlsls_decisions import decisions_at
from sls.runs.run import CoreRun

SECONDS = 25.0
PRECHECK_SECONDS = 0.5  # seconds, in which the complete solver may show that nothing can help
CONFLICT_SHARE = 0.4  # of the seconds, at most
OPTIMUM_SHARE = 0.2  # the same, before the trials
UNPROVED_SHARE = 0.65  # after which the trials give way to RC2 again, if it has no proof yet


class Diagnosis:
    """Why the steps from `first` to `last` went as they did.

    >>> from sls import Formula, Run
    >>> run = Run(Formula([[1, 2], [-1, 2], [1, -2], [-1, -2]]), "gsat", restart=0)
    >>> run.advance(1000)
    >>> diagnosis = run.diagnose()
    >>> diagnosis.verdict
    'circling'
    >>> diagnosis.truth.satisfiable, diagnosis.verdict
    (False, 'unsatisfiable')

    The verdict is a symptom, read from the trace. Only a proof changes it: that there is no
    solution, that the best cost is the optimum, or that frozen values fit a solution. `cause`,
    `remedies`, `constraints` and `truth` take seconds, and are found when first asked for. Another
    thread may poll the `_so_far` attributes meanwhile.
    """

    def __init__(self, run: CoreRun, first: int, last: int, target: int | None = None) -> None:
        self.run, self.first, self.last, self._given_target = run, first, last, target
        self.objective, symptoms = run.formula.objective, Symptoms(run, first, last, target)
        self._findings, self._unclear = findings(symptoms), unclear(symptoms)
        self.best_step, self.best_score = symptoms.best_step, symptoms.best
        self._judged_from, self._arrival = symptoms.start, arrival(symptoms)
        self._breakdown: CostBreakdown | None = None
        self.truth_so_far: Truth | None = None
        self._truth_was_asked_for = False
        self._cause: Cause | None = None
        self._ladder: Ladder | None = None
        self._conflict: Conflict | None = None
        self._left_out: LeftOut | None = None

    def __repr__(self) -> str:
        return f"<Diagnosis of steps {self.first:,} to {self.last:,}: {self.sentence}>"

    @property
    def findings(self) -> list[Finding]:
        truth, found = self.truth_so_far or Truth(), self._findings
        if self.is_optimal:
            step, sentence = self.best_step, f"{self._arrival}, and no assignment costs less."
            first = Evidence(
                "Its best assignment is here.", self.best_score.cost, step, step, "trajectory"
            )
            return [Finding("optimal", sentence, [first])]
        if truth.frozen_fit:
            return [f for f in found if f.verdict != "frozen_wrong"] or [self._unclear]
        if truth.satisfiable is not False or found[0].verdict == "unsatisfiable":
            return found
        proof = Evidence("The complete solver finds 0 solutions.", 0, self.last, self.last, "truth")
        sentence = f"No search can succeed: {no_solution(self.objective)}."
        moot = "unclear", "progressing", "frozen_wrong", "never_feasible"
        others = [finding for finding in found if finding.verdict not in moot]
        return [Finding("unsatisfiable", sentence, [proof]), *others]

    @property
    def has_cost(self) -> bool:
        """Whether there are soft clauses, and some of these steps are feasible."""
        return self.objective.has_soft and self.best_score.is_feasible

    @property
    def optimum_so_far(self) -> int | None:
        return self.truth_so_far.optimum if self.truth_so_far else None

    @property
    def is_optimal(self) -> bool:
        """Whether it is proved by now that nothing costs less than the best of these steps."""
        return self.has_cost and self.objective.is_goal(self.best_score, self.optimum_so_far)

    @property
    def target(self) -> Target:
        """That of the trials."""
        return self._ladder.target if self._ladder else self._target_now()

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

    @cached_property
    def blame(self) -> Blame:
        """For the hard clauses, in the steps that the verdict rests on."""
        return Blame(self.run, self._judged_from, self.last, only_hard=True)

    @property
    def costs(self) -> CostBreakdown | None:
        """Where the cost comes from. It is compared with a better optimum, once one is found."""
        truth = self.truth_so_far
        optimum = truth.optimal_cell if truth and not self.is_optimal else None
        if self.has_cost and not (self._breakdown and self._breakdown.optimum is optimum):
            self._breakdown = CostBreakdown(self.run, self.first, self.last, optimum)
        return self._breakdown

    @property
    def truth(self) -> Truth:
        """What the complete solver says of the last cell."""
        truth = self.truth_so_far
        is_final = truth and (truth.is_complete or self._truth_was_asked_for)
        return truth if truth and is_final else self.find_truth()

    @property
    def cause(self) -> Cause:
        """What the smallest change that cures the run shows."""
        return self.cause_so_far or self.find_cause()

    @property
    def remedies(self) -> list[Remedy]:
        """The changes tried, the cure first and then the best. "change nothing" is among them."""
        return self.remedies_so_far if self.cause_so_far else self.try_remedies()

    @property
    def constraints(self) -> Constraints:
        """Which of the user's constraints are the trouble."""
        if self.needs_trials:
            self.find_cause()
        return self.constraints_so_far

    @property
    def constraints_so_far(self) -> Constraints:
        return Constraints(self.blame, self._conflict, self._left_out)

    @property
    def needs_trials(self) -> bool:
        """Whether `find_cause` has yet to run, and has something to find."""
        return self._ladder is None and not self.is_solved

    @property
    def needs_remedy(self) -> bool:
        return not self.is_solved and self.verdict != "unsatisfiable"

    @property
    def is_solved(self) -> bool:
        return self.verdict in ("solved", "optimal")

    @property
    def cause_so_far(self) -> Cause | None:
        if self.is_optimal:
            proof = "RC2 proves that no assignment costs less."
            if self.objective.is_goal(self.best_score):
                proof = (
                    "Only empty clauses cost anything."
                    if self.best_score.cost
                    else "Nothing costs less."
                )
            too_low = out_of_reach(self._given_target, self.best_score.cost)
            return Cause("optimal", f"{self._arrival}. {proof}{too_low}")
        if self.verdict == "solved":
            meets = f" That meets the target of {self._given_target or 0:,}." * self.has_cost
            return Cause("solved", f"{self._arrival}.{meets}")
        refuted = Cause("unsatisfiable", f"{no_solution(self.objective).capitalize()}.")
        return self._cause if self.needs_remedy else refuted

    @property
    def tried_so_far(self) -> list[Remedy]:
        """The changes that have had a trial, smallest first."""
        remedies = self._ladder.remedies if self._ladder and self.needs_remedy else []
        return [remedy for remedy in remedies if remedy.trials]

    @property
    def remedies_so_far(self) -> list[Remedy]:
        cure = self._cause and self._cause.cure
        return sorted(ranked(self.tried_so_far), key=lambda remedy: remedy is not cure)

    @property
    def tuning_so_far(self) -> list[TuningPoint]:
        return self._ladder.tuning.points if self._ladder and self._ladder.tuning else []

    def find_truth(self, seconds: float = solver.SECONDS, job: Job | None = None) -> Truth:
        self._truth_was_asked_for = True
        job = job or Job()
        truth = self._ask_solver(seconds, job)
        if self._ladder:  # its proof comes too late for `find_cause`
            self._find_conflict(seconds, job)
        return truth

    def find_cause(
        self,
        seconds: float = SECONDS,
        job: Job | None = None,
        *,
        cores: int | None = None,
        seeds: Iterable[int] | None = None,
        steps: int | None = None,
    ) -> Cause:
        """Try changes from fresh starts, for at most `seconds`. `job` gets a report for each trial.

        A trial has as many steps as the run had, and some have more. With `steps`, each has those.
        """
        if steps is not None:
            steps = whole_number(steps, "The number of steps", lowest=1)
        if seeds is not None:
            seeds = [whole_number(seed, "A seed", limits.SEED) for seed in seeds]
        earlier = self._cause, self._ladder, self._left_out
        runner = TrialRunner(seconds, job or Job(), cores)
        run, algorithm = self.run, self._algorithm()
        self._cause, self._ladder, self._left_out = None, None, None
        if self.has_cost and self.optimum_so_far is None:
            self._ask_solver_within(OPTIMUM_SHARE * seconds, runner)
        elif not self.truth_so_far:
            self._ask_solver_within(min(PRECHECK_SECONDS, seconds / 10), runner)
        self._ladder = ladder = Ladder(
            run.formula,
            algorithm,
            run.seed,
            steps or self.last,
            runner,
            seeds,
            bool(steps),
            self._target_now(),
        )
        was_refuted = self.verdict == "unsatisfiable"
        self._find_conflict(CONFLICT_SHARE * seconds, runner.job_within())
        self._leave_out_families(ladder)
        try:
            if self.needs_remedy:
                self._try_ladder(ladder)
        except Refuted:
            self.truth_so_far = Truth(satisfiable=False, has_costs=self.objective.has_soft)
        if not was_refuted:
            self._find_conflict(CONFLICT_SHARE * seconds, runner.job_within())
        if runner.job.cancelled and earlier[0]:  # a second attempt that is stopped loses nothing
            self._cause, self._ladder, self._left_out = earlier
        assert self.cause_so_far
        return self.cause_so_far

    def try_remedies(
        self,
        seeds: Iterable[int] | None = None,
        steps: int | None = None,
        seconds: float = SECONDS,
        job: Job | None = None,
    ) -> list[Remedy]:
        """As `find_cause`, but it returns the `remedies`."""
        self.find_cause(seconds, job, seeds=seeds, steps=steps)
        return self.remedies_so_far

    def summary(self, source: Sequence[str] = ()) -> dict[str, Any]:
        """What is known so far, ready for JSON. `source` names the formula in a command."""
        cause, costs = self.cause_so_far, self.costs
        return asdict(self.findings[0]) | {
            "cause": cause and cause.summary(source),
            "first_step": self.first,
            "last_step": self.last,
            "best_step": self.best_step,
            "best_cost": self.best_score.cost if costs else None,
            "target": self.target.cost if costs else None,
            "costs": costs and costs.summary(),
            "secondary": [asdict(finding) for finding in self.secondary],
            "phases": [asdict(phase) for phase in self.phases],
            "blame": self.blame.summary(),
            "constraints": self.constraints_so_far.summary(),
            "truth": self.truth_so_far and self.truth_so_far.summary(),
            "remedies": [remedy.summary() for remedy in self.remedies_so_far],
            "tuning": [point._asdict() for point in self.tuning_so_far],
        }

    def _target_now(self) -> Target:
        return target_for(self.objective, self.best_score, self._given_target, self.optimum_so_far)

    def _find_conflict(self, seconds: float, job: Job) -> None:
        earlier = self._conflict
        if (
            self.verdict == "unsatisfiable"
            and seconds > 0
            and not (earlier and earlier.is_complete)
        ):
            self._conflict = Conflict(self.run.formula.original)
            self._conflict.consider(self.run.best_assignment)
            self._conflict.find(seconds, job)
            if earlier and job.cancelled:
                self._conflict = earlier

    def _leave_out_families(self, ladder: Ladder) -> None:
        """Only hard clauses can be culprits, and not if the run often succeeds as it is."""
        formula = self.run.formula.original
        hard = set(formula.grouping.of_clause[~formula.objective.is_soft].tolist())
        families = {name: own for name, own in formula.families.items() if hard.intersection(own)}
        if not (families and ladder.unchanged) or self.best_score.is_feasible:
            return
        if not self.needs_remedy or ladder.unchanged_rate() < OFTEN:
            self._left_out = LeftOut(ladder, self.blame.family_shares | families)
            self._left_out.run(ladder.unchanged)

    def _try_ladder(self, ladder: Ladder) -> None:
        cures, runner = ladder.cures(), ladder.runner
        if self.has_cost and self.optimum_so_far is None:
            ladder.deadline = UNPROVED_SHARE
        if cure := next(cures, None):
            self._cause = causes.cured(ladder, cure)
            if cure.needs_no_search or not ladder.is_reliable(cure):
                ladder.deadline = min(runner.spent + LONG_RUNG_SHARE, ladder.deadline)
                self._cause = causes.with_next_cure(self._cause, next(cures, None))
            return
        if not (self.truth_so_far and self.truth_so_far.is_complete):
            left = (1 - runner.spent) * runner.seconds
            self._ask_solver_within(left if self.has_cost else min(left, solver.SECONDS), runner)
        truth = self.truth_so_far or Truth(has_costs=self.objective.has_soft)
        self._cause = causes.uncured(ladder, truth, self.best_score)

    def _ask_solver_within(self, seconds: float, runner: TrialRunner) -> None:
        if seconds >= 0.1:
            self._ask_solver(round(seconds, 1), runner.job_within())

    def _ask_solver(self, seconds: float, job: Job) -> Truth:
        earlier = self.truth_so_far
        if earlier and earlier.optimum is not None:
            return earlier
        snapshot, truth = self.run.at(self.best_step if self.has_cost else self.last), Truth()
        self.truth_so_far, trail = truth, decisions_at(snapshot)
        frozen = trail.literals if trail and trail.is_frozen else []
        solver.ground_truth(self.run.formula, snapshot.cell, seconds, job, truth, frozen)
        if earlier and (
            job.cancelled or (truth.satisfiable is None and earlier.satisfiable is not None)
        ):
            self.truth_so_far = earlier  # a second attempt that gets less far loses nothing
        return self.truth_so_far

    def _algorithm(self) -> Algorithm | None:
        """The one that took the last step, or that is to go on from it."""
        leg = self.run.trace.leg_at(self.last)
        if self.last < self.run.trace.steps and leg.algorithm in ALGORITHMS:
            return choose(leg.algorithm, leg.settings)
        return self.run.algorithm


def diagnose(
    run: CoreRun, first: int = 0, last: int | None = None, target: int | None = None
) -> Diagnosis:
    target = None if target is None else checked_cost(target, "The target")
    return Diagnosis(run, *checked_range(run, first, last), target)


def checked_range(run: CoreRun, first: int, last: int | None) -> tuple[int, int]:
    steps = run.trace.steps
    last = steps if last is None else whole_number(last, "The last step", steps)
    return whole_number(first, "The first step", last), last
