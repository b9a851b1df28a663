"""The choice between a run and its forks."""

from functools import partial

from sls import Run
from sls.model.wording import counted
from views.parts.boxes import row
from views.parts.view import View
from views.state.recording import show_branch

SHEET = "tabs/explore/tab.css"


class Forks(View):
    """It takes no room until there is a fork."""

    watches = ("run", "branches")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, css = self.controls, "forks unlabelled joins-next"
        self._choice = controls.select("Forks", {}, self._show, css, sheet=SHEET)
        self._leave = controls.icon_button(
            "close", "Leave this fork", partial(self._show, 0), "joins-previous"
        )
        self.layout = row(self._choice, self._leave, css="joined")

    def update(self) -> None:
        run, (original, *forks) = self.store.run, self.store.branches
        self.layout.visible, self._leave.disabled = bool(forks), run is original
        names = {0: "The original run"}
        names |= {n: f"Fork {n}: {_story(fork, original)}" for n, fork in enumerate(forks, 1)}
        self.controls.show(self._choice, names, value=self.store.branches.index(run))

    async def _show(self, place: int) -> None:
        try:
            await show_branch(self.store, self.store.branches[place])
        finally:
            self.refresh()


def _story(fork: Run, original: Run) -> str:
    """Such as "step 10, 2 moves by hand, ANC"."""
    own = [leg for leg in fork.trace.legs if all(leg is not old for old in original.trace.legs)]
    moves = sum(leg.algorithm == "hand" for leg in own)
    words = [f"step {max(leg.first_step - 1, 0):,}" for leg in own[:1]]
    words += [f"{counted(moves, 'move')} by hand"] * bool(moves)
    return ", ".join([*words, fork.algorithm.title] if fork.algorithm else words)
