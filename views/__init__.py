"""The page. It draws what `sls` computes."""

from views.notebook import show

__all__ = ["show"]
