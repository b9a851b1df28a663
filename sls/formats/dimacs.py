"""DIMACS CNF, as people really save it."""

import re
import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice, pairwise, repeat
from typing import NamedTuple

import numpy as np

from sls.formats import group_cnf, group_comments, weighted_cnf
from sls.formats.notations import Ambiguous, Notation
from sls.formats.other_formats import format_of
from sls.model import limits
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.groups import NO_GROUP
from sls.model.job import checkpoint

# The text is given a leading line end, because searching for "\n" is far faster than for "^".
COMMENT = re.compile(r"\n[ \t]*+[cC#]([^\n]*)")
HEADER = re.compile(r"\n[ \t]*+[pP][ \t]+(?i:[gw]?cnf)(?!\S)[^\n]*")
COUNTS = re.compile(
    r"(?i)p\s+([gw])?cnf\s+([0-9]{1,30})\s+([0-9]{1,30})(?(1)(\s+[0-9]{1,100})?)"
    r"(\s+c\b.*|\s*(#|%|//).*)?"
)
TRAILER = re.compile(r"\n[ \t]*%(?:[ \t]*0?[ \t]*(?![^\n])|(?=[^\n]*\n\s*+0\s*+\Z))")  # SATLIB's
# In "1 2 c 0", c is a mistaken literal and begins no remark.
REMARK = re.compile(r"(?:[#%]|//|(?<=\s0)[ \t]++[cC]|(?<=\s)[cC][ \t](?![-0-9 ]*\b0\b)).*")
UNENDED_LINE = re.compile(r"(?<![0-9])0*[1-9][0-9]*+[ \t]*+(?=\n|\Z)(?!\s*+0(?![0-9]))")
CLAUSE_LINE = re.compile(r"\n[ \t]*(?:-?[0-9]++[ \t]++)++0[ \t]*(?![^\n])")
SPACE = re.compile(r"[ \t\n]")
WORD = re.compile(r"[^ \t\n\f\v]+")
NOT_A_LITERAL = re.compile(r"(?<![^ \t\n\f\v])(?![-+]?[0-9]+(?![^ \t\n\f\v]))[^ \t\n\f\v]+")
DELIMITERS = str.maketrans(",;", "  ")
THOUSANDS = re.compile(r",[0-9]{3}[ \t;]+[-0-9]|[0-9][ \t;]+-?[0-9]+,[0-9]{3}\b")  # "1,200 -3"
ZERO = re.compile(r"(?<![^ \t\n])0++(?![^ \t\n])")
INNER_ZERO = re.compile(rf"{ZERO.pattern}[ \t]++[^0\n]")
BLOCK = 1 << 19  # characters
CLAUSES_AT_ONCE = 1 << 12

DIMACS, LINE_BY_LINE = "DIMACS CNF", "numbers, one clause a line"


class Header(NamedTuple):
    variables: int
    clauses: int
    kind: str  # "g" for groups, "w" for costs, or empty
    top: int | None  # the cost from which a clause is hard
    line: int


def has_header(text: str) -> bool:
    return bool(HEADER.match("\n" + text[:200]) or HEADER.search(text))


def parse(text: str, name: str, chosen: Notation = ()) -> Formula:
    """Read numbered clauses. `reader.parse` decodes a file, and calls this if it holds such."""
    head, plain_clauses = _before_plain_clauses(text)
    parts = COMMENT.split(head, limits.COMMENT_LINES + 1)
    between, comments = parts[::2], list(map(str.strip, parts[1::2]))
    limits.check(len(comments), limits.COMMENT_LINES, "comment lines", name)
    warnings: list[str] = []
    words = _without_trailer(_without_preamble("\n".join(between), name, warnings), warnings)
    words, header = _without_header(words, name)
    if any(mark in words for mark in "cC#%/"):
        words = REMARK.sub("", words)
    body = words + plain_clauses
    kind, costs = header.kind if header else "w" * ("wcnf" in chosen), None
    if header and kind != "w" and ("," in body or ";" in body) and not THOUSANDS.search(body):
        body = body.translate(DELIMITERS)
    has_groups = kind == "g"
    numbered = group_cnf.as_numbers(body, name) if has_groups else body
    if kind == "w":
        numbered, costs = _without_costs(body, header, name, warnings)
        chosen = "dimacs", "wcnf"
    numbers, numbered, notation = _ended_clauses(numbered, header, name, chosen, warnings)
    if has_groups:
        numbers, grouping = group_cnf.split(numbers, body, name)

    ends = np.flatnonzero(numbers == 0)
    offsets = np.concatenate(([0], ends - np.arange(len(ends))))
    used = int(np.abs(numbers).max(initial=0))
    variables = max(used, header.variables) if header else used
    if not has_groups:
        starts = partial(_clauses_before, numbered, between, ends, header.line if header else 0)
        grouping = group_comments.grouping_of(comments, starts, variables, len(ends))
    formula = Formula.from_arrays(
        numbers[numbers != 0],
        offsets,
        variables,
        name=name,
        comments=comments,
        grouping=grouping,
        costs=costs,
    )
    formula.notation = {"g": group_cnf.NOTATION, "w": weighted_cnf.NOTATION}.get(kind, notation)
    formula.warnings = warnings + (
        _wrong_counts(formula, header) if header else _missing_header(formula)
    )
    return formula


