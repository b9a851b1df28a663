"""The distance to the nearest solution, as a curve to lay over the trajectory."""

from sls.maps.survey import Survey
from views.figures.figure import Focus
from views.figures.overlays import SampledCurve
from views.parts.view import View, Watcher
from views.state.mapping import Mapper


class DistanceOverlay(Watcher):
    """It refreshes its parent when `curve` may be another. The solutions are those of the map."""

    watches = ("run", "steps", "zoom")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._mapper, self._changed = self.store.shared(Mapper), parent.refresh
        self.observe(self._mapper.runs, self._mapper.current)
        self._task = self.queued_task(_measure)
        self.mark_shown(False)

    @property
    def curve(self) -> SampledCurve | None:
        newest = self._task.newest
        return newest.value if newest and newest.key[1].run is self.store.run else None

    def request_results(self) -> None:
        self._mapper.request()
        if survey := self._mapper.survey:
            self._task.request((survey, self.store.focus._replace(cursor=0)))

    def update(self) -> None:
        self._changed()


def _measure(key: tuple[Survey, Focus]) -> SampledCurve:
    survey, focus = key
    return SampledCurve(_label(survey), *survey.overlay(focus.run, focus.first, focus.last))


def _label(survey: Survey) -> str:
    if not survey.has_solutions:
        return "flips to the best"
    return "distance, at most" if survey.is_bound else f"flips to {survey.noun}"
