"""The built-in examples, and the commented brief that a user starts from."""

import textwrap
from importlib import resources
from pathlib import Path
from typing import Any

from crankpress.model.basics import settings
from crankpress.model.basics.units import JOULE
from crankpress.model.press import slide
from crankpress.studies.brief import keys, operations
from crankpress.studies.brief.brief import Brief, press_value
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.reader import Reader
from crankpress.studies.brief.toml_text import assignment
from crankpress.studies.reading.documents import parse_document
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import Names

DEFAULT_EXAMPLE = "open-1mn"

_FOLDER = resources.files("crankpress.studies") / "examples"
_INTRODUCTION = """\
#
# A line that starts with # is a comment: remove the # to use the line.
# A bare number is in mm, 1/min, degrees or kW. Any other unit goes in quotes: "5 in", "1,6 МН", "160 tf".
"""
_WITHOUT_OPERATIONS = (
    "# To start from the parts that the press must make: crankpress init --example from-parts\n"
)
_REMARK_COLUMN = 35
_WIDTH = 110
# The lines that the template offers, each with a value to start from.
_OFFERED: dict[str, dict[str, object]] = {
    "press": {
        "scheme": "any",
        "nominal_angle": 20,
        "rod_ratio": 0.1,
        "stroke_use": 0.5,
        "continuous": True,
        "least_stroke": 10,
        "cranks": 2,
        "gear_teeth": "helical",
    },
    "design": {
        "shaft_steel": ["45", "40Х"],
        "journal_diameter": {"max": 160},
        "gear_stages": 1,
        "module_1": [10, 12, 16],
        "belt_section": "B",
    },
    "limits": {"reserve": 1.1, "belt_life": 8000, "size": 1500},
    "assumptions": {"shaft_safety": 1.5, "motor_slip": 0.08},
    "prices": {"40Kh-improved": 1.5},
}
_ABOUT = {
    "design": "One value fixes a variable; a list or { min, max } narrows it. The search chooses the rest.",
    "limits": "What the design must keep to, beside the strength checks.",
    "assumptions": "Values of the method that may be changed. The report lists the ones that it used.",
    "prices": "Price index of a kilogram, by material; normalised steel 45 is 1.",
}


def example_names() -> tuple[str, ...]:
    """The built-in examples, the default first."""
    names = (file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml"))
    return tuple(sorted(names, key=lambda name: (name != DEFAULT_EXAMPLE, name)))


def read_example(name: str) -> Brief:
    """A built-in example. Raises ``InputError`` for an unknown name."""
    return Brief(*Reader(parse_document(_example_text(name), f"example {name}"), Path()).read())


def brief_template(example: str | None = None) -> str:
    """An example as a brief to edit: its values explained, and the usual other keys commented out."""
    name = example or DEFAULT_EXAMPLE
    brief = read_example(name)
    tables = brief.to_dict()
    heading = _example_text(name).partition("[press]")[0].rstrip()
    parts = [f"{heading}\n{_INTRODUCTION}"]
    for table, offered in _OFFERED.items():
        given = tables.get(table, {})
        lines = [f"[{table}]", *([f"# {_ABOUT[table]}"] if table in _ABOUT else [])]
        lines += [_line(key, assignment(key, value)) for key, value in given.items()]
        if table == "press":
            lines.append("\n# Optional. What is left out takes its usual value for the type.")
            proposed = _proposed(brief)
            offered = proposed | offered | _other_press_keys(brief) | proposed
        lines += [
            _line(key, f"# {assignment(key, value)}") for key, value in offered.items() if key not in given
        ]
        parts.append("\n".join(lines) + "\n")
        if table == "press":
            parts += map(_operation, tables.get(operations.TABLE, []))
            if operations.TABLE not in tables:
                parts.append(_WITHOUT_OPERATIONS)
    return "\n".join(parts)


def _example_text(name: str) -> str:
    known = Names("example", example_names()).read(name)
    return (_FOLDER / f"{known}.toml").read_text(encoding="utf-8")


def _proposed(brief: Brief) -> dict[str, object]:
    return {key: press_value(key, brief.operations.proposed[key]) for key in brief.operations.reasons}


def _operation(given: dict[str, Any]) -> str:
    lines = [_explained(FIELDS[key], assignment(key, value)) for key, value in given.items()]
    return "\n".join([f"[[{operations.TABLE}]]", *lines, ""])


def _other_press_keys(brief: Brief) -> dict[str, object]:
    """Every key of [press] that the template does not offer by itself, with the value now in force."""
    press = brief.press
    resolved = {
        "type": press.type,
        "nominal_underrun": float(f"{press.nominal_underrun:.3g}"),
        "work": round(press.load_graph.useful_work / JOULE),
        "gear_housing": press.gear_housing,
        "slide_mass": round(slide.mass_kg(press)),
        "table_width": round(slide.table_size(press)[0]),
        "table_depth": round(slide.table_size(press)[1]),
    }
    files = {key: f"{key}.csv" for key in keys.ATTACHED}
    values = keys.PRESS_DEFAULTS | resolved | files
    left_out = (
        *keys.REQUIRED,
        *_OFFERED["press"],
        *(("work", "load_graph") if brief.spec.operations else ()),
    )
    return {key: values[key] for key in keys.PRESS if key not in left_out}


def _line(key: str, text: str) -> str:
    return _explained(keys.FLAT[key], text) if key in keys.FLAT else text


def _explained(field: Field, text: str) -> str:
    key, remark = field.name, field.description
    if field.unit and not field.is_force:
        remark += f" [{field.unit}]"
    if field.options or (field.names and key not in keys.DESIGN):
        remark += f": {field.allowed}"
    if key in keys.SETTINGS and settings.definitions()[key].default[:1].isdigit():
        remark += f"; usually {settings.definitions()[key].default}"
    first, *more = textwrap.wrap(remark, _WIDTH - _REMARK_COLUMN - 2, break_on_hyphens=False)
    return "\n".join(
        [f"{text:<{_REMARK_COLUMN - 1}} # {first}", *(f"{'':<{_REMARK_COLUMN}}# {line}" for line in more)]
    )
