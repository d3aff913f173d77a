"""The quick ways through the workbench, and its refusals, on one server."""

import json
import re
import socket
import subprocess
import sys

import psutil
import pytest
import report_samples as samples
from processes import wait_until
from sweep_samples import write_brief
from workbench_server import (
    answered,
    field,
    figure,
    from_the_press,
    open_brief,
    problem,
    run_of,
    serving,
    store,
    tab,
    typed,
)

from crankpress.studies import check
from crankpress.studies.reading import limits
from crankpress.studies.workbench import server as listening
from crankpress.studies.workbench.typed import as_typed

PRESS = {"press.force": "1 MN", "press.stroke": "130", "press.rate": "40"}
GRAPH = "travel (mm),force (kN)\n9,0\n6,777\n3,0\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    for name, data in (
        ("sized", samples.sized()),
        ("front", samples.front()),
        ("../outside", samples.sized()),
    ):
        store(folder / "runs" / name, data)
    (folder / "graph.csv").write_text(GRAPH)
    with serving(folder) as running:
        yield running


def checked(**changes):
    tables = samples.named_brief().to_dict()
    return check(tables | {"design": samples.sized()["design"] | changes})


@pytest.mark.environment
def test_the_form_answers_as_it_is_typed(browser, server):
    with tab(browser, server) as page:
        from_the_press(page, {"press.force": "160 tf", "press.stroke": "5 in"})
        assert "1569.06\xa0kN, stroke 127\xa0mm" in page.inner_text("#live")
        assert field(page, "limits.belt_life").get_attribute("placeholder") == "4000"

        typed(page, {"press.force": "1600"})
        assert "Write 1600 kN" in problem(page, "press.force")
        page.click("text=Size the drive")
        page.wait_for_selector('[name="press.force"][aria-invalid=true]:focus')

        typed(page, {"press.force": "1 MN"})
        page.evaluate(
            """(text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "<i>graph.csv"));
              const drop = document.querySelector("[data-drop='press.load_graph']");
              drop.dispatchEvent(new DragEvent("drop", { dataTransfer }));
            }""",
            GRAPH,
        )
        page.wait_for_selector("#live:has-text('peak 777 kN') svg:has-text('Load graph and record')")
        assert "<i>graph.csv" in page.inner_text(".holds:visible")
        picture = page.locator("[data-scheme]:visible img").first
        wait_until(lambda: picture.evaluate("(picture) => picture.naturalWidth"))


@pytest.mark.environment
def test_what_if_follows_the_check_command(browser, server):
    stored, thinner = checked(), checked(journal_diameter=120)
    with tab(browser, server, "/runs/sized") as page:
        answered(page)
        assert page.inner_text("h1") == samples.NAME
        assert page.inner_text("#verdict").startswith("Passes")
        assert "same as the lightest found" in page.inner_text("#mass")
        force_chart = page.inner_html("svg[aria-label^=Permissible]")

        typed(page, {"design.journal_diameter": 125})
        field(page, "design.journal_diameter").press("ArrowDown")
        answered(page)
        assert field(page, "design.journal_diameter").input_value() == "120"
        assert (thinner.verdict, page.inner_text("#verdict")[:5]) == ("fails", "Fails")
        assert figure(page, "#mass dd") == round(thinner.mass_kg, 1)
        assert figure(page, "#mass .change") == round(thinner.mass_kg - stored.mass_kg, 1)
        assert "Ø120" in page.text_content("svg[aria-label^='Main shaft']")
        assert page.inner_html("svg[aria-label^=Permissible]") != force_chart
        assert figure(page, "#rating:not(.stale) .tiles dd") == int(10 * thinner["rating"]["force_kn"]) / 10

        # No verdict stays beside a value that was refused.
        typed(page, {"design.journal_length": "long"})
        assert "not a number" in problem(page, "design.journal_length")
        assert not page.is_visible("#verdict")
        assert page.inner_text("#brief-verdict") == "Not checked"


@pytest.mark.environment
def test_a_size_that_is_left_out_stands_beside_the_verdict_and_is_not_rated(browser, server):
    with tab(browser, server, "/runs/sized") as page:
        answered(page)
        typed(page, {"design.clutch_radius": ""})
        assert "Assumed: “Clutch radius”" in page.inner_text("#verdict")
        assert "with assumed values" in page.inner_text("#brief-verdict")
        page.wait_for_selector("#rating:not(.stale):has-text('These ratings leave out: clutch')")


