"""A sweep's report: one page, with its charts beside it as SVG files."""

import math
import re
from itertools import islice
from pathlib import Path
from typing import Any

from crankpress.studies.locale import N_, _
from crankpress.studies.reports import labels, words
from crankpress.studies.reports.page import inline_svg, write_page
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.style import chart_style, svg_text
from crankpress.studies.results import runs
from crankpress.studies.results.schema import json_text
from crankpress.studies.sweeps.results import Results, column_of
from crankpress.studies.sweeps.selection import chosen_charts
from crankpress.studies.sweeps.solving import BAD_INPUT, MISHAPS, PASSING
from crankpress.studies.sweeps.spoken import axis_label, table_value
from crankpress.studies.sweeps.store import CHART_LIST, CHARTS, Store
from crankpress.studies.sweeps.survey import Survey

_TEMPLATE = Path(__file__).parent / "templates" / "sweep.html"
_MOST_SWEPT = 4
_MOST_ROWS = 1000
_MOST_TROUBLES = 100
_MOST_NUMBERS = 12
_ASKED = {
    "case": N_("Case"),
    "name": N_("Name"),
    "status": N_("Status"),
    "force_kn": N_("Force, kN"),
    "stroke_mm": N_("Stroke, mm"),
    "rate_rpm": N_("Rate, 1/min"),
}
_FOUND = {
    "mass_kg": N_("Mass, kg"),
    "rated_force_kn": N_("Rated for, kN"),
    "journal_diameter": N_("d₀, mm"),
    "empirical_journal_diameter_mm": N_("Empirical d₀, mm"),
    "module_1": N_("Module, mm"),
    "flywheel_diameter": N_("Flywheel, mm"),
    "motor_power": N_("Motor, kW"),
    "binding_check": N_("Binding check"),
    "utilisation": N_("Utilisation"),
}
# Where parts are tried on given presses, these stand in place of the design.
_OF_PARTS = {
    "allowed": N_("Allowed"),
    "peak_kn": N_("Peak, kN"),
    "work_j": N_("Work, J"),
    "highest_rate_rpm": N_("Most parts a minute"),
    "highest_single_rate_rpm": N_("Most in single strokes"),
    "limited_by": N_("Limited by"),
}


def write_report(results: Results, store: Store) -> None:
    method = results.heading["method"]
    survey = Survey(results.entries(), results.heading["swept"], method["task"])
    drawn: dict[str, list[dict[str, Any]]] = {"journal": [], "trend": [], "map": []}
    files = []
    with chart_style():
        for section, name, chart in chosen_charts(survey):
            # An axis may hold the name of an operation.
            svg, file = svg_text(chart.figure, name), re.sub(r"[^\w.-]", "_", f"sweep-{name}.svg")
            with store.replacing(Path(CHARTS, file)) as draft:
                draft.write_text(svg, encoding="utf-8")
            label = str(chart.figure.get_label())
            drawn[section].append({"svg": inline_svg(svg, label), "caption": chart.caption})
            files.append({"file": file, "section": section, "title": label, "caption": chart.caption})
    # An earlier release may have drawn more.
    for path in store.folder.glob(f"{CHARTS}/sweep-*.svg"):
        if path.name not in {each["file"] for each in files}:
            path.unlink()
    with store.replacing(Path(CHARTS, CHART_LIST)) as draft:
        draft.write_text(json_text({"charts": files}), encoding="utf-8")

    table = _table(results, survey)
    troubles = _troubles(results)
    with store.replacing(runs.REPORT) as draft:
        write_page(
            draft,
            _TEMPLATE,
            heading=results.heading,
            method=method,
            objectives=list(map(labels.objective, method["objectives"])),
            outdated=results.outdated,
            statuses=results.statuses,
            passing=sum(results.statuses[status] for status in PASSING),
            charts=drawn,
            troubles=troubles[:_MOST_TROUBLES],
            more_troubles=len(troubles) > _MOST_TROUBLES,
            cases=table,
        )


def _troubles(results: Results) -> list[dict[str, Any]]:
    """Each reason once, with the first of its cases and their count."""
    troubles: dict[tuple[str, str], dict[str, Any]] = {}
    for row in (entry.row for entry in results.entries() if entry.row.get("reason")):
        key = row["status"], row["reason"]
        if key in troubles or len(troubles) <= _MOST_TROUBLES:
            trouble = troubles.setdefault(key, row | {"cases": [], "count": 0})
            if row["status"] in (BAD_INPUT, *MISHAPS.values()):
                trouble["reason"] = labels.untranslated(row["reason"])
            trouble["count"] += 1
            if trouble["count"] <= _MOST_NUMBERS:
                trouble["cases"].append(row["case"])
    return list(troubles.values())


def _table(results: Results, survey: Survey) -> OutputTable:
    """The first cases. What was swept has a column, and what no case has, has none."""
    entries = list(islice(results.entries(), _MOST_ROWS))
    others = [key for key in survey.swept if column_of(key) not in _ASKED | _FOUND][:_MOST_SWEPT]
    of_parts = results.heading["method"]["task"] == "check" and "allowed" in results.columns
    asked, found = (
        {key: _(text) for key, text in each.items()} for each in (_ASKED, _OF_PARTS if of_parts else _FOUND)
    )
    headings = asked | {key: axis_label(key) for key in others} | found
    # A grid's cases are named by their values.
    if (
        results.heading["swept"]
        and len(others) < _MOST_SWEPT
        and all(entry.row["status"] != BAD_INPUT for entry in entries)
    ):
        del headings["name"]
    rows: list[dict[str, Any]] = [
        entry.row | {key: entry.given.get(key, entry.row.get(key)) for key in others} for entry in entries
    ]
    for row in rows:
        row["status"] = labels.status(row["status"])
        row |= {key: labels.check(row[key]) for key in ("binding_check", "limited_by") if row.get(key)}
        row |= {key: table_value(key, row[key]) for key in others if isinstance(row[key], str)}
        # Both are promises, and must not be rounded to the better.
        if row.get("rated_force_kn"):
            row["rated_force_kn"] = words.rounded_down(row["rated_force_kn"])
        if row.get("utilisation"):
            row["utilisation"] = math.ceil(1000 * row["utilisation"]) / 1000
    columns = [column for column in headings if any(row.get(column) is not None for row in rows)]
    if results.heading["method"]["task"] != "check" and "utilisation" in columns:
        columns.remove("utilisation")
    return OutputTable(
        [headings[column] for column in columns], [[row.get(column) for column in columns] for row in rows]
    )
