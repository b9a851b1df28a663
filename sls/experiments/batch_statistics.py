"""The statistics that the page shows for a batch's rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sls.experiments.batch import Batch, Task, setting_text
from sls.experiments.best_costs import BestCosts
from sls.experiments.easiest import Verdict, easiest
from sls.experiments.evidence import Distributions, Histograms, Medians, Spread, Spreads
from sls.experiments.lengths import Lengths
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings, verdicts
from sls.experiments.summary import advice, is_on_one_formula, table
from sls.experiments.sweep import Sweep
from sls.experiments.targets import about_targets, targets_of, up_to_targets
from sls.model.wording import counted


@dataclass(frozen=True, eq=False)
class BatchSummary:
    measure: str
    table: list[dict[str, str]]
    verdicts: list[str]
    easiest: list[Verdict]  # of the instances
    advice: list[str]
    rows: list[Row]  # in the order of the spreads
    slowest_first: list[Row]
    spreads: Spreads  # a set for each line of the table
    distributions: Distributions
    histograms: dict[str, Histograms]  # of "length", "unsat" and "revisits"
    medians: Medians | None
    targets: str  # what it takes to solve the instances with soft clauses
    best_costs: BestCosts | None  # on the first of those

    @classmethod
    def of(
        cls,
        batch: Batch,
        sweep: Sweep | None,
        rows: Sequence[Row],
        measure: str,
        target: int | None = None,
    ) -> "BatchSummary | None":
        """None while there is nothing to show. Of a sweep's values, only the best is kept."""
        present = {row.instance for row in rows}
        targets = {n: each for n, each in targets_of(batch, rows, target).items() if n in present}
        rows = up_to_targets(rows, targets)
        compared = standings(sweep.reported(rows) if sweep else rows, batch.algorithms, measure)
        by_label = {standing.label: standing for standing in compared}
        families = _families(batch, sweep, by_label)
        picks = {name: sweep.best(name, rows, measure) for name in sweep.lines} if sweep else {}
        finalists = [by_label[_pick(picks.get(name), labels)] for name, labels in families.items()]
        if not finalists:
            return None
        places = {label: at for at, labels in enumerate(families.values()) for label in labels}
        shown = [row for standing in compared for row in standing.rows]
        on_one_formula = is_on_one_formula(shown)
        sets = [Spread(each.label, each.lengths, places[each.label]) for each in compared]
        tips = [f"{row.instance}\nSeed {row.seed}: {counted(row.steps, 'step')}" for row in shown]
        return cls(
            measure=measure,
            table=table(compared),
            verdicts=[*(sweep.verdicts(rows, measure) if sweep else []), *verdicts(finalists)],
            easiest=easiest(batch.rivals, [each.label for each in finalists], shown, measure),
            advice=advice(finalists) if on_one_formula else [],
            rows=shown,
            slowest_first=sorted(shown, key=lambda row: _slowness(row, measure)),
            spreads=Spreads(sets, measure, tips),
            distributions=Distributions({s.label: s.lengths for s in finalists}, measure),
            histograms=_histograms(finalists, measure),
            medians=_medians(sweep, by_label, picks, measure) if sweep else None,
            targets=about_targets([*targets.values()]),
            best_costs=next((BestCosts.of(*each, finalists) for each in targets.items()), None),
        )


def _slowness(row: Row, measure: str) -> tuple[float, int, int, Task]:
    """Of runs that are as long, the one with the worst cost comes first."""
    return -getattr(row, measure), -(row.best_hard or 0), -(row.best_cost or 0), row.task


def _families(
    batch: Batch, sweep: Sweep | None, present: dict[str, Standing]
) -> dict[str, list[str]]:
    """Per algorithm as it was chosen, the labels of it that have runs. Swept ones come first."""
    lines = {name: list(line) for name, line in sweep.lines.items()} if sweep else {}
    swept = {label for labels in lines.values() for label in labels}
    lines |= {label: [label] for label in batch.algorithms if label not in swept}
    families = {
        name: [each for each in labels if each in present] for name, labels in lines.items()
    }
    return {name: labels for name, labels in families.items() if labels}


def _pick(best: str | None, labels: list[str]) -> str:
    return best if best in labels else labels[0]


def _histograms(compared: list[Standing], measure: str) -> dict[str, Histograms]:
    lengths, ends, revisits = {}, {}, {}
    for standing in compared:
        label, rows = standing.label, standing.rows
        lengths[label] = standing.lengths
        ends[label] = sum((row.tries_by_unsat for row in rows), Counter[int]())
        revisits[label] = Lengths(
            np.array([row.revisits or 0 for row in rows]), standing.lengths.solved
        )
    return {
        "length": Histograms.of_lengths(lengths, measure),
        "unsat": Histograms.of_try_ends(ends),
        "revisits": Histograms.of_lengths(revisits, "revisits"),
    }


def _medians(
    sweep: Sweep, by_label: dict[str, Standing], picks: dict[str, str | None], measure: str
) -> Medians | None:
    texts = {
        label: setting_text(value) for line in sweep.lines.values() for label, value in line.items()
    }
    series = {
        name: {texts[label]: by_label[label].lengths.median for label in line if label in by_label}
        for name, line in sweep.lines.items()
    }
    series = {name: line for name, line in series.items() if line}
    best = {name: texts[label] for name, label in picks.items() if label}
    values = list(dict.fromkeys(texts.values()))
    return Medians(values, series, best, sweep.parameter, measure) if series else None