def write(formula: Formula) -> str:
    """A formula as DIMACS text, with its comments, and each group's name above its clauses.

    With soft clauses it is weighted CNF, in the old format, which keeps the number of variables.
    """
    groups = formula.grouping.of_clause
    starts = (np.flatnonzero(np.diff(groups, append=NO_GROUP - 1)) + 1).tolist()
    name_of, is_alone = formula.grouping.name_of, len(starts) == 2 and starts[0] == 1
    headings = {
        start: group_comments.comment_for(name_of(start), is_alone) for start in starts[:-1]
    }
    written = set(headings.values())
    comments = (comment for comment in formula.comments if comment not in written)
    lines = [f"c {line}".rstrip() for text in comments for line in text.splitlines() or [""]]
    counts, top = f"{formula.variables} {formula.clause_count}", formula.objective.total + 1
    checkpoint(24 * len(formula.literals))
    clauses = formula.each_clause()
    lines.append(f"p wcnf {counts} {top}" if formula.costs else f"p cnf {counts}")
    if formula.costs:
        pairs = zip(formula.costs, clauses, strict=True)
        clauses = ([top if cost is None else cost, *clause] for cost, clause in pairs)
    blocks = range(1, formula.clause_count + 1, CLAUSES_AT_ONCE)
    for start, end in pairwise(sorted({*blocks, *starts})):
        checkpoint()
        lines += [f"c {headings[start]}"] if start in headings else []
        block = islice(clauses, end - start)
        lines.append("\n".join(" ".join(map(str, [*clause, 0])) for clause in block))
    return "\n".join(lines) + "\n"


def suffix_for(formula: Formula) -> str:
    return ".wcnf" if formula.objective.has_soft else ".cnf"


def _without_costs(
    body: str, header: Header | None, name: str, warnings: list[str]
) -> tuple[str, Array]:
    literals, costs = weighted_cnf.split(body, header and header.top, name)
    line = None if header and header.clauses == len(costs) else UNENDED_LINE.search(body)
    if line and WORD.search(body, line.end()):  # the next line's cost would pass as a literal
        raise _error(body, line.start(), name, "this clause does not end in 0.")
    if header and header.top is not None and header.top <= 1:
        warnings.append(f"The header's top is {header.top}, which makes every clause hard.")
    return literals, costs


def _before_plain_clauses(text: str) -> tuple[str, str]:
    """The text in two parts, of which the second has no header, comment or remark.

    That is nearly all of most files, and each search or copy of it holds the GIL.
    """
    end = -1 if "%" in text else text.find("\n", max(map(text.rfind, "cC#/")) + 1)
    is_worth_a_copy = 0 <= end < 0.9 * len(text)
    return ("\n" + text[:end], text[end:]) if is_worth_a_copy else ("\n" + text, "")


def _without_preamble(body: str, name: str, warnings: list[str]) -> str:
    """Without what a tool printed before the header. Every line keeps its number."""
    header = HEADER.search(body)
    preamble = REMARK.sub("", body[: header.start()]) if header else ""
    if not header or not (word := NOT_A_LITERAL.search(preamble)):
        return preamble + body[header.start() :] if header and preamble else body
    if CLAUSE_LINE.search(preamble) or re.search(r"(?i)<(!doctype|html)|\np\s+\w*nf", preamble):
        raise _error(preamble, word.start(), name, 'text and clauses stand before "p cnf".')
    warnings.append(f'The text before "p cnf", which begins "{word[0][:30]}", was skipped.')
    return "\n" * preamble.count("\n") + body[header.start() :]


