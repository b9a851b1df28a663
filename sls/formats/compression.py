"""Compressed data, told by its first bytes and never unpacked past a limit."""

import bz2
import gzip
import io
import lzma
import sys
import zlib
from collections.abc import Callable
from typing import IO, Any

from sls.model import limits
from sls.model.errors import InputError
from sls.model.job import checkpoint

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ\x00": ("xz", lzma.open),
    b"\x5d\x00\x00": ("lzma", lzma.open),
    b"\x28\xb5\x2f\xfd": ("zstd", zstd.open),
    b"\x50\x2a\x4d\x18": ("zstd", zstd.open),  # as pzstd writes it
}
UNSUPPORTED = {
    b"\x1f\x9d": "compress (.Z)",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!\x1a": "RAR",
    b"\x04\x22\x4d\x18": "LZ4",
    b"LZIP\x01": "lzip",
    b"\x89LZO": "lzop",
}
SUFFIXES = (".gz", ".bz2", ".xz", ".lzma", ".zst")
CORRUPTION_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zstd.ZstdError)


def read_limited(stream: IO[bytes], name: str, most: int, taken: int = 0) -> bytes:
    """All of a stream, if that and the bytes already `taken` come to no more than `most`."""
    parts: list[bytes] = []
    while part := stream.read(4 * limits.MEGABYTE):
        checkpoint(2 * len(part) * (len(parts) + 1))  # joining them takes as much again
        parts.append(part)
        taken += len(part)
        if taken > most:
            raise InputError(f"{name}: its size is past the limit of {most // limits.MEGABYTE} MB.")
    return b"".join(parts)


def unpacked(data: bytes, name: str, taken: int = 0) -> bytes:
    for magic, kind in UNSUPPORTED.items():
        if data.startswith(magic):
            raise InputError(f"{name}: this was packed with {kind}. Unpack it first.")
    for magic, (kind, opener) in COMPRESSIONS.items():
        if data.startswith(magic):
            try:
                return read_limited(opener(io.BytesIO(data)), name, limits.FILE_BYTES, taken)
            except CORRUPTION_ERRORS:
                raise InputError(
                    f"{name}: the {kind} data is cut short or damaged. Fetch the file again."
                ) from None
    return data


def suffix_of(name: str) -> str:
    """Such as ".cnf" for "Queens.CNF.gz"."""
    name = name.lower()
    stem = name.rpartition(".")[0] if name.endswith(SUFFIXES) else name
    return stem[stem.rfind(".") :] if "." in stem else ""
