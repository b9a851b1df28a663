"""The phase transition of a lesson's recipe, and its card."""

from functools import lru_cache

from sls import InputError, Run
from sls.experiments.batch import Batch, label_of
from sls.experiments.runner import rows_of
from sls.experiments.sweep import parsed_sweep, swept
from sls.experiments.transition import Transition
from sls.generators.recipes import Recipe
from views.figures.transition import PhaseTransition
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View
from views.tabs.lessons.facts import CUTOFF

FORMULAS = 40  # for each value


def transition_of(instance: str, run: Run, sweep: str) -> Transition:
    """Of fresh formulas like the run's, searched by its algorithm."""
    if ":" not in instance or not run.algorithm:
        raise InputError(
            '"transition" needs a recipe as its instance, such as random:variables=50.'
        )
    return _transition(instance, label_of(run.algorithm), sweep)


@lru_cache(maxsize=4)
def _transition(recipe: str, algorithm: str, sweep: str) -> Transition:
    parameter, values = parsed_sweep(sweep)
    base = Batch.of([Recipe.parse(recipe)], [algorithm], FORMULAS, max_steps=CUTOFF)
    batch, _ = swept(base, f"formula.{parameter}", values)
    return Transition.of(batch, rows_of(batch, jobs=1))


class TransitionCard(Card):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._chart, self._caption = Chart(self, PhaseTransition()), prose(css="hint")
        self._transition: Transition | None = None
        self.build(PhaseTransition.title, self._caption, self._chart)

    def set_data(self, transition: Transition | None) -> None:
        self._transition = transition
        self.refresh()

    def update(self) -> None:
        if self._transition:
            caption = self._chart.draw(self._transition)
            self._caption.set_text(f"{FORMULAS} formulas for each value. {caption}")
