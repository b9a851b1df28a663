import html
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import sample_instances
import sls
import views

ROOT = Path(__file__).parents[2]


def outputs_of(name):
    notebook = nbformat.read(ROOT / "examples" / name, 4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": ROOT}}).execute()
    outputs = [out for cell in notebook.cells for out in cell.get("outputs", [])]
    assert not [out for out in outputs if "Traceback" in out.get("text", "")]
    return [out["data"] for out in outputs if out.get("data")]


def test_the_notebook_of_stills_runs_and_displays():
    pages = [html.unescape(data.get("text/html", "")) for data in outputs_of("circles.ipynb")]
    frames = [page for page in pages if "<iframe" in page]
    assert len(frames) == 5
    assert all('"name":"Figure"' in html.unescape(frame) for frame in frames)


def test_the_live_notebook_drives_an_explorer_and_restyles_a_figure():
    *_, explorer, explanation, figure = (str(data) for data in outputs_of("explorer.ipynb"))
    assert "Step 3,400, by WEIGHT" in explorer
    assert "No flip brings the" in explanation
    assert "crimson" in figure


def test_a_view_that_does_not_apply_is_refused_with_those_that_do():
    run = sls.Run(sample_instances.load("queens"), "walksat")
    with pytest.raises(sls.InputError, match=r"Choose from: trajectory, .*problem"):
        views.show(run, 0, "island")
