"""The cards of the evidence. Each shows the steps in view, or what lies around the cursor."""

from typing import Any, ClassVar, Generic

from bokeh.events import SelectionGeometry
from bokeh.models import BoxSelectTool, PanTool, WheelZoomTool

from sls.diagnosis.plateau import BUDGET
from views.figures.diagnosis.hole import HoleProfile
from views.figures.diagnosis.phases import PhaseChart, caption_for
from views.figures.diagnosis.plateau import PlateauColumns
from views.parts.boxes import column, prose, side_note, toggle_class
from views.parts.card import Card
from views.parts.chart import Chart, Drawn
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.diagnose.state import DiagnosisState

BUDGETS = (200, BUDGET, 20_000)  # cells of a plateau
PHASES_HINT = "Drag to diagnose a range, click to move the cursor, Ctrl and scroll to zoom."


class AnalysisCard(Card, Generic[Drawn]):
    """On a plot of steps, a click moves the cursor, and a drag pans all that share its range."""

    watches: ClassVar[tuple[str, ...]] = ("run", "steps", "zoom", "cursor")

    def __init__(
        self, parent: View, steps: StepRange, kind: type[Drawn], css: str = "", **heading: Any
    ) -> None:
        super().__init__(parent)
        self.figure, self._drawn = kind(steps.steps), None
        self.task = self.queued_task(self.figure.compute, delay=self.store.debounce)
        self.caption, plot = prose("Working it out…", "hint"), self.figure.plot
        if self.figure.cursor:
            self.on_tap(plot, lambda x, _y: self.store.seek(round(x)))
            plot.select_one(WheelZoomTool).modifiers = "ctrl"  # the wheel alone scrolls the tab
            plot.add_tools(drag := self.drag_tool())
            plot.toolbar.active_drag = drag
        self._chart = Chart(self, self.figure)
        self.drawing = column(self._chart, css="fills", sheet="tabs/diagnose/controls.css")
        self.build(self.figure.title, self.caption, self.drawing, css=css, **heading)

    def drag_tool(self) -> PanTool | BoxSelectTool:
        return PanTool(dimensions="width")

    def request_results(self) -> None:
        self.task.request(self.figure.relevant(self.store.focus))

    def update(self) -> None:
        store, figure, data = self.store, self.figure, self.task.value
        if data is not None and data is not self._drawn:
            self._drawn = data
            self.caption.set_text(self._chart.draw(data))
        toggle_class(self.drawing, "stale", data is None)
        if figure.cursor:
            figure.cursor.location = store.cursor


class PhasesCard(AnalysisCard[PhaseChart]):
    watches = (*AnalysisCard.watches, "selection")

    def __init__(self, parent: View, steps: StepRange, state: DiagnosisState) -> None:
        tools = (steps.zoom_buttons(),)
        self.hint = side_note()
        super().__init__(parent, steps, PhaseChart, "phases", remark=self.hint, tools=tools)
        self.state, self.caption.visible = state, False
        state.param.watch(self.refresh, "evidence")
        self.figure.plot.on_event(SelectionGeometry, self._select)

    def drag_tool(self) -> BoxSelectTool:
        return BoxSelectTool(dimensions="width", renderers=[])

    def update(self) -> None:
        super().update()
        evidence = self.state.evidence
        self.hint.set_text(f"{caption_for(self.store.run.formula.objective)} {PHASES_HINT}")
        self.figure.trajectory.select(self.store.selection)
        self.figure.mark_evidence((evidence.first_step, evidence.last_step) if evidence else None)

    def _select(self, drag: SelectionGeometry) -> None:
        ends = sorted(round(drag.geometry[end]) for end in ("x0", "x1"))
        first, last = max(ends[0], 0), min(ends[1], self.store.steps)
        if drag.final and first < last:
            self.store.selection = first, last


class HoleCard(AnalysisCard[HoleProfile]):
    def __init__(self, parent: View, steps: StepRange) -> None:
        super().__init__(parent, steps, HoleProfile)

    def update(self) -> None:
        super().update()
        self.layout.visible = HoleProfile.applies(self.store.run)


class PlateauCard(AnalysisCard[PlateauColumns]):
    def __init__(self, parent: View, steps: StepRange) -> None:
        choices = {cells: f"Up to {cells:,}" for cells in BUDGETS}
        budget = parent.controls.select(
            "Assignments to explore", choices, self._set_budget, value=BUDGET
        )
        key = "Assignments of equal height. ● the cursor, ▼ an exit, bold: the way out."
        super().__init__(parent, steps, PlateauColumns, "wide", remark=key, tools=(budget,))

    def _set_budget(self, cells: int) -> None:
        self.figure.budget = cells
        self.task.cancel()
        self.refresh()
