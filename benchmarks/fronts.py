"""The fronts of the 1 MN example, against an earlier release and NSGA-II. Exits 1 if a target is missed.

Ours and the release's are the real commands on two cores, report included. Each hypervolume is of mass and
reserve in its own model: the share dominated of the box from 1 to 3 times the least mass, and a reserve of 1
to 2. pymoo's NSGA-II is set up as ``peers.py`` says, and runs on one core for a multiple of our wall time.
"""

import argparse
import statistics
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import moocore
import numpy as np
from measuring import Ran, Targets, run_command, side_by_side
from peers import FRONT, MOST_RESERVE, Task, pymoo_nsga2
from unit_cube import UnitCube

from crankpress.model.designs import layout_of
from crankpress.optimizer.space.space import Space
from crankpress.studies.brief import read_example

EXAMPLE = "open-1mn"
COMMAND = ("pareto", "--example", EXAMPLE, "--jobs", "2")
LEAST_GAIN, LONGEST_PROOF_S, HEAVIEST = 2, 60, 3


def hypervolume(points: Sequence[Sequence[float]], least_kg: float) -> float:
    """Of pairs of mass and reserve."""
    if not len(points):
        return 0.0
    mass, reserve = np.array(points).T
    losses = np.column_stack([mass / least_kg, -np.minimum(reserve, MOST_RESERVE)])
    return float(moocore.hypervolume(losses, ref=[HEAVIEST, -1])) / (HEAVIEST - 1) / (MOST_RESERVE - 1)


def own_hypervolume(ran: Ran) -> float:
    points = [(point["mass_kg"], point["reserve"]) for point in ran.result["front"]]
    return hypervolume(points, points[0][0])


def described(runs: Sequence[Ran]) -> str:
    seconds, cpu = (statistics.median(getattr(each, key) for each in runs) for key in ("seconds", "cpu_s"))
    return f"{seconds:.1f} s (CPU {cpu:.1f} s), {len(runs[0].result['front'])} points"


def plain(targets: Targets, release: str | None, runs: int) -> Ran:
    """Each run has another seed. The release and this code take turns."""
    old, new = [], []
    for seed in range(runs):
        words = [*COMMAND, "--seed", str(seed)]
        new.append(run_command(words))
        if release:
            old.append(run_command(words, python=release))
    now = statistics.median(map(own_hypervolume, new))
    print(f"The plain front, median of {runs}: {described(new)}, hypervolume {now:.4f}", flush=True)
    if old:
        gain = statistics.median(each.seconds for each in old) / statistics.median(
            each.seconds for each in new
        )
        line = f"  The release: {described(old)}. That is {gain:.2f} times; the target is {LEAST_GAIN}"
        targets.report(line, gain >= LEAST_GAIN)
        before = statistics.median(map(own_hypervolume, old))
        targets.report(f"  The release's hypervolume: {before:.4f}", now >= before)
    return sorted(new, key=lambda each: each.seconds)[runs // 2]


def proven(targets: Targets, name: str) -> Ran:
    ran = run_command([*COMMAND, "--objectives", f"mass,{name}", "--prove"])
    is_proven = ran.result["search"]["proven"]
    line = f"The front of {name}, {'proven' if is_proven else 'NOT PROVEN'}: {described([ran])}"
    if name == "reserve":
        line += f", hypervolume {own_hypervolume(ran):.4f}"
    targets.report(line, is_proven and ran.seconds < LONGEST_PROOF_S)
    return ran


def nsga2(lightest: dict[str, Any], seconds: float) -> tuple[float, int]:
    """Its hypervolume, and the designs that it evaluated."""
    space = Space(read_example(EXAMPLE).press)
    task = Task(UnitCube(space, layout_of(space.press, lightest["design"])), len(FRONT), seconds)
    task.solve(pymoo_nsga2, 0)
    return hypervolume(task.front(), lightest["mass_kg"]), task.evaluated


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", help="the release's Python")
    parser.add_argument("--runs", type=int, default=3, help="of the plain front")
    parser.add_argument("--prove", nargs="*", default=["reserve", "force"], help="the objectives to prove")
    parser.add_argument("--times", type=float, default=10, help="NSGA-II's multiple of our time; 0 for none")
    given, targets = parser.parse_args(), Targets()
    ours = {"plain": plain(targets, given.release, given.runs)}
    for name in given.prove:
        ran = proven(targets, name)
        if name == "reserve":
            ours["proven"] = ran
    if given.times:
        calls = [partial(nsga2, ran.result["front"][0], given.times * ran.seconds) for ran in ours.values()]
        for (kind, ran), (volume, evaluated) in zip(ours.items(), side_by_side(calls, 2), strict=True):
            print(
                f"NSGA-II in {given.times * ran.seconds:.0f} s, {given.times:g} times the {kind} front: "
                f"hypervolume {volume:.4f} from {evaluated} designs, against our {own_hypervolume(ran):.4f}"
            )
    return targets.exit_code


if __name__ == "__main__":
    sys.exit(main())
