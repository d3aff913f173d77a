"""Whether a front really bends at its knee."""

from collections.abc import Mapping
from typing import Any

import numpy as np

# Scaled from 0 to 1 over the front, the knee must gain this much more than it pays.
_DEPTH = 0.25
_LEAST_BEND = 2.0


def bend(front: Mapping[str, Any]) -> float | None:
    """How many times as dear every gain past the knee is as the gain up to it; None if it is no real knee.

    Three objectives have no one rate of exchange, and so no knee.
    """
    objectives, knee = front["objectives"], front["knee"]
    if len(objectives) != 2 or len(front["front"]) < 3:
        return None
    signs = [1 if each["sense"] == "min" else -1 for each in objectives]
    losses = np.array(
        [[point["objectives"][each["name"]] for each in objectives] for point in front["front"]]
    )
    losses = losses * signs
    if not np.ptp(losses, axis=0).all():
        return None
    paid, lacking = ((losses - losses.min(axis=0)) / np.ptp(losses, axis=0)).T
    if paying(objectives) == objectives[1]["name"]:
        paid, lacking = lacking, paid
    gained = 1 - lacking
    past = gained > gained[knee]
    if gained[knee] - paid[knee] < _DEPTH or not past.any() or not paid[knee]:
        return None
    dearer = ((paid[past] - paid[knee]) / (gained[past] - gained[knee])).min() / (paid[knee] / gained[knee])
    return float(dearer) if dearer >= _LEAST_BEND else None


def paying(objectives: list[Any]) -> str:
    """The objective that pays for the others: mass, or else cost, or else the first."""
    names = [each["name"] for each in objectives]
    return next(name for name in ("mass", "cost", names[0]) if name in names)
