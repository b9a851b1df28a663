"""Formulas by the text that names them in a link: a sample's key, or a generator's recipe."""

from weakref import WeakKeyDictionary

import sample_instances
from sls import Formula, InputError, limits
from sls.declared import assignments, whole_number
from sls.generators import GENERATORS

_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()


def instance(text: str) -> Formula:
    """The formula for "queens" (a sample) or "queens:size=10,seed=2". Never a file's name."""
    family, colon, recipe = text.partition(":")
    if not colon:
        formula = sample_instances.load(text)
    elif family in GENERATORS:
        values = assignments(filter(None, recipe.split(",")))
        seed = whole_number(values.pop("seed", 1), "The generator's seed", limits.SEED)
        formula = GENERATORS[family].configured(values).generate(seed)
    else:
        raise InputError(f'There is no family "{family}". Choose from: {", ".join(GENERATORS)}.')
    _NAMES[formula] = text
    return formula


def recipe(family: str, values: dict[str, object], seed: int) -> str:
    return f"{family}:" + ",".join(f"{name}={v}" for name, v in (values | {"seed": seed}).items())


def name_of(formula: Formula) -> str | None:
    """The text that gave a formula, or None if it came from a file."""
    return _NAMES.get(formula)
