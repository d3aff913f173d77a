"""What must hold of any design: seeded properties, over every scheme, press type and option."""

import doctest
import gc
import math
import re

import numpy as np
import pytest
from lanes import one_in
from sample_designs import (
    SOUND_DESIGN,
    WORKED_DESIGN,
    failing,
    plausible_design,
    press_for,
    worked_press,
)

from crankpress.model import Check, evaluate, evaluation
from crankpress.model.analysis import description
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import series
from crankpress.model.basics.materials import GEAR_MATERIALS
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.press.duty import crank_friction_arm
from crankpress.model.press.layout import layouts
from crankpress.model.press.press_types import PRESS_TYPES
from crankpress.model.press.schemes import SCHEMES

BY_TYPE = {"scheme": None, "nominal_angle": None, "rod_ratio": None, "stroke_use": None}
OPTIONS = {
    "helical": {"gear_teeth": "helical"},
    "closed herringbone": {"gear_teeth": "herringbone", "gear_housing": "closed", "gear_cutting": "copied"},
    "internal": {"internal_gear": True},
    "summing": {"summing_drive": True},
    "two cranks": {"cranks": 2},
    "four cranks": {"cranks": 4, "gear_teeth": "helical"},
    "cone": {"clutch": "cone", "safety_coupling": "friction"},
    "jaw": {"clutch": "jaw", "safety_coupling": "shear-pin"},
    "elastic": {"supports": "elastic"},
    "handbook": {"method": "handbook"},
    "adjustable": {"least_stroke": 20},
    "continuous": {"continuous": True, "stroke_use": None},
    "underrun": {"settings": {"underrun": 15}},
}
PRESSES = {
    **{scheme: press_for(scheme) for scheme in SCHEMES},
    **{name: worked_press(type=name, **BY_TYPE) for name in PRESS_TYPES},
    **{name: worked_press(**option) for name, option in OPTIONS.items()},
}
every_press = pytest.mark.parametrize("press", PRESSES.values(), ids=PRESSES)
every_press_in_ci = pytest.mark.parametrize("press", one_in(4, PRESSES.values()), ids=PRESSES)


def drives(press):
    """A design of each arrangement of the press's scheme."""
    return [plausible_design(layout) for layout in layouts(press, press.schemes[0])]


def sizes_of(design):
    return [name for name in design if VARIABLES[name].kind == "number"]


def worked_out(text):
    """The value of a calculation as the report prints it."""
    text = re.sub(r"\|(.+)\|", r"abs(\1)", text)
    for printed, python in {
        "·": "*",
        "−": "-",
        "²": "**2",
        "³": "**3",
        "^": "**",
        "√": "sqrt",
        "π": "pi",
    }.items():
        text = text.replace(printed, python)
    return eval(text, {"sqrt": math.sqrt, "pi": math.pi, "tanh": math.tanh})


@every_press_in_ci
def test_every_arrangement_is_checked_and_weighed_whole(press):
    for design in drives(press):
        drive = evaluate(press, design)
        assert not drive.unchecked
        assert all(np.isfinite(check.record()["value"]) for check in drive.checks.values())
        assert all(mass[0] > 0 for mass in drive.masses_kg.values())
        again = evaluate(press, drive.design())
        assert (again.mass_kg, again.utilisation) == (drive.mass_kg, drive.utilisation)


@every_press
def test_each_calculation_gives_its_checks_value(press):
    for name, check in evaluate(press, drives(press)[-1]).checks.items():
        record = check.record()
        assert check.formula or check.geometry, name
        if check.formula:
            exact = re.sub(
                r"\{(.+?)\}", lambda term, terms=record["terms"]: f"({terms[term[1]]})", check.formula
            )
            assert worked_out(exact) == pytest.approx(record["value"], rel=1e-9), name
            assert worked_out(record["calculation"]) == pytest.approx(record["value"], rel=0.01, abs=1e-3), (
                name
            )


@every_press_in_ci
def test_a_batch_equals_its_designs_one_by_one(press):
    random, design = np.random.default_rng(1), drives(press)[-1]
    batch = design | {name: design[name] * random.uniform(0.85, 1.03, 4) for name in sizes_of(design)}
    batch["shaft_steel"] = random.choice(VARIABLES["shaft_steel"].choices, 4)
    together = evaluate(press, batch)
    for index in range(4):
        alone = evaluate(press, {name: np.broadcast_to(value, 4)[index] for name, value in batch.items()})
        np.testing.assert_allclose(together.mass_kg[index], alone.mass_kg[0], rtol=1e-9)
        for name, check in alone.checks.items():
            found = np.broadcast_to(together.checks[name].utilisation, 4)[index]
            np.testing.assert_allclose(found, check.utilisation, rtol=1e-7, err_msg=name)


@every_press
def test_the_corner_angles_never_fail_what_the_fine_grid_passes(press):
    design = drives(press)[0]
    fine, corners = evaluate(press, design), evaluate(press, design, step_deg=None)
    for name, check in corners.checks.items():
        assert check.utilisation <= fine.checks[name].utilisation * (1 + 1e-9), name


