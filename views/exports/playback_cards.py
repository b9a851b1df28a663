"""The cards of Explore and its transport bar, for an exported run and for a lesson's stop."""

from collections.abc import Sequence
from typing import Any

from bokeh.models import CheckboxGroup, CustomJS, Pane, RadioButtonGroup, Select, TextInput

from sls import Kind
from views.assets import stylesheet
from views.exports.card import card
from views.exports.document import CONTROL_STYLES, button, column, prose, row
from views.exports.playback import Playback, tag
from views.figures.figure import Figure
from views.figures.karnaugh import Karnaugh
from views.figures.marks import MARKS
from views.figures.neighbours import Neighbours
from views.figures.plots import for_box
from views.figures.progress import DEFAULT_SPEED, SPEEDS, Progress
from views.figures.registry import DETAILS, offered
from views.figures.step_texts import Candidates, StepExplanation

SHEET = "exports/playback_cards.css"
CONTROL = {"stylesheets": CONTROL_STYLES, "margin": 0}
SHOW_CHOSEN = "pages.forEach((page, index) => (page.visible = index === cb_obj.active))"


def transport(playback: Playback, is_brief: bool = False) -> Pane:
    """A brief one has no jumps to events, and fits beside a lesson's text."""
    progress = Progress()
    playback.add(progress)
    width = f"{progress.describe(playback.run, playback.run.steps):.1f}ch"
    speed = _select("Speed", [*SPEEDS.items()], DEFAULT_SPEED, "speed")
    step = TextInput(
        title="Current step", css_classes=["position", "unlabelled"], tags=tag("step"), **CONTROL
    )
    words = column(for_box(progress.text), styles={"width": width})
    return row(
        row(
            button("First step", icon="first", tags=tag("first")),
            button("Step back", icon="back", tags=tag("back")),
            button("Play", "primary play", tags=tag("play")),
            button("Step", icon="forward", tags=tag("forward")),
        ),
        *[] if is_brief else _jumps(playback),
        button("Last step", tags=tag("end")),
        speed,
        row(prose("Step"), step, words, css="readout"),
        css="transport wraps" + " brief" * is_brief,
        sheet=SHEET,
    )


def trajectory_card(playback: Playback, holder: str) -> Pane:
    """`holder` is what has the steps, such as "file"."""
    (first, last), figure = playback.held, playback.trajectory
    tools = []
    if labels := [*playback.overlays]:
        style = CONTROL | {"stylesheets": [*CONTROL_STYLES, stylesheet(SHEET)]}
        tools.append(
            CheckboxGroup(
                labels=labels, inline=True, css_classes=["hint"], tags=tag("overlay"), **style
            )
        )
    if len({*playback.zooms.values()}) > 1:
        near = button("These steps", "joins-next", tags=tag("near"))
        whole = button("Whole run", "joins-previous", tags=tag("whole"))
        tools.append(row(near, whole, css="joined"))
    held = prose(f"This {holder} holds steps {first:,} to {last:,}.", "hint side-note grows")
    remark = column(held, row(*tools, css="tools", sheet=SHEET), css="contents")
    return card(figure.title, *figure.parts, remark=remark, css="trajectory")


def figure_card(playback: Playback, figure: Figure[Any]) -> Pane:
    playback.add(figure)
    return card(figure.title, *figure.parts, css=figure.name)


def karnaugh_card(playback: Playback) -> Pane:
    figure, neighbours = Karnaugh(), Neighbours()
    playback.add(figure)
    playback.add(neighbours)
    moment = RadioButtonGroup(labels=["Before", "After"], active=1, tags=tag("moment"), **CONTROL)
    moment.visible = playback.run.trace.has_weights
    remark = row(column(css="grows"), moment, css="grows")
    return card(figure.title, *figure.parts, *neighbours.parts, remark=remark, css=figure.name)


def this_step_card(playback: Playback, chosen: type[Figure[Any]] = Candidates) -> Pane:
    account = StepExplanation()
    details = [kind() for kind in offered(playback.run, DETAILS).values()]
    for figure in account, *details:
        playback.add(figure)
    choice = _one_of(details, [*map(type, details)].index(chosen))
    byline = column(for_box(account.byline), css="grows")
    return card(account.title, account.text, choice, remark=byline, css=account.name)


def _one_of(figures: Sequence[Figure[Any]], active: int) -> Pane:
    """Figures that share one place, under the buttons that choose among them."""
    pages = [
        column(*map(for_box, figure.parts), css="step-view fills scrolls", visible=index == active)
        for index, figure in enumerate(figures)
    ]
    switch = RadioButtonGroup(
        labels=[figure.title for figure in figures],
        active=active,
        visible=len(figures) > 1,
        css_classes=["details"],
        **CONTROL,
    )
    switch.js_on_change("active", CustomJS(args={"pages": pages}, code=SHOW_CHOSEN))
    return column(row(switch, css="small", styles={"margin-bottom": "4px"}), *pages, css="fills")


def _jumps(playback: Playback) -> list[Pane]:
    """To the previous or next event of a kind, if there are any. An option's value lists them."""
    (first, last), options = playback.held, {}
    for kind in sorted(Kind, key=lambda kind: kind != Kind.LOCAL_MINIMUM):
        steps = playback.run.trace.steps_with(kind)
        if held := steps[(first <= steps) & (steps <= last)].tolist():
            label = f"{MARKS[kind].glyph} {kind.label.capitalize()}"
            options[" ".join(map(str, [kind.value, *held]))] = label
    if not options:
        return []
    kinds = _select("Kind of event", [*options.items()], next(iter(options)), "event")
    kinds.css_classes += ["joins-previous", "joins-next"]
    back = button("Previous event", "joins-next", "previous", tags=tag("previous"))
    forward = button("Next event", "joins-previous", "next", tags=tag("next"))
    return [row(back, kinds, forward, css="joined")]


def _select(title: str, options: list[tuple[str, str]], value: str, control: str) -> Select:
    css = ["unlabelled", control]
    return Select(
        title=title, options=options, value=value, css_classes=css, tags=tag(control), **CONTROL
    )
