"""``objective`` in a user's own Optuna study. ``check`` judges its designs, and ``size`` their mass."""

import pickle
from functools import cache

import optuna
import pytest
from optuna.distributions import FloatDistribution, IntDistribution
from optuna.samplers import BruteForceSampler, GridSampler, PartialFixedSampler, TPESampler
from optuna.trial import FixedTrial, TrialState

from crankpress.model.parts.belts import LIVES
from crankpress.studies import InputError, check, objective, size

pytestmark = [
    pytest.mark.environment,
    pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning"),
]

PRESS = {"force": "1 MN", "stroke": 130, "rate": 40}
FIXED = {
    "clutch_shaft": 1,
    "belt_section": ["B"],
    "shaft_steel": "40Kh-improved",
    "pinion_material_1": "40KhN-improved",
    "wheel_material_1": "35KhNL",
}
# A journal of 71 mm is about half of what a press of 1 MN needs.
JOURNALS = [71, 160, 170, 180, 200]
BRIEF = {"press": PRESS, "design": FIXED | {"journal_diameter": JOURNALS, "module_1": 12}}


@cache
def mass():
    return objective(BRIEF)


def run(sampler=None, enqueued=(), count=None):
    study = optuna.create_study(sampler=sampler or TPESampler(seed=0))
    for params in enqueued:
        study.enqueue_trial(params)
    study.optimize(mass(), n_trials=count or len(enqueued) or None)
    return study


def journals(study):
    """Each trial's, once it is seen to be its design's too."""
    for trial in study.get_trials(states=[TrialState.COMPLETE]):
        assert trial.params["journal_diameter"] == trial.user_attrs["design"]["journal_diameter"]
    return [trial.params["journal_diameter"] for trial in study.trials]


@cache
def drawn():
    return run(TPESampler(seed=0, n_startup_trials=8), count=12)


def test_a_trial_holds_a_design_that_passes_or_is_pruned():
    narrow = FIXED | {"journal_diameter": [160, 170], "module_1": [2, 12]}
    mass = pickle.loads(pickle.dumps(objective({"press": PRESS, "design": narrow})))
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=BruteForceSampler(0))
    study.optimize(lambda trial: (mass(trial), trial.user_attrs["reserve"]))
    assert len(study.trials) == 4
    for trial in study.trials:
        if trial.params["module_1"] == 2:
            assert (trial.state, trial.values) == (TrialState.PRUNED, None)
            continue
        result = check({"press": PRESS, "design": trial.user_attrs["design"]})
        assert result.verdict == "passes"
        assert trial.values == pytest.approx([result.mass_kg, result["reserve"]])
        assert trial.user_attrs["cost"] == pytest.approx(result["cost"])
        chosen = {name: value for name, value in trial.params.items() if name in result.design}
        assert chosen.items() <= result.design.items()
        assert chosen.keys() == {"journal_diameter", "module_1", "gear_stages", *FIXED} - {"clutch_shaft"}
        belts = max(each["utilisation"] for name, each in result.checks.items() if name in LIVES)
        expected = {"crankpress.permissible_force": 1 - result["reserve"], "crankpress.belt_life": belts - 1}
        assert trial.constraints == pytest.approx(expected)


def test_the_sampler_draws_the_size_from_the_whole_range_and_a_trial_stores_a_standard_one():
    assert len(set(journals(drawn()))) > 2 and set(journals(drawn())) <= set(JOURNALS)
    for trial in drawn().trials:
        assert trial.distributions["journal_diameter"] == FloatDistribution(71, 200, log=True)
        assert trial.distributions["journal_diameter_step"].single()
        assert JOURNALS[1 + trial.params["journal_diameter_step"]] == trial.params["journal_diameter"]


@pytest.mark.filterwarnings("ignore:Some regimes")
def test_importances_go_to_the_size_and_not_to_what_is_derived():
    importances = optuna.importance.get_param_importances(drawn())
    assert importances["journal_diameter"] == 1
    assert importances["journal_diameter_step"] == importances["gear_stages"] == 0


@pytest.mark.parametrize("fixed", [{"journal_diameter": 170}, {"journal_diameter_step": 1}])
def test_a_partly_fixed_sampler_is_obeyed(fixed):
    assert journals(run(PartialFixedSampler(fixed, TPESampler(seed=0)), count=2)) == [170, 170]


