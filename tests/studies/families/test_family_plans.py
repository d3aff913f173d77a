"""A family's plans and bounds, against trying every design of every press with the model alone."""

import math

import numpy as np
import pytest
from small_families import SAME, brief_of, least_masses, parts_in, rows, strong_design
from sweep_samples import solve_here

from crankpress.model import evaluate
from crankpress.model.parts.clutch import DESIGNED_UNIT
from crankpress.optimizer.family import tuning
from crankpress.optimizer.family.kinds import parts_of, slots_of
from crankpress.studies import check, family, size
from crankpress.studies.brief import read_brief

RANGE = [
    {"name": name, "type": "open-two-column", "force": f"{kn} kN", "stroke": mm, "rate": rate}
    | {"nominal_underrun": underrun}
    for name, kn, mm, rate, underrun in (
        ("P25", 250, 65, 120, 3),
        ("P40", 400, 80, 90, 3.5),
        ("P63", 630, 100, 70, 4),
        ("P100", 1000, 130, 50, 6),
    )
]
# For each kind, the sizes that it may take, and some that follow from them.
STEPS = {
    "clutch": {"clutch_radius": (-2, -1, 0, 1), "brake_torque": (-3, 0, 2)},
    "flywheel": {"flywheel_width": (-3, 0, 2), "flywheel_diameter": (-1, 0, 3)},
    "motor": {"motor_power": (-1, 0, 1)},
    "belts": {"belt_length": (-1, 0, 1), "motor_pulley": (-1, 0)},
    "gears": {"wheel_teeth_1": (-5, -2, 0, 3, 6), "face_width_1": (-2, 0)},
    "steel": {"shaft_steel": ("45-normalised", "40KhN-improved"), "journal_diameter": (-1, 0)},
}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    solve_here(monkeypatch)


def small_range(kinds, *presses):
    steps = {name: places for kind in kinds for name, places in STEPS[kind].items()}
    return rows(*presses, countershaft_diameter_1=(-1, 0, 1), **steps)


def lightest_with(plans, count):
    return min((plan["mass_kg"] for plan in plans if plan["distinct_parts"] <= count), default=math.inf)


def assert_as_brute_force(table, kinds):
    found, least = family(table, kinds, jobs=1), least_masses(table, kinds)
    assert {count: lightest_with(found.plans, count) for count in least} == pytest.approx(least, rel=1e-6)
    assert found.plans[-1]["distinct_parts"] == min(least)
    for plan in found.plans:
        assert plan["lower_bound_kg"] <= least[plan["distinct_parts"]] * (1 + 1e-6)
        for kind in kinds:
            slots = zip(*(parts_in(design, [kind]) for design in plan["designs"] if design), strict=True)
            assert plan["distinct"][kind] == sum(len(set(slot)) for slot in slots)
    return found


@pytest.mark.environment
def test_the_plans_of_a_small_range_are_the_best_and_pass():
    table = small_range(["clutch", "motor"], (280, 90), (330, 90), (400, 90))
    table[0]["quantity"] = 5
    found = assert_as_brute_force(table, ["clutch", "motor"])
    assert len(found.plans) > 2
    assert found["fewest_proven"] and all(plan["proven"] for plan in found.plans)
    last = found.plans[-1]
    checked = check(brief_of(table[0] | last["designs"][0]))
    assert (checked.verdict, checked.mass_kg) == ("passes", pytest.approx(last["masses_kg"][0]))
    assert sum(piece["mass_kg"] for piece in last["parts_list"]) == pytest.approx(last["mass_kg"])
    assert [(each["count"], each["cases"]) for each in last["parts_list"] if each["name"] == "motor"] == [
        (7, [1, 2, 3])
    ]


@pytest.mark.environment
def test_the_best_shared_part_may_be_no_presss_own():
    """Each press may take only its own web or a thicker one, and only the thickest suits both."""
    table = rows((380, 90), (400, 90))
    web = strong_design()["flywheel_web"]
    table[0]["flywheel_web"], table[1]["flywheel_web"] = [web + 1, web + 4], [web + 2, web + 4]
    for row in table:
        row |= {"countershaft_diameter_1": [row["countershaft_diameter_1"], 85], "clutch_radius": [150, 160]}
    found = assert_as_brute_force(table, ["flywheel"])
    assert [[each["flywheel_web"] - web for each in plan["designs"]] for plan in found.plans] == [
        [1, 2],
        [4, 4],
    ]


def test_a_search_that_is_cut_short_claims_no_proof(monkeypatch):
    monkeypatch.setattr(tuning, "LEAST_OWN_EFFORT", 0.0)
    monkeypatch.setattr(tuning, "BUDGET_OF_A_KIND", 0.0)
    monkeypatch.setattr(tuning, "BUDGET", 0.01)
    table = small_range(["clutch"], (280, 90), (400, 90))
    found, least = family(table, "clutch", jobs=1), least_masses(table, ["clutch"])
    _, shared = found.plans
    assert shared["lower_bound_kg"] <= least[1] <= shared["mass_kg"] * (1 + 1e-9)
    assert shared["gap"] == pytest.approx(1 - shared["lower_bound_kg"] / shared["mass_kg"])
    assert not shared["proven"] and "proven" not in str(found).splitlines()[2]


