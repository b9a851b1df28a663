"""The lessons on offer: those in a teacher's folder, and the built-in ones."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from sls import InputError
from sls.formats.files import read_bytes, strict_text_of
from sls.model import limits
from views.lessons import settings
from views.lessons.lesson import Lesson, log, parse

BUILT_IN = Path(__file__).parent / "texts"
PART_BEGUN_BY = {
    "cells-and-covering": "The textbook's lecture",
    "weights-fill-holes": "The papers, and why a run stagnates",
}
ABOUT_THE_FOLDER = re.compile(
    r"read_?me|licen[cs]e|copying|changelog|contributing|requirements", re.IGNORECASE
)
STOP_HEADING = re.compile(rb"(?:\A|[\r\n])##[^#]")


def with_built_in(own: Iterable[Lesson]) -> dict[str, Lesson]:
    """By what addresses call them. A later one of the same name gets a number."""
    named: dict[str, Lesson] = {}
    for place, lesson in enumerate([*own, *built_in()], 1):
        key = lesson.key
        while key in named:
            key = f"{key}-{place}"
        named[key] = replace(lesson, key=key)
    return named


@cache
def built_in() -> tuple[Lesson, ...]:
    lessons, part = lessons_in(BUILT_IN), ""
    for lesson in lessons:
        lesson.part = part = PART_BEGUN_BY.get(lesson.key, part)
    return tuple(lessons)


def lessons_in(folder: Path) -> list[Lesson]:
    lessons, refusals = read_folder(folder)
    if refusals:
        raise InputError("\n".join(refusals))
    return lessons


def read_folder(folder: Path) -> tuple[list[Lesson], list[str]]:
    """The lessons in the order of their file names, and why any others cannot be read."""
    paths = sorted(
        p for p in folder.glob("[!.]*") if p.suffix.lower() in (".md", ".markdown", ".txt")
    )
    lessons, refused = [], {}
    for path in filter(Path.is_file, paths):
        try:
            lessons.append(parse(strict_text_of(*read_bytes(path, limits.MEGABYTE)), path))
        except InputError as refusal:
            refused[path] = str(refusal)
    formulas = {stop.settings["instance"] for lesson in lessons for stop in lesson.stops}
    others = formulas | {path.name for path in paths if ABOUT_THE_FOLDER.fullmatch(path.stem)}
    lessons = [each for each in lessons if each.path.name not in others or _has_settings(each)]
    refusals = []
    for path in (path for path in refused if path.name not in others):
        if _is_meant_as_a_lesson(path):
            refusals.append(refused[path])
        else:
            log.warning('%s is left out: it has no "## " stop, so it is no lesson.', path.name)
    if not (lessons or refusals):
        raise InputError(f"{folder}: this is no folder with lessons, which end in .md or .txt.")
    return lessons, refusals


def _has_settings(lesson: Lesson) -> bool:
    return any(stop.lines.keys() & settings.CHECKS.keys() for stop in lesson.stops)


def _is_meant_as_a_lesson(path: Path) -> bool:
    """A .txt file may as well be a formula, or notes."""
    if path.suffix.lower() != ".txt":
        return True
    try:
        content, _ = read_bytes(path, limits.MEGABYTE)
    except InputError:
        return path.stat().st_size <= limits.MEGABYTE
    return bool(STOP_HEADING.search(content.replace(b"\0", b"")))  # in UTF-16 too
