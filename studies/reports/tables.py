"""A result as tables: the workbook's sheets, and DataFrames for a notebook."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from crankpress.studies.reports.spreadsheets import Table
from crankpress.studies.result import shown_design

if TYPE_CHECKING:
    import pandas as pd


def design_tables(data: Mapping[str, Any]) -> dict[str, "pd.DataFrame"]:
    """The workbook's sheets as DataFrames, by name."""
    return {name: table.to_frame() for name, table in sheets(data).items()}


def sheets(data: Mapping[str, Any]) -> dict[str, Table]:
    checks = shown_design(data)["checks"]
    columns = ["title", "value", "limit", "unit", "utilisation"]
    rows = [[name, *(check[key] for key in columns)] for name, check in checks.items()]
    return {"checks": Table(["check", *columns], rows)}
