"""A cell as people type it and as solvers print it: literals, names or bits."""

import re

from sls.formats.files import LOOKALIKES
from sls.formats.named_clauses import NOT_SIGNS
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import counted

ANSWER = re.compile(r"(?:s\s+)?(sat(?:isfiable)?|unsat(?:isfiable)?|unknown|indet\w*)\b:?", re.I)
WORD = re.compile(r"[^\s,;()\[\]{}&∧]+")
VALUE = re.compile(r"(?<![^\s,;({])([^\s,;=({]+) ?= ?(?:(1|true)|0|false)\b", re.IGNORECASE)
LITERAL = re.compile(rf"([{NOT_SIGNS}]?)\+?(.*)")


def parse_cell(text: str, formula: Formula) -> list[int] | None:
    """The literals that a text makes true, or None if it is blank. Those left out are false.

    >>> parse_cell("011", Formula([[1, 2, 3]]))
    [-1, 2, 3]
    """
    if not text.strip():
        return None
    names = {name: variable for variable, name in formula.meanings.items()}
    words = _words(_with_signs(text.translate(LOOKALIKES), names), names)
    if (bits := bits_as_literals(words, formula.variables)) is not None:
        return bits
    if words[1:] == ["0"] and (bits := bits_as_literals(words[:1], formula.variables)):
        return bits
    digits, listed = "".join(words), words[:-1] if words[-1:] == ["0"] else words
    if set(digits) <= {"0", "1"} and (
        len(set(listed)) < len(listed)
        or any(word[0] == "0" or len(word) > 9 or int(word) > formula.variables for word in listed)
    ):
        raise InputError(
            f"The starting assignment has {counted(len(digits), 'bit')}, "
            f"but the formula has {counted(formula.variables, 'variable')}."
        )
    literals = [_literal(word, names) for word in listed]
    formula.cell(literals)
    return literals


def bits_as_literals(words: list[str], variables: int) -> list[int] | None:
    """The cell of "0110" or "0 1 1 0", if the words are one bit for each variable."""
    bits = "".join(words)
    if len(bits) != variables or bits.strip("01"):
        return None
    return [variable if bit == "1" else -variable for variable, bit in enumerate(bits, 1)]


def _with_signs(text: str, names: dict[str, int]) -> str:
    """With "-wet" for "not wet" and "wet=0", and "x7" for a name that is more than a word."""
    phrases = [name for name in names if not WORD.fullmatch(name) and name in text]
    if phrases:
        either = "|".join(map(re.escape, sorted(phrases, key=len, reverse=True)))
        text = re.sub(rf"(?<!\w)(?:{either})(?!\w)", lambda name: f"x{names[name[0]]}", text)
    text = VALUE.sub(lambda given: given[1] if given[2] else f"-{given[1]}", text)
    return re.sub(r"(?i)\bnot[ \t]+", "-", re.sub(r"(?i)[ \t]and[ \t]", " ", text))


def _words(text: str, names: dict[str, int]) -> list[str]:
    """Without a solver's comments, its verdict and the "v" before its values."""
    words = []
    for line in map(str.strip, text.splitlines()):
        first = line.split(maxsplit=1)[0] if line else ""
        if first not in names:
            if first in ("c", "o") or line.startswith("#"):
                continue
            if answer := ANSWER.match(line):
                if answer[1][0] not in "sS":
                    raise InputError(
                        f'The answer "{answer[1][:30]}" holds no assignment to start from.'
                    )
                line = line[answer.end() :]
        words += [word for word in WORD.findall(line) if word not in "vV" or word in names]
    if not words:
        raise InputError("The starting assignment names no variable. Give the solver's values too.")
    return words


def _literal(word: str, names: dict[str, int]) -> int:
    sign, name = LITERAL.findall(word)[0]
    if name not in names and not re.fullmatch(r"x?[1-9][0-9]{0,8}", name):
        raise InputError(
            f'An assignment is literals such as "1 -2 3", names, or bits such as "101", '
            f'not "{word[:30]}".'
        )
    return (names.get(name) or int(name.removeprefix("x"))) * (-1 if sign else 1)
