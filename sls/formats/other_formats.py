"""Formats that look like ours but mean something else. Each is refused by its name."""

import re

from sls.model.errors import InputError

MAXSAT = (
    'this is MaxSAT, which Flipscope reads only as weighted CNF: under "p wcnf", '
    'or with no header and with "h" before each hard clause.'
)
INCREMENTAL = "this is incremental CNF. Remove its assumptions, or write them as unit clauses."
CARDINALITY = "this is a cardinality or pseudo-Boolean constraint. Encode it as clauses first."
XOR = "this is an XOR constraint. Encode it as ordinary clauses first."
SMT = "this is SMT-LIB. Have your SMT solver write the problem as DIMACS CNF first."
PREFIX = "this is prefix notation. Put each operator between its operands: (a or not b) and c."

NUMBERS = r"\s+-?[1-9]\d*(\s+-?\d+)*\s*$"
SIGNS = {  # by how a line begins
    rf"p\s+(pw|m)cnf\b|h{NUMBERS}|soft:|\[\d+\]\s*[-+]?\d+\s+~?x": MAXSAT,
    r"p\s+inccnf\b": INCREMENTAL,
    rf"p\s+(cnf\+|knf\b)|k{NUMBERS}|\*\s*#variable|m(in|ax):": CARDINALITY,
    r"(?![a-z]\w*\s*=)[-+*~\w\s]+[<>]?=\s*-?\d+[ 0;]*$": CARDINALITY,
    r"\(\s*(set-(logic|info|option)|declare-(fun|const|sort)|define-fun|assert\s|check-sat)": SMT,
    r"x\s*-?\d+\s+-?[1-9]\d*(\s+-?\d+)+\s*$|p\s+xnf\b": XOR,
    rf"[ae]{NUMBERS}": (
        "this is a quantifier (QDIMACS) or an assumption (incremental CNF). "
        "Flipscope reads plain CNF."
    ),
    r"p\s+dnf\s+\d": "this is DNF, an or of ands. Flipscope reads CNF, an and of ors.",
    r"p\s+(?!w?cnf\b)[a-z]{3,}(\s+\d+)+$": 'this header is of another format than "p cnf".',
    r"""[\[(\s]*[\[(]\s*(["']?)(and|or)\1[\s,]+[\w\[("']""": PREFIX,
    r"walksat[ -]v|Begin assign ": "this is Walksat's output. Give the formula that it ran on.",
    r"<[!?a-z]": "this is HTML, probably a saved web page. Download the raw file instead.",
}
SUFFIXES = {".icnf": INCREMENTAL, ".smt2": SMT}
SUFFIXES |= dict.fromkeys((".opb", ".knf", ".cnfp"), CARDINALITY)
FIRST_LINES = 200
ANSWER = re.compile(r"(?:c\b.*\n)*+(?:s )?(?:UN)?SAT(?:ISFIABLE)?(?:\s[-\dv\s]*)?\Z")


def format_of(line: str) -> str | None:
    """Why a line is refused, if it belongs to another format."""
    line = line.strip()
    if len(line) > 400:  # the patterns look only at how a line begins and ends
        line = f"{line[:200].rpartition(' ')[0]} {line[-200:].partition(' ')[2]}"
    return next((why for sign, why in SIGNS.items() if re.match(sign, line, re.IGNORECASE)), None)


def refuse(text: str, name: str, suffix: str) -> None:
    """Refuse a text with no "p cnf" line if its first lines or its suffix show another format."""
    for number, line in enumerate(text.split("\n", FIRST_LINES)[:FIRST_LINES], 1):
        if not re.match(r"\s*[cC]", line) and (why := format_of(line)):
            raise InputError(f"{name}, line {number}: {why}")
    if ANSWER.match(text):
        raise InputError(f"{name}: this is a solver's answer. Give the formula that it answers.")
    if suffix in SUFFIXES:
        raise InputError(f'{name}: by its suffix "{suffix}", {SUFFIXES[suffix]}')


def error_at(text: str, position: int, name: str, problem: str) -> InputError:
    """An error that names its line and column, or another format if the line belongs to one."""
    start, end = text.rfind("\n", 0, position) + 1, text.find("\n", position)
    why = format_of(text[start : end if end >= 0 else None])
    where = f"line {line_at(text, start)}, column {position - start + 1}"
    return InputError(f"{name}, {where}: {why or problem}")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
