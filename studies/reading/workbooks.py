"""An XLSX workbook's visible sheets, with the values that Excel shows in them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from crankpress.studies.reading import limits, units
from crankpress.studies.reading.problems import InputError, refusal
from crankpress.studies.reading.sheets import Formatted, Sheet, Unreadable, is_blank, too_large

_EXCEL_ROWS = 2**20
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_PREFIX = re.compile(rb"<(\w+:)?(?:worksheet|sst)[\s>]")
# Text in a number format, in quotes or letter by letter.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_DATE = Unreadable("Excel has made a date of this value", "Format the cell as a number and type it again")
_NOT_CALCULATED = Unreadable("the formula has no stored result", "Open the workbook in Excel and save it")


def workbook_sheets(content: bytes) -> list[Sheet]:
    """Raises ``InputError``."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which are not read here.
            warnings.simplefilter("ignore")
            _refuse_oversized(archive)
            return [
                _sheet(content, archive, sheet)
                for sheet in _open(content, True)
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything inside openpyxl.
        raise refusal("this is not a readable XLSX workbook", "Save it again as .xlsx or as CSV") from error


def _open(content: bytes, values: bool) -> list[Any]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)
    return list(book.worksheets)


def _refuse_oversized(archive: zipfile.ZipFile) -> None:
    """zipfile never unpacks more than a part's declared size, so the declared sizes can be trusted."""
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.UNPACKED_BYTES:
        raise refusal(
            f"the workbook unpacks to {unpacked // limits.MEGABYTE} MB, "
            f"more than the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE} MB",
            "Save the one sheet as CSV",
        )
    rows = cells = texts = 0
    for part in archive.infolist():
        xml = archive.read(part)
        if root := _PREFIX.search(xml, 0, 4096):
            opening = b"<" + (root[1] or b"")
            rows += xml.count(opening + b"row")
            cells += sum(xml.count(opening + tag) for tag in (b"c ", b"c>", b"c/"))
            texts += xml.count(opening + b"si")
    if rows > limits.TABLE_ROWS + limits.TITLE_ROWS:
        raise too_large(rows, "rows, counting those that are only formatted", limits.TABLE_ROWS)
    if max(cells, texts) > limits.TABLE_CELLS:
        raise too_large(
            max(cells, texts), "cells, counting those that are only formatted", limits.TABLE_CELLS
        )


def _rows(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    # Some programs declare a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _EXCEL_ROWS or cells > limits.TABLE_CELLS:
            raise refusal(f"the sheet {sheet.title} spans more than the limit of {limits.TABLE_CELLS} cells")
        if row:
            yield number, row


def _sheet(content: bytes, archive: zipfile.ZipFile, sheet: Any) -> Sheet:
    rows = {number: [_value(cell) for cell in row] for number, row in _rows(sheet)}
    # The streaming reader tells nothing of merged cells, nor which empty cells hold a formula.
    xml = archive.read(sheet._worksheet_path)
    if _FORMULA.search(xml):
        formulas = next(other for other in _open(content, False) if other.title == sheet.title)
        for number, row in _rows(formulas):
            for column, cell in enumerate(row):
                if cell.data_type == "f" and rows[number][column] is None:
                    rows[number][column] = _NOT_CALCULATED
    rows = {number: row for number, row in rows.items() if not all(map(is_blank, row))}
    _fill_merged(rows, xml)
    return Sheet(rows, sheet.title)


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the error {value}", "Mend its formula")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _DATE
    return _number(value, cell.number_format) if cell.data_type == "n" else value


def _number(value: float, number_format: str) -> float | Formatted:
    positive = number_format.partition(";")[0]
    if "%" in _LITERAL.sub("", positive):
        return Formatted(float(f"{value * 100:.15g}"), "%")
    unit = "".join(map("".join, _LITERAL.findall(positive))).strip()
    return Formatted(value, unit) if unit and units.readings(unit) else value


def _fill_merged(rows: dict[int, list[Any]], xml: bytes) -> None:
    """A cell merged downwards holds for each of its rows."""
    filled = 0
    for merged in _MERGED.findall(xml):
        column, top, _, bottom = (bound or 0 for bound in range_boundaries(merged.decode()))
        filled += bottom - top
        if filled > limits.TABLE_CELLS:
            raise too_large(filled, "merged cells", limits.TABLE_CELLS)
        if column > min(len(rows.get(top, ())), limits.TABLE_COLUMNS):
            continue
        for row in filter(None, map(rows.get, range(top + 1, bottom + 1))):
            row += [None] * (column - len(row))
            row[column - 1] = rows[top][column - 1]
