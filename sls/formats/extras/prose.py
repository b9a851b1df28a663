"""Words among the clauses: comments, titles and a legend."""

import re
from collections import Counter
from collections.abc import Iterator

from sls.formats.extras.extra import WORD, Extra, Fit
from sls.formats.markup import LINE, blank
from sls.formats.named_clauses import NOT_SIGNS
from sls.formats.sentences import is_sentence
from sls.model import limits
from sls.model.formula import Formula

KEYWORDS = ("and", "or", "not", "v")
OPERATOR_SIGNS = r"|&∨∧\\\[{"
MARKED = re.compile(rf"^[ \t]*([~!]|;+|--+|/?\*+/?)(?:[ \t][^\n{OPERATOR_SIGNS}]*)?$", re.MULTILINE)
PROSE = re.compile(  # a heading "weight" is left alone, since it tells of MaxSAT
    rf"(?!.*\b(?i:weights?)\b)(?=.*[^\W\d_]{{3}})(?!.*(?<!\w)[{NOT_SIGNS}][\w(])[^{OPERATOR_SIGNS}]+"
)
LOOSE_PROSE = re.compile(rf"(?!.*\b(?i:weights?)\b)(?=.*[^\W\d_])[^{OPERATOR_SIGNS}]+")
CLOSING_WORD = re.compile(r"(?i)\s*(?:end|eof|(?:un)?satisfiable)\s*\Z")
COLUMNS = re.compile(r"[,;\t][\s\"]*\w")
RULE = re.compile(r"^[ \t]*([-=_*])\1{2,}[ \t]*$", re.MULTILINE)
LONE_ZERO = re.compile(r"\n[ \t]*0[ \t]*(?![^\n])")
NUMBERS_ALONE = re.compile(r"\n[ \t]*+-?\d[-\d \t]*+(?![^\n])")
LEGEND_LINE = re.compile(r"\s*([1-9][0-9]{0,8})\s*[\s:=,]\s*(\S.*)")


def comments(text: str, plain: Formula | None) -> Iterator[Extra]:
    """Such as "~ a remark", as Knuth writes. Elsewhere that is a clause that begins with not."""
    if len(text) > limits.TYPED_BYTES or not (first := MARKED.search(text)):
        return
    if plain and any(is_sentence(line[0]) for line in MARKED.finditer(text)):
        return
    rest, mark = MARKED.sub(blank, text), re.escape(first[1])
    words = {word for line in MARKED.finditer(text) for word in WORD.findall(line[0])}
    is_foreign = words.isdisjoint(WORD.findall(rest)) and any(word[2:] for word in words)
    is_sign = re.search(rf"{mark}[ \t]", rest) or not re.search(rf"{mark}\w", rest)
    fit = Fit.NONE if is_sign and not is_foreign else Fit.GOOD
    if LINE.search(rest):
        doubt = f'"{first[1]}" begins a comment'
        skipped = f'Lines that begin with "{first[1]} " were read as comments.'
        yield Extra(rest, first.start(), doubt, lambda _: fit, skipped)


