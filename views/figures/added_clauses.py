"""The clauses that a run has added: how long they are, and where one of them came from."""

import numpy as np
from bokeh.models import DataRange1d, VBar

from sls import Kind, Run, Snapshot
from sls.analysis.learning import added_lengths, ancestry
from sls.model.wording import counted
from views.assets import render
from views.figures.figure import Figure
from views.figures.frames import Frame, columns
from views.figures.palette import GREEN
from views.figures.plots import (
    add_title,
    add_tooltips,
    new_plot,
    new_source,
    new_text,
    whole_numbers,
)

GENERATIONS, MAX_LISTED = 3, 8


class AddedClauses(Figure[None]):
    name, title = "added", "Added clauses"
    description = "The added clauses by length"

    def __init__(self) -> None:
        self.traced: int | None = None  # the clause whose ancestry to show; by default the newest
        self.plot = plot = new_plot(
            self,
            y_range=DataRange1d(start=0),
            y_axis_label="clauses",
            min_border_left=52,
            height=100,
            css_classes=["strip"],
        )
        whole_numbers(plot.xaxis, plot.yaxis)
        plot.yaxis.ticker.desired_num_ticks = 3
        self.legend = add_title(plot, "below", align="center")
        self.bars, self.text = new_source("length", "count"), new_text("fills")
        bars = plot.add_glyph(
            self.bars, VBar(x="length", width=0.8, top="count", fill_color=GREEN, line_color=None)
        )
        add_tooltips(plot, bars, tips="Of length @length: @count{0,0}")
        self.parts = [plot, self.text]

    @classmethod
    def applies(cls, run: Run) -> bool:
        kinds = Kind.RESOLVENT_ADDED, Kind.CLAUSE_ADDED
        return any(run.trace.find(kind, -1) is not None for kind in kinds)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        added = range(snapshot.formula.clause_count + 1, snapshot.clause_count + 1)
        counts, family = np.zeros(0), None
        if added:
            traced = self.traced if self.traced and self.traced in added else added[-1]
            counts, family = added_lengths(snapshot), ancestry(snapshot, traced, GENERATIONS)
        text = render(
            "figures/texts/ancestry.jinja",
            snapshot=snapshot,
            formula=snapshot.formula,
            added=added,
            newest=added[::-1][:MAX_LISTED],
            family=family,
        )
        return {
            self.bars: columns(length=np.arange(len(counts)), count=counts),
            self.legend: {"text": f"literals in each of {counted(len(added), 'added clause')}"},
            self.text: {"html": text},
        }
