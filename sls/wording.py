"""Numbers, lists, variables and clauses, as people read them."""

from collections.abc import Sequence

from sls.formula import Formula


def number(value: float) -> str:
    """A count or a weight: whole if it can be, else to three digits or so."""
    if float(value).is_integer() or abs(value) >= 100:
        return f"{round(value):,}".replace("-", "−")
    return f"{value:.3g}".replace("-", "−")


def signed(value: float) -> str:
    return f"+{number(value)}" if value > 0 else number(value)


def counted(count: float, noun: str, plural: str = "") -> str:
    """Such as "1 clause" or "2,000 clauses"."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int = 5) -> str:
    """Such as "3, 5 and 8", or "3, 5, 8, 9 and 20 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words[-1] = f"{len(items) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def variable_name(formula: Formula, variable: int) -> str:
    """Such as "x7", or "x7 (node 3 is red)" where the formula says what it means."""
    meaning = formula.meanings.get(variable)
    return f"x{variable} ({meaning})" if meaning else f"x{variable}"


def clause_text(literals: Sequence[int], most: int = 8) -> str:
    """Such as "x1 ∨ ¬x4"."""
    if not literals or 0 in literals:
        return "always true" if literals else "the empty clause"
    names = [literal_name(literal) for literal in literals[:most]]
    if len(literals) > most:
        names[-1] = f"{len(literals) - most + 1:,} more"
    return " ∨ ".join(names)
