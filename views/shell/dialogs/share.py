"""A link to the run on show, and files about it."""

from functools import partial

import panel as pn
from markupsafe import Markup

from sls.formats import dimacs
from sls.model.wording import counted
from views.assets import source
from views.exports import offline_page
from views.parts.boxes import column, prose, row
from views.parts.controls import Action
from views.parts.files import Downloads
from views.parts.saving import SAVING, file_stem, save_run
from views.parts.view import View
from views.shell import links
from views.shell.dialogs.dialog import SHEET, Dialog
from views.state.opening import size_of


class Share(Dialog):
    title = "Share this run"
    follows = ("run", "steps")

    def __init__(self, parent: View, has_address: bool) -> None:
        super().__init__(parent)
        self._downloads = Downloads(self)
        self._link = self._offer("Copy the link", None)
        self._link.visible = has_address
        self._link[0].js_on_click(code=source("shell/dialogs/copy_link.js"))
        self._run = self._offer("Save the run", partial(save_run, self._downloads))
        self._page = self._offer("Export a page", self._export)
        self._formula = self._offer("Save the formula", self._save_formula)
        offers = self._link, self._run, self._page, self._formula
        self.layout = column(*offers, self._downloads, css="stack")

    def _offer(self, label: str, action: Action) -> pn.Row:
        button = self.controls.button(label, action, "offer", sheet=SHEET)
        return row(button, prose("", "explains", SHEET), styles={"gap": "16px"})

    def update(self) -> None:
        store, formula = self.store, self.store.run.formula.original
        shortcoming = links.shortcoming(store)
        first, last = offline_page.steps_around(store.run, store.cursor)
        self._link[0].param.update(disabled=bool(shortcoming), tags=[links.query_of(store)])
        self._link[1].object = (
            str(Markup("<strong>{}</strong> Send the saved run instead.").format(shortcoming))
            if shortcoming
            else "It restores the formula, algorithm, settings, seed, step and tab."
        )
        self._run[1].object = (
            f"One file with the formula and all {counted(store.steps, 'step')}. "
            "Upload opens it again."
        )
        self._page[
            1
        ].object = (
            f"One HTML file that plays steps {first:,} to {last:,}, offline and without Python."
        )
        self._formula[1].object = f"As DIMACS CNF: {size_of(formula)}."

    async def _save_formula(self) -> None:
        run = self.store.run
        text = await self.store.obtain(SAVING, lambda _: dimacs.write(run.formula.original))
        await self._downloads.give(f"{file_stem(run)}.cnf", text)

    async def _export(self) -> None:
        run, step = self.store.run, self.store.cursor
        if page := await self.store.work(
            "Exporting", lambda job: offline_page.page(run, step, job)
        ):
            await self._downloads.give(f"{file_stem(run)}.html", page)
