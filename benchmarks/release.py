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
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from measuring import Ran, Targets, run_command
from spread import spread

Brief = dict[str, Any]

EXAMPLE = ("--example", "open-1mn")
LEAST_PROOF_GAIN, LEAST_WHOLE_GAIN, LEAST_CORES_GAIN, LEAST_SWEEP_GAIN = 3.5, 1.5, 1.6, 2
MOST_WORKER_MB, LONGEST_PROOF_S = 300, 120
_ANY_SCHEME = {"press": {"type": "closed", "force": "4 MN", "stroke": 250, "rate": 25, "scheme": "any"}}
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
        self._runs: dict[str, Ran] = {}

    def presses(self) -> dict[str, Brief]:
        return dict(list(spread(self.given.presses).items())[self.given.first :])

    def sized(self, brief: Brief, words: Sequence[str], python: str = sys.executable) -> Ran:
        """``size`` on one core. A run that two parts need is made once."""
        if (key := json.dumps([brief, words, python])) not in self._runs:
            self._runs[key] = run_command(
                ["size", "press.json", "--jobs", "1", *words], _as_file(brief), python
            )
        return self._runs[key]

    def in_turn(
        self, briefs: dict[str, Brief], ours: Sequence[str], theirs: Sequence[str]
    ) -> dict[str, tuple[Ran, Ran]]:
        """Each press by the release and by this code, one right after the other."""

        def both(name: str) -> tuple[Ran, Ran]:
            old, new = self.sized(briefs[name], theirs, self.given.release), self.sized(briefs[name], ours)
            print(f"  {name:<20}{_described(new)} | release {_described(old)}", flush=True)
            return old, new

        with ThreadPoolExecutor(self.given.lanes) as pool:
            return dict(zip(briefs, pool.map(both, briefs), strict=True))

    def gain(self, what: str, pairs: Iterable[tuple[Ran, Ran]], least: float) -> None:
        old, new = zip(*pairs, strict=True)
        before, now = (statistics.median(each.seconds for each in runs) for runs in (old, new))
        ratios = [one.seconds / other.seconds for one, other in zip(old, new, strict=True)]
        line = f"{what}, median of {len(new)}: {now:.2f} s against {before:.2f} s"
        line += f", {statistics.median(ratios):.2f} times ({min(ratios):.2f} to {max(ratios):.2f})"
        self.targets.report(
            f"{line}; the target is {least:g}" if least else line, statistics.median(ratios) >= least
        )

    def proofs(self) -> None:
        """Where the defaults search more schemes than the release's, the target is for the release's one."""
        words, briefs = ["--no-report", "--no-explain"], self.presses()
        usual = self.in_turn(briefs, words, ["--no-report"])
        proven = sum(new.result["search"]["proven"] for _, new in usual.values())
        self.targets.report(f"Proven: {proven} of {len(usual)}", proven == len(usual))
        self.gain("A proven answer, by the defaults", usual.values(), 0)
        same = self.in_turn(self._with_one_scheme(briefs), words, ["--no-report"])
        self.gain("A proven answer, in the same scheme", same.values(), LEAST_PROOF_GAIN)

    def _with_one_scheme(self, briefs: dict[str, Brief]) -> dict[str, Brief]:
        from crankpress.studies.brief import read_brief

        def narrowed(brief: Brief) -> Brief:
            if len(read_brief(brief).press.schemes) == 1:
                return brief
            scheme = self.sized(brief, ["--no-report"], self.given.release).result["design"]["scheme"]
            return {"press": brief["press"] | {"scheme": scheme}}

        return {name: narrowed(brief) for name, brief in briefs.items()}

    def whole(self) -> None:
        briefs = self._with_one_scheme(self.presses())
        for what, words in (("With its explanations", ["--no-report"]), ("And with its report", [])):
            self.gain(what, self.in_turn(briefs, words, words).values(), LEAST_WHOLE_GAIN)

    def hard(self) -> None:
        """Two wide spaces, on two cores."""
        from presses import PRESSES

        words = [
            "--no-report",
            "--no-explain",
            "--prove",
            "--jobs",
            "2",
            "--time-limit",
            str(LONGEST_PROOF_S),
        ]
        for name, brief in {"three-stage": PRESSES["three-stage"], "any scheme": _ANY_SCHEME}.items():
            ran = run_command(["size", "press.json", *words], _as_file(brief))
            line = (
                f"{name:<12}{_described(ran)}, gap {ran.result['gap']:.1%}, {ran.largest_mb:.0f} MB a process"
            )
            self.targets.report(line, ran.result["search"]["proven"])

    def cores(self) -> None:
        brief = _as_file(spread()[self.given.long])

        def proved(*words: str) -> Ran:
            return run_command(
                ["size", "press.json", "--no-report", "--no-explain", "--prove", *words], brief
            )

        one, two = proved("--jobs", "1"), proved("--jobs", "2")
        self.gain("A long proof on two cores against one", [(one, two)], LEAST_CORES_GAIN)
        self.targets.report("  The results are the same", one.result == two.result)
        if not (server := os.environ.get("CRANKPRESS_TEST_POSTGRES")):
            print("Two processes on one database: not measured. `source .ci/postgres` starts a server")
            return
        alone, words = proved("--jobs", "1", "--storage", _database(server)), ("--storage", _database(server))
        with ThreadPoolExecutor(2) as pool:
            both = list(pool.map(lambda _: proved("--jobs", "1", *words), range(2)))
        last = max(both, key=lambda each: each.seconds)
        self.gain("Two processes on one database against one", [(alone, last)], LEAST_CORES_GAIN)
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
        old, new = run_command(words, files, self.given.release), run_command(words, files)
        cases = new.result["cases"]
        self.gain(
            f"A sweep of {len(cases)} cases, {3600 * len(cases) / new.seconds:.0f} an hour",
            [(old, new)],
            LEAST_SWEEP_GAIN,
        )
        self.targets.report("  Every case is proven", all(case.get("gap") == 0 for case in cases))
        line = f"  Its largest process: {new.largest_mb:.0f} MB, against {old.largest_mb:.0f} MB"
        self.targets.report(line, new.largest_mb < MOST_WORKER_MB)

    def evaluate(self) -> None:
        words = ["size", *EXAMPLE, "--no-report"]
        runs = {python: run_command(words, python=python) for python in (self.given.release, sys.executable)}
        old, new = (
            float(
                subprocess.check_output([python, "-P", "-c", _ONE_DESIGN, json.dumps(ran.result["design"])])
            )
            for python, ran in runs.items()
        )
        checks = " against ".join(str(len(ran.result["checks"])) for ran in reversed(runs.values()))
        line = f"One design: {1e3 * new:.1f} ms of CPU against {1e3 * old:.1f} ms, with {checks} checks"
        print(f"{line}, {old / new:.2f} times")


