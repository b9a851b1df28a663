"""Compiled code on disk. It only saves time, so nothing that goes wrong with it is an error."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Self

import numba
import platformdirs
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps

from sls.engine.jit.pointers import CHECKS_BOUNDS

ENGINE = Path(__file__).parents[1]
MODEL = ENGINE.parent / "model"


class Locator:
    """Tells numba where an entry's files are. Numba's own locators refuse a read-only folder."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file, self._line = file, function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(_folder(Path(self._py_file).parent))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> None:
        """The folder's name already depends on the source."""

    def get_disambiguator(self) -> str:
        return str(self._line)


class LocatedResults(CompileResultCacheImpl):
    _locator_classes = (Locator,)


class CheckedFiles:
    """Numba's index and data files, with a checksum: garbled machine code would load, and crash.

    The key is stored too. If the disk fills up between the two writes, the index is left pointing
    at whatever file had that name before.
    """

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def keys(self) -> list[Any]:
        return list(self._files._load_index())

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

    _impl_class = LocatedResults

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

    def has_code(self, context: Any) -> bool:
        """Whether the index lists code for this processor. No code is loaded."""
        try:
            saved = self._cache_file.keys()
        except Exception:
            return False
        return any(key == self._index_key(key[0], context.codegen()) for key in saved)


def cache_home() -> Path:
    return Path(os.environ.get("FLIPSCOPE_CACHE") or platformdirs.user_cache_dir("flipscope"))


def is_writable() -> bool:
    try:
        _folder(ENGINE).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=_folder(ENGINE)).close()
    except OSError:
        return False
    return True


@cache
def _folder(package: Path) -> Path:
    """A folder named after all the source that may be compiled into a package's entries.

    Numba looks only at an entry's own file, and would serve stale code after an edit elsewhere.
    """
    digest = hashlib.sha256(f"{numba.__version__} {CHECKS_BOUNDS}".encode())
    for path in sorted({*ENGINE.rglob("*.py"), *MODEL.glob("*.py"), *package.glob("*.py")}):
        digest.update(path.read_bytes())
    return cache_home() / digest.hexdigest()[:16]
