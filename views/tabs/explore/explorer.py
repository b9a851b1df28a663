"""The Explore tab on its own, for anyone's Panel layout or notebook."""

from typing import Any

from sls import InputError, Run
from views.parts.boxes import column
from views.parts.embeddable import Embeddable
from views.parts.messages import Messages
from views.tabs.explore.tab import Explore


class Explorer(Embeddable):
    """A run to step through. `run` and `step` can be set, and follow what the visitor does.

    Further arguments, such as `height`, are those of a Panel layout.
    """

    def __init__(self, run: Run, step: Any = 0, theme: str = "light", **layout: Any) -> None:
        if not isinstance(run, Run):
            raise InputError("An Explorer needs a Run. Make one with sls.Run(formula).")
        super().__init__(run, step, theme)
        self.build(column(Explore(self), css="padded fills scrolls"), Messages(self), **layout)
