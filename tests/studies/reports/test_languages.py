"""Pages and workbooks in Ukrainian and Russian. Users' names here are Cyrillic, so any Latin word is ours."""

import json
import shutil
import subprocess
import sys

import note_samples
import openpyxl
import pytest
import report_samples as samples
from page_reading import foreign, read_page, workbook_texts
from small_families import brief_of, rows, small_range
from sweep_samples import belt_brief, belt_rows, read_rows, solve_here, write_brief
from test_public_names import arrangements
from typer.testing import CliRunner

from crankpress import studies
from crankpress.model.basics import settings
from crankpress.model.basics.messages import english
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies import cli
from crankpress.studies.brief import keys
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.locale import speaking
from crankpress.studies.reports import design, earlier, labels, remarks, write_front_report

SLOW = pytest.mark.environment
TYPED = [samples.NAME]
_CUT_OR_COVERED = """() => [...document.querySelectorAll("svg.chart")].flatMap((chart) => {
  const frame = chart.getBoundingClientRect();
  const texts = [...chart.querySelectorAll("text")]
    .map((text) => [text.textContent, text.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  return texts.filter(([, box], at) => box.left < frame.left - 2 || box.right > frame.right + 2
    || box.top < frame.top - 2 || texts.slice(0, at).some(([, other]) => meet(box, other)))
    .map(([text]) => text);
})"""


@pytest.fixture(autouse=True)
def without_drawings(monkeypatch):
    monkeypatch.setattr(design, "write_drawings", lambda *_: None)


