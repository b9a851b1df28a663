"""What the pictures share: a template, a legend that wraps, and a scale for costs."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from sls.arrays import Array
from sls.charts import Log, render

LINE_HEIGHT, LETTER_WIDTH = 15, 5.9


class Picture:
    def context(self, width: int, height: int) -> dict[str, Any]:
        raise NotImplementedError

    @property
    def least_height(self) -> int:
        return 260

    def draw(self, width: int, height: int) -> Markup:
        template = type(self).__module__.replace(".", "/") + ".jinja"
        return render(template, picture=self, **self.context(width, height))


class Key(NamedTuple):
    """An entry of a legend."""

    name: str
    x: float
    y: float


def legend(names: Iterable[str], width: int, left: int = 56) -> tuple[list[Key], float]:
    """The entries, and the margin that they need above a plot."""
    keys, x, y = [], float(left), 7.0
    for name in names:
        length = 27 + LETTER_WIDTH * len(name)
        if x > left and x + length > width:
            x, y = left, y + LINE_HEIGHT
        keys.append(Key(name, x, y))
        x += length + 14
    return keys, y + 17


def cost_scale(samples: Iterable[Array]) -> Log:
    """A little wider than all the costs that a logarithm can show."""
    costs = np.concatenate([np.asarray(sample, float) for sample in samples])
    costs = costs[(costs > 0) & np.isfinite(costs)]
    return Log(costs.min() / 1.3, costs.max() * 1.3) if len(costs) else Log(1, 10)
