"""A class on one server: 30 visitors who step once a second, and one more on a long run.

Thirty Chromiums would measure this machine's browsers, not its server. So these visitors fetch the
page and speak its protocol over loopback, and paint nothing.
"""

import asyncio
import json
import re
import time
from typing import Any

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from benchmarks.serving import serving

VISITORS, STEPS = 30, 20
LONG_RUN = "?instance=random:variables=5000,ratio=4.5&algorithm=paws"
FAREWELL = 45  # seconds: Panel lets a closed session go within thirty


class Visitor:
    async def join(self, address: str, query: str = "") -> "Visitor":
        page = (await AsyncHTTPClient().fetch(address + query, request_timeout=60)).body.decode()
        token = re.findall(r'"token":"([^"]+)"', page)[0]
        socket = f"ws{address.removeprefix('http')}/ws"
        self.socket = await websocket_connect(socket, subprotocols=["bokeh", token])
        await self._receive()
        await self._send("PULL-DOC-REQ", {})
        self.page_id = (await self._receive())["doc"]["roots"][0]["id"]
        await self._event("document_ready", [])
        await self.tell(type="hello", query=query)
        await self.wait_for("this-step")
        return self

    async def tell(self, **message: object) -> None:
        data = {"type": "map", "entries": list(message.items())}
        await self._event("data_event", [["model", {"id": self.page_id}], ["data", data]])

    async def act(self, action: str, value: str = "") -> None:
        await self.tell(type="action", view="transport", action=action, value=value)

    async def wait_for(self, view: str) -> None:
        """Take frames until one redraws this view."""
        while True:
            frame = json.dumps(await self._receive())
            if '"views"' in frame:
                await self.tell(type="painted", frames=1)
            if f'["{view}", ' in frame:
                return

    async def step_for_a_while(self, delay: float) -> list[float]:
        began, waits = time.perf_counter() + delay, []
        for second in range(STEPS):
            await asyncio.sleep(began + second - time.perf_counter())
            asked = time.perf_counter()
            await self.act("step", "1")
            await self.wait_for("this-step")
            waits.append(time.perf_counter() - asked)
        return waits

    async def _event(self, name: str, entries: list[Any]) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": entries}}
        sent = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}
        await self._send("PATCH-DOC", {"events": [sent]})

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            await self.socket.write_message(json.dumps(part))

    async def _receive(self) -> Any:
        parts = [await asyncio.wait_for(self.socket.read_message(), 120) for _ in range(3)]
        return json.loads(parts[2] or "")


async def lesson(address: str, server: psutil.Process) -> None:
    def megabytes() -> float:
        return server.memory_info().rss / 2**20

    before, began = megabytes(), time.perf_counter()
    visitors = await asyncio.gather(*(Visitor().join(address) for _ in range(VISITORS)))
    print(f"{VISITORS} visitors joined in {time.perf_counter() - began:.1f} s")
    each = (megabytes() - before) / VISITORS

    runner = await Visitor().join(address, LONG_RUN)

    async def keep_running() -> None:
        while True:
            await runner.act("run_to_end")
            await runner.wait_for("this-step")

    running = asyncio.create_task(keep_running())
    delays = np.random.default_rng(1).random(VISITORS).tolist()
    waits = 1000 * np.array(await asyncio.gather(*map(Visitor.step_for_a_while, visitors, delays)))
    running.cancel()
    print(
        f"A step took {np.median(waits):.0f} ms, "
        f"and {np.percentile(waits, 95):.0f} ms at the 95th percentile"
    )
    busiest = megabytes()
    for visitor in (*visitors, runner):
        visitor.socket.close()
    await asyncio.sleep(FAREWELL)
    print(
        f"Memory: {before:.0f} MB before, {each:.1f} MB a visitor, "
        f"{busiest:.0f} MB with the long run, {megabytes():.0f} MB after"
    )


async def main() -> None:
    with serving() as (address, pid):
        for query in ("", LONG_RUN):  # so that imports and compiled code count as the server's own
            (await Visitor().join(address, query)).socket.close()
        await lesson(address, psutil.Process(pid))


if __name__ == "__main__":
    asyncio.run(main())
