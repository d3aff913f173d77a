"""Whatever passes can be built: winners by separate arithmetic, spoilt ones, and briefs that once passed."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from drive_arithmetic import broken_rules
from small_spaces import ORDINARY

from crankpress.model import Press, PressSpec, evaluate
from crankpress.model.assembly import VARIABLES
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies import check, size
from crankpress.studies.brief import read_example

INPUTS = Path(__file__).parents[1] / "fixtures" / "inputs"
DESIGNS = INPUTS / "designs"
TYPES = {
    "overhung-crank-three-bearings": "open-one-column",
    "single-throw-flywheel": "automatic",
    "single-throw-gear": "coining",
    "single-throw-twin-gear": "trimming",
    "double-throw-gear": "shears",
    "eccentric-twin-gear": "upsetter",
    "eccentric-gear-clutch": "hot-forging",
    "gear-eccentric-pin": "drawing",
}
QUICKLY_SIZED = ("eccentric-flywheel",)
# A tenth or ten times of these still makes a machine that can be built, if the checks of strength allow it.
MAY_BE_ANY_SIZE = {"middle_length", "flywheel_bore", "flywheel_web", "clutch_radius"}


def clashes(data):
    found = []
    for one, other in itertools.combinations(data["bodies"], 2):
        apart = math.dist(one["centre_mm"], other["centre_mm"])
        (kind, _, stage), (other_kind, _, other_stage) = (
            each["part"].rpartition("_") for each in (one, other)
        )
        if apart and not ({kind, other_kind} == {"wheel", "pinion"} and stage == other_stage):
            along = max(one["from_mm"], other["from_mm"]) - min(one["to_mm"], other["to_mm"])
            if max(along, apart - (one["diameter_mm"] + other["diameter_mm"]) / 2) < 10 - 1e-6:
                found.append((one["part"], other["part"]))
    return found


def fillets_have_room(data):
    radius, segments = data["design"]["fillet_radius"], data["shaft"]["segments"]
    for pair in itertools.pairwise(segments):
        for shoulder, shaft in (pair, pair[::-1]):
            if shoulder["kind"] in ("web", "eccentric") and not data["shaft"]["axle_diameter_mm"]:
                rise = (shoulder["diameter_mm"] - shaft["diameter_mm"]) / 2 - abs(
                    shoulder["offset_mm"] - shaft["offset_mm"]
                )
                sideways = (data["design"].get("web_width", math.inf) - shaft["diameter_mm"]) / 2
                if min(rise, sideways) < radius - 1e-6 or radius > 0.2 * shaft["diameter_mm"]:
                    return False
    return True


def assert_buildable(data):
    assert data["verdict"] == "passes"
    assert {each["part"] for each in data["bodies"]} == data["masses_kg"].keys() - {
        "belts",
        "pulley_bearings",
    }
    assert clashes(data) == []
    assert fillets_have_room(data)
    assert data["flywheel_warnings"] == []
    assert broken_rules(data) == {}
    # Each hub, bearing and pinion has its shaft under all of its length.
    for body in data["solids"]:
        if body["kind"] in ("hub", "bearing") or body["part"].startswith("pinion"):
            shaft = [
                each for each in data["solids"] if each["shaft"] == body["shaft"] and "shaft" in each["part"]
            ]
            assert min(each["from_mm"] for each in shaft) - 1e-6 <= body["from_mm"]
            assert body["to_mm"] <= max(each["to_mm"] for each in shaft) + 1e-6


@pytest.mark.parametrize(
    ("seed", "scheme"),
    [
        pytest.param(seed, scheme, marks=() if scheme in QUICKLY_SIZED else pytest.mark.environment)
        for seed, scheme in enumerate(SCHEMES)
    ],
)
def test_a_winner_can_be_built_and_cannot_once_a_dimension_is_spoilt(seed, scheme):
    random, kind = np.random.default_rng(seed), TYPES.get(scheme, SCHEMES[scheme].press_types[0])
    force, stroke, rate = ORDINARY[kind] * random.uniform(0.8, 1.2, 3)
    if SCHEMES[scheme].stages == (0,):
        force, stroke, rate = min(force, 0.4), min(stroke, 60), max(rate, 130)
    asked = {"stroke": round(stroke), "rate": round(rate), "type": kind}
    data = size({"press": asked | {"force": f"{force} MN", "scheme": scheme}}, quick=True, jobs=1).to_dict()
    assert_buildable(data)

    press, design = Press(PressSpec(force * 1e6, scheme=(scheme,), **asked)), data["design"]
    spoilt = [
        (name, factor)
        for name in design
        if VARIABLES[name].kind != "choice" and name not in ("gear_stages", "clutch_shaft", "clutch_faces")
        for factor in (0.1, 10)
    ]
    batch = {
        name: [design[name] * (factor if name == own else 1) for own, factor in spoilt] for name, _ in spoilt
    }
    result = evaluate(press, design | batch)
    for index in np.flatnonzero(result.feasible):
        assert spoilt[index][0] in MAY_BE_ANY_SIZE
        still = check({"press": asked | {"force": f"{force} MN"}, "design": result.design(index)}).to_dict()
        assert still["verdict"] == "fails" or clashes(still) == []


@pytest.mark.environment
@pytest.mark.parametrize("name", ["automatic", "brake-cannot-hold", "closed-4mn", "forging-16mn"])
def test_winners_that_once_would_not_have_run(name):
    assert_buildable(size(INPUTS / "drives" / f"{name}.toml", quick=True, jobs=1).to_dict())


def test_gears_whose_tips_cut_into_the_roots_fail():
    data = check(INPUTS / "gear-shift-clearance" / "collide.toml").to_dict()
    assert data["verdict"] == "fails"
    assert not data["checks"]["gear_1.interference"]["passes"]


def test_every_type_is_among_those_winners():
    assert {TYPES.get(name, scheme.press_types[0]) for name, scheme in SCHEMES.items()} == ORDINARY.keys()


@pytest.mark.parametrize(
    ("name", "failing"),
    [
        ("fillet-60-for-6", "main_shaft.largest_fillet"),
        ("web-narrower-than-pin", "main_shaft.web_width"),
        ("thin-shaft-no-fillet", "main_shaft.journal"),
    ],
)
def test_an_impossible_design_fails(name, failing):
    data = check(DESIGNS / f"{name}.toml").to_dict()
    assert data["verdict"] == "fails"
    assert not data["checks"][failing]["passes"]
    assert ("fillet_radius" in data["filled_in"]) == ("no-fillet" in name)


@pytest.mark.environment
def test_the_layout_makes_room_for_a_clutch_that_is_larger_than_its_flywheel():
    data = check(DESIGNS / "clutch-larger-than-flywheel.toml").to_dict()
    flywheel, clutch = (
        [each for each in data["bodies"] if each["part"] == part] for part in ("flywheel", "clutch")
    )
    assert clutch[0]["to_mm"] <= min(each["from_mm"] for each in flywheel)
    assert clashes(data) == []


@pytest.mark.environment
def test_a_one_column_press_has_its_flywheel_behind():
    data = size(DESIGNS / "one-column.toml", quick=True, jobs=1).to_dict()
    assert_buildable(data)
    behind = max(each["to_mm"] for each in data["bodies"] if each["part"] == "flywheel")
    assert behind < min(each["from_mm"] for each in data["bodies"] if each["part"] == "pinion_1")


@pytest.mark.environment
def test_long_shears_get_a_stiff_countershaft():
    """By hand, the pinion's own force alone: F·a·L/(3·E·I), with I of the middle."""
    data = size(DESIGNS / "long-shears.toml", quick=True, jobs=1).to_dict()
    figures = data["figures"]
    force = (
        figures["drive.design_torque_knm"]
        * 1e6
        / (figures["gear_1.wheel_diameter_mm"] / 2 * math.cos(math.radians(20)))
    )
    stiffness = 2.1e5 * math.pi * (1.15 * data["design"]["countershaft_diameter_1"]) ** 4 / 64
    assert figures["main_shaft.frame_width_mm"] > 3000
    assert force * figures["countershaft_1.pinion_overhang_mm"] * 3000 / (3 * stiffness) < 2e-3


