"""What ``family`` answers."""

import copy
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.studies.arguments import refusing
from crankpress.studies.brief import read_brief
from crankpress.studies.brief.taken import Taken
from crankpress.studies.families import tables, terminal
from crankpress.studies.reading.problems import echo, refusal
from crankpress.studies.result import Result
from crankpress.studies.results.data import checked_data
from crankpress.studies.results.family_types import FamilyData

if TYPE_CHECKING:
    import pandas as pd


class FamilyResult:
    """The plans of a range of presses. ``folder`` is the run's folder, or None."""

    def __init__(self, data: FamilyData, folder: Path | None = None) -> None:
        self._data, self.folder = data, folder

    @property
    def plans(self) -> list[dict[str, Any]]:
        """From no sharing to the most."""
        return self["plans"]

    def __getitem__(self, key: str) -> Any:
        """Any key of ``result.json``."""
        return copy.deepcopy(dict(self._data)[key])

    def to_dict(self) -> dict[str, Any]:
        """The result as ``--json`` prints it."""
        return copy.deepcopy(dict(self._data))

    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The workbook's sheets as DataFrames, by name."""
        return {name: table.to_frame() for name, table in tables.sheets(self._data).items()}

    def press(self, plan: int, case: int) -> Result:
        """One press of one plan, checked and rated as ``check`` does it. Raises ``InputError``.

        Parameters
        ----------
        plan, case : int
            Their numbers in the report, from 1.
        """
        designs = self._data["plans"][self._index("plan", plan, len(self._data["plans"]))]["designs"]
        index = self._index("case", case, len(designs))
        row = self._data["presses"][index]
        if row["brief"] is None:
            raise refusal(f"case {case} is in no plan: {row['reason']}", file=str(self.folder or ""))
        brief = read_brief(row["brief"] | {"design": designs[index]})
        with refusing(brief):
            return Result(checked_data(replace(brief, taken=Taken.from_dict(row))))

    def _index(self, what: str, number: int, count: int) -> int:
        if not isinstance(number, Integral) or not 1 <= number <= count:
            fix = f"Choose from 1 to {count}" if count else "No press has a design"
            raise refusal(f"there is no {what} {echo(number)}", fix, file=str(self.folder or ""))
        return number - 1

    def __str__(self) -> str:
        return terminal.as_text(self._data)

    def __repr__(self) -> str:
        return f"<FamilyResult: {len(self._data['plans'])} plans of {len(self._data['presses'])} presses>"
