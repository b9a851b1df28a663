"""The texts on a board, each with the room that it has. A square's side is 1."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from sls.model.wording import shortened
from sls.pictures import Layout, Picture
from sls.pictures.text import abbreviated

LETTER = 0.58  # a letter's width, for a font size of 1
LETTER_PIXELS, LINE_PIXELS, BOARD_PIXELS = 6, 17, 300  # the last is a usual height
LONGEST_LABEL = 14


class Label(NamedTuple):
    x: float
    y: float
    text: str
    room_x: float  # the largest font size that fits across
    room_y: float
    style: str = "normal"
    ink: str = "plain"


def label(x: float, y: float, text: str, width: float, height: float, **style: str) -> Label:
    """Centred in a box."""
    lines = text.split("\n")
    room_x = width / (LETTER * max(*map(len, lines), 1))
    return Label(x, round(y, 2), text, round(room_x, 2), round(height / len(lines), 2), **style)


class Lettering:
    """For a board that is about so many pixels wide."""

    def __init__(self, picture: Picture, layout: Layout, pixels: int) -> None:
        self.picture, self.layout = picture, layout
        (height, width), values = layout.shape, layout.value.values
        self.row_names = _short(layout.rows.values, LONGEST_LABEL)
        margin = LETTER_PIXELS * max(map(len, self.row_names)) + 10
        letters = max(int((pixels - margin) / width / LETTER_PIXELS + 0.3), 1)
        self.column_names = _short(layout.columns.values, max(letters, 2))
        self.values = abbreviated(values, letters + letters // 6)  # smaller type beats a cut
        self.initials = abbreviated(values, 1)
        if layout.axes.value is None:
            self.values = self.initials = [picture.piece or "●"]
        is_brief = max(map(len, (*self.values, *self.column_names))) <= 2
        self.is_square = is_brief and (width <= 1.5 * height or bool(picture.piece))
        self.line = height * LINE_PIXELS / BOARD_PIXELS  # the height of a line of labels
        self.pixel = height / BOARD_PIXELS if self.is_square else width / (pixels - margin)
        self.margin = margin * self.pixel
        self._widest = max(map(len, self.values))
        self.in_square = lru_cache(2 * height * width)(self._in_square)  # few change in a step

    def axes(self) -> Iterator[Label]:
        """The rows' and columns' names, or as many of them as there is room for."""
        (height, width), line = self.layout.shape, self.line
        every = math.ceil(0.65 * line)
        for row in range(0, height, every):
            size = self.margin / (LETTER * (max(map(len, self.row_names)) + 1))
            yield Label(-0.5 - self.margin / 2, -row, self.row_names[row], size, 0.9 * every)
        longest = max(map(len, self.column_names))
        every = math.ceil(0.8 * longest * LETTER_PIXELS * self.pixel)
        for column in range(0, width, every):
            size = 0.8 * every / (LETTER * longest)
            yield Label(column, 0.5 + line / 2, self.column_names[column], size, line)

    def former(self, variable: int, is_taken: bool) -> Label:
        """A value that has just gone, faintly. It is in a corner if the square has another."""
        square = self.layout.square_of[variable]
        (row, x), variables = divmod(square, self.layout.shape[1]), self.layout.variables[square]
        if is_taken:
            text = self.initials[variables.tolist().index(variable)]
            return label(x - 0.3, 0.27 - row, text, 0.3, 0.36, ink="faint")
        return self._values((variables == variable).tolist(), x, -row, 0.9)._replace(ink="faint")

    def _in_square(self, square: int, holds: tuple[bool, ...]) -> list[Label]:
        """A given is always there, and faint while it is false. Other values go beneath it."""
        row, x = divmod(square, self.layout.shape[1])
        variables = self.layout.variables[square].tolist()
        given = [variable in self.picture.givens for variable in variables]
        chosen = [held and not is_given for held, is_given in zip(holds, given, strict=True)]
        texts, are_both = [], any(given) and any(chosen)
        if any(given):
            ink = "plain" if all(compress(holds, given)) else "faint"
            place = (-row + 0.15, 0.5) if are_both else (-row, 0.9)
            texts.append(self._values(given, x, *place)._replace(style="bold", ink=ink))
        if any(chosen):
            place = (-row - 0.23, 0.28) if are_both else (-row, 0.9)
            ink = "chosen" if self.picture.boxes[self.layout] is not None else "plain"
            texts.append(self._values(chosen, x, *place)._replace(ink=ink))
        return texts

    def _values(self, shown: list[bool], x: int, y: float, height: float) -> Label:
        if sum(shown) == 1:
            text, share = self.values[shown.index(True)], 0.95 if self.picture.piece else 0.75
            even = label(x, y, "x" * self._widest, 0.9, min(height, share * 0.9))
            return even._replace(text=text, room_x=0.85 if self.picture.piece else even.room_x)
        if sum(shown) == 2 and self._widest > 2 and height > 0.5 and self.line < 0.8:
            return label(x, y, "\n".join(compress(self.values, shown)), 0.85, 0.72)
        texts = list(compress(self.initials, shown))
        lines = 1 if height <= 0.5 or len(texts) < 4 else 2 if len(texts) < 9 else 3
        across, gap = math.ceil(len(texts) / lines), "" if max(map(len, texts)) == 1 else " "
        gap = " " if len(texts) == 2 else gap
        text = "\n".join(gap.join(texts[at : at + across]) for at in range(0, len(texts), across))
        if across * (len(texts[0]) + len(gap)) > max(6, self._widest + 2):
            text, lines = f"{len(texts)}×", 1
        return label(x, y, text, 0.76, min(height, 0.78, 0.39 * lines))


def _short(values: Sequence[str], most: int) -> list[str]:
    """Names that differ only at the end keep it."""
    cut = [shortened(value, max(most, 8)) for value in values]
    return cut if most >= 8 and len(set(cut)) == len(cut) else abbreviated(values, most)
