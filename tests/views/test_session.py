"""Actions that overlap, as they do when a visitor is quicker than the server."""

import asyncio
import base64
import gc
import inspect
import weakref
from urllib.parse import parse_qs

import pytest

import sample_instances
from sls import Run
from views import links
from views.session import Session
from views.site import Site

ENDLESS = "?instance=pigeonhole&algorithm=walksat"
MINE = ("mine.cnf", b"p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
OTHER = ("other.cnf", b"p cnf 1 2\n1 0\n-1 0\n")


class Visit:
    """A session whose browser paints at once."""

    def __init__(self):
        self.session = Session(Site(), self._paint)
        self.store, self.views, self.kept = self.session.store, {}, None

    def _paint(self, frame):
        self.views |= dict(frame["views"])
        for order in frame["orders"]:
            self.kept = order["name"], base64.b64decode(order["content"])
        painted = {"type": "painted", "frames": 1}
        asyncio.get_running_loop().call_soon(self.session.receive, painted)

    def send(self, file=None, **message):
        if file:
            self.session.receive({"type": "chunk", "content": base64.b64encode(file[1]).decode()})
            message["file"] = file[0]
        self.session.receive(message)

    def act(self, view, action, value="", file=None):
        assert view in self.session.screen.views
        self.send(file, type="action", view=view, action=action, value=value)

    async def do(self, *action, **file):
        self.act(*action, **file)
        await self.settle()

    async def until(self, holds):
        while not holds():
            await asyncio.sleep(0)

    async def settle(self):
        await asyncio.sleep(0.01)
        while self.store._tasks:
            await asyncio.sleep(0.01)
        await asyncio.sleep(0.01)

    @property
    def address(self):
        return links.query_of(self.store)

    async def reloaded(self):
        return await visit(self.address, self.kept)


async def visit(query, kept=None):
    visitor = Visit()
    visitor.send(kept, type="hello", query=query)
    await visitor.settle()
    return visitor


def in_a_loop(test):
    def run(*arguments, **named):
        asyncio.run(asyncio.wait_for(test(*arguments, **named), 200))

    run.__signature__ = inspect.signature(test)
    return run


def setup_of(visitor):
    run = visitor.store.run
    return run.formula.name, run.algorithm.key, run.seed, visitor.store.cursor


@in_a_loop
async def test_quick_choices_add_up():
    visitor = await visit("?instance=queens")
    visitor.act("top-bar", "upload", file=MINE)
    visitor.act("top-bar", "pick_algorithm", "walksat")
    await visitor.do("top-bar", "set_seed", "7")
    assert setup_of(visitor) == ("mine.cnf", "walksat", 7, 0)
    assert visitor.kept == MINE


@in_a_loop
async def test_a_refused_file_leaves_no_choice_behind():
    visitor = await visit("?instance=queens")
    name = visitor.store.run.formula.name
    await visitor.do("top-bar", "upload", file=("bad.cnf", b"p cnf 1 1\nx 0"))
    assert "bad.cnf" in visitor.store.notice.text
    await visitor.do("top-bar", "set_seed", "7")
    assert setup_of(visitor) == (name, "weight", 7, 0)


@in_a_loop
async def test_an_arriving_run_leaves_a_newer_dialog_open():
    visitor = await visit("?instance=queens")
    visitor.act("top-bar", "set_seed", "7")
    await visitor.do("top-bar", "open_dialog", "paste")
    assert (visitor.store.run.seed, visitor.store.dialog) == (7, "paste")


@in_a_loop
async def test_a_reload_returns_to_a_saved_run_or_to_the_run_that_replaced_it(tmp_path):
    run = Run(sample_instances.load("pigeonhole"), "walksat", 3)
    run.advance(50)
    fork = run.fork(20, "weight")
    fork.advance(30)
    fork.save(tmp_path / "fork.flips")
    visitor = await visit("?instance=queens")
    await visitor.do("top-bar", "upload", file=("fork", (tmp_path / "fork.flips").read_bytes()))
    await visitor.do("transport", "go_to", "40")
    again = await visitor.reloaded()
    assert again.store.snapshot.assignment == fork.at(40).assignment
    assert (again.store.cursor, again.store.steps) == (40, 50)

    await visitor.do("top-bar", "pick_algorithm", "paws")
    assert setup_of(await visitor.reloaded()) == setup_of(visitor)


@in_a_loop
async def test_a_reload_never_opens_another_file():
    visitor = await visit("?instance=queens")
    await visitor.do("top-bar", "upload", file=MINE)
    assert setup_of(await visitor.reloaded())[0] == "mine.cnf"
    assert "cannot carry" in (await visit(visitor.address, OTHER)).store.notice.text


@in_a_loop
async def test_a_reload_does_not_pass_a_new_run_off_as_a_solvers_trace():
    visitor = await visit("?instance=four-variables&tab=diagnose")
    await visitor.do("diagnose-toolbar", "upload_trace", file=("log.txt", b"1 2 3 4 0\n"))
    assert visitor.store.run.algorithm is None
    assert "cannot carry" in (await visitor.reloaded()).store.notice.text


@in_a_loop
async def test_the_address_after_one_run_to_the_end_can_be_followed():
    visitor = await visit(ENDLESS)
    await visitor.do("transport", "run_to_end")
    assert links.Link.parse(visitor.address).step == visitor.store.cursor > 10_000_000


@in_a_loop
async def test_leaving_a_fork_stops_its_recording():
    visitor = await visit(ENDLESS)
    await visitor.do("karnaugh", "flip", "1")
    fork = visitor.store.run
    visitor.act("transport", "run_to_end")
    await visitor.until(visitor.store.recording.locked)
    await visitor.do("transport", "leave_branch")
    assert visitor.store.run is not fork and fork.steps < 10_000_000


@in_a_loop
async def test_nothing_is_diagnosed_while_steps_are_recorded(monkeypatch):
    asked, diagnose = [], Run.diagnose
    monkeypatch.setattr(Run, "diagnose", lambda run, *ends: asked.append(ends) or diagnose(run))
    visitor = await visit(ENDLESS)
    visitor.act("transport", "go_to", "4000000")
    await visitor.do("top-bar", "open_tab", "diagnose")
    assert asked == [(0, visitor.store.steps)] and visitor.store.steps >= 4_000_000


@pytest.mark.parametrize("tab", ["diagnose", "compare"])
@in_a_loop
async def test_leaving_ends_a_tabs_work_and_frees_the_run(tab):
    visitor = await visit(ENDLESS)
    visitor.act("top-bar", "open_tab", tab)
    while not visitor.store.jobs:
        await asyncio.sleep(0)
    jobs, tasks = list(visitor.store.jobs), list(visitor.store._tasks)
    visitor.send(type="goodbye")
    await visitor.settle()
    assert all(job.cancelled.is_set() for job in jobs) and all(task.cancelled() for task in tasks)
    assert not visitor.store.jobs

    run = weakref.ref(visitor.store.run)
    del visitor, jobs, tasks
    while run():  # a thread may hold it until it sees that it is cancelled
        gc.collect()
        await asyncio.sleep(0.05)


@in_a_loop
async def test_a_stopped_race_shows_no_result_and_can_be_run_again():
    visitor = await visit("?instance=one-solution-200")
    visitor.act("top-bar", "open_tab", "compare")
    await visitor.until(lambda: visitor.store.jobs)
    await visitor.do("messages", "cancel", "Racing")
    assert "The race was stopped" in visitor.views["race"]
    await visitor.do("race", "run_again")
    assert "Solved in" in visitor.views["race"]


@in_a_loop
async def test_the_last_lesson_asked_for_is_shown_and_leaving_it_is_final():
    visitor = await visit("?tab=lessons")
    lessons = visitor.session.screen.views["lessons"]
    visitor.act("lessons", "begin", "10")
    await visitor.do("lessons", "begin", "0")
    assert lessons.lesson is lessons.lessons[0]
    visitor.act("lessons", "go_to_stop", "1")
    await visitor.do("lessons", "leave")
    assert lessons.lesson is None and parse_qs(visitor.address)["tab"] == ["lessons"]


@pytest.mark.parametrize(
    ("pause", "moved"), [(("transport", "play"), 0), (("transport", "step", "-1"), -1)]
)
@in_a_loop
async def test_pause_holds_while_steps_are_being_recorded(pause, moved):
    visitor = await visit(ENDLESS)
    end = visitor.store.steps
    visitor.store.seek(end)
    visitor.act("transport", "play")
    await visitor.until(lambda: visitor.store.jobs)
    await visitor.do(*pause)
    assert (visitor.store.cursor, visitor.store.playing) == (end + moved, False)


@pytest.mark.parametrize("later", [5, 40_000])
@pytest.mark.parametrize("slow", [("go_to", "30000"), ("jump", "1"), ("run_to_end",)])
@in_a_loop
async def test_a_move_that_waited_for_steps_does_not_undo_a_later_one(slow, later, monkeypatch):
    monkeypatch.setattr("views.explore.transport.MOST_STEPS_AT_ONCE", 100_000)
    visitor = await visit(ENDLESS)
    visitor.store.seek(visitor.store.steps)
    visitor.act("transport", *slow)
    await visitor.until(lambda: visitor.store.jobs)
    await visitor.do("transport", "go_to", str(later))
    assert visitor.store.cursor == later


@in_a_loop
async def test_quick_steps_past_the_recorded_end_add_up():
    visitor = await visit(ENDLESS)
    end = visitor.store.steps
    visitor.store.seek(end)
    visitor.act("transport", "step", "1")
    await visitor.do("transport", "step", "1")
    assert visitor.store.cursor == end + 2


@in_a_loop
async def test_showing_the_same_run_at_another_step_is_a_later_move_too():
    visitor = await visit(ENDLESS)
    visitor.act("transport", "go_to", "30000")
    await visitor.until(lambda: visitor.store.jobs)
    visitor.store.show(visitor.store.run, 5)
    await visitor.settle()
    assert visitor.store.cursor == 5
