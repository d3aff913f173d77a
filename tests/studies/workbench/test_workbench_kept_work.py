"""What the user has typed, dropped or waited for is not lost. In Chromium, with real searches."""

import json
import re

import numpy as np
import pytest
import report_samples as samples
from workbench_server import (
    EXISTING,
    drop,
    enter,
    field,
    figure,
    from_the_press,
    leave_by,
    run_of,
    serving,
    store,
    tab,
)

from crankpress.model import evaluate

pytestmark = pytest.mark.environment

RECORD = "travel (mm),force (kN),operator\n9,0,a\n6,1777,a\n3,0,a\n"
# A search that lasts long enough to be stopped several times.
WIDE = {"press.force": "2.5 MN", "press.stroke": "200", "press.rate": "25"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench")) as running:
        yield running


def pinned(page):
    return {each.get_attribute("name")[4:] for each in page.locator("[name^='pin.']:checked").all()}


def press_and_wait(page, selector):
    """For a button that leads to a design."""
    leave_by(page, selector)
    page.wait_for_selector("#verdict")


def stop(page):
    leave_by(page, "button:text-is('Stop')")


def test_measurements_stay_pinned_through_a_kept_run_and_size_the_rest(browser, server):
    measured = {name: value for name, value in EXISTING["design"].items() if not name.startswith("belt")}
    with tab(browser, server, "/rate") as page:
        page.click("text=More about the press")
        enter(page, "press", {key: value for key, value in EXISTING["press"].items() if key != "scheme"})
        drop(page, "press.load_graph", "blanking.csv", RECORD.replace("1777", "777"))
        enter(page, "design", measured)
        assert pinned(page) == set(measured)
        page.uncheck("#pin-all")
        assert pinned(page) == set()
        page.check("#pin-all")
        assert pinned(page) == set(measured)

        field(page, "pin.face_width_1").uncheck()
        del measured["face_width_1"]
        press_and_wait(page, "[data-send=keep]")
        assert pinned(page) == set(measured)
        press_and_wait(page, "[data-send=size-the-rest]")
        assert pinned(page) == set(measured)
        sized = server.result(run_of(page))
    assert sized["brief"]["design"] == measured
    assert sized["design"].items() >= measured.items()
    assert sized["record"]["file"] == "blanking.csv"


def test_a_checked_design_and_a_loaded_one_open_pinned(browser, server):
    store(server.runs / "checked", samples.checked())
    with tab(browser, server, "/runs/checked") as page:
        assert pinned(page) == {"scheme", *EXISTING["design"]}
        page.goto(f"{server.root}/rate")
        page.select_option("#example", "existing-press")
        page.click("#load-example")
        page.wait_for_selector("#verdict")
        assert pinned(page) == {"scheme", *EXISTING["design"]}


def test_a_kept_run_keeps_the_lists_that_it_was_searched_within(browser, server):
    sized = samples.sized()
    sized["brief"]["design"]["belt_count"] = [3, 4, 5]
    store(server.runs / "narrowed", sized)
    with tab(browser, server, "/runs/narrowed") as page:
        press_and_wait(page, "[data-send=keep]")
        press_and_wait(page, "[data-send=size-the-rest]")
        assert server.result(run_of(page))["brief"]["design"]["belt_count"] == [3, 4, 5]


def test_size_the_rest_never_answers_worse_than_a_passing_design_on_the_screen(browser, server):
    # The narrowest wheel that passes lies between the standard sizes.
    widths, brief = np.arange(100.25, 200, 0.5), samples.named_brief()
    passing = evaluate(brief.press, samples.passing_design() | {"face_width_1": widths}).feasible
    store(server.runs / "narrowest", samples.checked(face_width_1=(width := float(widths[passing][0]))))
    with tab(browser, server, "/runs/narrowest") as page:
        page.wait_for_selector("#verdict:has-text('Passes')")
        shown = figure(page, "#mass dd")
        field(page, "pin.face_width_1").uncheck()
        press_and_wait(page, "[data-send=size-the-rest]")
        verdict, sized = page.inner_text("#verdict"), figure(page, "#mass dd")
        asked = json.loads((server.runs / run_of(page) / "workbench.json").read_bytes())
    assert asked["start"]["face_width_1"] == width
    assert verdict.startswith("Passes")
    assert sized <= shown


def test_the_best_so_far_and_a_record_outlast_stops_and_the_server(browser, tmp_path):
    with serving(tmp_path) as server, tab(browser, server) as page:
        from_the_press(page, WIDE)
        drop(page, "press.load_graph", "our record.csv", RECORD)
        page.click("text=Size the drive")
        page.wait_for_selector("#best dd:text-matches('[0-9]')")
        stop(page)
        run, first = run_of(page), figure(page, "#best dd")
        leave_by(page, "text=Resume")
        stop(page)
        assert figure(page, "#best dd") <= first
        assert page.is_visible("text=Take the best so far")

    with serving(tmp_path) as server, tab(browser, server, f"/runs/{run}") as page:
        shown = figure(page, "#best dd")
        press_and_wait(page, "text=Take the best so far")
        taken = server.result(run)["mass_kg"]
        assert taken == pytest.approx(shown, abs=0.5)
        assert shown <= first
        assert not page.is_visible("#better")
        report = (server.runs / run / "report.html").read_text("utf-8")
        assert "Load graph and record" in report
        assert "peak 1777 kN" in report
        assert not re.search(r"\.uploads|[0-9a-f]{16}\.csv", report)

        page.click("text=Search on")
        mass = "parseFloat(document.querySelector('#best dd')?.innerText.replace(/\\s/g, ''))"
        page.wait_for_function(f"() => {mass} < {taken - 1}")
        stop(page)
        better = figure(page, "#better b")
        press_and_wait(page, "#better button")
        assert server.result(run)["mass_kg"] == pytest.approx(better, abs=0.5)
        assert better < taken
        assert not page.is_visible("#better")


@pytest.mark.parametrize("query", ["", "?point=2"])
def test_a_front_of_the_command_line_keeps_its_objectives_in_order(browser, server, query):
    front, name = samples.front(), f"front{len(query)}"
    front["objectives"].reverse()
    front["objectives"][1] = {"name": "cost", "title": "Cost index", "unit": "", "sense": "min"}
    for point in front["front"]:
        point["objectives"] = {"reserve": point["reserve"], "cost": point["cost"]}
    store(server.runs / name, front)
    with tab(browser, server, f"/runs/{name}{query}") as page:
        page.click("text=Change the brief")
        page.wait_for_selector("text=Draw the front")
        ticked = page.locator("[name='option.objectives']:checked").all()
        assert [each.get_attribute("value") for each in ticked] == ["reserve", "cost"]
