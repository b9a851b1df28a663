"""Runs as small JSON descriptions, from which they can be made again.

A search repeats exactly, so a description lists a run's legs and none of their steps. It names a
file for what cannot be repeated: the visitor's formula, or steps that came from elsewhere.
"""

import json
import secrets
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import IO, Any, TypeVar, get_args
from weakref import WeakKeyDictionary

from sls import Formula, Run
from sls.algorithms import Algorithm, choose
from sls.formats import saved_runs
from sls.model import limits
from sls.runs.moves import Move
from sls.runs.simplification import simplified
from sls.runs.trace import Leg
from views.state import instances, uploads
from views.state.jobs import PageJob
from views.state.kept_files import Writer
from views.state.opening import has_given_start
from views.state.recording import new_run, record
from views.state.uploads import Upload

Description = dict[str, Any]
Files = dict[str, Writer]  # by name
Made = TypeVar("Made")

MOVES = {move.__name__: move for move in get_args(Move)}
_FILE_NAMES: WeakKeyDictionary[Formula | Leg, str] = WeakKeyDictionary()


def describe(run: Run, files: Files) -> Description:
    """The files that it names are added to `files`."""
    return {
        "origin": _origin(run, files),
        "legs": [_leg(leg) for leg in run.trace.legs if leg.made_by],
        "steps": run.steps,
        "came_saved": uploads.came_saved(run),
    }


def _origin(run: Run, files: Files) -> Description:
    """All that comes before the first leg that can be repeated."""
    formula, first = run.formula.original, run.trace.legs[0]
    if first.made_by is None:
        file = _file(files, first, ".flips", partial(_write_given_steps, run))
        instance = None if formula.softening else instances.name_of(formula)
        return {"given_steps": file, "link_name": uploads.name_of(formula), "instance": instance}
    return {
        "formula": _formula(formula.unsoftened, files),
        "soft": formula.softening,
        "simplify": run.simplify,
        "true_at_start": run.trace.changes(0, 0).values.tolist() if has_given_start(run) else None,
    }


def _formula(formula: Formula, files: Files) -> Description:
    if instance := instances.name_of(formula):
        return {"instance": instance}
    if upload := uploads.file_of(formula):  # as it came, so that it can be read in another way
        file = _file(files, formula, ".upload", lambda stream: stream.write(upload.content))
        return {"upload": file, "as": [upload.name, upload.member, upload.notation]}
    file = _file(files, formula, ".formula", partial(saved_runs.write_formula, formula))
    return {"arrays": file, "link_name": uploads.name_of(formula), "notation": formula.notation}


def _file(files: Files, subject: Formula | Leg, suffix: str, write: Writer) -> str:
    name = _FILE_NAMES.setdefault(subject, secrets.token_hex(16) + suffix)
    files.setdefault(name, write)  # the first is the original, which has all the given steps
    return name


def _leg(leg: Leg) -> Description:
    maker, after = leg.made_by, leg.first_step - 1
    if isinstance(maker, Algorithm):
        return {"after": after, "algorithm": maker.key, "settings": leg.settings, "seed": leg.seed}
    assert maker
    return {"after": after, "move": type(maker).__name__, "fields": asdict(maker)}


def _write_given_steps(run: Run, stream: IO[bytes]) -> None:
    own = next((leg for leg in run.trace.legs if leg.made_by), None)
    given = run.trace.prefix(own.first_step - 1 if own else run.steps)
    saved_runs.write(Run.from_trace(given, run.algorithm, run.seed), stream)


class Rebuilder:
    """Runs whose descriptions begin alike share their formula and their steps, as they did."""

    def __init__(self, read: Callable[[str], bytes], job: PageJob) -> None:
        self._read, self._job = read, job
        self._made: dict[str, Any] = {}  # by the JSON of what describes each

    def rebuild(self, description: Description) -> Run:
        run = self._run(description["origin"], description["legs"])
        record(run, description["steps"], self._job)
        run.trace.drop_copies()
        if description["came_saved"]:
            uploads.mark_as_saved(run)
        return run

    def _once(self, make: Callable[..., Made], *described: Any) -> Made:
        if (key := json.dumps(described)) not in self._made:
            self._made[key] = make(*described)
        return self._made[key]

    def _run(self, origin: Description, legs: list[Description]) -> Run:
        """Its last leg is made anew, so that two equal forks stay two."""
        run = self._once(self._given_steps, origin) if "given_steps" in origin else None
        for count, leg in enumerate(legs, 1):
            key = json.dumps([origin, legs[:count]])
            if key in self._made and count < len(legs):
                run = self._made[key]
            else:
                run = self._fork(run, leg) if run else self._start(origin, leg)
                self._made.setdefault(key, run)
        assert run
        return run

    def _start(self, origin: Description, leg: Description) -> Run:
        formula = self._once(self._searched, origin["formula"], origin["soft"], origin["simplify"])
        algorithm = choose(leg["algorithm"], leg["settings"])
        return new_run(formula, algorithm, leg["seed"], start=origin["true_at_start"])

    def _fork(self, parent: Run, leg: Description) -> Run:
        record(parent, leg["after"], self._job)
        self._job.check()
        if "move" in leg:
            return parent.by_hand(MOVES[leg["move"]](**leg["fields"]), leg["after"])
        return parent.fork(leg["after"], choose(leg["algorithm"], leg["settings"]), leg["seed"])

    def _searched(self, formula: Description, soft: dict[str, object], simplify: str) -> Formula:
        given = self._once(self._formula, formula)
        softened = self._once(lambda *_: given.softened(soft), formula, soft) if soft else given
        return simplified(softened, simplify, self._job)

    def _formula(self, described: Description) -> Formula:
        if "instance" in described:
            return instances.instance(described["instance"])
        if file := described.get("upload"):
            name, member, notation = described["as"]
            formula = uploads.formula_in(Upload(name, self._read(file), member, notation))
        else:
            file = described["arrays"]
            formula = saved_runs.parse_formula(self._read(file), "Your file", limits.RUN_BYTES)
            formula.notation = described["notation"]
            uploads.set_name(formula, described["link_name"])
        _FILE_NAMES[formula] = file
        return formula

    def _given_steps(self, origin: Description) -> Run:
        run = uploads.run_in(Upload("Your run", self._read(origin["given_steps"])))
        _FILE_NAMES[run.trace.legs[0]] = origin["given_steps"]
        uploads.set_name(run.formula.original, origin["link_name"])
        if origin["instance"]:
            instances.set_name(run.formula.original, origin["instance"])
        return run
