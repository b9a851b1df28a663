"""The closer looks under "This step" that have a control, or need more than the step."""

from bokeh.events import Tap

from sls.model.checks import whole_number
from views.figures.added_clauses import AddedClauses
from views.figures.decisions import DecisionTrail
from views.figures.modules import ModuleGraph
from views.figures.weights import Weights, sampled
from views.parts.boxes import row, with_class
from views.parts.player import Played, Player
from views.parts.step_range import StepRange
from views.parts.view import View


class WeightsLook(Played[Weights]):
    follows = ("run", "steps", "zoom")

    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent, player, Weights(steps.steps))
        steps.listen_to(self.figure.plot)
        self.layout.append(row(self.controls.field("Follow clause", self._follow, "short hint")))
        self.figure.plot.min_height = 90
        with_class(self.layout, "scrolls", True)
        self._asked: tuple[object, ...] = ()

    def update(self) -> None:
        wanted = self.store.run, self.store.visible_steps
        if wanted != self._asked:
            if self._asked[:1] != wanted[:1]:
                self.figure.history = None
            self._asked = wanted
            self.store.spawn(self._sample())
        super().update()

    async def _sample(self) -> None:
        """Replaying takes a while, so it goes on aside, and ends if other steps come into view."""
        asked, trace, steps = self._asked, self.store.run.trace, self.store.visible_steps
        history = await self.store.work(
            "Replaying the weights",
            lambda job: sampled(trace, *steps, lambda: job.cancelled or asked is not self._asked),
        )
        if asked is self._asked:
            self.figure.history = history
            self.refresh()

    def _follow(self, text: str) -> None:
        highest = self.store.run.formula.clause_count
        self.figure.followed = (
            whole_number(text, "The clause", highest, 1) if text.strip() else None
        )
        self.refresh()


class AddedLook(Played[AddedClauses]):
    def __init__(self, parent: View, player: Player, _steps: StepRange) -> None:
        super().__init__(parent, player, AddedClauses())
        self.layout.append(
            row(self.controls.field("Trace added clause", self._trace, "short hint"))
        )

    async def _trace(self, text: str) -> None:
        snapshot = await self.store.snapshot_aside()
        added = snapshot.clause_count, snapshot.formula.clause_count + 1
        self.figure.traced = whole_number(text, "The clause", *added) if text.strip() else None
        self.refresh()


class ModulesLook(Played[ModuleGraph]):
    def __init__(self, parent: View, player: Player, _steps: StepRange) -> None:
        super().__init__(parent, player, ModuleGraph())
        self.figure.plot.on_event(Tap, self._tapped)
        self.number = self.controls.field("Spell out module", self._spell_out, "short hint")
        self.layout.append(row(self.number))

    def _tapped(self, tap: Tap) -> None:
        module = self.figure.module_at(self.store.snapshot, tap.x, tap.y)
        self.number.value = "" if module is None else str(module + 1)

    def _spell_out(self, text: str) -> None:
        number = text.strip().lstrip("Mm")
        self.figure.chosen = whole_number(number, "The module", lowest=1) - 1 if number else None
        self.refresh()


class DecisionsLook(Played[DecisionTrail]):
    follows = ("run", "steps")

    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent, player, DecisionTrail(steps.steps))
        steps.listen_to(self.figure.plot)

    def update(self) -> None:
        self.figure.show(self.store.run.trace, 0, self.store.steps)
        super().update()
