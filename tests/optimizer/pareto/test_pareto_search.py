"""Fronts against brute force: every design of a small space goes through ``evaluate`` on the fine grid."""

from dataclasses import replace
from functools import cache

import moocore
import numpy as np
import pytest
from lanes import one_in

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.analysis import rating
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.pareto import OBJECTIVES, exploring, find_front, objective_values
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.allowed import Range
from crankpress.optimizer.space.lattice import Lattice
from crankpress.optimizer.space.space import Space

PRESS = Press(PressSpec(1e6, 130, 40, type="open-two-column", scheme=("single-throw-gear",)))
FIXED = {
    **{"gear_stages": 1, "clutch_shaft": 1, "journal_length": 260, "pin_diameter": 200, "pin_length": 210},
    **{"web_thickness": 110, "web_width": 280, "seat_diameter": 150, "seat_length": 200, "fillet_radius": 12},
    **{"module_1": 16, "pinion_material_1": "40Kh-improved", "wheel_material_1": "35L"},
    **{"countershaft_diameter_1": 140, "countershaft_steel_1": "45-improved", "bearing_1": "spherical-light"},
    **{"clutch_faces": 8, "motor_speed": 969, "belt_section": "B", "brake_unit": "separate"},
}
FREE = {
    "journal_diameter": (160, 170),
    "shaft_steel": ("45-normalised", "40KhN-improved"),
    "pinion_teeth_1": (17, 18, 19),
    "wheel_teeth_1": tuple(range(68, 84, 2)),
    "face_width_1": (160, 170, 180),
    "motor_power": (5.5, 7.5),
    "motor_pulley": (224, 280),
    "belt_length": (5600, 6300),
    "belt_count": (2, 3),
    "flywheel_diameter": (1100, 1150, 1450, 1500, 1600),
    "flywheel_width": (160,),
}
NARROWING = {name: (value,) for name, value in FIXED.items()} | FREE
SIGNS = {"mass": 1, "cost": 1, "size": 1, "motor_power": 1, "reserve": -1, "belt_life": -1, "underrun": -1}
SETS = ["mass,reserve", "cost,reserve", "mass,belt_life", "size,belt_life", "mass,reserve,belt_life"]
SETS += ["cost,motor_power,size"]


def combinations(free):
    grids = np.meshgrid(*map(np.array, free.values()), indexing="ij")
    return {name: grid.ravel() for name, grid in zip(free, grids, strict=True)}


def measured(result):
    """The objectives, read from a result without the search's help."""
    design = result.variables
    wheel = design["module_1"] * design["wheel_teeth_1"] / np.cos(result.layout.helix_angle(1))
    return {
        "mass": result.mass_kg,
        "cost": result.cost,
        "reserve": result.least_permissible_force / 1e6,
        "belt_life": np.minimum(
            *(result.checks[name].value for name in ("belt.life", "belt.tensioned_life"))
        ),
        "motor_power": design["motor_power"],
        "size": np.maximum(wheel, design["flywheel_diameter"]),
    }


@cache
def every_passing():
    result = evaluate(PRESS, FIXED | combinations(FREE))
    return {name: values[result.feasible] for name, values in measured(result).items()}


def true_front(names):
    return moocore.filter_dominated(np.column_stack([SIGNS[name] * every_passing()[name] for name in names]))


def share_of_hypervolume(points, true):
    best, extent = true.min(axis=0), np.maximum(np.ptp(true, axis=0), 1e-9)
    found, whole = (
        moocore.hypervolume(np.maximum((each - best) / extent, 0), ref=[1.1] * len(best))
        for each in (points, true)
    )
    return found / whole


def signed(front, names):
    return front.values * [SIGNS[name] for name in names]


@pytest.fixture
def searched(monkeypatch):
    """The search of a large space, cut short, in place of enumeration."""
    monkeypatch.setattr(exploring, "MOST_ENUMERATED", 0)
    monkeypatch.setattr(exploring, "budget_for", lambda _: exploring.Budget(steps=4, rungs=4, batches=2))


@pytest.mark.parametrize("objectives", one_in(4, SETS))
def test_a_small_space_gives_its_true_front(objectives):
    names = objectives.split(",")
    front, true = find_front(PRESS, NARROWING, names), true_front(names)
    assert front.exhaustive
    assert len(true) > 1
    shown = signed(front, names)
    assert all(np.isclose(true, point, rtol=1e-9).all(axis=1).any() for point in shown)
    # A point is left out only where one that is shown is as good to 0.1 %.
    for point in true:
        assert (shown <= point + 0.001 * np.abs(point)).all(axis=1).any()
    for heavier, point in enumerate(shown):
        assert (shown[:heavier] - point >= 0.00099 * np.abs(point)).any(axis=1).all()


@pytest.mark.parametrize("objectives", one_in(4, SETS))
def test_the_search_comes_within_a_thousandth_of_the_true_hypervolume(searched, objectives):
    names = objectives.split(",")
    front, true = find_front(PRESS, NARROWING, names, SearchOptions(jobs=1)), true_front(names)
    assert not front.exhaustive
    assert share_of_hypervolume(signed(front, names), true) >= 0.999
    assert moocore.is_nondominated(signed(front, names)).all()
    for design, values in list(zip(front.designs, front.values, strict=True))[::5]:
        result = evaluate(PRESS, design)
        assert result.feasible[0] and not result.unchecked
        assert [measured(result)[name][0] for name in names] == pytest.approx(values, rel=1e-12)


def test_the_light_end_is_the_lightest_design():
    lightest = find_lightest(PRESS, NARROWING, SearchOptions(explain=False))
    assert find_front(PRESS, NARROWING).values[0, 0] == pytest.approx(lightest.mass_kg, rel=1e-12)


