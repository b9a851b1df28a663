"""Families of formulas, each made from a few parameters and a seed."""

from typing import Any

from sls.generators.all_interval import AllInterval
from sls.generators.asymmetric_colouring import AsymmetricColouring
from sls.generators.base import Generator
from sls.generators.blocks import Blocks
from sls.generators.colouring import Colouring
from sls.generators.factoring import Factoring
from sls.generators.one_solution import OneSolution
from sls.generators.parity import Parity
from sls.generators.pigeonhole import Pigeonhole
from sls.generators.queens import Queens
from sls.generators.roster import Roster
from sls.generators.sudoku import Sudoku
from sls.generators.talks import Talks
from sls.generators.uniform import Uniform
from sls.model.checks import look_up
from sls.model.formula import Formula

__all__ = ["GENERATORS", "Generator", "generate"]

GENERATORS: dict[str, type[Generator]] = {
    family.key: family
    for family in (
        Uniform,
        OneSolution,
        Colouring,
        AsymmetricColouring,
        Queens,
        AllInterval,
        Factoring,
        Parity,
        Blocks,
        Pigeonhole,
        Sudoku,
        Roster,
        Talks,
    )
}


def generate(family: str, seed: int = 1, **parameters: Any) -> Formula:
    """One formula of a family. Parameters may be given as text.

    >>> generate("random", variables=20, ratio="4.5").clause_count
    90
    """
    return look_up(GENERATORS, family, "family").configured(parameters).generate(seed)
