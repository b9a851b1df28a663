"""Damaged input for every reader. Anything but an InputError is a fault.

NUMBA_BOUNDSCHECK=1 python -m tests.fuzz ROUNDS [SEED]
"""

import io
import json
import random
import sys
import zipfile
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np

import sls
from sls.engine.jit.pointers import CHECKS_BOUNDS
from sls.engine.tape import Op, word
from sls.formats import saved_runs
from sls.run import parse_run, parse_trace
from tests import inputs
from views.figures.figure import Focus
from views.figures.registry import DETAILS, EXPLORE
from views.lessons import lesson, prepared_stop, syllabus
from views.shell.links import Link
from views.state import instances

FORMULAS = [path.read_bytes() for path in sorted(inputs.FOLDER.glob("*cnf*"))]
SAVED = (Path(__file__).parent / "formats/saved/version-1.flips").read_bytes()
LESSONS = [path.read_bytes() for path in sorted(syllabus.BUILT_IN.glob("0[1258]*"))]
TRACES = [b"1 -2 3 -4 0\n1\n2\n4\n3\n3\n", b"1 1 2 0 0 0000\n1 2 1 3 0 0010\n1 3 1 0 1 0010\n"]
LINKS = [
    b"instance=queens:size=5,seed=2&algorithm=gsat&walk=0.5&seed=3&step=12&start=0110&tab=compare"
]
PIECES = [
    b"0",
    b"-",
    b"1",
    b" ",
    b"\n",
    b"9" * 25,
    b"p cnf ",
    b"%",
    b"$",
    b":",
    b"=",
    b"\xff",
    b"\0",
]
ODD_VALUES = [None, -1, 2**70, 1.5, "x", "$", [], {}, [[]], True, float("nan")]
SMALL = sls.read(inputs.FOLDER / "clean.cnf")
VIEWS = [kind() for kind in (*EXPLORE, *DETAILS)]


def damaged(chance, samples):
    data = bytearray(chance.choice(samples))
    for _ in range(chance.randint(1, 3)):
        place = chance.randint(0, min(len(data), 400))
        data[place : place + chance.randint(0, 4)] = chance.choice(
            [*PIECES, chance.randbytes(1), b""]
        )
    return bytes(data)


def forged_array(chance, data):
    array = np.load(io.BytesIO(data))
    array = array.astype(np.uint32) if array.dtype == np.uint16 else array.copy()
    for _ in range(chance.randint(1, 2) if len(array) else 0):
        place = chance.randrange(len(array))
        some_word = (
            word(chance.randrange(len(Op) + 1), chance.choice([0, 1, 7, 90, 2**25 - 1]))
            | int(array[place]) & 1
        )
        array[place] = np.array(chance.choice([some_word, some_word, 0, -1, 3, 2**31 - 1])).astype(
            array.dtype
        )
    file = io.BytesIO()
    np.save(file, chance.choice([array, array, array, array, array[:-1], array.astype(float)]))
    return file.getvalue()


def forged_header(chance, data):
    header = node = json.loads(data)
    while True:
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (isinstance(node[key], dict | list) and node[key] and chance.random() < 0.85):
            node[key] = chance.choice(ODD_VALUES)
            return json.dumps(header)
        node = node[key]


@cache
def saved_with_costs():
    run = sls.Run(sls.Formula([[1, 2], [-1], [-2], [2], []], costs=[None, 3, 2, 1, 4]), restart=9)
    run.advance(20)
    fork, file = run.fork(algorithm="nuwls", soft_decay=0.3, hard_decay=0.3), io.BytesIO()
    fork.advance(20)
    saved_runs.write(fork, file)
    return file.getvalue()


def forged(chance):
    """A saved run that is a sound zip file, so that the damage gets past its checksums."""
    file, sound = io.BytesIO(), chance.choice([SAVED, saved_with_costs()])
    with zipfile.ZipFile(io.BytesIO(sound)) as old, zipfile.ZipFile(file, "w") as new:
        victim = chance.choice([*old.namelist(), *["tape.npy"] * 8, *["run.json"] * 3])
        forge = forged_header if victim == "run.json" else forged_array
        for name in old.namelist():
            new.writestr(name, forge(chance, old.read(name)) if name == victim else old.read(name))
    return file.getvalue()


def draw_and_fork(chance, run):
    """Draw every view of some steps, and go on from one of them."""
    steps = [chance.randint(0, run.steps) for _ in range(3)]
    for figure in VIEWS:
        if figure.applies(run):
            if (data := figure.compute(Focus(run, 0, run.steps, 0))) is not None:
                figure.draw(data)
            for step in steps:
                figure.frame(run.at(step))
    keys = ["spb", "walksat"] if run.formula.costs else ["anc", "saps", "pawsi"]
    run.fork(steps[-1], chance.choice(keys)).advance(50)


def try_formula(chance):
    run = sls.Run(sls.parse(damaged(chance, FORMULAS)), chance.choice(["anc", "walksat"]))
    run.advance(30)
    draw_and_fork(chance, run)


def try_saved_run(chance):
    draw_and_fork(
        chance,
        parse_run(forged(chance) if chance.random() < 0.9 else damaged(chance, [SAVED]), "run"),
    )


def try_trace(chance):
    draw_and_fork(chance, parse_trace(SMALL, damaged(chance, TRACES), "trace"))


def try_lesson(chance):
    parsed = lesson.parse(damaged(chance, LESSONS).decode(errors="replace"), Path("lesson.md"))
    prepared_stop.prepare_stop(parsed, parsed.stops[0])


def try_link(chance):
    link = Link.parse(damaged(chance, LINKS).decode(errors="replace"))
    sls.Run(
        instances.instance(link.instance or "queens"), link.algorithm, link.seed, start=link.start
    )


def fuzz(rounds, seed=0):
    """Per reader, how many inputs it took and how many it refused."""
    outcomes = Counter()
    for attempt in (try_formula, try_saved_run, try_trace, try_lesson, try_link):
        for number in range(seed, seed + rounds):
            try:
                attempt(random.Random(number))
                outcomes[f"{attempt.__name__} taken"] += 1
            except sls.InputError:
                outcomes[f"{attempt.__name__} refused"] += 1
            except Exception as error:
                error.add_note(f"{attempt.__name__}, seed {number}")
                raise
    return outcomes


if __name__ == "__main__":
    print(json.dumps({"checks bounds": CHECKS_BOUNDS, **fuzz(*map(int, sys.argv[1:]))}))
