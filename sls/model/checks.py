"""Validation of user input. Each check raises an InputError that says what was expected."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any, TypeVar

from sls.model import limits
from sls.model.errors import InputError

DIGITS = re.compile(r"\d+(,\d{3})*")
SIMILARITY = 0.72  # from which a name counts as a misspelling: "sead" is 0.75 like "seed"


def whole_number(value: Any, name: str, highest: int = limits.STEPS, lowest: int = 0) -> int:
    """A count given as a number, or as text such as "5000" or "5,000", checked."""
    number = value
    if isinstance(value, str) and len(value) < 40 and DIGITS.fullmatch(value.strip()):
        number = int(value.replace(",", ""))
    elif isinstance(value, Real | Decimal) and not isinstance(value, Integral):
        number = math.floor(value) if math.isfinite(value) and value == math.floor(value) else None
    if not isinstance(number, Integral) or not lowest <= int(number) <= highest:
        raise InputError(
            f'{name} must be a whole number from {lowest:,} to {highest:,}, not "{value}".'
        )
    return int(number)


def assignments(pairs: Iterable[str]) -> dict[str, str]:
    """Texts such as "noise=0.3", as a mapping."""
    values = {}
    for pair in pairs:
        name, sign, value = pair.partition("=")
        if not sign:
            raise InputError(f'Expected NAME=VALUE, such as noise=0.3, but found "{pair}".')
        values[name.strip()] = value.strip()
    return values


Entry = TypeVar("Entry")


def look_up(registry: Mapping[str, Entry], name: str, kind: str) -> Entry:
    """A registry's entry, or an error that lists the names there are."""
    if not isinstance(name, str) or name.lower() not in registry:
        meant = likely_meant(str(name), registry)
        hint = f' Did you mean "{meant}"?' if meant else ""
        raise InputError(f'There is no {kind} "{name}". Choose from: {", ".join(registry)}.{hint}')
    return registry[name.lower()]


def likely_meant(name: str, known: Iterable[str]) -> str | None:
    """The known name of which this may be a misspelling."""
    return next(iter(get_close_matches(name[:100].lower(), list(known), 1, SIMILARITY)), None)
