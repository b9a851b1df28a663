"""A batch's results as a table and sentences: for the terminal, and for the page."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median_low

from sls.experiments.batch import Batch
from sls.experiments.easiest import easiest
from sls.experiments.estimates import percent
from sls.experiments.lengths import Lengths
from sls.experiments.restarts import restart_advice
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings, verdicts
from sls.experiments.sweep import Sweep
from sls.experiments.targets import about_targets, targets_of, up_to_targets
from sls.experiments.transition import Point, Transition
from sls.model.objective import Score
from sls.model.wording import counted, number

FOOTNOTE = (
    "Intervals are 95%. A run that met the cutoff is censored: it counts as needing more than it "
    'spent. "Per solution" is all that was spent, over the runs solved.'
)
NOT_SEARCHED = "Every formula is unsatisfiable, so none was searched."
COUNTING = (
    "Each run has a fresh formula, the same for every algorithm. A complete solver tries it first, "
    "for up to {conflicts}. If it is unsatisfiable, it is not searched, and is left out of the "
    "run lengths. If nothing decides it, it is undecided: it does not count as satisfiable, "
    "and its runs count as censored. The median conflicts are of all the formulas."
)


def table(compared: Sequence[Standing]) -> list[dict[str, str]]:
    """A line for each. Costs are shown for one formula only, since those of two do not compare."""
    rows = [row for standing in compared for row in standing.rows]
    has_costs = is_on_one_formula(rows) and rows[0].has_costs
    return [table_row(each) | (_best_costs(each) if has_costs else {}) for each in compared]


def _best_costs(standing: Standing) -> dict[str, str]:
    scores = [row.best_score for row in standing.rows]
    return {"best cost": cost_text(min(scores)), "median cost": cost_text(median_low(scores))}


def cost_text(best: Score) -> str:
    return f"{best.cost:,}" if best.is_feasible else f"infeasible ({best.hard:,} hard)"


def table_row(standing: Standing) -> dict[str, str]:
    """One line of the table, by column."""
    lengths, rows, rate = standing.lengths, standing.rows, standing.lengths.success_rate
    line = {
        "algorithm": standing.label,
        "solved": f"{lengths.successes:,} of {len(lengths):,}",
        "success rate": rate.interval(lambda share: percent(round(share, 2))),
        f"median {standing.measure}": lengths.median.text(),
        "interval": lengths.median.interval(),
        "per solution": number(lengths.per_solution) if lengths.successes else "none",
    }
    if rows[0].revisits is not None:
        line["revisits a run"] = number(fmean(row.revisits or 0 for row in rows))
    return line


def formulas_row(point: Point, parameter: str) -> dict[str, str]:
    """One line of the table of a recipe's formulas."""
    return ({parameter: point.label} if parameter else {}) | {
        "satisfiable": f"{point.satisfiable:,} ({point.share:.0%})",
        "unsatisfiable": f"{point.unsatisfiable:,}",
        "undecided": f"{point.undecided:,}",
        "median conflicts": point.conflicts.median.text(),
    }


def counting_note(batch: Batch) -> str:
    """How the formulas of a batch's recipes are counted."""
    budget = max(fresh.conflicts for fresh in batch.fresh.values())
    return COUNTING.format(conflicts=counted(budget, "conflict"))


def is_on_one_formula(rows: Sequence[Row]) -> bool:
    return len({row.instance for row in rows}) == 1 and not rows[0].complete_status


def advice(compared: Sequence[Standing]) -> list[str]:
    """On restarts. Only for runs on one formula: a mix of easy and hard ones fakes a long tail."""
    return [f"{each.label}: {restart_advice(Lengths.of(each.rows))}" for each in compared]


def summary(batch: Batch, rows: Sequence[Row], measure: str, sweep: Sweep | None = None) -> str:
    targets = targets_of(batch, rows)
    rows = up_to_targets(rows, targets)
    by_instance, reported = defaultdict(list), sweep.reported(rows) if sweep else rows
    for row in reported:
        by_instance[row.instance].append(row)
    transition = Transition.of(batch, rows, measure)
    paragraphs = [each for name in transition.curves for each in _of_recipe(transition, name)]
    groups = [(name, by_instance[name]) for name in batch.instances if name not in batch.fresh]
    if len(batch.instances) > 1 and not batch.swept:
        groups.append((f"All {len(batch.instances):,} instances", list(reported)))
    for title, group in groups:
        compared = standings(group, batch.algorithms, measure)
        own = [targets[name] for name in {row.instance for row in group} & targets.keys()]
        lines = [about_targets(own)] * bool(own) + _compared(compared)
        if refuted := sum(row.status == "unsatisfiable" and row.has_length for row in group):
            lines.append(f"{counted(refuted, 'run')} ended in a proof that there is no solution.")
        if not sweep and is_on_one_formula(group):
            lines += advice(compared)
        paragraphs.append([title, *lines])
    paragraphs += ([verdict] for verdict in sweep.verdicts(rows, measure)) if sweep else []
    finalists = sweep.finalists(rows, measure) if sweep else batch.algorithms
    paragraphs += map(list, easiest(batch.rivals, finalists, reported, measure))
    paragraphs += [[counting_note(batch)]] if batch.fresh else []
    return "\n\n".join([*map("\n  ".join, paragraphs), footnote(batch)])


def footnote(batch: Batch) -> str:
    return '"Solved" is "reached the target". ' * bool(batch.soft) + FOOTNOTE


def _compared(compared: Sequence[Standing]) -> list[str]:
    if not compared:
        return [NOT_SEARCHED]
    return [*_aligned(table(compared)), *verdicts(compared)]


def _of_recipe(transition: Transition, recipe: str) -> list[list[str]]:
    """A table of its formulas, and one of the runs on them. Each is a title and some lines."""
    points = transition.curves[recipe]
    parameter = transition.parameter if len(points) > 1 else ""
    formulas = _aligned([formulas_row(point, parameter) for point in points])
    title = f"{recipe}, {counted(points[0].formulas, 'formula')}"
    if not parameter:
        return [[title, *formulas, *_compared(points[0].standings)]]
    runs = [{parameter: p.label} | table_row(each) for p in points for each in p.standings]
    tests = [f"At {parameter} {p.label}: {each}" for p in points for each in verdicts(p.standings)]
    return [
        [f"{title} at each value", *formulas, *transition.findings(recipe)],
        [
            "Without the unsatisfiable formulas",
            *(_aligned(runs) if runs else [NOT_SEARCHED]),
            *tests,
        ],
    ]


def _aligned(lines: list[dict[str, str]]) -> list[str]:
    texts = [list(lines[0]), *(list(line.values()) for line in lines)]
    first, *widths = (max(map(len, column)) for column in zip(*texts, strict=True))
    return [
        "   ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in texts
    ]
