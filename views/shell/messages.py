"""Notices, and the progress of long work."""

from typing import Any

from views.view import View, action


class Messages(View):
    name = "messages"

    def inputs(self) -> tuple[Any, ...]:
        return self.store.notice, self.context()

    def context(self) -> dict[str, Any]:
        return {"jobs": {job.label: job.progress for job in self.store.jobs if job.is_slow}}

    @action
    def dismiss(self, _value: str) -> None:
        self.store.notice = None

    @action
    def cancel(self, label: str) -> None:
        self.store.playing = False
        self.store.cancel_jobs(label)
