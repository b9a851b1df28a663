"""Variables as a visitor types them."""

from sls import Formula
from sls.model.checks import whole_number


def variable_from(text: str, formula: Formula) -> int:
    """A variable by its name, such as "rain", or by its number, such as "3" or "x3"."""
    named = (variable for variable, name in formula.meanings.items() if name == text.strip())
    return next(named, 0) or whole_number(
        text.strip().lstrip("xX"), "A variable", formula.variables, 1
    )
