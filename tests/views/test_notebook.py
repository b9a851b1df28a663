import html
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import sample_instances
import sls
import views

ROOT = Path(__file__).parents[2]


def test_the_example_notebook_runs_and_displays():
    notebook = nbformat.read(ROOT / "examples" / "circles.ipynb", 4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}}).execute()
    outputs = [
        out["data"] for cell in notebook.cells for out in cell.get("outputs", []) if "data" in out
    ]
    frames = [
        html.unescape(data["text/html"])
        for data in outputs
        if "<iframe" in data.get("text/html", "")
    ]
    assert len(frames) == 5
    assert all('<svg class="chart"' in frame for frame in frames[1:])
    assert not any("could not be drawn" in frame for frame in frames)


def test_a_view_that_does_not_apply_is_refused_with_those_that_do():
    run = sls.Run(sample_instances.load("queens"), "walksat")
    with pytest.raises(sls.InputError, match=r"Choose from: trajectory, .*problem"):
        views.show(run, 0, "island")
