"""Notices, and the progress of long work."""

from functools import partial

import panel as pn
from markupsafe import Markup

from views.parts.boxes import column, prose, row, with_class
from views.parts.view import View

SHEET = "parts/messages.css"
NOTICE = Markup('<p role="{}">{}</p>')
PROGRESS = Markup('<p role="status"><span class="spinner"></span><strong>{}</strong>{}</p>')


class Messages(View):
    """They float at the foot of the page, unless `css` is "inline"."""

    def __init__(self, parent: View, css: str = "floats") -> None:
        super().__init__(parent)
        self.store.workplace.param.watch(self.refresh, ["notice", "jobs"])
        dismiss = self.controls.icon_button("close", "Dismiss the message", self._dismiss)
        self._notice, self._jobs = self._message(dismiss), dict[str, pn.Row]()
        self.layout = column(self._notice, css=f"messages {css}", sheet=SHEET)

    def update(self) -> None:
        workplace = self.store.workplace
        slow = {job.label: job.progress for job in workplace.jobs if job.is_slow}
        for label in slow.keys() - self._jobs.keys():
            self._jobs[label] = self._message(
                self.controls.button("Stop", partial(self._stop, label))
            )
            self.layout.insert(0, self._jobs[label])
        for label, message in self._jobs.items():
            progress = slow.get(label)
            _say(
                message,
                "" if progress is None else PROGRESS.format(label, progress and f": {progress}"),
            )
            message[1].visible = any(j.can_be_stopped for j in workplace.jobs if j.label == label)
        notice = workplace.notice
        role = "status" if notice and notice.is_passing else "alert"
        _say(self._notice, NOTICE.format(role, notice.text) if notice else "")
        with_class(self._notice, "error", bool(notice and notice.is_error))

    def _message(self, button: pn.widgets.Button) -> pn.Row:
        return row(
            prose(css="words", sheet=SHEET), button, css="message", sheet=SHEET, visible=False
        )

    def _dismiss(self) -> None:
        self.store.workplace.notice = None

    def _stop(self, label: str) -> None:
        self.store.playing = False
        self.store.workplace.cancel_jobs(label)


def _say(message: pn.Row, html: str) -> None:
    message[0].object, message.visible = str(html), bool(html)
