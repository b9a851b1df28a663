"""The choice between a race and a batch."""

from views.parts.boxes import column
from views.parts.view import View
from views.tabs.compare import SHEET
from views.tabs.compare.batch_form import BatchForm
from views.tabs.compare.race import Race

MODES: dict[str, type[View]] = {"Race": Race, "Batch": BatchForm}


class Compare(View):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._built: dict[str, View] = {}
        self.mode = self.controls.switch(
            {name: name for name in MODES}, self.refresh, "modes", sheet=SHEET
        )
        self.layout = column(self.mode, css="compare fills", sheet=SHEET)

    def update(self) -> None:
        chosen = self.mode.value
        for name, mode in self._built.items():
            mode.set_shown(name == chosen)
        if chosen not in self._built:
            self._built[chosen] = MODES[chosen](self)
            self.layout.append(self._built[chosen])
