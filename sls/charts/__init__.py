"""Plain SVG charts, for the page, its exports and the reproduction report alike.

Python works out the geometry with a `Plot`; a Jinja template draws it with the macros in
`chart.jinja`; `charts.css` gives the colours. Templates escape all text.
"""

from sls.charts.markup import render, stylesheet
from sls.charts.plot import Plot
from sls.charts.scales import Linear, Log, Scale, Squeezed

__all__ = ["Linear", "Log", "Plot", "Scale", "Squeezed", "render", "stylesheet"]
