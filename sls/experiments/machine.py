"""The memory and the cores that this process may use.

On Linux a container, systemd or Slurm may allow less than the machine has. They put the process in
a control group (cgroup), and the limits of that group and of all those above it apply.
"""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

OWN_GROUPS = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")
MEMORY_LIMITS = ("memory.max", "memory.high", "memory.limit_in_bytes")  # the last is version 1's


def memory() -> int:
    """In bytes."""
    import psutil  # slow to import, and most commands never ask

    limits = (_numbers(group, name) for group in _groups("memory") for name in MEMORY_LIMITS)
    return min([int(psutil.virtual_memory().total), *(limit[0] for limit in limits if limit)])


def cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = (
        _numbers(group, "cpu.max") or _numbers(group, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        for group in _groups("cpu")
    )
    return min([count or 1, *(math.ceil(time / period) for time, period in filter(None, quotas))])


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's groups and their ancestors. In a container, some are hidden."""
    with suppress(OSError, ValueError):
        for line in OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):  # version 2 names none
                root = GROUPS / controller if controllers else GROUPS
                own = PurePosixPath(path.lstrip("/"))
                yield from (root / group for group in (own, *own.parents))


def _numbers(group: Path, *names: str) -> list[int]:
    """What some files hold. Nothing, if one is missing or says "max" or -1, for no limit."""
    with suppress(OSError, ValueError):
        numbers = [int(word) for name in names for word in (group / name).read_text().split()]
        if min(numbers) > 0:
            return numbers
    return []
