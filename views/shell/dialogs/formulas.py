"""Ways to a new formula: typing it, generating it, and saying how a file is to be read."""

from functools import partial
from typing import Any, ClassVar

from markupsafe import Markup

from sls import InputError, parse
from sls.analysis.sentences import converted
from sls.formats.notations import Ambiguous
from sls.formats.unencoded import Unencoded
from sls.generators import GENERATORS
from sls.model import limits
from sls.model.checks import whole_number
from views.assets import render
from views.figures.progress import size_of
from views.parts.boxes import column, prose, row
from views.parts.controls import TextArea, by_text
from views.parts.settings_form import SettingsForm, form_line
from views.parts.view import View
from views.shell.dialogs.dialog import SHEET, Dialog
from views.state import instances, opening
from views.state.uploads import Upload

MAX_PASTED = 4_000_000  # characters, which must fit into one message
MAX_PREVIEWED = 20_000
ROWS = 5  # of a list that shows several choices at once
NOTATIONS = Markup(
    "DIMACS CNF or WCNF, one clause a line (<code>1 -2</code>, <code>rain -wet</code>), or one "
    "sentence a line, with <code>~</code> <code>&amp;</code> <code>|</code> <code>=&gt;</code> "
    "<code>&lt;=&gt;</code> or their words. A Sudoku or a DIMACS graph will be encoded for you."
)
PASTED = "Pasted clauses"
BEFORE_TYPING = "As you type sentences, the clauses that they become appear here."


class Paste(Dialog):
    title, width = "Paste clauses", "62em"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._text = self.controls.make(
            TextArea,
            "Clauses",
            css="pasted unlabelled",
            sheet=SHEET,
            placeholder="Breeze <=> (PitA | PitB)\n~Breeze",
            max_length=MAX_PASTED + 2,
        )
        footer = self.footer("Open these clauses", self._open)
        self._preview = prose(css="fills", sheet="figures/texts/step.css")
        self._previewing = self.queued_task(_preview_of)
        self._text.param.watch(self.refresh, "value_input")
        both = column(self._text, column(self._preview), css="beside-preview grid", sheet=SHEET)
        self.layout = column(prose(NOTATIONS), both, footer, css="stack")

    def request_results(self) -> None:
        self._previewing.request(self._text.value_input or "")

    def update(self) -> None:
        if newest := self._previewing.newest:
            self._preview.set_text(newest.value or "")

    async def _open(self) -> None:
        text = self._text.value
        if len(text.encode("utf-16-le", errors="replace")) > 2 * MAX_PASTED:  # as browsers count
            raise InputError(
                f"Paste takes at most {MAX_PASTED:,} characters. Upload the text as a file."
            )
        await opening.open_file(self.store, Upload(PASTED, text.encode(errors="replace")))


def _preview_of(text: str) -> Markup:
    """How a text would be read, or why not."""
    formula, remark = None, "" if text.strip() else BEFORE_TYPING
    try:
        if text.strip() and len(text) <= MAX_PREVIEWED:
            formula = parse(text, PASTED)
            remark = " ".join(
                [f"Read as {formula.notation}; {size_of(formula)}.", *formula.warnings]
            )
    except (Ambiguous, Unencoded) as question:
        remark = f"{question.problem} Open it to choose what to do."
    except InputError as error:
        remark = str(error)
    context = {"formula": formula, "sentences": formula and converted(formula), "snapshot": None}
    return render("shell/dialogs/preview.jinja", remark=remark, **context)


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
