"""Forces, works and proposed presses. The expected values are published answers, or worked by hand."""

import math

import numpy as np
import pytest

from crankpress.model.basics.settings import Settings
from crankpress.model.operations.kinds import forming_of
from crankpress.model.operations.operation import Operation
from crankpress.model.operations.proposal import propose
from crankpress.model.parts.operation_fit import misfits
from crankpress.model.press.duty import FINE_STEP_DEG, Duty
from crankpress.model.press.press import Press

DISC = {"kind": "blanking", "diameter": 300, "thickness": 4, "shear_strength": 350}
CUP = {"kind": "drawing", "diameter": 75, "blank_diameter": 138, "thickness": 2.4, "tensile_strength": 300}
BEND = {"kind": "bending", "length": 375, "thickness": 2.5, "tensile_strength": 630, "die_opening": 40}
SLOPED = {"kind": "blanking", "diameter": 10, "thickness": 3, "shear_strength": 400, "penetration": 0.4}


def forming(values, **changes):
    return forming_of(Operation(**values | changes), Settings())


def proposed(*operations, **given):
    return propose(given, [forming(each).load for each in operations], Settings())


@pytest.mark.parametrize(
    ("values", "published_kn"),
    [
        # Groover, Fundamentals of Modern Manufacturing, examples 19.1, 19.2 and 19.4.
        ({"kind": "blanking", "diameter": 150, "thickness": 3.2, "shear_strength": 310}, 467.469),
        (BEND | {"length": 44.5, "thickness": 3.2, "tensile_strength": 450, "die_opening": 25}, 10.909),
        (CUP, 193.396),
        # Sharma, Production Engineering, examples 2.3 and 2.11.
        (BEND, 44.3),
        (
            BEND
            | {
                "length": 900,
                "thickness": 3.2,
                "tensile_strength": 400,
                "die_opening": 22.2,
                "die": "channel",
            },
            111.25,
        ),
    ],
)
def test_published_forces(values, published_kn):
    assert forming(values).force / 1000 == pytest.approx(published_kn, rel=0.001)


def test_the_work_of_a_cut_is_sharmas_and_the_stripper_adds_its_own():
    # Example 2.4. The stripper's 7425 N act over the thickness and 1 mm of entry.
    cut = forming(
        {"kind": "blanking", "cut_length": 110, "thickness": 1.5, "shear_strength": 450}, penetration=0.25
    )
    assert cut.work_j == pytest.approx(27.84, rel=0.001)
    assert (cut.load.work_j, cut.load.peak_force) == pytest.approx((27.84375 + 7.425 * 2.5, 74250 + 7425))


@pytest.mark.parametrize(("shear", "share"), [(0.5, 1), (1.2, 1), (2, 0.6), (12, 0.1)])
def test_a_slope_lowers_the_peak_and_keeps_the_work(shear, share):
    flat, load = math.pi * 10 * 3 * 400, forming(SLOPED, punch_shear=shear, stripping=0).load
    assert (load.peak_force, load.work_j) == pytest.approx((share * flat, flat * 1.2 / 1000))
    assert load.first_touch == 3 + shear + 1


def test_a_cup_by_its_depth_or_by_its_blank():
    by_blank, depth = forming(CUP), (138**2 - 75**2) / 300
    by_depth = forming(CUP, blank_diameter=None, depth=depth)
    assert by_depth.force == pytest.approx(by_blank.force)
    assert by_blank.work_j == pytest.approx(0.63 * 193.396 * depth, rel=0.015)
    assert by_blank.load.work_j - by_blank.work_j == pytest.approx(193.396 / 3 * depth, rel=0.002)
    assert by_blank.load.least_stroke == pytest.approx(2.2 * depth)


def test_a_bend_with_a_pad_and_bottoming():
    load = forming(BEND, pad_force=10e3, bottoming_force=200e3).load
    # Level over 20 mm, and a triangle over the last 0.5 mm.
    assert load.peak_force == 210e3
    assert load.work_j == pytest.approx((44.297 + 10) * 20 + (200 - 44.297) * 0.25, rel=1e-4)


