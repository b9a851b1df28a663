"""What dialogs and tabs cost the browser's main thread, and what a visit costs the server.

With --beside, another checkout's page is measured in turns with this one.
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser

from benchmarks.serving import ROOT, chromium, print_row, serving

TABS = ("Map", "Diagnose", "Compare", "Lessons")
QUIET_SECONDS, QUIET_SHARE = 1.0, 0.03  # of a core, that an idle page and its server stay below
TIMEOUT = 300  # seconds
SESSION_LIFETIME = 40  # seconds: Bokeh drops a closed page's session within so many


class Visit:
    """A new visitor, with an empty cache. It needs no signal from the page, so any release does."""

    def __init__(self, browser: Browser, address: str, server: psutil.Process) -> None:
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(1000 * TIMEOUT)
        self._server, self._devtools = server, self.page.context.new_cdp_session(self.page)
        self._devtools.send("Performance.enable", {"timeDomain": "threadTicks"})
        began = time.perf_counter()
        self.page.goto(address)
        self.page.locator(".explanation").wait_for()
        self.seconds_to_picture = time.perf_counter() - began
        self.wait_until_quiet()

    def main_thread_seconds(self) -> float:
        metrics = self._devtools.send("Performance.getMetrics")["metrics"]
        return float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

    def wait_until_quiet(self) -> None:
        deadline, before = time.monotonic() + TIMEOUT, -np.inf
        while (now := self.main_thread_seconds() + cpu_seconds(self._server)) - before > (
            QUIET_SHARE * QUIET_SECONDS
        ):
            if time.monotonic() > deadline:
                raise TimeoutError("The page never came to rest.")
            before = now
            time.sleep(QUIET_SECONDS)

    def cost_of(self, action: Callable[[], object]) -> float:
        """Milliseconds of the main thread, until the page is at rest again."""
        self._devtools.send("HeapProfiler.collectGarbage")  # or it pays for earlier actions
        before = self.main_thread_seconds()
        action()
        self.wait_until_quiet()
        return 1000 * (self.main_thread_seconds() - before)

    def click(self, name: str) -> float:
        """The button is found first, since Playwright searches on the same thread."""
        box = self.page.get_by_role("button", name=name, exact=True).first.bounding_box()
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        return self.cost_of(partial(self.page.mouse.click, x, y))

    def share(self) -> tuple[float, float]:
        opening = self.click("Share")
        self.page.get_by_role("dialog").wait_for()
        return opening, self.cost_of(partial(self.page.keyboard.press, "Escape"))


def cpu_seconds(process: psutil.Process) -> float:
    return float(sum(process.cpu_times()[:2]))


def tour(browser: Browser, address: str, server: psutil.Process) -> dict[str, float]:
    visit, costs = Visit(browser, address, server), {}
    costs["Open Share on a fresh page"], costs["Close it"] = visit.share()
    for tab in TABS:
        costs[f"First open {tab}"] = visit.click(tab)
    for tab in (*TABS, "Explore"):
        costs[f"Return to {tab}"] = visit.click(tab)
    costs["Open Share then"], costs["Close it then"] = visit.share()
    costs["First open Settings then"] = visit.click("Settings")
    visit.page.close()
    visit = Visit(browser, address, server)
    costs["First open Settings on a fresh page"] = visit.click("Settings")
    visit.page.close()
    return costs


def browser_costs(browser: Browser, servers: list[tuple[str, psutil.Process]], tries: int) -> None:
    rows: dict[str, list[list[float]]] = defaultdict(lambda: [[] for _ in servers])
    for is_warm in [False] + [True] * tries:  # the first tour loads the compiled code
        for column, server in enumerate(servers):
            for label, cost in tour(browser, *server).items():
                rows[label][column] += [cost] * is_warm
    for label, columns in rows.items():
        print_row(f"{label}, ms", np.median(columns, axis=1).tolist())


def server_costs(browser: Browser, servers: list[tuple[str, psutil.Process]], visits: int) -> None:
    """From the first request until the session has been dropped."""
    for server in servers:
        Visit(browser, *server).page.close()
    time.sleep(SESSION_LIFETIME)
    before, waits = [cpu_seconds(process) for _, process in servers], []
    for _ in range(visits):
        for server in servers:
            visit = Visit(browser, *server)
            waits.append(1000 * visit.seconds_to_picture)
            visit.page.close()
    time.sleep(SESSION_LIFETIME)
    spent = np.subtract([cpu_seconds(process) for _, process in servers], before)
    print_row("A visit, ms of the server's CPU", (1000 * spent / visits).tolist())
    print_row("Until the first picture, ms", np.median(np.reshape(waits, (visits, -1)), 0).tolist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="another checkout of Flipscope")
    parser.add_argument("--tries", type=int, default=3)
    parser.add_argument("--only", choices=["browser", "server"])
    options = parser.parse_args()
    with chromium() as browser, ExitStack() as stack:
        started = [stack.enter_context(serving(at)) for at in filter(None, [ROOT, options.beside])]
        servers = [(address, psutil.Process(pid)) for address, pid in started]
        if options.only != "browser":
            server_costs(browser, servers, 3 * options.tries)
        if options.only != "server":
            browser_costs(browser, servers, options.tries)


if __name__ == "__main__":
    main()
