"""Actions that overlap, as they do when a visitor is quicker than the server."""

import asyncio
import gc
import inspect
import io
import os
import sys
import threading
import weakref
from contextlib import suppress

import numba.extending
import pytest

import sample_instances
import sls
import views
from sls import Flip, InputError, Run
from sls.algorithms import ALGORITHMS, choose
from sls.experiments.threads import cores, in_threads
from sls.formats import dimacs, reader, saved_runs
from sls.model.job import Cancelled, checkpoint
from sls.model.limits import MEGABYTE
from sls.run import parse_run, parse_trace
from tests.waiting import wait_until
from views.lessons.syllabus import built_in
from views.parts.boxes import Prose
from views.shell import links
from views.shell.settings import ServerSettings
from views.state import budget, opening, recording
from views.state.jobs import PageJob
from views.state.mapping import Mapper, MapSettings
from views.state.store import Store
from views.state.uploads import Upload
from views.tabs.compare.race import Race
from views.tabs.explore.by_hand import move_by_hand
from views.tabs.explore.jumps import Jumps
from views.tabs.explore.karnaugh import KarnaughCard
from views.tabs.lessons.state import LessonState
from views.tabs.map.many_runs import ManyRuns

ENDLESS = "?instance=pigeonhole&algorithm=walksat"
MINE = Upload("mine.cnf", b"p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")


def in_a_loop(test):
    def run(*arguments, **named):
        asyncio.run(asyncio.wait_for(test(*arguments, **named), 120))

    run.__signature__ = inspect.signature(test)
    return run


async def visit(query, settings=None):
    store = Store()
    await links.follow(store, settings or ServerSettings(), query)
    return store


async def workbench(query):
    """With all its views, and no browser."""
    shown = views.Workbench(link=query)
    shown.__panel__()
    await until(lambda: shown.tabs.pages)
    return shown


def part_of(view, kind):
    return next(part for part in view.descendants() if isinstance(part, kind))


async def until(holds):
    while not holds():
        await asyncio.sleep(0)


async def settle(store):
    await store.tasks.until_idle()


def setup_of(store):
    return store.run.formula.name, store.run.algorithm.key, store.run.seed


@in_a_loop
async def test_quick_choices_add_up():
    store = await visit("?instance=queens")
    store.tasks.spawn(opening.open_file(store, MINE))
    store.tasks.spawn(opening.rerun(store, algorithm=choose("walksat", {})))
    store.tasks.spawn(opening.rerun(store, seed=7))
    await settle(store)
    assert setup_of(store) == ("mine.cnf", "walksat", 7)


@in_a_loop
async def test_a_refused_file_leaves_no_choice_behind():
    store = await visit("?instance=queens")
    name = store.run.formula.name
    with pytest.raises(InputError, match=r"bad\.cnf"):
        await opening.open_file(store, Upload("bad.cnf", b"p cnf 1 1\nx 0"))
    await opening.rerun(store, seed=7)
    assert setup_of(store) == (name, "weight", 7)


@in_a_loop
async def test_an_arriving_run_leaves_a_newer_dialog_open():
    store = await visit("?instance=queens")
    store.tasks.spawn(opening.rerun(store, seed=7))
    await until(lambda: store.tasks.jobs)
    store.dialog = "paste"
    await settle(store)
    assert (store.run.seed, store.dialog) == (7, "paste")


@in_a_loop
async def test_an_address_leads_to_the_servers_saved_run_or_to_the_run_that_replaced_it(
    tmp_path,
):
    run = Run(sample_instances.load("pigeonhole"), "walksat", 3)
    run.advance(50)
    fork = run.fork(20, "weight")
    fork.advance(30)
    fork.save(tmp_path / "fork.flips")
    settings = ServerSettings(Upload("fork", (tmp_path / "fork.flips").read_bytes()))
    store = await visit("", settings)
    store.seek(40)
    again = await visit(links.query_of(store), settings)
    assert again.snapshot.assignment == fork.at(40).assignment
    assert (again.cursor, again.steps) == (40, 50)

    await opening.rerun(store, algorithm=choose("paws", {}))
    assert setup_of(await visit(links.query_of(store), settings)) == setup_of(store)


@in_a_loop
async def test_an_address_never_opens_another_file():
    store = await visit("?instance=queens")
    await opening.open_file(store, MINE)
    other = await visit(
        links.query_of(store), ServerSettings(Upload("other.cnf", b"p cnf 1 2\n1 0\n-1 0\n"))
    )
    assert "cannot carry" in other.tasks.notice.text


