"""A workbook in the language that is spoken: its sheets' names, its headings, and the keys in its cells."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.studies.locale import N_, _, is_english
from crankpress.studies.reading.key_sheet import KEY_SHEET
from crankpress.studies.reports import labels, names, words
from crankpress.studies.reports.spreadsheets import OutputTable, write_workbook

_MARKS = {
    "P": N_("by the textbook"),
    "D": N_("derived"),
    "S": N_("assumed from other literature"),
    "A": N_("assumed"),
    "-": N_("assumed"),
}
_CHECK_KINDS = {"load": N_("check of a load"), "geometry": N_("rule of fit")}
# These columns hold a brief's or a result's key, which stays as it is.
_OF_KEYS = {("dimensions", "variable"), ("checks", "check"), ("settings", "setting")}
# A "size" or a "clutch" here is no key of a brief.
_WITH_OWN_HEADINGS = ("plans", "parts")
# These hold text that the user has typed, or that is in the language already.
_AS_THEY_ARE = ("name", "reason", "title", "size", "part", "presses", "shared", "changes", "asked", "note")


def write_spoken_workbook(
    path: Path,
    sheets: Mapping[str, OutputTable],
    *,
    headings: Mapping[str, str] | None = None,
    read_back: Collection[str] = (),
    frozen_columns: int = 0,
) -> Path:
    """``headings`` replace the usual ones. Sheets to be ``read_back`` leave their keys in a hidden one."""
    if is_english():
        return write_workbook(path, sheets, frozen_columns=frozen_columns)
    keys: dict[tuple[str, str], str] = {}
    spoken = {}
    for name, table in sheets.items():
        given = headings if headings and name not in _WITH_OWN_HEADINGS else {}
        titles = _distinct([_heading(name, column, given) for column in table.columns])
        own = keys if name in read_back else {}
        own |= {(title, ""): column for title, column in zip(titles, table.columns, strict=True)}
        spoken[labels.label(name)] = OutputTable(titles, _rows(name, table, titles, own))
    if keys:
        # It is written last, when all rows have added their words.
        spoken[KEY_SHEET] = OutputTable(("heading", "text", "key"), _key_rows(keys))
    return write_workbook(path, spoken, frozen_columns=frozen_columns, hidden=[KEY_SHEET])


def _key_rows(keys: Mapping[tuple[str, str], str]) -> Iterator[list[str]]:
    for (heading, text), key in keys.items():
        yield [heading, text, key]


def _distinct(titles: list[str]) -> list[str]:
    return [
        f"{title} ({titles[: place + 1].count(title)})" if title in titles[:place] else title
        for place, title in enumerate(titles)
    ]


def _heading(sheet: str, column: str, own: Mapping[str, str]) -> str:
    if column in own:
        return own[column]
    if (sheet, column) in _OF_KEYS:
        return _("Key")
    if sheet == "curves" and "." in column:
        return words.with_unit(labels.check(column.removesuffix("_kn")), names.unit("kN"))
    return _("Size, mm") if column == "size" else labels.heading(column)


def _rows(
    sheet: str, table: OutputTable, titles: Sequence[str], keys: dict[tuple[str, str], str]
) -> Iterator[list[Any]]:
    for row in table.rows:
        cells = dict(zip(table.columns, row, strict=True))
        spoken = [_cell(sheet, column, value, cells) for column, value in cells.items()]
        for title, value, text in zip(titles, row, spoken, strict=True):
            if isinstance(value, str) and text != value:
                keys[title, text] = value
        yield spoken


def _cell(sheet: str, column: str, value: Any, row: Mapping[str, Any]) -> Any:
    if not isinstance(value, str) or (sheet, column) in _OF_KEYS:
        return value
    if column == "value":
        column = row.get("variable") or row.get("key", "").rpartition(".")[2]
        if "." in row.get("key", "") and column != "check":
            return value
    if column in _AS_THEY_ARE or column.lower().startswith("note"):
        return value
    if column in ("status", "verdict"):
        return labels.status(value)
    if column in ("binding_check", "limited_by", "check"):
        return labels.check(value)
    if column == "assumed":
        return "; ".join(map(labels.variable, value.split(", ")))
    if column == "schemes":
        return labels.value(value.replace(", ", "; "), column)
    if column == "command":
        return f"crankpress {value}"
    if column == "formula":
        return labels.formula(value)
    if column == "variable":
        return labels.brief_key(value)
    if column == "objective":
        return labels.objective(value)
    if column == "figure":
        return f"{labels.part(value.partition('.')[0])}: {names.lowered(labels.figure(value)[0])}"
    if column == "key":
        return _summary_key(value)
    if sheet == "settings" and column == "mark":
        return _(_MARKS[value])
    if sheet == "checks" and column == "kind":
        return _(_CHECK_KINDS[value])
    is_of_a_brief = column in VARIABLES or column not in ("version", "operations", "bores_mm")
    return labels.value(value, column) if is_of_a_brief else value


def _summary_key(key: str) -> str:
    group, _dot, own = key.partition(".")
    if not own:
        return labels.heading(key)
    if group == "outside":
        return _("Outside the usual sizes")
    what = labels.part(own) if group == "unchecked" else labels.heading(own)
    return f"{labels.label(group)}: {names.lowered(what)}"
