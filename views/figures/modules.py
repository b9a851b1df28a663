"""CMCF's modules and the variables they vote on, and one module spelled out."""

import numpy as np
from bokeh.models import Range1d, Rect, Segment, Text

from sls import Formula, Run, Snapshot
from sls.algorithms.minterms import TRUE
from sls.model.labels import literal_name
from sls.runs.cmcf_modules import Modules, modules_at
from sls.runs.names import whole_name
from sls.runs.short_names import short_names
from views.assets import render
from views.figures.figure import Figure
from views.figures.frames import Frame, columns, no_rows
from views.figures.palette import CARD, GREEN, GREY, INK, RED, SOFT, mix
from views.figures.plots import (
    CENTRED,
    NO_AXES,
    SMALL_FONT,
    add_tooltips,
    coloured_by,
    fitted_font_size,
    new_plot,
    new_source,
    new_text,
)

ROOM, NAMED_ROOM = 11, 6  # nodes in a row
NODE_LETTERS, HEADING_LETTERS = 9, 14
MAX_CLAUSES = 40
MODULE_Y, VARIABLE_Y, TALLY_Y, NODE_HEIGHT = 0.88, 0.27, 0.07, 0.19
FILLS = {"calm": CARD, "moved": mix(GREEN, CARD, 0.3), "disputed": mix(RED, CARD, 0.22)}


class ModuleGraph(Figure[None]):
    name, title = "modules", "Modules"
    description = "Modules above, and the variables they vote on below"

    def __init__(self) -> None:
        self.chosen: int | None = None  # the module to spell out; by default the one that moved
        self.plot = plot = new_plot(
            self,
            x_range=Range1d(0, 1),
            y_range=Range1d(0, 1),
            height=96,
            min_border=0,
            css_classes=["strip"],
            **NO_AXES,
        )
        self.caption, self.text = new_text("line", "hint"), new_text("fills")
        self.parts = [self.caption, plot, self.text]
        self.votes = new_source("module", "variable", "kind", "dash")
        self.nodes = new_source(
            "x", "y", "width", "label", "room_x", "room_y", "kind", "edge", "tally", "tip"
        )
        colour = coloured_by("kind", {"calm": GREY, "disputed": RED})
        plot.add_glyph(
            self.votes,
            Segment(
                x0="module",
                y0=MODULE_Y,
                x1="variable",
                y1=VARIABLE_Y,
                line_color=colour,
                line_dash="dash",
                line_width=1.3,
            ),
        )
        edge = coloured_by("edge", {"calm": SOFT, "chosen": INK, "disputed": RED})
        nodes = plot.add_glyph(
            self.nodes,
            Rect(
                width="width",
                height=NODE_HEIGHT,
                fill_color=coloured_by("kind", FILLS),
                line_color=edge,
                line_width=1.4,
                border_radius=4,
            ),
        )
        small = SMALL_FONT | CENTRED | {"text_font_size": "10px"}
        fitted = {"text_color": INK, "text_font_size": fitted_font_size(plot, self.nodes, 12, 5)}
        plot.add_glyph(self.nodes, Text(text="label", **small | fitted))
        plot.add_glyph(self.nodes, Text(y=TALLY_Y, text="tally", **small))
        add_tooltips(plot, nodes)

    @classmethod
    def applies(cls, run: Run) -> bool:
        return any("module_tables" in leg.facts for leg in run.trace.legs)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        modules, formula = modules_at(snapshot), snapshot.formula
        if not modules:
            return {
                self.votes: no_rows(self.votes),
                self.nodes: no_rows(self.nodes),
                self.caption: {"html": "There are no modules at this step."},
                self.text: {"html": ""},
            }
        shown, variables = _neighbourhood(modules)
        room = NAMED_ROOM if formula.meanings else ROOM
        variables = variables[:room]
        index = self.chosen
        if index is None or index >= len(modules):
            index = (modules.moved or shown)[0]
        votes = [
            (module, variable, int(modules.held[module]) >> place & 1)
            for module in shown
            for place, variable in enumerate(modules.variables[module].tolist())
            if variable in variables
        ]
        module_xs, disputed = _spread(shown), set(modules.disputed.tolist())
        pulls = {v: [module_xs[module] for module, on, _ in votes if on == v] for v in variables}
        variable_xs = _spread(sorted(variables, key=lambda v: np.mean(pulls[v] or 0)))
        kinds = {v: "disputed" if v in disputed else "calm" for v in variable_xs}
        tallies = {v: (modules.votes_for[v], modules.votes_against[v]) for v in variable_xs}
        caption = (
            f"{len(shown)} of {len(modules):,} vote true (━) or false (┅). "
            f"<strong>{len(disputed):,} disputed</strong>, cost {modules.cost:,}."
        )
        labels = [f"M{m + 1}" for m in shown] + short_names([*kinds], formula, NODE_LETTERS)
        widths = np.array([0.9 / ROOM] * len(shown) + [0.95 / room] * len(kinds))
        spelt_out = modules.module(index)
        text = render(
            "figures/texts/module.jinja",
            formula=formula,
            modules=modules,
            index=index,
            module=spelt_out,
            names=short_names(spelt_out.variables, formula, HEADING_LETTERS),
            replaced=_replacements(modules, formula, index),
            most_clauses=MAX_CLAUSES,
        )
        return {
            self.caption: {"html": caption},
            self.text: {"html": text},
            self.votes: columns(
                module=[module_xs[module] for module, _, _ in votes],
                variable=[variable_xs[variable] for _, variable, _ in votes],
                kind=[kinds[variable] for _, variable, _ in votes],
                dash=["solid" if is_for else "dashed" for _, _, is_for in votes],
            ),
            self.nodes: columns(
                x=[*module_xs.values(), *variable_xs.values()],
                y=[MODULE_Y] * len(shown) + [VARIABLE_Y] * len(kinds),
                width=widths,
                label=labels,
                room_x=1.4 * widths / [max(len(label), 3) for label in labels],
                room_y=np.full(len(labels), 0.62 * NODE_HEIGHT),
                kind=["moved" if m in modules.moved else "calm" for m in shown] + [*kinds.values()],
                edge=["chosen" if m == index else "calm" for m in shown] + [*kinds.values()],
                tally=[""] * len(shown) + [f"{ayes}:{noes}" for ayes, noes in tallies.values()],
                tip=[f"Module {module + 1}" for module in shown]
                + [
                    f"{whole_name(v, formula)}: {ayes} for, {noes} against"
                    for v, (ayes, noes) in tallies.items()
                ],
            ),
        }

    def module_at(self, snapshot: Snapshot, x: float, y: float) -> int | None:
        modules = modules_at(snapshot)
        if not modules or y < MODULE_Y - NODE_HEIGHT:
            return None
        shown = _neighbourhood(modules)[0]
        return shown[min(int(x * len(shown)), len(shown) - 1)]


