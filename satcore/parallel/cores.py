"""How many threads are worth starting."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress

# Each worker holds a copy of the clauses, and few problems gain from more than this.
_MOST_BY_DEFAULT = 8


def worker_count(workers: int | None, seed: int | None) -> int:
    """What was asked for. Otherwise the cores, unless a seed asks for a repeatable run."""
    return workers or (min(usable_cores(), _MOST_BY_DEFAULT) if seed is None else 1)


def usable_cores(groups: str = "/sys/fs/cgroup", membership: str = "/proc/self/cgroup") -> int:
    """The cores that this process may run on, or fewer if its container has a smaller quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas(groups, membership)])


def _quotas(groups: str, membership: str) -> Iterator[int]:
    """Those of version 1 of control groups, and of version 2 for our group and all above it."""
    limits = [[_read(f"{groups}/cpu/cpu.cfs_{part}_us") for part in ("quota", "period")]]
    folders = _read(membership).partition("0::")[2].partition("\n")[0].split("/")
    for depth in range(1, len(folders) + 1):
        limits.append(_read("/".join([groups, *folders[1:depth], "cpu.max"])).split())
    for limit in limits:
        with suppress(ValueError):
            quota, period = map(int, limit)
            if quota > 0:
                yield math.ceil(quota / period)


def _read(path: str) -> str:
    with suppress(OSError), open(path, encoding="utf-8", errors="replace") as file:
        return file.read()
    return ""
