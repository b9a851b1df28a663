"""The figures of a batch, as one HTML file."""

from collections.abc import Sequence

from markupsafe import Markup

from sls.experiments.batch import Batch
from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.row import Row
from sls.experiments.sweep import Sweep
from sls.experiments.transition import Transition
from sls.model.wording import counted, listed
from views.exports.card import card
from views.exports.document import as_html, column, page_box, prose, top_bar
from views.figures.best_costs import BestCostCurves
from views.figures.run_lengths import RunLengths
from views.figures.transition import PhaseTransition

SHEET = "exports/pictures.css"
MOST_INSTANCES = 30  # a browser takes long over more plots


def of_transition(transition: Transition, note: str) -> str:
    """`note` says how the formulas were counted."""
    figure, recipes = PhaseTransition(), ", ".join(transition.curves)
    drawn = card(figure.title, figure.plot, caption=figure.draw(transition), css="fills")
    subject = Markup("<strong>{}</strong> by {}").format(recipes, transition.parameter)
    body = column(drawn, prose(note, "hint"), css="stack padded fills")
    return as_html(page_box(top_bar(subject, ""), body), f"{recipes} · Flipscope")


def of_costs(batch: Batch, sweep: Sweep | None, rows: Sequence[Row], measure: str) -> str:
    """For each formula with soft clauses: the best cost by step, and the lengths to its target."""
    cards, names = [], list(batch.soft)
    for name in names[:MOST_INSTANCES]:
        summary = BatchSummary.of(batch, sweep, [r for r in rows if r.instance == name], measure)
        assert summary and summary.best_costs
        costs, lengths = BestCostCurves(), RunLengths()
        caption = " ".join([costs.draw(summary.best_costs), *summary.verdicts])
        cards.append(card(f"{costs.title} on {name}", costs.plot, caption=caption))
        caption = f"{summary.targets} {lengths.draw(summary.distributions)}"
        cards.append(card(lengths.title, lengths.plot, caption=caption))
    subject, remark = listed(names, 3), counted(len(rows), "run")
    remark += f"; the first {MOST_INSTANCES} formulas are drawn" * (len(names) > MOST_INSTANCES)
    heading = top_bar(Markup("Costs on <strong>{}</strong>").format(subject), remark)
    body = column(*cards, css="pictures grid padded fills scrolls", sheet=SHEET)
    return as_html(page_box(heading, body), f"Costs on {subject} · Flipscope")
