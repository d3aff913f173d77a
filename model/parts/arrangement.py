"""The drive put together: the motor's place, and the one test that no two bodies clash."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from crankpress.model.basics import solids as bodies
from crankpress.model.basics.checks import Part, fit
from crankpress.model.basics.solids import Solid
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.belts import BeltDrive
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import kind_of, stage_of
from crankpress.model.state import Columns

_MOTOR_LENGTH = 1.55  # diameters
_DESIGNS_AT_ONCE = 64
_DIGITS = 6


def arrange(layout: Layout, state: Columns, parts: Mapping[str, Part], size: int) -> None:
    """Give the drive's part the motor's solids, and the check of all solids against each other."""
    solids, gap, drive = (
        [each for part in parts.values() for each in part.solids],
        layout.press.settings.clearance,
        parts["drive"],
    )
    if not solids:
        return
    rings = bodies.swept(solids, size)
    if rim := next((each for each in solids if (each.part, each.kind) == ("flywheel", "rim")), None):
        drive.solids = _power_unit(layout, state, rim, parts["motor"].mass_kg, rings)
        rings = np.concatenate([rings, bodies.swept(drive.solids, size)], axis=1)
    least = _clearances(solids + drive.solids, rings)[0]
    drive.checks.append(
        fit(
            "drive.clearance",
            "Least gap between bodies on different shafts",
            np.minimum(least, 10 * gap),
            ">=",
            gap,
        )
    )


def _power_unit(layout: Layout, state: Columns, rim: Solid, motor_kg: Real, others: Array) -> list[Solid]:
    """The motor lies beside the frame if it has room there, and else outboard of everything."""
    settings, belt, side = (
        layout.press.settings,
        BeltDrive.of(layout.press, state),
        layout.unit_side(layout.stages),
    )
    plane, half, gap = (rim.start + rim.end) / 2, belt.groove_width / 2, settings.clearance
    pulley = Solid(
        part="motor_pulley",
        kind="rim",
        start=plane - half,
        end=plane + half,
        diameter=belt.pulley,
        shaft=layout.stages + 1,
        centre=rim.centre + belt.centres,
    )
    diameter = np.cbrt(motor_kg / settings.density("motor") / (np.pi / 4 * _MOTOR_LENGTH))
    length, motor = _MOTOR_LENGTH * diameter, replace(pulley, part="motor", kind="housing", diameter=diameter)
    start = rim.start - gap - length if side > 0 else rim.end + gap
    inboard = bodies.swept([replace(motor, start=start, end=start + length)], others.shape[-1])
    has_room = bodies.gaps(inboard, others).min(axis=0).round(_DIGITS) >= gap
    start = np.where(
        has_room, start, others[2].max(axis=0) + gap if side > 0 else others[1].min(axis=0) - gap - length
    )
    return [pulley, replace(motor, start=start, end=start + length)]


@lru_cache(maxsize=256)
def _pairs(kinds: tuple[tuple[str, int, bool], ...]) -> tuple[Array, Array, Array]:
    """The solids to compare, and which of them share an axis. Those may touch, and are compared if round."""

    def mesh(part: str) -> int:
        return stage_of(part) if kind_of(part) in ("wheel", "pinion") else 0

    pairs = [
        (first, second, shaft == other_shaft)
        for first, (part, shaft, is_round) in enumerate(kinds)
        for second, (other, other_shaft, other_is_round) in enumerate(kinds[:first])
        if (
            is_round and other_is_round and part != other
            if shaft == other_shaft
            else not mesh(part) == mesh(other) != 0
        )
    ]
    first, second, coaxial = np.array(pairs, dtype=np.intp).reshape(-1, 3).T
    return first, second, coaxial.astype(bool)


def clearances(solids: Sequence[Solid], size: int) -> tuple[Array, Array]:
    """Each design's least gap, negative where bodies overlap, and the two solids that have it."""
    return _clearances(solids, bodies.swept(solids, size))


def _clearances(solids: Sequence[Solid], rings: Array) -> tuple[Array, Array]:
    first, second, coaxial = _pairs(tuple((each.part, each.shaft, each.is_round) for each in solids))
    least, closest = np.full(size := rings.shape[-1], np.inf), np.zeros(size, np.intp)
    for start in range(0, size if len(first) else 0, _DESIGNS_AT_ONCE):
        some = slice(start, start + _DESIGNS_AT_ONCE)
        gaps = bodies.gaps(rings[:, first, some], rings[:, second, some])
        gaps[coaxial[:, None] & (gaps > -(10.0**-_DIGITS))] = np.inf
        least[some], closest[some] = gaps.min(axis=0), gaps.argmin(axis=0)
    return least.round(_DIGITS), np.column_stack([first, second])[closest]
