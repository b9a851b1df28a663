"""How soon the page starts and repaints, timed inside Chromium."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.serving import ROOT, chromium, serving

TRIES = 60


def opened(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(300_000)
    page.add_init_script(path=Path(__file__).with_suffix(".js"))
    page.goto(address)
    page.wait_for_selector(".karnaugh .cell")
    return page


def starts(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as cache:
        for label in ("First start, compiling", "Second start"):
            began = time.perf_counter()
            with serving(FLIPSCOPE_CACHE=cache) as (address, _):
                opened(browser, address).close()
                print(f"{label}: {time.perf_counter() - began:.1f} s to a drawn page")
    command = [
        sys.executable,
        "-m",
        "sls.cli",
        "solve",
        str(ROOT / "sample_instances/random-20.cnf"),
    ]
    for _ in range(2):
        began = time.perf_counter()
        subprocess.run(command, capture_output=True, check=False)
    print(f"Second start of `flipscope solve`: {time.perf_counter() - began:.2f} s\n")


def latencies(page: Page, label: str) -> None:
    page.wait_for_timeout(1000)
    figures = []
    for kind in ("scrub", "step", "zoom"):
        shares = np.random.default_rng(1).random(TRIES) * 0.9
        if kind == "zoom":
            shares = np.tile([0.4, 0.6], TRIES // 2)  # in, then not quite as far out
        times = [
            page.evaluate("given => latency(given)", [kind, share]) for share in shares.tolist()
        ]
        figures.append(f"{np.median(times):.0f} / {np.percentile(times, 95):.0f}")
    print(f"| {label} | {' | '.join(figures)} |", flush=True)
    page.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, help="the folder of public instances")
    instances = parser.parse_args().instances
    with chromium() as browser:
        starts(browser)
        with serving() as (address, _):
            print("| ms, median / 95th percentile | scrub | step | zoom |\n|---|--:|--:|--:|")
            latencies(opened(browser, address), "the opening run")
            for algorithm in ("walksat", "paws"):
                link = (
                    f"?instance=random:variables=5000,ratio=4.5&algorithm={algorithm}&step=10000000"
                )
                latencies(opened(browser, address + link), f"{algorithm}, 10 million steps")
            for algorithm in ("paws", "pawsi") if instances else ():
                page = opened(browser, f"{address}?instance=queens&algorithm={algorithm}")
                page.get_by_label("Upload").set_input_files(instances / "colouring/g250.29.cnf.xz")
                page.get_by_text("All 7,250 neighbours").wait_for()
                latencies(page, f"{algorithm} on g250.29")
            print()
            for sample, speed in (
                ("one-solution-200", "5"),
                ("one-solution-200", "9"),
                ("pigeonhole", "9"),
            ):
                page = opened(browser, f"{address}?instance={sample}")
                page.get_by_label("Speed").fill(speed)
                page.wait_for_timeout(500)
                rate, pause = page.evaluate("playing()")
                setting = page.inner_text(".speed output")
                print(f"{sample} at {setting}: {rate:.0f} frames/s; Pause took {pause:.0f} ms")
                page.close()


if __name__ == "__main__":
    main()
