"""A table of presses: a brief in each row or column, with flat keys or a maker's words for headings."""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crankpress.studies.brief import keys, operations
from crankpress.studies.brief.brief import Brief
from crankpress.studies.brief.operation_keys import FIELDS, KINDS
from crankpress.studies.brief.reader import Reader
from crankpress.studies.brief.vocabulary import NOT_KEPT, PHRASES, RESULT_COLUMNS
from crankpress.studies.reading import limits
from crankpress.studies.reading.cells import ends_of, items_of
from crankpress.studies.reading.columns import choose_columns, refuse_mistyped
from crankpress.studies.reading.documents import Document
from crankpress.studies.reading.fields import Cell, Field
from crankpress.studies.reading.headers import Column
from crankpress.studies.reading.headings import Headings
from crankpress.studies.reading.names import nearest
from crankpress.studies.reading.numerals import DecimalMark
from crankpress.studies.reading.problems import InputError, Problem, Problems, echo, refusal
from crankpress.studies.reading.sheets import is_filled
from crankpress.studies.reading.tables import Row, Table, in_a_line
from crankpress.studies.reading.text import tidy

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]{0,9})[.,][0-9]{1,9}")
_EARLIER = "note: earlier "
_BOUGHT = ("clutches", "clutch_unit")
_OF_A_PART = ("kind",)
_MOTOR = ("motor_power", "motor_speed")


@dataclass(frozen=True)
class PressRow:
    """A row's brief as ``Brief.to_dict`` gives it, or None and the row's problems.

    ``notes`` holds its cells that give no value of ours, by their headings.
    """

    place: str
    name: str
    brief: dict[str, Any] | None
    problems: tuple[Problem, ...] = ()
    notes: dict[str, Any] = field(default_factory=dict)


