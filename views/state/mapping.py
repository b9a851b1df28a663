"""The map of the formula on show, made of many runs. The Map tab and Explore's overlay share it."""

import time
from typing import NamedTuple

from sls import Formula, Run
from sls.algorithms import fits
from sls.experiments.batch import algorithm_of
from sls.maps.survey import Survey
from sls.maps.surveying import RUNS, survey, with_current
from views.figures.map.algorithms import contrasting_algorithms
from views.state.jobs import PageJob
from views.state.latest_task import LatestTask, Result
from views.state.store import Store

MAPPING = "Mapping"  # the job's label
REDRAW_SECONDS = 1.0  # between two drawings of a map that is filling in


class MapSettings(NamedTuple):
    algorithms: tuple[str, ...]
    runs: int = RUNS
    steps: int | None = None


def default_settings(formula: Formula) -> MapSettings:
    return MapSettings(contrasting_algorithms(formula))


def with_pictures(found: Survey) -> Survey:
    """With its pictures computed, so that the event loop only has to draw them."""
    _ = found.distances, found.valleys, found.projection, found.random_distance
    return found


Runs = tuple[Formula, MapSettings]


class Mapper:
    """`runs` makes the map. If the run on show is then another, `current` puts that on it."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.chosen: MapSettings | None = None  # by the visitor
        self.runs = LatestTask[Runs, Survey](store.tasks, MAPPING, self._map, keeps_partial=True)
        self.current = LatestTask[tuple[Result[Runs, Survey], Run, int], Survey](
            store.tasks, MAPPING, _add_run, delay=store.debounce
        )
        self._mapped_run: tuple[Run, int] | None = None  # the one that `runs` began with

    @property
    def settings(self) -> MapSettings:
        """The visitor's, unless the formula has soft clauses and an algorithm knows no costs."""
        formula, chosen = self.store.run.formula, self.chosen
        if chosen and all(fits(type(algorithm_of(each)), formula) for each in chosen.algorithms):
            return chosen
        return default_settings(formula)

    @property
    def survey(self) -> Survey | None:
        """As much as there is of the map that was last asked for, and never another."""
        newest = self.current.newest
        is_of_this_map = newest and newest.key[0] is self.runs.result
        return newest.value if newest and newest.value and is_of_this_map else self.runs.value

    def request(self) -> None:
        run, steps, made = self.store.run, self.store.steps, self.runs.result
        if self.runs.key != (run.formula, self.settings):
            self._start()
        elif made and made.value and not self.runs.is_running and self._mapped_run != (run, steps):
            self._mapped_run = None
            self.current.request((made, run, steps))

    def choose(self, settings: MapSettings) -> None:
        """Make this map. Since the visitor asked for it, it goes on while they look elsewhere."""
        self.chosen = settings
        self._start(runs_unseen=True)

    def _start(self, runs_unseen: bool = False) -> None:
        self.current.cancel()
        self._mapped_run, self.runs.runs_unseen = (self.store.run, self.store.steps), runs_unseen
        self.runs.start((self.store.run.formula, self.settings))

    def _map(self, key: Runs, job: PageJob) -> Survey | None:
        (formula, settings), due = key, time.monotonic() + REDRAW_SECONDS
        run = self._mapped_run[0] if self._mapped_run else None

        def publish(found: Survey) -> None:
            nonlocal due
            if (began := time.monotonic()) > due:
                job.partial = with_pictures(found)
                due = began + REDRAW_SECONDS + 5 * (time.monotonic() - began)

        found = survey(formula, *settings, current=run, job=job, on_update=publish)
        return found and with_pictures(found)


def _add_run(key: tuple[Result[Runs, Survey], Run, int], job: PageJob) -> Survey | None:
    made, run, _steps = key
    return made.value and with_pictures(with_current(made.value, run, job))
