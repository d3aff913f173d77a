"""What ``size`` and ``check`` say of the space: its edge, a design to start from, and why nothing passes."""

import json
from functools import cache

import pytest
from typer.testing import CliRunner

from crankpress.studies import InputError, check, cli, pareto, size

pytestmark = pytest.mark.environment

SMALL = {
    "type": "open-two-column",
    "force": "250 kN",
    "stroke": 65,
    "rate": 120,
    "scheme": "single-throw-flywheel",
}
LISTED_RIM = {
    "press": {
        "type": "open-two-column",
        "force": "630 kN",
        "stroke": 130,
        "rate": 125,
        "scheme": "eccentric-flywheel",
    },
    "design": {"journal_diameter": 140, "pin_diameter": 300, "motor_power": 11, "flywheel_diameter": 1180},
}


def sized(press=SMALL, design=None, **options):
    return size({"press": press, "design": design or {}}, jobs=1, **options)


@cache
def free():
    return sized()


def checked(**changes):
    return check({"press": SMALL, "design": free().design | changes})


def test_the_result_lists_the_space_and_the_report_shows_it(tmp_path):
    space = free()["search"]["space"]
    assert free()["search"]["proven"] and free()["outside"] == []
    assert space["clutch_faces"] == [2, 4, 6] and space["brake_unit"] == ["combined", "separate"]
    # 0.6 to 2.2 times equation 1.1's 70 mm, in Ra40.
    assert (space["journal_diameter"][0], space["journal_diameter"][-1]) == (42, 160)
    page = (free().save(tmp_path / "run") / "report.html").read_text("utf-8")
    assert "The values that were searched" in page and "sizes from 42 to 160" in page


def test_check_names_the_proportion_that_a_design_leaves():
    journal = free().design["journal_diameter"]
    result = checked(journal_length=2.8 * journal, clutch_faces=8)
    assert result["outside"] == ["journal_length", "clutch_faces"]
    assert result["outside_notes"] == [
        "journal_length is 2.8·d_0; table 1.1 ends at 2.5",
        "clutch_faces is 8; the search ends at 6",
    ]
    assert "table 1.1 ends at 2.5" in str(result)


def test_each_edge_passes_check_and_saves_what_it_says():
    edges = free()["search"]["edges"]
    assert edges
    for edge in edges:
        result = checked(**{edge["variable"]: edge["value"]})
        assert result.feasible and edge["note"] in result["outside_notes"]
        assert result.mass_kg == pytest.approx(free().mass_kg - edge["saved_kg"], abs=0.5)


def test_another_gear_stage_is_an_edge_and_saves_at_least_what_it_says():
    slow = {"type": "open-two-column", "force": "400 kN", "stroke": 80, "rate": 35}
    usual = sized(slow)
    edge = usual["search"]["edges"][0]
    assert (edge["variable"], edge["value"], usual.design["gear_stages"]) == ("gear_stages", 2, 1)
    assert sized(slow, {"gear_stages": 2}, explain=False).mass_kg <= usual.mass_kg - edge["saved_kg"] + 1e-6
    assert not any(
        each["variable"] == "gear_stages" for each in sized(slow, {"gear_stages": 1})["search"]["edges"]
    )


def test_the_terminal_tells_of_another_gear_stage_after_the_answer(tmp_path):
    words = ["size", "--force", "100 kN", "--stroke", "45", "--rate", "59", "--no-report", "--jobs", "1"]
    printed = CliRunner().invoke(cli.app, [*words, "--out", str(tmp_path / "run")]).stdout
    assert printed.partition("PASSES")[2].count("gear_stages = 2 also passes") == 1


def test_a_slow_wheel_that_is_too_weak_gets_the_advice_of_a_twin_drive():
    heavy = {"type": "closed", "force": "40 MN", "stroke": 500, "rate": 8}
    advice = sized(heavy, quick=True)["advice"]
    assert "Take the scheme twin-gear-eccentric-axle." in [each["text"] for each in advice]


def test_a_setting_widens_the_proportions():
    wider = size({"press": SMALL, "assumptions": {"proportion_allowance": 0.1}}, jobs=1, quick=True)
    assert wider.mass_kg < free().mass_kg and wider["outside"] == []


@pytest.mark.parametrize("name", ["seat_diameter", "flywheel_width"])
def test_a_winners_own_value_gives_the_same_mass(name):
    assert sized(design={name: free().design[name]}).mass_kg == pytest.approx(free().mass_kg)


