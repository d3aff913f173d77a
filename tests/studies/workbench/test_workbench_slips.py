"""Typing, slips and small annoyances in Chromium, on one server and with no search."""

import os
import re

import pytest
import report_samples as samples
from processes import wait_until
from workbench_server import drop, field, from_the_press, problem, serving, store, tab, typed

PRESS = {"press.force": "1 MN", "press.stroke": "130", "press.rate": "40"}
NO_UNIT = "travel (mm),force\n9,0\n6,777\n3,0\n"
# A brief's keys, its tables and syntax, the command line, and the server's own files.
NOT_THE_FORMS = re.compile(r"[a-z]_[a-z]|[{}\[\]`]| = |square brackets|the key|uploads|runs/|[0-9a-f]{16}")
# What a program may have written to the registry of Windows, from which Python takes its guesses.
BAD_REGISTRY = """import mimetypes
for suffix in (".svg", ".html", ".csv", ".json", ".xlsx", ".odd"):
    mimetypes.add_type("text/plain", suffix)
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    store(folder / "runs" / "b-whole", samples.checked())
    store(folder / "runs" / "shop" / "2024" / "a-belts", samples.checked(without=["belt_count"]))
    (folder / "site").mkdir()
    (folder / "site" / "sitecustomize.py").write_text(BAD_REGISTRY)
    with serving(folder, env=os.environ | {"PYTHONPATH": str(folder / "site")}) as running:
        yield running


def said(page):
    """Each message by its field, once the page has had its pause."""
    page.wait_for_selector(".problem:visible")
    return {each.get_attribute("id"): each.inner_text() for each in page.locator(".problem:visible").all()}


@pytest.mark.environment
def test_runs_in_subfolders_are_listed_and_a_heading_sorts_them(browser, server):
    with tab(browser, server, "/runs") as page:
        address = page.url
        for names in (["b-whole", "shop/2024/a-belts"], ["shop/2024/a-belts", "b-whole"]):
            page.click("th button:text-is('Run')")
            assert page.locator(".listing a").all_inner_texts() == names
        page.click("th button:text-is('Mass, kg')")
        assert "in part" in page.locator(".listing tbody tr").first.inner_text()
        assert page.url == address
    # A folder of the user's own is no run to go back to.
    opened = server.request("/runs/shop/2024/a-belts")
    assert (opened.status, "back to" in opened.text) == (200, False)


def test_a_served_file_has_its_media_type_whatever_the_system_guesses(browser, server):
    folder = server.runs / "b-whole"
    (folder / "charts").mkdir()
    (folder / "charts" / "a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>')
    for name, kind in (
        ("report.html", "text/html"),
        ("front.csv", "text/csv"),
        ("design.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        ("other.odd", "application/octet-stream"),
    ):
        (folder / name).touch()
        assert server.request(f"/files/b-whole/{name}").headers.get_content_type() == kind
    with tab(browser, server, "/runs") as page:
        shown = """async (src) => {
          const chart = Object.assign(new Image(), { src });
          await chart.decode();
          return chart.naturalWidth;
        }"""
        assert page.evaluate(shown, "/files/b-whole/charts/a.svg") == 7


@pytest.mark.environment
def test_the_first_measurement_brings_a_calm_list_and_the_arrows_step_from_any_unit(browser, server):
    with tab(browser, server, "/rate", width=1024, height=640) as page:
        typed(page, PRESS | {"design.journal_diameter": "3 in"})
        listed = page.inner_text("#unchecked")
        assert "Main shaft: journal length," in listed
        assert "journal diameter" not in listed
        assert not NOT_THE_FORMS.search(listed)
        page.click("#unchecked >> text=journal length")
        page.wait_for_selector("[name='design.journal_length']:focus")
        assert page.locator(".problem:visible").count() == 0

        # 76.2 mm lies between 75 and 80 of the series Ra40.
        journal = field(page, "design.journal_diameter")
        for key, size in (("ArrowUp", "80"), ("ArrowDown", "75")):
            journal.fill("3 in")
            journal.press(key)
            wait_until(lambda: journal.input_value() != "3 in")
            assert journal.input_value() == size

        page.click("[data-send=keep]")
        assert said(page) == {"unplaced": "There is nothing to keep yet. Describe one part first"}


@pytest.mark.environment
def test_a_dropped_graph_hides_no_slip_and_takes_its_unit_with_it(browser, server):
    with tab(browser, server) as page:
        from_the_press(page, {})
        page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
        typed(page, {"limits.reserve": "much", "design.module_1": "big", "design.belt_count": "2 in; 3; 4"})
        page.evaluate("document.querySelector('#record details').open = false")
        drop(page, "press.load_graph", "my <b>_запис.csv", NO_UNIT)
        assert problem(page, "press.load_graph").startswith("my <b>_запис.csv, line 1")
        messages = said(page)
        assert set(messages) == {
            f"problem-{name}"
            for name in ("press.load_graph", "limits.reserve", "design.module_1", "design.belt_count")
        }
        assert "“Force unit” below as kN" in messages["problem-press.load_graph"]
        assert not NOT_THE_FORMS.search(" ".join(messages.values()))

        typed(page, dict.fromkeys(("limits.reserve", "design.module_1", "design.belt_count"), ""))
        typed(page, {"record.force_unit": "kN"})
        assert "peak 777 kN" in page.inner_text("#live")
        page.click("[data-drop='press.load_graph'] [data-remove]")
        drop(page, "press.load_graph", "in tonnes.csv", NO_UNIT.replace("777", "77"))
        assert "Force unit" in problem(page, "press.load_graph")


@pytest.mark.environment
def test_a_table_with_no_usable_row_starts_no_run(browser, server):
    before = sorted(server.runs.glob("[!.]*"))
    with tab(browser, server, "/sweep") as page:
        page.check("[value=table]")
        drop(page, "file.table", "our presses.csv", "force (kN),stroke,rate\n1000,long,40\n1000,130,fast\n")
        assert "our presses.csv, line 2" in page.inner_text("#live")
        page.click("text=Start the sweep")
        message = problem(page, "file.table")
    assert "No case can be run" in message
    assert "\nour presses.csv, line 3" in message
    assert not NOT_THE_FORMS.search(message)
    assert sorted(server.runs.glob("[!.]*")) == before


DISC = {"operation1.kind": "blanking", "operation1.thickness": "3", "operation1.diameter": "160"}
DISC |= {"operation1.material": "mild-steel"}
GRAPH = {"operation2.kind": "graph"}
FAMILY = {"option.command": "family", "option.share": "motor", "axis0.key": "rate", "axis0.list": "40; 50"}
SWEEP = {"option.command": "sweep", "axis0.key": "stroke"}


@pytest.mark.parametrize(
    ("action", "values", "beside", "words"),
    [
        ("preview", {"press.force": "1600"}, "press.force", "1600 kN"),
        ("preview", {"press.nominal_angle": "20", "press.nominal_underrun": "5"}, "press.nominal_underrun",
         "“Nominal angle” or “Nominal underrun”"),
        ("preview", {"design.motor_speed": "1750"}, "design.motor_speed", "“Mains frequency”"),
        ("preview", {"design.module_1": "12..8"}, "design.module_1", "above the end"),
        ("start", {"design.journal_diameter": "151..152"}, "design.journal_diameter", "no standard size"),
        ("preview", {"press.supports": "elastic"}, "press.supports", "Rate"),
        ("preview", {"design.flywheel_bore": "900", "design.flywheel_diameter": "800"},
         "design.flywheel_bore", "“Flywheel"),
        ("what-if", {"design.module_1": "8; 10"}, "design.module_1", "“Size the rest”"),
        ("what-if", {"press.rate": "x", "design.module_1": "y"}, "design.module_1", "not a number"),
        ("preview", SWEEP | {"axis0.min": "100"}, "axis0.key", "From, To"),
        ("preview", SWEEP | {"axis0.key": "type", "axis0.min": "1"}, "axis0.key", "semicolons"),
        ("start", SWEEP | {"axis0.key": "rod_ratio", "axis0.list": "7; 8"}, "axis0.key", "Rod ratio: 7"),
        ("preview", SWEEP | {"option.time_limit": "soon"}, "option.time_limit", "not a number"),
        ("preview", {"press.load_graph": "travel (mm),force (kN)\n120,0\n125,777\n128,0\n"},
         "press.load_graph", "“Bottom” below as 130"),
        ("preview", {"press.load_graph": "time (s),force (kN)\n0,0\n0.1,777\n0.2,0\n"},
         "press.load_graph", "“Rate” below as 60 and “Bottom” below"),
        ("preview", {"press.load_graph": NO_UNIT, "record.force_unit": "kN", "record.bottom": "low"},
         "record.bottom", "not a number"),
        ("preview", {"option.basis": "parts"}, "option.basis", "no operation yet"),
        ("preview", DISC | {"operation1.thickness": "thin"}, "operation1.thickness", "not a number"),
        ("preview", DISC | {"operation1.material": ""}, "operation1.material", "“Shear strength”"),
        ("what-if", DISC | {"operation1.cut_length": "9"}, "operation1.cut_length", "“Cut length”"),
        ("preview", DISC | {"operation2.kind": "bending"}, "operation2.thickness", "missing"),
        ("preview", DISC | GRAPH, "operation2.load_graph", "needs a file"),
        ("preview", DISC | GRAPH | {"operation2.load_graph": NO_UNIT}, "operation2.load_graph",
         "“Force unit” below"),
        ("preview", DISC | GRAPH | {"operation2.load_graph": NO_UNIT, "record2.force_unit": "kN"}
         | {"record2.bottom": "low"}, "record2.bottom", "not a number"),
        ("what-if", DISC | {"press.load_graph": NO_UNIT, "record.force_unit": "kN"}, "press.load_graph",
         "“Any load graph”"),
        ("preview", {"option.quick": "on", "option.prove": "on"}, "option.quick", "both quick and proven"),
        ("preview", {"option.within": "2"}, "option.within", "0.5"),
        ("start", FAMILY | {"option.share": ""}, "option.share", "No kind of part"),
        ("start", FAMILY | {"option.quantity": "3"}, "option.quantity", "each of the 2 presses"),
    ],
)  # fmt: skip
def test_a_message_stands_beside_its_field_in_the_forms_words(server, action, values, beside, words):
    for name in [name for name in values if name.endswith(".load_graph")]:
        values = values | {name: server.upload(name, "job.csv", values[name])}
    texts = {each["field"]: each["text"] for each in server.do(action, PRESS | values)["problems"]}
    assert words in texts[beside]
    assert not NOT_THE_FORMS.search(" ".join(texts.values()))
