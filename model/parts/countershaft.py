"""A countershaft and its rolling bearings: section 9.2."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial, reduce
from typing import NamedTuple

import numpy as np

from crankpress.model.basics import fatigue, series
from crankpress.model.basics.beam import Beam, Forces, couple, moment
from crankpress.model.basics.checks import Check, Declaration, Part, fit
from crankpress.model.basics.fatigue import Notch, SectionLoads
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS, Steel
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import GRAVITY, MILLI, Array, Index, Real
from crankpress.model.component import Component, Supply
from crankpress.model.parts import flywheel, gears, hubs
from crankpress.model.parts.bearings import Bearing
from crankpress.model.parts.countershaft_shape import CountershaftShape, turned_off_kg
from crankpress.model.parts.hubs import Joint
from crankpress.model.parts.teeth import tooth_force
from crankpress.model.press.layout import Layout
from crankpress.model.press.press import Press
from crankpress.model.press.variables import Variable, of_stages
from crankpress.model.state import Columns, State

_EQUATION_9_27 = "0.2·{d}³·{σ₋₁}/({k_э}·√(({M}·{K_σ})² + 0.75·({T}·{K_τ})²))"
UNDER_LOAD = Declaration(
    never_better_with=(
        *("clutch_mass_kg", "clutch_length", "clutch_outside", "bearing_outside", "crank_sweep"),
        *("flywheel_mass_kg", "flywheel_width", "belt_pull"),
    )
)
# A wider frame eases the bearings of a shaft whose gears all overhang, and lets it bend more.
OVERHUNG = replace(UNDER_LOAD, never_worse_with=("frame_width",))
OVERHUNG_SLOPE = Declaration(never_better_with=(*UNDER_LOAD.never_better_with, "frame_width"))


def notches(settings: Settings, steel: Steel, joint: Joint) -> dict[str, Notch]:
    """At the hub's joint and at the shoulder, by the names of their checks."""
    return {
        "keyway": joint.notch(steel.ultimate),
        "shoulder": fatigue.fillet(settings.shoulder_fillet, steel.ultimate, "low"),
    }


def section_checks(
    press: Press,
    steel: Steel,
    loads: SectionLoads,
    *,
    key: str,
    title: str,
    joint: Index = hubs.KEYS,
    declares: Declaration = UNDER_LOAD,
    at_shoulder: SectionLoads | None = None,
) -> list[Check]:
    """Static safety (equation 9.23), and fatigue safety at the hub's joint and at the shoulder (9.27).

        n_т = σт·0.1·d³/√(M² + 0.75·T²)
        n_в = 0.2·d³·σ₋₁/(k_э·√((M·K_σ)² + 0.75·(T·K_τ)²))

    K_σ and K_τ are those of ``fatigue.cycle_factors``.

    Args:
        press: Gives k_э, the least safeties and the method.
        steel: Gives σт and σ₋₁, in MPa.
        loads: The diameter in mm, and the bending moment M and the torque T in N·mm.
        key, title: The start of the checks' names and titles.
        joint: An index into ``hubs.JOINTS``. Splines leave a smaller d to carry the load.
        declares: What the checks depend on.
        at_shoulder: The shoulder's own loads, where they differ from the joint's.

    Returns:
        The three checks, with no unit.
    """
    settings, bending, torque, cut = press.settings, loads.bending, loads.torque, Joint(joint, loads.diameter)
    shown = {"d": cut.section, "M": bending, "T": torque}
    static = steel.yield_strength / fatigue.equivalent_stress(cut.section, bending, torque)
    formula, terms = "{σт}·0.1·{d}³/√({M}² + 0.75·{T}²)", shown | {"σт": steel.yield_strength}
    limit = settings.countershaft_static_safety
    checks = [
        Check(
            f"{key}.static",
            f"{title}: static safety",
            static,
            limit,
            unit="",
            equation="9.23",
            formula=formula,
            terms=terms,
            at_least=True,
            declares=declares,
        )
    ]
    places = {
        "keyway": ("hub's joint", replace(loads, diameter=cut.section)),
        "shoulder": ("shoulder", at_shoulder or loads),
    }
    for name, notch in notches(settings, steel, cut).items():
        place, at = places[name]
        diameter, bending, torque = at.diameter, at.bending, at.torque
        weakened = fatigue.weakening(notch, steel, diameter)
        factors = fatigue.cycle_factors(weakened, steel, reversed_bending=press.spec.method == "full")
        safety = fatigue.fatigue_safety(
            diameter, steel.bending_endurance, settings.load_equivalence, factors, bending, torque
        )
        terms = {
            "d": diameter,
            "M": bending,
            "T": torque,
            "σ₋₁": steel.bending_endurance,
            "k_э": settings.load_equivalence,
        }
        terms |= {"K_σ": factors.bending, "K_τ": factors.torsion}
        limit, heading = settings.countershaft_fatigue_safety, f"{title}: fatigue safety at the {place}"
        checks.append(
            Check(
                f"{key}.{name}",
                heading,
                safety,
                limit,
                unit="",
                equation="9.27",
                formula=_EQUATION_9_27,
                terms=terms,
                at_least=True,
                declares=declares,
            )
        )
    return checks


