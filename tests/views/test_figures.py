"""Figures and explorers as a program uses them, with no browser. The oracles are plain Python."""

import ast
import itertools
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from bokeh.core.validation import check_integrity

import sample_instances
import sls
import views
from sls.algorithms import ALGORITHMS
from sls.generators import generate
from tests.views.oracles import ORACLES
from views.figures.appearance import Appearance, FigureStyles
from views.figures.palette import DARK
from views.figures.registry import DETAILS, EXPLORE, FIGURES, drawn, offered
from views.figures.step_texts import AllClauses


def run_of(key, algorithm, steps=300):
    run = sls.Run(sample_instances.load(key), algorithm)
    run.advance(steps)
    return run


def data_of(plot, name):
    return plot.select_one({"name": name}).data_source.data


def check(kind, run, step):
    figure, _ = drawn(kind.name, run, step)
    ORACLES[kind.__name__](figure, run, run.at(step))
    if figure.plot:
        assert not check_integrity(figure.plot.references()).error
        assert figure.plot.html_attributes["aria-label"]


def test_every_figure_has_an_oracle():
    assert {kind.__name__ for kind in FIGURES} == set(ORACLES)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_view_of_a_step_draws_what_the_run_holds(algorithm):
    run = run_of("colouring" if algorithm == "pawsi" else "queens", algorithm)
    for kind in offered(run, EXPLORE + DETAILS).values():
        check(kind, run, run.steps if kind.name == "added" else (run.steps + 1) // 2)


@pytest.fixture(scope="module")
def stuck():
    run = sls.Run(generate("random", 1, variables=12, ratio=8), "walksat")
    run.advance(120)
    assert run.status == "unknown"
    return run


@pytest.mark.parametrize("kind", [AllClauses, *(k for k in FIGURES if k not in EXPLORE + DETAILS)])
def test_every_other_figure_draws_what_the_run_holds(kind, stuck):
    if kind.name == "tuning":  # only a run that can be cured is tuned
        stuck = sls.Run(sample_instances.load("random-250"), "walksat", noise=0.9)
        stuck.advance(20_000)
    elif kind.name == "trouble":  # few enough steps for all to be read
        stuck = run_of("pigeonhole", "walksat", 120)
    elif not kind.applies(stuck):  # it needs names or groups
        stuck = run_of("roster-course", "walksat", 20_000)
    check(kind, stuck, 60)


def test_a_notebook_can_show_any_figure(stuck):
    for name, words in {"plateau": "Plateau", "space": "Zoomed out"}.items():
        assert words in views.show(stuck, 60, name).page


@pytest.mark.parametrize("clauses", [[], [[]], [[1]], [[1], [-1]], [[1, -1]]])
def test_the_smallest_formulas_are_drawn(clauses):
    run = sls.Run(sls.Formula(clauses), "weight")
    run.advance(5)
    assert "Step 0" in views.show(run).page


def test_the_map_shows_each_cells_overlap_in_its_place():
    run = run_of("four-variables", "weight")
    plot, weights = views.figure("karnaugh", run, run.steps), run.at(run.steps).weights
    cells = data_of(plot, "cells")
    shown = {
        plot.y_range.factors[int(y)] + plot.x_range.factors[int(x)]: text.lstrip("★")
        for x, y, text in zip(cells["x"], cells["y"], cells["text"], strict=True)
    }
    for bits in map("".join, itertools.product("01", repeat=4)):
        false = [
            number
            for number, clause in enumerate(run.formula.clauses, 1)
            if all(bits[abs(literal) - 1] == "01"[literal < 0] for literal in clause)
        ]
        assert float(shown[bits]) == weights[false].sum()


def test_the_trajectory_of_walksat_has_its_local_minima_and_loses_no_spike():
    run = run_of("pigeonhole", "walksat", 50_000)
    plot = views.figure("trajectory", run)
    assert "local minimum ●" in plot.yaxis[0].major_label_overrides.values()
    assert "orange" in data_of(plot, "lanes")["hue"]
    outline = data_of(plot, "unsat")["unsat"]
    assert (outline.min(), outline.max()) == (run.trace.unsat.min(), run.trace.unsat.max())


def test_no_cell_covers_a_rings_number():
    run = run_of("one-solution-100", "weight", 2000)
    for step in range(100, run.steps, 190):
        plot = views.figure("circles", run, step)
        cells, numbers = data_of(plot, "cells"), data_of(plot, "ring numbers")
        assert len(numbers["x"])
        for x, y in zip(numbers["x"], numbers["y"], strict=True):
            assert (np.hypot(cells["x"] - x, cells["y"] - y) > cells["radius"]).all()


def test_moved_weight_shows_on_the_map_with_each_cells_change():
    run = sls.Run(sample_instances.load("one-solution-100"), "ddfw")
    run.advance(10_000, until="weight_transfer")
    plot = views.figure("karnaugh", run, run.steps)
    assert set(data_of(plot, "covered")["by"]) == {"gainer", "donor"}
    names = [title.text for title in (plot.left[-1], plot.above[-1])]
    variables = [int(name[1:]) for name in " ".join(names).split()]
    after, gains = run.at(run.steps), data_of(plot, "gains")
    moved = after.weights - after.before.weights
    assert len(gains["text"]) and moved.sum() == 0
    for x, y, text in zip(gains["x"], gains["y"], gains["text"], strict=True):
        cell = after.cell.copy()
        cell[variables] = list(
            map(int, plot.y_range.factors[int(y)] + plot.x_range.factors[int(x)])
        )
        false = [
            n
            for n, c in enumerate(run.formula.clauses, 1)
            if all(cell[abs(v)] != (v > 0) for v in c)
        ]
        assert float(text.replace("−", "-")) == moved[false].sum()


def test_the_flip_just_made_is_marked_tabu_and_noise_is_on_the_second_axis():
    plot = views.figure("karnaugh", run_of("pigeonhole", "gsat-tabu"), 50)
    assert "⊘" in data_of(plot, "statuses")["text"]
    plot = views.figure("trajectory", run_of("pigeonhole", "adaptnovelty+", 3000))
    assert plot.right[0].axis_label == "noise" and 0 < data_of(plot, "overlay")["value"].max() <= 1


def test_names_are_shown_and_stay_text():
    run = sls.Run(sls.parse("c var 1 <b>rain\nc var 2 wet\np cnf 2 2\n1 2 0\n-1 2 0"), start=[1])
    table = views.figure("choice", run).children[0].text
    assert "¬&lt;b&gt;rain ∨ wet" in re.sub("</?span.*?>", "", table) and "<b>" not in table
    assert "¬<b>rain ∨ wet" in "".join(data_of(views.figure("karnaugh", run), "cells")["tip"])


def test_every_colour_of_a_figure_has_a_dark_twin():
    run = run_of("queens", "weight")
    for name in ("trajectory", "circles", "karnaugh", "weights", "problem"):
        styles = FigureStyles(views.figure(name, run, 5))
        light = [value for _, key, value in styles.under(Appearance()) if key.endswith("color")]
        assert len(light) > 5 and {colour for colour in light if colour.startswith("#")} <= set(
            DARK
        )


def test_an_explorers_run_and_step_work_both_ways():
    run, other, seen = run_of("pigeonhole", "walksat"), run_of("queens", "paws"), []
    explorer = views.Explorer(run, step=40)
    layout = explorer.__panel__()
    explorer.param.watch(lambda change: seen.append(change.new), "step")

    def explanation():
        (pane,) = layout.select(
            lambda part: "account" in getattr(getattr(part, "object", None), "css_classes", ())
        )
        return pane.object.elements[0].html

    explorer.step = 41
    assert run.at(41).explanation in explanation()
    explorer.store.seek(7)
    assert seen == [41, 7]
    explorer.run = other
    assert other.at(7).explanation in explanation()
    with pytest.raises(sls.InputError, match="needs a Run"):
        views.Explorer("queens.cnf")


def test_no_private_name_of_another_library_is_used():
    """Only three files do, as workarounds. `_esm` is in Panel's documentation."""
    found = [
        f"{path.name}: {node.attr}"
        for path in Path(views.__file__).parent.rglob("*.py")
        if path.name not in ("panel_bases.py", "sockets.py", "bokeh_defaults.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.endswith("__")
        and node.attr not in ("_replace", "_asdict", "_fields", "_exit")  # Python documents these
        and ast.unparse(node.value) not in ("self", "cls", "super()", "previous")
    ]
    assert found == []


@pytest.mark.slow
def test_mypy_sees_through_param_and_panel(tmp_path):
    (tmp_path / "typo.py").write_text(
        "from views.parts.view import View\n"
        "def use(view: View) -> None:\n"
        "    view.store.run.advnce()\n"
        "    view.controls.button('Go').on_clck(print)\n"
    )
    command = [sys.executable, "-m", "mypy", tmp_path / "typo.py"]
    found = subprocess.run(
        command, cwd=Path(views.__file__).parents[1], capture_output=True, text=True
    )
    assert found.stdout.count("error:") == 2
    assert 'has no attribute "advnce"' in found.stdout and '"on_clck"' in found.stdout
