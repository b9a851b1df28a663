"""What every family of formulas has in common."""

from typing import TypeAlias

import numpy as np

from sls.model import limits
from sls.model.checks import whole_number
from sls.model.formula import Formula
from sls.model.parameters import Configurable

Random: TypeAlias = np.random.Generator


class Generator(Configurable):
    """A family of formulas. Its parameters and a seed fix one of them.

    Anyone who can open the page can call this, so a family's bounds keep it to a few seconds'
    work. Where parameters multiply, `build` checks the size before anything else.
    """

    def build(self, random: Random) -> Formula:
        """The formula, with comments on what it encodes."""
        raise NotImplementedError

    def generate(self, seed: int | str = 1) -> Formula:
        """The formula for a seed, named, and headed by the command that makes it again."""
        seed = whole_number(seed, "seed", limits.SEED)
        formula = self.build(np.random.default_rng(seed))
        formula.name = self.formula_name(seed)
        formula.comments[:0] = [self.summary(), f"Made by: {self.command(seed)}"]
        return formula

    def formula_name(self, seed: int) -> str:
        return f"{self.title}, seed {seed}"

    def command(self, seed: int) -> str:
        """Defaults are spelled out, so that the command outlives a change to one."""
        settings = [
            f"--set {name}={spelled(value)}"
            for name, value in self.values().items()
            if value is not None
        ]
        return " ".join(["flipscope generate", self.key, *settings, f"--seed {seed}"])


def spelled(value: object) -> str:
    if value is None:
        return "auto"
    return value if isinstance(value, str) else str(value).lower().removesuffix(".0")
