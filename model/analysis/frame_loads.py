"""What the drive puts on the frame, the rod and the slide. These are loads for their designer, not checks."""

from typing import Any

import numpy as np

from crankpress.model.basics.units import GRAVITY, KN, METRE, MN, RPM, Array, Real
from crankpress.model.evaluation import Evaluation
from crankpress.model.parts import energy, main_shaft
from crankpress.model.parts.countershaft import LoadedCountershaft
from crankpress.model.parts.countershaft_shape import CountershaftShape
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.press import slide
from crankpress.model.press.linkage import KnuckleJoint, Motion
from crankpress.model.press.press import Press

_DOWN_STROKE = np.radians(np.arange(180.0))
_ANGLE_STEP = 1e-6


def rod_length(press: Press) -> float:
    """L = R/λ, in mm."""
    return press.linkage.crank_radius / press.rod_ratio


def rod_slant(press: Press, angle: Real, rod_bearing: Real, ball: Real) -> Array:
    """The angle between the rod's force and the line from the crank to the slide.

        β + γ,   sin β = λ·sin α,   sin γ = μ·(r_pin + r_ball)/L

    Friction turns the force by γ, until it touches the friction circles of both joints.

    Args:
        press: Gives λ, μ and the rod's length L.
        angle: α, from bottom dead centre, in radians.
        rod_bearing, ball: The diameters of the rod's two joints, in mm.

    Returns:
        β + γ, in radians.
    """
    friction = press.spec.friction * (rod_bearing + ball) / (2 * rod_length(press))
    return np.arcsin(press.rod_ratio * np.sin(angle)) + np.arcsin(friction)


def link_slant(linkage: KnuckleJoint, motion: Motion) -> Array:
    """The same for a knuckle joint's lower link: θ + γ, with S = 2·L·(1 − cos θ) and sin γ = μ·d/L."""
    tilt = np.arccos(1 - motion.travel / (2 * linkage.link))
    return tilt + np.arcsin(2 * linkage.joint_friction / linkage.link)


def counterbalance_force(press: Press, rate_rpm: float) -> float:
    """The pull on the slide that keeps the rod pressed to one side of its joints over a whole turn.

        F = m·(g + ω²·R·(1 + λ))

    R·(1 + λ) is the largest d²S/dα² of a crank, and a knuckle joint takes its own. A level slide has no g.

    Args:
        press: Gives the slide's mass m and the linkage.
        rate_rpm: The crank's speed ω, in 1/min.

    Returns:
        F, in N.
    """
    before, after = (press.linkage.motion(_DOWN_STROKE + step).ideal_arm for step in (0.0, _ANGLE_STEP))
    acceleration = (rate_rpm * RPM) ** 2 * np.max(after - before) / _ANGLE_STEP / METRE
    gravity = 0.0 if press.type == "upsetter" else GRAVITY
    return float(slide.mass_kg(press) * (gravity + acceleration))


def _reverse_share(press: Press) -> float:
    """Of P_н. The pull of a light cut does not count for the shaft, but the rod must take it."""
    pulls = (each.reverse_load * each.peak_force / press.force for each in press.spec.operations)
    return max([press.spec.reverse_load, *pulls])


def frame_loads(evaluation: Evaluation, deflection_mm: float | None = None) -> dict[str, Any] | None:
    """The largest loads over the press's work: P_н up to α_н, and the load graph beyond.

    Args:
        evaluation: Of one design.
        deflection_mm: The main shaft's at the pin on hinges, from which its share of the stretch follows.

    Returns:
        The loads, each key ending in its unit; None if the main shaft is not described.
    """
    if "main_shaft" not in evaluation.parts:
        return None
    press, duty = evaluation.layout.press, evaluation.duty
    loads, force = main_shaft.loads_of(duty, evaluation.layout, evaluation.state), duty.working_force
    slant = rod_slant(press, duty.motion.angle, loads.shape.rod_bearing, loads.shape.journal)
    rod = force * loads.rod * loads.larger_share
    if isinstance(press.linkage, KnuckleJoint):
        on_guides = link_slant(press.linkage, duty.motion)
    else:
        on_guides, rod = slant, rod / np.cos(slant)
    rate = evaluation.figures.get("drive.idle_rate_rpm", press.rate)
    stiffness = energy.frame_stiffness(press)
    # Through a knuckle joint, the slide gives way by less than the pin does.
    gives = (
        np.nan if deflection_mm is None else deflection_mm * duty.motion.rod_force[duty.nominal_rows].max()
    )
    return {
        "rods": press.cranks,
        "rod_length_mm": rod_length(press),
        "rod_force_kn": rod.max() / KN,
        "rod_reverse_kn": _reverse_share(press) * rod.max() / KN,
        "overload": press.settings.overload,
        "bearings": _main_bearings(loads, force, slant),
        "countershaft_bearings": _countershaft_bearings(evaluation),
        "guide_force_kn": np.max(force * np.tan(on_guides)) / KN,
        "slide_mass_kg": slide.mass_kg(press),
        "counterbalance_kn": counterbalance_force(press, np.ravel(rate).item()) / KN,
        "stiffness_mn_per_mm": stiffness / MN,
        "shaft_share": gives / (press.force / stiffness),
    }


def _main_bearings(loads: ShaftLoads, force: Array, slant: Array) -> list[dict[str, Any]]:
    """Each journal's largest load in each plane, whichever rod is the more loaded."""
    overload, found = loads.layout.press.settings.overload, []
    by_case = [case.frame_reactions(np.tan(slant)) for case in loads.cases]
    for index, support in enumerate(loads.layout.scheme.supports):
        along, across = (
            np.array([force * each[index][plane] for each in by_case]).ravel() / KN for plane in (0, 1)
        )
        largest = along[np.argmax(np.abs(along))]
        found.append(
            {
                "name": f"journal_{index + 1}",
                "x_mm": np.ravel(loads.shape.position(support)).item(),
                "along_kn": largest,
                "across_kn": across.max(),
                "overload_along_kn": overload * largest,
                "overload_across_kn": overload * across.max(),
            }
        )
    return found


def _countershaft_bearings(evaluation: Evaluation) -> list[dict[str, Any]]:
    """The shafts' angles round each other are not known, so each load may act in any direction."""
    layout, state, found = evaluation.layout, evaluation.state, []
    for shaft in range(1, layout.stages + 1):
        if f"countershaft_{shaft}" not in evaluation.parts:
            continue
        loaded = LoadedCountershaft(CountershaftShape(layout, shaft, state), state[f"bearing_{shaft}"])
        loads = (loaded.bearing_loads(share) for share in (1.0, layout.press.settings.overload))
        found += [
            {"shaft": shaft, "side": side}
            | {"radial_kn": np.ravel(usual).item() / KN, "overload_kn": np.ravel(most).item() / KN}
            for side, usual, most in zip(("near", "far"), *loads, strict=True)
        ]
    return found
