"""Clauses without a header, in the layout that their punctuation shows."""

import re
import unicodedata
from itertools import islice

from sls.formats import dimacs, expressions, tables
from sls.formats.markup import LABEL, blank, without_markers, without_remarks
from sls.formats.named_clauses import NOT_SIGNS, NamedClauses
from sls.formats.notations import LAYOUTS, Notation
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula

FIRST_CLAUSE = re.compile(r"^[ \t]*(?![cC#%]|//)\S.*", re.MULTILINE)
NAME_WITH_C = re.compile(r"\n[ \t]*(?:C|c\w|c -?\w\b)")
FIRST_LITERAL = re.compile(r"\s*[-+]?[0-9]+(?!\w)")
NOT_ONLY_NUMBERS = re.compile(
    r"^(?:[-+0-9.E \t]*[0-9][ \t]*(?:[,;|&∨∧vV^→⇒↔⇔⊕]|<?[-=]+>)|[-+0-9 \t]*[~!¬][0-9])",
    re.MULTILINE,
)
SIGN_WORD = re.compile(r"""(?i)\b(?:(neg)|pos)[ \t]+(["']?)(\w+)\2""")  # as in Haskell
C_COMMENT = re.compile(r"^c[ \t][\w \t]*[^\W\d]{3}[^,;\n]*$", re.MULTILINE)
LISTS = re.compile(rf"""\s*(?:[\[{{]|\([\s(]*[{NOT_SIGNS}"']*\w+["']?\s*,|\(\s*[\[{{])""")
QUOTED = re.compile(r""""[^"\n]*"|(?<=[\[({, ])'[^'\n]*'(?=\s*[\])},:])""")


def parse(text: str, name: str, chosen: Notation) -> tuple[Formula, str]:
    """The formula, and its layout's word in `NOTATIONS`."""
    layout = next((word for word in chosen if word in LAYOUTS), None)
    if layout == "dimacs" or (layout in (None, "lines") and _is_numbers(text)):
        formula = dimacs.parse(text, name, chosen)
        return formula, "dimacs" if formula.notation == dimacs.DIMACS else "lines"
    if len(text) > limits.TYPED_BYTES:
        raise InputError(
            f"{name}: its size is past the limit of {limits.TYPED_BYTES // limits.MEGABYTE} MB "
            "for notations other than DIMACS."
        )
    text = without_remarks(unicodedata.normalize("NFC", text))
    if text.lstrip().lower().startswith(("sep=", '"sep=')):
        layout = "table"
    else:
        text = without_markers(text, name, chosen)
    if "negation" in chosen:
        text = SIGN_WORD.sub(
            lambda word: f"{'~' * bool(word[1])}{word[3]}".rjust(len(word[0])), text
        )
    bare = C_COMMENT.sub(blank, text)
    layout = layout or _layout_of(bare)
    if layout in ("table", "lists"):
        reader = tables.parse_rows if layout == "table" else tables.parse_lists
        return reader(NamedClauses(bare, name, chosen)), layout
    formula = expressions.parse(NamedClauses(text, name, chosen))
    return formula, "lines" if formula.notation == expressions.LINE_BY_LINE else "expression"


def _is_numbers(text: str) -> bool:
    first = list(islice(FIRST_CLAUSE.finditer(text), 3))
    if not first or (len(first) < 3 and NAME_WITH_C.search(text, first[-1].end())):
        return False  # DIMACS would take the clauses below some counts for comments
    is_literal = FIRST_LITERAL.match(first[0][0]) and not LABEL.match(first[0][0])
    is_table = tables.TITLES_BETWEEN_TABS.match(text)
    return bool(is_literal and not is_table and not NOT_ONLY_NUMBERS.search(text))


def _layout_of(text: str) -> str:
    unquoted = QUOTED.sub('""', text)
    below_title = unquoted.partition("\n")[2]
    if re.fullmatch(r'(?:[-+0-9.,;"\s]|(?<=\d)[eE])*+', below_title) and re.search(
        r"[,;]|\d\t", below_title
    ):
        return "lists" if LISTS.match(text) else "table"
    if expressions.has_operators(unquoted) or expressions.QUOTED_CLAUSES.fullmatch(text):
        return "expression"
    if LISTS.match(text):
        return "lists"
    # The comma of at(1,2) or of a comment is no delimiter.
    bare = re.sub(r"(?m)[(\[{][\w, ]*+[)\]}]|^c[ \t].*", "", unquoted)
    is_table = re.search('[,;"]', bare) or tables.TITLES_BETWEEN_TABS.match(text)
    return "table" if is_table else "expression"
