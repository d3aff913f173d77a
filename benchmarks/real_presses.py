"""Size every press of a table of real ones, and print sized ÷ real by type.

    python benchmarks/real_presses.py TABLE [--cross-validate] [--chart FILE] [--quick] [--jobs N]

The table belongs to its sources and does not ship. It is a CSV file with the columns name, type, force_kn,
stroke_mm and rate_rpm, and any of these:

    rating_point_mm, single_strokes_rpm   given to the search, as nominal_underrun and stroke_use
    motor_kw, flywheel_kj, flywheel_mm,
    shaft_mm, gear_stages                 compared with what it finds

A series is a name without its last number. With --cross-validate every press is searched a second time, with
settings fitted to the other series alone, and the targets are judged on that. The exit code is 1 if a target
is missed.
"""

import argparse
import math
import sys
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from measuring import Targets, markdown_table
from scipy.optimize import least_squares

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.analysis.in_time import flywheel_test
from crankpress.model.basics.units import KN
from crankpress.model.parts.energy import Cycle, working_stroke_j
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.studies.reports import style

COMPARED = {
    "motor_kw": "Motor",
    "flywheel_kj": "Stored energy",
    "shaft_mm": "Journal",
    "flywheel_mm": "Flywheel",
}
NEAR, SHARE_NEAR, FARTHEST, ENERGY_ERROR = (0.74, 1.35), 0.75, 2.0, 0.25
# The settings that are fitted to the motors: the value that stands without data, the least and the most.
FITTED = {
    "idling_power": (0.0, 0.0, 3.0),
    "single_strokes": (30.0, 5.0, 60.0),
    "strip_depth": (1.0, 0.05, 1.0),
}
# Just enough to hold a value that no press tells of.
_PULL = 0.01
# What of a design enters its mean power.
_OF_CYCLE = ("friction_arm", "engagement_j")


def spec_of(row: Mapping[str, Any], fitted: Mapping[str, float]) -> PressSpec:
    known = {key: value for key, value in row.items() if pd.notna(value)}
    single_strokes = known.get("single_strokes_rpm")
    return PressSpec(
        row["force_kn"] * KN,
        row["stroke_mm"],
        row["rate_rpm"],
        type=row["type"],
        nominal_underrun=known.get("rating_point_mm"),
        stroke_use=single_strokes / row["rate_rpm"] if single_strokes else None,
        settings=fitted,
    )


def sized(spec: PressSpec, quick: bool) -> dict[str, Any]:
    """The lightest design and its figures; nothing if there is none that passes, in time too."""
    press = Press(spec)
    design = find_lightest(press, {}, SearchOptions(jobs=1, quick=quick, explain=False)).design
    result = evaluate(press, design) if design else None
    print(end=".", file=sys.stderr, flush=True)
    if not result or not result.feasible[0] or flywheel_test(result).warnings:
        return {"design": None}
    return {
        "design": design,
        "motor_kw": design["motor_power"],
        "flywheel_kj": result.figures["flywheel.stored_energy_j"][0] / 1000,
        "shaft_mm": design["journal_diameter"],
        "flywheel_mm": design["flywheel_diameter"],
        "gear_stages": design["gear_stages"],
        **{name: result.state[name].item() for name in _OF_CYCLE},
    }


def size_all(specs: list[PressSpec], options: argparse.Namespace) -> pd.DataFrame:
    with ProcessPoolExecutor(options.jobs) as pool:
        found = list(pool.map(partial(sized, quick=options.quick), specs))
    return pd.DataFrame(found, columns=["design", *COMPARED, "gear_stages", *_OF_CYCLE])


def mean_power_kw(spec: PressSpec, found: Mapping[str, Any]) -> float:
    press = Press(spec)
    work_j = working_stroke_j(press, found["friction_arm"])
    return float(Cycle(press, found["gear_stages"], work_j, found["engagement_j"]).mean_power_kw)


def fit(real: pd.DataFrame, found: pd.DataFrame) -> dict[str, float]:
    """Least squares on the motors' logarithms. A motor is its type's usual multiple of the mean power."""
    usable = found.design.notna() & real.motor_kw.notna()
    real, found = real[usable], found[usable]
    cases = list(zip(real.to_dict("records"), found.to_dict("records"), strict=True))

    def powers(fitted: Mapping[str, float]) -> np.ndarray:
        return np.array([mean_power_kw(spec_of(row, fitted), own) for row, own in cases])

    multiple = np.exp(np.log(found.motor_kw / powers({})).groupby(real.type).transform("mean"))
    unfitted, least, most = np.array(list(FITTED.values())).T

    def errors(values: np.ndarray) -> np.ndarray:
        misses = np.log(multiple * powers(dict(zip(FITTED, values, strict=True))) / real.motor_kw)
        return np.append(misses, _PULL * (values - unfitted) / (most - least))

    best = least_squares(errors, (least + most) / 2, bounds=(least, most), diff_step=1e-3, xtol=1e-2).x
    return dict(zip(FITTED, best.round(2).tolist(), strict=True))


def spread(ratios: pd.Series) -> str:
    known = ratios.dropna()
    return f"{known.median():.2f} ({known.min():.2f}–{known.max():.2f})" if len(known) else ""


