"""Wildcards on Windows, whose shells leave them to the program.

Typer would expand them, but also the $NAME and %NAME% in a file's name or a password.
"""

import os
from collections.abc import Iterator
from glob import glob
from itertools import pairwise


def expanded(arguments: list[str]) -> Iterator[str]:
    """With * and ? and a leading ~ expanded, except in a password or the name of a file."""
    for option, argument in pairwise(["", *arguments]):
        if option == "--password" or os.path.lexists(argument):
            yield argument
        else:
            pattern = os.path.expanduser(argument)  # noqa: PTH111
            yield from sorted(glob(pattern, recursive=True)) or [pattern]  # noqa: PTH207
