"""Local search for SAT that can be stepped, rewound and questioned."""

from sls.errors import InputError
from sls.events import Event, Kind
from sls.experiments.runner import compare
from sls.formats.dimacs import parse, read
from sls.formats.foreign import read_trace
from sls.formats.saved import load
from sls.formula import Formula
from sls.moves import Bump, Flip, Resolve
from sls.plugins import algorithm
from sls.position import Position
from sls.run import Run
from sls.snapshot import Snapshot

__all__ = [
    "Bump",
    "Event",
    "Flip",
    "Formula",
    "InputError",
    "Kind",
    "Position",
    "Resolve",
    "Run",
    "Snapshot",
    "algorithm",
    "compare",
    "load",
    "parse",
    "read",
    "read_trace",
]
