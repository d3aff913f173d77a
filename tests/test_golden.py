"""Every example's proven design, pinned: a change that is not meant to move a number must not move one.

These values are the program's own, so they show no correctness. They do not depend on the order or the speed
of the search. After a change of the method or of the space, read the differences and write them again:
``python tests/test_golden.py``.
"""

import json
from pathlib import Path

import pytest
from optuna.trial import FixedTrial

from crankpress.model import evaluate
from crankpress.optimizer.outcome import PROOF_GAP, SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.parameters import Parameters
from crankpress.studies import objective
from crankpress.studies.brief import example_names, read_example

GOLDEN = Path(__file__).parent / "fixtures" / "golden.json"
QUICK = ("automatic", "existing-press")
# The proof of a whole space with three stages takes too long for a test.
SLOW_STAGES = {"module_1": 25, "pinion_teeth_1": 20, "wheel_teeth_1": 72, "face_width_1": 250}
SLOW_STAGES |= {"module_2": 16, "pinion_teeth_2": 23, "wheel_teeth_2": 99, "face_width_2": 250}
FIXED = {"drawing": {"clutch_shaft": 3, "journal_diameter": 200, "module_3": 12, **SLOW_STAGES}}


def result_of(example):
    brief = read_example(example)
    narrowing = {**brief.design, **{name: (value,) for name, value in FIXED.get(example, {}).items()}}
    outcome = find_lightest(brief.press, narrowing, SearchOptions(jobs=1, prove=True, explain=False))
    assert outcome.lower_bound_kg >= outcome.mass_kg * (1 - PROOF_GAP)
    result = evaluate(brief.press, outcome.design)
    return {
        "mass_kg": float(f"{outcome.mass_kg:.9g}"),
        "design": outcome.design,
        "masses_kg": {name: float(f"{mass[0]:.9g}") for name, mass in result.masses_kg.items()},
        "utilisations": {
            name: float(f"{check.record()['utilisation']:.9g}") for name, check in result.checks.items()
        },
    }


@pytest.mark.parametrize(
    "example",
    [pytest.param(name, marks=() if name in QUICK else pytest.mark.environment) for name in example_names()],
)
def test_an_example_gives_its_pinned_result(example):
    pinned, found = json.loads(GOLDEN.read_text(encoding="utf-8"))[example], result_of(example)
    assert found["design"] == pinned["design"]
    for key in ("mass_kg", "masses_kg", "utilisations"):
        assert found[key] == pytest.approx(pinned[key], rel=1e-7)


@pytest.mark.environment
@pytest.mark.parametrize("example", example_names())
def test_replaying_a_winners_parameters_gives_its_mass_within_two_percent(example):
    brief, pinned = read_example(example), json.loads(GOLDEN.read_text(encoding="utf-8"))[example]
    params = Parameters(Space(brief.press, brief.design)).of_design(pinned["design"])
    assert objective(brief)(FixedTrial(params)) == pytest.approx(pinned["mass_kg"], rel=0.02)


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(result_of(name))}" for name in example_names())
    GOLDEN.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
