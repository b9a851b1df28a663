"""What an output's suffix promises. A suffix that names no known format promises nothing."""

import sys
from pathlib import Path
from typing import NamedTuple

from sls.model.errors import InputError


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]  # the usual one first


HTML = Format("a web page", (".html", ".htm"))
CSV = Format("CSV", (".csv",))
DIMACS = Format("DIMACS CNF", (".cnf", ".wcnf", ".dimacs", ".gz", ".bz2", ".xz"))
SAVED_RUN = Format("a saved run", (".flips", ".zip"))

PICTURES = {".svg", ".svgz", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp", ".tif"}
PICTURES |= {".tiff", ".pdf", ".eps", ".ps", ".emf", ".mp4", ".webm", ".mov"}
OTHERS = {".doc", ".docx", ".odt", ".ppt", ".pptx", ".odp", ".xls", ".xlsx", ".ods", ".md", ".tex"}
OTHERS |= {".ipynb", ".xml", ".tsv", ".parquet", ".npy", ".npz", ".tar", ".tgz", ".zst", ".lzma"}
OTHERS |= {".json", *HTML.suffixes, *CSV.suffixes, *DIMACS.suffixes, *SAVED_RUN.suffixes}


def check_suffix(output: str, written: Format) -> None:
    path = Path(output)
    suffix = path.suffix.lower()
    problem = f'this is written as {written.name}, but "{path.suffix}" promises'
    if suffix in PICTURES:
        usual = path.with_suffix(written.suffixes[0])
        raise InputError(f"{output}: {problem} a picture. Name it {usual}.")
    if suffix in OTHERS and suffix not in written.suffixes:  # scripts may rely on such a name
        print(f"{output}: warning: {problem} another format.", file=sys.stderr)
