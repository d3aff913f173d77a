"""What a report says of made-up fronts, whose prices, bargains and bends are worked out by hand."""

import copy
from itertools import pairwise

import openpyxl
import pytest
import report_samples as samples

from crankpress.studies import pareto
from crankpress.studies.reports import write_front_report
from crankpress.studies.reports.terminal.layout import as_text
from crankpress.studies.results.knee import bend

MASS = {"name": "mass", "title": "Mass", "unit": "kg", "sense": "min", "base": 1000}
OTHERS = {
    "force": {"title": "Rated force", "unit": "kN", "sense": "max", "base": 1000},
    "reserve": {"title": "Reserve P_Dmin/P_н", "unit": "", "sense": "max", "base": 1},
    "size": {"title": "Largest wheel or flywheel", "unit": "mm", "sense": "min", "base": 2000},
}
STRAIGHT = [(1000 + 100 * step, 1000 + 50 * step) for step in range(11)]
# 18 % for 200 kg, and 20 % for 300 kg.
STEPPED = [(1000, 1001), (1110, 1100), (1200, 1180), (1300, 1205), (1420, 1300), (1700, 1500)]
BENT = [(1000, 1000), (1050, 1200), (1100, 1400), (1500, 1450), (2000, 1500)]


@pytest.fixture(scope="module")
def made():
    """Of the added mass, 60 % is the wheel's, which grows wider, and the rest the main shaft's."""
    sample = samples.front()

    def made(pairs, name="force", knee=1, **search):
        points = []
        for mass, value in pairs:
            point = copy.deepcopy(sample["front"][0])
            point["masses_kg"]["wheel_1"] += 0.6 * (mass - 1000)
            point["masses_kg"]["main_shaft"] += 0.4 * (mass - 1000)
            point["design"]["face_width_1"] = mass // 10
            point |= {"mass_kg": mass, "cost": 1000 + mass, "objectives": {"mass": mass, name: value}}
            point |= {"reserve": value, "rated_force_kn": value if name == "force" else 1002.9}
            points.append(point | {"largest_diameter_mm": 1234, "lower_bound_kg": None})
        data = sample | {"front": points, "knee": knee, "objectives": [MASS, OTHERS[name] | {"name": name}]}
        search = {"found": len(points), "space": {}, "provable": True} | search
        flags = dict.fromkeys(("exhaustive", "out_of_time", "prove", "proven"), False)
        return data | {"search": flags | search, "has_knee": bend(data) is not None}

    return made


def said(data):
    return " ".join(as_text(data).split())


def test_the_table_prices_each_gain_by_the_lightest_point_that_reaches_it(made):
    text = said(made(STEPPED))
    assert "+10 % 2 +110 kg (+11 %) +5.5 % gears, main shaft" in text
    assert "+20 % 4 +300 kg (+30 %) +15 %" in text and "+50 % 6 +700 kg (+70 %) +35 %" in text
    assert "20 % more rated force costs 30 % in mass (300 kg) and 15 % in price." in text


def test_a_bargain_is_pointed_out_only_where_there_is_one(made):
    text = said(made(STEPPED))
    assert "18 % more rated force (point 3) costs 20 % in mass" in text
    assert "67 % of the extra mass for 20 %" in text
    assert "bargain" not in said(made(STRAIGHT))


@pytest.mark.parametrize(
    ("pairs", "knee"),
    [
        (STRAIGHT, 5),
        (STEPPED, 2),
        ([(1000, 1000)], 0),
        ([(1000, 1000), (2000, 1500)], 0),
        # Dear at first, and cheaper later.
        ([(1000, 1000), (1600, 1100), (1900, 1300), (2000, 1500)], 1),
    ],
)
def test_no_knee_is_named_where_the_front_does_not_bend(made, pairs, knee):
    data = made(pairs, knee=knee)
    assert not data["has_knee"] and "knee" not in said(data).lower()


def test_a_real_knee_is_named_with_its_bend(made):
    """Up to it 0.25 kg a kN; past it 8 kg a kN to the next point, and 9 to the last."""
    data = made(BENT, knee=2)
    assert bend(data) == pytest.approx(32)
    assert (
        "point 3: mass 1100.0 kg, rated force 1400.0 kN. Past it, a gain costs at least 32.0 times"
        in said(data)
    )
    assert bend(data | {"objectives": data["objectives"][::-1]}) == pytest.approx(32)


def test_a_front_of_reserve_says_what_the_whole_drive_is_rated_for(made):
    text = said(made([(mass, value / 1000) for mass, value in STEPPED], "reserve"))
    assert (
        "reserve of 1.20, the whole drive is rated for 1002 kN: 0.2 % more" in text and "mass,force" in text
    )


def test_a_front_that_ends_early_prices_its_end(made):
    text = said(made([(1000, 2000), (1100, 1790), (1400, 1680)], "size"))
    assert "10 % less wheel diameter costs 10 % in mass (100 kg)" in text
    assert "−16 % 3 +400 kg (+40 %) +20 % gears, main shaft" in text
    assert "No point reaches −20 %, −30 % or −50 %." in text


@pytest.mark.parametrize(
    ("search", "words"),
    [
        ({}, "Not proven A better design may exist near any point. The option --prove"),
        (
            {"prove": True, "provable": False},
            "Not proven A better design may exist near any point. Only mass",
        ),
        ({"prove": True}, "Not proven The proof could not be completed"),
        ({"prove": True, "out_of_time": True}, "Not proven The time limit"),
        ({"prove": True, "proven": True}, "Proven Each point is the lightest design for its rated force"),
    ],
)
def test_what_is_proven_is_said(made, search, words):
    assert words in said(made(STEPPED, **search))


def test_the_page_and_the_workbook_hold_the_prices(made, tmp_path):
    page = write_front_report(made(STEPPED), tmp_path)
    text = samples.text_of(page)
    assert "Gears +180 kg (face width 100 → 130 mm); main shaft +120 kg" in text
    assert "knee" not in text.lower() and text.index("Not proven") < text.index("Along the front")
    # Only the face width changes.
    assert page.read_text("utf-8").count('<svg class="trend"') == 1
    rows = list(openpyxl.load_workbook(tmp_path / "front.xlsx")["prices"].values)
    assert [row[rows[0].index("added_kg")] for row in rows[1:]] == [110, 300, 420, 700]


@pytest.mark.environment
@pytest.mark.parametrize("name", ["force", "reserve"])
def test_the_first_screen_holds_chart_and_table_and_prints_as_one_page(browser, made, name, tmp_path):
    pairs = [(mass, value if name == "force" else value / 1000) for mass, value in STEPPED]
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(write_front_report(made(pairs, name), tmp_path).as_uri())
    for part in ("#answer", ".plot", ".prices"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 800
    assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1
    page.check("#print-all")
    assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") > 1
    page.locator(".prices tbody tr").last.click()
    assert page.inner_text("#chosen h3") == "Point 6"
    page.close()


@pytest.mark.environment
def test_a_nearly_straight_front_has_no_knee_and_no_idle_point():
    """An earlier release named a knee here, and four of its nine points bought 0.0001 of reserve."""
    result = pareto({"press": {"force": "250 kN", "stroke": 65, "rate": 130}}, jobs=1)
    reserves = [point["reserve"] for point in result.front]
    assert len(reserves) > 8 and all(after >= 1.001 * before for before, after in pairwise(reserves))
    assert not result["has_knee"] and "knee" not in str(result).lower()
