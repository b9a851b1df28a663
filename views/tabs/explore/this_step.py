"""What the step did and why, above a choice of details."""

from collections.abc import Callable
from typing import Any

from views.figures.added_clauses import AddedClauses
from views.figures.decisions import DecisionTrail
from views.figures.figure import Figure
from views.figures.modules import ModuleGraph
from views.figures.registry import DETAILS, offered
from views.figures.step_texts import StepExplanation
from views.figures.weights import Weights
from views.parts.boxes import column, row, toggle_class
from views.parts.card import Card
from views.parts.deck import Deck
from views.parts.player import Player, StepView
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.explore.by_hand import ByHand
from views.tabs.explore.details import AddedDetail, DecisionsDetail, ModulesDetail, WeightsDetail

BY_HAND = "by-hand"
Kind = type[Figure[Any]] | None  # None for the moves by hand
WITH_CONTROLS: dict[Kind, Callable[[View, Player, StepRange], View]] = {
    Weights: WeightsDetail,
    AddedClauses: AddedDetail,
    ModuleGraph: ModulesDetail,
    DecisionTrail: DecisionsDetail,
}


class ThisStep(Card):
    watches = ("run", "steps")

    def __init__(self, parent: View, player: Player, steps: StepRange) -> None:
        super().__init__(parent)
        self.player, self.steps, self.chosen = player, steps, "choice"
        account = StepView(self, player, StepExplanation(), css="")
        byline = column(account.layout.pop(0), css="grows")
        self._titles: dict[str, str] = {}
        self._switch_box = row(css="small", styles={"margin-bottom": "4px"})
        self._deck = Deck[Kind, View](self, self._new_detail, "fills small")
        parts = account, self._switch_box, self._deck
        self.build(account.figure.title, *parts, remark=byline, css="this-step")

    def choose(self, name: str) -> None:
        """Show a detail, whenever it applies to the run."""
        self.chosen = name
        self.refresh()

    def update(self) -> None:
        kinds = offered(self.store.run, DETAILS)
        titles = {name: kind.title for name, kind in kinds.items()} | {BY_HAND: "By hand"}
        name = self.chosen if self.chosen in titles else "choice"
        if titles != self._titles:  # a new one, since a click that is on its way carries an index
            self._titles = titles
            self._switch = self.controls.switch(titles, self.choose, "details", value=name)
            self._switch_box.objects = [self._switch]
        self.controls.show(self._switch, value=name)
        self._deck.open(kinds.get(name))
        self.save.visible = name != BY_HAND

    def _new_detail(self, deck: View, kind: Kind) -> View:
        if kind is None:
            return ByHand(deck)
        if kind in WITH_CONTROLS:
            detail = WITH_CONTROLS[kind](deck, self.player, self.steps)
        else:
            detail = StepView(deck, self.player, kind())
        toggle_class(detail.layout, "scrolls", True)
        return detail
