"""Our search against general optimisers: time to 1 %, final gap, and hypervolume at equal time.

Every run has one core and a new process. Ours gets only the brief, and its clock includes all its set-up.
peers.py says what the others get. Exits 1 if a target is missed. Use an idle machine.
"""

import argparse
import json
import math
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path

import moocore
import numpy as np
from measuring import markdown_table, side_by_side
from peers import FRONT, FRONT_PEERS, MOST_RESERVE, PEERS, Task
from presses import PRESSES, Optimum, Proofs, proven_optimum, space_of
from unit_cube import UnitCube

from crankpress.model.designs import layout_of
from crankpress.optimizer.outcome import Phase, Progress, SearchOptions
from crankpress.optimizer.pareto import find_front
from crankpress.optimizer.search import find_lightest

OURS = "crankpress"
NEAR, LEAST_SPEED_UP = 0.01, 20
# The hypervolume's box reaches from the optimum's mass to this multiple of it.
HEAVIEST = 3.0
_ROUNDING = 1e-9
# A peer has this multiple of our time to 1 %.
_PEERS_TIME = 1.2 * LEAST_SPEED_UP


@dataclass
class Run:
    """``trace`` holds (seconds, mass) at each improvement; ``front`` holds (mass, reserve) points."""

    press: str
    optimiser: str
    goal: str
    seed: int
    seconds: float
    trace: list[tuple[float, float]] = field(default_factory=list)
    front: list[list[float]] = field(default_factory=list)
    evaluated: int | None = None
    refuted_on_the_fine_grid: int = 0

    def seconds_to(self, mass_kg: float) -> float:
        return min((seconds for seconds, mass in self.trace if mass <= mass_kg), default=math.inf)

    def gap(self, optimum: Optimum) -> float:
        return min((mass for _, mass in self.trace), default=math.inf) / optimum.mass_kg - 1

    def hypervolume(self, optimum: Optimum) -> float:
        """The share of the box that the front dominates."""
        if not self.front:
            return 0.0
        mass, reserve = np.array(self.front).T
        scores = np.column_stack([mass / optimum.mass_kg, -np.minimum(reserve, MOST_RESERVE)])
        return float(moocore.hypervolume(scores, ref=[HEAVIEST, -1])) / (HEAVIEST - 1) / (MOST_RESERVE - 1)


def our_lightest(name: str, seed: int, budget_s: float) -> Run:
    start, trace = time.perf_counter(), list[tuple[float, float]]()

    def hear(progress: Progress) -> None:
        if progress.mass_kg and (not trace or progress.mass_kg < trace[-1][1]):
            trace.append((time.perf_counter() - start, progress.mass_kg))

    space = space_of(name)
    options = SearchOptions(seed=seed, jobs=1, time_limit=budget_s, explain=False, progress=hear)
    outcome = find_lightest(space.press, space.narrowing, options)
    hear(Progress(Phase.RESULT, 1, outcome.mass_kg))
    return Run(name, OURS, "mass", seed, time.perf_counter() - start, trace, evaluated=outcome.evaluated)


def our_front(name: str, seed: int, budget_s: float) -> Run:
    start, space = time.perf_counter(), space_of(name)
    front = find_front(
        space.press, space.narrowing, FRONT, SearchOptions(seed=seed, jobs=1, time_limit=budget_s)
    )
    return Run(name, OURS, "front", seed, time.perf_counter() - start, front=front.values.tolist())


def peer_run(ours: Run, peer: str, optimum: Optimum, budget_s: float) -> Run:
    """A peer on the same press, goal and seed. It gets time enough to show the target, or to miss it."""
    space = space_of(ours.press)
    cube = UnitCube(space, layout_of(space.press, optimum.design))
    needed_s = (
        min(ours.seconds_to((1 + NEAR) * optimum.mass_kg), ours.seconds) * _PEERS_TIME * bool(ours.trace)
    )
    task = Task(cube, 1 if ours.goal == "mass" else len(FRONT), max(budget_s, ours.seconds, needed_s))
    task.solve(PEERS[peer], ours.seed)
    seconds, front = task.seconds, task.front()
    return Run(
        ours.press, peer, ours.goal, ours.seed, seconds, task.trace, front, task.evaluated, task.refuted
    )


def completed(calls: Sequence[Callable[[], Run]], workers: int) -> Iterator[Run]:
    for number, run in enumerate(side_by_side(calls, workers), 1):
        print(
            f"{number}/{len(calls)} {run.press}, {run.optimiser}, {run.goal}, seed {run.seed}",
            file=sys.stderr,
        )
        yield run


@dataclass(frozen=True)
class Figures:
    """One optimiser on one press, seed by seed."""

    seconds: list[float]
    gaps: list[float]
    hypervolumes: list[float]
    budget_s: float

    @classmethod
    def of(cls, runs: list[Run], optimum: Optimum) -> "Figures":
        light = [run for run in runs if run.goal == "mass"]
        return cls(
            [run.seconds_to((1 + NEAR) * optimum.mass_kg) for run in light],
            [run.gap(optimum) for run in light],
            [run.hypervolume(optimum) for run in runs if run.goal == "front"],
            min((run.seconds for run in light), default=0.0),
        )

    def cells(self) -> list[str]:
        def spread(values: list[float], shown: Callable[[float], str]) -> str:
            if not values:
                return "–"
            low, median, high = map(shown, (min(values), statistics.median(values), max(values)))
            return median if low == high else f"{median} ({low} to {high})"

        return [
            spread(
                self.seconds,
                lambda seconds: f"> {self.budget_s:.0f}" if math.isinf(seconds) else f"{seconds:.2f}",
            ),
            f"{sum(map(math.isfinite, self.seconds))} of {len(self.seconds)}",
            spread(self.gaps, lambda gap: "no design" if math.isinf(gap) else f"{100 * gap:z.2f}"),
            spread(self.hypervolumes, "{:.3f}".format),
        ]


