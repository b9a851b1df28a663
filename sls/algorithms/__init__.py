"""The algorithms, by the names that commands and links use."""

from collections.abc import Mapping
from typing import Any

from sls.algorithms.anc import Anc
from sls.algorithms.annealing import Annealing
from sls.algorithms.base import Algorithm
from sls.algorithms.cmcf import Cmcf
from sls.algorithms.descent import Restart
from sls.algorithms.gsat import Gsat
from sls.algorithms.half import Half
from sls.algorithms.mlsls import Mlsls
from sls.algorithms.novelty import NoveltyPlus
from sls.algorithms.paws import Paws
from sls.algorithms.pawsi import Pawsi
from sls.algorithms.probsat import ProbSat
from sls.algorithms.saps import Saps
from sls.algorithms.walksat import WalkSat
from sls.algorithms.weight import Weight
from sls.declared import look_up

ALGORITHMS: dict[str, type[Algorithm]] = {
    algorithm.key: algorithm
    for algorithm in (
        Gsat,
        Annealing,
        Restart,
        Weight,
        Anc,
        Half,
        Paws,
        Pawsi,
        Cmcf,
        Mlsls,
        WalkSat,
        NoveltyPlus,
        Saps,
        ProbSat,
    )
}


def choose(algorithm: str | Algorithm, parameters: Mapping[str, Any]) -> Algorithm:
    """An algorithm by name, or a copy of one, with these parameters checked and set."""
    if isinstance(algorithm, Algorithm):
        return algorithm.configured(algorithm.values() | dict(parameters))
    return look_up(ALGORITHMS, algorithm, "algorithm").configured(parameters)
