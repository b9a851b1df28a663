"""An algorithm's parameters, and what a run starts from."""

from contextlib import suppress

from sls import Formula, InputError
from sls.formats.cells import parse_cell
from sls.runs.simplification import LEVELS
from views.parts.boxes import column, prose
from views.parts.settings_form import SettingsForm, form_line, meaning_text
from views.parts.view import View
from views.shell.dialogs.dialog import Dialog
from views.state import opening

MAX_START_VARIABLES = 20_000  # past which a given starting cell is kept but not spelt out
MAX_START_NAMES = 2000  # more are slow to read
AS_BEFORE = "as before"


class SettingsDialog(Dialog):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._summary, self._form = prose(css="hint"), SettingsForm(self, self._apply)
        self._simplify = self._form.choice("simplify", {level: level for level in LEVELS}, "none")
        self._start = self._form.text("starting assignment", placeholder="random")
        self._from_cursor = self._form.tick("start at the cursor")
        self._cursor_meaning = meaning_text()
        lines = column(
            self._form,
            form_line(
                self._simplify,
                "Before the search: nothing, unit propagation, or full preprocessing.",
            ),
            form_line(self._start, "Names, or literals such as 1 -2 3. Those left out are false."),
            form_line(self._from_cursor, self._cursor_meaning),
        )
        footer = self.footer("Start a new run", self._apply)
        self.layout = column(self._summary, lines, footer, css="stack")

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"Settings of {opening.current_algorithm(self.store).title}"

    def update(self) -> None:
        run, self._algorithm = self.store.run, opening.current_algorithm(self.store)
        self._summary.set_text(self._algorithm.summary())
        self._form.load(self._algorithm)
        self._simplify.value, self._from_cursor.value = run.simplify, []
        if opening.has_given_start(run) and run.formula.variables > MAX_START_VARIABLES:
            self._start.value = AS_BEFORE
        else:
            self._start.value = _as_text(opening.start_of(run), run.formula)
        meaning = f"Start from the assignment of step {self.store.cursor:,}."
        self._cursor_meaning.set_text(meaning)

    async def _apply(self) -> None:
        store, text = self.store, self._start.value
        run, step = store.run, store.cursor
        changes = {
            "algorithm": self._algorithm.configured(self._form.values()),
            "simplify": self._simplify.value,
        }
        if self._from_cursor.value:
            changes["start"] = lambda _formula: run.at(step).assignment
        elif text != AS_BEFORE:
            changes["start"] = lambda formula: parse_cell(text, formula)
        await opening.rerun(store, **changes)


def _as_text(cell: list[int] | None, formula: Formula) -> str:
    """By name, if that is read back as the same cell."""
    if cell and 0 < len(formula.meanings) <= MAX_START_NAMES:
        named = ", ".join("-" * (v < 0) + formula.meanings.get(abs(v), str(abs(v))) for v in cell)
        with suppress(InputError):
            if parse_cell(named, formula) == cell:
                return named
    return " ".join(map(str, cell or []))
