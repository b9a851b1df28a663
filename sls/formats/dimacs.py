"""DIMACS CNF, as people really save it."""

import re
from itertools import islice

import numpy as np

from sls import limits
from sls.arrays import Array
from sls.errors import InputError
from sls.formats.files import PathLike, read_bytes, text_of
from sls.formula import Formula

# The text is given a leading line end, because searching for "\n" is far faster than for "^".
COMMENT = re.compile(r"\n[ \t]*[cC#]([^\n]*)")
HEADER = re.compile(r"\n[ \t]*[pP][ \t][^\n]*")
TRAILER = re.compile(r"\n[ \t]*%")  # SATLIB ends its files with "%" and a stray 0
COUNTS = re.compile(r"p\s+cnf\s+([0-9]{1,30})\s+([0-9]{1,30})", re.IGNORECASE)
SPACE = re.compile(r"[ \t\n]")
WORD = re.compile(r"[^ \t\n\f\v]+")
NOT_A_LITERAL = re.compile(r"(?<![^ \t\n\f\v])(?![-+]?[0-9]+(?![^ \t\n\f\v]))[^ \t\n\f\v]+")
BLOCK = 1 << 22  # characters

MAXSAT = "this is a weighted MaxSAT file. Flipscope reads plain CNF, without weights."
OTHER_FORMATS = {
    r"p\s+wcnf\b|h\s+-?\d": MAXSAT,
    r"x\s*-?\d+\s": "this is an XOR constraint. Encode it as ordinary clauses first.",
    r"[ae]\s+\d": "this is a quantifier (QDIMACS). Flipscope reads unquantified CNF.",
    r"p\s+(edges?|col)\b": "this is a graph, not a formula. Encode its colouring as CNF first.",
    r"<": "this is HTML, probably a saved web page. Download the raw file instead.",
}


def read(path: PathLike) -> Formula:
    """Read a DIMACS CNF file, plain or compressed with gzip, bzip2 or xz."""
    return parse(*read_bytes(path))


def parse(content: bytes | str, name: str = "formula") -> Formula:
    """Read DIMACS CNF from memory.

    >>> parse("p cnf 2 1\\n1 -2 0").clauses
    [[1, -2]]
    """
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"{name}: expected text or bytes. Read a file with sls.read(path).")
    data = content.encode(errors="replace") if isinstance(content, str) else content
    text = "\n" + text_of(data, name)
    if not text.strip():
        raise InputError(f"{name}: the file is empty.")
    body, comment_lines = COMMENT.subn("\n", text, limits.COMMENT_LINES + 1)
    limits.check(comment_lines, limits.COMMENT_LINES, "comment lines", name)
    comments = [comment.strip() for comment in COMMENT.findall(text)]
    body, warnings = _without_trailer(body)
    body, header = _without_header(body, name)
    numbers = _numbers(body, name)
    if header is None and not len(numbers):
        raise InputError(
            f'{name}: there is no "p cnf" line and no clause, so the formula is empty.'
        )
    if len(numbers) and numbers[-1]:
        _refuse_unended_lines(numbers, header, name)
        warnings.append("The last clause does not end in 0. It was read as if it did.")
        numbers = np.append(numbers, 0)

    ends = np.flatnonzero(numbers == 0)
    offsets = np.concatenate(([0], ends - np.arange(len(ends))))
    used = int(np.abs(numbers).max(initial=0))
    variables = max(used, header[0]) if header else used
    formula = Formula.from_arrays(
        numbers[numbers != 0], offsets, variables, name=name, comments=comments
    )
    formula.warnings = warnings + _surprises(formula, header)
    return formula


def write(formula: Formula) -> str:
    """A formula as DIMACS text, with its comments."""
    lines = [
        f"c {line}".rstrip() for text in formula.comments for line in text.splitlines() or [""]
    ]
    lines.append(f"p cnf {formula.variables} {formula.clause_count}")
    lines += [" ".join(map(str, [*clause, 0])) for clause in formula.clauses]
    return "\n".join(lines) + "\n"


def _without_trailer(body: str) -> tuple[str, list[str]]:
    trailer = TRAILER.search(body)
    if trailer is None:
        return body, []
    if body[trailer.end() :].strip() in ("", "0"):
        return body[: trailer.start()], []
    line = body.count("\n", 0, trailer.end())
    return body[: trailer.start()], [
        f'The "%" on line {line} ends the formula; the rest is unread.'
    ]


def _without_header(body: str, name: str) -> tuple[str, tuple[int, int] | None]:
    headers = list(islice(HEADER.finditer(body), 2))
    if not headers:
        return body, None
    first = headers[0]
    counts = COUNTS.fullmatch(first[0].strip())
    if counts is None:
        raise _error(body, first.end(), name, 'expected "p cnf VARIABLES CLAUSES".')
    if len(headers) > 1:
        raise _error(body, headers[1].end(), name, 'a second "p" line. A file holds one formula.')
    where = f"{name}, line {body.count(chr(10), 0, first.end())}"
    limits.check(int(counts[1]), limits.VARIABLES, "variables", where)
    return body[: first.start() + 1] + body[first.end() :], (int(counts[1]), int(counts[2]))


def _numbers(body: str, name: str) -> Array:
    """A block at a time, so that a file past a limit is refused before it fills the memory."""
    blocks, start, clauses, literals = [np.zeros(0, np.int32)], 0, 0, 0
    while start < len(body):
        gap = SPACE.search(body, start + BLOCK)
        end = gap.start() if gap else len(body)
        blocks.append(_block(body, start, end, name))
        found = int(np.count_nonzero(blocks[-1]))
        start, literals, clauses = end, literals + found, clauses + len(blocks[-1]) - found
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


def _refuse_unended_lines(numbers: Array, header: tuple[int, int] | None, name: str) -> None:
    if numbers.all() and header and header[1] > 1:
        raise InputError(
            f"{name}: the header announces {header[1]:,} clauses, but none ends in 0. "
            "End each clause with a 0."
        )


def _error(body: str, position: int, name: str, problem: str) -> InputError:
    """An error at a position, or the name of another format if the line belongs to one."""
    start = body.rfind("\n", 0, position) + 1
    line = body[start : start + 200].lstrip()
    other = (text for pattern, text in OTHER_FORMATS.items() if re.match(pattern, line))
    return InputError(f"{name}, line {body.count(chr(10), 0, start)}: {next(other, problem)}")


def _surprises(formula: Formula, header: tuple[int, int] | None) -> list[str]:
    notes = []
    if header is None:
        notes.append('There is no "p cnf" line, so variables and clauses were counted.')
    else:
        for things, announced, found in zip(
            ("variables", "clauses"), header, (formula.variables, formula.clause_count), strict=True
        ):
            if announced != found:
                notes.append(
                    f"The header announces {announced:,} {things}, but there are {found:,}."
                )
    empty = np.flatnonzero(np.diff(formula.offsets) == 0)
    if len(empty):
        notes.append(f"Clause {empty[0] + 1:,} is empty, so the formula is unsatisfiable.")
    return notes
