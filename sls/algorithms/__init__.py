"""The algorithms, by the names that commands and links use."""

from collections.abc import Mapping
from typing import Any

from sls.algorithms.adaptive_novelty import AdaptiveNovelty
from sls.algorithms.anc import Anc
from sls.algorithms.annealing import Annealing
from sls.algorithms.base import Algorithm, CostAlgorithm, Family
from sls.algorithms.ccanr import CcaNr
from sls.algorithms.cmcf import Cmcf
from sls.algorithms.ddfw import Ddfw
from sls.algorithms.descent import Restart
from sls.algorithms.gsat import Gsat
from sls.algorithms.gsat_tabu import GsatTabu
from sls.algorithms.half import Half
from sls.algorithms.min_conflicts import MinConflicts
from sls.algorithms.mlsls import Mlsls
from sls.algorithms.novelty import NoveltyPlus
from sls.algorithms.nuwls import Nuwls
from sls.algorithms.paws import Paws
from sls.algorithms.pawsi import Pawsi
from sls.algorithms.probsat import ProbSat
from sls.algorithms.saps import Saps
from sls.algorithms.sparrow import Sparrow
from sls.algorithms.spb import Spb
from sls.algorithms.tassat import TasSat
from sls.algorithms.textbook_walksat import TextbookWalkSat
from sls.algorithms.walksat import WalkSat
from sls.algorithms.weight import Weight
from sls.model.checks import look_up
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import listed

BUILT_IN: tuple[type[Algorithm], ...] = (
    Gsat,
    Annealing,
    Restart,
    Weight,
    Anc,
    Half,
    Paws,
    MinConflicts,
    Pawsi,
    Cmcf,
    Mlsls,
    TextbookWalkSat,
    WalkSat,
    NoveltyPlus,
    Saps,
    ProbSat,
    GsatTabu,
    AdaptiveNovelty,
    Ddfw,
    Sparrow,
    CcaNr,
    TasSat,
    Nuwls,
    Spb,
)
ALGORITHMS = {algorithm.key: algorithm for algorithm in BUILT_IN}  # plugins are added here


def family_of(algorithm: type[Algorithm]) -> Family:
    """A plugin may have a parameter of its own that is called `family`."""
    family = getattr(algorithm, "family", None)
    return family if isinstance(family, Family) else Family.OWN


def by_family() -> dict[Family, list[type[Algorithm]]]:
    """The algorithms on offer, grouped by idea."""
    groups = {f: [a for a in ALGORITHMS.values() if family_of(a) == f] for f in Family}
    return {family: algorithms for family, algorithms in groups.items() if algorithms}


def choose(algorithm: str | Algorithm, parameters: Mapping[str, Any]) -> Algorithm:
    """An algorithm by name, or a copy of one, with these parameters checked and set."""
    if isinstance(algorithm, Algorithm):
        return algorithm.configured(algorithm.values() | dict(parameters))
    return look_up(ALGORITHMS, algorithm, "algorithm").configured(parameters)


def default_for(formula: Formula) -> str:
    return Spb.key if formula.original.objective.has_soft else Paws.key


def fits(algorithm: type[Algorithm], formula: Formula) -> bool:
    return issubclass(algorithm, CostAlgorithm) or not formula.original.objective.has_soft


def check_fits(algorithm: Algorithm, formula: Formula) -> None:
    if not fits(type(algorithm), formula):
        others = [key for key, other in ALGORITHMS.items() if fits(other, formula)]
        raise InputError(
            f"{algorithm.title} knows no costs, and {formula.name} has soft clauses. "
            f"Choose {listed(others, len(others), 'or')}."
        )
