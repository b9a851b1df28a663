"""The names and signs of a formula, as books, programs and LaTeX write them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sls.formats.named_clauses import NAME, NOT_SIGNS

OR = r"\|\|?|[∨⋁]|\\/|\+(?<![^\s]\+)(?!\w)|(?<=\S)\+|\\(?:lor|vee)\b|\b(?i:or)\b"
AND = r"&&?|[∧⋀·⋅*]|/\\|\\(?:land|wedge|cdot)\b|\b(?i:and)\b"
CONNECTIVES = {  # the operators that CNF lacks
    "iff": (
        r"<[-=]{1,9}>|[↔⇔⟷⟺≡]|==(?![-=]{0,8}>)|\\(?:iff|equiv|(?i:(?:long)?leftrightarrow))\b"
        r"|\b(?i:iff)\b|\b(?:Equivalent|Biconditional)(?=\()"
    ),
    "implies": (
        r"[-=]{1,9}>|>>|[→⇒⟶⟹⊃]|\\(?:to|implies|supset|(?i:(?:long)?rightarrow))\b"
        r"|\b(?i:implies)\b|\bImplication(?=\()"
    ),
    "follows": r"<[-=]{1,9}|<<|[←⇐⟵⟸]|\\(?:gets|impliedby|(?i:(?:long)?leftarrow))\b",
    "xor": r"[⊕⊻≢≠]|!=|=/=|\\(?:oplus|veebar|neq?)\b|\b(?i:xor)\b",
}
CONSTANTS = {"true": True, "⊤": True, "\\top": True, "false": False, "⊥": False, "\\bot": False}
KINDS = {
    "space": r"[^\S\n]+|\\\n|\$|\\(?:left|right)\b|\.(?=\s*\Z)",
    "end": r"[\n;,]",
    **CONNECTIVES,
    "or": OR,
    "and": AND,
    "caret": r"\^",
    "barred": rf"\\(?:bar|overline)\{{{NAME}\}}(?:_(?:\w++|\{{[\w,]++\}}))?",
    "not": rf"[{NOT_SIGNS}]|\\(?:neg|lnot|sim|overline)\b|\b(?i:not)\b(?!-\w)",
    "plus": r"\+",
    "open": r"[(\[{]",
    "close": r"[)\]}]",
    "prime": r"['’′]",
    "name": rf"[vV](?=\()|{NAME}|[⊤⊥]|\\(?:top|bot)\b",
    "other": r".",
}
INFIX = ("or", "and", "caret", *CONNECTIVES)  # kinds of token
CONNECTIVE = re.compile("|".join(CONNECTIVES.values()))
LETTER_OR = re.compile(rf"[\w)][ \t]+[vV][ \t]+[\w({NOT_SIGNS}]")
WITH_INDICES = r"[^\W\d]\w*+(?<=[\d₀-₉])(?:,[\d₀-₉]++)++(?!\w)"  # P1,2


def _pattern(kinds: dict[str, str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items()))


TOKEN = _pattern(KINDS)
EXPRESSION_TOKEN = _pattern(KINDS | {"name": f"{WITH_INDICES}|{KINDS['name']}"})


class Token(NamedTuple):
    kind: str
    text: str
    position: int


def tokens_of(text: str, pattern: re.Pattern[str] = TOKEN) -> Iterator[Token]:
    for match in pattern.finditer(text):
        if match.lastgroup == "barred":  # LaTeX's \bar{x}_1
            yield Token("not", "¬", match.start())
            yield Token("name", re.sub(r"\A\\\w+\{(.*)\}(?=_|\Z)", r"\1", match[0]), match.start())
        elif match.lastgroup != "space":
            yield Token(str(match.lastgroup), match[0], match.start())


def shown(text: str) -> str:
    """A token, for an error."""
    if not text.strip():
        return "the end of the line"
    return f'"{text[:30]}"' if text.isprintable() else f"the character {text!r}"
