"""A shop's standards: one file of its steels, sizes, makers' tables, prices and limits, beneath any brief.

They enter in two steps. ``beneath`` fills a brief's gaps before it is read, since the brief may name a row of
the shop's tables. ``applied`` adds the shop's sizes afterwards, once it is known which parts the press has.
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from crankpress.model import PressError, designs
from crankpress.model.parts.clutch import DESIGNED_UNIT
from crankpress.model.press.variables import kind_of
from crankpress.optimizer.space.allowed import Allowed, Narrowing, Range
from crankpress.optimizer.space.space import Space
from crankpress.studies.brief import keys
from crankpress.studies.brief.brief import Brief, BriefSource, read_brief
from crankpress.studies.brief.contradictions import contradictions
from crankpress.studies.brief.narrowing import read_allowed
from crankpress.studies.brief.reader import Reader
from crankpress.studies.reading.documents import Document, read_document
from crankpress.studies.reading.names import Names, skeleton
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal

StandardsSource: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]

KEY = "standards"

_TABLES = Names(
    "table of the standards",
    ("press", "design", "limits", "assumptions", "prices"),
    {"limit": "limits", "assumption": "assumptions", "price": "prices"},
)
# The keys of [press] that are a shop's practice. The others describe one press.
_PRACTICE = (
    *("motors", "bearings", "clutches", "mains_frequency", "clutch", "safety_coupling", "shifts", "method"),
    *("gear_teeth", "gear_housing", "gear_cutting", "gear_grade", "gear_flanked", "gear_life"),
    *("machine_group", "friction", "rod_ratio", "counterbalance", "nominal_angle", "nominal_underrun"),
)
# A brief that gives one of these has also decided against the key.
_RIVALS = {
    "nominal_angle": ("nominal_underrun",),
    "nominal_underrun": ("nominal_angle",),
    "clutches": (*DESIGNED_UNIT, "clutch"),
}
# The standards are read as the brief of this press.
_ANY_PRESS = {"force": "1 MN", "stroke": 130, "rate": 40}


@dataclass(frozen=True)
class Standards:
    """``shop`` is a brief that holds them, with the sizes as its design. ``name`` is their file's."""

    name: str
    shop: Brief

    def beneath(self, document: Document) -> Document:
        """A brief as it was typed, with the shop's value for each key that it leaves out, except sizes."""
        given = {key for _, _, key in _entries(document)}
        values, places = dict(document.values), dict(document.places)
        for table, key, value in self._values():
            typed = next((each for each in values if _TABLES.find(str(each)) == table), table)
            content = values.get(typed) or {}
            if given.isdisjoint((key, *_RIVALS.get(key, ()))) and isinstance(content, Mapping):
                values[typed], places[typed, key] = {**content, key: value}, f"by {self.name}"
        return replace(document, values=values, places=places)

    def applied(self, brief: Brief, *, sizes: bool = True) -> Brief:
        """A brief that was read from ``beneath``, with the shop's ``sizes`` and a note of what was used."""
        own = brief.to_dict()
        is_used = {
            f"the price of {key}" if table == "prices" else key: own.get(table, {}).get(key) == value
            for table, key, value in self._values()
        }
        design = self._narrowed(brief) if sizes else brief.design
        for name, allowed in self.shop.design.items():
            if name in design:
                is_used[name] = _is_among(design[name], allowed)
            elif sizes and _has_part(brief, name):
                is_used[name] = False
        notes = [f"From {self.name}: {', '.join(key for key in is_used if is_used[key]) or 'nothing'}"]
        if overruled := [key for key in is_used if not is_used[key]]:
            notes.append(f"The brief overrules {', '.join(overruled)}")
        of_tables = {key: each for key, each in self.shop.taken.notes.items() if is_used.get(key)}
        taken = replace(brief.taken, notes=brief.taken.notes | of_tables | {KEY: tuple(notes)})
        return replace(brief, design={key: design[key] for key in keys.DESIGN if key in design}, taken=taken)

    def _values(self) -> Iterator[tuple[str, str, Any]]:
        for table, content in self.shop.to_dict().items():
            if table != "design":
                yield from ((table, key, value) for key, value in content.items() if key not in _ANY_PRESS)

    def _narrowed(self, brief: Brief) -> Narrowing:
        """The brief's design with each list of the shop's that it does not contradict."""
        design = dict(brief.design)
        for name, allowed in self.shop.design.items():
            if isinstance(cap := design.get(name), Range) and isinstance(allowed, tuple):
                design[name] = tuple(cap.of(np.array(allowed)).tolist()) or cap
            elif name not in design and _has_part(replace(brief, design=design), name):
                wider = design | {name: _without_demand(brief, name, allowed)}
                if _is_sound(brief, wider, name):
                    design = wider
        return design


def read_standards(source: StandardsSource | None) -> Standards | None:
    """From a TOML or JSON file, or from its tables. Raises ``InputError``."""
    if source is None:
        return None
    if isinstance(source, Mapping):
        document, folder = Document(source), Path()
    elif isinstance(source, str | os.PathLike):
        document, folder = read_document(Path(source)), Path(source).parent
    else:
        raise refusal(f"{echo(source)} holds no standards", "Give a file's path, or its tables", key=KEY)
    tables = _tables(document)
    typed_design, sizes = tables.pop("design", ("design", {}))
    typed_press, press = tables.pop("press", ("press", {}))
    values = dict(tables.values()) | {typed_press: {**press, **_ANY_PRESS}}
    shop = Brief(*Reader(replace(document, values=values), folder).read())
    shop = replace(shop, design=_read_sizes(shop, document, typed_design, sizes))
    return Standards(Path(document.file).name or "the standards", shop)


