import re
import shlex
from itertools import product
from math import isqrt

import pytest

from sls import InputError
from sls.formats import dimacs
from sls.generators import GENERATORS, generate
from views.state import instances

SQUARE = r"r(\d)c(\d)=(\d)"
PUZZLE = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"


def is_filled_in(solution, puzzle):
    size = isqrt(len(puzzle))
    side, seen = isqrt(size), set()
    for row, column, digit in solution:
        if puzzle[(row - 1) * size + column - 1] not in (".", str(digit)):
            return False
        box = (row - 1) // side, (column - 1) // side
        seen |= {(row, column), ("row", row, digit), ("column", column, digit), (box, digit)}
    return len(solution) == size**2 and len(seen) == 4 * size**2


def test_a_puzzle_has_its_one_solution(solutions):
    (solution,) = solutions(generate("sudoku", puzzle=PUZZLE), SQUARE)
    assert is_filled_in(solution, PUZZLE)


def test_the_empty_small_grid_has_the_known_288_solutions(solutions):
    found = solutions(generate("sudoku", puzzle="0" * 16), SQUARE)
    assert len(found) == 288
    assert all(is_filled_in(solution, "." * 16) for solution in found)


@pytest.mark.parametrize(("seed", "givens"), [(1, 23), (2, 30), (3, 36), (4, 81)])
def test_a_drawn_puzzle_has_its_givens_and_one_solution(solutions, seed, givens):
    formula = generate("sudoku", seed, givens=givens)
    (puzzle,) = re.findall(r"c puzzle: (.*)", dimacs.write(formula))
    (solution,) = solutions(formula, SQUARE)
    assert 81 - puzzle.count(".") == givens
    assert is_filled_in(solution, puzzle)


def test_givens_that_clash_are_encoded_all_the_same(solutions):
    formula = generate("sudoku", puzzle="5...5" + "." * 76)
    assert not solutions(formula, SQUARE)
    assert [name for name in formula.groups if "given" in name] == ["given r1c1", "given r1c5"]


def test_a_constraint_holds_the_squares_that_it_names():
    formula = generate("sudoku", puzzle=PUZZLE)
    expected = {
        "given r2c4": ["r2c4=1"],
        "square r5c1": [f"r5c1={digit}" for digit in range(1, 10)],
        "row 2 has 5": [f"r2c{column}=5" for column in range(1, 10)],
        "column 3 has 7": [f"r{row}c3=7" for row in range(1, 10)],
        "box 6 has 1": [f"r{row}c{column}=1" for row, column in product("456", "789")],
    }
    for name, squares in expected.items():
        used = {abs(v) for number in formula.groups[name] for v in formula.clauses[number - 1]}
        assert [formula.meanings[variable] for variable in sorted(used)] == squares


@pytest.mark.parametrize("ending", [".0", "00", ".."])
def test_the_command_and_the_link_repeat_a_puzzle_however_it_was_written(flipscope, ending):
    rows = re.sub("(...)(...)(...)", r"\1 | \2 | \3\n", PUZZLE[:-2] + ending)
    formula = generate("sudoku", puzzle=f"----+-----+----\n{rows}")
    assert formula.clauses == generate("sudoku", puzzle=PUZZLE[:-2] + "..").clauses
    (command,) = re.findall("Made by: flipscope (.*)", dimacs.write(formula))
    assert flipscope(*shlex.split(command))[1] == dimacs.write(formula)
    values = GENERATORS["sudoku"].configured({"puzzle": rows}).changed()
    assert instances.instance(instances.recipe("sudoku", values, 1)).clauses == formula.clauses


@pytest.mark.parametrize(
    ("puzzle", "cause"),
    [
        (PUZZLE[1:], "this one has 80"),
        ("/etc/passwd", 'holds "/"'),
        ("5" + "." * 15, "16 squares has no digit 5"),
    ],
)
def test_a_bad_puzzle_is_refused_with_the_cause(puzzle, cause):
    with pytest.raises(InputError, match=f"^sudoku: .*{cause}"):
        generate("sudoku", puzzle=puzzle)
