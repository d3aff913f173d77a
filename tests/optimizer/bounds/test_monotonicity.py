"""What the bounds assume of masses and tables, over their bands and steps. Checks declare their own."""

from collections import defaultdict

import numpy as np
import pytest
from sample_designs import WORKED_DESIGN, first_layout, plausible_design, press_for, worked_press

from crankpress.model import Press, PressSpec, designs, evaluate
from crankpress.model.basics import series
from crankpress.model.basics.beam import bending_stiffness
from crankpress.model.basics.checks import worst_utilisation
from crankpress.model.elements.induction import MotorCurve
from crankpress.model.parts import countershaft_least as least
from crankpress.model.parts import gears, main_shaft, shaft_strength
from crankpress.model.parts.belts import SECTIONS, BeltDrive
from crankpress.model.parts.clutch_sizing import UnitSizing
from crankpress.model.parts.clutch_unit import ClutchLoad
from crankpress.model.parts.countershaft import LoadedCountershaft
from crankpress.model.parts.countershaft_shape import CountershaftShape, driven_j, shaft_body
from crankpress.model.parts.energy import Cycle, InertiaNeeded
from crankpress.model.parts.flywheel import SizedFlywheel
from crankpress.model.parts.gear_strength import Mesh
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.duty import duty_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.schemes import SCHEMES
from crankpress.optimizer.bounds.assumptions import LEAST_CLUTCH_LOAD
from crankpress.optimizer.bounds.main_shaft import PASSED_ON, shaft_figures
from crankpress.optimizer.bounds.roots import roots_of
from crankpress.optimizer.space.limits import AS_GIVEN
from crankpress.optimizer.space.space import Space

RISING = np.geomspace(1, 3, 400)


def never_falls(values, axis=-1):
    values = np.nan_to_num(values, nan=1e300, posinf=1e300)
    return np.ndim(values) == 0 or bool(
        np.all(np.diff(values, axis=axis) >= -1e-9 * np.abs(np.delete(values, 0, axis)))
    )


def two_stages(scheme="single-throw-gear", **changes):
    layout = Layout(press_for(SCHEMES[scheme].name, **changes), SCHEMES[scheme], 2, 2)
    return layout, dict(evaluate(layout.press, plausible_design(layout)).state)


@pytest.mark.parametrize("teeth", ["spur", "helical"])
@pytest.mark.parametrize("grade", [6, 7, 8])
@pytest.mark.parametrize("housing", ["open", "closed"])
def test_a_faster_or_larger_pair_is_derated_no_less(teeth, grade, housing):
    layout, _ = two_stages(gear_teeth=teeth, gear_grade=grade, gear_housing=housing)
    for varied in ((RISING**3, 600.0, 4.0), (5.0, 100 * RISING**4, 4.0), (5.0, 600.0, RISING**2)):
        permitted = Mesh(layout, 2).permitted_torques(defaultdict(lambda: 1.0), *varied)
        assert all(never_falls(1 / torque) for torque in permitted.values())


@pytest.mark.parametrize("scheme", [name for name, each in SCHEMES.items() if each.stages != (0,)])
@pytest.mark.parametrize(
    "changes", [{}, {"gear_teeth": "helical", "settings": {"pinion_angle": 20}}, {"method": "handbook"}]
)
def test_the_shafts_utilisation_is_convex_in_the_tooth_force_and_grows_with_weight(scheme, changes):
    layout = first_layout(press_for(scheme, **changes))
    shape = ShaftShape(
        layout.press, layout.scheme, designs.encode(layout, plausible_design(layout)) | {"seat_joint": 2}
    )
    duty = duty_of(layout.press, None)

    def used(radius, weight=None):
        loads = ShaftLoads(layout, shape, duty.motion, wheel_radius=radius, weight=weight)
        return worst_utilisation(
            [*shaft_strength.strength(duty, loads, 2).checks, *shaft_strength.pressure_checks(duty, loads)]
        )

    assert np.all(np.diff(used(shape.journal / np.linspace(1e-6, 2, 200)), 2) > -1e-9)
    assert never_falls(used(500.0, np.linspace(0, 1e5, 50)))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_what_a_shaft_passes_on_is_least_at_the_shortest(scheme):
    layout = first_layout(press_for(scheme))
    design = designs.encode(layout, plausible_design(layout))
    lengths = [name for name in layout.scheme.dimensions if "diameter" not in name]
    scales = np.vstack(
        [
            np.ones(len(lengths)),
            np.full(len(lengths), 2),
            np.random.default_rng(0).uniform(1, 2, (200, len(lengths))),
        ]
    )
    sizes = design | {name: design[name] * scale for name, scale in zip(lengths, scales.T, strict=True)}
    figures = sizes | shaft_figures(layout, ShaftShape(layout.press, layout.scheme, sizes))
    assert all(np.ravel(figures[name])[0] <= np.min(figures[name]) + 1e-9 for name in PASSED_ON)
    assert figures["frame_width"][1] == figures["frame_width"].max()


