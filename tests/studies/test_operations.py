"""Operations as users meet them: in a brief, in `check`, `size`, `pareto` and `sweep`, and on the page."""

import tomllib
from functools import cache

import numpy as np
import pytest

from crankpress.model import evaluate
from crankpress.optimizer.outcome import SearchOptions
from crankpress.studies import check, element, pareto, size, sweep
from crankpress.studies.brief import read_brief, read_example, read_press_table
from crankpress.studies.reading.problems import InputError
from crankpress.studies.reports.curves import passport_curve
from crankpress.studies.results.data import design_data, single_design
from crankpress.studies.results.upgrade import upgraded
from crankpress.studies.starting import starting_from
from crankpress.studies.sweeps.cases import read_cases

EXISTING = read_example("existing-press").to_dict()
DISC = {"name": "disc", "kind": "blanking", "diameter": 200, "thickness": 3, "material": "mild-steel"}
CUP = {"name": "cup", "kind": "drawing", "diameter": 100, "depth": 45, "thickness": 1, "material": "brass"}
BEND = {"name": "bend", "kind": "bending", "length": 900, "thickness": 5, "material": "mild-steel"}


def on_existing(*operations, design=None, **press):
    tables = EXISTING | {"press": EXISTING["press"] | press, "operation": list(operations)}
    return read_brief(tables | {"design": EXISTING["design"] | (design or {})})


def judged(*operations, **changes):
    brief = on_existing(*operations, **changes)
    return design_data(brief, single_design(brief), extras=False)


@pytest.mark.parametrize(
    ("operation", "key", "cause"),
    [
        (CUP | {"depth": 90}, "depth", "draw ratio"),
        (CUP | {"depth": None, "blank_diameter": 210}, "blank_diameter", "is 2.1"),
        (CUP | {"depth": None, "blank_diameter": 90}, "blank_diameter", "larger than the cup"),
        (CUP | {"blank_diameter": 120}, "depth", "a cup of only 11 mm"),
        (CUP | {"material": None, "shear_strength": 300}, "tensile_strength", "missing"),
        (DISC | {"material": None}, "shear_strength", "missing"),
        (DISC | {"material": "латун"}, "material", "Did you mean brass"),
        (DISC | {"cut_length": 100}, "cut_length", "either"),
        (DISC | {"thickness": 0}, "thickness", "out of range"),
        (DISC | {"thickness": [1, 2]}, "thickness", "[sweep]"),
        (DISC | {"die_opening": 20}, "die_opening", "blanking has none"),
        (DISC | {"rate": 40}, "rate", "parts_per_minute"),
        (DISC | {"kind": None}, "kind", "missing"),
        (BEND | {"die": "edge"}, "die_opening", "missing"),
        (BEND | {"die_opening": 8}, "die_opening", "does not fit"),
        ({"kind": "graph"}, "load_graph", "missing"),
        (
            {"kind": "graph", "load_graph": [[0.009, "0 kN"], [0.006, "80 kN"], [0, "0 kN"]]},
            "load_graph",
            "metres",
        ),
    ],
)
def test_an_impossible_operation_is_refused_by_its_key(operation, key, cause):
    with pytest.raises(InputError) as error:
        read_brief({"operation": [BEND, operation]})
    (problem,) = error.value.problems
    assert (problem.key, problem.place) == (key, "operation 2")
    assert cause in str(problem)


def test_a_fault_is_found_on_the_line_of_its_own_operation(tmp_path):
    table = '[[operation]]\nkind = "bending"\nlength = 100\nmaterial = "Ст3"\nthickness = {}\n'
    (tmp_path / "two.toml").write_text(table.format(2) + table.format(-2), encoding="utf-8")
    with pytest.raises(InputError, match="line 10, operation 2: thickness"):
        read_brief(tmp_path / "two.toml")


@pytest.mark.parametrize("press", [{"work": 500}, {"load_graph": [[9, "0 kN"], [6, "800 kN"], [3, "0 kN"]]}])
def test_a_load_of_the_press_is_not_silently_replaced(press):
    with pytest.raises(InputError, match=f"{next(iter(press))}: operations replace it"):
        on_existing(DISC, **press)


@pytest.mark.parametrize(
    "names",
    [("mild steel", "Ст3", "маловуглецева сталь"), ("Stainless steel", "нержавіюча сталь", "12Х18Н10Т")],
)
def test_a_material_in_three_languages(names):
    assert len({read_brief({"operation": DISC | {"material": name}}).operations.given for name in names}) == 1


@pytest.mark.parametrize("press", [{}, {"reverse_load": 0}, {"stroke": 200}])
def test_a_stored_brief_holds_what_was_given_and_nothing_that_was_proposed(press):
    graph = {"kind": "graph", "load_graph": [[9, "0 kN"], [6, "800 kN"], [3, "0 kN"]]}
    brief = read_brief({"press": press, "operation": [DISC, graph]})
    assert brief.to_dict() == {"press": press, "operation": [DISC, graph]}
    assert read_brief(tomllib.loads(brief.to_toml())) == brief


