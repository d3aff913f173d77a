"""A CSV or XLSX table to rows of located cells, under the fields that its headings name.

A table of presses is read with ``crankpress.studies.brief.read_press_table``, which builds on this.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from crankpress.studies.reading import limits, units
from crankpress.studies.reading.fields import Cell, Field
from crankpress.studies.reading.names import nearest, skeleton
from crankpress.studies.reading.numerals import DecimalMark, decimal_marks
from crankpress.studies.reading.problems import Problem, Problems, echo, refusal
from crankpress.studies.reading.quantities import conversion
from crankpress.studies.reading.sheets import (
    Sheet,
    Unreadable,
    csv_beginnings,
    csv_sheet,
    is_blank,
    too_large,
)
from crankpress.studies.reading.text import decode, read_bytes, tidy

REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "примітка", "примітки", "коментар")
REMARKS += ("примечание", "примечания", "комментарий", "#", "№", "№ з/п", "№ п/п", "No", "id")
_REMARKS = {skeleton(title) for title in REMARKS}
_DASHES = ("-", "–", "—")
_BOUNDARY = re.compile(r"[ ,;_/(\[]+|(?=[°%])")
# The symbol that a heading may have between its name and its unit: the Pн of "Зусилля Pн, кН".
_SYMBOL = re.compile(r"[^\W\d_][_.]?[^\W\d_]{0,3}0?\)?(?:,| ?[(\[]) ?")
_LONGEST_HEADING = 120


@dataclass(frozen=True)
class Row:
    """A row's filled cells by field name. ``problem`` is set where they cannot be told apart."""

    place: str
    cells: dict[str, Cell]
    problem: Problem | None = None


@dataclass(frozen=True)
class _Column:
    field: Field
    unit: str


class _Headings:
    """Finds the field and the unit in a heading such as "Force, kN", "Stroke (mm)" or "bore_mm"."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = {field.name: field for field in fields}
        self.spellings = {
            skeleton(title): name for name, field in self.fields.items() for title in field.titles
        } | {skeleton(name): name for name in self.fields}

    def column(self, heading: object) -> _Column | None:
        if not isinstance(heading, str) or len(heading) > _LONGEST_HEADING:
            return None
        heading = tidy(heading)
        ends = [boundary.start() for boundary in _BOUNDARY.finditer(heading)]
        if not heading.endswith(("%", "°", "%)", "°)", "%]", "°]", '"')):
            ends.append(len(heading))
        for end in reversed(ends):
            name, rest = heading[:end], heading[end:].lstrip(" ,;_/")
            if skeleton(name) not in self.spellings or name.endswith(("%", "°")):
                continue
            field = self.fields[self.spellings[skeleton(name)]]
            if not rest or field.is_numeric:
                return _Column(field, _unit_text(rest))
        return None

    def count(self, cells: list[Any]) -> int:
        """How many different fields a row names."""
        columns = map(self.column, cells[: limits.TABLE_COLUMNS])
        return len({column.field.name for column in columns if column and _is_plausible(column.unit)})

    def header(self, sheet: Sheet) -> tuple[int, int]:
        """How many fields the sheet's likeliest header names, and its row."""
        first = islice(sheet.rows.items(), limits.TITLE_ROWS + 1)
        return max(
            ((self.count(cells), row) for row, cells in first), key=lambda pair: pair[0], default=(0, 0)
        )


def _is_plausible(unit: str) -> bool:
    return not re.search(r"[,;]", unit)


def _unit_text(rest: str) -> str:
    if symbol := _SYMBOL.match(rest.lstrip("(")):
        rest = rest.lstrip("(")[symbol.end() :] or rest
    rest = rest.strip().lstrip("([").removeprefix("in ")
    if rest.count("(") < rest.count(")") or rest.endswith("]"):
        rest = rest[:-1]
    return "" if rest in _DASHES else rest.replace("_", " ").strip()


def read_table(
    path: Path, fields: Iterable[Field], required: Collection[str], *, others_allowed: bool = False
) -> list[Row]:
    """The rows under the header. A bad header, or no row at all, raises ``InputError``.

    Columns of remarks are passed over, and with ``others_allowed`` so is any column that is not a field.
    """
    headings = _Headings(fields)
    problems = Problems(str(path))
    rows: list[Row] = []
    with problems.at():
        sheet = _table_sheet(read_bytes(path, limits.TABLE_BYTES), headings, required)
        header = headings.header(sheet)[1]
        below = [row for row in sheet.rows if row > header and sheet.rows[row] != sheet.rows[header]]
        columns = _columns(sheet, header, headings, others_allowed, problems)
        if below and _take_units(sheet.rows[below[0]], sheet.rows[header], columns):
            del below[0]
        _check_columns(sheet, header, columns, required, problems)
        if not below:
            raise refusal("there is no row under the header", "Add one", place=sheet.place(header))
        problems.raise_any()
        rows = _rows(sheet, header, below, columns, str(path), others_allowed)
    problems.raise_any()
    return rows


def _table_sheet(content: bytes, headings: _Headings, required: Collection[str]) -> Sheet:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("this is an old .xls workbook, or one with a password", "Save it as .xlsx or as CSV")
    if content.startswith(b"PK\x03\x04"):
        from crankpress.studies.reading.workbooks import workbook_sheets  # openpyxl is slow to import

        sheets = workbook_sheets(content)
        tables = [sheet.name for sheet in sheets if headings.header(sheet)[0] >= len(required)]
        if len(tables) > 1:
            raise refusal(f"the sheets {', '.join(tables)} each hold a table", "Hide or delete all but one")
    else:
        text = decode(content)
        sheets = csv_beginnings(text)
    best = max(sheets, key=lambda sheet: headings.header(sheet)[0], default=Sheet({}))
    if not headings.header(best)[0]:
        cause = "no header was found" if best.rows else "the file is empty"
        raise refusal(cause, f"Begin the table with a row that names its columns: {', '.join(required)}")
    return csv_sheet(text, best.delimiter) if best.delimiter else best


