"""The commands as a user types them. Searches are narrowed to a few designs round the existing press."""

import errno
import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
import typer.core

from crankpress.studies import cli, verbs
from crankpress.studies.brief import read_brief, read_example
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.cli import commands
from crankpress.studies.results import runs

EXISTING = read_example("existing-press").to_dict()
NARROWED = {"journal_diameter": [150, 160]}
# Belts alone are quick to check, as they give no rating.
BELTS = [name for name in EXISTING["design"] if name.startswith(("belt", "motor", "flywheel_diameter"))]
SHAFT_AND_GEARS = [
    name
    for name in EXISTING["design"]
    if not name.startswith(("clutch", "motor", "belt", "flywheel", "wheel_bearing"))
]


def brief(press=None, only=None, **design):
    kept = {name: value for name, value in EXISTING["design"].items() if only is None or name in only}
    tables = {"press": EXISTING["press"] | (press or {}), "design": kept | design}
    Path("press.toml").write_text(toml_text(tables), encoding="utf-8")
    return "press.toml"


def in_own_process(*words, **environment):
    command = [sys.executable, "-m", "crankpress.studies", *words]
    return subprocess.run(command, capture_output=True, env=os.environ | environment)


def test_version(crankpress):
    assert crankpress("--version").out == f"crankpress {metadata.version('crankpress')}\n"


@pytest.mark.parametrize("words", [["--help"], ["size", "--help"]])
def test_help_imports_nothing_heavy(words):
    done = in_own_process(*words, PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "optuna", "pandas", "matplotlib", "pint", "rich", "pydantic"}


def test_a_passing_check_writes_its_report_and_report_draws_it_again(crankpress):
    done = crankpress("check", "--example", "existing-press")
    folder = Path("runs/existing-press-check")
    assert done.code == 0
    assert "PASSES every check" in done.out
    assert "belt_section C (В)" in done.words
    assert "3 of section C (В)" in (folder / "report.html").read_text(encoding="utf-8")
    assert done.out.endswith(f"Report: {folder / 'report.html'}\n")

    written = set(folder.iterdir())
    assert {path.name for path in written} <= {"run.json", *runs.OUTPUTS}
    stored = (folder / "result.json").read_bytes()
    for name in ("report.html", "design.toml"):
        (folder / name).unlink()
    assert crankpress("report", folder).code == 0
    assert all(path.exists() for path in written)
    assert (folder / "result.json").read_bytes() == stored


@pytest.mark.environment
def test_the_flywheel_is_run_in_time_with_or_without_a_report(crankpress):
    # The press needs over 5 kW, so 3 kW cannot bring the flywheel back to speed.
    words = ("check", brief(motor_power=3), "--out", "out")
    bare = in_own_process(*words, "--no-report", "--json", PYTHONPROFILEIMPORTTIME="1")
    assert not json.loads(bare.stdout)["checks"]["flywheel.recovery"]["passes"]
    assert b"scipy.integrate" not in bare.stderr

    assert "does not regain its speed" in crankpress(*words).words
    assert "does not regain" in " ".join(
        json.loads(Path("out/result.json").read_bytes())["flywheel_warnings"]
    )
    assert not Path("out/earlier-1").exists()


def test_json_is_all_that_is_printed_and_is_what_is_stored(crankpress):
    done = crankpress("check", brief({"name": "Прес"}, BELTS), "--json", "--no-report", "--out", "out")
    assert json.loads(done.out) == json.loads(Path("out/result.json").read_bytes())
    assert done.out.isascii()
    assert not Path("out/report.html").exists()


def test_a_failing_check_exits_1_and_says_by_how_much(crankpress):
    # Table 9.2 allows section C no pulley under 200 mm, and 200/160 = 1.25.
    done = crankpress("check", brief(only=BELTS, motor_pulley=160), "--no-report")
    assert done.code == 1
    assert "Motor pulley: 160 mm, must be at least 200 (belt.pulley, 125.0 %)" in done.words
    assert "PASSES" not in done.out
    assert "FAILS" in Path("runs/press-check/design.toml").read_text(encoding="utf-8")


def test_strict_accepts_only_a_whole_verdict(crankpress):
    assert crankpress("check", brief(), "--strict", "--no-report").code == 0
    without_steel = [name for name in EXISTING["design"] if name != "shaft_steel"]
    lenient, strict = (
        crankpress("check", brief(only=without_steel), "--no-report", *flag) for flag in ([], ["--strict"])
    )
    assert (lenient.code, strict.code) == (0, 1)
    assert "kN at the nominal angle, WITHOUT main_shaft" in " ".join(lenient.out.split())


