"""A stretch of a run as one HTML file. It is the page's Explore, with every frame in the file."""

from bokeh.models import Pane

from sls import Run
from sls.model.checks import whole_number
from sls.model.job import Job
from views.exports.document import as_html, button, column, page_box, subject_of, top_bar
from views.exports.playback import Playback, Steps, tag
from views.exports.playback_cards import (
    figure_card,
    karnaugh_card,
    this_step_card,
    trajectory_card,
    transport,
)
from views.figures.circles import Circles
from views.figures.problem.figure import Problem
from views.figures.progress import size_of

MAX_STEPS = 1000
STEPS_BEFORE = 100  # of the chosen step, where there is room


def steps_around(run: Run, step: int, most: int = MAX_STEPS) -> Steps:
    """The first and last step of an export that opens at this one."""
    first = max(0, min(step - min(STEPS_BEFORE, most // 2), run.steps - most))
    return first, min(first + most, run.steps)


def page(run: Run, step: int = 0, job: Job | None = None, most: int = MAX_STEPS) -> str:
    step = whole_number(step, "The step", run.steps)
    playback = Playback(run, step, steps_around(run, step, most))
    has_problem, has_soft = Problem.applies(run), run.formula.objective.has_soft
    explore = column(
        transport(playback),
        trajectory_card(playback, "file"),
        *[figure_card(playback, Problem())] if has_problem else [],
        figure_card(playback, Circles()),
        karnaugh_card(playback),
        this_step_card(playback),
        css="explore grid fills" + " with-problem" * has_problem + " with-costs" * has_soft,
        sheet="tabs/explore/tab.css",
    )
    last = playback.held[1]
    root = page_box(_top_bar(run, last), column(explore, css="padded fills scrolls"))
    title = f"{run.trace.leg_at(last).title} on {run.formula.name} · Flipscope"
    return as_html(root, title, playback.script(root, job or Job()))


def _top_bar(run: Run, last: int) -> Pane:
    return top_bar(
        subject_of(run, last),
        size_of(run.formula),
        button("Projector mode", "quiet", "projector", tags=tag("projector")),
        button("Light or dark theme", "quiet", "theme", tags=tag("theme")),
    )
