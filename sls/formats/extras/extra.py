"""What a rule finds."""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

from sls.model.formula import Formula

WORD = re.compile(r"\w+")


class Fit(IntEnum):
    NONE = 0
    UNLIKELY = 1  # the plain reading is taken, with a warning
    DOUBTFUL = 2  # it is never taken without asking
    GOOD = 3  # it is taken if no other reading is as likely


class Extra(NamedTuple):
    rest: str  # the text without it
    position: int
    doubt: str  # completes "It may be that"
    fit: Callable[[Formula], Fit]  # how well it goes with the formula in the rest
    skipped: str = ""  # a warning, if text is left unread
    comments: Sequence[str] = ()
    is_guess: bool = False  # then an error in the rest is not worth reporting
