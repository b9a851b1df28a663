"""The views of one stop, as a Bokeh document that plays the steps around it."""

from contextlib import suppress

from bokeh.models import Pane
from markupsafe import Markup

from sls import InputError
from sls.model.job import Job
from views.exports.card import card
from views.exports.document import as_item, column, page_box, prose
from views.exports.playback import Playback, Steps
from views.exports.playback_cards import (
    figure_card,
    karnaugh_card,
    this_step_card,
    trajectory_card,
    transport,
)
from views.figures.diagnosis.changes_tried import TrialsFigure
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.karnaugh import Karnaugh
from views.figures.overlays import SampledCurve
from views.figures.registry import DETAILS
from views.lessons.cards import CARDS
from views.lessons.experiments import diagnosis_of, tried_diagnosis
from views.lessons.figures import WITHHELD
from views.lessons.lesson import Stop
from views.lessons.prepared_stop import PreparedStop

SHEET = "exports/site/stop_views.css"
STEPS_BACK, STEPS_ON = 20, 100


def views_of(stop: Stop, prepared: PreparedStop) -> str:
    """As JSON for `Bokeh.embed.embed_item`."""
    data = {name: _data_for(name, prepared) for name in prepared.cards}
    playback = _playback(stop, prepared)  # only now, since it may make the run longer
    cards = []
    for name in prepared.cards:
        cards.append(_card(name, playback, data[name]))
        if name == stop.withheld_card:
            cards[-1].update(tags=["once answered"], visible=False)
            cards.append(_placeholder(name))
    has_soft = prepared.run.formula.objective.has_soft
    views = column(
        transport(playback),
        trajectory_card(playback, "page"),
        column(*cards, css="cards", sheet=SHEET),
        css="stop grid fills" + " with-costs" * has_soft,
        sheet=SHEET,
    )
    root = page_box(views)
    return as_item(root, playback.script(root, Job()))


def _playback(stop: Stop, prepared: PreparedStop) -> Playback:
    run, step, has_question = prepared.run, prepared.step, prepared.question is not None
    last = step + has_question + STEPS_ON
    if run.can_advance and run.steps < last:  # as the page does when the cursor passes the end
        with suppress(InputError):  # a plugin that fails has still taken its earlier steps
            run.advance(last - run.steps)
    whole: Steps = 0, run.steps
    zooms = {"opening": stop.steps_in_view(step, has_question) or whole}
    if has_question:
        zooms["answered"] = stop.steps_in_view(step + 1, is_asking=False) or whole
    playback = Playback(run, step, (max(step - STEPS_BACK, 0), min(last, run.steps)), zooms)
    if survey := prepared.survey:
        label = "distance" + ", at most" * survey.is_bound
        playback.overlays["Distance"] = SampledCurve(label, *survey.overlay(run, *whole))
    return playback


def _data_for(name: str, prepared: PreparedStop) -> object:
    """None for a figure that needs only the run."""
    kind, trace = CARDS[name], prepared.run.trace
    if kind is FalseConstraints:
        return diagnosis_of(trace).blame
    return tried_diagnosis(trace) if issubclass(kind, TrialsFigure) else prepared.data_for(name)


def _card(name: str, playback: Playback, data: object) -> Pane:
    kind = CARDS[name]
    if kind in DETAILS:
        return this_step_card(playback, kind)
    if kind is Karnaugh:
        return karnaugh_card(playback)
    return figure_card(playback, kind(), data)


def _placeholder(name: str) -> Pane:
    placeholder = card(CARDS[name].title, prose(Markup('<p class="empty">{}</p>').format(WITHHELD)))
    placeholder.update(tags=["while asking"], css_classes=["card", "withheld"])
    return placeholder
