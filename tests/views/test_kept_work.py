"""What a reload brings back from disk is what the visitor had, step for step."""

import asyncio
import io
import os
import stat
import sys
import threading
import time

import pytest

import sample_instances
from sls import Bump, Flip, InputError, Run
from sls.algorithms import ALGORITHMS, choose
from sls.formats import dimacs, saved_runs
from sls.model.job import Cancelled
from tests.views.test_session import ENDLESS, MINE, in_a_loop, settle, until, visit
from views.shell import links
from views.state import budget, kept_files, opening, uploads
from views.state.kept_files import KeptFiles
from views.state.kept_work import KeptWork
from views.state.recording import extend, open_run
from views.state.store import Store
from views.state.uploads import Upload
from views.tabs.explore.by_hand import move_by_hand

ROSTER = Upload("ward <1>.cnf", dimacs.write(sample_instances.load("roster-course")).encode())
NAME = "0" * 32


async def kept(store, folder):
    work = KeptWork(store, KeptFiles(folder))
    work.save()
    await settle(store)
    return work


async def reloaded(store, folder):
    """As another process would: it has nothing but the folder and the secret."""
    secret, new = (await kept(store, folder)).secret, Store()
    assert await KeptWork(new, KeptFiles(folder)).restore(secret)
    return new


def as_file(run):
    saved_runs.write(run, file := io.BytesIO())
    return file.getvalue()


def all_of(store):
    def of_run(run):
        trace, formula = run.trace, run.formula
        legs = [(leg.first_step, leg.algorithm, leg.settings, leg.seed) for leg in trace.legs]
        shared = [leg in store.branches[0].trace.legs for leg in trace.legs]
        about = formula.name, formula.clauses, formula.groups, formula.costs, formula.meanings
        how = formula.original.softening, run.simplify
        return trace.words(0, run.steps).tolist(), legs, shared, about, how, run.seed

    view = store.cursor, store.zoom, store.tab, store.seed, store.branches.index(store.run)
    return list(map(of_run, store.branches)), view, links.query_of(store)


async def fork_twice(store):
    store.seek(7)
    await move_by_hand(store, Flip(2))
    await move_by_hand(store, Bump())
    run = store.run
    await open_run(store, lambda _: run.fork(8, run.algorithm or "paws", 5), 20, as_branch=True)


async def upload(store, file):
    await opening.open_file(store, file)


async def a_sample(store):
    pass


async def a_file(store):
    await upload(store, ROSTER)


async def a_softened_and_simplified_file(store):
    await upload(store, ROSTER)
    await opening.soften(store, {"course": 3})
    await opening.rerun(store, simplify="full")


async def a_given_start(store):
    await opening.rerun(store, start=lambda _: [1, -2, 5], algorithm=choose("gsat", {"walk": 0.2}))


async def a_saved_run_that_went_on(store):
    run = Run(sample_instances.load("pigeonhole"), "novelty+", 9)
    run.advance(300)
    await upload(store, Upload("mine.flips", as_file(run)))
    await extend(store, 500)


async def another_solvers_log(store):
    await upload(store, Upload("log.txt", b"1 2 3 0\n" + b"4\n5\n6\n" * 10))


@pytest.mark.parametrize(
    "begin",
    [
        *(a_sample, a_file, a_softened_and_simplified_file),
        *(a_given_start, a_saved_run_that_went_on, another_solvers_log),
    ],
)
@in_a_loop
async def test_every_kind_of_run_comes_back_with_its_forks_and_again(begin, tmp_path):
    store = await visit(ENDLESS + "&seed=4")
    await begin(store)
    await fork_twice(store)
    store.param.update(zoom=(3, 40), tab="map")
    again = await reloaded(store, tmp_path)
    files = {path for path in tmp_path.iterdir() if path.suffix != ".json"}
    twice = await reloaded(again, tmp_path)
    assert len(store.branches) == 3
    assert all_of(store) == all_of(again) == all_of(twice)
    assert files == {path for path in tmp_path.iterdir() if path.suffix != ".json"}
    assert len({run.formula for run in twice.branches}) == 1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@in_a_loop
async def test_a_run_and_its_fork_go_on_after_a_reload_as_they_would_have(algorithm, tmp_path):
    store = await visit(ENDLESS)
    run = Run(store.run.formula, algorithm, 3)
    run.advance(60)
    store.show(run)
    await open_run(store, lambda _: run.fork(30, seed=8), 40, as_branch=True, ahead=0)
    again = await reloaded(store, tmp_path)
    for each in (*store.branches, *again.branches):
        each.advance(100)
    assert all_of(again) == all_of(store)


@in_a_loop
async def test_a_text_can_still_be_read_in_another_way(tmp_path):
    store, text = await visit(ENDLESS), Upload("typed", b"(rain or wet) and not rain")
    await upload(store, text)
    assert uploads.file_of((await reloaded(store, tmp_path)).run.formula) == text


