"""The flywheel, which is also the driven pulley: a casting whose rim is sized for the inertia needed."""

from collections import ChainMap
from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.checks import Check, Declaration, Part, fit
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.solids import Body, Wheel
from crankpress.model.basics.units import Real, surface_speed_mps
from crankpress.model.component import Component, Supply
from crankpress.model.parts import energy
from crankpress.model.parts.belts import BELT_VARIABLES, FASTEST_STEEL_MPS, BeltDrive, casting
from crankpress.model.parts.energy import BY_CYCLE, Cycle, InertiaNeeded
from crankpress.model.parts.rim import Rim, least_web, slimmest_width
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import Variable
from crankpress.model.state import Columns, State

SIZES = ("flywheel_width", "flywheel_bore", "flywheel_web")


def shortest_hub(settings: Settings, web: Real) -> Real:
    """A hub this long has as much metal as a web would have in its place."""
    return web / (1 - settings.hub_diameter**-2)


def casting_of(layout: Layout, state: Columns, density: Real = 0.0) -> Wheel:
    """The flywheel on its shaft; until that is known, with its web going on to the axis."""
    settings, (width, inside, web) = layout.press.settings, (state[name] for name in SIZES)
    bore = state.get(_shaft_diameter(layout), 0.0)
    length = np.maximum(settings.hub_length * bore, shortest_hub(settings, web))
    if not layout.stages and "seat_length" in state:
        length = np.maximum(state["seat_length"] - settings.hub_gap, shortest_hub(settings, web))
    return Wheel(
        density=density,
        outside=state["flywheel_diameter"],
        inside=inside,
        width=width,
        web=web,
        hub=settings.hub_diameter * bore,
        bore=bore,
        hub_length=length,
        face=width / 2,
    )


def _shaft_diameter(layout: Layout) -> str:
    return f"countershaft_diameter_{layout.stages}" if layout.stages else "seat_diameter"


class Flywheel(Component):
    name = "flywheel"
    variables = (
        Variable(
            "flywheel_diameter",
            "Flywheel diameter",
            "D_2",
            least=60,
            most=6000,
            sizes=series.FLYWHEEL_DIAMETERS,
        ),
    )
    sized = (
        Variable("flywheel_width", "Width of the flywheel's rim", "B", least=10, most=3000),
        Variable(
            "flywheel_bore",
            "Inner diameter of the flywheel's rim",
            "D_i",
            least=20,
            most=6000,
            sizes=series.RIM_BORES,
        ),
        Variable(
            "flywheel_web", "Thickness of the flywheel's web", "t", least=1, most=1000, sizes=series.WEBS
        ),
    )

    def needs(self) -> list[str]:
        return ["work_j", "engagement_j", *BELT_VARIABLES, "gear_ratio"]

    def uses(self) -> list[str]:
        return [_shaft_diameter(self.layout)] if self.layout.stages else ["seat_diameter", "seat_length"]

    def supplies(self) -> Iterator[Supply]:
        yield Supply(
            gives=(*SIZES, "flywheel_mass_kg", "belt_pull"),
            needs=self.needs(),
            uses=self.uses(),
            compute=lambda state: self._sized(state).passed_on(self.layout, state),
        )

    def _sized(self, state: State) -> "SizedFlywheel":
        cycle, belt = Cycle.of(self.layout, state), BeltDrive.of(self.press, state)
        return SizedFlywheel(cycle, belt, state["gear_ratio"], sizes=state.sizes, given=state)

    def assess(self, state: State) -> Part:
        sized = self._sized(state)
        part = sized.part()
        part.weigh("flywheel", state["flywheel_mass_kg"], sized.price)
        if not self.layout.stages:
            part.checks.append(
                hub_clearance(self.press.settings, state["flywheel_bore"], state["seat_diameter"], BY_CYCLE)
            )
        return part