def test_a_recorded_graph_gives_its_own_reverse_load(tmp_path):
    rows = [(9, 0), (6, 800), (4, 700), (3.9, -200), (3, 0), (0, 0)]
    (tmp_path / "cut.csv").write_text("travel (mm),force (kN)\n" + "".join(f"{a},{b}\n" for a, b in rows))
    brief = read_brief({"operation": {"kind": "graph", "load_graph": "cut.csv"}}, folder=tmp_path)
    assert (brief.spec.force, brief.spec.reverse_load) == (800e3, 0.25)


def test_each_operation_gets_its_own_verdict():
    data = judged(
        DISC | {"parts_per_minute": 40},
        DISC | {"thickness": 5},
        CUP | {"depth": 70},
        CUP | {"material": "stainless"},
        DISC | {"parts_per_minute": 60},
        BEND | {"length": 1500},
    )
    found = [(each["allowed"], each["limited_by"], each["highest_rate_rpm"]) for each in data["operations"]]
    assert found == [
        (True, "operation_1.rate", 40),
        (False, "operation_2.force", None),
        (False, "operation_3.stroke", None),
        (False, "operation_4.contact_speed", None),
        (False, "operation_5.rate", 40),
        (False, "flywheel.inertia", None),
    ]
    assert data["verdict"] == "fails"


def test_the_highest_rate_passes_and_the_next_fails():
    (asked,) = judged(BEND | {"parts_per_minute": 35})["operations"]
    highest = asked["highest_rate_rpm"]
    assert (asked["allowed"], highest) == (False, asked["highest_single_rate_rpm"])
    assert judged(BEND | {"parts_per_minute": highest})["verdict"] == "passes"
    faster = on_existing(BEND | {"parts_per_minute": highest + 1})
    assert not evaluate(faster.press, single_design(faster)).feasible[0]


def test_a_light_part_is_no_fault_and_a_heavy_cut_is_a_warning():
    light, heavy = judged(DISC | {"diameter": 3, "thickness": 0.3}), judged(DISC | {"diameter": 220})
    assert (light["verdict"], light["warnings"]) == ("passes", [])
    assert heavy["verdict"] == "passes"
    assert [each["id"] for each in heavy["messages"]["warnings"]] == ["warning.heavy_cut"]


def test_a_press_that_is_too_weak_for_its_plate_may_do_a_lighter_part():
    data = judged(DISC, DISC | {"thickness": 6}, force="2 MN")
    assert data["verdict"] == "fails"
    assert [each["allowed"] for each in data["operations"]] == [True, False]


def test_half_a_drive_promises_nothing():
    shaft = {name: value for name, value in EXISTING["design"].items() if "motor" not in name}
    brief = read_brief(EXISTING | {"design": shaft, "operation": [DISC]})
    assert design_data(brief, single_design(brief), extras=False)["operations"][0]["allowed"] is None


@cache
def with_a_weak_clutch():
    return check(on_existing(BEND | {"name": "<b>&$x$"}, design={"clutch_radius": 260}))


def test_a_weak_press_gets_a_passport_that_its_clutch_can_keep():
    data = with_a_weak_clutch().to_dict()
    clutch, passport = data["checks"]["clutch.torque"], data["passport"]
    assert not clutch["passes"]
    by_clutch = data["figures"]["drive.design_torque_knm"] / clutch["utilisation"]
    assert 0.5 * by_clutch < passport["torque_knm"] <= by_clutch
    arm = np.interp(data["curves"]["angle_deg"], data["motion"]["angle_deg"], data["motion"]["torque_arm_mm"])
    assert np.max(passport_curve(upgraded(data)) * arm / 1000) == pytest.approx(passport["torque_knm"])
    assert passport["single_work_j"][0] > passport["single_work_j"][-1]


@pytest.mark.parametrize("motor_kw", [11, 7.5])
def test_the_work_of_the_passport_is_what_check_lets_pass_all_along_its_curve(motor_kw):
    brief = read_example("existing-press")
    design = single_design(brief) | {"motor_power": motor_kw}
    passport = design_data(brief, design)["passport"]
    rates, works = passport["single_rate_rpm"], passport["single_work_j"]
    for rate in np.linspace(rates[0], 0.85 * rates[-1], 7):
        for share, passes in ((0.998, True), (1.1, False)):
            work = share * np.interp(rate, rates, works)
            checks = evaluate(brief.press.changed(stroke_use=rate / 40, work=work), design).checks
            used = max(
                checks[name].utilisation for name in ("motor.power", "flywheel.inertia", "motor.heating")
            )
            assert (used <= 1) == passes


