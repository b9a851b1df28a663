"""A formula's map as one HTML file."""

from markupsafe import Markup

from sls.maps.endings import endings
from sls.maps.landscape import Landscape
from sls.maps.survey import Survey
from sls.model.wording import counted
from views.exports.card import card
from views.exports.document import as_html, column, page_box, top_bar
from views.figures.map.space_figure import RunOnLandscape
from views.figures.progress import size_of
from views.figures.registry import EVERY_CELL, MANY_RUNS

SHEET = "exports/pictures.css"


def page(survey: Survey, space: Landscape | None = None) -> str:
    """`space` is the formula's landscape, if it is small enough to have one."""
    formula, cards = survey.formula, []
    if space:
        data = RunOnLandscape(space, endings(space, survey.tracks[0].algorithm), path=None)
        for exact in (kind() for kind in EVERY_CELL):
            cards.append(card(exact.title, exact.plot, caption=exact.draw(data)))
    for sampled in (kind() for kind in MANY_RUNS):
        cards.append(card(sampled.title_for(survey), sampled.plot, caption=sampled.draw(survey)))
    subject = Markup("The map of <strong>{}</strong>").format(formula.name)
    heading = top_bar(subject, f"{size_of(formula)}, {counted(len(survey.tracks), 'run')}")
    css = "pictures grid padded fills scrolls" + " exact" * bool(space)
    root = page_box(heading, column(*cards, css=css, sheet=SHEET))
    return as_html(root, f"The map of {formula.name} · Flipscope")
