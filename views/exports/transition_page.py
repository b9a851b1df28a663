"""The figure of a sweep over a generator's parameter, as one HTML file."""

from markupsafe import Markup

from sls.experiments.transition import Transition
from views.exports.document import as_html, card, column, page_box, prose, top_bar
from views.figures.transition import PhaseTransition


def page(transition: Transition, note: str) -> str:
    """`note` says how the formulas were counted."""
    figure, recipes = PhaseTransition(), ", ".join(transition.curves)
    drawn = card(figure.title, figure.plot, caption=figure.draw(transition), css="fills")
    subject = Markup("<strong>{}</strong> by {}").format(recipes, transition.parameter)
    body = column(drawn, prose(note, "hint"), css="stack padded fills")
    return as_html(page_box(top_bar(subject, ""), body), f"{recipes} · Flipscope")
