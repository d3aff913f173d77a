"""The proof with several operations, against brute force: each design tried with ``evaluate`` alone."""

import math
from dataclasses import replace

import numpy as np
import pytest
from small_spaces import lightest_by_brute_force, small_space, some_design

from crankpress.model import Press, evaluate
from crankpress.model.parts import energy
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.space import Space
from crankpress.studies.brief import read_brief

# A deep, seldom draw asks most of the flywheel, and a fast cut most of the motor.
CUP = {"kind": "drawing", "diameter": 70, "depth": 35, "thickness": 1.5, "material": "brass"}
DISC = {"kind": "blanking", "diameter": 110, "thickness": 2.5, "material": "mild-steel"}
BEND = {"kind": "bending", "length": 500, "thickness": 3, "material": "mild-steel"}
CASES = {
    "one stage": ({"rate": 50}, [(CUP, 6), (DISC, 50), (BEND, 18)]),
    "no gears": ({"rate": 130, "scheme": "single-throw-flywheel"}, [(CUP, 4), (DISC, 130), (BEND, 10)]),
    "all continuous": ({"rate": 55, "continuous": True}, [(DISC, None), (CUP, None)]),
    "two stages": ({"rate": 16, "force": "1.6 MN", "stroke": 160}, [(DISC, 16), (CUP, 3), (BEND, 9)]),
    "no dependence on the order": ({"rate": 50, "clutch": "cone"}, [(BEND, 10), (DISC, 50), (CUP, 3)]),
}


def press_of(case):
    press, operations = CASES[case]
    tables = [each | {"parts_per_minute": rate} for each, rate in operations]
    return read_brief(
        {"press": {"force": "500 kN", "stroke": 80, "nominal_underrun": 4} | press, "operation": tables}
    ).press


@pytest.mark.parametrize(
    "case",
    [pytest.param(case, marks=() if case == "one stage" else pytest.mark.environment) for case in CASES],
)
def test_the_optimum_of_small_spaces_is_that_of_brute_force(case):
    rng, press = np.random.default_rng(len(case)), press_of(case)
    design, found = some_design(rng, press), 0
    for _ in range(3):
        narrowing = small_space(rng, press, design, most=8000)
        lightest, _ = lightest_by_brute_force(press, narrowing)
        space, found = Space(press, narrowing), found + math.isfinite(lightest)
        outcome = find_lightest(press, narrowing, SearchOptions(jobs=1, explain=False))
        assert (outcome.mass_kg or math.inf, outcome.lower_bound_kg) == pytest.approx(
            (lightest,) * 2, rel=1e-7
        )
        # With the cutoff a hair above the optimum, any bound that overshoots loses it.
        tight = BranchAndBound(space, cutoff_kg=lightest * (1 + 1e-7), gap=1e-9).run(math.inf)
        assert (tight.best.mass_kg if tight.best else math.inf) == pytest.approx(lightest, rel=1e-7)
    assert found


def test_the_power_unit_for_all_is_the_lightest_that_passes_each_operation_by_itself():
    """Here brute force sees one operation at a time, so it shares no code that joins them."""
    press = press_of("one stage")
    design = some_design(np.random.default_rng(1), press)
    narrowing = {
        name: (value,) for name, value in design.items() if name not in ("flywheel_bore", "flywheel_web")
    }
    powers = tuple(round(design["motor_power"] * share, 2) for share in (0.7, 0.85, 1, 1.2, 1.5))
    widths = tuple(design["flywheel_width"] + step for step in (-10, -5, 0, 10, 20))
    bores = tuple(design["flywheel_bore"] + step for step in range(-40, 25, 5))
    narrowing |= {"motor_power": powers, "flywheel_width": widths, "flywheel_bore": bores}
    narrowing["flywheel_web"] = (design["flywheel_web"],)
    grids = np.meshgrid(powers, widths, bores)
    batch = design | dict(
        zip(("motor_power", "flywheel_width", "flywheel_bore"), map(np.ravel, grids), strict=True)
    )

    of_energy = ("motor.power", "flywheel.inertia", "motor.heating")
    together = evaluate(press, batch)
    alone = [
        evaluate(Press(replace(press.spec, operations=(each,))), batch) for each in press.spec.operations
    ]
    hardest = set()
    for name in of_energy:
        used = np.array([np.broadcast_to(each.checks[name].utilisation, together.size) for each in alone])
        assert together.checks[name].utilisation == pytest.approx(used.max(axis=0), rel=1e-9)
        hardest |= set(used.argmax(axis=0))
    assert len(hardest) > 1

    passes = np.all([each.checks[name].utilisation <= 1 for each in alone for name in of_energy], axis=0)
    for name, check in together.checks.items():
        passes &= name in of_energy or check.utilisation <= 1
    outcome = find_lightest(press, narrowing, SearchOptions(jobs=1, explain=False))
    assert outcome.mass_kg == pytest.approx(together.mass_kg[passes].min(), rel=1e-7)


@pytest.mark.parametrize("stages", [0, 1, 2])
def test_a_rounded_work_never_asks_more_of_any_operation(stages):
    """The bounds round the one number down, and may leave the gears' loss in it."""
    press = press_of("one stage")
    for arm in (3.0, 9.0, 25.0):
        real = [energy.working_stroke_j(run, arm) for run in press.runs]
        covering = energy.covering_work_j(press, arm)
        assert energy.works_of_runs_j(press, covering) == pytest.approx(real, rel=1e-12)
        efficiency = press.settings.gear_efficiency**stages
        for bound, work in zip(
            energy.works_of_runs_j(press, 0.97 * covering / efficiency), real, strict=True
        ):
            assert 0.97 * work * (1 - 1e-12) <= bound <= work / efficiency
