"""Bytes to and from disk. Every reader unpacks and decodes here; every writer is atomic."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import secrets
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from sls import limits
from sls.errors import InputError

PathLike = str | os.PathLike[str]

COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ\x00": ("xz", lzma.open),
}
BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark begins like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What editors and web pages put in place of a space, a minus sign or a line end.
LOOKALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\ufeff\u200b", "")
)


def read_bytes(path: PathLike, most: int = limits.FILE_BYTES) -> tuple[bytes, str]:
    """A file's content and its short name. "-" is standard input."""
    if path == "-":
        return _bounded(sys.stdin.buffer, "standard input", most), "standard input"
    try:
        with Path(path).open("rb") as stream:
            return _bounded(stream, Path(path).name, most), Path(path).name
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None


def text_of(data: bytes, name: str) -> str:
    """A file's text with plain line ends, whatever its compression and encoding."""
    # Only comments can differ between code pages, so a guess cannot change a result.
    text = _decoded(_unpacked(data, name), code_page="cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file.")
    if not text.isascii():
        text = text.translate(LOOKALIKES)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def prose_of(data: bytes, name: str) -> str:
    """Text that people will read. A wrong guess at a code page would show, so none is made."""
    try:
        return _decoded(data, code_page="utf-8", errors="strict")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not UTF-8. Save it as UTF-8.") from None


def _bounded(stream: IO[bytes], name: str, most: int) -> bytes:
    parts, size = [], 0
    while part := stream.read(4 * limits.MEGABYTE):
        parts.append(part)
        size += len(part)
        if size > most:
            raise InputError(f"{name}: its size is past the limit of {most // limits.MEGABYTE} MB.")
    return b"".join(parts)


def _unpacked(data: bytes, name: str) -> bytes:
    if data.startswith(b"PK\x03\x04"):
        raise InputError(
            f"{name}: this is a zip archive or a saved run, not a text file. "
            "Unpack an archive first."
        )
    for magic, (kind, opener) in COMPRESSIONS.items():
        if data.startswith(magic):
            try:
                return _bounded(opener(io.BytesIO(data)), name, limits.FILE_BYTES)
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError(
                    f"{name}: the {kind} data is cut short or damaged. Fetch the file again."
                ) from None
    return data


def _decoded(data: bytes, code_page: str, errors: str) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors)
    if len(data) >= 4 and (data[0] == data[2] == 0) != (data[1] == data[3] == 0):
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors)
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode(code_page, errors)


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream whose content takes the place of `path` only once all of it is on disk."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as stream:  # a device or a pipe must not be replaced
                yield stream
            return
        target = Path(path).resolve()
        draft = _draft_of(target)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode(errors="replace"))


def check_writable(path: PathLike) -> None:
    """Refuse a hopeless path before the work, rather than after."""
    if path == "-":
        raise InputError('This cannot go to standard output. Name a file in place of "-".')
    try:
        problem = _obstacle(Path(path))
    except OSError as error:
        problem = error.strerror
    if problem:
        raise InputError(f"{path}: cannot be written ({problem}).")


def _obstacle(path: Path) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if not path.resolve().parent.is_dir():
        return "its folder does not exist"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if path.is_file() or not path.exists():
        draft = _draft_of(path.resolve())
        draft.touch(exist_ok=False)  # only trying tells, on Windows and on network drives
        draft.unlink()
    return None


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