@pytest.fixture
def crankpress(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solve_here(monkeypatch)
    return lambda *words: CliRunner().invoke(cli.app, list(map(str, words)), catch_exceptions=False)


def assert_all_in(language, folder, typed=TYPED, english_texts=0):
    page = read_page(folder / "report.html")
    assert page.language == language
    assert foreign(page.texts, typed) == []
    assert len(page.english) == english_texts, page.english
    (workbook,) = folder.glob("*.xlsx")
    assert foreign(workbook_texts(workbook), [*typed, *page.english]) == []
    # Only Ukrainian has і, and only Russian ы.
    text = "".join(page.texts)
    assert ("і" in text, "ы" in text) == (language == "uk", language == "ru")
    return text


def assert_fits(browser, folder):
    for width in (1200, 360):
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.goto((folder / "report.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert width < 1200 or page.evaluate(_CUT_OR_COVERED) == []
        page.close()


def numbers_in(path):
    sheets = [sheet for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]
    return [
        [[cell for cell in row if isinstance(cell, int | float)] for row in each.values] for each in sheets
    ]


def narrow_brief(**listed):
    (row,) = rows((300, 90), face_width_1=(-2, -1, 0, 2), journal_diameter=(-1, 0, 1), flywheel_width=(0, 1))
    return brief_of(row | listed)


def test_the_reader_of_pages_finds_english_and_a_decimal_point():
    wrong = ["Маса, kg", "1.5 мм"]
    assert foreign([*wrong, "за таблицею 1.1: 2,5 мм", "P_Dmin"]) == wrong


def test_every_figure_and_every_key_and_choice_of_a_brief_has_its_title():
    with speaking("ru"):
        found = [" ".join(labels.figure(key)) for drive in arrangements() for key in drive.figures]
        for key, field in (keys.FLAT | FIELDS).items():
            if key in keys.SETTINGS and not settings.definitions()[key].acts:
                continue
            found.append(labels.brief_key(key))
            choices = field.names.keys if field.names and key != "belt_section" else ()
            found += [labels.value(choice, key) for choice in choices]
    assert foreign(found) == []


def test_a_formula_has_the_textbooks_symbols_and_no_comma_is_ambiguous():
    with speaking("ru"):
        assert labels.formula("max(0.5·U_b², z_w)") == "max(0,5·U_и²; z_к)"


def test_a_piece_is_not_taken_for_the_variable_of_the_same_name_nor_a_name_for_a_choice():
    with speaking("uk"):
        assert labels.part("motor_pulley") == "Ведучий шків"
        assert [labels.value(name, "operation") for name in ("cone", "1.5")] == ["cone", "1.5"]


def test_a_failing_design_in_ukrainian_has_the_english_ones_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr(
        design, "_drawn", lambda data, test, wanted, _: dict.fromkeys(wanted, ("<svg></svg>", ""))
    )
    data = samples.checked(belt_count=1)
    # English first: what it leaves in the caches must not show in the next language.
    for language in ("en", "uk"):
        design.write_design_report(data, tmp_path / language, language)
    text = assert_all_in("uk", tmp_path / "uk")
    failing = sum(not check["passes"] for check in data["checks"].values())
    assert f"Не виконано {failing} умов" in text and f"{data['mass_kg']:.1f}".replace(".", ",") in text
    assert samples.NAME in text
    assert numbers_in(tmp_path / "uk" / "design.xlsx") == numbers_in(tmp_path / "en" / "design.xlsx")


@SLOW
@pytest.mark.parametrize(
    ("name", "language"),
    [
        ("searched", "ru"),
        ("operations", "uk"),
        ("proposed-press", "ru"),
        ("proposed", "uk"),
        ("no-value", "ru"),
        ("shaft-alone", "uk"),
        ("bought", "ru"),
        ("drawing", "uk"),
        *zip(note_samples.EARLIER, ("uk", "ru", "ru", "uk"), strict=True),
    ],
)
def test_no_word_of_a_design_is_english(name, language, tmp_path):
    data = note_samples.result(name)
    design.write_design_report(data, tmp_path, language)
    assert_all_in(language, tmp_path, [*TYPED, data["press"]["name"]])


@SLOW
@pytest.mark.parametrize("language", ["uk", "ru"])
def test_a_rated_press_with_operations_fits_its_page(language, tmp_path, browser):
    brief = samples.named_brief().to_dict() | {"operation": note_samples.OPERATIONS}
    del brief["design"]["seat_joint"]
    result = studies.check(brief, out=tmp_path, lang=language)
    assert_all_in(language, tmp_path)
    assert_fits(browser, tmp_path)
    assert result.to_dict() == json.loads((tmp_path / "result.json").read_bytes())
    assert result["operations"][0]["name"] == "blanking 1"


@SLOW
@pytest.mark.parametrize(
    ("language", "listed", "options", "verdict"),
    [
        ("uk", {"motor_power": 0.75}, {}, "infeasible"),
        ("ru", {}, {"within": "5%"}, "passes"),
    ],
)
def test_no_word_of_a_search_is_english(language, listed, options, verdict, tmp_path):
    result = studies.size(narrow_brief(**listed), out=tmp_path, lang=language, jobs=1, **options)
    assert result.verdict == verdict and bool(result["advice"]) == (verdict == "infeasible")
    assert_all_in(language, tmp_path)


@SLOW
def test_a_record_is_summed_up_in_the_language_and_the_readers_notes_are_marked_as_english(tmp_path):
    record = tmp_path / "запис.csv"
    record.write_text(
        "Хід, мм;Зусилля, кН;Зміна\n" + "".join(f"{x};{x * (8 - x) * 40};а\n" for x in range(9)), "utf-8"
    )
    brief = samples.named_brief().to_dict()
    brief["press"]["load_graph"] = {"file": str(record), "bottom": 0}
    result = studies.check(brief, out=tmp_path / "run", lang="uk")
    others = result["taken"]["load_graph"][1:]
    assert "найбільше зусилля 640 кН" in assert_all_in("uk", tmp_path / "run", english_texts=len(others))


@pytest.mark.parametrize("name", [name for name in english() if name.startswith("advice.")])
def test_no_word_of_a_piece_of_advice_is_english(name):
    step = {"id": "advice.continuous", "args": {}}
    args = dict.fromkeys(("force_kn", "size", "limit", "use", "rate_rpm", "most", "usual", "speed_rpm"), 1.5)
    args |= {"step": step, "steps": [step, step], "misfit": step, "count": 3, "unit": " mm"}
    args |= {"variable": "shaft_steel", "value": "45-improved", "key": "belt_life", "keys": ["module_1"]}
    args |= {"scheme": "eccentric-gear", "title": "Belts: life", "check": "belt.life"}
    if name == "advice.take":
        args = {"key": "clutch", "value": "disc"}
    with speaking("uk"):
        assert foreign([remarks.said({"id": name, "args": args})]) == []


def test_the_words_of_an_earlier_release_are_known_again():
    """The sentences are those of the first two releases."""
    with speaking("ru"):
        assert earlier.said("Lower the force to 900 kN.") == "Уменьшите усилие до 900 кН."
        assert "0,29 кН·м" in earlier.said(
            "Brake: springs set for 0.29 kN·m. It stops the crank in 0.107 s and 33°, its delay included."
        )
        together = earlier.said(
            "Change these together: leave motor_power to the search; it passes with 7.5 kW, for example; "
            "leave out clutch."
        )
        assert foreign([together]) == [] and "7,5 кВт" in together
        assert earlier.said("A remark that no release has made.") is None


def test_a_front_in_russian(tmp_path):
    write_front_report(samples.front(), tmp_path, "ru")
    assert "Не доказано" in assert_all_in("ru", tmp_path)


@SLOW
@pytest.mark.parametrize(("language", "objectives"), [("uk", "mass,force"), ("ru", "mass,reserve")])
def test_a_fronts_first_screen_prints_as_one_page(language, objectives, tmp_path, crankpress, browser):
    tables = samples.named_brief().to_dict()
    tables["press"]["force"] = "750 kN"
    tables["design"]["face_width_1"] = [100, 105, 112, 118, 125, 132, 140]
    brief = write_brief(tmp_path / "press.toml", tables)
    ran = crankpress(
        "pareto", brief, "--objectives", objectives, "--jobs", 1, "--out", "f", "--lang", language
    )
    assert ran.exit_code == 0 and "The nominal force" in ran.stdout
    assert_all_in(language, tmp_path / "f")
    assert_fits(browser, tmp_path / "f")
    assert "journal_diameter" in read_rows(tmp_path / "f" / "front.csv")[0]
    page = browser.new_page()
    page.goto((tmp_path / "f" / "report.html").as_uri())
    assert foreign([page.inner_text("#nearest"), page.inner_text(".pairs")]) == []
    assert page.locator(".prices tbody tr").count() >= 3
    assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1
    page.close()


def test_a_sweeps_workbook_is_read_back_with_what_the_user_has_changed(tmp_path, monkeypatch):
    solve_here(monkeypatch)
    table = belt_rows(
        {"name": "closed", "belt_section": "C", "gear_housing": "closed"}, {"name": "Прес", "size": 1500}
    )
    first = studies.sweep(table, task="check", out=tmp_path, report=False, lang="uk")
    assert foreign(workbook_texts(tmp_path / "results.xlsx"), ["closed"]) == []
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    sheet = book["Результати"]
    assert sheet["B2"].value == "closed"
    sheet.cell(3, [cell.value for cell in sheet[1]].index("Число пасів") + 1, 5)
    sheet.insert_rows(1)
    sheet["A1"] = "Цех 2"
    book.save(tmp_path / "edited.xlsx")
    again = studies.sweep(tmp_path / "edited.xlsx", task="check")
    same = [column for column in first if column in keys.FLAT and column != "belt_count"]
    assert {"belt_section", "gear_housing", "size", "type"} <= set(same)
    assert again[same].equals(first[same]) and again.belt_count.tolist() == [3, 5]


@SLOW
def test_no_word_of_a_sweep_or_of_its_case_is_english(tmp_path, crankpress, browser):
    steels = ["45-normalised", "45-improved", "40Kh-improved"]
    swept = {
        "task": "check",
        "force": ["700 kN", "0.9 MN", "1.25 MN"],
        "shaft_steel": steels,
        "stroke_use": [0.5, 0.6],
    }
    brief = write_brief(tmp_path / "press.toml", samples.named_brief().to_dict() | {"sweep": swept})
    ran = crankpress("sweep", brief, "--out", "s", "--lang", "uk")
    assert "passes" in ran.stdout and "fails" in ran.stdout
    assert_all_in("uk", tmp_path / "s")
    assert_fits(browser, tmp_path / "s")
    assert read_rows(tmp_path / "s" / "results.csv")[0]["shaft_steel"] == steels[0]
    crankpress("sweep", "s", "--case", 2, "--lang", "ru")
    assert_all_in("ru", next((tmp_path / "s").glob("case-2-*")))
    crankpress("report", "s", "--lang", "ru")
    assert_all_in("ru", tmp_path / "s")
    assert_fits(browser, tmp_path / "s")


@SLOW
def test_charts_tell_schemes_apart_and_hold_a_long_title(tmp_path, monkeypatch, browser):
    solve_here(monkeypatch)
    schemes = ["single-throw-gear", "single-throw-twin-gear", "single-throw-inner-gear"]
    swept = {"task": "check", "scheme": schemes, "overload": [1.1, 1.3, 2]}
    brief = samples.named_brief().to_dict() | {"sweep": swept}
    studies.sweep(brief, out=tmp_path, lang="uk")
    text = assert_all_in("uk", tmp_path)
    assert all(text.count(f"рисунок {SCHEMES[name].figure}") > 3 for name in schemes)
    assert_fits(browser, tmp_path)


@SLOW
def test_no_word_of_a_sweep_of_searches_or_fronts_or_parts_is_english(tmp_path, monkeypatch, browser):
    solve_here(monkeypatch)
    forces = {"force": ["200 kN", "300 kN", "400 kN", "2 MN"]}
    parts = {"operation": note_samples.OPERATIONS[:1], "sweep": {"task": "check", "thickness": [2, 3, 8]}}
    for name, language, brief, options in (
        ("size", "ru", narrow_brief() | {"sweep": forces}, {"quick": True}),
        ("fronts", "uk", narrow_brief() | {"sweep": {"stroke": [75, 80]}}, {"objectives": "mass,size"}),
        ("parts", "uk", samples.named_brief().to_dict() | parts, {}),
    ):
        studies.sweep(brief, out=tmp_path / name, lang=language, **options)
        assert_all_in(language, tmp_path / name)
        assert_fits(browser, tmp_path / name)


@SLOW
def test_a_front_without_points_gives_its_advice_in_the_language(tmp_path):
    result = studies.pareto(narrow_brief(motor_power=0.75), out=tmp_path, lang="ru", jobs=1)
    assert result["advice"] and not result.front
    assert "Что ослабить" in assert_all_in("ru", tmp_path)


def test_a_bad_cases_error_is_marked_as_english(tmp_path, monkeypatch):
    solve_here(monkeypatch)
    brief = belt_brief(belt_count=[3, 0])
    brief["press"]["name"] = samples.NAME
    frame = studies.sweep(brief, out=tmp_path, lang="ru")
    assert frame.status.tolist() == ["partial", "bad-input"]
    assert_all_in("ru", tmp_path, english_texts=1)
    assert read_page(tmp_path / "report.html").english == [frame.reason[1]]


@SLOW
@pytest.mark.parametrize("run", ["sweep", "front"])
@pytest.mark.parametrize(("release", "language"), [("format-1", "ru"), ("format-1-92a5f55", "uk")])
def test_a_sweep_or_a_front_of_an_earlier_release(release, run, language, tmp_path):
    folder = shutil.copytree(note_samples.FIXTURES / release / run, tmp_path / run)
    studies.report(folder, lang=language)
    names = [row["name"] for row in read_rows(next(folder.glob("*.csv")))]
    # Each of these sweeps has a bad row.
    text = assert_all_in(language, folder, names, english_texts=int(run == "sweep"))
    assert {"ru": "другой версией", "uk": "іншою версією"}[language] in text


@SLOW
def test_no_word_of_a_family_is_english_and_its_workbook_is_read_back(tmp_path, crankpress, browser):
    table = [row | {"name": f"Прес {number}"} for number, row in enumerate(small_range(), 1)]
    result = studies.family(table, out="f", lang="uk")
    assert len(result.plans) > 1
    assert_all_in("uk", tmp_path / "f")
    assert_fits(browser, tmp_path / "f")
    again = studies.sweep(tmp_path / "f" / "plans.xlsx", task="check")
    masses = [mass for plan in result.plans for mass in plan["masses_kg"]]
    assert again.mass_kg.tolist() == pytest.approx(masses, abs=0.01)
    crankpress("report", "f", "--lang", "ru")
    assert_all_in("ru", tmp_path / "f")
    crankpress("family", "f", "--plan", 2, "--case", 1, "--lang", "ru")
    assert_all_in("ru", next((tmp_path / "f").glob("plan-2-*")))


@pytest.mark.parametrize("command", ["pareto", "sweep", "family"])
def test_an_unknown_language_is_refused_before_any_work(command, tmp_path, crankpress):
    brief = write_brief(tmp_path / "press.toml", {"press": belt_brief()["press"]})
    ran = crankpress(command, brief, "--lang", "de")
    assert ran.exit_code == 2 and "uk" in ran.stderr and not (tmp_path / "runs").exists()


@SLOW
def test_english_does_not_load_babel(tmp_path):
    code = (
        "import sys; from crankpress.studies import check; check(example='existing-press', out=sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", f"{code}; assert 'babel' not in sys.modules", tmp_path], check=True)
