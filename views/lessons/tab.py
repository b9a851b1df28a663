"""The list of lessons; and a lesson's text, beside the views that it drives."""

from typing import Any

from sls import Run
from sls.declared import whole_number
from views.explore.tab import Explore
from views.jobs import Job
from views.lessons.lesson import BUILT_IN, Lesson, Stop, lessons_in
from views.lessons.run_lengths import RunLengths
from views.lessons.scene import Scene, stage
from views.recording import open_run
from views.site import Site
from views.store import Store
from views.view import View, action


class Lessons(View):
    name = "lessons"

    def __init__(self, store: Store, site: Site) -> None:
        super().__init__(store)
        self.lessons = [*site.lessons, *lessons_in(BUILT_IN)]
        self.explore, self.run_lengths = Explore(store), RunLengths(store)
        self.lesson: Lesson | None = None
        self.scene: Scene | None = None
        self.index = 0  # of the stop
        self.answer: str | None = None
        self.finished: set[str] = set()

    @property
    def stop(self) -> Stop:
        assert self.lesson is not None
        return self.lesson.stops[self.index]

    @property
    def cards(self) -> list[View]:
        named = {
            "circles": self.explore.circles,
            "map": self.explore.karnaugh,
            "runs": self.run_lengths,
        }
        return [named.get(name, self.explore.this_step) for name in self.stop.cards]

    @property
    def has_strayed(self) -> bool:
        """Whether the views have left the step that the text is about."""
        if self.scene is None:
            return False
        step = self.scene.step + (self.answer is not None)
        return (self.store.run, self.store.cursor) != (self.scene.run, step)

    def children(self) -> list[View]:
        return [self.explore.transport, self.explore.trajectory, *self.cards] if self.lesson else []

    def inputs(self) -> tuple[Any, ...]:
        return (self.has_strayed,)

    @action
    async def begin(self, number: str) -> None:
        await self._go(self.lessons[whole_number(number, "The lesson", len(self.lessons) - 1)], 0)

    @action
    async def go_to_stop(self, index: str) -> None:
        if self.lesson:
            await self._go(self.lesson, whole_number(index, "The stop", len(self.lesson.stops) - 1))

    @action
    def predict(self, answer: str) -> None:
        scene = self.scene
        if scene and scene.question and self.answer is None and answer in scene.question.answers:
            self.answer = answer
            self.store.show(scene.run, scene.step + 1)
            self._frame(scene.step + 1)

    @action
    def leave(self, how: str) -> None:
        if self.lesson and how == "finished":
            self.finished.add(self.lesson.title)
        self.store.drop_opening()
        self.lesson = self.scene = None

    async def _go(self, lesson: Lesson, index: int) -> None:
        staged: list[Scene] = []

        def make(job: Job) -> Run:
            staged.append(stage(lesson, lesson.stops[index], job))
            return staged[0].run

        if await open_run(self.store, make, lambda _: staged[0].step, ahead=0):
            (scene,) = staged
            self.lesson, self.index, self.scene, self.answer = lesson, index, scene, None
            self.run_lengths.costs = scene.costs
            panes = [name for name in self.stop.cards if name in self.explore.this_step.panes]
            self.explore.this_step.chosen = panes[0] if panes else self.explore.this_step.chosen
            self.explore.this_step.redraw()
            self._frame(scene.step)

    def _frame(self, step: int) -> None:
        """Zoom as the stop asks. While a question is open, the trajectory ends at the cursor."""
        zoom, is_asking = self.stop.settings["zoom"], "predict" in self.stop.settings
        self.run_lengths.is_hidden = (
            self.stop.settings.get("predict") == "spread" and not self.answer
        )
        if zoom != "all":
            self.store.zoom = (max(step - int(zoom), 0), step)
        elif is_asking and self.answer is None:
            self.store.zoom = (0, step)
