"""The JSON Schema of a brief, for editors and other programs. The reader also takes looser spellings."""

from typing import Any

from crankpress.studies.brief import keys
from crankpress.studies.brief.attachments import ATTACHMENTS, Attachment
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.operations import MOST_OPERATIONS
from crankpress.studies.brief.record import OPTIONS
from crankpress.studies.reading import limits
from crankpress.studies.reading.fields import Field

Schema = dict[str, Any]

_QUANTITY = {"$ref": "#/$defs/quantity"}
_FORCE = {"$ref": "#/$defs/force"}
_SETTINGS = {"$ref": "#/$defs/settings"}


def json_schema() -> Schema:
    press = {name: _described(field, _value(field)) for name, field in keys.PRESS.items()}
    press["scheme"] = _described(keys.PRESS["scheme"], _allowed(keys.PRESS["scheme"], "scheme"))
    press |= {name: _described(keys.PRESS[name], _rows(table)) for name, table in ATTACHMENTS.items()}
    options = {
        key: {"description": meaning, "type": ["string", "number"]} for key, meaning in OPTIONS.items()
    }
    press["load_graph"]["anyOf"].append(_table(options, ("file",)))
    operation = {name: _described(field, _value(field)) for name, field in FIELDS.items()}
    operation["load_graph"] = {"$ref": "#/properties/press/properties/load_graph"}
    # The three stages' variables share their definitions.
    stems = {name: name.rstrip("_123") for name in keys.DESIGN}
    design = {name: _described(field, _allowed(field, stems[name])) for name, field in keys.DESIGN.items()}
    settings = {name: _described(field, _value(field)) for name, field in keys.SETTINGS.items()}
    prices = dict.fromkeys((*keys.PRICED.keys, *keys.PRICED.aliases), _value(keys.PRICE))
    tables = {
        "$schema": {"type": "string"},
        "press": _table(press),
        "operation": {
            "type": "array",
            "items": _table(operation, ("kind",)),
            "minItems": 1,
            "maxItems": MOST_OPERATIONS,
        },
        "design": _table(design),
        "limits": _SETTINGS,
        "assumptions": _SETTINGS,
        "prices": _table(prices),
        "sweep": {"type": "object", "description": "Lists and ranges of values to sweep over"},
    }
    text = {"type": "string", "maxLength": limits.VALUE_LENGTH}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "crankpress brief",
        **_table(tables),
        "anyOf": [
            {"required": ["operation"]},
            {"required": ["press"], "properties": {"press": {"required": list(keys.REQUIRED)}}},
        ],
        "$defs": {
            "quantity": text | {"pattern": r"^\s*[-+−]?[.,]?[0-9]", "description": 'As in "13 cm"'},
            "force": text | {"pattern": r"^\s*[.,]?[0-9].*[^0-9\s]\s*$", "description": 'As in "1 MN"'},
            **{stems[name]: _value(field) for name, field in keys.DESIGN.items()},
            "settings": _table(settings),
        },
    }


def _table(properties: Schema, required: tuple[str, ...] = ()) -> Schema:
    table = {"type": "object", "properties": properties, "additionalProperties": False}
    return table | ({"required": list(required)} if required else {})


def _described(field: Field, schema: Schema) -> Schema:
    unit = f" [{field.unit}]" if field.unit and not field.is_force else ""
    return {"description": field.description + unit, **schema}


def _value(field: Field) -> Schema:
    if field.kind == "flag":
        return {"type": "boolean"}
    if field.names:
        names = list(dict.fromkeys((*field.names.keys, *field.names.aliases)))
        return {"enum": names + [int(name) for name in names if name.isdigit()]}
    if field.options:
        return {"enum": list(field.options)}
    if not field.is_numeric:
        return {"type": "string", "maxLength": limits.VALUE_LENGTH}
    if field.is_force:
        return _FORCE
    number = {
        "type": "integer" if field.kind == "count" else "number",
        "exclusiveMinimum" if field.above else "minimum": field.write(field.least),
        "maximum": field.write(field.most),
    }
    words = [{"enum": list(field.words.keys)}] if field.words else []
    return {"anyOf": [number, _QUANTITY, *words]}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item, "minItems": 1, "maxItems": limits.LIST_LENGTH}


def _allowed(field: Field, definition: str) -> Schema:
    one = {"$ref": f"#/$defs/{definition}"}
    ranges = [_table({"min": one, "max": one}) | {"minProperties": 1}] if field.is_numeric else []
    return {"anyOf": [one, _list(one), *ranges]}


def _rows(table: Attachment) -> Schema:
    columns = {field.name: _described(field, _value(field)) for field in table.fields}
    forms = [_table(columns, table.required)]
    if len(table.required) == len(columns):
        size = len(columns)
        forms.append(
            {"type": "array", "prefixItems": list(columns.values()), "minItems": size, "maxItems": size}
        )
    return {
        "anyOf": [{"type": "string", "description": "Path of a CSV or XLSX file"}, _list({"anyOf": forms})]
    }
