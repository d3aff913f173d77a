"""What the charts are drawn from: a few numbers of each case, and the values that were swept."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from crankpress.studies.locale import N_
from crankpress.studies.results.verdicts import Verdict
from crankpress.studies.sweeps.results import STORED, Entry
from crankpress.studies.sweeps.solving import BAD_INPUT, PASSING

# A row's columns that are charted, and their axes' labels.
SHAFT_MEASURES = {
    "utilisation": N_("Utilisation"),
    "mass_kg": N_("Mass, kg"),
    "journal_diameter": N_("Journal d₀, mm"),
    "pin_diameter": N_("Pin or eccentric, mm"),
}
DRIVE_MEASURES = {
    "module_1": N_("Slow module, mm"),
    "flywheel_diameter": N_("Flywheel, mm"),
    "motor_power": N_("Motor, kW"),
}
MEASURES = SHAFT_MEASURES | DRIVE_MEASURES
_FAILING = (Verdict.FAILS, Verdict.INFEASIBLE, Verdict.NOT_FOUND)
_ABOUT = ("status", "type", "scheme", "force_kn", "empirical_journal_diameter_mm", STORED)
_DEFAULT = "default"


@dataclass(frozen=True)
class Slice:
    """The cases, by index, in which all swept values but a few are ``held`` at one value each."""

    index: pd.Index
    held: dict[str, Any]


class Survey:
    """``given`` and ``found`` have a row for each case; ``swept`` are the keys of ``given`` that vary.

    A search's measures count only where it passes: a timed-out design is not known to be the lightest.
    """

    def __init__(self, entries: Iterable[Entry], swept: Sequence[str], task: str) -> None:
        given, found = [], []
        for entry in entries:
            given.append(entry.given)
            found.append((*(entry.row.get(column) for column in (*MEASURES, *_ABOUT)), entry.cranks))
        self.task = task
        self.found = pd.DataFrame(found, columns=[*MEASURES, *_ABOUT, "cranks"])
        self.found["passes"] = self.found.status.isin(PASSING)
        self.found["fails"] = self.found.status.isin(_FAILING)
        for measure in MEASURES:
            values = pd.to_numeric(self.found[measure], errors="coerce")
            self.found[measure] = values.where(self.found.passes | (self.found.status == Verdict.FAILS))

        # A bad row of a table has no values, and a bad value of a grid no place on an axis.
        self.given = pd.DataFrame(given, dtype=object)[[bool(values) for values in given]]
        sound = self.given[self.found.status[self.given.index] != BAD_INPUT]
        self._levels = {key: _levels(sound[key]) for key in swept or sound.columns}
        self.swept = [key for key, levels in self._levels.items() if len(levels) > 1]
        for key, levels in self._levels.items():
            self.given = self.given[_filled(self.given[key]).isin(levels)]
        self.given = _filled(self.given[self.swept])
        self.found = self.found.loc[self.given.index]

    def levels(self, key: str) -> list[Any]:
        """A swept key's values: numbers by size, and names as they came."""
        return self._levels[key]

    def is_numeric(self, key: str) -> bool:
        return _all_numbers(self._levels[key])

    def positions(self, key: str, index: pd.Index) -> "pd.Series[float]":
        """Where cases stand on a key's axis: at their value, or at the place of their name."""
        values = self.given.loc[index, key]
        return values.astype(float) if self.is_numeric(key) else self.places(key, index).astype(float)

    def places(self, key: str, index: pd.Index) -> "pd.Series[int]":
        return self.given.loc[index, key].map({level: place for place, level in enumerate(self._levels[key])})

    @cached_property
    def is_grid(self) -> bool:
        """Whether each combination of the swept values is there, as a table's rows may be too."""
        combinations = math.prod(len(self._levels[key]) for key in self.swept)
        return bool(self.swept) and len(self.given.drop_duplicates()) == combinations

    @cached_property
    def measures(self) -> list[str]:
        """Those that tell something. A search drives the utilisation to 1; a check is given its sizes."""
        counts = self.found[list(MEASURES)].nunique()
        if self.task == "check":
            return [name for name in MEASURES if counts[name] > (name != "utilisation")]
        return [name for name in MEASURES if counts[name] and name != "utilisation"]

    def slice(self, *free: str) -> Slice:
        """A grid's other values are held at their middle ones. A table's scattered cases are all taken."""
        others = [key for key in self.swept if key not in free and self.is_grid]
        held = {key: self._levels[key][(len(self._levels[key]) - 1) // 2] for key in others}
        cases = self.given
        for key, level in held.items():
            cases = cases[cases[key] == level]
        return Slice(cases.index, held)


def _filled(values: Any) -> Any:
    """Not ``fillna``, with which pandas 2 warns the user."""
    filled = values.copy()
    filled[filled.isna()] = _DEFAULT
    return filled


def _levels(values: "pd.Series[Any]") -> list[Any]:
    levels = list(dict.fromkeys(_filled(values)))
    return sorted(levels) if _all_numbers(levels) else levels


def _all_numbers(levels: list[Any]) -> bool:
    return all(isinstance(level, int | float) and not isinstance(level, bool) for level in levels)
