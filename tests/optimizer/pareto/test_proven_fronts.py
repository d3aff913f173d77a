"""Proven fronts against brute force, which lists every variable and rates each design as ``check`` does."""

from functools import cache

import numpy as np
import pytest
from small_spaces import every_passing, random_press, small_space, some_design

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.analysis import rating
from crankpress.model.analysis.in_time import failing_in_time
from crankpress.model.press.schemes import SCHEMES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import FalseBound
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.pareto import find_front, staircase
from crankpress.optimizer.pareto.epsilon_constraint import under_limits
from crankpress.optimizer.pareto.staircase import Staircase, Step
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.space import Space

PROVE = SearchOptions(jobs=1, prove=True)
PRESS = Press(PressSpec(1e6, 130, 40, type="open-two-column"))
SIGNS = {"force": 1, "reserve": 1, "belt_life": 1, "size": -1, "motor_power": -1}
# A shaft with strength to spare, and few enough choices besides for a search of a moment.
FIXED = {
    **{"scheme": "single-throw-gear", "gear_stages": 1, "clutch_shaft": 1, "journal_diameter": 170},
    **{"journal_length": 300, "pin_diameter": 210, "pin_length": 220, "web_thickness": 120, "web_width": 280},
    **{"seat_diameter": 160, "seat_length": 200, "fillet_radius": 12, "shaft_steel": "40KhN-improved"},
    **{"module_1": 12, "pinion_teeth_1": 19, "pinion_material_1": "40Kh-improved", "wheel_material_1": "35L"},
    **{"countershaft_steel_1": "45-improved", "bearing_1": "spherical-light", "clutch_faces": 4},
    **{"brake_unit": "separate", "belt_section": "B"},
}
# Multiples of the lightest design's value.
HARDER = {"force": 1.04, "reserve": 1.05, "belt_life": 3, "size": 0.9, "motor_power": 0.9}


def passes(press, design):
    result = evaluate(press, design)
    return result.feasible[0] and not failing_in_time(result)


def value_of(press, design, name):
    if name == "force":
        return rating.largest_force(press, design).value / 1000
    result = evaluate(press, design)
    if name == "reserve":
        return result.least_permissible_force[0] / press.force
    if name == "belt_life":
        return min(result.checks[each].value[0] for each in ("belt.life", "belt.tensioned_life"))
    if name == "motor_power":
        return design["motor_power"]
    wheels = [value[0] for key, value in result.figures.items() if key.endswith(".wheel_diameter_mm")]
    return max([design["flywheel_diameter"], *wheels])


def true_staircase(press, narrowing, name):
    """Masses and values. For the force, only a design that may beat the lighter ones is rated in full."""
    steps = []
    for mass, design in sorted(every_passing(press, narrowing), key=lambda each: each[0]):
        if steps and name == "force" and fails_at(press, design, steps[-1][1] * 1000.1):
            continue
        value = value_of(press, design, name)
        if (not steps or SIGNS[name] * value > SIGNS[name] * steps[-1][1]) and passes(press, design):
            steps.append((mass, value))
    return np.array(steps)


def fails_at(press, design, force):
    checks = evaluate(rating.at_force(press, force), design, step_deg=None).checks
    sure = ("clutch.torque", "flywheel.inertia", "gear_1.pinion_bending", "countershaft_1.slope")
    return any(checks[name].utilisation[0] > 1 for name in sure if name in checks)


def assert_is_the_staircase(front, true, name):
    sign, (masses, values) = SIGNS[name], front.values.T
    for mass, value, bound_kg in zip(masses, values, front.bounds_kg, strict=True):
        least = true[sign * true[:, 1] >= sign * value - 1e-9 * value, 0].min()
        assert bound_kg <= least * (1 + 1e-9)
        assert not front.proven or mass == pytest.approx(least, rel=1e-9)
    for mass, value in true if front.proven else ():
        assert ((masses <= mass * (1 + 1e-9)) & (sign * np.log(values / value) >= -np.log(1.005))).any()
    assert (np.abs(np.diff(np.log(values))) >= np.log(1.001)).all()


@cache
def narrowing(name):
    """Every mixture of the lightest design and a better one. So the front has steps, whatever the model."""
    space = Space(PRESS, {key: (value,) for key, value in FIXED.items()})
    lightest = BranchAndBound(space).run(5).best.design
    limit = HARDER[name] * value_of(PRESS, lightest, name)
    better = BranchAndBound(under_limits(space, {name: limit})).run(5).best.design
    return {key: tuple(dict.fromkeys((lightest[key], better[key]))) for key in lightest}


