"""An algorithm or a generator, and its settings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

from sls import Formula
from sls.algorithms import ALGORITHMS, Algorithm, fits
from sls.model.parameters import Configurable
from views.parts.boxes import prose, row, spacer, toggle_class
from views.parts.controls import Select, algorithm_groups
from views.parts.popover import Popover
from views.parts.settings_form import SettingsForm
from views.parts.view import View
from views.tabs.compare import SHEET

Chosen = TypeVar("Chosen", bound=Configurable)

STAND_INS = "spb", "nuwls", "walksat", "gsat-tabu", "annealing", "gsat", "min-conflicts"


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


class AlgorithmPicker(Picker[Algorithm]):
    """While the formula has soft clauses, another algorithm stands in for one that knows none."""

    def __init__(self, parent: View, label: str, key: str, changed: Callable[[], None]) -> None:
        groups = algorithm_groups()
        super().__init__(parent, label, ALGORITHMS[key](), changed, ALGORITHMS, groups=groups)
        self._wanted = self.chosen

    def choose(self, chosen: Algorithm) -> None:
        self._wanted = chosen
        super().choose(chosen)

    def fit(self, formula: Formula | None, stand_ins: Iterator[str]) -> None:
        before = self.chosen
        if self.fits(formula):
            self.chosen = self._wanted
        elif (key := next(stand_ins)) != before.key:
            self.chosen = ALGORITHMS[key]()
        self.controls.show(self._select, groups=algorithm_groups(formula), value=self.chosen.key)
        if self.chosen is not before:
            self.refresh()

    def fits(self, formula: Formula | None) -> bool:
        """Whether the visitor's own choice does."""
        return formula is None or fits(type(self._wanted), formula)


def fit_all(pickers: Sequence[AlgorithmPicker], formula: Formula | None) -> None:
    """No stand-in is one that another picker has."""
    taken = {picker.chosen.key for picker in pickers if picker.fits(formula)}
    if formula and formula.objective.is_all_soft:
        taken.add("nuwls")  # without hard clauses it is the same search as spb
    stand_ins = (key for key in STAND_INS if key not in taken)
    for picker in pickers:
        picker.fit(formula, stand_ins)
