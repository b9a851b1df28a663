"""A stretch of a run as one HTML file that plays offline."""

import base64
import gzip
import json

from markupsafe import Markup

from sls import Run
from sls.charts import render
from sls.declared import whole_number
from views import assets
from views.explore.tab import Explore
from views.explore.transport import SPEEDS
from views.jobs import Job
from views.screen import Screen
from views.store import Store
from views.view import SLOT, Size, View

MOST_STEPS = 1000
STEPS_BEFORE = 100  # of the chosen step, where there is room


def steps_around(run: Run, step: int, most: int = MOST_STEPS) -> tuple[int, int]:
    """The first and last step of an export that opens at this one."""
    first = max(0, min(step - min(STEPS_BEFORE, most // 2), run.steps - most))
    return first, min(first + most, run.steps)


def page(run: Run, step: int = 0, job: Job | None = None, most: int = MOST_STEPS) -> str | None:
    """The file's text, or None if the job was cancelled."""
    first, last = steps_around(run, whole_number(step, "The step", run.steps), most)
    store = Store()
    store.show(run, first)
    store.look_at(first, last - first)
    explore = Explore(store)
    screens = [Screen(view) for view in explore.children() if view is not explore.transport]
    # By view, then by step: like markup lies together, and packs some thirty times smaller.
    frames: dict[str, dict[int, str]] = {}
    for store.cursor in range(first, last + 1):
        for screen in screens:
            for name, markup in screen.changes().items():
                frames.setdefault(name, {})[store.cursor] = markup
        if job and job.cancelled.is_set():
            return None
        if job:
            job.progress = f"step {store.cursor - first:,} of {last - first:,}"
    packed = gzip.compress(json.dumps(frames).encode(), 6, mtime=0)
    script = assets.script(
        ["offline"],
        FIRST=first,
        LAST=last,
        START=step,
        SPEEDS=SPEEDS[:7],
        FRAMES=base64.b64encode(packed).decode(),
    )
    return render(
        "views/export.jinja",
        run=run,
        first=first,
        last=last,
        views=[screen.root for screen in screens],
        styles=Markup(assets.styles()),
        script=Markup(script),
    )


def still(view: View, size: Size) -> str:
    """One view, as it is now, as an HTML document."""
    (_, markup), *inner = Screen(view).changes().items()
    for name, part in inner:
        markup = markup.replace(SLOT.format(name), part)
    parts = {"styles": Markup(assets.styles()), "script": Markup(assets.script([]))}
    return render("views/still.jinja", markup=markup, size=size, **parts)
