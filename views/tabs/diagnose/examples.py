"""Stuck runs to look into, for when the run on show needs no cure."""

from functools import partial
from typing import Any, NamedTuple

from sls import Run
from views.parts.boxes import prose, row
from views.parts.card import Card
from views.parts.view import View
from views.state import instances
from views.state.jobs import PageJob
from views.state.recording import new_run, open_run, record

SHEET = "tabs/diagnose/texts.css"


class StuckExample(NamedTuple):
    title: str
    remark: str
    instance: str
    algorithm: str
    settings: dict[str, Any]
    steps: int

    def run(self, job: PageJob) -> Run:
        run = new_run(instances.instance(self.instance), self.algorithm, 1, **self.settings)
        record(run, self.steps, job)
        return run


EXAMPLES = [
    StuckExample(
        "GSAT on a colouring",
        "The same few clauses stay false, try after try.",
        "asymmetric-colouring",
        "gsat",
        {},
        10_000,
    ),
    StuckExample(
        "A noisy WalkSAT",
        "It hovers, well above the floor.",
        "random-250",
        "walksat",
        {"noise": 0.9},
        50_000,
    ),
    StuckExample(
        "WalkSAT on a circuit",
        "It comes within one clause of factoring a number.",
        "factoring:number=3599",
        "walksat",
        {},
        20_000,
    ),
    StuckExample(
        "A needle in a haystack",
        "The formula has one solution, and WalkSAT misses it.",
        "one-solution-100",
        "walksat",
        {},
        20_000,
    ),
    StuckExample(
        "Too many pigeons",
        "One clause is false, whatever it does.",
        "pigeonhole",
        "walksat",
        {},
        10_000,
    ),
]


class ExamplesCard(Card):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        hint = prose("Each opens in place of this run.", "hint line fills")
        self.build(
            "Or look into a stuck run", *map(self._offer, EXAMPLES), remark=hint, saves=False
        )

    def _offer(self, example: StuckExample) -> object:
        begin = partial(open_run, self.store, example.run, ahead=0)
        button = self.controls.button(example.title, begin, styles={"width": "13em"}, margin=(3, 0))
        return row(button, prose(example.remark, "grows"), css="evidence", sheet=SHEET)