@in_a_loop
async def test_an_address_does_not_pass_a_new_run_off_as_a_solvers_trace():
    store = await visit("?instance=four-variables")
    store.show(parse_trace(store.run.formula, b"1 2 3 4 0\n", "log.txt"))
    assert links.unlinked_work(store) == "your run"
    assert "cannot carry" in (await visit(links.query_of(store))).tasks.notice.text


@in_a_loop
async def test_the_address_after_one_run_to_the_end_can_be_followed():
    store = await visit(ENDLESS)
    await recording.run_to_end(store)
    assert links.Link.parse(links.query_of(store)).step == store.cursor > 10_000_000


@in_a_loop
async def test_run_to_end_waits_for_steps_recorded_ahead_and_ignores_a_second_press(monkeypatch):
    monkeypatch.setattr(recording, "MAX_STEPS_AT_ONCE", 100_000)
    store = await visit(ENDLESS)
    last = store.steps + 100_000
    store.tasks.spawn(recording.extend(store, store.steps + 1000))
    await until(store.recording.locked)
    store.tasks.spawn(recording.run_to_end(store))
    await until(lambda: store.steps > last - 100_000)
    await recording.run_to_end(store)
    await settle(store)
    assert store.cursor == store.steps == last


@in_a_loop
async def test_leaving_a_fork_stops_its_recording_and_frees_its_copies():
    store = await visit(ENDLESS + "&step=1000000")
    await move_by_hand(store, Flip(1))
    fork, held = store.run, store.run.own_bytes
    await recording.show_branch(store, store.branches[0])
    assert fork.own_bytes < held / 100

    await recording.show_branch(store, fork)
    store.tasks.spawn(recording.run_to_end(store))
    await until(store.recording.locked)
    store.show(store.branches[0], as_branch=True)
    await settle(store)
    assert fork.steps < 10_000_000


@pytest.mark.parametrize("simplify", ["none", "units"])
@in_a_loop
async def test_pins_hold_for_their_formula_and_for_no_other(simplify):
    shown = await workbench(f"?instance=random-100&algorithm=walksat&simplify={simplify}")
    card = part_of(shown, KarnaughCard)
    card.pinned.value = "99 100"
    await until(lambda: card.figure.pinned)
    assert card.figure.variables(shown.store.snapshot) == [99, 100]
    smaller = Run(sample_instances.load("random-20"), "walksat")
    assert max(card.figure.variables(smaller.at(0))) <= 20  # the player may be the first to ask


@in_a_loop
async def test_nothing_is_diagnosed_while_steps_are_recorded(monkeypatch):
    asked, diagnose = [], Run.diagnose
    monkeypatch.setattr(Run, "diagnose", lambda run, *ends: asked.append(ends) or diagnose(run))
    store = (await workbench(ENDLESS)).store
    store.tasks.spawn(recording.move_to(store, 4_000_000))
    await until(store.recording.locked)
    store.tab = "diagnose"
    await until(lambda: asked)
    assert asked == [(0, store.steps)] and store.steps >= 4_000_000
    store.tasks.close()


@pytest.mark.parametrize("tab", ["diagnose", "compare"])
@in_a_loop
async def test_leaving_ends_a_tabs_work_and_frees_the_run(tab):
    store = (await workbench(ENDLESS)).store
    store.tab = tab
    await until(lambda: store.tasks.jobs)
    jobs = list(store.tasks.jobs)
    store.tasks.close()
    await settle(store)
    assert all(job.cancelled for job in jobs) and not store.tasks.jobs

    run = weakref.ref(store.run)
    store = jobs = None
    while run():  # a thread may hold it until it sees that it is cancelled
        gc.collect()
        await asyncio.sleep(0.05)


@in_a_loop
async def test_a_stopped_race_shows_no_result_and_can_be_run_again():
    shown = await workbench("?instance=one-solution-200&tab=compare")
    race, store = part_of(shown, Race), shown.store
    await until(lambda: any(job.label == "Racing" for job in store.tasks.jobs))
    store.tasks.cancel_jobs("Racing")
    await settle(store)
    assert not race.track.has_run and race._words.object == "The race was stopped."
    race._again.clicks += 1
    await settle(store)
    assert race.track.has_run


