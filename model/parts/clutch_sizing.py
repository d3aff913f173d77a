"""The least radii of a clutch and its brake, and the least torque of the brake.

Any larger unit is heavier, longer and wider, and has more inertia. So the least is best for the whole drive.

Each radius starts small. A check that fails tells how large it must be at least: with the loads held, its
utilisation falls no faster than a known power of the radius, and the loads only grow with either radius. So
no step passes over a unit that would do.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.checks import Check, worst_utilisation
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import braking
from crankpress.model.parts.clutch_capacity import friction_capacity
from crankpress.model.parts.clutch_unit import SEPARATE, ClutchLoad, ClutchUnit
from crankpress.model.press.layout import Layout
from crankpress.model.state import Columns

RADII = series.between(25, 3000)
SIZES = ("clutch_radius", "brake_radius", "brake_torque")
# The power of the radius by which a check eases at most. The air's has its own rule, and no other eases.
_POWERS = {"torque": 3, "jaw_pressure": 3, "jaw_bending": 3, "pressure": 3, "heat": 2, "bore": 1}
_ROOTS: dict[Any, Callable[[Array], Array]] = {1: np.asarray, 2: np.sqrt, 3: np.cbrt}
_ROUNDING = 1e-9


class UnitSizing:
    """The units of some ``sizes`` for a batch of loads. One passes if no check is ``used`` beyond 1.

    Any of ``SIZES`` that is ``given`` is kept. ``allowed`` is the utilisation that a search grants a check.
    """

    def __init__(
        self,
        layout: Layout,
        load: ClutchLoad,
        sizes: Columns,
        *,
        given: Columns | None = None,
        used: Callable[[list[Check]], Array] = worst_utilisation,
        allowed: Callable[[str], float] = lambda _: 1.0,
    ) -> None:
        self._layout, self._load, self._sizes, self._used, self._allowed = layout, load, sizes, used, allowed
        self._fixed = {name: given[name] for name in SIZES if given and name in given}
        self._shape = np.broadcast_shapes(*map(np.shape, (*load, *self._fixed.values())), (1,))
        self._columns = {name: self._flat(each) for name, each in load._asdict().items() if np.ndim(each)}
        self._flat_fixed = {name: self._flat(each) for name, each in self._fixed.items()}
        self._every = np.arange(np.prod(self._shape))

    def nearest(self) -> ClutchUnit:
        """The least unit that passes, or else the one that comes nearest."""
        rows, radii = self._every, self._first(self._for_torque())
        best, least_excess = radii.copy(), np.full(len(rows), np.inf)
        while len(rows) and not self._fixed.keys() >= {"clutch_radius", "brake_radius"}:
            needed, excess, beyond_help = _needed_radii(self._unit_of(rows, radii), self._used)
            nearer = excess < least_excess[rows]
            best[:, rows[nearer]], least_excess[rows[nearer]] = radii[:, nearer], excess[nearer]
            larger = self._grown(needed, rows)
            # Where a larger unit cannot pass, it goes on only while it comes nearer.
            goes_on = (excess > 1) & (larger > radii).any(axis=0) & (nearer | (beyond_help <= 1))
            rows, radii = rows[goes_on], larger[:, goes_on]
        return self._unit(self._load, best.reshape(2, *self._shape), self._fixed)

    def least(self, start: Sequence[Real] | None = None, steps: float = np.inf) -> tuple[ClutchUnit, Array]:
        """The least unit that passes, and where there may be one. After too few ``steps`` it is a bound.

        The two radii may ``start`` from those for an easier load.
        """
        rows, radii = self._every, self._first(start or self._for_torque())
        may_pass = np.ones(len(rows), dtype=bool)
        while len(rows) and (steps := steps - 1) >= 0:
            needed, excess, beyond_help = _needed_radii(
                tried := self._unit_of(rows, radii[:, rows]), self._used
            )
            larger = self._grown(needed, rows)
            goes_on = (excess > 1) & (larger > radii[:, rows]).any(axis=0) & (beyond_help <= 1)
            may_pass[rows] = goes_on | (excess <= 1)
            if rows is self._every and len(self._shape) == 1 and not goes_on.any():
                return tried, may_pass
            radii[:, (rows := rows[goes_on])] = larger[:, goes_on]
        unit = self._unit(self._load, radii.reshape(2, *self._shape), self._fixed)
        return unit, may_pass.reshape(self._shape)

    def _flat(self, column: Real) -> Array:
        return np.full(self._shape, column).ravel()

    def _first(self, least: Sequence[Real]) -> Array:
        bore = self._layout.press.settings.piston_bore * self._load.shaft_diameter * (1 + 1e-6)
        return self._grown([self._flat(np.maximum(each, bore)) for each in least], self._every)

    def _for_torque(self) -> tuple[Real, Real]:
        """The radii that the clutch's torque alone asks for. That is quicker than a whole step."""
        layout, load = self._layout, self._load
        if layout.press.spec.clutch == "jaw":
            return 0.0, 0.0
        use = self._used([friction_capacity(layout, 1.0, load.faces, load.torque / load.gain(layout))[0]])
        return np.cbrt(use) * (1 - _ROUNDING), 0.0

    def _grown(self, least: Sequence[Array], rows: Array) -> Array:
        fixed, sizes = self._flat_fixed, self._sizes
        return np.array(
            [
                fixed[name][rows] if name in fixed else series.round_up(radius, sizes.get(name, RADII))
                for name, radius in zip(SIZES, least, strict=False)
            ]
        )

    def _unit_of(self, rows: Array, radii: Array) -> ClutchUnit:
        load = self._load._replace(**{name: column[rows] for name, column in self._columns.items()})
        return self._unit(load, radii, {name: column[rows] for name, column in self._flat_fixed.items()})

    def _unit(self, load: ClutchLoad, radii: Array, known: Columns) -> ClutchUnit:
        def torque_of(stop: braking.Stop) -> Array:
            if "brake_torque" in known:
                return known["brake_torque"]
            torques, allowed = self._sizes.get("brake_torque", braking.TORQUES_KNM), self._allowed
            return stop.least_torque_knm(torques, allowed("brake.holding"), allowed("brake.stopping"))

        return ClutchUnit(self._layout, load, radii[0], radii[1], torque_of)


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
