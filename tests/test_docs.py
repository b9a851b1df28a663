"""The manual's examples run, its links lead somewhere, and its limits are the real ones."""

import io
import random
import re
import shlex
from pathlib import Path

import pytest

import sample_instances
import sls
import views
from sls.algorithms import ALGORITHMS
from sls.diagnosis import Diagnosis
from sls.model import limits
from sls.run import parse_trace
from views.lessons import cards, lesson, moments, prepared_stop, settings
from views.lessons.facts import FACTS
from views.lessons.questions import QUESTIONS
from views.parts.player import Player

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return (ROOT / "docs" / page).read_text()


def examples(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)
    assert found
    return found


@pytest.fixture
def ample_time(monkeypatch):
    """On a busy machine, a diagnosis with its usual budget may skip the cure."""
    monkeypatch.setattr(Diagnosis.find_cause, "__defaults__", (3600, None))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    ALGORITHMS.pop("tabu", None)


@pytest.mark.slow
@pytest.mark.parametrize("page", ["using.md", "teaching.md"])
def test_the_commands_run(page, scratch, flipscope, monkeypatch):
    (scratch / "tabu.py").write_text(examples("teaching.md", "python")[0])
    for line in "".join(examples(page, "sh")).splitlines():
        *piped, command = map(shlex.split, line.split(" | "))
        text = piped[0][1] if piped else ""  # of `echo`
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        code, _, errors = flipscope(*command[1:])
        assert code == (10 if " solve " in line else 0), errors


@pytest.mark.slow
def test_the_examples_of_an_own_problem_run(scratch, flipscope, capsys, ample_time):
    for line in examples("own-problem.md", "sh")[0].splitlines():
        code, output, errors = flipscope(*shlex.split(line)[1:])
        assert code == 0, errors
    assert "cannot all hold. All are about day4." in output
    exec(examples("own-problem.md", "python")[0], {})
    assert "'held art', 'one_hall slot1'" in capsys.readouterr().out
    (text,) = re.findall(r"```\n(c var.*?)```", text_of("own-problem.md"), re.DOTALL)
    assert sls.parse(text).groups == {"one_shift nurse1 day1": [1], "cover day1 early": [2]}


@pytest.mark.slow
def test_the_homework_is_done_and_marked(scratch, flipscope):
    generate, mark = (
        shlex.split(line)[1:] for line in examples("teaching.md", "console") if "sudoku.cnf" in line
    )
    assert flipscope(*generate)[0] == 0
    (solver,) = (text for text in examples("teaching.md", "python") if "Recorder" in text)
    (scratch / "answers").mkdir()
    for name, text in {"right": solver, "wrong": solver.replace("< 0.2", "> 0.2")}.items():
        random.seed(1)
        exec(text.replace("20_000", "3_000"), {})
        (scratch / "walksat.flips").rename(f"answers/{name}.flips")
    code, table, _ = flipscope(*mark)
    assert code == 3 and solver.count("# added") == 3
    assert re.search(r"right.flips +legal +yes .*\n.*wrong.flips +illegal .*reversed", table)
    (log,) = re.findall(r"```\n(1 -2 3 0.*?)```", text_of("teaching.md"), re.DOTALL)
    assert parse_trace(sls.Formula([[1, 2, 3]] * 7), log.encode(), "log").at(3).weights[7] == 2.5


def test_the_python_example_runs(scratch, capsys, ample_time):
    exec(examples("using.md", "python")[0], {})
    assert "No flip brings the" in capsys.readouterr().out
    assert (scratch / "cured.flips").exists()


@pytest.mark.slow
def test_the_readmes_example_names_a_cure(monkeypatch, capsys, ample_time):
    monkeypatch.chdir(ROOT)
    exec(examples("../README.md", "python")[0], {})
    assert "the same GSAT solves 6 of 6 runs" in capsys.readouterr().out


@pytest.mark.slow
def test_the_example_view_plays():
    made = {}
    exec(examples("architecture.md", "python")[0], made)
    run = sls.Run(sample_instances.load("random-20"))
    run.advance(3)
    explorer = views.Explorer(run)
    player = next(view for view in explorer.descendants() if isinstance(view, Player))
    card = made["BreaksCard"](explorer, player)
    explorer.step = 2
    shown = card.children[0].figure.bars.data["top"]
    assert shown.tolist() == run.at(2).breaks[1:].tolist()


def test_the_example_lesson_can_be_prepared():
    parsed = lesson.parse(examples("teaching.md", "markdown")[0], Path("example.md"))
    prepared = prepared_stop.prepare_stop(parsed, parsed.stops[0])
    assert "by 2" in prepared.sequel
    assert sum(prepared.question.answers.values()) == 1


def test_the_teachers_page_lists_all_that_a_lesson_can_say():
    names = [
        *(f"${fact}" for fact in FACTS),
        *QUESTIONS,
        *settings.CHECKS,
        *cards.CARDS,
        *moments.SINGLES,
    ]
    assert [name for name in names if f"`{name}`" not in text_of("teaching.md")] == []


def test_the_stated_limits_are_the_real_ones():
    for name, value in vars(limits).items():
        if name.isupper() and name not in ("MEGABYTE", "STEPS", "SEED"):
            stated = f"{value // limits.MEGABYTE:,} MB" if name.endswith("BYTES") else f"{value:,}"
            assert f"| {stated} |" in text_of("formats.md"), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