@in_a_loop
async def test_the_last_lesson_asked_for_is_shown_and_leaving_it_is_final():
    shown = await workbench("?tab=lessons")
    state, store = shown.tabs.pages["lessons"].state, shown.store
    store.tasks.spawn(state.go_to(built_in()[10]))
    store.tasks.spawn(state.go_to(built_in()[0]))
    await settle(store)
    assert state.prepared and state.lesson == built_in()[0]
    store.tasks.spawn(state.move(1))
    await until(lambda: store.tasks.jobs)
    state.leave()
    await settle(store)
    assert state.prepared is None and links.query_of(store).endswith("tab=lessons")


@pytest.mark.parametrize("later", [5, 40_000])
@pytest.mark.parametrize("slow", ["go to", "jump", "run to end"])
@in_a_loop
async def test_a_move_that_waited_for_steps_does_not_undo_a_later_one(slow, later, monkeypatch):
    monkeypatch.setattr(recording, "MAX_STEPS_AT_ONCE", 100_000)
    shown = await workbench(ENDLESS)
    store = shown.store
    store.seek(store.steps)
    moves = {
        "go to": lambda: recording.move_to(store, 30_000),
        "jump": lambda: part_of(shown, Jumps).jump(1),
        "run to end": lambda: recording.run_to_end(store),
    }
    store.tasks.spawn(moves[slow]())
    await until(store.recording.locked)
    await recording.move_to(store, later)
    await settle(store)
    assert store.cursor == later


@in_a_loop
async def test_showing_the_same_run_at_another_step_is_a_later_move_too():
    store = await visit(ENDLESS)
    store.tasks.spawn(recording.move_to(store, 30_000))
    await until(lambda: store.tasks.jobs)
    store.show(store.run, 5)
    await settle(store)
    assert store.cursor == 5


@in_a_loop
async def test_stop_does_not_wait_for_work_that_never_checks():
    store, released = Store(), threading.Event()
    obtaining = asyncio.ensure_future(store.tasks.run_job("Compiling", lambda _: released.wait()))
    await until(lambda: store.tasks.jobs)
    store.tasks.cancel_jobs()
    with pytest.raises(Cancelled):
        await obtaining
    released.set()


def test_reading_saving_and_diagnosing_end_when_they_are_stopped():
    run, saved = Run(sample_instances.load("pigeonhole"), "walksat"), io.BytesIO()
    run.advance(1000)
    saved_runs.write(run, saved)
    job = PageJob("")
    job.cancel()
    for work in (
        lambda: reader.parse(MINE.content),
        lambda: parse_run(saved.getvalue(), "run"),
        lambda: parse_trace(run.formula, b"1 2 3 4 0\n", "log.txt"),
        lambda: saved_runs.write(run, io.BytesIO()),
        lambda: dimacs.write(run.formula),
        run.diagnose,
    ):
        with pytest.raises(Cancelled):
            job.run(work)


