"""From any propositional formula to clauses: by distribution, or else with helper variables.

Nothing here recurses, so a formula may be nested to any depth.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

# Distribution may give so many literals in all, or so many for each that was written.
SMALL, GROWTH = 128, 4

Kind = Literal["and", "or", "iff"]
Term: TypeAlias = "int | Gate"  # a literal, or an operator with its operands


class Size(NamedTuple):
    """Of what distribution would give, at most. As floats, these overflow to infinity."""

    clauses: float = 1
    literals: float = 1


class Gate(NamedTuple):
    kind: Kind
    operands: Sequence[Term]
    size: Size = Size()
    negated_size: Size = Size()
    leaves: int = 1  # the literals and constants that were written
    is_negated: bool = False


TRUE, FALSE = Gate("and", ()), Gate("or", ())


def negation(term: Term) -> Term:
    if isinstance(term, int):
        return -term
    kind, operands, size, negated_size, leaves, is_negated = term
    return Gate(kind, operands, negated_size, size, leaves, not is_negated)


def all_of(terms: Sequence[Term]) -> Term:
    if len(terms) == 1:
        return terms[0]
    sizes, negated, leaves = _measures(terms)
    return Gate("and", terms, _sum(sizes), _product(negated), leaves)


def any_of(terms: Sequence[Term]) -> Term:
    if len(terms) == 1:
        return terms[0]
    sizes, negated, leaves = _measures(terms)
    return Gate("or", terms, _product(sizes), _sum(negated), leaves)


def equivalence(first: Term, second: Term) -> Gate:
    (one, other), (not_one, not_other), leaves = _measures([first, second])
    size = _sum([_product([not_one, other]), _product([one, not_other])])
    negated_size = _sum([_product([not_one, not_other]), _product([one, other])])
    return Gate("iff", (first, second), size, negated_size, leaves)


def clauses_of(sentence: Term, new_helper: Callable[[], int]) -> list[list[int]]:
    """Each solution of the sentence extends to exactly one of the clauses.

    A part that is too large to distribute gets a helper for each of its operands, defined by an
    equivalence (Tseitin's method). Tautologies and repetitions are left out.

    >>> clauses_of(equivalence(1, any_of([2, 3])), lambda: 4)
    [[-1, 2, 3], [1, -2], [1, -3]]
    """
    parts = _flattened(sentence, "and")

    def named(term: Term) -> Term:
        if isinstance(term, int) or not term.operands:
            return term
        parts.append(equivalence(helper := new_helper(), term))
        return helper

    clauses: dict[frozenset[int], list[int]] = {}
    for part in parts:  # the list grows by the helpers' definitions
        is_small = isinstance(part, int) or part.size.literals <= max(SMALL, GROWTH * part.leaves)
        for clause in distributed(part if is_small else _shallow(part, named)):
            literals = frozenset(clause)
            if not any(-literal in literals for literal in literals):
                clauses.setdefault(literals, list(dict.fromkeys(clause)))
    return list(clauses.values())


def distributed(term: Term) -> Iterator[list[int]]:
    """Multiplied out. What is in CNF already stays as it was written."""
    unfinished: list[tuple[list[int], list[Term]]] = [([], [term])]  # literals, and terms to add
    while unfinished:
        clause, pending = unfinished.pop()
        while pending:
            term = pending.pop()
            if isinstance(term, int):
                clause.append(term)
                continue
            kind, operands = _opened(term)
            if kind == "and":
                unfinished += (([*clause], [*pending, each]) for each in reversed(operands))
                break
            pending += reversed(operands)
        else:
            yield clause


def _shallow(term: Term, named: Callable[[Term], Term]) -> Term:
    """The term with helpers for operands. Of "a iff (b or c)", those of the right side."""
    if isinstance(term, Gate) and term.kind == "iff":
        first, second = _sides(term)
        if isinstance(first, int):
            return equivalence(first, _with_operands(second, named))
        if isinstance(second, int):
            return equivalence(_with_operands(first, named), second)
    return _with_operands(term, named)


def _with_operands(term: Term, named: Callable[[Term], Term]) -> Term:
    if isinstance(term, int) or not term.operands:
        return term
    if term.kind == "iff":
        return equivalence(*map(named, _sides(term)))
    kind = _opened(term)[0]
    return (all_of if kind == "and" else any_of)([*map(named, _flattened(term, kind))])


def _flattened(term: Term, kind: Kind) -> list[Term]:
    """The operands of "a and (b and c)" are a, b and c."""
    operands, pending = [], [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Gate) and term.kind != "iff" and (inner := _opened(term))[0] == kind:
            pending += reversed(inner[1])
        else:
            operands.append(term)
    return operands


def _opened(gate: Gate) -> tuple[Kind, Sequence[Term]]:
    """As an "and" or an "or", with any negation moved one level inwards."""
    if gate.kind == "iff":
        first, second = _sides(gate)
        return "and", [Gate("or", (negation(first), second)), Gate("or", (first, negation(second)))]
    if gate.is_negated:
        return "or" if gate.kind == "and" else "and", [*map(negation, gate.operands)]
    return gate.kind, gate.operands


def _sides(iff: Gate) -> tuple[Term, Term]:
    first, second = iff.operands
    return first, negation(second) if iff.is_negated else second


def _measures(terms: Iterable[Term]) -> tuple[list[Size], list[Size], int]:
    gates = [TRUE if isinstance(term, int) else term for term in terms]  # both have size 1
    leaves = sum(gate.leaves for gate in gates)
    return [gate.size for gate in gates], [gate.negated_size for gate in gates], leaves


def _sum(sizes: list[Size]) -> Size:
    return Size(sum(size.clauses for size in sizes), sum(size.literals for size in sizes))


def _product(sizes: list[Size]) -> Size:
    clauses = math.prod((size.clauses for size in sizes), start=1.0)
    if clauses == math.inf:
        return Size(clauses, clauses)
    return Size(clauses, sum(clauses / size.clauses * size.literals for size in sizes))
