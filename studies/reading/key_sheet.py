"""A workbook that was written in Ukrainian or Russian is read by the keys in its hidden sheet.

Each row of that sheet has a heading, a text under that heading or none, and the key that it stands for. So
the workbook stays readable when a later version translates otherwise.
"""

from dataclasses import replace
from typing import Any

from crankpress.studies.reading.sheets import Sheet

KEY_SHEET = "crankpress keys"


def with_keys(sheet: Sheet, key_sheet: Sheet) -> Sheet:
    """Whatever the user has added or typed over stays as it is."""
    keys = {(row[0], row[1] or ""): row[2] for row in key_sheet.rows.values() if len(row) > 2}
    # The user may have put a title above the headings.
    top = max(sheet.rows, key=lambda number: _headings_in(sheet.rows[number], keys), default=None)
    if top is None or _headings_in(sheet.rows[top], keys) < 2:
        return sheet
    headings = dict(enumerate(sheet.rows[top]))
    rows = {
        number: [
            keys.get((headings.get(index), "" if number == top else cell), cell)
            if number >= top and cell and isinstance(cell, str)
            else cell
            for index, cell in enumerate(cells)
        ]
        for number, cells in sheet.rows.items()
    }
    return replace(sheet, rows=rows)


def _headings_in(cells: list[Any], keys: dict[tuple[Any, Any], Any]) -> int:
    return sum(isinstance(cell, str) and (cell, "") in keys for cell in cells)