def _without_trailer(body: str, warnings: list[str]) -> str:
    trailer = TRAILER.search(body) if "%" in body else None
    if trailer is None:
        return body
    if body[trailer.end() :].strip() not in ("", "0"):
        line = body.count("\n", 0, trailer.end())
        warnings.append(f'The "%" on line {line} ends the formula; the rest is unread.')
    return body[: trailer.start()]


def _without_header(body: str, name: str) -> tuple[str, Header | None]:
    if not (first := HEADER.search(body)):
        return body, None
    counts = COUNTS.fullmatch(first[0].strip())
    if counts is None:
        form = "wcnf VARIABLES CLAUSES TOP" if "wcnf" in first[0] else "cnf VARIABLES CLAUSES"
        raise _error(body, first.end(), name, f'expected "p {form}".')
    if body.find("p", first.end()) > 0 and (second := HEADER.search(body, first.end())):
        raise _error(body, second.end(), name, 'a second "p" line. A file holds one formula.')
    line = body.count("\n", 0, first.end())
    kind, top = (counts[1] or "").lower(), int(counts[4]) if counts[4] else None
    header = Header(int(counts[2]), int(counts[3]), kind, top, line)
    limits.check(header.variables, limits.VARIABLES, "variables", f"{name}, line {line}")
    return body.replace(first[0], "\n", 1), header


def _ended_clauses(
    body: str, header: Header | None, name: str, chosen: Notation, warnings: list[str]
) -> tuple[Array, str, str]:
    """The numbers with a 0 after each clause, their text, and whether zeros or lines end them."""
    numbers = _numbers(body, name)
    if header is None and not len(numbers) and "wcnf" not in chosen:
        raise InputError(f'{name}: there is no "p cnf" line and no clause, so it is empty.')
    if header is None and (zero := re.search(r"-0\b", body)):
        raise _error(body, zero.start(), name, '"-0" is no literal. Number the variables from 1.')
    if "lines" in chosen:
        ended = _line_by_line(body, name)
        return _numbers(ended, name), ended, LINE_BY_LINE
    zeros, is_closed = len(numbers) - int(np.count_nonzero(numbers)), not numbers[-1:].any()
    by_zeros = zeros + (not is_closed)
    announced = header.clauses if header else None
    if by_zeros != announced and len(numbers) and "dimacs" not in chosen:
        ended, unended = UNENDED_LINE.subn(r"\g<0> 0", body)
        by_lines = zeros + unended
        if not zeros or (by_lines == announced and unended):
            if zeros:
                warnings.append("Some lines do not end in 0. By the header, each is a clause.")
            return _numbers(ended, name), ended, LINE_BY_LINE
        if by_lines != by_zeros:
            first = next(UNENDED_LINE.finditer(body)).start()
            readings = (
                f"this line does not end in 0. Read as DIMACS, there are {by_zeros:,} clauses; "
                f"read as one clause a line, {by_lines:,}."
            )
            if header or not is_closed:
                error = _error(body, first, name, readings)
                raise Ambiguous.between(error, chosen, "dimacs", "lines")
            warnings.append(
                f"Line {body.count(chr(10), 0, first)}: {readings} It was read as DIMACS. "
                'For the other reading, choose the notation "lines".'
            )
    if not is_closed:
        warnings.append("The last clause does not end in 0. It was read as if it did.")
        numbers = np.append(numbers, 0)
    return numbers, body, DIMACS


def _line_by_line(body: str, name: str) -> str:
    if zero := INNER_ZERO.search(body):
        raise _error(body, zero.start(), name, "a 0 stands inside this line, but is no literal.")
    return UNENDED_LINE.sub(r"\g<0> 0", ZERO.sub("", body))


def _clauses_before(
    body: str, between: list[str], ends: Array, header_line: int, comments: Array
) -> Array:
    """How many clauses begin before each of these comments, or -1 if it is above the header."""
    lines = np.cumsum(np.fromiter(map(str.count, between, repeat("\n")), int) + 1)[comments]
    if lines[-1] < header_line:
        return np.full(len(lines), -1)
    words, line, before = 0, 0, np.full(len(lines), sys.maxsize)  # words before each comment
    for start, end in _blocks(body):
        characters = np.frombuffer(body[start:end].encode() + b" ", np.uint8)
        is_space = characters <= ord(" ")
        word_ends = np.flatnonzero(is_space[1:] > is_space[:-1])
        line_ends = np.flatnonzero(characters == ord("\n"))
        here = slice(*np.searchsorted(lines, [line + 1, line + len(line_ends) + 1]))
        before[here] = words + np.searchsorted(word_ends, line_ends[lines[here] - line - 1])
        words, line = words + len(word_ends), line + len(line_ends)
    return np.where(lines < header_line, -1, np.searchsorted(np.append(0, ends + 1)[:-1], before))


