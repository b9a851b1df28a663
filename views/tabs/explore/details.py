"""The details under "This step" that have a control, or need more than the step."""

from typing import Any

from sls.model.checks import whole_number
from views.figures.added_clauses import AddedClauses
from views.figures.decisions import DecisionTrail
from views.figures.figure import Focus
from views.figures.modules import ModuleGraph
from views.figures.weights import Weights
from views.parts.boxes import row
from views.parts.chart import Drawn
from views.parts.player import Player, StepView
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.latest_task import LatestTask


class RangeDetail(StepView[Drawn]):
    """A plot of the steps in view, which are computed in the background."""

    watches = ("run", "steps", "zoom")

    def __init__(self, parent: View, player: Player, figure: Drawn) -> None:
        super().__init__(parent, player, figure)
        self._task: LatestTask[Focus, Any] = self.background_task(
            f"Replaying the {figure.title.lower()}", lambda focus, _: figure.compute(focus)
        )

    def request_results(self) -> None:
        self._task.request(self.figure.relevant(self.store.focus))

    def update(self) -> None:
        if self._task.value is not None:
            self.figure.draw(self._task.value)
        super().update()


class WeightsDetail(RangeDetail[Weights]):
    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent, player, Weights(steps.steps))
        self.layout.append(row(self.controls.field("Follow clause", self._follow, "short hint")))

    def update(self) -> None:
        if self._task.newest and self._task.newest.key.run is not self.store.run:
            self.figure.history = None
        super().update()

    def _follow(self, text: str) -> None:
        highest = self.store.run.formula.clause_count
        self.figure.followed = whole_number(text, "The clause", highest, 1) if text.strip() else 0
        self.refresh()


class AddedDetail(StepView[AddedClauses]):
    def __init__(self, parent: View, player: Player, _steps: StepRange) -> None:
        super().__init__(parent, player, AddedClauses())
        field = self.controls.field("Trace added clause", self._trace, "short hint")
        self.layout.append(row(field))

    async def _trace(self, text: str) -> None:
        snapshot = await self.store.snapshot_async()
        added = snapshot.clause_count, snapshot.formula.clause_count + 1
        self.figure.traced = whole_number(text, "The clause", *added) if text.strip() else None
        self.refresh()


class ModulesDetail(StepView[ModuleGraph]):
    def __init__(self, parent: View, player: Player, _steps: StepRange) -> None:
        super().__init__(parent, player, ModuleGraph())
        self.on_tap(self.figure.plot, self._choose_at)
        self.number = self.controls.field("Spell out module", self._spell_out, "short hint")
        self.layout.append(row(self.number))

    def _choose_at(self, x: float, y: float) -> None:
        module = self.figure.module_at(self.store.snapshot, x, y)
        self.number.value = "" if module is None else str(module + 1)

    def _spell_out(self, text: str) -> None:
        number = text.strip().lstrip("Mm")
        self.figure.chosen = whole_number(number, "The module", lowest=1) - 1 if number else None
        self.refresh()


class DecisionsDetail(RangeDetail[DecisionTrail]):
    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent, player, DecisionTrail(steps.steps))
