"""The list of lessons, and a page for each. It has all its stops' texts, and loads their views."""

import json
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from markupsafe import Markup

from sls.formats import dimacs
from sls.model.wording import listed
from views.assets import render, source
from views.assets.icons import icon_styles
from views.exports.document import bokeh_scripts, picture_menu
from views.exports.site.files import INDEX, Site, stems_for
from views.exports.site.stop_views import views_of
from views.figures.appearance import PROJECTOR_SCALE
from views.figures.palette import css_variables
from views.figures.progress import size_of
from views.lessons.cards import BY_HAND
from views.lessons.experiments import tried_diagnosis
from views.lessons.lesson import Lesson, Stop
from views.lessons.prepared_stop import PreparedStop, prepare_stop
from views.lessons.questions import OUTCOMES

# A lesson names a control in bold. These are the ones that only the served page has.
NEED_A_SERVER = (
    *("Explore", "Diagnose", "Map", "Compare", "Paste", "Upload", "Generate", "Share", "Settings"),
    *("By hand", "Run to end", "Next circle", "Best step", "Swap axes", "Trouble", "Distance"),
    *("Follow clause", "Trace added clause", "Spell out module", "Open it in Explore"),
    "Make constraints soft or hard",
)
AS_SCRIPT = "document.currentScript.item = {};"  # a page from a disk may fetch no JSON


class PublishedStop(NamedTuple):
    stop: Stop
    prepared: PreparedStop
    script: str  # the path of the one that has its views
    formula_file: str  # its path, if a view has a command that needs it
    note: Markup


def build(lessons: Sequence[Lesson], on_stop: Callable[[Lesson], object]) -> Site:
    """In memory, so that nothing is written unless every lesson works."""
    site, stems = Site(), stems_for(lesson.key for lesson in lessons)
    shared = _shared_assets(site)
    for lesson in lessons:
        stem, stops = stems[lesson.key], []
        for number, stop in enumerate(lesson.stops, 1):
            stops.append(_add_stop(site, f"{stem}-{number}", lesson, stop))
            on_stop(lesson)
        words = {"outcomes": OUTCOMES, "size_of": size_of}
        page = render("exports/site/lesson.jinja", lesson=lesson, stops=stops, **words, **shared)
        site.add(f"{stem}.html", page)
    site.add(INDEX, render("exports/site/index.jinja", lessons=lessons, stems=stems, **shared))
    return site


def _add_stop(site: Site, stem: str, lesson: Lesson, stop: Stop) -> PublishedStop:
    prepared, formula_file = prepare_stop(lesson, stop), ""
    if "cure" in prepared.cards and tried_diagnosis(prepared.run.trace).cause.offers:
        formula = prepared.run.formula.original
        formula_file = site.add_asset(stem, dimacs.suffix_for(formula), dimacs.write(formula))
    with lesson.reporting(stop.lines.get("show", stop.line)):
        views = views_of(stop, prepared, PurePath(formula_file).name)
    script = site.add_asset(stem, ".js", AS_SCRIPT.format(views))
    return PublishedStop(stop, prepared, script, formula_file, _note(prepared))


def _shared_assets(site: Site) -> dict[str, str]:
    themes = {theme: css_variables(theme) for theme in ("light", "dark")}
    icons = {name: icon_styles(name)["--icon"] for name in ("theme", "projector")}
    variables = render(
        "exports/site/variables.jinja", themes=themes, icons=icons, scale=PROJECTOR_SCALE
    )
    menu = picture_menu()
    pictures = json.dumps({"code": menu.code, "args": menu.args})
    assets = {
        "pictures": site.add_asset("pictures", ".js", AS_SCRIPT.format(pictures)),
        "styles": site.add_asset("site", ".css", str(variables) + source("exports/site/site.css")),
        "bokeh": site.add_asset("bokeh", ".js", "\n".join(bokeh_scripts())),
    }
    for name in "preferences", "index", "lesson":
        assets[f"{name}_script"] = site.add_asset(name, ".js", source(f"exports/site/{name}.js"))
    return assets


def _note(prepared: PreparedStop) -> Markup:
    """What the stop's text or views call for that this site cannot do, if anything."""
    text = prepared.text + prepared.asked + prepared.sequel
    bold = {name: Markup("<strong>{}</strong>").format(name) for name in NEED_A_SERVER}
    names = [name for name in NEED_A_SERVER if bold[name] in text]
    names += ["By hand"] * (BY_HAND in prepared.cards and "By hand" not in names)
    if prepared.survey and "Distance" in names:
        names.remove("Distance")
    if not names:
        return Markup()
    subject = Markup(listed([bold[name] for name in names], len(names)))
    note = Markup(
        "{} {} not on this site, only in Flipscope itself (<code>flipscope serve</code>)."
    )
    return note.format(subject, "is" if len(names) == 1 else "are")
