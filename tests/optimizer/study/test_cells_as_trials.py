"""The study of a search: what its trials hold, resuming, and sharing with other processes."""

import json
import math
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, contextmanager
from functools import cache

import optuna
import pytest
from optuna.trial import TrialState
from postgres_server import fresh_database

from crankpress.model import evaluate
from crankpress.optimizer.branching.cells import Completion
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study import cell_search, owners
from crankpress.optimizer.study.sampler import Proposal
from crankpress.optimizer.study.storage import open_storage
from crankpress.optimizer.study.trials import Trials
from crankpress.studies.brief import read_brief

TABLES = {
    "press": {"force": "1 MN", "stroke": 130, "rate": 40, "scheme": "single-throw-gear"},
    "design": {
        "journal_diameter": [140, 150, 160, 170, 180],
        "pin_diameter": [180, 190, 200, 220],
        "belt_section": "B",
        "module_1": 12,
        "pinion_teeth_1": [17, 18],
        "motor_power": [7.5, 11, 15],
    },
}
BRIEF = read_brief(TABLES)
# Sizes the same press. It says when it holds its first cell, and then waits for a line.
OTHER = """
import json, sys
from crankpress.optimizer.search import SearchOptions, find_lightest
from crankpress.optimizer.study import cell_search, owners
from crankpress.studies.brief import read_brief

owners.BEAT_S = float(sys.argv[3])
complete, begun = cell_search.complete, []
def held(*arguments):
    begun.append(None)
    if len(begun) == 1:
        print("holding", flush=True)
        input()
    return complete(*arguments)
cell_search.complete = held
brief = read_brief(json.loads(sys.argv[1]))
outcome = find_lightest(brief.press, brief.design, SearchOptions(jobs=1, explain=False, storage=sys.argv[2]))
print(json.dumps([outcome.design, outcome.lower_bound_kg]))
"""


def searched(**options):
    return find_lightest(BRIEF.press, BRIEF.design, SearchOptions(**{"explain": False, "jobs": 1} | options))


@cache
def alone():
    return searched(explain=True)


def cells(study, *states):
    return [trial.user_attrs["cell"] for trial in study.get_trials(states=states or None)]


def stored_trials(location):
    with open_storage(location) as storage:
        return optuna.load_study(study_name=None, storage=storage).trials


@pytest.mark.environment
def test_a_trial_holds_only_true_values():
    outcome = alone()
    assert {trial.state for trial in outcome.study.trials} == {TrialState.COMPLETE, TrialState.PRUNED}
    for trial in outcome.study.trials:
        if trial.state == TrialState.PRUNED:
            assert trial.value is None and "design" not in trial.user_attrs
            continue
        design = trial.user_attrs["design"]
        result = evaluate(BRIEF.press, design)
        assert result.feasible[0] and trial.value == pytest.approx(result.mass_kg[0], rel=1e-12)
        assert trial.user_attrs["lower_bound_kg"] <= trial.value
        own = {name: value for name, value in trial.params.items() if name not in ("layout", "part")}
        assert own.items() <= design.items() and {"journal_diameter", "module_1", "belt_section"} <= set(own)
    assert outcome.study.best_trial.user_attrs["design"] == outcome.design
    held = [trial.user_attrs.get("design") for trial in outcome.study.trials]
    assert all(each.design in held for each in outcome.alternatives if each.design)
    json.dumps(
        [outcome.study.user_attrs, [each.user_attrs for each in outcome.study.trials]], allow_nan=False
    )


@pytest.mark.environment
def test_the_first_trial_takes_the_strong_cell_with_the_least_bound():
    study = alone().study
    bounds = {
        (key.removeprefix("bounds: "), journal): bound_kg
        for key, journals in study.user_attrs.items()
        if key.startswith("bounds: ")
        for journal, bound_kg, looks_weak in journals
        if not looks_weak
    }
    first = study.trials[0].params
    assert bounds[first["layout"], first["journal_diameter"]] == min(bounds.values())


@pytest.mark.environment
def test_a_stopped_search_goes_on_and_a_finished_one_does_nothing_again(tmp_path, monkeypatch):
    journal = tmp_path / "study.log"

    def stop(progress):
        if progress.mass_kg:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        searched(storage=journal, progress=stop)
    assert all(trial.state.is_finished() for trial in stored_trials(journal))
    resumed = searched(storage=journal, explain=True)
    assert (resumed.design, resumed.lower_bound_kg) == (alone().design, alone().lower_bound_kg)
    assert max(Counter(cells(resumed.study, TrialState.COMPLETE, TrialState.PRUNED)).values()) == 1

    monkeypatch.setattr(cell_search.TaskPool, "submit", lambda *_: pytest.fail("work was done again"))
    again = searched(storage=journal, explain=True)
    assert (again.evaluated, len(again.study.trials)) == (0, len(resumed.study.trials))
    for name in ("design", "lower_bound_kg", "alternatives", "savings", "sensitivities"):
        assert getattr(again, name) == getattr(resumed, name)


