"""Reactions, moments, deflections and slopes against anaStruct's finite elements.

Each scheme's supports and loads are written out here in mm, and not taken from the model's data.
"""

from dataclasses import dataclass, fields, replace
from itertools import pairwise, product

import numpy as np
import pytest
from anastruct import SystemElements
from sample_designs import (
    WORKED_DESIGN,
    first_layout,
    plausible_design,
    press_for,
    worked_press,
)

from crankpress.model import evaluate
from crankpress.model.analysis import description
from crankpress.model.basics.beam import Beam
from crankpress.model.basics.fatigue import SectionLoads
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS
from crankpress.model.parts.countershaft import section_checks
from crankpress.model.parts.hubs import JOINTS
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.layout import Layout
from crankpress.model.press.schemes import SCHEMES

MODULUS = 2.1e5
SIZES = {"journal_diameter": 140, "journal_length": 240, "pin_diameter": 200, "pin_length": 200}
SIZES |= {
    "web_thickness": 90,
    "middle_length": 120,
    "seat_diameter": 130,
    "seat_length": 150,
    "fillet_radius": 10,
}
WHEEL_RADIUS, PINION_ANGLE_DEG, WEIGHT_SHARE = 500.0, 130, 0.02


@dataclass(frozen=True)
class Reading:
    """``sense`` is the direction of the tooth force that adds to the rod's bending; 1 is the rod's own."""

    supports: tuple
    rods: tuple
    wheels: tuple
    sense: int = -1
    torque_share: float = 1.0
    bushes: tuple = ()
    steps: tuple = ()
    rod_shares: tuple = ()


OVERHUNG = Reading((360, 720), (840, 1040), (0,), sense=1)
THROW = Reading((360, 800), (480, 680), (0,))
DOUBLE_THROW = Reading((360, 1300), (480, 680, 980, 1180), (0,), rod_shares=(0.3, 0.3, 0.2, 0.2))
ECCENTRIC = Reading((330, 650), (490,), (0,))
AXLE = Reading((180, 650), (490,), (315,), sense=1, bushes=(277.5, 540))
READINGS = {
    "overhung-crank-three-bearings": replace(
        OVERHUNG, supports=(360, 720, 1160), steps=((0, 130), (150, 140), (840, 200), (1040, 140))
    ),
    "overhung-crank": OVERHUNG,
    "single-throw-flywheel": THROW,
    "single-throw-gear": THROW,
    "single-throw-twin-gear": replace(THROW, wheels=(0, 1160), torque_share=1 / 1.8),
    "single-throw-inner-gear": Reading((210, 800), (480, 680), (315,), 1),
    "single-throw-twin-inner-gear": Reading((210, 950), (480, 680), (315, 845), 1, 1 / 1.8),
    "double-throw-gear": DOUBLE_THROW,
    "double-throw-twin-gear": replace(DOUBLE_THROW, wheels=(0, 1660), torque_share=1 / 1.8),
    "eccentric-gear": ECCENTRIC,
    "eccentric-flywheel": ECCENTRIC,
    "eccentric-twin-gear": replace(ECCENTRIC, wheels=(0, 980), torque_share=1 / 1.8),
    "eccentric-gear-clutch": ECCENTRIC,
    "gear-eccentric-axle": AXLE,
    "twin-gear-eccentric-axle": Reading((180, 800), (490,), (315, 665), 1, 1 / 1.5, (277.5, 702.5)),
    "gear-eccentric-pin": Reading((180, 800), (390, 590), (315, 665), 1, 1 / 1.5),
    "double-eccentric": Reading((330, 970), (490, 810), (0, 1300), -1, 1 / 1.8),
    "gear-crank": AXLE,
}


@dataclass(frozen=True)
class Solution:
    reactions: np.ndarray
    moments: np.ndarray
    deflections: np.ndarray
    slopes: np.ndarray


def solve(supports, loads, stations, steps=(), spring=None):
    """A beam by anaStruct. ``steps`` are (start, diameter); with ``spring`` in N/mm the supports yield."""
    steps = steps or ((-np.inf, 140),)
    nodes = sorted({*supports, *stations, *(x for x, _ in loads), *(x for x, _ in steps[1:])})
    system = SystemElements()
    for start, end in pairwise(nodes):
        diameter = [diameter for x, diameter in steps if x <= start][-1]
        system.add_element([[start, 0], [end, 0]], EA=1e9, EI=MODULUS * np.pi * diameter**4 / 64)
    node = {x: index for index, x in enumerate(nodes, 1)}
    for x in supports:
        if spring:
            system.add_support_spring(node[x], translation=2, k=spring)
        else:
            system.add_support_hinged(node[x])
    for x in {x for x, _ in loads}:
        system.point_load(node[x], Fy=sum(force for at, force in loads if at == x))
    system.solve()
    elements = system.get_element_results(verbose=True)
    moments = [*(element["M"][0] for element in elements), elements[-1]["M"][-1]]
    return Solution(
        np.abs([system.get_node_results_system(node[x])["Fy"] for x in supports]),
        np.abs([moments[node[x] - 1] for x in stations]),
        np.abs([system.get_node_displacements(node[x])["uy"] for x in stations]),
        np.abs([system.get_node_displacements(node[x])["phi_z"] for x in stations]),
    )


