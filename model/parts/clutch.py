"""The press's clutch and its brake, as parts of the drive: designed, or bought from a maker's table."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from crankpress.model.basics.checks import Part, worst_utilisation
from crankpress.model.basics.units import Array, Real
from crankpress.model.component import Component, Supply
from crankpress.model.parts import braking, energy, gears
from crankpress.model.parts.bought_unit import BoughtUnit, lightest_row
from crankpress.model.parts.clutch_sizing import RADII, SIZES, UnitSizing
from crankpress.model.parts.clutch_unit import BRAKE_UNITS, SEPARATE, ClutchLoad, ClutchUnit
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import Variable, of_stages
from crankpress.model.state import State

USUAL_FACES = {"disc": (2, 4, 6), "cone": (1,), "jaw": (3,)}


def designed_unit(layout: Layout, state: State) -> ClutchUnit:
    radii = state["clutch_radius"], state["brake_radius"]
    return ClutchUnit(layout, ClutchLoad.of(layout, state), *radii, lambda _: state["brake_torque"])


class Clutch(Component):
    name = "clutch"
    variables: ClassVar[tuple[Variable, ...]] = (
        Variable.count("clutch_faces", "Friction faces or jaws of the clutch", "z", 1, 12),
    )
    sized = (Variable("clutch_radius", "Clutch radius", "R", least=10, most=5000, sizes=RADII),)

    _sizes: tuple[str, ...] = (*SIZES, "brake_unit")

    def is_fitted(self) -> bool:
        return not self.press.spec.clutches

    def _driven(self) -> list[str]:
        return ["design_torque", *of_stages(("wheel_family", *gears.MATERIALS), self.layout.clutch_shaft)]

    def needs(self) -> list[str]:
        shaft = ["shaft_inertia"] if energy.counts_driven_parts(self.press) else []
        return [*self._driven(), *shaft, *(each.name for each in self.variables)]

    def uses(self) -> list[str]:
        shaft, stages = self.layout.clutch_shaft, self.layout.stages
        if not shaft:
            return ["seat_diameter", "shaft_inertia", "overspeed"]
        return [
            "shaft_inertia",
            "overspeed",
            *of_stages(["countershaft_diameter"], shaft),
            *of_stages(["wheel_family"], min(shaft + 1, stages)),
        ]

    def supplies(self) -> Iterator[Supply]:
        gives = [*self._sizes, "clutch_length", "clutch_outside", "clutch_mass_kg", "stopped_j"]
        if energy.counts_driven_parts(self.press):
            gives.append("engagement_j")
        else:
            yield Supply(gives=["engagement_j"], needs=self._driven(), compute=self._given_engagement)
        yield Supply(gives=gives, needs=self.needs(), uses=self.uses(), compute=self._sized)

    def _given_engagement(self, state: State) -> dict[str, Real]:
        inertia = 0.0 if self.press.continuous else self.press.settings.driven_inertia
        ratio = gears.ratio(state, self.layout.clutch_shaft)
        return {"engagement_j": energy.turning_j(self.press, inertia, ratio)}

    def _sized(self, state: State) -> dict[str, Real]:
        load = ClutchLoad.of(self.layout, state)
        if "brake_unit" not in state:
            load = load._replace(brake_unit=self._brake_that_passes(load, state))
        unit = UnitSizing(self.layout, load, state.sizes, given=state).nearest()
        return unit.passed_on() | {"brake_unit": load.brake_unit}

    def _brake_that_passes(self, load: ClutchLoad, state: State) -> Array:
        """One unit if that passes, since it is the simpler. A brake with a radius of its own is separate."""
        kinds = state.sizes.get("brake_unit", np.arange(len(BRAKE_UNITS)))
        if "brake_radius" in state:
            return np.where(state["brake_radius"] > 0, SEPARATE, kinds[0])
        both = UnitSizing(
            self.layout, load._replace(brake_unit=kinds[:, None]), state.sizes, given=state
        ).nearest()
        return kinds[np.maximum(worst_utilisation(both.checks), 1).argmin(axis=0)]

    def assess(self, state: State) -> Part:
        return designed_unit(self.layout, state).clutch_part()


class Brake(Component):
    name = "brake"
    sized: ClassVar[tuple[Variable, ...]] = (
        Variable.choice("brake_unit", "Brake: in one unit with the clutch, or separate", BRAKE_UNITS),
        Variable(
            "brake_radius",
            "Radius of a separate brake",
            "R_b",
            least=10,
            most=5000,
            sizes=RADII,
            optional=True,
        ),
        Variable(
            "brake_torque",
            "Torque of the brake at its own shaft",
            "T_b",
            unit="kN·m",
            least=braking.TORQUES_KNM[0].item(),
            most=braking.TORQUES_KNM[-1].item(),
            sizes=braking.TORQUES_KNM,
        ),
    )

    def is_fitted(self) -> bool:
        return not self.press.spec.clutches

    def needs(self) -> list[str]:
        computed = self.press.settings.given("driven_inertia") is None
        return ["stopped_j", "shaft_inertia"] if computed else ["stopped_j"]

    def supplies(self) -> Iterator[Supply]:
        """The clutch gives its sizes, since the two are sized together."""
        return iter(())

    def assess(self, state: State) -> Part:
        return designed_unit(self.layout, state).brake_part()


# What a design has only where it names no bought unit.
DESIGNED_UNIT = tuple(each.name for each in (*Clutch.variables, *Clutch.sized, *Brake.sized))


def bought_unit(layout: Layout, state: State) -> BoughtUnit:
    return BoughtUnit(layout, ClutchLoad.of(layout, state))


class BoughtClutch(Clutch):
    variables = ()
    sized = (
        Variable(
            "clutch_unit",
            "Clutch and brake from the maker's table",
            unit="",
            kind="choice",
            listed_in="clutches",
        ),
    )
    _sizes = ("clutch_unit",)

    def is_fitted(self) -> bool:
        return bool(self.press.spec.clutches)

    def _sized(self, state: State) -> dict[str, Real]:
        load = ClutchLoad.of(self.layout, state)
        if "clutch_unit" in state:
            row = state["clutch_unit"]
        else:
            every = np.arange(len(self.press.clutches.rows))
            row = lightest_row(self.layout, load, state.sizes.get("clutch_unit", every))
        return BoughtUnit(self.layout, load._replace(bought_row=row)).passed_on() | {"clutch_unit": row}

    def assess(self, state: State) -> Part:
        return bought_unit(self.layout, state).clutch_part()


class BoughtBrake(Brake):
    sized = ()

    def is_fitted(self) -> bool:
        return bool(self.press.spec.clutches)

    def assess(self, state: State) -> Part:
        return bought_unit(self.layout, state).brake_part()
