"""Runs and views in a notebook. Each is self-contained HTML, so it needs no server or extension."""

from dataclasses import dataclass

from markupsafe import Markup

from sls import Run
from sls.declared import look_up, whole_number
from views import export
from views.explore.tab import Explore
from views.store import Store
from views.view import Size

PLAYABLE_STEPS = 200  # more would make notebooks heavy
FRAME = Markup(
    '<iframe title="Flipscope" srcdoc="{}" style="width:100%;height:{}px;border:0"></iframe>'
)


@dataclass(frozen=True)
class Display:
    """What Jupyter shows. `page` is a whole HTML document."""

    page: str
    height: int

    def __repr__(self) -> str:
        return "<Flipscope view>"

    def _repr_html_(self) -> str:
        return str(FRAME.format(str(self.page), self.height))


def show(run: Run, step: int = 0, view: str | None = None) -> Display:
    """A run that steps and plays; or one view of one step.

    The views are "trajectory", "circles", "karnaugh", "this-step", and the closer looks that apply
    to the run: "weights", "added", "island", "modules", "trail", "problem" and "clauses".
    """
    step = whole_number(step, "The step", run.steps)
    if view is None:
        return Display(export.page(run, step, most=PLAYABLE_STEPS) or "", 720)
    store = Store()
    store.show(run, step)
    explore = Explore(store)
    cards = {card.name: card for card in explore.children() if card is not explore.transport}
    panes = {name: explore.this_step for name in explore.this_step.offered if name != "by-hand"}
    card = look_up(cards | panes, view, "view of this run")
    explore.this_step.pick_pane(view)
    is_wide = card is explore.trajectory
    size = Size(900, 240) if is_wide else Size(442, 450)
    if is_wide:
        card.size = Size(size.width - 26, size.height - 45)
    return Display(export.still(card, size), size.height + 4)
