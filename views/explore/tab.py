"""The four views of a step, under the controls that move it."""

from typing import Any

from views.explore.circles import Circles
from views.explore.karnaugh import Karnaugh
from views.explore.this_step import ThisStep
from views.explore.trajectory import Trajectory
from views.explore.transport import Transport
from views.store import Store
from views.view import View


class Explore(View):
    name = "explore"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.transport, self.trajectory = Transport(store), Trajectory(store)
        self.circles, self.karnaugh, self.this_step = (
            Circles(store),
            Karnaugh(store),
            ThisStep(store),
        )

    def children(self) -> list[View]:
        return [self.transport, self.trajectory, self.circles, self.karnaugh, self.this_step]

    def inputs(self) -> tuple[Any, ...]:
        return ()