class PressTable:
    """A CSV or XLSX file, a DataFrame or a list of rows. Only a fault of the whole raises ``InputError``.

    ``notes`` says what was passed over. ``completed`` may add to each row's values before they are read.
    In a table of parts each row has one operation, and needs no press; with ``only_parts`` it may have none.
    """

    def __init__(
        self,
        source: Any,
        size: limits.Size = limits.PRESSES,
        completed: Callable[[Document], Document] = lambda row: row,
        *,
        only_parts: bool = False,
    ) -> None:
        self._completed = completed
        source = Path(source) if isinstance(source, str | os.PathLike) else source
        self._folder = source.parent if isinstance(source, Path) else Path()
        table = self._table = _parts_table(source, size, {}) if only_parts else _either_table(source, size)
        self._of_parts = "kind" in table.headings.fields
        required = _OF_A_PART if self._of_parts else keys.REQUIRED
        self._is_results = {"status", "binding_check"} <= {column.heading for column in table.columns}
        if self._is_results and any(column.heading == "operations" for column in table.columns):
            fix = 'Check each case\'s design.toml, or sweep the brief with task = "check"'
            raise refusal("these results do not hold their operations", fix, file=table.problems.file)
        if self._is_results:
            # Its figures, which become notes, show its decimal mark.
            if table.marks(table.columns) == {"."}:
                table.decimal = "."
            table.columns = [
                replace(column, heading=_EARLIER + column.heading, match=None)
                if column.heading in RESULT_COLUMNS.split("|")
                else column
                for column in table.columns
            ]
        # Beside no other size of a design, a motor is the one that its maker fits, not one that we must use.
        has_design = any(column.name in keys.DESIGN and column.name not in _MOTOR for column in table.columns)
        ours = [column for column in table.columns if has_design or not _is_motor_in_words(column)]
        ours = [column for column in ours if not _is_makers_clutch(table, column)]
        self._chosen = choose_columns(table, required, ours)
        harmless = {*self._chosen, "motors", *_BOUGHT, *(() if has_design else _MOTOR)}
        refuse_mistyped(table, table.headings.fields.keys() - harmless)
        table.problems.raise_any()
        self._carried = table.others(self._chosen.values())
        repeats = table.repeat(self._chosen.values(), required)
        self._rows = list(table.rows(self._chosen))
        if not self._rows:
            raise refusal(
                "there is no row under the header", "Add one", file=table.problems.file, place=table.place()
            )
        self._refuse_columns()
        self.notes = [*self._notes(), *repeats]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: int) -> PressRow:
        row = self._rows[index]
        try:
            name = keys.PRESS["name"].read(row.cells.get("name", ""))
        except InputError:
            name = ""
        notes = self._carried_cells(row)
        try:
            brief = self._brief(row)
        except InputError as error:
            return PressRow(row.place, name, None, error.problems, notes)
        return PressRow(row.place, name, brief.to_dict(), (), notes | brief.taken.as_cells())

    def _refuse_columns(self) -> None:
        """A fault that every row has is its column's, and is told once."""
        shared: dict[tuple[str, ...], Problem] | None = None
        for row in self._rows if len(self._rows) > 1 else ():
            try:
                self._brief(row)
                return
            except InputError as error:
                own = {problem.kind: problem for problem in error.problems}
            shared = own if shared is None else {kind: shared[kind] for kind in shared if kind in own}
            if not shared:
                return
        if shared:
            raise InputError(
                replace(each, cause=f"{each.cause} (likewise in every row)") for each in shared.values()
            )

    def _brief(self, row: Row) -> Brief:
        problems = Problems(self._table.problems.file)
        problems.found += [row.problem] if row.problem else self._stray_cells(row)
        problems.raise_any()
        tables: dict[str, dict[str, Any]] = {"press": {}}
        places: dict[tuple[str, ...], str] = {(): row.place}
        part = {key: cell for key, cell in row.cells.items() if self._of_parts and key in FIELDS}
        if self._of_parts:
            tables[operations.TABLE] = part
            places |= {(operations.TABLE, key): cell.place for key, cell in part.items()}
        for key, cell in row.cells.items():
            if key in part:
                continue
            with problems.at(key, cell.place):
                for name, value in _values(key, cell, row).items():
                    table = keys.find_key(name)[0]
                    tables.setdefault(table, {})[name], places[table, name] = value, cell.place
        problems.raise_any()
        return Brief(*Reader(self._completed(Document(tables, problems.file, places)), self._folder).read())

    def _stray_cells(self, row: Row) -> list[Problem]:
        table, used = self._table, [column.index for column in self._chosen.values()]
        stray = (column for column in table.unheaded if column.index > table.columns[0].index)
        cells = filter(None, (table.cell(row.number, column) for column in stray if column.index not in used))
        fix = 'Head the column with a key or with "note"'
        return [
            Problem(
                f"{echo(cell.value)} stands in a column with no heading",
                fix,
                "",
                table.problems.file,
                cell.place,
            )
            for cell in cells
        ]

    def _carried_cells(self, row: Row) -> dict[str, Any]:
        notes: dict[str, Any] = {}
        for column in self._carried:
            (value,) = self._table.values(column, [row.number])
            if is_filled(value):
                is_repeated = sum(other.heading == column.heading for other in self._carried) > 1
                heading = f"{column.heading} {column.index + 1}" if is_repeated else column.heading
                notes[heading] = _note(value, self._table.decimal)
        return notes

    def _notes(self) -> list[str]:
        worded = [
            f"{name} from {echo(column.heading)}"
            for name, column in self._chosen.items()
            if column.heading.casefold().partition(" (")[0] != name
        ]
        notes = [f"Read: {', '.join(worded)}"] if worded else []
        if self._is_results:
            notes.append("These are a sweep's results. A key that has no column here takes its default")
        if carried := [echo(each.heading) for each in self._carried if not each.heading.startswith(_EARLIER)]:
            notes.append(f"Carried along as notes: {in_a_line(carried)}")
        for column in self._table.columns:
            if _is_motor_in_words(column):
                fixes = self._chosen.get(column.name) == column
                does = (
                    f"fixes {column.name}" if fixes else f"is the maker's; to fix ours, head it {column.name}"
                )
                notes.append(f"{echo(column.heading)} {does}")
        return notes + self._table.passed_over([*self._chosen.values(), *self._carried])


