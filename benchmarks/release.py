"""This code against an earlier release, by the real commands of both. Exits 1 if a target is missed.

Install the release in an environment of its own, and name that one's Python with --release. Each figure is
from the start of a command's process to its end. Wall time needs an idle machine; CPU time, of all the
command's processes, and the count of designs evaluated say more on a busy one.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import Any

from measuring import Ran, Targets, run_command
from spread import spread

EXAMPLE = ("--example", "open-1mn")
LEAST_PROOF_GAIN, LEAST_EXAMPLE_GAIN, LEAST_CORES_GAIN, LEAST_EVALUATE_GAIN = 3, 1.5, 1.6, 3
MOST_WORKER_MB = 400
# Each version's own lightest design of the example, so that both evaluate a whole drive.
_ONE_DESIGN = """
import json, statistics, sys, time
from crankpress.model import Press, PressSpec, evaluate
press, design, times = Press(PressSpec(1e6, 130, 40)), json.loads(sys.argv[1]), []
for _ in range(150):
    start = time.process_time()
    result = evaluate(press, design)
    assert result.feasible[0] and result.mass_kg[0] and not result.unchecked
    times.append(time.process_time() - start)
print(statistics.median(times))
"""


class Bench:
    def __init__(self, given: argparse.Namespace) -> None:
        self.given, self.targets = given, Targets()
        self._kept = json.loads(given.keep.read_bytes()) if given.keep and given.keep.exists() else {}

    def old(self, words: Sequence[str], files: dict[str, str] | None = None, run: int = 0) -> Ran:
        """The release's run of a command, which is made once if there is a file to keep it in."""
        if (key := json.dumps([words, files, run])) not in self._kept:
            self._kept[key] = asdict(run_command(words, files, python=self.given.release))
            if self.given.keep:
                self.given.keep.write_text(json.dumps(self._kept), "utf-8")
        return Ran(**self._kept[key])

    def presses(self) -> dict[str, dict[str, Any]]:
        return dict(list(spread(self.given.presses).items())[self.given.first :])

    def gain(self, what: str, old: Sequence[Ran], new: Sequence[Ran], least: float) -> None:
        before, now = (statistics.median(each.seconds for each in runs) for runs in (old, new))
        cpu = " against ".join(f"{statistics.median(each.cpu_s for each in runs):.1f}" for runs in (new, old))
        line = f"{what}, median of {len(new)}: {now:.2f} s against {before:.2f} s (CPU {cpu} s)"
        self.targets.report(
            f"{line}, {before / now:.2f} times; the target is {least:g}", before / now >= least
        )

    def proofs(self) -> None:
        """With --same-stages the release is also timed on the numbers of gear stages that we search."""
        words, old, new, same = ["size", "press.json", "--no-report"], [], [], []
        for name, brief in self.presses().items():
            new.append(run_command(words, _as_file(brief)))
            line = f"  {name:<20}{_described(new[-1])}"
            if self.given.release:
                old.append(self.old([*words, "--prove"], _as_file(brief)))
                line += f" | release {_described(old[-1])}"
            if self.given.same_stages:
                narrowed = brief | {"design": {"gear_stages": _usual_stages(brief)}}
                same.append(self.old([*words, "--prove"], _as_file(narrowed)))
                line += f" | in our stages {same[-1].seconds:5.1f} s"
            print(line, flush=True)
        proven, seconds = sum(each.result["search"]["proven"] for each in new), [each.seconds for each in new]
        line = f"median {statistics.median(seconds):.1f} s, worst {max(seconds):.1f} s"
        self.targets.report(f"Proven: {proven} of {len(new)}; {line}", proven == len(new))
        if old:
            self.gain("A proven answer", old, new, LEAST_PROOF_GAIN)
        if same:
            self.gain("The same, the release in our stages", same, new, 0)

    def example(self) -> None:
        old, new = [], []
        for run in range(self.given.runs):
            old.append(self.old(["size", *EXAMPLE], run=run))
            new.append(run_command(["size", *EXAMPLE]))
        self.gain("The example with its report", old, new, LEAST_EXAMPLE_GAIN)
        self.targets.report("  It is proven", all(each.result["search"]["proven"] for each in new))

    def cores(self) -> None:
        brief = _as_file(spread()[self.given.long])

        def proved(*words: str) -> Ran:
            return run_command(["size", "press.json", "--no-report", "--prove", *words], brief)

        one, two = proved("--jobs", "1"), proved("--jobs", "2")
        self.gain("A long proof on two cores against one", [one], [two], LEAST_CORES_GAIN)
        self.targets.report("  The results are the same", one.result == two.result)
        if not (server := os.environ.get("CRANKPRESS_TEST_POSTGRES")):
            print("Two processes on one database: not measured. `source .ci/postgres` starts a server")
            return
        alone, words = proved("--jobs", "1", "--storage", _database(server)), ("--storage", _database(server))
        with ThreadPoolExecutor(2) as pool:
            both = list(pool.map(lambda _: proved("--jobs", "1", *words), range(2)))
        last = max(both, key=lambda each: each.seconds)
        self.gain("Two processes on one database against one", [alone], [last], LEAST_CORES_GAIN)
        rows = [each.result["search"]["evaluated"] for each in (alone, *both)]
        line = f"  The designs are the same. Evaluated: {rows[1]} and {rows[2]}, against {rows[0]}"
        self.targets.report(line, all(each.result["design"] == one.result["design"] for each in both))

    def sweep(self) -> None:
        with tempfile.TemporaryFile("w+", newline="") as file:
            table = csv.DictWriter(file, ["name", "type", "force", "stroke", "rate", "nominal_underrun"])
            table.writeheader()
            table.writerows({"name": name, **brief["press"]} for name, brief in self.presses().items())
            file.seek(0)
            files = {"presses.csv": file.read()}
        words = ["sweep", "presses.csv", "--no-report", "--jobs", "2"]
        old, new = self.old(words, files), run_command(words, files)
        cases = new.result["cases"]
        self.gain(
            f"A sweep of {len(cases)} cases, {3600 * len(cases) / new.seconds:.0f} an hour", [old], [new], 1
        )
        self.targets.report("  Every case is proven", all(case.get("gap") == 0 for case in cases))
        line = f"  Its largest process: {new.largest_mb:.0f} MB, against {old.largest_mb:.0f} MB"
        self.targets.report(line, new.largest_mb < MOST_WORKER_MB)

    def evaluate(self) -> None:
        words = ["size", *EXAMPLE, "--no-report"]
        runs = {self.given.release: self.old(words), sys.executable: run_command(words)}
        old, new = (
            float(
                subprocess.check_output([python, "-P", "-c", _ONE_DESIGN, json.dumps(ran.result["design"])])
            )
            for python, ran in runs.items()
        )
        checks = " against ".join(str(len(ran.result["checks"])) for ran in reversed(runs.values()))
        line = f"One design: {1e3 * new:.1f} ms of CPU against {1e3 * old:.1f} ms, with {checks} checks"
        self.targets.report(f"{line}, {old / new:.2f} times", old / new >= LEAST_EVALUATE_GAIN)


