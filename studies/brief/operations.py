"""A brief's [[operation]] tables, and the press that is proposed for them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.messages import Message
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import KN
from crankpress.model.operations.kinds import forming_of
from crankpress.model.operations.operation import Forming, Operation
from crankpress.model.operations.proposal import propose
from crankpress.model.press.press import Press
from crankpress.model.press.spec import PressSpec
from crankpress.studies.brief import keys
from crankpress.studies.brief.attachments import ATTACHMENTS
from crankpress.studies.brief.operation_keys import FIELDS, KEY_NAMES, KINDS
from crankpress.studies.brief.record import Samples, graph_of, read_samples
from crankpress.studies.reading.documents import Document
from crankpress.studies.reading.problems import InputError, Problems, echo, enough_memory, refusal

TABLE = "operation"
TABLE_NAMES = dict.fromkeys(("operations", "операція", "операции", "операції", "операция"), TABLE)
MOST_OPERATIONS = 20
# A load graph is read as if it were for a press whose stroke is at least this many times its height.
_STROKE_OVER_LOAD = 2.5
# In mm. Against this a graph in metres is noticed, where the brief gives no stroke.
_ORDINARY_STROKE = 100.0


@dataclass(frozen=True)
class Operations:
    """A brief's operations as ``given``, and what follows from them.

    ``proposed`` holds the values of [press] that the brief leaves to its operations, and ``reasons`` says why
    the main ones were chosen. ``settings_read`` names the assumptions that all this rests on.
    """

    given: tuple[Operation, ...] = ()
    formings: tuple[Forming, ...] = field(default=(), compare=False)
    proposed: Mapping[str, Any] = field(default_factory=dict, compare=False)
    reasons: Mapping[str, Message] = field(default_factory=dict, compare=False)
    settings_read: frozenset[str] = field(default=frozenset(), compare=False)

    def written(self) -> list[dict[str, Any]]:
        """As a brief holds them."""
        return [
            {key: _written(key, value) for key in FIELDS if (value := getattr(each, key)) not in (None, "")}
            for each in self.given
        ]


def _written(key: str, value: Any) -> Any:
    return ATTACHMENTS[key].write(value) if key in ATTACHMENTS else FIELDS[key].write(value)


@dataclass
class _Typed:
    """One table's sound values, with the place of each. The place of the table itself is under ``""``."""

    places: dict[str, str]
    values: dict[str, Any] = field(default_factory=dict)
    readings: list[Samples] = field(default_factory=list)

    def place(self, key: str) -> str:
        return self.places.get(key, self.places[""])


