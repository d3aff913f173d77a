"""``check`` with a scheme and the journal's diameter alone."""

import json
import tomllib

import note_samples
import pytest
from report_samples import text_of
from typer.testing import CliRunner

from crankpress import studies
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies import cli
from crankpress.studies.brief.toml_text import toml_text

PRESS = {"force": "1 MN", "stroke": 130, "rate": 40, "scheme": "single-throw-gear"}


def checked(**design):
    return studies.check({"press": PRESS, "design": design})


def test_the_sizes_are_the_middles_of_table_1_1_rounded():
    """The printed ranges times 140 give 189, 238, 294, 93.8, 232.4, 154 and 13.3 mm; d_1 is d_0 less 10."""
    shaft = checked(journal_diameter=140)["proposed_shaft"]
    assert {name: shaft["design"][name] for name in shaft["proposed"]} == {
        **{
            "pin_diameter": 190,
            "pin_length": 240,
            "journal_length": 300,
            "web_thickness": 95,
            "web_width": 240,
        },
        **{"seat_diameter": 130, "seat_length": 160, "fillet_radius": 12, "shaft_steel": "45-improved"},
    }
    assert shaft["ranges_mm"]["journal_length"] == [238, 350]


def test_what_is_given_is_kept():
    shaft = checked(journal_diameter=140, pin_diameter=230, shaft_steel="40Kh-improved")["proposed_shaft"]
    assert not {"pin_diameter", "shaft_steel"} & {*shaft["proposed"]}
    assert (shaft["design"]["pin_diameter"], shaft["design"]["web_width"]) == (230, 260)


@pytest.mark.parametrize(("diameter", "holds"), [(80, False), (200, True)])
def test_proposed_sizes_decide_neither_the_verdict_nor_the_rating(diameter, holds):
    result = checked(journal_diameter=diameter)
    assert all(each["passes"] for each in result["proposed_shaft"]["checks"].values()) == holds
    assert (result.verdict, result["rating"], result["reserve"], result.checks) == ("partial", None, None, {})
    assert "main_shaft" in result.unchecked


def test_the_parts_that_are_given_are_judged_as_before():
    belts = {
        name: value
        for name, value in note_samples.result("existing")["design"].items()
        if name.startswith(("belt", "motor", "flywheel_d"))
    }
    without, result = checked(**belts), checked(journal_diameter=80, **belts)
    assert without["proposed_shaft"] is None and result["proposed_shaft"]["reserve"] < 1
    assert (result.verdict, result.checks, result.mass_kg) == ("partial", without.checks, without.mass_kg)


@pytest.mark.environment
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_gets_a_shaft_whose_parts_fit(scheme):
    press = PRESS | {"scheme": scheme, "stroke": 80}
    shaft = studies.check({"press": press, "design": {"journal_diameter": 150}})["proposed_shaft"]
    fits = {name: each["passes"] for name, each in shaft["checks"].items() if each["kind"] == "geometry"}
    assert fits and all(fits.values()), fits


def test_the_terminal_the_page_and_the_brief_show_the_step_and_what_follows(tmp_path):
    (brief := tmp_path / "mine.toml").write_text(
        toml_text({"press": PRESS, "design": {"journal_diameter": 100}})
    )
    answer = CliRunner().invoke(cli.app, ["check", str(brief), "--out", str(run := tmp_path / "run")])
    assert answer.exit_code == 0
    for text in (" ".join(answer.stdout.split()), text_of(run / "report.html")):
        assert "table 1.1 gives 170–250 mm" in text and "checks FAIL" in text and "are met" not in text
    assert "Passport" not in text
    again = studies.check(tomllib.loads((run / "design.toml").read_text("utf-8")))
    assert again.checks == json.loads((run / "result.json").read_bytes())["proposed_shaft"]["checks"]
    assert again.verdict == "fails"
