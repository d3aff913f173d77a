"""The DXF files of a run."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from crankpress.model.press.variables import MOST_STAGES
from crankpress.studies.locale import ENGLISH, speaking
from crankpress.studies.reports.drawings.countershaft_sheet import countershaft_sheet, drawn_countershafts
from crankpress.studies.reports.drawings.drive_sheet import drive_sheet
from crankpress.studies.reports.drawings.shaft_sheet import shaft_sheet
from crankpress.studies.reports.drawings.sketch import Sketch
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import shown_design
from crankpress.studies.results.writing import replacing


def write_drawings(data: DesignResult, folder: Path, language: str = ENGLISH) -> None:
    """Those that the result has the data for. One of an earlier result must not stay."""
    shown = shown_design(data)
    sheets: dict[str, Callable[[DesignResult], Sketch]] = {"shaft.dxf": shaft_sheet}
    # The first release placed no parts, so any other drawing beside one of its results is the user's own.
    if data["model_version"] > 1:
        sheets["drive.dxf"] = drive_sheet
        for number in drawn_countershafts(shown) if shown["shaft"] else range(1, MOST_STAGES + 1):
            sheets[f"countershaft-{number}.dxf"] = partial(countershaft_sheet, number=number)
    for name, sheet in sheets.items():
        if shown["shaft"]:
            from crankpress.studies.reports.drawings.dxf import write_dxf

            with speaking(language), replacing(folder / name) as draft:
                write_dxf(draft, sheet(data))
        else:
            (folder / name).unlink(missing_ok=True)
