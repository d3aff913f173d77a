"""Bending in a V die, in a channel die, and over an edge."""

import numpy as np

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import JOULE
from crankpress.model.operations.operation import Forming, Operation, Points, with_steady_force
from crankpress.model.press.operation_load import OperationLoad

# A V die's k at two openings, as multiples of the thickness. The first is the usual opening.
_V_OPENINGS, _V_FACTORS = (8.0, 16.0), (1.33, 1.2)
_OTHER_FACTORS = {"channel": 0.67, "edge": 0.33}


def die_factor(die: str, opening: float, thickness: float) -> float:
    """k, after Groover and Sharma. A V die's falls evenly from 1.33 at W = 8·t to 1.2 at W = 16·t."""
    if die in _OTHER_FACTORS:
        return _OTHER_FACTORS[die]
    return float(np.interp(opening / thickness, _V_OPENINGS, _V_FACTORS))


def bending_force(factor: float, strength: float, length: float, thickness: float, opening: float) -> float:
    """The force of a free bend, after Groover.

        F = k·Rm·L·t²/W

    Args:
        factor: k, from ``die_factor``.
        strength: Rm, the tensile strength, in MPa.
        length: L, along the bend, in mm.
        thickness: t, in mm.
        opening: W in mm: a V die's width, or else the two radii and the clearance together.

    Returns:
        F, in N.
    """
    return factor * strength * length * thickness**2 / opening


def forming(operation: Operation, settings: Settings) -> Forming:
    """The force stays level over W/2, or over a given depth. Bottoming is a spike at its end."""
    thickness, strength = operation.sheet_thickness, operation.sheet_tensile_strength
    length, die = operation.required("length", "the length of the bend"), operation.die or "v"
    opening = _opening(operation, die)
    factor, depth = die_factor(die, opening, thickness), operation.depth or opening / 2
    force = bending_force(factor, strength, length, thickness, opening)
    graph: Points = (depth, 0.0), (depth, force), (0.0, force)
    if bottoming := operation.bottoming_force:
        if bottoming <= force:
            raise PressError("bottoming_force", f"must be above the force of the bend, {force / 1000:.4g} kN")
        graph = (*graph[:2], (min(settings.bottoming_travel * thickness, depth), force), (0.0, bottoming))
    heights, forces = np.array(graph[::-1]).T
    values = {"length": length, "thickness": thickness, "tensile_strength": strength}
    return Forming(
        load=OperationLoad(
            name=operation.name,
            points=with_steady_force(graph, operation.pad_force or 0.0),
            least_stroke=depth + thickness + settings.least_punch_lift,
            parts_per_minute=operation.parts_per_minute,
        ),
        force=bottoming or force,
        work_j=float(np.trapezoid(forces, heights)) / JOULE,
        formula="" if bottoming else "{k}·{Rm}·{L}·{t}²/{W}",
        terms={"k": factor, "Rm": strength, "L": length, "t": thickness, "W": opening},
        values=values | {"die_opening": opening, "depth": depth},
    )


def _opening(operation: Operation, die: str) -> float:
    thickness = operation.sheet_thickness
    if die == "v" and operation.die_opening is None:
        return _V_OPENINGS[0] * thickness
    opening = operation.required(
        "die_opening", "the punch's radius, the die's radius and the clearance, added up"
    )
    if opening <= (least := 2 * thickness if die == "v" else thickness):
        raise PressError("die_opening", f"the sheet does not fit: it must be above {least:g} mm")
    return opening
