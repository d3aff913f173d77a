"""Proven fronts and families, in Chromium, with real searches."""

import json

import pytest
from processes import wait_until
from small_families import as_cells, small_range
from sweep_samples import write_brief, write_table
from workbench_server import (
    EXISTING,
    answered,
    drop,
    field,
    leave_by,
    open_brief,
    run_of,
    serving,
    store,
    tab,
)

pytestmark = pytest.mark.environment

DISC = {"kind": "blanking", "material": "mild-steel", "thickness": 2, "diameter": 60, "parts_per_minute": 15}
# The seat limits this press's rating, so a thicker one buys force.
SEATS = EXISTING | {"design": EXISTING["design"] | {"seat_diameter": [135, 140, 145]}}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench")) as running:
        yield running


def ticked(page, name):
    return [each.get_attribute("value") for each in page.locator(f"[name='{name}']:checked").all()]


def test_a_front_of_force_with_an_operation_and_standards_is_drawn_and_then_proven(browser, server, tmp_path):
    design = {key: value for key, value in SEATS["design"].items() if key != "face_width_1"}
    with tab(browser, server, "/pareto") as page:
        open_brief(
            page, write_brief(tmp_path / "seats.toml", SEATS | {"design": design, "operation": [DISC]})
        )
        page.click("text=Your shop's standards")
        drop(page, "file.standards", "shop.toml", "[design]\nface_width = [120, 132, 144]")
        assert ticked(page, "option.objectives") == ["mass", "force"]
        page.click("text=The search and its report")
        page.select_option("[name='option.lang']", "ru")
        page.click("text=Draw the front")
        page.wait_for_selector("#answer:has-text('Not proven')")
        assert "--prove" not in page.inner_text("#first")
        page.click("text=Prove the front")
        page.wait_for_selector("#answer.good:has-text('Proven')")
        front = server.result(run_of(page))
        assert front["search"]["proven"]
        assert '<html lang="ru">' in (server.runs / run_of(page) / "report.html").read_text("utf-8")
        assert {point["design"]["face_width_1"] for point in front["front"]} <= {120, 132, 144}
        assert page.locator(".prices tr[data-point]").count() > 1
        assert "From shop.toml: face width 1" in page.inner_text("#standards-used")

        leave_by(page, "text=Change the brief")
        answered(page)
        assert (ticked(page, "option.prove"), ticked(page, "option.basis")) == (["on"], ["parts"])
        page.check("[name='option.objectives'][value=cost]")
        page.wait_for_selector("#unprovable")


def test_the_best_so_far_of_a_stopped_proof_is_a_front_that_goes_on(browser, tmp_path):
    values = {"press.force": "400 kN", "press.stroke": "80", "press.rate": "90", "design.gear_stages": "1"}
    values |= {"option.command": "pareto", "option.objectives": "mass; force", "option.prove": "on"}
    with serving(tmp_path) as server:
        run = server.do("start", values)["go"].removeprefix("/runs/")
        wait_until((server.runs / run / "workbench-best.json").exists)
        server.do("stop", {"base.run": run})
    with serving(tmp_path) as server, tab(browser, server, f"/runs/{run}") as page:
        best = json.loads((server.runs / run / "workbench-best.json").read_bytes())["mass_kg"]
        page.click("text=Take the best so far")
        page.wait_for_selector("#answer:has-text('Not proven')")
        front = server.result(run)
        assert front["search"]["prove"]
        assert front["front"][0]["mass_kg"] <= best + 0.01
        assert "knee" not in page.inner_text("main").lower()

        leave_by(page, "text=Search on")
        page.wait_for_selector("#best dd:text-matches('[0-9]')")
        leave_by(page, "[data-act=stop]")
        assert page.is_visible("#better >> text=Take the best so far")


def test_a_family_outlasts_a_stop_and_the_server_and_each_press_opens(browser, tmp_path):
    rows = [row | DISC | {"quantity": count} for row, count in zip(small_range(), (3, 1), strict=True)]
    table = write_table(tmp_path / "table.csv", as_cells(rows)).read_text("utf-8-sig")
    with serving(tmp_path) as server, tab(browser, server, "/family") as page:
        drop(page, "file.table", "our range.csv", table)
        for kind in ("flywheel", "belts", "gears", "steel"):
            page.uncheck(f"[name='option.share'][value={kind}]")
        page.click("text=Your shop's standards")
        drop(page, "file.standards", "shop.toml", "[limits]\nbelt_life = 3000")
        page.click("text=The search and its report")
        page.select_option("[name='option.lang']", "uk")
        assert "2 presses" in page.inner_text("#live")
        leave_by(page, "text=Find the plans")
        leave_by(page, "[data-act=stop]")
        run = run_of(page)

    with serving(tmp_path) as server, tab(browser, server, f"/runs/{run}", width=390) as page:
        page.click("text=Resume")
        page.wait_for_selector("#plans")
        family = server.result(run)
        assert (family["title"], family["share"]) == ("our range.csv", ["clutch", "motor"])
        assert [row["quantity"] for row in family["presses"]] == [3, 1]
        assert "From shop.toml: belt_life" in page.inner_text("main")
        for plan, case in ((len(family["plans"]), 1), (1, 2)):
            page.check(f"#plans [value='{plan}']")
            leave_by(page, f"#plan-{plan}-case-{case}")
            page.wait_for_selector("#answers:has-text('Yes')")
            assert server.result(run_of(page))["design"] == family["plans"][plan - 1]["designs"][case - 1]
            for name in (run, run_of(page)):
                assert '<html lang="uk">' in (server.runs / name / "report.html").read_text("utf-8")
            leave_by(page, "#stored a")

        leave_by(page, "text=Change the brief")
        page.wait_for_selector("#live:has-text('2 presses'):has-text('From shop.toml')")
        assert ticked(page, "option.share") == ["clutch", "motor"]
        assert field(page, "called.file.table").input_value() == "our range.csv"

        # As the command line leaves one that it has set aside.
        store(server.runs / "theirs", family)
        page.goto(f"{server.root}/runs")
        listed = page.locator(".listing tbody tr").all_inner_texts()
        assert (len(listed), sum(f"{len(family['plans'])} plan" in row for row in listed)) == (4, 2)
        leave_by(page, "text=theirs")
        assert page.is_visible("#plans")
