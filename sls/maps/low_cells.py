"""A sample of the cells where runs spend their time, once their first descent is over."""

from typing import NamedTuple

import numpy as np

from sls.maps.levels import ranked
from sls.maps.tracks import Track
from sls.model.arrays import Array
from sls.model.objective import Scores

MAX_CELLS, MAX_A_RUN = 600, 60


class LowCells(NamedTuple):
    """One entry per cell, run by run and in the order of time."""

    runs: Array  # the place of its run among the tracks
    steps: Array
    unsat: Array
    spans: Array  # how many steps it stands for
    cells: Array  # packed
    scores: Scores


def low_cells(tracks: list[Track]) -> LowCells:
    parts = int(np.clip(MAX_CELLS // len(tracks), 2, MAX_A_RUN))
    rows = []
    for run, track in enumerate(tracks):
        picked, spans = _lowest_of_each_part(track, parts)
        columns = (track.steps[picked], track.unsat[picked], spans, track.cells[picked])
        scores = track.scores[picked]
        rows.append((np.full(len(picked), run), *columns, scores.hard, scores.cost))
    runs, steps, unsat, spans, cells, hard, cost = map(np.concatenate, zip(*rows, strict=True))
    return LowCells(runs, steps, unsat, spans, cells, Scores(hard, cost))


def _lowest_of_each_part(track: Track, parts: int) -> tuple[Array, Array]:
    """The lowest sample in each equal part of a run's time, and the steps that it stands for."""
    part_of = track.steps * parts // (track.last_step + 1)
    ranks, _ = ranked(track.scores)
    order = np.lexsort((-track.steps, ranks, part_of))
    filled, firsts = np.unique(part_of[order], return_index=True)
    picked = order[firsts]
    spans = np.diff(np.append(filled, parts) * (track.last_step + 1) // parts)
    lows = ranks[picked]
    settled = int(np.argmax(lows <= np.quantile(lows, 0.75)))
    return picked[settled:], spans[settled:]
