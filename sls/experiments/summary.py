"""A batch's results as a table and sentences: for the terminal, and for the page."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from sls.experiments.batch import Batch
from sls.experiments.costs import Costs
from sls.experiments.easiest import easiest
from sls.experiments.estimates import percent
from sls.experiments.restarts import restart_advice
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings, verdicts
from sls.experiments.sweep import Sweep
from sls.model.wording import counted, number

FOOTNOTE = (
    "Intervals are 95%. A run that met the cutoff is censored: it counts as costing more than it "
    'spent. "Per solution" is all that was spent, over the runs solved.'
)


def table_row(standing: Standing) -> dict[str, str]:
    """One line of the table, by column."""
    costs, rows, rate = standing.costs, standing.rows, standing.costs.success_rate
    line = {
        "algorithm": standing.label,
        "solved": f"{costs.successes:,} of {len(costs):,}",
        "success rate": rate.interval(lambda share: percent(round(share, 2))),
        f"median {standing.measure}": costs.median.text(),
        "interval": costs.median.interval(),
        "per solution": number(costs.per_solution) if costs.successes else "none",
    }
    if rows[0].revisits is not None:
        line["revisits a run"] = number(fmean(row.revisits or 0 for row in rows))
    return line


def advice(compared: Sequence[Standing]) -> list[str]:
    """On restarts. Only for runs on one formula: a mix of easy and hard ones fakes a long tail."""
    return [f"{each.label}: {restart_advice(Costs.of(each.rows))}" for each in compared]


def summary(batch: Batch, rows: Sequence[Row], measure: str, sweep: Sweep | None = None) -> str:
    by_instance, reported = defaultdict(list), sweep.reported(rows) if sweep else rows
    for row in reported:
        by_instance[row.instance].append(row)
    groups = [(name, by_instance[name]) for name in batch.instances]
    if len(groups) > 1:
        groups.append((f"All {len(groups):,} instances", [r for _, some in groups for r in some]))
    paragraphs = []
    for title, group in groups:
        compared = standings(group, batch.algorithms, measure)
        lines = [*_aligned([table_row(standing) for standing in compared]), *verdicts(compared)]
        if refuted := sum(row.status == "unsatisfiable" for row in group):
            lines.append(f"{counted(refuted, 'run')} ended in a proof that there is no solution.")
        if not sweep and len({row.instance for row in group}) == 1:
            lines += advice(compared)
        paragraphs.append("\n  ".join([title, *lines]))
    paragraphs += sweep.verdicts(rows, measure) if sweep else []
    finalists = sweep.finalists(rows, measure) if sweep else batch.algorithms
    paragraphs += map("\n  ".join, easiest(batch.instances, finalists, reported, measure))
    return "\n\n".join([*paragraphs, FOOTNOTE])


def _aligned(lines: list[dict[str, str]]) -> list[str]:
    table = [list(lines[0]), *(list(line.values()) for line in lines)]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    return [
        "   ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in table
    ]
