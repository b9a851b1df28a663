"""Compiled code on disk. It only saves time, so nothing that goes wrong with it is an error."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import FunctionCache, NullCache
from numba.core.serialize import dumps

from sls.engine.jit.pointers import CHECKS_BOUNDS

ENGINE = Path(__file__).parents[1]
MODEL = ENGINE.parent / "model"


class CheckedFiles:
    """Numba's index and data files, with a checksum: garbled machine code would load, and crash.

    The key is stored too. If the disk fills up between the two writes, the index is left pointing
    at whatever file had that name before.
    """

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def save(self, key: Any, code: Any) -> None:
        content = dumps((key, code))
        self._files.save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        if (saved := self._files.load(key)) is None:
            return None
        checksum, content = saved
        if hashlib.sha256(content).digest() != checksum:
            return None
        saved_key, code = pickle.loads(content)
        return code if saved_key == key else None


class ForgivingCache(FunctionCache):
    """What cannot be loaded is compiled afresh, and what cannot be saved is not saved."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = CheckedFiles(self._cache_file)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            try:
                self.flush()  # saving reads the index too
            except OSError:
                self.disable()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


def cache_for(function: Callable[..., Any]) -> Any:
    folder = _folder(Path(function.__code__.co_filename).parent)
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        return ForgivingCache(function) if folder else NullCache()
    except RuntimeError:  # numba found nowhere to write
        return NullCache()
    finally:
        numba.config.CACHE_DIR = default


@cache
def _folder(package: Path) -> str:
    """A folder named after all the source that may be compiled into a package's entries.

    Numba looks only at an entry's own file, and would serve stale code after an edit elsewhere.
    """
    digest = hashlib.sha256(f"{numba.__version__} {CHECKS_BOUNDS}".encode())
    for path in sorted({*ENGINE.rglob("*.py"), *MODEL.glob("*.py"), *package.glob("*.py")}):
        digest.update(path.read_bytes())
    home = os.environ.get("FLIPSCOPE_CACHE") or platformdirs.user_cache_dir("flipscope")
    folder = Path(home, digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return ""  # nowhere to write: compile afresh in each process
    return str(folder)
