"""What an output's suffix promises. A suffix that names no known format promises nothing."""

from pathlib import Path
from typing import NamedTuple

from sls.model.errors import InputError


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]  # the usual one first


HTML = Format("a web page", (".html", ".htm"))
CSV = Format("CSV", (".csv",))
DIMACS = Format("DIMACS CNF", (".cnf", ".dimacs", ".gz", ".bz2", ".xz"))
SAVED_RUN = Format("a saved run", (".flips", ".zip", ".json", ".gz"))  # it opens by its content

PICTURES = {".svg", ".svgz", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp", ".tif"}
PICTURES |= {".tiff", ".pdf", ".eps", ".ps", ".emf", ".mp4", ".webm", ".mov"}
OTHERS = {".doc", ".docx", ".odt", ".ppt", ".pptx", ".odp", ".xls", ".xlsx", ".ods", ".md", ".tex"}
OTHERS |= {".ipynb", ".xml", ".tsv", ".parquet", ".npy", ".npz", ".tar", ".tgz", ".zst", ".lzma"}
KNOWN = PICTURES.union(OTHERS, *(each.suffixes for each in (HTML, CSV, DIMACS, SAVED_RUN)))


def check_suffix(output: str, written: Format) -> None:
    path = Path(output)
    suffix = path.suffix.lower()
    if suffix in KNOWN and suffix not in written.suffixes:
        promise = "a picture" if suffix in PICTURES else "another format"
        raise InputError(
            f'{output}: this is written as {written.name}, but "{path.suffix}" promises {promise}. '
            f"Name it {path.with_suffix(written.suffixes[0])}."
        )
