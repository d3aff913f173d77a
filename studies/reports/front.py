"""The Pareto report: a front whose points show their designs, with its charts and its table beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from crankpress.model.assembly import VARIABLES
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.reports import style, words
from crankpress.studies.reports.page import inline_svg, write_page
from crankpress.studies.reports.spreadsheets import write_workbook
from crankpress.studies.reports.tables import front_table, front_variables
from crankpress.studies.results.front_types import FrontData, FrontPoint, ObjectiveData
from crankpress.studies.results.runs import design_brief
from crankpress.studies.results.schema import by_utilisation, present
from crankpress.studies.results.upgrade import upgraded_front
from crankpress.studies.results.writing import replacing, write_text

PAGE, WORKBOOK, CHARTS = "report.html", "front.xlsx", "charts"

_NEAREST_CHECKS = 4
_MOST_LEVELS = 8


@dataclass(frozen=True)
class Trend:
    """One variable over the points. ``heights`` run from 0 to 1, and are None where a design lacks it."""

    name: str
    title: str
    unit: str
    texts: list[str]
    heights: list[float | None]
    span: str

    @property
    def varies(self) -> bool:
        return len(set(self.texts)) > 1


def write_front_report(data: Mapping[str, Any], folder: Path) -> Path:
    """Write the report's files into a folder, and return the page's path."""
    shown = front_page(data)
    (folder / CHARTS).mkdir(parents=True, exist_ok=True)
    for chart in shown["charts"]:
        write_text(folder / CHARTS / f"{chart['name']}.svg", chart["file"])
    page = write_page(folder / PAGE, "front.html", **shown)
    with replacing(folder / WORKBOOK) as draft:
        write_workbook(draft, {"front": front_table(data)})
    return page


def front_page(stored: Mapping[str, Any]) -> dict[str, Any]:
    """What ``front.html`` is filled with."""
    data = upgraded_front(stored)
    front, (first, *others) = data["front"], data["objectives"]
    charts = []
    for number, other in enumerate(others if front else (), 1):
        name = "front" if number == 1 else f"front_{number}"
        with style.chart_style():
            figure, places = _chart(data, first, other)
        svg = style.svg_text(figure, name)
        charts.append(
            {"name": name, "file": svg, "svg": inline_svg(svg, figure.get_label()), "places": places}
        )
    trends = _trends(front)
    return {
        "data": data,
        "charts": charts,
        "trends": trends,
        "order": sorted(range(len(front)), key=lambda index: _score(front[index], first)),
        "points": [_point(data, point, trends, index) for index, point in enumerate(front)],
        "brief": toml_text(data["brief"]),
    }


def _score(point: FrontPoint, objective: ObjectiveData) -> float:
    value = point["objectives"][objective["name"]]
    return np.inf if value is None else value


def _chart(
    data: FrontData, across: ObjectiveData, up: ObjectiveData
) -> tuple[Figure, list[tuple[int, float, float]]]:
    """Two objectives, and where each point lies: its index, and its % from the left and from the top."""
    values = np.array([[_score(point, each) for each in (across, up)] for point in data["front"]])
    figure, (axes,) = style.panels("Pareto front", (3.1,), left=0.85, below=style.legend_room(2) + 0.1)
    axes.plot(*values.T, "o", markersize=4.5, label="A design that passes")
    if data["knee"] is not None:
        look: dict[str, Any] = {"markersize": 9, "markerfacecolor": "none", "markeredgewidth": 1.6}
        axes.plot(*values[data["knee"]], "D", color=style.ORANGE, label="The knee", **look)
    axes.margins(0.07)
    axes.locator_params(axis="x", nbins=5)
    axes.set(xlabel=_axis_label(across), ylabel=_axis_label(up))
    style.legend_below(figure)
    axes.autoscale_view()
    shares = (axes.transData - figure.transFigure).transform(values)
    return figure, [
        (index, round(100 * x, 2), round(100 * (1 - y), 2))
        for index, (x, y) in enumerate(shares.tolist())
        if np.isfinite(x + y)
    ]


def _axis_label(objective: ObjectiveData) -> str:
    better = "more" if objective["sense"] == "max" else "less"
    return f"{words.with_unit(objective['title'].replace('_', ''), objective['unit'])} ({better} is better)"


def _trends(front: Sequence[FrontPoint]) -> list[Trend]:
    trends = []
    for name in front_variables(front):
        values = [present(point["design"]).get(name) for point in front]
        levels = sorted({value for value in values if value is not None})
        if VARIABLES[name].kind == "choice":
            place = {value: float(index) for index, value in enumerate(levels)}
            named = ", ".join(words.variable(value, name) for value in levels)
            span = named if len(levels) <= _MOST_LEVELS else f"{len(levels)} choices"
        else:
            place = {value: value - levels[0] for value in levels}
            span = " to ".join(dict.fromkeys(words.number(value) for value in levels[:1] + levels[-1:]))
        highest = max(place.values(), default=0) or 1
        heights = [None if value is None else place[value] / highest for value in values]
        texts = [words.variable(value, name) for value in values]
        trends.append(Trend(name, VARIABLES[name].title, VARIABLES[name].unit, texts, heights, span))
    return trends


def _point(data: FrontData, point: FrontPoint, trends: list[Trend], index: int) -> dict[str, Any]:
    """What the page's script shows of one point."""
    checks = point["checks"]
    nearest = [name for name in by_utilisation(checks) if checks[name]["kind"] == "load"][:_NEAREST_CHECKS]
    return {
        "objectives": [
            words.objective(point["objectives"][each["name"]], each) for each in data["objectives"]
        ],
        "values": {trend.name: trend.texts[index] for trend in trends},
        "checks": [[checks[name]["title"], words.percent(checks[name]["utilisation"])] for name in nearest],
        "brief": design_brief({**point, "brief": data["brief"]}),
    }