def through_bushes(bushes, loads):
    """The lever rule: what a block passes on to its axle."""
    near, far = bushes
    on_far = sum(force * (x - near) for x, force in loads) / (far - near)
    return [(near, sum(force for _, force in loads) - on_far), (far, on_far)]


def both_planes(reading, tooth_force, weight, stations):
    """Resultant reactions and moments under a unit rod force, with the weight in its worse sense."""
    direction = np.radians(PINION_ANGLE_DEG + 20)
    shares = reading.rod_shares or [1 / len(reading.rods)] * len(reading.rods)
    vertical = list(zip(reading.rods, shares, strict=True))
    vertical += [(x, reading.sense * tooth_force * np.sin(direction)) for x in reading.wheels]
    horizontal = [(x, tooth_force * np.cos(direction)) for x in reading.wheels]

    def plane(loads):
        loads = through_bushes(reading.bushes, loads) if reading.bushes else loads
        solution = solve(reading.supports, loads, stations, reading.steps)
        return np.concatenate([solution.reactions, solution.moments])

    upright = (
        np.max([plane([*vertical, (0, sign * weight)]) for sign in (-1, 1)], axis=0)
        if weight
        else plane(vertical)
    )
    resultant = np.hypot(upright, plane(horizontal) if tooth_force else 0)
    return np.split(resultant, [len(reading.supports)])


def compare(scheme):
    """The model's reactions and moments at 30°, each with anaStruct's."""
    press, reading = (
        press_for(scheme, gear_teeth="spur", settings={"pinion_angle": PINION_ANGLE_DEG}),
        READINGS[scheme],
    )
    layout = first_layout(press)
    weight = WEIGHT_SHARE if layout.clutch_shaft == 0 else 0.0
    loads = ShaftLoads(
        layout,
        ShaftShape(press, layout.scheme, SIZES),
        press.linkage.motion(np.radians(30)),
        wheel_radius=WHEEL_RADIUS if layout.stages else None,
        weight=weight * press.force or None,
    )
    tooth_force = reading.torque_share * loads.torque_arm / (WHEEL_RADIUS * np.cos(np.radians(20)))
    sections = [loads.shape.position(section.at) for section in layout.scheme.sections]
    stations = sorted({*reading.supports, *reading.rods, *sections})
    reactions, moments = both_planes(reading, tooth_force if layout.stages else 0.0, weight, stations)
    return (loads.reactions(), reactions), (loads.bending(np.array(stations)), moments)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_reactions_and_moments(scheme):
    for found, expected in compare(scheme):
        assert np.array(found) == pytest.approx(expected, abs=1e-5 * expected.max())


WORKED_STEPS = ((0, 130), (150, 140), (525, 190), (735, 140))
WORKED_RODS = [(525, 0.5e6), (735, 0.5e6)]


def worked_shape(press):
    return ShaftShape(press, press.schemes[0], WORKED_DESIGN)


def bedded_worked_shaft(stations, springs=40):
    """The worked shaft with each journal on many springs of k = 125 N/mm³."""
    places = [start + 280 * (index + 0.5) / springs for start in (150, 830) for index in range(springs)]
    return solve(places, WORKED_RODS, stations, WORKED_STEPS, spring=125 * 140 * 280 / springs)


def test_deflection_on_hinges():
    expected = solve((395, 865), WORKED_RODS, [630], WORKED_STEPS).deflections[0]
    assert worked_shape(worked_press()).beam().deflection(WORKED_RODS, 630) == pytest.approx(
        expected, rel=1e-4
    )


def test_elastic_supports_against_a_finer_bed_of_springs():
    expected = bedded_worked_shaft([430, 525, 630])
    press = worked_press(supports="elastic")
    shape = worked_shape(press)
    loads = ShaftLoads(first_layout(press), shape, press.linkage.motion(0.0))
    assert 1e6 * loads.bending(np.array([430, 525, 630])) == pytest.approx(expected.moments, rel=0.005)
    assert shape.beam(True).deflection(WORKED_RODS, 630) == pytest.approx(expected.deflections[2], rel=0.005)


