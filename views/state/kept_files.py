"""The folder of visitors' work: private to the server's user, bounded in size, and expiring.

All workers use it at once, and so may other servers. They need no lock, because a file appears only
when it is whole, and whoever finds one missing takes it to have expired.
"""

import logging
import os
import re
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO

import platformdirs

from sls import InputError
from sls.model.job import checkpoint
from sls.model.limits import MEGABYTE

LOG = logging.getLogger(__name__)
KEPT_SECONDS = 3600  # after a file was last written or touched
KEPT_BYTES = 2048 * MEGABYTE
BLOCK_BYTES = 4096  # that even the smallest file takes
SWEEP_INTERVAL = 60  # seconds
STALLED_SECONDS = 5  # after which the writer of an unfinished file is taken to have died
UNFINISHED = ".part"
OUR_NAMES = re.compile(r"[0-9a-f]{32}\.\w+")

Writer = Callable[[IO[bytes]], object]


class KeptFiles:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def make_folder(self) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)

    def write(self, name: str, write: Writer) -> None:
        try:
            self.make_folder()
            descriptor, unfinished = tempfile.mkstemp(UNFINISHED, name, self.folder)  # mode 600
            try:
                with os.fdopen(descriptor, "wb") as stream:
                    write(stream)
                Path(unfinished).replace(self.folder / name)
            finally:
                Path(unfinished).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"The server cannot keep your work ({error.strerror}), so a reload would lose it. "
                "Share saves the run."
            ) from None

    def read(self, name: str) -> bytes:
        """Raises FileNotFoundError if it has expired."""
        path = self.folder / name
        if _age(path) > KEPT_SECONDS:
            raise FileNotFoundError(name)
        checkpoint(path.stat().st_size)
        return path.read_bytes()

    def read_when_whole(self, name: str) -> bytes:
        """It waits while the file is being written, perhaps by another worker."""
        pattern = f"{name}*{UNFINISHED}"
        while any(_age(path) < STALLED_SECONDS for path in self.folder.glob(pattern)):
            checkpoint()
            time.sleep(0.05)
        return self.read(name)

    def touch(self, name: str) -> bool:
        """Put off its expiry. Returns False if it is gone."""
        with suppress(OSError):
            os.utime(self.folder / name)
            return True
        return False

    def delete(self, name: str) -> None:
        with suppress(OSError):
            (self.folder / name).unlink()

    def sweep(self) -> None:
        """Delete what has expired, and then the oldest files until the rest fit."""
        found, room = {}, KEPT_BYTES
        for path in self.folder.glob("*"):
            with suppress(OSError):
                if OUR_NAMES.match(path.name):
                    found[path.name] = path.stat()
        for name, file in sorted(found.items(), key=lambda item: -item[1].st_mtime):
            room -= max(file.st_size, BLOCK_BYTES)
            if room < 0 or time.time() - file.st_mtime > KEPT_SECONDS:
                self.delete(name)

    def sweep_regularly(self) -> None:
        def sweep_for_ever() -> None:
            while True:
                self.sweep()
                time.sleep(SWEEP_INTERVAL)

        threading.Thread(target=sweep_for_ever, daemon=True).start()


def _age(path: Path) -> float:
    with suppress(OSError):
        return time.time() - path.stat().st_mtime
    return float("inf")


@cache
def server_files() -> KeptFiles:
    """In a temporary folder, if the usual one cannot be written, as in a read-only container."""
    state = os.environ.get("FLIPSCOPE_STATE") or platformdirs.user_state_dir("flipscope", False)
    files = KeptFiles(Path(state, "kept").absolute())
    try:
        files.make_folder()
        files.folder.chmod(0o700)
        tempfile.TemporaryFile(dir=files.folder).close()
    except OSError as error:
        LOG.warning(
            "Warning: %s cannot be written (%s), so visitors' work will not outlast a restart. "
            "Set FLIPSCOPE_STATE to another folder.",
            *(files.folder, error.strerror),
        )
        return KeptFiles(Path(tempfile.mkdtemp(prefix="flipscope-")))
    return files
