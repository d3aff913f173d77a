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

_SIZE = [sys.executable, "-m", "crankpress.studies", "size"]
_WATCH_EVERY_S = 0.05
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Sized:
    """One `crankpress size`. ``peak_mb`` is the most resident memory of its processes together."""

    seconds: float
    peak_mb: float
    result: dict[str, Any]


def resident_mb(process: psutil.Process) -> float:
    total = 0
    with suppress(psutil.NoSuchProcess):
        for each in (process, *process.children(recursive=True)):
            total += each.memory_info().rss
    return total / 2**20


def run_size(brief: Mapping[str, Any] | None, *words: str) -> Sized:
    """The real command in an empty folder, from the start of its process to its end, report included."""
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as errors,
    ):
        if brief:
            Path(folder, "press.json").write_text(json.dumps(brief), "utf-8")
        command = [*_SIZE, *["press.json"] * bool(brief), "--json", *words]
        start, peak = time.perf_counter(), 0.0
        with subprocess.Popen(command, cwd=folder, stdout=out, stderr=errors) as process:
            watched = psutil.Process(process.pid)
            while process.poll() is None:
                peak = max(peak, resident_mb(watched))
                time.sleep(_WATCH_EVERY_S)
        seconds = time.perf_counter() - start
        out.seek(0)
        errors.seek(0)
        with suppress(json.JSONDecodeError):
            if "verdict" in (result := json.load(out)):
                return Sized(seconds, peak, result)
        raise SystemExit(
            f"size gave no result for {brief or words}:\n{errors.read().decode(errors='replace')}"
        )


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
