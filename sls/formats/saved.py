"""Saved runs: a zip of one JSON header and plain arrays. `docs/formats.md` describes it.

Only the tape and the reasons are stored. Everything else is rebuilt on opening, by a replay that
checks each operation, so a damaged or forged file cannot reach unchecked code.
"""

import io
import json
import zipfile
import zlib
from dataclasses import replace
from typing import IO, Any

import numpy as np

from sls import limits
from sls.algorithms import ALGORITHMS, Algorithm
from sls.arrays import Array
from sls.declared import whole_number
from sls.errors import InputError
from sls.formats.files import PathLike, read_bytes, replacing
from sls.formula import Formula
from sls.run import Run
from sls.trace import Leg, Trace, rebuilt

FORMAT, VERSION = "flipscope run", 1
HEADER = "run.json"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, TypeError)
DAMAGE += (AttributeError, RuntimeError, OverflowError)  # type: ignore[assignment]


def is_saved_run(data: bytes) -> bool:
    return data.startswith(b"PK")


def save(run: Run, path: PathLike) -> None:
    with replacing(path) as stream:
        write(run, stream)


def write(run: Run, stream: IO[bytes]) -> None:
    trace, formula = run.trace.prefix(run.trace.steps), run.formula
    arrays = {
        "literals": formula.literals,
        "offsets": formula.offsets,
        "tape": trace.words(0, trace.steps),
        "reasons": trace.reasons,
        "subjects": trace.subjects,
    }
    for index, leg in enumerate(trace.legs):
        arrays |= {f"leg{index}.{name}": fact for name, fact in leg.facts.items()}
    header = {
        "format": FORMAT,
        "version": VERSION,
        "formula": {
            "name": formula.name,
            "variables": formula.variables,
            "comments": formula.comments,
            "warnings": formula.warnings,
        },
        "legs": [vars(leg) | {"facts": list(leg.facts)} for leg in trace.legs],
        "next": run.algorithm and [run.algorithm.key, run.algorithm.values(), run.seed],
    }
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(HEADER, json.dumps(header))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, (1, 0), allow_pickle=False)


def load(path: PathLike, *, memory_limit: int = limits.RUN_BYTES) -> Run:
    """Open a run that `Run.save` wrote. One made with a raised `memory_limit` may need it again."""
    memory_limit = whole_number(memory_limit, "The memory limit")
    return parse(*read_bytes(path, memory_limit), memory_limit)


def parse(data: bytes, name: str, memory_limit: int = limits.RUN_BYTES) -> Run:
    if not is_saved_run(data):
        raise InputError(f"{name}: this is not a saved run.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > memory_limit:
                most = memory_limit // limits.MEGABYTE
                raise InputError(f"Unpacked, it is past the limit of {most:,} MB.")
            return _run(archive, _header(archive), memory_limit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except DAMAGE:
        raise InputError(f"{name}: this saved run is cut short or damaged.") from None


def _header(archive: zipfile.ZipFile) -> dict[str, Any]:
    header = json.loads(archive.read(HEADER)) if HEADER in archive.namelist() else {}
    if header.get("format") != FORMAT:
        raise InputError("This is a zip archive, not a saved run. Unpack an archive first.")
    if header["version"] > VERSION:
        raise InputError(
            f"A newer Flipscope saved this run, in format {header['version']}. "
            f"This one reads up to format {VERSION}: upgrade it."
        )
    return header


def _run(archive: zipfile.ZipFile, header: dict[str, Any], memory_limit: int) -> Run:
    about = header["formula"]
    formula = Formula.from_arrays(
        _array(archive, "literals", "i"),
        _array(archive, "offsets", "i"),
        about["variables"],
        name=str(about["name"]),
        comments=map(str, about["comments"]),
    )
    formula.warnings = list(map(str, about["warnings"]))
    legs = [_leg(archive, index, entry) for index, entry in enumerate(header["legs"])]
    tape, reasons, subjects = (
        _array(archive, name, "u") for name in ("tape", "reasons", "subjects")
    )
    trace = rebuilt(formula, tape, reasons, subjects, legs, memory_limit)
    _check_legs(trace)
    key, settings, seed = header["next"] or ("", {}, 1)
    run = Run.from_trace(trace, _algorithm(key, settings), seed)
    run.memory_limit = memory_limit
    return run


def _array(archive: zipfile.ZipFile, name: str, kinds: str) -> Array:
    """A flat array. Its size comes from the bytes that are there, not from what they claim."""
    member = io.BytesIO(archive.read(f"{name}.npy"))
    np.lib.format.read_magic(member)
    shape, _, dtype = np.lib.format.read_array_header_1_0(member)
    if dtype.kind not in kinds:
        raise ValueError(name)
    array = np.frombuffer(member.getbuffer(), dtype, offset=member.tell())
    if array.shape != shape:
        raise ValueError(name)
    return array


def _leg(archive: zipfile.ZipFile, index: int, entry: dict[str, Any]) -> Leg:
    leg = Leg(
        first_step=whole_number(entry["first_step"], "A leg's first step"),
        algorithm=str(entry["algorithm"]),
        title=str(entry["title"]),
        settings=dict(entry["settings"]),
        seed=whole_number(entry["seed"], "A seed", limits.SEED),
        wordings=list(map(str, entry["wordings"])),
    )
    facts = {name: _array(archive, f"leg{index}.{name}", "biuf") for name in entry["facts"]}
    return replace(leg, facts=facts)


def _check_legs(trace: Trace) -> None:
    starts = [leg.first_step for leg in trace.legs]
    if starts[0] != 0 or starts != sorted(set(starts)):
        raise ValueError("legs")
    for leg, end in zip(trace.legs, [*starts[1:], None], strict=True):
        if trace.reasons[leg.first_step : end].max() >= len(leg.wordings):
            raise ValueError("reasons")
        island, schedule = leg.facts.get("island"), leg.facts.get("schedule", np.ones(3))
        if island is not None and (island.dtype, len(island)) != (bool, len(trace.formula.offsets)):
            raise ValueError("island")
        if len(schedule) != 3 or not ((schedule > 1e-6) & (schedule < 1e16)).all():
            raise ValueError("schedule")


def _algorithm(key: str, settings: dict[str, Any]) -> Algorithm | None:
    """The algorithm to go on with, if this Flipscope has it. The run opens either way."""
    try:
        return ALGORITHMS[key].configured(settings)
    except (KeyError, InputError):
        return None