class OperationReader:
    """Reads the tables that stand under ``heading`` in a document, and adds their faults to ``problems``.

    ``notes`` says what was taken from their files.
    """

    def __init__(self, document: Document, heading: str, folder: Path, problems: Problems) -> None:
        self._document, self._folder, self._problems = document, folder, problems
        self.notes: dict[str, tuple[str, ...]] = {}
        self._tables: list[_Typed | None] = [None]
        content = document.values[heading]
        with problems.at(TABLE, document.place(heading)):
            if isinstance(content, Mapping):
                self._tables = [self._table(content, 1, (heading,))]
            elif not isinstance(content, list | tuple) or not all(
                isinstance(each, Mapping) for each in content
            ):
                raise refusal(
                    "an operation must be a table", "Write a line [[operation]], with its keys below"
                )
            elif len(content) > MOST_OPERATIONS:
                cause = f"{len(content)} operations are more than the limit of {MOST_OPERATIONS}"
                raise refusal(cause, "Keep the hardest; `crankpress sweep` takes a whole table of parts")
            else:
                self._tables = [
                    self._table(each, number, (heading, str(number)))
                    for number, each in enumerate(content, 1)
                ]

    def _table(self, content: Mapping[Any, Any], number: int, path: tuple[str, ...]) -> _Typed | None:
        """None if it has a fault."""

        def place(*key: str) -> str:
            which = f"operation {number}" if len(path) > 1 else ""
            return ", ".join(filter(None, (self._document.place(*path, *key), which)))

        table, faults = _Typed({"": place()}), len(self._problems.found)
        for typed, value in content.items():
            if value is None:
                continue
            with self._problems.at(place=place(str(typed))):
                key = _key_of(str(typed))
                with self._problems.at(key, place(str(typed))):
                    if key in table.places:
                        raise refusal("the key is given twice", "Keep one")
                    table.places[key] = place(str(typed))
                    self._take(table, key, value)
        if "kind" not in table.places:
            fix = f"Write one of: {', '.join(KINDS.keys)}"
            self._problems.add("the value is missing", fix, key="kind", place=place())
        return table if len(self._problems.found) == faults else None

    def _take(self, table: _Typed, key: str, value: Any) -> None:
        if key == "load_graph":
            table.readings = read_samples(value, self._folder)
        elif isinstance(value, list | tuple | Mapping):
            raise refusal(
                f"{echo(value)} is not one value", "Give one; a list or a range of them goes under [sweep]"
            )
        else:
            table.values[key] = FIELDS[key].read(value)

    def press_for(self, press: Mapping[str, Any]) -> tuple[PressSpec | None, Operations]:
        """The press, given the fields that the brief has of it; None after a fault. Raises ``PressError``."""
        if "load_graph" in press:
            raise PressError(
                "load_graph", 'operations replace it; give it in an [[operation]] of kind "graph"'
            )
        settings, given, formings = Settings(overrides=press["settings"]), [], []
        for number, table in enumerate(self._tables, 1):
            if table is None or (operation := self._operation(table, number, press)) is None:
                continue
            try:
                named = replace(operation, name=operation.name or f"{operation.kind} {number}")
                formings.append(forming_of(named, settings))
                given.append(operation)
            except PressError as error:
                self._problems.add(error.reason, key=error.key, place=table.place(error.key))
        if len(given) < len(self._tables):
            return None, Operations()
        proposal = propose(press, [each.load for each in formings], settings)
        proposed = {key: getattr(proposal.spec, key) for key in proposal.reasons}
        # Beside operations, a reverse load of 0 is no default, and must be written back.
        proposed["reverse_load"] = None if "reverse_load" in press else proposal.spec.reverse_load
        planned = Operations(
            tuple(given), tuple(formings), proposed, proposal.reasons, frozenset(settings.read)
        )
        return proposal.spec, planned

    def _operation(self, table: _Typed, number: int, press: Mapping[str, Any]) -> Operation | None:
        operation = Operation(**table.values)
        if not table.readings:
            return operation
        with (
            self._problems.at("load_graph", table.place("load_graph")),
            enough_memory(table.readings[0].file),
        ):
            graph = graph_of(table.readings, _press_to_read(table.readings, press))
            operation = replace(operation, load_graph=graph.points)
            if graph.notes:
                self.notes[f"operation_{number}"] = graph.notes
            if graph.record and graph.is_pulled and operation.reverse_load is None:
                share = (
                    math.ceil(round(1000 * graph.record["reverse_kn"] / graph.record["peak_kn"], 6)) / 1000
                )
                operation = replace(operation, reverse_load=min(share, 1.0))
            return operation
        return None


def _key_of(typed: str) -> str:
    if not KEY_NAMES.find(typed[:200]):
        try:
            home, key = keys.find_key(typed)
        except InputError:
            pass
        else:
            own = ", or give this operation its parts_per_minute" if key == "rate" else ""
            raise refusal("the key does not belong to an operation", f"Move it under [{home}]{own}", key=key)
    return KEY_NAMES.read(typed[:200])


def _press_to_read(readings: list[Samples], given: Mapping[str, Any]) -> Press:
    """A press that suits a load graph, by which its units and its direction are judged.

    A load that is too heavy or too deep for the real press is a verdict, and no fault of the graph.
    """
    samples = readings[0]
    kept = {key: given[key] for key in ("type", "rod_ratio", "friction", "settings") if key in given}
    if len(readings) > 1:
        # Only the real press can tell which of two readings is meant.
        if "force" in given and "stroke" in given:
            return Press(PressSpec(given["force"], given["stroke"], given.get("rate", 1.0), **kept))
        fix = 'Name the decimal mark: give { file = "...", decimal = "." } or decimal = ","'
        raise refusal("a mark before three digits may be decimal, or part thousands", fix)
    if samples.is_per_cent and "force" not in given:
        raise refusal("the load is in per cent of a force that is not given", "Give force under [press]")
    if samples.axis != "travel" and "stroke" not in given:
        raise refusal(f"the {samples.axis} gives no height without the stroke", "Give stroke under [press]")
    peak = max(float(np.abs(samples.force).max()), KN)
    if samples.columns and "force" in given:
        force = given["force"] if samples.is_per_cent else max(given["force"], peak)
    else:
        force = max(peak, given.get("force", 0.0) if samples.axis != "travel" else 0.0)
    stroke = given.get("stroke", 0.0)
    is_whole_record = samples.columns and stroke >= np.ptp(samples.along) / 1.1
    if samples.axis == "travel" and not is_whole_record:
        stroke = max(_STROKE_OVER_LOAD * float(samples.along.max()), stroke or _ORDINARY_STROKE)
    if "least_stroke" in given and stroke == given.get("stroke"):
        kept["least_stroke"] = given["least_stroke"]
    return Press(PressSpec(force, stroke, given.get("rate", 1.0), **kept))
