"""What a text without a header may hold besides clauses. `readings.py` weighs these rules.

Each takes the text and its plain reading, if it has one. It blanks what it finds, so that an
error in the rest still names the right line and column.
"""

from collections.abc import Callable, Iterator
from functools import partial

from sls.formats.extras.columns import lengths, matrix, numbered
from sls.formats.extras.extra import Extra
from sls.formats.extras.first_line import counts, variables
from sls.formats.extras.prose import comments, legend, titles
from sls.model.formula import Formula

# By their words in `NOTATIONS`, in the order in which they apply.
RULES: dict[str, Callable[[str, Formula | None], Iterator[Extra]]] = {
    "comments": comments,
    "titles": titles,
    "legend": legend,
    "count-lines": partial(counts, spans=(2, 3)),
    "counts": counts,
    "variables": variables,
    "lengths": lengths,
    "numbered": numbered,
    "matrix": matrix,
}
