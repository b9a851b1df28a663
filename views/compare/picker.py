"""An algorithm and its settings."""

from typing import Any

from sls.algorithms import ALGORITHMS, choose
from sls.experiments.batch import label_of
from views.store import Store
from views.view import View, action


class Picker(View):
    def __init__(self, store: Store, name: str, title: str, key: str) -> None:
        super().__init__(store)
        self.name, self.title, self.algorithm = name, title, choose(key, {})

    @property
    def label(self) -> str:
        return label_of(self.algorithm)

    def inputs(self) -> tuple[Any, ...]:
        return self.algorithm, self.title

    def context(self) -> dict[str, Any]:
        return {"algorithms": ALGORITHMS}

    @action
    def pick(self, key: str) -> None:
        self.algorithm = choose(key, {})

    @action
    def apply(self, fields: dict[str, str]) -> None:
        values = {name.removeprefix(f"{self.name}-"): value for name, value in fields.items()}
        self.algorithm = choose(self.algorithm, values)
