"""An algorithm and its settings."""

from collections.abc import Callable

from sls.algorithms import choose
from views.parts.boxes import column, prose, row, spacer, toggle_class
from views.parts.card import ESCAPE
from views.parts.controls import Select, algorithm_groups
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
        self._button = controls.icon_button("options", "Settings", self._toggle, "", sheet=SHEET)
        self._summary, self._form = prose(css="hint"), SettingsForm(self, self._apply)
        self._popover = column(css="popover stack", visible=False)  # empty until it is opened
        self.layout = row(self._select, self._button, self._popover, css="picker", sheet=SHEET)
        self.set_label(label)

    def set_label(self, label: str) -> None:
        self._select.label, self._button.label = label, f"Settings of {label.lower()}"

    def update(self) -> None:
        toggle_class(self._button, "changed", bool(self.algorithm.changed()))
        toggle_class(self._button, ESCAPE, self._popover.visible)
        if self._popover.visible:
            self._summary.set_text(self.algorithm.summary())
            self._form.load(self.algorithm)

    def _toggle(self) -> None:
        if not self._popover.objects:
            apply = row(spacer(), self.controls.button("Apply", self._apply, "primary"))
            self._popover[:] = [self._summary, self._form, apply]
        self._popover.visible = not self._popover.visible
        self.refresh()

    def _pick(self, key: str) -> None:
        self.algorithm = choose(key, {})
        self.refresh()
        self._changed()

    def _apply(self) -> None:
        self.algorithm = choose(self.algorithm, self._form.values())
        self._popover.visible, self.store.tasks.notice = False, None
        self.refresh()
        self._changed()
