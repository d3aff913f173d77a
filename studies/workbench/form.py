"""The form's fields, from the brief's own definitions. A field is named ``table.key``."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from crankpress.model.assembly import COMPONENTS, VARIABLES
from crankpress.model.basics import materials, settings
from crankpress.model.basics.units import KN
from crankpress.model.designs import choices
from crankpress.model.press.press_types import PRESS_TYPES
from crankpress.model.press.schemes import SCHEMES
from crankpress.model.press.variables import LAYOUT_VARIABLES, kind_of, stage_of
from crankpress.studies.brief import Brief, keys
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.reading.fields import Field
from crankpress.studies.reports import words
from crankpress.studies.results.data import plain, press_data
from crankpress.studies.workbench.operation_fields import kinds_having

_FIRST = ("name", "type", "force", "stroke", "rate", "nominal_angle", "nominal_underrun")
# What an operation shows at once, as far as its kind has it. The rest is folded away.
_FIRST_OF_OPERATION = (
    *("kind", "name", "material", "thickness", "diameter", "cut_length", "length", "die", "die_opening"),
    *("depth", "blank_diameter", "parts_per_minute"),
)
_TITLES = {
    "type": {key: row["title"] for key, row in PRESS_TYPES.items()},
    "kind": {
        "blanking": "Blanking or piercing",
        "bending": "Bending",
        "drawing": "Drawing a cup",
        "graph": "Any load graph",
    },
}


@dataclass(frozen=True)
class Control:
    """``options`` are a choice's texts by value; ``sizes`` is a variable's standard series.

    ``kinds`` are those of operation that have it.
    """

    name: str
    label: str
    about: str = ""
    unit: str = ""
    options: Mapping[str, str] | None = None
    sizes: tuple[float, ...] = ()
    kinds: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.name.partition(".")[2]


@cache
def controls() -> dict[str, Any]:
    """Every key of a brief, in the groups in which a page shows them."""
    press = {key: _control("press", field) for key, field in keys.PRESS.items()}
    sections = {name: setting.section for name, setting in settings.definitions().items()}
    # The page puts each operation's number in place of the @.
    operation = {
        key: replace(_control("operation@", field), kinds=tuple(kinds_having(key)))
        for key, field in FIELDS.items()
    }
    # Their labels say it all.
    operation |= {key: replace(operation[key], about="") for key in ("kind", "name", "material")}
    return {
        "operation_axes": [each for key, each in operation.items() if key not in (*keys.FLAT, "kind")],
        "operation_graph": operation.pop("load_graph"),
        "operation_first": [operation.pop(key) for key in _FIRST_OF_OPERATION],
        "operation_more": list(operation.values()),
        "first": [press.pop(key) for key in _FIRST],
        "attached": {key: press.pop(key) for key in keys.ATTACHED},
        "scheme": press.pop("scheme"),
        "press": list(press.values()),
        "design": _design_groups(),
        **{
            table: [_control(table, field) for key, field in keys.SETTINGS.items() if sections[key] == table]
            for table in ("limits", "assumptions")
        },
        "prices": [Control(f"prices.{key}", key) for key in materials.DEFAULT_PRICES],
    }


def hints(brief: Brief) -> dict[str, Any]:
    """What holds for this press where a field is left empty, and the choices that depend on it."""
    press = brief.press
    in_force = {words.split_unit(key)[0]: value for key, value in press_data(press).items()}
    usual = {f"press.{key}": in_force.get(key, keys.PRESS_DEFAULTS[key]) for key in keys.PRESS}
    usual |= {"press.type": _TITLES["type"][press.type], "press.scheme": "; ".join(in_force["schemes"])}
    for key, value in press.settings.values.items():
        usual[f"{settings.definitions()[key].section}.{key}"] = value
    usual |= {f"prices.{key}": price for key, price in press.prices.items()}
    usual["press.force"] = f"{words.number(in_force['force'], 6)} kN"
    usual["press.reverse_load"] = press.spec.reverse_load
    for number, forming in enumerate(brief.operations.formings, 1):
        for key, value in forming.values.items():
            is_force = FIELDS[key].is_force
            usual[f"operation{number}.{key}"] = f"{words.number(value / KN)} kN" if is_force else value
    return {
        "usual": {name: words.number(value) for name, value in plain(usual).items() if value is not None},
        "choices": {
            f"design.{key}": choices(press, key)
            for key, field in keys.DESIGN.items()
            if field.kind == "choice" and not field.names
        },
        "suited": [name for name, scheme in SCHEMES.items() if press.type in scheme.press_types],
    }


def _control(table: str, field: Field) -> Control:
    options = None
    if field.kind == "flag":
        options = {"true": "yes", "false": "no"}
    elif field.kind == "choice" or field.options:
        listed = field.names.keys if field.names else map(str, field.options)
        options = _TITLES.get(field.name) or {each: words.variable(each, field.name) for each in listed}
    unit = "" if field.is_force else field.unit
    return Control(f"{table}.{field.name}", words.title(field.name), field.description, unit, options)


def _design_groups() -> dict[str, list[Control]]:
    """The variables by the part that owns them."""
    owners = {variable.name: part.name for part in COMPONENTS for variable in (*part.variables, *part.sized)}
    groups: dict[str, list[Control]] = {"Layout": []}
    for name, variable in VARIABLES.items():
        stage, part = stage_of(name), words.title(owners.get(name) or owners[kind_of(name)])
        group = "Layout" if name in LAYOUT_VARIABLES else f"{part}, stage {stage}" if stage else part
        label = f"{variable.title.removesuffix(f', stage {stage}')} {variable.symbol}".strip()
        sizes = (
            () if variable.kind == "choice" else tuple(round(size, 6) for size in variable.standard.tolist())
        )
        control = replace(_control("design", keys.DESIGN[name]), label=label, about="", sizes=sizes)
        groups.setdefault(group, []).append(control)
    return groups
