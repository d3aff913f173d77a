"""A clutch and its brake on their shaft. Designed ones are one unit, or two that stand side by side."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.checks import Check, Part, fit
from crankpress.model.basics.solids import Body, ring
from crankpress.model.basics.units import KN, KNM, RPM, Array, Index, Real, surface_speed_mps
from crankpress.model.parts import braking, countershaft_shape, disc_pack, energy, gears, safety_coupling
from crankpress.model.parts.clutch_capacity import JAW_LENGTH, friction_capacity, jaw_checks
from crankpress.model.parts.disc_pack import UNDER_LOAD
from crankpress.model.parts.nominal_loads import at_nominal_force
from crankpress.model.parts.shaft_shape import wheel_bore
from crankpress.model.press import slide
from crankpress.model.press.layout import Layout
from crankpress.model.state import Columns

BRAKE_UNITS = ("combined", "separate")
COMBINED, SEPARATE = range(len(BRAKE_UNITS))
# Linings that are pressed evenly carry this much more than chapter 16's formula allows them.
_EVEN_PRESSURE = 4 / 3


class ClutchLoad(NamedTuple):
    """``torque`` is the main shaft's design torque, and ``driven_j`` the J·ω² of all else that it starts.

    A bound over a range of ratios gives the slowest as ``ratio``, and the fastest as ``top_ratio``.
    """

    faces: Real
    brake_unit: Real
    ratio: Real
    top_ratio: Real
    shaft_diameter: Real
    torque: Real
    work_j: Real
    driven_j: Real
    overspeed: Real = 1.0
    bought_row: Index = 0

    @classmethod
    def of(cls, layout: Layout, state: Columns) -> "ClutchLoad":
        """The faces and the kind of brake are NaN until they are chosen. A bought unit has only its row."""
        designed, bought = ({}, state) if layout.press.spec.clutches else (state, {})
        shaft, ratio = layout.clutch_shaft, gears.ratio(state, layout.clutch_shaft)
        computed = "shaft_inertia" in state and layout.press.settings.given("driven_inertia") is None
        if shaft:
            diameter: Real = state[f"countershaft_diameter_{shaft}"]
        else:
            diameter = wheel_bore(layout.press, layout.scheme, state)
        return cls(
            faces=designed.get("clutch_faces", np.nan),
            brake_unit=designed.get("brake_unit", np.nan),
            ratio=ratio,
            top_ratio=ratio,
            shaft_diameter=diameter,
            torque=state["design_torque"],
            work_j=state["work_j"],
            driven_j=countershaft_shape.driven_j(layout, state, shaft) if computed else 0.0,
            overspeed=state.get("overspeed", 1.0),
            bought_row=bought.get("clutch_unit", 0),
        )

    def gain(self, layout: Layout) -> Real:
        """The main shaft's torque over the clutch's."""
        return layout.torque_gain(layout.clutch_shaft, self.top_ratio)


def bore_check(name: str, bore: Real, shaft_diameter: Real) -> Check:
    title = f"{name.capitalize()}: room for the shaft in its bore"
    return fit(f"{name}.bore", title, bore, ">=", shaft_diameter, declares=UNDER_LOAD)


class Unit(ABC):
    """What a designed and a bought unit share: the safety coupling, and all that they start and stop."""

    def __init__(self, layout: Layout, load: ClutchLoad) -> None:
        self.layout, self.press, self.load = layout, layout.press, load
        gain = load.gain(layout)
        self.torque = load.torque / gain
        self._nominal_torque = at_nominal_force(self.press, "design_torque", load.torque) / gain
        self.guard = safety_coupling.sized(self.press.nominal, self._nominal_torque)

    def _mount(self, body: Body, length: Real, outside: Real) -> None:
        """Put clutch and brake on the shaft. The ``body`` has the inertia of what turns with it."""
        press, settings, load = self.press.nominal, self.press.settings, self.load
        self.length, self.outside = length + self.guard.length, np.maximum(outside, self.guard.outside)
        turning = body + self.guard.body
        self.mass_kg = turning.mass_kg
        if (given := settings.given("driven_inertia")) is None:
            self.stopped_j = load.driven_j + energy.turning_j(press, turning.inertia_kgm2, load.ratio)
        else:
            self.stopped_j = energy.turning_j(press, given + 0 * outside, load.ratio)
        self.engagement_j = 0 * self.stopped_j if press.continuous else self.stopped_j
        inertia = self.stopped_j / (press.rate * RPM) ** 2 + slide.inertia_kgm2(press)
        self.stop = braking.Stop(press, inertia, load.overspeed, load.top_ratio, self._nominal_torque)

    @property
    @abstractmethod
    def clutch_checks(self) -> list[Check]: ...

    @property
    @abstractmethod
    def brake_checks(self) -> list[Check]: ...

    @property
    def checks(self) -> list[Check]:
        return [*self.clutch_checks, *self.brake_checks]

    def _engagement_checks(self) -> list[Check]:
        """A light part is no fault of the press, so with operations only a limit of the brief's counts."""
        if self.press.spec.operations and "engagement_share" not in self.press.nominal.spec.settings:
            return []
        return [self._engagement_check()]

    def _engagement_check(self) -> Check:
        press, covering_j = self.press.nominal, at_nominal_force(self.press, "work_j", self.load.work_j)
        work_j = reduce(np.maximum, energy.works_of_runs_j(press, covering_j))
        return Check(
            "clutch.engagement",
            "Engagement energy divided by working energy",
            self.engagement_j / work_j,
            press.settings.engagement_share,
            equation="assumed",
            formula="{A_e}/{A_w}",
            terms={"A_e": self.engagement_j, "A_w": work_j},
            declares=UNDER_LOAD,
        )

    def _heat_check(self, area: Real, faces: Real) -> Check:
        settings = self.press.settings
        limit = np.where(faces > 2, settings.clutch_heat_multiple, settings.clutch_heat)
        started_j = self.engagement_j * self.load.overspeed**2
        return disc_pack.slip_heat("clutch", self.press.nominal, started_j, area, limit)

    def _clutch_part(self, mass_kg: Real) -> Part:
        guard = self.guard.part
        part = Part(self.clutch_checks, dict(guard.masses_kg), dict(guard.costs), dict(guard.figures))
        part.weigh("clutch", mass_kg, self.press.prices["clutch"])
        part.figures |= {
            "torque_knm": self.torque / KNM,
            "length_mm": self.length,
            "outside_mm": self.outside,
            "engagement_j": self.engagement_j,
            "stopped_j": self.stopped_j,
        }
        return part

    def passed_on(self) -> dict[str, Real]:
        return {
            "clutch_length": self.length,
            "clutch_outside": self.outside,
            "clutch_mass_kg": self.mass_kg,
            "stopped_j": self.stopped_j,
            "engagement_j": self.engagement_j,
        }


