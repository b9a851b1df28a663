"""Bytes to and from disk. Every reader unpacks and decodes here; every writer is atomic."""

import codecs
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from sls.formats import archives
from sls.formats.compression import read_limited, unpacked
from sls.model import limits
from sls.model.errors import InputError

PathLike = str | os.PathLike[str]

STDIN = "standard input"  # the name of the file "-"

BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark begins like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# An invalid UTF-8 byte is decoded alone as cp1252, so that it corrupts no other character.
STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# What editors and web pages put in place of a space, a minus sign or a digit.
LOOKALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u2212\u2013", "-")
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
    | dict.fromkeys("\ufeff\u200b", "")
)


def read_bytes(path: PathLike, most: int = limits.FILE_BYTES) -> tuple[bytes, str]:
    """A file's content and short name. "-" is standard input; "set.zip/a.cnf" is in an archive."""
    if path == "-":
        return read_limited(sys.stdin.buffer, STDIN, most), STDIN
    try:
        file = file_on_disk(path)
        with file.open("rb") as stream:
            data = read_limited(stream, file.name, most)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if file != Path(path):
        data = archives.member(data, file.name, Path(path).relative_to(file).as_posix())
    return data, Path(path).name


def file_on_disk(path: PathLike) -> Path:
    """The archive that a path leads into, or else the path itself."""
    return next((parent for parent in Path(path).parents if parent.is_file()), Path(path))


def text_of(data: bytes, name: str) -> str:
    """A file's text with plain line ends, whatever its compression and encoding."""
    data = unpacked(data, name)
    if archives.is_archive(data):
        raise InputError(f"{name}: this is an archive or a saved run, not a text file.")
    text = _decoded(data, lenient=True)
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file.")
    if not text.isascii():
        text = text.translate(STRAY_BYTES).translate(LOOKALIKES)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def strict_text_of(data: bytes, name: str) -> str:
    """Decode Unicode text, and refuse anything else rather than guess its code page."""
    try:
        return _decoded(data, lenient=False)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not UTF-8. Save it as UTF-8.") from None


def _decoded(data: bytes, lenient: bool) -> str:
    errors = "replace" if lenient else "strict"
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors)
    if len(data) >= 4 and (data[0] == data[2] == 0) != (data[1] == data[3] == 0):
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors)
    return data.decode("utf-8-sig", "surrogateescape" if lenient else "strict")


@contextmanager
def atomic_write(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream whose content takes the place of `path` only once all of it is on disk."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as stream:  # a device or a pipe must not be replaced
                yield stream
            return
        target = Path(path).resolve()
        temporary = _temporary_for(target)
        try:
            with temporary.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def write_text(path: PathLike, text: str) -> None:
    with atomic_write(path) as stream:
        stream.write(text.encode(errors="replace"))


def check_writable(path: PathLike) -> None:
    """Refuse an unwritable path before the work, rather than after."""
    if path == "-":
        raise InputError('This cannot go to standard output. Name a file in place of "-".')
    try:
        problem = _why_unwritable(Path(path))
    except OSError as error:
        problem = error.strerror
    if problem:
        raise InputError(f"{path}: cannot be written ({problem}).")


def _why_unwritable(path: Path) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if not path.resolve().parent.is_dir():
        return "its folder does not exist"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if path.is_file() or not path.exists():
        temporary = _temporary_for(path.resolve())
        temporary.touch(exist_ok=False)  # only trying tells, on Windows and on network drives
        temporary.unlink()
    return None


def _temporary_for(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
