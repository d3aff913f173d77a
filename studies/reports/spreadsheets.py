"""CSV and XLSX files that open well in Excel: numbers are numbers, and text is never a formula."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd
    from openpyxl.worksheet.worksheet import Worksheet

_FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NARROWEST, _WIDEST = 10, 60
_ROWS_MEASURED = 200


@dataclass(frozen=True)
class Table:
    """Headings, and rows of numbers, flags and text. None, NaN and infinity are empty cells."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def from_records(cls, records: Iterable[Mapping[str, Any]]) -> "Table":
        """A column for each key, in the order in which they first appear."""
        records = list(records)
        columns = list(dict.fromkeys(key for record in records for key in record))
        return cls(columns, [[record.get(key) for key in columns] for record in records])

    @classmethod
    def from_frame(cls, frame: "pd.DataFrame") -> "Table":
        """A DataFrame's columns, without its index."""
        cells = np.where(frame.isna(), np.array(None), frame.to_numpy(dtype=object))
        return cls([str(column) for column in frame.columns], cells.tolist())

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(list(self.rows), columns=list(self.columns))

    def cells(self) -> Iterator[list[Any]]:
        """The headings and then each row, as plain values."""
        for row in (self.columns, *self.rows):
            yield [_plain(value) for value in row]


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, int | float) else _NOT_IN_XML.sub(" ", str(value))


def _reads_as_formula(value: Any) -> bool:
    return isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS)


def write_csv(path: Path, table: Table) -> Path:
    """UTF-8, marked for Excel. Text that it would run as a formula gets a leading apostrophe."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(
            [f"'{value}" if _reads_as_formula(value) else value for value in row] for row in table.cells()
        )
    return path


def write_workbook(path: Path, sheets: Mapping[str, Table]) -> Path:
    """A sheet for each table, with its headings frozen and its columns wide enough."""
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "crankpress"
    for name, table in sheets.items():
        _fill(workbook.create_sheet(name), table)
    workbook.save(path)
    return path


def _fill(sheet: "Worksheet", table: Table) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    rows = list(table.cells())
    for row_number, row in enumerate(rows, 1):
        for column_number, value in enumerate(row, 1):
            if value is None:
                continue
            cell = sheet.cell(row_number, column_number, value)
            if isinstance(value, str):
                # openpyxl would take "=1+1" for a formula, and "#N/A" for an error.
                cell.data_type = "s"
                if _reads_as_formula(value):
                    cell.quotePrefix = True
    bold = Font(bold=True)
    for number, column in enumerate(zip(*rows[:_ROWS_MEASURED], strict=True), 1):
        longest = max(len(value) for value in column if isinstance(value, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 3, _NARROWEST), _WIDEST)
        sheet.cell(1, number).font = bold
    sheet.freeze_panes = "A2"
