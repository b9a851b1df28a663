"""One palette, Okabe and Ito's, which is safe for colour-blind readers.

Figures are drawn in the light theme. `DARK` gives each colour's dark version, so a colour that a
figure uses must come from here, or from `mix`.
"""

import numpy as np

DARK: dict[str, str] = {}
FAMILY = '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'


def themed(light: str, dark: str | None = None) -> str:
    DARK.setdefault(light, dark or light)
    return light


def mix(colour: str, background: str, share: float) -> str:
    """A share of one colour on another, in both themes."""

    def blend(top: str, bottom: str) -> str:
        over, under = (np.array(list(bytes.fromhex(each[1:]))) for each in (top, bottom))
        return "#" + bytes(np.round(share * over + (1 - share) * under).astype(np.uint8)).hex()

    return themed(blend(colour, background), blend(DARK[colour], DARK[background]))


PAGE, CARD = themed("#f2f4f7", "#11161e"), themed("#ffffff", "#1b222d")
RULE, EDGE = themed("#dfe3e9", "#2e3847"), themed("#b4bcc8", "#566274")
INK, SOFT = themed("#1c2433", "#e7ebf2"), themed("#586274", "#a5afbf")
ACCENT, ON_ACCENT = themed("#0068a3", "#6cbfee"), themed("#fffffe", "#0b1520")
LOW, HIGH = themed("#eef5fc", "#202b3a"), themed("#0a4a85", "#a9d6f5")  # the ends of a heat map
GOOD, BAD = themed("#00704f", "#4fd1a5"), themed("#b04500", "#ff9d63")
GAIN = themed("#7a4f00", "#f5c15c")
BLUE, RED = themed("#0072b2", "#4aa8e0"), themed("#d55e00", "#f5853f")
ORANGE, GREEN, PINK = themed("#e69f00"), themed("#009e73"), themed("#cc79a7")
YELLOW, SKY, GREY = themed("#f0e442"), themed("#56b4e9"), themed("#8a93a3")

HUES = {
    "blue": BLUE,
    "orange": ORANGE,
    "green": GREEN,
    "pink": PINK,
    "red": RED,
    "sky": SKY,
    "grey": GREY,
    "ink": INK,
    "yellow": YELLOW,
}
SERIES = list(HUES.values())[:8]
DASHES = ["solid", "dashed", "dotted", "dashdot"] * 2  # lines differ by more than colour
CSS_DASHES = [dash.replace("dashdot", "double") for dash in DASHES]  # the nearest border styles
HEAT = [mix(HIGH, LOW, share) for share in np.linspace(0, 1, 33)]

_FOR_TEXT = {
    "page": PAGE,
    "card": CARD,
    "rule": RULE,
    "edge": EDGE,
    "soft": SOFT,
    "accent": ACCENT,
    "on-accent": ON_ACCENT,
    "gain": GAIN,
    "good": GOOD,
    "bad": BAD,
    "selected": mix(ACCENT, CARD, 0.14),
    "marked": mix(ORANGE, CARD, 0.35),
    "pointed": mix(PINK, CARD, 0.2),
}


def css_variables(theme: str = "light") -> dict[str, str]:
    """The palette for style sheets, such as --ink. Set them on a box, and all within follow."""
    colours = {
        f"--{name}": DARK[c] if theme == "dark" else c for name, c in (_FOR_TEXT | HUES).items()
    }
    return colours | {"--family": FAMILY, "color-scheme": theme}
