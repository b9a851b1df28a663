"""Sentences of propositional logic, read into terms. A stack of brackets replaces recursion."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from sls.formats.conversion import FALSE, TRUE, Gate, Term, all_of, any_of, equivalence, negation
from sls.formats.named_clauses import NamedClauses
from sls.formats.tokens import (
    AND,
    CONNECTIVE,
    CONSTANTS,
    EXPRESSION_TOKEN,
    INFIX,
    LETTER_OR,
    Token,
    shown,
    tokens_of,
)

# From the loosest to the tightest. "a => b => c" is "a => (b => c)".
OPERATORS: dict[str, Callable[[Sequence[Term]], Term]] = {
    "iff": lambda terms: reduce(equivalence, terms),
    "follows": lambda terms: any_of([terms[0], *map(negation, terms[1:])]),
    "implies": lambda terms: any_of([*map(negation, terms[:-1]), terms[-1]]),
    "or": any_of,
    "xor": lambda terms: reduce(lambda one, other: negation(equivalence(one, other)), terms),
    "and": all_of,
}
# As Z3, SymPy and course code write them. Each is a token of its operator's kind.
FUNCTION = re.compile(r"(?:And|Or|Xor|Implies|Implication|Iff|Equivalent|Biconditional)\b")
AS_XOR = '"^" was read as exclusive or. If it means and, choose the notation "expression".'
HINTS = {"=": ' Write an equivalence as "<=>".', ":": " Begin a remark with #."}


class Sentence(NamedTuple):
    text: str
    term: Term


@dataclass
class _Bracket:
    """What has been read since an opening bracket, or since the start of a sentence."""

    opening: Token
    negations: int = 0  # before it
    function: Token | None = None
    arguments: list[Term] = field(default_factory=list)  # the function's, before the last comma
    operands: list[Term] = field(default_factory=list)
    operators: list[Token] = field(default_factory=list)  # one between every two operands


def is_sentence(line: str) -> bool:
    """Whether a line has a connective, and is not words in a row as a title would be."""
    if not CONNECTIVE.search(line):
        return False
    tokens = [*tokens_of(line)]
    is_name = [token.kind == "name" and token.text not in ("v", "V") for token in tokens]
    return sum(is_name) > 1 and not any(map(all, pairwise(is_name)))


class Parser:
    """A line, a semicolon or a comma ends a sentence."""

    def __init__(self, found: NamedClauses) -> None:
        self.found = found
        self.is_cnf = True  # so far
        self._tokens = self._joined_lines()
        self._ahead = next(self._tokens)
        self._caret = self._meaning_of_caret()
        self._prime_is_not = "+" in found.text  # as in Boolean algebra; elsewhere x′ is a name

    def sentences(self) -> Iterator[Sentence]:
        while self._ahead.kind != "last":
            if not self._skip("end"):
                start, term = self._ahead.position, self._sentence()
                yield Sentence(self.found.text[start : self._ahead.position].strip("$ "), term)

    def _sentence(self) -> Term:
        brackets = [_Bracket(self._ahead)]
        while True:
            term = self._operand(brackets)
            while len(brackets) > 1 and self._skip("close"):
                closed = brackets.pop()
                term = self._negated(self._value(closed, term), closed.negations)
            inner = brackets[-1]
            if operator := self._operator():
                inner.operands.append(term)
                inner.operators.append(operator)
            elif inner.function and self._skip("end"):
                inner.arguments.append(self._combined([*inner.operands, term], inner.operators))
                inner.operands, inner.operators = [], []
            elif len(brackets) == 1 and self._ahead.kind in ("end", "last"):
                return self._value(inner, term)
            elif self._ahead.kind == "last":
                raise self.found.error(inner.opening.position, "this bracket is never closed.")
            else:
                wanted = "an operator or a closing bracket" if brackets[1:] else "an operator"
                raise self._unexpected(wanted)

    def _operand(self, brackets: list[_Bracket]) -> Term:
        """The next literal or constant. The brackets that open before it go on the stack."""
        while True:
            negations = 0
            while self._skip("not"):
                negations += 1
            is_call = self._ahead.kind in INFIX and FUNCTION.match(self._ahead.text)
            function = self._take() if is_call else None
            if self._ahead.kind == "open":
                self.found.check_depth(len(brackets), self._ahead.position)
                brackets.append(_Bracket(self._take(), negations, function))
            elif function or self._ahead.kind != "name":
                raise self._unexpected("an opening bracket" if function else "a variable")
            else:
                return self._negated(self._atom(self._take()), negations)

    def _atom(self, token: Token) -> Term:
        if (value := CONSTANTS.get(token.text.lower())) is None:
            return self.found.variable(token.text, token.position)
        self.is_cnf = False
        return TRUE if value else FALSE

    def _negated(self, term: Term, negations: int) -> Term:
        """By the signs before it, and the primes after it."""
        while self._prime_is_not and self._skip("prime"):
            negations += 1
        if negations and isinstance(term, Gate):
            self.is_cnf = False
        return negation(term) if negations % 2 else term

    def _operator(self) -> Token | None:
        """The next one, with its key in OPERATORS as its kind."""
        token = self._ahead
        if token.kind == "open":  # (a + b)(c + d)
            return token._replace(kind="and")
        if token.kind == "plus" or token.text in ("v", "V"):
            return self._take()._replace(kind="or")
        if token.kind == "caret":
            if not self._caret:
                problem = '"^" may mean "and" or exclusive or. In an expression it is "and".'
                raise self.found.doubt(token.position, problem, "expression", "xor")
            if self._caret == "xor" and "xor" not in self.found.chosen:
                self.found.warnings += [AS_XOR] * (AS_XOR not in self.found.warnings)
            return self._take()._replace(kind=self._caret)
        return self._take() if token.kind in OPERATORS else None

    def _meaning_of_caret(self) -> str | None:
        """It is "and" in textbooks, and exclusive or in C and Python."""
        text, chosen = self.found.text, self.found.chosen
        if "xor" in chosen or "expression" in chosen:
            return "xor" if "xor" in chosen else "and"
        if re.search(AND, text):
            return "xor"
        if "|" not in text and (re.search(r"[∨⋁]|\\/", text) or LETTER_OR.search(text)):
            return "and"
        return "xor" if re.search("(?<!<)==>|<==(?!>)", text) else None  # as in aima-python

    def _value(self, bracket: _Bracket, last: Term) -> Term:
        term = self._combined([*bracket.operands, last], bracket.operators)
        if not (function := bracket.function):
            return term
        arguments = [*bracket.arguments, term]
        if function.kind in ("iff", "implies") and len(arguments) != 2:
            raise self.found.error(function.position, f"{function.text} takes two arguments.")
        return self._applied(function.kind, arguments)

    def _combined(self, operands: list[Term], operators: list[Token]) -> Term:
        """Split at the loosest operator. This recurses at most once for each kind of operator."""
        if not operators:
            return operands[0]
        kinds = {operator.kind for operator in operators}
        if len(kinds) == 1:
            return self._applied(operators[0].kind, operands)
        self._check_equals(operators)
        loosest = next(kind for kind in OPERATORS if kind in kinds)
        cuts = [
            -1,
            *(at for at, each in enumerate(operators) if each.kind == loosest),
            len(operators),
        ]
        parts = [
            self._combined(operands[start + 1 : end + 1], operators[start + 1 : end])
            for start, end in pairwise(cuts)
        ]
        return self._applied(loosest, parts)

    def _check_equals(self, operators: list[Token]) -> None:
        """Logic and programming languages disagree on how tightly "==" and "!=" bind."""
        if equals := next((each for each in operators if each.text in ("==", "!=")), None):
            other = next(each for each in operators if each.kind != equals.kind)
            problem = (
                f'add brackets to say whether "{equals.text}" or "{other.text}" applies first.'
            )
            raise self.found.error(equals.position, problem)

    def _applied(self, kind: str, terms: list[Term]) -> Term:
        has_and = any(isinstance(term, Gate) and term.size.clauses > 1 for term in terms)
        if kind != "and" and (kind != "or" or (has_and and len(terms) > 1)):
            self.is_cnf = False
        return OPERATORS[kind](terms)

    def _joined_lines(self) -> Iterator[Token]:
        """A line end separates two sentences, unless it is in brackets or beside an operator."""
        depth, waiting, continues, text = 0, None, True, self.found.text
        for token in tokens_of(text, EXPRESSION_TOKEN):
            if token.text == "\n":
                waiting = None if depth or continues else waiting or token
                continue
            continues = token.kind in INFIX and not (
                FUNCTION.match(token.text)
                and text.startswith("(", token.position + len(token.text))
            )
            if waiting and not continues:
                yield waiting
            depth, waiting = depth + (token.kind == "open") - (token.kind == "close"), None
            yield token
        while True:
            yield Token("last", "", len(text.rstrip()))

    def _take(self) -> Token:
        token, self._ahead = self._ahead, next(self._tokens)
        return token

    def _skip(self, kind: str) -> bool:
        return self._ahead.kind == kind and bool(self._take())

    def _unexpected(self, wanted: str) -> Exception:
        _, text, position = self._ahead
        problem = f"expected {wanted} but found {shown(text)}."
        return self.found.error(position, problem + HINTS.get(text, ""))
