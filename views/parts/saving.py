"""Handing a run to the visitor as a file."""

import io
import re

from sls import Run
from sls.formats import saved_runs
from views.parts.files import Downloads

SAVING = "Saving"


def file_stem(run: Run) -> str:
    """A name for files about a run, safe on any system."""
    name = re.sub(r"(\.(w?cnf|dimacs|flips|txt|gz|bz2|xz))+$", "", run.formula.original.name)
    return re.sub(r"[^\w.]+", "-", name).strip("-.").lower()[:80] or "run"


async def save_run(downloads: Downloads) -> None:
    run, step, file = downloads.store.run, downloads.store.cursor, io.BytesIO()
    await downloads.store.tasks.run_job(SAVING, lambda _: saved_runs.write(run, file, step))
    await downloads.save(f"{file_stem(run)}.flips", file.getvalue())
