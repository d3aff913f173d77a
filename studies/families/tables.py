"""A family's result as tables: for the terminal, the page and the workbook."""

from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.studies.brief.operations import TABLE as OPERATIONS
from crankpress.studies.reports import labels, words
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.results.family_types import FamilyData, FamilyPress, PlanData
from crankpress.studies.results.schema import present
from crankpress.studies.sweeps.results import press_cells

_DUTY = ("type", "force_kn", "stroke_mm", "rate_rpm")


def names_of(data: FamilyData, cases: list[int]) -> list[str]:
    return [data["presses"][case - 1]["name"] for case in cases]


def shared_in_words(data: FamilyData, plan: PlanData) -> list[str]:
    """``P40, P63: clutch, flywheel``, for each group of presses that shares something."""
    groups: dict[tuple[int, ...], list[str]] = {}
    for part in plan["parts"]:
        if len(part["cases"]) > 1:
            groups.setdefault(tuple(part["cases"]), []).append(labels.part(part["name"]).lower())
    return [
        f"{' + '.join(names_of(data, list(cases)))}: {', '.join(groups[cases])}" for cases in sorted(groups)
    ]


def sheets(data: FamilyData) -> dict[str, OutputTable]:
    tables = {"plans": _plans(data), "presses": _presses(data), "parts": _parts(data)}
    if "outdated" not in data:
        return tables
    return {
        name: OutputTable([*table.columns, "outdated"], [[*row, data["outdated"]] for row in table.rows])
        for name, table in tables.items()
    }


def _table(rows: list[dict[str, Any]], first: list[str]) -> OutputTable:
    columns = list(dict.fromkeys([*first, *(name for row in rows for name in row)]))
    return OutputTable(columns, [[row.get(name) for name in columns] for row in rows])


def _plans(data: FamilyData) -> OutputTable:
    rows = [
        {"plan": number, "distinct_parts": plan["distinct_parts"], **plan["distinct"]}
        | {"mass_kg": round(plan["mass_kg"], 2), "extra_mass_kg": round(plan["extra_mass_kg"], 2)}
        | {"cost": round(plan["cost"], 2), "extra_cost": round(plan["extra_cost"], 2)}
        | {"lower_bound_kg": words.floored(plan["lower_bound_kg"], 2), "gap": round(plan["gap"], 4)}
        | {"proven": plan["proven"], "shared": "; ".join(shared_in_words(data, plan))}
        for number, plan in enumerate(data["plans"], 1)
    ]
    return _table(rows, ["plan"])


def _presses(data: FamilyData) -> OutputTable:
    """A row for each press of each plan, and one for each press that is left out."""
    rows: list[dict[str, Any]] = []
    for number, plan in enumerate(data["plans"], 1):
        for row, design, mass_kg, cost in zip(
            data["presses"], plan["designs"], plan["masses_kg"], plan["costs"], strict=True
        ):
            if design and mass_kg is not None and cost is not None:
                head = {"plan": number, "case": row["case"], "name": row["name"], "quantity": row["quantity"]}
                figures = {"status": "passes", "mass_kg": round(mass_kg, 2), "cost": round(cost, 2)}
                figures["binding_check"] = plan["binding_checks"][row["case"] - 1]
                rows.append(head | figures | _press_cells(row) | design)
    sized = {name for row in rows for name in row}
    rows += [
        {"case": row["case"], "name": row["name"], "status": row["status"], "reason": row["reason"]}
        for row in data["presses"]
        if not row["press"]
    ]
    others = [name for row in rows for name in row if name in sized and name not in VARIABLES]
    return _table(rows, [*others, *(name for name in VARIABLES if name in sized)])


def _press_cells(row: FamilyPress) -> dict[str, Any]:
    """Operations are only named. As with a sweep's results, the table then cannot be checked without them."""
    brief, press = present(row["brief"]), present(row["press"])
    cells = {key: value for key, value in press.items() if key in _DUTY} | press_cells(brief)
    if operations := brief.get(OPERATIONS):
        cells["operations"] = "; ".join(
            str(each.get("name", labels.value(each["kind"], "kind"))) for each in operations
        )
    return cells


def _parts(data: FamilyData) -> OutputTable:
    rows = [
        {"plan": number, "part": labels.part(piece["name"]), "count": piece["count"]}
        | {"presses": "; ".join(names_of(data, piece["cases"])), "material": piece["material"]}
        | {"size": piece["size"], "bores_mm": "; ".join(map(words.number, piece["bores_mm"]))}
        | {"mass_kg": round(piece["mass_kg"], 2)}
        for number, plan in enumerate(data["plans"], 1)
        for piece in plan["parts_list"]
    ]
    return _table(rows, ["plan"])
