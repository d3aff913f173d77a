"""A CSV or XLSX table to rows of located cells, under the fields that its headings name.

A table of presses is read with ``crankpress.studies.brief.read_press_table``, which builds on this.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crankpress.studies.reading import limits, sheets, units
from crankpress.studies.reading.fields import Cell, Field
from crankpress.studies.reading.headings import LONGEST_HEADING, Column, Headings, unit_text
from crankpress.studies.reading.names import skeleton
from crankpress.studies.reading.numerals import DecimalMark, decimal_marks
from crankpress.studies.reading.problems import Problem, Problems, echo, refusal
from crankpress.studies.reading.quantities import conversion, measures
from crankpress.studies.reading.sheets import Formatted, Sheet, Unreadable, is_blank, is_filled
from crankpress.studies.reading.text import decode, read_bytes, tidy

_REMARK_WORDS = (
    "note notes comment comments remark remarks id No № №з/п №п/п"
    " примітка примітки коментар примечание примечания комментарий"
)
_REMARKS = set(map(skeleton, _REMARK_WORDS.split()))
_TOTAL_WORDS = "total totals sum разом всього усього сума итого всего сумма"
_TOTALS = set(map(skeleton, _TOTAL_WORDS.split()))


@dataclass(frozen=True)
class Row:
    """A row's filled cells by field name. ``problem`` is set where they cannot be told apart."""

    place: str
    cells: dict[str, Cell]
    problem: Problem | None = None


def read_table(
    path: Path,
    fields: Iterable[Field],
    required: Collection[str],
    *,
    others_allowed: bool = False,
    most_rows: int = limits.TABLE_ROWS,
) -> list[Row]:
    """The rows under the header. A bad header, or no row at all, raises ``InputError``.

    Columns of remarks are passed over, and with ``others_allowed`` so is any column that is not a field.
    """
    headings = Headings(fields)
    problems = Problems(str(path))
    with problems.at():
        sheet = _table_sheet(read_bytes(path, limits.TABLE_BYTES), headings, required, most_rows)
        table = _Table(sheet, headings, others_allowed, problems)
        table.check(required, most_rows)
    problems.raise_any()
    return table.rows()


def _table_sheet(content: bytes, headings: Headings, required: Collection[str], most_rows: int) -> Sheet:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("this is an old .xls workbook, or one with a password", "Save it as .xlsx or as CSV")
    if content.startswith(b"PK\x03\x04"):
        from crankpress.studies.reading.workbooks import workbook_sheets  # openpyxl is slow to import

        candidates = workbook_sheets(content)
        tables = [sheet.name for sheet in candidates if headings.header(sheet)[0] >= len(required)]
        if len(tables) > 1:
            raise refusal(f"the sheets {', '.join(tables)} each hold a table", "Hide or delete all but one")
    else:
        text = decode(content)
        candidates = sheets.csv_beginnings(text)
    best = max(candidates, key=lambda sheet: headings.header(sheet)[0], default=Sheet({}))
    count, row = headings.header(best)
    # A title such as "Press" names a field too.
    if count < 2 and not any(
        column and column.field.name in required for column in map(headings.column, best.rows.get(row, ()))
    ):
        cause = (
            f"no header is in the first {limits.TITLE_ROWS + 1} rows" if best.rows else "the file is empty"
        )
        raise refusal(cause, f"Begin the table with a row that names its columns: {', '.join(required)}")
    return sheets.csv_sheet(text, best.delimiter, most_rows) if best.delimiter else best


