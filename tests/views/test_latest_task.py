"""The one mechanism for background work, with work that ends when the test lets it."""

import threading
from collections import defaultdict
from types import SimpleNamespace

import pytest

from sls import InputError
from tests.views.test_session import in_a_loop, until
from views.state import tasks as session_tasks
from views.state.latest_task import LatestTask
from views.state.tasks import SessionTasks


class Work:
    def __init__(self, **options):
        self.tasks, self.begun, self.gates = SessionTasks(), [], defaultdict(threading.Event)
        self.task, self.results = LatestTask(self.tasks, "Working", self, **options), []
        self.task.on_result = self.results.append

    def __call__(self, key, job):
        job.partial = f"some of {key}"
        gate = self.gates[key]
        self.begun.append(key)
        while not (gate.wait(0.005) or job.cancelled):
            pass
        if key == "bad":
            raise InputError("It is bad.")
        return job.partial if job.cancelled else key.upper()

    async def begin(self, key):
        self.task.request(key)
        await until(lambda: key in self.begun)

    async def finish(self, *keys):
        for key in keys:
            self.gates[key].set()
        await self.tasks.until_idle()


@in_a_loop
async def test_a_new_key_cancels_the_old_and_the_same_key_is_worked_on_once():
    work = Work()
    await work.begin("a")
    (job,) = work.tasks.jobs
    await work.begin("b")
    await work.finish("b")
    work.task.request("b")
    assert job.cancelled and work.begun == ["a", "b"]
    assert [(r.key, r.value) for r in work.results if r.is_complete] == [("b", "B")]
    work.task.request("c")
    assert work.task.value is None and work.task.newest.key == "b"
    await work.finish("c")


@in_a_loop
async def test_a_queued_task_ends_its_work_and_then_skips_to_the_latest_key():
    work = Work(is_queued=True)
    await work.begin("a")
    work.task.request("b")
    work.task.request("c")
    work.gates["a"].set()
    await until(lambda: "c" in work.begun)
    assert work.task.newest.value == "A" and work.task.value is None
    await work.finish("c")
    assert work.begun == ["a", "c"] and work.task.value == "C"


@pytest.mark.parametrize("keeps_partial", [False, True])
@in_a_loop
async def test_a_partial_or_stopped_result_is_not_complete(keeps_partial, monkeypatch):
    monkeypatch.setattr(session_tasks, "PROGRESS_INTERVAL", 0.01)
    work = Work(keeps_partial=keeps_partial)
    await work.begin("a")
    await until(lambda: work.task.value)
    assert work.task.is_running and not work.task.was_stopped
    work.tasks.cancel_jobs()
    await work.finish()
    assert work.task.was_stopped and work.task.value == "some of a"
    assert not any(result.is_complete for result in work.results)


@in_a_loop
async def test_an_error_reaches_the_visitor_or_the_caller_that_waits():
    work = Work()
    work.task.request("bad")
    await work.finish("bad")
    assert work.tasks.notice.text == str(work.task.result.error) == "It is bad."
    with pytest.raises(InputError):
        await work.task.run("bad")


@in_a_loop
async def test_work_goes_on_while_any_observer_is_shown():
    work = Work()
    work.task.observers = [SimpleNamespace(is_shown=True, refresh=lambda: None) for _ in "ab"]
    await work.begin("a")
    for observer in work.task.observers:
        assert work.task.is_running
        observer.is_shown = False
        work.task.cancel_if_unseen()
    await work.finish()
    assert work.task.key is None and not work.results
