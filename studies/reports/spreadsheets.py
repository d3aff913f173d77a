"""CSV and XLSX files that open well in Excel: numbers are numbers, and text is never a formula."""

import csv
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NARROWEST, _WIDEST = 10, 60
_ROWS_MEASURED = 200
_EXCEL_ROWS = 2**20


@dataclass(frozen=True)
class OutputTable:
    """Headings, and rows of numbers, flags and text. None, NaN and infinity are empty cells.

    Rows that come from an iterator can be written once, and are never all in memory.
    """

    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(list(self.rows), columns=list(self.columns))

    def cells(self) -> Iterator[list[Any]]:
        """The headings and then each row, as plain values."""
        for row in chain([self.columns], self.rows):
            yield [_plain(value) for value in row]


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, int | float) else _NOT_IN_XML.sub(" ", str(value))


def _reads_as_formula(value: Any) -> bool:
    return isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS)


def write_csv(path: Path, table: OutputTable) -> Path:
    """UTF-8, marked for Excel. Text that it would run as a formula gets a leading apostrophe."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(
            [f"'{value}" if _reads_as_formula(value) else value for value in row] for row in table.cells()
        )
    return path


def write_workbook(
    path: Path, sheets: Mapping[str, OutputTable], *, frozen_columns: int = 0, hidden: Collection[str] = ()
) -> Path:
    """A sheet for each table, with its headings frozen and its columns wide enough.

    Rows past Excel's limit go on in further sheets: "fronts 2" and so on.
    """
    from openpyxl import Workbook

    # Opened first: a write-only workbook that cannot be saved leaves its sheets' scratch files open.
    with path.open("wb") as file:
        workbook = Workbook(write_only=True)
        workbook.properties.creator = "crankpress"
        for name, table in sheets.items():
            for number, rows in enumerate(_sheetfuls(table), 1):
                sheet = workbook.create_sheet(f"{name} {number}" if number > 1 else name)
                if name in hidden:
                    sheet.sheet_state = "hidden"
                _fill(sheet, rows, frozen_columns)
        workbook.save(file)
    return path


def _sheetfuls(table: OutputTable) -> Iterator[Iterator[list[Any]]]:
    """The rows of each sheet, under the headings. One sheet's must be used up before the next."""
    rows = table.cells()
    headings = next(rows)
    yield chain([headings], islice(rows, _EXCEL_ROWS - 1))
    for first in rows:
        yield chain([headings, first], islice(rows, _EXCEL_ROWS - 2))


def _fill(sheet: Any, rows: Iterator[list[Any]], frozen_columns: int) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, is_heading: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        # openpyxl would take "=1+1" for a formula, and "#N/A" for an error.
        if text.data_type != "s" or _reads_as_formula(value):
            text.data_type, text.quotePrefix = "s", True
        if is_heading:
            text.font = Font(bold=True)
        return text

    measured = list(islice(rows, _ROWS_MEASURED))
    for number, column in enumerate(zip(*measured, strict=True), 1):
        longest = max(len(value) for value in column if isinstance(value, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 3, _NARROWEST), _WIDEST)
    sheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}2"
    for index, row in enumerate(chain(measured, rows)):
        sheet.append([cell(value, index == 0) for value in row])
