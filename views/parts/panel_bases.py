"""Base classes that make Panel's components cheap. They override some of its internals."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

import panel as pn
from bokeh.document import Document
from bokeh.document.events import ModelChangedEvent
from bokeh.models import CustomJS, InlineStyleSheet, Pane, UIElement
from panel.io.document import freeze_doc
from panel.layout.base import ListPanel
from panel.reactive import Reactive
from panel.viewable import Layoutable

from views.assets import stylesheet

_SHEETS: WeakKeyDictionary[Document, dict[str, InlineStyleSheet]] = WeakKeyDictionary()
_SIZING = set(Layoutable.param) - {"css_classes", "margin", "name", "styles", "tags", "visible"}


class Styled(Reactive):
    """`stylesheets` are names for `assets.stylesheet`. Each is sent to the browser once.

    Workaround (Panel 1.9): it sends a style sheet again for every component, and adds links to its
    own, which lead to a CDN if the page took over 30 seconds to connect.
    """

    unused: ClassVar[set[str]] = _SIZING  # parameters that are not worth watching: CSS has the say

    @cached_property
    def _synced_params(self) -> list[str]:
        return [name for name in super()._synced_params if name not in self.unused]

    def _update_design(self, *_: Any) -> None:
        self._design = None  # all that it would add is its style sheets

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        own = {name: value for name, value in params.items() if name != "stylesheets"}
        return super()._process_param_change(own)

    def _get_properties(self, doc: Document) -> dict[str, Any]:
        sheets = _SHEETS.setdefault(doc, {})
        for name in set(self.stylesheets) - sheets.keys():
            sheets[name] = InlineStyleSheet(css=stylesheet(name))
        shared = {"stylesheets": [sheets[name] for name in self.stylesheets]}
        return super()._get_properties(doc) | shared


class VisitorWins(Styled):
    """A widget whose `value` the visitor and the server may set at the same moment.

    Workaround (Panel 1.9): it drops a change of the visitor's that it has not handled yet.
    Workaround (Bokeh 3.9): if two changes cross, each side ends up with the other's value. So the
    browser tells what it shows, and is corrected.
    """

    def _update_model(self, events: Any, msg: Any, *where: Any) -> None:
        unopposed = {name: value for name, value in msg.items() if name not in self._events}
        super()._update_model(events, unopposed, *where)

    def _get_model(self, doc: Document, *where: Any, **named: Any) -> Any:
        def correct(attr: str, old: list[str], new: list[str]) -> None:
            if new != [model.value]:
                doc.callbacks.trigger_on_change(ModelChangedEvent(doc, model, "value", model.value))

        model = super()._get_model(doc, *where, **named)
        model.js_on_change("value", CustomJS(code="cb_obj.tags = [cb_obj.value]"))
        if doc.session_context:
            model.on_change("tags", correct)
        return model


class Channel(Styled, pn.custom.JSComponent):
    """A script of our own in the browser, which exchanges messages with a view."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"stylesheets": ["controls"], "margin": 0} | options)


class Box(Styled, ListPanel):
    """A list of components, laid out by CSS alone. Changing the list moves all of its elements.

    Workaround (Bokeh 3.9): any change within a Row or a Column lays out the whole tree again, and
    measures every plot in it. The model of a Box is a Pane, which such a change does not pass.
    """

    _bokeh_model = Pane
    _rename: ClassVar[Mapping[str, str | None]] = {"objects": "elements"}
    unused = _SIZING | {"margin"}

    def _compute_sizing_mode(self, children: Any, props: Any) -> dict[str, Any]:
        return {}

    def _update_model(self, events: Any, msg: Any, root: Any, model: Any, *where: Any) -> None:
        doc, comm = where
        if "elements" not in msg:
            model.update(**msg)
            return
        with freeze_doc(doc, model, msg, force=True):
            elements, _ = self._get_objects(model, events["objects"].old, doc, root, comm)
            model.update(**msg | {"elements": elements})


class PanelColumn(Styled, pn.Column):
    """A Column of Boxes: for a place in someone else's layout, or for Panel's scrolling."""

    unused: ClassVar[set[str]] = set()

    def _compute_sizing_mode(self, children: Any, props: Any) -> dict[str, Any]:
        return {}


class BokehElement(pn.pane.Bokeh):
    """Panel's Bokeh pane, for any element.

    Workaround (Panel 1.9): it searches all the element's models, which a served page never needs.
    """

    priority = False  # so that `pn.panel` never picks it

    @classmethod
    def applies(cls, object: Any) -> bool:
        return isinstance(object, UIElement)

    def _get_model(
        self, doc: Document, root: Any = None, parent: Any = None, comm: Any = None
    ) -> Any:
        if root is None or not doc.session_context or self.object.document:
            return super()._get_model(doc, root, parent, comm)
        self._models[root.ref["id"]] = self.object, parent
        return self.object


class Template(pn.Template):
    def __repr__(self) -> str:
        """Workaround (Panel 1.9): `add_panel` calls it, and its own describes every component."""
        return "Template()"
