"""Saved runs: a zip of one JSON header and plain arrays. `docs/formats.md` describes it.

Only the tape and the reasons are stored. Everything else is rebuilt on opening, by a replay that
checks each operation, so a damaged or forged file cannot reach unchecked code.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Any, NamedTuple

import numpy as np

from sls.algorithms import ALGORITHMS, Algorithm
from sls.algorithms.pseudocode import MAX_LINES, Line, Pseudocode
from sls.engine.tape import VALUE_MASK, word
from sls.model import limits
from sls.model.arrays import Array
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.groups import Grouping
from sls.model.job import checkpoint
from sls.runs.plugins import RESERVED, Plugin
from sls.runs.run import CoreRun
from sls.runs.simplification import SimplifiedFormula, checked_level
from sls.runs.trace import BLOCK, Leg, Trace, rebuilt

FORMAT, VERSION = "flipscope run", 3
HEADER = "run.json"
SIMPLIFIED_PARTS = ("literals", "offsets", "fixed")
CORRUPTION_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    TypeError,
)
CORRUPTION_ERRORS += (AttributeError, RuntimeError, OverflowError)  # type: ignore[assignment]


class SavedRun(NamedTuple):
    trace: Trace
    algorithm: Algorithm | None  # to go on with
    seed: int
    step: int | None  # the one to open at, if it was saved while on show


def write(run: CoreRun, stream: IO[bytes], step: int | None = None) -> None:
    checkpoint(run.trace.nbytes + run.formula.literals.nbytes)
    trace = run.trace.prefix(run.trace.steps)
    arrays = {
        "tape": trace.words(0, trace.steps),
        "reasons": trace.reasons,
        "subjects": trace.subjects,
    }
    for index, leg in enumerate(trace.legs):
        arrays |= {f"leg{index}.{name}": fact for name, fact in leg.facts.items()}
    header = {
        "legs": list(map(_leg_entry, trace.legs)),
        "next": run.algorithm and [run.algorithm.key, run.algorithm.values(), run.seed],
        "next_is_plugin": isinstance(run.algorithm, Plugin),
        "step": step,
    }
    _write_archive(stream, run.formula, header, arrays)


def write_formula(formula: Formula, stream: IO[bytes]) -> None:
    """A saved run without its steps, for `parse_formula`. It is far quicker to write than text."""
    _write_archive(stream, formula, {}, {})


def _leg_entry(leg: Leg) -> dict[str, Any]:
    entry = {name: value for name, value in vars(leg).items() if name != "made_by"}
    return entry | {"facts": list(leg.facts)}


def _write_archive(
    stream: IO[bytes], searched: Formula, of_steps: dict[str, Any], step_arrays: dict[str, Array]
) -> None:
    formula = searched.original
    arrays = {"literals": formula.literals, "offsets": formula.offsets, **step_arrays}
    if isinstance(searched, SimplifiedFormula):
        arrays |= {f"simplified.{part}": getattr(searched, part) for part in SIMPLIFIED_PARTS}
    for each, prefix in {searched: "simplified.", formula: ""}.items():
        if formula.grouping:
            arrays[f"{prefix}groups"] = each.grouping.of_clause[1:]
        if formula.objective.has_soft:
            arrays[f"{prefix}costs"] = each.objective.as_array()
    header = {
        "format": FORMAT,
        "version": VERSION,
        "formula": {
            "name": formula.name,
            "variables": formula.variables,
            "comments": formula.comments,
            "warnings": formula.warnings,
            "groups": formula.grouping.names,
        },
        "simplify": searched.simplify,
        **of_steps,
    }
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(HEADER, json.dumps(header))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                _write_array(member, array)


def _write_array(member: IO[bytes], array: Array) -> None:
    np.lib.format.write_array_header_1_0(member, np.lib.format.header_data_from_array_1_0(array))
    for start in range(0, len(array), BLOCK):
        checkpoint()
        member.write(array[start : start + BLOCK].tobytes())


def parse(data: bytes, name: str, memory_limit: int) -> SavedRun:
    with _opened(data, name, memory_limit) as archive:
        return _run(archive, _header(archive), memory_limit)


def parse_formula(data: bytes, name: str, memory_limit: int) -> Formula:
    with _opened(data, name, memory_limit) as archive:
        return _formula(archive, _header(archive))


@contextmanager
def _opened(data: bytes, name: str, memory_limit: int) -> Iterator[zipfile.ZipFile]:
    """Whatever goes wrong while it is read becomes an error that names the file."""
    if not data.startswith(b"PK"):
        raise InputError(f"{name}: this is not a saved run.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > memory_limit:
                most = memory_limit // limits.MEGABYTE
                raise InputError(f"Unpacked, it is past the limit of {most:,} MB.")
            checkpoint(4 * size)  # the arrays, and the trace that is rebuilt from them
            yield archive
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except CORRUPTION_ERRORS:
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


def _formula(archive: zipfile.ZipFile, header: dict[str, Any]) -> Formula:
    about = header["formula"]
    names = list(map(str, about.get("groups", [])))  # since format 3
    if len(set(names)) < len(names) or not all(names):
        raise ValueError("groups")

    def grouping(member: str) -> Grouping | None:
        return Grouping.from_indices(names, _array(archive, member, "i")) if names else None

    def costs(member: str) -> Array | None:  # since format 3
        return _array(archive, member, "i") if "costs.npy" in archive.namelist() else None

    formula = Formula.from_arrays(
        _array(archive, "literals", "i"),
        _array(archive, "offsets", "i"),
        about["variables"],
        name=str(about["name"]),
        comments=map(str, about["comments"]),
        grouping=grouping("groups"),
        costs=costs("costs"),
    )
    formula.warnings = list(map(str, about["warnings"]))
    if (level := checked_level(header.get("simplify", "none"))) != "none":
        parts = {part: _array(archive, f"simplified.{part}", "i") for part in SIMPLIFIED_PARTS}
        grouped, priced = grouping("simplified.groups"), costs("simplified.costs")
        formula = SimplifiedFormula.of(formula, level, **parts, grouping=grouped, costs=priced)
    return formula


def _run(archive: zipfile.ZipFile, header: dict[str, Any], memory_limit: int) -> SavedRun:
    formula = _formula(archive, header)
    legs = [_leg(archive, index, entry) for index, entry in enumerate(header["legs"])]
    tape, reasons, subjects = (
        _array(archive, name, "u") for name in ("tape", "reasons", "subjects")
    )
    if tape.max() > np.iinfo(np.uint32).max:
        raise ValueError("tape")
    tape = _from_format_1(tape) if header["version"] == 1 else tape
    trace = rebuilt(formula, tape, reasons, subjects, legs, memory_limit)
    _check_legs(trace)
    key, settings, seed = header["next"] or ("", {}, 1)
    algorithm = _algorithm(key, settings, header.get("next_is_plugin", key not in RESERVED))
    if (step := header.get("step")) is not None:
        step = whole_number(step, "The step to open at", trace.steps)
    return SavedRun(trace, algorithm, whole_number(seed, "The seed", limits.SEED), step)


def _from_format_1(tape: Array) -> Array:
    """Its words were `value << 6 | operation << 1 | last`, with the same operations."""
    values = tape.astype(np.uint32) >> 6
    if values.max() > VALUE_MASK:
        raise ValueError("tape")
    return word(0, values) | (tape & 0b111111).astype(np.uint32)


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
        pseudocode=_pseudocode(entry.get("pseudocode")),  # since format 3
    )
    facts = {name: _array(archive, f"leg{index}.{name}", "biuf") for name in entry["facts"]}
    return replace(leg, facts=facts)


def _pseudocode(parts: list[list[Any]] | None) -> Pseudocode | None:
    def line(text: object, value: object, *conditions: list[Any] | None) -> Line:
        numbers = (None if each is None else list(map(int, each)) for each in conditions)
        return Line(str(text), str(value), *numbers)

    if parts is None:
        return None
    if not parts[0] or max(map(len, parts)) > MAX_LINES:
        raise ValueError("pseudocode")
    return Pseudocode(*([line(*fields) for fields in part] for part in parts))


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
        choices = leg.facts.get("choices", np.zeros(trace.formula.variables + 1, int))
        if choices.dtype.kind != "i" or len(choices) != trace.formula.variables + 1:
            raise ValueError("choices")
        if not 0 == choices[0] <= choices.min() <= choices.max() <= trace.formula.clause_count:
            raise ValueError("choices")
        tenure = leg.facts.get("tenure", np.zeros(1, int))
        if tenure.dtype.kind != "i" or len(tenure) != 1 or not 0 <= tenure[0] <= limits.VARIABLES:
            raise ValueError("tenure")


def _algorithm(key: str, settings: dict[str, Any], is_plugin: bool) -> Algorithm | None:
    """The algorithm to go on with, if this Flipscope has it. The run opens either way."""
    try:
        is_same = issubclass(ALGORITHMS[key], Plugin) == is_plugin  # they may share a name
        return ALGORITHMS[key].configured(settings) if is_same else None
    except (KeyError, InputError):
        return None
