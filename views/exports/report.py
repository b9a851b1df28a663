"""The papers' experiments as one HTML file that needs nothing else."""

from bokeh.document import Document
from bokeh.embed import components
from bokeh.events import DocumentReady
from bokeh.models import CustomJS, Plot
from bokeh.resources import Resources

from sls.experiments.claims import VERDICTS, Section, count_verdicts
from sls.experiments.evidence import Evidence
from sls.experiments.experiment import Paper
from views.assets import render
from views.figures.appearance import Appearance, FigureStyles
from views.figures.palette import css_variables
from views.figures.registry import figure_for
from views.figures.stacked_rows import height_for

Results = list[tuple[Paper, list[Section]]]

DARKEN = """
if (matchMedia("(prefers-color-scheme: dark)").matches)
  for (const [model, name, value] of changes) model[name] = value
"""


def report(results: Results, command: str) -> str:
    plots = {
        (section.title, caption): plot_of(evidence, caption)
        for _, sections in results
        for section in sections
        for caption, evidence in section.evidence.items()
    }
    document = Document()
    for plot in plots.values():
        document.add_root(plot)
    changes = [
        change for plot in plots.values() for change in FigureStyles(plot).under(Appearance("dark"))
    ]
    document.js_on_event(DocumentReady, CustomJS(args={"changes": changes}, code=DARKEN))
    script, places = components(list(plots.values()))
    return render(
        "exports/report.jinja",
        results=results,
        command=command,
        tally=count_verdicts,
        verdicts=VERDICTS,
        themes={theme: css_variables(theme) for theme in ("light", "dark")},
        places=dict(zip(plots, places, strict=True)),
        libraries=Resources("inline", components=["bokeh"]).js_raw,
        script=script,
    )


def plot_of(evidence: Evidence, caption: str) -> Plot:
    figure = figure_for(evidence)()
    figure.draw(evidence)
    figure.plot.update(sizing_mode="stretch_width", height=height_for(evidence))
    figure.plot.html_attributes["aria-label"] = f"{caption}. {figure.description}"
    return figure.plot
