"""An algorithm or a generator, and its settings."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from sls.algorithms import ALGORITHMS, Algorithm
from sls.model.parameters import Configurable
from views.parts.boxes import prose, row, spacer, toggle_class
from views.parts.controls import Select, algorithm_groups
from views.parts.popover import Popover
from views.parts.settings_form import SettingsForm
from views.parts.view import View
from views.tabs.compare import SHEET

Chosen = TypeVar("Chosen", bound=Configurable)


class Picker(View, Generic[Chosen]):
    """`changed` is called whenever `chosen` is another. `choices` are the options of its Select."""

    def __init__(
        self,
        parent: View,
        label: str,
        chosen: Chosen,
        changed: Callable[[], None],
        registry: Mapping[str, type[Chosen]],
        **choices: object,
    ) -> None:
        super().__init__(parent)
        self.chosen, self._changed, controls = chosen, changed, self.controls
        self._select = controls.make(
            Select,
            label,
            lambda key: self.choose(registry[key]()),
            "unlabelled grows",
            "",
            value=chosen.key,
            **choices,
        )
        self._summary, self._form = prose(css="hint"), SettingsForm(self, self._apply)
        apply = row(spacer(), controls.button("Apply", self._apply, "primary"))
        self._popover = Popover(self, "", self._summary, self._form, apply, css="", sheet=SHEET)
        self._popover.layout.param.watch(self.refresh, "visible")
        self._button = self._popover.button
        self.layout = row(self._select, self._button, self._popover, css="picker", sheet=SHEET)
        self.set_label(label)

    def set_label(self, label: str) -> None:
        self._select.label, self._button.label = label, f"Settings of {label.lower()}"

    def update(self) -> None:
        self.controls.show(self._select, value=self.chosen.key)
        toggle_class(self._button, "changed", bool(self.chosen.changed()))
        if self._popover.is_shown:
            self._summary.set_text(self.chosen.summary())
            self._form.load(self.chosen)

    def choose(self, chosen: Chosen) -> None:
        self.chosen = chosen
        self.refresh()
        self._changed()

    def _apply(self) -> None:
        chosen = self.chosen.configured(self.chosen.values() | self._form.values())
        self._popover.set_shown(False)
        self.choose(chosen)


def algorithm_picker(
    parent: View, label: str, key: str, changed: Callable[[], None]
) -> Picker[Algorithm]:
    return Picker(parent, label, ALGORITHMS[key](), changed, ALGORITHMS, groups=algorithm_groups())
