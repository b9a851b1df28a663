"""What a visitor must pick before a file opens: one of its formulas, a notation, an encoding."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple

from sls.formats import graphs, notations
from sls.formats.notations import LAYOUTS, NOTATIONS, Ambiguous
from sls.formats.reader import SeveralFormulas
from sls.formats.unencoded import Unencoded, UnencodedGraph, UnencodedPuzzle
from sls.generators.colouring import colouring_of
from sls.model.errors import InputError
from sls.model.wording import counted
from views.state import instances
from views.state.uploads import Upload

Opener = Callable[[Upload], Awaitable[None]]
QUESTIONS = (SeveralFormulas, Ambiguous, Unencoded)  # the errors that a choice can settle


class FileChoice(NamedTuple):
    dialog: str
    text: str
    options: dict[Upload, str]  # the file as it would be read, and that in words
    open: Opener
    suggested: str | None = None  # an option's words. By default, the first

    @classmethod
    def after(cls, error: InputError, file: Upload, open: Opener) -> "FileChoice":
        if isinstance(error, Ambiguous):
            return cls("notation", error.problem, _in_notations(file, error.choices), open)
        if isinstance(error, UnencodedPuzzle):
            return cls._to_encode_puzzle(error, file, open)
        if isinstance(error, UnencodedGraph):
            return cls._to_encode_graph(error, file, open)
        assert isinstance(error, SeveralFormulas)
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

    @classmethod
    def _to_encode_puzzle(cls, found: UnencodedPuzzle, file: Upload, open: Opener) -> "FileChoice":
        recipe = instances.recipe("sudoku", {"puzzle": found.puzzle}, 1)  # a link can carry it
        encoded = file._replace(encode=partial(instances.instance, recipe))
        text = f"{found.problem} It can be encoded, with a variable for each digit in each square."
        return cls("puzzle", text, {encoded: "Sudoku"}, open)

    @classmethod
    def _to_encode_graph(cls, found: UnencodedGraph, file: Upload, open: Opener) -> "FileChoice":
        options = {
            file._replace(encode=partial(colouring_of, found.graph, colours)): str(colours)
            for colours in range(2, graphs.COLOURS + 1)
        }
        text = (
            f"{found.problem} Its colouring can be encoded. A greedy colouring takes "
            f"{counted(found.enough_colours, 'colour')}; with fewer there may be no solution."
        )
        return cls("graph", text, options, open, str(found.colours))


def _in_notations(file: Upload, choices: dict[str, str]) -> dict[Upload, str]:
    return {file._replace(notation=words): f"{words}: {text}" for words, text in choices.items()}
