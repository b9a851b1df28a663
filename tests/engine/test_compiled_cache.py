"""The cache of compiled code, on tiny functions that compile in a moment."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sls
from sls.engine.jit import cache, compiler
from tests.waiting import DEADLINE

DOUBLE = """
from sls.engine.jit.compiler import entry

@entry
def double(number):
    return 2 * number

outcome = double(21), "cached" if double.stats.cache_hits else "compiled"
"""
CACHED, COMPILED = (42, "cached"), (42, "compiled")

INLINING = """
from sls.engine.jit.compiler import entry
from sls.engine.tape import value_of

@entry
def value(word):
    return value_of(word)

print(value(256), "cached" if value.stats.cache_hits else "compiled")
"""


@pytest.mark.slow
def test_the_cache_is_used_but_never_after_an_edit_to_a_file_it_inlines(tmp_path):
    shutil.copytree(Path(sls.__file__).parent, tmp_path / "sls")
    (tmp_path / "sls/__init__.py").write_text("")  # which spares importing it all
    (tmp_path / "value.py").write_text(INLINING)

    def value():
        environment = os.environ | {"FLIPSCOPE_CACHE": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "value.py"]
        return subprocess.check_output(
            command, cwd=tmp_path, env=environment, text=True, timeout=DEADLINE
        )

    assert [value(), value()] == ["2 compiled\n", "2 cached\n"]
    helper = tmp_path / "sls/engine/tape.py"
    helper.write_text(helper.read_text().replace("words >> 7", "words >> 8"))
    assert value() == "1 compiled\n"


@pytest.fixture
def double(tmp_path, monkeypatch):
    """Defines the function afresh and calls it, as a new process would."""
    (tmp_path / "double.py").write_text(DOUBLE)
    monkeypatch.setenv("FLIPSCOPE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler, "ENTRIES", [])
    monkeypatch.syspath_prepend(tmp_path)

    def call():
        sys.modules.pop("double", None)
        return importlib.import_module("double").outcome

    return call


def refuse_writing(monkeypatch):
    """As a full disk or a read-only folder does. Permissions would not stop root."""

    def refuse(*_, **__):
        raise OSError

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile._open_for_write", refuse)
    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    monkeypatch.setattr(cache.Locator, "ensure_cache_path", refuse)


def garbled(content):
    """Still a good pickle, with bad machine code in it."""
    start = re.search(b"\x7fELF|\xcf\xfa\xed\xfe|.text", content).start()
    return content[:start] + bytes(200) + content[start + 200 :]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "damage"),
    [("*.nbi", lambda _: b""), ("*.nbc", lambda content: content[:500]), ("*.nbc", garbled)],
    ids=["empty index", "cut code", "garbled code"],
)
def test_a_damaged_file_is_compiled_afresh_and_replaced(double, tmp_path, files, damage):
    double()
    (file,) = tmp_path.rglob(files)
    file.write_bytes(damage(file.read_bytes()))
    assert [double(), double()] == [COMPILED, CACHED]


def test_a_full_disk_only_costs_time(double, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        refuse_writing(patch)
        assert double() == COMPILED and not compiler.is_cache_full()
    assert double() == COMPILED and compiler.is_cache_full()
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    refuse_writing(monkeypatch)
    assert double() == COMPILED


def test_a_cache_that_is_read_only_is_still_read(double, monkeypatch):
    double()
    refuse_writing(monkeypatch)
    assert double() == CACHED
