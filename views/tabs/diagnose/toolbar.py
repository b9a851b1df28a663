"""The range and the cursor, and runs to and from files."""

from collections.abc import Callable
from functools import partial

from sls import InputError
from sls.formats.solver_traces import runs_in
from sls.formats.trace_csv import csv_pieces
from sls.model import limits
from sls.model.checks import whole_number
from views.parts.boxes import row, spacer
from views.parts.files import Downloads, FilePicker
from views.parts.saving import file_stem, save_run
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.opening import open_file, open_trace
from views.state.recording import extend, move_to
from views.state.uploads import Upload, holds_a_run

SHEET = "tabs/diagnose/controls.css"
MORE_STEPS = 100_000
MAX_ROWS = 1_000_000
MAX_RUNS_LISTED = 1000


class Toolbar(View):
    watches = ("run", "steps", "selection", "cursor")

    def __init__(self, parent: View, toggle_check: Callable[[], None]) -> None:
        super().__init__(parent)
        button, field = self.controls.button, partial(self.controls.field, css="steps", sheet=SHEET)
        self.first = field("From step", on_enter=self._select)
        self.last = field("to step", on_enter=self._select)
        self._range: tuple[object, ...] = ()
        self.all = button("All steps", lambda: self.store.param.update(selection=None, zoom=None))
        self.cursor = field("Cursor", self._seek)
        self.more = button(f"Record {MORE_STEPS:,} more", self._record)
        self.check = button("Check", toggle_check)
        self.layout = row(
            row(self.first, self.last, button("Diagnose these", self._select), self.all),
            self.cursor,
            self.more,
            spacer(),
            row(TraceFiles(self), self.check),
            css="transport wraps",
        )

    def update(self) -> None:
        store, show = self.store, self.controls.show
        first, last = store.selected_steps
        if self._range != (store.run, first, last):  # else it would undo what is being typed
            self._range = store.run, first, last
            show(self.first, value=f"{first:,}")
            show(self.last, value=f"{last:,}")
        show(self.cursor, value=f"{store.cursor:,}")
        self.all.disabled, self.more.disabled = not store.selection, not store.run.can_advance
        self.check.visible = not store.run.formula.original.objective.has_soft

    def _select(self) -> None:
        last = whole_number(self.last.value, "The last step", self.store.steps)
        self.store.selection = whole_number(self.first.value, "The first step", last), last

    async def _seek(self, step: str) -> None:
        await move_to(self.store, whole_number(step, "The step", limits.STEPS))

    async def _record(self) -> None:
        await extend(self.store, self.store.steps + MORE_STEPS)


class TraceFiles(View):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, self.downloads = self.controls, Downloads(self)
        self._upload: Upload | None = None  # it has several runs, of which one is to be picked
        csv = controls.button("CSV", self._save_csv, icon="save")
        csv.tooltip = "One row for each step being diagnosed"
        self.buttons = row(
            controls.button("Saved run", partial(save_run, self.downloads), icon="save"),
            csv,
            FilePicker(self, "Upload a trace", self._read),
        )
        self.runs = controls.select("Which run of the trace?", {}, css="")
        self.picking = row(
            self.runs,
            controls.button("Open the run", self._open_picked, "primary"),
            controls.icon_button("close", "Drop the trace", self._ask_which),
            visible=False,
        )
        self.layout = row(self.buttons, self.picking, self.downloads)

    async def _save_csv(self) -> None:
        store, run = self.store, self.store.run
        first, last = store.selected_steps
        if last - first > MAX_ROWS:
            raise InputError(
                f"The page writes at most {MAX_ROWS:,} steps. Select fewer, "
                "or save the run and use: flipscope diagnose RUN --csv OUT"
            )

        def write(job: PageJob) -> bytes:
            pieces = []
            for piece in csv_pieces(run.trace, first, last):
                job.check()
                pieces.append(piece)
            return b"".join(pieces)

        table = await store.tasks.run_job("Writing the table", write)
        await self.downloads.save(f"{file_stem(run)}.csv", table)

    async def _read(self, file: Upload) -> None:
        if holds_a_run(file):
            await open_file(self.store, file)
            return
        runs = await self.store.tasks.run_job("Reading", lambda _: runs_in(file.content, file.name))
        if len(runs) == 1:
            await open_trace(self.store, file, runs[0])
        else:
            self.controls.show(self.runs, {n: str(n) for n in runs[:MAX_RUNS_LISTED]})
            if len(runs) > MAX_RUNS_LISTED:
                self.store.tasks.notify(
                    f"The first {MAX_RUNS_LISTED:,} of its {len(runs):,} runs are listed."
                )
            self._ask_which(file)

    def _ask_which(self, file: Upload | None = None) -> None:
        self._upload, self.picking.visible, self.buttons.visible = file, bool(file), not file

    async def _open_picked(self) -> None:
        file = self._upload
        self._ask_which(None)
        if file:
            await open_trace(self.store, file, self.runs.value)
