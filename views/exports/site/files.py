"""The names of a site's files, and the first line by which a later run knows each as its own."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256
from pathlib import PurePath

INDEX = "index.html"
ASSETS = "flipscope-files"  # the folder of all but the pages
MARK = "{} is written by flipscope publish, which may replace or remove it."
COMMENTS = {
    ".html": "<!-- {} -->",
    ".js": "// {}",
    ".css": "/* {} */",
    ".cnf": "c {}",
    ".wcnf": "c {}",
}
MAX_STEM_BYTES = 100
RESERVED = re.compile(r"index|con|prn|aux|nul|(com|lpt)\d")  # all but the first by Windows


class Site:
    """Files by their paths. A page comes after the scripts and styles that it needs."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def add(self, path: str, text: str) -> str:
        comment = COMMENTS[PurePath(path).suffix].format(MARK.format(PurePath(path).name))
        self.files[path] = f"{comment}\n{text}".encode(errors="replace")
        return path

    def add_asset(self, stem: str, suffix: str, text: str) -> str:
        """Its name changes with its content, so no cache pairs a new page with an old script."""
        digest = sha256(text.encode(errors="replace")).hexdigest()[:10]
        return self.add(f"{ASSETS}/{stem}.{digest}{suffix}", text)


def is_marked(name: str, first_line: bytes) -> bool:
    """A copy under another name is not."""
    return f" {MARK.format(composed(name))}" in first_line.decode(errors="replace")


def composed(name: str) -> str:
    """As it was written. Some of Apple's file systems give "ö" back as two characters."""
    return unicodedata.normalize("NFC", name)


def page_names(keys: Iterable[str]) -> list[str]:
    return [INDEX, *(f"{stem}.html" for stem in stems_for(keys).values())]


def stems_for(keys: Iterable[str]) -> dict[str, str]:
    """A file name for each key that any system takes, and that differs by more than case."""
    stems: dict[str, str] = {}
    for key in keys:
        plain = composed(composed(key).casefold())
        words = "-".join(re.findall(r"\w+", plain)).lstrip("_") or "lesson"
        stem = base = words.encode()[:MAX_STEM_BYTES].decode(errors="ignore")
        number = 1
        while RESERVED.fullmatch(stem) or stem in stems.values():
            stem = f"{base}-{(number := number + 1)}"
        stems[key] = stem
    return stems
