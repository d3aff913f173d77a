"""A table of presses: a brief in each row, with flat keys for columns."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from crankpress.studies.brief import keys
from crankpress.studies.brief.brief import Brief
from crankpress.studies.brief.reader import Reader
from crankpress.studies.reading.documents import Document
from crankpress.studies.reading.fields import Cell
from crankpress.studies.reading.problems import InputError, Problem
from crankpress.studies.reading.tables import Row, read_table

_RANGE = re.compile(r"\.{2,3}|…")


@dataclass(frozen=True)
class PressRow:
    """A row's brief as ``Brief.to_dict`` gives it, or None and the row's problems."""

    place: str
    name: str
    brief: dict[str, Any] | None
    problems: tuple[Problem, ...] = ()


def read_press_table(path: str | os.PathLike[str]) -> list[PressRow]:
    """Each row of a CSV or XLSX table, in order. Only a fault of the whole file raises ``InputError``."""
    path = Path(path)
    return [_press_row(row, path) for row in read_table(path, keys.FLAT.values(), keys.REQUIRED)]


def _press_row(row: Row, path: Path) -> PressRow:
    try:
        name = keys.PRESS["name"].read(row.cells.get("name", ""))
    except InputError:
        name = ""
    if row.problem:
        return PressRow(row.place, name, None, (row.problem,))
    tables: dict[str, dict[str, Any]] = {"press": {}}
    places: dict[tuple[str, ...], str] = {(): row.place}
    for key, cell in row.cells.items():
        table = keys.find_key(key)[0]
        tables.setdefault(table, {})[key] = _several(key, cell) if key in keys.DESIGN else cell
        places[table, key] = cell.place
    try:
        brief = Brief(*Reader(Document(tables, str(path), places), path.parent).read())
    except InputError as error:
        return PressRow(row.place, name, None, error.problems)
    return PressRow(row.place, name, brief.to_dict())


def _several(key: str, cell: Cell) -> Any:
    """A design variable's cell may hold a list, "8; 10", or a range, "120..160"."""
    if not isinstance(cell.value, str) or cell.fault:
        return cell
    if len(ends := _RANGE.split(cell.value)) == 2:
        return {
            end: replace(cell, value=text)
            for end, text in zip(("min", "max"), ends, strict=True)
            if text.strip()
        }
    items = re.split(r"[;|]" if keys.DESIGN[key].is_numeric else r"[;|,]", cell.value)
    return [replace(cell, value=text) for text in items]
