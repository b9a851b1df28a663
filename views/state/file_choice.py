"""What a visitor must pick before a file can be read: one of its formulas, or its notation."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from sls.formats import notations
from sls.formats.notations import LAYOUTS, NOTATIONS, Ambiguous
from sls.formats.reader import SeveralFormulas
from views.state.uploads import Upload

Opener = Callable[[Upload], Awaitable[None]]


class FileChoice(NamedTuple):
    dialog: str
    text: str
    options: dict[Upload, str]  # the file as it would be read, and that in words
    open: Opener

    @classmethod
    def after(cls, error: SeveralFormulas | Ambiguous, file: Upload, open: Opener) -> "FileChoice":
        if isinstance(error, Ambiguous):
            return cls("notation", error.problem, _in_notations(file, error.choices), open)
        members = {file._replace(member=name): name for name in error.names}
        return cls("archive", f"{file.name} holds {len(members):,} formulas.", members, open)

    @classmethod
    def to_read_again(cls, file: Upload, read_as: str, open: Opener) -> "FileChoice":
        choices = dict(NOTATIONS)
        if chosen := notations.checked(file.notation):
            more = (word for word in NOTATIONS if word not in (*chosen, *LAYOUTS))
            choices |= {notations.with_words(chosen, w): f"also {NOTATIONS[w]}" for w in more}
        options = {file._replace(notation=None): "Tell the notation from the content"}
        text = f"{file.member or file.name} was read as {read_as}."
        return cls("notation", text, options | _in_notations(file, choices), open)


def _in_notations(file: Upload, choices: dict[str, str]) -> dict[Upload, str]:
    return {file._replace(notation=words): f"{words}: {text}" for words, text in choices.items()}
