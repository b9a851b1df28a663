import re
import subprocess
import sys

import pytest

from sls import InputError, parse
from sls.formats import dimacs
from sls.generators import GENERATORS, generate, uniform
from sls.model import limits
from tests.waiting import DEADLINE

WITHOUT_CHANCE = {"queens", "all-interval", "pigeonhole"}


@pytest.mark.parametrize("family", GENERATORS)
def test_the_seed_fixes_the_formula(family):
    assert generate(family, 5).clauses == generate(family, "5").clauses
    different = {generate(family, seed).literals.tobytes() for seed in range(5)}
    assert (len(different) == 1) == (family in WITHOUT_CHANCE)


@pytest.mark.parametrize("family", GENERATORS)
def test_every_parameter_is_documented_and_works_at_its_lowest(family):
    for name, field in GENERATORS[family].fields().items():
        assert field.doc
        lowest = field.bounds[0] if hasattr(field, "bounds") else not field.default
        try:
            assert generate(family, **{name: lowest}).variables
        except InputError as refusal:
            assert str(refusal).startswith(family)


@pytest.mark.parametrize("family", sorted(GENERATORS.keys() - {"random", "one-solution", "roster"}))
def test_every_variable_of_an_encoding_has_its_own_meaning(family):
    formula = generate(family)
    assert len(set(formula.meanings.values())) == formula.variables


@pytest.mark.parametrize(
    ("family", "parameters", "kinds"),
    [
        ("random", {}, ""),
        ("one-solution", {}, ""),
        ("colouring", {}, "node, edge"),
        ("asymmetric-colouring", {}, "node, edge"),
        ("queens", {}, "row, column, diagonal"),
        ("all-interval", {}, "note, pitch, interval, size, step"),
        ("factoring", {}, "product, sum, carry, result"),
        (
            "factoring",
            {"encoding": "toughsat"},
            "no trivial factor, constants, sum, carry, product, result",
        ),
        ("parity", {}, "parity, few misses"),
        (
            "blocks",
            {},
            "one support, one on top, start, one at a time, uncovered, moves if taken, goal",
        ),
        ("pigeonhole", {}, "pigeon, hole"),
        ("sudoku", {}, "square, row, column, box, given"),
        ("roster", {}, "one_shift, cover, rest, max_load, leave, course"),
    ],
)
def test_the_families_of_constraints_are_the_kinds_of_rule(family, parameters, kinds):
    formula = generate(family, **parameters)
    assert ", ".join(formula.families) == kinds
    assert sum(map(len, formula.groups.values())) == formula.clause_count * bool(kinds)
    assert parse(dimacs.write(formula)).groups == formula.groups


@pytest.mark.parametrize(
    ("family", "parameters", "cause"),
    [
        ("kakuro", {}, 'no family "kakuro"'),
        ("queens", {"seed": -1}, "seed must be"),
        ("queens", {"seed": limits.SEED + 1}, "seed must be"),
        ("queens", {"rows": 8}, 'no parameter "rows"'),
        ("queens", {"size": "eight"}, "size must be a whole number"),
        ("queens", {"size": 10**6}, "from 1 to 64"),
        ("random", {"ratio": "nan"}, "ratio must be"),
        ("random", {"variables": 2}, "length 3 needs as many variables"),
        ("random", {"length": 1, "shorter": 0.5}, "length of 2 or more"),
        ("random", {"variables": 2_000_000, "ratio": 1000}, "literals is past the limit"),
        ("random", {"variables": 50_000, "satisfiable": "yes"}, "with satisfiable on"),
        ("random", {"variables": 10, "ratio": 30, "satisfiable": "yes"}, "were unsatisfiable"),
        ("colouring", {"nodes": 6, "degree": 5}, "room for 12"),
        ("colouring", {"nodes": 400, "degree": 300, "colours": 50}, "clauses is past the limit"),
        ("asymmetric-colouring", {"nodes": 9}, "10 nodes or more"),
        ("factoring", {"number": 97}, "97 is prime"),
        ("factoring", {"number": 30}, "more than two prime factors"),
        ("parity", {"samples": 4, "errors": 4}, "fewer errors"),
        ("roster", {"cover": 9}, "cover is 9, but nurses is only 8"),
        ("roster", {"away": 9}, "away is 9, but nurses is only 8"),
    ],
)
def test_a_refusal_names_its_cause(family, parameters, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        generate(family, **parameters)


def test_the_complete_solver_gives_up_at_its_budget(monkeypatch):
    monkeypatch.setattr(uniform, "CONFLICTS", 1000)
    with pytest.raises(InputError, match="used its 1,000 conflicts"):
        generate("random", variables=1000, satisfiable=True)


@pytest.mark.slow
def test_importing_loads_neither_the_complete_solver_nor_the_graph_library():
    script = "import sys, sls.generators.pictures; print({'pysat', 'networkx'} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True, timeout=DEADLINE).strip()
        == "set()"
    )