def test_a_visitors_threads_keep_to_half_of_the_cores_and_to_the_budget(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(budget.BUDGET, "limit", MEGABYTE)
    job = PageJob("")
    assert (cores(), job.run(cores)) == (8, 4)
    with pytest.raises(budget.ServerFull):
        job.run(lambda: list(in_threads(lambda size, _: checkpoint(size), [10 * MEGABYTE])))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a niceness for each thread")
@in_a_loop
async def test_a_jobs_threads_give_way_and_the_event_loop_does_not(monkeypatch):
    monkeypatch.setattr(PageJob, "niceness", 3)
    own = os.nice(0)
    of_trials = await Store().tasks.run_job("", lambda _: [*in_threads(lambda *_: os.nice(0), [1])])
    assert (of_trials, os.nice(0)) == ([min(own + 3, 19)], own)


@in_a_loop
async def test_the_budget_evicts_first_and_then_refuses(monkeypatch):
    held, shared = [300 * MEGABYTE] * 3, budget.MemoryBudget()
    monkeypatch.setattr(budget, "_resident", lambda: 0)
    shared.start(1, lambda: bool(held and held.pop()))
    monkeypatch.setattr(budget, "_resident", lambda: sum(held))
    with pytest.raises(budget.ServerFull):
        shared.claim(1025 * MEGABYTE)  # it could never fit, so nothing goes for it
    await asyncio.to_thread(shared.claim, 700 * MEGABYTE)
    assert len(held) == 1
    with pytest.raises(budget.ServerFull, match="needs 400 MB more"):
        shared.claim(400 * MEGABYTE)  # the other thread's claim stands
    shared.claim(MEGABYTE)


def test_workers_share_one_budget_and_make_room_for_each_other(monkeypatch):
    monkeypatch.setattr(budget, "_resident", lambda: 0)
    usage, (one, other) = budget.Usage(2), (budget.MemoryBudget(), budget.MemoryBudget())
    has_claimed, may_end, can_evict = threading.Event(), threading.Event(), False
    holder = threading.Thread(
        target=lambda: (one.claim(700 * MEGABYTE), has_claimed.set(), may_end.wait())
    )
    one.start(1, lambda: can_evict and not (may_end.set() or holder.join()))
    other.start(1, lambda: False)
    one.share(usage, 0)
    other.share(usage, 1)
    holder.start()
    has_claimed.wait()
    with pytest.raises(budget.ServerFull):
        other.claim(400 * MEGABYTE)
    assert list(usage.bytes) == [700 * MEGABYTE, 0]

    def is_granted():
        with suppress(budget.ServerFull):
            other.claim(1000 * MEGABYTE)
            return True

    can_evict = True
    wait_until(is_granted)
    assert list(usage.bytes) == [0, 1000 * MEGABYTE]


@in_a_loop
async def test_a_new_choice_of_map_hides_the_old_one_and_a_stopped_one_says_so():
    shown = await workbench("?instance=random:variables=40,ratio=8&tab=map")
    store, mapper = shown.store, shown.store.shared(Mapper)
    card = part_of(shown, ManyRuns).cards[0]
    await settle(store)
    assert mapper.runs.result.is_complete and "all 10 runs" in card._sentence.object
    mapper.choose(MapSettings(("walksat",), 100, 1_000_000))
    assert card.survey is None and "all 10 runs" not in card._sentence.object
    await until(lambda: card.survey)
    store.tasks.cancel_jobs()
    await settle(store)
    made = sum(not track.is_current for track in card.survey.tracks)
    assert f"Stopped after {made} of 100 runs." in card._sentence.object


@pytest.mark.parametrize("tab", ["map", "diagnose", "compare"])
@in_a_loop
async def test_a_hidden_tab_does_no_work_and_begins_again_when_shown(tab):
    store = (await workbench("?instance=pigeonhole:holes=14&algorithm=walksat")).store
    await settle(store)
    for _ in range(2):
        store.tab = tab
        await until(lambda: any(job.label for job in store.tasks.jobs))
        jobs, store.tab = list(store.tasks.jobs), "lessons"
        await settle(store)
        assert all(job.cancelled for job in jobs)
    store.tasks.close()


@in_a_loop
async def test_the_page_says_when_it_waits_for_the_compiler():
    shown, began, released = await workbench(ENDLESS), threading.Event(), threading.Event()

    @numba.extending.overload(absent := lambda: None)
    def slow_to_compile():
        began.set()
        released.wait(60)
        return lambda: None

    def texts():
        return " ".join(pane.object for pane in shown.layout.select(Prose))

    assert "compiling" not in texts()
    shown.store.tasks.spawn(shown.store.tasks.run_job("", lambda _: numba.njit(lambda: absent())()))
    await until(lambda: began.is_set() and "compiling code for this machine" in texts())
    released.set()
    await settle(shown.store)
    assert "compiling" not in texts()


@in_a_loop
async def test_a_lesson_that_is_not_ours_is_only_a_warning():
    store = await visit("?instance=queens&lesson=week-3&lesson_id=7")
    assert (store.tab, store.run.formula.variables) == ("explore", 64)
    assert store.tasks.notice.text.count("was ignored") == 1
    store = await visit("?lesson=plateaus&stop=9")
    assert "from 1 to 4" in store.tasks.notice.text and "stop=1" in links.query_of(store)


@in_a_loop
async def test_a_plugin_keeps_its_own_stop(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "mine", None)

    @sls.algorithm
    def mine(here, stop=5):
        return Flip(1)

    store = await visit("?instance=pigeonhole&algorithm=mine&stop=3&lesson=plateaus")
    assert (store.run.algorithm.stop, store.shared(LessonState).index) == (3, 0)
    assert links.Link.parse(links.query_of(store)).algorithm.stop == 3
