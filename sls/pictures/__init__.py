"""An assignment in the problem's own terms: a grid from the names, or a coloured graph."""

from sls.pictures.layout import Axes, Layout
from sls.pictures.picture import Picture, picture_of
from sls.pictures.text import text_lines

__all__ = ["Axes", "Layout", "Picture", "picture_of", "text_lines"]
