"""Formulas with named variables: one clause a line, or an expression with and, or and not."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sls.formats.markup import blank
from sls.formats.named_clauses import NAME, NOT_SIGNS, NamedClauses
from sls.model import limits
from sls.model.formula import Formula

OR = r"\|\|?|[∨⋁]|\\/|\+(?<![^\s]\+)(?!\w)|(?<=\S)\+|\\(?:lor|vee)\b|\b(?i:or)\b"
AND = r"&&?|[∧⋀·⋅*]|/\\|\\(?:land|wedge|cdot)\b|\b(?i:and)\b"
NOT_CNF = r"<?[-=]{1,9}>|[→⇒⟹↔⇔⟺⊕⊻≡]|[!=]=|\\(?:to|oplus|\w*arrow)\b|\b(?i:xor|implies|iff)\b"
KINDS = {
    "space": r"[^\S\n]+|\\\n|\$|\\(?:left|right)\b|\.(?=\s*\Z)",
    "end": r"[\n;,]",
    "connective": NOT_CNF,
    "or": OR,
    "and": AND,
    "caret": r"\^",
    "not": rf"[{NOT_SIGNS}]|\\(?:neg|lnot)\b|\b(?i:not)\b(?!-\w)",
    "plus": r"\+",
    "open": r"[(\[{]",
    "close": r"[)\]}]",
    "prime": r"['’′]",
    "barred": rf"\\(?:bar|overline)\{{{NAME}\}}(?:_(?:\w++|\{{[\w,]++\}}))?",
    "name": rf"[vV](?=\()|{NAME}",
    "other": r".",
}
TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in KINDS.items()))
OPERATOR = re.compile(rf"{OR}|{AND}|{NOT_CNF}|\^")
LETTER_OR = re.compile(rf"[\w)][ \t]+[vV][ \t]+[\w({NOT_SIGNS}]")
INFIX = ("or", "and", "caret", "connective")  # kinds of token
ATTACHED_SIGN = re.compile(rf"[{NOT_SIGNS}]\w")
C_LINE = re.compile(r"^[ \t]*c(?:[ \t].*)?$", re.MULTILINE)
LIST_OF_CLAUSES = re.compile(  # in braces or square brackets
    r"\s*+(?:\{(?:[^{}]++|\{[^{}]*+\})*+\}|\[(?:[^\[\]]++|\[[^\[\]]*+\])*+\])\s*"
)
QUOTED_CLAUSES = re.compile(r"""(?=[^|∨]*+[|∨])\s*+\[(?:\s*+(["'])[^"'\n]*+\1\s*+,?)++\s*+\]\s*""")
LINE_BY_LINE = "names, one clause a line"
TO_CNF = "Flipscope reads CNF: clauses joined by and, each of literals joined by or."

Clauses = list[list[int]]


class Token(NamedTuple):
    kind: str
    text: str
    position: int


def has_operators(text: str) -> bool:
    return bool(OPERATOR.search(text) or LETTER_OR.search(text))


def parse(found: NamedClauses) -> Formula:
    """Read a text that has no remarks left in it, but for lines that begin with "c"."""
    found.text = _without_c_comments(found)
    if QUOTED_CLAUSES.fullmatch(found.text):
        found.text = re.sub("[\"']", blank, found.text)
    if LIST_OF_CLAUSES.fullmatch(found.text):
        found.text = re.sub(r"\S", blank, found.text.rstrip()[:-1], count=1)
    if _is_infix(found):
        found.clauses = _Expression(found).clauses()
        return found.formula("an expression with and, or and not")
    found.clauses = list(_clause_lines(found))
    return found.formula(LINE_BY_LINE)


def _tokens(text: str) -> Iterator[Token]:
    for match in TOKEN.finditer(text):
        if match.lastgroup == "barred":  # LaTeX's \bar{x}_1
            yield Token("not", "¬", match.start())
            yield Token("name", re.sub(r"\A\\\w+\{(.*)\}(?=_|\Z)", r"\1", match[0]), match.start())
        elif match.lastgroup != "space":
            yield Token(str(match.lastgroup), match[0], match.start())


def _without_c_comments(found: NamedClauses) -> str:
    """A line that begins with "c" is a comment in DIMACS, but c is also a common variable."""
    others, c_lines = C_LINE.subn("", found.text, limits.COMMENT_LINES + 1)
    if not c_lines:
        return found.text
    limits.check(c_lines, limits.COMMENT_LINES, "comment lines", found.name)
    if "comments" in found.chosen:
        return others
    known = {token.text for token in _tokens(others) if token.kind == "name"}
    is_expression = has_operators(others)

    def without_comment(line: re.Match[str]) -> str:
        rest = list(_tokens(line[0]))[1:]
        unknown_names = [t for t in rest if t.kind == "name" and t.text not in known and t.text[1:]]
        if rest and (rest[0].kind in INFIX or rest[0].text in ("v", "V")):
            return line[0]
        if (
            rest
            and not unknown_names
            and rest[0].kind in ("open", "plus", "end")
            and _has_name(rest)
        ):
            return _as_clause(found, line)
        if (rest and is_expression) or not all(map(_fits_a_clause, rest)):
            return ""
        signs = [t for t in rest if t.kind == "not" and t.text in NOT_SIGNS]
        if signs and (
            not unknown_names or ATTACHED_SIGN.search(line[0])
        ):  # and no dash in a sentence
            return line[0] if _has_name(rest) else ""
        if not unknown_names and ("c" in known or all(len(token.text) == 1 for token in rest)):
            return line[0] if rest or "c" in known or c_lines == 1 else ""
        if len(unknown_names) > 1 and "c" not in known:
            found.warnings[:] = ['Lines that begin with "c" were read as comments.']
            return ""
        return _as_clause(found, line)

    return C_LINE.sub(without_comment, found.text)


def _as_clause(found: NamedClauses, line: re.Match[str]) -> str:
    if "lines" in found.chosen:
        return line[0]
    problem = "this line may be a comment, or a clause with the variable c."
    raise found.doubt(line.start(), problem, "comments", "lines")


def _has_name(tokens: list[Token]) -> bool:
    return any(token.kind == "name" for token in tokens)


def _fits_a_clause(token: Token) -> bool:
    return token.kind in ("name", "not", "plus") and token.text[0] not in "123456789"


def _is_infix(found: NamedClauses) -> bool:
    """With no other operator, "v" is "or" only if it stands between every two literals."""
    lines: list[list[Token]] = [[]]
    for token in _tokens(found.text):
        if token.kind in (*INFIX, "open", "prime"):
            return True
        if token.kind == "end":
            lines.append([])
        elif token.kind == "name" and token.text != "0":
            lines[-1].append(token)
    if not (between := LETTER_OR.search(found.text)) or re.search(
        rf"[{NOT_SIGNS}][vV]\b", found.text
    ):
        return False
    if "lines" in found.chosen or "expression" in found.chosen:
        return "expression" in found.chosen
    letter = between[0].split()[1]
    shapes = [[token.text == letter for token in line] for line in lines if line]
    if any((shape[0] or shape[-1]) and sum(shape) == 1 for shape in shapes):
        return False
    if all(first != second for shape in shapes for first, second in pairwise(shape)):
        return True
    problem = f'"{letter}" may mean "or", or be a variable.'
    raise found.doubt(found.text.index(letter, between.start() + 1), problem, "expression", "lines")


def _clause_lines(found: NamedClauses) -> Iterator[list[int]]:
    clause: list[int] = []
    sign = 0  # while no sign waits for its name
    for kind, text, position in _tokens(found.text + "\n"):
        if text in ",;" and "lines" in found.chosen and not sign:
            continue
        if kind in ("not", "plus"):
            sign = (sign or 1) * (-1 if kind == "not" else 1)
        elif kind == "name" and (text != "0" or sign or not clause):
            clause.append((sign or 1) * found.variable(text, position))
            sign = 0
        elif sign or kind not in ("end", "name"):
            raise found.error(position, f"expected a variable but found {_shown(text)}.")
        elif clause:
            yield clause
            clause = []


def _shown(text: str) -> str:
    if not text.strip():
        return "the end of the line"
    return f'"{text[:30]}"' if text.isprintable() else f"the character {text!r}"


class _Expression:
    """Recursive descent. Every part is read as clauses, so what is not CNF shows at its place."""

    def __init__(self, found: NamedClauses) -> None:
        self.found, self.depth = found, 0
        self.tokens = self._joined_lines()
        self.ahead = next(self.tokens)
        text = found.text
        # "^" is "and" in textbooks, and exclusive or in C and Python.
        self.caret_is_and = "expression" in found.chosen or bool(
            not re.search(rf"{AND}|\|", text)
            and (re.search(r"[∨⋁]|\\/", text) or LETTER_OR.search(text))
        )
        self.prime_is_not = "+" in text  # as in Boolean algebra; elsewhere x′ is a new variable

    def clauses(self) -> Clauses:
        clauses = []
        while self.ahead.kind != "last":
            if not self._skip("end"):
                clauses += self._disjunction()
                if self.ahead.kind not in ("end", "last"):
                    raise self._unexpected('"and" or "or"')
        return clauses

    def _joined_lines(self) -> Iterator[Token]:
        """A line end separates two clauses, unless it is in brackets or beside an operator."""
        depth, waiting, continues = 0, None, True
        for token in _tokens(self.found.text):
            if token.text == "\n":
                waiting = None if depth or continues else waiting or token
                continue
            is_call = self.found.text.startswith(("And(", "Or("), token.position)
            continues = token.kind in ("or", "and", "caret") and not is_call
            if waiting and not continues:
                yield waiting
            depth, waiting = depth + (token.kind == "open") - (token.kind == "close"), None
            yield token
        while True:
            yield Token("last", "", len(self.found.text.rstrip()))

    def _take(self) -> Token:
        token, self.ahead = self.ahead, next(self.tokens)
        return token

    def _skip(self, kind: str) -> bool:
        return self.ahead.kind == kind and bool(self._take())

    def _disjunction(self) -> Clauses:
        clauses = self._conjunction()
        while self.ahead.kind in ("or", "plus") or self.ahead.text in ("v", "V"):
            clauses = self._either(clauses, self._take(), self._conjunction())
        return clauses

    def _either(self, clauses: Clauses, operator: Token, more: Clauses) -> Clauses:
        if len(clauses) > 1 or len(more) > 1:
            raise self.found.error(
                operator.position,
                f'this "{operator.text}" has an "and" inside it. {TO_CNF} Put each clause in '
                "brackets, or multiply out: a or (b and c) is (a or b) and (a or c).",
            )
        clauses[0] += more[0]
        return clauses

    def _conjunction(self) -> Clauses:
        clauses = self._operand()
        while (
            self._skip("and")
            or (self.caret_is_and and self._skip("caret"))
            or self.ahead.kind == "open"  # (a + b)(c + d)
        ):
            clauses += self._operand()
        return clauses

    def _operand(self) -> Clauses:
        first, negations = self.ahead, 0
        while self._skip("not"):
            negations += 1
        if self.ahead.text in ("And", "Or"):
            clauses = self._call()
        else:
            clauses = self._bracketed() if self.ahead.kind == "open" else [[self._variable()]]
        while self.prime_is_not and self._skip("prime"):
            negations += 1
        if negations and (len(clauses) > 1 or len(clauses[0]) > 1):
            raise self.found.error(
                first.position,
                f'this "not" covers more than one variable. {TO_CNF} Move it inwards: '
                "not (a and b) is (not a or not b), and not (a or b) is (not a) and (not b).",
            )
        return [[-clauses[0][0]]] if negations % 2 else clauses

    def _call(self) -> Clauses:
        """And(a, Or(b, c)), as Z3 and SymPy write it."""
        function = self._take()
        if self.ahead.kind != "open":
            raise self._unexpected("an opening bracket")
        return self._bracketed(function)

    def _bracketed(self, function: Token | None = None) -> Clauses:
        opening = self._take()
        self.depth += 1
        self.found.check_depth(self.depth, opening.position)
        clauses = self._disjunction()
        while function and self._skip("end"):
            if function.kind == "or":
                clauses = self._either(clauses, function, self._disjunction())
            else:
                clauses += self._disjunction()
        if self.ahead.kind == "last":
            raise self.found.error(opening.position, "this bracket is never closed.")
        if not self._skip("close"):
            raise self._unexpected('"and", "or" or a closing bracket')
        self.depth -= 1
        return clauses

    def _variable(self) -> int:
        if self.ahead.kind != "name":
            raise self._unexpected("a variable")
        token = self._take()
        return self.found.variable(token.text, token.position)

    def _unexpected(self, wanted: str) -> Exception:
        kind, text, position = self.ahead
        problem = f"expected {wanted} but found {_shown(text)}."
        if kind == "connective":
            problem = (
                f'"{text[:30]}" has no place in a clause. {TO_CNF} Write "a implies b" as '
                "(not a or b), and an equivalence or an exclusive or as two clauses."
            )
        elif kind == "caret":
            problem = '"^" may mean "and" or exclusive or. Write an exclusive or as two clauses.'
            return self.found.doubt(
                position, f'{problem} In an expression, "^" is "and".', "expression"
            )
        return self.found.error(position, problem)
