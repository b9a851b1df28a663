"""Windows has no shell that expands arguments, so the command does that itself."""

import sys
from pathlib import Path

import pytest
import typer

from sls import cli


@pytest.fixture
def arguments_on_windows(tmp_path, monkeypatch):
    """What a command line has become once it reaches a command."""
    seen = []

    def arguments(*given):
        monkeypatch.setattr(sys, "argv", ["flipscope", *given])
        with monkeypatch.context() as patch, pytest.raises(SystemExit):
            patch.setattr(sys, "platform", "win32")
            patch.setattr(typer.core, "os", type("os", (), vars(typer.core.os) | {"name": "nt"}))
            cli.main()
        return seen

    app = typer.Typer(add_completion=False)

    @app.command(context_settings={"ignore_unknown_options": True})
    def echo(words: list[str]):
        seen[:] = words

    monkeypatch.setattr(cli, "app", app)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("word", "expanded")
    for name in ("b.cnf", "a1.cnf", "a[1].cnf"):
        Path(name).touch()
    return arguments


@pytest.mark.parametrize("text", ["pa$word", "${word}", "%word%", "a[1].cnf", "none*.cnf"])
def test_what_is_no_wildcard_stays_as_it_was_typed(arguments_on_windows, text):
    assert arguments_on_windows(text) == [text]


def test_wildcards_and_the_home_folder_are_expanded_but_not_in_a_password(arguments_on_windows):
    assert sorted(arguments_on_windows("*.cnf")) == ["a1.cnf", "a[1].cnf", "b.cnf"]
    assert arguments_on_windows("~") == [str(Path.home())]
    assert arguments_on_windows("--password", "*") == ["--password", "*"]
