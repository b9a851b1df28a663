"""A class on one server, over loopback. Name some of the parts to run only those.

arriving  Thirty visitors arrive at the same moment, in turns with those of another checkout.
playing   Thirty visitors all play at 5 steps a second.
stepping  Their steps, beside three visitors who diagnose, or one who opens a million variables.
memory    With --memory 2, ten visitors ask for the largest run.
visits    The server's memory as 200 visitors come and go.
"""

import argparse
import asyncio
import runpy
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from benchmarks.serving import ROOT, serving
from benchmarks.simulated_visitor import SimulatedVisitor
from sls.formats import dimacs
from sls.generators import generate

VISITORS, DIAGNOSERS, SPEED, SECONDS, ROUNDS = 30, 3, 5, 20, 3
ARRIVALS = 5  # rounds
USUAL = "?instance=one-solution-100&algorithm=weight&seed=3&step=100"
STUCK = "?instance=one-solution-200&algorithm=walksat&step=10000"
LARGEST = "?instance=pigeonhole&algorithm=walksat&step=50000000"
FAREWELL = 100  # seconds: a closed session goes within thirty, and its garbage a minute later


def megabytes(server: psutil.Process) -> float:
    """Of all its processes. On Linux, a page that several of them share counts once."""
    memories = [each.memory_full_info() for each in (server, *server.children())]
    return float(sum(getattr(memory, "pss", memory.rss) for memory in memories) / 2**20)


def cpu_seconds(server: psutil.Process) -> float:
    return float(sum(sum(each.cpu_times()[:2]) for each in (server, *server.children())))


async def join_all(
    address: str, query: str, visitors: int, kind: Any = SimulatedVisitor
) -> list[SimulatedVisitor]:
    return await asyncio.gather(*(kind().join(address, query) for _ in range(visitors)))


async def warm_up(address: str, kind: Any = SimulatedVisitor) -> None:
    """A worker's first visitor makes it load the compiled code."""
    for visitor in await join_all(address, USUAL, 10, kind):
        visitor.leave()


async def arriving(options: dict[Path, str]) -> None:
    """Each round has a new server, and each checkout's own visitors, who speak its protocol."""
    seconds = defaultdict(list)
    for checkout in [*options] * ARRIVALS:
        kind = runpy.run_path(f"{checkout}/benchmarks/simulated_visitor.py")["SimulatedVisitor"]
        with serving(checkout, options[checkout]) as (address, _):
            await warm_up(address, kind)
            began = time.perf_counter()
            visitors = await join_all(address, USUAL, VISITORS, kind)
            seconds[checkout].append(time.perf_counter() - began)
            for visitor in visitors:
                visitor.leave()
    for checkout, times in seconds.items():
        each = ", ".join(f"{taken:.1f}" for taken in times)
        print(f"{checkout.name}: the last has a picture after {np.median(times):.1f} s ({each}).")
    for ours, theirs in [seconds.values()] * (len(seconds) == 2):
        print(f"The ratio is {np.median(ours) / np.median(theirs):.2f}.")


async def playing(address: str, server: psutil.Process) -> None:
    before = megabytes(server)
    visitors = await join_all(address, USUAL, VISITORS)
    each, spent = (megabytes(server) - before) / VISITORS, cpu_seconds(server)
    played = await asyncio.gather(*(visitor.play(SPEED, SECONDS) for visitor in visitors))
    waits, rates = np.transpose(played)
    print(
        f"Playing at {SPEED} steps a second: all have begun after {max(waits):.1f} s, and then get "
        f"{np.median(rates):.2f} in the median and {min(rates):.2f} at the least, on "
        f"{(cpu_seconds(server) - spent) / SECONDS:.0%} of a core. A visitor takes {each:.1f} MB."
    )


