"""What a report tells of one design besides its checks: fittings, friction, deflection and diagrams."""

from dataclasses import replace
from typing import Any

import numpy as np

from crankpress.model.basics.messages import Message
from crankpress.model.basics.solids import Solid
from crankpress.model.basics.units import KN, KNM, KW, MINUTE, Real
from crankpress.model.elements import plain_bearings
from crankpress.model.evaluation import Evaluation
from crankpress.model.parts import braking, disc_pack, gears, hubs, main_shaft, shaft_strength
from crankpress.model.parts.belts import BeltDrive
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.teeth import PRESSURE_ANGLE
from crankpress.model.press.duty import Duty
from crankpress.model.press.press import Press
from crankpress.model.press.schemes import Point, Support
from crankpress.model.state import State

OUT_OF_SCOPE = (Message("scope.frame"), Message("scope.vibration"), Message("scope.open_gears"))

_DIAGRAM_POINTS = 241


def _one(evaluation: Evaluation) -> State:
    if evaluation.size != 1:
        raise ValueError("a description is of one design")
    return evaluation.state


def _loads(evaluation: Evaluation, duty: Duty | None = None) -> ShaftLoads:
    return main_shaft.loads_of(duty or evaluation.duty, evaluation.layout, _one(evaluation))


def solids(evaluation: Evaluation) -> list[Solid]:
    """The drive's solids. The checks see one outline round a clutch and a separate brake; here are both."""
    found: list[Solid] = []
    for each in evaluation.solids:
        holds_two = (each.part, each.kind) == ("clutch", "housing") and "brake" in evaluation.masses_kg
        found += _clutch_and_brake(each, evaluation) if holds_two else [each]
    return found


def _clutch_and_brake(both: Solid, evaluation: Evaluation) -> list[Solid]:
    state, settings = _one(evaluation), evaluation.layout.press.settings
    length = disc_pack.size(settings, state["brake_radius"], braking.FACES, 0.0)[1]
    brake = replace(both, part="brake", diameter=settings.clutch_outside * state["brake_radius"])
    clutch = both
    if brake.diameter >= both.diameter:
        clutch = replace(both, diameter=settings.clutch_outside * state["clutch_radius"])
    # The clutch is joined to its wheel, so the brake lies further from the frame.
    if both.start + both.end > 2 * state["near_wall"] + state["frame_width"]:
        return [replace(clutch, end=both.end - length), replace(brake, start=both.end - length)]
    return [replace(clutch, start=both.start + length), replace(brake, end=both.start + length)]


def hub_joints(evaluation: Evaluation) -> dict[str, dict[str, Any]]:
    """The joint of each hub with its standard size, by its check's name."""
    return {
        name: check.joint.sizes() | {"length_mm": np.ravel(check.length)[0]}
        for name, check in hubs.joints(evaluation.checks).items()
    }


def gear_data(evaluation: Evaluation) -> list[dict[str, Any]]:
    """What each gear is cut to, from the slow wheel on."""
    layout, state, found = evaluation.layout, _one(evaluation), []
    for stage in (stage for stage in range(1, layout.stages + 1) if f"gear_{stage}" in evaluation.parts):
        pair = gears.pair_of(layout, stage, state)
        # The blanks roll on each other, so their radii add up to the centre distance.
        spread = 2 * pair.centre_distance / (pair.wheel_diameter + pair.sign * pair.pinion_diameter)
        wheel_tip = pair.wheel_diameter + 2 * gears.wheel_of(layout, stage, pair, state).teeth
        for gear, sign, tip, width in (
            ("wheel", pair.sign, wheel_tip, pair.width),
            ("pinion", 1, 2 * gears.pinion_tip_radius(pair), pair.pinion_width),
        ):
            teeth, shift, diameter = (
                getattr(pair, f"{gear}_{key}") for key in ("teeth", "shift", "diameter")
            )
            sizes = {
                "module_mm": pair.module,
                "teeth": teeth,
                "shift": shift,
                "pressure_angle_deg": np.degrees(PRESSURE_ANGLE),
                "helix_angle_deg": np.degrees(pair.helix),
                "reference_diameter_mm": diameter,
                "pitch_diameter_mm": diameter * spread,
                "tip_diameter_mm": tip,
                "root_diameter_mm": gears.root_diameter(pair, diameter, shift, sign),
                "width_mm": width,
                "centre_distance_mm": pair.centre_distance,
            }
            found.append(
                {"part": f"{gear}_{stage}", "internal": sign < 0}
                | {key: round(np.ravel(size).item(), 9) for key, size in sizes.items()}
            )
    return found


def belt_sizes(evaluation: Evaluation) -> dict[str, float] | None:
    """One belt's section, as a rectangle of its area, and the grooves' pitch."""
    if "belt" not in evaluation.parts:
        return None
    belt = BeltDrive.of(evaluation.layout.press, _one(evaluation))
    area, height, pitch = (np.ravel(belt.printed(key)).item() for key in ("area", "height", "groove_pitch"))
    return {"width_mm": area / height, "height_mm": height, "pitch_mm": pitch}