def test_a_long_bed_of_springs_against_hetenyi():
    """An endless beam on Winkler's foundation sinks by P·β/(2k), with β = (k/4EI)^¼."""
    bedding, diameter, pitch = 125 * 40, 40, 10.0
    springs = np.arange(-400, 401, pitch)
    beam = Beam(list(springs), [-400, 400], [diameter], [1 / (bedding * pitch)] * len(springs))
    beta = (bedding / (4 * MODULUS * np.pi * diameter**4 / 64)) ** 0.25
    assert beam.deflection([(0.0, 1.0)], 0.0) == pytest.approx(beta / (2 * bedding), rel=1e-3)


def test_shear_deflection_against_timoshenko():
    """P·L³/(48EI) + P·L/(4κGA), with κ = 0.9."""
    expected = 400**3 / (48 * MODULUS * np.pi * 100**4 / 64) + 400 / (4 * 0.9 * MODULUS / 2.6 * np.pi * 50**2)
    found = Beam([0, 400], [0, 400], [100]).deflection([(200, 1.0)], 200, with_shear=True)
    assert found == pytest.approx(expected)


def test_a_result_gives_the_deflection_on_both_supports():
    found = description.deflections_mm(evaluate(worked_press(), WORKED_DESIGN))
    # Each half of the force shears its journal's end and its web, 130 mm of d_0.
    shear = 0.5e6 * 130 / (0.9 * MODULUS / 2.6 * np.pi * 70**2)
    bending = solve((395, 865), WORKED_RODS, [630], WORKED_STEPS).deflections[0]
    assert found["hinged"] == pytest.approx(bending + shear, rel=1e-4)
    assert found["elastic"] > bedded_worked_shaft([630]).deflections[0] > found["hinged"]


def in_the_worse_sense(supports, loads, stations, steps=()):
    """The largest of each result, over both senses of every load."""
    senses = [
        solve(
            supports,
            [(x, sign * force) for (x, force), sign in zip(loads, (1, *signs), strict=True)],
            stations,
            steps,
        )
        for signs in product((-1, 1), repeat=len(loads) - 1)
    ]
    return Solution(
        *(np.max([getattr(each, field.name) for each in senses], axis=0) for field in fields(Solution))
    )


def countershaft_beam(scheme):
    """A drive, and its countershaft's supports, pinions, loads and steps.

    Each load acts at the middle of its body. Bearings 22222 are 53 wide, and the middle is 1.15·110.
    """
    press = press_for(scheme)
    drive = evaluate(press, plausible_design(Layout(press, SCHEMES[scheme], 1, 1)))

    def middles(part, kind):
        return [
            ((each.start + each.end) / 2).item()
            for each in drive.solids
            if (each.part, each.kind) == (part, kind)
        ]

    weight = {name: 9.81 * mass[0] for name, mass in drive.masses_kg.items()}
    supports, pinions = middles("bearings_1", "bearing"), middles("pinion_1", "rim")
    torque = (
        1e6 * drive.figures["drive.design_torque_knm"][0] / (5 * 0.98) / (1.8 if len(pinions) == 2 else 1)
    )
    loads = [
        (x, torque / (120 * np.cos(np.radians(20))) + weight["pinion_1"] / len(pinions)) for x in pinions
    ]
    loads += [(x, weight["flywheel"] + drive.state["belt_pull"].item()) for x in middles("flywheel", "rim")]
    loads += [(x, weight["clutch"]) for x in middles("clutch", "housing")]
    steps = ((-np.inf, 110), (supports[0] + 26.5, 126.5), (supports[1] - 26.5, 110))
    return drive, supports, pinions, loads, steps


@pytest.mark.parametrize(
    "scheme", ["single-throw-gear", "overhung-crank", "single-throw-inner-gear", "single-throw-twin-gear"]
)
def test_a_countershaft_is_loaded_and_bent_in_the_worse_sense(scheme):
    drive, supports, pinions, loads, steps = countershaft_beam(scheme)
    expected = in_the_worse_sense(supports, loads, [*supports, *pinions], steps)

    found = {name.removeprefix("countershaft_1."): check.record() for name, check in drive.checks.items()}
    if "inner" not in scheme:
        assert found["static"]["terms"]["M"] == pytest.approx(expected.moments.max(), rel=5e-3)
    assert 1e3 * found["bearing_load"]["terms"]["F_r"] == pytest.approx(expected.reactions.max(), rel=1e-4)
    assert found["bearing_slope"]["value"] == pytest.approx(1e3 * expected.slopes[:2].max(), rel=1e-4)
    assert found["slope"]["value"] == pytest.approx(1e3 * expected.slopes[2:].max(), rel=1e-4)


