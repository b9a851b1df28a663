"""Two pictures of every cell of a small formula, under the controls that move the run on them."""

from functools import partial
from typing import NamedTuple

from sls import Run
from sls.experiments.batch import label_of
from sls.maps.endings import endings
from sls.maps.landscape import Landscape, landscape
from sls.model import limits
from sls.model.job import Job
from sls.model.wording import counted
from views.figures.map.space_figure import PATH_STEPS, RunOnLandscape, is_small, path_end
from views.parts.boxes import column, prose, toggle_class
from views.parts.player import Player
from views.parts.transport import Transport
from views.parts.view import View
from views.state import instances
from views.state.opening import open_formula
from views.tabs.map import SHEET
from views.tabs.map.space_cards import PlateausCard, WholeSpaceCard

COUNTING = "Counting every assignment"  # the job's label
EXAMPLE = "random-20"


class LandscapeKey(NamedTuple):
    run: Run
    path_end: int
    weighted_step: int | None  # whose weights and added clauses shape the landscape


class EveryCell(View):
    watches = ("run", "steps", "cursor")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        player, controls = Player(self), self.controls
        self._weighted = controls.checkbox("With this step's weights", self.refresh)
        self._transport = Transport(self, player, remarks=(self._weighted,))
        toggle_class(self._transport.layout, "bar", True)
        self.cards = PlateausCard(self, player), WholeSpaceCard(self, player)
        self._reason = prose()
        example = controls.button("Open a formula of 20 variables", self._open_example, "primary")
        self._too_large = column(self._reason, example, css="card too-large", sheet=SHEET)
        self._plain: Landscape | None = None
        self._task = self.background_task(COUNTING, self._count, is_queued=True, keeps_partial=True)
        parts = self._transport, *self.cards, self._too_large
        self.layout = column(*parts, css="every-cell grid fills", sheet=SHEET)

    def request_results(self) -> None:
        store, run = self.store, self.store.run
        if is_small(run):
            weighted_step = store.cursor if run.trace.has_weights and self._weighted.value else None
            self._task.request(
                LandscapeKey(run, path_end(store.cursor, store.steps), weighted_step)
            )

    def update(self) -> None:
        run = self.store.run
        for part in self._transport, *self.cards:
            part.set_shown(is_small(run))
        self._too_large.visible, self._weighted.visible = not is_small(run), run.trace.has_weights
        self._reason.set_text(
            f"Every assignment can be counted for up to {limits.MAPPED_VARIABLES} variables. This "
            f"formula has {counted(run.formula.variables, 'variable')}, so map it from many runs."
        )
        for card in self.cards:
            card.set_data(self._newest(run))

    def _newest(self, run: Run) -> RunOnLandscape | None:
        """While the run plays, it may be of an earlier step, which its caption names."""
        newest = self._task.newest
        return newest.value if newest and newest.key.run.formula is run.formula else None

    def _count(self, wanted: LandscapeKey, job: Job) -> RunOnLandscape:
        (run, last, step), before = wanted, self._newest(wanted.run)
        if self._plain is None or self._plain.formula is not run.formula:
            self._plain = landscape(run.formula)
        space = self._plain
        if step is not None:
            space = space.under(run.at(step), before.space if before else None)
        _ = space.graph(), space.karnaugh.values, space.plateau_sentence
        ends = before.endings if before else None
        if run.algorithm and not (ends and ends.algorithm == label_of(run.algorithm)):
            ends = endings(space, run.algorithm, job=job)
        ends = ends if ends and len(ends.indices) else None  # none if it was stopped at once
        return RunOnLandscape(space, ends, space.path_to(run.at(last), PATH_STEPS))

    async def _open_example(self) -> None:
        await open_formula(self.store, partial(instances.instance, EXAMPLE))
