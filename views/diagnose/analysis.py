"""What the cards behind the verdict have in common."""

from typing import Any, Generic

from views.diagnose.case import Case
from views.diagnose.later import Answer, Later
from views.view import View


class Analysis(View, Generic[Answer]):
    """A card that draws the answer to one question. Its template gets that as `answer`."""

    title: str

    def __init__(self, case: Case) -> None:
        super().__init__(case.store)
        self.case = case
        self.later: Later[Answer] = Later(case.store, "Analysing")

    def question(self) -> tuple[Any, ...]:
        """The arguments for `work_out`: by default a run, a first step and a last."""
        return self.case.in_focus

    def work_out(self, *question: Any, **_: Any) -> Answer:
        raise NotImplementedError

    def picture(self, answer: Answer) -> dict[str, Any]:
        """What the template needs to draw the answer at this size."""
        return {}

    def inputs(self) -> tuple[Any, ...]:
        question = self.question()
        self.later.ask(question, lambda: self.work_out(*question))
        return question, self.later.is_stale

    def context(self) -> dict[str, Any]:
        answer = self.later.answer
        return {"answer": answer} | ({} if answer is None else self.picture(answer))
