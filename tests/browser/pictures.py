"""Reading saved pictures, with nothing of the code that made them."""

import io
from xml.etree import ElementTree

import numpy as np
from PIL import Image, ImageSequence

SVG = "{http://www.w3.org/2000/svg}"
PLAIN = {"svg", "title", "desc", "defs", "g", "clipPath", "pattern", "path", "rect", "line", "text"}
AWKWARD = '$$<b>&"é$$'


def texts_in(path):
    """Of an SVG, which may hold only what every drawing program knows."""
    root = ElementTree.parse(path).getroot()
    assert {each.tag.removeprefix(SVG) for each in root.iter()} <= PLAIN
    values = " ".join(value for each in root.iter() for value in each.attrib.values())
    assert not any(word in values for word in ("var(", "color(", "NaN", "undefined"))
    return [text.text for text in root.iter(f"{SVG}text")]


def words_in(path):
    return " ".join(" ".join(texts_in(path)).split()).replace("\u200b", "")


def frames_of(path):
    with Image.open(path) as gif:
        return [frame.convert("RGB") for frame in ImageSequence.Iterator(gif)]


def screenshot(element):
    return Image.open(io.BytesIO(element.screenshot()))


def unlikeness(one, other):
    """The share of blocks of about 4 × 4 of the first's pixels whose colours differ clearly."""
    size = one.width // 4, one.height // 4
    a, b = (np.array(each.convert("RGB").resize(size, Image.BOX), int) for each in (one, other))
    return (abs(a - b).max(axis=2) > 48).mean()
