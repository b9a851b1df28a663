"""The dark theme, and larger type and lines, for a figure that was drawn without them."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from bokeh.model import Model

from views.figures.palette import DARK, INK, SOFT, css_variables

PROJECTED = 1.22  # the scale in projector mode


class Look(NamedTuple):
    theme: str = "light"
    scale: float = 1  # of type and lines
    is_projected: bool = False  # grey type becomes black, and lines heavier

    @property
    def css_variables(self) -> dict[str, str]:
        """The styles of the outermost box."""
        variables = css_variables(self.theme) | {"--type": str(self.scale)}
        return variables | ({"--soft": variables["--ink"]} if self.is_projected else {})


class Styles:
    """The colours, type sizes and line widths of a figure, as it was drawn."""

    def __init__(self, root: Model) -> None:
        self._drawn = [
            (model, name, getattr(model, name))
            for model in root.references()
            for name in _style_names(model.__class__)
            if _is_styled(name, getattr(model, name))
        ]

    def under(self, look: Look) -> Iterator[tuple[Model, str, Any]]:
        for model, name, value in self._drawn:
            yield model, name, _restyled(name, value, look)

    def apply(self, look: Look) -> None:
        for model, name, value in self.under(look):
            if getattr(model, name) != value:
                setattr(model, name, value)


@cache
def _style_names(kind: Any) -> list[str]:
    endings = ("color", "palette", "font_size", "line_width")
    return [name for name in kind.properties() if name.endswith(endings)]


def _is_styled(name: str, value: Any) -> bool:
    """Colours from the palette and plain sizes are. The names of columns are not."""
    if isinstance(value, str):
        return value in DARK or (name.endswith("font_size") and value.endswith("px"))
    return name == "palette" or (name.endswith("line_width") and isinstance(value, int | float))


def _restyled(name: str, value: Any, look: Look) -> Any:
    if name == "palette":
        return [_restyled("color", colour, look) for colour in value]
    if name.endswith("color"):
        colour = INK if value == SOFT and look.is_projected else value
        return DARK.get(colour, colour) if look.theme == "dark" else colour
    if name.endswith("line_width"):
        return value * look.scale * (1.25 if look.is_projected else 1)
    return f"{float(value[:-2]) * look.scale:.3g}px"
