"""The main shaft: its variables, its mass and its rules of fit."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import chain
from typing import Any, Literal

import numpy as np

from crankpress.model.basics import fatigue, series
from crankpress.model.basics.checks import Check, Declaration, Part, fit
from crankpress.model.basics.materials import SHAFT_STEELS
from crankpress.model.basics.messages import Message
from crankpress.model.basics.solids import ROD, Body, Solid, placed
from crankpress.model.basics.units import GRAVITY, Array, Index, Real
from crankpress.model.component import Component, Supply
from crankpress.model.parts import energy, flywheel, gears, hubs, overhang, shaft_strength
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press import proportions, slide
from crankpress.model.press.duty import Duty, crank_friction_arm, drive_torque_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.press import Press
from crankpress.model.press.schemes import DIMENSIONS, SCHEMES, Point
from crankpress.model.press.variables import Variable
from crankpress.model.state import Columns, State

CRANK = ("journal_diameter", "pin_diameter")
CRANK_LOADS = ("friction_arm", "design_torque", "mean_torque", "work_j")
PASSED_ON = ("near_wall", "frame_width", "wheel_inset", "crank_sweep", "bearing_outside_0", "shaft_inertia")
_MATERIALS = {"eccentric_block": "45L", "adjusting_bush": "45-normalised", "bushes": "bronze"}
_BY_SHAPE = Declaration(reads=(*DIMENSIONS, "seat_joint", "design_torque"))
_BY_WHEEL = Declaration(
    ignores=(
        "belt_length",
        "shaft_steel",
        "countershaft_diameter",
        "countershaft_steel",
        "bearing",
        *gears.MATERIALS,
    ),
    never_better_with=("belt_count", "flywheel_width"),
)


class MainShaft(Component):
    name = "main_shaft"
    variables = (
        Variable.choice("scheme", "Scheme of the main shaft", SCHEMES),
        Variable("journal_diameter", "Journal diameter", "d_0", least=15, most=3000),
        Variable("journal_length", "Journal length", "l_0", least=10),
        Variable("pin_diameter", "Diameter of the crank pin or eccentric", "d_a", least=10, most=5000),
        Variable("pin_length", "Length of the crank pin or eccentric", "l_a", least=10),
        Variable("web_thickness", "Web thickness", "b", least=5),
        Variable("web_width", "Web width", "a", least=10),
        Variable("middle_length", "Length of the shaft's middle part", "l_m", least=5),
        Variable("seat_diameter", "Seat diameter", "d_1", least=10, most=3000),
        Variable("seat_length", "Seat length", "l_1", least=10),
        Variable("fillet_radius", "Fillet radius", "r", least=0.1, most=400, sizes=series.FILLETS),
        Variable.material("shaft_steel", "Steel of the main shaft", SHAFT_STEELS),
    )

    sized = (Variable.choice("seat_joint", "Joint of the main shaft with its hub", hubs.JOINTS),)

    def _joint(self) -> list[str]:
        return ["seat_joint"] if self.layout.scheme.wheel_on == "seat" else []

    def variable_names(self) -> list[str]:
        return ["scheme", *self.layout.scheme.dimensions, "shaft_steel", *self._joint()]

    def needs(self) -> list[str]:
        return [*self.layout.scheme.dimensions, "shaft_steel", "design_torque", "frame_width"]

    def uses(self) -> list[str]:
        names = list(_carried(self.layout).values())
        if self.layout.stages:
            names.append("wheel_family_1")
        if self.layout.clutch_shaft == 0:
            names.append("wheel_bearing")
        return names

    def supplies(self) -> Iterator[Supply]:
        layout, press, scheme = self.layout, self.press, self.layout.scheme
        yield Supply(
            gives=[name for name in proportions.SECONDARY if name in scheme.dimensions],
            needs=CRANK,
            compute=partial(proportions.usual_sizes, press, scheme),
        )
        yield Supply(gives=CRANK_LOADS, needs=CRANK, compute=partial(crank_loads, press))
        if self._joint():
            yield Supply(
                gives=self._joint(),
                needs=["seat_diameter", "seat_length", "fillet_radius", "design_torque"],
                compute=lambda state: seat_joint(layout, state, state.sizes),
            )
        yield Supply(
            gives=PASSED_ON,
            needs=scheme.dimensions,
            compute=lambda state: passed_on(layout, ShaftShape(press, scheme, state)),
        )

    def assess(self, state: State) -> Part:
        layout, loads = self.layout, loads_of(state.duty, self.layout, state)
        shape, solids = loads.shape, [*extension(layout, state), *loads.shape.solids()]
        part = weigh_shaft(layout, solids, state["shaft_steel"])
        strong = shaft_strength.strength(state.duty, loads, state["shaft_steel"])
        part.curves = strong.curves
        part.checks = [*strong.checks, *shaft_strength.steel_free_checks(state.duty, loads)]
        part.checks += [*fit_checks(layout, shape, state), *seat_checks(layout, state)]
        part.figures |= {
            "inertia_kgm2": state["shaft_inertia"],
            "length_mm": shape.edges[-1],
            "frame_width_mm": shape.frame_width,
            "count": layout.main_shafts,
        }
        part.solids = [*solids, *_rods(shape)]
        carried = overhang.main_unit(layout, state).solids()
        for side in layout.pinion_sides(1):
            part.solids += placed(carried, overhang.wall(state, side), side)
        if unknown := [name for name, mass in _carried(layout).items() if mass not in state]:
            part.unchecked["main_shaft.weights"] = Message("unchecked.weights", parts=unknown)
        if layout.stages and "wheel_family_1" not in state:
            part.unchecked["main_shaft.tooth_force"] = Message("unchecked.tooth_force")
        return part


def _rods(shape: ShaftShape) -> list[Solid]:
    """The big ends, which are no part of the drive but are in its way."""
    press = shape.press
    sizes: dict[str, Any] = {"diameter": 2 * press.settings.crank_clearance * shape.rod_bearing}
    sizes |= {"part": ROD, "kind": "big end", "offset": press.linkage.crank_radius}
    return [replace(shape.segments[segment], **sizes) for segment in shape.scheme.cranks]


def _carried(layout: Layout) -> dict[str, str]:
    """The parts whose weight the shaft bears, with the names of their masses."""
    parts = [
        name for name, shaft in (("clutch", layout.clutch_shaft), ("flywheel", layout.stages)) if not shaft
    ]
    return {name: f"{name}_mass_kg" for name in parts}


def crank_loads(press: Press, state: Columns) -> dict[str, Real]:
    """What follows from d_0 and d_a alone."""
    arm, torque = (
        crank_friction_arm(press, state["journal_diameter"], state["pin_diameter"]),
        drive_torque_of(press),
    )
    return {
        "friction_arm": arm,
        "design_torque": torque.peak(arm),
        "mean_torque": torque.mean(arm),
        "work_j": energy.covering_work_j(press, arm),
    }


def passed_on(layout: Layout, shape: ShaftShape) -> dict[str, Real]:
    """What the countershafts and the clutch need to know of the main shaft, and its mass."""
    part = weigh_shaft(layout, shape.solids())
    return {
        "near_wall": shape.near_wall,
        "frame_width": shape.frame_width,
        "wheel_inset": shape.wheel_inset,
        "crank_sweep": shape.crank_sweep,
        "bearing_outside_0": proportions.bush_outside(layout.press, shape.journal),
        "shaft_inertia": part.figures["inertia_kgm2"],
        "kg_main_shaft": part.mass_kg,
    }


def loads_of(duty: Duty, layout: Layout, state: Columns) -> ShaftLoads:
    """The shaft under the rod, the slow wheel's teeth, and the flywheel and clutch that it carries."""
    shape, gear = ShaftShape(layout.press, layout.scheme, state), gears.known_pair(layout, 1, state)
    masses = [state[name] for name in _carried(layout).values() if name in state]
    drive: dict[str, Any] = {}
    if masses:
        drive["weight"] = GRAVITY * sum(masses)
    if not layout.clutch_shaft and "clutch_mass_kg" in state and layout.press.spec.method == "full":
        drive["beyond_seat"] = _clutch_overhang(layout, state) * state["clutch_mass_kg"] / sum(masses)
    if gear:
        drive |= {"wheel_radius": gear.wheel_diameter / 2, "pressure_angle": gear.pressure_angle}
    return ShaftLoads(layout, shape, duty.motion, **drive)