def _bearing(evaluation: Evaluation, shaft: int, series: str) -> list[dict[str, Any]]:
    """None where no bearing of the series goes over the shaft."""
    catalogue, state = evaluation.layout.press.bearings, _one(evaluation)
    index = catalogue.row(
        state[series], state[f"countershaft_diameter_{shaft}" if shaft else "seat_diameter"]
    ).item()
    return [
        {"shaft": shaft, "series": row.series, "kind": row.kind, "designation": row.designation}
        | {"bore_mm": row.bore, "outside_mm": row.outside, "width_mm": row.width}
        | {"dynamic_rating_kn": row.dynamic_rating / KN, "static_rating_kn": row.static_rating / KN}
        | {"generic": catalogue.is_generic}
        for row in catalogue.rows[index : index + 1]
    ]


def rolling_bearings(evaluation: Evaluation) -> list[dict[str, Any]]:
    """Each countershaft's bearings. An empty designation means a size beyond the built-in table."""
    shafts = [
        shaft
        for shaft in range(1, evaluation.layout.stages + 1)
        if f"countershaft_{shaft}" in evaluation.parts
    ]
    return [each for shaft in shafts for each in _bearing(evaluation, shaft, f"bearing_{shaft}")]


def wheel_bearings(evaluation: Evaluation) -> dict[str, Any] | None:
    """Those of the wheel or flywheel that holds the clutch."""
    if "wheel_bearings" not in evaluation.parts:
        return None
    return next(iter(_bearing(evaluation, evaluation.layout.clutch_shaft, "wheel_bearing")), None)


def bought_unit(evaluation: Evaluation) -> dict[str, Any] | None:
    """The clutch with its brake, if it is from a maker's table."""
    press = evaluation.layout.press
    if not press.spec.clutches or "brake" not in evaluation.parts:
        return None
    row = press.clutches.rows[_one(evaluation)["clutch_unit"].item()]
    return (
        {"name": row.name, "torque_knm": row.torque_knm, "brake_torque_knm": row.brake_torque_knm}
        | {"diameter_mm": row.diameter, "length_mm": row.length, "bore_mm": row.bore}
        | {key: getattr(row, key) for key in ("inertia_kgm2", "mass_kg", "speed_rpm", "faces")}
    )


def _mean_load(run: Press, duty: Duty, unit_load: Real) -> float:
    force = run.load_graph.force_at(duty.motion.travel)
    return np.ravel(
        np.trapezoid(force * unit_load, duty.angles, axis=0) / (2 * np.pi) * run.stroke_use
    ).item()


def plain_bearing_friction(evaluation: Evaluation) -> list[dict[str, Any]]:
    """Each main journal's and the pin's power loss and steady temperature in the hardest run.

    The model's friction is that of grease, so the regime is boundary friction and no oil film is claimed.
    """
    if "main_shaft" not in evaluation.parts:
        return []
    press, duty = evaluation.layout.press, evaluation.duty
    settings = press.settings
    found = []
    for name, (load, diameter, length) in shaft_strength.plain_bearing_loads(_loads(evaluation)).items():
        mean_load = max(_mean_load(run, duty, load) for run in press.runs)
        peak, mean = (
            plain_bearings.friction_power_w(each, press.spec.friction, diameter, press.rate)
            for each in (np.max(duty.working_force * load), mean_load)
        )
        area = plain_bearings.housing_area_m2(diameter, length, 2 if name == "pin" else 1)
        heat = plain_bearings.steady_temperature_c(
            mean, area, settings.bearing_cooling, settings.ambient_temperature
        )
        to_air = settings.bearing_cooling * area * (settings.hottest_bearing - settings.ambient_temperature)
        flow = (
            np.maximum(mean - to_air, 0) / KW / (settings.oil_heat_capacity * settings.oil_warming) * MINUTE
        )
        figures = {
            "peak_power_kw": peak / KW,
            "mean_power_w": mean,
            "temperature_c": heat,
            "oil_flow_l_per_min": flow,
        }
        found.append(
            {"name": name, "regime": "boundary"}
            | {key: np.ravel(value).item() for key, value in figures.items()}
        )
    return found


def deflections_mm(evaluation: Evaluation) -> dict[str, float]:
    """The shaft's deflection at the pin under P_н, on ``hinged`` and on ``elastic`` supports."""
    if "main_shaft" not in evaluation.parts:
        return {}
    loads, duty = _loads(evaluation), evaluation.duty
    rod_force = np.max(duty.working_force * loads.rod)
    return {
        name: np.ravel(rod_force * loads.pin_deflection(name == "elastic")).item()
        for name in ("hinged", "elastic")
    }


def shaft_diagrams(evaluation: Evaluation) -> dict[str, list[float]]:
    """Bending moment and torque along the main shaft under P_н at α_н."""
    press, scheme = evaluation.layout.press, evaluation.layout.scheme
    duty = Duty(press)
    loads, nominal = _loads(evaluation, duty), duty.nominal_rows.stop - 1
    shape = loads.shape
    edges = np.array([np.ravel(edge)[0] for edge in shape.edges])
    places: list[Point | Support] = [*scheme.supports, *scheme.rods, *(each.at for each in scheme.drives)]
    kinks = [np.ravel(shape.position(at)).item() for at in places]
    x = np.unique(
        np.concatenate([np.linspace(0, edges[-1], _DIAGRAM_POINTS), edges, edges[1:] - 1e-3, kinks])
    )
    segment = np.minimum(np.searchsorted(edges, x, side="right") - 1, len(scheme.segments) - 1)
    torques = np.array([loads.torque(path)[nominal, 0] for path in scheme.torque_paths])
    return {
        "x_mm": x.tolist(),
        "bending_knm": (press.force * loads.bending(x)[nominal] / KNM).tolist(),
        "torque_knm": (press.force * torques[segment] / KNM).tolist(),
    }