class _Table:
    """A sheet with its header found. Faults of the header go to ``problems``."""

    def __init__(self, sheet: Sheet, headings: Headings, others_allowed: bool, problems: Problems) -> None:
        self._sheet, self._others_allowed, self._problems = sheet, others_allowed, problems
        self._header_row = headings.header(sheet)[1]
        self._header = sheet.rows[self._header_row]
        self._headed = {index for index, heading in enumerate(self._header) if not is_blank(heading)}
        if len(self._headed) > limits.TABLE_COLUMNS:
            raise sheets.too_large(len(self._headed), "columns", limits.TABLE_COLUMNS)
        self._columns: dict[int, Column] = {}
        for index in sorted(self._headed):
            with problems.at(place=sheet.place(self._header_row, index)):
                self._take_column(index, headings)
        self._body = [
            row
            for row, cells in sheet.rows.items()
            if row > self._header_row and cells != self._header and not _is_total(cells)
        ]
        if self._body and self._take_units(sheet.rows[self._body[0]]):
            del self._body[0]

    def check(self, required: Collection[str], most_rows: int) -> None:
        if len(self._body) > most_rows:
            raise sheets.too_large(len(self._body), "rows", most_rows)
        seen = set()
        for index, column in self._columns.items():
            with self._problems.at(column.field.name, self._sheet.place(self._header_row, index)):
                if column.field.name in seen:
                    raise refusal("two columns give this value", "Keep one")
                seen.add(column.field.name)
                if column.unit:
                    conversion(column.unit, column.field.unit)
        place = self._sheet.place(self._header_row)
        for name in required:
            if name not in seen:
                self._problems.add("the column is missing", f"Add one headed {name}", key=name, place=place)
        if not self._body:
            self._problems.add("there is no row under the header", "Add one", place=place)

    def rows(self) -> list[Row]:
        decimal = self._decimal_mark()
        usual_width = max(len(self._header), min(len(self._sheet.rows[row]) for row in self._body))
        rows = []
        for row in self._body:
            values = self._sheet.rows[row]
            cells = {
                column.field.name: _cell(values[index], self._sheet.place(row, index), column.unit, decimal)
                for index, column in self._columns.items()
                if index < len(values) and is_filled(values[index])
            }
            problem = self._stray_cell(row, usual_width)
            if cells or problem:
                rows.append(Row(self._sheet.place(row), cells, problem))
        return rows

    def _take_column(self, index: int, headings: Headings) -> None:
        text = str(self._header[index])[:LONGEST_HEADING].strip()
        column, before = headings.column(self._header[index]), self._columns.get(index - 1)
        if column and units.readings(column.unit):
            self._columns[index] = column
        elif before and self._sheet.delimiter == "," and measures(text, before.field.unit):
            fix = f"Put the heading in quotes, or write {before.field.name} ({text})"
            raise refusal(f"a comma has split the unit {echo(text)} from its heading", fix)
        elif column and column.field.name not in self._well_headed(headings):
            self._columns[index] = column  # Its unit is refused with the header's other faults.
        elif not self._others_allowed and skeleton(text) not in _REMARKS:
            close = headings.nearest(text)
            fix = f"Did you mean {close}?" if close else 'Remove it, or head it "note"'
            raise refusal(f"{echo(text)} is not a known column", fix)

    def _well_headed(self, headings: Headings) -> set[str]:
        """The fields headed with a known unit. Beside "speed, rpm", a "speed limit" is some other column."""
        columns = filter(None, (headings.column(self._header[index]) for index in self._headed))
        return {column.field.name for column in columns if units.readings(column.unit)}

    def _take_units(self, cells: list[Any]) -> bool:
        """Take the units from a row under the header, if that row holds nothing else."""
        found = {}
        for index, column in self._columns.items():
            # A heading merged over both rows shows in both.
            if index >= len(cells) or not is_filled(cells[index]) or cells[index] == self._header[index]:
                continue
            if not (column.field.is_numeric and isinstance(cells[index], str)):
                return False
            unit = unit_text(tidy(cells[index][:LONGEST_HEADING]), column.field)
            if not units.readings(unit) or units.readings(unit) != units.readings(column.unit or unit):
                return False
            found[index] = Column(column.field, unit)
        self._columns |= found
        return bool(found)

    def _decimal_mark(self) -> DecimalMark:
        """The one mark that the file's numbers prove. Excel writes semicolons where the comma is decimal."""
        numeric = {index for index, column in self._columns.items() if column.field.is_numeric}
        texts = {
            cell
            for row in self._body
            for index, cell in enumerate(self._sheet.rows[row])
            if index in numeric and isinstance(cell, str) and len(cell) <= limits.VALUE_LENGTH
        }
        marks = decimal_marks(map(tidy, texts))
        if self._sheet.delimiter == ";":
            marks.add(",")
        return "," if marks == {","} else "." if marks == {"."} else None

    def _stray_cell(self, row: int, usual_width: int) -> Problem | None:
        values, file = self._sheet.rows[row], self._problems.file
        first, last = min(self._headed), max(self._headed)
        stray = [
            i for i, value in enumerate(values) if i > first and i not in self._headed and is_filled(value)
        ]
        # A bare decimal comma shifts the cells after it, even where the last of them is empty.
        if self._sheet.delimiter == "," and (len(values) > usual_width or max(stray, default=0) > last):
            fix = "Write decimals with a point, or put a value that holds a comma in quotes"
            return Problem("the row has more cells than the header", fix, "", file, self._sheet.place(row))
        if stray and not self._others_allowed:
            cause = f"{echo(values[stray[0]])} stands in a column with no heading"
            fix = 'Head the column with a key or with "note"'
            return Problem(cause, fix, "", file, self._sheet.place(row, stray[0]))
        return None


def _is_total(cells: list[Any]) -> bool:
    first = next((cell for cell in cells if not is_blank(cell)), None)
    return isinstance(first, str) and skeleton(first[:LONGEST_HEADING]) in _TOTALS


def _cell(value: Any, place: str, unit: str, decimal: DecimalMark) -> Cell:
    if isinstance(value, Unreadable):
        return Cell("", place, fault=(value.cause, value.fix))
    if isinstance(value, Formatted):
        return Cell(value.number, place, value.unit)
    return Cell(value, place, unit, decimal)
