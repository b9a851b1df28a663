"""The choice of formula, algorithm and seed, and of tab."""

from typing import Any

from sample_instances import SAMPLES
from sls import limits
from sls.algorithms import ALGORITHMS, choose
from sls.declared import whole_number
from views import instances, opening
from views.tabs import TABS
from views.view import Upload, View, action


class TopBar(View):
    name = "top-bar"

    def inputs(self) -> tuple[Any, ...]:
        return self.store.run, self.store.tab

    def context(self) -> dict[str, Any]:
        run = self.store.run
        sample = instances.name_of(run.formula)
        return {
            "formulas": SAMPLES if sample in SAMPLES else {"": run.formula.name, **SAMPLES},
            "sample": sample if sample in SAMPLES else "",
            "algorithms": ALGORITHMS if run.algorithm else {"": run.trace.legs[0], **ALGORITHMS},
            "algorithm": run.algorithm.key if run.algorithm else "",
            "changed": run.algorithm.changed() if run.algorithm else {},
            "tabs": TABS,
        }

    @action
    async def pick_sample(self, key: str) -> None:
        if key in SAMPLES:
            await opening.open_formula(self.store, lambda: instances.instance(key))

    @action
    async def upload(self, file: Upload) -> None:
        await opening.open_file(self.store, file)

    @action
    async def pick_algorithm(self, key: str) -> None:
        await opening.rerun(self.store, algorithm=choose(key, {}))

    @action
    async def set_seed(self, seed: str) -> None:
        self.store.seed = whole_number(seed, "The seed", limits.SEED)
        await opening.rerun(self.store, seed=self.store.seed)

    @action
    def open_dialog(self, name: str) -> None:
        self.store.param.update(dialog=name, playing=False, notice=None)

    @action
    def open_tab(self, name: str) -> None:
        if name in TABS:
            self.store.param.update(tab=name, playing=False)
