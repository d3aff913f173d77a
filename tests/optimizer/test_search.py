"""``find_lightest`` as a whole. The model's ``evaluate`` judges every design that it gives."""

import gc
import math
from functools import cache

import numpy as np
import pytest
from sample_designs import worked_press

from crankpress.model import PressError, evaluate
from crankpress.model.basics import series
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.branching.regions import regions_of
from crankpress.optimizer.explain import limit_costs
from crankpress.optimizer.outcome import PROOF_GAP, SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.allowed import Range
from crankpress.optimizer.space.limits import Limits
from crankpress.optimizer.space.rows import Rows
from crankpress.optimizer.space.space import Space

pytestmark = pytest.mark.environment

ONE_STAGE = {"gear_stages": (1.0,), "journal_diameter": Range(140, 180)}
SMALL = ONE_STAGE | {
    "journal_diameter": Range(130, 160),
    "belt_section": ("B", "C"),
    "module_1": (12.0, 16.0),
}


def searched(narrowing=SMALL, press=None, **options):
    return find_lightest(
        press or worked_press(), narrowing, SearchOptions(**{"explain": False, "jobs": 1} | options)
    )


@cache
def proven():
    return searched(ONE_STAGE)


@cache
def explained(jobs=1):
    return searched(explain=True, jobs=jobs)


def test_the_winner_passes_in_standard_sizes_and_is_proven():
    outcome = proven()
    result = evaluate(worked_press(), outcome.design)
    assert result.feasible[0]
    assert not result.unchecked
    assert result.mass_kg[0] == outcome.mass_kg
    assert outcome.mass_kg * (1 - PROOF_GAP) <= outcome.lower_bound_kg <= outcome.mass_kg
    lengths = (
        "journal_diameter",
        "journal_length",
        "pin_diameter",
        "pin_length",
        "face_width_1",
        "seat_length",
    )
    assert all(outcome.design[name] in series.RA40 for name in lengths)
    assert outcome.design["module_1"] in series.MODULES
    assert outcome.design["belt_length"] in series.BELT_LENGTHS


def test_a_quick_search_gives_a_good_design_and_a_true_bound():
    quick = searched(ONE_STAGE | {"gear_stages": (1.0, 2.0)}, quick=True)
    assert 0.8 * quick.mass_kg < quick.lower_bound_kg < quick.mass_kg * (1 - PROOF_GAP)
    assert quick.mass_kg <= 1.03 * proven().mass_kg


@pytest.mark.parametrize(
    "fixed",
    [
        {"journal_diameter": (150.0,)},
        {"module_1": (16.0,)},
        {"pinion_teeth_1": (19.0,)},
        {"belt_count": (3.0,)},
        {"belt_section": ("B",)},
        {"wheel_material_1": ("SCh32",)},
        {"bearing_1": ("spherical-medium",)},
        {"motor_power": (11.0,)},
    ],
    ids=lambda fixed: next(iter(fixed)),
)
def test_a_fixed_variable_is_kept_and_never_beats_the_bound(fixed):
    outcome = searched(ONE_STAGE | fixed, quick=True)
    assert all(outcome.design[name] == values[0] for name, values in fixed.items())
    assert outcome.mass_kg >= proven().lower_bound_kg


def test_sizes_that_are_not_standard_and_sizes_set_by_rule_can_be_fixed():
    fixed = {
        "journal_diameter": 143.0,
        "clutch_radius": 275.0,
        "flywheel_width": 333.0,
        "motor_speed": 1440.0,
        "pinion_shift_1": 0.2,
    }
    design = searched(SMALL | {name: (value,) for name, value in fixed.items()}, quick=True).design
    assert {name: design[name] for name in fixed} == fixed
    assert evaluate(worked_press(), design).feasible[0]


def test_the_answer_does_not_depend_on_the_jobs():
    one, two = explained(), explained(jobs=2)
    assert (one.design, one.history, one.alternatives) == (two.design, two.history, two.alternatives)
    assert (one.savings, one.sensitivities) == (two.savings, two.sensitivities)
    assert [trial.params for trial in one.study.trials] == [trial.params for trial in two.study.trials]


def test_each_alternative_passes_with_its_value_and_is_no_lighter():
    outcome = explained()
    assert {each.variable for each in outcome.alternatives} == {
        "journal_diameter",
        "shaft_steel",
        "module_1",
        "belt_section",
    }
    for each in (each for each in outcome.alternatives if each.design):
        result = evaluate(worked_press(), each.design)
        assert (result.feasible[0], each.design[each.variable]) == (True, each.value)
        assert result.mass_kg[0] == pytest.approx(each.mass_kg)
        assert each.mass_kg >= outcome.mass_kg * (1 - 1e-9)


def test_the_largest_saving_is_what_a_whole_search_with_that_limit_eased_finds():
    outcome = explained()
    largest = max(outcome.savings, key=lambda saving: saving.saved_kg)
    limits = Limits.easing(evaluate(worked_press(), outcome.design), {largest.check: 1.05})
    eased = BranchAndBound(Space(worked_press(), SMALL).eased(limits), gap=PROOF_GAP).run(math.inf).best
    assert largest.saved_kg > 0
    assert largest.saved_kg == pytest.approx(outcome.mass_kg - eased.mass_kg, abs=0.005 * outcome.mass_kg)


def test_the_first_sensitivity_is_what_a_whole_search_with_that_value_finds():
    outcome = explained()
    first = outcome.sensitivities[0]
    moved = searched(press=worked_press().with_settings(**{first.name: first.changed_to}))
    assert len(outcome.sensitivities) == 3
    assert first.change_kg == pytest.approx(moved.mass_kg - outcome.mass_kg, abs=0.005 * outcome.mass_kg)


