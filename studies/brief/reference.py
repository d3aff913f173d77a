"""Writes the tables of ``docs/brief.md``, and ``docs/brief.schema.json``, from the definitions.

Run ``python -m crankpress.studies.brief.reference docs`` after changing a key, a setting or an example.
"""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import materials, settings
from crankpress.model.operations.kinds import KEYS
from crankpress.model.operations.operation import SHEET_MATERIALS
from crankpress.model.press.press_types import PRESS_TYPES
from crankpress.model.press.variables import stage_of
from crankpress.studies.brief import example_names, keys, read_example, record
from crankpress.studies.brief.attachments import ATTACHMENTS
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.operations import MOST_OPERATIONS
from crankpress.studies.brief.schema import json_schema
from crankpress.studies.reading import limits
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.quantities import USUAL_UNITS

_GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
# What stands in for a key of [press] whose default is None.
_WHEN_LEFT_OUT = {
    **dict.fromkeys(keys.REQUIRED, "required, or proposed for the operations"),
    **dict.fromkeys(("motors", "bearings"), "built in"),
    **dict.fromkeys(("name", "nominal_underrun", "least_stroke", "work", "clutches"), ""),
    "type": "by force",
    "cranks": "by scheme",
    **dict.fromkeys(("slide_mass", "table_width", "table_depth"), "by type and force"),
    "continuous": "by type and rate",
}


def refreshed_page(page: str) -> str:
    """The page with each of its marked tables made anew."""
    tables = _tables()
    return _GENERATED.sub(lambda match: match[1] + tables[match[2]] + match[3], page)


def schema_text() -> str:
    """The schema with a line for each key, so that a change reads well in a diff."""
    return _json(json_schema(), 0) + "\n"


