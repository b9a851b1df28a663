"""Panel's widgets in the page's style. `assets/controls.css` has their classes."""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import Any, TypeVar

import panel as pn
import param
from bokeh.models import CustomJS

from sls import Formula
from sls.algorithms import ALGORITHMS, by_family, fits
from views.assets.icons import icon_styles
from views.parts.boxes import styling
from views.parts.panel_bases import Styled
from views.state.tasks import SessionTasks

Action = Callable[..., Any] | None  # plain or async; an InputError from it is shown to the visitor
Widget = TypeVar("Widget", bound=pn.widgets.Widget)

_IS_SHOWING = ContextVar("is_showing", default=False)


class Button(Styled, pn.widgets.Button):
    script: dict[str, Any] | None = None  # the options of a CustomJS, which a click runs
    tooltip = ""
    _linked_properties = ()  # Workaround (Panel 1.9): it listens for changes that never come

    def _get_properties(self, doc: Any) -> dict[str, Any]:
        on_click = {"button_click": [CustomJS(**self.script)]} if self.script else {}
        return super()._get_properties(doc) | {"js_event_callbacks": on_click}

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        """A `title` is much cheaper than Bokeh's Tooltip, and an icon's follows its label."""
        title = params.get("label") if "icon" in self.css_classes else self.tooltip
        tooltip = {"html_attributes": {"title": title}} if title else {}
        return super()._process_param_change(params) | tooltip


class Select(Styled, pn.widgets.Select): ...


class Switch(Styled, pn.widgets.RadioButtonGroup): ...


class Checkbox(Styled, pn.widgets.CheckBoxGroup):
    """Its value is [True] or [].

    Workaround (Bokeh 3.9): a lone Checkbox has no label that a screen reader finds.
    """


class Field(Styled, pn.widgets.TextInput):
    value = param.String("")  # never None


class TextArea(Styled, pn.widgets.TextAreaInput):
    value = param.String("")


class Controls:
    """Each has a label for screen readers, which the class "unlabelled" hides from the eye."""

    def __init__(self, tasks: SessionTasks) -> None:
        self._tasks = tasks

    def button(
        self, label: str, action: Action = None, css: str = "", icon: str = "", **options: Any
    ) -> Button:
        if icon:
            css, options = f"has-icon {css}", options | {"styles": icon_styles(icon)}
        button = self.make(Button, label, None, css, **options)
        if action:
            button.on_click(lambda _: self._tasks.act(action))
        return button

    def icon_button(
        self, icon: str, label: str, action: Action = None, css: str = "quiet", **options: Any
    ) -> Button:
        return self.button(label, action, f"icon {css}", icon, **options)

    def select(
        self,
        label: str,
        choices: Mapping[Any, str],
        action: Action = None,
        css: str = "unlabelled",
        **options: Any,
    ) -> Select:
        """`choices` gives the text of each value."""
        return self.make(Select, label, action, css, options=by_text(choices), **options)

    def switch(
        self, choices: Mapping[Any, str], action: Action = None, css: str = "", **options: Any
    ) -> Switch:
        return self.make(Switch, "", action, css, options=by_text(choices), **options)

    def checkbox(
        self, label: str, action: Action = None, css: str = "", **options: Any
    ) -> Checkbox:
        return self.make(Checkbox, "", action, css, options={label: True}, **options)

    def field(
        self,
        label: str,
        action: Action = None,
        css: str = "short",
        on_enter: Action = None,
        **options: Any,
    ) -> Field:
        """A line of text. The action gets it unchecked."""
        field = self.make(Field, label, action, css, **options)
        if on_enter:
            field.param.watch(lambda _: self._tasks.act(on_enter), "enter_pressed")
        return field

    def make(
        self,
        kind: type[Widget],
        label: str,
        action: Action = None,
        css: str = "",
        sheet: str = "",
        **options: Any,
    ) -> Widget:
        """The action is called with each value that the visitor gives the widget."""
        widget = kind(label=label, **styling("controls", css, sheet) | options)

        def on_change(change: param.parameterized.Event) -> None:
            if action and not _IS_SHOWING.get():
                self._tasks.act(action, change.new)

        widget.param.watch(on_change, "value")
        return widget

    def show(
        self, widget: pn.widgets.Widget, choices: Mapping[Any, str] | None = None, **values: Any
    ) -> None:
        """Set a widget's parameters, without calling its action.

        A value that is not among new `choices` gives way to the first of them.
        """
        if choices is not None:
            value = values.get("value", widget.value)
            value = value if value in choices else next(iter(choices), None)
            values |= {"options": by_text(choices), "value": value}
        token = _IS_SHOWING.set(True)
        try:
            widget.param.update(values)
        finally:
            _IS_SHOWING.reset(token)


def algorithm_titles(formula: Formula | None = None) -> dict[str, str]:
    """Of all algorithms, or of those that fit a formula."""
    return {key: a.title for key, a in ALGORITHMS.items() if formula is None or fits(a, formula)}


def algorithm_groups(formula: Formula | None = None) -> dict[str, dict[str, str]]:
    """The same, as the `groups` of a Select."""
    titles = algorithm_titles(formula)
    groups = {
        str(name): {a.title: a.key for a in family if a.key in titles}
        for name, family in by_family().items()
    }
    return {name: group for name, group in groups.items() if group}


def by_text(choices: Mapping[Any, str]) -> dict[str, Any]:
    return {text: value for value, text in choices.items()}
