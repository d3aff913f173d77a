"""A design beside real presses, and a word on its rating point where that was assumed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from crankpress.model.basics import table
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import KW, MN
from crankpress.model.evaluation import Evaluation
from crankpress.model.operations.proposal import needed_underrun
from crankpress.model.parts.operation_fit import misfits
from crankpress.model.press.press import Press


@dataclass(frozen=True)
class Quantity:
    """Over the force in MN to this ``power``, it changes little with the size of a press."""

    title: Message
    unit: str
    power: float


QUANTITIES = {
    "motor": Quantity(Message("practice.motor"), "kW/MN", 1.0),
    "journal": Quantity(Message("practice.journal"), "mm/√MN", 0.5),
    "stored_energy": Quantity(Message("practice.stored_energy"), "kJ/MN^1.5", 1.5),
}


def real_range(quantity: str, press_type: str) -> dict[str, Any] | None:
    """``least`` and ``most`` of some ``presses`` of ``forces_mn``; None where none of the type is known."""
    for row in table.rows("real_practice"):
        if row["quantity"] == quantity and press_type in row["types"].split():
            ends = {end: float(row[end]) for end in ("least", "most")}
            return ends | {"presses": int(row["presses"]), "forces_mn": row["forces_mn"]}
    return None


def _values(evaluation: Evaluation) -> Iterator[tuple[str, float]]:
    variables, figures = evaluation.variables, evaluation.figures
    if "motor_power" in variables:
        yield "motor", variables["motor_power"].item()
    # The real journals are those of presses with one crank.
    if "journal_diameter" in variables and evaluation.layout.press.cranks == 1:
        yield "journal", variables["journal_diameter"].item()
    if "flywheel.stored_energy_j" in figures:
        yield "stored_energy", figures["flywheel.stored_energy_j"].item() / KW


def comparisons(evaluation: Evaluation) -> list[dict[str, Any]]:
    """Each of one design's quantities with the real range, and a ``note`` if it lies outside."""
    press, found = evaluation.layout.press, []
    for name, own in _values(evaluation):
        quantity, real = QUANTITIES[name], real_range(name, press.type)
        value, note = own / (press.force / MN) ** quantity.power, None
        if real and (value < real["least"] or value > real["most"]):
            side = "practice.above" if value > real["most"] else "practice.below"
            note = Message(side, quantity=quantity.title, value=value, unit=quantity.unit, **real)
        found.append(
            {
                "name": name,
                "title": quantity.title,
                "unit": quantity.unit,
                "value": value,
                "real": real,
                "note": note,
            }
        )
    return found


def rating_point_note(press: Press) -> Message | None:
    """None where the brief gives the rating point."""
    if press.spec.nominal_angle is not None or press.spec.nominal_underrun is not None:
        return None
    if press.spec.operations and not misfits(press):
        needed = needed_underrun(press, press.spec.operations)[0]
        return Message("rating_point.operations", underrun_mm=press.nominal_underrun, needed_mm=needed)
    assumed = Message("rating_point.assumed", underrun_mm=press.nominal_underrun)
    if (makers := press.makers_underrun) is None:
        return assumed
    angle = np.degrees(press.linkage.angle_at(makers))
    return Message("rating_point.makers", assumed=assumed, underrun_mm=makers, angle_deg=angle)
