"""Puzzles and graphs are refused as formulas, with a command that encodes them."""

import re
import shlex
from itertools import product

import networkx as nx
import pytest
from pysat.solvers import Minisat22

import sls
from sls.formats import graphs, puzzles
from sls.formats.unencoded import UnencodedPuzzle
from sls.generators import generate
from sls.generators.colouring import colouring_of

PUZZLE = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
ZEROS = PUZZLE.replace(".", "0")
ROWS, ZERO_ROWS = (re.findall(".{9}", squares) for squares in (PUZZLE, ZEROS))
RULED = [re.sub("(...)(...)(...)", r"| \1 | \2 | \3 |", row) for row in ROWS]
WHEEL = "p edge 6 10\n" + "".join(f"e {n} {n % 5 + 1}\ne {n} 6\n" for n in range(1, 6))
LAYOUTS = {
    "one line": PUZZLE,
    "one line of digits": ZEROS + "\n",
    "nine lines": "\r\n".join(ROWS),
    "a title": "\n".join(["Grid 01", *ZERO_ROWS]),
    "spaces": "\n".join(map(" ".join, ZERO_ROWS)),
    "rules": "\n".join([*RULED[:3], "+-----+-----+-----+", *RULED[3:]]),
    "a spreadsheet": "\n".join(",".join(row).replace(".", "") for row in ROWS),
    "pandas": "\n".join(["," * 9, *(".0,".join(row) + ".0," for row in ZERO_ROWS)]),
    "lists": str([list(map(int, row)) for row in ZERO_ROWS]),
    "the first of several": f"{PUZZLE}\n{PUZZLE[::-1]}\n",
}


def command_in(message):
    return shlex.split(message.partition("flipscope ")[2])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_puzzle_is_known_in_any_layout(layout):
    with pytest.raises(UnencodedPuzzle, match="with 30 givens") as refusal:
        sls.parse(LAYOUTS[layout])
    assert refusal.value.puzzle == PUZZLE


@pytest.mark.parametrize("text", [PUZZLE[1:], "\n".join(ROWS)[:-1]])
def test_a_puzzle_that_lacks_a_square_is_told_so(text):
    with pytest.raises(sls.InputError, match=r"looks like a Sudoku, but .* this one has 80"):
        sls.parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 4 5 6 7 8 0\n" * 9,
        "1 2 3 0 0 0 0 0 0\n" * 9,
        "1,2,3,,,,,,\n" * 9,
        "1 0 0 1 0 0 1 0 0\n" * 9,
        "1 0 0 -2 0 3 0 4 0\n" * 9,
        "111 112 113\n" * 9,
        "1 2 3 0\n" * 4,
        "1. 2 3\n2. 3 4\n3. 1 4\n4. 2 1",
    ],
)
def test_clauses_of_81_or_16_digits_are_no_puzzle(text):
    assert puzzles.found_in(text) == []


def test_the_named_commands_work_as_printed(flipscope, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "my files").mkdir()
    for name, text in {"puzzle.txt": PUZZLE, "wheel.col": WHEEL}.items():
        (folder / name).write_text(text)
        code, _, message = flipscope("solve", folder / name, "-a", "paws")
        assert code == 1
        assert flipscope(*command_in(message))[0] == 0
    assert sls.read("sudoku.cnf").clauses == generate("sudoku", puzzle=PUZZLE).clauses
    colouring = sls.read("colouring.cnf")
    assert (colouring.variables, len(colouring.families["edge"])) == (6 * 4, 10)


@pytest.mark.parametrize("seed", range(6))
def test_a_graph_has_as_many_solutions_as_proper_colourings(seed):
    edges = list(nx.gnm_random_graph(6, 5 + seed, seed).edges)
    lines = [f"e {a + 1} {b + 1}\ne\t{b + 1}  {a + 1}" for a, b in edges]
    graph = graphs.parse("\n".join(["c both ways", f"p col 6 {2 * len(edges)}", *lines]), "g")
    proper = [c for c in product(range(3), repeat=6) if all(c[a] != c[b] for a, b in edges)]
    with Minisat22(bootstrap_with=colouring_of(graph, 3).clauses) as solver:
        found = [tuple((v - 1) % 3 for v in model if v > 0) for model in solver.enum_models()]
    assert (sorted(found), graph.warnings) == (proper, [])


@pytest.mark.parametrize(
    ("text", "nodes", "warning"),
    [
        ("p edge 3 2\ne 1 2\ne 3 3", 3, "Left out 1 loop"),
        ("p edge 1 1\ne 1 2", 2, "announces 1 nodes, but there are 2"),
        ("p edge 2 7\ne 1 2", 2, "announces 7 edges, but there are 1"),
        ("p edge 2 1\ne 0 1", 2, "count from 0"),
        ("p edge 2 1\nn 1 5\ne 1 2 9", 2, "Weights"),
        ("My graph\np edge 2 1\ne 1 2", 2, "before line 2 was skipped"),
    ],
)
def test_what_is_odd_in_a_graph_is_a_warning(text, nodes, warning):
    graph = graphs.parse(text, "g")
    (found,) = graph.warnings
    assert (graph.nodes, graph.edges) == (nodes, [(0, 1)])
    assert warning in found


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("p edge 2 1\ne 1 x", ["colouring"], 'line 2: expected an edge of the graph, such as "e'),
        ("p edge 2 1\np edge 2 1", ["colouring"], 'a second "p" line'),
        ("p cnf 2 1\n1 2 0", ["colouring"], 'a graph begins with "p edge'),
        ("c nothing", ["colouring"], "no nodes"),
        ("p edge 2 1\ne 1 999999999999", ["colouring"], "nodes is past the limit"),
        ("p edge 9000 0", ["colouring", "--set", "colours=50"], "clauses is past the limit"),
        (WHEEL, ["colouring", "--set", "nodes=5"], "set only colours"),
        (WHEEL, ["queens"], "for the family colouring"),
    ],
)
def test_a_bad_graph_is_refused_with_the_cause(flipscope, tmp_path, text, options, cause):
    (file := tmp_path / "g.col").write_text(text)
    code, output, message = flipscope("generate", *options, "--graph", file)
    assert (code, output) == (1, "")
    assert cause in message