@pytest.mark.environment
def test_a_searched_front_ends_with_the_lightest_design_at_its_reach(searched, monkeypatch):
    monkeypatch.setitem(OBJECTIVES, "reserve", replace(OBJECTIVES["reserve"], reach=1.1))
    front, every = find_front(PRESS, NARROWING, options=SearchOptions(jobs=1)), every_passing()
    lightest = find_lightest(PRESS, NARROWING, SearchOptions(explain=False)).design
    reach = 1.1 * measured(evaluate(PRESS, lightest))["reserve"][0]
    assert every["reserve"].max() > front.values[-1, 1] >= reach
    assert front.values[-1, 0] == pytest.approx(every["mass"][every["reserve"] >= reach].min())


@pytest.mark.environment
def test_underruns_are_those_of_the_rating():
    fixed = FIXED | {"journal_diameter": 160, "shaft_steel": "40KhN-improved", "flywheel_diameter": 1500}
    fixed |= {"pinion_teeth_1": 17, "wheel_teeth_1": 77, "motor_power": 11, "motor_pulley": 280}
    fixed |= {"belt_length": 6300, "belt_count": 3, "flywheel_width": 200, "countershaft_diameter_1": 150}
    free = {"clutch_radius": (220, 225, 240), "face_width_1": (160, 180), "flywheel_bore": (1260, 1320)}
    result = evaluate(PRESS, fixed | combinations(free))
    passing = np.flatnonzero(result.feasible)
    rated = np.array([rating.largest_underrun(PRESS, result.design(index)).value for index in passing])
    assert objective_values(result, ["underrun"])[passing, 0] == pytest.approx(rated, rel=2e-3)

    narrowing = {name: (value,) for name, value in fixed.items()} | free
    front = find_front(PRESS, narrowing, ["mass", "underrun"])
    true = moocore.filter_dominated(np.column_stack([result.mass_kg[passing], -rated]))
    assert len(true) > 2
    assert front.values * [1, -1] == pytest.approx(np.unique(true, axis=0))


def test_the_lattice_holds_the_dependent_sizes_of_the_space():
    """With the shaft left free, each crank has its own lengths."""
    loose = {"journal_diameter": (140, 150), "face_width_1": (160,)}
    narrowing = {name: values[:1] for name, values in NARROWING.items()} | loose
    for name in ("journal_length", "pin_diameter", "pin_length", "seat_diameter"):
        del narrowing[name]
    space = Space(PRESS, narrowing)
    (layout,) = space.layouts
    lattice, scheme = Lattice(space, layout, free_sizes=False), layout.scheme
    names = ("journal_diameter", "pin_diameter", "journal_length", "pin_length", "seat_diameter")
    expected = {
        (journal, pin, length, pin_length, seat)
        for journal in (140, 150)
        for pin in space.pins(scheme, journal)
        for length in space.dimension(scheme, "journal_length", journal, pin)
        for pin_length in space.dimension(scheme, "pin_length", journal, pin)
        for seat in space.dimension(scheme, "seat_diameter", journal, pin)
    }

    def sizes(places):
        return list(zip(*(lattice.variables(places)[name] for name in names), strict=True))

    assert sorted(sizes(np.vstack(list(lattice.every(70))))) == sorted(expected)
    anything = np.random.default_rng(0).integers(-3, 12, (5000, len(lattice.values)))
    assert set(sizes(lattice.confined(anything))) <= expected
    assert all((lattice.confined(places) == places).all() for places in lattice.every(100))


class Stop(Exception):
    pass


@pytest.mark.environment
def test_a_stopped_search_goes_on_to_the_same_front(searched, tmp_path):
    wide = NARROWING | {"flywheel_diameter": Range(1200, 1800), "wheel_teeth_1": Range(60, 100)}
    wide |= {
        "module_1": (12, 16),
        "face_width_1": Range(140, 180),
        "countershaft_diameter_1": Range(110, 150),
    }
    names, journal, steps = ["mass", "reserve", "belt_life"], tmp_path / "study.log", []
    unbroken = find_front(PRESS, wide, names, SearchOptions(seed=3, jobs=1))

    def stop(progress):
        if progress.phase == "Tracing the front" and progress.done == 0.75:
            raise Stop

    with pytest.raises(Stop):
        find_front(PRESS, wide, names, SearchOptions(seed=3, jobs=2, storage=journal, progress=stop))
    journal.write_bytes(journal.read_bytes()[:-40])
    resumed = find_front(PRESS, wide, names, SearchOptions(seed=3, storage=journal, progress=steps.append))
    # The torn record costs its own step, and no other.
    assert [step.done for step in steps if step.phase == "Tracing the front"] == [0.5, 0.75]
    assert resumed.designs == unbroken.designs


def test_a_time_limit_leaves_the_front_so_far(searched, monkeypatch):
    def run_out(progress):
        if progress.phase == "Tracing the front":
            steps.append(progress.done)
            monkeypatch.setattr(exploring.Clock, "is_up", len(steps) > 1)

    steps = []
    front = find_front(PRESS, NARROWING, options=SearchOptions(jobs=1, time_limit=1e6, progress=run_out))
    assert steps == [0, 0.25]
    assert front.out_of_time and len(front.designs) > 1


def test_nothing_feasible_gives_no_point():
    front = find_front(PRESS, NARROWING | {"journal_diameter": (80,)}, options=SearchOptions(explain=False))
    assert (front.designs, front.knee, front.infeasible) == ([], None, True)


@pytest.mark.parametrize("names", [["mass"], ["mass", "mass"], ["mass", "beauty"]])
def test_bad_objectives_are_refused(names):
    with pytest.raises(ValueError, match="two or three"):
        find_front(PRESS, NARROWING, names)
