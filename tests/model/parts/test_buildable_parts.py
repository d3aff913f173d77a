"""Fillets, joints, belts, the flywheel's casting, the clutch's place and the oil, by hand."""

from dataclasses import replace

import numpy as np
import pytest
from lanes import one_in
from sample_designs import SOUND_DESIGN, failing, plausible_design, press_for, values, worked_press

from crankpress.model import evaluate
from crankpress.model.analysis import description, remarks
from crankpress.model.basics.solids import Solid
from crankpress.model.parts import arrangement
from crankpress.model.press.layout import Layout, layouts
from crankpress.model.press.schemes import SCHEMES


@pytest.fixture(scope="module")
def drive():
    return evaluate(worked_press(), SOUND_DESIGN)


def figure(drive, name):
    return drive.figures[name][0]


def terms(drive, check):
    return drive.checks[check].record()["terms"]


def test_a_web_stands_out_by_the_fillet_and_the_fillet_does_not_bear(drive):
    web = next(each for each in drive.solids if (each.part, each.kind) == ("main_shaft", "web"))
    assert (web.offset + web.diameter / 2, web.offset - web.diameter / 2) == (65 + 95 + 12, -70 - 12)
    assert values(drive)["main_shaft.pin_pressure"] == pytest.approx(1e6 / (190 * (210 - 2 * 12)))


def test_the_pins_fillet_by_hand():
    """With the wheel's force across the rod's. Each hinge takes half, 35 + 47.5 mm from the web's middle."""
    found = terms(
        evaluate(worked_press(settings={"pinion_angle": 160}), SOUND_DESIGN), "main_shaft.pin_fillet"
    )
    u, w = 1 - (165 - 65) / 190, 0.5
    factor = np.exp(
        -0.696 + 0.571 * u - 0.533 * u**2 + (0.175 - 1.55 * u) * np.log(w) - 0.472 * np.log(12 / 190)
    )
    tooth = 46.21 / (648 * np.cos(np.radians(20))) * (180 + 245) * (1 - 82.5 / 470)
    assert (found["K"], found["U_b"]) == pytest.approx((factor, np.hypot(0.5 * 82.5, tooth)), rel=1e-3)


@pytest.mark.parametrize(
    ("joint", "stress", "limit", "section"),
    [
        ("keys", 2 * 46.21e6 / (0.075 * 135**2 * 170), 150, 135),
        ("tangential-keys", 46.21e6 / ((0.45 + 0.5 * 0.15) * 135 * 170 * 11), 150, 135),
        ("splines", 2 * 46.21e6 / (0.675 * 135**2 * (180 - 5 * 5)), 100, 5 * 25),
        ("straight-splines", 2 * 46.21e6 / (0.35 * 135**2 * (180 - 5 * 5)), 100, 0.88 * 135),
    ],
)
def test_each_joint_by_hand(joint, stress, limit, section):
    """The seat is 180 long. Its hub stands 10 from the wall, and splines run out over five modules."""
    drive = evaluate(worked_press(), SOUND_DESIGN | {"seat_joint": joint})
    record = drive.checks["main_shaft.hub"].record()
    assert (record["value"], record["limit"]) == pytest.approx((stress, limit), rel=1e-3)
    assert terms(drive, "main_shaft.seat")["d"] == pytest.approx(section)


@pytest.mark.parametrize(("joint", "length"), [("keys", 180 - 12), ("splines", 180 - 5 * 5)])
def test_a_joint_between_the_bearings_stops_short_of_the_webs_fillet(joint, length):
    seat = {"seat_diameter": 150, "seat_joint": joint}
    inner = evaluate(press_for("single-throw-inner-gear"), SOUND_DESIGN | seat)
    assert terms(inner, "main_shaft.hub")["l"] == length


def test_a_pinions_rim_counts_above_its_keyway():
    """A keyway for 130 mm is 7.4 deep, and the rim two modules."""
    needed = {
        joint: evaluate(worked_press(), SOUND_DESIGN | {"countershaft_joint_1": joint})
        .checks["gear_1.pinion_bore"]
        .limit
        for joint in ("keys", "splines")
    }
    assert needed == pytest.approx({"keys": 130 + 2 * (7.4 + 24), "splines": 130 + 2 * 24})


