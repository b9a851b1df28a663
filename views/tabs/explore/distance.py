"""The choice to lay the distance to the nearest solution over the trajectory."""

from collections.abc import Callable

from sls import Run
from sls.maps.survey import Survey
from views.figures.overlays import SampledCurve
from views.parts.view import View
from views.state.jobs import in_thread
from views.state.mapping import survey_of


class DistanceOverlay(View):
    """`changed` is called whenever `curve` is another. The solutions are those of the map."""

    follows = ("run", "steps", "zoom", "survey")

    def __init__(self, parent: View, changed: Callable[[], None]) -> None:
        super().__init__(parent)
        self.layout = self.controls.checkbox("Distance", self.refresh, "hint")
        self._changed, self._is_measuring = changed, False
        self._measured: tuple[Survey, Run, tuple[int, int], SampledCurve] | None = None

    @property
    def curve(self) -> SampledCurve | None:
        if self.layout.value and self._measured and self._measured[1] is self.store.run:
            return self._measured[3]
        return None

    def update(self) -> None:
        store = self.store
        if self.layout.value and (survey := survey_of(store)) and not self._is_measuring:
            wanted = store.run, store.visible_steps
            if (
                not self._measured
                or self._measured[0] is not survey
                or self._measured[1:3] != wanted
            ):
                self._is_measuring = True
                store.spawn(self._measure(survey, *wanted))
        self._changed()

    async def _measure(self, survey: Survey, run: Run, steps: tuple[int, int]) -> None:
        try:
            samples = await in_thread(lambda: survey.overlay(run, *steps))
        finally:
            self._is_measuring = False
        self._measured = survey, run, steps, SampledCurve(_label(survey), *samples)
        self.refresh()


def _label(survey: Survey) -> str:
    if not survey.satisfiable:
        return "flips to best cell"
    return "distance, at most" if survey.is_bound else "flips to solution"
