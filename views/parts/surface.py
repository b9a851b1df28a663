"""The outermost view. The theme, the type and the keys reach no further than its box."""

from typing import Any, ClassVar

from views.parts.boxes import column
from views.parts.view import View


class Surface(View):
    follows: ClassVar[tuple[str, ...]] = ("look",)

    def build(self, *children: Any, css: str = "", **options: Any) -> None:
        self.layout = column(*children, css=f"flipscope {css}", **options)

    def update(self) -> None:
        self.layout.styles = self.store.look.css_variables
