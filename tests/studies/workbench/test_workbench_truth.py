"""The page says only what is so. In Chromium, on one server."""

import html
import re

import pytest
import report_samples as samples
from processes import wait_until
from sweep_samples import belt_brief, belt_rows, read_rows, write_table
from workbench_server import EXISTING, answered, field, figure, run_of, serving, store, tab, typed

from crankpress.model.parts.main_shaft import MainShaft
from crankpress.studies import check, sweep
from crankpress.studies.results import runs

pytestmark = pytest.mark.environment


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench")) as running:
        yield running


def unfinished_sweep(folder):
    sweep(belt_brief(belt_life=[1000, 1001]), out=folder, report=False, jobs=1)
    next(folder.glob("cases/*/*")).unlink()
    (folder / "results.csv").unlink()


def test_the_whole_drives_rating_leads_and_a_shaft_is_checked_without_its_gears(browser, server):
    keyed = check(EXISTING | {"design": EXISTING["design"] | {"seat_joint": "keys"}})
    rated = keyed["rating"]["force_kn"]
    assert rated < 1000 < keyed["least_permissible_force_kn"]
    with tab(browser, server, "/rate", width=1024, height=640) as page:
        page.select_option("#example", "existing-press")
        page.click("#load-example")
        page.wait_for_selector("#verdict")
        field(page, "design.seat_joint").select_option("keys")
        page.wait_for_selector("#verdict:has-text('Fails')")
        page.wait_for_selector("#rating:not(.stale)")
        assert figure(page, "#live .tiles dd") == pytest.approx(rated, abs=1)
        assert "hub joint" in page.inner_text("#rating")
        assert "shaft and teeth alone" in page.inner_text("#least-force")

        of_the_shaft = {each.name for each in (*MainShaft.variables, *MainShaft.sized)}
        for name in EXISTING["design"].keys() - of_the_shaft:
            control = field(page, f"design.{name}")
            is_choice = control.evaluate("(control) => control.tagName") == "SELECT"
            (control.select_option if is_choice else control.fill)("")
        answered(page)
        assert "Main shaft: hub joint" in page.inner_text("#nearest")
        assert "without the force of the gear's teeth" in page.inner_text("#unchecked")
        assert "_" not in page.inner_text("#verdict")


def test_a_sweep_without_a_report_is_finished_and_its_charts_get_the_reports_captions(browser, server):
    ranges = {"belt_count": [1, 2, 4], "belt_life": [1000, 2000], "rate": [38, 40]}
    sweep(belt_brief(**ranges), out=server.runs / "three", report=False, jobs=1)
    with tab(browser, server, "/runs") as page:
        assert "Finished" in page.inner_text("tr:has-text('three')")
        page.click("a:text-is('three')")
        page.wait_for_selector("#done")
        assert page.locator("[data-act=resume], [data-act=retry]").count() == 0
        page.click("text=Draw the report")
        page.wait_for_selector(".gallery")
        captions = page.locator(".gallery figcaption").all_text_contents()
        chart = page.locator(".gallery img").first
        chart.scroll_into_view_if_needed()
        wait_until(lambda: chart.evaluate("(chart) => chart.naturalWidth"))
    report = (server.runs / "three" / "report.html").read_text("utf-8")
    assert captions == list(map(html.unescape, re.findall("<figcaption>(.*?)</figcaption>", report)))
    assert any("38" in caption or "40" in caption for caption in captions)


def test_a_report_does_not_make_a_sweep_finished(browser, server):
    unfinished_sweep(server.runs / "drawn")
    assert "go" in server.do("draw", {"base.run": "drawn"})
    with tab(browser, server, "/runs") as page:
        assert "Not finished" in page.inner_text("tr:has-text('drawn')")


@pytest.mark.parametrize("is_from_the_page", [True, False])
def test_cases_that_timed_out_run_again_with_a_longer_limit(browser, server, tmp_path, is_from_the_page):
    row = EXISTING["press"] | EXISTING["design"] | {"belt_count": "3; 4; 5"}
    table = write_table(tmp_path / "our presses.csv", [row, *belt_rows({"stroke": "long"})])
    with tab(browser, server, "/sweep") as page:
        if is_from_the_page:
            page.check("[value=table]")
            page.set_input_files("[data-drop='file.table'] [type=file]", table)
            page.click("summary:has-text('The search')")
            typed(page, {"option.time_limit": "0.000001"})
            page.click("text=Start the sweep")
        else:
            sweep(table, time_limit=1e-6, out=server.runs / "hurried", report=False, jobs=1)
            page.goto(f"{server.root}/runs/hurried")
        page.wait_for_selector("#done:has-text('timed-out')")
        page.click("text=Retry 1 case, with 30 s for each")
        page.wait_for_selector("#done:not(:has-text('timed-out'))")
        assert page.locator("[data-act=resume], [data-act=retry]").count() == 0
        assert "our presses.csv, line 3" in page.inner_text("#cases")
        assert "runs/" not in page.inner_text("#cases")
        rows = read_rows(server.runs / run_of(page) / "results.csv")
    assert [row["status"] for row in rows] == ["passes", "bad-input"]


def test_a_sweep_that_another_command_runs_is_followed_to_its_end(browser, server):
    unfinished_sweep(folder := server.runs / "theirs")
    with tab(browser, server, "/runs/theirs") as page:
        with runs.hold(folder):
            page.click("text=Resume")
            page.wait_for_selector("#held")
            assert page.locator("#failure, [data-act=resume]").count() == 0
            assert "<b>Running</b>" in server.request("/runs").text
        sweep(belt_brief(belt_life=[1000, 1001]), out=folder, report=False, jobs=1)
        page.reload()
        page.wait_for_selector("#done")
        assert not page.is_visible("#failure")


def test_a_failure_clears_once_another_command_has_finished_the_run(browser, server):
    unfinished_sweep(folder := server.runs / "failed")
    # A folder in the place of the table makes the job fail.
    (folder / "results.xlsx").unlink()
    (folder / "results.xlsx").mkdir()
    with tab(browser, server, "/runs/failed") as page:
        page.click("text=Resume")
        page.wait_for_selector("#failure")
        (folder / "results.xlsx").rmdir()
        sweep(belt_brief(belt_life=[1000, 1001]), out=folder, report=False, jobs=1)
        page.reload()
        page.wait_for_selector("#done")
        assert not page.is_visible("#failure")


def test_two_load_graphs_are_drawn_and_unlike_sums_get_no_difference(browser, server):
    for name, peak in (("low", "500 kN"), ("high", "900 kN")):
        graph = {"load_graph": [[9, "0 kN"], [6, peak], [3, "0 kN"]]}
        store(
            server.runs / name,
            check(belt_brief() | {"press": EXISTING["press"] | graph, "sweep": {}}).to_dict(),
        )
    store(server.runs / "whole", samples.checked())
    with tab(browser, server, "/compare?run=low&run=high") as page:
        assert re.search(
            "its own, to 500.*another, to 900", page.inner_text("tr:has-text('Load graph')"), re.S
        )
        assert re.search("Run low.*Run high", page.text_content("#loads svg"), re.S)
        page.goto(f"{server.root}/compare?run=low&run=whole")
        assert "main shaft" in page.inner_text("#left-out")
        assert set(page.locator(".always .change").all_inner_texts()) == {""}
