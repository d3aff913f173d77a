"""A family of open presses against their plain sweep, and against twice as many. Exits 1 on a miss.

Each is the real command with its report, timed from the start of its process to its end. Use an idle machine.
"""

import argparse
import sys

from measuring import Ran, Targets, run_command

SHARED = "clutch,flywheel,gears"
MOST_OVER_SWEEP = 15.0
MOST_FOR_TWICE = 4.0


def presses(count: int, *, narrow: bool) -> str:
    """From 250 kN to 1 MN in even steps, with the strokes and rates of such presses."""
    heading = "name,type,force (kN),stroke,rate,nominal_underrun"
    lines = [f"{heading},scheme,clutch_shaft,belt_section,pinion_teeth_1,motor_pulley" if narrow else heading]
    for number in range(count):
        growth = 4 ** (number / (count - 1))
        sizes = (
            round(250 * growth),
            round(65 * growth**0.5),
            round(120 / growth**0.63),
            round(3 * growth**0.5, 1),
        )
        cells = [f"P{number + 1}", "open-two-column", *map(str, sizes)]
        lines.append(",".join([*cells, "single-throw-gear,1,B,17,224"] if narrow else cells))
    return "\n".join(lines)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--presses", type=int, default=6, help="of the smaller family")
    parser.add_argument("--narrow", action="store_true", help="fix some sizes, to try the script")
    parser.add_argument("--processor", action="store_true", help="judge by processor time, on a busy machine")
    parser.add_argument("--jobs", help="all cores by default")
    arguments = parser.parse_args()

    def run(count: int, *words: str) -> tuple[float, Ran]:
        jobs = ["--jobs", arguments.jobs] if arguments.jobs else []
        table = {"range.csv": presses(count, narrow=arguments.narrow)}
        ran = run_command([words[0], "range.csv", *words[1:], *jobs], table)
        plans = ran.result.get("plans", [])
        found = " ".join(f"{plan['distinct_parts']}:+{plan['extra_mass_kg']:.0f}" for plan in plans)
        print(
            f"{words[0]} of {count}: {ran.seconds:.0f} s, {ran.cpu_s:.0f} s of processor, largest process "
            f"{ran.largest_mb:.0f} MB"
            + (f", {ran.result['searches']} searches. Parts:kg {found}" if plans else ""),
            flush=True,
        )
        return ran.cpu_s if arguments.processor else ran.seconds, ran

    targets, count = Targets(), arguments.presses
    sweep_s, _ = run(count, "sweep")
    family_s, few = run(count, "family", "--share", SHARED)
    twice_s, many = run(2 * count, "family", "--share", SHARED)
    for what, ratio, most in (
        ("The family over its sweep", family_s / sweep_s, MOST_OVER_SWEEP),
        ("Twice the presses", twice_s / family_s, MOST_FOR_TWICE),
    ):
        targets.report(f"{what}: {ratio:.1f} times (at most {most:g})", ratio <= most)
    is_whole = all(None not in plan["designs"] for ran in (few, many) for plan in ran.result["plans"])
    targets.report("Every press is in every plan", is_whole and len(few.result["plans"]) > 1)
    return targets.exit_code


if __name__ == "__main__":
    sys.exit(main())
