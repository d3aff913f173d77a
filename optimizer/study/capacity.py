"""How many worker processes this process can afford."""

import math
import multiprocessing
import sys

from crankpress.optimizer.study import cgroups

_DESCRIPTORS_EACH = 7
# For the files of the results, and the pipes of a worker that is starting.
_DESCRIPTORS_SPARE = 32
# An ordinary search's peak; see docs/performance.md.
_BYTES_EACH = 500 * 2**20


def may_have_children() -> bool:
    """A worker of ``multiprocessing.Pool`` or of Dask may not."""
    return not multiprocessing.current_process().daemon


def process_count(jobs: int | None) -> int:
    """``jobs``, or for None the cores within a quota; fewer if files or memory would run out."""
    if jobs == 1 or not may_have_children():
        return 1
    from joblib import cpu_count

    wanted = jobs or math.ceil(min(cpu_count(), cgroups.core_limit()))
    return max(1, min(wanted, _free_bytes() // _BYTES_EACH, _workers_by_descriptors()))


def _free_bytes() -> int:
    import psutil

    return int(min(psutil.virtual_memory().available, cgroups.memory_limit_bytes() - resident_bytes()))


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
