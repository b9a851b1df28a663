"""Templates, found by their path from the package's name, such as "sls/charts/chart.jinja"."""

from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from sls import wording


def source(path: str) -> str:
    """A text file that ships in a package."""
    package, _, name = path.partition("/")
    return files(package).joinpath(name).read_text(encoding="utf-8")


def render(template: str, /, **context: Any) -> Markup:
    return Markup(TEMPLATES.get_template(template).render(context))


def stylesheet() -> Markup:
    return Markup(source("sls/charts/charts.css"))


TEMPLATES = Environment(
    loader=FunctionLoader(source),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.globals |= {"zip": zip}
TEMPLATES.filters |= {
    "number": wording.number,
    "signed": wording.signed,
    "counted": wording.counted,
    "listed": wording.listed,
    "clause": wording.clause_text,
    "literal": wording.literal_name,
    "px": "{:.1f}".format,
}
