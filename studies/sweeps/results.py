"""A sweep's results as rows: in ``results.csv``, in a workbook, and for Python.

The rows pass through a scratch file, so that memory does not grow with their number.
"""

import json
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any

from crankpress.model.assembly import VARIABLES
from crankpress.model.press.rating_point import MAKERS
from crankpress.studies.brief import keys
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.standards import KEY as STANDARDS
from crankpress.studies.brief.vocabulary import NOT_KEPT
from crankpress.studies.locale import is_english
from crankpress.studies.reports import labels, names, spreadsheets
from crankpress.studies.reports.translated import out_of_date
from crankpress.studies.reports.workbooks import write_spoken_workbook
from crankpress.studies.results.origin import outdated
from crankpress.studies.results.schema import by_utilisation
from crankpress.studies.sweeps import operations
from crankpress.studies.sweeps.cases import Case, given_values
from crankpress.studies.sweeps.solving import BAD_INPUT, PENDING
from crankpress.studies.sweeps.spoken import axis_label, spoken_case
from crankpress.studies.sweeps.store import FRONTS, RESULTS, WORKBOOK, Store

if TYPE_CHECKING:
    import pandas as pd

_PRESS_COLUMNS = {"type": "type", "force": "force_kn", "stroke": "stroke_mm", "rate": "rate_rpm"}
_OF_A_POINT = ("rated_force_kn", "largest_diameter_mm", "lower_bound_kg")
_FIRST = ("case", "name", "status", "mass_kg", "binding_check", "utilisation", *_PRESS_COLUMNS.values())
_LAST = ("least_permissible_force_kn", "cost", "empirical_journal_diameter_mm", "assumed", "reason")
_NOTE, _OBJECTIVE = "note", "objective_"
STORED = "stored_energy_kj"
_DECIMALS = {"mass_kg": 2, "cost": 2, "empirical_journal_diameter_mm": 1}


def column_of(key: str) -> str:
    """The column that holds a brief's key."""
    return _PRESS_COLUMNS.get(key, key)


@dataclass(frozen=True)
class Entry:
    """A case's ``row``, with the values that were ``given`` for it, and the points of its ``front``."""

    row: dict[str, Any]
    given: dict[str, Any]
    cranks: int | None
    front: list[dict[str, Any]]


class Results:
    """The rows of a store, read once. ``statuses`` counts them."""

    def __init__(self, store: Store, scratch: IO[str]) -> None:
        self.heading = store.heading()
        self.outdated = out_of_date(outdated(self.heading["method"]))
        self.statuses: Counter[str] = Counter()
        self._scratch = scratch
        filled: dict[str, Any] = {}
        mark = {"outdated": self.outdated} if self.outdated else {}
        for case in store.cases():
            entry = entry_of(*spoken_case(case, store.get(case.key), self.heading))
            self.statuses[entry.row["status"]] += 1
            for row in (entry.row, *entry.front):
                filled.update(row)
                row |= mark
            scratch.write(json.dumps(vars(entry)) + "\n")
        inputs = [key for key in keys.PRESS | keys.SETTINGS if key not in (*_FIRST, *VARIABLES)]
        design = [name for name in VARIABLES if name in filled]
        optional = [
            name
            for name in (*inputs, "lightest_mass_kg", "gap", "front_points", "rated_force_kn", STORED)
            if name in filled
        ]
        notes = [name for name in filled if name.lower().startswith(_NOTE)]
        objectives = [_OBJECTIVE + name for name in self.heading["method"]["objectives"]]
        swept = [key for key in self.heading["swept"] if operations.is_of_operations(key)]
        of_parts = [name for name in (*swept, *operations.COLUMNS) if name in filled]
        self.columns = [*_FIRST[:3], *mark, *of_parts, *_FIRST[3:], *optional, *design, *_LAST, *notes]
        self._front_columns = ["case", "name", *mark, "point", "knee", "has_knee", "mass_kg", *objectives]
        self._front_columns += [*_OF_A_POINT, *design]

    def entries(self) -> Iterator[Entry]:
        """One pass at a time: all share the scratch file's position."""
        self._scratch.seek(0)
        for line in self._scratch:
            yield Entry(**json.loads(line))

    def rows(self) -> Iterator[list[Any]]:
        return ([entry.row.get(column) for column in self.columns] for entry in self.entries())

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.rows(), columns=self.columns)
        frame.attrs["notes"] = self.heading.get("notes", [])
        return frame.astype(dict.fromkeys(("mass_kg", "utilisation", *_LAST[:3]), float))

    def tables(self) -> dict[str, spreadsheets.OutputTable]:
        tables = {"results": spreadsheets.OutputTable(self.columns, self.rows())}
        if self.heading["method"]["task"] == "pareto":
            points = (point for entry in self.entries() for point in entry.front)
            rows = ([point.get(column) for column in self._front_columns] for point in points)
            tables["fronts"] = spreadsheets.OutputTable(self._front_columns, rows)
        return tables

    def write_csv(self, store: Store) -> None:
        for name, table in zip((RESULTS, FRONTS), self.tables().values(), strict=False):
            with store.replacing(name) as draft:
                spreadsheets.write_csv(draft, table)

    def write_workbook(self, store: Store) -> None:
        with store.replacing(WORKBOOK) as draft:
            tables = self.tables()
            write_spoken_workbook(
                draft, tables, headings=headings_of(tables), read_back=["results"], frozen_columns=2
            )


