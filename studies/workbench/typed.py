"""What is typed into a form as a brief, and a brief as what would be typed."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from crankpress.studies.brief import Brief, keys, read_brief
from crankpress.studies.brief.attachments import only_files
from crankpress.studies.brief.narrowing import read_allowed
from crankpress.studies.brief.operations import TABLE as OPERATIONS
from crankpress.studies.brief.standards import read_over
from crankpress.studies.brief.taken import Taken
from crankpress.studies.reading.cells import ends_of, items_of
from crankpress.studies.reading.documents import Document
from crankpress.studies.reading.fields import Cell
from crankpress.studies.reading.problems import InputError, Problems
from crankpress.studies.sweeps.axes import RANGE_PARTS
from crankpress.studies.workbench import operation_fields, shop
from crankpress.studies.workbench.folders import ListedRun
from crankpress.studies.workbench.shop import Shop
from crankpress.studies.workbench.uploads import UPLOAD, Uploads, shown_name

MOST_AXES = 6

BRIEF_TABLES = ("design", "press", "limits", "assumptions", "prices")

_GRAPH = "load_graph"
_ANY_PRESS = {"force": "1 MN", "stroke": 130, "rate": 40}
_OF_A_MAKERS_TABLE = (*keys.ATTACHED, "mains_frequency")


class Typed:
    """A form's texts by ``table.key``. Beside the brief's tables there are ``option``, ``pin``, ``record``
    (how to read a load graph's file), ``base`` (the run that is worked on), ``file``, ``axis0``... and
    ``operation1``...
    """

    def __init__(self, values: Mapping[str, str], uploads: Uploads) -> None:
        self.values = {name: text.strip() for name, text in values.items() if text.strip()}
        self.uploads = uploads
        self._tables: dict[str, dict[str, str]] = {}
        for name, text in self.values.items():
            table, _, key = name.partition(".")
            self._tables.setdefault(table, {})[key] = text

    def __getitem__(self, table: str) -> dict[str, str]:
        return dict(self._tables.get(table, {}))

    def shop(self) -> Shop | None:
        """Raises ``InputError``."""
        if not (given := self.values.get(shop.FIELD)):
            return None
        if given.startswith(UPLOAD):
            problems = Problems()
            with problems.at("standards"):
                path = self.uploads.path(given)
                return shop.dropped_shop(path, self.uploads.by_name(path.name))
            problems.raise_any()
        return shop.kept_shop(given, shown_name(self.values.get(shop.CALLED, shop.NAMELESS)))

    def tables(
        self, problems: Problems, design: Mapping[str, str] | None = None
    ) -> tuple[dict[str, Any], Taken]:
        """The tables with every file taken in, but not the standards; ``design`` stands for the form's.

        What cannot be read is left out and joins the ``problems``, so that it hides no other slip.
        """
        tables: dict[str, Any] = {table: self[table] for table in BRIEF_TABLES}
        tables["design"] = {}
        for key, text in (self["design"] if design is None else design).items():
            with problems.at(key):
                tables["design"][key] = _several(key, text)
        press, basis = tables["press"], self["option"].get("basis")
        if "; " in press.get("scheme", ""):
            press["scheme"] = press["scheme"].split("; ")
        if basis == "parts":
            press.pop(_GRAPH, None)
        attached = {key: press.pop(key) for key in keys.ATTACHED if key in press}
        context, notes, record = self._context(tables), {}, None
        for key, text in attached.items():
            with problems.at(key):
                values, taken = self._attachment(key, text, context)
                press |= values
                for name in filter(taken.notes.__contains__, values):
                    notes[name] = tuple(map(self.uploads.by_name, taken.notes[name]))
                if key == _GRAPH and taken.record:
                    record = taken.record | {"file": self.uploads.by_name(taken.record["file"])}
        if basis != "press" and (operations := self._operations(problems, context, notes)):
            tables[OPERATIONS] = operations
        elif basis == "parts":
            problems.add("there is no operation yet", "Add one, or start from the press", key=OPERATIONS)
        return tables, Taken(notes, record)

    def _context(self, tables: Mapping[str, Any]) -> dict[str, Any]:
        """All that decides how a record's angles become travels."""
        context = {"press": dict(tables["press"]), "assumptions": tables["assumptions"], "design": {}}
        if "scheme" in tables["design"]:
            context["design"] = {"scheme": tables["design"]["scheme"]}
        # A fault of the standards is told by whoever reads the whole brief.
        with suppress(InputError):
            if own := self.shop():
                press = own.read.beneath(Document(context)).values["press"]
                context["press"] = {key: value for key, value in press.items() if key not in keys.ATTACHED}
        return context

    def _attachment(self, key: str, text: str, context: Mapping[str, Any]) -> tuple[dict[str, Any], Taken]:
        """The values of [press] that a table gives."""
        if text.startswith(UPLOAD):
            path = str(self.uploads.path(text))
            given = self["record"] | {"file": path} if key == _GRAPH and self["record"] else path
            press = context["press"] | {key: given}
            if key != _GRAPH:
                # With operations these may be left out, and a maker's table does not depend on them.
                press = _ANY_PRESS | {name: press[name] for name in press if name in _OF_A_MAKERS_TABLE}
                context = {}
            tables, taken = _read_file(json.dumps({**context, "press": press}), path)
            return {name: tables["press"][name] for name in (key, *taken.notes)}, taken
        rows = _rows(text)
        # Rows that came with a run keep what that run knows of their file.
        with suppress(InputError, KeyError):
            brief, taken = ListedRun.named(self["base"]["run"]).brief_and_taken()
            if brief["press"][key] == rows:
                return {key: rows}, taken
        return {key: rows}, Taken()

    def _operations(
        self, problems: Problems, context: Mapping[str, Any], notes: dict[str, tuple[str, ...]]
    ) -> list[dict[str, Any]]:
        """What was taken from their files joins the ``notes``."""
        operations: list[dict[str, Any]] = []
        for number in operation_fields.NUMBERS:
            if not (texts := operation_fields.of_its_kind(self[f"{OPERATIONS}{number}"])):
                break
            operations.append(texts)
            if _GRAPH in texts:
                try:
                    values, said = self._operation_graph(number, texts.pop(_GRAPH), context)
                except InputError as error:
                    problems.found += operation_fields.of_its_graph(error.problems, number)
                    continue
                operations[-1] = values | texts
                if said:
                    notes[f"{OPERATIONS}_{number}"] = tuple(map(self.uploads.by_name, said))
        return operations

    def _operation_graph(
        self, number: int, text: str, context: Mapping[str, Any]
    ) -> tuple[dict[str, Any], tuple[str, ...]]:
        """The values that an operation's graph gives, and the notes on its file."""
        if text.startswith(UPLOAD):
            path = str(self.uploads.path(text))
            alone = {"kind": "graph", _GRAPH: self[f"record{number}"] | {"file": path}}
            tables, taken = _read_file(json.dumps({**context, OPERATIONS: [alone]}), path)
            return tables[OPERATIONS][0], taken.notes.get(f"{OPERATIONS}_1", ())
        rows = _rows(text)
        with suppress(InputError, KeyError):
            brief, taken = ListedRun.named(self["base"]["run"]).brief_and_taken()
            for then, each in enumerate(brief[OPERATIONS], 1):
                if each.get(_GRAPH) == rows:
                    return {_GRAPH: rows}, taken.notes[f"{OPERATIONS}_{then}"]
        return {_GRAPH: rows}, ()

    def brief(self, design: Mapping[str, str] | None = None, *, to_search: bool = False) -> Brief:
        """Over the shop's standards, whose sizes count only ``to_search``. Raises ``InputError``."""
        problems, standards = Problems(), None
        tables, taken = self.tables(problems, design)
        with problems.at():
            if own := self.shop():
                standards = own.read
        with problems.at():
            brief = replace(read_over(tables, standards), taken=taken)
        problems.raise_any()
        return standards.applied(brief, sizes=to_search) if standards else brief

    def own_tables(self, design: Mapping[str, str] | None = None) -> dict[str, Any] | None:
        """The sound brief without the standards, which its run's brief has taken in; None if it has none."""
        return self.tables(Problems(), design)[0] if shop.FIELD in self.values else None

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


def as_typed(tables: Mapping[str, Any]) -> dict[str, str]:
    """``Brief.to_dict``'s tables as the texts that give them again."""
    named = {table: tables.get(table, {}) for table in BRIEF_TABLES}
    named |= {f"{OPERATIONS}{number}": each for number, each in enumerate(tables.get(OPERATIONS, ()), 1)}
    values = {
        f"{table}.{key}": json.dumps(value, ensure_ascii=False) if key in keys.ATTACHED else _text(value)
        for table, content in named.items()
        for key, value in content.items()
    }
    axes: dict[str, Any] = {}
    for key, given in tables.get("sweep", {}).items():
        # TOML reads disc.thickness as a table disc.
        is_group = isinstance(given, Mapping) and not any(RANGE_PARTS.find(str(part)) for part in given)
        axes |= {f"{key}.{own}": each for own, each in given.items()} if is_group else {key: given}
    for key in ("task", "objectives", "quantity"):
        if key in axes:
            values[f"option.{key}"] = _text(axes.pop(key))
    for number, (key, given) in enumerate(axes.items()):
        row = {"list": given}
        if isinstance(given, Mapping):
            row = {RANGE_PARTS.read(part): value for part, value in given.items()}
        values |= {f"axis{number}.{part}": _text(value) for part, value in {**row, "key": key}.items()}
    return values


def run_as_typed(run: ListedRun, tables: Mapping[str, Any]) -> dict[str, str]:
    """Tables of a run's own brief, with the standards that lay beneath them. Raises ``InputError``."""
    own = run.shop
    return as_typed(tables) | ({shop.FIELD: own.text, shop.CALLED: own.read.name} if own else {})


def _rows(text: str) -> Any:
    """A table that came with a brief. Any other text is left for the brief's reader to refuse."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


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


@lru_cache(maxsize=32)
def _read_file(tables: str, path: str) -> tuple[dict[str, Any], Taken]:
    """A brief that names one file, with that file's rows in it. Each new press reads it anew."""
    with only_files(path):
        brief = read_brief(json.loads(tables))
    return brief.to_dict(), brief.taken
