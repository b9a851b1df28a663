"""Flipscope. Start it with `panel serve app.py`."""

from views.shell.page import page

page().servable(title="Flipscope")