def _columns(
    sheet: Sheet, header: int, headings: _Headings, others_allowed: bool, problems: Problems
) -> dict[int, _Column]:
    cells = sheet.rows[header]
    filled = {index: heading for index, heading in enumerate(cells) if not is_blank(heading)}
    if len(filled) > limits.TABLE_COLUMNS:
        raise too_large(len(filled), "columns", limits.TABLE_COLUMNS)
    columns = {}
    for index, heading in filled.items():
        column = headings.column(heading)
        text = str(heading)[:_LONGEST_HEADING].strip()
        if column and (not column.unit or _is_unit(column.unit)):
            columns[index] = column
        elif (
            index - 1 in columns
            and sheet.delimiter == ","
            and str(heading)[0] != "#"
            and _is_unit(text)
            and skeleton(text)
        ):
            fix = f"Put the heading in quotes, or write {columns[index - 1].field.name} ({text})"
            problems.add(
                f"a comma has split the unit {echo(text)} from its heading",
                fix,
                place=sheet.place(header, index),
            )
        elif not others_allowed and skeleton(text) not in _REMARKS:
            close = column.field.name if column else nearest(re.split(r"[,(\[]", text)[0], headings.spellings)
            cause = f"{echo(text)} is not a known column" + (
                f", or {echo(column.unit)} not a known unit" if column else ""
            )
            fix = f"Did you mean {close}?" if close else 'Remove it, or head it "note"'
            problems.add(cause, fix, place=sheet.place(header, index))
    return columns


def _is_unit(text: str) -> bool:
    return bool(units.readings(text)) or text.casefold() in ("ton", "tons", "тонн")


def _take_units(cells: list[Any], header: list[Any], columns: dict[int, _Column]) -> bool:
    """Take the units from a row under the header, if that row holds nothing else."""
    # A heading merged over both rows shows in both.
    filled = {
        index: cells[index]
        for index in columns
        if index < len(cells) and _is_filled(cells[index]) and cells[index] != header[index]
    }
    if not filled or not all(
        isinstance(cell, str) and len(cell) < _LONGEST_HEADING for cell in filled.values()
    ):
        return False
    texts = {index: _unit_text(tidy(cell)) for index, cell in filled.items()}
    if not all(
        columns[index].field.is_numeric and not columns[index].unit and _is_unit(text)
        for index, text in texts.items()
    ):
        return False
    columns |= {index: _Column(columns[index].field, text) for index, text in texts.items()}
    return True


def _check_columns(
    sheet: Sheet, header: int, columns: dict[int, _Column], required: Collection[str], problems: Problems
) -> None:
    seen = set()
    for index, column in columns.items():
        with problems.at(column.field.name, sheet.place(header, index)):
            if column.field.name in seen:
                raise refusal("two columns give this value", "Keep one")
            seen.add(column.field.name)
            if column.unit:
                conversion(column.unit, column.field.unit)
    for name in required:
        if name not in seen:
            problems.add(
                "the column is missing", f"Add one headed {name}", key=name, place=sheet.place(header)
            )


def _is_filled(value: object) -> bool:
    return not is_blank(value) and not (isinstance(value, str) and value.strip() in _DASHES)


def _decimal_mark(sheet: Sheet, below: list[int], columns: dict[int, _Column]) -> DecimalMark:
    """The one mark that the file's numbers prove. Excel writes semicolons where the comma is decimal."""
    numeric = {index for index, column in columns.items() if column.field.is_numeric}
    texts = {
        cell
        for row in below
        for index, cell in enumerate(sheet.rows[row])
        if index in numeric and isinstance(cell, str)
    }
    marks = decimal_marks(tidy(text) for text in texts if len(text) <= limits.VALUE_LENGTH)
    if sheet.delimiter == ";":
        marks.add(",")
    return "," if marks == {","} else "." if marks == {"."} else None


def _rows(
    sheet: Sheet, header: int, below: list[int], columns: dict[int, _Column], file: str, others_allowed: bool
) -> list[Row]:
    decimal = _decimal_mark(sheet, below, columns)
    headed = {index for index, heading in enumerate(sheet.rows[header]) if not is_blank(heading)}
    usual_width = max(len(sheet.rows[header]), min(len(sheet.rows[row]) for row in below))
    rows = []
    for row in below:
        values = sheet.rows[row]
        filled = {index: value for index, value in enumerate(values) if _is_filled(value)}
        cells = {
            column.field.name: _cell(filled[index], sheet.place(row, index), column.unit, decimal)
            for index, column in columns.items()
            if index in filled
        }
        problem = None
        stray = [index for index in filled if index not in headed and index > min(headed)]
        if sheet.delimiter == "," and (
            len(values) > usual_width or any(index > max(headed) for index in stray)
        ):
            fix = "Write decimals with a point, or put a value that holds a comma in quotes"
            problem = Problem("the row has more cells than the header", fix, "", file, sheet.place(row))
        elif stray and not others_allowed:
            cause = f"{echo(values[stray[0]])} stands in a column with no heading"
            problem = Problem(
                cause, 'Head the column with a key or with "note"', "", file, sheet.place(row, stray[0])
            )
        if cells or problem:
            rows.append(Row(sheet.place(row), cells, problem))
    return rows


def _cell(value: Any, place: str, unit: str, decimal: DecimalMark) -> Cell:
    if isinstance(value, Unreadable):
        return Cell("", place, fault=(value.cause, value.fix))
    return Cell(value, place, unit, decimal)