def test_a_partly_described_design_is_no_plain_pass(crankpress):
    done = crankpress("check", brief(only=SHAFT_AND_GEARS), "--no-report")
    assert done.code == 0
    assert "INCOMPLETE" in done.out
    assert "PASSES" not in done.out
    for part in ("clutch", "motor", "belt", "flywheel", "countershaft_1"):
        assert f"{part}: needs" in done.words


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("size", "no press is given"),
        ("size --force 1000 --stroke 130 --rate 40", "force: the force 1000 has no unit"),
        ("size --force 1 MN --stroke 130 --rate 40", "needs quotes"),
        ("size --force 1MN --stroke -130 --rate 40", "stroke: -130 mm"),
        ("size --force 1MN --stroke 130", "rate: the value is missing"),
        ("size --force 1MN --stroke 130 --rate 40 --type clsed", "Did you mean closed?"),
        ("size press.toml --example open-1mn", "both a brief and an example"),
        ("size --example open-1mn --time-limit 0", "time_limit"),
        ("size --example open-1mn --jobs 0", "jobs"),
        ("size --example open-1mn --sampler best", "tpe, nsga2, random"),
        ("size --example open-1mn --trials 5", "Add --sampler tpe"),
        ("size --example open-1mn --sampler tpe --trials 0", "trials"),
        ("size missing.toml", "missing.toml: there is no such file"),
        ("check", "no design is given"),
        ("check --example open-1mn", "holds no design to check"),
        ("report missing", "there is no such folder"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_writes_nothing(crankpress, words, said):
    done = crankpress(*words.split(), "--json")
    assert done.code == 2
    assert said in done.err
    assert json.loads(done.out)["errors"][0]["cause"] in done.err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("verb", "press", "design", "said"),
    [
        ("check", {}, {"module_1": [10, 12]}, "module_1: a list or a range is not one design"),
        ("check", {}, {"shaft_stel": "45"}, "shaft_steel"),
        ("check", {}, {"shaft_steel": "46"}, "is not a known"),
        ("size", {"supports": "elastic"}, {}, "for `check` only"),
        ("size", {"scheme": "overhung-crank", "cranks": 2}, {}, "double-throw-gear"),
    ],
)
def test_a_bad_brief_exits_2(crankpress, verb, press, design, said):
    done = crankpress(verb, brief(press, **design))
    assert (done.code, done.out) == (2, "")
    assert said in done.err
    assert not Path("runs").exists()


def test_a_folder_that_cannot_be_made_exits_2(crankpress):
    done = crankpress("check", brief(only=BELTS), "--out", "press.toml/out")
    assert done.code == 2
    assert "press.toml" in done.err


def test_init_writes_a_brief_once(crankpress):
    assert "crankpress size press.toml" in crankpress("init", "--example", "closed").out
    assert read_brief("press.toml") == read_example("closed")
    assert crankpress("init").code == 2
    assert read_brief("press.toml") == read_example("closed")
    assert crankpress("init", "-", "--example", "closed").out == Path("press.toml").read_text(
        encoding="utf-8"
    )


def test_element_is_registered_with_its_exit_codes(crankpress):
    flange = ("element", "flange-fitted", "bolts=4", "bolt_circle=140", "bolt_diameter=13")
    assert [crankpress(*flange, f"torque={torque}").code for torque in ("1kNm", "90kNm", "x")] == [0, 1, 2]


