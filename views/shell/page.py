"""The served page: a workbench that has the window, and its address, to itself."""

import gc
import sys
from functools import cache

import jinja2
from panel.io import document as panel_document
from panel.io.resources import get_env

from sls import precompile
from sls.engine.jit.compiler import is_cache_full
from views.assets import source
from views.figures.palette import css_variables
from views.parts.panel_bases import Template
from views.shell.bokeh_defaults import cache_constant_defaults
from views.shell.settings import ServerSettings
from views.shell.window import Window
from views.shell.workbench import Workbench
from views.state.budget import BUDGET
from views.state.first_run import opening_run
from views.state.kept_files import server_files
from views.state.store import evict_undos

# After each array operation, the event loop waits so long for a busy thread to release the GIL.
SWITCH_INTERVAL = 0.0002  # seconds
# A visit makes many objects that all stay. Short pauses, and a full collection every forty visits:
GC_THRESHOLDS = 50_000, 1, 15
GC_DELAY = 60  # seconds after the last visitor who left


class ServedWorkbench(Workbench):
    has_address = True


def page(settings: ServerSettings | None = None) -> Template:
    prepare_process(settings.memory if settings else None)
    start_sweeping()
    template = Template(_template(), location=False)
    template.add_variable("themes", {name: css_variables(name) for name in ("light", "dark")})
    workbench = ServedWorkbench(
        link=None, settings=settings, css="whole-page", sizing_mode="stretch_both"
    )
    template.add_panel("workbench", workbench)
    template.add_panel("window", Window(workbench))
    return template


@cache
def prepare_process(gigabytes: float | None) -> None:
    """What a server does once, for all its visitors. Workers are forked after it."""
    precompile.start_in_background()
    if is_cache_full():  # otherwise the first visitor waits for these, and is told why
        precompile.compile_for_drawing()
        opening_run()
    cache_constant_defaults()
    gc.freeze()  # so that no collection searches the modules
    gc.set_threshold(*GC_THRESHOLDS)
    # Workaround (Panel 1.9): it collects all garbage just after each visitor leaves, which holds
    # up a class for half a second.
    panel_document.GC_DEBOUNCE = GC_DELAY
    BUDGET.start(gigabytes, evict_undos)
    server_files()
    sys.setswitchinterval(SWITCH_INTERVAL)


@cache
def start_sweeping() -> None:
    server_files().sweep_regularly()


@cache
def _template() -> jinja2.Template:
    return get_env().from_string(source("shell/page.jinja"))
