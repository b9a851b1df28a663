"""Servers and visitors for the browser tests."""

import os
import re
import socket
import subprocess
import sys
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.waiting import wait_until

ROOT = Path(__file__).parents[2]
TIMEOUT = int(os.environ.get("BROWSER_TIMEOUT", 90_000))  # ms: a visit may wait for the compiler
LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")
OPTION_TEXT = """(select, wanted) => {
    const { options } = [...Bokeh.index.all_views()].find((view) => view.input_el === select).model;
    const groups = options instanceof Map ? [...options.values()] : Object.values(options);
    const all = Array.isArray(options) ? options : groups.flat();
    return all.find((option) => Array.isArray(option) && `${option[0]}` === wanted)?.[1] ?? wanted;
}"""


WATCH_FOR_IDLE = "() => { window.isIdle = false; whenIdle().then(() => (isIdle = true)) }"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_listening(process, port):
    """False if the process ends first."""

    def is_listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    wait_until(lambda: process.poll() is not None or is_listening())
    return process.poll() is None


class Server:
    """A command that serves on loopback. "{port}" in its arguments becomes a free port."""

    def __init__(self, folder, arguments, path="/"):
        self.port = free_port()
        self.url, self._log = f"http://127.0.0.1:{self.port}{path}", folder / "server.log"
        self._command = [
            sys.executable,
            *(str(a).replace("{port}", str(self.port)) for a in arguments),
        ]

    @classmethod
    def of_app(cls, folder, app=ROOT / "app.py", *more):
        """`panel serve app.py`"""
        options = "--port {port} --address 127.0.0.1 --allow-websocket-origin 127.0.0.1:{port}"
        return cls(folder, ["-m", "panel", "serve", app, *options.split(), *more], f"/{app.stem}")

    @classmethod
    def of_command(cls, folder, *arguments):
        """`flipscope serve`"""
        return cls(
            folder, ["-m", "sls.cli", "serve", "--port", "{port}", "--no-browser", *arguments]
        )

    def __enter__(self):
        with self._log.open("w") as log:
            self.process = subprocess.Popen(self._command, cwd=ROOT, stdout=log, stderr=log)
        assert wait_until_listening(self.process, self.port), self.log()
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def log(self):
        return self._log.read_text()

    def faults(self, since=0):
        """The log's tracebacks. Panel logs one if a visitor leaves while it writes: no fault."""
        entries = re.split(r"\n(?=\d{4}-\d\d-\d\d )", self.log()[since:])
        return [e for e in entries if "Traceback" in e and "WebSocketClosedError" not in e]


def shown_page(box):
    """Of the deck in a dialog or a card. The box's own text includes its hidden pages."""
    return box.locator(".page:not(.hidden)")


class Visitor:
    """One person's browser. `page` is Playwright's."""

    def __init__(self, browser, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = page = self.context.new_page()
        self.faults = faults = []
        page.set_default_timeout(TIMEOUT)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "request", lambda request: request.url.startswith(LOCAL) or faults.append(request.url)
        )

    def open(self, url, ready):
        self.page.goto(url)
        self.page.locator(ready).filter(visible=True).first.wait_for()
        for field in self.page.get_by_role("textbox", name="Current step").all():
            expect(field).not_to_have_value("")  # the player fills it in when it has started
        return self

    def until(self, condition):
        """Playwright hears of events only while it is called, so it does the pausing."""
        wait_until(lambda: condition() or self.page.wait_for_timeout(50), TIMEOUT / 1000)

    def settle(self, stop=False):
        """Wait for the page's own signal that it is idle. If asked, stop any long work."""
        stops = self.page.locator(".message:visible button", has_text="Stop")
        press = "all => all.forEach((button) => button.click())"
        self.page.evaluate(WATCH_FOR_IDLE)
        self.until(lambda: self.page.evaluate("isIdle") or (stop and stops.evaluate_all(press)))

    def accessibility_faults(self):
        """The serious faults that axe finds. To preload is to fetch a sheet for each widget."""
        found = Axe().run(self.page, options={"resultTypes": ["violations"], "preload": False})
        return [
            (fault["id"], node["html"][:200], node["failureSummary"])
            for fault in found.response["violations"]
            for node in fault["nodes"]
            if fault["impact"] in ("serious", "critical")
        ]

    def leave(self):
        """Close the browser, and say what went wrong in it."""
        faults = list(self.faults)
        self.context.close()
        self.faults.clear()
        return faults

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def pick(self, label, value):
        """By the option's value or its text. In the page itself, Bokeh keeps only the text."""
        select = self.page.get_by_label(label, exact=True)
        select.select_option(select.evaluate(OPTION_TEXT, value))

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True).filter(visible=True)
        field.fill(text)
        field.press("Enter")
        field.blur()

    def log_in(self, name, password):
        self.page.fill("[name=username]", name)
        self.page.fill("[name=password]", password)
        self.press("Login")

    def upload(self, path):
        self.page.get_by_label("Upload", exact=True).set_input_files(path)

    def download(self, button):
        """Press a button, and return the path of the file that it gives."""
        with self.page.expect_download() as waiting:
            self.press(button)
        return waiting.value.path()

    def picture(self, card, kind):
        """The file that a card's menu gives as "PNG", "SVG" or "GIF"."""
        self.press(f"Save {card} as an image")
        return self.download(kind)

    def card(self, name):
        heading = self.page.get_by_role("heading", name=name, exact=True)
        return self.page.locator(".card").filter(has=heading)

    @property
    def message(self):
        return self.page.get_by_role("alert")

    @property
    def notice(self):
        """A message of any kind, also one that goes away by itself."""
        return self.page.locator(".message:visible").filter(has_not=self.page.locator(".spinner"))

    def job(self, label):
        return self.page.locator(".message:visible").filter(has_text=label)

    def dismiss(self):
        button = self.page.get_by_role("button", name="Dismiss the message")
        button.evaluate_all("all => all[0]?.click()")
        expect(self.notice).to_have_count(0)

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def close_dialog(self):
        expect(self.dialog).to_be_visible()
        self.page.keyboard.press("Escape")
        expect(self.dialog).to_be_hidden()

    @property
    def formula(self):
        """Its name in the top bar."""
        return self.page.get_by_label("Formula", exact=True).locator("option:checked")

    @property
    def step(self):
        return int(
            self.page.get_by_role("textbox", name="Current step").input_value().replace(",", "")
        )

    def sees_step(self, step, by=""):
        expect(self.card("This step")).to_contain_text(f"Step {step:,}, by {by}")
