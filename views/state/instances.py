"""Formulas by the text that names them in a link: a sample's key, or a generator's recipe."""

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

import sample_instances
from sls import Formula
from sls.generators import GENERATORS
from sls.model import limits
from sls.model.checks import assignments, look_up, whole_number

_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()


def instance(text: str) -> Formula:
    """The formula for "queens" (a sample) or "queens:size=10,seed=2". Never a file's name."""
    formula = check(text)()
    _NAMES[formula] = text
    return formula


def check(text: str) -> Callable[[], Formula]:
    """Refuse a bad name at once, and leave the making of the formula for later."""
    family, colon, recipe = text.partition(":")
    if not colon:
        return partial(sample_instances.load, look_up(sample_instances.SAMPLES, text, "sample").key)
    values = assignments(filter(None, recipe.split(",")))
    seed = whole_number(values.pop("seed", 1), "The generator's seed", limits.SEED)
    return partial(look_up(GENERATORS, family, "family").configured(values).generate, seed)


def recipe(family: str, values: dict[str, object], seed: int) -> str:
    return f"{family}:" + ",".join(f"{name}={v}" for name, v in (values | {"seed": seed}).items())


def name_of(formula: Formula) -> str | None:
    """The text that gave a formula, or None if it came from a file."""
    return _NAMES.get(formula.original)