@every_press
def test_a_design_can_be_described(press):
    drive = evaluate(press, drives(press)[0])
    diagrams, deflections = description.shaft_diagrams(drive), description.deflections_mm(drive)
    assert np.isfinite(list(diagrams.values())).all()
    assert max(diagrams["bending_knm"]) > 0
    assert min(deflections.values()) > 0
    assert all(each["temperature_c"] > 20 for each in description.plain_bearing_friction(drive))
    assert len(description.rolling_bearings(drive)) == drive.layout.stages


@pytest.mark.parametrize("press_type", PRESS_TYPES)
def test_the_torque_arm_grows_with_friction(press_type):
    random = np.random.default_rng(2)
    angles, journals = random.uniform(0, np.pi / 2, (20, 1)), random.uniform(40, 600, 20)
    arms = []
    for friction in np.sort(random.uniform(0, 0.15, 6)):
        press = worked_press(type=press_type, friction=friction, **BY_TYPE)
        arms.append(
            press.linkage.motion(angles).torque_arm(crank_friction_arm(press, journals, 1.4 * journals))
        )
    assert np.all(np.diff(arms, axis=0) > 0)


@pytest.mark.parametrize("option", ["helical", "closed herringbone", "internal", "handbook"])
def test_a_wider_gear_is_never_weaker(option):
    random, count = np.random.default_rng(3), 2000
    gears = {
        "module_1": random.choice(series.MODULES[:8], count),
        "pinion_teeth_1": random.integers(12, 40, count),
        "wheel_teeth_1": random.integers(50, 150, count),
        "pinion_shift_1": random.choice([0, 0.2, 0.4], count),
        "pinion_material_1": random.choice(GEAR_MATERIALS.keys, count),
        "wheel_material_1": random.choice(GEAR_MATERIALS.keys, count),
    }
    width = random.uniform(40, 300, count)
    narrow, wide = (
        evaluate(PRESSES[option], WORKED_DESIGN | gears | {"face_width_1": each}, step_deg=None)
        for each in (width, width + random.uniform(0, 50, count))
    )
    for name in (name for name in narrow.curves if name.startswith("gear_1")):
        assert np.isfinite(narrow.checks[name].utilisation).mean() > 0.3
        assert np.all(wide.checks[name].utilisation <= narrow.checks[name].utilisation), name


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_larger_force_never_eases_the_shaft_or_the_gears(scheme):
    press = PRESSES[scheme]
    design = evaluate(press, drives(press)[-1]).design()
    light, heavy = evaluate(press, design), evaluate(press.changed(force=1.2e6), design)
    assert all(heavy.checks[name].utilisation > light.checks[name].utilisation for name in light.curves)


@pytest.fixture(scope="module")
def passing():
    design = evaluate(worked_press(), SOUND_DESIGN).design()
    assert evaluate(worked_press(), design).feasible[0]
    return design


@pytest.mark.parametrize("nonsense", [np.nan, np.inf, 0, -100])
def test_no_impossible_size_counts_as_a_pass(passing, nonsense):
    numbers = [name for name in passing if VARIABLES[name].kind != "choice"]
    names = [name for name in numbers if name not in ("gear_stages", "clutch_shaft")]
    spoilt = {name: np.where(np.array(names) == name, nonsense, passing[name]) for name in names}
    assert np.all(evaluate(worked_press(), passing | spoilt).utilisation == np.inf)


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"belt_length": 2240}, "belt.least_centres"),
        ({"motor_pulley": 40}, "belt.traction"),
        ({"pinion_teeth_1": 11}, "gear_1.pinion_bending"),
        ({"pinion_material_1": "SCh24"}, "gear_1.pinion_bending"),
        ({"pinion_material_1": "textolite", "wheel_material_1": "textolite"}, "gear_1.contact_peak"),
        ({"countershaft_steel_1": "20Kh", "countershaft_diameter_1": 125}, "countershaft_1.static"),
        ({"fillet_radius": 3.7}, "main_shaft.fillet"),
    ],
)
def test_a_design_outside_a_formulas_range_fails(passing, change, check):
    assert check in failing(evaluate(worked_press(), passing | change))


@pytest.mark.parametrize("at_least", [False, True])
@pytest.mark.parametrize(("value", "limit"), [(np.nan, 1), (1, np.nan), (-1, 1), (1, -1), (-1, -2), (0, 0)])
def test_a_check_of_nonsense_fails(value, limit, at_least):
    assert Check("any", "Any", value, limit, at_least=at_least).utilisation == np.inf


def test_a_design_with_nothing_to_check_does_not_pass():
    assert not evaluate(worked_press(), {}).feasible[0]


def test_the_example_in_evaluates_docstring():
    assert doctest.testmod(evaluation) == (0, 7)


def test_an_evaluation_is_freed_without_the_cycle_collector():
    """A search makes thousands of batches, and the command line collects cycles only rarely."""

    def alive():
        return sum(isinstance(each, ShaftLoads) for each in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = alive()
        evaluate(worked_press(), SOUND_DESIGN)
        assert alive() == before
    finally:
        gc.enable()