class Countershaft(Component):
    name = "countershaft"
    per_stage = True
    variables = (
        Variable("countershaft_diameter", "Countershaft diameter", "d", least=10, most=2000),
        Variable.material("countershaft_steel", "Countershaft steel", COUNTERSHAFT_STEELS),
        Variable.choice("bearing", "Series of the countershaft's bearings", ()),
    )

    sized = (Variable.choice("countershaft_joint", "Joint of the countershaft with its hubs", hubs.JOINTS),)

    def needs(self) -> list[str]:
        layout, shaft = self.layout, self.stage
        needs = [
            "frame_width",
            "design_torque",
            *of_stages(("wheel_family", *gears.MATERIALS), min(shaft + 1, layout.stages)),
        ]
        needs += of_stages([*(variable.name for variable in self.variables), "bearing_outside"], shaft)
        if shaft == layout.stages:
            needs.append("flywheel_mass_kg")
        return [*needs, "clutch_mass_kg"] if shaft >= layout.clutch_shaft else needs

    def uses(self) -> list[str]:
        return ["wheel_bearing"] if self.stage == self.layout.clutch_shaft else []

    def supplies(self) -> Iterator[Supply]:
        shaft, joint = self.stage, self.own("countershaft_joint")
        diameter, bearing, outside = map(self.own, ("countershaft_diameter", "bearing", "bearing_outside"))

        def preliminary(state: State) -> dict[str, Real]:
            """An undescribed countershaft is not checked, but its gears need some bore to be weighed."""
            torque = self.layout.shaft_torque(shaft, state["design_torque"], gears.ratio(state, shaft))
            return {diameter: series.round_up(fatigue.preliminary_diameter(torque))}

        yield Supply(
            gives=[diameter],
            needs=["design_torque", *gears.ratio_names(shaft)],
            compute=preliminary,
            stand_in=True,
        )
        yield Supply(
            gives=[outside],
            needs=[diameter, bearing],
            compute=lambda state: {outside: Bearing(self.press, state[bearing], state[diameter]).outside},
        )
        yield Supply(
            gives=[joint],
            needs=[
                "design_torque",
                diameter,
                *of_stages(["wheel_family"], min(shaft + 1, self.layout.stages)),
            ],
            compute=lambda state: {
                joint: cheapest_joint(CountershaftShape(self.layout, shaft, state, bare=True), state.sizes)
            },
        )

    def assess(self, state: State) -> Part:
        loaded = LoadedCountershaft(
            CountershaftShape(self.layout, self.stage, state), state[self.own("bearing")]
        )
        return loaded.part(state[self.own("countershaft_steel")], state[self.own("countershaft_joint")])


def _declared(shape: CountershaftShape, overhung: Declaration = OVERHUNG) -> Declaration:
    if shape.layout.has_inner_pinions(shape.shaft):
        return UNDER_LOAD
    # A seat between the walls counts only through the frame's width.
    if not shape.layout.scheme.wheel_overhung:
        return overhung
    return replace(overhung, never_better_with=(*overhung.never_better_with, "seat_length"))


def joint_checks(shape: CountershaftShape, kind: Index) -> list[Check]:
    """Crushing under each hub, and the metal of the pinion above its keyway."""
    layout, shaft, carried = shape.layout, shape.shaft, shape.carried
    settings, declares = layout.press.settings, _declared(shape)
    torque, pinion_torque = shaft_torques(layout, shaft, shape.state)
    in_pinion = Joint(kind, gears.pinion_bore(layout, shaft, shape.diameter))

    def crushing(name: str, joined: str, joint: Joint, torque: Real, length: Real) -> Check:
        key, title = f"countershaft_{shaft}.{name}_hub", f"Countershaft {shaft}: hub joint of the {joined}"
        return joint.check(key, title, settings, torque=torque, length=length, declares=declares)

    # An inner pinion's splines run through; an overhung one's run out towards the bearing.
    run_out = (
        0.0
        if layout.has_inner_pinions(shaft)
        else np.maximum(in_pinion.run_out(settings) - settings.hub_gap, 0)
    )
    checks = [
        crushing("pinion", "pinion", in_pinion, pinion_torque, shape.gear.pinion_width - run_out),
        gears.pinion_bore_check(layout, shaft, shape.gear, shape.diameter, in_pinion.keyway_depth, declares),
    ]
    name, joint = "flywheel" if shaft == layout.stages else "wheel", Joint(kind, shape.diameter)
    if carried.is_free or shaft == layout.stages:
        length = settings.hub_length * shape.diameter
        checks.append(crushing(name, "clutch" if carried.is_free else name, joint, torque, length))
    elif carried.pair:
        checks.append(crushing(name, name, joint, torque, carried.hub_length))
    return checks


