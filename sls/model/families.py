"""A family is the groups whose names begin alike, up to the first index."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import dropwhile, pairwise

ENUMERATOR = re.compile(  # "Rule 3: " or "(3) ", but not "row 3: "
    r"(?i)\A(?:(?:rule|constraint|requirement|part) ?)?[(\[]?\d+[a-z]?[.:)\]]+\s+(?=[^\W\d_]{2})"
)
BEFORE_INDEX = re.compile(r"\W*+[^\d(\[{:=#,]*")
WORD = re.compile(r"[^\W\d_]+")
SEPARATORS = " \t_-.,;:=/([{'\""
MANY = 4  # different words in one place are an index. Fewer are likelier to be kinds of rule.
OPENING = re.compile(  # a family's name is more than such words
    r"(?i)an?|all|any|at|each|every|exactly|for|if|in|is|least|m(ax|in)(imum)?|most|must|no[nt]?"
    r"|of|one?|only|per|same|the|tw?o"
)
PREPOSITION = re.compile(r"[ _](at|for|in|of|on|to)\Z")
GAP = re.compile(r"…(?:[\W_]*…)*")
LONGEST = 200  # letters of a name that count


def families_of(names: Sequence[str], variable_names: Collection[str] = ()) -> dict[str, list[int]]:
    """The groups' indices, by family. An index is a number, or a word that varies as one does.

    >>> families_of(["cover day5 night", "max_load[3]", "cover day2 late"])
    {'cover': [0, 2], 'max_load': [1]}
    >>> families_of(["leave Ann", "leave Ben", "no gaps"], ["Ann_mon", "Ben_mon"])
    {'leave': [0, 1], 'no gaps': [2]}
    """
    stems = [_before_number(name) for name in names]
    values = _values_in(variable_names)
    shorter = _before_varying_word(set(stems), values) | _after_leading_index(set(stems), values)
    families = defaultdict(list)
    for group, stem in enumerate(stems):
        families[shorter.get(stem, stem)].append(group)
    return dict(families)


def _values_in(names: Collection[str]) -> set[str]:
    """The words that vary. One that most names have, such as "row", only labels an index."""
    counts = Counter(word for name in names for word in set(WORD.findall(name.casefold())))
    return {word for word, count in counts.items() if 2 * count <= len(names)}


def _before_number(name: str) -> str:
    rest = ENUMERATOR.sub("", name)
    stem = BEFORE_INDEX.match(rest)[0]  # type: ignore[index]  # it matches any text
    words = list(WORD.finditer(stem))
    if words[1:] and stem[-1].isalpha() and rest[len(stem) :][:1].isdigit():
        stem = stem[: words[-1].start()]  # in "day5", the word is a part of the index
    return stem.strip(SEPARATORS) if words else name


def _after_leading_index(stems: set[str], values: set[str]) -> dict[str, str]:
    """Stems such as "Ann sits down" and "Ben sits down" begin with an index: "… sits down"."""
    alike = defaultdict(list)
    for stem in stems:
        masked = WORD.sub(lambda word: "…" if word[0].casefold() in values else word[0], stem)
        if masked.startswith("…") and WORD.search(masked):
            alike[GAP.sub("…", masked)].append(stem)
    return {stem: _in_common(own) for own in alike.values() if own[1:] for stem in own}


def _in_common(stems: list[str]) -> str:
    parts = [re.split(rf"({WORD.pattern})", stem) for stem in sorted(stems)]
    shared = set(parts[0]).intersection(*parts)
    return GAP.sub("…", "".join(p if p in shared else "…" for p in parts[0]))


def _before_varying_word(stems: set[str], values: set[str]) -> dict[str, str]:
    """Those stems that have an index in words, cut before it. `values` are likely to be such."""
    following: dict[str, set[str]] = defaultdict(set)
    for stem in stems:
        for beginning, word in _splits(stem):
            following[beginning].add(word)
    indexed = {
        beginning
        for beginning, words in following.items()
        if len(words) >= MANY or (len(words) > 1 and words <= values)
    }
    cuts = ((stem, beginning) for stem in stems for beginning, _ in reversed(_splits(stem)))
    return {stem: PREPOSITION.sub("", start) for stem, start in cuts if start in indexed}


def _splits(stem: str) -> list[tuple[str, str]]:
    """Each beginning that could name a family, with the word after it."""
    words = dropwhile(lambda word: OPENING.fullmatch(word[0]), WORD.finditer(stem[:LONGEST]))
    return [(stem[: word.end()], after[0].casefold()) for word, after in pairwise(words)]
