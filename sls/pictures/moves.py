"""What a click on a square does."""

from sls.model.arrays import Cell
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import shortened
from sls.pictures.layout import Layout
from sls.pictures.picture import known_values


def flips_for(
    layout: Layout, formula: Formula, cell: Cell, square: int, value: int | None = None
) -> list[int]:
    """The flips that leave a square with just this value, or clear it if that is all it has.

    With no value, a square goes on to its next one, and to none after the last. A square that has
    several loses the first.
    """
    row, place = layout.variables[square].tolist(), shortened(layout.square_name(square))
    wanted = row if value is None else [row[value]]
    if not any(wanted):
        raise InputError(f"The formula has no variable for that at {place}.")
    free = [variable for variable in row if variable and not formula.removed[variable]]
    if not set(wanted).intersection(free):
        raise InputError(f"Simplifying took that out of the search at {place}.")
    is_true, _ = known_values(formula, cell, False)
    held = [variable for variable in free if is_true[variable]]
    if value is not None:
        others = [variable for variable in held if variable not in wanted]
        return others if others and wanted[0] in held else wanted + others
    if len(held) != 1:
        return (held or free)[:1]
    return free[free.index(held[0]) + 1 :][:1] + held
