"""The box that shows one dialog at a time, over the rest of its workbench."""

from collections.abc import Callable
from functools import partial

import panel as pn
import param
from markupsafe import Markup

from views.assets import script, source
from views.parts.boxes import column, prose, row, spacer, styling
from views.parts.deck import Deck
from views.parts.messages import Messages
from views.parts.panel_bases import Channel
from views.parts.view import View
from views.shell.dialogs.algorithms import AlgorithmGuide
from views.shell.dialogs.dialog import SHEET, Dialog
from views.shell.dialogs.formulas import (
    ArchiveChoice,
    Generate,
    GraphOffer,
    NotationChoice,
    Paste,
    PuzzleOffer,
)
from views.shell.dialogs.glossary import Glossary
from views.shell.dialogs.settings import SettingsDialog
from views.shell.dialogs.share import Share
from views.shell.dialogs.softening import Softening


class DialogBox(Channel):
    """Panel's Modal needs an extension, and would cover the whole of someone else's page."""

    _esm = script("dom") + source("shell/dialogs/dialog.js")

    content = pn.custom.Child()
    title = param.String(doc="It is open for as long as it has one.")


class Dialogs(View):
    watches = ("dialog",)
    layout: DialogBox

    def __init__(self, parent: View, has_address: bool) -> None:
        super().__init__(parent)
        kinds: dict[str, Callable[[View], Dialog]] = {
            "paste": Paste,
            "generate": Generate,
            "soften": Softening,
            "archive": ArchiveChoice,
            "notation": NotationChoice,
            "puzzle": PuzzleOffer,
            "graph": GraphOffer,
            "algorithms": AlgorithmGuide,
            "glossary": Glossary,
            "settings": SettingsDialog,
            "share": partial(Share, has_address=has_address),
        }
        self._heading = prose()
        self._deck = Deck[str, Dialog](self, lambda deck, name: kinds[name](deck), css="")
        self._messages = Messages(self, "inline")
        close = self.controls.icon_button("close", "Close", self._close)
        heading = row(self._heading, spacer(), close)
        content = column(heading, self._deck, self._messages, css="stack")
        self.layout = DialogBox(content=content, **styling("layout", "dialog", SHEET))
        self.on_message(self.layout, lambda _: self._close())

    def update(self) -> None:
        name, title = self.store.dialog, ""
        if name:
            dialog = self._deck.open(name)
            self.layout.styles, title = {"--width": dialog.width}, dialog.title
            self._heading.set_text(Markup("<h2>{}</h2>").format(title))
        for part in self._deck, self._messages:
            part.mark_shown(bool(name))
        self.layout.title = title

    def _close(self) -> None:
        self.store.tasks.notice = self.store.dialog = self.store.file_choice = None
