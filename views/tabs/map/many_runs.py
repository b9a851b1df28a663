"""Four pictures of many runs, under the choice of those runs."""

from itertools import zip_longest

from sls import InputError
from sls.algorithms import ALGORITHMS
from sls.experiments.batch import label_of
from sls.maps import networks
from sls.maps.survey import Survey
from sls.maps.surveying import default_steps
from sls.model import limits
from sls.model.checks import whole_number
from views.figures.map.matrix import DistanceMatrix
from views.figures.map.projection import ProjectedCells
from views.parts.boxes import column, row, spacer
from views.parts.controls import algorithm_titles
from views.parts.files import Downloads
from views.parts.saving import SAVING, file_stem
from views.parts.view import View
from views.state.mapping import Mapper, MapSettings
from views.state.opening import current_algorithm
from views.state.recording import MAX_STEPS_AT_ONCE
from views.tabs.map import SHEET
from views.tabs.map.survey_cards import DistancesCard, SurveyCard, ValleysCard

NONE, AS_SET = "", "as set"
OTHER_CHOICES = {NONE: "(none)", AS_SET: "This run's algorithm and settings"}


class ManyRuns(View):
    watches = ("run", "steps")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, self._downloads = self.controls, Downloads(self)
        self._mapper = self.store.shared(Mapper)
        self.observe(self._mapper.runs, self._mapper.current)
        choices = OTHER_CHOICES | algorithm_titles()
        self._algorithms = [
            controls.select(
                f"Algorithm {place} of the map", choices, css="unlabelled algorithm", sheet=SHEET
            )
            for place in range(1, limits.MAPPED_ALGORITHMS + 1)
        ]
        self._runs = controls.field("Runs")
        self._steps = controls.field("Steps", css="steps", sheet=SHEET)
        self._save = controls.button("Save CSV", self._save_csv)
        self._save_stn = controls.button("Save for STNWeb", self._save_for_stnweb)
        self._shown: MapSettings | None = None
        self.cards = [
            DistancesCard(self),
            SurveyCard(self, ProjectedCells()),
            ValleysCard(self),
            SurveyCard(self, DistanceMatrix()),
        ]
        bar = row(
            *self._algorithms,
            self._runs,
            self._steps,
            controls.button("Map these", self._map, "primary"),
            spacer(),
            self._save,
            self._save_stn,
            self._downloads,
            css="bar wraps",
        )
        self.layout = column(bar, *self.cards, css="many-runs grid fills", sheet=SHEET)

    def request_results(self) -> None:
        self._mapper.request()

    def update(self) -> None:
        store, survey, settings = self.store, self._mapper.survey, self._mapper.settings
        for card in self.cards:
            card.set_data(survey, self._status(survey))
        self._save.disabled = self._save_stn.disabled = survey is None
        self._steps.placeholder = f"{default_steps(store.run.formula):,}"
        for select in self._algorithms:
            self.controls.show(select, OTHER_CHOICES | algorithm_titles(store.run.formula))
        if settings != self._shown:
            self._shown, self._runs.value = settings, str(settings.runs)
            for select, key in zip_longest(self._algorithms, settings.algorithms):
                select.value = (key if key in ALGORITHMS else AS_SET) if key else NONE

    def _status(self, survey: Survey | None) -> str:
        task, settings = self._mapper.runs, self._mapper.settings
        if survey is None:
            return "The map was stopped." if task.was_stopped else "No run has finished yet."
        if task.result and task.result.is_complete:
            return ""
        made = sum(map(len, survey.places.values()))
        planned = len(settings.algorithms) * settings.runs
        return f"{'Stopped after' if task.was_stopped else 'So far'} {made:,} of {planned:,} runs."

    def _map(self) -> None:
        own, steps = label_of(current_algorithm(self.store)), self._steps.value.strip()
        keys = [select.value for select in self._algorithms if select.value != NONE]
        labels = tuple(dict.fromkeys(own if key == AS_SET else key for key in keys))
        if not labels:
            raise InputError("Choose at least one algorithm to map.")
        most = limits.MAPPED_RUNS // len(labels)
        runs = whole_number(self._runs.value, "The number of runs of each algorithm", most, 1)
        cutoff = whole_number(steps, "The number of steps", MAX_STEPS_AT_ONCE, 1) if steps else None
        self._shown = MapSettings(labels, runs, cutoff)
        self._mapper.choose(self._shown)

    async def _save_csv(self) -> None:
        if survey := self._mapper.survey:
            content = await self.store.tasks.run_job(
                SAVING, lambda _: b"".join(networks.csv_pieces(survey))
            )
            await self._downloads.save(f"{file_stem(self.store.run)}-assignments.csv", content)

    async def _save_for_stnweb(self) -> None:
        if survey := self._mapper.survey:
            content = await self.store.tasks.run_job(SAVING, lambda _: networks.stnweb_zip(survey))
            await self._downloads.save(f"{file_stem(self.store.run)}-stnweb.zip", content)
