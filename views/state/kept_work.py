"""A visitor's work, kept on disk under a secret that their browser holds.

It is written whenever it changes, so it outlasts a worker that is killed.
"""

import hashlib
import json
import secrets
from contextlib import suppress
from functools import partial
from operator import methodcaller
from typing import Any

from sls import InputError, Run
from sls.model.job import Cancelled
from views.state.budget import ServerFull
from views.state.jobs import PageJob, in_thread
from views.state.kept_files import KeptFiles, Writer
from views.state.recording import open_run
from views.state.run_descriptions import Description, Files, Rebuilder, describe
from views.state.store import Store
from views.state.work import Work

SUFFIX = ".v1.json"  # a release that changes the JSON changes this too
VIEW = ("window", "seed", "tab")  # the store's parameters that come back with the runs
KEPT_PARAMETERS = ("run", "steps", "cursor", "branches", "zoom", *VIEW)


class KeptWork:
    """Each page has a new secret, so a copy of a browser tab goes its own way."""

    def __init__(self, store: Store, files: KeptFiles) -> None:
        self.secret = secrets.token_urlsafe()
        self._store, self._files = store, files
        self._written = b""
        self._named_files: Files = {}

    def save(self) -> None:
        store, known, self._named_files = self._store, self._named_files, {}
        works = [_described(work, self._named_files) for work in (*store.earlier, store.work)]
        view = {name: getattr(store, name) for name in VIEW}
        content = json.dumps(
            {"view": view, "works": works}, default=methodcaller("tolist")
        ).encode()
        for name in self._named_files.keys() - known.keys():
            self._keep_file(name)
        if content != self._written:
            self._written = content
            self._write_json()

    def clear(self) -> None:
        """For when the address alone brings it all back."""
        if self._written:
            self._written, self._named_files = b"", {}
            self._files.delete(_name_for(self.secret))

    def renew(self) -> None:
        """Put off its expiry. What has expired, as during a laptop's sleep, is written again."""
        if self._written:
            self._write_json()
        for name in self._named_files:
            self._keep_file(name)

    def _write_json(self) -> None:
        self._files.write(_name_for(self.secret), lambda stream: stream.write(self._written))

    def _keep_file(self, name: str) -> None:
        def write(content: Writer) -> None:
            self._files.write(name, content)
            self._files.sweep()

        if not self._files.touch(name):
            self._store.tasks.spawn(in_thread(partial(write, self._named_files[name])))

    async def restore(self, secret: str) -> bool:
        """Show what an earlier page has kept. Returns False if it is gone.

        Raises Cancelled if the visitor stops this, or chooses another run meanwhile.
        """
        store, works = self._store, list[Work]()
        try:
            kept = json.loads(self._files.read(_name_for(secret)))
            store.tab = kept["view"]["tab"]
            make = partial(self._rebuild, kept["works"], works)
            if not await open_run(store, make, lambda _: works[-1].cursor, ahead=0):
                raise Cancelled
        except ServerFull:
            raise
        except (OSError, ValueError):  # such as a plugin that the server no longer has
            return False
        *earlier, work = works
        store.param.update(kept["view"], branches=work.branches, zoom=work.zoom, earlier=earlier)
        return True

    def _rebuild(self, described: list[Description], works: list[Work], job: PageJob) -> Run:
        """What is on show comes first. Earlier work is left out if it cannot be had."""
        rebuilder, (*earlier, shown) = Rebuilder(self._files.read_when_whole, job), described
        works.append(_rebuilt(shown, rebuilder))
        for each in reversed(earlier):
            with suppress(OSError, InputError):
                works.insert(0, _rebuilt(each, rebuilder))
        return works[-1].run


def _name_for(secret: str) -> str:
    """The folder's listing gives no secret away, and no secret can name another file."""
    digest = hashlib.sha256(secret.encode(errors="replace")).hexdigest()
    return digest[:32] + SUFFIX


def _described(work: Work, files: Files) -> dict[str, Any]:
    branches = [describe(run, files) for run in work.branches]
    shown = work.branches.index(work.run)
    return {"branches": branches, "shown": shown, "cursor": work.cursor, "zoom": work.zoom}


def _rebuilt(described: Description, rebuilder: Rebuilder) -> Work:
    branches = list(map(rebuilder.rebuild, described["branches"]))
    run, zoom = branches[described["shown"]], described["zoom"]
    zoom = (zoom[0], zoom[1]) if zoom and zoom[1] <= run.steps else None
    return Work(run, branches, min(described["cursor"], run.steps), zoom)