def cheapest_joint(shape: CountershaftShape, sizes: Columns) -> Array:
    usual = hubs.usual_joints(shape.layout.press.settings, searched=False)
    return hubs.first_that_holds(
        sizes.get(f"countershaft_joint_{shape.shaft}", usual), partial(joint_checks, shape)
    )


def shaft_torques(layout: Layout, shaft: int, state: Columns) -> tuple[Real, Real]:
    """The design torque of a countershaft, equation 9.18.

        M = M_main/(i_1·…·i_n·η_1·…·η_n)

    Where several shafts or pinions share the drive, each takes its share of that.

    Args:
        layout: The arrangement of the drive.
        shaft: n, the number of stages between this shaft and the main shaft.
        state: Gives the teeth, and M_main as ``design_torque`` in N·mm.

    Returns:
        The torque of the shaft, and that of each of its pinions, in N·mm.
    """
    torque = layout.shaft_torque(shaft, state["design_torque"], gears.ratio(state, shaft))
    return torque, torque * (layout.side_share if shaft == 1 else 1.0)


def _weaker(one: Check, other: Check) -> Check:
    """Of one safety factor at two places, the lesser with its terms."""
    terms = {
        name: np.where(other.value < one.value, other.terms[name], term) for name, term in one.terms.items()
    }
    return replace(one, value=np.minimum(one.value, other.value), terms=terms)


class LoadCase(NamedTuple):
    """A unit load with its reactions, and its size: from the teeth at the design torque, and steady.

    Its ``kind`` is the part that it comes from, or the ``couple`` of the gear before it.
    """

    kind: str
    forces: Forces
    working: Real
    steady: Real


