"""`flipscope reproduce`"""

from pathlib import Path
from typing import Annotated

import typer

from sls.cli.options import check_output
from sls.cli.progress import Jobs, progress_bar
from sls.cli.signals import exit_on_interrupt, hold_interrupts
from sls.cli.suffixes import HTML
from sls.formats.files import write_text
from sls.model.checks import look_up


def reproduce(
    experiment: Annotated[
        str | None,
        typer.Argument(
            metavar="[EXPERIMENT]",
            help="selman-kautz, cha-iwama, kilani, chen or rostoker-dabrowski. Default: all.",
        ),
    ] = None,
    instances: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Public files, in place of generated formulas."),
    ] = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="The report.")
    ] = "reproduction.html",
    effort: Annotated[
        float, typer.Option(metavar="X", help="Multiplies the runs; below 1, the cutoffs too.")
    ] = 1,
    jobs: Jobs = None,
) -> None:
    """Run the papers' experiments again, and write a report of what agrees and what differs."""
    with exit_on_interrupt("Interrupted. No report was written."):
        from sls.experiments.claims import VERDICTS, count_verdicts
        from sls.experiments.experiment import ExperimentRunner  # SciPy is slow to import
        from sls.experiments.papers import PAPERS
        from views.exports.report import Results, report

        papers = [look_up(PAPERS, experiment, "experiment")] if experiment else [*PAPERS.values()]
        check_output(output, HTML, instances.rglob("*.cnf*") if instances else [])
        runner = ExperimentRunner(instances, jobs, effort)
        results: Results = [(paper, []) for paper in papers]
        with progress_bar() as bar:
            task = bar.add_task("", total=sum(len(paper.experiments) for paper in papers))
            for paper, sections in results:
                bar.update(task, description=paper.authors)
                for run_experiment in paper.experiments:
                    sections.append(section := run_experiment(runner))
                    lines = map(str, section.findings)
                    print("\n  ".join([f"{paper.authors}, {section.title}", *lines]), flush=True)
                    bar.advance(task)
                left_out = (f"{what}. {why}" for what, why in paper.left_out.items())
                print("\n  ".join([f"{paper.authors}, left out", *left_out]))
        command = f"flipscope reproduce {experiment or ''}".strip()
        command += " --instances DIR" * bool(instances) + f" --effort {effort}" * (effort != 1)
        counts = count_verdicts(section for _, sections in results for section in sections)
        print(f"In all: {', '.join(f'{counts[verdict]} {verdict}' for verdict in VERDICTS)}.")
        with hold_interrupts():  # nothing is left to stop
            write_text(output, report(results, command))
            print(f"The report is in {output}.")