@pytest.mark.environment
def test_a_changed_design_is_kept_downloaded_and_compared(browser, server):
    thinner = checked(journal_diameter=120)
    with tab(browser, server, "/runs/sized") as page:
        typed(page, {"design.journal_diameter": 120})
        page.click("[data-send=keep]")
        page.wait_for_url("**/*-check")
        kept = run_of(page)
        assert server.result(kept)["checks"] == thinner.checks
        assert check(server.runs / kept / "brief.toml").mass_kg == thinner.mass_kg
        page.click("#more-files summary")
        for name in ("brief.toml", "report.html", "design.xlsx", "shaft.dxf"):
            with page.expect_download() as download:
                page.click(f".files a[download]:has-text('{name}')")
            assert download.value.path().read_bytes() == (server.runs / kept / name).read_bytes()

        page.click("header >> text=Runs")
        for name in ("sized", kept):
            page.check(f'[name=run][value="{name}"]')
        page.click("text=Set side by side")
        assert page.inner_text("tr:has-text('Journal diameter')").split()[-3:] == ["150", "120", "−30"]
        assert not page.is_visible("tr:has-text('Journal length')")


@pytest.mark.environment
def test_a_point_of_a_front_opens_on_the_bench(browser, server):
    point = samples.front()["front"][3]
    with tab(browser, server, "/runs/front") as page:
        page.click("[aria-label='Point 4']", force=True)
        page.wait_for_selector("#verdict")
        assert field(page, "design.face_width_1").input_value() == str(point["design"]["face_width_1"])
        assert "same as point 4" in page.inner_text("#mass")


def test_a_browser_is_refused_with_no_token_under_a_foreign_name_and_from_a_foreign_page(browser, server):
    page = browser.new_page()
    for address, said in (
        (f"{server.root}/runs", "token"),
        (f"{server.root}/?token=wrong-ї", "token"),
        (f"http://foreign.test:{server.port}/?{server.token}", "answers only at 127.0.0.1"),
    ):
        assert page.goto(address).status == 403
        assert said in page.inner_text("body")
    page.set_content(f'<form method="post" action="{server.root}/do/start?{server.token}"><button>Go</form>')
    page.click("button")
    page.wait_for_selector("text=comes from another site")
    assert page.context.cookies() == []
    page.close()


def test_the_passport_and_the_front_are_the_reports_own(server):
    values = as_typed(samples.named_brief().to_dict())
    passport = server.do("passport-sheet", values)["html"]["passport-sheet"]
    assert (passport.count("<svg"), "Permitted work:" in passport) == (2, True)
    assert 'class="prices"' in server.request("/runs/front").text


def test_every_kind_of_address_is_guarded(server):
    for path, body in (
        ("/files/sized/result.json", None),
        ("/upload", "x"),
        ("/do/start", json.dumps(PRESS)),
        ("/family", None),
        ("/upload?field=file.standards", "x"),
        *((f"/do/{action}", "{}") for action in ("prove", "write-note", "open-press", "passport-sheet")),
    ):
        assert server.request(path, body, token=False).status == 403
        assert server.request(path, body, Host="foreign.test").status == 403
        for origin in ("null", "http://127.0.0.1:1", f"https://127.0.0.1:{server.port}"):
            assert server.request(path, body, Origin=origin).status == 403
    listened = [
        each for each in psutil.Process(server.process.pid).net_connections() if each.status == "LISTEN"
    ]
    assert [each.laddr.ip for each in listened] == ["127.0.0.1"]


def test_nothing_outside_the_runs_is_read(server):
    outside = server.runs.parent / "outside"
    (server.runs / "link").symlink_to(outside)
    (server.runs / "holder").mkdir()
    (server.runs / "holder" / "result.json").symlink_to(outside / "result.json")
    assert server.request("/files/sized/result.json").status == 200
    for name in ("../outside", "%2e%2e%2foutside", "sized/../../outside", outside, "link", "holder", "a%00"):
        for path in (
            f"/runs/{name}",
            f"/files/{name}/result.json",
            f"/?from={name}",
            f"/family?from={name}",
            f"/compare?run=sized&run={name}",
        ):
            assert server.request(path).status == 404, path
        values = {"base.run": str(name), "base.plan": "1", "base.case": "1", "option.lang": "en"}
        for action in ("draw", "prove", "write-note", "open-press"):
            (said,) = server.do(action, values)["problems"]
            assert re.search("among the runs|leads out of the runs", said["text"]), action
    assert "/runs/holder" not in server.request("/runs").text
    assert [path.name for path in outside.iterdir()] == ["result.json"]


