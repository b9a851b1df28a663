import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sls

RECOUNT = """
import sls
from sls.engine.engine import EVERYTHING, Engine
from sls.engine.recount import recount
unsat = Engine(sls.Formula([[1], [2], [-3]]), EVERYTHING).tally.unsat
print(unsat, "cached" if recount.stats.cache_hits else "compiled")
"""


def test_the_cache_is_used_but_never_after_an_edit_to_a_file_it_inlines(tmp_path):
    shutil.copytree(Path(sls.__file__).parent, tmp_path / "sls")

    def count():
        environment = os.environ | {"FLIPSCOPE_CACHE": str(tmp_path / "cache")}
        return subprocess.check_output(
            [sys.executable, "-Bc", RECOUNT], cwd=tmp_path, env=environment, text=True
        )

    assert [count(), count()] == ["2 compiled\n", "2 cached\n"]
    helper = tmp_path / "sls/engine/clauses.py"
    helper.write_text(helper.read_text().replace("== (literal > 0)", "== (literal < 0)"))
    assert count() == "1 compiled\n"


DOUBLE = """
from sls.engine.jit.compiler import entry

@entry
def double(number):
    return 2 * number

print(double(21), "cached" if double.stats.cache_hits else "compiled")
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); import double"
READ_ONLY = """
import os, sys

def refuse_writing(event, arguments):  # permissions would not stop root
    if event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
        raise PermissionError

sys.addaudithook(refuse_writing)
import double
"""


@pytest.fixture
def double(tmp_path):
    (tmp_path / "double.py").write_text(DOUBLE)
    folders = {"FLIPSCOPE_CACHE": tmp_path / "cache", "PYTHONPATH": Path(sls.__file__).parents[1]}
    return lambda program="import double": subprocess.check_output(
        [sys.executable, "-Bc", program], cwd=tmp_path, env=os.environ | folders, text=True
    )


def garbled(content):
    """Still a good pickle, with bad machine code in it."""
    start = re.search(b"\x7fELF|\xcf\xfa\xed\xfe|.text", content).start()
    return content[:start] + bytes(200) + content[start + 200 :]


@pytest.mark.parametrize(
    ("files", "damage"),
    [("*.nbi", lambda _: b""), ("*.nbc", lambda content: content[:500]), ("*.nbc", garbled)],
    ids=["empty index", "cut code", "garbled code"],
)
def test_a_damaged_file_is_compiled_afresh_and_replaced(double, tmp_path, files, damage):
    double()
    (file,) = tmp_path.rglob(files)
    file.write_bytes(damage(file.read_bytes()))
    assert [double(), double()] == ["42 compiled\n", "42 cached\n"]


def test_a_full_disk_only_costs_time(double, tmp_path):
    pytest.importorskip("resource")
    assert [double(FULL_DISK), double()] == ["42 compiled\n", "42 compiled\n"]
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    assert double(FULL_DISK) == "42 compiled\n"


def test_a_cache_that_is_read_only_is_still_read(double):
    double()
    assert double(READ_ONLY) == "42 cached\n"
