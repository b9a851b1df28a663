"""A literal's slot: its index in arrays, and its form on the tape. x3 is 6, and not x3 is 7."""

from typing import TypeVar

from sls.model.arrays import Array

Numbers = TypeVar("Numbers", int, Array)


def slot_of(literal: Numbers) -> Numbers:
    return 2 * abs(literal) + (literal < 0)


def variable_of(slot: Numbers) -> Numbers:
    return slot >> 1


def literal_of(slot: Numbers) -> Numbers:
    return (slot >> 1) * (1 - 2 * (slot & 1))
