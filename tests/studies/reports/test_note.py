"""The explanatory note, read back from its Word file."""

import re
import shutil
import subprocess
import sys
import warnings
import zipfile

import docx
import note_samples as samples
import pytest
import report_samples
from note_reading import Examiner, M, W, body_of, paragraphs, text_of
from typer.testing import CliRunner

from crankpress import studies
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies import cli, reports
from crankpress.studies.reports.note import document, figures, references
from crankpress.studies.reports.note.note import calculation_of
from crankpress.studies.results.upgrade import upgraded

SLOW = pytest.mark.environment
# Functions, standards and the program's name. A symbol's letters are joined to its subscript.
LATIN = {"sin", "cos", "exp", "max", "min", "arccos", "arctg", "tg", "th", "lg", "ln", "ISO", "crankpress"}
# The works that a note cites keep their own titles.
TITLES = {*references.OF_OPERATIONS, *(work for _settings, work, _taken in references.WORKS)}


@pytest.fixture
def note_of(tmp_path, monkeypatch):
    """Without its pictures, which take most of the time."""

    def caption_only(self, lead, title, _figure):
        self.paragraph(lead.replace("{number}", "1"))
        self.paragraph(title)

    monkeypatch.setattr(document.NoteDocument, "figure", caption_only)
    for name in ("load_graphs", "motion", "shaft", "permitted_forces", "cycles", "countershaft", "plan"):
        monkeypatch.setattr(figures, name, lambda *_: True)

    def write(result, language="en"):
        data = samples.result(result) if isinstance(result, str) else result
        return reports.write_note(data, tmp_path, language)

    return write


def some_are_quick(names, *quick):
    return [pytest.param(name, marks=() if name in quick else SLOW) for name in names]


def latin_words(path):
    return {
        word
        for element in body_of(path).iter()
        if element.tag in (f"{W}t", f"{M}t") and element.text not in TITLES
        for word in re.findall("[A-Za-z]{2,}", element.text or "")
    }


def test_every_scheme_has_a_sample():
    assert set(SCHEMES) <= set(samples.CURRENT)


@pytest.mark.parametrize("name", some_are_quick(samples.CURRENT, "existing", "proposed"))
def test_a_calculator_gets_every_printed_result_and_no_word_is_english(name, note_of):
    """From the printed numbers, and again from what was last printed of each symbol."""
    data = upgraded(samples.result(name))
    shown = data["proposed_shaft"] or data["nearest"] or data
    assert calculation_of(data, shown).left_out == []
    language = ("uk", "ru")[samples.CURRENT.index(name) % 2]
    examiner = Examiner(path := note_of(name, language))
    assert examiner.faults == []
    assert examiner.worked > 1.5 * len(shown["checks"])
    assert latin_words(path) <= LATIN
    assert not [
        each.text
        for each in body_of(path).iter(f"{M}r")
        if re.fullmatch(r"\d+\.\d+", text_of(each)) and each.find(f"{M}rPr") is None
    ]


def test_the_examiner_finds_a_wrong_number_and_a_symbol_that_was_not_given(note_of, tmp_path):
    with zipfile.ZipFile(note_of("shaft-alone")) as file:
        body = file.read("word/document.xml").decode()
    for old, new, fault in ((">46.87<", ">46.97<", "Assertion"), (">λ</w:t>", ">ξ</w:t>", "KeyError")):
        with zipfile.ZipFile(tmp_path / "wrong.docx", "w") as file:
            file.writestr("word/document.xml", body.replace(old, new))
        assert fault in Examiner(tmp_path / "wrong.docx").faults[0]


