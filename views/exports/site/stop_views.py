"""The views of one stop, as a Bokeh document that plays the steps around it."""

from contextlib import suppress
from typing import Any

from bokeh.models import Pane

from sls import InputError
from sls.diagnosis.constraints import NO_CURE
from sls.model.job import Job
from views.exports.card import card
from views.exports.document import as_item, column, page_box, prose
from views.exports.playback import Playback, Steps
from views.exports.playback_cards import (
    karnaugh_card,
    this_step_card,
    trajectory_card,
    transport,
)
from views.exports.site.narrow_plots import adapt_to_width
from views.figures.diagnosis.changes_tried import ChangesTried, FamiliesLeftOut, TrialsFigure
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.texts import NOTHING, CureText
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.karnaugh import Karnaugh
from views.figures.map.survey_figure import SurveyFigure
from views.figures.overlays import SampledCurve
from views.figures.registry import DETAILS
from views.lessons.cards import CARDS
from views.lessons.experiments import diagnosis_of, tried_diagnosis
from views.lessons.figures import WITHHELD
from views.lessons.lesson import Stop
from views.lessons.prepared_stop import PreparedStop

SHEET = "exports/site/stop_views.css"
STEPS_BACK, STEPS_ON = 20, 100


def views_of(stop: Stop, prepared: PreparedStop, formula_file: str) -> str:
    """As JSON for `Bokeh.embed.embed_item`. A cure's command names the `formula_file`."""
    data = {name: _data_for(name, prepared) for name in prepared.cards}
    playback = _playback(stop, prepared)  # only now, since it may make the run longer
    adapt_to_width(playback.trajectory)
    cards = []
    for name in prepared.cards:
        cards.append(_card(name, playback, data[name], formula_file))
        if name == stop.withheld_card:
            cards[-1].update(tags=["once answered"], visible=False)
            cards.append(_empty_card(CARDS[name].title, WITHHELD))
            cards[-1].tags = ["while asking"]
    has_soft = prepared.run.formula.objective.has_soft
    views = column(
        transport(playback, is_brief=True),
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
    first = step - STEPS_BACK if step > 2 * STEPS_BACK else 0  # a start so near is worth having
    playback = Playback(run, step, (first, min(last, run.steps)), zooms)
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


def _card(name: str, playback: Playback, data: Any, formula_file: str) -> Pane:
    kind = CARDS[name]
    if kind in DETAILS:
        return this_step_card(playback, kind)
    if kind is Karnaugh:
        return karnaugh_card(playback)
    figure = kind()
    if isinstance(figure, CureText):
        figure.source = [formula_file]
    title, caption = figure.title, playback.add(figure, data)
    if isinstance(figure, TuningSweep) and not data.tuning_so_far:
        return _empty_card(title, caption)
    if isinstance(figure, ChangesTried) and not figure.remedies:
        return _empty_card(title, f"Nothing was tried. {data.cause.sentence}")
    if isinstance(figure, SurveyFigure):
        title = figure.title_for(data)
    elif isinstance(figure, FamiliesLeftOut):
        caption = f"{data.constraints.culprit_sentence} {NO_CURE} {caption}"
    made = card(title, *figure.parts, caption=caption, css=figure.name)
    adapt_to_width(figure)
    return made


def _empty_card(title: str, why: str) -> Pane:
    return card(title, prose(NOTHING.format(why)), css="empty")