class LoadedCountershaft:
    """A countershaft with its loads, in bearings of a series. Places count from the frame's near face.

    The shafts' angles round each other are not known, so every load acts in one plane in the worse sense.
    """

    def __init__(self, shape: CountershaftShape, bearing_series: Index) -> None:
        self.shape, self.layout, self.press = shape, shape.layout, shape.layout.press
        self.key, self.title = f"countershaft_{shape.shaft}", f"Countershaft {shape.shaft}"
        self.bearing = Bearing(self.press, bearing_series, shape.diameter)
        self.speed_rpm = self.press.rate * gears.ratio(shape.state, shape.shaft)
        self.torque, self.pinion_torque = shaft_torques(self.layout, shape.shaft, shape.state)
        self.declares = _declared(shape)

    def _place(self, side: int, distance: Real) -> Real:
        return self.shape.state["frame_width"] + distance if side > 0 else -distance

    @cached_property
    def _pinion_places(self) -> list[Real]:
        """Inner pinions that stand side by side are taken at the first, which bends the shaft most."""
        shape = self.shape
        planes = (
            shape.pinion_planes[:1] if self.layout.has_inner_pinions(shape.shaft) else shape.pinion_planes
        )
        return [self._place(side, plane) for side in shape.pinion_sides for plane in planes]

    @cached_property
    def beam(self) -> Beam:
        width, frame, thin = self.bearing.width, self.shape.state["frame_width"], self.shape.diameter
        return Beam(
            [width / 2, frame - width / 2],
            [0.0, width, frame - width, frame],
            [thin, self.shape.middle, thin],
        )

    @cached_property
    def cases(self) -> list[LoadCase]:
        shape, layout, state, stage = self.shape, self.layout, self.shape.state, self.shape.shaft
        cases, copies, carried = [], layout.copies(stage), shape.carried

        def add(kind: str, x: Real, working: Real, steady: Real, tilting: Real | None = None) -> None:
            cases.append(LoadCase(kind, self.beam.balanced([(x, 1.0)]), working, steady))
            if tilting is not None and self.press.gear_teeth == "helical":
                cases.append(LoadCase("couple", self.beam.balanced(couple(x)), tilting, 0.0))

        gear, plane = shape.gear, self._place(shape.unit_side, shape.unit.plane)
        torque = self.pinion_torque * (len(shape.pinion_sides) / len(self._pinion_places))
        force = tooth_force(torque, gear.pinion_diameter / 2, gear.helix, gear.pressure_angle)
        weight = GRAVITY * shape.pinions.mass_kg / (copies * len(self._pinion_places))
        for x in self._pinion_places:
            add("pinion", x, force, weight, torque * layout.thrust_ratio(stage))
        if pair := carried.pair:
            force = tooth_force(self.torque, pair.wheel_diameter / 2, pair.helix, pair.pressure_angle)
            add(
                "wheel",
                plane,
                force,
                GRAVITY * shape.next_wheels.mass_kg / copies,
                self.torque * layout.thrust_ratio(stage + 1),
            )
        if carried.has_flywheel:
            add("flywheel", plane, 0.0, GRAVITY * state["flywheel_mass_kg"] + state["belt_pull"])
        if carried.has_clutch:
            middle = shape.unit.clutch_start + state["clutch_length"] / 2
            add("clutch", self._place(shape.unit_side, middle), 0.0, GRAVITY * state["clutch_mass_kg"])
        return cases

    def _summed(self, effects: Callable[[Forces], Sequence[Real]]) -> list[Real]:
        """Some effects of all loads at the design torque."""
        by_case = (
            [(case.working + case.steady) * np.abs(each) for each in effects(case.forces)]
            for case in self.cases
        )
        return [sum(each) for each in zip(*by_case, strict=True)]

    def largest_moment(self, places: Sequence[Real]) -> Real:
        return reduce(np.maximum, self._summed(lambda forces: [moment(forces, x) for x in places]))

    @cached_property
    def _sections(self) -> list[tuple[SectionLoads, SectionLoads]]:
        """The loads at each joint that is checked, with those at a shoulder.

        Where all gears overhang, both are taken at the bearing with the larger moment. With inner pinions,
        each joint and each shoulder has its own moment and diameter.
        """
        shape, supports = self.shape, self.beam.supports
        if not self.layout.has_inner_pinions(shape.shaft):
            loads = SectionLoads(shape.diameter, self.largest_moment(supports), self.torque, 0.0)
            return [(loads, loads)]
        # The torque comes in at the far end. A thrust's couple makes the moment jump at a pinion.
        near, far = self.bearing.width, shape.state["frame_width"] - self.bearing.width
        at_pinions = self.largest_moment([x + side for x in self._pinion_places for side in (-0.5, 0.5)])
        return [
            (
                SectionLoads(shape.middle, at_pinions, self.torque, 0.0),
                SectionLoads(shape.diameter, self.largest_moment([near]), 0.0, 0.0),
            ),
            (
                SectionLoads(shape.diameter, self.largest_moment(supports), self.torque, 0.0),
                SectionLoads(shape.diameter, self.largest_moment([far, *supports]), self.torque, 0.0),
            ),
        ]

    @cached_property
    def thrust(self) -> Real:
        """The axial force of single helical teeth, pinions' and wheel's together."""
        shape, layout = self.shape, self.layout
        pinions = self.pinion_torque * len(shape.pinion_sides) / shape.gear.pinion_diameter
        thrust = pinions * layout.thrust_ratio(shape.shaft)
        if pair := shape.carried.pair:
            thrust = thrust + self.torque / pair.wheel_diameter * layout.thrust_ratio(shape.shaft + 1)
        return 2 * thrust

    def strength_checks(self, steel_index: Index, joint: Index) -> list[Check]:
        steel = COUNTERSHAFT_STEELS.properties(steel_index, self.shape.diameter)
        named = partial(section_checks, key=self.key, title=self.title, joint=joint, declares=self.declares)
        by_section = [named(self.press, steel, hub, at_shoulder=shoulder) for hub, shoulder in self._sections]
        return [reduce(_weaker, checks) for checks in zip(*by_section, strict=True)]

    def slope_checks(self) -> list[Check]:
        slopes = self._summed(lambda forces: self.beam.slopes(forces, self._pinion_places))
        limits: dict[str, tuple[str, list[Real], Real]] = {
            "slope": ("at the pinion", slopes[2:], self.press.settings.pinion_slope),
            "bearing_slope": ("in its bearings", slopes[:2], self.bearing.steepest_mrad),
        }
        return [
            Check(
                f"{self.key}.{name}",
                f"{self.title}: slope {where}",
                (steepest := reduce(np.maximum, own)) * MILLI,
                limit,
                unit="mrad",
                formula="1000·{θ}",
                terms={"θ": steepest},
                declares=_declared(self.shape, OVERHUNG_SLOPE),
            )
            for name, (where, own, limit) in limits.items()
        ]

    def bearing_loads(self, share: Real) -> list[Real]:
        """The radial load on the near and on the far bearing, at a share of the design torque."""
        return [
            sum((share * case.working + case.steady) * np.abs(case.forces[end][1]) for case in self.cases)
            for end in (-2, -1)
        ]

    def bearing_checks(self) -> list[Check]:
        state = self.shape.state
        peak, mean = (
            (self.bearing_loads(share), share * self.thrust)
            for share in (1.0, state["mean_torque"] / state["design_torque"])
        )
        return self.bearing.checks(
            f"{self.key}.bearing_",
            f"{self.title}, bearings",
            peak=peak,
            mean=mean,
            speed_rpm=self.speed_rpm,
            declares=self.declares,
        )

    def fit_checks(self) -> list[Check]:
        """The room for the shaft and its bearings in what they carry and pass."""
        shape, layout, settings, bearing = self.shape, self.layout, self.press.settings, self.bearing
        rule, centres, gap = (
            partial(fit, declares=self.declares),
            shape.gear.centre_distance,
            settings.clearance,
        )
        housings = (bearing.outside + shape.state[f"bearing_outside_{shape.shaft - 1}"]) / 2 + gap
        shoulder = shape.middle - 2 * settings.shoulder_fillet * shape.diameter
        checks = [
            rule(
                f"{self.key}.bearing_room",
                f"{self.title}, bearings: room beside the next shaft's bearings",
                centres,
                ">=",
                housings,
            ),
            rule(
                f"{self.key}.bearing_seat",
                f"{self.title}, bearings: bore leaves a shoulder",
                bearing.bore,
                "<=",
                shoulder,
            ),
        ]
        if shape.shaft == 1:
            # An overhung crank turns right in front of the bearing.
            passing = bearing.outside if layout.scheme.segments[-1] == "pin" else shape.middle
            if layout.has_inner_pinions(1) and len(shape.pinion_planes) > 1:
                passing = 2 * gears.pinion_tip_radius(shape.gear)
            needed = shape.state["crank_sweep"] + passing / 2 + gap
            checks.append(
                rule(
                    "gear_1.crank_clearance",
                    "Gear stage 1: countershaft is clear of the crank",
                    centres,
                    ">=",
                    needed,
                )
            )
        if (passage := shape.passage()) is not None:
            title = f"{self.title}: clear of the parts on the slower shafts"
            checks.append(rule(f"{self.key}.passage", title, passage, ">=", shape.middle / 2 + gap))
        if pair := shape.carried.pair:
            checks.append(gears.hub_clearance(layout, shape.shaft + 1, pair, shape.diameter))
        if shape.carried.has_flywheel:
            checks.append(
                flywheel.hub_clearance(settings, shape.state["flywheel_bore"], shape.diameter, self.declares)
            )
        return checks

    @property
    def mass_kg(self) -> Real:
        return self.shape.body.mass_kg - turned_off_kg(
            self.layout, self.shape.shaft, self.shape.diameter, self.bearing
        )

    @property
    def bearings_kg(self) -> Real:
        return 2 * self.layout.copies(self.shape.shaft) * self.bearing.column("mass_kg")

    def part(self, steel_index: Index, joint: Index) -> Part:
        shape, unit = self.shape, self.shape.unit
        part = Part([*self.strength_checks(steel_index, joint), *self.slope_checks(), *self.bearing_checks()])
        part.checks += [*joint_checks(shape, joint), *self.fit_checks()]
        part.weigh(self.key, self.mass_kg, self.press.price(COUNTERSHAFT_STEELS.keys, steel_index))
        part.weigh(f"bearings_{shape.shaft}", self.bearings_kg, self.press.prices["bearing"])
        part.solids = shape.solids(self.bearing)
        part.figures = {
            "speed_rpm": self.speed_rpm,
            "length_mm": shape.state["frame_width"] + shape.ends,
            "pinion_overhang_mm": shape.pinion_plane,
            "unit_overhang_mm": unit.plane,
            "unit_width_mm": np.maximum(unit.end, unit.rim_end)
            - np.minimum(unit.hub_start, 2 * unit.plane - unit.rim_end),
            "thrust_n": self.thrust,
            "count": self.layout.copies(shape.shaft),
        }
        return part
