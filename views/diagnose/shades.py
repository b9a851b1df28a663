"""A heat map as a few SVG paths, one for each shade."""

import numpy as np
from markupsafe import Markup

from sls.arrays import Array

SHADES = 8


def shade_paths(shares: Array) -> list[tuple[int, Markup]]:
    """Per shade, its darkness in percent and its squares. A square is one unit wide and high."""
    shades = np.ceil(np.clip(shares, 0, 1) * SHADES)
    paths = []
    for shade in np.unique(shades):
        rows, columns = np.nonzero(np.diff(shades == shade, prepend=False, append=False))
        runs = zip(rows[::2], columns[::2], columns[1::2], strict=True)
        data = "".join(f"M{start} {row}H{end}v1H{start}" for row, start, end in runs)
        paths.append((round(100 * shade / SHADES), Markup(data)))
    return paths