@pytest.mark.parametrize("grid", [{"journal_diameter": [160, 180]}, {"journal_diameter_step": [0, 2]}])
def test_a_grid_need_name_the_diameters_only(grid):
    study = run(GridSampler(grid))
    assert sorted(journals(study)) == [160, 180]
    assert all(trial.params["module_1"] == 12 for trial in study.trials)


def test_an_enqueued_size_or_step_gives_one_consistent_trial():
    stale_step = {"journal_diameter": 200, "journal_diameter_step": 0}
    study = run(enqueued=[{"journal_diameter": 180}, {"journal_diameter_step": 1}, stale_step])
    assert journals(study) == [180, 170, 200]
    assert [trial.params["journal_diameter_step"] for trial in study.trials] == [2, 1, 3]


def test_a_size_that_is_not_standard_is_rounded_openly():
    with pytest.warns(UserWarning, match="172 mm is not searched, so the trial takes 170 mm"):
        study = run(enqueued=[{"journal_diameter": 172}])
    assert (journals(study), study.trials[0].user_attrs["rounded_from"]) == ([170], {"journal_diameter": 172})


@pytest.mark.parametrize(
    ("params", "words"),
    [
        ({"journal_diameter": 500}, "500 is not within 71 to 200 mm"),
        ({"journal_diameter": "thick"}, "'thick' is not within"),
        ({"journal_diameter_step": 9}, "from -1 to 3"),
        ({"belt_section": "Z"}, "'Z' is not searched; take one of 'B'"),
    ],
)
def test_a_value_outside_the_space_is_refused(params, words):
    with pytest.raises(ValueError, match=words):
        run(enqueued=[params])


def test_a_journal_that_is_too_thin_violates_the_constraint_of_force():
    (trial,) = run(enqueued=[{"journal_diameter": 71}]).trials
    assert trial.state == TrialState.PRUNED and 0.5 < trial.constraints["crankpress.permissible_force"] < 1


def test_the_best_trial_can_be_replayed():
    for trial in (FixedTrial(drawn().best_params), drawn().best_trial):
        assert mass()(trial) == drawn().best_value
        assert trial.user_attrs["design"] == drawn().best_trial.user_attrs["design"]


def test_a_winner_with_three_stages_can_be_replayed():
    """The choices and the mass are those of ``size --prove`` after three minutes. Few designs have them."""
    press = {"type": "closed", "force": "6.3 MN", "stroke": 400, "rate": 10, "scheme": "gear-eccentric-axle"}
    params = {
        "layout": "gear-eccentric-axle, 3 stages, clutch on shaft 2",
        "journal_diameter": 340.0,
        "module_1": 32.0,
        "module_2": 16.0,
        "module_3": 16.0,
        "shaft_steel": "40KhN-improved",
        "pinion_material_1": "40Kh-improved",
        "wheel_material_1": "30GL",
        "belt_section": "D",
    }
    replayed = objective({"press": press, "design": {"gear_stages": 3}})(FixedTrial(params))
    assert replayed == pytest.approx(23794, rel=0.02)


@pytest.mark.parametrize(
    "stored", [FloatDistribution(170, 170, step=1), FloatDistribution(71, 200, log=True)], ids=["own", "size"]
)
def test_a_study_with_the_distributions_of_release_92a5f55_goes_on(stored):
    study = optuna.create_study(sampler=TPESampler(seed=0, n_startup_trials=1))
    earlier = study.ask({"journal_diameter_step": IntDistribution(0, 3), "journal_diameter": stored})
    study.tell(earlier, 1e4)
    study.optimize(mass(), n_trials=2)
    assert {trial.params["journal_diameter"] for trial in study.trials[1:]} <= set(JOURNALS)


def test_a_bad_brief_is_refused_before_any_trial():
    with pytest.raises(InputError, match="gear_stages"):
        objective({"press": PRESS | {"scheme": "single-throw-gear"}, "design": {"gear_stages": 0}})


def test_sixty_trials_of_tpe_come_within_15_percent():
    study = optuna.create_study(sampler=TPESampler(seed=0))
    study.optimize(objective(example="open-1mn"), n_trials=60)
    assert 1 <= study.best_value / size(example="open-1mn").mass_kg + 1e-9 <= 1.15
