"""Briefs that nothing can meet. Each has one planted cause, which the answer must name."""

import re

import pytest
from sample_designs import worked_press

from crankpress.model.basics import settings
from crankpress.model.evaluation import evaluate
from crankpress.optimizer import search
from crankpress.optimizer.branching import regions
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import FalseBound
from crankpress.optimizer.explain.advice import advise, failing_checks
from crankpress.optimizer.explain.nearest import find_nearest
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.space.space import Space

ONE_STAGE = {"gear_stages": (1,), "clutch_shaft": (1,)}
THIN = ONE_STAGE | {"journal_diameter": (100.0,)}
QUICK = SearchOptions(jobs=1, explain=False)


def advice_for(press, narrowing, nearest=None):
    return advise(Space(press, narrowing), nearest, Clock(), lambda *_: None)


def number_in(advice):
    return float(re.search(r" ([\d.]+) ", advice.text)[1])


def as_fixed(design):
    return {name: (value,) for name, value in design.items()}


@pytest.fixture(scope="module")
def lightest():
    return BranchAndBound(Space(worked_press(), ONE_STAGE)).run(1.0).best


@pytest.mark.environment
def test_a_thin_journal_fails_the_main_shaft_alone(lightest):
    outcome = search.find_lightest(worked_press(), THIN)
    result = evaluate(worked_press(), outcome.nearest)
    assert outcome.design is None
    assert not result.unchecked
    assert outcome.nearest["journal_diameter"] == 100
    assert {name.partition(".")[0] for name in failing_checks(result)} == {"main_shaft"}
    assert result.mass_kg[0] < 1.3 * lightest.mass_kg
    assert outcome.advice[0].key == "journal_diameter"
    assert outcome.advice[0].mass_kg == pytest.approx(lightest.mass_kg, rel=0.1)


@pytest.mark.environment
def test_a_lowered_limit_is_one_that_the_nearest_design_meets():
    press = worked_press(settings={"belt_life": 1e7})
    nearest = find_nearest(Space(press, ONE_STAGE), SearchOptions(), Clock())
    assert list(failing_checks(evaluate(press, nearest.design))) == ["belt.life"]
    lowered = next(each for each in nearest.advice if each.key == "belt_life")
    assert evaluate(press.with_settings(belt_life=number_in(lowered)), nearest.design).feasible[0]


@pytest.mark.environment
def test_a_rate_beyond_the_scheme_asks_for_gears_or_another_rate():
    press = worked_press(rate=20, scheme=("single-throw-flywheel",))
    nearest = find_nearest(Space(press), SearchOptions(), Clock())
    assert {"drive.rate", "belt.ratio"} & set(failing_checks(evaluate(press, nearest.design)))
    scheme, rate = nearest.advice
    assert "single-throw-gear" in scheme.text
    assert BranchAndBound(Space(press.changed(rate=number_in(rate)))).run(3.0).best


@pytest.mark.environment
def test_two_causes_are_named_together_and_the_harmless_values_are_not(lightest):
    spoilt = lightest.design | {"motor_power": 1.5, "clutch_radius": 63}
    (advice,) = advice_for(worked_press(), as_fixed(spoilt))
    assert {"motor_power", "clutch_radius"} <= set(re.findall(r"leave (\w+)", advice.text))
    assert "journal" not in advice.text


@pytest.mark.environment
def test_an_option_of_the_press_is_questioned():
    press = worked_press(clutch="jaw", settings={"jaw_clutch_force": 1000}, force=1.25e6)
    assert "clutch" in [each.key for each in advice_for(press, ONE_STAGE)]


def test_a_sweep_gets_a_seeded_design_and_only_a_reason():
    first, second = (find_nearest(Space(worked_press(), THIN), QUICK, Clock()) for _ in range(2))
    assert first == second
    assert first.design["journal_diameter"] == 100
    (reason,) = first.advice
    assert reason.key.startswith("main_shaft.") and reason.mass_kg is None


def test_nothing_is_done_once_the_time_is_up():
    nearest = find_nearest(Space(worked_press(), THIN), SearchOptions(), Clock.after(0))
    assert (nearest.design, nearest.found) == (None, None)
    assert all(each.mass_kg is None for each in nearest.advice)


def test_a_design_that_the_search_missed_becomes_the_result_and_refutes_its_bound(monkeypatch):
    monkeypatch.setattr(regions, "strong_journals", lambda *_: [])
    with pytest.warns(FalseBound):
        outcome = search.find_lightest(worked_press(), ONE_STAGE, QUICK)
    assert evaluate(worked_press(), outcome.design).feasible[0]
    assert (outcome.nearest, outcome.advice, outcome.lower_bound_kg) == (None, [], 0)


def test_the_limits_that_are_floors():
    """Read from the checks that use them."""
    limits = [name for name, each in settings.definitions().items() if each.section == "limits"]
    assert {name for name in limits if settings.definitions()[name].is_floor} == {
        *(
            "reserve",
            "underrun",
            "belt_life",
            "belt_wrap",
            "fewest_belts",
            "seat_shoulder",
            "least_brake_share",
            "brake_holding",
            "least_face_width",
            "bearing_life",
        ),
        *("countershaft_static_safety", "countershaft_fatigue_safety", "overload_safety"),
        *("safety_coupling_margin", "clearance", "contact_ratio"),
    }