def _clutch_overhang(layout: Layout, state: Columns) -> Real:
    """How far the middle of clutch and brake lies beyond the seat's end, where the textbook puts it."""
    return overhang.main_unit(layout, state).clutch_start + state["clutch_length"] / 2 - state["seat_length"]


def weigh_shaft(layout: Layout, solids: list[Solid], steel: Index = 0) -> Part:
    """The main shafts with their eccentric blocks and bushes."""
    press, part, turning = layout.press, Part(), Body()
    prices = {name: press.prices[material] for name, material in _MATERIALS.items()}
    for name, price in ({"main_shaft": press.price(SHAFT_STEELS.keys, steel)} | prices).items():
        if own := [each for each in solids if each.part == name]:
            density = press.settings.density("bronze" if name == "bushes" else "steel")
            body = sum((each.body(density) for each in own), Body()).times(layout.main_shafts)
            part.weigh(name, body.mass_kg, price)
            if name != "bushes" and own[0].kind != "axle":
                turning += body
    part.figures = {"inertia_kgm2": turning.inertia_kgm2}
    return part


def extension(layout: Layout, state: Columns) -> list[Solid]:
    """What the shaft is longer than the textbook's by, to carry the clutch beyond the wheel that holds it."""
    if layout.clutch_shaft:
        return []
    start = state["seat_length"] - overhang.main_unit(layout, state).end
    return [Solid(part="main_shaft", kind="extension", start=start, end=0.0, diameter=state["seat_diameter"])]


def seat_joint(layout: Layout, state: Columns, sizes: Columns) -> dict[str, Array]:
    """The cheapest joint that does not crush, if the scheme has one."""
    if layout.scheme.wheel_on != "seat":
        return {}
    kinds = sizes.get("seat_joint", hubs.usual_joints(layout.press.settings, searched=False))
    return {"seat_joint": hubs.first_that_holds(kinds, lambda kind: [hub_check(layout, state, kind)])}


