"""A step's recorded reason, with the facts filled in.

A reason's wording is a template. Each $name in it is a public method of `Facts`.
"""

from string import Template

from sls.runs.explanation.annealing import AnnealingFacts
from sls.runs.explanation.cmcf import ModuleFacts
from sls.runs.explanation.costs import CostFacts
from sls.runs.explanation.min_conflicts import ChoiceFacts
from sls.runs.explanation.mlsls import DecisionFacts
from sls.runs.explanation.noise import NoiseFacts
from sls.runs.explanation.traces import TraceFacts
from sls.runs.explanation.weights import WeightFacts
from sls.runs.step import Step


def explain(step: Step) -> str:
    facts = Facts(step)
    return facts.fill(facts.reworded(step.leg.wordings[step.record.reason])) + facts.outcome()


class Facts(
    WeightFacts,
    AnnealingFacts,
    ModuleFacts,
    DecisionFacts,
    NoiseFacts,
    ChoiceFacts,
    CostFacts,
    TraceFacts,
):
    def fill(self, wording: str) -> str:
        return Template(wording).safe_substitute(self)  # type: ignore[arg-type]

    def __getitem__(self, name: str) -> str:
        if name.startswith("_") or not hasattr(Facts, name):
            raise KeyError(name)
        try:
            return str(getattr(self, name)())
        except (LookupError, ValueError, TypeError, ArithmeticError):
            return "?"  # a saved run may pair a wording with a step that lacks the fact
