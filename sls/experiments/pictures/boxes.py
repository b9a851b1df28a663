"""Box plots on a log scale, with a mark for every run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sls.charts import Linear, Plot
from sls.experiments.costs import Costs
from sls.experiments.pictures.picture import LINE_HEIGHT, Picture, cost_scale

GOLDEN = 0.618034  # its multiples spread marks evenly, and leave them in place as more arrive


class Box(NamedTuple):
    label: str
    costs: Costs
    series: int  # its colour
    links: Sequence[dict[str, Any]] = ()  # per run: attributes that make its mark a control


@dataclass(frozen=True)
class Boxes(Picture):
    """A quartile that the cutoff hides leaves its box open on the right."""

    boxes: list[Box]
    measure: str

    @property
    def least_height(self) -> int:
        return 44 + 40 * len(self.boxes)

    def context(self, width: int, height: int) -> dict[str, Any]:
        scale = cost_scale(box.costs.spent for box in self.boxes)
        plot = Plot(width, height, scale, Linear(0, 1), (2, 14, 38, 14))
        room = (plot.bottom - plot.top) / len(self.boxes)
        thickness = min(max(room - LINE_HEIGHT - 8, 6), 56)
        rows = []
        for index, box in enumerate(self.boxes):
            top = plot.top + index * room + (room + LINE_HEIGHT - thickness) / 2
            quartiles = [box.costs.quantile(share) for share in (0.25, 0.5, 0.75)]
            heights = top + thickness * (0.1 + 0.8 * (np.arange(len(box.costs)) * GOLDEN % 1))
            marks = plot.x(box.costs.spent), heights, box.costs.solved
            rows.append(
                {
                    "box": box,
                    "top": top,
                    "floor": plot.top + (index + 1) * room,
                    "quartiles": plot.x(np.minimum(quartiles, scale.high)),
                    "known": np.isfinite(quartiles),
                    "marks": zip(*(column.tolist() for column in marks), strict=True),
                }
            )
        return {"plot": plot, "rows": rows, "thickness": thickness}
