"""Flipscope. Start it with `panel serve app.py`."""

from views.page import Page

Page().servable(title="Flipscope")