def test_a_space_cut_into_regions_has_the_same_optimum(monkeypatch):
    monkeypatch.setattr(tuning, "PAIRS_IN_A_REGION", 20_000)
    assert max(region.cut for region in regions_of(Space(worked_press(), SMALL))) > 0
    cut = searched()
    assert (cut.design, cut.lower_bound_kg) == (explained().design, cut.mass_kg)


def test_a_search_with_no_time_claims_no_design_and_a_true_bound():
    outcome = searched(time_limit=1e-9)
    assert (outcome.design, outcome.out_of_time) == (None, True)
    assert 0 < outcome.lower_bound_kg < explained().mass_kg


def test_a_plain_search_ends_after_a_fixed_effort_with_a_gap_and_a_proof_goes_on(monkeypatch):
    monkeypatch.setattr(tuning, "PLAIN_EFFORT", 0.0)
    monkeypatch.setattr(tuning, "FIRST_TRIAL_EFFORT", 0.05)
    monkeypatch.setattr(tuning, "FEW_ROWS", 0)
    plain = searched()
    assert not plain.out_of_time
    assert 0.5 * plain.mass_kg < plain.lower_bound_kg < explained().mass_kg * (1 - PROOF_GAP)
    assert searched(prove=True).lower_bound_kg == explained().mass_kg


def test_the_progress_closes_on_the_answer_from_both_sides():
    steps = []
    outcome = searched(progress=steps.append)
    masses, bounds = zip(
        *((step.mass_kg, step.lower_bound_kg) for step in steps if step.mass_kg), strict=True
    )
    assert list(masses) == sorted(masses, reverse=True) and list(bounds) == sorted(bounds)
    assert (masses[-1], steps[-1].gap) == (outcome.mass_kg, 0)


def test_a_hopeless_space_is_proven_so():
    outcome = searched({"journal_diameter": Range(most=60)})
    assert (outcome.design, outcome.lower_bound_kg) == (None, math.inf)


@pytest.mark.parametrize("quick", [False, True])
def test_each_scheme_shows_its_best(quick):
    """Each scheme's own proof gives the mass that its alternative should come near."""
    schemes, narrowing = (
        ("single-throw-gear", "eccentric-gear"),
        {"module_1": (12.0,), "belt_section": ("B",)},
    )
    answers = []
    outcome = searched(
        narrowing,
        worked_press(scheme=schemes),
        quick=quick,
        explain=True,
        on_answer=lambda answer: answers.append((answer.mass_kg, list(answer.alternatives))),
    )
    assert answers == [(outcome.mass_kg, [])]
    masses = {
        each.design["scheme"]: each.mass_kg for each in outcome.alternatives if each.variable == "scheme"
    }
    assert min(masses.values()) == outcome.mass_kg
    for scheme in schemes:
        least_kg = searched(narrowing, worked_press(scheme=(scheme,))).mass_kg
        assert least_kg * (1 - 1e-9) <= masses[scheme] <= 1.02 * least_kg


def test_a_scheme_with_no_design_does_not_end_the_search():
    """No flywheel on the main shaft can drive so slow a press."""
    press = worked_press(scheme=("single-throw-flywheel", "single-throw-gear"))
    outcome = searched({"belt_section": ("B",)}, press, explain=True)
    assert outcome.lower_bound_kg == pytest.approx(outcome.mass_kg, rel=PROOF_GAP)
    masses = {each.value: each.mass_kg for each in outcome.alternatives if each.variable == "scheme"}
    assert masses == {"single-throw-flywheel": None, "single-throw-gear": outcome.mass_kg}


@pytest.mark.parametrize(
    ("narrowing", "key"),
    [
        ({"gear_stages": (0.0,)}, "gear_stages"),
        ({"gear_stages": (1.0,), "clutch_shaft": (2.0,)}, "clutch_shaft"),
        ({"gear_stages": (1.0,), "module_2": (8.0,)}, "module_2"),
        ({"middle_length": (100.0,)}, "middle_length"),
        ({"journal_diameter": Range(141, 149)}, "journal_diameter"),
        (dict.fromkeys(("journal_length", "pin_length", "seat_length"), Range(10, 5000)), "journal_length"),
    ],
)
def test_a_narrowing_that_makes_no_sense_names_its_key(narrowing, key):
    with pytest.raises(PressError) as error:
        searched(narrowing)
    assert error.value.key == key


def test_a_saving_does_not_depend_on_the_tables_that_others_left():
    best, shared = Found(explained().design, explained().mass_kg), Space(worked_press(), SMALL)
    eased = limit_costs.binding(shared, best)[::-1]
    after_others = [limit_costs.saving(shared, best, limits, Clock()) for limits in eased]
    assert any(each.saved_kg for each in after_others)
    for limits, saving in zip(eased, after_others, strict=True):
        assert saving == limit_costs.saving(Space(worked_press(), SMALL), best, limits, Clock())


def test_a_search_leaves_no_array_to_the_cycle_collector():
    """The command line collects cycles only rarely, and a family makes hundreds of searches."""
    gc.collect()
    gc.disable()
    try:
        assert find_lightest(worked_press(), SMALL, SearchOptions(jobs=1)).sensitivities
        gc.set_debug(gc.DEBUG_SAVEALL)
        gc.collect()
        holders = [
            type(each)
            for each in gc.garbage
            if isinstance(each, Rows) or any(isinstance(held, np.ndarray) for held in gc.get_referents(each))
        ]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
        gc.enable()
    assert not holders
