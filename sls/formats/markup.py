"""Markup around a formula: comments, its name, bullets and labels.

It is blanked and not removed, so that an error still names the right line and column.
"""

import re

from sls.formats.notations import Ambiguous, Notation
from sls.formats.other_formats import error_at

FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # Markdown's
# A remark runs to the end of its line. Quoted text, the title "#" and "#REF!" begin none.
REMARK = re.compile(r"""("[^"\n]*"|#(?=[,;])|#[A-Z/0]+[!?]|#N/A)|(?:(?<!\S)#|%|//|(?<=\S) -- ).*""")
TYPESETTING = re.compile(  # LaTeX's
    r"\\\\|\\[][()]|\\[,;!]|\\(?:q?quad|[bB]igg?[lr]?)\b|\\(?:begin|end)\{\w+\*?\}"
)
DEFINITION = re.compile(
    r"\A[\s$]*\\?(\w{1,40})(?:\([\w, ]{0,200}\))?[ \t]*(?::=|=(?![=>]))"
)  # "F ="
LINE = re.compile(r"^[ \t]*+(?!c\b|[#%]|//)\S.*", re.MULTILINE)  # but no comment
BULLET = re.compile(r"^[ \t]*[-*•][ \t]", re.MULTILINE)
LABEL = re.compile(  # "1.", "(1)", "C1:" or "Clause 1 ="
    r"^[ \t]*(?:\(?(\d{1,9})[.):](?=[ \t])|[^\W\d]{1,9}[ _]?(\d{1,9})[ \t]*(?::|=(?![=>])))",
    re.MULTILINE,
)
OTHER_NEGATION = re.compile(r"[~!¬∼￢]|-\w|\b(?i:not)\b")


def without_fences(text: str) -> str:
    return FENCE.sub("", text) if text.startswith("```") else text


def without_remarks(text: str) -> str:
    return REMARK.sub(lambda remark: remark[1] or "", text)


def without_markers(text: str, name: str, chosen: Notation) -> str:
    """Without typesetting, and without a bullet or a running label before every line."""
    if "\\" in text:
        text = TYPESETTING.sub(blank, text)
    if _has_labels(text):
        return LABEL.sub(blank, text)
    if _has_bullets(text, name, chosen):
        return BULLET.sub(blank, text)
    defined = DEFINITION.match(text)  # "a = b" is an equivalence if a is a variable too
    if defined and not re.search(rf"(?<![\w'\"]){defined[1]}\b(?![\[({{])", text[defined.end() :]):
        return DEFINITION.sub(blank, text)
    return text


def _has_labels(text: str) -> bool:
    if not LABEL.search(text):
        return False
    labels = [LABEL.match(line) for line in LINE.findall(text)]
    numbers = [label and int(label[1] or label[2]) for label in labels]
    return len(numbers) > 1 and numbers in ([*range(n, n + len(numbers))] for n in (0, 1))


def _has_bullets(text: str, name: str, chosen: Notation) -> bool:
    """The bullet "-" is also a sign. It is taken for a bullet if "not" is written otherwise."""
    first = BULLET.search(text)
    if not first or not all(map(BULLET.match, LINE.findall(text))):
        return False
    if "-" not in first[0] or OTHER_NEGATION.search(text) or "bullets" in chosen:
        return True
    if len(LINE.findall(text)) == 1 or "lines" in chosen or "expression" in chosen:
        return False
    error = error_at(text, text.index("-"), name, 'this "-" may be a bullet, or mean "not".')
    raise Ambiguous.between(error, chosen, "bullets", "lines", "expression")


def blank(found: re.Match[str]) -> str:
    return re.sub(".", " ", found[0])
