"""Operations in a sweep: their keys as axes, a table of parts as one axis, and their results' columns."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from crankpress.model.operations.kinds import KEYS, OF_ANY_KIND
from crankpress.studies.brief import PressRow, PressTable, keys
from crankpress.studies.brief.attachments import table_source
from crankpress.studies.brief.operation_keys import FIELDS, KEY_NAMES, KINDS
from crankpress.studies.brief.operations import TABLE, TABLE_NAMES
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import Names, skeleton
from crankpress.studies.reading.problems import InputError, echo, refusal
from crankpress.studies.sweeps.axes import Axis, read_axis

_OF_VERDICT = ("allowed", "limited_by", "highest_rate_rpm", "highest_single_rate_rpm")
COLUMNS = (*_OF_VERDICT, "peak_kn", "work_j", "operations")

_PARTS = Field(TABLE, "A table of parts", "text")
_TABLE = Names("table", [TABLE], TABLE_NAMES)


def field_of(key: str) -> Field:
    """Of a flat key, of a table of parts, or of an operation's key such as ``disc.thickness``."""
    return keys.FLAT.get(key) or (_PARTS if key == TABLE else FIELDS[key.rpartition(".")[2]])


def is_of_operations(key: str) -> bool:
    return key not in keys.FLAT


def is_table(typed: object) -> bool:
    return bool(_TABLE.find(str(typed)))


def _is_group(given: Any) -> bool:
    """TOML reads ``disc.thickness`` as a table ``disc``."""
    return isinstance(given, Mapping) and bool(given) and all(KEY_NAMES.find(str(key)[:200]) for key in given)


def is_line_of_operations(typed: str, given: Any) -> bool:
    """A key that a press has too, such as ``reverse_load``, is the press's unless an operation is named."""
    owner, _, last = typed.rpartition(".")
    key = KEY_NAMES.find(last[:200])
    return is_table(typed) or _is_group(given) or bool(key and (owner or key not in keys.FLAT))


def operation_axes(typed: str, given: Any, folder: Path) -> list[Axis]:
    """The axes of such a line of [sweep]. Raises ``InputError``."""
    if _is_group(given):
        return [
            axis for key, each in given.items() for axis in operation_axes(f"{typed}.{key}", each, folder)
        ]
    if _TABLE.find(typed):
        return [_parts_axis(given, folder)]
    owner, _, last = typed.rpartition(".")
    key = KEY_NAMES.read(last[:200])
    is_of_all = (not owner or _TABLE.find(owner)) and key not in keys.FLAT
    return [read_axis(replace(FIELDS[key], name=key if is_of_all else f"{owner}.{key}"), given)]


def _parts_axis(given: Any, folder: Path) -> Axis:
    table = PressTable(table_source(given, folder, '"parts.csv"'), only_parts=True)
    return Axis(TABLE, len(table), table.__getitem__)


def part_name(row: PressRow) -> str:
    return row.name or row.place


def stand_ins(axes: list[Axis]) -> dict[str, Any]:
    """The operations with which a brief that has only a table of parts is read: its first sound row."""
    for axis in (axis for axis in axes if axis.key == TABLE):
        rows = (axis.value(index) for index in range(axis.count))
        if sound := next((row for row in rows if row.brief), None):
            return {TABLE: sound.brief[TABLE]}
        raise InputError(axis.value(0).problems)
    return {}


def with_operation_values(
    operations: list[dict[str, Any]], values: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """A brief's operations with one case's values in them. Raises ``InputError``."""
    if row := values.get(TABLE):
        if row.brief is None:
            raise InputError(row.problems)
        operations = row.brief[TABLE]
    changed = [dict(each) for each in operations]
    for axis, value in values.items():
        if axis != TABLE:
            for operation in _having(changed, axis):
                operation[axis.rpartition(".")[2]] = value.tolist() if hasattr(value, "tolist") else value
    return changed


def _having(operations: list[dict[str, Any]], axis: str) -> list[dict[str, Any]]:
    """The operations that an axis is for."""
    owner, _, key = axis.rpartition(".")
    if not operations:
        raise refusal("the brief has no operation", "Add an [[operation]] table", key=axis)
    if owner and not _TABLE.find(owner):
        named = [each for each in operations if skeleton(each.get("name", "")) == skeleton(owner)]
        if not named:
            names = ", ".join(echo(each["name"]) for each in operations if "name" in each)
            raise refusal(
                f"no operation is named {echo(owner)}",
                f"Choose from: {names}" if names else "Name one",
                key=axis,
            )
        return named
    if not (having := [each for each in operations if key in (*OF_ANY_KIND, *KEYS[each["kind"]])]):
        raise refusal("no operation of the brief has this key", "Sweep another", key=axis)
    return having


def with_first_values(operations: Any, axes: list[Axis]) -> Any:
    """Operations as they were typed, with a value of each key that is swept and need not stand there too."""

    def filled(operation: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
        yield from operation.items()
        known = {KEY_NAMES.find(str(key)[:200]): value for key, value in operation.items()}
        kind = KINDS.find(str(known.get("kind")))
        for axis in (axis for axis in axes if is_of_operations(axis.key) and axis.key != TABLE):
            owner, _, key = axis.key.rpartition(".")
            is_own = not owner or _TABLE.find(owner) or skeleton(owner) == skeleton(str(known.get("name")))
            if kind and is_own and key not in known and key in KEYS[kind]:
                known[key] = axis.value(0)
                yield key, known[key]

    listed = [operations] if isinstance(operations, Mapping) else operations
    if not isinstance(listed, list | tuple) or not all(isinstance(each, Mapping) for each in listed):
        return operations
    return [dict(filled(each)) for each in listed]


def result_cells(operations: list[dict[str, Any]]) -> dict[str, Any]:
    """Of several operations: the first that is not allowed, or else the one nearest to its highest rate."""
    if not operations:
        return {}

    def spare(each: Mapping[str, Any]) -> tuple[bool, float]:
        return each["allowed"] is not False, (each["highest_rate_rpm"] or 0) / each["parts_per_minute"]

    telling = min(operations, key=spare)
    return {key: telling[key] for key in _OF_VERDICT} | {
        "peak_kn": round(max(each["peak_kn"] for each in operations), 2),
        "work_j": round(max(each["total_work_j"] for each in operations), 2),
        "operations": "; ".join(each["name"] for each in operations),
    }
