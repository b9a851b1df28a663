"""A visitor with the system's Firefox, driven over WebDriver BiDi."""

import base64
import io
import itertools
import json
import shutil
import subprocess

from websockets.sync.client import connect

from tests.browser.harness import TIMEOUT, free_port, wait_until_listening
from tests.waiting import wait_until

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
KEYS = {"Escape": "\ue00c", "ArrowRight": "\ue014"}
HELPERS = """
function* all(root = document) {
  for (const element of root.querySelectorAll("*")) {
    yield element;
    if (element.shadowRoot) yield* all(element.shadowRoot);
  }
}
const shown = (css) => [...all()].filter((each) => each.matches(css) && each.checkVisibility());
const text = (css) => shown(css).map((each) => each.value ?? each.textContent).join(" ");
"""
CATCH_DOWNLOAD = """(window.caught = null, HTMLAnchorElement.prototype.click = async function () {
  const reader = Object.assign(new FileReader(), { onload: () => (window.caught = reader.result) });
  reader.readAsDataURL(await (await fetch(this.href)).blob());
}, null)"""


class Firefox:
    def __init__(self, profile, width=1366, height=768):
        self._size = {"width": width, "height": height}
        self._profile, self._ids, self.faults = profile, itertools.count(), []

    def __enter__(self):
        port = free_port()
        command = [FIREFOX, "--headless", "--no-remote", "--profile", self._profile]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._process = subprocess.Popen([*command, f"--remote-debugging-port={port}"], **quiet)
        try:
            assert wait_until_listening(self._process, port)
            address = f"ws://127.0.0.1:{port}/session"
            self._socket = connect(address, proxy=None, max_size=None).__enter__()
            self._send("session.new", capabilities={})
            self._send("session.subscribe", events=["log.entryAdded"])
            self._tab = self._send("browsingContext.create", type="tab")["context"]
            self._in_tab("browsingContext.setViewport", viewport=self._size)
        except BaseException:
            self._process.kill()
            raise
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()
        self._socket.close()

    def open(self, url):
        self._in_tab("browsingContext.navigate", url=url, wait="complete")

    def evaluate(self, expression):
        """It may use the functions in HELPERS."""
        found = self._evaluate(f"JSON.stringify(await ({expression}) ?? null)")
        return json.loads(found["value"])

    def until(self, expression):
        wait_until(lambda: self.evaluate(f"Boolean({expression})"), TIMEOUT / 1000)

    def sees(self, css, words):
        self.until(f"text({css!r}).includes({json.dumps(words)})")

    def press(self, label):
        """With the mouse, so that whatever covers the button takes the click."""
        button = f"shown('button').find((each) => each.textContent.trim() === {label!r})"
        self.until(button)
        box = self.evaluate(f"{button}.getBoundingClientRect()")
        x, y = int(box["x"] + box["width"] / 2), int(box["y"] + box["height"] / 2)
        clicks = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._perform("pointer", [{"type": "pointerMove", "x": x, "y": y}, *clicks])

    def key(self, name):
        self._perform("key", [{"type": kind, "value": KEYS[name]} for kind in ("keyDown", "keyUp")])

    def download(self, label):
        """Press a button, and return the file that it gives. The page is kept from saving it."""
        self.evaluate(CATCH_DOWNLOAD)
        self.press(label)
        self.until("window.caught")
        return io.BytesIO(base64.b64decode(self.evaluate("caught").partition(",")[2]))

    def upload(self, path):
        field = self._evaluate("[...all()].find((each) => each.type === 'file')")
        self._in_tab("input.setFiles", element={"sharedId": field["sharedId"]}, files=[str(path)])

    def _perform(self, device, actions):
        source = {"type": device, "id": device, "actions": actions}
        self._in_tab("input.performActions", actions=[source])

    def _evaluate(self, expression):
        code = f"(async () => {{ {HELPERS}; return {expression} }})()"
        target = {"context": self._tab}
        found = self._send("script.evaluate", expression=code, target=target, awaitPromise=True)
        assert found["type"] == "success", found
        return found["result"]

    def _in_tab(self, method, **parameters):
        return self._send(method, context=self._tab, **parameters)

    def _send(self, method, **parameters):
        key = next(self._ids)
        self._socket.send(json.dumps({"id": key, "method": method, "params": parameters}))
        while (message := json.loads(self._socket.recv(TIMEOUT / 1000))).get("id") != key:
            if message.get("params", {}).get("level") == "error":
                self.faults.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]
