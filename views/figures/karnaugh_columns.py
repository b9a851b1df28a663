"""A Karnaugh map as columns: where each cell lies, and what is written in it."""

import math
from functools import cache
from typing import Any

import numpy as np

from sls import Formula
from sls.analysis.karnaugh import KarnaughMap, OverlapChange, gray_code
from sls.model.arrays import Array
from sls.model.objective import Objective
from sls.model.wording import number, signed
from sls.runs.short_names import short_names
from sls.runs.step import Transfer
from views.figures.frames import columns
from views.figures.karnaugh_tips import covering

SOLUTION, OUTSIDE = -1, 2  # in place of a height, which is from 0 to 1
LONG_COST = 10**8  # it would be illegible in a cell, so only the tooltip has it
ROW_LETTERS, COLUMN_LETTERS = 24, 44  # of the names on a line along each side


@cache
def cell_places(variables: int) -> Array:
    """The middle of each cell, as x + iy. The first half of the variables picks the row."""
    rows = np.argsort(gray_code(variables // 2))
    across = np.argsort(gray_code(variables - variables // 2))
    return (across + 0.5 + 1j * (len(rows) - 0.5 - rows[:, None])).ravel()


def side_codes(bits: int) -> list[str]:
    return [f"{code:0{bits}b}" if bits else " " for code in gray_code(bits)]


def side_names(variables: list[int], formula: Formula, letters: int = COLUMN_LETTERS) -> str:
    between = " · " if formula.meanings else " "
    whole = between.join(short_names(variables, formula, letters))
    if len(whole) <= letters:
        return whole or " "
    return between.join(short_names(variables, formula, letters // len(variables) - 2))


def row_names(variables: list[int], formula: Formula) -> str:
    """That side is short, so names that may need it take two lines."""
    if len(variables) < 3 or not formula.meanings:
        return side_names(variables, formula, ROW_LETTERS)
    return "\n".join(
        side_names(half, formula, ROW_LETTERS) for half in (variables[:2], variables[2:])
    )


def _numbers(cells: KarnaughMap, objective: Objective) -> list[str]:
    """The overlap; or else the false hard clauses, if the formula has hard ones, and the cost."""
    if not objective.has_soft:  # a comma would reach into the outline
        return [number(overlap).replace(",", "") for overlap in cells.overlaps.tolist()]
    costs = [str(cost) if cost < LONG_COST else "…" for cost in cells.scores.cost.tolist()]
    if objective.is_all_soft:
        return costs
    between = "\n" if max(map(len, costs)) > 3 else "|"
    return [f"{hard}{between}{cost}" for hard, cost in zip(cells.scores.hard, costs, strict=True)]


def cell_columns(cells: KarnaughMap, objective: Objective, tips: list[str]) -> dict[str, Any]:
    values = zip(cells.is_goal.tolist(), _numbers(cells, objective), strict=True)
    texts = ["★" * is_goal + text for is_goal, text in values]
    lines = [line for text in texts for line in text.split("\n")]
    places, has_two = cell_places(len(cells.variables)), len(lines) > len(texts)
    room_y = 0.39 if has_two else 0.62 if len(cells.variables) > 7 else 0.48
    is_bold = (cells.scores.hard == 0) & objective.is_partial
    return columns_at(
        places,
        height=_heights(cells),
        text=texts,
        text_y=places.imag - (0 if has_two else 0.08),  # clear of the gain in the corner
        style=np.where(is_bold, "bold", "normal"),
        shade=shades(cells),
        room_x=np.full(len(texts), 1.4 / max(*map(len, lines), 2)),
        room_y=np.full(len(texts), room_y),
        tip=tips or [""] * len(texts),
        covers=covering(cells) if tips else [""] * len(texts),
    )


def gain_columns(
    cells: KarnaughMap, reshaping: OverlapChange | None, everywhere: bool
) -> dict[str, Any]:
    """What the step added to a cell, in its corner: everywhere, or only where that stands out."""
    gains = np.zeros(0)
    if reshaping:
        gains = reshaping.gains * (reshaping.marked | everywhere) * ~cells.outside_island
    gained = np.flatnonzero(gains)
    return columns_at(
        cell_places(len(cells.variables))[gained] + 0.37 + 0.39j,
        height=_heights(cells)[gained],
        text=list(map(signed, gains[gained].tolist())),
        shade=shades(cells)[gained],
        room_x=np.full(len(gained), 0.3),
        room_y=np.full(len(gained), 0.3),
    )


def underline_columns(
    cells: KarnaughMap, reshaping: OverlapChange | None, transfer: Transfer | None
) -> dict[str, Any]:
    """The cells under an added clause, or under the two clauses that weight moved between."""
    gainer = transfer.receiver if transfer else reshaping and reshaping.clause
    gaining = np.flatnonzero(cells.covered_by(gainer) if gainer else [])
    giving = np.flatnonzero(cells.covered_by(transfer.donor) if transfer else [])
    places = cell_places(len(cells.variables))
    lines = np.append(places[gaining] - 0.33j, places[giving] - 0.33j)
    return columns_at(lines, by=["gainer"] * len(gaining) + ["donor"] * len(giving))


def shades(cells: KarnaughMap) -> Array:
    inside = np.where(_heights(cells) > 0.58, "high", "low")
    return np.where(cells.outside_island, "outside", inside)


def columns_at(places: Array, **more: Any) -> dict[str, Any]:
    return columns(x=places.real, y=places.imag, **more)


def arc_columns(path: Array) -> dict[str, Any]:
    """The recent moves, as arcs that keep clear of the numbers."""
    starts, ends = path[:-1] - 0.3 - 0.26j, path[1:] - 0.3 - 0.26j
    bends = (starts + ends) / 2 - 0.17j * (ends - starts) / abs(ends - starts)
    angles = np.angle(ends - bends) - math.pi / 2
    return columns_at(
        ends, x0=starts.real, y0=starts.imag, bend_x=bends.real, bend_y=bends.imag, angle=angles
    )


def _heights(cells: KarnaughMap) -> Array:
    """Shades avoid the middle of the range, where neither dark nor light text would be legible."""
    open_to_the_run = cells.overlaps[~cells.outside_island | cells.outside_island.all()]
    shares = (cells.overlaps - open_to_the_run.min()) / (np.ptp(open_to_the_run) or 1)
    heights = np.where(shares > 0.6, 0.45 + 0.55 * shares, 0.75 * shares).clip(0, 1)
    return np.where(cells.is_goal, SOLUTION, np.where(cells.outside_island, OUTSIDE, heights))
