"""An instance of a batch that is a recipe: each run's seed also draws its formula."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from sls.generators.recipes import Recipe
from sls.model.complete_solver import Answer, CompleteSolver
from sls.model.errors import InputError
from sls.model.formula import Formula

CONFLICTS = 100_000  # enough for random 3-SAT of about 200 variables
PROPAGATIONS_PER_CONFLICT = 200  # a second budget, since conflicts are slow in a large formula
FRESH_COSTS = (
    "{}: this recipe gives a fresh formula for each run, and the costs of different formulas "
    "cannot be compared. Give it a seed of its own, as in seed=1."
)


@dataclass(frozen=True, eq=False)
class FreshFormulas:
    recipe: Recipe
    simplify: str = "none"
    conflicts: int = CONFLICTS  # the complete solver's budget for each formula
    _answers: dict[bytes, Answer] = field(default_factory=dict, init=False, repr=False)

    def with_setting(self, parameter: str, value: Any) -> "FreshFormulas":
        settings = self.recipe.settings | {parameter: self.recipe.generator.parse(parameter, value)}
        return replace(self, recipe=replace(self.recipe, settings=settings))

    def name_without(self, parameter: str) -> str:
        """The name that all the values of a sweep share."""
        settings = {name: each for name, each in self.recipe.settings.items() if name != parameter}
        return str(replace(self.recipe, settings=settings))

    def formula(self, seed: int) -> Formula:
        """Before any simplification."""
        formula = self.recipe.generator.generate(seed)
        if formula.objective.has_soft:
            raise InputError(FRESH_COSTS.format(self.recipe))
        return formula

    def decide(self, formula: Formula, check_stop: Callable[[], object]) -> Answer:
        """Answers are kept: algorithms share a formula, and some families ignore the seed."""
        key = hashlib.sha256(formula.literals.tobytes() + formula.offsets.tobytes()).digest()
        if key not in self._answers:
            with CompleteSolver(check_stop) as solver:
                solver.add_clauses(formula.each_clause())
                propagations = PROPAGATIONS_PER_CONFLICT * self.conflicts + formula.variables
                found = solver.solve(conflicts=self.conflicts, propagations=propagations)
                self._answers[key] = Answer(found, solver.conflicts)
        return self._answers[key]
