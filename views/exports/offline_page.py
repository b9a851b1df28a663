"""A stretch of a run as one HTML file. It is the page's player, with every frame in the file."""

import base64
import gzip
from itertools import product
from typing import Any

from bokeh.models import Column, CustomJS, Plot, Row, Select, TextInput
from markupsafe import Markup

from sls import Run
from sls.model.checks import whole_number
from sls.model.job import Job
from sls.model.wording import counted
from views.assets import script, styles
from views.exports.document import as_html, button, card, line, stack, surface, words
from views.figures.circles import Circles
from views.figures.frames import StepFigure, apply, as_json, by_id
from views.figures.karnaugh import Karnaugh
from views.figures.look import PROJECTED, Look, Styles
from views.figures.neighbours import Neighbours
from views.figures.plots import TRIMMED
from views.figures.progress import SPEEDS, USUAL_SPEED, Progress
from views.figures.step_axis import step_range
from views.figures.step_texts import Account, Candidates
from views.figures.trajectory import Trajectory

MOST_STEPS = 1000
STEPS_BEFORE = 100  # of the chosen step, where there is room
KEY = "offline"  # of the player


def steps_around(run: Run, step: int, most: int = MOST_STEPS) -> tuple[int, int]:
    """The first and last step of an export that opens at this one."""
    first = max(0, min(step - min(STEPS_BEFORE, most // 2), run.steps - most))
    return first, min(first + most, run.steps)


def page(run: Run, step: int = 0, job: Job | None = None, most: int = MOST_STEPS) -> str | None:
    """The file's text, or None if the job was cancelled."""
    step = whole_number(step, "The step", run.steps)
    first, last = steps_around(run, step, most)
    steps = step_range(first, last)
    steps.bounds = steps.start, steps.end
    trajectory, circles, karnaugh = Trajectory(steps), Circles(), Karnaugh()
    neighbours, account, candidates, progress = Neighbours(), Account(), Candidates(), Progress()
    figures = [trajectory, circles, karnaugh, neighbours, account, candidates, progress]
    trajectory.show(run.trace, first, last)
    progress.text.styles = {"width": f"{progress.describe(run, run.steps):.1f}ch"}
    frames = _packed_frames(run, figures, range(first, last + 1), job or Job())
    if frames is None:
        return None
    for figure in figures:
        apply(figure.frame(run.at(step)))
    held = words(f"This file holds steps {first:,} to {last:,}.", "hint line fills")
    explore = stack(
        _transport(progress),
        card(trajectory.title, *trajectory.parts, remark=held, css="trajectory"),
        card(circles.title, *circles.parts),
        card(karnaugh.title, *karnaugh.parts, *neighbours.parts),
        card(
            account.title,
            account.text,
            candidates.text,
            remark=stack(account.byline, css="fills", styles={"justify-content": "center"}),
            css="this-step",
        ),
        css="explore fills",
        sheet="tabs/explore/tab.css",
    )
    root = surface(_top_bar(run, last), stack(explore, css="padded fills scrolls"))
    root.set_select({"type": Plot}, {"styles": TRIMMED})
    given = {"key": KEY, "first": first, "last": last, "step": step, "frames": frames}
    start = CustomJS(
        args=given | {"root": root, "looks": _looks(root)},
        code=script("spare_rows", "player", "keys", "pointing", "offline"),
    )
    return as_html(root, f"{run.trace.leg_at(last).title} on {run.formula.name} · Flipscope", start)


def _packed_frames(run: Run, figures: list[StepFigure], steps: range, job: Job) -> str | None:
    """By model, then by step: like values lie together, and pack many times smaller."""
    histories: dict[str, list[str]] = {}
    for done, step in enumerate(steps):
        for figure in figures:
            for model, values in by_id(figure.frame(run.at(step))).items():
                histories.setdefault(model, []).append(as_json(values))
        if job.cancelled:
            return None
        job.report(done / len(steps), f"step {done:,} of {len(steps) - 1:,}")
    return base64.b64encode(
        gzip.compress(as_json(histories).encode(errors="replace"), 6, mtime=0)
    ).decode()


def _top_bar(run: Run, last: int) -> Row:
    leg, formula = run.trace.leg_at(last), run.formula
    subject = Markup("<strong>{}</strong>, seed {}, on <strong>{}</strong>")
    size = f"{counted(formula.variables, 'variable')}, {counted(formula.clause_count, 'clause')}"
    return line(
        words("<h1>Flipscope</h1>"),
        words(subject.format(leg.title, leg.seed, formula.name)),
        words(size, "hint line fills"),
        button("Projector mode", "quiet", "projector", tags=[f"{KEY} projector"]),
        button("Light or dark theme", "quiet", "theme", tags=[f"{KEY} theme"]),
        css="top-bar",
        styles={"background": "var(--card)", "padding": "8px 12px", "gap": "12px"},
    )


def _transport(progress: Progress) -> Row:
    def tagged(control: str) -> dict[str, Any]:
        return {"tags": [f"{KEY} {control}"]}

    field = {"stylesheets": styles("controls", "transport"), "margin": 0}
    speed = Select(
        title="Speed",
        options=list(SPEEDS.items()),
        value=USUAL_SPEED,
        css_classes=["unlabelled"],
        **field,
        **tagged("speed"),
    )
    step = TextInput(
        title="Current step", css_classes=["position", "unlabelled"], **field, **tagged("step")
    )
    return line(
        line(
            button("First step", icon="first", **tagged("first")),
            button("Step back", icon="back", **tagged("back")),
            button("Play", "primary play", **tagged("play")),
            button("Step", icon="forward", **tagged("forward")),
        ),
        button("Last step", **tagged("end")),
        speed,
        words("", "line fills"),
        line(words("Step"), step, progress.text),
        css="transport wraps",
    )


def _looks(root: Column) -> dict[str, Any]:
    """For each theme, without projector mode and with it: the values that make the look."""
    drawn, looks = Styles(root), {}
    for theme, is_projected in product(("light", "dark"), (False, True)):
        look = Look(theme, PROJECTED if is_projected else 1, is_projected)
        values = [(model.id, name, value) for model, name, value in drawn.under(look)]
        looks[theme + " projected" * is_projected] = [
            *values,
            (root.id, "styles", look.css_variables),
        ]
    return looks