def _as_file(brief: dict[str, Any]) -> dict[str, str]:
    return {"press.json": json.dumps(brief)}


def _described(ran: Ran) -> str:
    search, cost = ran.result["search"], f"{ran.seconds:5.1f} s, CPU {ran.cpu_s:5.1f} s"
    found = f"{ran.result['mass_kg']:8.1f} kg" if ran.result["feasible"] else ran.result["verdict"]
    return f"{cost} {search['evaluated']:>9} rows {found}{'' if search['proven'] else ' NOT PROVEN'}"


def _usual_stages(brief: dict[str, Any]) -> list[int]:
    from crankpress.optimizer.space.space import Space
    from crankpress.studies.brief import read_brief

    return sorted({layout.stages for layout in Space(read_brief(brief).press).layouts})


def _database(server: str) -> str:
    import psycopg

    name = f"benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{server.rpartition('/')[0]}/{name}"


def main() -> int:
    parts: dict[str, Callable[[Bench], None]] = {
        name: getattr(Bench, name) for name in ("proofs", "example", "cores", "sweep", "evaluate")
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", help="the release's Python; `proofs` and `cores` can do without")
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--presses", type=int, default=41, help="so many of the spread")
    parser.add_argument("--first", type=int, default=0, help="leave out so many at the spread's beginning")
    parser.add_argument("--long", choices=spread(), default="drawing-35", help="a proof of over 10 s")
    parser.add_argument("--runs", type=int, default=5, help="of the example")
    parser.add_argument("--same-stages", action="store_true", help=Bench.proofs.__doc__)
    parser.add_argument("--keep", type=Path, help="a JSON file that keeps the release's runs")
    given = parser.parse_args()
    if not given.release and (given.same_stages or set(given.parts) - {"proofs", "cores"}):
        parser.error("name the release's Python with --release")
    bench = Bench(given)
    for name in given.parts:
        parts[name](bench)
    return bench.targets.exit_code


if __name__ == "__main__":
    sys.exit(main())
