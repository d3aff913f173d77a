"""An XLSX workbook's visible sheets, with the values that Excel shows in them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cache
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape

from crankpress.studies.reading import limits
from crankpress.studies.reading.key_sheet import KEY_SHEET, with_keys
from crankpress.studies.reading.number_formats import shown_number
from crankpress.studies.reading.problems import InputError, refusal
from crankpress.studies.reading.sheets import Sheet, Unreadable, is_blank, too_large

_EXCEL_ROWS = 2**20
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
# The end of a formula that no value follows.
_UNCALCULATED = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)(?!\s*<(?:\w+:)?v>[^<])")
_PREFIX = re.compile(rb"<(\w+:)?(?:worksheet|sst)[\s>]")
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_TRANSITIONAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"
_DATE = Unreadable("Excel has made a date of this value", "Format the cell as a number and type it again")
_NOT_CALCULATED = Unreadable("the formula has no stored result", "Open the workbook in Excel and save it")


def workbook_sheets(content: bytes, size: limits.Size) -> list[Sheet]:
    """Raises ``InputError``."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which are not read here.
            warnings.simplefilter("ignore")
            return _visible_sheets(_transitional(content, size), size)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything inside openpyxl.
        raise refusal("this is not a readable XLSX workbook", "Save it again as .xlsx or as CSV") from error


def _visible_sheets(content: bytes, size: limits.Size) -> list[Sheet]:
    formulas = cache(lambda: _open(content, False))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        found = []
        for index, sheet in enumerate(_open(content, True)):
            if sheet.sheet_state == "visible" or sheet.title == KEY_SHEET:
                # The streaming reader tells nothing of merged cells, nor which empty cells hold a formula.
                xml = archive.read(sheet._worksheet_path)
                found.append(
                    _sheet(sheet, formulas()[index] if _UNCALCULATED.search(xml) else None, xml, size)
                )
    if keys := next((sheet for sheet in found if sheet.name == KEY_SHEET), None):
        return [with_keys(sheet, keys) for sheet in found if sheet is not keys]
    return found


def _open(content: bytes, values: bool) -> list[Any]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)
    return list(book.worksheets)


def _transitional(content: bytes, size: limits.Size) -> bytes:
    """The workbook in the one dialect that openpyxl knows. Strict Open XML differs in its namespaces."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _refuse_oversized(archive, size)
        if _STRICT not in archive.read("_rels/.rels"):
            return content
        with zipfile.ZipFile(rewritten := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, _STRICT_NAMESPACE.sub(_TRANSITIONAL_NAMESPACE, archive.read(name)))
    return rewritten.getvalue()


def _refuse_oversized(archive: zipfile.ZipFile, size: limits.Size) -> None:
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
    if rows > (most := max(size.rows, limits.TABLE_ROWS)) + 2 * limits.TITLE_ROWS:
        raise too_large(rows, "rows, counting those that are only formatted", most)
    if max(cells, texts) > size.cells:
        raise too_large(max(cells, texts), "cells, counting those that are only formatted", size.cells)


def _rows(sheet: Any, size: limits.Size) -> Iterator[tuple[int, tuple[Any, ...]]]:
    # Some programs declare a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _EXCEL_ROWS or cells > size.cells:
            raise refusal(f"the sheet {sheet.title} spans more than the limit of {size.cells} cells")
        if row:
            yield number, row


def _sheet(sheet: Any, formulas: Any, xml: bytes, size: limits.Size) -> Sheet:
    rows = {number: [_value(cell) for cell in row] for number, row in _rows(sheet, size)}
    for number, row in _rows(formulas, size) if formulas else ():
        for column, cell in enumerate(row):
            if cell.data_type == "f" and rows[number][column] is None:
                rows[number][column] = _NOT_CALCULATED
    rows = {number: row for number, row in rows.items() if not all(map(is_blank, row))}
    merged = [[bound or 0 for bound in range_boundaries(each.decode())] for each in _MERGED.findall(xml)]
    _fill_merged(rows, merged)
    spans = ((top, left - 1, right - 1) for left, top, right, _ in merged if right > left)
    return Sheet(rows, sheet.title, spans=tuple(spans))


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the error {value}", "Mend its formula")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _DATE
    if isinstance(value, str):
        # Excel stores a carriage return as _x000D_.
        return unescape(value).replace("\r\n", "\n").replace("\r", "\n")
    return shown_number(value, cell.number_format) if cell.data_type == "n" else value


def _fill_merged(rows: dict[int, list[Any]], merged: list[list[int]]) -> None:
    """A cell merged downwards holds for each of its rows."""
    filled = 0
    for column, top, _, bottom in merged:
        filled += bottom - top
        if filled > limits.TABLE_CELLS:
            raise too_large(filled, "merged cells", limits.TABLE_CELLS)
        if column > min(len(rows.get(top, ())), limits.TABLE_COLUMNS):
            continue
        for row in filter(None, map(rows.get, range(top + 1, bottom + 1))):
            row += [None] * (column - len(row))
            row[column - 1] = rows[top][column - 1]
