"""Looser forms of a countershaft's statics and length, from its gears' teeth alone, for a search's bounds.

None exceeds its exact form in ``countershaft`` or ``countershaft_shape``. Loads are per unit torque.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.solids import ring
from crankpress.model.basics.units import Real
from crankpress.model.parts import gears
from crankpress.model.parts.countershaft_shape import shaft_body
from crankpress.model.parts.teeth import FAMILIES, Pair, tooth_force
from crankpress.model.press.layout import Layout


class Overhung(NamedTuple):
    """A gear outside the frame: its tooth force, and its plane's distance from the wall.

    ``bare`` is the length of shaft that it adds, less the length of its own bore.
    """

    force: Real
    plane: Real
    bare: Real = 0.0

    @classmethod
    def pinion(cls, layout: Layout, stage: int, pair: Pair, plane: Real) -> "Overhung":
        share = layout.side_share if stage == 1 else 1.0
        force = tooth_force(share, pair.pinion_diameter / 2, pair.helix, pair.pressure_angle)
        return cls(force, plane, plane - pair.pinion_width / 2)

    @classmethod
    def wheel(cls, pair: Pair, plane: Real, weight: Real = 0.0) -> "Overhung":
        return cls(weight + tooth_force(1.0, pair.wheel_diameter / 2, pair.helix, pair.pressure_angle), plane)

    @classmethod
    def inner_pinions(cls, layout: Layout, pair: Pair) -> "Overhung":
        """Pinions between the bearings overhang nothing, and their bores take away from the shaft's mass."""
        each_shaft = layout.pinions(1) / layout.copies(1)
        return cls(0.0, 0.0, -each_shaft * gears.pinion_bore(layout, 1, 1.0) ** 2 * pair.pinion_width)


def bearing_load(overhung: Sequence[Overhung]) -> Real:
    """The load on a bearing that all the gears overhang."""
    return sum(gear.force for gear in overhung)


def bearing_moment(overhung: Sequence[Overhung], bearing_width: Real = 0.0) -> Real:
    """The bending moment at that bearing's middle."""
    return sum(gear.force * gear.plane for gear in overhung) + bearing_load(overhung) * (bearing_width / 2)


def inner_moments(
    layout: Layout, pair: Pair, walls: tuple[Real, Real], bearing_width: Real
) -> tuple[Real, Real]:
    """The moment at an inner pinion: from the pinions' teeth, and per unit moment at the far bearing.

    The pinion is at least so far from the near and the far wall. Further off, their sum falls only where
    the moment at that bearing is the larger still, so the shaft's largest is never less.
    """
    left, right = (np.maximum(distance - bearing_width / 2, 1e-6) for distance in walls)
    force, span = Overhung.pinion(layout, 1, pair, 0.0).force, left + right
    if len(layout.pinion_sides(1)) == 1:
        return force * left * right / span, left / span
    # Two pinions mirror each other.
    return force * np.minimum(left, right), np.maximum(left, right) / span


def inner_bearing_load(layout: Layout, pinion_force: Real, overhung_force: Real) -> Real:
    """The load on the more loaded bearing. Two pinions mirror each other, and one may lie anywhere."""
    if len(layout.pinion_sides(1)) == 2:
        return pinion_force + overhung_force
    return np.maximum(overhung_force, (pinion_force + overhung_force) / 2)


def pinion_slope(
    layout: Layout, shaft: int, overhung: Sequence[Overhung], frame_width: Real, bearing_width: Real = 0.0
) -> Real:
    """E·I times the slope at an overhung pinion, the first gear. A wider bearing only adds to it."""
    pinion, half = overhung[0], bearing_width / 2
    span, stiffer = np.maximum(frame_width - bearing_width, 1e-6), layout.press.settings.shoulder_ratio**4
    # The shaft is thin as far as the bearing's inner face.
    thin = (1 - 1 / stiffer) * half * np.maximum(1 - half / span, 0)
    opposite = (len(layout.pinion_sides(shaft)) - 1) * bearing_moment([pinion], bearing_width) / 2
    moment = bearing_moment(overhung, bearing_width)

    def to_pinion(gear: Overhung) -> Real:
        """The area of a gear's moment between the bearing and the pinion."""
        arm = gear.plane + half
        bent = arm if gear is pinion else np.minimum(arm, pinion.plane + half)
        return gear.force * bent * (arm - bent / 2)

    return (moment + opposite) * span / (3 * stiffer) + moment * thin + sum(map(to_pinion, overhung))


def slope_from_other_end(layout: Layout, wheel: Overhung, frame_width: Real, widest_bearing: Real) -> Real:
    """What a wheel beyond the other bearing adds to that: M·l/6, as if all the span were thick.

    M·l is concave in the bearings' width, so it is least with no width or with the widest.
    """
    bare, widest = (
        bearing_moment([wheel], width) * np.maximum(frame_width - width, 0) for width in (0.0, widest_bearing)
    )
    return np.minimum(bare, widest) / (6 * layout.press.settings.shoulder_ratio**4)


def ends(layout: Layout, shaft: int, overhung: Sequence[Overhung], diameter: Real) -> Real:
    """The length outside the frame, less that of the pinions' bores and of the next wheel's hub."""
    settings = layout.press.settings
    beside_pinion = layout.unit_side(shaft) in layout.pinion_sides(shaft) and not layout.has_inner_pinions(
        shaft
    )
    hubs = (shaft == layout.stages) + (shaft == layout.clutch_shaft)
    stand_off = settings.clearance if beside_pinion else diameter / 2
    return stand_off + hubs * settings.hub_length * diameter + sum(gear.bare for gear in overhung)


def wheel_seat_kg(layout: Layout, shaft: int, diameter: Real, families: Iterable[int]) -> Real:
    """The next wheels' hubs, less the webs that they replace, and the length of shaft under them."""
    settings = layout.press.settings
    hub, length = settings.hub_diameter * diameter, settings.hub_length * diameter
    # Per unit density; a thick web outweighs the hub.
    added = (
        ring(1.0, hub, diameter, length).mass_kg - ring(1.0, hub, 0.0, settings.wheel_disc * length).mass_kg
    )
    densities = [settings.density(FAMILIES[family]) for family in families]
    hubs_kg = layout.wheels(shaft + 1) * np.minimum(
        min(densities, default=0) * added, max(densities, default=0) * added
    )
    return np.fmax(hubs_kg + shaft_body(layout, shaft, diameter, 0.0, length).mass_kg, 0)
