"""The answer of ``size`` comes before its explanations, and outlasts Ctrl-C."""

import json
from pathlib import Path

import pytest

from crankpress.optimizer import search
from crankpress.studies.brief import read_example
from crankpress.studies.brief.toml_text import toml_text

EXISTING = read_example("existing-press").to_dict()
NARROWED = EXISTING | {"design": EXISTING["design"] | {"shaft_steel": ["40Kh-improved", "40KhN-improved"]}}


def stored():
    return json.loads(Path("run/result.json").read_bytes())


@pytest.fixture
def stopped_in_explanations(monkeypatch):
    def stop(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(search, "find_alternatives", stop)
        yield patch


def size(crankpress, *words):
    Path("press.toml").write_text(toml_text(NARROWED), encoding="utf-8")
    return crankpress("size", "press.toml", "--out", "run", "--jobs", 1, "--no-report", *words)


@pytest.mark.environment
def test_ctrl_c_keeps_the_answer_and_the_same_command_completes_it(crankpress, stopped_in_explanations):
    stopped = size(crankpress)
    answer = stored()
    assert stopped.code == 130
    assert stopped.out.count("PASSES every check") == 1
    assert "The answer is kept in run" in stopped.err
    assert (answer["search"]["proven"], answer["search"]["explained"]) == (True, False)
    assert crankpress("check", "run/design.toml", "--no-report").code == 0

    stopped_in_explanations.undo()
    whole = size(crankpress, "--all")
    assert (whole.code, whole.out.count("PASSES every check")) == (0, 1)
    assert whole.out.index("PASSES every check") < whole.out.index("Lightest alternatives")
    assert (stored()["design"], stored()["search"]["explained"]) == (answer["design"], True)
    assert [each for each in Path("run").iterdir() if each.is_dir()] == []


def test_ctrl_c_still_prints_one_json(crankpress, stopped_in_explanations):
    stopped = size(crankpress, "--json")
    assert (stopped.code, json.loads(stopped.out)) == (130, stored())


def test_no_explain_seeks_no_explanation(crankpress, stopped_in_explanations):
    done = size(crankpress, "--no-explain", "--json")
    found = json.loads(done.out)["search"]
    assert (done.code, found["proven"], found["explained"]) == (0, True, False)
    assert found["alternatives"] == found["savings"] == found["sensitivities"] == []


@pytest.mark.environment
def test_a_run_that_is_stopped_leaves_an_earlier_whole_result_alone(crankpress, monkeypatch):
    size(crankpress)
    whole = stored()

    def stop(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(search, "find_alternatives", stop)
    assert (size(crankpress).code, stored()) == (130, whole)
