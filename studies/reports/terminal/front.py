"""What the terminal says of a front."""

from collections.abc import Iterator

import numpy as np

from crankpress.studies.reports.terminal.design import VERDICTS, TextBlock
from crankpress.studies.reports.verdict import among
from crankpress.studies.reports.words import number, objective, with_unit
from crankpress.studies.results.front_types import FrontData
from crankpress.studies.results.schema import present
from crankpress.studies.results.verdicts import Verdict

_MOST_LISTED = 14
_VARIABLES = {
    "journal_diameter": "Journal, mm",
    "gear_stages": "Stages",
    "module_1": "Module",
    "flywheel_diameter": "Flywheel, mm",
}


def sections(data: FrontData) -> list[TextBlock]:
    return [_points(data), _closing(data)] if data["front"] else [_nothing(data)]


def _points(data: FrontData) -> TextBlock:
    front, objectives = data["front"], data["objectives"]
    listed = sorted(
        {*np.linspace(0, len(front) - 1, _MOST_LISTED).round().astype(int).tolist(), present(data["knee"])}
    )
    # Three objectives leave room for fewer variables.
    variables = list(_VARIABLES)[: 8 - 2 * len(objectives)]
    titles = [with_unit(each["name"].replace("_", " ").capitalize(), each["unit"]) for each in objectives]
    rows = [["Point", *titles, *(_VARIABLES[name] for name in variables), ""]]
    for index in listed:
        point = front[index]
        cells = [objective(point["objectives"][each["name"]], each) for each in objectives]
        cells += [number(present(point["design"]).get(name)) for name in variables]
        rows.append([str(index + 1), *cells, "knee" * (index == data["knee"] and len(front) > 2)])
    heading = "Front" if len(listed) == len(front) else f"Front: {len(listed)} of its {len(front)} points"
    return TextBlock(heading, "r" * (len(rows[0]) - 1) + "l", rows)


def _closing(data: FrontData) -> TextBlock:
    count = len(data["front"])
    heading = f"{count} designs PASS every check" if count > 1 else "1 design PASSES every check"
    return TextBlock(heading, "lw", list(_remarks(data)), "green")


def _remarks(data: FrontData) -> Iterator[tuple[str, str]]:
    front, search = data["front"], data["search"]
    if len(front) > 2:
        knee = front[present(data["knee"])]["objectives"]
        values = (
            f"{each['name']} {objective(knee[each['name']], each)} {each['unit']}".rstrip()
            for each in data["objectives"]
        )
        yield "Knee", f"point {present(data['knee']) + 1}: {', '.join(values)}"
    elif len(front) == 1 and not search["out_of_time"]:
        yield "No trade-off", "this design is the best found in every objective"
    if search["found"] > len(front):
        yield "Chosen", f"from {search['found']} designs, none better than another in every objective"
    if search["out_of_time"]:
        yield "Search", "ended by the time limit: the front may have few points, or end early"
    elif search["exhaustive"]:
        yield "Search", "every design that the brief allows was tried"
    else:
        yield "Search", "not proven: a better design may exist near any point"


def _nothing(data: FrontData) -> TextBlock:
    rows = [("To relax", advice["text"]) for advice in data["advice"]]
    if data["verdict"] == Verdict.INFEASIBLE:
        rows.append(("Search", f"proven {among(data)}"))
    elif data["search"]["out_of_time"]:
        rows.append(("Search", "ended by the time limit"))
    rows.append(("Next", "`crankpress size` shows the nearest design and the checks that it fails"))
    return TextBlock(VERDICTS[data["verdict"]][0], "lw", rows, "red")