def test_the_page_has_both_charts_and_keeps_a_name_as_text(tmp_path):
    page = (with_a_weak_clutch().save(tmp_path / "run") / "report.html").read_text(encoding="utf-8")
    passport = page.partition('id="passport"')[2].partition("</section>")[0]
    assert passport.count("<svg") == 2
    assert passport.count("&lt;b&gt;&amp;$x$") == 3
    assert "<b>&$x$" not in page


def test_a_search_can_start_from_a_bare_design():
    brief = read_brief({"operation": [DISC]})
    assert starting_from(brief, SearchOptions(), EXISTING["design"])[1].start["journal_diameter"] == 150


def test_a_calculator_tests_a_given_press():
    cup = element("drawing", diameter=100, depth=45, thickness=1, material="латунь", stroke=80)
    assert (cup.passed, cup.checks["drawing.stroke"]["value"]) == (False, pytest.approx(99))


def test_the_keys_of_operations_are_axes():
    disc = {key: value for key, value in DISC.items() if key != "thickness"}
    cases = read_cases(
        {"operation": [disc, CUP], "sweep": {"disc": {"thickness": [1, 4]}, "material": ["Л63"]}}
    )
    briefs = [read_brief(cases.make(index).brief) for index in range(cases.count)]
    assert [[each.thickness for each in brief.operations.given] for brief in briefs] == [[1, 1], [4, 1]]
    assert {each.material for brief in briefs for each in brief.operations.given} == {"brass"}
    # π·200·t·290·1.1/0.7 is 286 kN and 1145 kN.
    assert [brief.spec.force for brief in briefs] == [315e3, 1250e3]
    with pytest.raises(InputError, match="no operation is named"):
        read_cases({"operation": [DISC], "sweep": {"lid.thickness": [1, 2]}})


def test_a_table_of_parts_is_told_from_a_table_of_presses_with_notes():
    (part,) = read_press_table(
        [{"part": "lid", "operation": "вирубка", "thickness (in)": 0.1, "diameter": 80, "Rm": 400}]
    )
    assert part.brief["operation"][0]["thickness"] == pytest.approx(2.54)
    (press,) = read_press_table(
        [{"force": "1 MN", "stroke": 130, "rate": 40, "operation": "blanking", "Товщина": 2}]
    )
    assert ("operation" in press.brief, press.notes) == (False, {"operation": "blanking", "Товщина": 2})


@pytest.mark.environment
def test_a_table_of_parts_against_one_press(tmp_path):
    parts = [DISC, DISC | {"name": "thick", "thickness": 6}, CUP | {"depth": 95}]
    rows = sweep(EXISTING | {"sweep": {"task": "check", "operation": parts}}, jobs=1, out=tmp_path)
    assert list(rows.name) == ["disc", "thick", "cup"]
    assert list(rows.status) == ["passes", "fails", "bad-input"]
    assert list(rows.allowed[:2]) == [True, False]
    assert "Most parts a minute" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="do not hold their operations"):
        read_press_table(tmp_path / "results.csv")


@pytest.mark.environment
def test_the_example_is_proven_and_its_design_passes_each_operation_by_itself(tmp_path):
    result = size(example="from-parts", jobs=1, explain=False, out=tmp_path, report=False)
    assert result["search"]["proven"]
    stored = tomllib.loads((tmp_path / "design.toml").read_text(encoding="utf-8"))
    again = check(stored)
    assert (again["proposal"], again["press"], again.checks) == ({}, result["press"], result.checks)
    for operation in stored["operation"]:
        alone = read_brief(stored | {"operation": [operation]})
        assert design_data(alone, single_design(alone), extras=False)["verdict"] == "passes"


@pytest.mark.environment
def test_no_drive_helps_a_part_that_is_too_heavy():
    brief = {"press": {"force": "250 kN", "stroke": 60, "rate": 130, "scheme": "single-throw-flywheel"}}
    result = size(brief | {"operation": [DISC]}, jobs=1, explain=False)
    assert (result.verdict, result["operations"][0]["allowed"]) == ("infeasible", False)
    assert [each["key"] for each in result["advice"]] == ["force"]


@pytest.mark.environment
def test_every_point_of_a_front_passes_the_operations():
    small = DISC | {"diameter": 50, "thickness": 2, "parts_per_minute": 220}
    brief = {"operation": [small, BEND | {"length": 100, "thickness": 1.5, "parts_per_minute": 220}]}
    front = pareto(brief, jobs=1, time_limit=25)
    assert [each["name"] for each in front["operations"]] == ["disc", "bend"]
    assert len(front["front"]) > 1
    for point in front["front"]:
        assert evaluate(read_brief(brief).press, point["design"]).feasible[0]
