"""Templates, style sheets and scripts. Each is found by its path under `views`."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from sls.analysis.cost_sources import cost_note
from sls.analysis.sentences import about_helpers
from sls.model import labels, wording
from sls.runs import names


@cache
def source(path: str) -> str:
    return files("views").joinpath(path).read_text(encoding="utf-8")


def render(template: str, /, **context: Any) -> Markup:
    """HTML in which everything from the context is escaped."""
    return Markup(TEMPLATES.get_template(template).render(context))


def script(*names: str) -> str:
    """Some of the scripts in this folder, as one module."""
    return "\n".join(source(f"assets/{name}.js") for name in names)


@cache
def stylesheet(name: str) -> str:
    """One by its path, or "layout", "prose" or "controls" with the rules that those three share."""
    return source(name) if "/" in name else source("assets/base.css") + source(f"assets/{name}.css")


TEMPLATES = Environment(
    loader=FunctionLoader(source),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.globals |= {"zip": zip, "apart": wording.numbers_apart, "about_helpers": about_helpers}
TEMPLATES.globals |= {
    "clauses_name": names.clauses_name,
    "WHOLE": names.WHOLE,
    "cost_note": cost_note,
}
TEMPLATES.filters |= {
    "number": wording.number,
    "signed": wording.signed,
    "counted": wording.counted,
    "listed": wording.listed,
    "clause": labels.clause_text,
    "literal": labels.literal_name,
    "shortened": wording.shortened,
    "whole_name": names.whole_name,
    "helper_note": labels.helper_note,
}
