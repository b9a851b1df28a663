"""What the trials showed, in words. It claims only what was tried."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from sls.diagnosis.ground_truth import Truth
from sls.diagnosis.ladder import Ladder
from sls.diagnosis.remedies import Remedy, ranked
from sls.experiments.batch import setting_text
from sls.model.objective import Score
from sls.model.wording import counted, listed
from sls.runs.simplification import LEVELS, SimplifiedFormula

HEADLINES = {
    "solved": "There is nothing to cure.",
    "optimal": "The run is already optimal.",
    "unsatisfiable": "No search can succeed.",
    "unlucky": "The run was unlucky.",
    "mistuned": "The settings are the obstacle.",
    "units": "The encoding is the obstacle.",
    "encoding": "The encoding is the obstacle.",
    "too_few_steps": "The run was too short.",
    "algorithm": "Another algorithm does better.",
    "no_cure": "No cure was found.",
}


@dataclass(frozen=True)
class Cause:
    name: str  # one of HEADLINES
    grounds: str
    cure: Remedy | None = None
    unchanged: Remedy | None = None  # None where there is no run to repeat, or no need to
    next_cure: Remedy | None = None  # where `cure` needs no search, or a lucky seed
    not_tried: Sequence[str] = ()  # changes that were due before the cure, and got too little time
    better: Remedy | None = None  # where nothing cures: the one whose trial beats the run's cost

    @property
    def headline(self) -> str:
        has_baseline = self.unchanged and self.unchanged.trials
        if self.cure and not has_baseline:  # there is nothing to compare it with
            return "Local search can solve this formula."
        if self.better:
            return "A better cost was found, but no cure."
        if self.name == "no_cure" and self.not_tried:
            return "No cure was found in the time."
        return HEADLINES[self.name]

    @property
    def offers(self) -> list[Remedy]:
        """The changes that are worth repeating."""
        return [each for each in (self.cure, self.next_cure, self.better) if each]

    @property
    def sentence(self) -> str:
        return f"{self.headline} {self.grounds}"

    def summary(self, source: Sequence[str] = ()) -> dict[str, Any]:
        def described(cure: Remedy | None) -> dict[str, Any] | None:
            if cure is None:
                return None
            return {
                "algorithm": cure.algorithm.key,
                "settings": cure.settings,
                "simplify": cure.simplify,
                "steps": cure.steps,
                **_counts(cure),
                "best_cost": cure.summary()["best_cost"],
                "command": cure.command(source),
            }

        return {
            "name": self.name,
            "sentence": self.sentence,
            "unchanged": self.unchanged and _counts(self.unchanged),
            "cure": described(self.cure),
            "next_cure": described(self.next_cure),
            "better": described(self.better),
            "not_tried": list(self.not_tried),
        }


def cured(ladder: Ladder, cure: Remedy) -> Cause:
    unchanged, skipped = ladder.unchanged, [*ladder.not_tried]
    if cure is unchanged:
        grounds = f"With other seeds, the same {cure.algorithm.title} solves {cure.score} runs."
    elif unchanged:
        grounds = f"{_capital(_success(cure, unchanged))}; {_baseline(unchanged, cure)}."
    else:
        grounds = f"This run cannot be repeated here, but {_success(cure, None)}."
    if ladder.own_seed:
        needs = counted(ladder.own_seed.steps, "step")
        is_counted = ladder.own_seed in cure.trials
        whose = "The first count includes its own seed, which" if is_counted else "Its own seed"
        grounds += f" {whose} needs {needs}."
    smaller = _shortfall(ladder, skipped, "some smaller changes")
    grounds = f"{ladder.target.sentence} {grounds}{smaller}".lstrip()
    return Cause(cure.cause, grounds, cure, unchanged, not_tried=skipped)


def with_next_cure(cause: Cause, cure: Remedy | None) -> Cause:
    """For a cause whose cure needs no search, or works only with a lucky seed."""
    outright = cause.cure and cause.cure.needs_no_search
    which = "that still searches" if outright else "that does not count on luck"
    more = f"No cure {which} was found."
    if cure:
        more = f"The next cure {which}: {_success(cure, cause.unchanged)}."
    return replace(cause, grounds=f"{cause.grounds} {more}", next_cure=cure)


def uncured(ladder: Ladder, truth: Truth, best: Score) -> Cause:
    unchanged = ladder.unchanged
    tried = ranked(remedy for remedy in ladder.remedies if remedy is not unchanged)
    grounds = f"Of {counted(len(tried), 'change')} tried, none solves it reliably"
    grounds = grounds if tried else "No change was tried"
    grounds += f"; {_baseline(unchanged)}." if unchanged else "."
    if tried and tried[0].solved:
        is_tied = any(other.rank[0] == tried[0].rank[0] for other in tried[1:])
        which = "One of the most successful" if is_tied else "The most successful"
        grounds += f" {which}, {tried[0].title}, solves {tried[0].score}."
    lowest = min(ranked(ladder.remedies), key=lambda remedy: remedy.best_trial.best, default=None)
    better = None
    if lowest and truth.has_costs and (found := lowest.best_trial.best).is_feasible:
        better = lowest if found < best else None
        grounds += f" The lowest cost of any trial is {found.cost:,}."
    grounds += _shortfall(ladder, ladder.not_tried, "these") + f" {truth.decision}"
    grounds = f"{ladder.target.sentence} {grounds}".lstrip()
    return Cause("no_cure", grounds, None, unchanged, not_tried=ladder.not_tried, better=better)


def _success(cure: Remedy, unchanged: Remedy | None) -> str:
    """Such as "after preprocessing, which leaves ..., the same WalkSAT solves 6 of 6 runs"."""
    if cure.needs_no_search:
        return f"{LEVELS[cure.simplify]} solves the formula outright, with no search"
    conditions, who = [], cure.algorithm.title
    if not unchanged or cure.formula is not unchanged.formula:
        conditions += _simplification(cure, bool(unchanged))
    if unchanged and cure.algorithm.key == unchanged.algorithm.key:
        own, who = unchanged.algorithm.values(), f"the same {who}"
        values = cure.algorithm.values().items()
        if changes := [f"{name}={setting_text(v)}" for name, v in values if v != own[name]]:
            conditions.append(f"with {listed(changes)}")
    if not unchanged or cure.budget != unchanged.budget:
        conditions.append(f"given {counted(cure.budget, 'step')}")
    return ", ".join([*conditions, f"{who} solves {cure.score} runs"])


def _simplification(cure: Remedy, was_simplified: bool) -> list[str]:
    formula = cure.formula
    if not isinstance(formula, SimplifiedFormula):
        return ["without simplification"] * was_simplified
    fixes = f"fixes {len(formula.fixed):,} of {counted(formula.variables, 'variable')}"
    effect = fixes if cure.simplify == "units" else formula.summary
    return [f"after {LEVELS[cure.simplify]}, which {effect}"]


def _baseline(unchanged: Remedy, cure: Remedy | None = None) -> str:
    title = unchanged.algorithm.title
    if not unchanged.trials:
        return f"unchanged, {title} finished no trial in time"
    is_named = cure and cure.algorithm.key == unchanged.algorithm.key and not cure.needs_no_search
    return f"unchanged, {'' if is_named else f'{title} solves '}{unchanged.score}"


def _shortfall(ladder: Ladder, skipped: Sequence[str], what: str) -> str:
    if not skipped:
        return ""
    why = "It was stopped before the end of" if ladder.runner.job.cancelled else "Time ran out for"
    return f" {why} {what}: {'; '.join(skipped[:3])}{_more(len(skipped) - 3)}."


def _more(count: int) -> str:
    return f"; and {count} more" if count > 0 else ""


def _counts(remedy: Remedy) -> dict[str, int]:
    return {"solved": remedy.solved, "trials": len(remedy.trials)}


def _capital(text: str) -> str:
    """But a name such as probSAT stays as it is."""
    return text[0].upper() + text[1:] if text.split()[0].islower() else text
