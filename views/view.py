"""What every view is: a template, the inputs it depends on, and the actions it answers."""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, TypeVar

from markupsafe import Markup

from sls.charts import render
from views.store import Store

Handler = TypeVar("Handler", bound=Callable[..., Any])

SLOT = Markup('<div data-view="{}"></div>')


class Size(NamedTuple):
    width: int
    height: int


class Upload(NamedTuple):
    name: str
    content: bytes


def action(handler: Handler) -> Handler:
    """Let the browser call a method, plain or async, through `data-do="its_name"`.

    It gets one argument, which nothing has checked: text, or a dict of a form's fields, or an
    `Upload`. An `InputError` that it raises is shown to the visitor.
    """
    vars(handler).update(is_action=True, redraws=True)
    return handler


def steering(handler: Handler) -> Handler:
    """An action that only changes the store, so that its own view need not be drawn again."""
    vars(handler).update(is_action=True, redraws=False)
    return handler


class View:
    """A part of the page. Its template is the `.jinja` file beside its module.

    In a template, `{{ child }}` leaves room for another view, which is then redrawn on its own.
    """

    name: str  # unique in the page
    size = Size(420, 360)  # of its `.figure` element, once the browser has measured it
    template: ClassVar[str | None] = None

    def __init__(self, store: Store) -> None:
        self.store = store
        self.revision = 0

    def __html__(self) -> str:
        return SLOT.format(self.name)

    def children(self) -> list["View"]:
        """The views that its template has room for now. Others are hidden, and cost nothing."""
        return []

    def inputs(self) -> tuple[Any, ...]:
        """It is redrawn when these or its size change, and after each of its own actions."""
        return self.store.run, self.store.cursor

    def context(self) -> dict[str, Any]:
        """What its template needs besides `view` and `store`."""
        return {}

    def draw(self) -> Markup:
        template = self.template or type(self).__module__.replace(".", "/") + ".jinja"
        return render(template, view=self, store=self.store, **self.context())

    def redraw(self) -> None:
        self.revision += 1
        self.store.changed = True
