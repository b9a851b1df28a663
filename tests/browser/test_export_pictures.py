"""`flipscope export` draws runs and batches."""

import os
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import Error

import sample_instances
import sls
from sls.cli import export_picture
from sls.formats import dimacs
from tests.browser.harness import ROOT
from tests.browser.pictures import AWKWARD, frames_of, texts_in, unlikeness, words_in
from tests.experiments.test_costs import weighted
from views.exports.browser import launch
from views.figures.palette import CARD, DARK

WITHOUT_PLAYWRIGHT = "import sys; sys.modules['playwright'] = None; import sls.cli.__main__"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    formula = sls.Formula(sample_instances.load("pigeonhole").clauses, name=AWKWARD)
    run = sls.Run(formula, "weight")
    run.advance(400)
    run.save("r.flips")
    return run


@pytest.fixture
def export(flipscope, browser, run, monkeypatch):
    """Gives the file, or else the error. A thread can have only one Playwright, so it is shared."""
    monkeypatch.setattr(export_picture, "open_browser", lambda: nullcontext(browser))

    def command(line):
        code, _, errors = flipscope("export", *line.split())
        output = Path(line.split()[2])
        assert output.exists() == (code == 0)
        return errors if code else output

    return command


def in_a_process(*arguments, **environment):
    command = [sys.executable, *arguments, "export", "r.flips", "-o", "x.png"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_the_command_finds_a_browser_and_draws_for_print(run):
    assert in_a_process("-m", "sls.cli").returncode == 0
    with Image.open("x.png") as image:
        assert image.width >= 2000 and round(image.info["dpi"][0]) == 300


@pytest.mark.parametrize(
    ("arguments", "environment", "words"),
    [
        (["-c", WITHOUT_PLAYWRIGHT], {}, 'pip install ".[pictures]"'),
        (["-m", "sls.cli"], {"FLIPSCOPE_BROWSER": "nowhere"}, 'FLIPSCOPE_BROWSER is "nowhere"'),
    ],
)
def test_what_is_missing_is_said_before_the_run_is_read(run, arguments, environment, words):
    Path("r.flips").write_text("not a run")
    done = in_a_process(*arguments, **environment)
    assert done.returncode == 1 and words in done.stderr and done.stderr.count("\n") == 1


def test_with_no_browser_at_all_it_says_how_to_get_one(monkeypatch):
    def refuse(**_):
        raise Error("Executable doesn't exist")

    monkeypatch.delenv("FLIPSCOPE_BROWSER", raising=False)
    with pytest.raises(sls.InputError, match="playwright install chromium"):
        launch(SimpleNamespace(chromium=SimpleNamespace(launch=refuse)))


def test_by_default_it_draws_all_of_explore(export, run):
    path = export("r.flips -o x.svg --step 77")
    titles = {"Trajectory", "Wandering in circles", "Karnaugh map", "This step"}
    assert {*titles, "Step 77", "current", AWKWARD} <= set(texts_in(path))
    assert run.at(77).explanation in words_in(path)


def test_first_and_last_are_the_steps_in_view(export):
    texts = texts_in(export("r.flips -o x.svg --view trajectory --first 200 --last 260"))
    ticks = [int(text) for text in texts if text.isdigit() and int(text) > 50]
    assert ticks and all(200 <= tick <= 260 for tick in ticks) and "Step 200" in texts


def test_the_frames_of_a_gif_are_the_pictures_of_its_steps(export):
    look = "--view circles,karnaugh --size 700x420 --theme dark"
    path = export(f"r.flips -o x.gif {look} --first 20 --last 23 --speed 10")
    with Image.open(path) as gif:
        assert (gif.size, gif.n_frames, gif.info["duration"]) == ((700, 420), 4, 100)
    frames = frames_of(path)
    still = Image.open(export(f"r.flips -o x.png {look} --step 20 --scale 1")).convert("RGB")
    assert abs(np.array(still, int) - np.array(frames[0], int)).mean() < 0.5
    assert unlikeness(frames[0], frames[-1]) > 0.01
    assert {"#" + bytes(frame.getpixel((300, 45))).hex() for frame in frames} == {DARK[CARD]}


@pytest.mark.parametrize(
    ("batch", "charts"),
    [
        (
            "random:variables=20,seed=1 -a walksat -a gsat --sweep noise=0.6,0.2,0.4",
            {
                "": "Sweep .* 0.2 0.4 0.6 noise",
                "--view box-plots --measure flips": "walksat:noise=0.2 .* gsat .* flips",
            },
        ),
        (
            "random:variables=20 -a walksat --sweep ratio=3,6",
            {"": "Satisfiability and run length On random:variables=20 .* share satisfiable"},
        ),
        ("w.wcnf -a spb -a nuwls", {"--target 7": "Best cost On w.wcnf .* a cost of 7.* nuwls"}),
    ],
)
def test_a_batch_is_drawn_from_its_csv(flipscope, export, batch, charts):
    Path("w.wcnf").write_text(dimacs.write(weighted(2)))
    terms = "--runs 4 --max-steps 2000 --csv b.csv"
    assert flipscope("compare", *batch.split(), *terms.split())[0] == 0
    for options, pattern in charts.items():
        assert re.search(pattern, words_in(export(f"b.csv -o x.svg {options}")))
    assert 'There is no chart of this batch "revisits"' in export("b.csv -o y.svg --view revisits")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("r.flips -o x.svg --view circels", 'Did you mean "circles"?'),
        ("r.flips -o x.svg --view island", 'This run has no view "island"'),
        ("r.flips -o x.png --step 401", "--step must be a whole number from 0 to 400"),
        ("r.flips -o x.png --first 9 --last 3", "--last must be a whole number from 9 to 400"),
        ("r.flips -o x.gif --first 9 --last 9", "--first must be a whole number from 0 to 8"),
        ("r.flips -o x.gif --first 500", "--first must be a whole number from 0 to 399"),
        ("r.flips -o x.gif --first 0 --last 300", "at most 300 steps"),
        ("r.flips -o x.gif --view mobility", "would be the same at every step"),
        ("r.flips -o x.gif --speed nan", "--speed must be a number from 0.1 to 50"),
        ("r.flips -o x.gif --step 3", "--step does not apply to a GIF"),
        ("r.flips -o x.png --size big", "such as 900x500"),
        ("r.flips -o x.png --size 900x5", "from 200 to 4,000"),
        ("r.flips -o x.png --size 4000x4000 --scale 2", "too large"),
        ("r.flips -o x.png --theme blue", 'There is no theme "blue"'),
        ("r.flips -o x.png --target 3", "--target does not apply to a run"),
        ("r.flips -o x.html --view circles", "--view does not apply to a web page"),
        ("r.flips -o x.pdf", "Use .html, .svg, .png or .gif"),
        ("b.csv -o x.gif", "A batch is drawn as PNG or SVG"),
        ("b.csv -o x.svg", "b.csv, line 1: these are not the columns of a batch"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(export, line, words):
    Path("b.csv").write_text("step,unsat\n0,3\n")
    assert words in export(line)