async def stepping(address: str, server: psutil.Process) -> None:
    """The kinds of round alternate. No frame is sent ahead, so each step waits for the server."""
    large = dimacs.write(generate("random", variables=10**6, ratio=2)).encode()
    visitors = await join_all(address, USUAL, VISITORS)
    opener = await SimulatedVisitor().join(address, USUAL)
    diagnosers = await join_all(address, STUCK, DIAGNOSERS)
    steps, seeds, chance = count(101), count(2), np.random.default_rng(1)

    async def step_once_a_second(visitor: SimulatedVisitor, first: int) -> list[float]:
        waits = []
        for step in range(first, first + SECONDS):
            pause = chance.random()
            await asyncio.sleep(pause)
            waits.append(await visitor.step_to(step))
            await asyncio.sleep(1 - pause)
        return waits

    async def one_round() -> list[float]:
        first = SECONDS * next(steps)
        waits = await asyncio.gather(*(step_once_a_second(each, first) for each in visitors))
        return [wait for own in waits for wait in own]

    async def keep_opening(stop: asyncio.Event) -> None:
        while not stop.is_set():
            await opener.upload(
                f"million{next(seeds)}.cnf", large
            )  # or its notice would be the same
            assert "1,000,000 variables" in opener.notices[-1], opener.notices
            for step in (50, 49, 48):
                await opener.step_to(step)

    async def keep_diagnosing(diagnoser: SimulatedVisitor, stop: asyncio.Event) -> None:
        diagnoser.choose("Diagnose")
        while not stop.is_set():
            diagnoser.change(diagnoser.find(title="Seed"), "value", str(next(seeds)))
            await asyncio.sleep(5)
        diagnoser.choose("Lessons")

    loads: dict[str, Callable[[asyncio.Event], list[Awaitable[None]]]] = {
        "beside diagnoses": lambda stop: [keep_diagnosing(each, stop) for each in diagnosers],
        "beside uploads": lambda stop: [keep_opening(stop)],
        "idle": lambda _: [],
    }
    waits = defaultdict[str, list[float]](list)
    for _ in range(ROUNDS):
        for name, load in loads.items():
            others = asyncio.gather(*load(stop := asyncio.Event()))
            waits[name] += await one_round()
            stop.set()
            await others
            await asyncio.sleep(3)
    for name, times in waits.items():
        median, tail, most = 1000 * np.percentile(times, [50, 95, 100])
        ratio = np.percentile(times, 95) / np.percentile(waits["idle"], 95)
        print(
            f"A step, {name}: {median:.0f} ms; 95th percentile {tail:.0f} ms, "
            f"which is {ratio:.1f} times idle; most {most:.0f} ms."
        )


async def memory(address: str, server: psutil.Process) -> None:
    async def be_greedy() -> tuple[int, str]:
        visitor = await SimulatedVisitor().join(address, LARGEST)
        await visitor.until(lambda: visitor.notices)  # that its run has stopped short
        await visitor.step_to(1)
        return visitor.player["last"], visitor.notices[0]

    outcomes, peak = asyncio.gather(*(be_greedy() for _ in range(10))), 0.0
    while not (await asyncio.wait([outcomes], timeout=0.05))[0]:
        peak = max(peak, megabytes(server))
    steps, notices = zip(*outcomes.result(), strict=True)
    print(
        f"With --memory 2 the server peaked at {peak:,.0f} MB. The visitors have {min(steps):,} to "
        f"{max(steps):,} steps, and {sum('no room' in text for text in notices)} were told why."
    )


async def visits(address: str, server: psutil.Process) -> None:
    levels = [megabytes(server)]
    for _ in range(4):
        for _ in range(10):
            for visitor in await join_all(address, USUAL, 5):
                await visitor.step_to(200)
                visitor.leave()
        await asyncio.sleep(FAREWELL)
        levels.append(megabytes(server))
    print("MB after 0, 50, 100, 150 and 200 visits:", ", ".join(f"{mb:.0f}" for mb in levels))


PARTS = {part.__name__: part for part in (playing, stepping, memory, visits)}


async def measure(name: str, workers: int, beside: Path | None) -> None:
    options = f"--workers {workers}" + " --memory 2" * (name == "memory")
    if name == "arriving":
        await arriving({ROOT: options} | ({beside: ""} if beside else {}))
        return
    with serving(ROOT, options) as (address, pid):
        await warm_up(address)
        await PARTS[name](address, psutil.Process(pid))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", default=["arriving", *PARTS])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    for part_name in given.parts:
        asyncio.run(measure(part_name, given.workers, given.beside))
