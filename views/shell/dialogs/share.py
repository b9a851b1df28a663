"""A link to the run on show, and files about it."""

from functools import partial

from markupsafe import Markup

from sls.formats import dimacs
from sls.model.wording import counted
from views.assets import source
from views.exports import offline_page
from views.figures.progress import size_of
from views.parts.boxes import column, prose, row
from views.parts.controls import Action
from views.parts.files import Downloads
from views.parts.row_pool import TextRow
from views.parts.saving import SAVING, file_stem, save_run
from views.parts.view import View
from views.shell import links
from views.shell.dialogs.dialog import SHEET, Dialog


class Share(Dialog):
    title = "Share this run"
    watches = ("run", "steps")

    def __init__(self, parent: View, has_address: bool) -> None:
        super().__init__(parent)
        self._downloads = Downloads(self)
        self._link = self._offer("Copy the link", None)
        self._link.box.visible = has_address
        self._link.button.script = {"code": source("shell/dialogs/copy_link.js")}
        self._run = self._offer("Save the run", partial(save_run, self._downloads))
        self._page = self._offer("Export a page", self._export)
        self._formula = self._offer("Save the formula", self._save_formula)
        offers = self._link, self._run, self._page, self._formula
        self.layout = column(*(offer.box for offer in offers), self._downloads, css="stack")

    def _offer(self, label: str, action: Action) -> TextRow:
        button, text = self.controls.button(label, action, "offer", sheet=SHEET), prose(css="grows")
        return TextRow(row(button, text, styles={"gap": "16px"}), text, button)

    def update(self) -> None:
        store, obstacle = self.store, links.why_not_linkable(self.store)
        first, last = offline_page.steps_around(store.run, store.cursor)
        self._link.button.param.update(disabled=bool(obstacle), tags=[links.query_of(store)])
        self._link.text.set_text(
            Markup("<strong>{}</strong> Send the saved run instead.").format(obstacle)
            if obstacle
            else "It restores the formula, algorithm, settings, seed, step, tab and lesson."
        )
        steps = counted(store.steps, "step")
        self._run.text.set_text(
            f"One file with the formula and all {steps}. Upload opens it at this step."
        )
        self._page.text.set_text(
            f"One HTML file that plays steps {first:,} to {last:,}, offline and without Python."
        )
        formula = store.run.formula.original
        kind = "WCNF, with its costs" if formula.objective.has_soft else "DIMACS CNF"
        self._formula.text.set_text(f"As {kind}: {size_of(formula)}.")

    async def _save_formula(self) -> None:
        run = self.store.run
        text = await self.store.tasks.run_job(SAVING, lambda _: dimacs.write(run.formula.original))
        await self._downloads.save(file_stem(run) + dimacs.suffix_for(run.formula.original), text)

    async def _export(self) -> None:
        run, step = self.store.run, self.store.cursor
        page = await self.store.tasks.run_job("Exporting", partial(offline_page.page, run, step))
        await self._downloads.save(f"{file_stem(run)}.html", page)