class ClutchUnit(Unit):
    """``brake_radius`` counts only for a separate brake. ``torque_of`` sets its springs, in kN·m."""

    def __init__(
        self,
        layout: Layout,
        load: ClutchLoad,
        radius: Real,
        brake_radius: Real,
        torque_of: Callable[[braking.Stop], Array],
    ) -> None:
        press, settings = layout.press, layout.press.settings
        super().__init__(layout, load)
        self.radius = radius
        self.is_separate = np.equal(load.brake_unit, SEPARATE)
        self.brake_radius = np.where(self.is_separate, brake_radius, radius)
        if press.spec.clutch == "jaw":
            length = JAW_LENGTH * radius
            self.clutch, outside = ring(settings.density("steel"), 2 * radius, 0.0, length), 2 * radius
        else:
            share = np.where(self.is_separate, settings.clutch_driven_share, settings.combined_driven_share)
            self.clutch, length = disc_pack.size(settings, radius, load.faces, share)
            outside = settings.clutch_outside * radius
        apart = self.brake_radius * self.is_separate
        self.brake, brake_length = disc_pack.size(
            settings, apart, braking.FACES, settings.clutch_driven_share
        )
        outside = np.maximum(outside, settings.clutch_outside * apart)
        self._mount(self.clutch + self.brake, length + brake_length, outside)
        self.brake_torque = torque_of(self.stop)

    @cached_property
    def _springs(self) -> Real:
        return braking.spring_force(self.press.settings, self.brake_radius, self.brake_torque)

    @cached_property
    def _friction(self) -> tuple[Check, Real, Real]:
        return friction_capacity(self.layout, self.radius, self.load.faces, self.torque)

    @cached_property
    def _air(self) -> Check:
        closing = 0.0 if self.press.spec.clutch == "jaw" else self._friction[2]
        springs = self._springs * ~self.is_separate
        return disc_pack.air_check(
            "clutch", self.press.settings, self.radius, self.load.shaft_diameter, closing, springs
        )

    def _fit_checks(self, name: str, radius: Real) -> list[Check]:
        settings, load, title = self.press.settings, self.load, name.capitalize()
        bore = 2 * settings.clutch_bore * radius
        is_jaw = name == "clutch" and self.press.spec.clutch == "jaw"
        outside = (2 if is_jaw else settings.clutch_outside) * radius
        speed = surface_speed_mps(outside, self.press.rate * load.overspeed * load.ratio)
        return [
            bore_check(name, bore, load.shaft_diameter),
            fit(
                f"{name}.speed",
                f"{title}: rim speed",
                speed,
                "<=",
                settings.clutch_rim_speed,
                unit="m/s",
                declares=UNDER_LOAD,
            ),
        ]

    @cached_property
    def clutch_checks(self) -> list[Check]:
        press, load = self.press, self.load
        if is_jaw := press.spec.clutch == "jaw":
            checks = jaw_checks(
                self.layout, self.radius, load.faces, self.torque, load.ratio * load.overspeed
            )
        else:
            checks = [self._friction[0]]
        checks += [self._air, *self._fit_checks("clutch", self.radius), *self.guard.part.checks]
        if press.continuous:
            return checks
        checks += self._engagement_checks()
        if not is_jaw:
            checks.append(self._heat_check(self._friction[1], load.faces))
        return checks

    @cached_property
    def brake_checks(self) -> list[Check]:
        """A separate brake has a piston and a bore of its own. A combined one meets these with its clutch."""
        checks = self.stop.checks(self.brake_torque)
        checks += braking.lining_checks(self.stop, self.brake_radius, self.brake_torque)
        if np.any(self.is_separate):
            settings, shaft = self.press.settings, self.load.shaft_diameter
            checks.append(
                disc_pack.air_check("brake", settings, self.brake_radius, shaft, 0.0, self._springs)
            )
            checks += self._fit_checks("brake", self.brake_radius)
        return checks

    def clutch_part(self) -> Part:
        part = self._clutch_part(self.clutch.mass_kg)
        if self.press.spec.clutch != "jaw":
            part.figures["slip_torque_knm"] = self._slip_torque() / KNM
        return part

    def _slip_torque(self) -> Real:
        """The torque at which it really slips, with all the air's force on its linings."""
        spare = np.maximum((self._air.value - self._air.limit) * KN / self._friction[2], -1)
        even = _EVEN_PRESSURE if self.press.spec.clutch == "disc" else 1.0
        return self.torque * self.press.settings.clutch_margin * even * (1 + spare)

    def brake_part(self) -> Part:
        part = Part(self.brake_checks, figures=self.stop.figures(self.brake_torque))
        part.figures["spring_force_n"] = self._springs
        if np.any(self.is_separate):
            part.weigh("brake", self.brake.mass_kg, self.press.prices["clutch"])
        return part

    def passed_on(self) -> dict[str, Real]:
        return {
            "clutch_radius": self.radius,
            "brake_radius": self.brake_radius * self.is_separate,
            "brake_torque": self.brake_torque,
        } | super().passed_on()