@pytest.mark.parametrize(
    ("encoding", "name"), [("ascii", "[b]Pres"), ("cp1252", "[b]Pres"), ("cp866", "[b]Прес")]
)
def test_output_survives_a_console_that_is_not_utf8(crankpress, encoding, name):
    done = in_own_process(
        "check", brief({"name": "[b]Прес"}, BELTS), "--no-report", PYTHONIOENCODING=encoding
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.decode(encoding).startswith(name)
    assert b"?" not in done.stdout


def test_ctrl_c_stops_without_a_traceback(crankpress, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(verbs, "_search", interrupted)
    done = crankpress("size", "--example", "open-1mn")
    assert (done.code, done.out, done.err.strip()) == (130, "", "Stopped.")
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("traceback", ["", "1"])
def test_a_fault_has_its_own_exit_code_and_one_line(crankpress, monkeypatch, traceback):
    monkeypatch.setenv("CRANKPRESS_TRACEBACK", traceback)
    monkeypatch.setattr(verbs, "_search", Mock(side_effect=KeyError("at postgresql://me:s3cret@db/x")))
    done = crankpress("size", "--example", "open-1mn", "--json")
    assert done.code == 3
    assert "KeyError" in json.loads(done.out)["errors"][0]["cause"]
    assert "s3cret" not in done.out + done.err
    assert "Traceback" in done.err if traceback else len(done.err.strip().splitlines()) == 1


def test_a_result_is_stored_although_nothing_can_be_drawn(crankpress, monkeypatch):
    monkeypatch.setitem(sys.modules, "crankpress.studies.reports.design", None)
    done = crankpress("size", brief(**NARROWED), "--out", "out", "--jobs", "1")
    assert done.code == 3
    assert runs.stored_result(Path("out"))["verdict"] == "passes"


def test_a_reader_that_has_left_is_no_failed_check():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "crankpress.studies", "element"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(("filename", "code"), [(None, 141), ("a?b", 2)])
def test_on_windows_a_closed_pipe_is_an_invalid_argument_of_no_file(monkeypatch, tmp_path, filename, code):
    with (tmp_path / "out").open("w") as out:
        windows = SimpleNamespace(platform="win32", stdout=out, stderr=sys.stderr)
        monkeypatch.setattr(cli.options, "sys", windows)
        with pytest.raises(typer.Exit) as ended, cli.options.exit_codes():
            raise OSError(errno.EINVAL, "Invalid argument", filename)
    assert ended.value.exit_code == code


def test_too_many_open_files_are_not_blamed_on_the_disk(crankpress, monkeypatch):
    monkeypatch.setattr(verbs, "_search", Mock(side_effect=OSError(errno.EMFILE, "Too many open files")))
    assert "--jobs" in crankpress("size", "--example", "open-1mn").err


def test_on_windows_a_password_reaches_the_database_as_typed(crankpress, monkeypatch):
    windows, url = SimpleNamespace(**vars(os) | {"name": "nt"}), "postgresql://me:a$WORD@127.0.0.1/x"
    for module in (typer.core, commands):
        monkeypatch.setattr(module, "os", windows)
    monkeypatch.setenv("WORD", "expanded")
    monkeypatch.setattr(verbs, "_search", search := Mock(side_effect=KeyboardInterrupt))
    crankpress("size", "--example", "open-1mn", "--storage", url)
    assert search.call_args.args[1].storage == url


@pytest.mark.parametrize("option", [[], ["--out"], ["--example"], ["--storage"]])
def test_a_password_is_neither_printed_nor_stored(crankpress, option):
    # SQLAlchemy knows no such database, so nothing is connected to.
    done = crankpress("size", brief(**NARROWED), *option, "nosuchsql://me:s3cret@127.0.0.1/runs", "--json")
    assert done.code == 2
    assert "me:***@" in done.err
    assert "s3cret" not in done.out + done.err
    assert list(Path().iterdir()) == [Path("press.toml")]


@pytest.mark.environment
def test_size_keeps_a_journal_only_where_it_is_asked_to_and_then_resumes(crankpress):
    words = ("size", brief(**NARROWED), "--json", "--no-report", "--jobs", "1")
    plain = crankpress(*words)
    assert plain.code == 0
    assert not Path("runs/press/study.log").exists()

    first, again = (crankpress(*words, "--out", "out") for _ in range(2))
    assert Path("out/study.log").stat().st_size > 0
    assert "Resuming" in again.err
    assert "Resuming" not in first.err
    assert (
        json.loads(again.out)["design"] == json.loads(first.out)["design"] == json.loads(plain.out)["design"]
    )
    assert crankpress(*words, "--out", "out", "--seed", "1").code == 2

    checked = crankpress("check", "out/design.toml", "--json", "--no-report")
    assert json.loads(checked.out)["checks"] == json.loads(first.out)["checks"]


@pytest.mark.environment
def test_nothing_feasible_exits_1_and_offers_no_design(crankpress):
    # Each fixed value is one more that the advice must try to do without.
    thin = brief({"force": "2 MN"}, ("journal_diameter", "shaft_steel", "gear_stages"))
    done = crankpress("size", thin, "--no-report", "--out", "out", "--jobs", "1")
    assert done.code == 1
    for words in ("NO FEASIBLE DESIGN", "do not build it", "must be at least 2000", "To relax"):
        assert words in done.words
    assert not Path("out/design.toml").exists()
    assert crankpress("check", "out/nearest.toml", "--no-report").code == 1
