"""A family's page, with its chart beside it as an SVG file."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from crankpress.optimizer.family.kinds import SLOTS
from crankpress.studies.families import tables, terminal
from crankpress.studies.families.data import SUGGESTED_SHARE
from crankpress.studies.locale import _
from crankpress.studies.reports import style
from crankpress.studies.reports.page import inline_svg, write_page
from crankpress.studies.results import runs
from crankpress.studies.results.family_types import FamilyData, PlanData
from crankpress.studies.results.writing import write_text

TEMPLATE = Path(__file__).parent / "templates" / "family.html"

_CHART = Path("charts", "family-plans.svg")
_MOST_NUMBERED = 20


def write_report(data: FamilyData, folder: Path) -> None:
    shown = family_page(data)
    if shown["chart"]:
        (folder / _CHART).parent.mkdir(exist_ok=True)
        write_text(folder / _CHART, shown["chart_file"])
    write_page(folder / runs.REPORT, TEMPLATE, **shown)


def family_page(data: FamilyData) -> dict[str, Any]:
    """What ``family.html`` is filled with."""
    chart = svg = None
    if len(data["plans"]) > 1:
        with style.chart_style():
            figure = plans_chart(data)
        svg = style.svg_text(figure, "plans")
        chart = inline_svg(svg, figure.get_label())
    return {
        "data": data,
        "chart": chart,
        "chart_file": svg,
        "sized": [row for row in data["presses"] if row["press"]],
        "suggested_share": SUGGESTED_SHARE,
        "side_by_side": side_by_side,
        "tables": tables,
        "text": terminal,
    }


def plans_chart(data: FamilyData) -> Figure:
    """Call it inside ``chart_style``."""
    plans = data["plans"]
    counts, extra_kg = [plan["distinct_parts"] for plan in plans], [plan["extra_mass_kg"] for plan in plans]
    figure, (axes,) = style.panels(
        _("Extra mass against distinct parts"), (2.5,), left=0.8, right=0.7, below=style.legend_room(2)
    )
    axes.plot(counts, extra_kg, "o-", color=style.BLUE, label=_("Plans, by number"), clip_on=False, zorder=3)
    if not all(plan["proven"] for plan in plans):
        bounds = [max(plan["lower_bound_kg"] - plans[0]["mass_kg"], 0.0) for plan in plans]
        axes.plot(counts, bounds, "--", color=style.GREY, label=_("No plan lies below"))
    for index, point in enumerate(zip(counts, extra_kg, strict=True)):
        if len(plans) <= _MOST_NUMBERED or index % 2 == 0:
            axes.annotate(
                str(index + 1), point, (3, 5), textcoords="offset points", size=8.5, color=style.BLUE
            )
    axes.xaxis.set_major_locator(MaxNLocator(10, integer=True))
    axes.set(xlabel=_("Distinct parts"), ylabel=_("Extra mass, kg"))
    axes.set_ylim(0, 1.12 * max(*extra_kg, 0.001 * plans[0]["mass_kg"]))
    per_cent = plans[0]["mass_kg"] / 100
    shares = axes.secondary_yaxis(
        "right", (lambda kg: np.asarray(kg) / per_cent, lambda share: np.asarray(share) * per_cent)
    )
    shares.set_ylabel(_("Extra mass, %"))
    style.legend_below(figure)
    return figure


def side_by_side(plan: PlanData) -> dict[str, dict[int, dict[str, Any]]]:
    """For each place in the drive and each press: its part, and the number of its ``group`` if it is shared.

    The same presses have the same number in every row.
    """
    groups = sorted({tuple(part["cases"]) for part in plan["parts"] if len(part["cases"]) > 1})
    rows: dict[str, dict[int, dict[str, Any]]] = {slot.name: {} for slot in SLOTS}
    for part in plan["parts"]:
        group = groups.index(tuple(part["cases"])) if len(part["cases"]) > 1 else None
        rows[part["name"]] |= {case: {"part": part, "group": group} for case in part["cases"]}
    return {name: row for name, row in rows.items() if row}
