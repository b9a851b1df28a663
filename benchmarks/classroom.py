"""A class on one server, over loopback. Name some of the parts to run only those.

playing   Thirty visitors all play at 5 steps a second.
stepping  Their steps, beside one visitor who opens a million variables and one who diagnoses.
memory    With --memory 2, ten visitors ask for the largest run and fork it eight times.
visits    The server's memory as 200 visitors come and go.
"""

import asyncio
import sys
import time
from collections import Counter
from itertools import count

import numpy as np
import psutil

from benchmarks.serving import serving
from benchmarks.simulated_visitor import SimulatedVisitor
from sls.formats import dimacs
from sls.generators import generate

VISITORS, SPEED, SECONDS, ROUNDS = 30, 5, 20, 3
USUAL = "?instance=one-solution-100&algorithm=weight&seed=3&step=100"
STUCK = "?instance=one-solution-200&algorithm=walksat&step=10000&tab=diagnose"
LARGEST = "?instance=pigeonhole&algorithm=walksat&step=50000000"
FAREWELL = 45  # seconds: Panel lets a closed session go within thirty


def megabytes(server: psutil.Process) -> float:
    return float(server.memory_info().rss / 2**20)


async def join_all(address: str, query: str, visitors: int) -> list[SimulatedVisitor]:
    return await asyncio.gather(*(SimulatedVisitor().join(address, query) for _ in range(visitors)))


async def playing(address: str, server: psutil.Process) -> None:
    before, began = megabytes(server), time.perf_counter()
    visitors = await join_all(address, USUAL, VISITORS)
    print(f"Arriving together: the last has a picture after {time.perf_counter() - began:.0f} s.")
    each, spent = (megabytes(server) - before) / VISITORS, sum(server.cpu_times()[:2])
    rates = await asyncio.gather(*(visitor.play(SPEED, SECONDS) for visitor in visitors))
    print(
        f"Playing at {SPEED} steps a second: {np.median(rates):.1f} in the median, "
        f"{min(rates):.1f} at the least, on {(sum(server.cpu_times()[:2]) - spent) / SECONDS:.0%} "
        f"of a core. A visitor takes {each:.1f} MB."
    )


async def stepping(address: str, server: psutil.Process) -> None:
    """Idle and busy rounds alternate. No frame is sent ahead, so each step waits for the server."""
    large = dimacs.write(generate("random", variables=10**6, ratio=2)).encode()
    visitors = await join_all(address, USUAL, VISITORS)
    opener = await SimulatedVisitor().join(address, USUAL)
    diagnoser = await SimulatedVisitor().join(address, STUCK)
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
            await opener.upload("million.cnf", large)
            assert "1,000,000 variables" in opener.notices[-1], opener.notices
            for step in (50, 49, 48):
                await opener.step_to(step)

    async def keep_diagnosing(stop: asyncio.Event) -> None:
        diagnoser.choose("Diagnose")
        while not stop.is_set():
            diagnoser.change(diagnoser.find(title="Seed"), "value", str(next(seeds)))
            await asyncio.sleep(5)
        diagnoser.choose("Lessons")

    waits: dict[str, list[float]] = {"idle": [], "busy": []}
    for is_warm in [False] + [True] * ROUNDS:  # the first round compiles the algorithms
        stop = asyncio.Event()
        load = asyncio.gather(keep_opening(stop), keep_diagnosing(stop))
        busy = await one_round()
        stop.set()
        await load
        await asyncio.sleep(3)
        if is_warm:
            waits["busy"] += busy
            waits["idle"] += await one_round()
    slow = {name: np.percentile(times, 95) for name, times in waits.items()}
    for name, times in waits.items():
        median, tail, most = 1000 * np.percentile(times, [50, 95, 100])
        print(f"A step, {name}: {median:.0f} ms; 95th percentile {tail:.0f} ms; most {most:.0f} ms")
    print(f"At the 95th percentile, busy is {slow['busy'] / slow['idle']:.1f} times idle.")


async def memory(address: str, server: psutil.Process) -> None:
    async def be_greedy() -> str:
        visitor = await SimulatedVisitor().join(address, LARGEST)
        visitor.choose("By hand")
        for _ in range(8):
            await visitor.dismiss()
            before = visitor.player["cursor"], len(visitor.notices)
            await visitor.press("Bump all false clauses")
            await visitor.until(
                lambda before=before: (  # type: ignore[misc]
                    (visitor.player["cursor"], len(visitor.notices)) != before
                )
            )
        await visitor.step_to(visitor.player["cursor"])
        refused = ", told of no room" * any("no room" in text for text in visitor.notices)
        forks = visitor.window["work"] or "no fork"
        return f"{visitor.player['last'] / 1e6:.0f} million steps, {forks}{refused}"

    outcomes, peak = asyncio.gather(*(be_greedy() for _ in range(10))), 0.0
    while not (await asyncio.wait([outcomes], timeout=0.05))[0]:
        peak = max(peak, megabytes(server))
    print(f"With --memory 2 the server peaked at {peak:,.0f} MB. The visitors had:")
    for outcome, visitors in Counter(outcomes.result()).items():
        print(f"  {visitors} × {outcome}")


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


async def measure(name: str) -> None:
    with serving(memory=2 if name == "memory" else None) as (address, pid):
        (await SimulatedVisitor().join(address, USUAL)).leave()  # it loads the compiled code
        await PARTS[name](address, psutil.Process(pid))


if __name__ == "__main__":
    for part_name in sys.argv[1:] or PARTS:
        asyncio.run(measure(part_name))