def _blocks(body: str) -> Iterator[tuple[int, int]]:
    """Where each starts and ends. None splits a word."""
    start = 0
    while start < len(body):
        checkpoint()
        gap = SPACE.search(body, start + BLOCK)
        yield start, (start := gap.start() if gap else len(body))


def _numbers(body: str, name: str) -> Array:
    """A block at a time, so that a file past a limit is refused before it fills the memory."""
    blocks, clauses, literals = [np.zeros(0, np.int32)], 0, 0
    for start, end in _blocks(body):
        blocks.append(_block(body, start, end, name))
        found = int(np.count_nonzero(blocks[-1]))
        literals, clauses = literals + found, clauses + len(blocks[-1]) - found
        limits.check(clauses, limits.CLAUSES, "clauses", name)
        limits.check(literals, limits.LITERALS, "literals", name)
    return np.concatenate(blocks)


def _block(body: str, start: int, end: int, name: str) -> Array:
    data = body[start:end].encode()
    if not _holds_only_integers(data) and (word := NOT_A_LITERAL.search(body, start, end)):
        problem = f'expected a literal but found "{word[0][:30]}".'
        advice = "Literals are whole numbers, such as 3 or -3."
        raise _error(body, word.start(), name, f"{problem} {advice}")
    if not data.strip():
        return np.zeros(0, np.int32)
    numbers = np.fromstring(data, dtype=np.int64, sep=" ")  # saturates where a number overflows
    too_large = (numbers > limits.VARIABLES) | (numbers < -limits.VARIABLES)
    if too_large.any():
        word = next(islice(WORD.finditer(body, start), int(too_large.argmax()), None))
        problem = f"the literal {word[0][:30]} is past the limit of {limits.VARIABLES:,} variables."
        raise _error(body, word.start(), name, problem)
    return numbers.astype(np.int32)


def _holds_only_integers(data: bytes) -> bool:
    """A quick look, so that the slow search for the offending word runs only on bad files."""
    if data.translate(None, b"0123456789- \t\n"):
        return False
    characters = np.frombuffer(data + b"\n", np.uint8)
    signs = np.flatnonzero(characters == ord("-"))
    return bool(((characters[signs - 1] <= ord(" ")) & (characters[signs + 1] >= ord("0"))).all())


def _error(body: str, position: int, name: str, problem: str) -> InputError:
    """An error at a position, or the name of another format if the line belongs to one."""
    start = body.rfind("\n", 0, position) + 1
    why = format_of(body[start:].partition("\n")[0])
    return InputError(f"{name}, line {body.count(chr(10), 0, start)}: {why or problem}")


def _wrong_counts(formula: Formula, header: Header) -> list[str]:
    counts = (
        ("variables", header.variables, formula.variables),
        ("clauses", header.clauses, formula.clause_count),
    )
    return [
        f"The header announces {announced:,} {things}, but there are {found:,}."
        for things, announced, found in counts
        if announced != found
    ]


def _missing_header(formula: Formula) -> list[str]:
    warnings = []
    if formula.notation == DIMACS:
        warnings.append('There is no "p cnf" line, so variables and clauses were counted.')
        if _looks_weighted(formula):
            warnings.append(
                "Each clause begins with a number that may be a weight, as in MaxSAT. "
                'It was read as a literal. Weighted CNF needs "p wcnf", or the suffix .wcnf.'
            )
    return warnings


def _looks_weighted(formula: Formula) -> bool:
    starts = formula.offsets[:-1]
    if len(starts) < 2 or (np.diff(formula.offsets) < 2).any():
        return False
    weights, rest = formula.literals[starts], np.delete(formula.literals, starts)
    return bool(
        weights.min() > 0
        and (
            weights.min() == weights.max()
            or weights.max() > np.abs(rest).max()
            or (weights == np.abs(formula.literals[starts + 1])).any()
            or (len(weights) >= 8 and rest.min() < 0)
        )
    )
