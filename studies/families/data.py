"""A family's result as plain data. ``results/family_types.py`` has the keys."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from crankpress.optimizer.family.choosing import Plan
from crankpress.optimizer.family.members import Option, SizedPress
from crankpress.optimizer.family.search import Family
from crankpress.optimizer.outcome import PROOF_GAP
from crankpress.studies.brief import read_brief
from crankpress.studies.families.pieces import Built, distinct_parts, range_pieces
from crankpress.studies.families.request import FamilyRequest
from crankpress.studies.reports.verdict import telling_checks
from crankpress.studies.results.data import design_data, plain
from crankpress.studies.results.family_types import FamilyData, FamilyPress, PlanData
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import FORMAT
from crankpress.studies.results.verdicts import Verdict
from crankpress.studies.sweeps.cases import Case
from crankpress.studies.sweeps.solving import BAD_INPUT
from crankpress.studies.sweeps.verbs import as_of_case

SUGGESTED_SHARE = 0.05


@dataclass(frozen=True)
class Row:
    """A row of the table, as its own search left it. Without a design it is not ``sized``."""

    case: Case
    data: FamilyPress
    sized: SizedPress | None


def row_of(request: FamilyRequest, case: Case, record: Mapping[str, Any] | None) -> Row:
    quantity = request.quantity(case) if case.brief else None
    data: FamilyPress = {
        "case": case.number,
        "name": case.name,
        "quantity": quantity,
        "status": record["status"] if record else BAD_INPUT,
        "reason": record["reason"] if record else case.problem,
        "press": None,
        "brief": None,
        "taken": {},
    }
    if not (quantity and case.brief and record and record["result"] and record["result"]["design"]):
        return Row(case, data, None)
    result, brief = as_of_case(record["result"], case), read_brief(case.brief)
    data["press"], data["brief"], data["taken"] = result["press"], result["brief"], result["taken"]
    sized = SizedPress(
        press=brief.press,
        narrowing=brief.design,
        quantity=quantity,
        design=result["design"],
        lower_bound_kg=result["search"]["lower_bound_kg"] or 0.0,
        effort=record["effort"],
        values=result["search"]["space"],
    )
    return Row(case, data, sized)


def family_data(
    request: FamilyRequest, rows: Sequence[Row], found: Family | None, searches: int, lost: int
) -> FamilyData:
    plans = _plans(request.kinds, rows, found) if found else []
    most_kg = SUGGESTED_SHARE * plans[0]["mass_kg"] if plans else 0.0
    cheap = [index for index, plan in enumerate(plans) if plan["extra_mass_kg"] <= most_kg]
    return plain(
        {"format": FORMAT, "kind": "family", **ORIGIN}
        | {
            "title": request.cases.title,
            "share": request.kinds,
            "prove": request.method.prove,
            "notes": request.cases.notes,
            "presses": [row.data for row in rows],
            "plans": plans,
            "suggested": max(cheap, default=None),
            "fewest_proven": bool(found and found.is_fewest),
            "searches": searches,
            "lost_searches": lost,
        }
    )


def _plans(kinds: Sequence[str], rows: Sequence[Row], found: Family) -> list[PlanData]:
    sized, built = [row for row in rows if row.sized], dict[Option, Built]()
    for plan in found.plans:
        for row, option in zip(sized, plan.options, strict=True):
            if option not in built:
                built[option] = _checked(row, option)
    return [
        _plan(kinds, len(rows), plan, found.plans[0], bound_kg, [built[option] for option in plan.options])
        for plan, bound_kg in zip(found.plans, found.lower_bounds_kg, strict=True)
    ]


def _checked(row: Row, option: Option) -> Built:
    """Whatever the search claims, the verdict is that of a new evaluation, as ``check`` makes it."""
    assert row.case.brief and row.sized
    data = design_data(read_brief(row.case.brief), option.design, extras=False)
    if data["verdict"] != Verdict.PASSES:
        raise RuntimeError(f"a design of case {row.case.number} passed in the search, but not in its check")
    return Built.of(row.case.number, row.sized.quantity, row.sized.press, cast(DesignResult, data))


def _plan(
    kinds: Sequence[str], rows: int, plan: Plan, first: Plan, bound_kg: float, built: Sequence[Built]
) -> PlanData:
    by_case = {each.case: option for each, option in zip(built, plan.options, strict=True)}
    options = [by_case.get(case) for case in range(1, rows + 1)]
    binding = {each.case: telling_checks(each.data)[0] for each in built}
    distinct, gap = Counter(part.slot.kind for part in plan.users), max(0.0, 1 - bound_kg / plan.mass_kg)
    return {
        "distinct": {kind: distinct[kind] for kind in kinds},
        "distinct_parts": plan.count,
        "mass_kg": plan.mass_kg,
        "cost": plan.cost,
        "extra_mass_kg": plan.mass_kg - first.mass_kg,
        "extra_cost": plan.cost - first.cost,
        "lower_bound_kg": bound_kg,
        "gap": gap,
        "proven": gap <= PROOF_GAP,
        "designs": [option.design if option else None for option in options],
        "masses_kg": [option.mass_kg if option else None for option in options],
        "costs": [option.cost if option else None for option in options],
        "binding_checks": [binding.get(case) for case in range(1, rows + 1)],
        "parts": distinct_parts(built, kinds),
        "parts_list": range_pieces(built),
    }