@pytest.mark.parametrize(
    ("kind", "design", "tables", "is_same"),
    [
        ("flywheel", {"countershaft_diameter_1": 90}, {}, True),
        ("flywheel", {"belt_count": 9}, {}, False),
        ("flywheel", {"flywheel_web": 30}, {}, False),
        # So fast a rim must be of steel.
        ("flywheel", {"motor_speed": 2900}, {}, False),
        ("clutch", {"countershaft_diameter_1": 90}, {}, True),
        ("clutch", {"brake_torque": 1}, {}, False),
        ("clutch", {}, {"assumptions": {"clutch_outside": 2.6}}, False),
        ("belts", {"belt_count": 9}, {}, True),
        ("gears", {"seat_diameter": 70}, {}, True),
        ("gears", {}, {"press": {"gear_teeth": "helical"}}, False),
        ("gears", {}, {"press": {"gear_grade": 6}}, False),
        ("gears", {}, {"assumptions": {"pinion_extra_width": 2}}, False),
    ],
)
def test_what_makes_a_part_the_same(kind, design, tables, is_same):
    def parts(design, tables):
        press = brief_of(rows((400, 90))[0])["press"] | tables.get("press", {})
        result = evaluate(read_brief(tables | {"press": press}).press, strong_design() | design)
        return parts_of(result, slots_of([kind]))

    assert (parts(design, tables) == parts({}, {})) == is_same


@pytest.mark.environment
@pytest.mark.parametrize("seed", range(5))
def test_random_small_ranges(seed):
    rng = np.random.default_rng(seed)
    kinds = [str(kind) for kind in rng.choice(list(SAME), 3, replace=False)]
    rates = (86, 90, 94) if "gears" in kinds else (90,)
    table = small_range(kinds, *((force, int(rng.choice(rates))) for force in (270, 330, 380)))
    for row in table:
        row["quantity"] = int(rng.integers(1, 6))
    found = assert_as_brute_force(table, kinds)
    assert all(plan["proven"] for plan in found.plans)


@pytest.mark.environment
def test_bought_clutches_are_shared_by_their_row():
    unit = {"brake_torque": 0.45, "diameter": 340, "length": 120, "inertia": 0.2, "speed": 900, "bore": 90}
    units = [unit | {"name": "K2", "torque": 2, "mass": 30}, unit | {"name": "K4", "torque": 4, "mass": 40}]
    table = [
        {key: value for key, value in row.items() if key not in DESIGNED_UNIT}
        | {"flywheel_width": {"min": 50}}
        for row in rows((250, 90), (380, 90), countershaft_diameter_1=(0, 1, 2))
    ]
    plans = family(table, "clutch", standards={"press": {"clutches": units}}, jobs=1).plans
    assert [[each["clutch_unit"] for each in plan["designs"]] for plan in plans] == [
        ["K2", "K4"],
        ["K4", "K4"],
    ]


@pytest.mark.environment
def test_a_plan_with_a_motor_beyond_the_usual_ones_is_found_but_not_proven():
    small = {"type": "open-two-column", "force": "63 kN", "stroke": 40, "rate": 120, "belt_section": "A"}
    found = family([small | {"gear_stages": 1, "clutch_shaft": 1}, *rows((400, 90))], "motor", jobs=1)
    _, shared = found.plans
    assert shared["distinct"] == {"motor": 1} and not shared["proven"]
    assert "motor_power" in found.press(2, 1)["outside"]


@pytest.mark.environment
def test_a_press_with_no_gears_has_none_to_count():
    geared = rows((380, 90), (400, 90), face_width_1=(-1, 0))
    direct = {"type": "automatic", "force": "250 kN", "stroke": 30, "rate": 250, "gear_stages": 0}
    found = family([*geared, direct], "gears", jobs=1)
    assert found.plans[-1]["distinct"] == {"gears": 2} and found["fewest_proven"]
    assert found.plans[-1]["designs"][2]["gear_stages"] == 0


@pytest.mark.environment
def test_four_open_presses_do_as_well_as_pinning_by_hand():
    """By hand, the second press takes the third's clutch, flywheel and pinion."""
    plans = family(RANGE, "clutch,flywheel,gears", jobs=1).plans
    third, names = plans[0]["designs"][2], " ".join([*SAME["clutch"], *SAME["flywheel"], SAME["gears"][0]])
    by_hand = size(
        {"press": RANGE[1], "design": {name: third[name] for name in names.split() if name in third}},
        explain=False,
        jobs=1,
    )
    extra_kg = by_hand.mass_kg - plans[0]["masses_kg"][1]
    assert lightest_with(plans, plans[0]["distinct_parts"] - 3) <= plans[0]["mass_kg"] + extra_kg + 1e-6
    for press, design in zip(RANGE, plans[-1]["designs"], strict=True):
        assert check({"press": press, "design": design}).verdict == "passes"
