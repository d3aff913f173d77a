"""``pareto`` as a user meets it. What a point must be comes from ``check`` and ``size``."""

import csv
import inspect
import json
import re
from pathlib import Path

import optuna
import pytest
import typer
from optuna.visualization.matplotlib import plot_pareto_front
from typer.testing import CliRunner

from crankpress import studies
from crankpress.studies import InputError, check, cli, pareto, size
from crankpress.studies.brief.toml_text import toml_text

PAGE = (Path(__file__).parents[3] / "docs" / "pareto.md").read_text(encoding="utf-8")
PRESS = {"name": "<b>Press</b>", "type": "open-two-column", "force": "1 MN", "stroke": 130, "rate": 40}
DESIGN = {
    **{"scheme": "single-throw-gear", "gear_stages": 1, "clutch_shaft": 1, "journal_diameter": 150},
    **{
        "journal_length": 260,
        "pin_diameter": 180,
        "pin_length": 200,
        "web_thickness": 105,
        "seat_length": 180,
        "seat_diameter": 140,
    },
    **{"module_1": 16, "pinion_teeth_1": 17, "wheel_teeth_1": [70, 74, 77], "face_width_1": [160, 165]},
    **{"pinion_material_1": "40Kh-improved", "wheel_material_1": "35L", "countershaft_diameter_1": 130},
    **{"clutch_faces": 4, "motor_power": 7.5, "motor_speed": 969, "belt_section": "B", "motor_pulley": 280},
    **{"belt_length": [5600, 6300], "belt_count": [2, 3], "flywheel_diameter": [1500, 1550, 1650]},
    **{"brake_unit": "combined", "flywheel_width": [75, 120, 180]},
}
BRIEF = {"press": PRESS, "design": DESIGN, "limits": {"reserve": 1.05}}


@pytest.fixture(scope="module")
def front():
    return pareto(BRIEF, "mass, reserve, belt life")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("press.toml").write_text(toml_text(BRIEF), encoding="utf-8")
    return lambda *words: CliRunner().invoke(cli.app, ["pareto", *words])


@pytest.mark.environment
@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
def test_the_points_are_the_trials_of_a_multi_objective_study(front):
    study = front.study
    assert [each.name for each in study.directions] == ["MINIMIZE", "MAXIMIZE", "MAXIMIZE"]
    assert study.metric_names == ["mass", "reserve", "belt_life"]
    for trial, point in zip(study.trials, front.front, strict=True):
        assert trial.user_attrs["design"] == point["design"]
        assert trial.values == pytest.approx(list(point["objectives"].values()))
        assert trial.params["journal_diameter"] == point["design"]["journal_diameter"]
    # Optuna's own test of dominance and of the constraints.
    assert len(study.best_trials) == len(front.front) > 1
    (drawn,) = plot_pareto_front(study).collections
    assert len(drawn.get_offsets()) == len(front.front)


@pytest.mark.environment
def test_a_stored_front_holds_each_point_once():
    storage = optuna.storages.InMemoryStorage()
    _, again = (pareto(BRIEF, storage=storage, jobs=1) for _ in range(2))
    stored = optuna.load_study(study_name=again.study.study_name, storage=storage)
    assert [trial.user_attrs["design"] for trial in stored.trials] == [each["design"] for each in again.front]


@pytest.mark.environment
def test_check_confirms_the_points(front):
    points = front.front
    assert len(points) > 2
    for point in (points[0], points[front.knee], points[-1]):
        checked = check(BRIEF | {"design": point["design"]})
        assert checked.verdict == "passes"
        assert checked.design == point["design"]
        own = {"mass": checked.mass_kg, "reserve": checked["reserve"]}
        assert point["objectives"] == pytest.approx(
            own | {"belt_life": checked.checks["belt.tensioned_life"]["value"]}
        )
        assert point["rated_force_kn"] == pytest.approx(checked["rating"]["force_kn"], rel=1e-12)
        wheel = point["design"]["module_1"] * point["design"]["wheel_teeth_1"]
        assert point["largest_diameter_mm"] == max(wheel, point["design"]["flywheel_diameter"])
    assert front.check(-1).to_dict() == checked.to_dict()


@pytest.mark.environment
def test_the_light_end_weighs_what_size_finds(front):
    masses = list(front.table()["mass_kg"])
    assert masses == sorted(masses)
    assert masses[0] == pytest.approx(size(BRIEF).mass_kg, rel=1e-12)


def test_a_front_shows_and_saves_itself(front, tmp_path):
    assert "more belt life costs" in str(front) and "Not proven" in str(front)
    assert "&lt;b&gt;Press" in front._repr_html_()
    front.save(tmp_path, report=False)
    assert json.loads((tmp_path / "result.json").read_bytes()) == front.to_dict()
    with (tmp_path / "front.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["reserve"]) for row in csv.DictReader(file)] == pytest.approx(
            [point["reserve"] for point in front.front]
        )


@pytest.mark.environment
def test_the_command_writes_its_files_and_resumes(run):
    first = run("press.toml", "--json")
    assert first.exit_code == 0
    data = json.loads(first.stdout)
    assert [each["name"] for each in data["objectives"]] == ["mass", "reserve"]
    folder = Path("runs/press-pareto")
    assert all((folder / name).exists() for name in ("report.html", "front.csv", "charts/front.svg"))

    again = run("press.toml", "--no-report")
    assert "Resuming" in again.stderr and "every design that the brief allows" in again.stdout
    assert json.loads((folder / "result.json").read_bytes()) == data
    assert run("press.toml", "--objectives", "mass,cost", "--out", str(folder)).exit_code == 2


@pytest.mark.environment
def test_nothing_feasible_exits_1(run):
    Path("thin.toml").write_text(toml_text(BRIEF | {"limits": {"reserve": 5}}), encoding="utf-8")
    answer = run("thin.toml")
    assert answer.exit_code == 1
    assert "NO FEASIBLE DESIGN" in answer.stdout
    assert json.loads(Path("runs/thin-pareto/result.json").read_bytes())["front"] == []


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        ("mass", "two or three, not 1"),
        ("", "two or three, not 0"),
        ("mass,cost,size,reserve", "two or three, not 4"),
        ("mass,weight", "mass is named twice"),
        ("mass,reserv", "Did you mean reserve?"),
    ],
)
def test_bad_objectives_are_refused_and_leave_nothing(run, objectives, message):
    answer = run("press.toml", "--objectives", objectives)
    assert answer.exit_code == 2 and message in answer.stderr
    assert not Path("runs").exists()
    with pytest.raises(InputError, match=re.escape(message)):
        pareto(BRIEF, objectives)


def listed(heading):
    """The names in the first column of the first table under a heading."""
    table = re.search(r"^\|-.*\n((?:\|.*\n)+)", PAGE[PAGE.index(f"# {heading}\n") :], re.MULTILINE)[1]
    return {name for row in table.splitlines() for name in re.findall("`(.+?)`", row.split("|")[1])}


def test_the_page_names_every_argument_and_key(front):
    parameters = typer.main.get_command(cli.app).commands["pareto"].params
    assert listed("The command") == {
        one.opts[0] if one.opts[0].startswith("--") else one.metavar for one in parameters
    }
    bare = [
        one.replace(annotation=one.empty) for one in inspect.signature(studies.pareto).parameters.values()
    ]
    assert f"pareto{inspect.Signature(bare)}" in " ".join(PAGE.split())
    assert listed("In Python") == {name for name in dir(front) if not name.startswith("_")}
