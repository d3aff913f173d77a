"""The proof against brute force: every design of a small space, tried with ``evaluate`` alone."""

import math
from functools import cache

import numpy as np
import pytest
from small_spaces import every_passing, lightest_by_brute_force, random_press, small_space, some_design

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.analysis.description import deflections_mm
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import series
from crankpress.model.parts.gears import TEETH
from crankpress.model.press.schemes import SCHEMES
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound
from crankpress.optimizer.branching.frontier import root
from crankpress.optimizer.branching.tree import Tree
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.allowed import Range
from crankpress.optimizer.space.outside import outside, searched_values
from crankpress.optimizer.space.space import BY_RULE, Space


def feasible_case(scheme, seed):
    for attempt in range(5):
        rng = np.random.default_rng([seed, attempt])
        press = random_press(rng, scheme)
        if design := some_design(rng, press):
            return rng, press, design
    pytest.fail(f"no press of {scheme} was feasible")


@pytest.mark.parametrize(
    ("seed", "scheme"),
    [
        pytest.param(seed, scheme, marks=() if seed in (1, 13) else pytest.mark.environment)
        for seed, scheme in enumerate(SCHEMES)
    ],
)
def test_the_optimum_of_small_random_spaces(seed, scheme, monkeypatch):
    rng, press, design = feasible_case(scheme, seed)
    for name, value in {
        "FIRST_TRIAL_EFFORT": 1e-6,
        "TRIAL_EFFORT": 1e-6,
        "FEW_ROWS": 0,
        "FIRST_WIDTH": 2,
    }.items():
        monkeypatch.setattr(tuning, name, value)
    for attempt in range(4):
        narrowing = small_space(rng, press, design, most=12_000)
        lightest, _ = lightest_by_brute_force(press, narrowing)
        space = Space(press, narrowing)

        # At no moment, in a search or in a proof, does a bound pass the optimum.
        for search in (BranchAndBound(space), proof := BranchAndBound(space, gap=1e-9)):
            while not search.is_finished:
                assert search.run(search.effort + 1e-6).lower_bound_kg <= lightest * (1 + 1e-9)
        assert proof.lower_bound_kg == pytest.approx(lightest, rel=1e-7)
        assert not proof.open_kg
        assert (proof.best is None) == math.isinf(lightest)
        if proof.best:
            result = evaluate(press, proof.best.design)
            assert result.feasible[0]
            assert not result.unchecked
            assert result.mass_kg[0] == pytest.approx(lightest, rel=1e-7)

        # So does the whole search, though it halves every cell after its first pass.
        if not attempt:
            outcome = find_lightest(press, narrowing, SearchOptions(jobs=1, explain=False))
            assert (outcome.mass_kg or math.inf, outcome.lower_bound_kg) == pytest.approx(
                (lightest,) * 2, rel=1e-7
            )
            assert outcome.lower_bound_kg == math.inf or evaluate(press, outcome.design).feasible[0]

        # With the cutoff a hair above the optimum, any bound that overshoots loses it.
        tight = BranchAndBound(space, cutoff_kg=lightest * (1 + 1e-7), gap=1e-9).run(math.inf)
        assert (tight.best.mass_kg if tight.best else math.inf) == pytest.approx(lightest, rel=1e-7)


def test_the_optimum_under_a_limit_on_the_deflection():
    rng, free = np.random.default_rng(0), Press(PressSpec(0.4e6, 60, 130, scheme=("single-throw-flywheel",)))
    design = some_design(rng, free)
    narrowing = {name: (value,) for name, value in ({"brake_radius": 100} | design).items()}
    for name in ("clutch_radius", "flywheel_width", "seat_length"):
        narrowing[name] = tuple(design[name] + step for step in (0, 10, 20))
    narrowing["flywheel_bore"] = (design["flywheel_bore"] - 20,)
    narrowing["brake_torque"] = (design["brake_torque"], 1.2 * design["brake_torque"])
    narrowing["motor_power"] = (design["motor_power"], 1.3 * design["motor_power"])
    narrowing["fillet_radius"] = (design["fillet_radius"], design["fillet_radius"] + 1)
    for name in ("journal_diameter", "pin_diameter", "seat_diameter"):
        narrowing[name] = tuple(design[name] + step for step in (0, 5, 10))
    narrowing["web_width"] = (design["web_width"] + 20,)
    softest = find_lightest(free, narrowing, SearchOptions(jobs=1, explain=False)).design
    press = free.with_settings(shaft_deflection=0.95 * deflections_mm(evaluate(free, softest))["hinged"])
    lightest, _ = lightest_by_brute_force(press, narrowing)
    assert lightest_by_brute_force(free, narrowing)[0] < lightest < math.inf
    outcome = find_lightest(press, narrowing, SearchOptions(jobs=1, explain=False))
    assert (outcome.mass_kg, outcome.lower_bound_kg) == pytest.approx((lightest,) * 2, rel=1e-7)


def test_a_shaft_that_thickens_under_the_next_wheel_is_counted_once():
    """Between inner pinions' bearings, both the shaft's own bound and the next stage's see it thicken."""
    press = Press(PressSpec(4668e3, 280, 18, type="closed", scheme=("gear-eccentric-axle",)))
    cell = {"gear_stages": (2,), "clutch_shaft": (1,), "journal_diameter": (360,)}
    cell |= {"module_1": (25,), "pinion_teeth_1": (21,), "wheel_teeth_1": (110,), "face_width_1": (250,)}
    design = BranchAndBound(Space(press, cell)).run_to_first(3).best.design
    narrowing = {name: (value,) for name, value in ({"brake_radius": 100} | design).items()}
    narrowing["countershaft_diameter_1"] = tuple(series.between(100, 400).tolist())
    lightest, _ = lightest_by_brute_force(press, narrowing)
    tree, rows = Tree(Space(press, narrowing), Space(press, narrowing).layouts[0]), root()
    with np.errstate(all="ignore"):
        for depth in range(len(tree.levels)):
            rows = tree.children(depth, rows, math.inf)
            if list(tree.levels[depth].chooses) == ["pinion_material_1", "wheel_material_1"]:
                # A weaker bound is still a bound, and leaves the shaft room to thicken.
                weaker = {
                    "countershaft_diameter_1": 200.0,
                    "kg_countershaft_1": rows["kg_countershaft_1"] / 3,
                }
                rows = rows.having(weaker)
            assert rows["bound"].min() <= lightest * (1 + 1e-9)


