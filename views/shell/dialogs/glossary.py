"""Our words beside the field's usual ones. The manual links to the same text."""

from markdown_it import MarkdownIt
from markupsafe import Markup

from views.assets import source
from views.parts.boxes import prose
from views.parts.view import View
from views.shell.dialogs.dialog import SHEET, Dialog


class Glossary(Dialog):
    title, width = "Glossary", "62em"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        _heading, text = source("assets/glossary.md").split("\n", 1)
        self.layout = prose(Markup(MarkdownIt().enable("table").render(text)), "glossary", SHEET)
