"""The least radii of a clutch and its brake, and the least torque of the brake.

Any larger unit is heavier, longer and wider, and has more inertia. So the least is best for the whole drive.

Each radius starts small. A check that fails tells how large it must be at least: with the loads held, its
utilisation falls no faster than a known power of the radius, and the loads only grow with either radius. So
no step passes over a unit that would do.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.checks import Check, worst_utilisation
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import braking
from crankpress.model.parts.clutch_unit import SEPARATE, ClutchLoad, ClutchUnit
from crankpress.model.press.layout import Layout
from crankpress.model.state import Columns

RADII = series.between(25, 3000)
SIZES = ("clutch_radius", "brake_radius", "brake_torque")
# The power of the radius by which a check eases at most. The air's has its own rule, and no other eases.
_POWERS = {"torque": 3, "jaw_pressure": 3, "jaw_bending": 3, "pressure": 3, "heat": 2, "bore": 1}
_ROOTS: dict[Any, Callable[[Array], Array]] = {1: np.asarray, 2: np.sqrt, 3: np.cbrt}
_ROUNDING = 1e-9


def least_unit(
    layout: Layout,
    load: ClutchLoad,
    sizes: Columns,
    *,
    given: Columns | None = None,
    used: Callable[[list[Check]], Array] = worst_utilisation,
    allowed: Callable[[str], float] = lambda _: 1.0,
) -> ClutchUnit:
    """The least unit of some ``sizes`` whose checks are not ``used`` beyond 1, or else the nearest.

    Any of ``SIZES`` that is ``given`` is kept. ``allowed`` is the utilisation that a search grants a check.
    """
    fixed = {name: given[name] for name in SIZES if given and name in given}
    shape = np.broadcast_shapes(*map(np.shape, (*load, *fixed.values())), (1,))
    torques = sizes.get("brake_torque", braking.TORQUES_KNM)

    def unit(of: ClutchLoad, radii: Array, known: Columns) -> ClutchUnit:
        def torque_of(stop: braking.Stop) -> Array:
            if "brake_torque" in known:
                return known["brake_torque"]
            return stop.least_torque_knm(torques, allowed("brake.holding"), allowed("brake.stopping"))

        return ClutchUnit(layout, of, radii[0], radii[1], torque_of)

    def flat(column: Real) -> Array:
        return np.broadcast_to(column, shape).ravel()

    def grown(least: list[Array], rows: Array) -> Array:
        return np.array(
            [
                fixed_rows[name][rows] if name in fixed else series.round_up(radius, sizes.get(name, RADII))
                for name, radius in zip(SIZES, least, strict=False)
            ]
        )

    columns, fixed_rows = [flat(each) for each in load], {name: flat(each) for name, each in fixed.items()}
    rows = np.arange(len(columns[0]))
    radii = grown([layout.press.settings.piston_bore * flat(load.shaft_diameter) * (1 + 1e-6)] * 2, rows)
    best, least_excess = radii.copy(), np.full(len(rows), np.inf)
    while len(rows) and not fixed.keys() >= {"clutch_radius", "brake_radius"}:
        some = ClutchLoad(*(column[rows] for column in columns))
        tried = unit(some, radii, {name: column[rows] for name, column in fixed_rows.items()})
        needed, excess, beyond_help = _needed_radii(tried, used)
        nearer = excess < least_excess[rows]
        best[:, rows[nearer]], least_excess[rows[nearer]] = radii[:, nearer], excess[nearer]
        larger = grown(needed, rows)
        # Where a larger unit cannot pass, it goes on only while it comes nearer.
        goes_on = (excess > 1) & (larger > radii).any(axis=0) & (nearer | (beyond_help <= 1))
        rows, radii = rows[goes_on], larger[:, goes_on]
    return unit(load, best.reshape(2, *shape), fixed)


def _needed_radii(unit: ClutchUnit, used: Callable[[list[Check]], Array]) -> tuple[list[Array], Array, Array]:
    """The least that the two radii can be; the worst utilisation; and the worst that no radius eases."""
    radii, bore = (unit.radius, unit.brake_radius), unit.press.settings.piston_bore * unit.load.shaft_diameter
    needed = [np.array(radius) for radius in radii]
    excess = beyond_help = np.zeros(np.shape(unit.radius))
    for number, checks in enumerate((unit.clutch_checks, unit.brake_checks)):
        radius, alike = radii[number], defaultdict(list)
        for check in checks:
            kind = check.name.partition(".")[2]
            alike[kind if kind == "air" else _POWERS.get(kind)].append(check)
        for power, own in alike.items():
            excess = np.maximum(excess, use := used(own))
            if power is None:
                beyond_help = np.maximum(beyond_help, use)
            elif np.any(fails := use > 1):
                least = _radius_for_air(radius, bore, use) if power == "air" else radius * _ROOTS[power](use)
                least = np.maximum(least * (1 - _ROUNDING), radius + 1e-6)
                needed[number] = np.fmax(needed[number], least * fails)
    is_separate = np.equal(unit.load.brake_unit, SEPARATE)
    return (
        [np.where(is_separate, needed[0], np.maximum(*needed)), needed[1] * is_separate],
        excess,
        beyond_help,
    )


def _radius_for_air(radius: Real, bore: Real, use: Array) -> Array:
    """The forces fall no faster than 1/R, so R·(R² − r²) must grow by the utilisation. From just below."""
    wanted = use * radius * (radius**2 - bore**2)
    least = np.maximum(radius, np.cbrt(wanted))
    for _ in range(2):
        least = np.cbrt(wanted + bore**2 * least)
    return least