def titles(text: str, plain: Formula | None) -> Iterator[Extra]:
    """Lines of words. They are likely titles if they are written unlike the variables' names."""
    top = LINE.search(text)
    if not top or len(text) > limits.TYPED_BYTES:
        return
    if is_sentence(top[0]) and (plain or not NUMBERS_ALONE.search(text)):
        return
    if plain and not plain.meanings and not PROSE.fullmatch(top[0]):
        return
    lines = {line.start(): line[0] for line in LINE.finditer(text)}
    found = _unlike_the_names(lines)
    fit = Fit.GOOD
    if found != list(lines)[: len(found)]:  # between clauses, they may begin another formula
        fit = Fit.DOUBTFUL if plain else Fit.UNLIKELY
    first, last = top.start(), max(lines)
    if not found and (
        _shares_no_word(first, lines) or (not plain and LOOSE_PROSE.fullmatch(top[0]))
    ):
        found, fit = [first], Fit.UNLIKELY
    elif not found and CLOSING_WORD.match(lines[last]) and _shares_no_word(last, lines):
        found, fit = [last], Fit.DOUBTFUL
    if found and not plain and COLUMNS.search(lines[found[0]].replace(", ", " ")):
        fit = Fit.UNLIKELY  # the table's reader has seen these titles, and refused it for a reason
    names = _words(" ".join(plain.meanings.values())) if plain else []
    if found and plain and _words(lines[found[0]])[0] not in names:
        found = [at for at in found if not COLUMNS.search(lines[at])]  # a table reads those itself
    if found:
        starts, title = set(found), " ".join(re.sub('[",;]', " ", lines[found[0]]).split())[:40]
        rest = LINE.sub(lambda line: blank(line) if line.start() in starts else line[0], text)
        doubt, skipped = f'"{title}" is a title', f'"{title}" was skipped as a title.'
        yield Extra(
            RULE.sub(blank, rest), found[0], doubt, lambda _: fit, skipped, is_guess=fit < Fit.GOOD
        )


def _is_prose(line: str, is_first: bool) -> bool:
    return bool(PROSE.fullmatch(line)) and (is_first or not is_sentence(line))


def _unlike_the_names(lines: dict[int, str]) -> list[int]:
    """Where the lines begin that are mostly new words, the first in a style that no name has."""
    first = min(lines)
    prose = {at: _words(line) for at, line in lines.items() if _is_prose(line, at == first)}
    names = {word for at, line in lines.items() if at not in prose for word in _words(line)}
    if all(map(str.isdigit, names)):  # counts, perhaps, above clauses with no negation
        uses = Counter(word for words in prose.values() for word in set(words))
        names |= {word for word in uses if uses[word] > 1}
    styles = set(map(_style, names))
    known = {name for name in names if not name.isdigit()}
    new = {at: words for at, words in prose.items() if 2 * len(known & {*words}) < len(words)}
    return [at for at, words in new.items() if styles and _style(_first_name(words)) not in styles]


def _shares_no_word(at: int, lines: dict[int, str]) -> bool:
    """Whether a line is of bare words, none of which two or more other lines have."""
    words, others = WORD.findall(lines[at]), [line for start, line in lines.items() if start != at]
    is_bare = PROSE.fullmatch(lines[at]) or re.fullmatch(r"[^\W\dxX]\w\w?", lines[at].strip())
    is_apart = others[1:] and set(words).isdisjoint(WORD.findall(" ".join(others)))
    return bool(is_bare and is_apart and words == _words(lines[at]))


def _words(line: str) -> list[str]:
    return [word for word in WORD.findall(line) if word.lower() not in KEYWORDS]


def _first_name(words: list[str]) -> str:
    return next((word for word in words if not word.isdigit()), words[0])


def _style(word: str) -> tuple[bool, ...]:
    return word.islower(), word.isupper(), word.isdigit(), word[-1].isdigit()


def legend(text: str, _plain: Formula | None) -> Iterator[Extra]:
    """One clause a line, then a lone 0, and then perhaps lines such as "1 rain"."""
    if not (zero := LONE_ZERO.search(text)) or NUMBERS_ALONE.search(text, zero.end()):
        return
    rest, after = text[: zero.start()], text[zero.end() :].strip().splitlines()
    if re.search(r"(?<![\w.])0\b", "\n".join(LINE.findall(rest))) or not LINE.search(rest):
        return
    entries = [LEGEND_LINE.fullmatch(line) for line in after if line.strip()]
    named = {entry[1]: entry[2] for entry in entries if entry and re.search(r"[^\W\d]", entry[2])}
    skipped = "The text after the lone 0 was skipped." * (len(named) < len(entries))
    names = [f"var {variable} {name.strip()}" for variable, name in named.items()]
    doubt = "each line is a clause, and the lone 0 ends them all"
    yield Extra(rest, zero.start(), doubt, lambda _: Fit.GOOD, skipped, names)
