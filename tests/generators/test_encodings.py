"""Solutions are read through the variables' meanings, and checked in the problem's own terms."""

import re
from itertools import combinations, count, pairwise, product
from math import perm

import numpy as np
import pytest

from sls import read
from sls.generators import generate
from sls.generators.pictures import picture

COLOURED = r"node (\d+) is (.*)"


def edges_of(formula):
    return picture(formula, formula.cell([])).edges.tolist()


def comments_like(formula, pattern):
    return [match.groups() for text in formula.comments if (match := re.fullmatch(pattern, text))]


@pytest.mark.parametrize("planted", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_the_solutions_are_the_proper_colourings(solutions, planted, seed):
    formula = generate("colouring", seed, nodes=7, degree=3.4, planted=planted)
    edges = edges_of(formula)
    proper = [
        list(enumerate(colours, 1))
        for colours in product(["blue", "green", "orange"], repeat=7)
        if all(colours[a] != colours[b] for a, b in edges)
    ]
    assert len(edges) == 12
    assert sorted(solutions(formula, COLOURED)) == proper
    assert proper or not planted


def test_the_asymmetric_graph_leaves_its_crowd_two_colours(solutions):
    formula = generate("asymmetric-colouring")
    assert (formula.variables, formula.clause_count) == (200, 2262)
    edges = edges_of(formula)
    found = solutions(formula, COLOURED, most=10)
    assert found
    for solution in found:
        colours = [colour for _, colour in solution]
        assert all(colours[a] != colours[b] for a, b in edges)
        assert len(set(colours[8:])) == 2


@pytest.mark.parametrize(("size", "known"), list(enumerate([1, 0, 0, 2, 10, 4, 40, 92], 1)))
def test_no_queens_attack(solutions, size, known):
    found = solutions(generate("queens", size=size), r"a queen is on row (\d+), column (\d+)")
    assert len(found) == known
    for queens in found:
        assert len(queens) == size
        for (row, column), (other_row, other_column) in combinations(queens, 2):
            assert row != other_row
            assert abs(column - other_column) not in (0, abs(row - other_row))


@pytest.mark.parametrize(("notes", "known"), list(enumerate([2, 4, 4, 8, 24, 32, 40], 2)))
def test_a_series_has_all_intervals(solutions, notes, known):
    found = solutions(generate("all-interval", notes=notes), r"note \d+ is (\d+)")
    assert len(found) == known
    for solution in found:
        series = [note for (note,) in solution]
        assert sorted(series) == list(range(notes))
        assert sorted(abs(a - b) for a, b in pairwise(series)) == list(range(1, notes))


@pytest.mark.parametrize(("pigeons", "holes"), [(2, 1), (5, 4), (6, 3), (3, 3), (4, 4)])
def test_pigeons_fit_only_if_there_are_holes_enough(solutions, pigeons, holes):
    formula = generate("pigeonhole", pigeons=pigeons, holes=holes)
    assert len(solutions(formula)) == perm(holes, pigeons)


def factors_in(solution):
    return sorted(sum(2**place for place, owner in solution if owner == name) for name in "pq")


@pytest.mark.parametrize("primes", [[2, 2], [2, 3], [3, 5], [2, 127], [11, 13], [31, 31], [17, 59]])
@pytest.mark.parametrize("encoding", ["columns", "toughsat"])
def test_the_only_factors_are_the_primes(solutions, primes, encoding):
    formula = generate("factoring", number=primes[0] * primes[1], encoding=encoding)
    found = solutions(formula, r"bit (\d+) of (p|q) is 1")
    assert found
    assert all(factors_in(solution) == primes for solution in found)


@pytest.mark.parametrize("bits", range(4, 17))
@pytest.mark.parametrize("encoding", ["columns", "toughsat"])
def test_a_drawn_number_has_its_size_and_its_factors_multiply(solutions, bits, encoding):
    formula = generate("factoring", seed=bits, bits=bits, encoding=encoding)
    [(number,)] = comments_like(formula, r"p \* q = (\d+)")
    p, q = factors_in(solutions(formula, r"bit (\d+) of (p|q) is 1")[0])
    assert p > 1
    assert p * q == int(number)
    assert (p * q).bit_length() == bits


def test_1003_has_the_clauses_of_example_1_in_the_paper_on_cmcf():
    clauses = generate("factoring", number=1003, encoding="toughsat").clauses
    example = [[-24, -33, 124], [24, 33, -124], [24, -124], [33, -124]]
    first = clauses.index(example[0])
    assert clauses[first : first + 4] == example


def test_the_encoding_begins_as_a_file_from_toughsat_does(instances):
    """That file leaves the product's upper bits free. Within a gate, the order may differ."""
    theirs = read(instances / "factoring/factoring2.dimacs").clauses
    ours = generate("factoring", number=6, encoding="toughsat").clauses[: len(theirs)]
    assert sorted(map(sorted, ours)) == sorted(map(sorted, theirs))
    assert [max(map(abs, clause)) for clause in ours] == [max(map(abs, c)) for c in theirs]


def test_each_gate_is_a_run_of_consecutive_clauses():
    gates = [clause for clause in generate("factoring").clauses if len(clause) > 1]
    outputs = [max(map(abs, clause)) for clause in gates]
    assert outputs == sorted(outputs)


@pytest.mark.parametrize("errors", [0, 1, 2, 4])
@pytest.mark.parametrize("seed", range(3))
def test_the_secrets_are_those_that_miss_few_labels(solutions, errors, seed):
    formula = generate("parity", seed, bits=6, errors=errors)
    samples = comments_like(formula, r"sample \d+ is ([01]+) with label ([01])")

    def misses(secret):
        parities = [sum(int(row[bit - 1]) for (bit,) in secret) % 2 for row, _ in samples]
        return np.count_nonzero(np.array(parities) != [int(label) for _, label in samples])

    secrets = [list(bits) for size in range(7) for bits in combinations(zip(range(1, 7)), size)]
    tolerable = sorted(secret for secret in secrets if misses(secret) <= errors)
    assert len(samples) == 12
    assert tolerable
    assert sorted(solutions(formula, r"bit (\d+) is in the secret")) == tolerable


def arrangement(formula, which):
    [(text,)] = comments_like(formula, f"{which}: (.*)")
    return dict(part.split(" on ") for part in text.split(", "))


def within_one_move(world):
    yield world
    uncovered = world.keys() - world.values()
    for block in uncovered:
        for support in (uncovered | {"the table"}) - {block}:
            yield world | {block: support}


@pytest.mark.parametrize("seed", range(8))
def test_the_plan_runs(solutions, seed):
    formula = generate("blocks", seed, blocks=5)
    plans = solutions(formula, r"(\w) is on (.*) after move (\d+)", most=10)
    assert plans
    for plan in plans:
        world = arrangement(formula, "start")
        for move in sorted({move for _, _, move in plan}):
            after = {block: support for block, support, when in plan if when == move}
            assert after in within_one_move(world)
            world = after
        assert world == arrangement(formula, "goal")


@pytest.mark.parametrize("seed", range(8))
def test_a_plan_exists_exactly_when_the_moves_suffice(solutions, seed):
    formula = generate("blocks", seed)
    reached = [arrangement(formula, "start")]
    for moves in count(1):
        following = (after for world in reached for after in within_one_move(world))
        reached = list({tuple(world.items()): world for world in following}.values())
        enough = arrangement(formula, "goal") in reached
        assert bool(solutions(generate("blocks", seed, moves=moves), most=1)) == enough
        if enough:
            break
