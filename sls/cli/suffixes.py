"""What an output's suffix promises. A suffix that names no known format promises nothing."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sls.model.errors import InputError
from sls.model.wording import listed


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]  # the usual one first


HTML = Format("a web page", (".html", ".htm"))
CSV = Format("CSV", (".csv",))
DIMACS = Format("DIMACS CNF", (".cnf", ".wcnf", ".dimacs", ".gz", ".bz2", ".xz"))
SAVED_RUN = Format("a saved run", (".flips", ".zip"))
PNG, SVG, GIF = Format("a PNG", (".png",)), Format("an SVG", (".svg",)), Format("a GIF", (".gif",))

PICTURES = {".svg", ".svgz", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp", ".tif"}
PICTURES |= {".tiff", ".pdf", ".eps", ".ps", ".emf", ".mp4", ".webm", ".mov"}
OTHERS = {".doc", ".docx", ".odt", ".ppt", ".pptx", ".odp", ".xls", ".xlsx", ".ods", ".md", ".tex"}
OTHERS |= {".ipynb", ".xml", ".tsv", ".parquet", ".npy", ".npz", ".tar", ".tgz", ".zst", ".lzma"}
OTHERS |= {".json", *HTML.suffixes, *CSV.suffixes, *DIMACS.suffixes, *SAVED_RUN.suffixes}


def format_among(output: str, formats: Sequence[Format]) -> Format:
    """The one that the suffix names, or else the first."""
    suffix = Path(output).suffix.lower()
    named = [each for each in formats if suffix in each.suffixes]
    if suffix in PICTURES and not named:
        usual = listed([each.suffixes[0] for each in formats], word="or")
        raise InputError(f'{output}: "{suffix}" is not a format that this writes. Use {usual}.')
    return (named or formats)[0]


def check_suffix(output: str, written: Format) -> None:
    path = Path(output)
    suffix = path.suffix.lower()
    if suffix in written.suffixes:
        return
    problem = f'this is written as {written.name}, but "{path.suffix}" promises'
    if suffix in PICTURES:
        usual = path.with_suffix(written.suffixes[0])
        raise InputError(f"{output}: {problem} a picture. Name it {usual}.")
    if suffix in OTHERS:  # scripts may rely on such a name
        print(f"{output}: warning: {problem} another format.", file=sys.stderr)
