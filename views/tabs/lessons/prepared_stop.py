"""A lesson's stop, ready to show: its run, its step, its finished text, and its question."""

from dataclasses import dataclass
from string import Template

from markdown_it import MarkdownIt
from markupsafe import Markup

from sls import Formula, InputError, Run, Snapshot, read
from sls.experiments.costs import Costs
from sls.maps.survey import Survey
from sls.maps.surveying import with_current
from sls.model.job import Job
from views.state import instances
from views.state.jobs import PageJob
from views.state.mapping import with_pictures
from views.state.recording import new_run
from views.tabs.lessons import moments
from views.tabs.lessons.cards import MAP_CARDS
from views.tabs.lessons.facts import default_survey, fact, run_lengths
from views.tabs.lessons.lesson import Lesson, Stop, is_file_name, name_and_settings
from views.tabs.lessons.questions import QUESTIONS, Question

SEEDS_TRIED = 100
RUN_SETTINGS = ("instance", "algorithm", "seed", "steps")
MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")  # no request to other hosts


@dataclass(frozen=True, eq=False)
class PreparedStop:
    run: Run
    step: int
    text: Markup
    question: Question | None
    asked: Markup
    sequel: Markup
    costs: Costs | None  # of many runs like it, if the stop shows them
    survey: Survey | None  # likewise


def prepare_stop(lesson: Lesson, stop: Stop, job: PageJob | None = None) -> PreparedStop:
    try:
        run = _run_for(lesson, stop, job)
        step = moments.parse(stop.settings["at"])(run) or 0
        here, question, asked, sequel = run.at(step), None, Markup(), Markup()
        if "predict" in stop.settings:
            after = run.at(step + 1)
            question = QUESTIONS[stop.settings["predict"]](after)
            asked = _written(stop.question or question.text, here)
            sequel = _written(stop.sequel or "$explanation", after)
        costs = run_lengths(run.trace) if "runs" in stop.cards else None
        survey = None
        if MAP_CARDS.keys() & stop.cards:
            survey = with_pictures(with_current(default_survey(run.formula), run, job or Job()))
        return PreparedStop(
            run, step, _written(stop.text, here), question, asked, sequel, costs, survey
        )
    except InputError as error:
        raise InputError(f"{lesson.path.name}, line {stop.line}: {error}") from None


def _run_for(lesson: Lesson, stop: Stop, job: PageJob | None) -> Run:
    """The first run that has the moments of all the stops that share it."""
    settings = stop.settings
    sharing = [s for s in lesson.stops if all(s.settings[k] == settings[k] for k in RUN_SETTINGS)]
    formula, (name, parameters) = _formula(lesson, stop), name_and_settings(settings["algorithm"])
    seeds = range(1, SEEDS_TRIED + 1) if settings["seed"] == "any" else [int(settings["seed"])]
    for seed in seeds:
        if job:
            job.check()
        run = new_run(formula, name, seed, **parameters)
        run.advance(int(settings["steps"]))
        missing = next((other for other in sharing if not _has_moment(run, other)), None)
        if missing is None:
            return run
    raise InputError(f'no run tried has the moment "{missing and missing.settings["at"]}".')


def _has_moment(run: Run, stop: Stop) -> bool:
    step = moments.parse(stop.settings["at"])(run)
    return step is not None and step + ("predict" in stop.settings) <= run.steps


def _formula(lesson: Lesson, stop: Stop) -> Formula:
    name = stop.settings["instance"]
    return read(lesson.path.with_name(name)) if is_file_name(name) else instances.instance(name)


def _written(text: str, at: Snapshot) -> Markup:
    template, facts = Template(text), {}
    for name in template.get_identifiers():
        try:
            facts[name] = fact(name, at)
        except (LookupError, TypeError, AttributeError):
            raise InputError(f"${name} means nothing for this algorithm and step.") from None
    return Markup(MARKDOWN.render(template.substitute(facts)))
