"""The box that shows one dialog at a time, over the rest of its workbench."""

from collections.abc import Callable
from functools import partial

import panel as pn
import param
from markupsafe import Markup

from views.assets import source, styles
from views.parts.boxes import column, prose, row, spring
from views.parts.messages import Messages
from views.parts.view import View
from views.shell.dialogs.algorithms import AlgorithmGuide
from views.shell.dialogs.dialog import SHEET, Dialog
from views.shell.dialogs.formulas import ArchiveChoice, Generate, Paste
from views.shell.dialogs.glossary import Glossary
from views.shell.dialogs.settings import SettingsDialog
from views.shell.dialogs.share import Share


class DialogBox(pn.custom.JSComponent):
    """Panel's Modal needs an extension, and would cover the whole of someone else's page."""

    _esm = source("shell/dialogs/dialog.js")

    content = pn.custom.Child()
    title = param.String(doc="It is open for as long as it has one.")


class Dialogs(View):
    follows = ("dialog",)

    def __init__(self, parent: View, has_address: bool) -> None:
        super().__init__(parent)
        self._kinds: dict[str, Callable[[View], Dialog]] = {
            "paste": Paste,
            "generate": Generate,
            "archive": ArchiveChoice,
            "algorithms": AlgorithmGuide,
            "glossary": Glossary,
            "settings": SettingsDialog,
            "share": partial(Share, has_address=has_address),
        }
        self._built: dict[str, Dialog] = {}
        self._heading, self._bodies = prose(), column()
        self._messages = Messages(self, "inline")
        close = self.controls.icon_button("close", "Close", self._close)
        self.layout = DialogBox(
            content=column(
                row(self._heading, spring(), close), self._bodies, self._messages, css="stack"
            ),
            css_classes=["dialog"],
            stylesheets=styles(SHEET),
            margin=0,
        )
        self.layout.on_msg(lambda _: self._close())

    def update(self) -> None:
        name = self.store.dialog
        for other, dialog in self._built.items():
            dialog.set_shown(other == name)
        if name and name not in self._built:
            self._built[name] = self._kinds[name](self)
            self._bodies.append(self._built[name])
        self._messages.set_shown(name is not None)
        if name:
            self.layout.styles = {"--width": self._built[name].width}
        self.layout.title = title = self._built[name].title if name else ""
        self._heading.object = str(Markup("<h2>{}</h2>").format(title)) if title else ""

    def _close(self) -> None:
        self.store.workplace.notice = self.store.dialog = self.store.archive = None
