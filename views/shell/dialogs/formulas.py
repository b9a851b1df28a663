"""Ways to a new formula: typing it, generating it, and saying how a file is to be read."""

from functools import partial
from typing import Any, ClassVar

from markupsafe import Markup

from sls import InputError
from sls.generators import GENERATORS
from sls.model import limits
from sls.model.checks import whole_number
from views.parts.boxes import column, prose, row
from views.parts.controls import TextArea, by_text
from views.parts.settings_form import SettingsForm, form_line
from views.parts.view import View
from views.shell.dialogs.dialog import SHEET, Dialog
from views.state import instances, opening
from views.state.uploads import Upload

MAX_PASTED = 4_000_000  # characters, which must fit into one message
ROWS = 5  # of a list that shows several choices at once
NOTATIONS = Markup(
    "DIMACS, one clause a line (<code>1 -2</code>, <code>rain -wet</code>), "
    "or <code>(a or not b) and c</code>. A Sudoku or a DIMACS graph will be encoded for you."
)


class Paste(Dialog):
    title = "Paste clauses"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._text = self.controls.make(
            TextArea,
            "Clauses",
            css="pasted unlabelled",
            sheet=SHEET,
            placeholder="1 -2\n2 3\n-1 -3 4",
            max_length=MAX_PASTED + 2,
        )
        footer = self.footer("Open these clauses", self._open)
        self.layout = column(prose(NOTATIONS), self._text, footer, css="stack")

    async def _open(self) -> None:
        text = self._text.value
        if len(text.encode("utf-16-le", errors="replace")) > 2 * MAX_PASTED:  # as browsers count
            raise InputError(
                f"Paste takes at most {MAX_PASTED:,} characters. Upload the text as a file."
            )
        await opening.open_file(self.store, Upload("Pasted clauses", text.encode(errors="replace")))


class Generate(Dialog):
    title = "Generate a formula"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        titles = {key: family.title for key, family in GENERATORS.items()}
        self._family = self.controls.select("Family", titles, self._show_family, value="random")
        self._summary, self._form = prose(css="hint grows"), SettingsForm(self, self._make)
        self._seed = self._form.text("seed", 1)
        self._show_family(self._family.value)
        self.layout = column(
            row(self._family, self._summary),
            column(self._form, form_line(self._seed, "The same seed gives the same formula.")),
            self.footer("Make it", self._make),
            css="stack",
        )

    def _show_family(self, key: str) -> None:
        self._summary.set_text(GENERATORS[key].summary())
        self._form.load(GENERATORS[key]())

    async def _make(self) -> None:
        generator = GENERATORS[self._family.value].configured(self._form.values())
        seed = whole_number(self._seed.value, "The seed", limits.SEED)
        recipe = instances.recipe(generator.key, generator.changed(), seed)
        await opening.open_formula(self.store, partial(instances.instance, recipe))


class FileQuestion(Dialog):
    label, action = "", "Open this formula"
    options: ClassVar[dict[str, Any]] = {"size": ROWS}  # of the list of choices
    watches = ("file_choice",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._text, self._options = prose(), self.controls.select(self.label, {}, **self.options)
        footer = self.footer(self.action, self._open)
        self.layout = column(self._text, self._options, footer, css="stack")

    def update(self) -> None:
        if choice := self.store.file_choice:
            self._text.set_text(choice.text)
            choices = {text: text for text in choice.options.values()}
            self.controls.show(self._options, choices, value=choice.suggested)

    async def _open(self) -> None:
        if choice := self.store.file_choice:
            await choice.open(by_text(choice.options)[self._options.value])


class ArchiveChoice(FileQuestion):
    title, label = "Pick a formula", "Formula in the archive"


class NotationChoice(FileQuestion):
    title, label = "How should this be read?", "Notation"


class PuzzleOffer(FileQuestion):
    title, action, width = "Encode this Sudoku?", "Encode it", "34em"
    options: ClassVar = {"visible": False}


class GraphOffer(FileQuestion):
    title, label, action, width = "Colour this graph?", "Colours", "Encode it", "34em"
    options: ClassVar = {"css": "short"}
