"""Whether the run on show obeys an algorithm's rule, as `flipscope check` says it."""

from typing import NamedTuple

from sls import Run
from sls.checking import RULES, Rule, Verdict, check
from views.assets import render
from views.parts.boxes import column, prose, row
from views.parts.card import Card
from views.parts.settings_form import SettingsForm
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.latest_task import Result
from views.state.opening import is_from_elsewhere

SHEET, TEXTS = "tabs/diagnose/tab.css", "figures/texts/diagnosis.css"
STEPS_AROUND = 30  # that the trajectory shows on each side of an illegal step


class Request(NamedTuple):
    run: Run
    rule: Rule


class RuleCard(Card):
    """Once a rule has been chosen, each further log is checked as soon as it is opened."""

    watches = ("run",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, self.form = self.controls, SettingsForm(self, self._check)
        self.task = self.background_task("Checking the steps", _verdict)
        self.task.on_result = self._jump
        self._run: Run | None = None
        self._rule: Rule | None = None  # the last that was checked
        titles = {key: rule.title for key, rule in RULES.items()}
        self.choice = self.form.choice("Rule", titles, next(iter(titles)), self._pick)
        self.text = prose(sheet=TEXTS)
        self.explore = controls.button("", self._explore, visible=False)
        choice = row(
            self.choice,
            controls.button("Check the steps", self._check, "primary"),
            css="rule-choice",
            sheet=SHEET,
        )
        answer = column(self.text, row(self.explore))
        self.build(
            "Check against a rule",
            row(column(choice, self.form), answer, css="rule-check", sheet=SHEET),
            tools=(controls.icon_button("close", "Close the check", self.toggle),),
        )
        self._pick(self.choice.value)

    @property
    def verdict(self) -> Verdict | None:
        key = self.task.key
        return self.task.value if key and key.run is self.store.run else None

    def toggle(self) -> None:
        self.set_shown(not self.is_shown)

    def request_results(self) -> None:
        if self._run is self.store.run:
            return
        self._run = run = self.store.run
        self.task.cancel()
        if run.algorithm and run.algorithm.key in RULES:
            self._offer(RULES[run.algorithm.key].of(run.algorithm))
        elif self._rule and is_from_elsewhere(run):
            self._offer(self._rule)
            self.task.start(Request(run, self._rule))

    def update(self) -> None:
        verdict, key = self.verdict, self.task.key
        context = {"verdict": verdict, "rule": key and key.rule, "is_busy": self.task.is_running}
        self.text.set_text(render("tabs/diagnose/rule_check.jinja", **context))
        self.explore.visible = bool(verdict and verdict.step)
        if verdict and verdict.step:
            self.explore.label = f"See step {verdict.step:,} in Explore"

    def _pick(self, key: str) -> None:
        self._offer(RULES[key]())

    def _offer(self, rule: Rule) -> None:
        self.controls.show(self.choice, value=rule.key)
        self.form.load(rule)

    def _check(self) -> None:
        self._rule = RULES[self.choice.value].configured(self.form.values())
        self.task.start(Request(self.store.run, self._rule))

    def _jump(self, _result: Result[Request, Verdict] | None = None) -> None:
        if self.verdict and self.verdict.step:
            self.store.end_glance()
            self.store.zoom_to(self.verdict.step - STEPS_AROUND, 2 * STEPS_AROUND)
            self.store.seek(self.verdict.step)

    def _explore(self) -> None:
        if verdict := self.verdict:
            self._jump()
            self.store.tab = "explore"
            self.store.tasks.notify(verdict.sentence)


def _verdict(request: Request, _job: PageJob) -> Verdict:
    trace = request.run.trace
    return check(trace.prefix(trace.steps), request.rule)  # the run may grow meanwhile
