"""What is stored is keyed by what computed it. Each test really edits a copy of the package."""

from pathlib import Path

import optuna
import pytest
from package_copy import edited_copy, printed_by
from sweep_samples import belt_brief, solve_here

from crankpress.model import MODEL_VERSION
from crankpress.optimizer.fingerprint import FINGERPRINT
from crankpress.optimizer.study.storage import open_storage
from crankpress.studies import check, sweep
from crankpress.studies.brief import read_example

IMPORTS = "from crankpress.studies import *\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.environment
def test_a_sweep_does_not_pass_on_the_word_of_a_table_that_was_edited_since(tmp_path, monkeypatch):
    brief = belt_brief(belt_count=[3])
    solve_here(monkeypatch)
    assert sweep(brief, out="out", report=False).status[0] == "partial"
    longer_life = "model/tables/settings.csv", r"(?m)^(belt_life,(?:[^,]*,)*?)\d+,", r"\g<1>1000000000,"
    script = f"{IMPORTS}print(sweep({brief}, out='out', report=False).reason[0])"
    assert (
        printed_by(script, edited_copy(tmp_path / "copy", longer_life))
        == "fails belt.tensioned_life, belt.life"
    )


def test_a_proof_in_a_narrower_usual_space_is_not_taken_for_one_in_this(tmp_path):
    brief = read_example("existing-press").to_dict()
    del brief["design"]["journal_diameter"]
    narrower = "optimizer/space/space.py", r"JOURNALS = \([\d.]+,", "JOURNALS = (1.15,"
    prove = (
        "from crankpress.optimizer.search import SearchOptions, find_lightest\n"
        f"from crankpress.studies.brief import read_brief\nbrief = read_brief({brief})\n"
        "options = SearchOptions(prove=True, jobs=1, explain=False, storage='study.log')\n"
        "bound = find_lightest(brief.press, brief.design, options).lower_bound_kg\n"
    )
    there = float(printed_by(f"{prove}print(bound)", edited_copy(tmp_path / "copy", narrower)))
    exec(prove, here := {})
    assert here["bound"] < 0.99 * there
    with open_storage(Path("study.log")) as storage:
        assert len(optuna.get_all_study_names(storage)) == 2


def test_a_raised_model_version_marks_a_result_and_goes_on_in_its_folder(tmp_path, monkeypatch):
    swept = belt_brief(belt_count=[3])
    brief = {table: swept[table] for table in ("press", "design")}
    solve_here(monkeypatch)
    sweep(swept, out="sweep", report=False)
    check(brief, out="run", report=False)
    then = Path("run/result.json").read_bytes()
    raised = "model/__init__.py", r"MODEL_VERSION = \d+", f"MODEL_VERSION = {MODEL_VERSION + 1}"
    script = f"{IMPORTS}check({brief}, out='run', report=False)\nprint(sweep_case('sweep', 1)['outdated'])"
    mark = printed_by(script, edited_copy(tmp_path / "copy", raised))
    assert f"version {MODEL_VERSION} of the model, and this program has version {MODEL_VERSION + 1}" in mark
    assert Path("run/earlier-1/result.json").read_bytes() == then


def test_the_place_line_endings_and_an_editors_leavings_do_not_count(tmp_path):
    windows = [(file, "\n", "\r\n") for file in ("model/__init__.py", "model/tables/prices.csv")]
    environment = edited_copy(tmp_path / "copy", *windows)
    (tmp_path / "copy/crankpress/model/tables/~$prices.csv").write_text("held by Excel")
    script = "from crankpress.optimizer.fingerprint import FINGERPRINT; print(FINGERPRINT)"
    assert printed_by(script, environment) == FINGERPRINT
