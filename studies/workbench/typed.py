"""What is typed into a form as a brief, and a brief as what would be typed."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from crankpress.studies.brief import Brief, keys, read_brief
from crankpress.studies.brief.attachments import only_files
from crankpress.studies.brief.narrowing import read_allowed
from crankpress.studies.brief.record.samples import OPTIONS
from crankpress.studies.brief.taken import Taken
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.reading.cells import ends_of, items_of
from crankpress.studies.reading.documents import parse_document
from crankpress.studies.reading.fields import Cell
from crankpress.studies.reading.problems import InputError, Problem, Problems
from crankpress.studies.sweeps.axes import RANGE_PARTS
from crankpress.studies.workbench import wording
from crankpress.studies.workbench.folders import ListedRun
from crankpress.studies.workbench.uploads import UPLOAD, Uploads

MOST_AXES = 6

_BRIEF_TABLES = ("design", "press", "limits", "assumptions", "prices")
_BY_KEY = {"objectives": "option.objectives", "table": "file.table", "sweep": "axis0.key"}


class Typed:
    """A form's texts by ``table.key``. Beside the brief's tables there are ``option``, ``pin``, ``record``
    (how to read a load graph's file), ``base`` (the run that is worked on), ``file`` and ``axis0``...
    """

    def __init__(self, values: Mapping[str, str], uploads: Uploads) -> None:
        self._values = {name: text.strip() for name, text in values.items() if text.strip()}
        self.uploads = uploads

    def __getitem__(self, table: str) -> dict[str, str]:
        split = ((*name.partition("."), text) for name, text in self._values.items())
        return {key: text for first, _, key, text in split if first == table}

    def tables(
        self, problems: Problems, design: Mapping[str, str] | None = None
    ) -> tuple[dict[str, Any], Taken]:
        """The tables with every file taken in; ``design`` stands for the form's.

        What cannot be read is left out and joins the ``problems``, so that it hides no other slip.
        """
        tables: dict[str, dict[str, Any]] = {table: dict(self[table]) for table in _BRIEF_TABLES}
        tables["design"] = {}
        for key, text in (self["design"] if design is None else design).items():
            with problems.at(key):
                tables["design"][key] = _several(key, text)
        if operations := self["operation"].get("tables"):
            with problems.at("operation"):
                tables["operation"] = parse_document(operations).values.get("operation", operations)
        press = tables["press"]
        if "scheme" in press:
            press["scheme"] = press["scheme"].split("; ")
        attached = {key: press.pop(key) for key in keys.ATTACHED if key in press}
        # All that decides how a record's angles become travels.
        context = {"press": dict(press), "assumptions": tables["assumptions"], "design": {}}
        if "scheme" in tables["design"]:
            context["design"] = {"scheme": tables["design"]["scheme"]}
        notes, record = {}, None
        for key, text in attached.items():
            with problems.at(key):
                values, taken = self._attachment(key, text, context)
                press |= values
                for name in filter(taken.notes.__contains__, values):
                    notes[name] = tuple(map(self.uploads.by_name, taken.notes[name]))
                if key == "load_graph" and taken.record:
                    record = taken.record | {"file": self.uploads.by_name(taken.record["file"])}
        return tables, Taken(notes, record)

    def _attachment(self, key: str, text: str, context: Mapping[str, Any]) -> tuple[dict[str, Any], Taken]:
        """The values of [press] that a table gives."""
        if text.startswith(UPLOAD):
            path = str(self.uploads.path(text))
            given = self["record"] | {"file": path} if key == "load_graph" and self["record"] else path
            return _read_file(json.dumps({**context, "press": context["press"] | {key: given}}), key, path)
        try:
            rows = json.loads(text)
        except (ValueError, RecursionError):
            return {key: text}, Taken()
        # Rows that came with a run keep what that run knows of their file.
        with suppress(InputError, KeyError):
            brief, taken = ListedRun.named(self["base"]["run"]).brief_and_taken()
            if brief["press"][key] == rows:
                return {key: rows}, taken
        return {key: rows}, Taken()

    def brief(self, design: Mapping[str, str] | None = None) -> Brief:
        """Raises ``InputError`` with every slip."""
        problems = Problems()
        tables, taken = self.tables(problems, design)
        with problems.at():
            brief = replace(read_brief(tables), taken=taken)
        problems.raise_any()
        return brief

    def value(self, key: str) -> Any:
        """A design variable, read by itself. Raises ``InputError``."""
        return read_allowed(keys.DESIGN[key], _several(key, self["design"][key]))

    def sweep(self) -> dict[str, Any]:
        """The [sweep] table. Raises ``InputError``."""
        axes, problems = {}, Problems()
        for row in (self[f"axis{number}"] for number in range(MOST_AXES)):
            if key := row.get("key"):
                with problems.at(key):
                    ranged = {part: row[part] for part in RANGE_PARTS.keys if part in row}
                    if key in axes or (ranged and "list" in row):
                        problems.add("the key is given twice", "Keep one range or one list", key=key)
                    listed = [text.strip() for text in row.get("list", "").split(";") if text.strip()]
                    axes[key] = ranged or listed
        problems.raise_any()
        return axes

    def placed(self, error: InputError) -> list[dict[str, str]]:
        """Each problem with the name of the field beside which it belongs, which is empty if none does."""
        placed = []
        for problem in error.problems:
            field = self._field(problem)
            text = self.uploads.by_name(_in_words(problem, field))
            placed.append({"field": field, "key": problem.key, "label": _label(problem), "text": text})
        return placed

    def _field(self, problem: Problem) -> str:
        key, _, within = problem.key.partition(", ")
        if key == "operation" or problem.place.startswith("operation"):
            return "operation.tables"
        if key == "load_graph" and f"record.{within}" in self._values:
            return f"record.{within}"
        for name, text in self._values.items():
            if problem.file and text.startswith(UPLOAD) and text.removeprefix(UPLOAD) in problem.file:
                return name
        axes = [f"axis{number}.key" for number in range(MOST_AXES)]
        given = [name for name in axes if self._values.get(name) == key]
        given += [
            name for table in (*_BRIEF_TABLES, "option", "file") if (name := f"{table}.{key}") in self._values
        ]
        if given:
            return given[0]
        if key in keys.FLAT:
            return ".".join(keys.find_key(key))
        return _BY_KEY.get(key, "")


def _label(problem: Problem) -> str:
    return ", ".join(map(wording.label, problem.key.split(", ")))


def _in_words(problem: Problem, field: str) -> str:
    """Its text, without the label of the field beside which it stands."""
    key, _, within = problem.key.partition(", ")
    if problem.file:
        # What is to be mended in a file is told in that file's words.
        kept = "" if field == f"press.{problem.key}" else problem.key
        return str(replace(problem, key=kept, fix=wording.with_record_fields(problem.fix)))
    label = _label(problem)
    if field.startswith("record."):
        label = ""
    elif field.endswith((f".{key}", ".key")):
        label = wording.label(within) if within in OPTIONS else within
    fix = wording.as_typed_in(wording.in_form_words(problem.fix))
    text = str(Problem(wording.in_form_words(problem.cause), fix, label))
    return re.sub(r"^[a-z](?=[a-z]* )", lambda first: first[0].upper(), text)


def as_typed(tables: Mapping[str, Mapping[str, Any]]) -> dict[str, str]:
    """``Brief.to_dict``'s tables as the texts that give them again."""
    values = {
        f"{table}.{key}": json.dumps(value, ensure_ascii=False) if key in keys.ATTACHED else _text(value)
        for table in _BRIEF_TABLES
        for key, value in tables.get(table, {}).items()
    }
    if "operation" in tables:
        values["operation.tables"] = toml_text({"operation": tables["operation"]})
    axes = dict(tables.get("sweep", {}))
    values |= {f"option.{key}": _text(axes.pop(key)) for key in ("task", "objectives") if key in axes}
    for number, (key, given) in enumerate(axes.items()):
        row = {"list": given}
        if isinstance(given, Mapping):
            row = {RANGE_PARTS.read(part): value for part, value in given.items()}
        values |= {f"axis{number}.{part}": _text(value) for part, value in {**row, "key": key}.items()}
    return values


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{_text(value.get('min', ''))}..{_text(value.get('max', ''))}"
    if isinstance(value, list | tuple):
        return "; ".join(map(_text, value))
    return value if isinstance(value, str) else json.dumps(value)


def _several(key: str, text: str) -> Any:
    """As in a table's cell, "8; 10" is a list and "120..160" a range."""
    is_numeric = key in keys.DESIGN and keys.DESIGN[key].is_numeric
    if ends := is_numeric and ends_of(Cell(text)):
        return {end: _with_unit(cell) for end, cell in ends.items()}
    items = [_with_unit(cell) for cell in items_of(Cell(text), is_numeric)]
    return items if len(items) > 1 else items[0]


def _with_unit(cell: Cell) -> str:
    text = cell.value.strip()
    return text if text.endswith(cell.unit) or not text[-1:].isdigit() else f"{text} {cell.unit}"


@lru_cache(maxsize=6)
def _read_file(tables: str, key: str, path: str) -> tuple[dict[str, Any], Taken]:
    """A file's rows as a brief holds them, and a record's reverse load. Each new press reads it anew."""
    with only_files(path):
        brief = read_brief(json.loads(tables))
    press = brief.to_dict()["press"]
    return {name: press[name] for name in (key, *brief.taken.notes)}, brief.taken
