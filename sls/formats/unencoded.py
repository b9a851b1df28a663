"""Problems that are not formulas yet. The reader refuses them, and says how to encode them."""

import shlex

from sls.formats import graphs, puzzles
from sls.formats.notations import Notation
from sls.model.errors import InputError
from sls.model.wording import counted

PREAMBLE = 100_000  # characters, within which a graph has its header


class Unencoded(InputError):
    """`problem` says what a text is, and the message adds the command that encodes it."""

    def __init__(self, name: str, problem: str, command: str) -> None:
        self.name, self.problem = name, f"{name}: this is {problem}, not a formula."
        super().__init__(f"{self.problem} Encode it with: flipscope generate {command}")


class UnencodedPuzzle(Unencoded):
    def __init__(self, name: str, found: list[str]) -> None:
        self.puzzle = found[0]
        givens = len(self.puzzle) - self.puzzle.count(puzzles.BLANK)
        kind = "a list of Sudokus, the first" if found[1:] else "a Sudoku"
        command = f"sudoku --set puzzle={self.puzzle} -o sudoku.cnf"
        super().__init__(name, f"{kind} with {counted(givens, 'given')}", command)


class UnencodedGraph(Unencoded):
    def __init__(self, graph: graphs.Graph, enough_colours: int, path: str) -> None:
        self.graph, self.enough_colours = graph, enough_colours
        self.colours = min(max(enough_colours, 2), graphs.COLOURS)  # to suggest
        size = f"{counted(graph.nodes, 'node')} and {counted(len(graph.edges), 'edge')}"
        options = f"--graph {shlex.quote(path)} --set colours={self.colours} -o colouring.cnf"
        super().__init__(graph.name, f"a graph of {size}", f"colouring {options}")

    def at(self, path: str) -> "UnencodedGraph":
        """The same, with the file's whole path in the command. The reader knows only its name."""
        return UnencodedGraph(self.graph, self.enough_colours, path)


def refuse(text: str, name: str, chosen: Notation) -> None:
    """Raise Unencoded if a text is a puzzle or a graph, or an InputError if it is a faulty one.

    Rows of digits may be clauses after all, if a notation is chosen.
    """
    if graphs.HEADER.search(text, 0, PREAMBLE):
        graph = graphs.parse(text, name)
        raise UnencodedGraph(graph, graph.greedy_colours(), name)
    try:
        found = [] if chosen else puzzles.found_in(text)
    except InputError as error:
        raise InputError(f"{name}: this looks like a Sudoku, but {error}") from None
    if found:
        raise UnencodedPuzzle(name, found)