@pytest.mark.parametrize(
    "name", [each if each == "size" else pytest.param(each, marks=pytest.mark.environment) for each in SIGNS]
)
def test_a_proven_front_is_the_true_staircase(name):
    front = find_front(PRESS, narrowing(name), ["mass", name], PROVE)
    true = true_staircase(PRESS, narrowing(name), name)
    assert front.proven and len(true) > 1
    assert_is_the_staircase(front, true, name)
    assert front.forces_kn[-1] == pytest.approx(value_of(PRESS, front.designs[-1], "force"), rel=1e-12)


@pytest.mark.environment
@pytest.mark.parametrize("seed", range(8))
def test_no_bound_is_false_in_a_random_small_space(seed):
    rng, name = np.random.default_rng(seed), ["force", "reserve", "force", "belt_life"][seed % 4]
    press = random_press(rng, list(SCHEMES)[5 * seed % len(SCHEMES)])
    # Made for more force, so that the designs round it have something to trade.
    while not (design := some_design(rng, Space(press).harder({"force": 1.05 * press.force}).press)):
        press = random_press(rng, press.schemes[0].name)
    listed = small_space(rng, press, design, most=200)
    front, true = find_front(press, listed, ["mass", name], PROVE), true_staircase(press, listed, name)
    assert front.proven or press.spec.safety_coupling != "none"
    if len(true):
        assert_is_the_staircase(front, true, name)
    else:
        assert not front.designs


@pytest.mark.environment
def test_no_size_for_more_force_beats_a_step_in_a_whole_space():
    press = Press(PressSpec(250e3, 65, 130))
    step = staircase.solve(Space(press), "force", 300, np.inf, Clock())
    assert step.value >= 300 and step.bound_kg == pytest.approx(step.mass_kg)
    sized = find_lightest(rating.at_force(press, 300.1e3), options=SearchOptions(jobs=1, explain=False))
    assert passes(press, sized.design) and value_of(press, sized.design, "force") >= 300
    assert sized.mass_kg >= step.bound_kg * (1 - 1e-9)


class Stop(Exception):
    pass


@pytest.mark.environment
def test_a_stopped_proof_repeats_no_step_and_ends_alike_on_two_cores(tmp_path, monkeypatch):
    names, journal = ["mass", "force"], tmp_path / "study.log"
    solve, solved = staircase.solve, []
    with monkeypatch.context() as patch:
        patch.setattr(staircase, "solve", lambda *each: solved.append(each[2]) or solve(*each))
        unbroken, every = find_front(PRESS, narrowing("force"), names, PROVE), solved[:]

        def stop(progress):
            if len(solved) == len(every) + 2:
                raise Stop

        with pytest.raises(Stop):
            find_front(
                PRESS,
                narrowing("force"),
                names,
                SearchOptions(jobs=1, prove=True, storage=journal, progress=stop),
            )
        resumed = find_front(
            PRESS, narrowing("force"), names, SearchOptions(jobs=1, prove=True, storage=journal)
        )
    assert solved == 2 * every and len(every) > 2
    shared = find_front(PRESS, narrowing("force"), names, SearchOptions(jobs=2, prove=True))
    assert unbroken.designs == resumed.designs == shared.designs
    assert unbroken.bounds_kg == resumed.bounds_kg == shared.bounds_kg
    hurried = SearchOptions(jobs=1, prove=True, storage=journal, time_limit=1e-6)
    assert find_front(PRESS, narrowing("force"), names, hurried).designs == unbroken.designs


def test_a_proof_that_runs_out_of_time_claims_none(monkeypatch):
    def run_out(progress):
        # Only the front's own steps tell no mass.
        if progress.phase == "Proving" and progress.mass_kg is None:
            monkeypatch.setattr(Clock, "is_up", True)

    options = SearchOptions(jobs=1, prove=True, time_limit=1e6, progress=run_out)
    front = find_front(PRESS, narrowing("size"), ["mass", "size"], options)
    assert (front.proven, front.out_of_time, len(front.designs)) == (False, True, 1)


def stairs(*steps):
    """Of reserve, from 100 kg at 1.0 to an end at 1.01. Each step is a limit, a bound, a value and a mass."""
    made = Staircase("reserve", Step(None, 100, {"made": "up"}, 1.0, 100), [], 1.01)
    made.steps += [Step(limit, bound, {"made": "up"}, value, mass) for limit, bound, value, mass in steps]
    return made


def test_a_proof_needs_every_step_and_every_bound():
    second, third = (1.005, 105, 1.006, 105), (1.01, 110, 1.02, 110)
    for steps, is_proven in (
        ([second, third], True),
        ([third], False),
        ([second], False),
        ([(1.005, 104, 1.006, 105), third], False),
    ):
        assert (made := stairs(*steps)).proves(made.steps) == is_proven
    assert not (made := stairs(second, third)).proves(made.steps[::2])


def test_a_design_below_an_easier_steps_bound_voids_the_proof():
    with pytest.warns(FalseBound):
        assert not stairs((1.005, 105, 1.006, 105), (1.01, 103, 1.02, 103)).is_sound()
