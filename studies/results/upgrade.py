"""An earlier release's result, with the keys that were added since. No report looks at a result's age.

What those releases stored will not change again, so only here may a symbol or a text be read back.
"""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from crankpress.model.analysis.in_time import FlywheelTest
from crankpress.studies.results.design import no_design
from crankpress.studies.results.front_types import FrontData
from crankpress.studies.results.knee import bend
from crankpress.studies.results.run_types import DesignResult

_LOAD_SAMPLES = 60
_ADDED_TO_RUNS: dict[str, Any] = {
    "fingerprint": "",
    "taken": {},
    "record": None,
    "proposal": {},
    "operations": [],
}
_ADDED_TO_DESIGN_RUNS = {"rating_point_note": None, "proposed_shaft": None}


def upgraded(stored: Mapping[str, Any]) -> DesignResult:
    """The full result of ``size`` or ``check``, of any age. What is stored stays as it is."""
    data: dict[str, Any] = _ADDED_TO_RUNS | _ADDED_TO_DESIGN_RUNS | _design(stored, stored)
    if data["nearest"]:
        data["nearest"] = _design(data["nearest"], stored)
    if data["search"]:
        added = {"space": {}, "edges": [], "unproven_by": [], "trials": [], "explained": bool(data["design"])}
        data["search"] = added | data["search"]
    if data["rating"]:
        data["rating"] = {"by_joint": {}, "leaves_out": list(data["unchecked"])} | data["rating"]
    return cast(DesignResult, data)


def upgraded_front(stored: Mapping[str, Any]) -> FrontData:
    unknown = dict.fromkeys(("rated_force_kn", "largest_diameter_mm", "lower_bound_kg"))
    points = [{"flywheel_warnings": [], "messages": {}} | unknown | point for point in stored["front"]]
    data: dict[str, Any] = {**_ADDED_TO_RUNS, **stored, "front": points}
    if "has_knee" not in data:
        data["has_knee"] = bend(data) is not None
        unproven = dict.fromkeys(("exhaustive", "out_of_time", "prove", "provable", "proven"), False)
        data["search"] = unproven | {"found": len(points), "space": {}} | stored.get("search", {})
        first = points[0]["objectives"] if points else {}
        data["objectives"] = [each | {"base": first.get(each["name"], 0.0)} for each in stored["objectives"]]
    return cast(FrontData, data)


def _design(old: Mapping[str, Any], run: Mapping[str, Any]) -> dict[str, Any]:
    new = no_design() | dict(old)
    if "messages" in old:
        return new
    needs = {
        part: {"id": "unchecked.needs", "args": {"variables": why.removeprefix("needs ").split(", ")}}
        for part, why in old["unchecked"].items()
        if why.startswith("needs ")
    }
    new["messages"], new["simulation"] = {"unchecked": needs}, _simulation(old, run)
    new["joint_sizes"] = {
        name: sizes | {"length_mm": old["checks"][name]["terms"]["l"]}
        for name, sizes in new["joint_sizes"].items()
    }
    # The rest was lacking only in the first release.
    new["plain_bearings"] = [{"oil_flow_l_per_min": None} | each for each in old["plain_bearings"]]
    if "specification" not in old:
        new["specification"] = [
            f"{old['checks'][name]['title']}, {kind}." for name, kind in old["joints"].items()
        ]
    if old.get("flywheel_warnings") is None:
        warnings = FlywheelTest.from_dict(new["simulation"]).warnings if new["simulation"] else []
        new["flywheel_warnings"] = [str(each) for each in warnings]
    if old["shaft"] and "steel" not in old["shaft"]:
        new["shaft"] = old["shaft"] | {"steel": None, "segments": _segments(old["shaft"])}
    return new


def _segments(shaft: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Only the fillets' radius was stored. A step has a fillet where its neighbour has room for one."""
    steps, radius = shaft["segments"], shaft["fillet_radius_mm"]

    def fillet(step: Mapping[str, Any], beside: Mapping[str, Any] | None) -> float:
        if not beside or shaft["axle_diameter_mm"] or step["kind"] in ("seat", "web"):
            return 0.0
        room = (beside["diameter_mm"] - step["diameter_mm"]) / 2 + abs(
            beside["offset_mm"] - step["offset_mm"]
        )
        return radius if room >= radius and beside["diameter_mm"] > step["diameter_mm"] else 0.0

    return [
        step
        | {
            "width_mm": shaft["web_width_mm"] if step["kind"] == "web" else None,
            "fillets_mm": [fillet(step, before), fillet(step, after)],
        }
        for before, step, after in zip([None, *steps], steps, [*steps[1:], None], strict=False)
    ]


def _simulation(old: Mapping[str, Any], run: Mapping[str, Any]) -> dict[str, Any] | None:
    checks, figures, curves, motion = old["checks"], old["figures"], old["curves"], old["motion"]
    if any(checks.get(name, {}).get("utilisation") is None for name in ("flywheel.inertia", "motor.power")):
        return None
    terms, graph, speed = checks["motor.power"]["terms"], run["load_graph"], figures["flywheel.speed_rpm"]
    corners = graph["angle_deg"]
    angles = np.union1d(np.linspace(corners[0], corners[-1], _LOAD_SAMPLES), corners)
    travel = np.interp(angles, curves["angle_deg"], curves["travel_mm"])
    drive = {
        "power_kw": old["design"]["motor_power"],
        "motor_slip": max(figures["motor.slip"], 1e-4),
        "belt_slip": run["settings"]["belt_slip"]["value"],
        "belt_efficiency": terms["η_belt"],
        "flywheel_rpm": speed,
        "inertia_kgm2": figures["flywheel.inertia_kgm2"],
        "idling_kw": terms.get("N_0", 0.0),
    }
    stroke = {
        "ratio": speed / figures["drive.rate_rpm"],
        "rate_rpm": run["press"]["rate_rpm"],
        "angles": np.radians(angles).tolist(),
        "force": np.interp(travel, graph["travel_mm"], graph["force_kn"]).tolist(),
        "torque_arm": np.interp(angles, motion["angle_deg"], motion["torque_arm_mm"]).tolist(),
        "work_j": terms["A_w"],
        "gear_efficiency": terms["η"],
        "idle_work_j": terms["A_idle"],
        "engagement_j": terms["A_e"],
        "cycle_s": terms["t"],
        "continuous": run["press"]["continuous"],
    }
    inputs = {"drive": drive, "stroke": stroke, "allowed_drop": figures["flywheel.slowdown"]}
    return inputs | {"run_up_s": FlywheelTest.from_dict(inputs).simulation.run_up_s}
