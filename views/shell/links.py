"""The address bar: what it says about the run on show, and the run that it asks for."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from sls import InputError, Run
from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.model import limits
from sls.model.checks import likely_meant, look_up, whole_number
from sls.model.softening import softening_in
from sls.model.wording import counted
from sls.runs.simplification import checked_level, simplified
from views.shell import lesson_links
from views.shell.settings import ServerSettings
from views.shell.tabs import TABS
from views.state import instances, uploads
from views.state.budget import ServerFull
from views.state.first_run import OPENING_INSTANCE, opening_run
from views.state.jobs import PageJob
from views.state.opening import (
    DEFAULT_ALGORITHM,
    fitting,
    has_given_start,
    interesting_step,
    start_of,
)
from views.state.recording import FIRST_STEPS, extend_to_move, new_run, open_run
from views.state.store import Store
from views.state.uploads import UPLOAD, Upload
from views.tabs.lessons.state import LessonState

# An algorithm's own parameters come on top of these.
LATER_PARAMETERS = ("simplify", "lesson", "stop", "soft")  # a plugin may have had one first
PARAMETERS = ("instance", "algorithm", "seed", "step", "tab", "start", *LATER_PARAMETERS)
HARD = "hard"  # in place of a cost
MAX_STEPS = 50_000_000  # more than a visitor's memory budget holds
MAX_HIDDEN_STEPS = 100_000  # a link to a later step shows its run while that is recorded
MAX_START_VARIABLES = 4000  # a longer address is refused by many servers


@dataclass(frozen=True)
class Link:
    instance: str | None
    algorithm: Algorithm
    seed: int
    step: int | None
    tab: str | None
    start: list[int] | None
    simplify: str
    soft: dict[str, str | None]  # costs, by family or constraint
    lesson: str | None
    stop: str
    names_run: bool  # it says something about the run, other than its step
    names_algorithm: bool  # if not, a saved run opens as it was saved
    warnings: list[str]  # about parameters that were ignored, but may have been meant for us

    @classmethod
    def parse(cls, query: str) -> "Link":
        pairs = parse_qsl(query.removeprefix("?"))
        fields = dict(pairs)
        # A "+" in an address stands for a space.
        usual = choose(fields.get("algorithm", DEFAULT_ALGORITHM).replace(" ", "+"), {})
        names = usual.fields().keys() - ({*PARAMETERS} - {*LATER_PARAMETERS})
        own = {name: fields.pop(name) for name in names & fields.keys()}
        step, tab, start = fields.get("step"), fields.get("tab"), fields.get("start")
        soft = softening_in(text for name, text in pairs if name == "soft" and name in fields)
        look_up(TABS, "explore" if tab is None else tab, "tab")
        if start is not None and set(start) - set("01"):
            raise InputError("start must be one 0 or 1 per variable.")
        return cls(
            instance=fields.get("instance"),
            algorithm=usual.configured(own),
            seed=whole_number(fields.get("seed", 1), "seed", limits.SEED),
            step=None if step is None else whole_number(step, "step", MAX_STEPS),
            tab=tab and tab.lower(),
            start=[v if bit == "1" else -v for v, bit in enumerate(start, 1)] if start else None,
            simplify=checked_level(fields.get("simplify", "none")),
            soft={name: None if cost == HARD else cost for name, cost in soft.items()},
            lesson=fields.get("lesson"),
            stop=fields.get("stop", "1"),
            names_run=bool(
                own or fields.keys() & {*PARAMETERS} - {"step", "tab", "lesson", "stop"}
            ),
            names_algorithm="algorithm" in fields,
            warnings=list(filter(None, (_warning(name, usual) for name in fields))),
        )

    @property
    def is_blank(self) -> bool:
        return not self.names_run and self.step is None


def _warning(name: str, algorithm: Algorithm) -> str | None:
    """Course platforms add parameters of their own, and those are nobody's mistake."""
    if name in PARAMETERS or re.match("lesson.?[iI][dD]", name):
        return None
    if meant := likely_meant(name, [*PARAMETERS, *algorithm.fields()]):
        return f'The link\'s "{name}" was ignored. Did you mean "{meant}"?'
    if any(name in other.fields() for other in ALGORITHMS.values()):
        return f'The link\'s "{name}" was ignored: {algorithm.title} has no such parameter.'
    return None


async def follow(store: Store, settings: ServerSettings, query: str) -> None:
    """Open what an address asks for; or, if that cannot be done, the default and a message."""
    try:
        await _open(store, settings, Link.parse(query))
    except InputError as error:
        if store.has_run:
            raise
        try:
            await _open(store, settings, Link.parse(""))
        except InputError:  # the server's own file, on a full server
            await _open(store, ServerSettings(), Link.parse(""))
        store.tasks.notify(
            f"This link could not be followed, so here is the default. {error}", is_error=True
        )


