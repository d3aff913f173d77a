"""What the verbs answer: a result's plain data, with the ways to show and to save it."""

import copy
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.studies import reports
from crankpress.studies.reports.files import NO_EXTRAS, Extras, extras_for, finish
from crankpress.studies.reports.tables import design_tables
from crankpress.studies.results import runs

if TYPE_CHECKING:
    import optuna
    import pandas as pd
    from matplotlib.figure import Figure


class BaseResult:
    """What a design's result and a front share. ``folder`` is the run's folder, or None."""

    def __init__(self, data: dict[str, Any], folder: Path | None = None) -> None:
        self._data = data
        self.folder = folder

    @property
    def verdict(self) -> str:
        """``passes``, ``partial``, ``fails``, ``infeasible`` or ``not-found``."""
        return self["verdict"]

    @property
    def feasible(self) -> bool:
        """Whether there is a design, and every check that was made of it passes."""
        return self["feasible"]

    def __getitem__(self, key: str) -> Any:
        """Any key of ``result.json``."""
        return copy.deepcopy(self._data[key])

    def to_dict(self) -> dict[str, Any]:
        """The result as ``--json`` prints it."""
        return copy.deepcopy(self._data)

    def save(
        self,
        folder: str | os.PathLike[str],
        *,
        report: bool = True,
        step: bool = False,
        note: bool = False,
        lang: str = "en",
    ) -> Path:
        """Write the run's files, and return their folder. Raises ``InputError`` or ``OSError``.

        Parameters
        ----------
        folder : path
            A folder that holds no other run.
        report : bool
            Whether to draw the page, the workbook and the charts too.
        step : bool
            Whether to write a design's ``drive.step`` too, which needs the extra ``cad``.
        note : bool
            Whether to write a design's ``note.docx`` too.
        lang : str
            The language of all that is drawn: ``"en"``, ``"uk"`` or ``"ru"``.
        """
        extras = extras_for(step=step, note=note, lang=lang)
        with runs.claim(Path(folder), *self._request()) as run:
            self._finish(run, report=report, extras=extras)
        return run.folder

    def __str__(self) -> str:
        from crankpress.studies.reports.terminal.layout import as_text

        return as_text(self._data)

    @property
    def _mark(self) -> str:
        return ", out of date" if "outdated" in self._data else ""

    def _request(self) -> tuple[str, Any]:
        """The command and the request by which a folder is known to hold this run."""
        return self._data["command"], self._data["brief"]

    def _finish(self, run: runs.Run, *, report: bool, extras: Extras = NO_EXTRAS) -> None:
        self._data, self.folder = finish(run, self._data, report, extras), run.folder


class Result(BaseResult):
    """The answer of ``size`` or ``check``. ``study`` is the search's ``optuna.Study``, or None."""

    def __init__(
        self, data: dict[str, Any], study: "optuna.Study | None" = None, folder: Path | None = None
    ) -> None:
        super().__init__(data, folder)
        self.study = study

    @property
    def mass_kg(self) -> float | None:
        return self["mass_kg"]

    @property
    def design(self) -> dict[str, Any] | None:
        """The design variables; None where a search found nothing feasible."""
        return self["design"]

    @property
    def masses_kg(self) -> dict[str, float]:
        return self["masses_kg"]

    @property
    def checks(self) -> dict[str, dict[str, Any]]:
        return self["checks"]

    @property
    def unchecked(self) -> dict[str, str]:
        return self["unchecked"]

    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The workbook's sheets as DataFrames, by name."""
        return design_tables(self._data)

    def figures(self) -> dict[str, "Figure"]:
        """The report's charts as matplotlib figures, by name."""
        return reports.design_figures(self._data)

    def __repr__(self) -> str:
        mass = "" if self.mass_kg is None else f", {self.mass_kg:.1f} kg"
        search = self._data["search"]
        unproven = ", not proven" if self.design and search and not search["proven"] else ""
        return f"<Result: {self.verdict}{mass}{unproven}{self._mark}>"

    def _repr_html_(self) -> str:
        from crankpress.studies.reports.terminal.layout import as_html

        return as_html(self._data)
