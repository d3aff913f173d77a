"""CSV and XLSX files to grids of cells, before anything is known of their meaning."""

import csv
import io
import re
from dataclasses import dataclass
from typing import Any

from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import InputError, refusal

DASHES = ("-", "–", "—")

_DELIMITERS = ";\t,"
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?:\n|$)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 100_000


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but no value: why, and what to do."""

    cause: str
    fix: str


@dataclass(frozen=True)
class Formatted:
    """A number that Excel shows with a unit, as 60 % or 13 cm, whatever its column's unit."""

    number: float
    unit: str


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, by line or row number. ``delimiter`` is "" in a workbook."""

    rows: dict[int, list[Any]]
    name: str = ""
    delimiter: str = ""

    def place(self, row: int, column: int | None = None) -> str:
        if self.delimiter:
            return f"line {row}" if column is None else f"line {row}, column {column + 1}"
        where = f"row {row}" if column is None else f"cell {_column_letters(column)}{row}"
        return f"sheet {self.name}, {where}"


def _column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (_column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip(" \t\n\xa0\u200b\u202f\ufeff"))


def is_filled(value: object) -> bool:
    """A dash in a cell means that there is no value."""
    return not is_blank(value) and not (isinstance(value, str) and value.strip() in DASHES)


def too_large(count: int, what: str, limit: int) -> InputError:
    return refusal(f"the table has {count} {what}, more than the limit of {limit}", "Split it or cut it down")


def csv_beginnings(text: str) -> list[Sheet]:
    """The first rows of the text under each delimiter that it may have."""
    if (lines := text.count("\n")) > limits.TABLE_ROWS + limits.TITLE_ROWS:
        raise too_large(lines, "lines", limits.TABLE_ROWS)
    declared = _DECLARED.match(text)
    sample = "\n".join(text[:_SAMPLE_CHARACTERS].split("\n")[: 4 * limits.TITLE_ROWS])
    return [_split(sample, delimiter) for delimiter in (declared[1] if declared else _DELIMITERS)]


def csv_sheet(text: str, delimiter: str, most_rows: int) -> Sheet:
    """All rows of the text. Raises ``InputError``."""
    if (cells := text.count(delimiter)) > limits.TABLE_CELLS:
        raise too_large(cells, "cells", limits.TABLE_CELLS)
    sheet = _split(text, delimiter)
    if len(sheet.rows) > most_rows + limits.TITLE_ROWS + 2:
        raise too_large(len(sheet.rows), "lines", most_rows)
    lines = text.split("\n")
    for line, values in sheet.rows.items():
        # An unclosed quote swallows the rows below it into one cell.
        if breaks := sum(value.count("\n") for value in values):
            _refuse_open_quote("\n".join(lines[line - 1 : line + breaks]), delimiter, line)
    return sheet


def _split(text: str, delimiter: str) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = {}, 1
    try:
        for cells in reader:
            if not all(map(is_blank, cells)):
                rows[line] = cells
            line = reader.line_num + 1
    except csv.Error:
        cause = f"a value is longer than the limit of {limits.VALUE_LENGTH} characters"
        raise refusal(cause, "Look for a quote that is not closed", place=f"line {line}") from None
    if _DECLARED.match(text):
        rows.pop(1, None)
    return Sheet(rows, delimiter=delimiter)


def _refuse_open_quote(row: str, delimiter: str, line: int) -> None:
    try:
        next(csv.reader(io.StringIO(row), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise refusal("a quote is not closed", "Close it or remove it", place=f"line {line}") from None
