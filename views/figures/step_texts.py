"""The parts of a step that are words and small tables, with no plot."""

from typing import Any, ClassVar

from markupsafe import Markup

from sls import Kind, Run, Snapshot
from sls.analysis.blocked_flips import confinement
from sls.analysis.candidates import candidates, on_offer
from sls.analysis.cost_sources import hard_first
from sls.analysis.learning import clashing_variables, moved_weights
from sls.analysis.sentences import converted
from sls.runs.choice_moves import choice_move
from sls.runs.explanation.listing import listing
from views.assets import render
from views.figures.figure import Figure
from views.figures.frames import Frame
from views.figures.marks import MARKS
from views.figures.plots import new_text

MAX_CANDIDATES, MAX_FALSE, MAX_DERIVATIONS, MAX_HOLDS = 5, 12, 3, 6
MAX_CLAUSES = 100


class StepExplanation(Figure[None]):
    """What the step did, and why."""

    name, title = "this-step", "This step"

    def __init__(self) -> None:
        self.byline, self.text = new_text("line", "hint"), new_text("account")
        self.parts = [self.byline, self.text]

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        step = snapshot.taken
        marks = [MARKS[kind] for kind in step.kinds]
        text = render("figures/texts/account.jinja", snapshot=snapshot, marks=marks)
        return {
            self.byline: {"html": Markup("Step {:,}, by {}").format(step.number, step.leg.title)},
            self.text: {"html": text},
        }


class StepTable(Figure[None]):
    template: ClassVar[str]

    def __init__(self) -> None:
        self.text = new_text("fills")
        self.parts = [self.text]

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        return {self.text: {"html": self.html(snapshot)}}

    def html(self, snapshot: Snapshot) -> Markup:
        path = f"figures/texts/{self.template}.jinja"
        return render(path, formula=snapshot.formula, **self.context(snapshot))

    def context(self, snapshot: Snapshot) -> dict[str, Any]:
        return {"snapshot": snapshot}


class Candidates(StepTable):
    """The choice that a step had: its candidates, the false clauses, and what it made of them."""

    name, title, template = "choice", "Candidates", "choice"

    def context(self, snapshot: Snapshot) -> dict[str, Any]:
        before, step, pool = snapshot.before, snapshot.taken, on_offer(snapshot)
        false = hard_first(snapshot.formula, before.false_clauses)[:MAX_FALSE].tolist()
        if step.subject in before.false_clauses:
            false = list(dict.fromkeys([step.subject, *false]))[:MAX_FALSE]
        return {
            "before": before,
            "after": snapshot,
            "subject": step.subject,
            "reweighed": step.before_choice.overlap != before.overlap,
            "candidates": candidates(snapshot, MAX_CANDIDATES, pool),
            "move": choice_move(step),
            "on_offer": len(pool),
            "false_clauses": false,
            "moves": moved_weights(snapshot)[:MAX_CANDIDATES],
            "derivations": [
                (addition, clashing_variables(before, addition.parents))
                for addition in step.additions[:MAX_DERIVATIONS]
            ],
            "trap": confinement(snapshot, MAX_HOLDS) if Kind.ISLAND_TRAP in step.kinds else None,
        }


class Pseudocode(StepTable):
    """The algorithm's pseudocode, with the lines that the step took."""

    name, title, template = "pseudocode", "Pseudocode", "pseudocode"

    @classmethod
    def applies(cls, run: Run) -> bool:
        return any(leg.pseudocode for leg in run.trace.legs)

    def context(self, snapshot: Snapshot) -> dict[str, Any]:
        return {"rows": listing(snapshot.taken), "leg": snapshot.taken.leg}


class Island(StepTable):
    """PAWSI's island: its share of the formula, and how it holds the variables that matter."""

    name, title, template = "island", "Island", "island"

    @classmethod
    def applies(cls, run: Run) -> bool:
        return any("island" in leg.facts for leg in run.trace.legs)

    def html(self, snapshot: Snapshot) -> Markup:
        if "island" not in snapshot.taken.leg.facts:
            return Markup('<p class="empty">There is no island at this step.</p>')
        return super().html(snapshot)

    def context(self, snapshot: Snapshot) -> dict[str, Any]:
        return {"before": snapshot.before, "held": confinement(snapshot)}


class AllClauses(StepTable):
    """All the clauses of a small formula, to point at. Sentences stand above their clauses."""

    name, title, template = "clauses", "Clauses", "all_clauses"

    @classmethod
    def applies(cls, run: Run) -> bool:
        return run.formula.has_sentences or 0 < run.formula.clause_count <= MAX_CLAUSES

    def context(self, snapshot: Snapshot) -> dict[str, Any]:
        return {"snapshot": snapshot, "sentences": converted(snapshot.formula)}
