"""The Python verbs, and what a result says in each of its states."""

import hashlib
import itertools
import json
import math
from pathlib import Path

import pytest
from lanes import one_in

from crankpress import studies
from crankpress.optimizer.outcome import Advice, Alternative, Outcome, SearchOptions
from crankpress.studies import InputError, Result, check, size
from crankpress.studies.brief import read_brief, read_example
from crankpress.studies.results.data import sized_data

BRIEF = read_example("existing-press")
EXISTING = BRIEF.to_dict()
CHOICES = {"journal_diameter": [140, 150], "shaft_steel": ["45-normalised", "40Kh-improved"]}


def tables(press=None, **design):
    return {"press": EXISTING["press"] | (press or {}), "design": EXISTING["design"] | design}


def words(result):
    return " ".join(str(result).split())


def claimed(design, lower_bound_kg=0.0, prove=False, **more):
    """The result of a search that has answered so."""
    return Result(
        sized_data(BRIEF, Outcome(design, 1.0, lower_bound_kg, None, **more), SearchOptions(prove=prove))
    )


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def existing():
    return check(example="existing-press")


@pytest.mark.environment
def test_size_finds_the_lightest_that_check_passes_and_writes_nothing():
    result = size(tables(**CHOICES), jobs=1)
    each = [
        check(tables(**dict(zip(CHOICES, one, strict=True)))) for one in itertools.product(*CHOICES.values())
    ]
    assert result.mass_kg == pytest.approx(min(one.mass_kg for one in each if one.feasible))
    assert result["lower_bound_kg"] <= result.mass_kg
    assert round(1 - result["lower_bound_kg"] / result.mass_kg, 12) <= 1e-3
    assert result.study.trials
    assert "Proven: nothing" in words(result)
    assert (result.folder, list(Path().iterdir())) == (None, [])


@pytest.mark.parametrize("prove", one_in(2, [False, True]))
def test_a_folder_of_the_first_release_goes_on_with_any_effort_but_no_other_seed(prove):
    """That release named a run by its brief, its seed, its sampler and ``--prove``."""
    request = json.dumps([read_brief(EXISTING).to_dict(), 0, "tpe", prove], sort_keys=True)
    record = {"format": 1, "command": "size", "request": hashlib.sha256(request.encode()).hexdigest()}
    Path("run").mkdir()
    Path("run/run.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match="other input or options"):
        size(EXISTING, out="run", seed=1)
    steps = []
    quick = size(EXISTING, out="run", quick=True, jobs=1, report=False, progress=steps.append)
    assert not quick["search"]["prove"] and (steps[-2].mass_kg, steps[-1].phase) == (quick.mass_kg, "result")
    again = size(EXISTING, out="run", prove=prove, sampler="tpe", trials=2, jobs=1, report=False)
    cells = [trial.user_attrs["cell"] for trial in again.study.trials[len(quick.study.trials) :]]
    assert (again["gap"], cells) == (0, ["draw 1", "draw 2"])


def test_a_search_is_quick_or_proven():
    with pytest.raises(InputError, match="both quick and proven"):
        size(EXISTING, quick=True, prove=True)


def test_a_design_put_back_into_a_brief_gives_the_same_result():
    left_to_the_model = ("clutch_radius", "flywheel_width", "flywheel_bore")
    design = {name: value for name, value in EXISTING["design"].items() if name not in left_to_the_model}
    first = check({"press": EXISTING["press"], "design": design}, out="out", report=False)
    assert first["filled_in"] == list(left_to_the_model)
    assert read_brief("out/design.toml") == read_brief(tables(**first.design))
    again = check("out/design.toml")
    assert (again.mass_kg, again.checks, again["filled_in"]) == (first.mass_kg, first.checks, [])


def test_the_rated_force_passes_and_a_little_more_fails(existing):
    rating = existing["rating"]
    at, over = (tables({"force": f"{rating['force_kn'] * more} kN"}) for more in (1, 1.002))
    passing, limit = check(at), rating["force_limited_by"]
    assert passing.verdict == "passes"
    assert not check(over).checks[limit]["passes"]


def test_a_rating_says_that_it_does_not_cure_every_failure():
    result = check(tables() | {"limits": {"belt_life": 100_000}})
    assert (result.verdict, result.feasible) == ("fails", False)
    assert "A lower force does not help" in words(result)


def test_a_narrow_miss_never_reads_as_its_limit(existing):
    force = existing["least_permissible_force_kn"] * (1 + 1e-6)
    text = words(check(tables({"force": f"{force} kN"})))
    assert "FAILS 100.1 %" in text
    assert "Reserve 0.999" in text


def test_a_design_that_the_search_wrongly_offers_is_not_a_result(existing):
    result = claimed(existing.design | {"motor_power": 1.1})
    assert (result.verdict, result.feasible, result.design, result.mass_kg) == (
        "not-found",
        False,
        None,
        None,
    )
    assert "motor.power" in result["nearest"]["failing"]
    assert "not proven that none exists" in words(result)


def test_an_infeasible_result_without_a_nearest_design_can_be_shown_and_saved():
    result = claimed(None, math.inf, prove=True, advice=[Advice("rate", "lower the rate")])
    assert (result.verdict, result["lower_bound_kg"], result["search"]["proven"]) == (
        "infeasible",
        None,
        True,
    )
    assert "To relax lower the rate" in words(result)
    assert (result.save("out") / "report.html").exists()
    assert not list(Path("out").glob("*.toml"))


def test_an_unfinished_proof_gives_its_gap(existing):
    result = claimed(existing.design, 0.9 * existing.mass_kg, prove=True, out_of_time=True)
    assert result["gap"] == pytest.approx(0.1)
    assert "Stopped at the time limit. Proof unfinished" in words(result)
    assert "gap 10.00 %" in words(result)


def test_the_best_of_every_scheme_is_shown(existing):
    others = [
        Alternative("scheme", "eccentric-gear", existing.mass_kg + 50, {}),
        Alternative("scheme", "overhung-crank", None, None),
    ]
    text = words(claimed(existing.design, alternatives=others, is_explained=True))
    assert "eccentric-gear (+50.0 kg), overhung-crank (none found)" in text


def test_a_result_in_a_notebook():
    result = check(tables({"name": "=1+1 <b>x</b> $a$ Прес"}))
    assert "=1+1 &lt;b&gt;x&lt;/b&gt; $a$ Прес" in result._repr_html_()
    assert "PASSES" in result._repr_html_()
    assert len(result.tables()["checks"]) == len(result.checks)
    figures = result.figures()
    assert figures
    assert all(figure.axes for figure in figures.values())


def test_a_result_is_strict_json_that_its_reader_cannot_change(existing):
    existing.design.clear()
    existing.to_dict()["checks"].clear()
    assert existing.design and existing.checks
    assert json.loads(json.dumps(existing.to_dict(), allow_nan=False)) == existing.to_dict()


def test_save_refuses_the_folder_of_another_result(existing):
    existing.save("out", report=False)
    with pytest.raises(InputError, match="earlier"):
        check(tables(belt_count=4)).save("out", report=False)


def test_every_public_name_is_what_it_says():
    assert [getattr(studies, name).__name__ for name in studies.__all__] == studies.__all__
