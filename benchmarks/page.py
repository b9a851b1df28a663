"""How soon the page starts and repaints, timed inside Chromium.

With --beside, another checkout's page is timed in turns with this one.
"""

import argparse
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.serving import ROOT, chromium, print_row, serving

LONG = "?instance=random:variables=5000,ratio=4.5&algorithm=paws&step=10000000"
REST = 800  # ms after a move, or the frames that one page fetches would slow the other's
WATCH = "words => watchSteps(words.closest('main') ?? words.getRootNode())"


def opened(browser: Browser, address: str, upload: Path | None = None) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(600_000)
    page.add_init_script(path=Path(__file__).with_suffix(".js"))
    page.goto(address)
    page.locator(".explanation").wait_for()
    if upload:
        page.locator("input[type=file]").set_input_files(upload)
        page.get_by_text("All 7,250 neighbours").wait_for()
    page.get_by_text(", by ").first.evaluate(WATCH)
    page.wait_for_timeout(1500)
    return page


def latency(page: Page) -> float:
    milliseconds = page.evaluate("latency()")
    page.wait_for_timeout(REST)
    return milliseconds


def scrub(page: Page, share: float) -> float:
    page.mouse.click(200 + 1050 * share, 170)
    return latency(page)


def step(page: Page, _share: float) -> float:
    page.keyboard.press("ArrowRight")
    return latency(page)


def latencies(label: str, pages: list[Page], tries: int) -> None:
    for action in (scrub, step):
        shares = np.random.default_rng(1).random(tries) * 0.9
        times = np.array([[action(page, share) for page in pages] for share in shares.tolist()])
        print_row(f"{label}: {action.__name__}, median ms", np.median(times, axis=0).tolist())


def pause(page: Page) -> float:
    page.keyboard.press("Space")
    page.wait_for_timeout(1000)
    page.keyboard.press("Space")
    return page.evaluate("timeToHold()")


def playing(label: str, pages: list[Page]) -> None:
    rates, holds = [], []
    for page in pages:
        speed = page.get_by_label("Speed")
        speed.select_option("50 steps/s")
        speed.blur()
        page.keyboard.press("Home")
        page.wait_for_timeout(500)
        page.keyboard.press("Space")
        rates.append(page.evaluate("framesASecond(6)"))
        page.keyboard.press("Space")
        holds.append(float(np.median([pause(page) for _ in range(7)])))
    print_row(f"{label}: frames a second, at 50 steps a second", rates)
    print_row(f"{label}: ms until Pause holds, median", holds)


def starts(browser: Browser, checkouts: list[Path]) -> None:
    times: list[list[float]] = [[], []]
    for checkout in checkouts:
        with tempfile.TemporaryDirectory() as cache:
            for row in times:
                began = time.perf_counter()
                with serving(checkout, FLIPSCOPE_CACHE=cache) as (address, _):
                    opened(browser, address).close()
                    row.append(time.perf_counter() - began - 1.5)
    print_row("Seconds to a drawn page, compiling", times[0])
    print_row("Seconds to a drawn page, second start", times[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, help="the folder of public instances")
    parser.add_argument("--beside", type=Path, help="another checkout of Flipscope")
    parser.add_argument("--tries", type=int, default=30)
    parser.add_argument("--only", choices=["starts", "small", "large"])
    options = parser.parse_args()
    checkouts = [ROOT, *filter(None, [options.beside])]
    cases: list[tuple[str, str, Path | None]] = [("The opening run", "", None)] * (
        options.only != "large"
    )
    if options.only != "small":
        cases.append(("Ten million steps of PAWS", LONG, None))
    if options.only != "small" and options.instances:
        cases.append(
            (
                "g250.29",
                "?instance=queens&algorithm=paws",
                options.instances / "colouring/g250.29.cnf.xz",
            )
        )
    with chromium() as browser, ExitStack() as servers:
        if options.only in (None, "starts"):
            starts(browser, checkouts)
        addresses = [servers.enter_context(serving(checkout))[0] for checkout in checkouts]
        for label, query, upload in cases * (options.only != "starts"):
            pages = [opened(browser, address + query, upload) for address in addresses]
            latencies(label, pages, options.tries)
            if not query:
                playing(label, pages)
            for page in pages:
                page.close()


if __name__ == "__main__":
    main()
