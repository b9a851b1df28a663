"""Formatting of numbers, lists, variables and clauses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sls.model.groups import NO_GROUP

if TYPE_CHECKING:  # a formula's objective is put into words with this module
    from sls.model.formula import Formula

MAX_NAME_LENGTH = 60


def number(value: float) -> str:
    """A count or a weight: whole if it can be, else to three digits or so."""
    if float(value).is_integer() or abs(value) >= 100:
        return f"{round(value):,}".replace("-", "−")
    return f"{value:.3g}".replace("-", "−")


def numbers_apart(*values: float) -> list[str]:
    """As `number`, but with as many more digits as it takes to tell different values apart."""
    texts, places = [number(value) for value in values], 0
    while len(set(texts)) < len(set(values)) and places < 17:
        places += 1
        rounded = (f"{value:,.{places}f}".rstrip("0").rstrip(".") for value in values)
        texts = [text.replace("-", "−") for text in rounded]
    return texts


def signed(value: float) -> str:
    return f"+{number(value)}" if value > 0 else number(value)


def counted(count: float, noun: str, plural: str = "") -> str:
    """Such as "1 clause" or "2,000 clauses"."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int = 5, word: str = "and") -> str:
    """Such as "3, 5 and 8", or "3, 5, 8, 9 and 20 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words[-1] = f"{len(items) - most + 1:,} more"
    return f" {word} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def variable_name(formula: Formula, variable: int, most: int = MAX_NAME_LENGTH) -> str:
    """For a sentence: "x7", "x7 (node 3 is red)" or "x7 (helper of cover day5)"."""
    name = formula.meanings.get(variable) or helper_note(variable, formula)
    return (
        f"x{variable} ({shortened(name, most)})"
        if name not in ("", f"x{variable}")
        else f"x{variable}"
    )


def helper_note(variable: int, formula: Formula) -> str:
    """Such as "helper of cover day5", or nothing. An algorithm's own variables are no helpers."""
    group = formula.helper_of[variable] if variable <= formula.variables else NO_GROUP
    if group == NO_GROUP:
        return ""
    role = "give up" if variable in formula.relaxation_variables else "helper of"
    return f"{role} {formula.grouping.names[group]}"


def literal_name(literal: int, formula: Formula | None = None) -> str:
    """For a label or a list: "x7" or "¬x7", and with a formula "rain" or "¬(node 3 is red)"."""
    name = _name(formula, abs(literal)) or f"x{abs(literal)}"
    if literal > 0:
        return name
    return f"¬({name})" if " " in name else f"¬{name}"


def clause_text(literals: Sequence[int], most: int = 8, formula: Formula | None = None) -> str:
    """Such as "x1 ∨ ¬x4", and with a formula "rain ∨ ¬wet"."""
    if not literals or 0 in literals:
        return "always true" if literals else "the empty clause"
    names = [literal_name(literal, formula) for literal in literals[:most]]
    if len(literals) > most:
        names[-1] = f"{len(literals) - most + 1:,} more"
    return " ∨ ".join(names)


def clause_name(formula: Formula, clause: int) -> str:
    """For a sentence: "cover day5 (clause 2)", or else "clause 2 (wet ∨ sun)" or "clause 2"."""
    if group := formula.grouping.name_of(clause):
        return f"{shortened(group)} (clause {clause:,})"
    literals = formula.table.clause(clause) if clause <= formula.clause_count else []
    if any(abs(literal) in formula.meanings for literal in literals):
        return f"clause {clause:,} ({clause_text(literals, 4, formula)})"
    return f"clause {clause:,}"


def clause_label(formula: Formula, clause: int) -> str:
    """For a list or an axis: its constraint, or else "clause 2"."""
    return shortened(formula.grouping.name_of(clause) or f"clause {clause:,}")


def quoted(name: str) -> str:
    """A constraint or a family in a sentence, where its words could be taken for ours."""
    return f"“{shortened(name)}”"


def shortened(text: str, most: int = MAX_NAME_LENGTH) -> str:
    """A user's text, with at most so many characters, and none that controls a terminal."""
    if len(text) > most:
        text = f"{text[: most // 2]}…{text[len(text) - (most - 1) // 2 :]}"
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _name(formula: Formula | None, variable: int) -> str:
    return shortened(formula.meanings.get(variable, "")) if formula else ""
