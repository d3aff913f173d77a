"""The five jobs from end to end in Chromium, with real searches."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import report_samples as samples
from processes import gone, wait_until
from sweep_samples import belt_brief, belt_rows, read_rows, stored_cases, write_brief, write_table
from workbench_server import (
    EXISTING,
    NARROWED,
    answered,
    field,
    figure,
    from_the_press,
    open_brief,
    problem,
    run_of,
    serving,
    tab,
    typed,
)

from crankpress.optimizer.study.capacity import process_count
from crankpress.studies import check, size, sweep
from crankpress.studies.results.schema import json_text

pytestmark = pytest.mark.environment

# A search that lasts long enough to be watched and stopped.
WIDE = {"press.force": "2.5 MN", "press.stroke": "200", "press.rate": "25"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench")) as running:
        yield running


def test_size_then_pin_and_size_the_rest(browser, server, tmp_path):
    best = size(NARROWED, jobs=1)
    with tab(browser, server) as page:
        open_brief(page, write_brief(tmp_path / "narrowed.toml", NARROWED))
        page.click("text=Size the drive")
        page.wait_for_selector("#verdict")
        first = run_of(page)
        assert server.result(first)["design"] == best.design
        assert figure(page, "#mass dd") == round(best.mass_kg, 1)
        assert field(page, "pin.module_1").is_checked()
        assert not field(page, "pin.belt_count").is_checked()

        typed(page, {"design.face_width_1": 150})
        field(page, "pin.clutch_radius").uncheck()
        page.click("[data-send=size-the-rest]")
        page.wait_for_url(re.compile(f"{first}-2$"))
        page.wait_for_selector("#verdict")
        again = server.result(run_of(page))
    asked = again["brief"]["design"]
    assert (asked["face_width_1"], asked["belt_count"], "clutch_radius" in asked) == (150, [3, 4, 5], False)
    assert (again["verdict"], again["design"]["face_width_1"]) == ("passes", 150)

    # The first run may still be writing its report, and holds its folder until then.
    wait_until(lambda: not server.do("status", {"base.run": first})["running"])
    words = ["size", f"runs/{first}/brief.toml", "--out", f"runs/{first}", "--no-report"]
    command = [sys.executable, "-m", "crankpress.studies", *words]
    done = subprocess.run(command, cwd=server.runs.parent, capture_output=True, text=True, check=True)
    assert "Resuming" in done.stderr


def test_the_answer_can_be_worked_on_while_the_report_follows(browser, server):
    with tab(browser, server) as page:
        from_the_press(page, {"press.force": "630 kN", "press.stroke": "100", "press.rate": "45"})
        page.click("text=Size the drive")
        page.wait_for_selector("#following")
        assert server.result(run_of(page))["search"]["proven"]
        typed(page, {"design.belt_count": 7})
        page.wait_for_selector("text=Open the report")
        assert not page.locator("#following").count()
        assert server.result(run_of(page))["search"]["explained"]
        assert field(page, "design.belt_count").input_value() == "7"


def test_a_search_shows_its_best_and_can_be_stopped(browser, server):
    with tab(browser, server) as page:
        from_the_press(page, WIDE)
        page.click("text=Size the drive")
        page.wait_for_selector("#gap dd:has-text('%')")
        assert figure(page, "#best dd") > 0
        page.click("button:text-is('Stop')")
        page.wait_for_selector("#stopped")
        assert not (server.runs / run_of(page) / "result.json").exists()
        page.click("text=Take the best so far")
        page.wait_for_selector("#verdict")
        assert page.inner_text("#verdict").startswith("Passes")
        assert "not ruled out" in page.inner_text("#stored")
        assert page.is_visible("text=Search on")


def test_a_failed_search_and_an_impossible_one_say_why(browser, server, tmp_path):
    with tab(browser, server) as page:
        from_the_press(page, WIDE)
        page.click("text=Size the drive")
        page.wait_for_selector("#phase:not(:text('Starting'))")
        lock = str(server.runs / run_of(page) / ".busy")
        (search,) = (each for each in server.family() if lock in [file.path for file in each.open_files()])
        search.kill()
        assert "died" in page.inner_text("#failure")

        page.goto(server.root)
        open_brief(page, write_brief(tmp_path / "thin.toml", NARROWED | {"limits": {"reserve": 5}}))
        page.click("text=Size the drive")
        page.wait_for_selector(".banner.bad:has-text('No design')")
        assert not page.is_visible(".banner.good")


def test_an_existing_press_is_rated_as_it_is_typed(browser, server):
    rated = check(example="existing-press")
    with tab(browser, server, "/rate") as page:
        answered(page)
        typed(page, {f"press.{key}": EXISTING["press"][key] for key in ("force", "stroke", "rate")})
        typed(
            page,
            {
                f"design.{key}": value
                for key, value in belt_brief()["design"].items()
                if key != "belt_section"
            },
        )
        field(page, "design.belt_section").select_option(EXISTING["design"]["belt_section"])
        assert "Not checked: main shaft" in page.inner_text("#verdict")

        page.select_option("#example", "existing-press")
        page.click("#load-example")
        page.wait_for_selector("#verdict:has-text('Passes')")
        assert figure(page, "#rating:not(.stale) .tiles dd") == int(rated["rating"]["force_kn"])
        for fold in ("passport", "checks", "charts"):
            page.click(f"#{fold}-fold summary")
        page.wait_for_selector("#all-checks:not(.stale) table")
        assert page.locator("#all-checks tbody tr").count() == len(rated.checks)
        for piece in ("passport-sheet", "more-charts", "drawings"):
            page.wait_for_selector(f"#{piece}:not(.stale) svg")
        assert page.locator("svg.chart").count() == len(rated.figures())

        assert not field(page, "design.module_2").is_visible()
        typed(page, {"design.gear_stages": 2})
        assert field(page, "design.module_2").is_visible()
        page.reload()
        answered(page)
        assert field(page, "design.gear_stages").input_value() == "2"


def test_a_front_is_drawn_and_a_point_is_worked_on(browser, server, tmp_path):
    with tab(browser, server, "/pareto") as page:
        open_brief(page, write_brief(tmp_path / "narrowed.toml", NARROWED))
        page.uncheck("[name='option.objectives'][value=force]")
        assert "two or three" in problem(page, "option.objectives")
        page.check("[value=belt_life]")
        page.click("text=Draw the front")
        page.wait_for_selector(".plot")
        front = server.result(run_of(page))["front"]
        assert list(front[0]["objectives"]) == ["mass", "belt_life"]
        assert page.locator(".point").count() == len(front) > 1
        page.locator(".point").last.click(force=True)
        page.wait_for_selector("#verdict")
        assert figure(page, "#mass dd") == round(front[-1]["mass_kg"], 1)


def test_a_sweep_outlasts_its_tab_a_stop_and_its_server(browser, tmp_path):
    # Each case is rated, which lasts long enough for most of them to be left at the stop.
    lives = list(range(1000, 1000 + 4 * process_count(None)))
    brief = EXISTING | {"sweep": {"task": "check", "belt_life": {"from": 1000, "to": lives[-1], "step": 1}}}
    with serving(tmp_path) as server:
        with tab(browser, server, "/sweep") as page:
            open_brief(page, write_brief(tmp_path / "belts.toml", brief))
            assert f"{len(lives)} cases" in page.inner_text("#live")
            page.click("text=Start the sweep")
            page.wait_for_selector("#status")
            run = run_of(page)
        wait_until(lambda: stored_cases(server.runs / run))
        with tab(browser, server, f"/runs/{run}") as page:
            page.wait_for_selector("#phase:has-text('left')")
            page.click("button:text-is('Stop')")
            page.wait_for_selector("#stopped")
        kept = stored_cases(server.runs / run)
        assert 0 < len(kept) < len(lives)

    with serving(tmp_path) as server, tab(browser, server, "/runs") as page:
        assert "Not finished" in page.inner_text(".listing")
        page.click(f"text={run}")
        page.click("text=Resume")
        page.wait_for_selector("#done")
        assert kept.items() <= stored_cases(server.runs / run).items()
        page.click("#case-4")
        page.wait_for_selector("#verdict")
        assert field(page, "limits.belt_life").input_value() == "1003"
    rows = read_rows(server.runs / run / "results.csv")
    assert [(int(row["belt_life"]), row["status"]) for row in rows] == [(life, "passes") for life in lives]


def test_a_dropped_table_is_swept(browser, server, tmp_path):
    rows = belt_rows({"name": samples.NAME}, {"stroke": "long"}, {"load_graph": tmp_path / "graph.csv"})
    (tmp_path / "graph.csv").write_text("travel (mm),force (kN)\n9,0\n6,777\n3,0\n")
    with tab(browser, server, "/sweep") as page:
        page.check("[value=table]")
        page.set_input_files("[data-drop='file.table'] [type=file]", write_table(tmp_path / "мої.csv", rows))
        page.select_option("[name='option.task']", "check")
        page.wait_for_selector("#live:has-text('3 cases')")
        page.click("text=Start the sweep")
        page.wait_for_selector("#done")
        first, second, third = page.locator(".listing tbody tr").all_inner_texts()
    assert samples.NAME in first
    assert "partial" in first
    assert "not a number" in second
    assert "names a file" in third


def test_a_sweep_of_the_command_line_resumes_from_its_plan(browser, server):
    sweep(belt_brief(belt_life=list(range(1000, 1051))), out=server.runs / "theirs", report=False)
    table = (server.runs / "theirs" / "results.csv").read_bytes()
    last = json.loads((server.runs / "theirs" / "plan.jsonl").read_text().splitlines()[-1])
    next((server.runs / "theirs").glob(f"cases/*/{last['key']}*")).unlink()
    with tab(browser, server, "/runs/theirs") as page:
        page.click("#page-2")
        assert page.inner_text("#cases").count("pending") == 1
        page.click("text=Resume")
        page.wait_for_selector("#done")
    assert (server.runs / "theirs" / "results.csv").read_bytes() == table


def test_runs_of_the_first_release_open_and_are_marked(browser, tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "fixtures" / "format-1", tmp_path / "runs")
    for name, text in (("damaged", "{"), ("impossible", json_text(samples.infeasible()))):
        (tmp_path / "runs" / name).mkdir()
        (tmp_path / "runs" / name / "result.json").write_text(text, "utf-8")
    with serving(tmp_path) as server, tab(browser, server, "/runs") as page:
        assert page.inner_text(".listing").count("out\xa0of\xa0date") == 4
        assert "Cannot be read" in page.inner_text("tr:has-text('damaged')")
        page.goto(f"{server.root}/runs/impossible")
        assert "Allow a thicker journal" in page.inner_text("main")
        for path in ("run", "check", "front", "front?point=1", "sweep"):
            page.goto(f"{server.root}/runs/{path}")
            assert "Out of date" in page.inner_text("#outdated")
            if page.is_visible("#form"):
                page.wait_for_selector("#verdict")
                assert "optimum" not in page.inner_text("main")
        page.click("#case-1")
        page.wait_for_selector("#verdict")
        page.goto(f"{server.root}/compare?run=run&run=check")
        assert page.inner_text(".compared").count("out of date") == 2
        page.goto(f"{server.root}/runs/run")
        page.click("text=Draw the report")
        with page.expect_popup() as report:
            page.click("text=Open the report")
        assert "Out of date" in report.value.inner_text("#outdated")
        assert "[press]" in server.request("/files/run/brief.toml").text


@pytest.mark.parametrize(
    "path",
    ["/", "/rate", "/pareto", "/sweep", "/family", "/runs", "/runs/small", "/compare?run=small&run=small"],
)
def test_a_phone_needs_no_scrolling_sideways_and_every_control_has_a_name(browser, server, path):
    if not (server.runs / "small").exists():
        check(example="existing-press", out=server.runs / "small", report=False)
    with tab(browser, server, path, width=360) as page:
        if page.is_visible("#form"):
            answered(page)
        page.evaluate(
            "document.querySelectorAll('details:not(:has(> .later))').forEach((fold) => (fold.open = true))"
        )
        nameless = """[...document.querySelectorAll("select, input:not([type=hidden])")]
          .filter((each) => !each.labels.length && !each.ariaLabel).map((each) => each.outerHTML)"""
        assert page.evaluate(nameless) == []


def test_by_keyboard_alone(browser, server):
    def tab_to(selector):
        for _ in range(200):
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"the Tab key never reaches {selector}")

    (server.runs / "keys").mkdir(parents=True)
    (server.runs / "keys" / "result.json").write_text(json_text(samples.front()), "utf-8")
    with tab(browser, server, "/runs") as page:
        tab_to("[href='/runs/keys']")
        page.keyboard.press("Enter")
        page.wait_for_selector(".plot")
        tab_to(".point")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("Enter")
        page.wait_for_selector("#mass:has-text('point 4')")
        tab_to("[name='design.belt_count']")
        page.keyboard.press("ArrowUp")
        page.wait_for_selector("#mass .change b")
        tab_to("[data-send=keep]")
        page.keyboard.press("Enter")
        page.wait_for_url("**/*-check")
        assert server.result(run_of(page))["design"]["belt_count"] == EXISTING["design"]["belt_count"] + 1


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_server(tmp_path, ending):
    with serving(tmp_path, "--port", "0", env=os.environ | {"BROWSER": "echo"}) as server:
        assert server.process.stdout.readline().strip() == server.address
        server.request("/rate")
        run = server.do("start", WIDE)["go"].removeprefix("/runs/")
        wait_until(lambda: (server.runs / run / "study.log").exists())
        family = server.family()
        assert len(family) >= 3
        server.process.send_signal(ending)
        server.process.wait()
        wait_until(lambda: all(map(gone, family)))
        assert not (server.runs / run / "result.json").exists()
