"""How much memory a job may take, so that it can refuse before it is killed."""

import os
from contextlib import suppress
from pathlib import Path

_CONTAINER_LIMITS = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))
_USABLE_SHARE = 0.9


def available_memory() -> int:
    """Return the bytes that can be allocated without swapping or passing a container's limit, less a margin."""
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    with suppress(OSError, ValueError, IndexError):
        limits.append(1024 * int(Path("/proc/meminfo").read_text("ascii").split("MemAvailable:")[1].split()[0]))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # without a limit, the file is absent or says "max"
            limits.append(int(path.read_text("ascii")))
    return int(_USABLE_SHARE * min(limits))


def format_bytes(count: int) -> str:
    """Return a size in words, such as `0.9 MB` or `1,250.0 GB`."""
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:.1f} MB"
