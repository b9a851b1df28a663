"""Runs and views in a notebook. Each is self-contained HTML, so it needs no kernel or extension."""

from dataclasses import dataclass

from markupsafe import Markup

from sls import Run
from sls.model.checks import whole_number
from views.exports import offline_page
from views.exports.document import as_html, page_box
from views.exports.view_card import FLAT, ViewCard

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

    The views are those of `figure`.
    """
    step = whole_number(step, "The step", run.steps)
    if view is None:
        return Display(offline_page.page(run, step, most=PLAYABLE_STEPS), 720)
    alone = ViewCard.of(view, run, step)
    is_flat = alone.name in FLAT
    alone.box.styles = {"max-width": "900px" if is_flat or alone.caption else "442px"}
    root = page_box(alone.box)
    root.styles = root.styles | {"background": "none"}
    return Display(as_html(root, alone.figures[0].title), 244 if is_flat else 454)
