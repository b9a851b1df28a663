"""Better settings for a run's own algorithm, by successive halving over its declared ranges."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import param

from sls.algorithms import Algorithm, choose
from sls.diagnosis.remedies import Remedy, ranked
from sls.diagnosis.series import MeanScore
from sls.diagnosis.trials import TrialRunner
from sls.experiments.batch import setting_text

FRACTIONS = (16, 8, 4)  # of the run's steps, that a trial gets in each round
MIN_STEPS = 10_000  # but for a run that is shorter still
FINALISTS = 2
VALUES = 6  # from each range
WIDE = 20  # a range whose ends differ by this factor, or more, is spaced by ratios


class TuningPoint(NamedTuple):
    """One setting's result in one round."""

    round: int  # from 1
    title: str
    changes: dict[str, Any]  # from the run's own settings: none, one, or a combination
    steps: int
    solved: int
    trials: int
    mean_best_unsat: float  # of the hard clauses
    mean_best_cost: float

    @property
    def mean_best(self) -> MeanScore:
        return MeanScore(self.mean_best_unsat, self.mean_best_cost)


class Tuning:
    """The first round changes one parameter at a time. The better half goes on with twice the
    steps, and is joined by the best values of all the parameters together."""

    def __init__(self, own: Remedy) -> None:
        self.own = own
        self.rounds: list[list[Remedy]] = []

    @property
    def points(self) -> list[TuningPoint]:
        """What has been found so far."""
        return [
            TuningPoint(
                number, r.title, self._changes(r), r.budget, r.solved, len(r.trials), *r.mean_best
            )
            for number, remedies in enumerate(self.rounds, 1)
            for r in remedies
            if r.trials
        ]

    @property
    def is_complete(self) -> bool:
        return all(remedy.trials for remedies in self.rounds for remedy in remedies)

    def finalists(self, runner: TrialRunner, seeds: Sequence[int], deadline: float) -> list[Remedy]:
        """The best settings, untried with the run's whole number of steps."""
        candidates = [self._changed(changes) for changes in _alternatives(self.own.algorithm)]
        if not candidates:
            return []
        candidates.insert(0, self._changed({}))
        for fraction in FRACTIONS:
            steps = min(max(self.own.budget // fraction, MIN_STEPS), self.own.budget)
            candidates = [replace(remedy, budget=steps, trials=[]) for remedy in candidates]
            self.rounds.append(candidates)
            each = (deadline - runner.spent) / len(candidates)
            list(runner.run_trials(candidates, seeds, deadline, each))
            changed = [remedy for remedy in candidates if self._changes(remedy)]
            best = ranked(changed) or changed  # the deadline may have left all of them untried
            candidates = best[: max(len(best) // 2, FINALISTS)]
            if len(self.rounds) == 1:
                candidates += self._combination(best)
        return [self._changed(self._changes(remedy)) for remedy in best[:FINALISTS]]

    def _combination(self, best_first: list[Remedy]) -> list[Remedy]:
        own, changes = self.rounds[0][0], dict[str, Any]()
        for remedy in reversed(best_first):
            if own.trials and remedy.trials and remedy.rank < own.rank:
                changes |= self._changes(remedy)
        is_new = changes and all(changes != self._changes(remedy) for remedy in best_first)
        return [self._changed(changes)] if is_new else []

    def _changed(self, changes: dict[str, Any]) -> Remedy:
        title = ", ".join(f"{name}={setting_text(value)}" for name, value in changes.items())
        algorithm = choose(self.own.algorithm, changes)
        title = title or self.own.title
        return replace(self.own, title=title, cause="mistuned", algorithm=algorithm, trials=[])

    def _changes(self, remedy: Remedy) -> dict[str, Any]:
        own = self.own.algorithm.values()
        return {name: v for name, v in remedy.algorithm.values().items() if v != own[name]}


def _alternatives(algorithm: Algorithm) -> Iterator[dict[str, Any]]:
    """Each parameter at each of its other values, and then all of them at their defaults."""
    fields = algorithm.fields()
    for name, own in algorithm.values().items():
        values = dict.fromkeys([*_values_to_try(fields[name]), fields[name].default])
        yield from ({name: value} for value in values if value != own)
    if len(algorithm.changed()) > 1:
        yield {name: fields[name].default for name in algorithm.changed()}


def _values_to_try(field: param.Parameter) -> list[Any]:
    if isinstance(field, param.Boolean):
        return [False, True]
    if isinstance(field, param.Selector):
        return list(field.objects)
    if field.softbounds is None:
        return []
    low, high = field.softbounds
    spaced = np.geomspace if 0 < WIDE * low <= high else np.linspace
    digits = 2 + int(math.log10(max(high / ((high - low) or 1), 1)))  # more in a narrow range
    values = [
        min(max(float(f"{value:.{digits}g}"), low), high) for value in spaced(low, high, VALUES)
    ]
    return [round(value) if isinstance(field, param.Integer) else value for value in values]
