"""The cases of a sweep, from a table's rows or from every combination of a brief's [sweep] values."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crankpress.model.basics.units import KN
from crankpress.studies.arguments import brief_to_search
from crankpress.studies.brief import Brief, PressRow, PressTable, keys, read_brief, reverse_load
from crankpress.studies.brief.operations import TABLE as OPERATIONS
from crankpress.studies.brief.reader import Reader
from crankpress.studies.brief.standards import KEY as STANDARDS
from crankpress.studies.brief.standards import Standards
from crankpress.studies.reading import limits
from crankpress.studies.reading.documents import Document, read_document
from crankpress.studies.reading.frames import is_frame
from crankpress.studies.reading.names import skeleton
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal
from crankpress.studies.results.data import single_design
from crankpress.studies.sweeps import operations
from crankpress.studies.sweeps.axes import Axis, read_axis
from crankpress.studies.sweeps.method import TASKS, Method

MOST_CASES = 1_000_000

_IN_MEMORY = limits.Size(rows=MOST_CASES, cells=MOST_CASES * limits.TABLE_COLUMNS)
_BRIEF_SUFFIXES = (".toml", ".json")
_VALUE_TABLES = ("press", "design", "limits", "assumptions")


@dataclass(frozen=True)
class Case:
    """One press, counted from 1. ``brief`` is ``Brief.to_dict`` without the name, or None with a ``problem``.

    ``given`` holds its values by flat key, as numbers (the force in kN) or as text. ``notes`` holds
    what its row or its files say beside them.
    """

    number: int
    name: str
    given: dict[str, Any]
    brief: dict[str, Any] | None = None
    problem: str = ""
    key: str = ""
    notes: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Cases:
    """A sweep's cases, each made when it is asked for. ``swept`` is empty for a table.

    ``asked`` holds the ``task``, the ``objectives`` and a family's ``quantity``, where a brief names them.
    ``notes`` says what was taken from the files, and what was passed over.
    """

    title: str
    count: int
    make: Callable[[int], Case]
    swept: tuple[str, ...] = ()
    asked: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    standards: Standards | None = None

    def case(self, index: int, method: Method) -> Case:
        """A case with its key, or with the reason why the method cannot take it."""
        case = self.make(index)
        if case.brief is None:
            return case
        try:
            brief = read_brief(case.brief)
            (single_design if method.task == "check" else brief_to_search)(brief)
        except InputError as error:
            return replace(case, brief=None, problem=one_line(error))
        if not self.standards:
            return replace(case, key=method.key(case.brief))
        brief = self.standards.applied(brief, sizes=method.task != "check")
        tables, notes = brief.to_dict(), case.notes | {STANDARDS: brief.taken.as_cells()[STANDARDS]}
        return replace(case, brief=tables, key=method.key(tables), notes=notes)


def read_cases(source: Any, standards: Standards | None = None) -> Cases:
    """From a table's file, a DataFrame, a list of rows, or a brief in any form. Raises ``InputError``."""
    if standards is None:
        return _read(source, lambda document: document)
    cases = _read(source, standards.beneath)
    note = f'The standards are those of {standards.name}. The column "note: {STANDARDS}" says what they gave'
    return replace(cases, standards=standards, notes=(*cases.notes, note))


def _read(source: Any, completed: Callable[[Document], Document]) -> Cases:
    if isinstance(source, Brief):
        return _grid(completed(Document(source.to_dict())), Path())
    if isinstance(source, Mapping):
        return _grid(completed(Document(source)), Path())
    if (is_frame(source) or isinstance(source, list | tuple)) and _allowed(len(source)):
        return _table_cases(PressTable(source, _IN_MEMORY, completed))
    if not isinstance(source, str | os.PathLike):
        fix = "Give a table of presses, or a brief with a [sweep] table"
        raise refusal(f"{echo(source)} holds no presses", fix)
    path = Path(source)
    if path.suffix.lower() in _BRIEF_SUFFIXES:
        return _grid(completed(read_document(path)), path.parent)
    return _table_cases(PressTable(path, completed=completed), path.name)


