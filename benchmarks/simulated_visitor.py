"""A visitor without a browser: it fetches the page, speaks its protocol, and paints nothing.

Thirty Chromiums would measure this machine's browsers, not its server.
"""

import asyncio
import base64
import html
import json
import re
import time
from collections.abc import Callable
from typing import Any, Self

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

TIMEOUT = 120  # seconds
AHEAD, REPORT_INTERVAL = 12, 1.0  # frames and seconds, as in the browser's player
NOTICE = re.compile(r'<p role="(?:alert|status)">([^<]+)</p>')


class SimulatedVisitor:
    def __init__(self) -> None:
        self.models: dict[str, dict[str, Any]] = {}  # their attributes, by id
        self.player: dict[str, Any] = {}  # the server's last message to it
        self.frames: set[int] = set()
        self.notices: list[str] = []
        self.window: dict[str, Any] = {}
        self._file = b""
        self._news = asyncio.Event()

    async def join(self, address: str, query: str = "") -> Self:
        page = await AsyncHTTPClient().fetch(address + query, request_timeout=TIMEOUT)
        token = re.findall(r'"token":"([^"]+)"', page.body.decode())[0]
        socket = f"ws{address.removeprefix('http').rstrip('/')}/ws"
        self._socket = await websocket_connect(socket, subprotocols=["bokeh", token])
        self._socket.protocol.set_nodelay(True)  # type: ignore[union-attr]  # as browsers do
        self._listening = asyncio.create_task(self._listen())
        await self._news.wait()  # for the server's greeting
        self._send("PULL-DOC-REQ", {})
        await self.until(lambda: self._channel("Window"))
        self._event("document_ready")
        look = {"theme": "light", "projector": "off", "large": False}
        self.tell("Window", query=query, secret="", work="", **look)
        await self.until(lambda: self.window.get("address") and (self.frames or "tab=" in query))
        return self

    def leave(self) -> None:
        self._listening.cancel()
        self._socket.close()

    async def until(self, holds: Callable[[], object]) -> None:
        async with asyncio.timeout(TIMEOUT):
            while not holds():
                self._news.clear()
                await self._news.wait()

    def find(self, **wanted: object) -> str | None:
        """The id of the first model with these attributes."""
        matches = (key for key, model in self.models.items() if wanted.items() <= model.items())
        return next(matches, None)

    def _channel(self, name: str) -> str | None:
        return self.find(class_name=f"{name}Channel")

    def tell(self, component: str, **message: object) -> None:
        self._event("data_event", model={"id": self._channel(component)}, data=_map(message))

    def choose(self, label: str) -> None:
        """In a row of choices, such as the tabs."""
        key = next(key for key, model in self.models.items() if label in model.get("labels", ()))
        self.change(key, "active", self.models[key]["labels"].index(label))

    def change(self, model: str | None, name: str, value: object) -> None:
        change = {"kind": "ModelChanged", "model": {"id": model}, "attr": name, "new": value}
        self._send("PATCH-DOC", {"events": [change]})

    async def upload(self, name: str, content: bytes) -> None:
        self._file, seen = content, len(self.notices)
        self.tell("File", choice=1, files=[_map({"name": name, "size": len(content)})])
        await self.until(lambda: self.notices[seen:])

    async def step_to(self, step: int) -> float:
        """The seconds that it takes to get a step's frame, when none was sent ahead."""
        began = time.perf_counter()
        self.frames.discard(step)
        self._report(step, False, [step])
        while step not in self.frames:
            answered = self.player
            await self.until(lambda: self.player is not answered)  # noqa: B023
            if step not in self.frames:
                self._report(step, False, [step])
        return time.perf_counter() - began

    async def play(self, speed: float, seconds: float) -> tuple[float, float]:
        """Ask for frames as the browser does.

        Returns the seconds until the first step, and the steps a second from then on.
        """
        cursor, shown = self.player["cursor"], []
        asked_after, reported = None, 0.0
        began = due = time.perf_counter()
        while (now := time.perf_counter()) < began + seconds:
            if now >= due and cursor + 1 in self.frames:
                cursor, due = cursor + 1, max(due + 1 / speed, now)
                shown.append(now)
            lacking = [s for s in range(cursor + 1, cursor + AHEAD + 1) if s not in self.frames]
            if lacking and lacking[0] <= cursor + AHEAD // 2 and asked_after is not self.player:
                asked_after, reported = self.player, now
                self._report(cursor, True, lacking)
            elif now - reported > REPORT_INTERVAL:
                reported = now
                self._report(cursor, True, [])
            await asyncio.sleep(0.04)
        self._report(cursor, False, [])
        return shown[0] - began, (len(shown) - 1) / (shown[-1] - shown[0])

    def _report(self, cursor: int, playing: bool, wanted: list[int]) -> None:
        move = self.player["move"]
        self.tell("Player", move=move, cursor=cursor, playing=playing, wanted=wanted)

    def _event(self, name: str, **values: object) -> None:
        event = {"type": "event", "name": name, "values": _map(values)}
        sent = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}
        self._send("PATCH-DOC", {"events": [sent]})

    def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _listen(self) -> None:
        read = self._socket.read_message
        while header := await read():
            _metadata, content = await read(), await read()
            for _ in range(2 * json.loads(header).get("num_buffers", 0)):
                await read()
            json.loads(content or "", object_hook=self._take_note)
            self._news.set()

    def _take_note(self, found: dict[str, Any]) -> dict[str, Any]:
        if found.get("type") == "object" and "id" in found:
            self._changed(found["id"], found.get("attributes", {}))
        elif found.get("kind") == "ModelChanged":
            self._changed(found["model"]["id"], {found["attr"]: found["new"]})
        return found

    def _changed(self, key: str, values: dict[str, Any]) -> None:
        self.models.setdefault(key, {}).update(values)
        if message := _decoded(values.get("message")):
            if message["epoch"] != self.player.get("epoch"):
                self.frames.clear()
            self.frames |= set(map(int, json.loads(message.pop("frames"))))
            self.player = message
        self.window = _decoded(values.get("state")) or self.window
        if request := _decoded(values.get("request")):
            content = base64.b64encode(self._file[slice(*request.pop("read")[2:])]).decode()
            self.tell("File", content=content, **request)
        self.notices += _notices_in(values)


def _notices_in(values: dict[str, Any]) -> list[str]:
    text = values.get("text")
    return NOTICE.findall(html.unescape(text)) if isinstance(text, str) and "role=" in text else []


def _decoded(value: Any) -> dict[str, Any]:
    """From Bokeh's encoding of a dict."""
    return dict(value.get("entries", ())) if isinstance(value, dict) else {}


def _map(values: dict[str, object]) -> dict[str, object]:
    return {"type": "map", "entries": list(values.items())}
