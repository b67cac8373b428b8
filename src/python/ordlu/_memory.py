"""Whether a matrix fits in memory. Linux grants more than it has, and kills the process later."""

import os
import resource
from contextlib import suppress
from pathlib import Path

# The matrix, its factors, and workspace or a result of the same size.
_COPIES = 3

# Below this it costs more to ask than to try.
_SMALL_BYTES = 2**24

_CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"


def limit() -> int:
    """The bytes that this process may use."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")]
    for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
        if (soft := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            limits.append(soft)
    for name in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(name).read_text()))
    return min(limits)


def fits(size: int) -> bool:
    """Whether there is room to work on an array of `size` bytes."""
    return size <= _SMALL_BYTES or _COPIES * size <= limit()


def gigabytes(size: int) -> str:
    return f"{size / 1e9:,.1f} GB"


def shortage() -> str:
    return f"The work needs {_COPIES} times that, and this process may use {gigabytes(limit())}"