@pytest.mark.parametrize(("settings", "peak"), [({}, 1.992), ({"slowdown": 0.05}, 0.97)])
def test_the_belts_tension_by_hand(settings, peak):
    """Section B at 15.24 m/s; k_p = 0.72, k_g = 0.008 and c_р = 60 N. The wrap is 135.8°, or 137.1° by 9.9.

    δ is at most 1.8·1.6·0.05, where the belts creep by 3.8 % and the motor has 3.42 rated slips. With the
    small δ, equation 9.13 asks for more than the peak does.
    """
    drive = evaluate(worked_press(settings=settings), SOUND_DESIGN)
    printed = 840 * 7.5 / ((1 - 0.003 * 42.9) * 0.72 * 15.24 * 3)
    for_peak = peak * 7500 / (2 * 3 * 15.24 * np.tanh(0.5 * np.radians(135.8) / 2))
    tension = max(printed, for_peak) + 20 * 0.008 * 15.24**2
    found = [figure(drive, f"belt.{name}_n") for name in ("tension", "test_force", "pull")]
    expected = [tension, (1.4 * tension + 60) / 16, 2 * 3 * tension * np.sin(np.radians(135.8 / 2))]
    assert found == pytest.approx(expected, rel=1e-3)
    assert figure(drive, "belt.life_h") == values(drive)["belt.tensioned_life"] < values(drive)["belt.life"]
    assert "belt.tensioned_life" not in evaluate(worked_press(method="handbook"), SOUND_DESIGN).checks


@pytest.mark.parametrize("length", [4500, 5000, 7100])
def test_belts_at_the_reported_tension_grip_by_eulers_formula(length):
    """The strands keep their mean tension, and a belt of 0.18 kg/m loses m·V² of it."""
    drive = evaluate(worked_press(), SOUND_DESIGN | {"belt_length": length})
    speed = figure(drive, "belt.speed_mps")
    pressing, pulled = figure(drive, "belt.tension_n") - 0.18 * speed**2, 7500 / speed / 3
    ratio = np.exp(0.5 * np.radians(figure(drive, "belt.wrap_deg")))
    assert (pressing + pulled / 2) / (pressing - pulled / 2) < ratio
    slipping_kw = 3 * 2 * pressing * (ratio - 1) / (ratio + 1) * speed / 1000
    assert values(drive)["belt.grip"] == pytest.approx(slipping_kw, rel=0.025)


def test_slippery_belts_need_a_tension_that_they_cannot_bear():
    """By hand: 14.94 kW/(2·3·15.24 m/s·tanh(0.25·1.185)) is 568 N, or 4.11 MPa on 138 mm²."""
    drive = evaluate(worked_press(settings={"belt_friction": 0.25}), SOUND_DESIGN)
    assert terms(drive, "belt.tensioned_stress")["σ_0"] == pytest.approx(4.11, rel=2e-3)
    assert failing(drive) == {"belt.tensioned_stress", "belt.tensioned_life"}


def test_the_flywheel_is_its_rim_web_and_hub():
    sizes = {"flywheel_width": 180, "flywheel_bore": 1000}
    drive = evaluate(worked_press(), SOUND_DESIGN | sizes)
    assert drive.design()["flywheel_web"] == 18 >= 8 + 0.008 * 1190
    radii, widths = np.array([0.595, 0.5, 0.104, 0.065]), np.array([0.18, 0.018, 0.156])
    assert drive.masses_kg["flywheel"][0] == pytest.approx(-7200 * np.pi * widths @ np.diff(radii**2))
    # In the inertia, the web goes on to the axis in place of the hub.
    counted = 7200 * np.pi / 2 * (0.18 * (0.595**4 - 0.5**4) + 0.018 * 0.5**4)
    assert figure(drive, "flywheel.inertia_kgm2") == pytest.approx(counted)
    assert counted < -7200 * np.pi / 2 * widths @ np.diff(radii**4)


def test_boring_a_hub_for_bearings_keeps_the_wheels_mass(drive):
    mass = sum(each.body(7200e-9).mass_kg for each in drive.solids if each.part == "flywheel")
    assert mass == pytest.approx(drive.masses_kg["flywheel"])


def test_a_press_that_runs_continuously_still_has_its_inertia_to_stop(drive):
    running = evaluate(worked_press(continuous=True, stroke_use=None), drive.design())
    assert figure(running, "drive.engagement_j") == 0
    assert figure(running, "brake.torque_knm") == figure(drive, "brake.torque_knm")


def test_the_radius_suits_the_brake_too(drive):
    weak = evaluate(worked_press(settings={"brake_pressure": 0.055}), SOUND_DESIGN)
    assert weak.design()["clutch_radius"] > drive.design()["clutch_radius"]
    assert "brake.pressure" not in failing(weak)


