"""Soft clauses in a visitor's session: the choice of algorithm, softening, links and Undo."""

import pytest

from sls import InputError
from sls.algorithms import choose
from tests.views.test_session import in_a_loop, visit
from views.lessons import lesson
from views.lessons.prepared_stop import prepare_stop
from views.parts.controls import algorithm_groups
from views.shell import links
from views.shell.settings import ServerSettings
from views.state import opening
from views.state.recording import undo
from views.state.uploads import Upload

WCNF = Upload("mine.wcnf", b"h 1 2 0\n3 -1 0\n5 -2 0\n")


@in_a_loop
async def test_an_algorithm_that_knows_no_costs_gives_way_unless_it_is_asked_for():
    store = await visit("?instance=queens&algorithm=paws")
    await opening.open_file(store, WCNF)
    assert store.run.algorithm.key == "spb" and store.snapshot.score == (0, 3)
    assert "PAWS knows no costs" in store.tasks.notice.text
    offered = [key for group in algorithm_groups(store.run.formula).values() for key in group]
    assert "SPB" in offered and "PAWS" not in offered
    with pytest.raises(InputError, match=r"Choose .*walksat"):
        await opening.rerun(store, algorithm=choose("paws", {}))
    store = await visit("?instance=roster-course&soft=course=3&algorithm=paws")
    assert "PAWS knows no costs" in store.tasks.notice.text


@in_a_loop
async def test_softening_shows_the_best_step_and_its_link_and_undo_work():
    store = await visit("?instance=roster-course&tab=diagnose")
    hard = store.run
    await opening.soften(store, {"course": 3})
    assert (store.tab, store.snapshot.score) == ("explore", (0, 3))
    (given_up,) = store.snapshot.false_clauses
    assert store.run.formula.grouping.name_of(given_up) in store.tasks.notice.text
    one = store.run.formula.grouping.name_of(given_up)
    await opening.soften(store, {one: None, "leave": 7})
    other = await visit(links.query_of(store))
    assert other.run.formula.costs == store.run.formula.costs
    assert other.snapshot.assignment == store.snapshot.assignment
    await undo(store)
    assert store.run.formula.softening == {"course": 3}
    await opening.soften(store, {"course": None})
    assert store.run.formula is hard.formula and "soft" not in links.query_of(store)


@in_a_loop
async def test_a_served_file_with_costs_opens_at_its_best_step():
    store = await visit("", ServerSettings(WCNF))
    assert (store.run.algorithm.key, store.snapshot.score) == ("spb", (0, 3))


def test_a_lesson_takes_a_file_with_costs_and_states_them_exactly(tmp_path):
    (tmp_path / "a.wcnf").write_text(f"h 1 2 0\n{2**60 + 1} -1 0\n{2**61} -2 0\n")
    text = "# A\ninstance: a.wcnf\n\n## B\nat: best assignment\n\n$best_cost: $given_up."
    parsed = lesson.parse(text, tmp_path / "a.md")
    words = prepare_stop(parsed, parsed.stops[0]).text.striptags()
    assert words == f"{2**60 + 1:,}: clause 2 (cost {2**60 + 1:,})."
