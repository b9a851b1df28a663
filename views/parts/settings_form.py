"""Controls for an algorithm or a generator, made from its `param` declarations."""

from typing import Any

import panel as pn
import param

from sls.model.parameters import Configurable, Text
from views.parts.boxes import Prose, column, prose, row
from views.parts.controls import Action, Checkbox, Field, Select, TextArea
from views.parts.panel_bases import Box
from views.parts.view import View

SHEET = "parts/settings_form.css"


class SettingsForm(View):
    """A line for each parameter: its name, a control, and what it means. Enter calls `submit`."""

    layout: Box

    def __init__(self, parent: View, submit: Action = None, css: str = "") -> None:
        super().__init__(parent)
        self._submit = submit
        self._widgets: dict[str, pn.widgets.Widget] = {}
        self.layout = column(css=css)

    def load(self, declared: Configurable) -> None:
        """Offer these parameters, with their present values."""
        fields = declared.fields()
        self._widgets = {
            name: self._control(name, fields[name], value)
            for name, value in declared.values().items()
        }
        self.layout[:] = [
            form_line(widget, fields[name].doc or "") for name, widget in self._widgets.items()
        ]

    def values(self) -> dict[str, Any]:
        """What the visitor has entered. `Configurable.configured` checks it."""
        return {
            name: bool(widget.value) if isinstance(widget.value, list) else widget.value
            for name, widget in self._widgets.items()
        }

    def text(self, label: str, value: object = "", placeholder: str = "") -> Field:
        """This and the next two make controls that `form_line` lines up."""
        options = {"value": str(value), "placeholder": placeholder, "max_length": 10**6}
        return self.controls.field(label, None, "setting", self._submit, sheet=SHEET, **options)

    def choice(
        self, label: str, choices: dict[Any, str], value: Any, action: Action = None
    ) -> Select:
        return self.controls.select(label, choices, action, "setting", sheet=SHEET, value=value)

    def tick(self, label: str, value: bool = False) -> Checkbox:
        return self.controls.checkbox(label, css="setting", sheet=SHEET, value=[True] * value)

    def _control(self, name: str, field: param.Parameter, value: Any) -> pn.widgets.Widget:
        if isinstance(field, param.Boolean):
            return self.tick(name, value)
        if isinstance(field, param.Selector):
            return self.choice(name, {str(each): str(each) for each in field.objects}, str(value))
        if isinstance(field, Text):  # it may be pasted on several lines
            text = {"value": value or "", "placeholder": "auto", "rows": 4, "max_length": 10**4}
            return self.controls.make(TextArea, name, None, "setting long", SHEET, **text)
        return self.text(name, "" if value is None else value, "auto" * (field.default is None))


def form_line(control: pn.widgets.Widget, meaning: str | Prose) -> Box:
    text = meaning_text(meaning) if isinstance(meaning, str) else meaning
    return row(control, text, css="form-line", sheet=SHEET)


def meaning_text(text: str = "") -> Prose:
    return prose(text, "hint meaning", SHEET)
