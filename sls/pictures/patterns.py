"""The grids that variables' names spell out.

Names are cut into words and numbers. Those with the same punctuation between them share a pattern,
and the places at which they differ are its fields.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from itertools import pairwise

import numpy as np

from sls.pictures.clauses import Clauses
from sls.pictures.grid import NUMBER, Grid
from sls.pictures.layout import MAX_SIDE

WORD = r"[^\W\d_]+"
QUOTED = r"(?<!\w)(?:'[^']+'|\"[^\"]+\")"
DATE_OR_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}:[0-5][05]\b"
TOKEN = re.compile(rf"({WORD}|{QUOTED}|{DATE_OR_TIME}|(?<![^\W_])-[0-9]+|[0-9]+)")
HELPER_WORD = re.compile(
    r"aux\w*|help\w*|te?mp|seq\w*|cnt|count(er)?|tseitin|tot(alizer)?|carry|ladder|am[ok]|card",
    re.IGNORECASE,
)
NO_LABEL = {"a", "and", "at", "for", "gets", "has", "in", "is", "of", "on", "the", "to", "with"}
ABBREVIATIONS = {"r": "row", "c": "column", "col": "column"}
MAX_PATTERNS = 8  # the largest
MANY_VALUES = 8  # more words than a model has arrays


@dataclass(frozen=True)
class Pattern:
    """Names that are `text[0] + value + text[1] + value + ...`."""

    text: list[str]
    rows: dict[int, list[str]]  # by variable: its values

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        return list(zip(*self.rows.values(), strict=True))

    def grid(self) -> Grid:
        rows = {tuple(row): variable for variable, row in sorted(self.rows.items())}
        columns = [[value.strip("'\"") for value in each] for each in zip(*rows, strict=True)]
        words = frozenset(re.findall(WORD, " ".join(self.text).lower()))
        return Grid.of(list(rows.values()), columns, self._labels(), words)

    def _labels(self) -> list[str]:
        """The word before each field, unless that is the name of the whole array."""
        found = [re.search(rf"({WORD})[ _=:#-]?$", text) for text in self.text[:-1]]
        labels = [word[1] if word and word[1] not in NO_LABEL else "" for word in found]
        stands_apart = found[0] and found[0][0] != labels[0] and not found[0][0].endswith(" ")
        if stands_apart and not any(labels[1:]):
            labels[0] = ""
        return [ABBREVIATIONS.get(x.lower(), x) for x in labels] if "r" in labels else labels


def grids_in(names: dict[int, str], clauses: Clauses) -> Iterator[Grid]:
    """Among the largest patterns, those with two to four fields."""
    shapes = defaultdict[tuple[str, ...], dict[int, list[str]]](dict)
    for variable, name in names.items():
        parts = TOKEN.split(name)
        kinds = "".join(["9" if token[-1].isdigit() else "a" for token in parts[1::2]])
        shapes[kinds, *parts[::2]][variable] = parts[1::2]
    largest = nlargest(MAX_PATTERNS, shapes.items(), lambda shape: len(shape[1]))
    arrays = [
        array
        for (_, *text), rows in largest
        for array in _arrays(_tidied(Pattern(text, rows)), clauses)
    ]
    for pattern in nlargest(MAX_PATTERNS, arrays, lambda array: len(array.rows)):
        if len(pattern.columns) == 1:
            yield from digit_grids(pattern, clauses)
        elif len(pattern.columns) in (2, 3, 4):
            first = next(iter(pattern.rows))
            same_shape = next(rows for _, rows in largest if first in rows)
            others = {v: name for v, name in names.items() if v not in same_shape}
            can_be_drawn = max(len(set(column)) for column in pattern.columns) <= MAX_SIDE
            grid = (_with_odd_values(pattern, others, clauses) if can_be_drawn else pattern).grid()
            if len(grid.fields) < 4 or clauses.choose_from(grid := _with_three_fields(grid)):
                yield grid


def _with_three_fields(grid: Grid) -> Grid:
    """Two neighbours become one field: two times, a pair such as two teams, or the smallest."""

    def closeness(pair: tuple[int, int]) -> tuple[bool, bool, int]:
        one, other = (grid.fields[field] for field in pair)
        used = len(np.unique(grid.indices[list(pair)], axis=1).T)
        is_time = (one.is_time and other.is_time) or (one.is_day and other.is_numeric)
        are_alike = not {*one.values}.isdisjoint(other.values)
        return is_time, are_alike and used < len(one.values) * len(other.values), -used

    return grid.joined(*max(pairwise(range(4)), key=closeness))


def digit_grids(pattern: Pattern, clauses: Clauses) -> Iterator[Grid]:
    """Numbers such as 358 may be a row, a column and a value, if the clauses bear that out."""
    (numbers,) = pattern.columns
    if {len(number) for number in numbers} in ({2}, {3}) and all(map(str.isdigit, numbers)):
        rows = {variable: list(number) for variable, (number,) in pattern.rows.items()}
        text = [pattern.text[0] + "_", *[""] * len(numbers[0])]
        digits = _without_constants(Pattern(text, rows))
        is_a_count = int(max(numbers)) - int(min(numbers)) < len(numbers)
        if len(digits.columns) > 1 and not is_a_count:
            grid = digits.grid()
            if clauses.choose_from(grid):
                yield grid


def _tidied(pattern: Pattern) -> Pattern:
    """Neighbours become one field if they go together, as in day5_sat, or must, as in 7A."""
    pattern = _without_constants(pattern)
    for field in reversed(range(1, len(pattern.columns))):
        one, other = pattern.columns[field - 1 : field + 1]
        between, pairs = pattern.text[field], set(zip(one, other, strict=True))
        go_together = len(pairs) == len(set(one)) == len(set(other))
        if go_together or (len(pattern.text) > 4 and not between):
            rows = {
                v: [*row[: field - 1], between.join(row[field - 1 : field + 1]), *row[field + 1 :]]
                for v, row in pattern.rows.items()
            }
            pattern = Pattern(pattern.text[:field] + pattern.text[field + 1 :], rows)
    return pattern


def _without_constants(pattern: Pattern) -> Pattern:
    text, varying = pattern.text[:1], []
    for field, (column, after) in enumerate(zip(pattern.columns, pattern.text[1:], strict=True)):
        if len(set(column)) > 1:
            text.append(after)
            varying.append(field)
        else:
            text[-1] += column[0] + after
    return Pattern(text, {v: [row[field] for field in varying] for v, row in pattern.rows.items()})


def _arrays(pattern: Pattern, clauses: Clauses) -> Iterator[Pattern]:
    """A first word may be a value, as in alice_3_2, or name an array, as in x_3_2 and s_3_2."""
    if len(pattern.text) < 3 or not re.fullmatch(rf"{WORD}|{QUOTED}", pattern.columns[0][0]):
        yield pattern
        return
    by_word = defaultdict[str, dict[int, list[str]]](dict)
    for variable, row in pattern.rows.items():
        by_word[row[0].strip("'\"")][variable] = row
    values = {word: rows for word, rows in by_word.items() if not HELPER_WORD.fullmatch(word)}
    parts = [rows for word, rows in by_word.items() if word not in values]
    if len(values) > 1 and _are_values(values, clauses):
        if not parts:
            yield pattern
            return
        parts.append({v: row for rows in values.values() for v, row in rows.items()})
    else:
        parts += values.values()
    for rows in nlargest(MAX_PATTERNS, parts, len):
        yield from _arrays(_tidied(replace(pattern, rows=rows)), clauses)


def _are_values(by_word: dict[str, dict[int, list[str]]], clauses: Clauses) -> bool:
    rests = [{tuple(row[1:]) for row in rows.values()} for rows in by_word.values()]
    example, union = min(rests[0]), set().union(*rests)
    if len(by_word) >= MANY_VALUES or len(example) == 1:
        return True
    are_alike = len({clauses.role_of(list(rows)) for rows in by_word.values()}) == 1
    are_complete = all(rest == union for rest in rests)
    if any(len(word) == 1 and word.islower() for word in by_word):
        return are_alike and are_complete and len(by_word) > 2
    if len(by_word) == 2 and len(example) > 2:
        return are_alike and are_complete
    overlap = min(map(len, rests)) > len(union) / 3
    are_names = not all(map(NUMBER.fullmatch, example)) or all(map(str.istitle, by_word))
    if len(by_word) == 2:
        return overlap and (are_names or (are_alike and are_complete))
    return overlap and (are_names or are_alike or are_complete)


def _with_odd_values(pattern: Pattern, others: dict[int, str], clauses: Clauses) -> Pattern:
    """Take in the names that have another form in one field: "New York", or "A" among digits."""
    role, rows = clauses.role_of(list(pattern.rows)), dict(pattern.rows)
    for field in range(len(pattern.columns)):
        columns = replace(pattern, rows=rows).columns
        slots = ["|".join(map(re.escape, dict.fromkeys(column))) for column in columns]
        slots[field] = WORD if NUMBER.fullmatch(columns[field][0]) else ".+"
        texts = [re.escape(text) for text in pattern.text]
        regex = re.compile(texts[0] + "".join(map("({}){}".format, slots, texts[1:])))
        by_value = defaultdict[str, dict[int, list[str]]](dict)
        for variable, name in others.items():
            if match := regex.fullmatch(name):
                by_value[match[field + 1]][variable] = list(match.groups())
        known, is_numeric = set(columns[field]), slots[field] == WORD
        usual = len(rows) / len(known)
        for value, found in by_value.items():
            words = re.findall(WORD, value)
            if len(found) <= usual / 3 or any(map(HELPER_WORD.fullmatch, words)):
                continue
            may_be_another_array = is_numeric or known.intersection(words)
            if not may_be_another_array or clauses.role_of(list(found)) == role:
                rows |= found
    return replace(pattern, rows=rows)
