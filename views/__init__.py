"""The page. It draws what `sls` computes."""

from views.exports.notebook import show
from views.figures.registry import figure
from views.shell.workbench import Workbench
from views.tabs.explore.explorer import Explorer

__all__ = ["Explorer", "Workbench", "figure", "show"]
