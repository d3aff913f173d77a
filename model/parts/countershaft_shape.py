"""Where a countershaft's parts lie, and what they weigh.

Its bearings are flush with the frame's walls, and its pinion lies in its wheel's plane. It carries one
overhung unit, which moves outboard of whatever it would hit with all shafts in line.
"""

from collections.abc import Iterator
from functools import cached_property, partial, reduce

import numpy as np

from crankpress.model.basics.solids import Body, Solid, placed, ring
from crankpress.model.basics.units import Real
from crankpress.model.parts import energy, gears, overhang
from crankpress.model.parts.bearings import Bearing
from crankpress.model.parts.overhang import Carried, CarriedUnit
from crankpress.model.press.layout import Layout
from crankpress.model.state import Columns


def shaft_body(layout: Layout, shaft: int, diameter: Real, frame_width: Real, ends: Real) -> Body:
    """All copies of a countershaft: a shoulder's diameter between the walls, its own along ``ends``."""
    settings = layout.press.settings
    density, middle = settings.density("steel"), settings.shoulder_ratio * diameter
    return (ring(density, middle, 0.0, frame_width) + ring(density, diameter, 0.0, ends)).times(
        layout.copies(shaft)
    )


def turned_off_kg(layout: Layout, shaft: int, diameter: Real, bearing: Bearing) -> Real:
    """What the bearings' seats take from that."""
    settings = layout.press.settings
    seats = ring(
        settings.density("steel"), settings.shoulder_ratio * diameter, bearing.bore, 2 * bearing.width
    )
    return layout.copies(shaft) * seats.mass_kg


def least_stand_off(layout: Layout, diameter: Real) -> Real:
    """How far from the wall a countershaft's unit begins, where nothing else is in its way."""
    return np.maximum(diameter / 2, layout.press.settings.clearance)


