"""A browser with no window, which turns a page into a picture. It needs the extra "pictures"."""

import base64
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from sls import InputError
from views.assets.pictures import picture_script

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Playwright

SETTING = "FLIPSCOPE_BROWSER"
ON_THE_PATH = (  # the headless shell is the quickest
    *("chromium-headless-shell", "chromium", "chromium-browser"),
    *("google-chrome", "google-chrome-stable", "microsoft-edge"),
)
CHANNELS = "chrome", "msedge"  # Playwright knows where these are installed
NO_PLAYWRIGHT = (
    'Pictures need the extra "pictures": run pip install ".[pictures]" in Flipscope\'s folder, '
    "or pip install playwright."
)
NO_BROWSER = (
    "Pictures need Chromium, Chrome or Edge, and none would start: install one, "
    f"run playwright install chromium, or set {SETTING} to its path."
)
LOADING_SECONDS = 300
IS_DRAWN = "window.Bokeh?.documents[0]?.is_idle"


class Size(NamedTuple):
    width: int
    height: int


class PicturePage(NamedTuple):
    """A page in which one box has the class "picture", and the options of `command.js`."""

    html: str
    size: Size
    options: dict[str, Any]


@contextmanager
def open_browser() -> Iterator["Browser"]:
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        raise InputError(NO_PLAYWRIGHT) from None
    with sync_playwright() as playwright:
        yield launch(playwright)


def launch(playwright: "Playwright") -> "Browser":
    """The browser that the setting names; or else Playwright's own, or else the system's."""
    from playwright.sync_api import Error

    chromium = playwright.chromium
    if chosen := os.environ.get(SETTING):
        with suppress(Error):
            return chromium.launch(executable_path=shutil.which(chosen) or chosen)
        raise InputError(f'{SETTING} is "{chosen}", which does not start as Chromium does.')
    installed = [{"executable_path": path} for path in map(shutil.which, ON_THE_PATH) if path]
    ways: list[dict[str, Any]] = [{}, *installed, *({"channel": name} for name in CHANNELS)]
    for way in ways:
        with suppress(Error):
            return chromium.launch(**way)
    raise InputError(NO_BROWSER)


def picture_of(
    page: PicturePage,
    browser: "Browser",
    on_progress: Callable[[float], object],
    options: dict[str, Any],
) -> bytes:
    """The file's content. `on_progress` gets the share of a GIF that is done."""
    from playwright.sync_api import Error

    width, height = page.size
    make = f"(options) => {{ {picture_script('command')}; return pictureForCommand(options) }}"
    try:
        with browser.new_page(viewport={"width": width, "height": height}, offline=True) as tab:
            tab.set_default_timeout(1000 * LOADING_SECONDS)
            tab.expose_function("reportProgress", on_progress)
            tab.set_content(page.html)
            tab.wait_for_function(IS_DRAWN)
            return base64.b64decode(tab.evaluate(make, page.options | options))
    except Error as error:
        cause = error.message.splitlines()[0]
        raise InputError(f"The browser could not make the picture ({cause}).") from None