def test_a_thicker_crank_asks_no_less():
    press = worked_press()
    asked = main_shaft.crank_loads(press, {"journal_diameter": 100 * RISING, "pin_diameter": 130 * RISING})
    assert all(map(never_falls, asked.values()))


@pytest.mark.parametrize("section", range(len(SECTIONS["key"])))
def test_belts_fail_no_more_when_there_are_more_and_pull_no_less_when_longer(section):
    press, pulley = worked_press(), SECTIONS["least_pulley"][section] * 1.25
    counts, lengths = np.arange(1.0, 17), series.BELT_LENGTHS[:, None]
    drive = BeltDrive(press, section, pulley, 3 * pulley, lengths, counts, 15.0, 720.0)
    with np.errstate(invalid="ignore"):
        assert all(never_falls(-check.utilisation) for check in drive.load_checks())
        pull = np.where((drive.centres > 0) & (drive.wrap_deg > 90), drive.design_pull, 0.0)
        assert np.all((pull == 0) | (drive.pull <= pull * (1 + 1e-7)))
    assert never_falls(pull, axis=0)
    assert never_falls(pull)
    assert never_falls(np.nan_to_num(drive.pull))
    assert never_falls(drive.weigh(0).mass_kg, axis=0)
    assert never_falls(drive.weigh(0).mass_kg)


@pytest.mark.parametrize("diameter", [400.0, 900.0, 1500.0])
@pytest.mark.parametrize("varied", ["work", "engagement", "slowness", "belts"])
def test_a_harder_cycle_or_more_belts_never_lighten_a_flywheel(diameter, varied):
    press, rising = worked_press(), {varied: RISING**2}
    cycle = Cycle(press, 1, 4000 * rising.get("work", 1), 1000 * rising.get("engagement", 1))
    belt = BeltDrive(press, 1, 200.0, diameter, 5000.0, np.ceil(2 * rising.get("belts", 1)), 7.5, 1450.0)
    sized = SizedFlywheel(
        cycle, belt, 10 / rising.get("slowness", 1), sizes={}, given={"flywheel_width": 0.2 * diameter}
    )
    assert never_falls(sized.part().mass_kg)
    assert never_falls(-sized.bore)
    assert never_falls(sized.rim.least_width(sized.rim.widest))
    assert never_falls(cycle.motor_check(7.5).utilisation)


