"""A document's tables to a press's specification and its narrowed design, with every fault located."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from crankpress.model import designs
from crankpress.model.basics.errors import PressError
from crankpress.model.press.press import Press
from crankpress.model.press.spec import PressSpec
from crankpress.optimizer.space.allowed import Allowed, Narrowing
from crankpress.studies.brief import keys, operations, reverse_load
from crankpress.studies.brief.attachments import ATTACHMENTS
from crankpress.studies.brief.contradictions import contradictions
from crankpress.studies.brief.narrowing import read_allowed
from crankpress.studies.brief.operation_keys import KEY_NAMES
from crankpress.studies.brief.operations import OperationReader, Operations
from crankpress.studies.brief.record import Samples, graph_of, read_samples
from crankpress.studies.brief.taken import Taken
from crankpress.studies.reading import limits
from crankpress.studies.reading.documents import Document, check_size
from crankpress.studies.reading.fields import Cell
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import InputError, Problems, echo, enough_memory, refusal

_TABLES = Names(
    "table",
    (*keys.TABLES, operations.TABLE),
    {"limit": "limits", "assumption": "assumptions", "price": "prices"} | operations.TABLE_NAMES,
)
_SETTING_TABLES = ("limits", "assumptions")
_EXAMPLES = {"force": '"1 MN"', "stroke": "130", "rate": "40"}


class Reader:
    """Reads one document. Paths in it are taken from ``folder``."""

    def __init__(self, document: Document, folder: Path) -> None:
        self._document = document
        self._folder = folder
        self._problems = Problems(document.file)
        self._problems.found += document.slips
        self._places: dict[tuple[str, str], str] = {}
        self._readings: list[Samples] = []
        self._taken = Taken()
        self._operations: OperationReader | None = None
        self._tables: dict[str, tuple[str, Mapping[Any, Any]]] = {}
        with self._problems.at(place=document.place()):
            check_size(document.values, unlimited="load_graph")
            self._find_tables()

    def read(self) -> tuple[PressSpec, Narrowing, dict[str, Any], Taken, Operations]:
        """The fields of a ``Brief``, but for its path. Raises ``InputError``."""
        if not self._tables and not self._operations:
            self._problems.raise_any()
        values, sweep, design = self._press_values(), self._sweep(), self._design()
        spec, planned = None, Operations()
        if values is not None and (("design", "scheme") not in self._places or "scheme" in design):
            spec, planned = self._spec(_take_scheme(values, design))
        if spec:
            self._check_together(spec, design)
        self._problems.raise_any()
        assert spec
        return spec, {key: design[key] for key in keys.DESIGN if key in design}, sweep, self._taken, planned

    def _spec(self, values: dict[str, Any]) -> tuple[PressSpec | None, Operations]:
        if not self._operations:
            return self._with_load_graph(PressSpec(**values)), Operations()
        try:
            spec, planned = self._operations.press_for(values)
        except PressError as error:
            self._problems.add(error.reason, key=error.key, place=self._place(error.key))
            return None, Operations()
        self._taken = Taken(self._taken.notes | self._operations.notes)
        return spec, planned

    def _design(self) -> dict[str, Allowed]:
        design: dict[str, Allowed] = {}
        for key, value, place in self._entries("design"):
            with self._problems.at(key, place):
                design[key] = (
                    self._schemes(value) if key == "scheme" else read_allowed(keys.DESIGN[key], value)
                )
        return design

    def _find_tables(self) -> None:
        for typed, content in self._document.values.items():
            if typed == "$schema" or content is None:
                continue
            with self._problems.at(place=self._document.place(typed)):
                if not isinstance(content, Mapping) and not _TABLES.find(str(typed)):
                    table, key = keys.find_key(str(typed))
                    raise refusal(
                        "the key stands above every table", f"Put it under a line [{table}]", key=key
                    )
                table = _TABLES.read(typed)
                if table == operations.TABLE:
                    if self._operations:
                        raise refusal("operations stand under two names", "Head each with [[operation]]")
                    if not isinstance(content, list | tuple) or content:
                        self._operations = OperationReader(
                            self._document, typed, self._folder, self._problems
                        )
                    continue
                if not isinstance(content, Mapping):
                    raise refusal(f"{table} must be a table", f"Write a line [{table}], with its keys below")
                if table in self._tables:
                    raise refusal(f"the table [{table}] is given twice", "Join the two")
                self._tables[table] = typed, content

    def _entries(self, table: str) -> Iterator[tuple[str, Any, str]]:
        """Each sound key of a table, with its value and place."""
        typed_table, content = self._tables.get(table, ("", {}))
        group = _SETTING_TABLES[0] if table in _SETTING_TABLES else table
        for typed, value in content.items():
            place, key = self._document.place(typed_table, typed), None
            with self._problems.at(place=place):
                found = keys.PRICED.read(typed) if table == "prices" else _key_of(table, str(typed))
                if value is not None and (group, found) in self._places:
                    raise refusal("the key is given twice", "Keep one", key=found)
                key = found
            if key and value is not None:
                self._places[group, key] = place
                yield key, value, place

    def _press_values(self) -> dict[str, Any] | None:
        """The given fields of the press's specification, unless one that its duty depends on is faulty."""
        values: dict[str, Any] = {}
        for key, value, place in self._entries("press"):
            with self._problems.at(key, place):
                values[key] = self._press_value(key, value)
        required = () if self._operations else keys.REQUIRED
        for key in required:
            if ("press", key) not in self._places:
                place = self._document.place(self._tables.get("press", ("",))[0])
                fix = f"Every press needs one, such as {_EXAMPLES[key]}"
                self._problems.add("the value is missing", fix, key=key, place=place)
        settings: dict[str, float] = {}
        prices: dict[str, float] = {}
        for table in (*_SETTING_TABLES, "prices"):
            for key, value, place in self._entries(table):
                with self._problems.at(key, place):
                    if table == "prices":
                        prices[key] = keys.PRICE.read(value)
                    else:
                        settings[key] = keys.SETTINGS[key].read(value)
        given = {key for table, key in self._places if table == "press"}
        if not given | set(required) <= set(values):
            return None
        return values | {"settings": dict(sorted(settings.items())), "prices": dict(sorted(prices.items()))}

    def _press_value(self, key: str, value: Any) -> Any:
        if key == "scheme":
            names = self._schemes(value)
            return keys.ANY_SCHEME if names == (keys.ANY_SCHEME,) else names
        if key not in ATTACHMENTS:
            if isinstance(value, list | tuple | Mapping):
                raise refusal(
                    f"{echo(value)} is not one value",
                    "Give one; a list or a range of them goes under [sweep]",
                )
            # As in "8.000 kN". No decimal fraction that we write ends in a nought.
            if key == "force" and isinstance(value, str) and re.search(r"\.\d\d0", value):
                keys.PRESS[key].refuse_thousands(Cell(value))
            return keys.PRESS[key].read(value)
        try:
            if key == "load_graph":
                self._readings = read_samples(value, self._folder)
                return None
            records, notes = ATTACHMENTS[key].read(value, self._folder)
        except InputError as error:
            raise InputError(
                replace(problem, key=f"{key}, {problem.key}") if problem.key and not problem.file else problem
                for problem in error.problems
            ) from None
        self._taken.notes[key] = tuple(notes)
        return records

    def _with_load_graph(self, spec: PressSpec) -> PressSpec:
        """A record's angles become travels only once the press is known."""
        if self._readings:
            # A fault of the press itself is reported with the contradictions.
            with suppress(PressError), self._problems.at("load_graph", self._place("load_graph")):
                with enough_memory(self._readings[0].file):
                    graph = graph_of(self._readings, Press(spec))
                self._taken = Taken({"load_graph": graph.notes} | self._taken.notes, graph.record)
                spec = replace(spec, load_graph=graph.points)
                if graph.is_pulled and ("press", reverse_load.KEY) not in self._places:
                    spec, self._taken = reverse_load.from_record(spec, self._taken)
        return spec

    @staticmethod
    def _schemes(value: object) -> Any:
        names: Any = read_allowed(keys.PRESS["scheme"], value)
        if keys.ANY_SCHEME in names and len(names) > 1:
            raise refusal('"any" stands in a list of schemes', 'Write either "any" or the names')
        return names

    def _sweep(self) -> dict[str, Any]:
        typed, content = self._tables.get("sweep", ("", {}))
        sweep = {}
        for key, value in content.items():
            try:
                sweep[str(key)] = _plain(value)
            except TypeError:
                cause = f"{echo(value)} holds something other than finite numbers and short text"
                self._problems.add(
                    cause, "Write numbers in digits", key=str(key), place=self._document.place(typed, key)
                )
        return sweep

    def _check_together(self, spec: PressSpec, design: dict[str, Allowed]) -> None:
        try:
            press = Press(spec)
        except PressError as error:
            self._problems.add(error.reason, key=error.key, place=self._place(error.key))
            return
        for key in [
            key for key in design if keys.DESIGN[key].kind == "choice" and not keys.DESIGN[key].names
        ]:
            what = "unit of the table of clutches" if key == "clutch_unit" else "series of bearings"
            if listed := designs.choices(press, key):
                with self._problems.at(key, self._place(key)):
                    design[key] = read_allowed(
                        replace(keys.DESIGN[key], names=Names(what, listed)), design[key]
                    )
        for problem in contradictions(press, design):
            self._problems.add(problem.cause, problem.fix, key=problem.key, place=self._place(problem.key))

    def _place(self, key: str) -> str:
        tables = ("design", "press", _SETTING_TABLES[0])
        return next(
            (self._places[table, key] for table in tables if (table, key) in self._places),
            self._document.place(),
        )


