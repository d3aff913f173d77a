"""A shop's standards beneath a brief. Expected values are the files' own."""

import pytest
from sweep_samples import belt_rows, solve_here, write_table

from crankpress.optimizer.space.allowed import Range
from crankpress.optimizer.space.space import Space
from crankpress.studies import InputError, check, size, sweep, sweep_case
from crankpress.studies.arguments import brief_to_search
from crankpress.studies.brief import read_brief
from crankpress.studies.brief.standards import read_standards
from crankpress.studies.sweeps.cases import read_cases
from crankpress.studies.sweeps.method import Method

PRESS = {"force": "1 MN", "stroke": 130, "rate": 40}
UNIT = {"name": "K16", "torque": 16, "brake_torque": 5, "diameter": 800, "length": 180}
UNIT |= {"inertia": 6, "mass": 230, "speed": 700, "bore": 140}
SHOP = """
[press]
gear_grade = 8
motors = "motors.csv"
[design]
shaft_steel = ["45", "40Х"]
module = [4, 6, 8, 12]
module_2 = [5]
belt_section = ["A", "B"]
[limits]
belt_life = 5000
reserve = 1.1
[prices]
"40Х" = 1.5
"""


@pytest.fixture
def shop(tmp_path):
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop" / "motors.csv").write_text("power (kW),speed,mass (kg)\n7.5,1455,70\n11,1460,90\n")
    (path := tmp_path / "shop" / "shop.toml").write_text(SHOP, "utf-8")
    return path


def over(standards, press=None, **tables):
    return brief_to_search({"press": PRESS | (press or {}), **tables}, standards=standards)


def test_the_standards_fill_a_brief_and_it_stands_alone_afterwards(shop):
    brief = over(shop)
    assert brief.design == {
        "shaft_steel": ("45-normalised", "40Kh-improved"),
        "module_1": (4, 6, 8, 12),
        "belt_section": ("A", "B"),
    }
    assert (brief.spec.gear_grade, brief.spec.settings) == (8, {"belt_life": 5000, "reserve": 1.1})
    assert [motor.power_kw for motor in brief.spec.motors] == [7.5, 11]
    assert brief.spec.prices == {"40Kh-improved": 1.5}
    (note,) = brief.taken.notes["standards"]
    assert note.startswith("From shop.toml: ") and "module_1" in note and "module_2" not in note
    assert read_brief(brief.to_dict()) == brief


def test_the_brief_wins_even_with_a_default_and_in_another_spelling(shop):
    design = {"shaft_steel": "40ХН", "module_1": {"max": 7}, "belt_section": "B"}
    brief = over(shop, {"Gear grade": 7}, design=design, assumption={"Reserve": 1}, prices={"40Kh": 2})
    assert brief.design == {"shaft_steel": ("40KhN-improved",), "module_1": (4, 6), "belt_section": ("B",)}
    assert (brief.spec.gear_grade, brief.spec.settings["reserve"]) == (7, 1)
    assert brief.spec.prices == {"40Kh-improved": 2}
    overruled = "The brief overrules gear_grade, reserve, the price of 40Kh-improved, shaft_steel"
    assert brief.taken.notes["standards"][1] == overruled


@pytest.mark.parametrize("rate", [20, 40, 250])
def test_the_shops_modules_neither_ask_for_a_stage_nor_add_one(shop, rate):
    press = {"rate": rate} | ({"force": "250 kN", "stroke": 30, "type": "automatic"} if rate > 100 else {})
    with_shop, without = (over(each, press) for each in (shop, None))
    layouts = [
        [(layout.scheme.name, layout.stages) for layout in Space(brief.press, brief.design).layouts]
        for brief in (with_shop, without)
    ]
    assert layouts[0] == layouts[1]
    assert with_shop.design.get("module_2") == (Range(5, 5) if rate == 20 else None)


def test_what_a_brief_has_decided_against_is_left_out():
    shop = {"press": {"nominal_underrun": "makers", "clutches": [UNIT]}, "design": {"gear_stages": 1}}
    assert over(shop, design={"clutch_unit": "K16"}).design["clutch_unit"] == ("K16",)
    brief = over(shop, {"nominal_angle": 25}, design={"clutch_faces": 4, "module_2": 6})
    assert (brief.spec.nominal_underrun, brief.spec.clutches) == (None, None)
    assert "gear_stages" not in brief.design
    assert "overrules nominal_underrun, clutches, gear_stages" in brief.taken.notes["standards"][1]
    assert brief_to_search(**PRESS, nominal_underrun=4, standards=shop).spec.nominal_underrun == 4


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("", "there are no standards here"),
        ("module = [4]", "line 1: .* is not a table of the standards"),
        ('[press]\nforce = "1 MN"', "line 2: force: this describes one press"),
        ("[sweep]\nrate = [1, 2]", "not a known table of the standards"),
        ('[design]\nshaft_steel = ["46"]', "line 2: shaft_steel"),
        ("[design]\nmodule = [4, 400]", "line 2: module: 400 mm is out of range"),
        ('[design]\nbearing = ["none"]', "line 2"),
        ("[design]\nbelt_life = 4", r"Move it under \[limits\]"),
        ("[limits]\nbelt_lfe = 4", "Did you mean belt_life"),
    ],
)
def test_faults_name_the_file_of_the_standards(tmp_path, text, told):
    (path := tmp_path / "shop.toml").write_text(text)
    with pytest.raises(InputError, match=f"shop.toml.*{told}"):
        read_standards(path)


def test_a_row_and_a_swept_value_win(shop):
    table = [PRESS | {"gear_grade": 7}, PRESS | {"rate": 20, "belt_section": "C"}]
    grid = {"press": PRESS, "sweep": {"gear_grade": [7], "rate": [40, 20], "belt_section": ["C"]}}
    for source in (table, grid):
        cases = read_cases(source, read_standards(shop))
        first, second = (cases.case(index, Method()) for index in (0, 1))
        assert "gear_grade" not in first.brief["press"] and "overrules gear_grade" in first.notes["standards"]
        assert "module_2" not in first.brief["design"] and "module_2" in second.brief["design"]
        assert (second.brief["design"]["belt_section"], second.brief["limits"]["belt_life"]) == ("C", 5000)


def test_a_check_takes_the_limits_and_says_so(tmp_path, monkeypatch):
    shop = {"limits": {"belt_life": 90000}, "design": {"belt_section": ["A"], "module": [4]}}
    solve_here(monkeypatch)
    table = write_table(tmp_path / "belts.csv", belt_rows({}))
    assert sweep(table, task="check", standards=shop, out=tmp_path / "out", report=False).status[0] == "fails"
    result = sweep_case(tmp_path / "out", 1)
    assert result.checks["belt.life"]["limit"] == 90000
    assert result["taken"]["standards"] == ["From the standards: belt_life. The brief overrules belt_section"]


@pytest.mark.environment
def test_a_search_keeps_to_the_standards(tmp_path):
    shop = {"design": {"shaft_steel": ["40Х"], "module": [6, 10], "belt_section": ["B"]}}
    found = size(force="400 kN", stroke=80, rate=90, standards=shop, quick=True, explain=False, jobs=1)
    design = found.design
    assert (design["shaft_steel"], design["belt_section"]) == ("40Kh-improved", "B")
    assert design["module_1"] in (6, 10) and "Standards" in str(found)
    assert check(found.save(tmp_path, report=False) / "design.toml").verdict == "passes"
