"""Both reports in headless Chromium."""

import csv
from contextlib import contextmanager

import pytest
import report_samples as samples

from crankpress.studies import check
from crankpress.studies.reports import write_design_report, write_front_report
from crankpress.studies.reports.files import draw

_OVERLAPS = """() => [...document.querySelectorAll("svg.chart")].flatMap((chart) => {
  const texts = [...chart.querySelectorAll("text")]
    .map((text) => [text.textContent, text.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  return texts.flatMap(([text, box], at) =>
    texts.slice(0, at).filter(([, other]) => meet(box, other)).map(([other]) => `${text} / ${other}`));
})"""


@contextmanager
def opened(browser, path, width=1200):
    """The page, which must ask for nothing else and put nothing on the console."""
    page, trouble = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
    page.goto(path.as_uri())
    yield page
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(_OVERLAPS) == []
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map((each) => each.id)")
    assert len(ids) == len(set(ids))
    assert trouble == []
    page.close()


@pytest.fixture(scope="module")
def design_page(tmp_path_factory):
    return write_design_report(samples.sized(), tmp_path_factory.mktemp("design"))


@pytest.fixture(scope="module")
def front():
    return samples.front()


@pytest.fixture(scope="module")
def front_page(front, tmp_path_factory):
    return write_front_report(front, tmp_path_factory.mktemp("front"))


@pytest.mark.environment
@pytest.mark.parametrize("width", [360, 1200])
def test_the_design_report_opens_with_its_verdict_in_sight(browser, design_page, width):
    with opened(browser, design_page, width) as page:
        assert page.inner_text("h1") == samples.NAME
        assert page.locator("#verdict").bounding_box()["y"] < 200
        assert page.locator("svg.chart").count() == 11


@pytest.mark.environment
def test_the_most_crowded_drive_has_no_overlapping_labels(browser, tmp_path):
    with opened(browser, write_design_report(samples.of_scheme("double-throw-gear", -1), tmp_path)) as page:
        assert "Stage 3, pinion bending" in page.locator("svg.chart").nth(1).text_content()


@pytest.mark.parametrize("width", [360, 1200])
def test_a_clicked_point_of_the_front_is_saved_as_a_brief_that_checks(
    browser, front, front_page, width, tmp_path
):
    with opened(browser, front_page, width) as page:
        assert page.inner_text("h1") == samples.NAME
        assert page.inner_text("#chosen h3") == "Point 3"
        # Matplotlib's own marker is clicked, so the buttons must lie where it drew them.
        box = page.locator("svg.chart use[style*='14508c']").nth(4).bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.locator(".point").first.hover()
        assert page.inner_text("#chosen h3") == "Point 1"
        with page.expect_download() as saving:
            page.click("#save")
        assert page.inner_text("#trends [data-variable='face_width_1']") == "150"
        assert saving.value.suggested_filename == "point-5.toml"
        saving.value.save_as(tmp_path / "point.toml")
    result = check(tmp_path / "point.toml")
    assert (result.verdict, result["press"]["name"]) == ("passes", samples.NAME)
    assert result.mass_kg == pytest.approx(front["front"][4]["mass_kg"])


def test_the_fronts_table_sorts_and_chooses(browser, front_page):
    with opened(browser, front_page) as page:
        page.locator("#points th").nth(1).dblclick()
        assert page.locator("#points tbody td:first-child").all_inner_texts() == [
            "5",
            "4",
            "3 knee",
            "2",
            "1",
        ]
        page.locator("#points tbody tr").nth(1).click()
        assert page.inner_text("#chosen h3") == "Point 4"


def test_the_front_is_written_as_a_table(front, tmp_path):
    draw(front, tmp_path, report=False)
    with (tmp_path / "front.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["reserve"]) for row in rows] == [point["reserve"] for point in front["front"]]
    assert [row["knee"] for row in rows].index("True") == 2
    assert rows[0]["name"] == f"'{samples.NAME}"


@pytest.mark.parametrize(
    "points, knee, text", [(0, None, "No design found."), (1, 0, "1 design on the front.")]
)
def test_a_front_of_one_point_or_none(browser, front, points, knee, text, tmp_path):
    data = front | {"front": front["front"][:points], "knee": knee}
    with opened(browser, write_front_report(data, tmp_path)) as page:
        assert text in page.inner_text(".banner")
