"""Keeping `store.survey` a map of the formula on show, with the run on show among its runs."""

import asyncio
import time
from typing import NamedTuple

from sls import Formula, Run
from sls.maps.survey import Survey
from sls.maps.surveying import ALGORITHMS, RUNS, survey, with_current
from views.state.jobs import BackgroundTask
from views.state.store import Store

MAPPING = "Mapping"  # the job's label
PAUSE = 1.0  # seconds between two drawings of a survey that is filling in
FEW_CLAUSES = 400  # up to which ANC's resolvents stay cheap


class MapOrder(NamedTuple):
    algorithms: tuple[str, ...]
    runs: int = RUNS
    steps: int | None = None


class Mapped(NamedTuple):
    run: Run
    steps: int
    order: MapOrder

    def shares_runs_with(self, other: "Mapped | None") -> bool:
        return bool(other and other.run.formula is self.run.formula and other.order == self.order)


def usual_order(formula: Formula) -> MapOrder:
    """WalkSAT beside an algorithm that fills holes. ANC does it best on small sparse formulas."""
    is_sparse = formula.clause_count <= min(FEW_CLAUSES, 3 * formula.variables)
    return MapOrder(("walksat", "anc") if is_sparse else ALGORITHMS)


def order_of(store: Store) -> MapOrder:
    return store.map_order or usual_order(store.run.formula)


def survey_of(store: Store) -> Survey | None:
    """The survey so far. If it is out of date, work on it begins."""
    if _wanted(store) != store.mapped:
        if not _wanted(store).shares_runs_with(store.mapped):
            store.workplace.cancel_jobs(MAPPING)
        store.spawn(_catch_up(store))
    return store.survey if store.survey and store.survey.formula is store.run.formula else None


def map_anew(store: Store, order: MapOrder) -> None:
    store.map_order, store.mapped = order, None
    survey_of(store)


def digested(found: Survey) -> Survey:
    """With its pictures computed, so that the event loop only has to draw them."""
    _ = found.distances, found.valleys, found.projection, found.random_distance
    return found


def _wanted(store: Store) -> Mapped:
    return Mapped(store.run, store.steps, order_of(store))


async def _catch_up(store: Store) -> None:
    async with store.mapping:
        wanted, before, found = _wanted(store), store.mapped, store.survey
        if wanted == before:
            return
        store.mapped = wanted
        if not wanted.shares_runs_with(before):
            await _make(store, wanted)
        elif found and found.formula is wanted.run.formula:
            store.survey = await store.work(
                MAPPING, lambda job: digested(with_current(found, wanted.run, job))
            )


async def _make(store: Store, wanted: Mapped) -> None:
    loop, due = asyncio.get_running_loop(), time.monotonic() + PAUSE

    def show(found: Survey) -> None:
        store.survey = found

    def fill_in(found: Survey) -> None:
        nonlocal due
        if (began := time.monotonic()) > due:
            loop.call_soon_threadsafe(show, digested(found))
            due = began + PAUSE + 5 * (time.monotonic() - began)

    def make(job: BackgroundTask) -> Survey | None:
        run = wanted.run
        found = survey(run.formula, *wanted.order, current=run, job=job, on_update=fill_in)
        return found and digested(found)

    if found := await store.work(MAPPING, make):
        show(found)
