"""Serving the page from Python, as `flipscope serve` does."""

import secrets

import panel as pn

from views.page import Page
from views.site import Site

LOOPBACK = ("localhost", "127.0.0.1")


def serve(
    site: Site, host: str, port: int, origins: list[str], password: str | None, browser: bool
) -> None:
    """Serve until interrupted. `origins` are further names that visitors reach this machine by."""
    names = dict.fromkeys([*LOOPBACK, host, *origins])
    pn.serve(
        lambda: Page(site),
        address=host,
        port=port,
        websocket_origin=[name if ":" in name else f"{name}:{port}" for name in names],
        title="Flipscope",
        show=browser,
        **({"basic_auth": password, "cookie_secret": secrets.token_hex(32)} if password else {}),
    )
