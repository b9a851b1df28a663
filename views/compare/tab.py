"""The choice between a race and a batch."""

from typing import Any

from sls.declared import look_up
from views.compare.bench import Bench
from views.compare.race import Race
from views.store import Store
from views.view import View, action


class Compare(View):
    name = "compare"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.race = Race(store)
        self.modes: dict[str, View] = {"race": self.race, "batch": Bench(store)}
        self.mode = "race"

    def children(self) -> list[View]:
        return [self.modes[self.mode]]

    def inputs(self) -> tuple[Any, ...]:
        return ()

    @action
    def pick_mode(self, mode: str) -> None:
        look_up(self.modes, mode, "mode")
        self.mode, self.race.track.playing = mode.lower(), False