@pytest.mark.environment
def test_a_stored_design_that_does_not_pass_is_not_taken_and_its_cell_is_searched_again(tmp_path):
    journal = tmp_path / "study.log"
    searched(storage=journal)
    length = alone().design["pin_length"]
    journal.write_text(journal.read_text().replace(f'"pin_length":{length}', '"pin_length":10'))
    again = searched(storage=journal)
    assert again.evaluated and (again.design, again.lower_bound_kg) == (alone().design, alone().mass_kg)


@contextmanager
def holding_a_cell(location, beat_s=0.1):
    command = [sys.executable, "-c", OTHER, json.dumps(TABLES), location, str(beat_s)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as other:
        try:
            assert other.stdout.readline() == "holding\n"
            yield other
        finally:
            other.kill()


@pytest.fixture(params=["postgresql", pytest.param("journal", marks=pytest.mark.environment)])
def shared(request, tmp_path):
    if request.param == "journal":
        yield str(tmp_path / "study.log")
    else:
        with fresh_database() as url:
            yield url


def test_two_processes_split_the_cells_and_give_one_answer(shared):
    with holding_a_cell(shared) as other:
        steps = []

        def let_go(step):
            steps.append(step)
            if len(steps) == 3:
                print(file=other.stdin, flush=True)

        here = searched(storage=shared, progress=let_go)
        assert json.loads(other.stdout.readline()) == [here.design, here.lower_bound_kg]
    assert (here.design, here.lower_bound_kg) == (alone().design, alone().mass_kg)
    trials = stored_trials(shared)
    assert len({trial.user_attrs["owner"] for trial in trials}) == 2
    assert max(Counter(trial.user_attrs["cell"] for trial in trials).values()) == 1


@pytest.mark.parametrize("elsewhere", [False, pytest.param(True, marks=pytest.mark.environment)])
def test_the_cell_of_a_killed_process_is_taken_over(shared, elsewhere, monkeypatch):
    """On another machine, only its silence tells that a process is gone."""
    with holding_a_cell(shared):
        held = {each.user_attrs["cell"] for each in stored_trials(shared) if each.state == TrialState.RUNNING}
    if elsewhere:
        monkeypatch.setattr(owners, "_machine", lambda: "elsewhere")
    monkeypatch.setattr(owners, "SILENCE_S", 3.0 if elsewhere else math.inf)
    start, outcome = time.monotonic(), searched(storage=shared, time_limit=120)
    assert (outcome.design, outcome.lower_bound_kg) == (alone().design, alone().mass_kg)
    assert held and set(cells(outcome.study, TrialState.FAIL)) == held
    assert held & set(cells(outcome.study, TrialState.COMPLETE, TrialState.PRUNED))
    assert not elsewhere or time.monotonic() - start > 3


NEVER_S = 1e6


@pytest.mark.parametrize("elsewhere", [True, False], ids=["it beats", "it runs on this machine"])
def test_the_owner_of_a_slow_trial_is_waited_for(shared, elsewhere, monkeypatch):
    """The trial takes twice the silence after which an owner is given up."""
    silence_s = 1.5 if elsewhere else 0.2
    monkeypatch.setattr(owners, "SILENCE_S", silence_s)
    if elsewhere:
        monkeypatch.setattr(owners, "_machine", lambda: "elsewhere")
    with holding_a_cell(shared, 0.1 if elsewhere else NEVER_S) as other:
        times = []

        def let_go(_):
            times.append(time.monotonic())
            if times[-1] - times[0] > 2 * silence_s and not other.stdin.closed:
                print(file=other.stdin)
                other.stdin.close()

        here = searched(storage=shared, progress=let_go, time_limit=120)
        assert other.stdin.closed and not cells(here.study, TrialState.FAIL)
        assert json.loads(other.stdout.readline()) == [here.design, here.lower_bound_kg]
    assert (here.design, here.lower_bound_kg) == (alone().design, alone().mass_kg)


def test_searches_that_give_each_other_up_keep_their_late_results(shared, monkeypatch):
    """Were a late result dropped, two searches with slow trials would undo each other's work for ever."""
    for name, value in {"SILENCE_S": 0.0, "LOCAL_SILENCE_S": 0.0, "BEAT_S": NEVER_S}.items():
        monkeypatch.setattr(owners, name, value)
    space, options = Space(BRIEF.press, BRIEF.design), SearchOptions(storage=shared)
    found = Found(alone().design, alone().mass_kg)
    with (
        open_storage(shared) as storage,
        closing(Trials(space, options, storage)) as first,
        closing(Trials(space, options, storage)) as second,
    ):
        for search in (first, second):
            assert search.ask(lambda: [Proposal("a cell", {"part": 1})]) == "a cell"
        assert first.ask(lambda: [Proposal("a cell")]) is None
        first.tell("a cell", Completion(found, {1: found.mass_kg}, {}, 1.0, 1))
        second.tell("a cell", Completion(None, {1: found.mass_kg}, {}, 1.0, 1))
        assert list(first.found.values()) == list(second.found.values()) == [found]
    trials = stored_trials(shared)
    assert [each.state.name for each in trials] == ["FAIL", "FAIL", "COMPLETE", "PRUNED"]
    assert (trials[2].value, trials[2].params["part"]) == (found.mass_kg, 1)
