"""Operations: the published answers, and the time that three of them add to a search.

    python benchmarks/operations.py [operations.csv]

The table has the columns operation, origin, inputs ("d=150 t=3.2 tau=310"), quantity, unit, formula and
published. Only rows whose formula is ours are compared.
"""

import csv
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measuring import Targets, run_size

from crankpress.studies import element
from crankpress.studies.brief import read_example
from crankpress.studies.reading.problems import InputError

MOST_ERROR, MOST_TIME = 0.015, 1.5
_STEEL = {"material": "mild-steel"}
_OTHER_PARTS = {
    "fast": [
        {"kind": "blanking", "diameter": 60, "thickness": 2, "parts_per_minute": 120} | _STEEL,
        {"kind": "blanking", "cut_length": 300, "thickness": 1, "parts_per_minute": 120} | _STEEL,
        {"kind": "bending", "length": 200, "thickness": 2, "parts_per_minute": 25} | _STEEL,
    ],
    "heavy": [
        {"kind": "blanking", "diameter": 300, "thickness": 4, "parts_per_minute": 40} | _STEEL,
        {"kind": "bending", "length": 800, "thickness": 5, "parts_per_minute": 12} | _STEEL,
        {"kind": "drawing", "diameter": 120, "depth": 40, "thickness": 2, "parts_per_minute": 8} | _STEEL,
    ],
}


def _ours(formula: str, given: dict[str, float]) -> tuple[str, dict[str, Any], str] | None:
    """The calculator, its inputs and its figure for a published formula; None if ours is another."""
    sheet = {"thickness": given.get("t")}
    cut = sheet | {"shear_strength": given.get("tau"), "penetration": given.get("p")}
    sheet["tensile_strength"] = given.get("Rm")
    outer, inner = given.get("D", 0.0), given.get("d", 0.0)
    cup = sheet | {"diameter": inner, "blank_diameter": outer, "draw_constant": given.get("c")}
    bend = sheet | {"length": given.get("L"), "die_opening": given.get("W")}
    bend["die"] = "channel" if given.get("k") == 0.67 else "v"
    sloped = cut | {"diameter": inner, "punch_shear": given.get("shear")}
    return {
        "pi*d*t*tau/1e3": ("blanking", cut | {"diameter": inner}, "forming_kn"),
        "pi*D*t*tau/1e3": ("blanking", cut | {"diameter": outer}, "forming_kn"),
        "pi*(D+d)*t*tau/1e3": ("blanking", cut | {"cut_length": math.pi * (outer + inner)}, "forming_kn"),
        "L*t*tau/1e3": ("blanking", cut | {"cut_length": given.get("L")}, "forming_kn"),
        "L*t*tau*p*t/1e3": ("blanking", cut | {"cut_length": given.get("L")}, "work_j"),
        "pi*d*t*tau*p*t/shear/1e3": ("blanking", sloped, "forming_kn"),
        "k*Rm*L*t^2/W/1e3": ("bending", bend, "forming_kn"),
        "pi*d*t*Rm*(D/d-0.7)/1e3": ("drawing", cup, "forming_kn"),
        "pi*d*t*Rm*(D/d-c)/1e3": ("drawing", cup, "forming_kn"),
        "(D^2-d^2)/(4*d)": ("drawing", cup, "depth_mm"),
    }.get(formula)


def compare(table: Path, targets: Targets) -> None:
    for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
        given = {key: float(value) for key, value in (word.split("=") for word in row["inputs"].split())}
        label = f"{row['origin']}, {row['quantity']}"
        if (ours := _ours(row["formula"], given)) is None:
            print(f"{label}: another formula")
            continue
        name, inputs, figure = ours
        try:
            found = element(name, **{key: value for key, value in inputs.items() if value is not None})
        except InputError as error:
            print(f"{label}: refused, {error}")
            continue
        error_share = found.figures[figure] / float(row["published"]) - 1
        line = f"{label}: {found.figures[figure]:.5g} against {row['published']}, {100 * error_share:+.2f} %"
        targets.report(line, abs(error_share) <= MOST_ERROR)


def _briefs() -> Iterator[tuple[str, dict[str, Any]]]:
    yield "from-parts", read_example("from-parts").to_dict()
    yield from ((name, {"operation": parts}) for name, parts in _OTHER_PARTS.items())


def time_searches(targets: Targets) -> None:
    """The whole command, against the same press with its type's load graph."""
    for name, brief in _briefs():
        three = run_size(brief, "--jobs", "1")
        none = run_size(
            {"press": {key: each["value"] for key, each in three.result["proposal"].items()}}, "--jobs", "1"
        )
        ratio, proven = three.cpu_s / none.cpu_s, three.result["search"]["proven"]
        line = f"{name}: {three.cpu_s:.1f} processor seconds against {none.cpu_s:.1f}, {ratio:.2f} times"
        targets.report(line if proven else f"{line}, not proven", proven and ratio <= MOST_TIME)


if __name__ == "__main__":
    results = Targets()
    if sys.argv[1:]:
        compare(Path(sys.argv[1]), results)
    time_searches(results)
    sys.exit(results.exit_code)
