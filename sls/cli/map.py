"""`flipscope map`"""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import Annotated, Any

import typer

from sls.cli import options
from sls.cli.progress import Jobs, progress_bar
from sls.cli.signals import defer_interrupts, exit_on_interrupt
from sls.cli.suffixes import CSV, HTML
from sls.experiments.batch import algorithm_of, label_of
from sls.formats.files import atomic_write, read_bytes, write_text
from sls.maps import networks, sentences
from sls.maps.landscape import Landscape, PlateauGraph, landscape
from sls.maps.survey import Survey
from sls.maps.surveying import RUNS, default_algorithms, survey
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.job import Job
from sls.model.wording import counted

PRINTED_VALLEYS, PRINTED_LEVELS = 3, 12


def map_(
    file: options.File,
    algorithms: Annotated[
        list[str] | None,
        typer.Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help="Up to four, as for compare. Default: walksat, and paws or spb.",
        ),
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="Per algorithm.")] = RUNS,
    seed: Annotated[int, typer.Option(metavar="N", help="Of the first run.")] = 1,
    max_steps: Annotated[
        int | None, typer.Option(metavar="N", help="Default: 100 a variable, 20,000 to a million.")
    ] = None,
    levels: Annotated[
        int | None,
        typer.Option(metavar="N", help="List the plateaus up to N false clauses, or cost N."),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE.html", help="Write the pictures as one page."),
    ] = None,
    csv: Annotated[
        str | None, typer.Option(metavar="OUT", help="Write the sampled assignments here.")
    ] = None,
    jobs: Jobs = None,
    plugins: options.Plugins = None,
    as_json: options.Json = False,
    notation: options.Notation = None,
    stn: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write each algorithm's runs here, for STNWeb."),
    ] = None,
    soft: options.Soft = None,
) -> None:
    """Map a formula's search space from many runs, and exactly if it has up to 22 variables."""
    options.load_plugins(plugins)
    steps = None if max_steps is None else options.checked_steps(max_steps)
    levels = None if levels is None else whole_number(levels, "--levels", limits.COST)
    inputs = [file, *(plugins or [])]
    options.check_output(csv, CSV, inputs)
    options.check_output(output, HTML, [csv, *inputs])
    with exit_on_interrupt("Interrupted."):
        formula = options.softened(options.formula_in(*read_bytes(file), notation), soft)
        labels = algorithms or default_algorithms(formula)
        if stn:
            _check_folder(stn, labels, [csv, output, *inputs])
        with progress_bar() as bar:
            task = bar.add_task("", total=100)
            job = Job(lambda done, doing: bar.update(task, completed=100 * done, description=doing))
            found = survey(formula, labels, runs, steps, seed=seed, job=job, jobs=jobs)
        assert found is not None
        with defer_interrupts():
            _write_cells(found, csv, stn)
        space = landscape(formula) if formula.variables <= limits.MAPPED_VARIABLES else None
        if output:
            from views.exports import map_page

            page = map_page.page(found, space)
            with defer_interrupts():
                write_text(output, page)
        if as_json:
            print(json.dumps(_exact_summary(space, levels) | _sampled_summary(found)))
        else:
            print(f"{formula.name}: {counted(formula.variables, 'variable')}")
            print(*(_exact_lines(space, levels) if space else ()), sep="\n")
            print(*_sampled_lines(found), sep="\n")


def _check_folder(folder: Path, algorithms: Iterable[str], others: list[str | None]) -> None:
    if folder.is_dir():
        for label in map(label_of, map(algorithm_of, algorithms)):
            options.check_output(str(folder / networks.stnweb_name(label)), None, others)
    elif folder.exists():
        raise InputError(f"{folder}: this is not a folder, and --stn writes several files.")
    else:
        options.check_output(str(folder), None, others)


def _write_cells(found: Survey, csv: str | None, folder: Path | None) -> None:
    if csv:
        with atomic_write(csv) as stream:
            stream.writelines(networks.csv_pieces(found))
    if folder:
        folder.mkdir(exist_ok=True)
        for label in found.places:
            with atomic_write(folder / networks.stnweb_name(label)) as stream:
                stream.writelines(networks.stnweb_pieces(found, label))


def _graph(space: Landscape, levels: int | None) -> PlateauGraph:
    return space.graph(space.legible_levels if levels is None else levels)


def _exact_summary(space: Landscape | None, levels: int | None) -> dict[str, Any]:
    if space is None:
        return {"solutions": None, "plateaus": None, "ways_down": None}
    graph = _graph(space, levels)
    return {
        "solutions": space.solutions,
        "plateaus": [vars(plateau) | {"closed": plateau.closed} for plateau in graph.plateaus],
        "ways_down": [way._asdict() for way in graph.ways_down],
    }


def _sampled_summary(found: Survey) -> dict[str, Any]:
    return {
        "satisfiable": found.satisfiable,
        "known_solutions": len(found.solutions),
        "best_cost": found.goal_score.cost if found.satisfiable else None,
        "proved": found.has_solutions,
        "goal": found.goal,
        "bound": found.is_bound,
        "symmetric": found.is_symmetric,
        "runs": [
            {"algorithm": track.algorithm, "seed": track.seed, "solved": track.solved}
            | {"steps": track.steps.tolist(), "unsat": track.unsat.tolist()}
            | {"hard": track.scores.hard.tolist(), "cost": track.scores.cost.tolist()}
            | {"distance": distances.tolist()}
            for track, distances in zip(found.tracks, found.distances, strict=True)
        ],
        "valleys": [
            {name: fact for name, fact in vars(valley).items() if name not in ("members", "centre")}
            for valley in found.valleys.valleys
        ],
        "crossings": [crossing._asdict() for crossing in found.valleys.crossings],
        "faithfulness": found.projection.faithfulness,
    }


def _exact_lines(space: Landscape, levels: int | None) -> Iterator[str]:
    graph = _graph(space, levels)
    yield f"\nEvery assignment\n  {space.karnaugh_sentence}\n  {space.plateau_sentence}"
    by_height = groupby(graph.plateaus, key=lambda plateau: plateau.height)
    for height, alike in islice(by_height, PRINTED_LEVELS if levels is None else None):
        level = list(alike)
        cells, closed = sum(p.cells for p in level), sum(p.closed for p in level)
        plateaus = counted(len(level), "plateau")
        size = f"{counted(cells, 'assignment')} in {plateaus}"
        yield f"  {space.levels.of(height)}: {size}, {closed:,} closed"
    yield ""


def _sampled_lines(found: Survey) -> Iterator[str]:
    yield f"From {counted(len(found.tracks), 'run')}"
    yield f"  {sentences.about_distances(found)}"
    yield f"  {sentences.about_the_goal(found)}"
    yield f"  {sentences.about_valleys(found)}"
    for valley in found.valleys.valleys[:PRINTED_VALLEYS]:
        yield f"  Valley {valley.number + 1}: {sentences.about_a_valley(found, valley)}"
