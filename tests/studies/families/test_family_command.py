"""The command: its files, bad input, and going on after a stop."""

import json
import os
import subprocess
import sys

import openpyxl
import pytest
from processes import dask_cluster
from small_families import as_cells, brief_of, rows, small_range
from sweep_samples import read_rows, read_until, solve_here, stored_cases, write_brief, write_table
from typer.testing import CliRunner

from crankpress.optimizer.study.workers import DIED
from crankpress.studies import InputError, family, sweep
from crankpress.studies.cli import app
from crankpress.studies.families.request import read_family
from crankpress.studies.results import runs

ODD_NAME = "=1+1 <b>x</b> ../Прес"


@pytest.fixture
def crankpress(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solve_here(monkeypatch)
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


@pytest.mark.environment
def test_a_range_with_bad_rows_its_report_and_one_of_its_presses(tmp_path, crankpress):
    small, large = as_cells(small_range())
    table = [
        small | {"name": ODD_NAME, "quantity": 3},
        large | {"stroke": "8З"},
        large | {"quantity": "many"},
        large,
    ]
    write_table(tmp_path / "range.csv", table)
    ran = crankpress("family", "range.csv", "--share", "motor, clutch", "--json")
    data, out = json.loads(ran.stdout), tmp_path / "runs" / "range-family"
    assert (ran.exit_code, data) == (1, json.loads((out / "result.json").read_bytes()))
    assert "Case 2 is bad" in ran.stderr and "Case 3 is bad: quantity" in ran.stderr
    last = data["plans"][-1]
    assert last["distinct"] == {"clutch": 1, "motor": 1}
    assert [design is None for design in last["designs"]] == [False, True, True, False]
    assert last["mass_kg"] == pytest.approx(3 * last["masses_kg"][0] + last["masses_kg"][3])

    page = (out / "report.html").read_text("utf-8")
    assert "Same as =1+1 &lt;b&gt;x&lt;/b&gt; ../Прес" in page and "<b>x</b>" not in page
    name = openpyxl.load_workbook(out / "plans.xlsx")["presses"]["C2"]
    assert (name.value, name.data_type) == (ODD_NAME, "s")
    (out / "report.html").unlink()
    assert crankpress("report", out).exit_code == 0
    assert (out / "report.html").read_text("utf-8") == page

    opened = crankpress("family", out, "--plan", len(data["plans"]), "--case", 1, "--json", "--no-report")
    press = json.loads(opened.stdout)
    assert (press["verdict"], press["design"], press["press"]["name"]) == (
        "passes",
        last["designs"][0],
        ODD_NAME,
    )
    assert len(list(out.glob("plan-*-case-1-*/design.toml"))) == 1
    assert "case 2 is in no plan" in crankpress("family", out, "--case", 2).stderr
    assert "there is no plan 9" in crankpress("family", out, "--plan", 9).stderr
    with pytest.raises(InputError, match="holds a family"):
        runs.stored_result(out)

    listed = [row for row in read_rows(out / "results.csv") if row["plan"] == str(len(data["plans"]))]
    checked = sweep(write_table(tmp_path / "again.csv", listed), task="check")
    assert checked.status.tolist() == ["passes"] * 2
    assert checked.mass_kg.tolist() == [float(row["mass_kg"]) for row in listed]


@pytest.mark.environment
def test_a_stopped_family_goes_on_and_repeats_no_search(tmp_path, monkeypatch):
    def run():
        return family(small_range(), "motor,clutch", out=tmp_path, report=False, jobs=1)

    def stop_at_the_fourth(solve, job):
        if len(first) == 4:
            raise KeyboardInterrupt
        return solve(job)

    first = solve_here(monkeypatch, stop_at_the_fourth)
    with pytest.raises(KeyboardInterrupt):
        run()
    second = solve_here(monkeypatch, lambda solve, job: DIED if len(second) == 1 else solve(job))
    assert run()["lost_searches"] == 1
    third = solve_here(monkeypatch)
    whole = run()
    assert second[0] == first[-1] == third[0]
    assert len(keys := [job.key for job in (*first[:-1], *second[1:], *third)]) == len(set(keys))
    assert (whole["lost_searches"], whole.plans[-1]["distinct"]) == (0, {"clutch": 1, "motor": 1})
    fourth = solve_here(monkeypatch)
    assert (run().to_dict(), fourth) == (whole.to_dict(), [])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["range.csv", "--share", "flywhel"], "Did you mean flywheel?"),
        (["range.csv", "--share", ","], "no kind of part is named"),
        (["range.csv", "--plan", "1"], "holds no family"),
        (["range.csv", "--out", "range.csv"], "not a folder"),
        (["range.csv", "--standards", "shop.toml"], "shop.toml"),
        (["."], "is a folder"),
    ],
)
def test_bad_arguments(tmp_path, crankpress, words, message):
    table = write_table(tmp_path / "range.csv", [{"force": "400 kN", "stroke": 80, "rate": 90}])
    ran = crankpress("family", *words)
    assert (ran.exit_code, list(tmp_path.iterdir())) == (2, [table])
    assert message in ran.stderr


