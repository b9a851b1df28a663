"""An algorithm and its settings."""

from collections.abc import Callable

from sls.algorithms import choose
from views.parts.boxes import prose, row, spacer, toggle_class
from views.parts.controls import Select, algorithm_groups
from views.parts.popover import Popover
from views.parts.settings_form import SettingsForm
from views.parts.view import View
from views.tabs.compare import SHEET


class Picker(View):
    """`changed` is called whenever `algorithm` is another."""

    def __init__(self, parent: View, label: str, key: str, changed: Callable[[], None]) -> None:
        super().__init__(parent)
        self.algorithm, self._changed, controls = choose(key, {}), changed, self.controls
        self._select = controls.make(
            Select, label, self._pick, "unlabelled grows", groups=algorithm_groups(), value=key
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
        toggle_class(self._button, "changed", bool(self.algorithm.changed()))
        if self._popover.is_shown:
            self._summary.set_text(self.algorithm.summary())
            self._form.load(self.algorithm)

    def _pick(self, key: str) -> None:
        self.algorithm = choose(key, {})
        self.refresh()
        self._changed()

    def _apply(self) -> None:
        self.algorithm = choose(self.algorithm, self._form.values())
        self._popover.set_shown(False)
        self._changed()
