"""Blame in the formula's own terms."""

from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sls import Formula
from sls.diagnosis.clause_kinds import ClauseKinds
from sls.model.clause_table import ClauseTable
from sls.run import parse_trace


def xor(*variables):
    signs = (each for each in product((1, -1), repeat=len(variables)) if each.count(-1) % 2)
    return [[sign * v for sign, v in zip(each, variables, strict=True)] for each in signs]


PARTS = [
    ("unit", [[1]]),
    ("implication", [[-2, 3], [-3, 4]]),
    ("equivalence", [[5, -6], [-5, 6]]),
    ("at-most-one", [[-a, -b] for a, b in combinations(range(7, 11), 2)]),
    ("other", [[7, 8, 9, 10], [1, 2, 5], *xor(22, 23, 24)[1:]]),
    ("gate", [[11, -12, -13, -14], [-11, 12], [-11, 13], [-11, 14]]),
    ("XOR", [*xor(15, 16, 17), *xor(18, 19, 20, 21)]),
]


@given(st.permutations(range(1, 25)), st.lists(st.sampled_from([1, -1]), min_size=24, max_size=24))
def test_clauses_are_known_whatever_their_numbers_and_signs(numbers, signs):
    def renamed(literal):
        return numbers[abs(literal) - 1] * signs[abs(literal) - 1] * (1 if literal > 0 else -1)

    labelled = [(kind, sorted(map(renamed, each))) for kind, clauses in PARTS for each in clauses]
    kinds = ClauseKinds(Formula([clause for _, clause in labelled]))
    assert [kinds.of(n + 1) for n in range(len(labelled))] == [kind for kind, _ in labelled]


def test_it_names_what_stays_false_and_what_is_wrong_though_forced():
    clauses = [[1], [-1, 2], [-2, 3], *xor(4, 5, 6)]
    formula = Formula(clauses, 7, comments=["var 2 rain", "var 3 wet"])
    blame = parse_trace(formula, b"1 -2 -3 4 5 -6 7 0" + b"\n7" * 50, "log").diagnose().blame
    assert blame.kind_shares == pytest.approx({"implication": 1})
    assert blame.worst_clauses() == [(2, "implication", "¬x1 ∨ rain", 1)]
    assert blame.wrong_though_forced == [(2, "rain", 1), (3, "wet", 1)]
    assert blame.sentences[-1].endswith("rule out: rain and wet.")


@pytest.fixture
def read(monkeypatch):
    """The length of each clause that is read."""
    lengths = []

    def counting(table, number):
        lengths.append(len(literals := plain(table, number)))
        return literals

    plain = ClauseTable.clause
    monkeypatch.setattr(ClauseTable, "clause", counting)
    return lengths


def test_a_wide_gate_is_read_once_and_not_for_each_input(read):
    inputs = range(2, 302)
    formula = Formula([[1, *(-each for each in inputs)], *([-1, each] for each in inputs)])
    kinds = ClauseKinds(formula)
    assert {kinds.of(n + 1) for n in range(formula.clause_count)} == {"gate"}
    assert sum(read) <= 3 * len(formula.literals)


def test_a_variable_in_every_clause_is_not_looked_through_for_each(monkeypatch):
    formula = Formula([[1, 2 * spoke, 2 * spoke + 1] for spoke in range(1, 301)])
    kinds, looked_at, of_length = ClauseKinds(formula), [], ClauseKinds._of_length

    def counting(self, clauses, length):
        looked_at.append(len(clauses))
        return of_length(self, clauses, length)

    monkeypatch.setattr(ClauseKinds, "_of_length", counting)
    assert {kinds.of(n + 1) for n in range(formula.clause_count)} == {"other"}
    assert 0 < sum(looked_at) <= 3 * len(formula.literals)
