import gc
import weakref
from itertools import combinations

import numpy as np
import pytest

from sls import parse
from sls.formats.dimacs import write
from sls.generators import generate
from sls.generators.pictures import picture
from sls.model.formula import assignment_of


def cells(formula):
    random = np.random.default_rng(1)
    for share in (0, 0.1, 0.3, 0.6, 1):
        yield formula.cell(np.flatnonzero(random.random(formula.variables) < share) + 1)


def true_statements(formula, cell):
    return {formula.meanings[variable] for variable in np.flatnonzero(cell)}


@pytest.mark.parametrize("size", [1, 4, 7])
def test_a_board_shows_every_queen_attack_and_empty_row(size):
    formula = parse(write(generate("queens", size=size)))
    for cell in cells(formula):
        board = picture(formula, cell)
        queens = board.queens.tolist()
        assert board.size == size
        assert true_statements(formula, cell) == {
            f"a queen is on row {row + 1}, column {column + 1}" for row, column in queens
        }
        assert board.attacks.tolist() == [
            [first, second]
            for (first, (a, b)), (second, (c, d)) in combinations(enumerate(queens), 2)
            if a == c or b == d or abs(a - c) == abs(b - d)
        ]
        assert set(board.empty_rows) == set(range(size)) - {row for row, _ in queens}


@pytest.mark.parametrize(("nodes", "degree", "colours"), [(2, 0, 2), (12, 3, 3), (102, 1, 10)])
def test_a_graph_shows_every_colour_and_conflict(nodes, degree, colours):
    formula = parse(write(generate("colouring", nodes=nodes, degree=degree, colours=colours)))
    for cell in cells(formula):
        graph = picture(formula, cell)
        assert len(graph.edges) == nodes * degree / 2
        assert true_statements(formula, cell) == {
            f"node {node} is {graph.colour_names[colour]}"
            for node, own in enumerate(graph.colours, 1)
            for colour in own
        }
        false = filter(set(assignment_of(cell)).isdisjoint, formula.clauses)
        blamed = {
            frozenset((abs(literal) - 1) // colours for literal in clause) for clause in false
        }
        conflicts = set(map(frozenset, graph.conflicts.tolist()))
        assert conflicts == {ends for ends in blamed if len(ends) == 2}


@pytest.mark.parametrize("nodes", [20, 102])
def test_a_layout_is_repeatable_and_made_once(nodes):
    formula, twin = (generate("colouring", nodes=nodes, degree=1.5) for _ in range(2))
    cell = formula.cell([])
    positions = picture(formula, cell).positions
    assert picture(formula, cell).positions is positions
    assert np.array_equal(picture(twin, cell).positions, positions)
    assert ((positions >= 0) & (positions <= 1)).all()
    assert len(np.unique(positions.round(3), axis=0)) == nodes


@pytest.mark.parametrize("family", ["queens", "colouring"])
def test_a_picture_does_not_keep_its_formula_alive(family):
    formula = generate(family)
    assert picture(formula, formula.cell([]))
    reference = weakref.ref(formula)
    del formula
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize(
    ("family", "old", "new"),
    [
        ("queens", "c picture", "c no picture"),
        ("queens", "of 8 rows", "of 9 rows"),
        ("queens", "of 8 rows", "of 0 rows"),
        ("queens", "of 8 rows", "of 999999 rows"),
        ("queens", "of 8 rows", f"of {'9' * 5000} rows"),
        ("queens", "of 8 rows", "of 8 rows\nc picture board of 4 rows"),
        ("queens", "p cnf 64", "p cnf 65"),
        ("queens", "var 1 a queen", "var 1 a rook"),
        ("colouring", "20 nodes in 3", "30 nodes in 2"),
        ("colouring", "20 nodes in 3", "999999 nodes in 999999"),
        ("colouring", "p cnf 60 200", "p cnf 60 201\n-1 -61 0"),
    ],
    ids=lambda text: text[:20],
)
def test_inconsistent_comments_give_no_picture(family, old, new):
    formula = parse(write(generate(family)).replace(old, new))
    assert picture(formula, formula.cell([])) is None


def test_an_edge_must_hold_for_every_colour():
    without_last_clause = write(generate("colouring")).splitlines()[:-1]
    formula = parse("\n".join(without_last_clause))
    assert picture(formula, formula.cell([])) is None


def test_a_cell_of_another_formula_gives_no_picture():
    assert picture(generate("queens"), generate("queens", size=4).cell([])) is None
