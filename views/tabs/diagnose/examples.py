"""Stuck runs to look into, for when the run on show needs no cure."""

import csv
from functools import partial

from sls import Run
from sls.experiments.batch import algorithm_of
from views.assets import source
from views.parts.boxes import prose, row
from views.parts.card import Card
from views.parts.view import View
from views.state import instances
from views.state.jobs import PageJob
from views.state.recording import new_run, open_run, record

SHEET = "figures/texts/diagnosis.css"
EXAMPLES = list(csv.DictReader(source("tabs/diagnose/examples.csv").splitlines()))


def example_run(example: dict[str, str], job: PageJob) -> Run:
    run = new_run(instances.instance(example["instance"]), algorithm_of(example["algorithm"]), 1)
    record(run, int(example["steps"]), job)
    return run


class ExamplesCard(Card):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        offers, hint = map(self._offer, EXAMPLES), "Each opens in place of this run."
        self.build("Or look into a stuck run", *offers, remark=hint, saves=False)

    def _offer(self, example: dict[str, str]) -> object:
        begin = partial(open_run, self.store, partial(example_run, example), ahead=0)
        title, remark = example["title"], example["remark"]
        button = self.controls.button(title, begin, styles={"width": "13em"}, margin=(3, 0))
        return row(button, prose(remark, "grows"), css="evidence", sheet=SHEET)