def test_the_stages_enter_a_cycle_only_as_work_over_efficiency():
    press = worked_press()
    geared = Cycle(press, 3, 9000.0, 2000.0)
    plain = Cycle(press, 0, 9000.0 / geared.gear_efficiency, 2000.0)
    one, other = (InertiaNeeded(cycle, 7.5, MotorCurve(0.03, 2.0), 240, 6) for cycle in (plain, geared))
    assert (one.for_drop_kgm2, one.for_heat_kgm2) == pytest.approx((other.for_drop_kgm2, other.for_heat_kgm2))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"clutch": "cone"},
        {"clutch": "jaw"},
        {"safety_coupling": "friction"},
        {"safety_coupling": "shear-pin"},
    ],
)
@pytest.mark.parametrize("varied", ["torque", "driven_j", "shaft_diameter", "overspeed"])
@pytest.mark.parametrize("brake_unit", [0, 1])
def test_a_harder_load_never_gets_a_lighter_clutch(changes, varied, brake_unit):
    layout = Layout(worked_press(**changes), SCHEMES["single-throw-gear"], 1, 1)
    load = {
        "faces": 4.0,
        "brake_unit": brake_unit,
        "overspeed": 1.0,
        "ratio": 3.0,
        "top_ratio": 3.0,
        "shaft_diameter": 80.0,
        "torque": 2e7,
        "work_j": 9000.0,
        "driven_j": 500.0,
    }
    load[varied] = load[varied] * RISING**2.5
    load = ClutchLoad(**load)
    layout = Layout(layout.press, layout.scheme, 1, 0) if changes == {"clutch": "jaw"} else layout
    unit = UnitSizing(layout, load, {}).nearest()
    holds = AS_GIVEN.may_meet(unit.checks, LEAST_CLUTCH_LOAD)
    assert holds[0]
    for each in (unit.mass_kg, unit.engagement_j, unit.length, unit.outside):
        assert never_falls(np.where(holds, each, np.inf))


@pytest.mark.parametrize(
    "scheme", ["single-throw-gear", "single-throw-twin-gear", "single-throw-inner-gear", "overhung-crank"]
)
@pytest.mark.parametrize("teeth", ["spur", "helical"])
def test_the_looser_forms_of_a_countershaft_never_exceed_the_exact_ones(scheme, teeth):
    layout, state = two_stages(scheme, gear_teeth=teeth)
    random, sizes = (
        np.random.default_rng(1),
        ("face_width_1", "face_width_2", "module_2", "countershaft_diameter_1"),
    )
    state |= {name: state[name] * random.uniform(0.6, 1.6, 200) for name in sizes}
    shape = CountershaftShape(layout, 1, state)
    exact, width = LoadedCountershaft(shape, 0), state["frame_width"]
    wheel = least.Overhung.wheel(shape.carried.pair, shape.unit.plane)
    if layout.scheme.wheel_overhung:
        pinion = least.Overhung.pinion(layout, 1, shape.gear, shape.pinion_plane)
        together = [pinion, wheel] if shape.unit_side in shape.pinion_sides else [pinion]
        moment = least.bearing_moment(together, exact.bearing.width)
        slope = least.pinion_slope(layout, 1, together, width, exact.bearing.width)
        if len(together) == 1:
            slope = slope + least.slope_from_other_end(layout, wheel, width, exact.bearing.width)
        shares = (
            1e3 * exact.torque * slope / bending_stiffness(shape.diameter) / exact.slope_checks()[0].value
        )
        assert np.all(shares <= 1)
        # The looser form leaves out the couple of a helical gear's thrust.
        assert np.median(shares) > (0.75 if teeth == "helical" else 0.85)
        peak = exact.bearing_checks()[0].value * 1000
        assert np.all(least.bearing_load(together) * exact.torque <= peak)
    else:
        pinion, walls = (
            least.Overhung.inner_pinions(layout, shape.gear),
            (-shape.pinion_plane, width + shape.pinion_plane),
        )
        own, share = least.inner_moments(layout, shape.gear, walls, exact.bearing.width)
        moment = own + share * least.bearing_moment([wheel])
    bending = exact._sections[0][0].bending
    assert np.all(moment * exact.torque <= bending * (1 + 1e-9))
    assert np.median(moment * exact.torque / bending) > 0.5
    bores = len(shape.pinion_sides) * shape.gear.pinion_width * gears.pinion_bore(layout, 1, 1.0) ** 2
    assert np.all(
        least.ends(layout, 1, [pinion], shape.diameter)
        <= shape.ends - bores - shape.carried.hub_length + 1e-9
    )


