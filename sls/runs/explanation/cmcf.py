"""Facts about the modules and votes of a step of CMCF."""

from functools import cached_property

from sls.model.labels import literal_name, variable_name
from sls.model.wording import counted, listed
from sls.runs.cmcf_modules import Modules, modules_at
from sls.runs.explanation.flips import FlipFacts, required
from sls.runs.names import clauses_name


class ModuleFacts(FlipFacts):
    def modules(self) -> str:
        return counted(len(self._modules), "module")

    def dispute(self) -> str:
        picked, before = self._picked(), self._modules_before
        if picked > self.after.formula.variables:
            name = f"x{picked} (a link in a long clause)"
        else:
            name = variable_name(self.after.formula, picked)
        pro, contra = before.votes_for[picked], before.votes_against[picked]
        return f"{name}, disputed with {counted(pro, 'vote')} for true and {contra:,} for false"

    def disputed(self) -> str:
        picked, formula = self._picked(), self.after.formula
        return "a link" if picked > formula.variables else literal_name(picked, formula)

    def consensus(self) -> str:
        return "true" if self._modules.votes_for[self._picked()] else "false"

    def moved(self) -> str:
        numbers = [module + 1 for module in self._modules.moved]
        return f"module {numbers[0]}" if len(numbers) == 1 else f"each of modules {listed(numbers)}"

    def cost_change(self) -> str:
        old, new = self._modules_before.cost, self._modules.cost
        cost = "the cost, which counts the outvoted,"
        if new == old:
            return f"leaves {cost} at {old:,}"
        return f"{'lowers' if new < old else 'raises'} {cost} from {old:,} to {new:,}"

    def majority(self) -> str:
        if not self.step.flipped:
            return "No majority turns, so the assignment stays."
        return f"The assignment follows the majority, flipping {self.changed()}."

    def empty_module(self) -> str:
        return clauses_name(self.after.formula, self._modules.module(0).clauses)

    @cached_property
    def _modules(self) -> Modules:
        return required(modules_at(self.after))

    @cached_property
    def _modules_before(self) -> Modules:
        return required(modules_at(self.before))

    def _picked(self) -> int:
        return required(self._modules.picked)
