"""The choice between a race and a batch."""

from views.parts.deck import Modes
from views.parts.view import View
from views.tabs.compare import SHEET
from views.tabs.compare.batch_form import BatchForm
from views.tabs.compare.race import Race


class Compare(Modes):
    def __init__(self, parent: View) -> None:
        super().__init__(parent, {"Race": Race, "Batch": BatchForm}, SHEET)
