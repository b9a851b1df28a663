"""The limits that containers, systemd and Slurm set, as Linux shows them in files."""

import math

import psutil
import pytest

from sls.experiments import machine
from sls.experiments.threads import cores
from views.state.budget import MemoryBudget

MEGABYTE = 2**20
NO_LIMIT_IN_V1 = 9223372036854771712


@pytest.fixture
def linux(tmp_path, monkeypatch):
    def describe(memberships, files):
        for name, content in {"own": memberships, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    monkeypatch.setattr(machine, "OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "GROUPS", tmp_path)
    return describe


@pytest.mark.parametrize(
    ("memberships", "files"),
    [
        ("0::/", {"memory.max": 64 * MEGABYTE}),
        ("0::/a.slice/b:c", {"a.slice/memory.max": "max", "a.slice/b:c/memory.max": 64 * MEGABYTE}),
        ("0::/a/b", {"a/memory.high": 64 * MEGABYTE, "a/b/memory.max": 99 * MEGABYTE}),
        ("0::/../outside", {"memory.max": 64 * MEGABYTE}),
        ("4:memory:/docker/1f\n0::/", {"memory/memory.limit_in_bytes": 64 * MEGABYTE}),
        (
            "5:pids:/other\n4:memory:/slurm/job_7/step_0",
            {
                "memory/slurm/job_7/step_0/memory.limit_in_bytes": NO_LIMIT_IN_V1,
                "memory/slurm/job_7/memory.limit_in_bytes": 64 * MEGABYTE,
                "memory/other/memory.limit_in_bytes": MEGABYTE,
            },
        ),
    ],
    ids=["container", "systemd", "ancestor", "namespace", "v1 container", "slurm"],
)
def test_visitors_share_half_of_the_tightest_limit(linux, memberships, files):
    linux(memberships, files)
    budget = MemoryBudget()
    budget.start(None, lambda _: False)
    assert budget.limit == 32 * MEGABYTE


@pytest.mark.parametrize(
    ("memberships", "files", "quota"),
    [
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 2.5),
        ("0::/", {"cpu.max": "10000 100000"}, 0.1),
        ("2:cpu,cpuacct:/a", {"cpu/cpu.cfs_quota_us": 2000, "cpu/cpu.cfs_period_us": 1000}, 2),
        ("2:cpu:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 1000}, 64),
    ],
)
def test_there_are_no_more_threads_than_the_quota_feeds(
    linux, monkeypatch, memberships, files, quota
):
    linux(memberships, files)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert cores() == math.ceil(quota)


@pytest.mark.parametrize("memberships", [None, "", "nonsense", "0::/"])
def test_without_a_limit_that_can_be_read_all_memory_counts(linux, memberships):
    if memberships is not None:
        linux(memberships, {"memory.max": "lots"})
    assert machine.memory() == psutil.virtual_memory().total
