import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from sls.cli import main

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def _state_folder(tmp_path_factory):
    """Servers keep their visitors' work here, and not in the user's own folder."""
    os.environ["FLIPSCOPE_STATE"] = str(tmp_path_factory.mktemp("state"))


@pytest.fixture(scope="session")
def instances():
    """The folder of public instances."""
    folder = os.environ.get("FLIPSCOPE_INSTANCES")
    if not folder:
        pytest.skip("FLIPSCOPE_INSTANCES is not set")
    return Path(folder).resolve()


@pytest.fixture
def flipscope(capsys):
    """Runs a command in this process. Gives its exit code, its output and its errors."""

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code or 0, *capsys.readouterr())

    return command