def variants_that_pass(rng, space, design):
    """Of the design, with other widths, teeth and lengths. ``evaluate`` alone judges them."""
    scheme, count = SCHEMES[design["scheme"]], 3000
    batch = {name: value for name, value in design.items() if name not in BY_RULE}
    for name in batch:
        if name.endswith("_length") and name in scheme.dimensions:
            sizes = space.dimension(scheme, name, design["journal_diameter"], design["pin_diameter"])
        elif name.startswith(("face_width", "wheel_teeth", "countershaft_diameter")):
            sizes = space.values(name)
        else:
            continue
        batch[name] = sizes.take(
            sizes.searchsorted(design[name]) + rng.choice([-1, 0, 0, 0, 1, 2], count), mode="clip"
        )
    result = evaluate(space.press, batch, step_deg=2.0, sizes=space.sizes)
    for index in np.flatnonzero(result.feasible)[:6]:
        if (own := evaluate(space.press, result.design(index))).feasible[0]:
            yield own.design(), own.mass_kg[0]


@pytest.mark.parametrize(
    ("scheme", "stages", "settings"),
    [
        ("gear-eccentric-pin", 2, {}),
        pytest.param("gear-eccentric-pin", 2, {"wheel_disc": 0.9}, marks=pytest.mark.environment),
        *(
            pytest.param(name, stages, {}, marks=pytest.mark.environment)
            for name in (
                "single-throw-gear",
                "single-throw-twin-gear",
                "gear-eccentric-axle",
                "single-throw-inner-gear",
            )
            for stages in (1, 2, 3)
        ),
    ],
)
def test_no_bound_drops_a_design_that_passes_among_all_the_usual_sizes(scheme, stages, settings):
    """Small spaces have few widths and lengths, so their bounds seldom stand in for one another."""
    press = Press(
        PressSpec(2.5e6, 250, (45, 20, 10)[stages - 1], type="closed", scheme=(scheme,), settings=settings)
    )
    space = Space(press, {"gear_stages": (stages,), "clutch_shaft": (stages,)})
    design = BranchAndBound(space).run_to_first(10).best.design
    tree = Tree(space.focused({"journal_diameter": (design["journal_diameter"],)}), space.layouts[0])
    variants = list(variants_that_pass(np.random.default_rng(0), space, design))
    assert variants
    for variant, mass_kg in variants:
        rows = root()
        for depth, level in enumerate(tree.levels):
            with np.errstate(all="ignore"):
                rows = tree.children(depth, rows, mass_kg * (1 + 1e-7))
            for name in level.chooses:
                if rows.size and name.startswith((*TEETH, *space.layouts[0].scheme.dimensions)):
                    rows = rows.where(rows[name] == variant[name])
            assert rows.size, (depth, variant)
            # All the rows would not fit in memory. Fewer can only make the test harder to pass.
            sizes = [name for name, value in variant.items() if name in rows and not isinstance(value, str)]
            unlike = sum((rows[name] != variant[name] for name in sizes), np.zeros(rows.size))
            rows = rows.take(np.lexsort([rows["bound"], unlike])[:100])


@pytest.mark.parametrize(
    "duty", [(250e3, 65, 120, "single-throw-flywheel"), (400e3, 80, 60, "single-throw-gear")]
)
@pytest.mark.parametrize(
    "free",
    [
        ("flywheel_width", "flywheel_bore", "flywheel_diameter"),
        ("clutch_faces", "clutch_radius", "brake_unit", "brake_radius", "brake_torque"),
        ("seat_diameter", "seat_length", "seat_joint", "wheel_bearing", "shaft_steel"),
    ],
    ids=["rim", "clutch", "seat"],
)
def test_no_size_at_all_beats_the_rules(duty, free):
    """The search is left to its own rules, and brute force tries every standard size near them."""
    press, design = first_design(*duty)
    fixed = {name: (value,) for name, value in design.items() if name not in free}
    found = BranchAndBound(Space(press, fixed), gap=1e-9).run(math.inf).best
    every = {"brake_radius": (design["clutch_radius"],)} | fixed
    for name in free:
        near = design.get(name, design["clutch_radius"])
        if isinstance(near, str):
            every[name] = tuple(searched_values(Space(press, fixed))[name])
        else:
            low, high = {"flywheel_diameter": (0.96, 1.04), "brake_torque": (0.8, 1.3)}.get(name, (0.5, 1.5))
            sizes = np.union1d(VARIABLES[name].standard, searched_values(Space(press, fixed))[name])
            every[name] = tuple(Range(low * near, high * near).of(sizes).tolist())
    passing = every_passing(press, every)
    inside = next(mass for mass, each in passing if not outside(press, each))
    assert found.mass_kg == pytest.approx(inside, rel=1e-7)


@cache
def first_design(force, stroke, rate, scheme):
    press = Press(PressSpec(force, stroke, rate, scheme=(scheme,)))
    return press, BranchAndBound(Space(press, {"belt_section": ("A",)})).run_to_first(5).best.design
