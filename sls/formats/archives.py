"""The formulas in a tar or zip archive. Nothing is unpacked to disk."""

import io
import re
import stat
import tarfile
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterator
from posixpath import basename, dirname, join, normpath
from typing import IO, NamedTuple

from sls.formats import compression
from sls.model import limits
from sls.model.errors import InputError
from sls.model.wording import listed

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")  # with members, and without
FORMULA_SUFFIXES = (".cnf", ".dimacs", ".wcnf")
HEADER = re.compile(rb"(?:\s|c.*\n)*+p[ \t]+w?cnf\s", re.IGNORECASE)
HIDDEN = re.compile(r"(^|/)\.")
DOCUMENT = re.compile(  # one with a plain name, such as README.txt, is passed over without a word
    r"(?:^|/)(?:read_?me|licen[cs]e|copying|descr(?:iption)?)(?:(?P<plain>(?:\.\w+)?)|[^/]*)$"
    r"|\.(?:md|html?)$",
    re.IGNORECASE,
)
NEVER_A_FORMULA = re.compile(r"(?i)(^|/)(\._|__MACOSX/|\.git/|\.DS_Store$)|\.(pdf|png|jpe?g)$")
UTF8_NAME = 0x800  # a flag of a zip's entry
ZIP_METHODS = {1: "Shrink", 6: "Implode", 9: "Deflate64", 93: "zstd", 95: "xz", 98: "PPMd"}
WORKBOOK_PARTS = ("xl/workbook.xml", "content.xml")
CORRUPTION_ERRORS = (*compression.CORRUPTION_ERRORS, tarfile.TarError, zipfile.BadZipFile)
UNREADABLE = (*CORRUPTION_ERRORS, RuntimeError, ValueError, OverflowError)


class Contents(NamedTuple):
    files: dict[str, bytes]  # by path
    formulas: dict[str, str]  # their paths, by the shortest names that tell them apart
    others: list[str]  # the paths of whatever else might have been a formula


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


def contents(data: bytes, name: str) -> Contents:
    if is_saved_run(data):
        raise InputError(
            f"{name}: this is a saved run, not a formula. Open it with serve, diagnose or sls.load."
        )
    try:
        files, others = _unpacked(data, name)
    except InputError:
        raise
    except UNREADABLE:
        kind = "zip" if data.startswith(ZIP_MAGIC) else "tar"
        raise InputError(
            f"{name}: the {kind} archive is cut short or damaged. Fetch the file again."
        ) from None
    ranks = {path: _rank(path, content) for path, content in files.items()}
    best = max(ranks.values(), default=0)
    paths = sorted(path for path, rank in ranks.items() if rank == best > 0)
    others += [path for path in sorted(files.keys() - paths) if ranks[path] or not _is_plain(path)]
    if not paths:
        only = f", only {listed(others, 10)}" if others else ""
        raise InputError(f"{name}: this archive holds no formula{only}.")
    namesakes = Counter(map(basename, paths))
    formulas = {basename(path) if namesakes[basename(path)] == 1 else path: path for path in paths}
    return Contents(files, formulas, others)


def _rank(path: str, content: bytes) -> int:
    """How surely a file is a formula. Those of the highest rank are read."""
    is_marked = compression.suffix_of(path) in FORMULA_SUFFIXES
    if not is_marked and (HIDDEN.search(path) or DOCUMENT.search(path)):
        return 2 if HEADER.match(content) else 0
    return 1 if HIDDEN.search(path) else 2 + is_marked


def _is_plain(path: str) -> bool:
    return bool((document := DOCUMENT.search(path)) and document["plain"] is not None)


def member(data: bytes, name: str, wanted: str) -> bytes:
    """One file of an archive, by its path or its short name."""
    data = compression.unpacked(data, name)
    if not is_archive(data):
        raise InputError(f'{name}: this is no archive or folder, so it holds no "{wanted}".')
    files, formulas, _ = contents(data, name)
    path = _plain_path(wanted)
    if (path := formulas.get(path, path)) not in files:
        raise InputError(f'{name}: it holds no "{wanted}", only {listed(list(formulas), 10)}.')
    return files[path]


def _unpacked(data: bytes, name: str) -> tuple[dict[str, bytes], list[str]]:
    """The files by their paths, and those left out, in words. Of namesakes the last counts."""
    files, links, taken = dict[str, bytes](), dict[str, str](), 0
    left_out: list[str] = []
    entries = _zip_entries(data, name) if data.startswith(ZIP_MAGIC) else _tar_entries(data)
    for count, (given, source) in enumerate(entries, 1):
        limits.check(count, limits.ARCHIVE_FILES, "files", name)
        if NEVER_A_FORMULA.search(path := _plain_path(given)):
            continue
        if isinstance(source, str):
            links[path] = _plain_path(source)
            continue
        packed = compression.read_limited(source, name, limits.FILE_BYTES, taken)
        content = compression.unpacked(packed, f"{name}/{path}", taken)
        taken += len(content)
        if files.get(path, content) != content:
            left_out.append(f"an earlier {path}")
        files[path] = content
    while linked := {path: files[target] for path, target in links.items() if target in files}:
        taken += sum(map(len, linked.values()))
        limits.check(taken, limits.FILE_BYTES, "bytes", name)
        files |= linked
        links = {path: target for path, target in links.items() if path not in linked}
    return files, left_out + [f"{path} (a broken link)" for path in links]


def _plain_path(path: str) -> str:
    """Without a leading "/" or "../", and with accents composed as people type them."""
    path = normpath(unicodedata.normalize("NFC", path).replace("\\", "/"))
    return re.sub(r"\A(?:\.\./|/)+", "", path)


def _decoded(name: bytes, code_page: str) -> str:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode(code_page)


def _zip_entries(data: bytes, name: str) -> Iterator[tuple[str, IO[bytes] | str]]:
    """Each file's path, with its content or the path that it links to."""
    with zipfile.ZipFile(io.BytesIO(data)) as zipped:
        for entry in zipped.infolist():
            path = entry.filename
            if not entry.flag_bits & UTF8_NAME:  # many programs write UTF-8 without saying so
                path = _decoded(path.encode("cp437", "replace"), "cp850")
            if path in WORKBOOK_PARTS:
                raise InputError(f"{name}: this is a workbook. Save its sheet as CSV.")
            if entry.flag_bits & 1:
                raise InputError(f"{name}: this archive has a password. Unpack it first.")
            if entry.is_dir():
                continue
            try:
                stream = zipped.open(entry)
            except NotImplementedError:
                method = ZIP_METHODS.get(entry.compress_type, f"method {entry.compress_type}")
                raise InputError(
                    f"{name}: {path} was packed with {method}, a compression that Flipscope "
                    "cannot read in a zip. Unpack it first."
                ) from None
            is_link = stat.S_ISLNK(entry.external_attr >> 16)
            yield (
                path,
                join(dirname(path), _decoded(stream.read(4096), "cp850")) if is_link else stream,
            )


def _tar_entries(data: bytes) -> Iterator[tuple[str, IO[bytes] | str]]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:", encoding="utf-8") as tar:
        for item in tar:
            path, target = (
                _decoded(text.encode(errors="surrogateescape"), "latin-1")
                for text in (item.name, item.linkname)
            )
            if item.issym() or item.islnk():
                yield path, join(dirname(path), target) if item.issym() else target
            elif item.isfile() and (stream := tar.extractfile(item)):
                yield path, stream
        if not data.startswith(bytes(tarfile.BLOCKSIZE), tar.offset):
            raise EOFError  # tarfile takes a cut between two members for the end
