"""The formulas in a tar or zip archive. Nothing is unpacked to disk."""

import io
import re
import tarfile
import zipfile
from collections import Counter
from collections.abc import Iterator
from posixpath import basename, normpath
from typing import IO

from sls.formats import compression
from sls.model import limits
from sls.model.errors import InputError
from sls.model.wording import listed

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")  # with members, and without
FORMULA_SUFFIXES = (".cnf", ".dimacs", ".wcnf")
NON_FORMULA_FILES = re.compile(
    r"(^|/)(\.[^/]|__MACOSX/)|(^|/)(read_?me|licen[cs]e|copying|descr)[^/]*(?<!\.cnf)$"
    r"|\.(md|pdf|html?|png|jpe?g)$",
    re.IGNORECASE,
)
WORKBOOK_PARTS = ("xl/workbook.xml", "content.xml")
CORRUPTION_ERRORS = (*compression.CORRUPTION_ERRORS, tarfile.TarError, zipfile.BadZipFile)
UNREADABLE = (*CORRUPTION_ERRORS, RuntimeError, ValueError, OverflowError)


def is_archive(data: bytes) -> bool:
    """Whether data that is no longer compressed is a zip or tar archive."""
    return data.startswith(ZIP_MAGIC) or (data[257:262] == b"ustar" and b"\0" in data[:257])


def is_saved_run(data: bytes) -> bool:
    """A saved run is a zip archive too. One that is cut short is known by its first member."""
    if not data.startswith(ZIP_MAGIC):
        return False
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except UNREADABLE:
        return data[30:38] == b"run.json"
    return "run.json" in names and any(name.endswith(".npy") for name in names)


def members(data: bytes, name: str) -> dict[str, bytes]:
    """An archive's files by their paths, apart from a README and the like."""
    if is_saved_run(data):
        raise InputError(
            f"{name}: this is a saved run, not a formula. Open it with serve, diagnose or sls.load."
        )
    found: dict[str, bytes] = {}
    taken = 0
    try:
        for count, (path, stream) in enumerate(_files(data, name), 1):
            limits.check(count, limits.ARCHIVE_FILES, "files", name)
            if not NON_FORMULA_FILES.search(path):
                packed = compression.read_limited(stream, name, limits.FILE_BYTES, taken)
                found[path] = compression.unpacked(packed, f"{name}/{path}", taken)
                taken += len(found[path])
    except InputError:
        raise
    except UNREADABLE:
        kind = "zip" if data.startswith(ZIP_MAGIC) else "tar"
        raise InputError(
            f"{name}: the {kind} archive is cut short or damaged. Fetch the file again."
        ) from None
    if not found:
        raise InputError(f"{name}: this archive holds no formula.")
    return found


def formulas_among(files: dict[str, bytes]) -> dict[str, str]:
    """The paths of an archive's formulas, by the shortest names that tell them apart."""
    marked = [path for path in files if compression.suffix_of(path) in FORMULA_SUFFIXES]
    paths = sorted(marked or files)
    namesakes = Counter(map(basename, paths))
    return {basename(path) if namesakes[basename(path)] == 1 else path: path for path in paths}


def member(data: bytes, name: str, wanted: str) -> bytes:
    """One file of an archive, by its path or its short name."""
    data = compression.unpacked(data, name)
    if not is_archive(data):
        raise InputError(f'{name}: this is no archive or folder, so it holds no "{wanted}".')
    files = members(data, name)
    formulas = formulas_among(files)
    if (path := formulas.get(wanted, wanted)) not in files:
        raise InputError(f'{name}: it holds no "{wanted}", only {listed(list(formulas), 10)}.')
    return files[path]


def _files(data: bytes, name: str) -> Iterator[tuple[str, IO[bytes]]]:
    if data.startswith(ZIP_MAGIC):
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            for entry in zipped.infolist():
                if entry.filename in WORKBOOK_PARTS:
                    raise InputError(f"{name}: this is a workbook. Save its sheet as CSV.")
                if entry.flag_bits & 1:
                    raise InputError(f"{name}: this archive has a password. Unpack it first.")
                if not entry.filename.endswith("/"):
                    yield normpath(entry.filename.replace("\\", "/")), zipped.open(entry)
        return
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
        for item in tar:
            if item.isfile() and (stream := tar.extractfile(item)):
                yield normpath(item.name.encode(errors="replace").decode()), stream
        if not data.startswith(bytes(tarfile.BLOCKSIZE), tar.offset):
            raise EOFError  # tarfile takes a cut between two members for the end
