"""A clutch and brake in one unit, from a maker's table. Its torques, size and inertia are the maker's."""

from functools import cached_property

import numpy as np

from crankpress.model.basics.checks import Check, Part, fit, worst_utilisation
from crankpress.model.basics.solids import Body
from crankpress.model.basics.units import KNM, Array, Real
from crankpress.model.parts import braking, disc_pack
from crankpress.model.parts.clutch_unit import ClutchLoad, Unit, bore_check
from crankpress.model.parts.disc_pack import UNDER_LOAD
from crankpress.model.press.layout import Layout


class BoughtUnit(Unit):
    """The load's ``bought_row`` of the press's catalogue. The maker answers for its air and pressures."""

    def __init__(self, layout: Layout, load: ClutchLoad) -> None:
        super().__init__(layout, load)
        columns = self.press.clutches.columns
        self.listed = listed = {name: column[load.bought_row] for name, column in columns.items()}
        self.brake_torque = listed["brake_torque_knm"]
        self._mount(Body(listed["mass_kg"], listed["inertia_kgm2"]), listed["length"], listed["diameter"])

    @cached_property
    def _lining_radius(self) -> Real:
        """A table gives no linings. For the heat, those of a designed unit this large are assumed."""
        return self.listed["diameter"] / self.press.settings.clutch_outside

    def _torque_check(self) -> Check:
        """T ≤ T_u·K_v·K_m/β, with the unit's static torque T_u."""
        settings, listed = self.press.settings, self.listed["torque_knm"]
        by_speed, by_switching = settings.clutch_speed_factor, settings.clutch_switching_factor
        return Check(
            "clutch.torque",
            "Clutch torque",
            listed * by_speed * by_switching / settings.clutch_margin,
            self.torque / KNM,
            unit="kN·m",
            formula="{T_u}·{K_v}·{K_m}/{β}",
            terms={"T_u": listed, "K_v": by_speed, "K_m": by_switching, "β": settings.clutch_margin},
            at_least=True,
            declares=UNDER_LOAD,
        )

    @cached_property
    def clutch_checks(self) -> list[Check]:
        load, listed = self.load, self.listed
        checks = [
            self._torque_check(),
            bore_check("clutch", listed["bore"], load.shaft_diameter),
            fit(
                "clutch.rated_speed",
                "Clutch: idle speed against the maker's limit",
                self.press.rate * load.overspeed * load.ratio,
                "<=",
                listed["speed_rpm"],
                unit="1/min",
                origin="derived",
                declares=UNDER_LOAD,
            ),
            *self.guard.part.checks,
        ]
        if self.press.continuous:
            return checks
        area = disc_pack.area(self.press.settings, self._lining_radius, listed["faces"])
        return [*checks, *self._engagement_checks(), self._heat_check(area, listed["faces"])]

    @cached_property
    def brake_checks(self) -> list[Check]:
        """Its springs are not set to suit the shaft. But what stops its own parts does not load that."""
        # An inertia that the brief gives does not say how much of it is the unit's.
        is_known = self.press.settings.given("driven_inertia") is None
        own_kgm2 = self.listed["inertia_kgm2"] * self.load.ratio**2 if is_known else 0.0
        checks = self.stop.checks(self.brake_torque, own_kgm2)
        return checks + braking.heat_checks(self.stop, self._lining_radius)

    def clutch_part(self) -> Part:
        part = self._clutch_part(self.listed["mass_kg"])
        part.figures["slip_torque_knm"] = self.listed["torque_knm"]
        return part

    def brake_part(self) -> Part:
        return Part(self.brake_checks, figures=self.stop.figures(self.brake_torque))


def lightest_row(layout: Layout, load: ClutchLoad, rows: Array) -> Array:
    """The lightest of some ascending rows that passes its own checks, or else the nearest."""
    used = worst_utilisation(BoughtUnit(layout, load._replace(bought_row=rows[:, None])).checks)
    return rows[np.maximum(used, 1).argmin(axis=0)]
