"""Variables' names, from the comments that encoders write."""

import re
from collections.abc import Iterator, Sequence

PUNCTUATION = r"(?::\s*|=\s*|\s+(?:[:=]|<?[-=]+>|is|means)\s+|\s+)"
NO_RANGE = r"(?!\s*(?:to|through|and|[-–,]|\.\.+)\s*\d)"  # "variable 1 to 9 are the first row"
DECLARED = re.compile(
    rf"var(?:name|iable)?\s+(\d{{1,9}}){NO_RANGE}{PUNCTUATION}(\S.*)", re.IGNORECASE
)
NUMBERED = re.compile(rf"(\d{{1,9}})\$?{PUNCTUATION}(\S.*)")  # feature models, and Z3
BITS = re.compile(r"(\S+)((?: +(?:-?\d{1,9}|TRUE|FALSE))++)")  # CBMC
SYMBOL = re.compile(r"::|\w[#!@$]\d")  # tells CBMC's names from a remark such as "seed 42"
COUNTED = re.compile(
    r"(variable|var|clause|literal|constraint|solution|model|node|edge|colou?r|bit)s?\b|vertices",
    re.IGNORECASE,
)


def names_in(comments: Sequence[str], variables: int) -> dict[int, str]:
    """By variable. "var 1 rain" outranks "1 rain", which outranks a program's bits."""
    declared = {int(m[1]): m[2] for m in map(DECLARED.fullmatch, comments) if m}
    bits = dict(reversed(list(_bits(comments))))
    names = bits | _numbered(comments, variables) | declared
    return {variable: names[variable] for variable in sorted(names) if 1 <= variable <= variables}


def declarations(comments: Sequence[str], variables: int) -> set[str]:
    """Those of the comments that name a variable."""
    found = set(filter(DECLARED.fullmatch, comments))
    numbered = _numbered([each for each in comments if each[:1].isdigit()], variables)
    if numbered:
        found |= {m[0] for m in map(NUMBERED.fullmatch, comments) if m and int(m[1]) in numbered}
    symbols = filter(SYMBOL.search, comments) if re.search("[:#!@$]", "".join(comments)) else []
    return found | set(filter(BITS.fullmatch, symbols))


def declaration(variable: int, name: str) -> str:
    """The comment that gives a variable this name, which is put on one line."""
    name = " ".join(name.strip().splitlines())
    match = DECLARED.fullmatch(plain := f"var {variable} {name}")
    return plain if match and match[2] == name else f"var {variable}: {name}"


def _numbered(comments: Sequence[str], variables: int) -> dict[int, str]:
    """The name "3 sun" looks like the remark "3 pigeons", so the lines are judged together."""
    matches = filter(None, map(NUMBERED.fullmatch, comments))
    lines = [(int(m[1]), m[2]) for m in matches if re.match(r"[^\w\s]*\w*?[^\W\d]", m[2][:80])]
    lines = [(variable, name) for variable, name in lines if 1 <= variable <= variables]
    names = {variable: name for variable, name in lines if not COUNTED.match(name)}
    phrases = [name for name in names.values() if " " in name]
    if len(set(phrases)) < len(phrases):  # "2: not both" and "3: not both" describe clauses
        names = {variable: name for variable, name in names.items() if " " not in name}
    if 2 * len(names) > variables:
        return dict(lines) | names if len(dict(lines)) == variables else names
    words = {variable: name for variable, name in names.items() if " " not in name}
    if len(words) > 2 or 1 in words:
        return names if 2 * len(words) >= len(names) else words
    return {}


def _bits(comments: Sequence[str]) -> Iterator[tuple[int, str]]:
    """A program's variable, then a literal or a constant for each of its bits, lowest first."""
    for match in filter(None, map(BITS.fullmatch, comments)):
        bits = match[2].split() if SYMBOL.search(match[1]) else []
        for place, bit in enumerate(bits):
            if bit not in ("TRUE", "FALSE"):
                name = f"{match[1][:200]}[{place}]" if len(bits) > 1 else match[1]
                yield abs(int(bit)), f"not {name}" if bit[0] == "-" else name
