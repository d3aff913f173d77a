"""What a partial design asks of its next gear stage, rounded so that many designs share one answer.

Every value is rounded the way that asks less.
"""

from typing import NamedTuple

import numpy as np

from crankpress.model import chain, gears
from crankpress.model.countershaft_site import Site
from crankpress.model.layout import Layout
from crankpress.model.shaft_shape import wheel_bore
from crankpress.model.units import Array
from crankpress.optimizer.tree.countershafts import Overhung
from crankpress.optimizer.tree.grids import FINE_RATIOS, RATIOS, Grid
from crankpress.optimizer.tree.outlook import Load
from crankpress.optimizer.tree.power_units import PowerUnits
from crankpress.optimizer.tree.rows import Rows

_FRAMES, _LENGTHS, _ROUGH_LENGTHS = Grid(0.02), Grid(0.04), Grid(0.2)
# As a share of the usual A_w.
_ENGAGEMENT_STEP = 0.02


class Twin(NamedTuple):
    """A twin drive's far pinion, as an ``Overhung``; the largest shaft that it fits; and that shaft's mass so far."""

    force: Array
    plane: Array
    bare: Array
    largest_bore: Array
    counted_kg: Array


class Need(NamedTuple):
    """The wheel turns at a ratio from ``slowest`` to ``fastest``, on a ``bore``, at least ``plane`` out."""

    load: Load
    rough_load: Load
    twin: Twin
    slowest: Array
    fastest: Array
    engagement_j: Array
    bore: Array
    plane: Array

    @property
    def columns(self) -> list[Array]:
        """The values in which the needs of a batch can differ."""
        every = [*self.load, *self.twin, self.slowest, self.engagement_j, self.bore, self.plane]
        return [column for column in every if np.ndim(column)]

    def at(self, row: int) -> "Need":
        def own(columns: tuple[Array, ...]) -> list[float]:
            return [float(column[row] if np.ndim(column) else column) for column in columns]

        return Need(Load(*own(self.load)), Load(*own(self.rough_load)), Twin(*own(self.twin)), *own(self[3:]))


_NO_TWIN = Twin(0.0, 0.0, 0.0, 0.0, 0.0)


def _twin(site: Site) -> Twin:
    layout = site.layout
    if site.pinion_planes == 1 or not layout.scheme.wheel_overhung:
        return _NO_TWIN
    pinion = Overhung.pinion(layout, 1, site.gear, site.pinion_plane)
    rim = gears.pinion_bore_check(layout, 1, site.gear, 0.0)
    largest_bore = rim.value * layout.press.ease(rim.name) - rim.limit
    counted_kg = site.state["kg_countershaft_1"]
    return Twin(
        *map(_LENGTHS.floor, (pinion.force, pinion.plane, 2 * pinion.bare + 1e-6)),
        *(_LENGTHS.high(_LENGTHS.cell(value)) for value in (largest_bore, counted_kg)),
    )


def needs(layout: Layout, stage: int, rows: Rows, power: PowerUnits) -> tuple[Need, Need]:
    """Each row's close need, and its rough one."""
    gear_torque = np.maximum(rows["nominal_torque"], rows["other_torque"]) / layout.press.ease("gear_")
    load = Load(gear_torque, rows["design_torque"], rows["work_j"], _FRAMES.floor(rows["frame_width"]))
    step = _ENGAGEMENT_STEP * power.space.usual_work_j
    rough, engagement = load.rounded_down(), np.floor(rows["engagement_j"] / step) * step
    if stage == 1:
        need = Need(
            load, rough, _NO_TWIN, 1.0, 1.0, engagement, wheel_bore(layout.scheme, rows), rows["plane_1"]
        )
        return need, need
    site, fine = Site(layout, stage - 1, rows), FINE_RATIOS.cell(chain.ratio(rows, stage - 1))
    speeds, plane = (FINE_RATIOS.low(fine), FINE_RATIOS.high(fine)), _LENGTHS.floor(site.unit.plane)
    close = Need(load, rough, _twin(site), *speeds, engagement, site.diameter, plane)
    cell, engagement = RATIOS.cell(close.slowest), power.engagement_low(power.engagement_cell(engagement))
    speeds = RATIOS.low(cell), RATIOS.high(cell) * FINE_RATIOS.high(0)
    return close, Need(
        rough, rough, _NO_TWIN, *speeds, engagement, site.diameter, _ROUGH_LENGTHS.floor(plane)
    )
