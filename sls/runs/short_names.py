"""Variables' names, for places that have room for only a few letters."""

import re
from collections.abc import Sequence
from itertools import islice

from sls.model.formula import Formula
from sls.model.labels import literal_name

WORD = r"[^\W\d_]+"
SAMPLE = 50  # names, from which to learn the words that all of them have


def short_names(variables: Sequence[int], formula: Formula, most: int) -> list[str]:
    """At most so many letters each. Words that all names have go, or leave their initial.

    >>> names = ["c var 1 node 1 is red", "c var 2 node 1 is blue", "p cnf 2 0"]
    >>> from sls import parse
    >>> short_names([1, 2], parse("\\n".join(names)), 8)
    ['n1 red', 'n1 blue']
    """
    names = [literal_name(variable, formula) for variable in variables]
    if not formula.meanings or all(len(name) <= most for name in names):
        return names
    named = [name for v, name in zip(variables, names, strict=True) if v in formula.meanings]
    sample = [*islice(formula.meanings.values(), SAMPLE), *named]
    common = set.intersection(*(set(re.findall(WORD, name)) for name in sample))
    cut = [_cut(_without(name, common), most) for name in names]
    return [
        name if cut.count(name) == 1 else _cut(f"x{variable} {name}", most, keeps_end=False)
        for variable, name in zip(variables, cut, strict=True)
    ]


def _without(name: str, words: set[str]) -> str:
    def shorten(word: re.Match[str]) -> str:
        if word[1] not in words:
            return word[0]
        return f" {word[1][0]}" if name[word.end() :][:1].isdigit() else " "

    shortened = re.sub(rf"({WORD})[\W_]*", shorten, name)
    return re.sub(r"[_,]*\s[\s_,]*", " ", shortened).strip() or name


def _cut(name: str, most: int, keeps_end: bool = True) -> str:
    if len(name) <= most:
        return name
    end = (most - 1) // 2 * keeps_end
    return f"{name[: most - 1 - end]}…{name[len(name) - end :]}"
