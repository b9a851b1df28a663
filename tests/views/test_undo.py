"""Whatever replaces the run on show, the visitor's own work can be brought back."""

import io

import pytest

import sample_instances
from sls import Flip, InputError, Run
from sls.algorithms import choose
from sls.formats import saved_runs
from tests.views.test_kept_work import reloaded
from tests.views.test_session import MINE, in_a_loop, visit
from views.shell import links
from views.shell.settings import ServerSettings
from views.state import instances, opening
from views.state.recording import open_run, undo
from views.state.store import MAX_BRANCHES, evict_undos
from views.state.uploads import Upload
from views.tabs.explore.by_hand import move_by_hand

START = "?instance=pigeonhole&step=10"


def saved(step):
    run, file = Run(sample_instances.load("pigeonhole"), "walksat"), io.BytesIO()
    run.advance(300)
    saved_runs.write(run, file, step)
    return Upload("mine.flips", file.getvalue())


CHANGES = {
    "algorithm": lambda store: opening.rerun(store, algorithm=choose("paws", {})),
    "seed": lambda store: opening.rerun(store, seed=7),
    "sample": lambda store: opening.open_formula(store, lambda: instances.instance("queens")),
    "file": lambda store: opening.open_file(store, MINE),
    "saved run": lambda store: opening.open_file(store, saved(5)),
    "replay": lambda store: open_run(store, lambda _: Run(sample_instances.load("queens"))),
}


@pytest.mark.parametrize("change", CHANGES)
@in_a_loop
async def test_undo_brings_back_the_moves_by_hand(change):
    store = await visit(START)
    await move_by_hand(store, Flip(3))
    branches = list(store.branches)
    await CHANGES[change](store)
    assert store.run not in branches and store.tasks.notice
    await undo(store)
    assert (store.branches, store.run, store.cursor) == (branches, branches[1], 11)


@in_a_loop
async def test_many_later_changes_push_out_neither_a_fork_nor_a_file(tmp_path):
    store = await visit(START)
    await move_by_hand(store, Flip(3))
    fork = store.run
    await opening.open_file(store, MINE)
    for seed in range(10):
        await opening.rerun(store, seed=seed)
    await CHANGES["sample"](store)
    for seed in range(10):
        await opening.rerun(store, seed=seed)
    store, seen = await reloaded(store, tmp_path), []
    for _ in range(3):
        await undo(store)
        seen.append((store.run.formula.name == MINE.name, store.run.seed))
    assert seen == [(False, 8), (True, 9), (False, 1)]
    assert store.run.at(11).explanation == fork.at(11).explanation


@in_a_loop
async def test_undo_itself_loses_no_fork():
    store = await visit(START)
    await opening.rerun(store, seed=7)
    await move_by_hand(store, Flip(3))
    fork = store.run
    await undo(store)
    assert store.run.seed == 1
    await undo(store)
    assert store.run is fork


@in_a_loop
async def test_moves_in_a_row_are_one_fork_and_a_fork_too_many_can_be_brought_back():
    store = await visit(START)
    for variable in range(1, 13):
        await move_by_hand(store, Flip(variable))
    _, first = store.branches
    assert [first.at(step).taken.flipped for step in range(11, 23)] == [[v] for v in range(1, 13)]
    for _ in range(MAX_BRANCHES - 1):
        store.seek(0)
        await move_by_hand(store, Flip(1))
    assert first not in store.branches
    await undo(store)
    assert first in store.branches


@in_a_loop
async def test_a_full_server_drops_what_undo_keeps_and_says_so():
    store = await visit(START)
    await opening.rerun(store, seed=7)
    assert evict_undos() and not evict_undos()
    with pytest.raises(InputError, match="short of memory"):
        await undo(store)


@pytest.mark.parametrize("step", [0, 217])
@in_a_loop
async def test_a_saved_run_opens_at_its_step_as_an_upload_and_as_the_servers_file(step):
    store, settings = await visit(START), ServerSettings(saved(step))
    await opening.open_file(store, settings.file)
    address = links.query_of(store).split("&")[0]
    others = [await visit(query, settings) for query in ("", "?tab=map", address)]
    assert [each.cursor for each in (store, *others)] == [step] * 4
    assert (await visit("?step=9", settings)).cursor == 9
