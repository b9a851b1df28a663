"""Sudoku: a given puzzle, or one that is drawn."""

from itertools import product
from math import isqrt

import param

from sls.formats import puzzles
from sls.formats.puzzles import SIZE
from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.complete_solver import CompleteSolver
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.parameters import Text

DRAWS = 100  # about one in five can be thinned out to 23 givens


class Puzzle(Text):
    syntax = "81 or 16 squares, row by row, with . or 0 for a blank"

    def normalized(self, text: str) -> str:
        return puzzles.parse(text)


class Sudoku(Generator):
    """Fill in a grid so that every row, column and box has each digit once."""

    key = "sudoku"
    title = "Sudoku"

    puzzle = Puzzle(
        None, doc="The 81 squares, row by row, with . or 0 for a blank. By default, drawn."
    )
    givens = param.Integer(
        36, bounds=(23, SIZE**2), doc="How many squares are given, if the puzzle is drawn."
    )

    def build(self, random: Random) -> Formula:
        puzzle = self.puzzle or self._draw(random)
        size = isqrt(len(puzzle))
        encoding = _rules(size)
        encoding.notes.append(f"puzzle: {puzzle}")
        for square, digit in enumerate(puzzle):
            if digit != puzzles.BLANK:
                encoding.constraint(f"given r{square // size + 1}c{square % size + 1}")
                encoding.clause(square * size + int(digit))
        return encoding.formula()

    def formula_name(self, seed: int) -> str:
        if not self.puzzle:
            return super().formula_name(seed)
        return f"{self.title} {self.puzzle[:18]}…"

    def _draw(self, random: Random) -> str:
        """A puzzle with one solution. It rests only on the solver's yes or no, not its models."""
        with CompleteSolver() as solver:
            solver.add_clauses(_rules(SIZE).clauses)
            for _ in range(DRAWS):
                givens = _thinned(solver, _full_grid(solver, random), self.givens, random)
                if len(givens) == self.givens:
                    digits = dict(divmod(variable - 1, SIZE) for variable in givens)
                    return "".join(
                        str(digits[square] + 1) if square in digits else puzzles.BLANK
                        for square in range(SIZE**2)
                    )
        raise InputError(
            f"{self.key}: none of {DRAWS} grids kept a single solution with {self.givens} givens. "
            "Try more givens or another seed."
        )


def _rules(size: int) -> Encoding:
    """The empty grid. With squares counted from 0, a digit's variable is square × size + digit."""
    encoding, numbers, side = Encoding(), range(1, size + 1), isqrt(size)
    squares = list(product(numbers, numbers))
    holds = {
        (row, column): [encoding.variable(f"r{row}c{column}={digit}") for digit in numbers]
        for row, column in squares
    }
    for row, column in squares:
        encoding.constraint(f"square r{row}c{column}")
        encoding.exactly_one(holds[row, column])
    regions = {  # for each square, the number of its region
        "row": [row for row, _ in squares],
        "column": [column for _, column in squares],
        "box": [(row - 1) // side * side + (column - 1) // side + 1 for row, column in squares],
    }
    for kind, number, digit in product(regions, numbers, numbers):
        inside = (square for square, n in zip(squares, regions[kind], strict=True) if n == number)
        encoding.constraint(f"{kind} {number} has {digit}")
        encoding.exactly_one([holds[square][digit - 1] for square in inside])
    return encoding


def _full_grid(solver: CompleteSolver, random: Random) -> list[int]:
    """Each square in turn takes a random digit with which the grid can still be finished."""
    chosen: list[int] = []
    for square in range(SIZE**2):
        candidates = (square * SIZE + 1 + random.permutation(SIZE)).tolist()
        chosen.append(next(each for each in candidates if solver.solve([*chosen, each])))
    return chosen


def _thinned(solver: CompleteSolver, grid: list[int], fewest: int, random: Random) -> list[int]:
    """Take away, in random order, the givens that follow from the others."""
    givens = grid
    for given in random.permutation(grid).tolist():
        others = [other for other in givens if other != given]
        if len(others) >= fewest and not solver.solve([*others, -given]):
            givens = others
    return givens
