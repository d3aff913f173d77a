"""One evaluated design as plain data. ``design_types.py`` has the keys."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from crankpress.model import Evaluation
from crankpress.model.analysis import (
    capacity,
    consumption,
    description,
    frame_loads,
    jam,
    passport,
    practice,
    rating,
    remarks,
)
from crankpress.model.analysis.in_time import FlywheelTest
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.messages import Message
from crankpress.model.basics.solids import ROD, Solid
from crankpress.model.basics.units import KN, KNM, METRE, RPM, Real
from crankpress.model.evaluation import screen
from crankpress.model.parts import shaft_strength
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press import proportions

_CURVES_TO_DEG = 90
_ANGLE_DIGITS, _DIGITS = 7, 9


def design_summary(evaluation: Evaluation, test: FlywheelTest | None, index: int = 0) -> dict[str, Any]:
    """The keys of a design that even a slim result has. ``test`` is its drive run in time."""
    records = {name: check.record(index) for name, check in evaluation.checks.items()}
    records |= {check.name: check.record() for check in test.checks} if test else {}
    least_force = evaluation.least_permissible_force[index]
    return {
        "mass_kg": evaluation.mass_kg[index],
        "cost": evaluation.cost[index],
        "least_permissible_force_kn": least_force / KN,
        "reserve": least_force / evaluation.layout.press.force,
        "design": evaluation.design(index),
        "masses_kg": {name: mass[index] for name, mass in evaluation.masses_kg.items()},
        "checks": {name: record | {"passes": record["utilisation"] <= 1} for name, record in records.items()},
        "unchecked": evaluation.omissions,
        "flywheel_warnings": test.warnings if test else [],
    }


def design_details(
    evaluation: Evaluation,
    test: FlywheelTest | None,
    given: dict[str, Any],
    *,
    own_brake: bool = False,
    extras: bool = True,
) -> dict[str, Any]:
    """What a full result adds for the design that was evaluated from the ``given`` variables.

    ``own_brake`` says that the brake's torque is the brief's, and was not chosen by a search or by the model.
    """
    press, design = evaluation.layout.press, evaluation.design()
    has_shaft = "main_shaft" in evaluation.parts
    joints = description.hub_joints(evaluation)
    solids = [
        each
        for each in description.solids(evaluation)
        if each.part != ROD and each.end > each.start and each.diameter > each.bore
    ]
    run_up_s = test.simulation.run_up_s if test else math.nan
    named = {*given, *(["scheme"] if press.spec.scheme else [])}
    over_angles = _over_all_angles(evaluation, given)
    deflections = description.deflections_mm(evaluation) if extras else {}
    return {
        "variables": {
            name: {key: getattr(VARIABLES[name], key) for key in ("title", "symbol", "unit")}
            for name in design
        },
        "filled_in": [name for name in design if name not in named],
        "costs": {name: cost[0] for name, cost in evaluation.costs.items()},
        "figures": {name: value[0] for name, value in evaluation.figures.items()},
        **(_permitted(evaluation, over_angles, given) if extras else {"capacity": None, "passport": None}),
        "energy_j": consumption.energy_shares_j(evaluation),
        "frame_loads": frame_loads.frame_loads(evaluation, deflections.get("hinged")),
        "jam": _jam(evaluation) if extras else None,
        "curves": _curves(over_angles),
        "motion": _motion(evaluation),
        "shaft": _shaft(evaluation) if has_shaft else None,
        "diagrams": description.shaft_diagrams(evaluation) if has_shaft else None,
        "deflections_mm": deflections,
        "empirical_journal_diameter_mm": proportions.empirical_journal_diameter(
            press, evaluation.layout.scheme
        ),
        "joints": {name: Message(f"joint.{each['joint']}") for name, each in joints.items()},
        "joint_sizes": joints,
        "wheel_bearings": description.wheel_bearings(evaluation),
        "bought_unit": description.bought_unit(evaluation),
        "gears": description.gear_data(evaluation),
        "belt_sizes": description.belt_sizes(evaluation),
        "bodies": [_body(each) for each in solids],
        "solids": [_solid(each) for each in solids],
        "specification": remarks.specification(evaluation, run_up_s, own_brake=own_brake),
        "practice": practice.comparisons(evaluation),
        "bearings": description.rolling_bearings(evaluation),
        "plain_bearings": description.plain_bearing_friction(evaluation),
        "warnings": remarks.warnings(evaluation, run_up_s),
        "simulation": test and asdict(test) | {"run_up_s": run_up_s},
    }


def no_design() -> dict[str, Any]:
    """The same keys where there is no design."""
    nulls = (
        "mass_kg",
        "cost",
        "least_permissible_force_kn",
        "reserve",
        "design",
        "curves",
        "motion",
        "shaft",
        "simulation",
        "capacity",
        "passport",
        "frame_loads",
        "bought_unit",
        "jam",
    )
    maps = ("masses_kg", "checks", "unchecked", "variables", "costs", "figures", "deflections_mm", "joints")
    return (
        dict.fromkeys((*nulls, "diagrams", "empirical_journal_diameter_mm", "wheel_bearings", "belt_sizes"))
        | {key: {} for key in (*maps, "joint_sizes", "energy_j")}
        | {key: [] for key in ("filled_in", "bearings", "plain_bearings", "warnings", "flywheel_warnings")}
        | {
            key: []
            for key in ("gears", "bodies", "solids", "specification", "practice", "outside", "outside_notes")
        }
    )


def _mm(**sizes: Real | None) -> dict[str, float | None]:
    return {
        f"{name}_mm": size if size is None else round(np.ravel(size).item(), _DIGITS) + 0.0
        for name, size in sizes.items()
    }


def _place(solid: Solid) -> dict[str, Any]:
    along = _mm(**{"from": solid.start, "to": solid.end})
    return {"part": solid.part, "centre_mm": [*_mm(x=solid.centre, y=0.0).values()], **along}


def _body(solid: Solid) -> dict[str, Any]:
    return _place(solid) | _mm(diameter=solid.swept_diameter, bore=solid.swept_bore)


def _solid(solid: Solid) -> dict[str, Any]:
    sizes = {
        name: getattr(solid, name) for name in ("diameter", "bore", "width", "offset", "bore_offset", "teeth")
    }
    return _place(solid) | {"kind": solid.kind, "shaft": solid.shaft} | _mm(**sizes)


def _over_all_angles(evaluation: Evaluation, design: dict[str, Any]) -> Evaluation:
    """Only the parts that have curves."""
    press, parts = evaluation.layout.press, [key for key, part in evaluation.parts.items() if part.curves]
    graphs = [run.load_graph for run in press.runs]
    whole = np.arange(np.floor(max(_CURVES_TO_DEG, *(np.degrees(each.start_angle) for each in graphs))) + 1)
    wanted = (*whole.tolist(), *np.degrees(np.concatenate([each.corner_angles for each in graphs])).tolist())
    if press.makers_underrun:
        wanted = (*wanted, float(np.degrees(press.linkage.angle_at(press.makers_underrun))))
    return screen(press, design, parts=parts, extra_angles_deg=wanted)


def _permitted(evaluation: Evaluation, over_angles: Evaluation, given: dict[str, Any]) -> dict[str, Any]:
    """The ``capacity`` and the ``passport``."""
    press, force, work = evaluation.layout.press, None, None
    caps = passport.force_and_torque(evaluation) if over_angles.curves else (math.nan, math.nan)
    if press.makers_underrun and over_angles.curves:
        angle = float(press.linkage.angle_at(press.makers_underrun))
        force = capacity.force_from(over_angles, angle, *caps) / KN
    # A rim that was chosen to fit the work would only give that work back.
    if "flywheel" not in rating.assumed_parts(press, evaluation.design(), given):
        work = capacity.permitted_work(evaluation, by_rate=True)
    by_rate = work.by_single_rate if work else []
    curves = {
        "single_rate_rpm": [rate for rate, _ in by_rate],
        "single_work_j": [joules for _, joules in by_rate],
    }
    figures = {
        "continuous_work_j": work and work.continuous_j,
        "single_work_j": work and work.single_j,
        "single_rate_rpm": work and work.single_rate_rpm,
        "makers_underrun_mm": press.makers_underrun,
        "makers_force_kn": force,
        "note": capacity.thin_strip_note(press),
    }
    return {"capacity": figures, "passport": {"force_kn": caps[0] / KN, "torque_knm": caps[1] / KNM} | curves}


def _jam(evaluation: Evaluation) -> dict[str, Any] | None:
    if not (found := jam.jam_of(evaluation)):
        return None
    data = asdict(found)
    return {"force_kn": data.pop("force") / KN} | data


def _curves(evaluation: Evaluation) -> dict[str, Any]:
    angles, rows = np.unique(evaluation.angles_deg.round(_ANGLE_DIGITS), return_index=True)
    travel = evaluation.duty.motion.travel[rows, 0]
    return {
        "angle_deg": angles,
        "travel_mm": travel,
        "load_kn": evaluation.layout.press.working_force_at(travel) / KN,
        "permissible_kn": {name: curve[0, rows] / KN for name, curve in evaluation.curves.items()},
    }


def _motion(evaluation: Evaluation) -> dict[str, Any]:
    press, angles = evaluation.layout.press, np.arange(181.0)
    motion = press.linkage.motion(np.radians(angles))
    return {
        "angle_deg": angles,
        "travel_mm": motion.travel,
        "speed_mps": motion.ideal_arm * press.rate * RPM / METRE,
        "ideal_arm_mm": motion.ideal_arm,
        "torque_arm_mm": motion.torque_arm(evaluation.state.get("friction_arm", np.nan)),
    }


def _shaft(evaluation: Evaluation) -> dict[str, Any]:
    layout, design = evaluation.layout, evaluation.design()
    scheme, throw = layout.scheme, layout.press.throw
    shape = ShaftShape(layout.press, scheme, design)
    # A joint is known by its index, which only the state has.
    jointed = ShaftShape(layout.press, scheme, evaluation.state)
    steel = shaft_strength.steel_of(shape, evaluation.state["shaft_steel"])
    segments = [
        {"kind": each.kind}
        | _mm(start=each.start, length=each.end - each.start, diameter=each.diameter, offset=each.offset)
        | _mm(width=each.width)
        | {"fillets_mm": shape.fillet_radii(index)}
        for index, each in enumerate(shape.segments)
    ]
    return {
        "scheme": scheme.name,
        "title": scheme.title,
        "figure": scheme.figure,
        "count": layout.main_shafts,
        "length_mm": shape.edges[-1],
        "throw_mm": throw,
        "fillet_radius_mm": design["fillet_radius"],
        "web_width_mm": design.get("web_width"),
        "axle_diameter_mm": shape.journal if scheme.block else None,
        "wheel_on": scheme.wheel_on,
        "segments": segments,
        "steel": {
            "ultimate_mpa": np.ravel(steel.ultimate)[0],
            "yield_mpa": np.ravel(steel.yield_strength)[0],
        },
        "supports_mm": [shape.position(support) for support in scheme.supports],
        "rods_mm": [shape.position(rod) for rod in scheme.rods],
        "drives_mm": [shape.position(drive.at) for drive in scheme.drives],
        "sections": [
            {
                "name": section.name,
                "check": f"main_shaft.{section.name}",
                "x_mm": shape.position(section.at),
                "diameter_mm": np.ravel(jointed.section_diameter(section))[0],
                "notch": section.notch,
            }
            for section in scheme.sections
        ],
    }