def _key_of(table: str, typed: str) -> str:
    try:
        home, key = keys.find_key(typed)
    except InputError:
        if own := KEY_NAMES.find(typed[:200]):
            raise refusal(
                "the key belongs to an operation", "Move it under a line [[operation]]", key=own
            ) from None
        raise
    if home == table or {home, table} == set(_SETTING_TABLES) or (table, key) == ("design", "scheme"):
        return key
    raise refusal(f"the key does not belong under [{table}]", f"Move it under [{home}]", key=key)


def _take_scheme(press: dict[str, Any], design: dict[str, Any]) -> dict[str, Any]:
    """The design keeps its scheme only where that narrows the press's, whose first scheme sets the duty."""
    if "scheme" not in design:
        return press
    anything = design["scheme"] == (keys.ANY_SCHEME,)
    if "scheme" not in press:
        names = design.pop("scheme")
        return press | {"scheme": "any" if anything else names}
    if anything or set(design["scheme"]) == set(press["scheme"]):
        del design["scheme"]
    return press


def _plain(value: Any) -> Any:
    """A sweep's value in what JSON and TOML both hold. A script may give NumPy's arrays or a range."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range) and len(value) <= limits.LIST_LENGTH:
        return [_plain(item) for item in value]
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, str) and len(value) <= limits.VALUE_LENGTH:
        return value
    raise TypeError(value)
