"""The range and the cursor, and runs to and from files."""

from typing import Any

from sls import InputError, limits
from sls.declared import whole_number
from sls.formats.foreign import parse_trace, runs_in
from sls.formats.trace_csv import csv_pieces
from views.downloads import file_stem, save_run
from views.jobs import Job
from views.recording import extend, move_to, open_run
from views.view import Upload, View, action

MORE_STEPS = 100_000
MOST_ROWS = 1_000_000
MOST_RUNS_LISTED = 1000


class Toolbar(View):
    name = "diagnose-toolbar"
    upload: Upload | None = None  # a trace with several runs, one of which is still to be picked
    runs: list[int]

    def inputs(self) -> tuple[Any, ...]:
        store = self.store
        return store.run, store.steps, store.selection, store.cursor, store.run.can_advance

    def context(self) -> dict[str, Any]:
        first, last = self.store.selection or (0, self.store.steps)
        return {"first": first, "last": last, "more": MORE_STEPS}

    @action
    def select(self, fields: dict[str, str]) -> None:
        last = _step(fields["last"], "The last step", self.store.steps)
        self.store.selection = _step(fields["first"], "The first step", last), last

    @action
    def select_all(self, _value: str) -> None:
        self.store.param.update(selection=None, zoom=None)

    @action
    async def seek(self, step: str) -> None:
        await move_to(self.store, _step(step, "The step", limits.STEPS))

    @action
    async def record(self, _value: str) -> None:
        await extend(self.store, self.store.steps + MORE_STEPS)

    @action
    async def save_run(self, _value: str) -> None:
        await save_run(self.store)

    @action
    async def save_csv(self, _value: str) -> None:
        store, trace, name = self.store, self.store.run.trace, f"{file_stem(self.store)}.csv"
        first, last = store.selection or (0, store.steps)
        if last - first > MOST_ROWS:
            raise InputError(
                f"The page writes at most {MOST_ROWS:,} steps. Select fewer, "
                "or save the run and use: flipscope diagnose RUN --csv OUT"
            )

        def write(job: Job) -> bytes | None:
            pieces = []
            for piece in csv_pieces(trace, first, last):
                if job.cancelled.is_set():
                    return None
                pieces.append(piece)
            return b"".join(pieces)

        if content := await store.work("Writing the table", write):
            store.download(name, content)

    @action
    async def upload_trace(self, file: Upload) -> None:
        self.upload = None
        runs = await self.store.work("Reading", lambda _: runs_in(file.content, file.name))
        if len(runs) == 1:
            await self._open(file, runs[0])
        else:
            self.upload, self.runs = file, runs[:MOST_RUNS_LISTED]

    @action
    async def pick_run(self, fields: dict[str, str]) -> None:
        file, self.upload = self.upload, None
        if file:
            await self._open(file, whole_number(fields["run"], "The run"))

    @action
    def drop_upload(self, _value: str) -> None:
        self.upload = None

    async def _open(self, file: Upload, number: int) -> None:
        formula = self.store.run.formula
        await open_run(
            self.store,
            lambda _: parse_trace(formula, file.content, file.name, number, limits.VISITOR_BYTES),
            lambda run: run.steps,
        )


def _step(text: str, name: str, highest: int) -> int:
    return whole_number(text.replace(",", ""), name, highest)
