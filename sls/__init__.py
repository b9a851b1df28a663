"""Local search for SAT that can be stepped, rewound and questioned."""

from sls.errors import InputError
from sls.formats.dimacs import parse, read
from sls.formula import Formula

__all__ = ["Formula", "InputError", "parse", "read"]