def read_press_table(source: Any) -> list[PressRow]:
    """Each row of a table, in order. Only a fault of the whole raises ``InputError``."""
    table = PressTable(source)
    return [table[index] for index in range(len(table))]


def _parts_table(source: Any, size: limits.Size, others: Mapping[str, Field]) -> Table:
    return Table(
        source, Headings({**others, **FIELDS}.values(), PHRASES if others else None), _OF_A_PART, size
    )


def _either_table(source: Any, size: limits.Size) -> Table:
    """Beside a whole press, only a column headed "kind" makes a table of parts: any other may be a note."""
    try:
        presses = Table(source, Headings(keys.FLAT.values(), PHRASES), keys.REQUIRED, size)
    except InputError:
        with suppress(InputError):
            if _names_operations(parts := _parts_table(source, size, keys.FLAT)):
                return parts
        raise
    is_whole = set(keys.REQUIRED) <= {column.name for column in presses.columns}
    if is_whole and not any(column.heading.casefold() == "kind" for column in presses.columns):
        return presses
    with suppress(InputError):
        if _names_operations(parts := _parts_table(source, size, keys.FLAT)):
            return parts
    return presses


def _names_operations(table: Table) -> bool:
    kinds = [text for column in table.columns if column.name == "kind" for text in table.texts(column)]
    has_load = any(column.name in ("thickness", "load_graph") for column in table.columns)
    return has_load and any(KINDS.find(text[:200]) for text in kinds)


def _note(value: Any, decimal: DecimalMark) -> Any:
    """A number is one whether a file or a DataFrame held it. All else is text."""
    if type(value) in (int, float) and abs(value) < 1e15:
        return value
    text = tidy(str(value)[: limits.VALUE_LENGTH])
    if _WHOLE.fullmatch(text):
        return int(text)
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) and (decimal or ".") in text else text


def _is_motor_in_words(column: Column) -> bool:
    return column.name in _MOTOR and not column.heading.casefold().startswith(column.name)


def _is_makers_clutch(table: Table, column: Column) -> bool:
    """A catalogue's "Air friction" or "Wet" is none of our kinds. Under the key itself it is a fault."""
    names = keys.PRESS["clutch"].names
    if column.name in _BOUGHT and column.heading != column.name:
        tables = (each for each in table.columns if each.name == "clutches")
        return not any(re.search(r"\.[a-z]+$", text, re.I) for each in tables for text in table.texts(each))
    if column.name != "clutch" or column.heading == "clutch" or not names:
        return False
    return not any(nearest(text[:200], names.spellings) for text in table.texts(column))


def _values(key: str, cell: Cell, row: Row) -> dict[str, Any]:
    """A design variable's cell may hold a list or a range, and the stroke's a range."""
    one = keys.FLAT[key]
    if isinstance(cell.value, str) and cell.value == NOT_KEPT:
        raise refusal("the results do not hold this table", "Write the path of its file in the column")
    if cell.fault or key in keys.ATTACHED:
        return {key: cell}
    if not isinstance(cell.value, str):
        if key in keys.DESIGN and isinstance(cell.value, list):
            return {key: [replace(cell, value=item) for item in cell.value]}
        if key in keys.DESIGN and isinstance(cell.value, dict):
            return {
                key: {
                    end: item if item is None else replace(cell, value=item)
                    for end, item in cell.value.items()
                }
            }
        return {key: cell.value if not (one.is_numeric and cell.unit) else cell}
    ends = ends_of(cell) if one.is_numeric else None
    if key in keys.DESIGN:
        return {key: ends or items_of(cell, one.is_numeric)}
    if not ends or len(ends) < 2:
        return {key: cell}
    if key != "stroke":
        low, high = (end.value.strip() for end in ends.values())
        fix = f"Which end is meant? Write {low} or {high}, or a row for each"
        raise refusal(f"{echo(cell.value)} is a range", fix)
    if "least_stroke" in row.cells:
        raise refusal("a range gives the least stroke, which has a column too", "Keep one")
    return dict(
        zip(
            ("least_stroke", "stroke"),
            sorted(ends.values(), key=keys.PRESS["least_stroke"].read),
            strict=True,
        )
    )
