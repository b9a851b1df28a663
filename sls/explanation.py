"""A step's recorded reason, with the facts filled in."""

import math
from functools import cached_property
from string import Template
from typing import TYPE_CHECKING, TypeVar

from sls.algorithms.annealing import Schedule, temperature
from sls.analysis.modules import Modules, modules_at
from sls.analysis.trail import trail_at
from sls.engine.tape import Op
from sls.engine.weights import Forget
from sls.events import Kind
from sls.wording import counted, listed, literal_name, number, variable_name

if TYPE_CHECKING:
    from sls.snapshot import Snapshot

Fact = TypeVar("Fact")


def explain(snapshot: "Snapshot") -> str:
    facts = Facts(snapshot)
    wording = facts.step.leg.wordings[snapshot.run.trace.reasons[snapshot.step]]
    text = Template(wording).safe_substitute(facts)  # type: ignore[arg-type]
    return f"{text} Every clause is now true: this is a solution." if snapshot.unsat == 0 else text


class Facts:
    """What a wording can mention: each public method is a $name. All describe one step."""

    def __init__(self, snapshot: "Snapshot") -> None:
        self.after, self.before, self.step = snapshot, snapshot.before, snapshot.taken

    def __getitem__(self, name: str) -> str:
        if name.startswith("_") or name not in vars(Facts):
            raise KeyError(name)
        try:
            return str(getattr(self, name)())
        except (LookupError, ValueError, TypeError, ArithmeticError):
            return "?"  # a saved run may pair a wording with a step that lacks the fact

    def algorithm(self) -> str:
        return self.step.leg.title

    def start(self) -> str:
        if self.step.number == 0:
            return "The run starts"
        if self.step.bumped:
            return f"The try is over, so {self.bump()}. The search starts again"
        return "The try is over, so the search starts again"

    def unsat_after(self) -> str:
        return counted(self.after.unsat, "false clause")

    def overlap(self) -> str:
        return number(self.before.overlap)

    def clause(self) -> int:
        return self.step.subject

    def variable(self) -> str:
        return variable_name(self.after.formula, self._variable())

    def changed(self) -> str:
        return listed([f"x{v}" for v in self.step.values(Op.FLIP, Op.SET)]) or "no variable"

    def breaks(self) -> str:
        return counted(self.before.breaks[self._variable()], "clause")

    def effect(self) -> str:
        old = self.before.overlap
        new = old + self.before.change[self._variable()]
        if new == old:
            return f"leaves the overlap at {number(old)}"
        return (
            f"{'lowers' if new < old else 'raises'} the overlap from {number(old)} to {number(new)}"
        )

    def bump(self) -> str:
        clauses, bumps = self.step.bumped, self.step.of(Op.BUMP, Op.BUMP_FALSE, Op.SCALE_FALSE)
        amounts = {bump.amount for bump in bumps}
        amount = number(amounts.pop()) if len(amounts) == 1 else "random amounts"
        scaled = bumps[0].code == Op.SCALE_FALSE
        if len(clauses) == 1:
            verb = "is multiplied" if scaled else "rises"
            return f"the weight of clause {clauses[0]} {verb} by {amount}"
        verb = "are multiplied" if scaled else "rise"
        return f"the weights of clauses {listed(clauses)} {verb} by {amount}"

    def smoothing(self) -> str:
        text = " Then every weight above 1 falls by 1." if self.step.of(Op.DECAY) else ""
        for lift in self.step.of(Op.LIFT):
            text += f" Just before, a smoothing adds {number(lift.amount)} to every weight."
        for shrink in self.step.of(Op.SHRINK):
            text += f" All weights are divided by {number(shrink.amount)}, to keep them in range."
        return text

    def additions(self) -> str:
        parts = []
        for code, noun in ((Op.ADD_RESOLVENT, "resolvent"), (Op.ADD_CLAUSE, "clause")):
            if added := self.step.values(code):
                covers = "covers" if len(added) == 1 else "cover"
                parts.append(f"it adds {counted(len(added), noun)} that {covers} this cell")
        if repeated := self.step.values(Op.REPEAT):
            parts.append(f"it makes {_clauses(repeated)} again, which adds weight 1 instead")
        if alone := self.step.values(Op.BUMP):
            parts.append(f"it finds no partner for {_clauses(alone)}, and adds weight 1 instead")
        return ". Also, ".join(parts)

    def freeing(self) -> str:
        *helpers, _ = self.step.flipped
        names = listed([variable_name(self.after.formula, helper) for helper in helpers], 3)
        text = f"It frees {self.variable()} by first flipping {names}."
        return f"{text} Then {self.bump()}.{self.smoothing()}" if self.step.bumped else text

    def forgotten(self) -> str:
        what = self.step.values(Op.FORGET)[0]
        parts = {Forget.WEIGHTS: "weights", Forget.ADDED: "added clauses"}
        return listed([name for bit, name in parts.items() if what & bit])

    def temperature(self) -> str:
        return number(self._temperature())

    def cost(self) -> str:
        return counted(self.before.change[self._variable()], "more false clause")

    def acceptance(self) -> str:
        chance = math.exp(-self.before.change[self._variable()] / self._temperature())
        return f"{chance:.0%}" if chance >= 0.01 else "under 1%"

    def modules(self) -> str:
        return counted(len(self._modules), "module")

    def dispute(self) -> str:
        picked, before = self._picked(), self._modules_before
        name = variable_name(self.after.formula, picked)
        if picked > self.after.formula.variables:
            name += " (a link in a long clause)"
        ayes, noes = before.votes_for[picked], before.votes_against[picked]
        return f"{name}, disputed with {counted(ayes, 'vote')} for true and {noes:,} for false"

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
            return "No majority turns, so the cell stays."
        return f"The cell follows the majority, flipping {self.changed()}."

    def empty_module(self) -> str:
        clauses = self._modules.module(0).clauses
        return f"clauses {clauses[0]} to {clauses[-1]}" if clauses[1:] else f"clause {clauses[0]}"

    def level(self) -> str:
        return number(self.step.values(Op.ROUND)[0])

    def level_change(self) -> str:
        ended = _present(trail_at(self.before))
        old, new = ended.level, self.step.values(Op.ROUND)[0]
        verb = "stays at" if new == old else "rises to" if new > old else "falls to"
        fixed = f"{len(ended.literals):,} of {counted(self.after.formula.variables, 'variable')}"
        return f"It had fixed {fixed} with {counted(old, 'decision')}. The level {verb} {new:,}"

    def units(self) -> str:
        return f" Unit clauses force {self.forced()}." if self.step.of(Op.PROPAGATE) else ""

    def decided(self) -> str:
        return variable_name(self.after.formula, self.step.values(Op.DECIDE)[0] >> 1)

    def decided_value(self) -> str:
        return "false" if self.step.values(Op.DECIDE)[0] & 1 else "true"

    def forced(self) -> str:
        literals = [-(s >> 1) if s & 1 else s >> 1 for s in self.step.values(Op.PROPAGATE)]
        return listed([literal_name(literal) for literal in literals]) or "nothing more"

    def considered(self) -> str:
        return variable_name(self.after.formula, self.step.values(Op.CONSIDER)[0])

    def undone(self) -> str:
        return counted(len(_present(trail_at(self.after)).undone), "value")

    def frozen(self) -> str:
        return counted(self.step.values(Op.FREEZE)[0], "variable")

    @cached_property
    def _modules(self) -> Modules:
        return _present(modules_at(self.after))

    @cached_property
    def _modules_before(self) -> Modules:
        return _present(modules_at(self.before))

    def _picked(self) -> int:
        return _present(self._modules.picked)

    def _variable(self) -> int:
        return self.step.values(Op.FLIP, Op.CONSIDER, Op.FROZEN_PICK)[-1]

    def _temperature(self) -> float:
        leg, step = self.step.leg, self.step.number
        restart = self.after.run.trace.find(Kind.RESTART, step, -1) or 0
        steps_into_try = step - max(restart, leg.first_step - 1)
        return temperature(Schedule(*leg.facts["schedule"].tolist()), steps_into_try)


def _present(fact: Fact | None) -> Fact:
    if fact is None:
        raise LookupError
    return fact


def _clauses(numbers: list[int]) -> str:
    return f"clause {numbers[0]}" if len(numbers) == 1 else f"clauses {listed(numbers)}"