def test_quantities_of_a_table_and_of_a_brief(tmp_path):
    def quantities(source):
        request = read_family(
            source, None, standards=None, prove=False, quick=False, seed=0, jobs=1, time_limit=None
        )
        cases = [request.cases.case(index, request.method) for index in range(request.cases.count)]
        return [request.quantity(case) if case.brief else None for case in cases]

    press = {"force": "400 kN", "stroke": 80, "rate": 90}
    for heading in ("quantity", "Qty.", "Кількість, шт"):
        table = write_table(tmp_path / "range.csv", [press | {heading: each} for each in (4, "", 0, "два")])
        assert quantities(table) == [4, 1, None, None]
    brief = {"press": press, "sweep": {"rate": [80, 90], "quantity": [2, 5]}}
    assert quantities(write_brief(tmp_path / "range.toml", brief)) == [2, 5]
    with pytest.raises(InputError, match="one for each of the 2 presses"):
        quantities(brief | {"sweep": {"rate": [80, 90], "quantity": [2]}})
    with pytest.raises(InputError, match="limit of 50"):
        quantities(brief | {"sweep": {"rate": list(range(40, 91))}})


@pytest.mark.environment
def test_no_press_has_a_design(tmp_path, crankpress):
    brief = brief_of(rows((400, 90))[0]) | {"sweep": {"force": ["2 MN"]}}
    ran = crankpress("family", write_brief(tmp_path / "heavy.toml", brief))
    assert ran.exit_code == 1 and "there is no plan" in ran.stdout and "Left out: case 1" in ran.stdout
    assert "there is no plan" in (tmp_path / "runs" / "heavy-family" / "report.html").read_text("utf-8")


@pytest.mark.environment
@pytest.mark.skipif(os.name == "nt", reason="as the sweep's own test of kills")
def test_kill_9_and_then_a_cluster(tmp_path, monkeypatch):
    presses = rows((280, 90), (330, 90), (400, 90), motor_power=(-1, 0), clutch_radius=(-2, -1, 0))
    table, out = write_table(tmp_path / "range.csv", as_cells(presses)), tmp_path / "out"
    command = [sys.executable, "-m", "crankpress.studies", "family", table, "--share", "clutch,motor"]
    with subprocess.Popen(
        [*command, "--out", out, "--jobs", "2"], stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            read_until(process, "Sharing parts")
        finally:
            process.kill()
    before = stored_cases(out / "searches")
    with dask_cluster(tmp_path) as cluster:
        resumed = family(table, "clutch,motor", out=out, scheduler=cluster.address, report=False)
    assert before.items() < stored_cases(out / "searches").items()
    solve_here(monkeypatch)
    assert resumed.to_dict() == family(table, "clutch,motor", jobs=1).to_dict()