@pytest.mark.parametrize("scheme", ["single-throw-inner-gear", "single-throw-twin-inner-gear"])
def test_each_section_beside_an_inner_pinion_has_its_own_moment_and_diameter(scheme):
    """The torque comes in at the far end, so the near shoulder has none."""
    drive, supports, pinions, loads, steps = countershaft_beam(scheme)
    stations = [supports[0] + 26.5, supports[1] - 26.5, supports[1], *pinions]
    near, far, at_bearing, *at_pinions = in_the_worse_sense(supports, loads, stations, steps).moments
    torque = 1e6 * drive.figures["drive.design_torque_knm"][0] / (5 * 0.98)
    joints = [(126.5, max(at_pinions), torque), (110, at_bearing, torque)]
    shoulders = [(110, near, 0), (110, max(far, at_bearing), torque)]
    steel = COUNTERSHAFT_STEELS.properties(COUNTERSHAFT_STEELS.keys.index("40Kh-improved"), 110)
    named = {
        "key": "countershaft_1",
        "title": "",
        "joint": JOINTS.index(drive.design()["countershaft_joint_1"]),
    }
    for number, sections in enumerate((joints, joints, shoulders)):
        checks = [
            section_checks(drive.layout.press, steel, SectionLoads(*each, 0), **named)[number]
            for each in sections
        ]
        assert drive.checks[checks[0].name].value == pytest.approx(
            min(each.value for each in checks), rel=5e-3
        )


@pytest.mark.parametrize("scheme", ["double-throw-gear", "double-throw-twin-gear"])
def test_shears_are_checked_with_the_whole_force_on_either_rod(scheme):
    press, reading = press_for(scheme, type="shears"), READINGS[scheme]
    layout = first_layout(press)
    loads = ShaftLoads(layout, ShaftShape(press, layout.scheme, SIZES), press.linkage.motion(np.radians(30)))
    for case, rods in zip(loads.cases, (reading.rods[:2], reading.rods[2:]), strict=True):
        expected = solve(reading.supports, [(x, 0.5) for x in rods], reading.rods)
        assert case.bending(np.array(reading.rods)) == pytest.approx(expected.moments, rel=1e-5)
        assert case.reactions() == pytest.approx(expected.reactions, rel=1e-5)
    assert [case.torque("half") / case.torque_arm for case in loads.cases] == (
        [0.5, 0.5] if "twin" in scheme else [0, 1]
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_round_part_is_stressed_more_than_the_checked_sections(scheme):
    press = press_for(scheme)
    drive = evaluate(press, plausible_design(first_layout(press)))
    shape, diagrams = ShaftShape(press, press.schemes[0], drive.design()), description.shaft_diagrams(drive)
    x, bending, torque = (np.array(diagrams[key]) for key in ("x_mm", "bending_knm", "torque_knm"))
    segment = np.searchsorted(shape.edges[1:-1], x, side="right")
    kind, diameter = np.array(shape.scheme.segments)[segment], np.array(shape.beam().diameters)[segment]
    is_round = (kind != "web") & ((kind != "seat") | (scheme != "gear-eccentric-pin"))
    stress = 1e6 * np.sqrt(bending**2 + 0.75 * torque**2) / (0.1 * diameter**3)
    assert stress[is_round].max() <= 1.005 * drive.checks["main_shaft.overload"].record()["terms"]["σ"]


def test_a_clutch_bends_the_main_shaft_from_where_it_hangs():
    """A cantilever's closed form, with the clutch where it is drawn and the flywheel at the seat's end."""
    scheme = "single-throw-flywheel"
    press = press_for(scheme)
    drive = evaluate(press, plausible_design(Layout(press, SCHEMES[scheme], 0, 0)))
    (housing,) = (each for each in drive.solids if (each.part, each.kind) == ("clutch", "housing"))
    seat, kg = drive.state["seat_length"].item(), drive.masses_kg
    lever = seat - ((housing.start + housing.end) / 2).item()
    expected = 9.81 * ((kg["clutch"] + kg.get("brake", 0)) * lever + kg["flywheel"] * seat).item()

    assert lever > 1.3 * seat
    found = drive.checks["main_shaft.seat"].record()["terms"]["U_b"]
    assert found * press.force == pytest.approx(expected, rel=1e-3)