@contextmanager
def read_results(store: Store) -> Iterator[Results]:
    with tempfile.TemporaryFile("w+", encoding="utf-8") as scratch:
        yield Results(store, scratch)


def write_csv(store: Store) -> None:
    with read_results(store) as results:
        results.write_csv(store)


def headings_of(tables: Mapping[str, spreadsheets.OutputTable]) -> dict[str, str]:
    """A workbook's headings for the columns that hold a brief's key, an objective or a user's note."""
    found = {}
    for column in (each for table in tables.values() for each in table.columns if not is_english()):
        if column.lower().startswith(_NOTE):
            found[column] = _note_heading(column)
        elif column.startswith(_OBJECTIVE):
            found[column] = labels.objective_heading(column.removeprefix(_OBJECTIVE))
        elif column in keys.FLAT or column.rpartition(".")[2] in FIELDS:
            found[column] = axis_label(column)
    return found


def _note_heading(column: str) -> str:
    own = column.removeprefix(f"{_NOTE}: ")
    if own in (*keys.ATTACHED, STANDARDS):
        own = names.lowered(labels.label(own))
    return own if own == column else f"{labels.label(_NOTE)}: {own}"


def press_cells(brief: Mapping[str, Any], given: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """With all that a brief says of its press, the results can be checked again as a table."""
    # A column of numbers stays one: a range, or a value that cannot be read, is left out.
    cells = {
        column_of(key): value
        for key, value in (given_values({**brief, "design": {}}) | dict(given or {})).items()
        if not (operations.field_of(key).is_numeric and isinstance(value, str))
    }
    return cells | {key: NOT_KEPT for key in keys.ATTACHED if key in brief["press"] and key not in cells}


def entry_of(case: Case, record: Mapping[str, Any] | None) -> Entry:
    row = press_cells(case.brief or {"press": {}}, case.given)
    row |= {"case": case.number, "name": case.name, "status": PENDING}
    # No column of ours begins so, and a user's heading cannot take the place of one.
    row |= {
        name if name.lower().startswith(_NOTE) else f"{_NOTE}: {name}": note
        for name, note in case.notes.items()
    }
    if case.brief is None:
        row |= {"status": BAD_INPUT, "reason": case.problem}
    elif record:
        row |= {"status": record["status"], "reason": record["reason"] or None}
    if not record or not (result := record["result"]):
        return Entry(row, case.given, None, [])
    front = [
        {"case": case.number, "name": case.name, "point": index + 1, "knee": index == result["knee"]}
        | {"has_knee": result.get("has_knee")}
        | {key: point.get(key) for key in _OF_A_POINT}
        | {_OBJECTIVE + name: value for name, value in point["objectives"].items()}
        | _design_cells(point)
        for index, point in enumerate(result.get("front", ()))
    ]
    if "front" in result:
        row["front_points"] = len(front)
    if result.get("rating"):
        row["rated_force_kn"] = result["rating"]["force_kn"]
    if result.get("filled_in"):
        row["assumed"] = ", ".join(result["filled_in"])
    if (gap := (result["search"] or {}).get("gap")) is not None:
        row["gap"] = round(gap, 4)
    if "within" in result:
        row["lightest_mass_kg"] = round(result["within"]["lightest_mass_kg"], 2)
    shown = result["front"][result["knee"]] if front else result
    row["type"] = result["press"]["type"]
    row |= operations.result_cells(result.get("operations", []))
    if result.get("proposal"):
        row |= {column: result["press"][column] for column in _PRESS_COLUMNS.values()}
    if "nominal_underrun" in result.get("proposal", {}):
        row["nominal_underrun"] = result["proposal"]["nominal_underrun"]["value"]
    if case.given.get("nominal_underrun") == MAKERS:
        row["nominal_underrun"] = round(result["press"]["nominal_underrun_mm"], 2)
    if shown.get("design"):
        row |= _design_cells(shown)
    return Entry(row, case.given, result["press"]["cranks"], front)


def _design_cells(result: Mapping[str, Any]) -> dict[str, Any]:
    checks = result["checks"]
    # A geometry check at its very limit is usual, and tells nothing of what makes the press heavy.
    telling = [
        name
        for name in by_utilisation(checks)
        if checks[name]["kind"] == "load" or not checks[name]["passes"]
    ]
    cells = {name: value for name, value in result["design"].items() if value is not None}
    if telling:
        cells |= {"binding_check": telling[0], "utilisation": checks[telling[0]]["utilisation"]}
    if stored := result.get("figures", {}).get("flywheel.stored_energy_j"):
        cells[STORED] = round(stored / 1000, 3)
    cells["least_permissible_force_kn"] = result["least_permissible_force_kn"]
    return cells | {
        key: round(result[key], decimals)
        for key, decimals in _DECIMALS.items()
        if result.get(key) is not None
    }
