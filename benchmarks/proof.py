"""The time and memory of `size --prove`, and how often `size` finds the optimum without it.

Proofs are the real command, from the start of its process to its end. Exits 1 if a target is missed.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

from measuring import Sized, Targets, run_size, side_by_side
from presses import PRESSES, Optimum, Proofs, Tables, space_of, tables

from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.search import find_lightest

MOST_ONE_STAGE_S, MOST_S, MOST_MB = 60.0, 600.0, 1000.0
NEAR, LEAST_SHARE = 1e-3, 19 / 20


def wide_space() -> Tables:
    """Every scheme of a closed press, with more journals, modules, teeth and profile shifts than usual."""
    design: dict[str, object] = {"journal_diameter": {"min": 100, "max": 600}}
    for stage in (1, 2, 3):
        design[f"module_{stage}"] = {"min": 4, "max": 50}
        design[f"pinion_teeth_{stage}"] = {"min": 12, "max": 40}
        design[f"pinion_shift_{stage}"] = {"min": 0, "max": 0.4}
    return tables("closed", "4 MN", 250, 20, "any", **design)


def proved(brief: Tables, limit_s: float) -> tuple[Sized, str]:
    sized = run_size(brief, "--prove", "--time-limit", str(limit_s))
    result = sized.result
    found = (
        f"{result['mass_kg']:.1f} kg, gap {result['gap']:.2%}" if result["feasible"] else result["verdict"]
    )
    return sized, f"{sized.seconds:6.1f} s {sized.peak_mb:5.0f} MB  {found}"


def prove(targets: Targets, name: str, limit_s: float) -> Optimum:
    sized, line = proved(PRESSES[name], limit_s)
    result = sized.result
    if not result["feasible"]:
        raise SystemExit(f"{name}: {line}")
    most_s = MOST_ONE_STAGE_S if all(each.stages <= 1 for each in space_of(name).layouts) else MOST_S
    met = result["search"]["proven"] and sized.seconds <= most_s and sized.peak_mb <= MOST_MB
    targets.report(f"  {name:<12}{line}; the target is {most_s:g} s", met)
    return Optimum(result["design"], result["mass_kg"], result["lower_bound_kg"], sized.seconds)


def searched_kg(name: str, seed: int) -> float:
    """Without the comparisons that explain a result, which can only improve on it."""
    space = space_of(name)
    outcome = find_lightest(space.press, space.narrowing, SearchOptions(seed=seed, jobs=1, explain=False))
    return outcome.mass_kg or float("inf")


def seeds(targets: Targets, name: str, optimum: Optimum, count: int, workers: int) -> None:
    masses = side_by_side([partial(searched_kg, name, seed) for seed in range(count)], workers)
    gaps = [mass / optimum.mass_kg - 1 for mass in masses]
    near = sum(gap <= NEAR for gap in gaps)
    line = f"  {name:<12}{near} of {count}, worst gap {max(gaps):z.2%}"
    line += "" if optimum.is_proven else ", against an optimum that is not proven"
    targets.report(line, optimum.is_proven and near >= LEAST_SHARE * count)


def main() -> int:
    parts = ("proofs", "wide", "seeds")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--presses", nargs="+", choices=PRESSES, default=list(PRESSES))
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--workers", type=int, default=2, help="seeds side by side")
    parser.add_argument("--proof-limit", type=float, default=900, help="seconds for each press's proof")
    parser.add_argument("--wide-limit", type=float, default=300, help="seconds in the wide space")
    parser.add_argument("--proofs", type=Path, help="a JSON file that keeps the optima, as for optimisers.py")
    parser.add_argument("--quick", action="store_true", help="one press, 2 seeds, and 15 s a proof")
    if parser.parse_args().quick:
        parser.set_defaults(presses=["one-stage"], seeds=2, proof_limit=15, wide_limit=15)
    given, targets = parser.parse_args(), Targets()
    proofs, optima = Proofs(given.proofs), {}

    print(f"Proofs; the target for memory is {MOST_MB:g} MB.")
    for name in given.presses if {"proofs", "seeds"} & set(given.parts) else ():
        kept = None if "proofs" in given.parts else proofs.get(name)
        optima[name] = kept or prove(targets, name, given.proof_limit)
        proofs.keep(name, optima[name])
    if "wide" in given.parts:
        sized, line = proved(wide_space(), given.wide_limit)
        targets.report(f"  {'wide space':<12}{line}", sized.peak_mb <= MOST_MB)
    if "seeds" in given.parts:
        print(f"Seeds that come within {NEAR:.1%} without --prove; the target is {LEAST_SHARE:.0%} of them.")
        for name, optimum in optima.items():
            seeds(targets, name, optimum, given.seeds, given.workers)
    return targets.exit_code


if __name__ == "__main__":
    sys.exit(main())
