"""The Pareto report. Its first screen gives the price of more; below that, each point shows its design."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from crankpress.model.assembly import VARIABLES
from crankpress.model.designs import LAYOUT_VARIABLES
from crankpress.model.press.variables import kind_of
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.locale import ENGLISH, _, is_english, ngettext, speaking
from crankpress.studies.reports import front_words, labels, names, style, words
from crankpress.studies.reports.front_chart import front_chart
from crankpress.studies.reports.front_prices import GROUPS, Prices, changes, prices_of
from crankpress.studies.reports.front_words import PriceRow
from crankpress.studies.reports.page import inline_svg, write_page
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.tables import front_table, front_variables
from crankpress.studies.reports.translated import translated
from crankpress.studies.reports.workbooks import write_spoken_workbook
from crankpress.studies.results.front_types import FrontData, FrontPoint, ObjectiveData
from crankpress.studies.results.runs import design_brief
from crankpress.studies.results.schema import by_utilisation, present
from crankpress.studies.results.upgrade import upgraded_front
from crankpress.studies.results.writing import replacing, write_text

PAGE, WORKBOOK, CHARTS = "report.html", "front.xlsx", "charts"

_NEAREST_CHECKS = 4
_MOST_LEVELS = 8
# A variable gets a chart if its parts make up this share of the change of mass, and it follows the front.
_MOST_CHARTS, _WEIGHTY, _FOLLOWING = 6, 0.08, 0.7


@dataclass(frozen=True)
class Trend:
    """One variable over the points. ``heights`` run from 0 to 1, and are None where a design lacks it."""

    name: str
    title: str
    unit: str
    texts: list[str]
    heights: list[float | None]
    span: str
    is_choice: bool

    @property
    def varies(self) -> bool:
        return len(set(self.texts)) > 1


def write_front_report(data: Mapping[str, Any], folder: Path, language: str = ENGLISH) -> Path:
    """Write the report's files into a folder, and return the page's path."""
    with speaking(language):
        return _write_report(data, folder)


def _write_report(data: Mapping[str, Any], folder: Path) -> Path:
    shown = front_page(data)
    (folder / CHARTS).mkdir(parents=True, exist_ok=True)
    for chart in shown["charts"]:
        write_text(folder / CHARTS / f"{chart['name']}.svg", chart["file"])
    page = write_page(folder / PAGE, "front.html", **shown)
    sheets = {"front": front_table(shown["data"]), **_price_sheets(shown["tables"])}
    headings = {each["name"]: labels.objective_heading(each["name"]) for each in data["objectives"]}
    with replacing(folder / WORKBOOK) as draft:
        write_spoken_workbook(draft, sheets, headings=headings, read_back=["front"])
    return page


def front_page(stored: Mapping[str, Any]) -> dict[str, Any]:
    """What ``front.html`` is filled with."""
    data = translated(upgraded_front(stored))
    front, (first, *others) = data["front"], data["objectives"]
    prices = prices_of(data)
    tables = [(each, front_words.price_rows(data, each)) for each in prices]
    charts = []
    for number, other in enumerate(others if front else (), 1):
        name = "front" if number == 1 else f"front_{number}"
        with style.chart_style():
            figure, places = front_chart(data, first, other, _labels(data, tables, (first, other)))
        svg = style.svg_text(figure, name)
        charts.append(
            {"name": name, "file": svg, "svg": inline_svg(svg, figure.get_label()), "places": places}
        )
    trends = _trends(front)
    order = sorted(range(len(front)), key=lambda index: front[index]["objectives"][first["name"]])
    return {
        "data": data,
        "say": front_words,
        "tables": tables,
        "findings": front_words.findings(data, prices),
        "charts": charts,
        "trends": trends,
        "charted": _that_matter(front, trends, order),
        "order": order,
        "first_shown": _first_shown(data, prices),
        "points": [_point(data, point, trends, index) for index, point in enumerate(front)],
        "brief": toml_text(data["brief"]),
    }


def _first_shown(data: FrontData, prices: list[Prices]) -> int:
    if data["has_knee"]:
        return present(data["knee"])
    return front_words.leading(prices[0])[1].index if prices else 0


def _labels(
    data: FrontData, tables: list[tuple[Prices, list[PriceRow]]], axes: Sequence[ObjectiveData]
) -> dict[int, str]:
    """The points that a chart names. One that reaches several gains is named by the largest."""
    named: dict[int, str] = {}
    for prices, rows in tables:
        if prices.objective in axes:
            named |= {row.index: row.label for row in rows[1:]}
    for prices, _rows in tables:
        if prices.objective in axes and prices.bargain:
            named.setdefault(prices.bargain[1].index, _("bargain"))
    if data["has_knee"]:
        knee = present(data["knee"])
        named[knee] = ", ".join(filter(None, (named.get(knee), _("knee"))))
    return named


def _price_sheets(tables: list[tuple[Prices, list[PriceRow]]]) -> dict[str, OutputTable]:
    rows = []
    for prices, shown in tables:
        offers = {offer.index: offer for offer in prices.every}
        for row in shown[1:]:
            offer = offers[row.index]
            shares = (100 * each for each in (offer.gain, offer.more_mass, offer.more_price))
            rows.append(
                [prices.objective["name"], row.label, row.index + 1, offer.added_kg, *shares, row.changes]
            )
    columns = [
        "objective",
        "asked",
        "point",
        "added_kg",
        "gain_percent",
        "mass_percent",
        "price_percent",
        "changes",
    ]
    return {"prices": OutputTable(columns, rows)} if rows else {}


def _that_matter(front: Sequence[FrontPoint], trends: list[Trend], order: list[int]) -> list[Trend]:
    """Of the parts whose mass changes most, the first variables that rise or fall along the front."""
    if len(front) < 2:
        return []
    moved = changes(front[0], front[-1])
    least_kg = _WEIGHTY * sum(abs(each.added_kg) for each in moved)
    kinds = {group.title: group.variables for group in GROUPS}
    by_group = [
        [
            trend
            for kind in kinds.get(each.title, ())
            for trend in trends
            if kind_of(trend.name) == kind and _follows(trend, order)
        ][:2]
        for each in moved
        if abs(each.added_kg) >= least_kg
    ]
    layout = [trend for trend in trends if trend.name in LAYOUT_VARIABLES and trend.varies]
    ranked = [*layout, *(trend for row in zip_longest(*by_group) for trend in row if trend)]
    chosen = list(dict.fromkeys(trend.name for trend in ranked))[:_MOST_CHARTS]
    return [trend for trend in trends if trend.name in chosen]


def _follows(trend: Trend, order: list[int]) -> bool:
    heights = [height for index in order if (height := trend.heights[index]) is not None]
    if trend.is_choice or len(set(heights)) < 2 or 2 * len(heights) < len(order):
        return False
    return bool(abs(np.corrcoef(heights, np.arange(len(heights)))[0, 1]) >= _FOLLOWING)


def _trends(front: Sequence[FrontPoint]) -> list[Trend]:
    trends = []
    for name in front_variables(front):
        values = [present(point["design"]).get(name) for point in front]
        levels = sorted({value for value in values if value is not None})
        if is_choice := VARIABLES[name].kind == "choice":
            place = {value: float(index) for index, value in enumerate(levels)}
            named = labels.listed(labels.value(value, name) for value in levels)
            many = ngettext("{count} choice", "{count} choices", len(levels)).format(count=len(levels))
            span = named if len(levels) <= _MOST_LEVELS else many
        else:
            place = {value: value - levels[0] for value in levels}
            least, most = words.number(min(levels, default=None)), words.number(max(levels, default=None))
            span = least if least == most else _("{least} to {most}").format(least=least, most=most)
        highest = max(place.values(), default=0) or 1
        heights = [None if value is None else place[value] / highest for value in values]
        texts = [labels.value(value, name) for value in values]
        title = VARIABLES[name].title if is_english() else names.of_variable(name)
        trends.append(Trend(name, title, names.unit(VARIABLES[name].unit), texts, heights, span, is_choice))
    return trends


def _point(data: FrontData, point: FrontPoint, trends: list[Trend], index: int) -> dict[str, Any]:
    """What the page's script shows of one point."""
    checks = point["checks"]
    nearest = [name for name in by_utilisation(checks) if checks[name]["kind"] == "load"][:_NEAREST_CHECKS]
    return {
        "objectives": [
            words.objective(point["objectives"][each["name"]], each) for each in data["objectives"]
        ],
        "force": words.permitted(point["rated_force_kn"]),
        "size": words.number(point["largest_diameter_mm"], 3),
        "values": {trend.name: trend.texts[index] for trend in trends},
        "checks": [[checks[name]["title"], words.percent(checks[name]["utilisation"])] for name in nearest],
        "brief": design_brief({**point, "brief": data["brief"]}),
    }