def is_near(ratios: pd.Series) -> pd.Series:
    return ratios.between(*NEAR)


def print_by(groups: pd.Series, ratios: pd.DataFrame) -> None:
    rows = [
        [str(name), str(len(own)), str(is_near(own.motor_kw).sum()), *(spread(own[key]) for key in COMPARED)]
        for name, own in [*ratios.groupby(groups, sort=False), ("All", ratios)]
    ]
    header = [str(groups.name).capitalize(), "Presses", f"Motor within {NEAR[0]}–{NEAR[1]}"]
    print(markdown_table([*header, *COMPARED.values()], rows), end="\n\n", flush=True)


def ratios_of(real: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    return found[list(COMPARED)] / real[list(COMPARED)]


def print_comparison(real: pd.DataFrame, found: pd.DataFrame, groups: pd.Series) -> None:
    ratios = ratios_of(real, found)
    print("\n" + ratios.set_index(real.name).round(2).to_string(na_rep=""), end="\n\n")
    print_by(groups, ratios)
    print(f"No design: {', '.join(real.name[found.design.isna()]) or 'none'}", flush=True)


def judge(real: pd.DataFrame, found: pd.DataFrame) -> int:
    """A press with no design counts as a miss."""
    targets, ratios = Targets(), ratios_of(real, found)
    targets.report(f"Designs: {found.design.count()} of {len(real)}", bool(found.design.notna().all()))
    share = is_near(ratios.motor_kw[real.motor_kw.notna()]).mean()
    targets.report(f"Motors within {NEAR[0]}–{NEAR[1]}: {share:.0%}", share >= SHARE_NEAR)
    far = real.name[(ratios.motor_kw > FARTHEST) | (ratios.motor_kw < 1 / FARTHEST)]
    targets.report(f"Motors off by more than twice: {', '.join(far) or 'none'}", far.empty)
    if not math.isnan(energy := ratios.flywheel_kj.median()):
        targets.report(f"Median stored energy: {energy:.2f}", abs(energy - 1) <= ENERGY_ERROR)
    for stages, own in found.groupby(real.gear_stages):
        as_built = own.gear_stages == stages
        text = f"Of {len(own)} built with {stages:g} gear stages, {as_built.sum()} are sized so"
        if stages == 1:
            targets.report(text, bool(as_built.all()))
        else:
            print(text)
    return targets.exit_code


def cross_validate(real: pd.DataFrame, found: pd.DataFrame, options: argparse.Namespace) -> pd.DataFrame:
    """Each series is searched again, with the settings that the others give."""
    series = real.name.str.replace(r"[-\s]*\d+\D?$", "", regex=True).rename("series left out")
    fits = {name: fit(real[series != name], found[series != name]) for name in ["none", *series.unique()]}
    rows = [[name, *(f"{value:g}" for value in fitted.values())] for name, fitted in fits.items()]
    print("\n" + markdown_table(["Series left out", *FITTED], rows), end="\n\n", flush=True)
    specs = [spec_of(row, fits[name]) for row, name in zip(real.to_dict("records"), series, strict=True)]
    predicted = size_all(specs, options)
    print_comparison(real, predicted, series)
    return predicted


def draw(real: pd.DataFrame, ratios: pd.DataFrame, file: Path) -> None:
    with style.chart_style():
        figure, every = style.panels(
            "Sized ÷ real", (2.2, 1.1, 1.1, 1.1), width=7.2, below=style.legend_room(3, 3)
        )
        for axes, (key, title) in zip(every, COMPARED.items(), strict=True):
            for number, (kind, own) in enumerate(real.groupby("type", sort=False)):
                look = style.series_style(number) | {"linestyle": "none"}
                axes.plot(
                    own.force_kn, ratios[key][own.index], **look, label=kind if axes is every[0] else ""
                )
            axes.axhline(1, color=style.GREY, linewidth=0.8)
            axes.set(xscale="log", ylabel=title, ylim=(0, 2.2) if axes is every[0] else (0.4, 1.7))
        every[0].axhspan(*NEAR, color=style.PALE, alpha=0.6, zorder=0)
        every[-1].set_xlabel("Nominal force, kN")
        every[-1].xaxis.set_major_formatter("{x:g}")
        style.legend_below(figure, 5)
        figure.savefig(file, dpi=110)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", type=Path)
    parser.add_argument("--cross-validate", action="store_true", help="predict each series from the others")
    parser.add_argument("--chart", type=Path, help="an image file to draw")
    parser.add_argument("--quick", action="store_true", help="take each search's first good design")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    if not options.table.is_file():
        parser.error(f"there is no file {options.table}")
    real = pd.read_csv(options.table)
    if missing := {"name", "type", "force_kn", "stroke_mm", "rate_rpm"} - set(real.columns):
        parser.error(f"{options.table} has no column {', '.join(sorted(missing))}")
    real = real.reindex(columns=real.columns.union([*COMPARED, "gear_stages"]))
    found = size_all([spec_of(row, {}) for row in real.to_dict("records")], options)
    print_comparison(real, found, real.type)
    if options.chart:
        draw(real, ratios_of(real, found), options.chart)
    return judge(real, cross_validate(real, found, options) if options.cross_validate else found)


if __name__ == "__main__":
    raise SystemExit(main())
