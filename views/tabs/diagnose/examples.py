"""Stuck runs to look into, for when the run on show needs no cure."""

from functools import partial

from sls import Run
from sls.experiments.batch import algorithm_of
from views.parts.boxes import prose, row
from views.parts.card import Card
from views.parts.view import View
from views.state import instances
from views.state.jobs import PageJob
from views.state.recording import new_run, open_run, record

SHEET = "tabs/diagnose/texts.css"
EXAMPLES = {  # the instance, the algorithm and the steps
    "GSAT on a colouring": ("asymmetric-colouring", "gsat", 10_000),
    "A noisy WalkSAT": ("random-250", "walksat:noise=0.9", 50_000),
    "WalkSAT on a circuit": ("factoring:number=3599", "walksat", 20_000),
    "A needle in a haystack": ("one-solution-100", "walksat", 20_000),
    "Too many pigeons": ("pigeonhole", "walksat", 10_000),
}
REMARKS = {
    "GSAT on a colouring": "The same few clauses stay false, try after try.",
    "A noisy WalkSAT": "It hovers, well above the floor.",
    "WalkSAT on a circuit": "It comes within one clause of factoring a number.",
    "A needle in a haystack": "The formula has one solution, and WalkSAT misses it.",
    "Too many pigeons": "One clause is false, whatever it does.",
}


def example_run(title: str, job: PageJob) -> Run:
    instance, algorithm, steps = EXAMPLES[title]
    run = new_run(instances.instance(instance), algorithm_of(algorithm), 1)
    record(run, steps, job)
    return run


class ExamplesCard(Card):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        offers, hint = map(self._offer, EXAMPLES), "Each opens in place of this run."
        self.build("Or look into a stuck run", *offers, remark=hint, saves=False)

    def _offer(self, title: str) -> object:
        begin = partial(open_run, self.store, partial(example_run, title), ahead=0)
        button = self.controls.button(title, begin, styles={"width": "13em"}, margin=(3, 0))
        return row(button, prose(REMARKS[title], "grows"), css="evidence", sheet=SHEET)
