"""Panel's widgets in the page's style. `assets/controls.css` has their classes."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar

import panel as pn
from bokeh.models import Tooltip

from views.assets import styles
from views.assets.icons import icon_svg
from views.state.workplace import Workplace

Action = Callable[..., Any] | None  # plain or async; an InputError from it is shown to the visitor
Widget = TypeVar("Widget", bound=pn.widgets.Widget)


class Controls:
    """Each has a label for screen readers, which the class "unlabelled" hides from the eye."""

    def __init__(self, workplace: Workplace) -> None:
        self._workplace, self._is_showing = workplace, False

    def button(
        self, label: str, action: Action = None, css: str = "", **options: Any
    ) -> pn.widgets.Button:
        button = self.styled(pn.widgets.Button, label, css, **options)
        if action:
            button.on_click(lambda _: self._workplace.act(action))
        return button

    def icon_button(
        self, icon: str, label: str, action: Action = None, css: str = "quiet", **options: Any
    ) -> pn.widgets.Button:
        """Quiet buttons stand at the right of their boxes, so their tooltips open to the left."""
        side: Literal["left", "right"] = "left" if "quiet" in css else "right"
        tip = Tooltip(content=label, position=side, styles={"pointer-events": "none"})
        options |= {"icon": icon_svg(icon), "icon_size": "1.15em", "description": tip}
        return self.button(label, action, f"icon {css}", **options)

    def select(
        self,
        label: str,
        choices: Mapping[Any, str],
        action: Action = None,
        css: str = "unlabelled",
        **options: Any,
    ) -> pn.widgets.Select:
        """`choices` gives the text of each value."""
        select = self.styled(pn.widgets.Select, label, css, options=by_text(choices), **options)
        return self.watched(select, action)

    def switch(
        self, choices: Mapping[Any, str], action: Action = None, css: str = "", **options: Any
    ) -> pn.widgets.RadioButtonGroup:
        return self.watched(
            self.styled(pn.widgets.RadioButtonGroup, "", css, options=by_text(choices), **options),
            action,
        )

    def checkbox(
        self, label: str, action: Action = None, css: str = "", **options: Any
    ) -> pn.widgets.CheckBoxGroup:
        """Its value is [True] or []. A lone Checkbox has no label that a screen reader finds."""
        group = self.styled(pn.widgets.CheckBoxGroup, "", css, options={label: True}, **options)
        return self.watched(group, action)

    def field(
        self, label: str, action: Action = None, css: str = "short", **options: Any
    ) -> pn.widgets.TextInput:
        """A line of text. The action gets it unchecked."""
        return self.watched(self.styled(pn.widgets.TextInput, label, css, **options), action)

    def styled(
        self, kind: type[Widget], label: str, css: str = "", sheet: str = "", **options: Any
    ) -> Widget:
        sheets = styles("controls", *filter(None, [sheet]))
        return kind(
            label=label,
            css_classes=css.split(),
            stylesheets=sheets,
            **{"margin": 0, "width": None} | options,
        )

    def watched(self, widget: Widget, action: Action) -> Widget:
        """Call the action with each value that the visitor gives the widget."""

        def changed(change: Any) -> None:
            if action and not self._is_showing:
                self._workplace.act(action, change.new)

        widget.param.watch(changed, "value")
        return widget

    def show(
        self, widget: pn.widgets.Widget, choices: Mapping[Any, str] | None = None, **values: Any
    ) -> None:
        """Set a widget's parameters, without calling its action."""
        self._is_showing = True
        try:
            widget.param.update(
                values if choices is None else {"options": by_text(choices)} | values
            )
        finally:
            self._is_showing = False


def by_text(choices: Mapping[Any, str]) -> dict[str, Any]:
    return {text: value for value, text in choices.items()}
