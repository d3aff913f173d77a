"""The bounds' short cuts, each against trying every size in the model."""

import numpy as np
import pytest
from sample_designs import plausible_design, press_for, worked_press

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.basics.checks import worst_utilisation
from crankpress.model.parts import braking, main_shaft, shaft_strength
from crankpress.model.parts.clutch_sizing import RADII, UnitSizing
from crankpress.model.parts.clutch_unit import ClutchLoad, ClutchUnit
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.duty import FINE_STEP_DEG, duty_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.schemes import SCHEMES
from crankpress.optimizer.bounds import clutch, tuning
from crankpress.optimizer.bounds.countershaft import countershafts_of
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES, cranks
from crankpress.optimizer.bounds.main_shaft import completed, lengths_of, shafts_of
from crankpress.optimizer.space.rows import Rows, least_by, product
from crankpress.optimizer.space.space import Space

pytestmark = pytest.mark.filterwarnings("ignore:(invalid value|divide by zero):RuntimeWarning")


def lightest_of_all_radii(layout, load):
    radii = product(clutch=RADII, brake=RADII)
    unit = ClutchUnit(
        layout, load, radii["clutch"], radii["brake"], lambda stop: stop.least_torque_knm(braking.TORQUES_KNM)
    )
    return np.where(worst_utilisation(unit.checks) <= 1, unit.mass_kg, np.inf).min()


@pytest.mark.parametrize("kind", ["disc", "cone"])
@pytest.mark.parametrize("brake_unit", [0, 1])
def test_a_clutch_grows_to_the_lightest_of_all_radii_from_any_easier_load(kind, brake_unit):
    layout = Layout(worked_press(clutch=kind), SCHEMES["single-throw-gear"], 1, 1)
    easiest = ClutchLoad(4.0, brake_unit, 3.0, 3.0, 80.0, 2e7, 9000.0, 100.0)
    loads = easiest._replace(driven_j=np.geomspace(100, 300_000, 30))
    lightest = np.array([lightest_of_all_radii(layout, easiest._replace(driven_j=j)) for j in loads.driven_j])
    assert np.isfinite(lightest[0])
    assert np.isinf(lightest[-1])

    def mass_kg(**how):
        unit, may_pass = UnitSizing(layout, loads, {}).least(**how)
        return np.where(may_pass, unit.mass_kg, np.inf)

    first = UnitSizing(layout, easiest, {}).least()[0]
    assert mass_kg() == pytest.approx(lightest)
    assert mass_kg(start=(first.radius, first.brake_radius)) == pytest.approx(lightest)
    for steps in range(4):
        assert np.all(mass_kg(steps=steps) <= lightest * (1 + 1e-12))


def as_rows(layout, count, **columns):
    state = evaluate(layout.press, plausible_design(layout), step_deg=None).state
    sized = "clutch_radius", "brake_radius", "brake_torque"
    return Rows(count).having({name: state[name] for name in state if name not in sized} | columns)


def test_a_drive_does_not_get_the_clutch_of_another_on_a_thicker_shaft():
    layout = Layout(worked_press(), SCHEMES["single-throw-gear"], 1, 1)
    space, diameters = Space(layout.press), np.array([260.0, 100.0])
    rows = as_rows(layout, 2, countershaft_diameter_1=diameters, parent=0, overspeed=1.0, brake_unit=1)
    rows = rows.having({"clutch_faces": 6.0})
    exact = [
        lightest_of_all_radii(layout, ClutchLoad.of(layout, rows.take(np.array([row])))) for row in (0, 1)
    ]
    assert exact[0] > exact[1]
    assert clutch.with_clutch_at_about_its_speed(space, layout, rows)["kg_clutch"] == pytest.approx(exact)


def test_a_countershaft_in_an_open_frame_is_no_heavier_than_in_any_one(monkeypatch):
    layout = Layout(press_for("single-throw-gear"), SCHEMES["single-throw-gear"], 2, 2)
    sizes, rows = countershafts_of(Space(layout.press), layout, 1), as_rows(layout, 200, kg_pinion_1=0.0)
    harder, narrowest = np.geomspace(0.05, 1, rows.size), rows["frame_width"][0] / 2
    rows = rows.having({name: rows[name] * harder for name in ("design_torque", "mean_torque")})

    def least_kg(frame, widest):
        known = {"frame_width": frame, "widest_frame": widest, "countershaft_diameter_1": 30.0}
        options = sizes.passing_sizes(rows.having(known), np.full(rows.size, np.inf))
        return least_by(options["owner"], options["kg_option"], rows.size)

    bound = least_kg(narrowest, 3 * narrowest)
    exact = np.min([least_kg(each, each) for each in np.linspace(narrowest, 3 * narrowest, 12)], axis=0)
    assert np.all(bound <= exact * (1 + 1e-12))
    monkeypatch.setattr(tuning, "WIDER_FRAMES", (0.0,))
    assert np.any(least_kg(narrowest, 3 * narrowest) < bound)


@pytest.mark.parametrize(
    ("spec", "crank"),
    [
        # Here the load graph asks most of the seat, and there the steels that yield least are worst for it.
        (PressSpec(2784e3, 287, 56, type="upsetter"), (220, 280, 200)),
        (PressSpec(1866e3, 113, 45, type="shears"), (190, 280, 170)),
    ],
)
def test_no_shaft_that_bears_a_tooth_force_in_some_steel_is_left_out(spec, crank):
    space = Space(Press(spec))
    layout, duty = space.layouts[-1], duty_of(space.press, 8 * FINE_STEP_DEG)
    focused = space.focused({name: (size,) for name, size in zip(CRANK_VARIABLES, crank, strict=True)})
    one = cranks(focused, layout.scheme)
    (shafts,) = shafts_of(space, layout, one)
    names = list(lengths := lengths_of(space, layout, *crank[:2]))
    every = product(**lengths)
    every = every.take(np.arange(0, every.size, 1 + every.size // 300))
    sizes = {**one, **every} | completed(space, layout, {**one, **every})
    shape = ShaftShape(space.press, layout.scheme, sizes)
    fits = worst_utilisation(main_shaft.fit_checks(layout, shape, sizes)) <= 1
    counts = []
    for force in (0.05, 0.15, 0.22, 0.3, 0.45):
        loads = ShaftLoads(layout, shape, duty.motion, wheel_radius=crank[0] / force)
        by_steel = (
            shaft_strength.strength(duty, loads, steel).checks for steel in space.values("shaft_steel")
        )
        passes = fits & (np.min([worst_utilisation(each) for each in by_steel], axis=0) <= 1)
        passes &= worst_utilisation(shaft_strength.steel_free_checks(duty, loads)) <= 1
        options = shafts.options
        kept = options.where((options["least_force"] <= force) & (force <= options["most_force"]))
        strong, listed = ({*zip(*map(rows.get, names), strict=True)} for rows in (every.where(passes), kept))
        assert strong <= listed
        counts.append(len(strong))
    assert max(counts) > min(counts)
