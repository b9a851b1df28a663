"""The pinned versions fit what the project asks for, on each platform."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
INTEL_MAC = {"sys_platform": "darwin", "platform_machine": "x86_64"}
OTHERS = [
    {"sys_platform": "darwin", "platform_machine": "arm64"},
    {"sys_platform": "linux", "platform_machine": "x86_64"},
]


def in_force(lines, platform):
    requirements = map(Requirement, lines)
    return [each for each in requirements if not each.marker or each.marker.evaluate(platform)]


def pins(platform):
    pinned = in_force((ROOT / "constraints.txt").read_text().splitlines(), platform)
    versions = {pin.name.lower(): next(iter(pin.specifier)).version for pin in pinned}
    assert len(versions) == len(pinned)
    return versions


@pytest.mark.parametrize("platform", [INTEL_MAC, *OTHERS], ids=str)
def test_each_dependency_has_one_pin_that_fits(platform):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for wanted in in_force(project["dependencies"], platform):
        assert wanted.specifier.contains(pins(platform)[wanted.name], prereleases=True)


def test_an_intel_mac_gets_the_last_numba_that_has_wheels_for_it():
    versions = pins(INTEL_MAC)
    assert (versions["numba"], versions["llvmlite"]) == ("0.62.1", "0.45.1")
    assert versions["numpy"].startswith("2.3.")
