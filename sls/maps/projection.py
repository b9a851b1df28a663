"""Cells on a plane, as near to their true distances as two axes allow."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from sls.model.arrays import Array


@dataclass(frozen=True)
class Projection:
    """The axes mean nothing by themselves, and must be drawn to one scale."""

    cells: Array  # x and y per low cell
    goals: Array  # likewise for the solutions nearest to them, or for the best cell
    faithfulness: float | None  # the rank correlation of drawn with true distances, if they vary
    variance: float  # the share that the two axes keep


def projected(distances: Array, goals: int) -> Projection:
    """Classical scaling of a matrix of Hamming distances, whose last rows are the goals."""
    from scipy.spatial.distance import pdist, squareform

    means = distances.mean(axis=0)
    products = (means + means[:, None] - means.mean() - distances) / 2
    spreads, axes = _two_main_axes(products)
    points = axes * np.sqrt(spreads) * np.where(axes[-1] < 0, -1, 1)  # keep a goal at top right
    drawn, true = _ranks(pdist(points).round(6)), _ranks(squareform(distances, checks=False))
    scale = np.sqrt((drawn**2).sum() * (true**2).sum())
    faithfulness = float((drawn * true).sum() / scale) if scale else None
    variance = float(spreads.sum() / products.trace()) if distances.any() else 1.0
    return Projection(points[:-goals], points[-goals:], faithfulness, variance)


def _two_main_axes(products: Array) -> tuple[Array, Array]:
    """With `einsum`, because the threads of BLAS spin for seconds when the cores are busy."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    count = len(products)
    if count < 4 or not products.any():
        spreads, axes = np.linalg.eigh(products)
    else:
        times = LinearOperator(products.shape, partial(np.einsum, "ij,j", products), dtype=float)
        spreads, axes = eigsh(times, 2, which="LA", v0=np.random.default_rng(0).random(count))
    return np.maximum(spreads[:-3:-1], 0), axes[:, :-3:-1]


def _ranks(values: Array) -> Array:
    """Less their mean. Ties share a rank."""
    _, groups, sizes = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(sizes) - sizes / 2 - len(values) / 2)[groups]
