"""The address bar: what it says about the run on show, and the run that it asks for."""

from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from sls import InputError, Run, limits
from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.declared import look_up, whole_number
from views import instances, uploads
from views.opening import USUAL_ALGORITHM, start_of
from views.recording import FIRST_STEPS, new_run, open_run
from views.site import Site
from views.store import Store
from views.story import STORY, story
from views.tabs import TABS
from views.uploads import UPLOAD
from views.view import Upload

PARAMETERS = ("instance", "algorithm", "seed", "step", "tab", "start")  # then the algorithm's own
MOST_STEPS = 50_000_000  # more than a visitor's memory budget holds
MOST_START_VARIABLES = 4000  # a longer address is refused by many servers


@dataclass(frozen=True)
class Link:
    instance: str | None
    algorithm: Algorithm
    seed: int
    step: int | None
    tab: str
    start: list[int] | None
    is_blank: bool  # it says nothing about the run
    names_algorithm: bool  # if not, a saved run opens as it was saved

    @classmethod
    def parse(cls, query: str) -> "Link":
        fields = dict(parse_qsl(query.removeprefix("?")))
        # A "+" in an address stands for a space.
        name = fields.get("algorithm", USUAL_ALGORITHM).replace(" ", "+")
        own = {key: value for key, value in fields.items() if key not in PARAMETERS}
        step, tab, start = fields.get("step"), fields.get("tab", "explore"), fields.get("start")
        look_up(TABS, tab, "tab")
        if start is not None and set(start) - set("01"):
            raise InputError("start must be one 0 or 1 per variable.")
        return cls(
            instance=fields.get("instance"),
            algorithm=choose(name, own),
            seed=whole_number(fields.get("seed", 1), "seed", limits.SEED),
            step=None if step is None else whole_number(step, "step", MOST_STEPS),
            tab=tab.lower(),
            start=[v if bit == "1" else -v for v, bit in enumerate(start, 1)] if start else None,
            is_blank=set(fields) <= {"tab"},
            names_algorithm="algorithm" in fields,
        )


async def follow(store: Store, site: Site, query: str, kept: Upload | None) -> None:
    """Open what an address asks for; or, if that cannot be done, the default and a message."""
    try:
        await _open(store, site, Link.parse(query), kept)
    except InputError as error:
        await _open(store, site, Link.parse(""), None)
        store.tell(
            f"This link could not be followed, so here is the default. {error}", is_error=True
        )


async def _open(store: Store, site: Site, link: Link, kept: Upload | None) -> None:
    file = _file_for(link, site, kept)
    saved = file if file and uploads.holds_a_run(file) else None
    as_saved = saved and not link.names_algorithm

    def make(_job: object) -> Run:
        if saved and as_saved:
            return uploads.run_in(saved)
        if file:
            formula = uploads.run_in(file).formula if saved else uploads.formula_in(file)
        else:
            formula = instances.instance(link.instance or STORY)
        return new_run(formula, link.algorithm, link.seed, start=link.start)

    if link.is_blank and file is None:
        await open_run(store, lambda _: story().run(), lambda _: story().step)
    else:
        await open_run(store, make, link.step or 0, ahead=0 if as_saved else FIRST_STEPS)
    store.tab = link.tab
    if link.step and store.cursor < link.step:
        store.tell(f"The link asks for step {link.step:,}, but the run ends at {store.cursor:,}.")


def _file_for(link: Link, site: Site, kept: Upload | None) -> Upload | None:
    if link.instance is None:
        return site.file
    if not link.instance.startswith(UPLOAD):
        return None
    for file in (kept, site.file):
        if file and uploads.name_for(file) == link.instance:
            return file
    raise InputError("It was made with an uploaded file, which a link cannot carry.")


def query_of(store: Store) -> str:
    """The address that comes closest to what is on show."""
    run, original = store.run, store.branches[0]
    fields: dict[str, object] = {"instance": UPLOAD}
    if uploads.came_saved(original):
        fields["instance"] = uploads.name_of(run.formula)
        forks = [
            leg for leg in run.trace.legs if all(leg is not old for old in original.trace.legs)
        ]
    else:
        fields |= _setup_of(run)
        forks = run.trace.legs[1:]
    fields["step"] = min([store.cursor, MOST_STEPS, *(fork.first_step - 1 for fork in forks)])
    if store.tab != "explore":
        fields["tab"] = store.tab
    return "?" + urlencode(fields, safe=":,=")


def _setup_of(run: Run) -> dict[str, object]:
    """What makes a run's first leg again. Nothing does, for another solver's trace."""
    leg = run.trace.legs[0]
    if leg.algorithm not in ALGORITHMS:
        return {}
    instance = instances.name_of(run.formula) or uploads.name_of(run.formula)
    fields = {"instance": instance, "algorithm": leg.algorithm, "seed": leg.seed}
    defaults = ALGORITHMS[leg.algorithm].fields()
    fields |= {k: v for k, v in leg.settings.items() if k in defaults and v != defaults[k].default}
    if run.formula.variables <= MOST_START_VARIABLES and (start := start_of(run)):
        fields["start"] = "".join(str(int(literal > 0)) for literal in start)
    return fields


def shortcoming(store: Store) -> str | None:
    """Why the address would not give someone else what is on show, if it would not."""
    run, legs = store.run, store.run.trace.legs
    if instances.name_of(run.formula) is None:
        return "A link cannot carry your own file."
    if legs[0].algorithm not in ALGORITHMS:
        return "A link cannot carry another solver's trace."
    if len(legs) > 1 and store.cursor >= legs[1].first_step:
        return (
            f"A link cannot carry a fork: it leads to step {legs[1].first_step - 1:,}, before it."
        )
    if run.formula.variables > MOST_START_VARIABLES and start_of(run):
        return "A link cannot carry a starting cell of this size."
    if store.cursor > MOST_STEPS:
        return f"A link cannot lead past step {MOST_STEPS:,}."
    return None