@in_a_loop
async def test_only_its_secret_opens_it_and_only_for_an_hour(tmp_path):
    store = await visit(ENDLESS)
    await upload(store, MINE)
    work = await kept(store, tmp_path)

    async def opens(secret):
        return await KeptWork(Store(), KeptFiles(tmp_path)).restore(secret)

    names = [path.name for path in tmp_path.iterdir()]
    assert [await opens(wrong) for wrong in ("", "../x", "\ud800", *names)] == [False] * 5
    for minutes, is_kept in ((59, True), (61, False)):
        for name in names:
            os.utime(tmp_path / name, (0, time.time() - 60 * minutes))
        assert await opens(work.secret) == is_kept
    KeptFiles(tmp_path).sweep()
    assert not list(tmp_path.iterdir())
    work.renew()  # its page is still open, as after a laptop's sleep
    await settle(store)
    assert await opens(work.secret)
    work.clear()
    assert not await opens(work.secret)


@pytest.mark.parametrize("suffix", [".json", ".formula"])
@in_a_loop
async def test_a_damaged_file_is_lost_work_and_no_failure(suffix, tmp_path):
    store = await visit(ENDLESS)
    await upload(store, MINE)
    work, new = await kept(store, tmp_path), Store()
    (path,) = tmp_path.glob(f"*{suffix}")
    path.write_bytes(path.read_bytes()[:100])
    assert not await KeptWork(new, KeptFiles(tmp_path)).restore(work.secret) and not new.has_run


@in_a_loop
async def test_a_lost_earlier_file_leaves_the_rest(tmp_path):
    store = await visit(ENDLESS)
    await upload(store, MINE)
    await opening.open_formula(store, lambda: sample_instances.load("pigeonhole"))
    work, new = await kept(store, tmp_path), Store()
    next(tmp_path.glob("*.formula")).unlink()
    assert await KeptWork(new, KeptFiles(tmp_path)).restore(work.secret)
    assert new.run.formula is store.run.formula and len(store.earlier) == len(new.earlier) + 1


@in_a_loop
async def test_a_full_server_says_so_and_keeps_the_work(tmp_path, monkeypatch):
    store = await visit(ENDLESS + "&step=5000000")
    await move_by_hand(store, Flip(1))
    secret = (await kept(store, tmp_path)).secret
    with monkeypatch.context() as patch, pytest.raises(budget.ServerFull):
        patch.setattr(budget.BUDGET, "limit", 1)
        await KeptWork(Store(), KeptFiles(tmp_path)).restore(secret)
    assert await KeptWork(Store(), KeptFiles(tmp_path)).restore(secret)


@in_a_loop
async def test_stopping_is_not_taken_for_lost_work(tmp_path):
    store, new = await visit(ENDLESS + "&step=5000000"), Store()
    await move_by_hand(store, Flip(1))
    secret = (await kept(store, tmp_path)).secret
    restoring = asyncio.ensure_future(KeptWork(new, KeptFiles(tmp_path)).restore(secret))
    await until(lambda: new.tasks.jobs)
    new.tasks.cancel_jobs()
    with pytest.raises(Cancelled):
        await restoring


def test_the_oldest_files_make_room_and_other_files_stay(tmp_path, monkeypatch):
    monkeypatch.setattr(kept_files, "KEPT_BYTES", 25_000)
    names = ["notes.txt", *(f"{NAME[1:]}{number}.flips" for number in range(4))]
    for number, name in enumerate(names):
        (tmp_path / name).write_bytes(bytes(10_000))
        os.utime(tmp_path / name, (0, time.time() - 100 + number))
    KeptFiles(tmp_path).sweep()
    assert {path.name for path in tmp_path.iterdir()} == {names[0], *names[3:]}


def test_a_reader_waits_for_a_file_that_is_being_written_but_not_for_a_dead_writer(tmp_path):
    files, has_begun = KeptFiles(tmp_path), threading.Event()

    def slowly(stream):
        has_begun.set()
        time.sleep(0.2)
        stream.write(b"whole")

    threading.Thread(target=files.write, args=["slow", slowly]).start()
    has_begun.wait()
    assert files.read_when_whole("slow") == b"whole"
    (left := tmp_path / "dead1234.part").touch()
    os.utime(left, (0, time.time() - 10))
    with pytest.raises(FileNotFoundError):
        files.read_when_whole("dead")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_only_the_servers_user_can_read_it(tmp_path, monkeypatch):
    monkeypatch.setenv("FLIPSCOPE_STATE", str(tmp_path))
    (tmp_path / "kept").mkdir(0o755)
    kept_files.server_files.__wrapped__().write(NAME, lambda _: None)
    modes = [stat.S_IMODE(path.stat().st_mode) for path in sorted(tmp_path.rglob("*"))]
    assert modes == [0o700, 0o600]


def test_a_folder_that_cannot_be_written_is_reported(tmp_path, monkeypatch, caplog):
    (file := tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot keep your work"):
        KeptFiles(file / "kept").write(NAME, lambda _: None)
    monkeypatch.setenv("FLIPSCOPE_STATE", str(file))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert kept_files.server_files.__wrapped__().folder.parent == tmp_path
    assert "Set FLIPSCOPE_STATE" in caplog.text
