"""Renamings of variables that turn a formula into itself, as swapping two colours does.

Colour refinement groups variables by their neighbourhoods. Two of one colour are then
matched with each other, and so on, until the colours dictate a renaming, which is checked.
"""

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula

LARGEST = 1_500_000  # literals
ROUNDS, PINS, MOST = 30, 20, 24
FAR = 0.25  # the share of the variables that a renaming must move, to matter to a map


def renamings(formula: Formula) -> list[Array]:
    """Some that keep the clauses with their costs, and move many variables.

    Each gives a variable's new number.
    """
    is_worth_trying = formula.used_count and len(formula.literals) <= LARGEST
    first = _renaming(formula, 1) if is_worth_trying else None
    if first is None:
        return []
    second = _renaming(formula, 2)
    generators = [first] if second is None else [first, second]
    found = [np.arange(formula.variables + 1)]
    for known in found:  # it grows into the group that they generate
        for product in (known[generator] for generator in generators):
            if len(found) < MOST and not any(np.array_equal(product, other) for other in found):
                found.append(product)
    return found[1:]


def _renaming(formula: Formula, choice: int) -> Array | None:
    """The search never backtracks, so it can miss one. `choice` picks among the partners."""
    ours = _settled(formula, np.ones(formula.variables + 1, np.uint64))
    theirs = ours.copy()
    for pin in range(PINS):
        _, classes, sizes = np.unique(ours[1:], return_inverse=True, return_counts=True)
        alike = np.flatnonzero((sizes[classes] > 1) & ~formula.unused[1:]) + 1
        if len(alike) < (1 if pin else FAR * formula.used_count):
            return None
        variable = alike[0]
        partners = np.flatnonzero(theirs[1:] == ours[variable]) + 1
        if not len(partners):
            return None
        ours[variable] = theirs[partners[-choice % len(partners)]] = pin + 2
        ours, theirs = _settled(formula, ours), _settled(formula, theirs)
        renaming = np.zeros(len(ours), np.int64)
        renaming[np.argsort(ours[1:], kind="stable") + 1] = (
            np.argsort(theirs[1:], kind="stable") + 1
        )
        if _maps_to_itself(formula, renaming):
            moved = np.count_nonzero((renaming != np.arange(len(ours))) & ~formula.unused)
            return renaming if moved >= FAR * formula.used_count else None
    return None


def _settled(formula: Formula, colours: Array) -> Array:
    literals, distinct = formula.literals, 0
    for _ in range(ROUNDS):
        around = np.repeat(_clause_colours(formula, colours), np.diff(formula.offsets))
        colours = _mixed(colours)
        np.add.at(colours, np.abs(literals), _mixed(around + (literals < 0)))
        if distinct == (distinct := len(np.unique(colours))):
            break
    return colours


def _clause_colours(formula: Formula, colours: Array) -> Array:
    literals = formula.literals
    sums = np.cumsum(_mixed(2 * colours[np.abs(literals)] + (literals < 0)))
    colours = np.diff(np.append(np.uint64(0), sums)[formula.offsets])
    soft = formula.objective.soft_clauses
    colours[soft - 1] += _mixed(_mixed(formula.objective.costs[soft].astype(np.uint64)))
    return colours


def _maps_to_itself(formula: Formula, renaming: Array) -> bool:
    """Compares the clauses by 64-bit hashes."""
    names = _mixed(np.arange(len(renaming), dtype=np.uint64))
    before, after = (np.sort(_clause_colours(formula, each)) for each in (names, names[renaming]))
    return np.array_equal(before, after)


def _mixed(words: Array) -> Array:
    words = (words + 1) * np.uint64(0x9E3779B97F4A7C15)
    words = (words ^ words >> 31) * np.uint64(0xD6E8FEB86659FD93)
    return words ^ words >> 29
