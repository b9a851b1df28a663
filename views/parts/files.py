"""Files from and to the visitor. They travel in pieces, each sent when the last has arrived.

Panel's FileInput ends the session at 16 MB, and its FileDropper needs an extension and cannot
be cancelled. A file in one message would also hold up all other visitors.
"""

import asyncio
import base64
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
import param

from sls import InputError
from sls.model import limits
from views.assets import script
from views.parts.panel_bases import Channel
from views.parts.view import View
from views.state.jobs import PageJob, in_thread
from views.state.store import UPLOADING
from views.state.uploads import Upload

PIECE_BYTES = 2**19
DOWNLOADING = "Downloading"
MAX_NAME_LENGTH = 200


class FileChannel(Channel):
    """The browser's end. It answers each `request` with a message."""

    _esm = script("blobs", "files")

    button = pn.custom.Child(doc="It opens the browser's choice of files, if there is one.")
    title = param.String()
    multiple = param.Boolean(False)
    request = param.Dict({})


class FileTransfer(View):
    layout: FileChannel

    def __init__(self, parent: View, **options: Any) -> None:
        super().__init__(parent)
        self.layout = FileChannel(**options)
        self.on_message(self.layout, self._on_browser_message)
        self._answers: dict[float, asyncio.Future[str]] = {}

    def _on_browser_message(self, message: dict[str, Any]) -> Any:
        answer = self._answers.get(message["id"])
        if answer and not answer.done():
            if "failure" in message:
                answer.set_exception(InputError(str(message["failure"])))
            else:
                answer.set_result(message["content"])

    async def _ask(self, job: PageJob, **request: Any) -> str:
        request["id"] = key = time.perf_counter()
        self._answers[key] = answer = asyncio.get_running_loop().create_future()
        self.store.tasks.schedule_update(lambda: self.layout.param.update(request=request))
        try:
            return await job.wait_for(answer)
        finally:
            del self._answers[key]


class FilePicker(FileTransfer):
    """A button. `action` gets an `Upload` once all of it has arrived; with `multiple`, a list.

    A later choice cancels one that is still on its way. `on_choice` is called as one is made.
    """

    def __init__(
        self,
        parent: View,
        label: str,
        action: Callable[[Any], Any],
        *,
        multiple: bool = False,
        css: str = "",
        on_choice: Callable[[], None] = lambda: None,
    ) -> None:
        button = parent.controls.button(label, css=css)
        super().__init__(parent, button=button, title=label, multiple=multiple)
        self._action, self._on_choice = action, on_choice

    def _on_browser_message(self, message: dict[str, Any]) -> Any:
        if "files" not in message:
            return super()._on_browser_message(message)
        return self._receive(message["choice"], message["files"])

    async def _receive(self, choice: int, files: list[dict[str, Any]]) -> None:
        tasks = self.store.tasks
        tasks.clear_error()
        if sum(file["size"] for file in files) > limits.FILE_BYTES:
            what = f"{files[0]['name']}: its size" if len(files) == 1 else "The files' size"
            most = limits.FILE_BYTES // limits.MEGABYTE
            raise InputError(f"{what} is past the limit of {most} MB.")
        tasks.cancel_jobs(UPLOADING)
        self._on_choice()
        async with tasks.show_job(PageJob(UPLOADING)) as job:
            uploads = [await self._fetch(job, choice, *each) for each in enumerate(files)]
        tasks.call(self._action, uploads if self.layout.multiple else uploads[0])

    async def _fetch(self, job: PageJob, choice: int, index: int, file: dict[str, Any]) -> Upload:
        name, size, pieces = str(file["name"])[:MAX_NAME_LENGTH], int(file["size"]), []
        for start in range(0, size, PIECE_BYTES):
            job.progress = f"{name}, {start / size:.0%}"
            if start % (16 * PIECE_BYTES) == 0:  # room for the rest, and for joining the pieces
                await in_thread(partial(job.checkpoint, 2 * size - start))
            piece = await self._ask(job, read=[choice, index, start, start + PIECE_BYTES])
            pieces.append(base64.b64decode(piece))
        if sum(map(len, pieces)) != size:
            raise InputError(f"{name} changed while it was being sent. Choose it again.")
        return Upload(name, await in_thread(partial(b"".join, pieces)))


class Downloads(FileTransfer):
    """Put it anywhere in a layout. It takes no room."""

    def __init__(self, parent: View) -> None:
        super().__init__(parent, styles={"position": "absolute"})
        self._sending = asyncio.Lock()

    async def save(self, name: str, content: bytes | str) -> None:
        """Have the browser save a file."""
        data = content.encode(errors="replace") if isinstance(content, str) else content
        async with self._sending, self.store.tasks.show_job(PageJob(DOWNLOADING)) as job:
            for start in range(0, len(data) + 1, PIECE_BYTES):
                job.progress = f"{name}, {start / max(len(data), 1):.0%}"
                piece = base64.b64encode(data[start : start + PIECE_BYTES]).decode()
                await self._ask(job, write=[start, piece])
            await self._ask(job, save=name)
