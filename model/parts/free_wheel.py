"""The two bearings of the wheel or flywheel that holds the clutch, and so turns freely on its shaft.

Under load the clutch is closed and they do not roll, so only the weights and the belts' pull wear them.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.checks import Check, Declaration, Part, fit, worst_utilisation
from crankpress.model.basics.solids import Wheel, ring
from crankpress.model.basics.units import GRAVITY, Array, Index, Real
from crankpress.model.component import Component, Supply
from crankpress.model.elements.rolling_bearings import OUTER_RING_ROTATION_FACTOR
from crankpress.model.parts import gears, overhang
from crankpress.model.parts.bearings import Bearing
from crankpress.model.parts.teeth import tooth_force
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import Variable
from crankpress.model.state import Columns, State

_UNDER_LOAD = Declaration(never_better_with=("clutch_mass_kg", "flywheel_mass_kg", "belt_pull"))


class FreeWheel(Component):
    name = "wheel_bearings"
    sized = (
        Variable.choice("wheel_bearing", "Series of the bearings of the wheel that holds the clutch", ()),
    )

    def needs(self) -> list[str]:
        shaft = self.layout.clutch_shaft
        seat = [f"countershaft_diameter_{shaft}"] if shaft else ["seat_diameter", "seat_length"]
        wheel = "flywheel_mass_kg" if shaft == self.layout.stages else f"wheel_family_{shaft + 1}"
        return ["clutch_mass_kg", wheel, *seat]

    def supplies(self) -> Iterator[Supply]:
        yield Supply(
            gives=["wheel_bearing"],
            needs=self.needs(),
            compute=lambda state: {"wheel_bearing": lightest(self.layout, state, state.sizes)[0]},
        )

    def assess(self, state: State) -> Part:
        return bearings_part(self.layout, state, state["wheel_bearing"])


def mass_kg(bearing: Bearing, shaft_diameter: Real) -> Real:
    """Both, with the sleeves that fill their bores on a thinner shaft."""
    sleeve = ring(bearing.press.settings.density("steel"), bearing.bore, shaft_diameter, bearing.width)
    return 2 * (bearing.column("mass_kg") + sleeve.mass_kg)


class WheelLoads(NamedTuple):
    """The forces in N on the more loaded of two bearings ``span`` apart, and its ``share`` of the wheel's."""

    carried: overhang.Carried
    wheel: Wheel
    bearing: Bearing
    span: Real
    share: Real
    steady: Real
    peak: Real
    thrust: Real


def wheel_loads(layout: Layout, state: Columns, series: Index) -> WheelLoads:
    """They sit at the two ends of the hub. The one nearer to the clutch bears all of its weight."""
    press, shaft = layout.press, layout.clutch_shaft
    unit = (
        overhang.Carried(layout, shaft, state).standing_off(0.0)
        if shaft
        else overhang.main_unit(layout, state)
    )
    carried, pair, ratio = unit.carried, unit.carried.pair, gears.ratio(state, shaft)
    wheel, bearing = carried.wheel, Bearing(press, series, carried.bore)
    assert wheel is not None
    span = np.maximum(wheel.hub_length - bearing.width, bearing.width)
    share = 0.5 + np.abs(unit.plane - (unit.hub_start + unit.hub_end) / 2) / span
    clutch = GRAVITY * state["clutch_mass_kg"] if carried.has_clutch else 0.0
    if pair:
        torque = layout.shaft_torque(shaft, state["design_torque"], ratio)
        steady, couple = (
            share * GRAVITY * wheel.body.mass_kg + clutch,
            torque * layout.thrust_ratio(shaft + 1),
        )
        teeth = tooth_force(torque, pair.wheel_diameter / 2, pair.helix, pair.pressure_angle)
        peak, thrust = steady + share * teeth + couple / span, 2 * couple / pair.wheel_diameter
    else:
        peak = steady = share * (GRAVITY * state["flywheel_mass_kg"] + state["belt_pull"]) + clutch
        thrust = 0.0
    return WheelLoads(carried, wheel, bearing, span, share, steady, peak, thrust)


def bearings_part(layout: Layout, state: Columns, series: Index) -> Part:
    carried, wheel, bearing, _, _, steady, peak, thrust = wheel_loads(layout, state, series)
    press, pair = layout.press, carried.pair
    room = gears.hub_room(layout, pair) if pair else wheel.inside
    key, title = "wheel_bearings.", f"Bearings of the free {'wheel' if pair else 'flywheel'}"
    part = Part(
        bearing.checks(
            key,
            title,
            peak=([peak, peak], thrust),
            mean=([steady, steady], 0.0),
            speed_rpm=press.rate * gears.ratio(state, layout.clutch_shaft),
            declares=_UNDER_LOAD,
            rotation_factor=OUTER_RING_ROTATION_FACTOR,
        )
    )
    part.checks += [
        fit(
            f"{key}width",
            f"{title}: hub is long enough for both",
            wheel.hub_length,
            ">=",
            2 * bearing.width,
            declares=_UNDER_LOAD,
        ),
        fit(
            f"{key}room",
            f"{title}: room for the hub",
            room,
            ">=",
            wheel.bored(bearing.outside).hub,
            declares=_UNDER_LOAD,
        ),
    ]
    part.weigh("wheel_bearings", mass_kg(bearing, carried.bore), press.prices["bearing"])
    return part


def allowed_series(layout: Layout, sizes: Columns) -> Array:
    return sizes.get("wheel_bearing", np.arange(len(layout.press.bearings.series)))


def lightest(
    layout: Layout, state: Columns, sizes: Columns, used: Callable[[list[Check]], Array] = worst_utilisation
) -> tuple[Array, Array]:
    """The lightest series that is not ``used`` beyond 1, and its mass; or the nearest, and infinity."""
    series = allowed_series(layout, sizes)
    part = bearings_part(layout, state, series[:, None])
    excess, mass = np.broadcast_arrays(
        np.maximum(used(part.checks), 1), np.nan_to_num(part.mass_kg, nan=np.inf)
    )
    least = excess.min(axis=0)
    mass = np.where(excess == least, mass, np.inf)
    return series[mass.argmin(axis=0)], np.where(least <= 1, mass.min(axis=0), np.inf)
