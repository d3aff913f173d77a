"""What the terminal says of a front."""

import numpy as np

from crankpress.studies.reports import front_words
from crankpress.studies.reports.front_prices import Prices, prices_of
from crankpress.studies.reports.terminal.design import VERDICTS, TextBlock
from crankpress.studies.reports.verdict import among
from crankpress.studies.reports.words import number, objective, permitted, with_unit
from crankpress.studies.results.front_types import FrontData
from crankpress.studies.results.verdicts import Verdict

_MOST_LISTED = 8


def sections(data: FrontData) -> list[TextBlock]:
    if not data["front"]:
        return [_nothing(data)]
    tables = prices_of(data)
    return [_points(data, tables), *(_prices(data, each) for each in tables), _closing(data, tables)]


def _points(data: FrontData, tables: list[Prices]) -> TextBlock:
    """Those that the other sections name, and some from end to end."""
    front, objectives = data["front"], data["objectives"]
    named = {row.index for each in tables for row in front_words.price_rows(data, each)}
    named |= {each.bargain[1].index for each in tables if each.bargain}
    if data["has_knee"] and data["knee"] is not None:
        named.add(data["knee"])
    spread = np.linspace(0, len(front) - 1, max(_MOST_LISTED - len(named) + 1, 2)).round().astype(int)
    listed = range(len(front)) if len(front) <= _MOST_LISTED else sorted({*spread.tolist(), *named})
    names = [each["name"] for each in objectives]
    titles = [with_unit(each["name"].replace("_", " ").capitalize(), each["unit"]) for each in objectives]
    others = {
        "force": ("Rated, kN", [permitted(point["rated_force_kn"]) for point in front]),
        "size": ("Largest wheel, mm", [number(point["largest_diameter_mm"], 3) for point in front]),
    }
    columns = [column for name, column in others.items() if name not in names]
    rows = [["Point", *titles, *(title for title, _ in columns)]]
    for index in listed:
        cells = [objective(front[index]["objectives"][each["name"]], each) for each in objectives]
        rows.append([str(index + 1), *cells, *(texts[index] for _, texts in columns)])
    heading = "Front" if len(listed) == len(front) else f"Front: {len(listed)} of its {len(front)} points"
    return TextBlock(heading, "r" * len(rows[0]), rows)


def _prices(data: FrontData, prices: Prices) -> TextBlock:
    rows = [["Gain", "Point", "Mass", "Price", "What changes most"]]
    for row in front_words.price_rows(data, prices)[1:]:
        rows.append([row.label, str(row.index + 1), row.more_mass, row.more_price, row.parts])
    return TextBlock(front_words.heading(prices), "rrrrw", rows)


def _closing(data: FrontData, tables: list[Prices]) -> TextBlock:
    count = len(data["front"])
    heading = f"{count} designs PASS every check" if count > 1 else "1 design PASSES every check"
    rows = [
        ("Answer", f"{front_words.headline(each)} {front_words.not_reached(each)}".rstrip())
        for each in tables
    ]
    return TextBlock(
        heading, "lw", [*rows, *front_words.findings(data, tables), front_words.proof(data)], "green"
    )


def _nothing(data: FrontData) -> TextBlock:
    rows = [("To relax", advice["text"]) for advice in data["advice"]]
    if data["verdict"] == Verdict.INFEASIBLE:
        rows.append(("Search", f"proven {among(data)}"))
    elif data["search"]["out_of_time"]:
        rows.append(("Search", "ended by the time limit"))
    rows.append(("Next", "`crankpress size` shows the nearest design and the checks that it fails"))
    return TextBlock(VERDICTS[data["verdict"]][0], "lw", rows, "red")
