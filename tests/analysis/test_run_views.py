"""What the trajectory shows of a whole run, against plain Python."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sls import Run
from sls.analysis import revisits as revisits_module
from sls.analysis.revisits import revisits
from sls.analysis.rings import ring_angles
from sls.analysis.thinning import Bins
from sls.generators import generate


@given(st.integers(0, 3000), st.integers(0, 30_000), st.integers(1, 200))
def test_thinning_loses_no_spike_and_no_lone_event(first, length, pixels):
    random = np.random.default_rng(length)
    unsat, events = random.integers(0, 1000, 40_000), (random.random(40_000) < 0.001) * 4
    bins = Bins.over(first, first + length, pixels)
    spans = list(pairwise(bins.edges.tolist()))
    assert (spans[0][0], spans[-1][1], len(spans)) == (
        first,
        first + length + 1,
        min(pixels, length + 1),
    )
    lows = bins.lows(unsat)
    assert lows.tolist() == [min(unsat[a:b]) for a, b in spans]
    assert bins.highs(unsat).tolist() == [max(unsat[a:b]) for a, b in spans]
    assert bins.best_so_far(unsat, lows).tolist() == [unsat[:b].min() for _, b in spans]
    assert (bins.shares(events, [4])[0] > 0).tolist() == [events[a:b].any() for a, b in spans]


@pytest.mark.slow
@pytest.mark.parametrize("key", ["weight", "annealing", "restart", "pawsi"])
def test_a_revisit_is_a_move_to_a_cell_seen_before(key):
    run = Run(generate("random", variables=14, ratio=9), key)
    for _ in range(3):
        run.advance(300)
        flags = revisits(run.trace)
    cells, seen, expected = [run.at(step).cell.tobytes() for step in range(901)], set(), [False]
    for before, cell in pairwise(cells):
        seen.add(before)
        expected.append(cell != before and cell in seen)
    assert flags.tolist() == expected
    assert any(expected)


def test_a_full_memory_of_cells_forgets_but_never_invents(monkeypatch):
    run = Run(generate("random", variables=20, ratio=7), "walksat")
    run.advance(30_000)
    exact = revisits(run.trace)
    monkeypatch.setattr(revisits_module, "MAX_CELLS", 1 << 11)
    forgetful = revisits(run.trace.prefix(run.steps))
    assert 0 < forgetful.sum() < exact.sum()
    assert not (forgetful & ~exact).any()


def test_a_tree_is_drawn_without_touching_and_stays_put():
    edges = [((child - 1) // 3, child) for child in range(1, 13)]
    radii = np.array([0] + [3.0] * 3 + [6.0] * 9)
    angles = ring_angles(radii, edges, np.full(13, np.nan))
    points = radii * np.exp(1j * angles)
    assert min(abs(one - other) for one, other in combinations(points, 2)) > 2
    assert (
        ring_angles(np.append(radii, 9), [*edges, (12, 13)], np.append(angles, np.nan))[
            :13
        ].tolist()
        == angles.tolist()
    )
