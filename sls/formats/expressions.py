"""Formulas with named variables: one clause a line, or sentences with operators."""

import re
from collections.abc import Iterator
from itertools import pairwise

from sls.formats.conversion import clauses_of, distributed
from sls.formats.markup import blank
from sls.formats.named_clauses import NOT_SIGNS, NamedClauses
from sls.formats.sentences import Parser, is_sentence
from sls.formats.tokens import (
    AND,
    CONNECTIVE,
    CONSTANTS,
    INFIX,
    LETTER_OR,
    OR,
    Token,
    shown,
    tokens_of,
)
from sls.model import limits
from sls.model.formula import Formula

OPERATOR = re.compile(rf"{OR}|{AND}|{CONNECTIVE.pattern}|\^")
ATTACHED_SIGN = re.compile(rf"[{NOT_SIGNS}]\w")
C_LINE = re.compile(r"^[ \t]*c(?:[ \t].*)?$", re.MULTILINE)
DECORATED = re.compile(r"\s*c\s+(?:<<<|>>>|===(?!=*>))")
LIST_OF_CLAUSES = re.compile(  # in braces or square brackets
    r"\s*+(?:\{(?:[^{}]++|\{[^{}]*+\})*+\}|\[(?:[^\[\]]++|\[[^\[\]]*+\])*+\])\s*"
)
QUOTED_CLAUSES = re.compile(
    r"""(?=[^|∨&∧<>→⇒↔⇔]*+.)\s*+\[(?:\s*+(["'])[^"'\n]*+\1\s*+,?)++\s*+\]\s*"""
)
LINE_BY_LINE = "names, one clause a line"
# A label such as "R4:", and a full stop. Only among connectives, where neither shows a title.
AROUND_A_SENTENCE = re.compile(
    r"^[ \t]*[^\W\d]{1,9}\d{1,9}[ \t]*:(?!=)|\.(?=[ \t]*$)", re.MULTILINE
)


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
        return _expression(found)
    found.clauses = list(_clause_lines(found))
    return found.formula(LINE_BY_LINE)


def _expression(found: NamedClauses) -> Formula:
    """CNF is taken as it stands. Otherwise each sentence is converted, and is a constraint."""
    if CONNECTIVE.search(found.text):
        found.text = AROUND_A_SENTENCE.sub(blank, found.text)
    parser = Parser(found)
    sentences = list(parser.sentences())
    if parser.is_cnf:
        found.clauses = [clause for _, term in sentences for clause in distributed(term)]
        return found.formula("an expression with and, or and not")
    for text, term in sentences:
        found.add_sentence(text, clauses_of(term, found.helper))
    return found.formula("sentences of propositional logic, converted to clauses")


def _without_c_comments(found: NamedClauses) -> str:
    """A line that begins with "c" is a comment in DIMACS, but c is also a common variable."""
    others, c_lines = C_LINE.subn("", found.text, limits.COMMENT_LINES + 1)
    if not c_lines:
        return found.text
    limits.check(c_lines, limits.COMMENT_LINES, "comment lines", found.name)
    if "comments" in found.chosen:
        return others
    known = {token.text for token in tokens_of(others) if token.kind == "name"}
    if any(map(is_sentence, C_LINE.findall(found.text))):  # such as "c => d", where c is a name
        known |= {"c"}
    is_expression = has_operators(others)

    def without_comment(line: re.Match[str]) -> str:
        rest = list(tokens_of(line[0]))[1:]
        unknown_names = [t for t in rest if t.kind == "name" and t.text not in known and t.text[1:]]
        if DECORATED.match(line[0]):
            return ""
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
    for token in tokens_of(found.text):
        if token.kind in (*INFIX, "open", "prime"):
            return True
        if token.kind == "end":
            lines.append([])
        elif token.kind == "name" and token.text != "0":
            lines[-1].append(token)
    if any(len(line) == 1 and line[0].text.lower() in CONSTANTS for line in lines):
        return True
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
    for kind, text, position in tokens_of(found.text + "\n"):
        if text in ",;" and "lines" in found.chosen and not sign:
            continue
        if kind in ("not", "plus"):
            sign = (sign or 1) * (-1 if kind == "not" else 1)
        elif kind == "name" and (text != "0" or sign or not clause):
            clause.append((sign or 1) * found.variable(text, position))
            sign = 0
        elif sign or kind not in ("end", "name"):
            raise found.error(position, f"expected a variable but found {shown(text)}.")
        elif clause:
            yield clause
            clause = []