def _neighbourhood(modules: Modules) -> tuple[list[int], list[int]]:
    """As many modules and variables as fit: the step's own first, then those in dispute."""
    urgent = dict.fromkeys(filter(None, [modules.picked, *modules.disputed[:ROOM].tolist()]))
    voters = (module for variable in urgent for module in modules.modules_of(variable))
    shown = list(dict.fromkeys([*modules.moved, *voters]))[:ROOM] or [0]
    theirs = [variable for variable in modules.variables[shown].ravel().tolist() if variable]
    variables = dict.fromkeys([*(variable for variable in urgent if variable in theirs), *theirs])
    return sorted(shown), list(variables)


def _replacements(modules: Modules, formula: Formula, index: int) -> list[str]:
    """Why some variables of a module's clauses are not in its minterms."""
    clauses = map(formula.table.clause, modules.module(index).clauses[:MAX_CLAUSES])
    variables = sorted({abs(literal) for clause in clauses for literal in clause if literal})
    equals = {variable: int(modules.stand_ins[variable]) for variable in variables}
    return [
        f"{literal_name(variable, formula)} = "
        + (str(int(other > 0)) if abs(other) == TRUE else literal_name(other, formula))
        for variable, other in equals.items()
        if other != variable
    ]


def _spread(items: list[int]) -> dict[int, float]:
    return {item: (place + 0.5) / len(items) for place, item in enumerate(items)}
