"""Each kind of event has one colour and one shape, in every view."""

from typing import NamedTuple

from sls import Kind


class Mark(NamedTuple):
    glyph: str
    colour: str  # one of the palette's hues
    label: str


_SHAPES = {
    Kind.FLIP: ("→", "sky"),
    Kind.LOCAL_MINIMUM: ("●", "orange"),
    Kind.WEIGHT_BUMP: ("▲", "red"),
    Kind.RESOLVENT_ADDED: ("◆", "green"),
    Kind.ISLAND_TRAP: ("■", "ink"),
    Kind.RESTART: ("↻", "ink"),
    Kind.SMOOTHING: ("▽", "blue"),
    Kind.CLAUSE_ADDED: ("◇", "green"),
    Kind.MINTERM_MOVE: ("◐", "green"),
    Kind.DECISION: ("▼", "blue"),
    Kind.PROPAGATION: ("⇒", "green"),
    Kind.BACKTRACK: ("↶", "red"),
    Kind.LEVEL_CHANGE: ("≡", "grey"),
    Kind.WEIGHT_TRANSFER: ("⇄", "blue"),
    Kind.NEW_BEST: ("☆", "green"),
    Kind.SOLVED: ("★", "green"),
}
MARKS = {kind: Mark(*shape, kind.label) for kind, shape in _SHAPES.items()}
REVISIT = Mark("↺", "pink", "revisit")
