"""Clustering of cells, with a test against chance."""

from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array

SCATTERED = -1
MAX_CLUSTERS, MIN_CELLS = 32, 4
MIN_SILHOUETTE = 0.25  # so a cluster's cells are a quarter nearer to each other than to the next
WIDEST = 1 / 3  # of the variables, in which two of its cells differ. Random cells differ in half.
FURTHEST = 0.4  # likewise for one cell: Ward's method puts strays in some cluster too
MIN_EVIDENCE = 30  # bits
GOOD_ENOUGH = 0.95  # of the best cut's score: of such cuts, the coarsest is the most legible


class Clustering(NamedTuple):
    labels: Array  # per cell: its cluster, counted from 0, or SCATTERED
    order: Array  # the cells, with like ones side by side
    silhouettes: Array  # per cell: from 0, between two clusters, to 1, deep in its own


def clustered(values: Array, distances: Array) -> Clustering:
    """Cut Ward's tree where its significant clusters are most distinct. A cell is a row."""
    from scipy.cluster import hierarchy
    from scipy.spatial.distance import squareform

    count = len(values)
    best = Clustering(np.full(count, SCATTERED), np.arange(count), np.zeros(count))
    if count < MIN_CELLS or not values.size:
        return best
    distances = distances.astype(float)
    # A Hamming distance is a squared Euclidean one, which is what Ward's method wants.
    tree = hierarchy.linkage(np.sqrt(squareform(distances, checks=False)), "ward")
    best = best._replace(order=hierarchy.leaves_list(tree))
    test, cuts = _SignificanceTest(values, distances), []
    for clusters in range(2, min(MAX_CLUSTERS, count // 2) + 1):
        labels = hierarchy.fcluster(tree, clusters, "maxclust") - 1
        cuts.append(Clustering(labels, best.order, _silhouettes(distances, labels)))
        test.drop_insignificant(cuts[-1])
    scores = np.array([cut.silhouettes[cut.labels != SCATTERED].sum() for cut in cuts])
    if scores.max() > 0:
        return _filled_in(*cuts[np.argmax(scores >= GOOD_ENOUGH * scores.max()) :])
    # Where few variables are ever true, as in a colouring, even unrelated cells mostly agree.
    usual_width = 2 * values.mean() * (1 - values.mean()) * values.shape[1]
    is_one = distances.mean() <= 2 * WIDEST * usual_width and test.is_significant(np.arange(count))
    return best._replace(labels=np.zeros(count, int)) if is_one else best


def _filled_in(cut: Clustering, *finer: Clustering) -> Clustering:
    """A small cluster may lie among the cells that a coarse cut left scattered."""
    for other in finer:
        for label in np.unique(other.labels[other.labels != SCATTERED]):
            members = other.labels == label
            if (cut.labels[members] == SCATTERED).all():
                cut.labels[members] = cut.labels.max() + 1
                cut.silhouettes[members] = other.silhouettes[members]
    return cut


def _silhouettes(distances: Array, labels: Array) -> Array:
    cells, sizes = np.arange(len(labels)), np.bincount(labels)
    if len(sizes) == 1:
        return np.zeros(len(labels))
    order = np.argsort(labels, kind="stable")
    sums = np.add.reduceat(distances[order], np.cumsum(sizes) - sizes).T
    own, means = sums[cells, labels] / np.maximum(sizes[labels] - 1, 1), sums / sizes
    means[cells, labels] = np.inf
    other = means.min(axis=1)
    own = np.maximum(own, 1)  # or a cell that runs return to would be a perfect cluster by itself
    return (other - own) / np.maximum(own, other)


class _SignificanceTest:
    def __init__(self, values: Array, distances: Array) -> None:
        self.values, self.distances = values, distances
        self.verdicts: dict[bytes, bool] = {}  # most clusters are in many cuts

    def drop_insignificant(self, cut: Clustering) -> None:
        for label in range(cut.labels.max() + 1):
            members = np.flatnonzero(cut.labels == label)
            reach = self.distances[np.ix_(members, members)].mean(axis=1) / self.values.shape[1]
            core = members[(cut.silhouettes[members] > 0) & (reach <= FURTHEST)]
            cut.labels[members] = SCATTERED
            if cut.silhouettes[members].mean() >= MIN_SILHOUETTE and self.is_significant(core):
                cut.labels[core] = label

    def is_significant(self, members: Array) -> bool:
        if len(members) < MIN_CELLS:
            return False
        if (key := members.tobytes()) not in self.verdicts:
            width = (
                self.distances[np.ix_(members, members)].sum() / len(members) / (len(members) - 1)
            )
            is_narrow = width <= WIDEST * self.values.shape[1]
            self.verdicts[key] = is_narrow and self._evidence(members) >= MIN_EVIDENCE
        return self.verdicts[key]

    def _evidence(self, members: Array) -> float:
        """The bits saved by describing these cells together, less those that pick them out.

        Among random cells, some set of a given size saves b bits with a chance below 2 ** -b.
        """
        from scipy.special import betaln

        size, everyone = len(members), len(self.values)
        ones = np.arange(size + 1)
        variables = np.bincount(self.values[members].sum(axis=0, dtype=int), minlength=size + 1)
        together = betaln(0.5, 0.5) - betaln(ones + 0.5, size - ones + 0.5)
        picking = -np.log(everyone + 1) - betaln(size + 1, everyone - size + 1)
        return float(size * variables.sum() - (variables @ together + picking) / np.log(2))
