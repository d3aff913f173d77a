"""``FrontResult``: what ``pareto`` answers."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.studies.brief import read_brief
from crankpress.studies.reports.tables import front_table
from crankpress.studies.result import BaseResult, Result
from crankpress.studies.results.data import checked_data

if TYPE_CHECKING:
    import optuna
    import pandas as pd


class FrontResult(BaseResult):
    """The designs of a Pareto front, lightest first. They are also the trials of the Optuna ``study``."""

    def __init__(
        self, data: dict[str, Any], folder: Path | None = None, study: "optuna.Study | None" = None
    ) -> None:
        super().__init__(data, folder)
        self.study = study

    @property
    def front(self) -> list[dict[str, Any]]:
        """Each point's ``objectives``, ``design``, ``mass_kg``, ``checks`` and more."""
        return self["front"]

    @property
    def knee(self) -> int | None:
        """The index in ``front`` of the best compromise. ``["has_knee"]`` says whether it is a real bend."""
        return self["knee"]

    def table(self) -> "pd.DataFrame":
        """``front.csv`` as a DataFrame."""
        return front_table(self._data).to_frame()

    def check(self, index: int) -> Result:
        """The full result of the design at an index of ``front``, with its rating, tables and charts."""
        tables = {name: table for name, table in self["brief"].items() if name != "sweep"}
        return Result(checked_data(read_brief(tables | {"design": self._data["front"][index]["design"]})))

    def _request(self) -> tuple[str, Any]:
        data = self._data
        return "pareto", [data["brief"], [each["name"] for each in data["objectives"]], data["seed"]]

    def __repr__(self) -> str:
        names = ", ".join(each["name"] for each in self._data["objectives"])
        return f"<FrontResult: {len(self._data['front'])} points of {names}{self._mark}>"

    def _repr_html_(self) -> str:
        from markupsafe import escape

        return f"<pre>{escape(str(self))}</pre>"