def one_line(error: InputError) -> str:
    return "; ".join(str(error).splitlines())


def _allowed(count: int, file: str = "") -> int:
    if count > MOST_CASES:
        shown = f"{count:,}" if count < 10**18 else f"about 10^{round(math.log10(count))}"
        cause = f"{shown} cases are more than the limit of {MOST_CASES:,}"
        raise refusal(cause, "Sweep fewer values, or take longer steps", file=file)
    return count


def _table_cases(table: PressTable, title: str = "") -> Cases:
    def make(index: int) -> Case:
        row = table[index]
        name = row.name or (row.place if title else f"case {index + 1}")
        if row.brief is None:
            return Case(index + 1, name, {}, problem=one_line(InputError(row.problems)), notes=row.notes)
        return Case(index + 1, name, given_values(row.brief), _nameless(row.brief), notes=row.notes)

    return Cases(title, len(table), make, notes=tuple(table.notes))


def _grid(document: Document, folder: Path) -> Cases:
    axes, asked = _read_sweep(document, folder)
    count = _allowed(math.prod(axis.count for axis in axes), document.file)
    shared = _shared(document, folder, axes)
    base = shared.to_dict()
    title = base["press"].get("name", "")
    is_same_job = not any(axis.key in ("load_graph", reverse_load.KEY) for axis in axes)
    if not is_same_job and reverse_load.KEY in shared.taken.notes:
        del base["press"][reverse_load.KEY]

    # An axis that fits no operation is a fault of the whole sweep.
    own = {axis.key: axis.value(0) for axis in axes if operations.is_of_operations(axis.key)}
    if OPERATIONS not in own:
        operations.with_operation_values(base.get(OPERATIONS, []), own)

    def make(index: int) -> Case:
        values = dict(reversed(list(_combination(axes, index))))
        labels = {key: _label(key, value) for key, value in values.items()}
        name = ", ".join(f"{key} {_shown(key, label)}" for key, label in labels.items())
        given = {
            key: _label(key, base["press"][key]) for key in keys.REQUIRED if key in base["press"]
        } | labels
        notes = values[OPERATIONS].notes if OPERATIONS in values else {}
        if list(values) == [OPERATIONS]:
            name = labels[OPERATIONS]
        try:
            brief = read_brief(_with_values(base, values), folder=folder)
            if is_same_job:
                brief = replace(brief, spec=reverse_load.for_other_force(brief.spec, shared.taken)[0])
        except InputError as error:
            return Case(index + 1, name, given, problem=one_line(error), notes=notes)
        return Case(index + 1, name, given, _nameless(brief.to_dict()), notes=notes | brief.taken.as_cells())

    swept = tuple(axis.key for axis in axes)
    return Cases(title or Path(document.file).name, count, make, swept, asked, tuple(shared.taken.lines()))


def _combination(axes: list[Axis], index: int) -> Iterator[tuple[str, Any]]:
    """From the last axis, which changes fastest, to the first."""
    for axis in reversed(axes):
        index, position = divmod(index, axis.count)
        yield axis.key, axis.value(position)


def _read_sweep(document: Document, folder: Path) -> tuple[list[Axis], dict[str, Any]]:
    problems = Problems(document.file)
    problems.found += document.slips
    axes: dict[str, Axis] = {}
    asked: dict[str, Any] = {}
    table, lines = _table(document, "sweep")
    for typed, given in _flattened(lines):
        key, place = skeleton(typed), document.place(table, typed)
        if key in ("task", "objectives", "quantity"):
            with problems.at(key, place):
                asked[key] = TASKS.read(given) if key == "task" else given
            continue
        if operations.is_line_of_operations(typed, given):
            with problems.at(typed, place):
                axes |= {axis.key: axis for axis in operations.operation_axes(typed, given, folder)}
            continue
        with problems.at(place=place):
            key = keys.find_key(typed)[1]
            with problems.at(key, place):
                if key in axes:
                    raise refusal("the key is given twice", "Keep one")
                axes[key] = read_axis(keys.FLAT[key], given)
    if not axes and not problems.found:
        problems.add(
            "the brief sweeps nothing", "Add a [sweep] table with a line such as stroke = [100, 130]"
        )
    problems.raise_any()
    return list(axes.values()), asked


