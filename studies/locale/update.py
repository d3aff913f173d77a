"""Writes the catalogues anew from the texts in use: ``python -m crankpress.studies.locale.update``.

A translation stays as long as its English does. A new text gets an empty one, which a test then asks for.
"""

import re
from collections.abc import Iterator
from importlib import resources
from pathlib import Path
from typing import TypeAlias

from babel.messages import Catalog, extract, pofile

from crankpress.model.analysis.steps.quantities import variable_title
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings, table
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.locale import ENGLISH, LANGUAGES, keys

# A context, and a text or its singular and plural.
Wanted: TypeAlias = tuple[str | None, str | tuple[str, ...]]

FOLDER = Path(__file__).parent
_SOURCES = [("**.py", "python"), ("**/templates/*.html", "jinja2.ext:babel_extract")]
_TEXTS = {
    "press_types": "title",
    "steps": "meaning",
    "step_checks": "title",
    "symbols": "meaning",
    "messages": "text",
}
# A subscript in Latin letters stands for an English word.
_WORDED_SYMBOL = re.compile(r"_(?!max|min).*[a-z]")


def _in_the_source() -> Iterator[Wanted]:
    for *_, text, _comments, context in extract.extract_from_dir(
        str(resources.files("crankpress.studies")), _SOURCES
    ):
        yield context, text


def _in_the_model() -> Iterator[Wanted]:
    for name, column in _TEXTS.items():
        yield from ((None, row[column]) for row in table.rows(name))
    yield from ((None, each.title) for each in SCHEMES.values())
    yield from ((None, variable_title(name)) for name in VARIABLES)
    every_setting = [each for each in settings.definitions().values() if each.acts]
    yield from ((None, each.title) for each in every_setting)
    units = [row["unit"] for name in ("steps", "symbols") for row in table.rows(name)]
    units += [each.unit for each in VARIABLES.values()] + [each.unit for each in every_setting]
    units += keys.UNITS
    yield from (("unit", unit) for unit in sorted(set(units)) if re.search("[A-Za-z]", unit))
    symbols = [
        row["symbol"]
        for name in ("steps", "step_checks", "step_settings", "symbols")
        for row in table.rows(name)
    ]
    symbols += [each.symbol for each in VARIABLES.values()]
    single = {each for symbol in symbols for each in symbol.split("·")}
    yield from (("symbol", symbol) for symbol in sorted(single) if _WORDED_SYMBOL.search(symbol))


def wanted() -> list[Wanted]:
    """Every text that the catalogues must hold."""
    every = [*_in_the_source(), *_in_the_model(), *(("key", key) for key in keys.KEYS)]
    return [each for each in dict.fromkeys(every) if each[1]]


def read(language: str) -> Catalog:
    with (FOLDER / f"{language}.po").open("rb") as file:
        return pofile.read_po(file)


def write(catalogue: Catalog) -> None:
    with (FOLDER / f"{catalogue.locale}.po").open("wb") as file:
        pofile.write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True)


def main() -> None:
    template = Catalog()
    for context, text in wanted():
        # A "%" is no placeholder here.
        template.add(text, context=context).flags.discard("python-format")
    for language in (each for each in LANGUAGES if each != ENGLISH):
        catalogue = read(language)
        catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
        for message in catalogue:
            message.flags.clear()
        write(catalogue)
        forms = [
            each.string if isinstance(each.string, tuple | list) else [each.string] for each in catalogue
        ]
        lacking = sum(not all(each) for each in forms)
        print(f"{language}.po: {len(catalogue)} texts, {lacking} without a translation")


if __name__ == "__main__":
    main()
