"""The force that the slide must be permitted at each crank angle, and what the crank makes of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.checks import Check, Declaration
from crankpress.model.basics.units import KN, Array, Real
from crankpress.model.press.linkage import friction_arm
from crankpress.model.press.press import Press

FINE_STEP_DEG = 0.25
_DRAWING_ANGLES = np.radians([70.0, 80.0])
_CYCLE_SAMPLES = 24
_ROLLER_LIFE_EXPONENT = 10 / 3
_SAME_ANGLE = 1e-9
_MUCH, _SOME = 0.9, 0.8


@dataclass(frozen=True)
class Demand:
    """A force (angles × 1) that must be permitted at some of a duty's angles, besides the nominal one."""

    name: str
    title: str
    rows: Array
    force: Array


class Duty:
    """A press's demands on a grid of crank angles.

    With no ``step_deg`` the grid holds only the ends and corners of each demand. Every finer grid holds
    those too, so what fails on them fails on all. ``extra_angles`` are evaluated but demand nothing. Some
    of the angles may be ``kept`` and the others left out.
    """

    def __init__(
        self,
        press: Press,
        step_deg: float | None = None,
        extra_angles: Array | tuple[()] = (),
        kept: Array | slice = slice(None),
    ) -> None:
        self.press = press
        underrun = press.settings.given("underrun")
        zones = {"nominal": np.array([0.0, press.nominal_angle])}
        if len(corners := _corners_beyond_nominal(press)):
            zones["load_graph"] = corners
        if press.type == "drawing":
            zones["drawing_force"] = _DRAWING_ANGLES
        if underrun is not None:
            zones["underrun"] = np.array([0.0, press.linkage.angle_at(underrun)])
        steps = [np.arange(zone[0], zone[-1], np.radians(step_deg)) for zone in zones.values() if step_deg]
        self.angles = np.unique(np.concatenate([*zones.values(), *steps, extra_angles]))[kept]
        self.motion = press.linkage.motion(self.angles[:, None])
        rows = {name: self._rows(zone[0], zone[-1]) for name, zone in zones.items()}
        self.nominal_rows = slice(0, len(rows.pop("nominal")))
        self.demands = [demand for name in rows if len((demand := self._demand(name, rows[name])).rows)]

    def _rows(self, first: float, last: float) -> Array:
        return np.flatnonzero((self.angles >= first - _SAME_ANGLE) & (self.angles <= last + _SAME_ANGLE))

    def _demand(self, name: str, rows: Array) -> Demand:
        press = self.press
        if name == "load_graph":
            force = press.working_force_at(self.motion.travel[rows])
            beyond = (force[:, 0] > 1e-9 * press.force) & (rows >= self.nominal_rows.stop)
            return Demand(name, "load graph beyond the nominal angle", rows[beyond], force[beyond])
        if name == "drawing_force":
            force = np.full((len(rows), 1), press.settings.drawing_force * press.force)
            return Demand(name, "force kept at 70–80°", rows, force)
        return Demand(name, "P_н over the required underrun", rows, np.full((len(rows), 1), press.force))

    @cached_property
    def working_force(self) -> Array:
        """The largest force of the press's real work at each angle (angles × 1)."""
        force = np.zeros((len(self.angles), 1))
        force[self.nominal_rows] = self.press.force
        for demand in self.demands:
            force[demand.rows] = np.maximum(force[demand.rows], demand.force)
        return force

    def required_torques(self, crank_friction_arm: Real) -> dict[str, Array]:
        """The torque at the main shaft that the gears must permit: the ``nominal`` one, and each demand's."""
        arm, press = self.motion.torque_arm(crank_friction_arm), self.press
        nominal = press.force * press.settings.reserve * np.max(arm[self.nominal_rows], axis=0)
        return {"nominal": nominal} | {
            each.name: np.max(each.force * arm[each.rows], axis=0) for each in self.demands
        }

    def nominal_check(
        self,
        name: str,
        title: str,
        force: Array,
        *,
        equation: str,
        formula: str,
        terms: Mapping[str, Real],
        declares: Declaration | None = None,
    ) -> Check:
        """The textbook's condition of strength, section 8.4.

            P_D(α) ≥ reserve·P_н for every α from 0 to α_н

        Args:
            name, title: Of the check.
            force: P_D, the permitted slide force over angles × designs, in N.
            equation: The number of the equation that gives P_D.
            formula, terms: That equation for a report, in N, and the values of its symbols.
            declares: What the check depends on.

        Returns:
            The check of the least P_D, in kN.
        """
        nominal = force[self.nominal_rows] / KN
        limit = self.press.force * self.press.settings.reserve / KN
        return Check(
            name,
            title,
            nominal.min(axis=0),
            limit,
            unit="kN",
            equation=equation,
            formula=f"{formula} / 1000",
            terms={**terms, "α": np.degrees(self.motion.angle)},
            at_least=True,
            by_angle=nominal,
            declares=declares,
        )

    def other_checks(
        self, part: str, title: str, curves: list[Array], declares: Declaration | None = None
    ) -> list[Check]:
        """The demands beyond the nominal one, against the lowest of a part's curves."""
        checks = []
        for demand in self.demands:
            permitted = np.min(np.broadcast_arrays(*(curve[demand.rows] for curve in curves)), axis=0)
            margin = permitted / demand.force
            checks.append(
                Check(
                    f"{part}.{demand.name}",
                    f"{title}: {demand.title}",
                    margin.min(axis=0),
                    1.0,
                    equation="section 8.4",
                    formula="{P_D}/{P}",
                    terms={
                        "P_D": permitted,
                        "P": demand.force,
                        "α": np.degrees(self.motion.angle[demand.rows]),
                    },
                    at_least=True,
                    by_angle=margin,
                    declares=declares,
                )
            )
        return checks