def _json(value: object, depth: int) -> str:
    flat = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict) or "description" in value or len(flat) < 300:
        return flat
    lines = (f"{'  ' * (depth + 1)}{_json(key, 0)}: {_json(item, depth + 1)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{'  ' * depth}}}"


def _tables() -> dict[str, str]:
    return {
        "press": _table("Key|Meaning|Values|Default", map(_press_row, keys.PRESS.values())),
        "operation": _table("Key|Meaning|Values|For", map(_operation_row, FIELDS.values())),
        "sheet_materials": _table(
            "Material|Rm, MPa|τ, MPa|Penetration|Contact speed, m/s|Also typed",
            map(_sheet_row, SHEET_MATERIALS.values()),
        ),
        "design": _table("Key|Symbol|Meaning|Values", _design_rows()),
        "limits": _settings("limits"),
        "assumptions": _settings("assumptions"),
        "retired": _table("Key|Why it has no effect", _retired_rows()),
        "by_type": _by_type(),
        "materials": _table("Key|Also typed|For|Price index", map(_material_row, keys.PRICED.keys)),
        "units": _table(
            "Kind|Usual units", ((kind.split(" ", 1)[1], usual) for kind, usual in USUAL_UNITS.items())
        ),
        "headings": _table(
            "Key|Other headings",
            ((f"`{name}`", ", ".join(field.titles)) for name, field in keys.FLAT.items() if field.titles),
        ),
        "examples": _table("Example|Type|Force|Stroke, mm|Rate, 1/min", map(_example_row, example_names())),
        "sizes": _table("What|At most", _size_rows()),
        "record": _table(
            "Column|Meaning|Other headings",
            ((f"`{each.name}`", each.description, ", ".join(each.titles)) for each in record.COLUMNS),
        ),
        "options": _table("Key|Meaning", ((f"`{key}`", meaning) for key, meaning in record.OPTIONS.items())),
    } | {
        name: _table(
            "Column|Meaning|Values|Needed|Other headings",
            (
                (
                    f"`{f.name}`",
                    f.description,
                    f.allowed,
                    "yes" * (f.name in table.required),
                    ", ".join(f.titles),
                )
                for f in table.fields
            ),
        )
        for name, table in ATTACHMENTS.items()
        if name != "load_graph"
    }


def _table(header: str, rows: Iterable[Iterable[object]]) -> str:
    columns = header.split("|")
    lines = [columns, ["---"] * len(columns), *rows]
    return "".join("| " + " | ".join(map(str, cells)) + " |\n" for cells in lines)


def _press_row(field: Field) -> tuple[str, ...]:
    default = keys.PRESS_DEFAULTS[field.name]
    shown = _WHEN_LEFT_OUT.get(field.name, "by type" if default is None else str(default).lower())
    values = "a file, or rows" if field.name in ATTACHMENTS else field.allowed
    return f"`{field.name}`", field.description, values, shown


def _operation_row(field: Field) -> tuple[str, ...]:
    kinds = ", ".join(kind for kind, own in KEYS.items() if field.name in own) or "all"
    return (
        f"`{field.name}`",
        field.description,
        "a file, or rows" if field.name in ATTACHMENTS else field.allowed,
        kinds,
    )


def _sheet_row(row: dict[str, str]) -> tuple[str, ...]:
    key, *figures, names = row.values()
    return f"`{key}`", *figures, names.replace(";", ", ")


def _design_rows() -> Iterable[tuple[str, ...]]:
    for name, field in keys.DESIGN.items():
        listed = "a name in `clutches`" if name == "clutch_unit" else "a series of the bearings in use"
        values = field.allowed if field.names or field.is_numeric else listed
        if stage_of(name) <= 1:
            key = f"`{name}`, `_2`, `_3`" if stage_of(name) else f"`{name}`"
            meaning = field.description.removesuffix(", stage 1")
            yield key, VARIABLES[name].symbol, meaning, "as under `[press]`" if name == "scheme" else values


def _settings(section: str) -> str:
    return _table(
        "Key|Meaning|Default|Range|Mark",
        (
            (
                f"`{name}`",
                setting.description,
                "by type" if setting.default == "type" else setting.default,
                keys.SETTINGS[name].allowed,
                "[P], [A]" if setting.mark == "type" else f"[{setting.mark}]",
            )
            for name, setting in settings.definitions().items()
            if setting.section == section and setting.acts
        ),
    )


def _retired_rows() -> Iterable[tuple[str, str]]:
    for name, setting in settings.definitions().items():
        if not setting.acts:
            yield f"`{name}`", setting.description.removeprefix("No longer acts: ").capitalize()


def _by_type() -> str:
    names = [name for name in next(iter(PRESS_TYPES.values())) if name in keys.FLAT and name != "type"]
    rows = ((f"`{name}`", *(row[name] for row in PRESS_TYPES.values())) for name in names)
    return _table("|".join(("Key", *PRESS_TYPES)), rows)


def _material_row(key: str) -> tuple[object, ...]:
    kinds = {
        "main shafts": materials.SHAFT_STEELS,
        "countershafts": materials.COUNTERSHAFT_STEELS,
        "gears": materials.GEAR_MATERIALS,
    }
    aliases = (alias for alias, named in keys.PRICED.aliases.items() if named == key)
    uses = (use for use, kind in kinds.items() if key in kind.keys)
    return f"`{key}`", ", ".join(aliases), ", ".join(uses), f"{materials.DEFAULT_PRICES[key]:g}"


def _example_row(name: str) -> tuple[object, ...]:
    press = read_example(name).to_dict()["press"]
    return f"`{name}`", *(press.get(key, "proposed") for key in ("type", *keys.REQUIRED))


def _size_rows() -> tuple[tuple[str, object], ...]:
    return (
        ("A brief's file", f"{limits.BRIEF_BYTES // limits.MEGABYTE} MB"),
        ("Values, or lines, in a brief", limits.BRIEF_VALUES),
        ("Operations in a brief", MOST_OPERATIONS),
        ("Depth of nested tables and lists", limits.NESTING),
        ("Characters in one value", limits.VALUE_LENGTH),
        ("Values in a list; rows of a maker's table", limits.LIST_LENGTH),
        ("A table's file", f"{limits.TABLE_BYTES // limits.MEGABYTE} MB"),
        ("A workbook, unpacked", f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB"),
        ("Rows of a table", limits.TABLE_ROWS),
        ("Columns of a table", limits.TABLE_COLUMNS),
        ("Cells of a table", limits.TABLE_CELLS),
        ("A load graph's file", f"{limits.RECORD.bytes // limits.MEGABYTE} MB"),
        ("Rows of a load graph", limits.RECORD.rows),
        ("Cells of a load graph", limits.RECORD.cells),
        ("Title rows above the header", limits.TITLE_ROWS),
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    page = refreshed_page((folder / "brief.md").read_text(encoding="utf-8"))
    (folder / "brief.md").write_text(page, encoding="utf-8", newline="\n")
    (folder / "brief.schema.json").write_text(schema_text(), encoding="utf-8", newline="\n")
