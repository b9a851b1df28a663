"""Files that the page hands to the visitor."""

import io
import re

from sls.formats import saved
from views.store import Store


def file_stem(store: Store) -> str:
    """A name for files about the run on show, safe on any system."""
    name = re.sub(r"(\.(cnf|dimacs|flips|txt|gz|bz2|xz))+$", "", store.run.formula.name)
    return re.sub(r"[^\w.]+", "-", name).strip("-.").lower()[:80] or "run"


async def save_run(store: Store) -> None:
    run, name, file = store.run, f"{file_stem(store)}.flips", io.BytesIO()
    await store.work("Saving", lambda _: saved.write(run, file))
    store.download(name, file.getvalue())