def _table(document: Document, name: str) -> tuple[str, Mapping[Any, Any]]:
    """A table under whatever spelling it was typed."""
    for typed, content in document.values.items():
        if skeleton(str(typed)) == skeleton(name) and isinstance(content, Mapping):
            return typed, content
    return name, {}


def _flattened(lines: Mapping[Any, Any]) -> Iterator[tuple[str, Any]]:
    """``press.force`` means ``force``."""
    for typed, given in lines.items():
        if typed in _VALUE_TABLES and isinstance(given, Mapping):
            yield from ((str(key), value) for key, value in given.items())
        else:
            yield str(typed), given


def _shared(document: Document, folder: Path, axes: list[Axis]) -> Brief:
    """What all cases share. A force, stroke or rate that is swept need not stand under [press] as well."""
    table, press = _table(document, "press")
    press, typed_keys = dict(press), set()
    for typed in press:
        with suppress(InputError):
            typed_keys.add(keys.find_key(str(typed))[1])
    for axis in axes:
        if axis.key in keys.REQUIRED and axis.key not in typed_keys:
            press[axis.key] = _stand_in(axis)
    tables = {name: each for name, each in document.values.items() if name != _table(document, "sweep")[0]}
    for name in [name for name in tables if operations.is_table(name)]:
        if operations.stand_ins(axes):
            raise refusal(
                "a table of parts replaces the brief's operations", "Keep one of the two", key=OPERATIONS
            )
        tables[name] = operations.with_first_values(tables[name], axes)
    tables |= operations.stand_ins(axes)
    return Brief(*Reader(replace(document, values=tables | {table: press}), folder).read())


def _stand_in(axis: Axis) -> Any:
    """The largest sound value of a few: the other values of a press are the least likely to contradict it."""
    values = [axis.value(index) for index in (0, axis.count // 2, axis.count - 1)]
    sound = []
    for value in values:
        with suppress(InputError):
            sound.append((keys.FLAT[axis.key].read(value), value))
    return max(sound, key=lambda pair: pair[0])[1] if sound else values[0]


def _with_values(base: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {name: dict(table) for name, table in base.items() if name != OPERATIONS}
    own = {key: value for key, value in values.items() if operations.is_of_operations(key)}
    if OPERATIONS in base:
        tables[OPERATIONS] = operations.with_operation_values(base[OPERATIONS], own)
    for typed, value in values.items():
        if typed in own:
            continue
        table, key = keys.find_key(typed)
        tables.setdefault(table, {})[key] = value.tolist() if hasattr(value, "tolist") else value
    return tables


def _nameless(brief: Mapping[str, Any]) -> dict[str, Any]:
    """A name changes no answer, so a renamed press is not computed again."""
    return {**brief, "press": {key: value for key, value in brief["press"].items() if key != "name"}}


def given_values(brief: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: _label(key, value)
        for table in _VALUE_TABLES
        for key, value in brief.get(table, {}).items()
        if key != "name" and key not in keys.ATTACHED
    }


def _label(key: str, value: Any) -> Any:
    """A value as a table's cell: a number, a flag or text. One that cannot be read stays as it was typed."""
    if isinstance(value, PressRow):
        return operations.part_name(value)
    if isinstance(value, Mapping):
        return f"{value.get('min', '')}..{value.get('max', '')}"
    if isinstance(value, list | tuple):
        return "; ".join(_shown(key, _label(key, item)) for item in value)
    try:
        read = operations.field_of(key).read(value)
    except InputError:
        return str(value)
    if isinstance(read, float):
        read = read / KN if operations.field_of(key).is_force else read
        return int(read) if read.is_integer() else read
    return read


def _shown(key: str, label: Any) -> str:
    if isinstance(label, bool):
        return str(label).lower()
    return f"{label} kN" if operations.field_of(key).is_force and not isinstance(label, str) else str(label)