@pytest.mark.parametrize(
    ("settings", "friction"),
    [({}, 0.35), ({"clutch_pressure": 1.2}, 0.3), ({"clutch_pressure": 1.2, "clutch_friction": 0.4}, 0.4)],
)
def test_linings_follow_their_pressure(settings, friction):
    drive = evaluate(worked_press(settings=settings), SOUND_DESIGN)
    assert terms(drive, "clutch.torque")["f"] == terms(drive, "brake.pressure")["f"] == friction


def test_the_clutchs_derating(drive):
    derated = worked_press(settings={"clutch_speed_factor": 0.8, "clutch_switching_factor": 0.9})
    assert values(evaluate(derated, drive.design()))["clutch.torque"] == pytest.approx(
        0.72 * values(drive)["clutch.torque"]
    )


def test_a_jaw_clutch_belongs_on_the_main_shaft_and_is_warned_of():
    press, design = worked_press(clutch="jaw"), SOUND_DESIGN | {"clutch_faces": 3}
    assert "clutch.jaw_place" in failing(evaluate(press, design))
    on_main_shaft = evaluate(press, design | {"clutch_shaft": 0})
    assert "clutch.jaw_place" not in failing(on_main_shaft)
    assert any("cannot stop the slide" in str(text) for text in remarks.warnings(on_main_shaft, 0))


def test_a_large_clutch_stands_beside_its_wheel_and_lengthens_the_shaft():
    """It is 2.3·R across and 0.485·R long, and needs 10 mm within a rim of 1000. The hub is 156 long."""

    def place(radius):
        sizes = {"flywheel_width": 200, "flywheel_bore": 1000, "clutch_radius": radius}
        drive = evaluate(worked_press(), SOUND_DESIGN | sizes | {"brake_unit": "combined"})
        assert "drive.clearance" not in failing(drive)
        rim, clutch = (
            next(each for each in drive.solids if each.part == part) for part in ("flywheel", "clutch")
        )
        return (clutch.start - rim.end).item(), figure(drive, "countershaft_1.length_mm")

    (within, short), (beside, long) = place(426), place(427)
    assert (within, beside) == pytest.approx((-(200 - 156) / 2, 10))
    assert long - short == pytest.approx(22 + 10 + 0.485)


def test_oil_takes_away_what_the_air_cannot():
    press = worked_press(rate=150, stroke_use=None)
    pin = description.plain_bearing_friction(evaluate(press, SOUND_DESIGN))[-1]
    to_air = pin["mean_power_w"] * (75 - 20) / (pin["temperature_c"] - 20)
    assert pin["oil_flow_l_per_min"] == pytest.approx((pin["mean_power_w"] - to_air) / (1650 * 15) * 60)
    assert pin["oil_flow_l_per_min"] > 0


@pytest.mark.parametrize(
    ("change", "gap"),
    [
        ({}, 50),
        ({"centre": 240.0}, -10),
        ({"centre": 240.0, "start": 107.0}, 7),
        ({"shaft": 0, "centre": 0.0}, -50),
    ],
)
def test_the_gap_between_two_bodies(change, gap):
    wheel = Solid(part="flywheel", kind="rim", start=0.0, end=100.0, diameter=400.0)
    shaft = Solid(
        part="countershaft_1", kind="end", start=50.0, end=300.0, diameter=100.0, shaft=1, centre=300.0
    )
    assert arrangement.clearances([wheel, replace(shaft, **change)], 1)[0] == gap


@pytest.mark.parametrize("scheme", one_in(3, SCHEMES))
def test_the_rules_of_fit_foresee_every_clash(scheme):
    """The search prunes by those rules, so a clash that they miss would leave its proof open."""
    random, seen = np.random.default_rng(len(scheme)), 0
    for layout in layouts(press := press_for(scheme), SCHEMES[scheme]):
        design = plausible_design(Layout(press, layout.scheme, layout.stages, layout.clutch_shaft))
        design |= {name: random.integers(17, 29, 300) for name in design if "pinion_teeth" in name}
        design |= {
            name: design[name] * random.uniform(0.5, 1.4, 300) for name in design if "wheel_teeth" in name
        }
        design |= {
            "flywheel_diameter": random.uniform(400, 1300, 300),
            "clutch_radius": random.uniform(120, 600, 300),
        }
        drive = evaluate(press, design | {"flywheel_width": random.uniform(60, 300, 300)}, step_deg=None)
        fits = np.ones(300, dtype=bool)
        for name, check in drive.checks.items():
            if any(
                word in name
                for word in ("clearance", "room", "passage", "bore", "seat_length", "bearings.width")
            ):
                fits &= name == "drive.clearance" or check.utilisation <= 1
        assert np.all(drive.checks["drive.clearance"].utilisation[fits] <= 1)
        seen += fits.sum()
    assert seen > 20
