"""The design report's page, charts and workbook say what the result says."""

import re
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import openpyxl
import pytest
import report_samples as samples
from report_samples import text_of

from crankpress.studies.reports import design_figures, write_design_report
from crankpress.studies.reports.parts_list import parts_list
from crankpress.studies.reports.running import flywheel_test
from crankpress.studies.reports.tables import design_tables, force_table


@pytest.fixture(scope="module")
def data():
    return samples.sized()


@pytest.fixture(scope="module")
def page(data, tmp_path_factory):
    return write_design_report(data, tmp_path_factory.mktemp("report"))


def test_the_files_have_fixed_names_whatever_the_press_is_called(page):
    charts = "cycles drive force_by_angle force_by_travel history masses motion plan shaft start_up"
    charts += " work_by_rate"
    written = {path.relative_to(page.parent).as_posix() for path in page.parent.rglob("*.*")}
    assert written == {
        "report.html",
        "design.xlsx",
        "shaft.dxf",
        "countershaft-1.dxf",
        "drive.dxf",
        *(f"charts/{name}.svg" for name in charts.split()),
    }
    assert page.stat().st_size < 3e6


def test_the_history_shows_each_trial_the_best_mass_and_the_bound(data):
    (axes,) = design_figures(data)["history"].axes
    shares = {line.get_label(): line.get_ydata() / data["mass_kg"] for line in axes.lines}
    expected = {
        "Best so far": [np.nan, 1.2, 1, 1, 1],
        "Lower bound": [np.nan, 0.8, 0.85, 0.9, 0.9],
        "Sampler": [np.nan, 1.2],
        "Branch and bound": [1, 1.1],
    }
    assert shares == {label: pytest.approx(values, nan_ok=True) for label, values in expected.items()}


def test_the_page_gives_every_check_with_the_models_own_calculation(data, page):
    text = text_of(page)
    assert f"Passes. All {len(data['checks'])} checks are met." in text
    for name, check in data["checks"].items():
        assert (f'id="{name}"' in page.read_text(encoding="utf-8")) == (check["utilisation"] != 0)
        assert check["calculation"] in text or not check["utilisation"] or len(check["terms"]) < 2
    assert "Power lost in idling: N0 =" in text and "Power that one belt carries: N0 =" in text


def test_the_page_tells_of_the_search_and_its_three_most_sensitive_values(page):
    text = text_of(page)
    assert "Proof unfinished" in text and "(gap 10.00 %)" in text
    assert "module_1 = 10 none found" in text
    assert "seed 7" in text
    sensitive = text.partition("most sensitive")[2].partition("Assumed values")[0]
    assert re.findall(r"\b[a-z]+_[a-z]+\b", sensitive) == ["hub_diameter", "wheel_rim", "motor_margin"]


def test_the_page_gives_each_plain_bearings_friction(data, page):
    text = text_of(page)
    assert "no oil film is claimed" in text
    for name, bearing in zip(("Journal 1", "Journal 2", "Pin"), data["plain_bearings"], strict=True):
        shown = re.search(rf"{name} boundary (\S+) (\S+) (\S+)", text).groups()
        expected = [bearing[key] for key in ("peak_power_kw", "mean_power_w", "temperature_c")]
        assert [float(value) for value in shown] == pytest.approx(expected, rel=5e-3)


def test_the_name_stays_text_in_the_page_and_the_workbook(page):
    assert text_of(page).count(samples.NAME) == 3
    assert "<b>x</b>" not in page.read_text(encoding="utf-8")
    cell = openpyxl.load_workbook(page.with_name("design.xlsx"))["summary"]["B2"]
    assert (cell.value, cell.data_type) == (samples.NAME, "s")


def test_the_workbook_holds_the_results_numbers(data, page):
    book = openpyxl.load_workbook(page.with_name("design.xlsx"))
    rows = {name: list(book[name].values) for name in ("dimensions", "checks", "curves", "parts")}
    assert {row[0]: row[3] for row in rows["dimensions"][1:]} == data["design"]
    values = [check["value"] for check in data["checks"].values()]
    assert [row[2] for row in rows["checks"][1:]] == pytest.approx(values)
    journal = rows["curves"][0].index("main_shaft.journal_kn")
    curve = data["curves"]["permissible_kn"]["main_shaft.journal"]
    assert [row[journal] for row in rows["curves"][1:]] == pytest.approx(curve)
    assert sum(row[-1] for row in rows["parts"][1:]) == pytest.approx(data["mass_kg"])
    assert all(row[3] for row in rows["parts"][1:])
    assert list(design_tables(data)) == book.sheetnames


