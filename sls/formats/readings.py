"""Text without a header: find every reading that accounts for all of it, and take the only one.

The plain reading takes every line for clauses. Each rule in `extras/` offers another, in which
some of the text is something else, such as counts. So does each answer to a reader's own doubt.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sls.formats import layouts, notations
from sls.formats.extras import RULES
from sls.formats.extras.extra import Extra, Fit
from sls.formats.notations import LAYOUTS, NOTATIONS, Ambiguous, Notation, with_words
from sls.formats.other_formats import line_at
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import counted


class Reading(NamedTuple):
    formula: Formula
    layout: str
    answers: Notation = ()  # to a reader's `doubt`
    doubt: str = ""
    extras: tuple[tuple[str, Extra, Fit], ...] = ()  # each with its word in `NOTATIONS`
    chosen: Notation = ()  # these extras count as good, however they fit

    @property
    def words(self) -> Notation:
        return *self.answers, *(word for word, _, _ in self.extras)

    @property
    def fit(self) -> Fit:
        fits = (fit for word, _, fit in self.extras if word not in self.chosen)
        return min([Fit.DOUBTFUL if self.answers else Fit.GOOD, *fits])


def parse(text: str, name: str, chosen: Notation) -> Formula:
    errors: list[InputError] = []
    readings = list(_readings(text, name, chosen, list(RULES), errors))
    needed = RULES.keys() & set(chosen) - {"comments"}  # those after a "c" need no rule
    readings = [each for each in readings if each.fit > Fit.NONE and needed <= set(each.words)]
    likely = [reading for reading in readings if reading.fit > Fit.UNLIKELY]
    has_layout = any(word in LAYOUTS for word in chosen)
    if has_layout or any(word in RULES for word in chosen):
        likely = _nearest(likely, chosen)
    readings, likely = _distinct(readings), _distinct(likely)
    if [reading.fit for reading in likely] == [Fit.GOOD]:
        return _finished(likely[0], [] if has_layout else readings, chosen)
    if readings:
        is_settled = has_layout or any(reading.fit == Fit.GOOD for reading in likely)
        raise _ambiguous(likely if likely and is_settled else readings, name, chosen, errors)
    if errors:
        raise errors[-1]
    raise InputError(
        f'{name}: it is not in the notation "{",".join(chosen)}" ({_meaning(chosen)}).'
    )


def _readings(
    text: str, name: str, chosen: Notation, rules: Sequence[str], errors: list[InputError]
) -> Iterator[Reading]:
    """The readings with any of these rules, the plain ones first. Failures go to `errors`."""
    plain = list(_plain_readings(text, name, chosen, errors))
    yield from plain
    for done, word in enumerate(rules, 1):
        for extra in RULES[word](text, plain[0].formula if plain else None):
            kept = [] if extra.is_guess and word not in chosen else errors
            for rest in _readings(extra.rest, name, chosen, rules[done:], kept):
                extras = (word, extra, extra.fit(rest.formula)), *rest.extras
                yield rest._replace(extras=extras, chosen=chosen)


def _plain_readings(
    text: str, name: str, chosen: Notation, errors: list[InputError]
) -> Iterator[Reading]:
    try:
        yield Reading(*layouts.parse(text, name, chosen))
    except Ambiguous as doubt:
        for answer in map(notations.checked, doubt.choices):
            if set(answer) > set(chosen):
                for each in _plain_readings(text, name, answer, []):
                    yield each._replace(answers=(answer[-1], *each.answers), doubt=doubt.problem)
        errors.append(InputError(doubt.problem))
    except InputError as error:
        errors.append(error)


def _nearest(readings: list[Reading], chosen: Notation) -> list[Reading]:
    """Those with as little as it takes besides what was asked for."""

    def distance(reading: Reading) -> int:
        return len(RULES.keys() & (set(reading.words) ^ set(chosen)))

    least = min(map(distance, readings), default=0)
    return [reading for reading in readings if distance(reading) == least]


def _distinct(readings: list[Reading]) -> list[Reading]:
    """One reading for each formula and each notation: that which fits best."""
    kept: list[Reading] = []
    for reading in sorted(readings, key=_rank):
        if not any(_are_alike(reading, other) for other in kept):
            kept.append(reading)
    return kept


def _rank(reading: Reading) -> tuple[int, ...]:
    """Among chosen rules, which all count as good, the one that really fits comes first."""
    return -reading.fit, len(reading.extras), *(-fit for *_, fit in reading.extras)


def _are_alike(first: Reading, second: Reading) -> bool:
    one, other = first.formula, second.formula
    return first.words == second.words or (
        np.array_equal(one.offsets, other.offsets)
        and np.array_equal(one.literals, other.literals)
        and (one.meanings == other.meanings or not first.answers)
    )


def _finished(taken: Reading, readings: list[Reading], chosen: Notation) -> Formula:
    """Its formula, which tells how it was read, and warns of the readings passed over."""
    formula = taken.formula
    if taken.extras:
        formula.notation = f"{formula.notation}, where {_meaning(taken.words)}"
    for word, extra, fit in taken.extras:
        formula.comments += extra.comments
        if extra.skipped and word not in chosen:
            formula.warnings.append(extra.skipped)
        elif word.startswith("count") and fit == Fit.NONE:
            formula.warnings.append("The counts at the top do not fit the clauses.")
    vars(formula).pop("meanings", None)  # the comments may name more variables than it has cached
    for other in readings:
        if set(other.words) > set(taken.words) and not other.answers:
            doubts = ", and that ".join(e.doubt for w, e, _ in other.extras if w not in taken.words)
            notation = with_words(chosen, *other.words)
            formula.warnings.append(
                f'It may be that {doubts}. If so, choose the notation "{notation}".'
            )
    return formula


def _meaning(words: Sequence[str]) -> str:
    return ", and ".join(NOTATIONS[word] for word in words)


def _ambiguous(
    readings: list[Reading], name: str, chosen: Notation, errors: list[InputError]
) -> Ambiguous:
    choices = {}
    for reading in readings:
        words = reading.words or (reading.layout,)
        meaning = _meaning([word for word in words if word not in chosen])
        size = counted(reading.formula.clause_count, "clause")
        choices[with_words(chosen, *words)] = f"{meaning}; {size}"
    extras = {w: extra for each in readings for w, extra, _ in each.extras if w not in chosen}
    doubts = ", or that ".join(extra.doubt for extra in extras.values())
    problems = [reading.doubt for reading in readings if reading.doubt]
    if all(reading.extras for reading in readings):  # why the plain reading failed
        problems += map(str, errors)
    if problems:
        return Ambiguous(problems[0] + f" It may be that {doubts}." * bool(doubts), choices)
    line = min(line_at(extra.rest, extra.position) for extra in extras.values())
    return Ambiguous(f"{name}, line {line}: it may be that {doubts}.", choices)