async def _open(store: Store, settings: ServerSettings, link: Link) -> None:
    file = _file_for(link, settings)
    saved = file if file and uploads.holds_a_run(file) else None
    as_saved = saved and not (link.names_algorithm or link.soft)

    def make(job: PageJob) -> Run:
        if saved and as_saved:
            return uploads.run_in(saved)
        if file:
            formula = uploads.run_in(file).formula if saved else uploads.formula_in(file)
        else:
            formula = instances.instance(link.instance or OPENING_INSTANCE)
        formula = formula.softened(link.soft) if link.soft else formula
        formula = simplified(formula, link.simplify, job)
        algorithm = link.algorithm if link.names_algorithm else fitting(link.algorithm, formula)
        return new_run(formula, algorithm, link.seed, start=link.start)

    place = lesson_links.place_of(settings, link.lesson, link.stop, link.warnings)
    store.tab, step = link.tab or ("lessons" if place else "explore"), link.step or 0
    if place and not link.names_run:
        is_shown = await store.shared(LessonState).go_to(*place)
        if is_shown and link.step is not None:
            store.seek(step)
    elif link.is_blank and file is None:
        is_shown = await open_run(
            store, lambda _: opening_run().run(), lambda _: opening_run().step, can_be_stopped=False
        )
    else:
        first_shown = step if step <= MAX_HIDDEN_STEPS or as_saved else 0
        has_no_step = link.is_blank or (as_saved and link.step is None)
        cursor = interesting_step if has_no_step else first_shown
        is_shown = await open_run(store, make, cursor, ahead=0 if as_saved else FIRST_STEPS)
    if not is_shown:
        if not store.has_run:
            await _open(store, ServerSettings(), Link.parse(""))
            store.tasks.notify("The link's run was stopped, so here is the default.")
        return
    if place and link.names_run:
        await store.shared(LessonState).open_text(*place)
    if store.cursor < step and not await _record_to(store, step):
        return
    remarks = link.warnings[:3] + ["More were ignored."] * (len(link.warnings) > 3)
    if store.cursor < step:
        ending = "was stopped" if store.run.can_advance else "ends"
        remarks += [f"The link asks for step {step:,}, but the run {ending} at {store.cursor:,}."]
        remarks += filter(None, [store.run.stopped])
    if remarks:
        store.tasks.notify(" ".join(remarks))


async def reopen_lesson(store: Store, settings: ServerSettings, query: str) -> None:
    """For a visitor whose run was kept."""
    link = Link.parse(query)
    if place := lesson_links.place_of(settings, link.lesson, link.stop, []):
        await store.shared(LessonState).open_text(*place)


async def _record_to(store: Store, step: int) -> bool:
    """In view, and with a Stop. Returns False if the visitor has gone elsewhere meanwhile."""
    try:
        is_wanted = await extend_to_move(store, step + 1)
    except ServerFull:
        store.seek(step)
        raise
    if is_wanted:
        store.seek(step)
    return is_wanted


def _file_for(link: Link, settings: ServerSettings) -> Upload | None:
    if link.instance is None:
        return settings.file
    if not link.instance.startswith(UPLOAD):
        return None
    if link.instance != settings.file_name:
        raise InputError("It was made with an uploaded file, which a link cannot carry.")
    return settings.file


def query_of(store: Store) -> str:
    """The address that comes closest to what is on show."""
    state, place = store.shared(LessonState), lesson_links.fields_of(store)
    if state.shows_its_run:
        fields = place | ({"step": store.work.cursor} if state.has_strayed else {})
    else:
        leg = store.run.trace.legs[0]  # a plugin's own "stop" would be taken for ours
        fields = _fields_of_run(store) | {k: v for k, v in place.items() if k not in leg.settings}
    if place or store.tab != "explore":
        fields["tab"] = store.tab
    return "?" + urlencode(fields, doseq=True, safe=":,=")


def _fields_of_run(store: Store) -> dict[str, object]:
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
    fields["step"] = min([store.work.cursor, MAX_STEPS, *(fork.first_step - 1 for fork in forks)])
    return fields


def _setup_of(run: Run) -> dict[str, object]:
    """What makes a run's first leg again. Nothing does, for another solver's trace."""
    leg = run.trace.legs[0]
    if leg.algorithm not in ALGORITHMS:
        return {}
    instance = instances.name_of(run.formula) or uploads.name_of(run.formula)
    fields: dict[str, object] = {"instance": instance, "algorithm": leg.algorithm, "seed": leg.seed}
    defaults = ALGORITHMS[leg.algorithm].fields()
    fields |= {k: v for k, v in leg.settings.items() if k in defaults and v != defaults[k].default}
    if run.simplify != "none":
        fields["simplify"] = run.simplify
    if costs := run.formula.original.softening:
        fields["soft"] = [f"{name}={HARD if c is None else c}" for name, c in costs.items()]
    if run.formula.variables <= MAX_START_VARIABLES and (start := start_of(run)):
        fields["start"] = "".join(str(int(literal > 0)) for literal in start)
    return fields


def why_not_linkable(store: Store) -> str | None:
    """Why the address would not give someone else what is on show, if it would not."""
    run, legs = store.run, store.run.trace.legs
    if store.shared(LessonState).shows_its_run:
        return None
    if instances.name_of(run.formula) is None:
        return "A link cannot carry your own file."
    if legs[0].algorithm not in ALGORITHMS:
        return "A link cannot carry another solver's trace."
    if len(legs) > 1 and store.cursor >= legs[1].first_step:
        return (
            f"A link cannot carry a fork: it leads to step {legs[1].first_step - 1:,}, before it."
        )
    if run.formula.variables > MAX_START_VARIABLES and has_given_start(run):
        return "A link cannot carry a starting assignment of this size."
    if store.cursor > MAX_STEPS:
        return f"A link cannot lead past step {MAX_STEPS:,}."
    return None


def unlinked_work(store: Store) -> str:
    """The work on show that its address would not bring back, in words; "" if there is none."""
    run, forks = store.run, len(store.branches) - 1
    work = [f"your {counted(forks, 'fork')}"] if forks else []
    if instances.name_of(run.formula) is None and why_not_linkable(store):
        work.insert(0, f"your file {run.formula.original.name}")
    return " and ".join(work) or ("your run" if why_not_linkable(store) else "")
