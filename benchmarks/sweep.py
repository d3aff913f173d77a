"""Sweeps of one-stage presses: use of two cores, growth, kills, and refusal. Exits 1 if a target is missed.

Each sweep is the real command, timed from the start of its process to its end. Use an idle machine.
"""

import argparse
import csv
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from measuring import resident_mb

SWEEP = [sys.executable, "-m", "crankpress.studies", "sweep"]
PARTS = ("cores", "growth", "kills", "refusal")

LEAST_SPEED_UP = 1.7
MOST_TIME_GROWTH = 11.0
MOST_MEMORY_GROWTH = 1.2
MOST_MINUTES_PER_THOUSAND = 30.0
MOST_REFUSAL_S = 3.0


@dataclass(frozen=True)
class Measured:
    """``peak_mb`` is the most resident memory of the command and its workers together."""

    seconds: float
    peak_mb: float
    results: bytes


def presses(folder: Path, count: int) -> Path:
    """Random one-stage presses of 250 kN to 1.6 MN. A shorter table is the beginning of a longer one."""
    chance, path = random.Random(0), folder / f"presses-{count}.csv"
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["name", "type", "force (kN)", "stroke", "rate", "gear_stages"])
        for number in range(count):
            force = 250 * 6.4 ** chance.random()
            stroke = 130 * (force / 1000) ** 0.5 * chance.uniform(0.7, 1.1)
            rate = chance.randint(40, 70)
            table.writerow([f"press {number}", "open-two-column", round(force), round(stroke), rate, 1])
    return path


def measure(table: Path, out: Path, jobs: int) -> Measured:
    start, peak = time.perf_counter(), 0.0
    command = [*SWEEP, str(table), "--out", str(out), "--jobs", str(jobs)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            peak = max(peak, resident_mb(watched))
            time.sleep(0.1)
    seconds = time.perf_counter() - start
    with (out / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        statuses = Counter(row["status"] for row in csv.DictReader(file))
    print(f"  {statuses.total()} cases, --jobs {jobs}: {seconds:.1f} s, {peak:.0f} MB, {dict(statuses)}")
    if set(statuses) - {"passes", "infeasible", "not-found"}:
        raise SystemExit("Some cases were not searched to the end, so the time says nothing.")
    return Measured(seconds, peak, (out / "results.csv").read_bytes())


def stored(out: Path) -> set[tuple[str, int]]:
    return {(path.name, path.stat().st_mtime_ns) for path in out.glob("cases/*/*")}


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def killed_runs(table: Path, out: Path, kills: int, longest_s: float) -> tuple[int, int, int]:
    """The kills that hit a running sweep, the finished cases lost or repeated, and the workers left."""
    chance, log = random.Random(1), out.with_suffix(".log")
    hits = lost = orphans = 0
    for _ in range(kills):
        before = stored(out)
        with log.open("w") as file:
            command = [*SWEEP, str(table), "--out", str(out), "--jobs", "2"]
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=file)
        time.sleep(chance.uniform(0, longest_s))
        children = []
        if process.poll() is None:
            hits += 1
            children = psutil.Process(process.pid).children(recursive=True)
            process.kill()
        process.wait()
        deadline = time.monotonic() + 10
        while any(map(is_alive, children)) and time.monotonic() < deadline:
            time.sleep(0.1)
        orphans += sum(map(is_alive, children))
        announced = max(map(int, re.findall(r"(\d+) done,", log.read_text())), default=0)
        lost += len(before - stored(out)) + max(0, announced - len(stored(out)))
    return hits, lost, orphans


def refusal(folder: Path) -> tuple[float, bool]:
    brief = folder / "huge.toml"
    ranges = "stroke = { min = 50, max = 250, count = 1001 }\nrate = { min = 20, max = 120, count = 1000 }"
    brief.write_text(f'[press]\nforce = "1 MN"\n[sweep]\n{ranges}\n')
    start = time.perf_counter()
    ran = subprocess.run([*SWEEP, str(brief)], capture_output=True, text=True, check=False, cwd=folder)
    return time.perf_counter() - start, ran.returncode == 2 and "1,001,000" in ran.stderr


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--quick", action="store_true", help="a few cases, to try the script; judges no speed"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument("--cases", type=int, default=1000, help="of the long sweep; the short has a tenth")
    arguments = parser.parse_args()
    few, many, kills = (3, 6, 2) if arguments.quick else (arguments.cases // 10, arguments.cases, 20)
    missed = []

    def judge(text: str, met: bool, *, is_speed: bool = True) -> None:
        if not met and not (is_speed and arguments.quick):
            missed.append(text)
        print(text + "  MISSED" * (text in missed), flush=True)

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        table = presses(folder, few)
        if set(arguments.only) != {"refusal"}:
            two = measure(table, folder / "two", 2)
        if "cores" in arguments.only:
            one = measure(table, folder / "one", 1)
            gain = one.seconds / two.seconds
            judge(
                f"Two cores against one: {gain:.2f} times (at least {LEAST_SPEED_UP})", gain >= LEAST_SPEED_UP
            )
            judge("The results are the same, byte for byte", one.results == two.results, is_speed=False)
        if "growth" in arguments.only:
            long = measure(presses(folder, many), folder / "long", 2)
            for what, value, most in (
                (f"Time of {many} cases over {few}", long.seconds / two.seconds, MOST_TIME_GROWTH),
                (f"Memory of {many} cases over {few}", long.peak_mb / two.peak_mb, MOST_MEMORY_GROWTH),
                (
                    "Minutes for 1000 cases at this pace",
                    long.seconds / 60 * 1000 / many,
                    MOST_MINUTES_PER_THOUSAND,
                ),
            ):
                judge(f"{what}: {value:.2f} (at most {most:g})", value <= most)
        if "kills" in arguments.only:
            out = folder / "killed"
            # Long enough for some runs to get past their start, and short enough for the cases to last.
            hits, lost, orphans = killed_runs(table, out, kills, 3 + two.seconds / kills)
            before = stored(out)
            resumed = measure(table, out, 2)
            lost += len(before - stored(out))
            judge(
                f"Kills that hit a running sweep: {hits} of {kills}, with {len(before)} cases done",
                hits == kills,
            )
            judge(
                f"Cases lost or repeated: {lost}. Workers left: {orphans}", not lost + orphans, is_speed=False
            )
            judge("The results are an unbroken run's", resumed.results == two.results, is_speed=False)
        if "refusal" in arguments.only:
            seconds, is_refused = refusal(folder)
            judge("1,001,000 cases are refused, with their count", is_refused, is_speed=False)
            judge(
                f"The refusal takes {seconds:.1f} s (at most {MOST_REFUSAL_S:g})", seconds <= MOST_REFUSAL_S
            )
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
