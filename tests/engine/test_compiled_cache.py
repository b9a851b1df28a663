import os
import shutil
import subprocess
import sys
from pathlib import Path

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
