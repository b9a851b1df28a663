"""What the step did and why, above a choice of closer looks."""

from collections.abc import Callable

from views.figures.added_clauses import AddedClauses
from views.figures.catalogue import CLOSER_LOOKS
from views.figures.decisions import DecisionTrail
from views.figures.frames import StepFigure
from views.figures.modules import ModuleGraph
from views.figures.step_texts import Account
from views.figures.weights import Weights
from views.parts.boxes import column, row, with_class
from views.parts.card import Card
from views.parts.player import Played, Player
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.explore.by_hand import ByHand
from views.tabs.explore.closer_looks import AddedLook, DecisionsLook, ModulesLook, WeightsLook

BY_HAND = "by-hand"
WITH_CONTROLS: dict[type[StepFigure], Callable[[View, Player, StepRange], View]] = {
    Weights: WeightsLook,
    AddedClauses: AddedLook,
    ModuleGraph: ModulesLook,
    DecisionTrail: DecisionsLook,
}


class ThisStep(Card):
    follows = ("run", "steps")

    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent)
        self.player, self.steps, self.chosen = player, steps, "choice"
        self._looks: dict[type[StepFigure] | None, View] = {}
        account = Played(self, player, Account(), css="")
        byline = account.layout.pop(0)
        with_class(byline, "fills", True)
        self._titles: dict[str, str] = {}
        self._switch = row(css="small", margin=(0, 0, 4, 0))
        self.room = column(css="fills small")
        self.build(
            account.figure.title,
            account,
            self._switch,
            self.room,
            remark=byline,
            css="this-step",
        )

    def choose(self, name: str) -> None:
        """Show a closer look, whenever it applies to the run."""
        self.chosen = name
        self.refresh()

    def update(self) -> None:
        offered = {name: kind for name, kind in CLOSER_LOOKS if kind.applies(self.store.run)}
        titles = {name: kind.title for name, kind in offered.items()} | {BY_HAND: "By hand"}
        name = self.chosen if self.chosen in titles else "choice"
        if titles != self._titles:  # anew, since a click that is on its way names a place
            self._titles = titles
            self._switch[:] = [self.controls.switch(titles, self.choose, "looks", value=name)]
        self.controls.show(self._switch[0], value=name)
        kind = offered.get(name)
        if kind not in self._looks:
            self._looks[kind] = self._new_look(kind)
            self.room.append(self._looks[kind])
        for each, look in self._looks.items():
            look.set_shown(each is kind)
        self.save.visible = hasattr(getattr(self._looks[kind], "figure", None), "plot")

    def _new_look(self, kind: type[StepFigure] | None) -> View:
        if kind is None:
            return ByHand(self)
        if kind in WITH_CONTROLS:
            return WITH_CONTROLS[kind](self, self.player, self.steps)
        return Played(self, self.player, kind())
