"""A lesson's stop, ready to show: its run, its step, its finished text, and its question."""

from collections import Counter
from contextlib import AbstractContextManager
from dataclasses import dataclass
from string import Template

from markupsafe import Markup, escape

from sls import Formula, InputError, Run, Snapshot, read
from sls.algorithms import choose, default_for
from sls.experiments.evidence import Distributions
from sls.experiments.lengths import Lengths
from sls.experiments.transition import Transition
from sls.maps.survey import Survey
from sls.maps.surveying import with_current
from sls.model import limits
from sls.model.job import Job
from views.figures.map.survey_figure import SurveyFigure
from views.lessons import moments
from views.lessons.cards import CARDS, shown_for
from views.lessons.experiments import default_survey, run_lengths, transition_of
from views.lessons.facts import fact
from views.lessons.lesson import MARKDOWN, Lesson, Stop
from views.lessons.questions import QUESTIONS, Question
from views.lessons.settings import FILE_NAME, costs_in, name_and_settings
from views.state import instances

SEEDS_TRIED = 100
RUN_SETTINGS = ("instance", "notation", "soft", "algorithm", "seed", "steps")


@dataclass(frozen=True, eq=False)
class PreparedStop:
    run: Run
    step: int
    cards: list[str]  # the names of the views to show
    text: Markup
    question: Question | None
    asked: Markup
    sequel: Markup
    lengths: Lengths | None  # of many runs like it, if the stop shows them
    survey: Survey | None  # likewise
    transition: Transition | None  # of many formulas like its own

    def data_for(self, card: str) -> object:
        """What was prepared for a card's figure to draw, or None."""
        if issubclass(CARDS[card], SurveyFigure):
            return self.survey
        if card == "runs" and self.lengths:
            return Distributions({"the runs": self.lengths}, "steps")
        return self.transition if card == "transition" else None


def prepare_stop(lesson: Lesson, stop: Stop, job: Job | None = None) -> PreparedStop:
    run = _run_for(lesson, stop, job)
    step = moments.parse(stop.settings["at"])(run) or 0
    here, question, asked, sequel = run.at(step), None, Markup(), Markup()
    if "predict" in stop.settings:
        after = run.at(step + 1)
        with _reporting(lesson, stop, "predict"):
            question = QUESTIONS[stop.settings["predict"]](after)
        asked = _written(lesson, stop, "question", here) or Markup("<p>{}</p>").format(
            question.text
        )
        sequel = _written(lesson, stop, "sequel", after) or Markup("<p>{}</p>").format(
            after.explanation
        )
    lengths = survey = transition = None
    with _reporting(lesson, stop, "show"):
        if "runs" in stop.cards:
            lengths = run_lengths(run.trace)
        if any(issubclass(CARDS[card], SurveyFigure) for card in stop.cards):
            survey = with_current(default_survey(run.formula), run, job or Job())
    if "transition" in stop.cards:
        with _reporting(lesson, stop, "sweep" if "sweep" in stop.lines else "show"):
            transition = transition_of(stop.settings["instance"], run, stop.settings["sweep"])
    text, cards = _written(lesson, stop, "text", here), shown_for(run, stop.cards)
    return PreparedStop(
        run, step, cards, text, question, asked, sequel, lengths, survey, transition
    )


def _reporting(lesson: Lesson, stop: Stop, key: str) -> AbstractContextManager[None]:
    """Errors are at the line of a setting or a fact, or at the stop's if that is not written."""
    return lesson.reporting(stop.lines.get(key, stop.line))


def _run_for(lesson: Lesson, stop: Stop, job: Job | None) -> Run:
    """The first run that has the moments of all the stops that share it."""
    settings = stop.settings
    sharing = [s for s in lesson.stops if all(s.settings[k] == settings[k] for k in RUN_SETTINGS)]
    formula, (name, parameters) = _formula(lesson, stop), name_and_settings(settings["algorithm"])
    if "algorithm" not in stop.lines and formula.objective.has_soft:
        name = default_for(formula)
    seeds = range(1, SEEDS_TRIED + 1) if settings["seed"] == "any" else [int(settings["seed"])]
    misses = Counter[int]()  # by the stop's place in `sharing`
    for seed in seeds:
        if job:
            job.check()
        with _reporting(lesson, stop, "algorithm"):
            run = Run(formula, choose(name, parameters), seed, memory_limit=limits.VISITOR_BYTES)
            run.advance(int(settings["steps"]))
        missing = [index for index, other in enumerate(sharing) if not _has_moment(run, other)]
        if not missing:
            return run
        misses.update(missing)
    ((index, count),) = misses.most_common(1)
    problem = f'no run tried has the moment "{sharing[index].settings["at"]}"'
    problem += ", with a step after it to predict" * ("predict" in sharing[index].settings)
    problem += ", and the other stops' moments too" * (count < len(seeds))
    with _reporting(lesson, sharing[index], "at"):
        raise InputError(f"{problem}.")


def _has_moment(run: Run, stop: Stop) -> bool:
    step = moments.parse(stop.settings["at"])(run)
    return step is not None and step + ("predict" in stop.settings) <= run.steps


def _formula(lesson: Lesson, stop: Stop) -> Formula:
    name = stop.settings["instance"]
    with _reporting(lesson, stop, "instance"):
        if FILE_NAME.fullmatch(name):
            formula = read(lesson.path.parent / name, notation=stop.settings["notation"])
        else:
            formula = instances.instance(name)
    with _reporting(lesson, stop, "soft"):
        return formula.softened(costs) if (costs := costs_in(stop.settings["soft"])) else formula


def _written(lesson: Lesson, stop: Stop, part: str, at: Snapshot) -> Markup:
    """The facts go in after Markdown is rendered, so a variable's name stays text."""
    text, facts = getattr(stop, part), {}
    for name in Template(text).get_identifiers():
        with _reporting(lesson, stop, f"{part} ${name}"):
            try:
                facts[name] = escape(fact(name, at))
            except (LookupError, TypeError, AttributeError):
                raise InputError(f"${name} means nothing for this algorithm and step.") from None
    return Markup(Template(MARKDOWN.render(text)).safe_substitute(facts))