def test_a_part_that_is_not_yet_chosen_loads_nothing():
    layout, state = two_stages()
    for shaft, absent in ((1, "wheel_family_2"), (2, "flywheel_mass_kg"), (2, "clutch_mass_kg")):
        whole, bare = (
            LoadedCountershaft(CountershaftShape(layout, shaft, each), 0).part(1, 0)
            for each in (state, {k: v for k, v in state.items() if k != absent})
        )
        used = {check.name: check.utilisation for check in whole.checks}
        assert all(check.utilisation <= used[check.name] for check in bare.checks)
        assert bare.mass_kg <= whole.mass_kg


@pytest.mark.parametrize("disc", [0.05, 0.25, 1.0])
def test_a_thicker_countershaft_with_its_gears_is_never_lighter(disc):
    layout, state = two_stages(settings={"wheel_disc": disc})
    state = state | {"countershaft_diameter_1": 40 * RISING}
    shape, after = CountershaftShape(layout, 1, state), CountershaftShape(layout, 2, state)
    assert never_falls((shape.body + shape.pinions + shape.next_wheels).mass_kg)
    assert never_falls(driven_j(layout, state, 2))
    assert never_falls(after.pinion_plane)


@pytest.mark.parametrize("disc", [0.05, 0.25, 1.0])
@pytest.mark.parametrize("family", [0, 1])
def test_a_wheels_seat_weighs_and_grows_no_less_than_its_looser_form(disc, family):
    layout, state = two_stages(settings={"wheel_disc": disc})
    pair, bore = gears.pair_of(layout, 2, state | {"wheel_family_2": np.array([family])}), 40 * RISING**1.5
    length = gears.least_hub_length(layout, 2, pair, bore)
    kg = (gears.wheel(layout, 2, pair, bore, length).body + shaft_body(layout, 1, bore, 0.0, length)).mass_kg
    seat_kg, solid = (
        least.wheel_seat_kg(layout, 1, bore, (0, 1)),
        gears.wheel(layout, 2, pair, 0.0, pair.width),
    )
    assert length[0] == pair.width < length[-1]
    assert np.all(seat_kg <= (kg - solid.body.mass_kg) * (1 + 1e-9) + 1e-9)
    assert np.all(seat_kg[:-1] * ((bore[1:] / bore[:-1]) ** 2 - 1) <= np.diff(kg) + 1e-9)
    assert disc == 1 or seat_kg[-1] > 0.5 * (kg[-1] - solid.body.mass_kg)


def test_what_fails_at_the_corner_angles_fails_on_the_fine_grid():
    press = worked_press(type="drawing")
    batch = WORKED_DESIGN | {"journal_length": 200 * RISING}
    assert np.all(
        evaluate(press, batch).utilisation >= evaluate(press, batch, step_deg=None).utilisation - 1e-12
    )


@pytest.mark.parametrize("name", SCHEMES)
def test_the_best_of_some_steels_is_used_no_more_than_any_of_them(name):
    scheme = SCHEMES[name]
    space = Space(Press(PressSpec(1e6, 130, 40, type=scheme.press_types[0], scheme=(name,))))
    layout, duty, steels = space.layouts[-1], duty_of(space.press, None), space.values("shaft_steel").tolist()
    roots = roots_of(space.focused({"journal_diameter": (space.journals(scheme)[-4],)}), layout)
    with np.errstate(all="ignore"):
        crank = max(range(roots.rows.size), key=lambda number: roots._shafts(number).options.size)
    shafts = roots._shafts(crank).options
    assert shafts.size
    sizes = {**roots.rows.take(np.array([crank])), **shafts.take(np.arange(0, shafts.size, 7))}
    shape = ShaftShape(space.press, scheme, sizes)
    loads = ShaftLoads(layout, shape, duty.motion, wheel_radius=600.0 if layout.stages else None)
    best = shaft_strength.BestSteel(shape, np.array(steels)).checks(
        duty, loads, np.arange(len(sizes["seat_length"]))
    )
    by_steel = [shaft_strength.strength(duty, loads, steel).checks for steel in steels]
    for check, *exact in zip(best, *by_steel, strict=True):
        least = np.min([each.utilisation for each in exact], axis=0)
        assert np.all((check.utilisation <= least * (1 + 1e-12)) & (check.utilisation > 0.9 * least)), (
            check.name
        )
