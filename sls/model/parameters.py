"""Parameters declared once. Controls, `--set`, links, validation and help all read from here."""

import inspect
import math
from collections.abc import Mapping
from typing import Any, ClassVar, Self

import param

from sls.model.errors import InputError

SWITCHES = {"true": True, "yes": True, "on": True, "1": True}
SWITCHES |= {"false": False, "no": False, "off": False, "0": False}


class Text(param.String):
    """A parameter with a syntax of its own. It comes from links too, so it never names a file."""

    syntax: ClassVar[str]  # what it accepts, in words

    def normalized(self, text: str) -> str:
        """One spelling for each value, with no space or comma. An InputError says what is wrong."""
        raise NotImplementedError


class Configurable(param.Parameterized):
    """Something a user picks by name and then adjusts: an algorithm or a generator.

    Parameters are `param.Integer`, `Number`, `Boolean`, `Selector` or `Text`, each with a `doc`,
    and numbers with both bounds. A default of None means "worked out from the formula". A number's
    `softbounds` are the range in which a diagnosis looks for a better value.
    """

    key: ClassVar[str]  # its name in commands and links
    title: ClassVar[str]  # its name in the page

    @classmethod
    def summary(cls) -> str:
        """The first paragraph of the class's docstring."""
        return " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())

    @classmethod
    def fields(cls) -> dict[str, param.Parameter]:
        """The parameters by name: the class's own first, inherited ones after."""
        declared = cls.param.objects(instance=False)
        names = [name for owner in cls.__mro__ for name in vars(owner) if name in declared]
        return {name: declared[name] for name in names if name != "name"}

    @classmethod
    def configured(cls, values: Mapping[str, Any]) -> Self:
        """An instance with these values, which may be given as text."""
        return cls(**{name: cls.parse(name, value) for name, value in values.items()})

    @classmethod
    def parse(cls, name: str, value: Any) -> Any:
        """One parameter's value, checked and in its own type."""
        fields = cls.fields()
        if name not in fields:
            known = ", ".join(fields) or "none"
            raise InputError(f'{cls.key} has no parameter "{name}". Its parameters: {known}.')
        try:
            return _converted(fields[name], value)
        except InputError as error:
            raise InputError(f"{cls.key}: {error}") from None
        except (ValueError, KeyError, OverflowError):
            wanted = allowed_values(fields[name])
            raise InputError(f'{cls.key}: {name} must be {wanted}, not "{value}".') from None

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.fields()}

    def changed(self) -> dict[str, Any]:
        """The values that differ from their defaults."""
        fields = self.fields()
        return {name: v for name, v in self.values().items() if v != fields[name].default}


def probability(
    default: float, doc: str, softbounds: tuple[float, float] | None = None
) -> param.Number:
    return param.Number(default, bounds=(0, 1), softbounds=softbounds, doc=doc)


def allowed_values(field: param.Parameter) -> str:
    """What a parameter accepts, in words."""
    if isinstance(field, param.Boolean):
        return "true or false"
    if isinstance(field, param.Selector):
        return "one of " + ", ".join(map(str, field.objects))
    if isinstance(field, Text):
        return field.syntax
    kind = "a whole number" if isinstance(field, param.Integer) else "a number"
    return f"{kind} from {field.bounds[0]:,} to {field.bounds[1]:,}"


def _converted(field: param.Parameter, value: Any) -> Any:
    text = str(value).strip().lower()
    if field.default is None and text in ("", "auto", "none"):
        return None
    if isinstance(field, param.Boolean):
        return SWITCHES[text]
    if isinstance(field, param.Selector):
        return {str(option): option for option in field.objects}[text]
    if isinstance(field, Text):
        return field.normalized(str(value))
    number = int(text) if text.isdecimal() else float(text)
    if not math.isfinite(number) or not field.bounds[0] <= number <= field.bounds[1]:
        raise ValueError
    if isinstance(field, param.Integer) and number != int(number):
        raise ValueError
    return int(number) if isinstance(field, param.Integer) else float(number)
