"""Figures of batches, with the words that they have in a lesson."""

from sls.experiments.evidence import Distributions
from sls.experiments.transition import Transition
from sls.model.wording import counted
from views.figures.run_lengths import RunLengths
from views.figures.transition import PhaseTransition
from views.lessons.experiments import FORMULAS, RUNS

WITHHELD = "Answer the question to see them."


class OtherSeeds(RunLengths):
    name = "runs"

    def __init__(self) -> None:
        super().__init__("pure luck, with the same mean")

    def draw(self, runs: Distributions) -> str:
        super().draw(runs)
        return f"{counted(RUNS, 'run')} that differ only in their seed."


class FreshFormulas(PhaseTransition):
    name = "transition"

    def draw(self, transition: Transition) -> str:
        return f"{FORMULAS} formulas for each value. {super().draw(transition)}"
