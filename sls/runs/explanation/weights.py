"""Facts about the weights and clauses that a step changed."""

from sls.engine.tape import Op
from sls.engine.weights import Forget
from sls.model.labels import clause_name, variable_name
from sls.model.wording import counted, listed, number, numbers_apart
from sls.runs.explanation.flips import FlipFacts
from sls.runs.names import clauses_name, false_clause_name

MAX_TRANSFERS = 2  # that an explanation spells out


class WeightFacts(FlipFacts):
    def start(self) -> str:
        if self.step.number == 0:
            return "The run starts"
        if self.step.bumped:
            return f"The try is over, so {self.bump()}. The search starts again"
        return "The try is over, so the search starts again"

    def bump(self) -> str:
        clauses, bumps = self.step.bumped, self.step.of(Op.BUMP, Op.BUMP_FALSE, Op.SCALE_FALSE)
        amounts = {bump.amount for bump in bumps}
        scaled = bumps[0].code == Op.SCALE_FALSE
        amount, _ = numbers_apart(bumps[0].amount, 1 if scaled else 0)
        amount = amount if len(amounts) == 1 else "random amounts"
        if len(clauses) == 1:
            verb = "is multiplied" if scaled else "rises"
            return f"the weight of {clause_name(self.after.formula, clauses[0])} {verb} by {amount}"
        verb = "are multiplied" if scaled else "rise"
        return f"the weights of {clauses_name(self.after.formula, clauses)} {verb} by {amount}"

    def smoothing(self) -> str:
        text = ""
        if self.step.of(Op.DECAY):
            text += f" Then every weight above {self.base_weight()} falls by 1."
        for scaling in self.step.of(Op.RESCALE):
            more = f", raised by {scaling.value / 1000:g}" if scaling.value else ""
            text += (
                f" The mean weight is now too high, so each is multiplied by "
                f"{number(scaling.amount)}{more} and rounded down, to no less than 1."
            )
        for lift in self.step.of(Op.LIFT):
            text += f" Just before, a smoothing adds {number(lift.amount)} to every weight."
        for shrink in self.step.of(Op.SHRINK):
            text += f" All weights are divided by {number(shrink.amount)}, to keep them in range."
        return text

    def base_weight(self) -> str:
        return number(self.after.weights[0])

    def base_rise(self) -> str:
        return number(self.step.of(Op.RAISE_BASE)[0].amount)

    def mean_weight(self) -> str:
        return number(self.before.weights[1:].mean())

    def transfers(self) -> str:
        formula, transfers, sentences = self.after.formula, self.step.transfers, []
        most = 1 if formula.grouping else MAX_TRANSFERS  # names take room
        for donor, receiver, amount, is_near in transfers[:most]:
            taker = false_clause_name(formula, receiver, with_literals=False)
            sentences.append(
                f"{taker[0].upper()}{taker[1:]} takes {number(amount)} from "
                f"{clauses_name(formula, [donor])}, "
                + ("its heaviest true neighbour." if is_near else "drawn from all true clauses.")
            )
        if rest := transfers[most:]:
            total = number(sum(transfer.amount for transfer in rest))
            takes = f"takes {total}" if len(rest) == 1 else f"take {total} in all"
            sentences.append(f"{counted(len(rest), 'more false clause')} {takes}.")
        return " ".join(sentences) or "But no true clause has any to give."

    def additions(self) -> str:
        formula, parts = self.after.formula, []
        for code, noun in ((Op.ADD_RESOLVENT, "resolvent"), (Op.ADD_CLAUSE, "clause")):
            if added := self.step.of(code):
                covers = "covers" if len(added) == 1 else "cover"
                parents = [*dict.fromkeys(parent for each in added for parent in each.parents)]
                has_names = any(map(formula.grouping.name_of, parents))
                source = f", made from {clauses_name(formula, parents)}" if has_names else ""
                made = f"{counted(len(added), noun)} that {covers} this assignment"
                parts.append(f"it adds {made}{source}")
        if repeated := self.step.values(Op.REPEAT):
            names = clauses_name(formula, repeated)
            parts.append(f"it makes {names} again, which adds weight 1 instead")
        if alone := self.step.values(Op.BUMP):
            names = clauses_name(formula, alone)
            parts.append(f"it finds no partner for {names}, and adds weight 1 instead")
        return ". Also, ".join(parts)

    def freeing(self) -> str:
        *helpers, freed = (variable_name(self.after.formula, v) for v in self.step.flipped)
        text = f"It frees {freed} by first flipping {listed(helpers, 3)}."
        return f"{text} Then {self.bump()}.{self.smoothing()}" if self.step.bumped else text

    def forgotten(self) -> str:
        what = self.step.values(Op.FORGET)[0]
        parts = {Forget.WEIGHTS: "weights", Forget.ADDED: "added clauses"}
        return listed([name for bit, name in parts.items() if what & bit])
