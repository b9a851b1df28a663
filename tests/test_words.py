"""People read "false clauses", "weighted sum" and "assignment", whatever the code calls them."""

import ast
import re
from pathlib import Path

import pytest
from jinja2 import nodes

import sample_instances
from sls import Run
from sls.cli import app
from sls.generators import generate
from tests.views.texts import text_of
from views.assets import TEMPLATES
from views.figures.registry import FIGURES, offered

ROOT = Path(__file__).parents[1]
CODE_WORDS = re.compile(r"(?<![\w$@`{-])(unsat|overlaps?|cells?)(?![\w`])", re.IGNORECASE)
ON_KARNAUGH_MAPS = {"karnaugh.py", "karnaugh.jinja", "01-cells-and-covering.md"}  # they have cells
NAME_THE_CODE = {"snapshot.py", "moments.py", "glossary.md"}  # a repr, a lesson's keyword, synonyms


def code_words(text, has_cells=False):
    found = {word.lower() for word in CODE_WORDS.findall(text)}
    return found - {"cell", "cells"} if has_cells else found


def phrases_in(path):
    """What a source file may show. A lone word in lower case is taken for a key."""
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        return [source.replace("predict: overlap", "")]
    if path.suffix == ".jinja":
        tree = TEMPLATES.parse(source)
        texts = [node.data for node in tree.find_all(nodes.TemplateData)]
        return texts + [str(node.value) for node in tree.find_all(nodes.Const)]
    found, everything = [], list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in everything if isinstance(node, ast.Expr)}
    for node in everything:
        if isinstance(node, ast.Constant) and node not in docstrings:
            found += [node.value] * bool(re.search("[ A-Z]", str(node.value)))
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "counted":
            found += [getattr(noun, "value", "") for noun in node.args[1:]]
    return [phrase for phrase in found if isinstance(phrase, str)]


def test_no_message_template_or_lesson_has_the_codes_words():
    paths = [
        path
        for package in ("sls", "views")
        for suffix in ("py", "jinja", "md")
        for path in (ROOT / package).rglob(f"*.{suffix}")
        if path.name not in NAME_THE_CODE
    ]
    offending = [
        f"{path.relative_to(ROOT)}: {line}"
        for path in paths
        for phrase in phrases_in(path)
        for line in phrase.splitlines()
        if code_words(line, path.name in ON_KARNAUGH_MAPS)
    ]
    assert len(paths) > 300 and offending == []


@pytest.mark.parametrize("algorithm", ["walksat", "anc"])
def test_no_figure_shows_them(algorithm):
    run = Run(generate("random", 1, variables=12, ratio=8), algorithm)
    run.advance(60)
    for name in offered(run, FIGURES):
        text = re.sub(r"<[^>]*>", " ", text_of(name, run, run.steps // 2))
        assert not code_words(text, name == "karnaugh"), name
        assert algorithm == "anc" or "weighted sum" not in text.lower(), name


@pytest.mark.parametrize("command", app.registered_commands, ids=lambda c: c.callback.__name__)
def test_no_help_shows_them(flipscope, command):
    code, output, _ = flipscope(command.name or command.callback.__name__, "--help")
    assert code == 0 and not code_words(output)


@pytest.mark.parametrize("command", ["info", "solve", "diagnose", "map"])
def test_no_command_prints_them(flipscope, tmp_path, command):
    flipscope(
        "generate", "random", "--set", "variables=12", "--set", "ratio=8", "-o", tmp_path / "f.cnf"
    )
    limit = () if command == "info" else ("--max-steps", 300)
    _, output, errors = flipscope(command, tmp_path / "f.cnf", *limit)
    assert output and not code_words(output + errors)


@pytest.mark.parametrize("algorithm", ["gsat", "weight", "paws", "ddfw", "anc"])
def test_a_step_speaks_of_a_weighted_sum_only_once_there_is_one(algorithm):
    run = Run(sample_instances.load("pigeonhole"), algorithm)
    run.advance(60)
    for step in range(1, run.steps + 1):
        before, words = run.at(step - 1), run.at(step).explanation
        is_plain = set(before.weights[1:]) == {1} and not before.added_clauses
        assert ("the number of false clauses" if is_plain else "the weighted sum") in words