def _as_file(brief: Brief) -> dict[str, str]:
    return {"press.json": json.dumps(brief)}


def _described(ran: Ran) -> str:
    search, cost = ran.result["search"], f"{ran.seconds:5.1f} s, CPU {ran.cpu_s:5.1f} s"
    found = f"{ran.result['mass_kg']:8.1f} kg" if ran.result["feasible"] else ran.result["verdict"]
    return f"{cost} {search['evaluated']:>9} rows {found}{'' if search['proven'] else ' NOT PROVEN'}"


def _database(server: str) -> str:
    import psycopg

    name = f"benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{server.rpartition('/')[0]}/{name}"


def main() -> int:
    parts: dict[str, Callable[[Bench], None]] = {
        name: getattr(Bench, name) for name in ("proofs", "whole", "hard", "cores", "sweep", "evaluate")
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", help="the release's Python; `hard` and `cores` can do without")
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--presses", type=int, default=41, help="so many of the spread")
    parser.add_argument("--first", type=int, default=0, help="leave out so many at the spread's beginning")
    parser.add_argument("--long", choices=spread(), default="drawing-35", help="a proof of over 10 s")
    parser.add_argument("--lanes", type=int, default=1, help="so many runs of one core side by side")
    given = parser.parse_args()
    if not given.release and set(given.parts) - {"hard", "cores"}:
        parser.error("name the release's Python with --release")
    bench = Bench(given)
    for name in given.parts:
        parts[name](bench)
    return bench.targets.exit_code


if __name__ == "__main__":
    sys.exit(main())
