"""A batch that is read from its CSV alone gives the statistics of the one that wrote it."""

import pytest

from sls import InputError
from sls.experiments.batch import Batch
from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.recorded_batch import RecordedBatch
from sls.experiments.results_file import csv_text
from sls.experiments.runner import rows_of
from sls.experiments.sweep import swept
from sls.experiments.transition import Transition


def recorded(batch, rows):
    return RecordedBatch.parse(csv_text(batch, rows).encode(), "b.csv")


def test_a_sweep_is_found_again_whatever_the_order_of_the_rows():
    algorithms = ["walksat", "novelty+:walk=0.1", "gsat"]
    base = Batch.of(["random:variables=20,seed=1"], algorithms, runs=3, max_steps=2000)
    batch, sweep = swept(base, "noise", [0.2, 0.4, 0.6])
    rows = list(rows_of(batch))
    again = recorded(batch, rows[::-1])
    assert again.sweep.lines == sweep.lines and again.batch.picking_seeds == batch.picking_seeds
    ours, theirs = BatchSummary.of(*again, "steps"), BatchSummary.of(batch, sweep, rows, "steps")
    assert (ours.medians.best, ours.medians.values) == (theirs.medians.best, ["0.2", "0.4", "0.6"])
    assert sorted(map(str, ours.table)) == sorted(map(str, theirs.table))


def test_a_swept_recipe_is_found_again():
    base = Batch.of(["random:variables=20"], ["walksat"], runs=4, max_steps=2000)
    batch, _ = swept(base, "ratio", [2, 4.5, 8])
    again = recorded(batch, list(rows_of(batch)))
    points = Transition.of(again.batch, again.rows).curves["random:variables=20"]
    assert [point.value for point in points] == [2, 4.5, 8]
    assert (points[0].share, points[-1].share) == (1, 0)


def test_a_batch_with_no_runs_is_refused():
    with pytest.raises(InputError, match="has no runs yet"):
        recorded(Batch.of(["queens:seed=1"], ["walksat"]), [])
