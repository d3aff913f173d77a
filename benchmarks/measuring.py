"""What the benchmarks share: timing a command, running calls on cores of their own, and tables."""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import psutil

T = TypeVar("T")

_WATCH_EVERY_S = 0.1
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Ran:
    """One command. ``peak_mb`` is the most resident memory of its processes together."""

    seconds: float
    cpu_s: float
    peak_mb: float
    largest_mb: float
    result: dict[str, Any]


def _family(process: psutil.Process) -> Iterator[tuple[int, float, float]]:
    """The id, the resident MB and the CPU seconds of a process and of each of its descendants."""
    with suppress(psutil.NoSuchProcess):
        for each in (process, *process.children(recursive=True)):
            yield each.pid, each.memory_info().rss / 2**20, sum(each.cpu_times()[:2])


def resident_mb(process: psutil.Process) -> float:
    return sum(mb for _, mb, _ in _family(process))


def run_command(
    words: Sequence[str], files: Mapping[str, str] | None = None, python: str = sys.executable
) -> Ran:
    """The real command in a folder with these files, from the start of its process to its end."""
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as errors,
    ):
        for name, text in (files or {}).items():
            Path(folder, name).write_text(text, "utf-8")
        command = [python, "-m", "crankpress.studies", *words, "--json"]
        start, peak, largest, cpu = time.perf_counter(), 0.0, 0.0, dict[int, float]()
        # An editable install would otherwise compile its source in every run, as no user's does.
        env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        with subprocess.Popen(command, cwd=folder, env=env, stdout=out, stderr=errors) as process:
            watched = psutil.Process(process.pid)
            while process.returncode is None:
                family = list(_family(watched))
                sizes = [mb for _, mb, _ in family]
                peak, largest = max(peak, sum(sizes)), max([largest, *sizes])
                cpu |= {number: seconds for number, _, seconds in family}
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_WATCH_EVERY_S)
        seconds = time.perf_counter() - start
        out.seek(0)
        errors.seek(0)
        if process.returncode > 1:
            raise SystemExit(f"No result for {files or words[0]}:\n{errors.read().decode(errors='replace')}")
        return Ran(seconds, sum(cpu.values()), peak, largest, json.load(out))


def run_size(brief: Mapping[str, Any] | None, *words: str) -> Ran:
    """`crankpress size`, report included."""
    files = {"press.json": json.dumps(brief)} if brief else {}
    return run_command(["size", *files, *words], files)


def side_by_side(calls: Sequence[Callable[[], T]], workers: int) -> Iterator[T]:
    """Each call's result, in order. Each runs in a new process with one thread, so it finds no warm cache."""
    os.environ.update(_ONE_THREAD)
    method = "forkserver" if "forkserver" in multiprocessing.get_all_start_methods() else "spawn"
    context = multiprocessing.get_context(method)
    if method == "forkserver":
        # Importing once saves seconds a run. It is on nobody's clock either way.
        libraries = ("crankpress.", "pymoo.", "scipy.optimize")
        context.set_forkserver_preload([name for name in sys.modules if name.startswith(libraries)])
    with ProcessPoolExecutor(workers, context, max_tasks_per_child=1) as pool:
        for future in [pool.submit(call) for call in calls]:
            yield future.result()


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


class Targets:
    """Prints each measurement, and remembers whether any missed its target."""

    def __init__(self) -> None:
        self.exit_code = 0

    def report(self, line: str, met: bool) -> None:
        self.exit_code |= not met
        print(line if met else f"{line}  MISSED", flush=True)