def test_it_shows_the_hand_calculation_of_a_single_throw(note_of):
    """Worked by hand for the existing press: the supports lie l_0/8 inside the journals' inner ends,
    so the wheel overhangs by 415 mm and the span is 480 mm. The teeth push across the rod with
    m_к/(R_к·cos 20°) = 0.0792.
    """
    lines = [text_of(each) for each in body_of(note_of("shaft-alone-geared")).iter(f"{M}oMath")]

    def printed(symbol):
        line = next(each for each in lines if each.startswith(f"{symbol}=") and "\u00a0" in each)
        return float(line.rpartition("=")[2].split()[0])

    across = 46.87 / (630 * 0.9397)
    assert printed("Q1") == pytest.approx(1000 * (0.25 + (across * 895 / 480) ** 2) ** 0.5, abs=0.1)
    assert printed("Q2") == pytest.approx(1000 * (0.25 + (across * 415 / 480) ** 2) ** 0.5, abs=0.1)
    assert printed("Ub") == pytest.approx(across * 170, abs=0.01)


@pytest.mark.environment
def test_it_is_a_real_document_in_the_textbooks_order(tmp_path):
    word = docx.Document(path := reports.write_note(samples.result("existing"), tmp_path, "en"))
    page = word.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert paragraphs(path, "Heading1") == [
        *("Initial data", "Kinematics", "Dimensions of the main shaft", "Loads, reactions and diagrams"),
        *(
            "Force permitted by the main shaft",
            "Gear stage 1",
            "Energy",
            "Motor and flywheel",
            "Clutch and brake",
        ),
        *("Belt drive", "Countershaft 1 and its bearings", "Bearings of the wheel that holds the clutch"),
        *("Layout and mass", "Conclusion", "Sources", "Limits and factors that were used"),
    ]
    assert [each.partition(" ")[2] for each in paragraphs(path, "toc1")] == paragraphs(path, "Heading1")
    codes = [each.text.split() for each in body_of(path).iter(f"{W}instrText")]
    bookmarks = {each.get(f"{W}name") for each in body_of(path).iter(f"{W}bookmarkStart")}
    assert ["TOC" for code in codes if code[0] == "TOC"] == ["TOC"]
    assert {code[1] for code in codes if code[0] == "REF"} <= bookmarks
    for kind in ("Table", "Figure"):
        captions = [each for each in paragraphs(path, "Caption") if each.startswith(kind)]
        assert [int(each.split()[1]) for each in captions] == list(range(1, len(captions) + 1))
    assert len(word.inline_shapes) == len(captions) == 8
    assert any("____" in each for each in paragraphs(path)[:12])
    assert Examiner(path).faults == []


def test_each_check_is_there_and_one_that_fails_says_so(note_of):
    checks, texts = samples.result("failing")["checks"], paragraphs(note_of("failing"))
    failing = sum(not each["passes"] for each in checks.values())
    assert failing > 3
    assert sum(each == "NOT met" or each.startswith("The condition is NOT met") for each in texts) == failing
    assert (
        sum(each == "met" or each.startswith("The condition is met") for each in texts)
        == len(checks) - failing
    )
    assert f"The design FAILS. {len(checks)} conditions were checked. {failing} of them are NOT met." in texts


@pytest.mark.environment
def test_what_is_assumed_is_marked_and_what_is_given_is_not(note_of):
    usual = samples.result("shaft-alone")
    given = usual["brief"] | {"assumptions": {"fillet_hardening": 1.2, "idle_work": 0.01}}
    for data, hardening, idle in (
        (usual, "textbook, table 9.9", "assumed"),
        (studies.check(given).to_dict(), "given", "given"),
    ):
        lines = paragraphs(note_of(data), "Given")
        assert next(each for each in lines if "hardening factor" in each).endswith(f"({hardening}).")
        assert next(each for each in lines if "idle part" in each).endswith(f"({idle}).")


def test_it_cites_only_what_the_design_takes_values_from(note_of):
    def cited(name):
        texts = paragraphs(note_of(name))
        return " ".join(texts[texts.index("Sources") : texts.index("Limits and factors that were used")])

    whole, shaft = cited("operations"), cited("shaft-alone")
    for work in ("GOST 1284.3-96", "Shigley", "Tribology Handbook", "Groover"):
        assert work in whole and work not in shaft
    assert "title and year: ____" in shaft