@pytest.mark.parametrize("rim", [100, {"max": 100}, {"min": 105}])
def test_no_rim_is_lighter_than_the_proof(rim):
    assert sized(design={"flywheel_width": rim}).mass_kg >= free().mass_kg * (1 - 1e-9)


def test_a_list_of_rims_is_as_light_as_its_lightest():
    def mass(rim):
        return sized(LISTED_RIM["press"], LISTED_RIM["design"] | {"flywheel_width": rim}).mass_kg

    widths = [170, 180, 190, 200]
    assert mass(widths) == pytest.approx(min(map(mass, widths)))


def test_a_cap_that_opens_other_sizes_names_them():
    journal = free().design["journal_diameter"]
    result = sized(design={"journal_diameter": journal, "journal_length": {"max": 1.6 * journal}}, quick=True)
    assert result.feasible and result["outside"] == ["journal_length"]
    assert "table 1.1 begins at 1.7" in result["outside_notes"][0]


def test_a_design_to_start_from_joins_the_space(tmp_path):
    """Its thinner journal passes only with its own short lengths, which are outside table 1.1."""
    edge = free()["search"]["edges"][0]
    start = checked(**{edge["variable"]: edge["value"]})
    path = start.save(tmp_path / "start", report=False) / "design.toml"
    brief = tmp_path / "press.json"
    brief.write_text(json.dumps({"press": SMALL}))
    words = ["size", brief, "--from", path, "--out", tmp_path / "run", "--no-report", "--json", "--jobs", 1]
    result = json.loads(CliRunner().invoke(cli.app, list(map(str, words))).stdout)
    assert result["search"]["proven"] and result["mass_kg"] <= start.mass_kg < free().mass_kg
    assert edge["variable"] in result["outside"]


def test_a_start_is_never_lost_however_odd_its_sizes_or_short_the_time():
    odd = {
        name: free().design[name] + 3
        for name in ("clutch_radius", "flywheel_width", "flywheel_web", "web_width")
    }
    longer = {"seat_length": free().design["seat_length"] + 5}
    start = checked(**odd, **longer, brake_torque=1.1 * free().design["brake_torque"])
    assert start.feasible
    assert sized(start=start.design, time_limit=0.01).mass_kg <= start.mass_kg
    pinned = sized(
        design={"journal_diameter": start.design["journal_diameter"]}, start=start.design, quick=True
    )
    assert pinned.mass_kg <= start.mass_kg


def test_a_start_outside_the_brief_is_not_the_answer():
    thicker = free().design["journal_diameter"] + 10
    result = sized(design={"journal_diameter": thicker}, start=free().design, quick=True)
    assert result.design["journal_diameter"] == thicker


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ({"journal_diameter": [60, 70]}, "not one design"),
        ({"module_3": 5}, "module_3"),
        (7, "is not a design"),
    ],
)
def test_a_start_that_is_no_design_is_refused(start, cause):
    with pytest.raises(InputError, match=cause):
        sized(start=start)


@pytest.mark.parametrize("verb", [size, pareto])
def test_a_rate_beyond_any_motor_is_given_its_reason(verb):
    result = verb({"press": {"force": "5 kN", "stroke": 2, "rate": 2000}}, jobs=1, time_limit=3)
    assert result.verdict == "infeasible"
    assert result["advice"][0]["key"] == "motor_speed"
    assert "table 1.1's proportions" in " ".join(str(result).split())
    assert "Stopped at the time limit" not in str(result)


def test_advice_gives_what_it_promises_and_the_cause_leads():
    result = sized(design={"journal_diameter": 50})
    assert result.verdict == "infeasible" and result["nearest"]["failing"][0].startswith("main_shaft.journal")
    followed = 0
    for advice in result["advice"]:
        words = advice["text"].split()
        if words[0] == "Allow":
            again = sized(design={"journal_diameter": float(words[3])}, quick=False)
        elif words[0] == "Leave":
            again = free()
        else:
            again = sized(SMALL | {"force": " ".join(words[-2:]).rstrip(".")}, {"journal_diameter": 50})
        followed += 1
        assert again.mass_kg <= advice["mass_kg"] * (1 + 1e-9), advice
    assert followed


def test_an_unproven_result_says_so_beside_its_verdict(tmp_path):
    result = sized(start=free().design, time_limit=0.01)
    assert not result["search"]["proven"]
    assert "PASSES every check, but is NOT PROVEN" in str(result) and "not proven" in repr(result)
    page = (result.save(tmp_path / "run") / "report.html").read_text("utf-8")
    assert "not proven to be the lightest" in page.partition('id="verdict"')[2].partition("</p>")[0]
