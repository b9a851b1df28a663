"""Graphs in the DIMACS format, as the colouring benchmarks have them."""

import re
from dataclasses import dataclass

from sls.model import limits
from sls.model.errors import InputError
from sls.model.job import checkpoint
from sls.model.wording import counted

NODES, EDGES = 100_000, 1_000_000
COLOURS = 50  # the most that a colouring may have
EDGE_BYTES = 400  # of memory, while it is read and coloured
LINES_PER_CHECK = 10_000

HEADER = re.compile(r"^[ \t]*+p[ \t]+(?:edges?|col)[ \t]+\d", re.IGNORECASE | re.MULTILINE)
COUNTS = re.compile(r"p (?:edges?|col) ([0-9]{1,18})(?: ([0-9]{1,18}))?", re.IGNORECASE)
EDGE = re.compile(r"(?:[eE] )?([0-9]{1,18}) ([0-9]{1,18})( -?[0-9.]+)?")
COMMENT = re.compile(r"(?:^[cC]|\s[cC]\s|[#%]|//).*")
UNUSED = re.compile(r"[nvdx] ", re.IGNORECASE)  # nodes' weights, and a drawing's coordinates


@dataclass(frozen=True, eq=False)
class Graph:
    name: str
    nodes: int
    edges: list[tuple[int, int]]  # sorted, each once, the lower node first; nodes count from 0
    warnings: list[str]

    def greedy_colours(self) -> int:
        """A number of colours that is enough, though fewer may be."""
        import networkx as nx  # slow to import

        return max(nx.greedy_color(nx.Graph(self.edges)).values(), default=0) + 1


def parse(text: str, name: str) -> Graph:
    """An edge may be repeated or reversed, and the header's counts may be wrong.

    >>> parse("p edge 3 3\\ne 1 2\\ne 2 1\\ne 3 2", "path").edges
    [(0, 1), (1, 2)]
    """
    header, pairs, warnings = _contents(text, name)
    announced = int(header[1]) if header else 0
    first = 0 if any(0 in pair for pair in pairs) else 1
    if first == 0:
        warnings.append("The nodes count from 0, so each one's number was raised by 1.")
    nodes = max(announced, max(map(max, pairs), default=0) + 1 - first)
    if not nodes:
        raise InputError(f"{name}: the graph has no nodes.")
    limits.check(nodes, NODES, "nodes", f"{name}, a graph")
    edges = sorted({(min(a, b) - first, max(a, b) - first) for a, b in pairs if a != b})
    if loops := len({a for a, b in pairs if a == b}):
        warnings.append(f"Left out {counted(loops, 'loop')}: no node can differ from itself.")
    if header and nodes > announced:
        warnings.append(f"The header announces {announced:,} nodes, but there are {nodes:,}.")
    # Some files count an edge once in each direction.
    if header and header[2] and int(header[2]) not in (len(pairs), len(edges), 2 * len(edges)):
        warnings.append(
            f"The header announces {int(header[2]):,} edges, but there are {len(edges):,}."
        )
    return Graph(name, nodes, edges, warnings)


def _contents(
    text: str, name: str
) -> tuple[re.Match[str] | None, list[tuple[int, int]], list[str]]:
    """The header, the edges as they are written, and warnings."""
    limits.check(text.count("\n"), 2 * EDGES + NODES, "lines", f"{name}, a graph")
    header, pairs, warnings = None, list[tuple[int, int]](), dict[str, None]()
    start = found.start() if (found := HEADER.search(text)) else 0
    first_line = text.count("\n", 0, start) + 1
    checkpoint(EDGE_BYTES * text.count("\n"))
    for number, written in enumerate(text.split("\n"), 1):
        if number % LINES_PER_CHECK == 0:
            checkpoint()
        line = " ".join(re.sub(r"[,;]", " ", COMMENT.sub("", written.strip())).split())
        if edge := EDGE.fullmatch(line):
            pairs.append((int(edge[1]), int(edge[2])))
        elif not header and (header := COUNTS.fullmatch(line)):
            continue
        elif line and number < first_line:
            warnings[f"The text before line {first_line} was skipped."] = None
        elif line and not UNUSED.match(line):
            raise InputError(f"{name}, line {number}: {_problem_with(line, bool(header))}")
        if (edge and edge[3]) or UNUSED.match(line):
            warnings["Weights and coordinates were ignored."] = None
    return header, pairs, list(warnings)


def _problem_with(line: str, has_header: bool) -> str:
    if not line.lower().startswith("p "):
        return f'expected an edge of the graph, such as "e 1 2", but found "{line[:30]}".'
    if has_header:
        return 'a second "p" line. A file holds one graph.'
    return f'a graph begins with "p edge NODES EDGES", not "{line[:30]}".'