def test_a_users_text_stays_text(note_of):
    name = 'P_н {number} <w:b/> & "x" \x01\x06\x08 =1+1 {0} %s Прес'
    operation = samples.OPERATIONS[0] | {"name": name}
    brief = samples.result("shaft-alone")["brief"] | {"operation": [operation]}
    data = studies.check(brief).to_dict()
    data["press"]["name"] = name
    for each in (*data["operations"], *data["brief"]["operation"]):
        each["name"] = name
    runs = [each.text for each in body_of(note_of(data)).iter(f"{W}t")]
    assert runs.count(re.sub("[\x01-\x08]", " ", name)) >= 2


@pytest.mark.parametrize("name", some_are_quick(samples.EARLIER, "format-1/check"))
def test_a_run_of_an_earlier_release_gets_a_note_of_what_it_holds(name, note_of):
    data = samples.result(name)
    texts = paragraphs(path := note_of(name, "ru"))
    assert any("получен другой версией" in each for each in texts)
    assert sum(each == "выполнено" or each.startswith("Условие выполнено") for each in texts) == len(
        data["checks"]
    )
    examiner = Examiner(path, symbols=False)
    assert (examiner.faults, examiner.worked > len(data["checks"])) == ([], True)
    assert latin_words(path) <= LATIN


def test_a_result_that_was_tampered_with_gets_no_steps_that_lead_elsewhere(note_of):
    data = report_samples.stored(samples.result("shaft-alone"))
    data["design"]["journal_diameter"] += 10
    assert any("without the steps before it" in each for each in paragraphs(note_of(data)))


@pytest.mark.environment
def test_a_note_that_was_edited_is_kept_and_one_that_was_not_is_replaced(note_of, tmp_path):
    with warnings.catch_warnings(action="error"):
        note_of("no-shaft")
        word = docx.Document(path := note_of("no-shaft", "uk"))
    word.add_paragraph("My own conclusion")
    word.save(path)
    with pytest.warns(UserWarning, match="had been edited"):
        note_of("no-shaft")
    assert "My own conclusion" in paragraphs(tmp_path / "earlier-1" / "note.docx")
    assert "My own conclusion" not in paragraphs(path)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["check", "--example", "existing-press", "--lang", "de"], "uk"),
        (["size", "--example", "open-1mn", "--note", "--lang", "de"], "uk"),
        (["report", "front", "--note"], "holds many designs"),
    ],
)
def test_a_wrong_request_is_refused_before_any_work(words, told, tmp_path, monkeypatch):
    shutil.copytree(samples.FIXTURES / "format-1" / "front", tmp_path / "front")
    monkeypatch.chdir(tmp_path)
    answer = CliRunner().invoke(cli.app, words)
    assert (answer.exit_code, told in answer.stderr) == (2, True)
    assert [each.name for each in tmp_path.iterdir()] == ["front"]


def test_python_asks_for_a_folder():
    with pytest.raises(studies.InputError, match="needs a folder"):
        studies.check(example="existing-press", note=True)


@SLOW
@pytest.mark.parametrize("language", ["en", "uk", "ru"])
def test_libreoffice_opens_the_note_that_the_command_writes(language, tmp_path):
    if not (shutil.which("soffice") and shutil.which("pdftotext")):
        pytest.skip("needs LibreOffice and poppler")
    command = [
        sys.executable,
        "-m",
        "crankpress.studies",
        "check",
        "--example",
        "existing-press",
        "--out",
        tmp_path / "run",
    ]
    printed = subprocess.run(
        [*command, "--note", "--lang", language], capture_output=True, text=True, check=True
    ).stdout
    assert "PASSES" in printed and f"Note: {tmp_path / 'run' / 'note.docx'}" in printed
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "run/note.docx"], cwd=tmp_path, check=True
    )
    text = subprocess.run(
        ["pdftotext", "note.pdf", "-"], cwd=tmp_path, capture_output=True, check=True
    ).stdout.decode()
    assert {"en": "Explanatory note", "uk": "Пояснювальна записка", "ru": "Пояснительная записка"}[
        language
    ] in text
    # LibreOffice shows ¿ or ❑ where it cannot read an equation. Only equations hold the arm so often.
    assert not {"¿", "❑"} & {*text}
    assert text.count("46.87" if language == "en" else "46,87") > 15
