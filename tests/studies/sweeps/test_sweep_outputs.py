"""The command, its tables and its report."""

import json
import math
from xml.etree import ElementTree

import openpyxl
import pytest
from processes import dead_address
from sweep_samples import belt_brief, belt_rows, read_rows, solve_here, write_brief, write_table
from typer.testing import CliRunner

from crankpress.studies.cli import app
from crankpress.studies.reports.style import chart_style, svg_text
from crankpress.studies.sweeps import charts
from crankpress.studies.sweeps.progress import Tally, duration
from crankpress.studies.sweeps.results import Entry
from crankpress.studies.sweeps.selection import chosen_charts
from crankpress.studies.sweeps.survey import Survey

ODD_NAME = "=1+1 <b>x</b> $a$ ../Прес"


@pytest.fixture
def crankpress(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solve_here(monkeypatch)
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def test_a_table_with_good_failing_and_bad_rows(tmp_path, crankpress):
    rows = belt_rows({"name": ODD_NAME}, {"name": "weak", "belt_count": 1}, {"name": "slip", "stroke": "1З0"})
    write_table(tmp_path / "presses.csv", rows)
    ran = crankpress("sweep", "presses.csv", "--task", "check", "--json")
    assert ran.exit_code == 1
    assert json.loads(ran.stdout)["statuses"] == {"partial": 1, "fails": 1, "bad-input": 1}
    assert "3 done, 2 failed, 0 left" in ran.stderr

    out = tmp_path / "runs" / "presses-sweep"
    table = read_rows(out / "results.csv")
    assert [row["name"] for row in table] == [f"'{ODD_NAME}", "weak", "slip"]
    assert "presses.csv" in table[2]["reason"] and "stroke" in table[2]["reason"]
    heading, first, *_ = openpyxl.load_workbook(out / "results.xlsx")["results"].iter_rows()
    cells = {title.value: cell for title, cell in zip(heading, first, strict=False)}
    assert (cells["name"].value, cells["name"].data_type) == (ODD_NAME, "s")
    assert cells["mass_kg"].value == float(table[0]["mass_kg"])
    page = (out / "report.html").read_text("utf-8")
    assert "=1+1 &lt;b&gt;x&lt;/b&gt; $a$ ../Прес" in page
    assert page.index("0 of 3 cases pass") < page.index('<div id="cases">') < page.index("<h2>")

    (out / "report.html").unlink()
    assert crankpress("report", out).exit_code == 0
    assert (out / "report.html").read_text("utf-8") == page

    opened = crankpress("sweep", "presses.csv", "--case", 1, "--json")
    assert (opened.exit_code, json.loads(opened.stdout)["press"]["name"]) == (0, ODD_NAME)
    assert len(list(out.glob("case-1-*/report.html"))) == 1
    assert "case 3 has no result" in crankpress("sweep", out, "--case", 3).stderr
    assert "Choose from 1 to 3" in crankpress("sweep", out, "--case", 4).stderr


def test_a_dry_run_counts_what_is_left_and_writes_nothing(tmp_path, crankpress):
    brief = write_brief(tmp_path / "belts.toml", belt_brief(belt_life=[1000, 2000]))
    assert "Cases: 2. Already done: 0" in crankpress("sweep", brief, "--dry-run").stdout
    assert list(tmp_path.iterdir()) == [brief]
    assert crankpress("sweep", brief, "--no-report").exit_code == 0
    write_brief(brief, belt_brief(belt_life=[1000, 2000, 3000, -1]))
    told = json.loads(crankpress("sweep", brief, "--dry-run", "--json").stdout)
    assert [told[key] for key in ("cases", "done", "bad", "to_run")] == [4, 2, 1, 1]
    assert told["seconds"] > 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.csv"], "missing.csv"),
        (["."], "is a folder"),
        (["belts.toml", "--task", "weigh"], "not a known task"),
        (["belts.toml", "--jobs", "0"], "not a number of processes"),
        (["belts.toml", "--prove"], "nothing to prove"),
        (["belts.toml", "--objectives", "mass,cost"], "has no objectives"),
        (["belts.toml", "--task", "pareto", "--objectives", "mass,beauty"], "not a known objective"),
        (["belts.toml", "--out", "belts.toml"], "not a folder"),
        (["belts.toml", "--case", "1"], "holds no sweep"),
    ],
)
def test_bad_arguments(tmp_path, crankpress, words, message):
    brief = write_brief(tmp_path / "belts.toml", belt_brief(belt_life=[1000]))
    ran = crankpress("sweep", *words)
    assert (ran.exit_code, list(tmp_path.iterdir())) == (2, [brief])
    assert message in ran.stderr


