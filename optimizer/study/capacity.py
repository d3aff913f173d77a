"""How many worker processes this process can afford."""

import ctypes
import multiprocessing
import sys
from contextlib import suppress
from pathlib import Path

_DESCRIPTORS_EACH = 7
# For the files of the results, and the pipes of a worker that is starting.
_DESCRIPTORS_SPARE = 32
# An ordinary search's peak; see docs/performance.md.
_BYTES_EACH = 500 * 2**20
# A container's limit, in the two versions of Linux's control groups.
_MEMORY_LIMITS = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))


def may_have_children() -> bool:
    """A worker of ``multiprocessing.Pool`` or of Dask may not."""
    return not multiprocessing.current_process().daemon


def process_count(jobs: int | None) -> int:
    """``jobs``, or for None the cores within a container's quota; fewer if files or memory would run out."""
    from joblib import cpu_count

    if jobs == 1 or not may_have_children():
        return 1
    return max(1, min(jobs or cpu_count(), _free_bytes() // _BYTES_EACH, _workers_by_descriptors()))


def _free_bytes() -> int:
    import psutil

    free = psutil.virtual_memory().available
    for limit in _MEMORY_LIMITS:
        with suppress(OSError, ValueError):
            free = min(free, int(limit.read_text()) - resident_bytes())
    return free


def _workers_by_descriptors() -> int:
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    import psutil

    limit = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    if limit == resource.RLIM_INFINITY:
        return sys.maxsize
    return (limit - psutil.Process().num_fds() - _DESCRIPTORS_SPARE) // _DESCRIPTORS_EACH


def resident_bytes() -> int:
    import psutil

    return psutil.Process().memory_info().rss


def return_freed_memory() -> None:
    """glibc keeps what was freed between blocks that are still in use, until it is asked for it."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)
