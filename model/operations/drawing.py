"""The first draw of a round cup."""

import math

import numpy as np

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import JOULE
from crankpress.model.operations.operation import Forming, Operation, with_steady_force
from crankpress.model.press.operation_load import OperationLoad

LARGEST_DRAW_RATIO = 2.0
# Shares of the depth, closer where the curve bends most. Its peak is at a third.
_DRAWN = np.array([0, 0.03, 0.1, 0.18, 0.26, 1 / 3, 0.42, 0.53, 0.67, 0.84, 1])
_ROUNDING = 1e-9


def drawing_force(blank: float, cup: float, thickness: float, strength: float, constant: float) -> float:
    """The punch's largest force, after Groover.

        F = π·d·t·Rm·(D/d − c)

    Args:
        blank: D, the blank's diameter, in mm.
        cup: d, the punch's diameter, in mm.
        thickness: t, in mm.
        strength: Rm, the tensile strength, in MPa.
        constant: c, for friction and bending: 0.7 after Groover.

    Returns:
        F, in N.
    """
    return math.pi * cup * thickness * strength * (blank / cup - constant)


def cup_depth(blank: float, cup: float) -> float:
    """h = (D² − d²)/(4·d) in mm: a cup with no flange has the area of its blank."""
    return (blank**2 - cup**2) / (4 * cup)


def forming(operation: Operation, settings: Settings) -> Forming:
    """The force follows (6.75·u·(1 − u)²)^0.7 over the share u of the depth. That shape is assumed."""
    thickness, strength = operation.sheet_thickness, operation.sheet_tensile_strength
    cup = operation.required("diameter", "the cup's diameter")
    if cup <= 2 * thickness:
        raise PressError("diameter", f"a cup must be wider than twice its thickness, {2 * thickness:g} mm")
    blank, depth = _blank_and_depth(operation, cup)
    force = drawing_force(blank, cup, thickness, strength, settings.draw_constant)
    holder = settings.holder_share * force if operation.holder_force is None else operation.holder_force
    speed = operation.of_material("contact_speed") or settings.usual_contact_speed
    forces = force * (6.75 * _DRAWN * (1 - _DRAWN) ** 2) ** 0.7
    graph = tuple(zip((depth * (1 - _DRAWN)).tolist(), forces.tolist(), strict=True))
    values = {"diameter": cup, "blank_diameter": blank, "depth": depth, "thickness": thickness}
    return Forming(
        load=OperationLoad(
            name=operation.name,
            points=with_steady_force(graph, holder),
            least_stroke=settings.cup_stroke * depth,
            parts_per_minute=operation.parts_per_minute,
            contact_speed=speed,
        ),
        force=force,
        work_j=float(np.trapezoid(forces, depth * _DRAWN)) / JOULE,
        formula="π·{d}·{t}·{Rm}·({D}/{d} − {c})",
        terms={"d": cup, "t": thickness, "Rm": strength, "D": blank, "c": settings.draw_constant},
        values=values | {"tensile_strength": strength, "holder_force": holder, "contact_speed": speed},
    )


def _blank_and_depth(operation: Operation, cup: float) -> tuple[float, float]:
    """With both given, the cup keeps a flange."""
    if (blank := operation.blank_diameter) is None:
        depth = operation.required("depth", "the cup's depth, or the blank_diameter")
        key, blank = "depth", np.sqrt(cup**2 + 4 * cup * depth)
    elif blank <= cup:
        raise PressError("blank_diameter", f"must be larger than the cup's diameter, {cup:g} mm")
    else:
        key, depth = "blank_diameter", operation.depth or cup_depth(blank, cup)
    if blank > LARGEST_DRAW_RATIO * cup * (1 + _ROUNDING):
        largest = LARGEST_DRAW_RATIO * cup
        raise PressError(
            key,
            f"the draw ratio, blank {blank:.4g} mm over cup {cup:g} mm, is {blank / cup:.3g}. Above "
            f"{LARGEST_DRAW_RATIO:g} the cup tears: one draw takes a blank of at most {largest:g} mm, "
            f"which gives a depth of {cup_depth(largest, cup):.4g} mm",
        )
    # A wall thins a little, and a depth is often rounded up.
    if depth > 1.1 * cup_depth(blank, cup):
        raise PressError(
            "depth",
            f"a blank of {blank:g} mm gives a cup of only {cup_depth(blank, cup):.4g} mm; leave one out",
        )
    return blank, depth
