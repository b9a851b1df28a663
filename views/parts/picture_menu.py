"""The menu that saves a card as a picture. The browser makes the picture by itself."""

import param

from views.assets.pictures import menu_html, picture_script
from views.parts.boxes import column
from views.parts.panel_bases import Channel
from views.parts.view import View


class MenuChannel(Channel):
    _esm = picture_script("menu", "live")

    menu = param.String(doc="Its HTML. A default would be sent with every first page.")
    request = param.Dict(None, doc="The browser opens the menu, and clears this.")


class PictureMenu(View):
    """Put it anywhere in a card. The browser gets its script when it is first opened."""

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.layout = self._box = column(styles={"position": "absolute"})
        self._channel: MenuChannel | None = None

    def open(self) -> None:
        self._channel = self._channel or MenuChannel(menu=menu_html())
        self._channel.request = {"selection": self.store.selection}
        if not self._box.objects:
            self._box.append(self._channel)
