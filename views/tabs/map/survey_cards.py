"""The cards of a survey's pictures. A click on a point opens its run at its step."""

from typing import Any

from markupsafe import Markup

from sls import Run
from sls.experiments.batch import algorithm_of
from sls.maps import sentences
from sls.maps.survey import Survey
from sls.model.checks import whole_number
from views.figures.map.distances import DistanceCurves
from views.figures.map.survey_figure import RunStep, SurveyFigure, run_name
from views.figures.map.valleys import ValleyNetwork
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View
from views.state.recording import new_run, open_run
from views.tabs.map import SHEET


class SurveyCard(Card):
    def __init__(self, parent: View, figure: SurveyFigure, hint: str = "") -> None:
        super().__init__(parent)
        self.figure = figure
        self.survey: Survey | None = None
        self._status = ""
        self._sentence, self._chart = prose(css="sentence", sheet=SHEET), Chart(self, figure)
        if figure.targets:
            self.on_tap(figure.plot, self._open_at)
        self.build(figure.title, self._sentence, self._chart, tools=self.tools(), remark=hint)

    def tools(self) -> tuple[Any, ...]:
        return ()

    def set_data(self, survey: Survey | None, status: str = "") -> None:
        """`status` says what is missing from a map that is not complete."""
        if survey is not self.survey or status != self._status:
            self.survey, self._status = survey, status
            self.refresh()

    def update(self) -> None:
        caption = self._chart.draw(self.survey)
        self._sentence.set_text(Markup("<strong>{}</strong> {}").format(self._status, caption))

    async def _open_at(self, x: float, y: float) -> None:
        if self.figure.targets and (point := self.figure.targets.at(x, y)):
            await self.open(point)

    async def open(self, point: RunStep) -> None:
        store, (track, step) = self.store, point

        def again(_job: object) -> Run:
            return new_run(formula, algorithm_of(track.algorithm), track.seed)

        formula = store.run.formula
        if track.is_current:
            store.seek(step)
        elif not await open_run(store, again, step):
            return
        store.tab = "explore"


class DistancesCard(SurveyCard):
    def __init__(self, parent: View) -> None:
        super().__init__(parent, DistanceCurves(), "Click any point to open that run in Explore.")

    def tools(self) -> tuple[Any, ...]:
        controls = self.controls
        self._run = controls.select("Run", {}, css="full-width")
        self._step = controls.field("At step", css="", value="0")
        button = controls.button("Open in Explore", self._open_chosen, "primary")
        return self.options("Open a run", self._run, self._step, button)

    def update(self) -> None:
        super().update()
        if self.survey:
            self.set_title(self.figure.title_for(self.survey))
        tracks = self.survey.tracks if self.survey else []
        self.controls.show(self._run, dict(enumerate(map(run_name, tracks))))

    async def _open_chosen(self) -> None:
        if self.survey:
            track, text = self.survey.tracks[self._run.value], self._step.value
            await self.open(RunStep(track, whole_number(text, "The step", track.last_step)))


class ValleysCard(SurveyCard):
    def __init__(self, parent: View) -> None:
        hint = "Area is time spent, and arrows are moves. Crowded valleys stand a little aside."
        super().__init__(parent, ValleyNetwork(), hint)

    def tools(self) -> tuple[Any, ...]:
        self._valley = self.controls.select("Valley", {}, self._describe, css="")
        self._about = prose(css="hint about")
        self._button = self.controls.button(
            "Open its centre in Explore", self._open_centre, "primary"
        )
        return self.options("List the valleys", self._valley, self._about, self._button)

    def update(self) -> None:
        super().update()
        valleys = self.survey.valleys.valleys if self.survey else []
        self.controls.show(self._valley, {v.number: str(v.number + 1) for v in valleys})
        self._button.disabled = not valleys
        self._describe(self._valley.value if valleys else None)

    def _describe(self, number: int | None) -> None:
        text = "There are none."
        if self.survey and number is not None:
            text = sentences.about_a_valley(self.survey, self.survey.valleys.valleys[number])
        self._about.set_text(text)

    async def _open_centre(self) -> None:
        assert self.figure.targets
        await self.open(self.figure.targets.items[self._valley.value])  # valleys come first