@pytest.fixture
def existing():
    return read_example("existing-press").to_dict()


@pytest.mark.parametrize(
    ("change", "rule", "failing"),
    [
        ({"brake_torque": 0.1}, "holding", "brake.holding"),
        ({"brake_torque": 1.5}, "stopping", "brake.stopping"),
        (
            {"brake_unit": "combined", "brake_radius": None, "clutch_radius": 250},
            "clutch's air",
            "clutch.air",
        ),
        ({"flywheel_web": 14}, "web", "flywheel.web"),
        ({"seat_diameter": 148}, "shoulder", "main_shaft.seat_shoulder"),
    ],
)
def test_the_separate_arithmetic_and_the_checks_find_the_same_faults(existing, change, rule, failing):
    design = {name: value for name, value in (existing["design"] | change).items() if value is not None}
    data = check(existing | {"design": design}).to_dict()
    assert rule in broken_rules(data)
    assert not data["checks"][failing]["passes"]


@pytest.mark.environment
def test_a_joint_that_is_not_named_is_starred_and_rated_both_ways(existing):
    assert check(existing).to_dict()["rating"]["by_joint"] == {}
    del existing["design"]["seat_joint"]
    data = check(existing).to_dict()
    assert data["filled_in"] == ["seat_joint"]
    on_keys, on_splines = (data["rating"]["by_joint"][joint] for joint in ("keys", "splines"))
    # The keys bear 150 MPa over 0.075·140² · 160 mm³, at a torque arm of 46.84 mm.
    assert on_keys == {"force_kn": pytest.approx(376.6, rel=2e-3), "force_limited_by": "main_shaft.hub"}
    assert on_splines["force_kn"] == data["rating"]["force_kn"] > 1000


def test_ordinary_needs_are_specified_and_not_warned_of(existing):
    data = check(existing).to_dict()
    assert data["warnings"] == []
    assert all(
        word in " ".join(data["specification"]) for word in ("rolled", "splines 140 × 5", "Brake", "curtain")
    )


def test_a_setting_that_no_longer_acts_is_accepted_with_a_note(existing):
    data = check(existing | {"assumptions": {"rim_mass_share": 0.5}}).to_dict()
    assert data["mass_kg"] == check(existing).mass_kg
    assert ["rim_mass_share" in text and "no longer acts" in text for text in data["warnings"]] == [True]


@pytest.mark.parametrize(("kind", "mark"), [("open-two-column", "P"), ("trimming", "A")])
def test_the_load_equivalence_is_printed_for_universal_presses_only(existing, kind, mark):
    existing["press"]["type"] = kind
    assert check(existing).to_dict()["settings"]["load_equivalence"]["mark"] == mark
