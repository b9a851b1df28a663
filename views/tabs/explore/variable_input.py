"""Variables as a visitor types them."""

import re
from collections.abc import Iterable

from sls import Formula
from sls.model.checks import whole_number


def variable_from(text: str, formula: Formula) -> int:
    """A variable by its name, such as "rain", or by its number, such as "3" or "x3"."""
    named = (variable for variable, name in formula.meanings.items() if name == text.strip())
    return next(named, 0) or whole_number(
        text.strip().lstrip("xX"), "A variable", formula.variables, 1
    )


def variables_from(text: str, formula: Formula) -> list[int]:
    """Several, between spaces or commas. A name may have those in it too."""
    names = sorted((name for name in formula.meanings.values() if name in text), key=len)
    word = "|".join([*map(re.escape, reversed(names)), r"[^\s,]+"])
    return [variable_from(found, formula) for found in re.findall(rf"(?:{word})(?![^\s,])", text)]


def as_typed(variables: Iterable[int], formula: Formula) -> str:
    """By name, unless that would be read as another variable."""

    def word(variable: int) -> str:
        name = formula.meanings.get(variable)
        return name if name and variable_from(name, formula) == variable else str(variable)

    return (", " if formula.meanings else " ").join(map(word, variables))
