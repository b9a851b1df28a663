"""Formulas by the text that names them in a link: a sample's key, or a generator's recipe."""

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

import sample_instances
from sls import Formula
from sls.generators.recipes import Recipe
from sls.model.checks import look_up

_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()


def instance(text: str) -> Formula:
    """The formula for "queens" (a sample) or "queens:size=10,seed=2". Never a file's name."""
    formula = check(text)()
    _NAMES[formula] = text
    return formula


def set_name(formula: Formula, text: str) -> None:
    _NAMES[formula] = text


def check(text: str) -> Callable[[], Formula]:
    """Refuse a bad name at once, and leave the making of the formula for later."""
    if ":" not in text:
        return partial(sample_instances.load, look_up(sample_instances.SAMPLES, text, "sample").key)
    parsed = Recipe.parse(text)
    return partial(parsed.generator.generate, 1 if parsed.seed is None else parsed.seed)


def recipe(family: str, values: dict[str, object], seed: int) -> str:
    return f"{family}:" + ",".join(f"{name}={v}" for name, v in (values | {"seed": seed}).items())


def name_of(formula: Formula) -> str | None:
    """The text that gave a formula, or None if it came from a file."""
    return _NAMES.get(formula.unsoftened)