def test_a_given_strength_comes_before_the_materials():
    assert (
        forming(DISC, shear_strength=None, tensile_strength=400, material="brass").values["shear_strength"]
        == 280
    )


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        # 1451 kN over 0.8 is 1814; the cut starts at 4 + 1 mm.
        (DISC | {"parts_per_minute": 40}, ("closed", 2000e3, 80, 40, 5)),
        # 10 a minute are single strokes of a press of usual stroke, 125·√2 mm, and 6000/160 strokes a minute.
        (DISC | {"parts_per_minute": 10}, ("closed", 2000e3, 160, 40, 5)),
        # 121 kN over 0.8 is 151.
        (DISC | {"diameter": 100, "thickness": 1, "parts_per_minute": 300}, ("automatic", 160e3, 20, 300, 2)),
    ],
)
def test_the_proposed_press(operation, expected):
    spec = proposed(operation).spec
    assert (spec.type, spec.force, spec.stroke, spec.rate, spec.nominal_underrun) == expected
    assert spec.reverse_load == 0.1


def test_a_cup_sets_the_stroke_and_slows_the_press():
    proposal = proposed(CUP | {"parts_per_minute": 10, "material": "stainless-steel"})
    # 2.2 depths are 98.4 mm. Near mid-stroke the slide has its top speed, about π·H·n.
    assert proposal.spec.stroke == 100
    assert proposal.spec.rate == math.floor(0.18 * 60 / (math.pi * 0.1) / 1.005)
    assert proposal.reasons["rate"].id == "proposal.rate.cup"


def test_a_round_stroke_is_given_up_where_it_would_tear_the_cup():
    # 2.2 depths are 132 mm. At 40 a minute the slide reaches 0.33 m/s with 160 mm, and 0.28 with 135.
    spec = proposed(CUP | {"diameter": 100, "blank_diameter": None, "depth": 60, "parts_per_minute": 40}).spec
    assert (spec.stroke, spec.rate, misfits(Press(spec))) == (135, 40, [])


@pytest.mark.parametrize(
    "given",
    [{"force": 3150e3}, {"stroke": 250.0}, {"rate": 55.0}, {"type": "trimming"}, {"nominal_angle": 25.0}],
)
def test_what_is_given_is_kept(given):
    proposal = proposed(DISC | {"parts_per_minute": 40}, BEND, **given)
    assert {key: getattr(proposal.spec, key) for key in given} == given
    assert not given.keys() & proposal.reasons.keys()
    assert not misfits(Press(proposal.spec))


def test_a_whole_press_is_not_proposed_anew():
    proposal = proposed(DISC, force=2000e3, stroke=160.0, rate=40.0)
    assert (proposal.reasons, proposal.spec.type, proposal.spec.nominal_underrun) == ({}, None, None)


@pytest.mark.parametrize(
    ("force", "underrun", "reverse"), [(2000e3, 6.0, 0), (1500e3, 6.0, 0.1), (2000e3, 4.0, 0.1)]
)
def test_a_cut_pulls_on_the_whole_shaft_unless_the_nominal_force_covers_it(force, underrun, reverse):
    spec = proposed(DISC, force=force, stroke=160.0, rate=40.0, nominal_underrun=underrun).spec
    assert spec.reverse_load == reverse


@pytest.mark.parametrize("operation", [CUP, BEND, DISC | {"punch_shear": 12}])
def test_no_operation_asks_more_torque_than_the_proposed_plate(operation):
    press = Press(proposed(operation).spec)
    duty = Duty(press, FINE_STEP_DEG)
    torque = (duty.working_force * duty.motion.ideal_arm)[:, 0]
    assert torque.max() == torque[duty.nominal_rows].max()
    assert torque[duty.nominal_rows.stop :].max(initial=torque.max()) > 0.8 * torque.max()


def test_the_shaft_is_asked_for_the_largest_force_of_any_operation():
    press = Press(
        proposed(CUP, BEND | {"length": 3000}, force=1e6, stroke=130.0, rate=30.0, nominal_underrun=3.0).spec
    )
    duty = Duty(press, FINE_STEP_DEG)
    at = np.interp([10, 2 / 3 * 44.73], duty.motion.travel[:, 0], duty.working_force[:, 0])
    assert at == pytest.approx([8 * 44297, 193396 * 1.333], rel=0.002)
