"""Local search for SAT that can be stepped, rewound and questioned."""

from sls.experiments.runner import compare
from sls.formats.reader import parse, read
from sls.maps.landscape import landscape
from sls.model.errors import InputError
from sls.model.events import Event, Kind
from sls.model.formula import Formula
from sls.recorder import Recorder
from sls.run import Run, load, read_trace
from sls.runs.moves import Bump, Flip, Resolve, Restart
from sls.runs.plugins import algorithm
from sls.runs.position import Position
from sls.runs.snapshot import Snapshot

__all__ = [
    "Bump",
    "Event",
    "Flip",
    "Formula",
    "InputError",
    "Kind",
    "Position",
    "Recorder",
    "Resolve",
    "Restart",
    "Run",
    "Snapshot",
    "algorithm",
    "compare",
    "landscape",
    "load",
    "parse",
    "read",
    "read_trace",
]
