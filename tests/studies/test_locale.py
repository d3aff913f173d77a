"""The catalogues are whole and fresh, and a language holds only where it is asked for."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest
from test_public_names import arrangements

from crankpress import studies
from crankpress.model.analysis.steps.quantities import check_row
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS, GEAR_MATERIALS, SHAFT_STEELS
from crankpress.studies.locale import _, ngettext, speaking, update
from crankpress.studies.reports import names, words

AGAIN = "Run `python -m crankpress.studies.locale.update`, and translate what is new"
LATIN = {"ISO", "Ra", "crankpress", "tg", "arctg", "th", "max", "Excel", "Dmin"}
# A field, code, an option or a table of the brief.
AS_TYPED = re.compile(r"{.*?}|`.*?`|--\w+( mass,force)?|\[design\]")


def fields(text):
    return sorted((name, spec) for _text, name, spec, _how in Formatter().parse(text) if name is not None)


@pytest.fixture(scope="module")
def wanted():
    return set(update.wanted())


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_no_translation_is_missing_or_stale(language, wanted):
    messages = [each for each in update.read(language) if each.id]
    assert {(each.context, each.id) for each in messages} ^ wanted == set(), AGAIN
    for each in messages:
        english, forms = (each.id[1], each.string) if each.pluralizable else (each.id, [each.string])
        assert all(forms) and len(forms) == (3 if each.pluralizable else 1) and not each.fuzzy, (
            english,
            AGAIN,
        )
        for form in forms:
            assert (fields(form), form.count("#")) == (fields(english), english.count("#")), english
            assert form.count("`") % 2 == 0, english
            assert set(re.findall("[A-Za-z]{2,}", AS_TYPED.sub("", form))) <= LATIN, english


def test_no_text_hides_from_the_catalogues_in_an_f_string():
    hidden = [
        (file.name, call.lineno)
        for file in Path(studies.__path__[0]).rglob("*.py")
        for text in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(text, ast.JoinedStr)
        for call in ast.walk(text)
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") == "_"
        and isinstance(call.args[0], ast.Constant)
    ]
    assert hidden == []


def test_every_check_and_material_has_its_name():
    checks = {name: check for drive in arrangements() for name, check in drive.checks.items()}
    assert [name for name in checks if not check_row(name)] == []
    assert [name for name, check in checks.items() if check.formula and not check_row(name)["symbol"]] == []
    with speaking("uk"):
        found = [
            names.material(key)
            for table in (SHAFT_STEELS, COUNTERSHAFT_STEELS, GEAR_MATERIALS)
            for key in table.keys
        ]
        found += [
            text for name, check in checks.items() for text in (names.part(name), names.unit(check.unit))
        ]
    assert [text for text in found if re.search("[A-Za-z]", text)] == []


@pytest.mark.parametrize(
    ("language", "forms"),
    [
        ("uk", ["умову", "умови", "умов", "умов", "умову"]),
        ("ru", ["условие", "условия", "условий", "условий", "условие"]),
    ],
)
def test_plurals_follow_the_number(language, forms):
    with speaking(language):
        found = [
            ngettext("{count} condition was checked.", "{count} conditions were checked.", n)
            for n in (1, 3, 5, 112, 101)
        ]
    assert [text.split()[-1].rstrip(".") for text in found] == forms


def test_a_language_and_its_decimal_comma_end_with_their_block():
    with speaking("ru"):
        assert (_("Flywheel"), words.number(-1.25), words.permitted(1.23456), words.percent(0.5)) == (
            "Маховик",
            "−1,25",
            "1,234",
            "50,0\u00a0%",
        )
    assert (_("Flywheel"), words.number(1.25)) == ("Flywheel", "1.25")