@pytest.mark.parametrize(
    "link", ["searches/cases", "searches/cases/ab", "plan-1-case-1-0/charts", "standards.toml"]
)
def test_a_familys_folders_and_a_runs_standards_lead_nowhere_else(server, link):
    run = server.runs / f"linked-{len(link)}-{link[:2]}"
    (run / link).parent.mkdir(parents=True)
    (run / "workbench.json").write_text('{"command": "family", "options": {}}')
    assert server.request(f"/runs/{run.name}").status == 200
    (run / link).symlink_to(server.runs.parent / "outside")
    assert server.request(f"/runs/{run.name}").status == 404
    assert "leads out" in server.do("resume", {"base.run": run.name})["problems"][0]["text"]


def test_a_brief_from_the_page_names_no_file(server):
    path = server.runs.parent / "graph.csv"
    brief = f'[press]\nforce = "1 MN"\nstroke = 130\nrate = 40\nload_graph = "{path}"'
    table = server.upload("file.table", "t.csv", f"force (kN),stroke,rate,load_graph\n1000,130,40,{path}")
    sweep, family = {"option.command": "sweep"}, {"option.command": "family", "option.share": "motor"}
    graph, standards = {"operation1.kind": "graph"}, f'[press]\nmotors = "{path}"'
    for action, values in (
        ("preview", PRESS | {"press.load_graph": str(path)}),
        ("start", PRESS | {"press.motors": "graph.csv"}),
        ("what-if", PRESS | {"press.load_graph": json.dumps({"file": str(path)})}),
        ("open-brief", {"file.brief": server.upload("file.brief", "b.toml", brief)}),
        ("preview", PRESS | sweep | {"axis0.key": "load_graph", "axis0.list": str(path)}),
        ("preview", sweep | {"option.source": "table", "file.table": table}),
        ("start", family | {"option.source": "table", "file.table": table}),
        ("preview", graph | {"operation1.load_graph": str(path)}),
        ("what-if", graph | {"operation1.load_graph": json.dumps({"file": str(path)})}),
        ("start", PRESS | {"file.standards": standards}),
        ("start", PRESS | {"file.standards": server.upload("file.standards", "shop.toml", standards)}),
    ):
        answer = json.dumps(server.do(action, values))
        assert "names a file, which is not read from here" in answer, (action, values)


def test_uploads_have_the_readers_limits(server):
    large = server.upload("file.brief", "..%2F..%2Flarge.toml", b"#" * (3 * limits.BRIEF_BYTES))
    (said,) = server.do("open-brief", {"file.brief": large})["problems"]
    assert "large.toml: the file is larger than the limit of 2 MB" in said["text"]
    (kept,) = (path for path in server.runs.parent.rglob("*.toml") if path.stat().st_size > 10_000)
    assert kept.is_relative_to(server.runs)
    assert kept.stat().st_size == limits.BRIEF_BYTES + 1
    large = server.upload("file.standards", "shop.toml", b"#" * (3 * limits.BRIEF_BYTES))
    (said,) = server.do("preview", PRESS | {"file.standards": large})["problems"]
    assert (said["field"], said["text"]) == (
        "file.standards",
        "shop.toml: the file is larger than the limit of 2 MB",
    )
    assert max(path.stat().st_size for path in server.runs.rglob("*.toml")) == limits.BRIEF_BYTES + 1
    assert server.request("/do/preview", json.dumps({"press.name": "x" * limits.BRIEF_BYTES})).status == 413
    assert server.request("/do/preview", '{"press.force": [1]}').status == 400


def test_a_busy_port_is_named_if_it_was_asked_for_and_passed_over_if_not(monkeypatch, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as held:
        port = held.getsockname()[1]
        command = [sys.executable, "-m", "crankpress.studies", "serve", "--port", str(port), "--no-browser"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 2
        assert done.stderr.startswith(f"Error: port {port} is in use by another program")
        monkeypatch.setattr(listening, "USUAL_PORT", port)
        with listening._listening(None) as other:
            assert other.getsockname()[1] != port


@pytest.mark.environment
def test_a_design_that_won_among_several_schemes_keeps_their_duty(browser, server, tmp_path):
    tables = samples.named_brief().to_dict()
    del tables["press"]["nominal_angle"]
    tables["press"] |= {"type": "closed", "scheme": ["gear-eccentric-axle", "single-throw-gear"]}
    tables["design"]["scheme"] = "single-throw-gear"
    angle = check(tables)["press"]["nominal_angle_deg"]
    alone = tables | {"press": tables["press"] | {"scheme": "single-throw-gear"}}
    assert check(alone)["press"]["nominal_angle_deg"] != angle
    with tab(browser, server, "/rate") as page:
        open_brief(page, write_brief(tmp_path / "won.toml", tables))
        assert f"{angle:g}°" in page.inner_text("#headline .duty")