def test_a_scheduler_that_cannot_be_used_is_bad_input(tmp_path, crankpress):
    brief = write_brief(tmp_path / "belts.toml", belt_brief(belt_life=[1000]))
    with dead_address() as address:
        ran = crankpress("sweep", brief, "--scheduler", f"ann:hunter2@{address}", "--json")
    assert (ran.exit_code, list(tmp_path.iterdir())) == (2, [brief])
    assert address in ran.stderr
    assert "hunter2" not in ran.stdout + ran.stderr


def test_the_time_left_counts_only_this_runs_cases(monkeypatch):
    tally = Tally(100, done=60, failed=3, computed=10, started=0)
    monkeypatch.setattr("time.monotonic", lambda: 300)
    assert str(tally) == "60 done, 3 failed, 40 left, about 20 min more"
    assert [duration(seconds) for seconds in (0.1, 89, 7260, 3e5)] == ["1 s", "89 s", "2 h 1 min", "3 days"]


def made_up(forces, strokes, status=lambda force, stroke: "passes", swept=("force", "stroke")):
    """Cases whose mass is force + stroke, so that a chart's numbers can be told at a glance."""
    entries = []
    for force, stroke in ((force, stroke) for force in forces for stroke in strokes):
        row = {"status": status(force, stroke), "force_kn": force, "type": "closed", "scheme": "s"}
        if row["status"] in ("passes", "timed-out"):
            row |= {"mass_kg": force + stroke, "journal_diameter": force / 10}
            row["empirical_journal_diameter_mm"] = force / 8
        entries.append(Entry(row, {"force": force, "stroke": stroke, "rate": 40}, 1, []))
    return Survey(entries, swept, "size")


@pytest.mark.parametrize("swept", [("force", "stroke"), ()])
def test_charts_show_each_case_in_its_place(swept):
    odd = {(2000, 20): "infeasible", (1000, 10): "timed-out"}
    survey = made_up([2000, 1000, 1500], [10, 20], lambda *case: odd.get(case, "passes"), swept)
    with chart_style():
        trend = charts.trend_chart(survey, "force", ["mass_kg"], "Mass").figure.axes[0]
        cells = charts.map_chart(survey, "force", "stroke", "mass_kg").figure.axes[0]
        *points, formula = charts.journal_chart(survey).figure.axes[0].lines
    lines = {line.get_label(): line.get_xydata() for line in trend.lines}
    assert lines["stroke 20 mm"].ravel().tolist() == pytest.approx(
        [1000, 1020, 1500, 1520, 2000, math.nan], nan_ok=True
    )
    assert cells.collections[0].get_array().tolist() == [[None, 1510, 2010], [1020, 1520, None]]
    assert [(patch.get_xy(), patch.get_width()) for patch in cells.patches] == [((1.5, 0.5), 1)]
    assert [sorted(each.get_xdata()) for each in points] == [[1500, 2000], [1000, 1500]]
    assert sorted(points[0].get_ydata()) == [150, 200]
    assert formula.get_xydata().tolist() == [[1000, 125], [1500, 187.5], [2000, 250]]


def test_a_bad_value_has_no_place_on_a_chart():
    survey = made_up([1000, 2000], [10, "x"], lambda _, stroke: "bad-input" if stroke == "x" else "passes")
    assert (survey.swept, survey.found.mass_kg.tolist()) == (["force"], [1010, 2010])


def test_a_large_map_stays_small():
    survey = made_up(
        range(100, 200), range(100), lambda force, stroke: "passes" if force > 2 * stroke else "fails"
    )
    with chart_style():
        svg = svg_text(charts.map_chart(survey, "force", "stroke", "mass_kg").figure, "map")
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert len(svg) < 200_000


def chosen(survey):
    with chart_style():
        return {name: chart.caption for _, name, chart in chosen_charts(survey)}


def test_a_table_whose_columns_grow_together_is_drawn_against_one():
    entries = [
        Entry(
            {
                "status": "passes",
                "force_kn": force,
                "type": "closed",
                "mass_kg": force,
                "motor_power": force / 100,
            }
            | {"module_1": 8},
            {"force": force, "stroke": force / 10, "rate": 9000 / force},
            1,
            [],
        )
        for force in (250, 400, 630, 1000)
    ]
    captions = chosen(Survey(entries, (), "size"))
    assert set(captions) - {"real-practice"} == {"shaft-by-force", "drive-by-force"}
    assert len(told := [each for each in captions.values() if each]) == len(set(told))


def test_a_grid_gets_no_chart_of_two_points_or_of_what_does_not_change():
    assert chosen(made_up([1000, 2000], [10, 20])) == {}
    # The made-up journal does not change with the stroke.
    assert set(chosen(made_up([1000, 1500, 2000], [10, 20, 30]))) - {"real-practice"} == {
        "journal-diameter",
        "shaft-by-force",
        "shaft-by-stroke",
        "map-mass_kg-by-force-stroke",
    }
