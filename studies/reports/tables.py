"""A result as tables: the workbook's sheets, and DataFrames for a notebook."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from crankpress.model.assembly import VARIABLES
from crankpress.studies.locale import _
from crankpress.studies.reports import analyses, names, operations, verdict, words
from crankpress.studies.reports.curves import (
    curve_labels,
    design_torque_curve,
    least_curve,
    permissible_curves,
)
from crankpress.studies.reports.parts_list import gear_table, parts_list
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.front_types import FrontPoint
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design
from crankpress.studies.results.upgrade import upgraded, upgraded_front

if TYPE_CHECKING:
    import pandas as pd

FRONT_TABLE = "front.csv"

_TEXTBOOK_ANGLES = range(0, 91, 10)
_HEADLINE_KEYS = ("outdated", "verdict", "mass_kg", "cost", "least_permissible_force_kn", "reserve")
_OF_A_POINT = ("mass_kg", "rated_force_kn", "largest_diameter_mm", "lower_bound_kg")
_CHECK_KEYS = ("title", "value", "relation", "limit", "unit", "utilisation", "passes", "kind")
_CALCULATION_KEYS = ("equation", "formula", "calculation")


def design_tables(data: Mapping[str, Any]) -> dict[str, "pd.DataFrame"]:
    """The workbook's sheets as DataFrames, by name."""
    return {name: table.to_frame() for name, table in sheets(upgraded(data)).items()}


def sheets(data: DesignResult) -> dict[str, OutputTable]:
    """Every sheet, with no rows where the result has nothing for it."""
    shown = shown_design(data)
    alternatives = data["search"]["alternatives"] if data["search"] else []
    figures = {
        name: {"value": value, "unit": words.split_unit(name)[1]} for name, value in shown["figures"].items()
    }
    # The specification gives the distance, where it can be relied on.
    figures.pop("brake.light_curtain_mm", None)
    if shown["simulation"]:
        figures["flywheel.run_up_s"]["value"] = shown["simulation"]["run_up_s"]
    variables = {
        name: shown["variables"][name] | {"value": value} for name, value in (shown["design"] or {}).items()
    }
    return {
        "summary": _summary(data),
        **({"operations": operations.table(data)} if data["operations"] else {}),
        "dimensions": _by_name("variable", variables, ("title", "symbol", "value", "unit")),
        "checks": _by_name("check", shown["checks"], _CHECK_KEYS + _CALCULATION_KEYS),
        "curves": _curves(shown),
        "parts": parts_list(data),
        "gears": gear_table(shown, data["press"]),
        "specification": OutputTable(["need"], [[text] for text in shown["specification"]]),
        "frame_loads": analyses.frame_table(shown),
        "energy": analyses.energy_table(shown),
        "figures": _by_name("figure", figures, ("value", "unit")),
        "alternatives": OutputTable(
            ("variable", "value", "mass_kg"),
            [[each["variable"], each["value"], each["mass_kg"]] for each in alternatives],
        ),
        "settings": _by_name("setting", data["settings"], ("value", "unit", "mark", "given", "description")),
    }


def force_table(shown: DesignData) -> OutputTable:
    """The textbook's table: travel, torque arm and every permissible force at each 10° up to 90°."""
    curves, motion, labels = present(shown["curves"]), present(shown["motion"]), curve_labels(shown)
    rows = [curves["angle_deg"].index(angle) for angle in _TEXTBOOK_ANGLES]
    arms = [motion["torque_arm_mm"][motion["angle_deg"].index(angle)] for angle in _TEXTBOOK_ANGLES]
    forces = {labels[name]: curve for name, curve in permissible_curves(shown).items()}
    limits = {
        _("At the design torque"): design_torque_curve(shown),
        _("Least of shaft and gears"): least_curve(shown),
    }
    return OutputTable(
        [_("Crank angle"), *(f"{angle}°" for angle in _TEXTBOOK_ANGLES)],
        [
            [_("Slide travel, mm"), *np.round(np.array(curves["travel_mm"])[rows], 2).tolist()],
            [_("Torque arm, mm"), *arms],
            *(
                # Rounded down: a table of what is permitted must not promise more.
                [words.with_unit(label, names.unit("kN")), *map(words.rounded_down, curve[rows].tolist())]
                for label, curve in (forces | limits).items()
            ),
        ],
    )


def _by_name(heading: str, records: Mapping[str, Mapping[str, Any]], keys: tuple[str, ...]) -> OutputTable:
    return OutputTable(
        [heading, *keys], [[name, *(each[key] for key in keys)] for name, each in records.items()]
    )


def _summary(data: DesignResult) -> OutputTable:
    press = data["press"] | {"schemes": ", ".join(data["press"]["schemes"])}
    items = {"name": press["name"]} | {key: data.get(key) for key in _HEADLINE_KEYS if key in data}
    if data["search"]:
        items["search"] = verdict.proof(data)
    items |= {
        f"outside.{name}": note for name, note in zip(data["outside"], data["outside_notes"], strict=True)
    }
    if data["nearest"]:
        items["note"] = _("The other sheets describe the design that came nearest. It fails its checks.")
    if data["proposed_shaft"]:
        items["proposed_shaft"] = verdict.explanation(data)
    if data["filled_in"]:
        items["assumed"] = ", ".join(data["filled_in"])
    items |= {
        f"capacity.{key}": value for key, value in (data["capacity"] or {}).items() if value is not None
    }
    items |= {f"proposal.{key}": each["reason"] for key, each in data["proposal"].items()}
    items |= {f"jam.{key}": value for key, value in (data["jam"] or {}).items()}
    items |= {f"unchecked.{part}": needs for part, needs in shown_design(data)["unchecked"].items()}
    items |= press | {key: data.get(key) for key in ("command", "version", "model_version", "seed")}
    return OutputTable(["key", "value"], [[key, value] for key, value in items.items()])


def _curves(shown: DesignData) -> OutputTable:
    axes: tuple[Literal["angle_deg", "travel_mm", "load_kn"], ...] = ("angle_deg", "travel_mm", "load_kn")
    if not shown["curves"]:
        return OutputTable(axes, [])
    columns: dict[str, Sequence[float | None]] = {key: shown["curves"][key] for key in axes}
    columns |= {f"{name}_kn": curve for name, curve in shown["curves"]["permissible_kn"].items()}
    return OutputTable(list(columns), list(zip(*columns.values(), strict=True)))


def front_variables(front: Sequence[FrontPoint]) -> list[str]:
    return [name for name in VARIABLES if any(name in present(point["design"]) for point in front)]


def front_table(stored: Mapping[str, Any]) -> OutputTable:
    data = upgraded_front(stored)
    objectives, variables = [each["name"] for each in data["objectives"]], front_variables(data["front"])
    mark = [key for key in ("outdated",) if key in data]
    return OutputTable(
        ["name", *mark, "point", "knee", "has_knee", *objectives, *_OF_A_POINT, *variables],
        [
            [
                *(data["press"]["name"], *map(data.get, mark), index + 1, index == data["knee"]),
                data["has_knee"],
                *(point["objectives"][name] for name in objectives),
                *map(point.get, _OF_A_POINT),
                *(present(point["design"]).get(name) for name in variables),
            ]
            for index, point in enumerate(data["front"])
        ],
    )