def verdicts(figures: dict[str, Figures], optimum: Optimum) -> Iterator[tuple[str, bool]]:
    ours, peers = figures[OURS], [each for name, each in figures.items() if name != OURS]
    fastest = min(statistics.median(each.seconds) for each in peers)
    speed_up = min(fastest, *(each.budget_s for each in peers)) / statistics.median(ours.seconds)
    beyond = "more than " * math.isinf(fastest)
    yield (
        f"Median time to 1 %: {beyond}{speed_up:.1f} times as fast as the best peer",
        speed_up >= LEAST_SPEED_UP,
    )
    least_gap = min(min(each.gaps) for each in peers)
    yield "Our worst mass is no worse than any peer's best", max(ours.gaps) <= least_gap + _ROUNDING
    if ours.hypervolumes:
        most_volume = max(max(each.hypervolumes, default=0.0) for each in peers)
        yield "Our worst hypervolume is no worse than any peer's best", min(ours.hypervolumes) >= most_volume
    yield "The optimum is proven to 0.1 %", optimum.is_proven
    lightest = optimum.mass_kg * (1 + min(least_gap, *ours.gaps))
    yield "No design is lighter than the proven bound", lightest >= optimum.lower_bound_kg * (1 - _ROUNDING)


def report(runs: list[Run], optima: dict[str, Optimum], budget_s: float) -> tuple[str, bool]:
    """The Markdown, and whether every target is met."""
    header = ["Optimiser", "Time to 1 %, s", "Seeds within 1 %", "Final gap, %", "Hypervolume"]
    blocks = [
        f"Each run has at least {budget_s:g} s on one core. "
        "A cell gives the median of the seeds, and their range. "
        f"Hypervolume is the share dominated of the box from 1 to {HEAVIEST:g} times the optimum's mass "
        f"and from a reserve of 1 to {MOST_RESERVE:g}."
    ]
    all_met = True
    for name, optimum in optima.items():
        figures = {
            optimiser: Figures.of(
                [run for run in runs if (run.press, run.optimiser) == (name, optimiser)], optimum
            )
            for optimiser in dict.fromkeys(run.optimiser for run in runs)
        }
        judged = list(verdicts(figures, optimum))
        all_met &= all(met for _, met in judged)
        blocks += [
            f"### {name}: {optimum.mass_kg:.1f} kg, bound {optimum.lower_bound_kg:.1f} kg",
            markdown_table(header, ([optimiser, *each.cells()] for optimiser, each in figures.items())),
            "\n".join(f"- {text}: {'met' if met else 'NOT SHOWN'}" for text, met in judged),
        ]
    return "\n\n".join(blocks) + "\n", all_met


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--presses", nargs="+", choices=PRESSES, default=list(PRESSES))
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument("--no-fronts", action="store_true", help="seek the lightest design only")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--budget", type=float, default=10, help="seconds for each run")
    parser.add_argument("--workers", type=int, default=2, help="runs side by side")
    parser.add_argument("--proofs", type=Path, help="a JSON file that keeps the proven optima between runs")
    parser.add_argument("--proof-limit", type=float, default=900, help="seconds for each proof")
    parser.add_argument("--out", type=Path, help="writes this name with .md and with .json")
    parser.add_argument("--quick", action="store_true", help="one press, one seed, 3 s a run, a 10 s proof")
    if parser.parse_args().quick:
        parser.set_defaults(presses=["one-stage"], seeds=1, budget=3, proof_limit=10)
    return parser.parse_args()


def main() -> int:
    given = arguments()
    proofs = Proofs(given.proofs)
    optima = {name: optimum for name in given.presses if (optimum := proofs.get(name))}
    open_ones = [name for name in given.presses if name not in optima]
    proving = [partial(proven_optimum, name, given.proof_limit) for name in open_ones]
    for name, optimum in zip(open_ones, side_by_side(proving, given.workers), strict=True):
        print(f"{name}: the proof took {optimum.seconds:.0f} s", file=sys.stderr)
        proofs.keep(name, optimum)
        optima[name] = optimum
    optima = {name: optima[name] for name in given.presses}

    calls = [
        partial(search, name, seed, given.budget)
        for name in optima
        for search in ([our_lightest] if given.no_fronts else [our_lightest, our_front])
        for seed in range(given.seeds)
    ]
    runs = list(completed(calls, given.workers))
    calls = [
        partial(peer_run, ours, peer, optima[ours.press], given.budget)
        for ours in runs
        for peer in given.peers
        if ours.goal == "mass" or peer in FRONT_PEERS
    ]
    runs += completed(calls, given.workers)

    text, all_met = report(runs, optima, given.budget)
    print(text)
    if given.out:
        raw = {
            "budget_s": given.budget,
            "versions": {name: version(name) for name in ("numpy", "optuna", "pymoo", "scipy")},
            "presses": {name: {"brief": PRESSES[name], **asdict(each)} for name, each in optima.items()},
            "runs": [asdict(run) for run in runs],
        }
        given.out.parent.mkdir(parents=True, exist_ok=True)
        given.out.with_suffix(".md").write_text(text, "utf-8")
        given.out.with_suffix(".json").write_text(json.dumps(raw), "utf-8")
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