def _corners_beyond_nominal(press: Press) -> Array:
    """The corners, by rising angle, of the load graphs that begin before the nominal angle."""
    graphs = [run.load_graph for run in press.runs]
    corners = [
        graph.corner_angles[graph.corner_angles <= graph.start_angle]
        for graph in graphs
        if graph.start_angle > press.nominal_angle + 1e3 * _SAME_ANGLE
    ]
    if not corners:
        return np.zeros(0)
    angles = np.sort(np.concatenate(corners))
    # Operations have many corners, and those within the nominal angle ask nothing.
    return np.unique(np.maximum(angles, press.nominal_angle)) if press.spec.operations else angles


def rod_bearing_diameter(press: Press, pin_diameter: Real) -> Real:
    """What the rod turns on: the pin, or the eccentric bush that adjusts the stroke."""
    if not press.bush_eccentricity:
        return pin_diameter
    return series.round_up(pin_diameter + 2 * (press.bush_eccentricity + press.settings.adjusting_bush_wall))


def crank_friction_arm(
    press: Press, journal_diameter: Real, pin_diameter: Real, journals: bool = True
) -> Real:
    """The friction part of m_к, with d_b = d_0. Without the ``journals`` it is appendix Б's m_к1."""
    rod_bearing = rod_bearing_diameter(press, pin_diameter)
    journal = journal_diameter if journals else 0.0
    return friction_arm(press.spec.friction, press.rod_ratio, rod_bearing, journal_diameter, journal)


class DriveTorque:
    """The torque that the work asks of the drive. It does not depend on the grid of the checks."""

    def __init__(self, press: Press) -> None:
        duty = Duty(press, FINE_STEP_DEG)
        # Torque is linear in the friction arm, so only the angles that no other outdoes can be the peak.
        lines = np.hstack([duty.motion.torque_arm(0.0), duty.motion.rod_force]) * duty.working_force
        lines = lines[np.lexsort((-lines[:, 1], -lines[:, 0]))]
        steeper = np.diff(np.maximum.accumulate(lines[:, 1]), prepend=-1) > 0
        self._frictionless, self._slope = lines[steeper, :1], lines[steeper, 1:]
        self._runs = [_LoadedPart(run) for run in press.runs]

    def peak(self, crank_friction_arm: Real) -> Array:
        """The design torque: the largest that P_н, the load graph or a drawing press's force gives."""
        return np.max(self._frictionless + self._slope * crank_friction_arm, axis=0)

    def mean(self, crank_friction_arm: Real) -> Array:
        """The power mean over the cycle that wears a rolling bearing as much, in the hardest run."""
        return reduce(np.maximum, (run.mean_torque(crank_friction_arm) for run in self._runs))


class _LoadedPart:
    """The loaded part of one run's stroke, in even steps of the angle."""

    def __init__(self, run: Press) -> None:
        graph = run.load_graph
        span = graph.start_angle - graph.end_angle
        middles = graph.end_angle + span * (np.arange(_CYCLE_SAMPLES)[:, None] + 0.5) / _CYCLE_SAMPLES
        self._loaded = run.linkage.motion(middles)
        self._force = graph.force_at(self._loaded.travel)
        self._time_share = span / (2 * np.pi) * run.stroke_use

    def mean_torque(self, crank_friction_arm: Real) -> Array:
        torque = self._force * self._loaded.torque_arm(crank_friction_arm)
        power_mean = np.mean(torque**_ROLLER_LIFE_EXPONENT, axis=0) * self._time_share
        return power_mean ** (1 / _ROLLER_LIFE_EXPONENT)


@lru_cache(maxsize=16)
def duty_of(press: Press, step_deg: float | None, extra_angles_deg: tuple[float, ...] = ()) -> Duty:
    return Duty(press, step_deg, np.radians(extra_angles_deg))


@lru_cache(maxsize=16)
def hardest_duty_of(press: Press, step_deg: float | None = None) -> Duty:
    """A few angles of the fine grid that ask much of a shaft, for a first look.

    They are the nominal zone's ends, the corners with much torque, and the angle with the most. With a
    ``step_deg``, the angles of that grid with much torque count as corners too.
    """
    duty = duty_of(press, FINE_STEP_DEG)
    torque = (duty.working_force * duty.motion.torque_arm(0.0))[:, 0]
    kept = torque > (_SOME if step_deg else _MUCH) * torque.max()
    kept &= np.isin(duty.angles, duty_of(press, step_deg).angles)
    kept[torque.argmax()] = True
    kept[duty.nominal_rows] = False
    kept[[0, duty.nominal_rows.stop - 1]] = True
    return Duty(press, FINE_STEP_DEG, kept=kept)


drive_torque_of = lru_cache(maxsize=16)(DriveTorque)
