"""Variables that are indexed by two or three fields."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import prod

import numpy as np

from sls.model.arrays import Array

NUMBER = re.compile(r"-?[0-9]+")
TIME = re.compile(r"t|time|step|move|round|day|week|month|hour|period|slot|timeslot", re.IGNORECASE)
WEEKDAY = re.compile(r"(mon?|tu(es?)?|we(d|dnes)?|th(u|urs?)?|fri?|sa(t|tur)?|sun?)(day)?", re.I)


@dataclass(frozen=True)
class Field:
    """A part of the names that varies, such as the day in nurse3_day5_night."""

    label: str  # such as "day"; empty if the names do not say
    values: tuple[str, ...]  # numbers in ascending order, and words as they first appear

    @property
    def is_numeric(self) -> bool:
        return all(map(NUMBER.fullmatch, self.values))

    @property
    def is_day(self) -> bool:
        return self.label.lower() == "day" or all(map(WEEKDAY.fullmatch, self.values))

    @property
    def is_time(self) -> bool:
        return self.is_day or bool(TIME.fullmatch(self.label))

    @cached_property
    def phrases(self) -> list[str]:
        """Per value, such as "day 5"."""
        return [f"{self.label} {value}".lstrip() for value in self.values]


@dataclass(frozen=True, eq=False)
class Grid:
    """Not every combination of values need have a variable."""

    fields: tuple[Field, ...]
    variables: Array
    indices: Array  # per field, then per variable: the index of its value
    words: frozenset[str]  # those that all the names share, in lower case

    @classmethod
    def of(
        cls,
        variables: Sequence[int],
        columns: Sequence[Sequence[str]],
        labels: Sequence[str],
        words: frozenset[str] = frozenset(),
    ) -> "Grid":
        """`columns` has each field's value for each variable."""
        fields, indices = [], []
        # One order for all fields, so that a table of teams by teams has its diagonal.
        order = {value: rank for rank, value in enumerate(dict.fromkeys(chain(*columns)))}
        for label, column in zip(labels, columns, strict=True):
            values = sorted(set(column), key=order.__getitem__)
            if all(map(NUMBER.fullmatch, values)):
                values.sort(key=int)
            index_of = {value: index for index, value in enumerate(values)}
            fields.append(Field(label, tuple(values)))
            indices.append([index_of[value] for value in column])
        return cls(tuple(fields), np.array(variables), np.array(indices), words)

    def joined(self, first: int, second: int) -> "Grid":
        """With two neighbouring fields as one, whose values are such as "Mon P1" or "3–5"."""
        one, other = self.fields[first], self.fields[second]
        pairs, indices = np.unique(self.indices[[first, second]], axis=1, return_inverse=True)
        between = "–" if one.is_numeric and other.is_numeric and not other.label else " "
        values = (f"{one.values[a]}{between}{other.label}{other.values[b]}" for a, b in pairs.T)
        fields = *self.fields[:first], Field(one.label, tuple(values)), *self.fields[second + 1 :]
        rows = [*self.indices[:first], indices.ravel(), *self.indices[second + 1 :]]
        return Grid(fields, self.variables, np.array(rows), self.words)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(field.values) for field in self.fields)

    @property
    def density(self) -> float:
        """The share of all combinations that have a variable."""
        return len(self.variables) / prod(self.shape)

    @cached_property
    def table(self) -> Array:
        """The variable at each combination, or 0."""
        table = np.zeros(self.shape, np.int32)
        table[tuple(self.indices)] = self.variables
        return table

    def by_variable(self, values: Array | int, highest: int) -> Array:
        """Values for the grid's variables, in an array by variable that has -1 for all others."""
        spread = np.full(highest + 1, -1, np.int64)
        spread[self.variables] = values
        return spread

    def lines_along(self, field: int) -> Array:
        """Per variable: a number that it shares with those that differ in this field only."""
        others = [other for other in range(len(self.fields)) if other != field]
        return np.ravel_multi_index(tuple(self.indices[others]), [self.shape[f] for f in others])
