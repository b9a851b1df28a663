"""Servers and visitors for the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PATIENCE = int(
    os.environ.get("PATIENCE", 90_000)
)  # milliseconds: a first visit may have to wait for the compiler
LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")


def launch(playwright):
    """The system's Chromium if there is one, or else Playwright's own."""
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return playwright.chromium.launch(
        executable_path=next(filter(None, map(shutil.which, names)), None)
    )


class Server:
    """A command that serves on loopback. "{port}" in its arguments becomes a free port."""

    def __init__(self, folder, arguments, path="/"):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url, self._log = f"http://127.0.0.1:{self.port}{path}", folder / "server.log"
        self._command = [
            sys.executable,
            *(str(a).replace("{port}", str(self.port)) for a in arguments),
        ]

    @classmethod
    def of_app(cls, folder):
        """`panel serve app.py`"""
        options = "--port {port} --address 127.0.0.1 --allow-websocket-origin 127.0.0.1:{port}"
        return cls(folder, ["-m", "panel", "serve", "app.py", *options.split()], "/app")

    @classmethod
    def of_command(cls, folder, *arguments):
        """`flipscope serve`"""
        return cls(
            folder, ["-m", "sls.cli", "serve", "--port", "{port}", "--no-browser", *arguments]
        )

    def __enter__(self):
        with self._log.open("w") as log:
            self.process = subprocess.Popen(self._command, cwd=ROOT, stdout=log, stderr=log)
        while self.process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.05)
        raise AssertionError(self.log())

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def log(self):
        return self._log.read_text()


class Visitor:
    """One person's browser. `page` is Playwright's."""

    def __init__(self, browser, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = page = self.context.new_page()
        self.faults = faults = []
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "request", lambda request: request.url.startswith(LOCAL) or faults.append(request.url)
        )

    def open(self, url, ready):
        self.page.goto(url)
        self.page.wait_for_selector(ready)
        return self

    def settle(self, stop=False):
        """Wait until no work is on show, stopping it if asked."""
        self.page.wait_for_timeout(600)  # work shows only once it has lasted half of this
        while self.page.locator(".spinner").count():
            if stop:
                self.page.evaluate("document.querySelector('[data-do=cancel]')?.click()")
            self.page.wait_for_timeout(600)

    def leave(self):
        """Close the browser, and say what went wrong in it."""
        faults = list(self.faults)
        self.context.close()
        return faults

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def pick(self, label, value):
        self.page.get_by_label(label, exact=True).select_option(value)

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")
        field.blur()

    def upload(self, path):
        self.page.get_by_label("Upload", exact=True).set_input_files(path)

    def download(self, button):
        """Press a button, and return the path of the file that it gives."""
        with self.page.expect_download() as waiting:
            self.press(button)
        return waiting.value.path()

    def card(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    @property
    def message(self):
        return self.page.get_by_role("alert")

    @property
    def step(self):
        return int(self.page.get_by_label("Current step").input_value().replace(",", ""))

    def sees_step(self, step, by=""):
        expect(self.card("This step")).to_contain_text(f"Step {step:,}, by {by}")
