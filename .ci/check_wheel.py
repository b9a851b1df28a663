"""Build the wheel, install it outside the checkout, and use it."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
USE = """
import sys
import sample_instances, sls, views
from views.lessons.syllabus import BUILT_IN, lessons_in

assert all(module.__file__.startswith(sys.argv[1]) for module in (sample_instances, sls, views))
assert len(lessons_in(BUILT_IN)) >= 10
run = sls.Run(sample_instances.load("four-variables"), "weight")
run.advance(100)
assert run.status == "satisfiable" and "Karnaugh map" in views.show(run).page
assert views.Explorer(run).__panel__() and views.Workbench().__panel__()
"""


def files(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        site, python = Path(scratch, "site"), sys.executable
        subprocess.run(
            [python, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, ROOT], check=True
        )
        (wheel,) = Path(scratch).glob("*.whl")
        install = ["install", "-q", "--no-deps", "--no-compile", "--target", site, wheel]
        subprocess.run([python, "-m", "pip", *install], check=True)
        for package in ("sls", "views", "sample_instances"):
            sources = {path for path in files(ROOT / package) if "__pycache__" not in path.parts}
            assert files(site / package) == sources, f"The wheel and {package}/ differ."

        before = files(site)
        environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
        for command in ([python, "-c", USE, site], [site / "bin/flipscope", "serve", "--help"]):
            subprocess.run(
                command, cwd=scratch, env=environment, check=True, stdout=subprocess.DEVNULL
            )
        assert files(site) == before, "It wrote to its own folder, which may be read-only."
    print("The wheel is complete, and works outside the checkout.")


if __name__ == "__main__":
    main()
