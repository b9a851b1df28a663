"""Notices, and the progress of long work."""

from functools import partial

from markupsafe import Markup

from views.parts.boxes import column, prose, row, toggle_class
from views.parts.controls import Button
from views.parts.view import View

SHEET = "parts/messages.css"
NOTICE = Markup('<p role="{}">{}</p>')
PROGRESS = Markup('<p role="status"><span class="spinner"></span><strong>{}</strong>{}</p>')
COMPILING = "compiling code for this machine, which takes some seconds and happens only once"


class Message:
    def __init__(self, button: Button) -> None:
        self.text, self.button = prose(css="words", sheet=SHEET), button
        self.box = row(self.text, button, css="message", sheet=SHEET, visible=False)

    def show(self, html: str) -> None:
        self.text.set_text(html)
        self.box.visible = bool(html)


class Messages(View):
    """At the foot of its box. Progress comes and goes too often to take room, so it may float."""

    def __init__(self, parent: View, css: str = "floats") -> None:
        super().__init__(parent)
        self.store.tasks.param.watch(self.refresh, ["notice", "jobs"])
        dismiss = self.controls.icon_button("close", "Dismiss the message", self._dismiss)
        self._notice, self._jobs = Message(dismiss), dict[str, Message]()
        self._box = column(css=f"jobs {css}", sheet=SHEET)
        self.layout = column(self._box, self._notice.box, css="messages", sheet=SHEET)
        toggle_class(self._notice.box, "strip", css == "floats")

    def update(self) -> None:
        tasks = self.store.tasks
        slow = {j.label: j for j in tasks.jobs if j.is_slow and (j.label or j.is_compiling)}
        for label in slow.keys() - self._jobs.keys():
            self._jobs[label] = Message(self.controls.button("Stop", partial(self._stop, label)))
            self._box.insert(0, self._jobs[label].box)
        for label, message in self._jobs.items():
            if job := slow.get(label):
                doing = COMPILING if job.is_compiling else job.progress
                message.show(PROGRESS.format(label or "Working", doing and f": {doing}"))
                message.button.visible = bool(label) and job.can_be_stopped
            else:
                message.show("")
        notice = tasks.notice
        role = "status" if notice and notice.is_brief else "alert"
        self._notice.show(NOTICE.format(role, notice.text) if notice else "")
        toggle_class(self._notice.box, "error", bool(notice and notice.is_error))

    def _dismiss(self) -> None:
        self.store.tasks.notice = None

    def _stop(self, label: str) -> None:
        self.store.playing = False
        self.store.tasks.cancel_jobs(label)
