"""The choice of formula, algorithm and seed, and of tab."""

from collections.abc import Awaitable
from functools import partial

from markupsafe import Markup

from sample_instances import SAMPLES
from sls import Run
from sls.algorithms import choose
from sls.model import limits
from sls.model.checks import whole_number
from views.figures.appearance import PROJECTOR_SCALE
from views.parts.boxes import prose, row, spacer, toggle_class
from views.parts.controls import Field, Select, algorithm_groups
from views.parts.files import FilePicker
from views.parts.panel_bases import VisitorWins
from views.parts.view import View
from views.shell.tabs import TABS
from views.state import instances, opening, uploads
from views.state.recording import undo

SHEET = "shell/shell.css"
NAME = Markup("<h1>Flipscope</h1>")
OWN = "own"  # the value of a formula or an algorithm that is in no list
READ_AGAIN, SOFTEN = "read again", "soften"  # in the menu of formulas, and no samples


class RunSelect(VisitorWins, Select): ...


class RunField(VisitorWins, Field): ...


class TopBar(View):
    watches = ("run", "earlier", "tab", "appearance")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, store = self.controls, self.store
        self._formula = controls.make(
            RunSelect, "Formula", self._pick_sample, "formula unlabelled", SHEET
        )
        css = "algorithm unlabelled joins-next"
        self._algorithm = controls.make(RunSelect, "Algorithm", self._pick_algorithm, css, SHEET)
        self._seed = controls.make(RunField, "Seed", self._set_seed, "seed", SHEET)
        self._settings = controls.button("Settings", partial(self._open, "settings"), sheet=SHEET)
        self._undo = controls.icon_button("undo", "Undo", lambda: self._apply(undo(store)))
        self._tabs = controls.switch(
            {name: name.capitalize() for name in TABS}, self._open_tab, "tabs", sheet=SHEET
        )
        upload = FilePicker(
            self, "Upload", partial(opening.open_file, store), on_choice=store.cancel_opening
        )
        guide = controls.icon_button(
            "help", "About the algorithms", partial(self._open, "algorithms"), "joins-previous"
        )
        self.layout = row(
            prose(NAME, "name", SHEET),
            self._formula,
            upload,
            controls.button("Paste", partial(self._open, "paste")),
            controls.button("Generate", partial(self._open, "generate")),
            row(self._algorithm, guide, css="joined apart", sheet=SHEET),
            self._seed,
            self._settings,
            self._undo,
            spacer(),
            self._tabs,
            controls.button("Share", partial(self._open, "share")),
            row(
                controls.icon_button("glossary", "Glossary", partial(self._open, "glossary")),
                controls.icon_button("projector", "Projector mode", self._switch_projector),
                controls.icon_button("theme", "Light or dark theme", self._switch_theme),
                css="joined icons",
                sheet=SHEET,
            ),
            css="top-bar wraps",
            sheet=SHEET,
        )

    def update(self) -> None:
        store, show = self.store, self.controls.show
        self.layout.visible, self._undo.disabled = store.has_run, not store.earlier
        scale = PROJECTOR_SCALE if store.appearance.is_projected else 1  # or it would not fit
        self.layout.styles = {"font-size": f"{1 / scale:.4f}em"}
        show(self._tabs, value=store.tab)
        if store.has_run and not store.choices:  # or else they show what is being prepared
            self._show_formula(store.run)
            self._show_algorithm(store.run)
            if self._seed.value_input == self._seed.value:  # or else a seed is being typed
                show(self._seed, value=str(store.run.seed), value_input=str(store.run.seed))

    def _show_formula(self, run: Run) -> None:
        titles = {SOFTEN: "Make constraints soft or hard…"}
        titles |= {key: sample.title for key, sample in SAMPLES.items()}
        if (key := instances.name_of(run.formula)) not in titles:
            key, name = OWN, run.formula.original.name
            own = {OWN: f"{name} (yours)" if name in titles.values() else name}
            if uploads.file_of(run.formula):
                own[READ_AGAIN] = "Read it in another notation…"
            titles = own | titles
        self.controls.show(self._formula, titles, value=key)

    def _show_algorithm(self, run: Run) -> None:
        groups = algorithm_groups(run.formula)
        if run.algorithm is None:
            groups = {"This run": {run.trace.legs[0].title: OWN}} | groups
        key = run.algorithm.key if run.algorithm else OWN
        self.controls.show(self._algorithm, groups=groups, value=key)
        changed = len(run.algorithm.changed() if run.algorithm else ()) + (run.simplify != "none")
        self._settings.styles = {"--count": f'"{changed}"'}
        toggle_class(self._settings, "counts", changed > 0)

    async def _pick_sample(self, key: str) -> None:
        if key == READ_AGAIN:
            opening.ask_for_notation(self.store)
            self.refresh()
        elif key == SOFTEN:
            await self._apply(self._open("soften"))
        elif key in SAMPLES:
            await self._apply(opening.open_formula(self.store, partial(instances.instance, key)))

    async def _pick_algorithm(self, key: str) -> None:
        if key != OWN:
            await self._apply(opening.rerun(self.store, algorithm=choose(key, {})))

    async def _set_seed(self, text: str) -> None:
        async def rerun() -> None:
            self.store.seed = whole_number(text, "The seed", limits.SEED)
            await opening.rerun(self.store, seed=self.store.seed)

        await self._apply(rerun())

    async def _apply(self, change: Awaitable[None]) -> None:
        """If a change is refused or stopped, its control goes back to what is on show."""
        try:
            await change
        finally:
            self.refresh()

    async def _open(self, dialog: str) -> None:
        """As a task, it comes after a change made just before, which would otherwise close it."""
        self.store.tasks.notice = None
        self.store.param.update(dialog=dialog, playing=False)

    def _open_tab(self, name: str) -> None:
        self.store.param.update(tab=name, playing=False)

    def _switch_projector(self) -> None:
        now = self.store.appearance
        self.store.appearance = now._replace(is_projected=not now.is_projected)

    def _switch_theme(self) -> None:
        now = self.store.appearance
        self.store.appearance = now._replace(theme="light" if now.theme == "dark" else "dark")
