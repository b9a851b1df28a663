"""A family and its settings in one word, such as "queens:size=10"."""

from dataclasses import dataclass, field
from typing import Any

from sls.generators import GENERATORS, Generator
from sls.generators.base import spelled
from sls.model import limits
from sls.model.checks import assignments, look_up, whole_number


@dataclass(frozen=True)
class Recipe:
    """
    >>> str(Recipe.parse("Random: ratio=4.0, variables=50"))
    'random:variables=50,ratio=4'
    """

    family: str
    settings: dict[str, Any] = field(default_factory=dict, hash=False)
    seed: int | None = None  # with one, it names a single formula

    @classmethod
    def parse(cls, text: str) -> "Recipe":
        name, _, rest = text.partition(":")
        family = look_up(GENERATORS, name.strip(), "family")
        values = assignments(filter(None, rest.split(",")))
        seed = None
        if "seed" in values:
            seed = whole_number(values.pop("seed"), "The generator's seed", limits.SEED)
        return cls(family.key, {key: family.parse(key, each) for key, each in values.items()}, seed)

    @property
    def generator(self) -> Generator:
        return GENERATORS[self.family].configured(self.settings)

    def __str__(self) -> str:
        given = self.settings | ({} if self.seed is None else {"seed": self.seed})
        names = (name for name in (*GENERATORS[self.family].fields(), "seed") if name in given)
        settings = ",".join(f"{name}={spelled(given[name])}" for name in names)
        return f"{self.family}:{settings}" if settings else self.family
