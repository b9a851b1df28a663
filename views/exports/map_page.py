"""A formula's map as one HTML file."""

from bokeh.models import Column
from bokeh.plotting import figure
from markupsafe import Markup, escape

from sls.maps.endings import endings
from sls.maps.landscape import Landscape
from sls.maps.survey import Survey
from sls.model.wording import counted
from views.exports.document import as_html, card, line, stack, surface, words
from views.figures.map.catalogue import OF_EVERY_CELL, OF_MANY_RUNS

SHEET = "exports/map_page.css"


def page(survey: Survey, space: Landscape | None = None) -> str:
    """`space` is the formula's landscape, if it is small enough to have one."""
    formula, cards = survey.formula, []
    if space:
        ends = endings(space, survey.tracks[0].algorithm)
        for exact in (kind() for kind in OF_EVERY_CELL.values()):
            exact.show_space(space, ends)
            exact.leave_out_the_run()
            cards.append(_card(exact.title, exact.sentence(space), exact.plot))
    for sampled in (kind() for kind in OF_MANY_RUNS.values()):
        sampled.show(survey)
        cards.append(_card(sampled.title, sampled.sentence(survey), sampled.plot))
    size = f"{counted(formula.variables, 'variable')}, {counted(formula.clause_count, 'clause')}"
    top_bar = line(
        words("<h1>Flipscope</h1>"),
        words(Markup("The map of <strong>{}</strong>").format(formula.name)),
        words(f"{size}, {counted(len(survey.tracks), 'run')}", "hint line fills"),
        styles={"background": "var(--card)", "padding": "8px 12px", "gap": "12px"},
    )
    pictures = stack(
        *cards, css="pictures padded fills scrolls" + " exact" * bool(space), sheet=SHEET
    )
    return as_html(surface(top_bar, pictures), f"The map of {formula.name} · Flipscope")


def _card(title: str, sentence: str, plot: figure) -> Column:
    return card(title, words(escape(sentence), styles={"font-size": "0.893em"}), plot)
