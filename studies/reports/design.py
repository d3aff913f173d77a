"""The design report: one page, with the workbook, the charts and the shaft's drawing beside it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from crankpress.studies.reports.page import write_page
from crankpress.studies.reports.spreadsheets import write_workbook
from crankpress.studies.reports.tables import sheets


def design_figures(data: Mapping[str, Any]) -> dict[str, Figure]:
    return {}


def write_design_report(data: Mapping[str, Any], folder: Path) -> Path:
    """Write the report's files into a folder, and return the page's path."""
    tables = sheets(data)
    write_workbook(folder / "design.xlsx", tables)
    return write_page(folder / "report.html", "design.html", data=data, checks=tables["checks"])