def read_over(source: BriefSource, shop: Standards | None) -> Brief:
    """As ``read_brief``, with any standards beneath."""
    if shop and isinstance(source, str | os.PathLike):
        path = Path(source)
        return Brief(*Reader(shop.beneath(read_document(path)), path.parent).read(), path)
    if shop and isinstance(source, Mapping):
        return Brief(*Reader(shop.beneath(Document(source)), Path()).read())
    brief = read_brief(source)
    return replace(read_over(brief.to_dict(), shop), taken=brief.taken, path=brief.path) if shop else brief


def _tables(document: Document) -> dict[str, tuple[str, Mapping[Any, Any]]]:
    """Each table, with the spelling in which it was typed. Raises ``InputError`` for what is no standard."""
    problems, tables = Problems(document.file), {}
    problems.found += document.slips
    for typed, content in document.values.items():
        if typed == "$schema":
            continue
        with problems.at(place=document.place(typed)):
            if not isinstance(content, Mapping):
                fix = "Put it under [press], [design], [limits], [assumptions] or [prices], as in a brief"
                raise refusal(f"{echo(typed)} is not a table of the standards", fix)
            if (table := _TABLES.read(typed)) in tables:
                raise refusal(f"the table [{table}] is given twice", "Join the two")
            tables[table] = typed, content
    for typed_table, typed, key in _entries(document):
        if key in keys.PRESS and key not in _PRACTICE:
            place = document.place(typed_table, typed)
            problems.add("this describes one press", "Move it to the brief", key=key, place=place)
    if not problems.found and not any(content for _, content in tables.values()):
        problems.add(
            "there are no standards here", 'Write a table such as [design] with shaft_steel = ["45"]'
        )
    problems.raise_any()
    return tables


def _entries(document: Document) -> Iterator[tuple[str, str, str]]:
    """Each known key that has a value: its table and itself as typed, and its own spelling."""
    for table, content in document.values.items():
        if (known := _TABLES.find(str(table))) and isinstance(content, Mapping):
            for typed, value in content.items():
                with suppress(InputError):
                    key = keys.PRICED.read(typed) if known == "prices" else keys.find_key(str(typed))[1]
                    if value is not None:
                        yield table, typed, key


def _read_sizes(shop: Brief, document: Document, table: str, content: Mapping[Any, Any]) -> Narrowing:
    """A name without its stage, such as ``module``, stands for each stage that has no key of its own."""
    problems = Problems(document.file)
    of_any_stage: dict[str, Allowed] = {}
    of_one: dict[str, Allowed] = {}
    for typed, value in content.items():
        place = document.place(table, typed)
        names = [
            key
            for key in keys.DESIGN
            if key != kind_of(key) and skeleton(kind_of(key)) == skeleton(str(typed))
        ]
        with problems.at(place=place):
            home, key = ("design", names[0]) if names else keys.find_key(str(typed))
            if home != "design":
                raise refusal("the key does not belong under [design]", f"Move it under [{home}]", key=key)
            field = keys.DESIGN[key]
            if field.kind == "choice" and not field.names:
                if refused := designs.excluded(shop.press, key):
                    raise refusal(refused.reason, key=key)
                field = replace(field, names=Names("choice", designs.choices(shop.press, key)))
            with problems.at(kind_of(key) if names else key, place):
                (of_any_stage if names else of_one).update(
                    dict.fromkeys(names or [key], read_allowed(field, value))
                )
    problems.raise_any()
    every = of_any_stage | of_one
    return {key: every[key] for key in keys.DESIGN if key in every}


def _layouts_having(brief: Brief, name: str) -> list[bool]:
    try:
        return [designs.applies(layout, name) for layout in Space(brief.press, brief.design).layouts]
    except PressError:
        # The search refuses such a brief, and says why.
        return []


def _has_part(brief: Brief, name: str) -> bool:
    return any(_layouts_having(brief, name))


def _without_demand(brief: Brief, name: str, allowed: Allowed) -> Allowed:
    """A brief's one value asks for the part that has it. A shop's one module asks for no gear stage."""
    is_one_size = isinstance(allowed, tuple) and len(allowed) == 1 and keys.DESIGN[name].is_numeric
    if isinstance(allowed, tuple) and is_one_size and not all(_layouts_having(brief, name)):
        return Range(float(allowed[0]), float(allowed[0]))
    return allowed


def _is_sound(brief: Brief, design: Narrowing, name: str) -> bool:
    allowed, known = design[name], designs.choices(brief.press, name)
    # The brief may have a table of bearings or clutches of its own.
    if known and isinstance(allowed, tuple) and not set(allowed) <= set(known):
        return False
    try:
        Space(brief.press, design)
    except PressError:
        return False
    return not any(contradictions(brief.press, design))


def _is_among(allowed: Allowed, shops: Allowed) -> bool:
    if isinstance(allowed, Range):
        return allowed == shops or (allowed.least == allowed.most and shops == (allowed.least,))
    if isinstance(shops, Range):
        return len(shops.of(np.array(allowed))) == len(allowed)
    return set(allowed) <= set(shops)