class SizedFlywheel:
    """The flywheel that a cycle asks of a belt drive.

    Any of its ``SIZES`` that is ``given`` is kept. The others are those of ``Rim`` that bring the checks of
    the inertia down to their ``utilisation``.
    """

    def __init__(
        self,
        cycle: Cycle,
        belt: BeltDrive,
        gear_ratio: Real,
        *,
        sizes: Columns,
        given: Columns,
        utilisation: Callable[[str], float] = lambda _: 1.0,
        needed: InertiaNeeded | None = None,
    ) -> None:
        self.cycle, self.belt, self.press = cycle, belt, cycle.press
        self.needed = needed or InertiaNeeded(cycle, belt.power_kw, belt.motor, belt.flywheel_rpm, gear_ratio)
        self.speed_mps = surface_speed_mps(belt.flywheel, belt.flywheel_rpm)
        self.density, self.price = casting(self.press, self.speed_mps)
        self.rim = Rim(
            settings=self.press.settings,
            diameter=belt.flywheel,
            belt_height=belt.printed("height"),
            slimmest=np.maximum(
                belt.groove_width,
                slimmest_width(self.press.settings, belt.flywheel) / utilisation("flywheel.least_width"),
            ),
            density=self.density,
            inertia_kgm2=self.needed.least_kgm2(utilisation),
            sizes=sizes,
        )
        self._given = given

    @cached_property
    def web(self) -> Real:
        return self._given["flywheel_web"] if "flywheel_web" in self._given else self.rim.web(self.width)

    @cached_property
    def width(self) -> Real:
        if "flywheel_width" in self._given:
            return self._given["flywheel_width"]
        return self.rim.usual_width(self._given.get("flywheel_web"), self._given.get("flywheel_bore"))

    @cached_property
    def bore(self) -> Real:
        if "flywheel_bore" in self._given:
            return self._given["flywheel_bore"]
        return self.rim.bore(self.width, self.web)

    @cached_property
    def body(self) -> Body:
        return self.rim.body(self.width, self.bore, self.web)

    def passed_on(self, layout: Layout, state: Columns) -> dict[str, Real]:
        """Its sizes, and its mass with the hub for the shaft in the state."""
        sizes = dict(zip(SIZES, map(np.asarray, (self.width, self.bore, self.web)), strict=True))
        body = casting_of(layout, ChainMap(sizes, state), self.density).body  # type: ignore[arg-type]
        return {
            **sizes,
            "flywheel_mass_kg": body.mass_kg,
            "belt_pull": self.belt.design_pull,
        }

    def checks(self) -> list[Check]:
        belt, rim, rule = self.belt, self.rim, partial(fit, declares=BY_CYCLE)
        return [
            *self.needed.checks(self.body.inertia_kgm2),
            rule("flywheel.width", "Flywheel: largest rim width", self.width, "<=", rim.widest),
            rule(
                "flywheel.least_width",
                "Flywheel: rim is wide enough for its diameter",
                self.width,
                ">=",
                slimmest_width(self.press.settings, belt.flywheel),
            ),
            rule(
                "flywheel.grooves",
                "Flywheel: rim is wide enough for the grooves",
                self.width,
                ">=",
                belt.groove_width,
            ),
            rule(
                "flywheel.thickness",
                "Flywheel: rim thickness",
                (belt.flywheel - self.bore) / 2,
                ">=",
                rim.least_thickness(self.width),
            ),
            rule(
                "flywheel.web",
                "Flywheel: web can be cast, and holds the rim",
                self.web,
                ">=",
                least_web(self.press.settings, belt.flywheel, self.width),
            ),
            rule(
                "flywheel.web_width",
                "Flywheel: web lies within the rim",
                self.web,
                "<=",
                rim.counted_width(self.width),
            ),
            *self.diameter_checks(),
        ]

    def diameter_checks(self) -> list[Check]:
        """Those that no rim can help."""
        title, fastest = "Flywheel: rim speed", FASTEST_STEEL_MPS
        speed = fit(
            "flywheel.speed",
            title,
            self.speed_mps,
            "<=",
            fastest,
            unit="m/s",
            origin="step 5",
            declares=BY_CYCLE,
        )
        return [speed, *size_checks(self.press.settings, self.belt.flywheel)]

    def part(self) -> Part:
        part, belt, inertia = Part(self.checks()), self.belt, self.body.inertia_kgm2
        part.weigh("flywheel", self.body.mass_kg, self.price)
        part.figures = {
            "speed_rpm": belt.flywheel_rpm,
            "rim_speed_mps": self.speed_mps,
            "inertia_kgm2": inertia,
            "stored_energy_j": inertia * self.needed.speed**2 / 2,
            "deficit_j": self.needed.deficit_j,
            "slowdown": self.needed.slowdown,
            "run_up_s": energy.run_up_s(inertia, belt.flywheel_rpm, belt.power_kw),
        }
        return part


def size_checks(settings: Settings, diameter: Real) -> list[Check]:
    size, declares = settings.given("size"), Declaration(reads=("flywheel_diameter",))
    return (
        []
        if size is None
        else [fit("flywheel.size", "Flywheel diameter", diameter, "<=", size, declares=declares)]
    )


def hub_clearance(settings: Settings, bore: Real, shaft_diameter: Real, declares: Declaration) -> Check:
    hub = settings.hub_diameter * shaft_diameter
    return fit("flywheel.hub_clearance", "Flywheel: room for the hub", bore, ">=", hub, declares=declares)
