"""The keys of an [[operation]] table, with the other words by which a brief or a table may name them."""

from dataclasses import replace

from crankpress.model.basics.units import MN
from crankpress.model.operations.operation import SHEET_MATERIALS
from crankpress.studies.brief import keys
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import Names


def _names(what: str, words: dict[str, str]) -> Names:
    return Names(
        what, words, {word: key for key, others in words.items() for word in others.split(";") if word}
    )


KINDS = _names(
    "kind of operation",
    {
        "blanking": "piercing;punching;cutting;shearing;trimming;вирубування;вирубка;пробивання;пробивка;"
        "різання;вырубка;резка",
        "bending": "bend;згинання;гнуття;гибка",
        "drawing": "deep drawing;cup;витягування;витяжка;вытяжка",
        "graph": "load graph;графік;график",
    },
)
_MATERIALS = _names("sheet material", {key: row["names"] for key, row in SHEET_MATERIALS.items()})
_DIES = _names("die", {"v": "V die;V-подібна;V-образная", "channel": "U;U die;П", "edge": "wiping;L;Г"})


def _size(name: str, description: str, most: float) -> Field:
    return Field(name, description, unit="mm", least=0, most=most, above=True)


def _force(name: str, description: str) -> Field:
    return Field(name, f"{description}, always with its unit", unit="N", least=0, most=250 * MN)


_FIELDS = (
    Field("name", "Name of the operation or the part, shown in reports", "text"),
    Field("kind", "Kind of operation (piercing is blanking)", "choice", names=KINDS),
    Field("parts_per_minute", "Working strokes a minute", unit="1/min", least=0.1, most=2000),
    Field("material", "Sheet material, which gives the values that are left out", "choice", names=_MATERIALS),
    Field("thickness", "Thickness t of the sheet", unit="mm", least=0.02, most=200),
    Field("tensile_strength", "Tensile strength Rm", unit="MPa", least=5, most=3000),
    Field("shear_strength", "Shear strength τ; else 0.7·Rm", unit="MPa", least=5, most=3000),
    _size("diameter", "Diameter of a round cut, or of a cup's punch", 10000),
    _size("cut_length", "Length L of all edges that one stroke cuts", 200000),
    Field("penetration", "Share p of the thickness that is cut before the rest breaks", least=0.05, most=1),
    Field("punch_shear", "Height s of a slope on the punch or the blade", unit="mm", least=0, most=1000),
    Field("die_entry", "How far the punch enters the die", unit="mm", least=0, most=100),
    Field("stripping", "Force of the stripper, as a share of a flat punch's force", least=0, most=1),
    _size("length", "Length L of the bend", 20000),
    Field("die", "Bending die: v unless given", "choice", names=_DIES),
    _size("die_opening", "W: a V die's width, 8·t unless given; else both radii and the clearance", 2000),
    _force("pad_force", "Force of the pad under a bend"),
    _force("bottoming_force", "Force with which the bend is set at the bottom"),
    _size("blank_diameter", "Diameter D of a cup's blank", 20000),
    _size("depth", "Depth of a cup; or the punch's travel in a bend, W/2 unless given", 2000),
    _force("holder_force", "Force of the blank holder"),
    Field("contact_speed", "Largest speed of the slide at the first touch", unit="m/s", least=0.01, most=10),
    replace(keys.PRESS["load_graph"], titles=()),
    replace(keys.PRESS["reverse_load"], titles=()),
)
_TITLES = {
    "name": "part;деталь;назва;название",
    "kind": "operation;операція;операция",
    "parts_per_minute": "parts a minute;parts per min;деталей за хвилину;деталей в минуту",
    "material": "матеріал;материал",
    "thickness": "sheet thickness;товщина;толщина",
    "tensile_strength": "Rm;границя міцності;межа міцності;предел прочности",
    "shear_strength": "опір зрізу;сопротивление срезу",
    "diameter": "діаметр;диаметр",
    "cut_length": "perimeter;периметр;довжина різу;длина реза",
    "punch_shear": "shear",
    "length": "bend length;довжина;длина",
    "blank_diameter": "діаметр заготовки;диаметр заготовки",
    "depth": "глибина;глубина",
}
FIELDS = {
    field.name: replace(field, titles=tuple(_TITLES[field.name].split(";")))
    if field.name in _TITLES
    else field
    for field in _FIELDS
}
KEY_NAMES = _names("key of an operation", {name: _TITLES.get(name, "") for name in FIELDS})
