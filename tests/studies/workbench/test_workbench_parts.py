"""Operations, the passport, the shop's standards and the note, in Chromium."""

import math

import docx
import pytest
from sweep_samples import write_brief
from workbench_server import (
    NARROWED,
    answered,
    drop,
    enter,
    field,
    figure,
    leave_by,
    open_brief,
    problem,
    run_of,
    serving,
    tab,
    typed,
)

pytestmark = pytest.mark.environment

DISC = {"name": "<b>disc", "material": "mild-steel", "thickness": 3, "diameter": 160, "parts_per_minute": 20}
COINING = "travel (mm),force\n2,0\n0.5,400\n0,700\n"
SHOP = "[press]\ngear_grade = 8\n[design]\nbelt_count = [4, 6]\n[limits]\nbelt_life = 3000\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench")) as running:
        yield running


def note_text(folder):
    return " ".join(each.text for each in docx.Document(str(folder / "note.docx")).paragraphs)


def test_size_opens_on_a_part_which_is_drawn_and_gets_a_press_as_it_is_typed(browser, server):
    with tab(browser, server, width=1024, height=640) as page:
        answered(page)
        assert page.locator("[name='option.basis']").first.is_checked()
        # The part that Size opens on is not the user's, and stays there.
        leave_by(page, "header >> text=Sweep")
        assert page.is_checked("[value=press]")
        leave_by(page, "header >> text=Size")
        typed(page, {"operation1.diameter": 300, "operation1.thickness": 4})
        # The manual's disc: π·d·t·τ, and a tenth more for the stripper.
        assert figure(page, "#loads") == pytest.approx(1.1 * math.pi * 300 * 4 * 350 / 1000, abs=0.5)
        assert "2 MN\n“disc” peaks at 1451 kN" in page.inner_text("#proposal")
        assert field(page, "press.force").get_attribute("placeholder") == "2000 kN"
        typed(page, {"press.force": "1 MN"})
        assert "The press cannot do it" in page.inner_text("#loads")
        typed(page, {"press.force": ""})

        page.click("#add-operation")
        assert "missing" in problem(page, "operation2.thickness")
        assert not page.locator("[aria-invalid=true]").count()
        enter(page, "operation2", {"kind": "graph", "name": "coining"})
        assert not field(page, "operation2.thickness").is_visible()
        drop(page, "operation2.load_graph", "coin.csv", COINING)
        assert "“Force unit” below" in problem(page, "operation2.load_graph")
        typed(page, {"record2.force_unit": "kN"})
        assert "coining" in page.text_content("#live svg")

        page.click("[data-remove-operation='1']")
        page.wait_for_selector("#loads:not(:has-text('disc'))")
        page.reload()
        answered(page)
        assert page.inner_text("#loads").startswith("coining: 700 kN")
        assert (page.locator(".operation").count(), field(page, "record1.force_unit").input_value()) == (
            1,
            "kN",
        )


def test_rate_answers_for_each_operation_and_draws_the_passport(browser, server):
    with tab(browser, server, "/rate") as page:
        page.select_option("#example", "existing-press")
        page.click("#load-example")
        page.wait_for_selector("#verdict")
        page.click("#operations-fold summary")
        for number, changes in ((1, {}), (2, {"name": "plate", "thickness": 8})):
            page.click("#add-operation")
            enter(page, f"operation{number}", DISC | changes)
        page.wait_for_selector("#rating:not(.stale) #answers:has-text('plate')")
        # The plate takes π·160·8·350 N, which is 1.4 MN.
        assert [row.split()[:2] for row in page.locator("#answers tr").all_inner_texts()] == [
            ["<b>disc", "Yes."],
            ["plate", "No."],
        ]
        page.click("#passport-fold summary")
        page.wait_for_selector("#passport-sheet:not(.stale) svg")
        charts = page.locator("#passport-sheet svg").all_text_contents()
        assert ["plate: no" in each for each in charts] == [True, True]

        typed(page, {"press.force": ""})
        assert "proposed for the operations: force" in page.inner_text("#proposed")


