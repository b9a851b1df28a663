"""Runs and views in a notebook. Each is self-contained HTML, so it needs no kernel or extension."""

from dataclasses import dataclass

from markupsafe import Markup

from sls import Run
from sls.model.checks import whole_number
from views.exports import offline_page
from views.exports.document import as_html, card, surface
from views.figures.catalogue import drawn

PLAYABLE_STEPS = 200  # more would make notebooks heavy
BENEATH = {"karnaugh": "neighbours", "this-step": "choice"}  # as in the page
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
        return Display(offline_page.page(run, step, most=PLAYABLE_STEPS) or "", 720)
    name = view.lower() if isinstance(view, str) else view
    figure = drawn(name, run, step)
    parts = [*figure.parts, *(drawn(BENEATH[name], run, step).parts if name in BENEATH else [])]
    is_wide = name == "trajectory"
    alone = card(figure.title, *parts, css="fills")
    alone.styles = {"max-width": "900px" if is_wide else "442px"}
    root = surface(alone)
    root.styles = root.styles | {"background": "none"}
    return Display(as_html(root, figure.title), 244 if is_wide else 454)
