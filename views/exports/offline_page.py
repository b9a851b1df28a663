"""A stretch of a run as one HTML file. It is the page's player, with every frame in the file."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from bokeh.models import CustomJS, Pane, RadioButtonGroup, Select, TextInput
from markupsafe import Markup

from sls import Run
from sls.model.checks import whole_number
from sls.model.job import Job
from views.assets import script
from views.exports.card import card
from views.exports.document import (
    CONTROL_STYLES,
    as_html,
    button,
    column,
    page_box,
    prose,
    row,
    top_bar,
)
from views.figures.appearance import Appearance, FigureStyles
from views.figures.circles import Circles
from views.figures.figure import Figure
from views.figures.frames import apply, as_json, by_id
from views.figures.karnaugh import Karnaugh
from views.figures.neighbours import Neighbours
from views.figures.plots import for_box
from views.figures.problem.figure import Problem
from views.figures.progress import DEFAULT_SPEED, SPEEDS, Progress, size_of
from views.figures.registry import drawn, offered
from views.figures.step_axis import step_range
from views.figures.step_texts import Candidates, Pseudocode, StepExplanation
from views.figures.trajectory import Trajectory

MAX_STEPS = 1000
STEPS_BEFORE = 100  # of the chosen step, where there is room
KEY = "offline"  # of the player


def steps_around(run: Run, step: int, most: int = MAX_STEPS) -> tuple[int, int]:
    """The first and last step of an export that opens at this one."""
    first = max(0, min(step - min(STEPS_BEFORE, most // 2), run.steps - most))
    return first, min(first + most, run.steps)


def page(run: Run, step: int = 0, job: Job | None = None, most: int = MAX_STEPS) -> str:
    step = whole_number(step, "The step", run.steps)
    first, last = steps_around(run, step, most)
    steps = step_range(first, last)
    steps.bounds = steps.start, steps.end
    trajectory, circles, karnaugh = Trajectory(steps), Circles(), Karnaugh()
    neighbours, account, progress = Neighbours(), StepExplanation(), Progress()
    details = [kind() for kind in offered(run, (Candidates, Pseudocode)).values()]
    problems = [drawn(Problem.name, run, step)[0]] if Problem.applies(run) else []
    figures = [*problems, trajectory, circles, karnaugh, neighbours, account, *details, progress]
    trajectory.show(run.trace, first, last)
    width = f"{progress.describe(run, run.steps):.1f}ch"
    frames = _packed_frames(run, figures, range(first, last + 1), job or Job())
    for figure in figures:
        apply(figure.frame(run.at(step)))
    held = prose(f"This file holds steps {first:,} to {last:,}.", "hint side-note grows")
    has_soft = run.formula.objective.has_soft
    explore = column(
        _transport(column(for_box(progress.text), styles={"width": width})),
        card(trajectory.title, *trajectory.parts, remark=held, css="trajectory"),
        *(card(problem.title, *problem.parts, css="problem") for problem in problems),
        card(circles.title, *circles.parts, css="circles"),
        card(karnaugh.title, *karnaugh.parts, *neighbours.parts, css="karnaugh"),
        card(
            account.title,
            account.text,
            _one_of(details),
            remark=column(for_box(account.byline), css="grows"),
            css="this-step",
        ),
        css="explore grid fills" + " with-problem" * len(problems) + " with-costs" * has_soft,
        sheet="tabs/explore/tab.css",
    )
    root = page_box(_top_bar(run, last), column(explore, css="padded fills scrolls"))
    given = {"key": KEY, "first": first, "last": last, "step": step, "frames": frames}
    start = CustomJS(
        args=given | {"root": root, "appearances": _appearances(root)},
        code=script("dom", "player", "keys", "pointing", "offline"),
    )
    return as_html(root, f"{run.trace.leg_at(last).title} on {run.formula.name} · Flipscope", start)


def _packed_frames(run: Run, figures: Sequence[Figure[Any]], steps: range, job: Job) -> bytes:
    """By model, then by step: like values lie together, so Bokeh compresses them well."""
    histories: dict[str, list[str]] = {}
    for done, step in enumerate(steps):
        for figure in figures:
            for model, values in by_id(figure.frame(run.at(step))).items():
                histories.setdefault(model, []).append(as_json(values))
        job.check()
        job.report(done / len(steps), f"step {done:,} of {len(steps) - 1:,}")
    return as_json(histories).encode(errors="replace")


def _one_of(figures: Sequence[Figure[Any]]) -> Pane:
    """Texts that share one place, under the buttons that choose among them."""
    pages = [
        column(*map(for_box, figure.parts), css="fills", visible=figure is figures[0])
        for figure in figures
    ]
    switch = RadioButtonGroup(
        labels=[figure.title for figure in figures],
        active=0,
        visible=len(figures) > 1,
        stylesheets=CONTROL_STYLES,
        margin=(0, 0, 4, 0),
    )
    show = "pages.forEach((page, index) => (page.visible = index === cb_obj.active))"
    switch.js_on_change("active", CustomJS(args={"pages": pages}, code=show))
    return column(row(switch, css="small"), *pages, css="fills")


def _top_bar(run: Run, last: int) -> Pane:
    leg, formula = run.trace.leg_at(last), run.formula
    subject = Markup("<strong>{}</strong>, seed {}, on <strong>{}</strong>")
    return top_bar(
        subject.format(leg.title, leg.seed, formula.name),
        size_of(formula),
        button("Projector mode", "quiet", "projector", tags=[f"{KEY} projector"]),
        button("Light or dark theme", "quiet", "theme", tags=[f"{KEY} theme"]),
    )


def _transport(progress: Pane) -> Pane:
    def tagged(control: str) -> dict[str, Any]:
        return {"tags": [f"{KEY} {control}"]}

    field = {"stylesheets": CONTROL_STYLES, "margin": 0}
    speed = Select(
        title="Speed",
        options=list(SPEEDS.items()),
        value=DEFAULT_SPEED,
        css_classes=["unlabelled"],
        **field,
        **tagged("speed"),
    )
    step = TextInput(
        title="Current step", css_classes=["position", "unlabelled"], **field, **tagged("step")
    )
    return row(
        row(
            button("First step", icon="first", **tagged("first")),
            button("Step back", icon="back", **tagged("back")),
            button("Play", "primary play", **tagged("play")),
            button("Step", icon="forward", **tagged("forward")),
        ),
        button("Last step", **tagged("end")),
        speed,
        row(prose("Step"), step, progress, css="readout"),
        css="transport wraps",
    )


def _appearances(root: Pane) -> dict[str, Any]:
    """For each theme, without projector mode and with it: the values that the player must set."""
    styles, found = FigureStyles(root), {}
    for theme, is_projected in product(("light", "dark"), (False, True)):
        appearance = Appearance(theme, is_projected)
        values = [(model.id, name, value) for model, name, value in styles.under(appearance)]
        values.append((root.id, "styles", appearance.css_variables))
        found[theme + " projected" * is_projected] = values
    return found
