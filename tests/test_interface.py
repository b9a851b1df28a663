"""What programs, scripts and links may rely on. Add to these lists; never take from them."""

import inspect
import json
import re
from pathlib import Path

import pytest
import typer

import sample_instances
import sls
import views
from sls.algorithms import ALGORITHMS
from sls.cli import app
from sls.generators import GENERATORS, generate
from tests import inputs
from views.shell import links, tabs

PAGE = (Path(__file__).parents[1] / "docs" / "interface.md").read_text()
PINNED = json.loads((Path(__file__).parent / "interface.json").read_text())
UNCALLED = ("InputError", "Kind", "Event", "Snapshot", "Position")
ATTRIBUTES = {
    "Run": "status steps flips evaluations seconds best_unsat event_counts "
    "assignment best_assignment best_cost stopped formula seed trace warnings",
    "Formula": "variables clauses name comments meanings groups costs warnings notation",
    "Snapshot": "step assignment unsat cost best_cost overlap explanation added_clauses "
    "is_local_minimum is_strict_minimum false_clauses weights change",
    "Event": "kind step variable clauses parents donor",
}


def signature(function):
    """Names, kinds and defaults, without the types."""
    parameters = inspect.signature(function).parameters.values()
    return str(
        inspect.Signature([p.replace(annotation=p.empty) for p in parameters if p.name[0] != "_"])
    )


def flags(command):
    return [
        flag
        for option in command.params
        for flag in option.opts + option.secondary_opts
        if flag[0] == "-"
    ]


def defaults(registry):
    return {key: declared().values() for key, declared in registry.items()}


def interface():
    functions = {f"sls.{name}": getattr(sls, name) for name in sls.__all__ if name not in UNCALLED}
    functions |= {
        f"sls.Run.{name}": getattr(sls.Run, name)
        for name in ("step", "advance", "at", "fork", "by_hand", "diagnose", "save")
    }
    functions |= {
        f"sls.Recorder.{name}": getattr(sls.Recorder, name) for name in ("flip", "bump", "restart")
    }
    functions |= {
        "sls.Formula.softened": sls.Formula.softened,
        "sls.generate": generate,
        "sample_instances.load": sample_instances.load,
        "views.show": views.show,
        "views.figure": views.figure,
    }
    commands = typer.main.get_command(app).commands
    return {
        "names": sls.__all__,
        "signatures": {name: signature(function) for name, function in functions.items()},
        "position": sorted(name for name in vars(sls.Position) if name[0] != "_"),
        "events": list(sls.Kind),
        "commands": {name: flags(command) for name, command in commands.items()},
        "algorithms": defaults(ALGORITHMS),
        "generators": defaults(GENERATORS),
        "samples": list(sample_instances.SAMPLES),
        "links": [*links.PARAMETERS, *tabs.TABS],
    }


@pytest.mark.parametrize("part", PINNED)
def test_the_interface_is_as_pinned(part):
    assert interface()[part] == PINNED[part]


def test_the_interface_is_documented():
    words = set(re.findall(r"[\w-]+", PAGE))
    assert {*PINNED["names"], *PINNED["events"], *PINNED["links"]} <= words
    for command, options in PINNED["commands"].items():
        (row,) = re.findall(rf"^\| `{command}(?: |` \| \|).*", PAGE, re.MULTILINE)
        assert re.findall(r"`(-[\w-]+)`", row) == options


def test_the_documented_signatures_are_the_real_ones():
    real = {re.sub(r"sls\.\w+\.", "", name): text for name, text in PINNED["signatures"].items()}
    for name, arguments in re.findall(r"`([\w.]+)\((.*?)\)`", PAGE):
        bare = re.sub(r"=('.*?'|\(\)|\w+)|self(, )?", "", real[name.replace(".generators", "")])
        assert bare == f"({arguments})", name


def test_the_documented_attributes_exist():
    run = sls.Run(sample_instances.load("random-20"))
    things = {"Run": run, "Formula": run.formula, "Event": run.step()[0], "Snapshot": run.at(1)}
    for name, attributes in ATTRIBUTES.items():
        for attribute in attributes.split():
            assert hasattr(things[name], attribute) and f"`{attribute}`" in PAGE


@pytest.mark.parametrize("command", ["info", "solve", "diagnose"])
def test_the_documented_json_fields_are_printed(flipscope, command):
    options = [] if command == "info" else ["-a", "walksat"]
    printed = json.loads(flipscope(command, inputs.FOLDER / "clean.cnf", "--json", *options)[1])
    (row,) = re.findall(rf"^\| `{command}` \|(.*)", PAGE, re.MULTILINE)
    assert set(re.findall(r"\w+", row)) <= set(printed)
