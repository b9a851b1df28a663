"""A formula's variables, literals and clauses as text, by their names where they have them."""

from collections.abc import Sequence

from sls.model.formula import Formula
from sls.model.groups import NO_GROUP
from sls.model.wording import MAX_NAME_LENGTH, shortened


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


def _name(formula: Formula | None, variable: int) -> str:
    return shortened(formula.meanings.get(variable, "")) if formula else ""
