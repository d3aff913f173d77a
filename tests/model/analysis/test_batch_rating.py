"""Ratings of many designs at once, against those that ``check`` finds by halving for one design."""

import numpy as np
import pytest
from report_samples import DRIVES
from sample_designs import plausible_design
from small_spaces import random_press

from crankpress.model import evaluate
from crankpress.model.analysis import batch_rating, rating
from crankpress.model.press.layout import layouts
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.brief import read_brief, read_example
from crankpress.studies.results.data import single_design

EXISTING = read_example("existing-press").to_dict()
OPERATIONS = [
    {"kind": "blanking", "diameter": 200, "thickness": 3, "shear_strength": 350, "parts_per_minute": 20},
    {"kind": "blanking", "diameter": 100, "thickness": 5, "shear_strength": 350, "parts_per_minute": 40},
]
BRIEFS = DRIVES | {
    "operations": EXISTING | {"operation": OPERATIONS},
    "operations, engagement": EXISTING | {"operation": OPERATIONS, "limits": {"engagement_share": 2}},
}


def utilisations(evaluation):
    return {name: check.utilisation.item() for name, check in evaluation.checks.items()}


def a_random_design(seed):
    rng = np.random.default_rng(seed)
    press = random_press(rng, list(SCHEMES)[seed % len(SCHEMES)])
    every = layouts(press, press.schemes[0])
    return evaluate(press, plausible_design(every[rng.integers(len(every))]))


def a_searched_design(name):
    brief = read_brief(BRIEFS[name])
    return evaluate(brief.press, single_design(brief))


@pytest.mark.parametrize(
    "which",
    [*BRIEFS, *(pytest.param(seed, marks=pytest.mark.environment) for seed in range(3 * len(SCHEMES)))],
)
def test_an_uprated_press_asks_what_the_brief_and_the_rating_ask_together(which):
    """A front's proof rests on this: it weighs a design alike, and fails none that those two pass."""
    own = a_searched_design(which) if which in BRIEFS else a_random_design(which)
    press, design = own.layout.press, own.design()
    force = 1.4 * press.force
    uprated = evaluate(batch_rating.uprated(press, force), design)
    assert uprated.mass_kg == pytest.approx(own.mass_kg, rel=1e-12, nan_ok=True)

    at_own, at_force = utilisations(own), utilisations(evaluate(rating.at_force(press, force), design))
    ignored = {name for name, is_unloaded in rating.unloaded_checks(own).items() if is_unloaded.item()}
    ignored |= {check.name for check in own.parts["brake"].checks}
    if at_own["motor.power"] > 1:
        # The formula of the motor's heat ends there, and the design fails anyway.
        ignored.discard("motor.heating")
    for name, used in utilisations(uprated).items():
        asked = at_own[name] if name in ignored else at_force[name]
        assert used <= max(asked, at_own[name]) * (1 + 1e-6), name
        # A rating fits a larger coupling to the larger force.
        if press.spec.safety_coupling == "none":
            assert used == pytest.approx(asked, rel=1e-3), name


@pytest.fixture(scope="module")
def variants():
    """One press with ever stronger parts, so that different checks end its rating."""
    brief = read_example("existing-press")
    design = evaluate(brief.press, single_design(brief)).design()
    changes = {"face_width_1": [-10, -6, 0, 6, 0], "flywheel_bore": [0, 0, 0, 0, 200]}
    batch = design | {name: design[name] + np.array(steps) for name, steps in changes.items()}
    return evaluate(brief.press, batch)


def test_forces_are_those_of_check(variants):
    press, passing = variants.layout.press, np.flatnonzero(variants.feasible)
    rated = [rating.largest_force(press, variants.design(index)).value for index in passing]
    assert len(set(rated)) > 1 and len(passing) < variants.size
    found = batch_rating.largest_forces(variants)
    assert found[passing] == pytest.approx(rated, rel=1e-12)
    assert np.isnan(found[~variants.feasible]).all()
    assert batch_rating.estimated_force(variants)[passing] == pytest.approx(rated, rel=1e-3)


@pytest.mark.environment
def test_an_underrun_is_estimated_past_a_kink(variants):
    """The clutch is at its limit. Up to the angle of the load's peak its torque stays, and then it grows."""
    own, design = variants.layout.press, variants.design(2) | {"clutch_radius": 280}
    for start in (12, 13):
        graph = (
            (0.0, 0.0),
            (start - 0.2, 0.0),
            (start - 0.1, own.force),
            (start, own.force),
            (start + 0.01, 0.0),
        )
        press = own.changed(nominal_angle=20, nominal_underrun=None, load_graph=graph)
        press = rating.at_force(press, rating.largest_force(press, design).value)
        rated = rating.largest_underrun(press, design).value
        assert rated == pytest.approx(start, rel=0.01)
        assert batch_rating.estimated_underrun(evaluate(press, design)) == pytest.approx(rated, rel=3e-3)