def test_a_proposed_press_stays_on_the_bench_and_is_proposed_anew_in_the_brief(browser, server):
    with tab(browser, server) as page:
        typed(page, {"operation1.diameter": 40, "operation1.thickness": 2})
        page.click("text=The search and its report")
        field(page, "option.quick").check()
        page.click("text=Size the drive")
        page.wait_for_selector("#rating:not(.stale) #answers:has-text('Yes')")
        assert page.inner_text("#verdict").startswith("Passes")
        assert "same as" in page.inner_text("#mass")
        duty = page.inner_text("#headline .duty")
        page.click("#operations-fold > summary")
        typed(page, {"operation1.thickness": 6})
        assert (page.inner_text("#headline .duty"), page.inner_text("#verdict")[:5]) == (duty, "Fails")

        leave_by(page, "text=Change the brief")
        page.wait_for_selector("#proposal")
        assert [field(page, name).input_value() for name in ("press.force", "operation1.thickness")] == [
            "",
            "2",
        ]


def test_operations_standards_and_the_note_outlast_a_stop_and_the_server(browser, tmp_path):
    brief = NARROWED | {
        "design": {key: each for key, each in NARROWED["design"].items() if key != "belt_count"}
    }
    with serving(tmp_path) as server, tab(browser, server) as page:
        page.click("text=Your shop's standards")
        drop(page, "file.standards", "our <i>shop.toml", SHOP.replace("8", '"fine"'))
        assert problem(page, "file.standards").startswith("our <i>shop.toml, line 2: gear_grade")
        drop(page, "file.standards", "our shop.toml", SHOP)
        open_brief(page, write_brief(tmp_path / "ours.toml", brief))
        page.check("[value=parts]")
        enter(page, "operation1", {"kind": "graph", "parts_per_minute": 10})
        drop(page, "operation1.load_graph", "coin.csv", COINING.replace("force", "force (kN)"))
        page.click("text=The search and its report")
        field(page, "option.note").check()
        enter(page, "option", {"lang": "uk", "within": "2 %"})
        assert "From our shop.toml: gear grade, belt life, belt count" in page.inner_text("#standards-used")
        leave_by(page, "text=Size the drive")
        leave_by(page, "[data-act=stop]")
        run = run_of(page)

    with serving(tmp_path) as server, tab(browser, server, f"/runs/{run}") as page:
        page.click("text=Resume")
        page.wait_for_selector(".files >> text=note.docx")
        sized = server.result(run)
        assert (sized["press"]["gear_grade"], sized["design"]["belt_count"]) == (8, 4)
        assert "peak 700 kN" in sized["taken"]["operation_1"][0]
        assert (
            "Пояснювальна записка"
            in docx.Document(str(server.runs / run / "note.docx")).core_properties.title
        )
        assert "simpler" in page.inner_text("#stored")
        assert "From our shop.toml" in page.inner_text("#standards-used")

        leave_by(page, "[data-send=keep]")
        kept = run_of(page)
        assert server.result(kept)["taken"].keys() == {"standards", "operation_1"}
        assert page.input_value("#note-language") == "uk"
        assert "маховик" in note_text(server.runs / kept)
        page.select_option("#note-language", "en")
        leave_by(page, "text=Write the note")
        assert "маховик" not in note_text(server.runs / kept)

        page.goto(f"{server.root}/?from={run}")
        page.wait_for_selector("#standards-used:has-text('From our shop.toml: gear grade, belt life')")
        assert field(page, "option.note").is_checked()
        names = ("option.lang", "option.within", "operation1.parts_per_minute", "limits.belt_life")
        assert [field(page, name).input_value() for name in names] == ["uk", "2 %", "10", ""]
        assert "peak 700 kN" in page.inner_text("#live")