def hub_check(layout: Layout, state: Columns, kind: Index) -> Check:
    """Where the wheel turns freely, it is the clutch's hub that is joined to the shaft."""
    scheme, settings, diameter = layout.scheme, layout.press.settings, state["seat_diameter"]
    # Keys stop short of a web's fillet, and splines run out before the shoulder.
    joint, hub = hubs.Joint(kind, diameter), gears.seated_length(layout, state["seat_length"])
    fillets = scheme.fillets(scheme.drives[0].at.segment) * state["fillet_radius"]
    seated = np.minimum(hub - fillets, state["seat_length"] - joint.run_out(settings))
    return joint.check(
        "main_shaft.hub",
        "Main shaft: hub joint" + ("" if layout.clutch_shaft else " of the clutch"),
        settings,
        torque=state["design_torque"] * layout.side_share * layout.force_share,
        length=seated if layout.clutch_shaft else settings.hub_length * diameter,
        declares=replace(_BY_SHAPE, never_worse_with=("seat_length",)),
    )


def fit_checks(layout: Layout, shape: ShaftShape, state: Columns) -> list[Check]:
    """The checks that need neither the steel nor the drive."""
    press, scheme, radius = layout.press, layout.scheme, shape.fillet

    def rule(
        name: str, title: str, value: Real, relation: Literal[">=", "<="], limit: Real, **more: str
    ) -> Check:
        return fit(f"main_shaft.{name}", title, value, relation, limit, declares=_BY_SHAPE, **more)

    # A sharper fillet cannot be rolled, and would be credited with hardening that it has not got.
    filleted = [shape.diameters[each.segment] for each in scheme.sections if each.notch == "fillet"]
    sharpest = fatigue.SHARPEST_FILLET * reduce(np.maximum, filleted)
    largest = fatigue.LARGEST_FILLET * reduce(np.minimum, filleted)
    checks = [
        rule("fillet", "Main shaft: fillet radius", radius, ">=", sharpest, origin="table 9.4"),
        rule(
            "largest_fillet", "Main shaft: largest fillet radius", radius, "<=", largest, origin="table 9.4"
        ),
        rule(
            "proportions",
            "Main shaft: lengths against the ranges of table 1.1",
            proportions.departure(scheme, state),
            "<=",
            press.settings.proportion_limit,
            unit="",
        ),
    ]
    if "web" in scheme.segments:
        needed = reduce(np.maximum, (shape.diameters[at] for at in chain(*scheme.webs.values()))) + 2 * radius
        checks.append(
            rule(
                "web_width",
                "Web leaves room for the fillets",
                state["web_width"],
                ">=",
                needed,
                origin="derived",
            )
        )
    if "middle" in scheme.segments:
        checks.append(
            rule(
                "middle_length",
                "Middle part is long enough for its fillets",
                state["middle_length"],
                ">=",
                2 * radius,
                origin="derived",
            )
        )
    if "eccentric" in scheme.segments:
        least = proportions.least_eccentric_diameter(press, scheme, shape.journal, radius)
        checks.append(
            rule("eccentric_size", "Eccentric covers the shaft and its fillet", shape.pin, ">=", least)
        )
    if scheme.wheel_on == "seat":
        seat, journal = state["seat_diameter"], shape.journal
        if scheme.wheel_overhung:
            checks.append(
                rule("seat_step", "Bush passes over the seat", seat, "<=", journal, origin="derived")
            )
        else:
            checks.append(
                rule("seat_step", "Wheel passes over the journal", seat, ">=", journal, origin="derived")
            )
        shoulder = proportions.least_seat_step(press, journal)
        checks.append(
            rule("seat_shoulder", "Step from the journal to the seat", np.abs(seat - journal), ">=", shoulder)
        )
        checks.append(hub_check(layout, state, state["seat_joint"]))
    if scheme.throws == 2 and press.spec.table_width:
        near, far = (shape.position(Point(segment, 0.5)) for segment in scheme.cranks)
        checks.append(
            rule(
                "crank_spacing", "Distance between the two rods", far - near, ">=", slide.crank_spacing(press)
            )
        )
    return checks


def seat_checks(layout: Layout, state: Columns) -> list[Check]:
    """The seat holds its wheel or flywheel clear of the wall, once that is known."""
    if pair := gears.known_pair(layout, 1, state):
        title, least = "Seat holds the wheel clear of the wall", gears.least_seat(layout, pair)
    elif not layout.stages and "flywheel_web" in state:
        settings, web = layout.press.settings, state["flywheel_web"]
        rim = settings.clearance + (state["flywheel_width"] + web) / 2
        title, least = (
            "Seat holds the flywheel clear of the wall",
            np.maximum(rim, settings.hub_gap + flywheel.shortest_hub(settings, web)),
        )
    else:
        return []
    return [fit("main_shaft.seat_length", title, state["seat_length"], ">=", least, declares=_BY_WHEEL)]
