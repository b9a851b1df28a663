"""Putting a site in a folder, which may hold an earlier site and other people's files."""

import os
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from sls import InputError
from views.exports.site.files import ASSETS, Site, composed, is_marked


def check(folder: Path, paths: Iterable[str]) -> None:
    """Refuse a folder that cannot be written, or in which other files have these paths."""
    for needed in folder, folder / ASSETS:
        existing = next(each for each in (needed, *needed.parents) if os.path.lexists(each))
        if not existing.is_dir():
            raise InputError(f"{existing}: this is a file, and the site needs a folder there.")
        try:
            TemporaryFile(dir=existing).close()  # only trying tells, on Windows and network drives
        except OSError as error:
            raise InputError(f"{existing}: cannot be written ({error.strerror}).") from None
    for path in (folder / path for path in paths):
        if os.path.lexists(path) and not _is_own(path):
            raise InputError(
                f"{path}: flipscope publish did not write this, so it will not replace it. "
                f"Move it away, or name another folder, such as {folder / 'lessons'}."
            )


def write(site: Site, folder: Path) -> None:
    """All is written before anything is replaced, so a full disk leaves an earlier site whole."""
    check(folder, site.files)
    folder.mkdir(parents=True, exist_ok=True)
    try:  # within the folder, since it may be a drive of its own
        with TemporaryDirectory(dir=folder, prefix=".flipscope-") as temporary:
            staged = {path: Path(temporary, Path(path).name) for path in site.files}
            for path, content in site.files.items():
                staged[path].write_bytes(content)
            (folder / ASSETS).mkdir(exist_ok=True)
            for path, file in staged.items():
                file.replace(folder / path)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror}).") from None
    _remove_stale(site, folder)


def _remove_stale(site: Site, folder: Path) -> None:
    current = {Path(path).name for path in site.files}
    for path in [*folder.glob("*.html"), *(folder / ASSETS).iterdir()]:
        if composed(path.name) not in current and _is_own(path):
            path.unlink()


def _is_own(path: Path) -> bool:
    if path.is_symlink() or not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        return is_marked(path.name, file.readline(1000))
