"""A brief's operations, and the press proposed for them, as data. ``run_types.py`` has the keys."""

from dataclasses import fields
from typing import Any

from crankpress.model.analysis.operation_verdicts import OperationVerdict, verdicts_without_drive
from crankpress.model.basics.checks import Check
from crankpress.model.basics.units import KN
from crankpress.model.operations.operation import Forming
from crankpress.model.press.press import Press
from crankpress.studies.brief import Brief
from crankpress.studies.brief.brief import press_value


def operations_data(brief: Brief, verdicts: list[OperationVerdict] | None = None) -> dict[str, Any]:
    """The ``proposal`` and the ``operations``. Without ``verdicts``, no drive has judged them."""
    planned, press = brief.operations, brief.press
    proposal = {
        key: {"value": press_value(key, planned.proposed[key]), "reason": reason}
        for key, reason in planned.reasons.items()
        if planned.proposed[key] == getattr(brief.spec, key)
    }
    each = zip(
        planned.given, planned.formings, press.runs, verdicts or verdicts_without_drive(press), strict=False
    )
    operations = [
        {"name": forming.load.name, "kind": given.kind}
        | _load(forming, run)
        | {part.name: getattr(verdict, part.name) for part in fields(verdict)}
        for given, forming, run, verdict in each
    ]
    return {"proposal": proposal, "operations": operations}


def _load(forming: Forming, run: Press) -> dict[str, Any]:
    load = forming.load
    worked = Check(
        "", "", forming.force, forming.force, formula=forming.formula, terms=forming.terms
    ).record()
    return {
        "forming_kn": forming.force / KN,
        "peak_kn": load.peak_force / KN,
        "work_j": forming.work_j,
        "total_work_j": load.work_j,
        "least_stroke_mm": load.least_stroke,
        "parts_per_minute": load.parts_per_minute or run.rate * run.stroke_use,
        "continuous": run.continuous,
        "formula": worked["formula"],
        "calculation": worked["calculation"],
        "values": dict(forming.values),
        "travel_mm": [height for height, _ in load.points],
        "force_kn": [force / KN for _, force in load.points],
    }
