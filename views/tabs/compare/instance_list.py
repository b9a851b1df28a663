"""The formulas of a batch: the one on show, any that the visitor adds, and a generator's."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from markupsafe import Markup

from sample_instances import SAMPLES
from sls import Formula
from sls.generators import GENERATORS, Generator
from sls.generators.recipes import Recipe
from sls.model import limits
from sls.model.wording import counted
from views.parts.boxes import column, prose, row
from views.parts.files import FilePicker
from views.parts.view import View
from views.state import instances, uploads
from views.state.file_choice import QUESTIONS, FileChoice
from views.state.first_run import OPENING_INSTANCE
from views.state.uploads import Upload
from views.tabs.compare.live_batch import LiveBatch
from views.tabs.compare.picker import Picker

MAX_INSTANCES = 100
WHERE = "A batch in the page (flipscope compare takes more)"
EXPERIMENT, EXPERIMENT_SIZE = "Cha and Iwama's experiment", 20
FRESH, TRANSITION = "A fresh formula for each run", "The phase transition"
NAME = Markup('<p class="one-line" title="{0}">{0}</p>')
NAME_AND_REMARK = NAME + Markup("<small>{1}</small>")


class InstanceSet(NamedTuple):
    name: str
    formulas: tuple[Formula, ...]
    remark: str = ""


@cache
def papers_experiment() -> InstanceSet:
    """One formula may favour either of WEIGHT and ANC, so the paper compares them on many."""
    seeds = range(1, EXPERIMENT_SIZE + 1)
    recipes = (instances.recipe("one-solution", {"variables": 200}, seed) for seed in seeds)
    remark = f"{EXPERIMENT_SIZE} formulas of 200 variables, each with one solution"
    return InstanceSet(EXPERIMENT, tuple(map(instances.instance, recipes)), remark)


class InstanceList(View):
    """It opens on the paper's experiment, unless the visitor has already chosen a formula."""

    watches = ("run",)

    def __init__(
        self,
        parent: View,
        live: LiveBatch,
        changed: Callable[[], None],
        set_up_transition: Callable[[], None],
    ) -> None:
        super().__init__(parent)
        self._live, self._set_up_transition = live, set_up_transition
        self.sets, self._changed = list[InstanceSet](), changed
        self._on_show, self._listed = self.store.run.formula.original, list[InstanceSet]()
        controls = self.controls
        self.uses_shown = controls.checkbox(
            "The formula on show", lambda _: changed(), value=[True]
        )
        titles = {f"Fresh: {family.title}": key for key, family in GENERATORS.items()}
        self.family = Picker(
            self, "The family", GENERATORS["random"](), self.refresh, GENERATORS, options=titles
        )
        self._is_fresh = False
        remove = controls.icon_button("close", "Remove the family", partial(self._set_fresh, False))
        self._family_row = row(self.family, remove)
        samples = {key: sample.title for key, sample in SAMPLES.items()}
        self.samples = controls.select(
            "Add a sample",
            {"": "Add a sample…"}
            | {each: each for each in (FRESH, TRANSITION, EXPERIMENT)}
            | samples,
            self._add_sample,
            "unlabelled grows",
        )
        self._rows = column(css="stack")
        upload = FilePicker(self, "Add a file", self._add_file)
        adding = row(self.samples, upload)
        self.layout = column(self.uses_shown, self._family_row, self._rows, adding, css="stack")
        if instances.name_of(self._on_show) == OPENING_INSTANCE:
            controls.show(self.uses_shown, value=[])
            self.store.tasks.spawn(self._add_sample(EXPERIMENT, is_asked_for=False))

    @property
    def formulas(self) -> list[Formula]:
        added = (formula for each in self.sets for formula in each.formulas)
        return list(dict.fromkeys([*[self._on_show] * len(self.uses_shown.value), *added]))

    @property
    def recipes(self) -> list[Recipe]:
        generator = self.family.chosen
        return [Recipe(generator.key, generator.changed())] * self._is_fresh

    def use_only(self, generator: Generator) -> None:
        self.sets = []
        self.family.choose(generator)
        self._set_fresh(True)

    def _set_fresh(self, is_fresh: bool) -> None:
        """Fresh formulas take the place of those that the list opened with."""
        self._is_fresh = is_fresh
        if is_fresh:
            self.sets = [each for each in self.sets if each.name != EXPERIMENT]
        if is_fresh or not self.sets:
            self.controls.show(self.uses_shown, value=[] if is_fresh else [True])
        self.refresh()

    def update(self) -> None:
        if (formula := self.store.run.formula.original) is not self._on_show:
            self._follow(formula)
        if self._listed != self.sets:
            self._listed, self._rows[:] = list(self.sets), list(map(self._row, self.sets))
        self._rows.visible = bool(self.sets)
        self._family_row.visible = self._is_fresh
        self._changed()

    def _follow(self, formula: Formula) -> None:
        """A replay leaves the batch as it is. Any other new formula is the one to compare on."""
        is_replay = formula in self.formulas or formula is self._live.replayed
        if not is_replay:
            self._is_fresh = False
            self.sets = [each for each in self.sets if each.name != EXPERIMENT]
        elif self.uses_shown.value:
            self.sets.insert(0, InstanceSet(self._on_show.name, (self._on_show,)))
        self._on_show = formula
        self.controls.show(self.uses_shown, value=[] if is_replay else [True])

    def _row(self, each: InstanceSet) -> object:
        remove = partial(self._remove, each)
        return row(
            prose(NAME_AND_REMARK.format(each.name, each.remark), "grows"),
            self.controls.icon_button("close", f"Remove {each.name}", remove),
            css="small",
        )

    async def _add_sample(self, key: str, is_asked_for: bool = True) -> None:
        self.controls.show(self.samples, value="")
        if key == FRESH:
            self._set_fresh(True)
        elif key == TRANSITION:
            self._set_up_transition()
        elif key == EXPERIMENT:
            made = await self.store.tasks.run_job("Making formulas", lambda _: papers_experiment())
            if is_asked_for or not self.recipes:
                self._add(made)
        else:
            self._add(InstanceSet(SAMPLES[key].title, (instances.instance(key),)))

    async def _add_file(self, file: Upload) -> None:
        try:
            formulas = await self.store.tasks.run_job(
                "Reading", lambda _: uploads.formulas_in(file)
            )
        except QUESTIONS as doubt:
            self.store.ask(FileChoice.after(doubt, file, self._add_file))
            return
        if file.notation or file.encode:
            self.store.dialog = self.store.file_choice = None
        remark = counted(len(formulas), "formula") * (len(formulas) > 1)
        self._add(InstanceSet(file.name, tuple(formulas), remark))
        if odd := [f"{each.name}: {' '.join(each.warnings)}" for each in formulas if each.warnings]:
            more = f" {counted(len(odd) - 1, 'more formula')} had warnings." * (len(odd) > 1)
            self.store.tasks.notify(odd[0] + more)

    def _add(self, added: InstanceSet) -> None:
        formulas = {*self.formulas, *added.formulas}
        limits.check(len(formulas), MAX_INSTANCES, "instances", WHERE)
        limits.check(sum(len(f.literals) for f in formulas), limits.LITERALS, "literals", WHERE)
        self.sets = list(dict.fromkeys([*self.sets, added]))
        self.refresh()

    def _remove(self, removed: InstanceSet) -> None:
        self.sets = [each for each in self.sets if each != removed]
        if not self.sets and not self.recipes:
            self.controls.show(self.uses_shown, value=[True])
        self.refresh()
