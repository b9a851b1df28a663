"""Wherever a clause is shown or named, its constraint comes first, and stays the user's text."""

import csv
import html
import re

import pytest
from bokeh.models import Axis

import sls
from sls.algorithms import ALGORITHMS
from sls.formats.trace_csv import save_csv
from sls.maps.sentences import about_a_valley
from sls.maps.surveying import survey
from sls.runs.names import clauses_name
from tests.views.texts import PLACED, awkward_formula, text_of
from views.figures.registry import DETAILS, drawn, offered
from views.lessons.facts import fact
from views.lessons.questions import QUESTIONS

FORMULA = awkward_formula()
CONSTRAINT_OF = {clause: name for name, clauses in FORMULA.groups.items() for clause in clauses}
NAMED_CLAUSE = re.compile(r"\bclauses? (\d+)")


def run_of(algorithm, steps=60, formula=FORMULA):
    run = sls.Run(formula, algorithm)
    run.advance(steps)
    return run


def as_seen(markup):
    return html.unescape(re.sub(r"<(?!/?b>)[^>]*>", "", markup))


def named_clauses(text):
    """How many of the formula's clauses a text names. Each must follow its constraint."""
    found = [match for match in NAMED_CLAUSE.finditer(text) if int(match[1]) in CONSTRAINT_OF]
    for match in found:
        name, before = CONSTRAINT_OF[int(match[1])], text[: match.start()].rstrip(" (")
        assert before.endswith(name[-7:]) and name[:8] in before[-len(name) :], text
    return len(found)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_in_every_explanation(algorithm):
    run = run_of(algorithm)
    for step in range(run.steps + 1):
        at = run.at(step)
        count = named_clauses(at.explanation)
        assert "?" not in at.explanation
        if at.taken.transfers or (
            len(at.taken.bumped) == 1 and at.taken.bumped[0] in CONSTRAINT_OF
        ):
            assert count


@pytest.mark.parametrize("algorithm", ["walksat", "paws", "ddfw", "anc", "pawsi", "cmcf"])
def test_in_every_view_of_a_step(algorithm):
    run = run_of(algorithm)
    for name in ["karnaugh", *offered(run, DETAILS)]:
        texts = [text_of(name, run, step) for step in range(run.steps - 5, run.steps + 1)]
        count = sum(named_clauses(as_seen(text)) for text in texts)
        may_name_none = name == "island" or (name == "pseudocode" and algorithm != "walksat")
        assert count or may_name_none or (algorithm, name) == ("anc", "weights"), name
        assert not re.search("<b>.*</(span|td)>", "\n".join(texts)), name


def test_a_long_name_is_whole_in_a_tooltip():
    run = run_of("walksat", 0, FORMULA)
    text, name = text_of("clauses", run, 0), PLACED.format(3)
    assert name not in as_seen(text) and f'title="{html.escape(name)}"' in text
    assert f'title="x34 (helper of {html.escape(name)})"' in text


@pytest.mark.parametrize("view", ["false-clauses", "interactions"])
def test_in_the_evidence_of_a_diagnosis(view):
    assert named_clauses(text_of(view, run_of("walksat", 500), 500))


def test_an_axis_is_not_typeset():
    formula = sls.Formula([[1, 2], [-1, 2], [1, -2], [-1, -2]], names={1: "$$a$$", 2: r"\(b\)"})
    figure, _ = drawn("churn", run_of("walksat", 50, formula), 50)
    labels = [
        label for axis in figure.plot.select(Axis) for label in axis.major_label_overrides.values()
    ]
    assert {"$$a$$", r"\(b\)"} < {label.replace("\u200b", "") for label in labels}
    assert not any("$$" in label or r"\(" in label for label in labels)  # Bokeh seeks them anywhere


def test_in_a_symptom():
    clauses = [[1], *[[-1]] * 6, *([2, v] for v in range(3, 40))]
    formula = sls.Formula(clauses, groups=["wanted", *[None] * (len(clauses) - 1)])
    findings = run_of("gsat", 2000, formula).diagnose().findings
    (finding,) = [each for each in findings if each.verdict == "outvoted"]
    assert "wanted (clause 1) is false" in finding.sentence


def test_in_a_valley():
    found = survey(FORMULA, ["gsat:restart=0"], 4, 300)
    assert sum(named_clauses(about_a_valley(found, valley)) for valley in found.valleys.valleys)


def test_in_a_lesson():
    run = run_of("anc", 0)
    run.advance(100, until="resolvent_added")
    after = run.at(run.steps)
    false = CONSTRAINT_OF[int(after.before.false_clauses[0])]
    assert fact("false_clauses", after.before).startswith(false[:8])
    parents = [CONSTRAINT_OF[parent] for parent in after.taken.additions[0].parents]
    assert all(name[:8] in QUESTIONS["resolvent"](after).text for name in parents)


def test_in_a_move_that_cannot_be_made():
    formula = sls.Formula([[1], [2]], groups=["rain", "sun"])
    state = sls.Run(formula, "walksat", start=[1, -2]).trace.seek(0).state
    with pytest.raises(sls.InputError, match=r"rain \(clause 1\) is true"):
        sls.Resolve(1, 2).words(state, formula)


def test_in_the_last_column_of_a_trace(tmp_path):
    formula = sls.Formula([[1], [-1]], groups=["=1+1", None])
    save_csv(run_of("walksat", 4, formula).trace, tmp_path / "trace.csv")
    heading, *rows = csv.reader((tmp_path / "trace.csv").read_text("utf-8-sig").splitlines())
    pairs = {(row[heading.index("clause")], row[-1]) for row in rows}
    assert heading[-1] == "constraint" and pairs == {("", ""), ("1", "'=1+1"), ("2", "")}


@pytest.mark.parametrize(
    ("clauses", "words"),
    [
        ([1200], "clause 1,200"),
        (range(1000, 1009), "clauses 1,000, 1,001, 1,002, 1,003 and 5 more"),
        ([1, 2, 3, 1200], "a (3 clauses) and clause 1,200"),
        ([4, 5, 6, 1], "b (clause 4), c (clause 5), d (clause 6) and 1 more clause"),
    ],
)
def test_several_clauses_in_a_sentence(clauses, words):
    formula = sls.Formula([[1]] * 1200, groups=[*"aaabcd", *[None] * 1194])
    assert clauses_name(formula, clauses) == words
