"""What a partial design asks of its next gear stage, rounded so that many designs share one answer.

    m(stage and all after it | exact load) ≥ m(… | close load) ≥ m(… | rough load)

Every value is rounded the way that asks less. So a pair that carries the exact load also carries the rounded
one, and leads to no more mass under it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import gears
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.parts.countershaft_shape import CountershaftShape
from crankpress.model.parts.shaft_shape import wheel_bore
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.countershaft import Countershafts, Inner
from crankpress.optimizer.bounds.cranks import CrankLoad
from crankpress.optimizer.bounds.flywheel import PowerUnits
from crankpress.optimizer.bounds.tuning import FINE_RATIOS, RATIOS
from crankpress.optimizer.space.rows import Rows


class ShaftBefore(NamedTuple):
    """The countershaft that a stage's wheel sits on, and bends together with its own pinions.

    ``force``, ``plane`` and ``bare`` are of its pinions, as of an ``Overhung``. The next five are those
    of an ``Inner``. The pinion fits no more than ``largest_bore``, and
    ``counted_kg`` is the shaft's mass so far.
    """

    force: Real
    plane: Real
    bare: Real
    moment: Real
    relief: Real
    share: Real
    inner_force: Real
    keyed_room: Real
    largest_bore: Real
    counted_kg: Real


class StageLoad(NamedTuple):
    """The wheel turns at a ratio from ``slowest`` to ``fastest``, on a ``bore``, at least ``plane`` out.

    A slow wheel between the frame's walls is at least so far from each.
    """

    crank: CrankLoad
    rough_crank: CrankLoad
    before: ShaftBefore
    slowest: Real
    fastest: Real
    engagement_j: Real
    bore: Real
    plane: Real
    to_near_wall: Real = 0.0
    to_far_wall: Real = 0.0

    @property
    def columns(self) -> list[Array]:
        """The values in which the loads of a batch can differ."""
        every = [*self.crank, *self.before, *self[3:]]
        return [column for column in every if isinstance(column, np.ndarray) and column.ndim]

    def at(self, row: int) -> "StageLoad":
        return self._each(lambda column: float(column[row]))

    def take(self, rows: Array) -> "StageLoad":
        return self._each(lambda column: column[rows])

    def _each(self, pick: Callable[[Array], Real]) -> "StageLoad":
        def picked(columns: tuple[Real, ...]) -> list[Real]:
            return [
                pick(each) if isinstance(each, np.ndarray) and each.ndim else float(each) for each in columns
            ]

        return StageLoad(
            CrankLoad(*picked(self.crank)),
            CrankLoad(*picked(self.rough_crank)),
            ShaftBefore(*picked(self.before)),
            *picked(self[3:]),
        )


_UNAFFECTED = ShaftBefore(*[0.0] * 10)


def _shaft_before(shape: CountershaftShape, sizes: Countershafts) -> ShaftBefore:
    layout, shaft, rows = shape.layout, shape.shaft, shape.state
    force: Real
    plane: Real
    if not layout.has_inner_pinions(shaft):
        pinion = Overhung.pinion(layout, shaft, shape.gear, shape.pinion_plane)
        force, plane, bare = (
            tuning.LENGTHS.floor(pinion.force),
            tuning.LENGTHS.floor(pinion.plane),
            len(shape.pinion_sides) * pinion.bare,
        )
        inner = Inner(*[0.0] * 5)
    else:
        force, plane, bare = Overhung.inner_pinions(layout, shape.gear)
        walls = rows["wheel_inset"], rows["to_far_wall"]
        moment, relief, share, pinion_force, keyed_room = sizes.inner(shape.gear, walls)
        floor = tuning.LENGTHS.floor
        inner = Inner(
            floor(moment),
            tuning.LENGTHS.ceil(np.maximum(relief, 1e-12)),
            floor(share),
            floor(pinion_force),
            keyed_room,
        )
    rim = gears.pinion_bore_check(layout, shaft, shape.gear, 0.0)
    largest_bore = series.round_down(
        (rim.value * sizes.limits.of(rim.name) - rim.limit) / gears.pinion_bore(layout, shaft, 1.0),
        sizes.diameters,
    )
    counted_kg = tuning.LENGTHS.ceil(np.maximum(rows[f"kg_countershaft_{shaft}"], 1e-3))
    return ShaftBefore(
        force,
        plane,
        np.floor(bare / tuning.BARE_STEP) * tuning.BARE_STEP,
        *inner,
        largest_bore,
        counted_kg,
    )


def stage_loads(
    layout: Layout, stage: int, rows: Rows, power: PowerUnits, sizes_before: Countershafts
) -> list[StageLoad]:
    """Each row's loads, from the roughest to the closest."""
    gear_torque = np.maximum(rows["nominal_torque"], rows["other_torque"]) / sizes_before.limits.of_part(
        "gear"
    )
    crank = CrankLoad(
        gear_torque,
        rows["design_torque"],
        rows["work_j"],
        tuning.FRAMES.floor(rows["frame_width"]),
        rows["most_work_j"],
    )
    step = tuning.STAGE_ENGAGEMENT_STEP * power.space.usual_work_j
    rough, engagement = crank.rounded(), np.floor(rows["engagement_j"] / step) * step
    if stage == 1:
        load = StageLoad(
            crank,
            rough,
            _UNAFFECTED,
            1.0,
            1.0,
            engagement,
            wheel_bore(layout.press, layout.scheme, rows),
            0.0,
            rows["wheel_inset"],
            rows["to_far_wall"],
        )
        return [load]
    shape, fine = CountershaftShape(layout, stage - 1, rows), FINE_RATIOS.cell(gears.ratio(rows, stage - 1))
    speeds, plane = (FINE_RATIOS.low(fine), FINE_RATIOS.high(fine)), tuning.LENGTHS.floor(shape.unit.plane)
    close = StageLoad(
        crank, rough, _shaft_before(shape, sizes_before), *speeds, engagement, shape.diameter, plane
    )
    cell, engagement = RATIOS.cell(close.slowest), power.engagement_low(power.engagement_cell(engagement))
    speeds = RATIOS.low(cell), RATIOS.high(cell) * FINE_RATIOS.high(0)
    plane = tuning.ROUGH_LENGTHS.floor(plane)
    nearer = StageLoad(rough, rough, _UNAFFECTED, *speeds, engagement, shape.diameter, plane)
    return [nearer._replace(engagement_j=0.0, bore=0.0), nearer, close]
