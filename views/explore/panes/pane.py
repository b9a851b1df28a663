"""What the panes have in common."""

from views.view import Size, View


class Pane(View):
    title: str  # on its button
    has_chart = False
    size = Size(416, 140)

    def applies(self) -> bool:
        """Whether it has anything to show for this run and step. Asked on every frame."""
        return True
