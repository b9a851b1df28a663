"""The dark theme, and larger text and lines, for a figure that was drawn without them."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from bokeh.model import Model

from views.figures.palette import DARK, INK, SOFT, css_variables

PROJECTOR_SCALE, LARGE_SCREEN_SCALE = 1.22, 1.2


class Appearance(NamedTuple):
    theme: str = "light"
    is_projected: bool = False  # grey text becomes black, and lines heavier
    is_large_screen: bool = False
    zoom: float = 1  # of an enlarged card

    @property
    def scale(self) -> float:
        """Of text and lines."""
        screen = LARGE_SCREEN_SCALE if self.is_large_screen else 1
        return round(self.zoom * screen * (PROJECTOR_SCALE if self.is_projected else 1), 4)

    @property
    def css_variables(self) -> dict[str, str]:
        """The styles of the outermost box."""
        variables = css_variables(self.theme) | {"--font-scale": str(self.scale)}
        return variables | ({"--soft": variables["--ink"]} if self.is_projected else {})


class FigureStyles:
    """The colours, font sizes and line widths of a figure, as it was drawn."""

    def __init__(self, root: Model) -> None:
        self._drawn = [
            (model, name, getattr(model, name))
            for model in root.references()
            for name in _style_names(model.__class__)
            if _is_styled(name, getattr(model, name))
        ]

    def under(self, appearance: Appearance) -> Iterator[tuple[Model, str, Any]]:
        for model, name, value in self._drawn:
            yield model, name, _restyled(name, value, appearance)

    def apply(self, appearance: Appearance) -> None:
        for model, name, value in self.under(appearance):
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


def _restyled(name: str, value: Any, appearance: Appearance) -> Any:
    if name == "palette":
        return [_restyled("color", colour, appearance) for colour in value]
    if name.endswith("color"):
        colour = INK if value == SOFT and appearance.is_projected else value
        return DARK.get(colour, colour) if appearance.theme == "dark" else colour
    if name.endswith("line_width"):
        return value * appearance.scale * (1.25 if appearance.is_projected else 1)
    return f"{float(value[:-2]) * appearance.scale:.3g}px"