def test_the_motor_is_ordered_for_the_belts_pull(data):
    pulled = data | {"figures": data["figures"] | {"belt.pull_n": 2460.0}}
    (size,) = (row[3] for row in parts_list(pulled).rows if row[0] == "Motor")
    assert size.endswith("1/min, radial load 2.46 kN")


def test_charts_are_svg_files_with_text(page):
    for path in page.with_name("charts").iterdir():
        assert list(ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text"))


def test_the_table_of_forces_meets_the_checks_at_the_nominal_angle(data):
    table = force_table(data)
    at_nominal = {row[0]: row[table.columns.index("30°")] for row in table.rows}
    assert at_nominal["Section B, journal, kN"] == int(data["checks"]["main_shaft.journal"]["value"])
    assert at_nominal["Least of shaft and gears, kN"] == int(data["least_permissible_force_kn"])
    assert at_nominal["At the design torque, kN"] == data["press"]["force_kn"]


def test_figures_plot_the_results_curves_and_leave_the_users_settings_alone(data):
    with mpl.rc_context({"text.usetex": True, "font.size": 30}):
        figures = design_figures(data)
        assert (mpl.rcParams["text.usetex"], mpl.rcParams["font.size"]) == (True, 30)
    (axes,) = figures["force_by_angle"].axes
    (line,) = (line for line in axes.lines if line.get_label() == "Stage 1, pinion bending")
    assert not axes.xaxis.label.get_usetex()
    assert np.array_equal(line.get_xdata(), data["curves"]["angle_deg"])
    assert np.array_equal(line.get_ydata(), data["curves"]["permissible_kn"]["gear_1.pinion_bending"])


def test_a_short_underrun_is_spread_out_on_a_scale_that_says_so():
    (axes,) = design_figures(samples.of_scheme("eccentric-gear", nominal_angle=5))["force_by_travel"].axes
    assert "square-root scale" in axes.get_xlabel()
    quarter = (axes.transData - axes.transAxes).transform((axes.get_xlim()[1] / 4, 0))[0]
    assert quarter == pytest.approx(0.5)


def test_a_light_flywheel_fails_and_is_warned_of(tmp_path):
    data = samples.checked(flywheel_width=100, flywheel_bore=1020)
    text = text_of(write_design_report(data, tmp_path))
    assert "Fails." in text
    assert "further than δ" in text
    assert "Passes." not in text


def test_a_weak_motor_is_warned_of_and_a_sound_drive_is_not(data):
    assert not flywheel_test(data).warnings
    assert any(
        "does not regain" in str(each) for each in flywheel_test(samples.checked(motor_power=3)).warnings
    )


def test_a_part_of_a_design_is_not_called_a_pass(tmp_path):
    described = ("journal_diameter", "pin_diameter", "gear_stages", "clutch_shaft")
    gears = (
        "module_1",
        "pinion_teeth_1",
        "wheel_teeth_1",
        "face_width_1",
        "pinion_material_1",
        "wheel_material_1",
    )
    data = samples.checked(without=set(samples.passing_design()) - {*described, *gears})
    text = text_of(write_design_report(data, tmp_path))
    assert "Checked in part." in text
    assert "Parts that were not checked may permit less." in text
    assert not (tmp_path / "shaft.dxf").exists()


def test_values_that_could_not_be_computed_are_shown_as_failures(tmp_path):
    data = samples.checked(belt_length=1000, pinion_teeth_1=10)
    assert any(check["utilisation"] is None for check in data["checks"].values())
    text = text_of(write_design_report(data, tmp_path))
    assert "not computable" in text
    assert not re.search(r"\b(nan|None|inf)\b", text)


def test_a_nearest_miss_is_marked_and_leaves_nothing_beside_a_result_without_one(tmp_path):
    miss = samples.infeasible(samples.passing_design() | {"face_width_1": 120})
    text = text_of(write_design_report(miss, tmp_path))
    assert "No design can pass." in text
    assert "must not be built" in text
    assert "NO DESIGN CAN PASS" in (tmp_path / "shaft.dxf").read_text(encoding="utf-8")

    assert "Allow a thicker journal" in text_of(write_design_report(samples.infeasible(), tmp_path))
    assert {path.name for path in tmp_path.rglob("*.*")} == {"report.html", "design.xlsx"}