class CountershaftShape:
    """Countershaft number ``shaft`` of a batch of designs, as far as the state describes it."""

    def __init__(self, layout: Layout, shaft: int, state: Columns, *, bare: bool = False) -> None:
        self.layout, self.shaft, self.state, self._bare = layout, shaft, state, bare
        self.diameter = state[f"countershaft_diameter_{shaft}"]
        self.gear, self.carried = (
            gears.pair_of(layout, shaft, state),
            Carried(layout, shaft, state, bare=bare),
        )
        self.pinion_sides, self.unit_side = layout.pinion_sides(shaft), layout.unit_side(shaft)
        self._gap = layout.press.settings.clearance

    @cached_property
    def middle(self) -> Real:
        return self.layout.press.settings.shoulder_ratio * self.diameter

    @cached_property
    def _before(self) -> "CountershaftShape":
        return CountershaftShape(self.layout, self.shaft - 1, self.state, bare=self._bare)

    @cached_property
    def _unit_before(self) -> CarriedUnit:
        return (
            self._before.unit
            if self.shaft > 1
            else overhang.main_unit(self.layout, self.state, bare=self._bare)
        )

    def _earlier(self) -> Iterator[tuple[Real, "CountershaftShape"]]:
        """This and each countershaft before it, with its axis's distance from this one's."""
        yield 0.0, self
        for distance, shape in self._before._earlier() if self.shaft > 1 else ():
            yield distance + self.gear.centre_distance, shape

    @property
    def pinion_plane(self) -> Real:
        """How far outside its wall a pinion lies; negative inside it."""
        return self._unit_before.plane

    @cached_property
    def pinion_planes(self) -> list[Real]:
        """A drive that divides has several pinions side by side, each further from the wall than the last."""
        count = self.layout.pinions_in_a_row(self.shaft)
        step = (
            -self.gear.pinion_width if self.layout.has_inner_pinions(self.shaft) else self.gear.pinion_width
        )
        return [self.pinion_plane + number * step for number in range(count)]

    @cached_property
    def pinion_reach(self) -> Real:
        return np.maximum(self.pinion_planes[-1] + self.gear.pinion_width / 2, 0)

    @cached_property
    def unit(self) -> CarriedUnit:
        swept, stand_off = self.carried.radius + self._gap, least_stand_off(self.layout, self.diameter)
        for distance, shape in self._earlier():
            # A pinion shares its side with the unit of the shaft before it.
            if self.unit_side in shape.pinion_sides:
                further = distance + shape.gear.centre_distance
                steps = [(further - radius, reach) for radius, reach in shape._unit_before.obstacles()]
                for nearest, reach in [
                    *steps,
                    (distance - gears.pinion_tip_radius(shape.gear), shape.pinion_reach),
                ]:
                    stand_off = np.maximum(stand_off, np.where(swept > nearest, reach + self._gap, 0.0))
        return self.carried.standing_off(stand_off)

    def passage(self) -> Real | None:
        """How far from its axis the nearest part of the shafts before it is, its own pinion's wheel aside."""
        nearest = []
        for distance, shape in self._earlier():
            carried, further = shape._unit_before.carried, distance + shape.gear.centre_distance
            if shape is not self:
                nearest += [distance - gears.pinion_tip_radius(shape.gear), further - carried.radius]
            elif carried.is_free and self.unit_side in self.pinion_sides:
                nearest.append(further - carried.clutch_radius)
        return reduce(np.minimum, nearest) if nearest else None

    def _reach(self, side: int) -> Real:
        """How far the shaft stands out of a wall."""
        if side == self.unit_side:
            return self.unit.end
        return self.pinion_reach if side in self.pinion_sides else 0.0

    @cached_property
    def ends(self) -> Real:
        """Length of the shaft outside the frame."""
        return self._reach(-1) + self._reach(1)

    @cached_property
    def pinions(self) -> Body:
        return gears.pinions(self.layout, self.shaft, self.gear, self.state)

    @cached_property
    def next_wheels(self) -> Body:
        wheel = self.carried.pair and self.carried.wheel
        return wheel.body.times(self.layout.wheels(self.shaft + 1)) if wheel else Body()

    @cached_property
    def body(self) -> Body:
        return shaft_body(self.layout, self.shaft, self.diameter, self.state["frame_width"], self.ends)

    def solids(self, bearing: Bearing) -> list[Solid]:
        """One copy of the shaft, with its bearings and all that it carries."""
        shaft, gear, state = self.shaft, self.gear, self.state
        piece, half = partial(Solid, part=f"countershaft_{shaft}"), gear.pinion_width / 2
        pinions = [
            Solid(
                part=f"pinion_{shaft}",
                kind="rim",
                start=plane - half,
                end=plane + half,
                diameter=gear.pinion_diameter,
                bore=gears.pinion_bore(self.layout, shaft, self.diameter),
                teeth=gear.addenda[0] * gear.module,
            )
            for plane in self.pinion_planes
        ]
        found, centre = [], sum(shape.gear.centre_distance for _, shape in self._earlier())
        for side in (-1, 1):
            own = [
                piece(kind="end", start=0.0, end=self._reach(side), diameter=self.diameter),
                piece(kind="journal", start=-bearing.width, end=0.0, diameter=bearing.bore),
                *bearing.solids(f"bearings_{shaft}", -bearing.width, bearing.bore)[:1],
                *(pinions if side in self.pinion_sides else ()),
                *(self.unit.solids() if side == self.unit_side else ()),
            ]
            if side < 0:
                own.append(
                    piece(
                        kind="middle",
                        start=bearing.width - state["frame_width"],
                        end=-bearing.width,
                        diameter=self.middle,
                    )
                )
            found += placed(own, overhang.wall(state, side), side, shaft=shaft, centre=centre)
        return found


def driven_inertias(layout: Layout, state: Columns, stages: int) -> Iterator[tuple[int, Real]]:
    """By shaft, J in kg·m² of what the clutch starts in the first ``stages``; last, the slow wheels'."""
    if not (last := min(stages, layout.clutch_shaft)):
        return
    for _, shape in CountershaftShape(layout, last, state, bare=True)._earlier():
        # A wheel on the clutch's own shaft never stops.
        wheels = Body() if shape.carried.is_free else shape.next_wheels
        yield shape.shaft, (shape.body + shape.pinions + wheels).inertia_kgm2
    yield 0, gears.wheels(layout, 1, shape.gear, state).inertia_kgm2


def driven_j(layout: Layout, state: Columns, stages: int) -> Real:
    """J·ω² of the shafts and gears that the clutch starts, as far as the first ``stages`` go."""
    total = energy.turning_j(layout.press, state["shaft_inertia"], 1.0)
    for shaft, inertia in driven_inertias(layout, state, stages):
        total = total + energy.turning_j(layout.press, inertia, gears.ratio(state, shaft))
    return total
