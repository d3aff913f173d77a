"""``FrontResult``: what ``pareto`` answers."""

import copy
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.studies import runs
from crankpress.studies.brief import read_brief
from crankpress.studies.result import Result

if TYPE_CHECKING:
    import pandas as pd


class FrontResult:
    """The designs of a Pareto front, lightest first. ``folder`` is the run's folder, or None."""

    def __init__(self, data: dict[str, Any], folder: Path | None = None) -> None:
        self._data = data
        self.folder = folder

    @property
    def verdict(self) -> str:
        """``passes``, ``infeasible`` or ``not-found``."""
        return self["verdict"]

    @property
    def feasible(self) -> bool:
        """Whether the front has any point."""
        return self["feasible"]

    @property
    def front(self) -> list[dict[str, Any]]:
        """Each point's ``objectives``, ``design``, ``mass_kg``, ``checks`` and more."""
        return self["front"]

    @property
    def knee(self) -> int | None:
        """The knee's index in ``front``."""
        return self["knee"]

    def __getitem__(self, key: str) -> Any:
        """Any key of ``result.json``."""
        return copy.deepcopy(self._data[key])

    def to_dict(self) -> dict[str, Any]:
        """The result as ``--json`` prints it."""
        return copy.deepcopy(self._data)

    def table(self) -> "pd.DataFrame":
        """``front.csv`` as a DataFrame."""
        import pandas as pd

        from crankpress.studies.reports.front import front_table

        table = front_table(self._data)
        return pd.DataFrame(list(table.rows), columns=list(table.columns))

    def check(self, index: int) -> Result:
        """The full result of the design at an index of ``front``, with its rating, tables and charts."""
        from crankpress.studies.result_data import checked_data

        tables = {name: table for name, table in self["brief"].items() if name != "sweep"}
        return Result(checked_data(read_brief(tables | {"design": self._data["front"][index]["design"]})))

    def save(self, folder: str | os.PathLike[str], *, report: bool = True) -> Path:
        """Write the run's files into a folder with no other run. Raises ``InputError`` or ``OSError``."""
        data = self._data
        asked = request(data["brief"], [each["name"] for each in data["objectives"]], data["seed"])
        with runs.claim(Path(folder), "pareto", asked) as run:
            finish(run, data, report=report)
        self.folder = run.folder
        return run.folder

    def __repr__(self) -> str:
        names = ", ".join(each["name"] for each in self._data["objectives"])
        return f"<FrontResult: {len(self._data['front'])} points of {names}>"

    def __str__(self) -> str:
        from crankpress.studies.fronts.summary import as_text

        return as_text(self._data)

    def _repr_html_(self) -> str:
        from markupsafe import escape

        return f"<pre>{escape(str(self))}</pre>"


def request(brief: dict[str, Any], objectives: list[str], seed: int) -> list[Any]:
    """What makes two runs the same."""
    return [brief, objectives, seed]


def finish(run: runs.Run, data: dict[str, Any], *, report: bool) -> None:
    """Write a front's files. Its table is a result, so it is written even where no report is drawn."""
    run.finish(data, report=report)
    if not report:
        from crankpress.studies.reports.front import TABLE, front_table
        from crankpress.studies.reports.spreadsheets import write_csv

        write_csv(run.folder / TABLE, front_table(data))
