"""A first look at the countershaft of every pair of a later stage, before any pair is weighed.

    m(shaft and what sits on it) ≥ m(… | the tooth force rounded down, the smallest pinion of that width)

The tooth force follows from the wheel's torque and diameter alone. A larger pinion under the same force
twists its shaft more.
"""

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.model.parts import gears
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds.cost_to_go import CostToGo
from crankpress.optimizer.bounds.countershaft import Countershafts
from crankpress.optimizer.bounds.cranks import CrankLoad
from crankpress.optimizer.bounds.gear_pairs import Pairs
from crankpress.optimizer.bounds.stage_loads import StageLoad
from crankpress.optimizer.bounds.tuning import FORCE_CELLS, WHEEL_FORCES
from crankpress.optimizer.space.tables import remembered


class ShaftsByForce:
    def __init__(self, layout: Layout, pairs: Pairs, sizes: Countershafts, cost_to_go: CostToGo) -> None:
        self._layout, self._pairs, self._sizes, self._cost_to_go = layout, pairs, sizes, cost_to_go

    def kg(self, load: StageLoad, index: Array) -> Array:
        """Of some pairs under one load."""
        torque = self._layout.shaft_torque(self._sizes.shaft, load.crank.design_torque, load.fastest)
        force = np.minimum(self._pairs.wheel_force_cells[index] + WHEEL_FORCES.cell(torque), FORCE_CELLS - 1)
        table = self._table(float(load.crank.frame_width), float(load.plane))
        return np.where(force < 0, 0.0, table[np.maximum(force, 0), self._pairs.by_width[0][index]])

    @remembered
    def _table(self, frame_width: float, stand_off: float) -> Array:
        """By the cell of the force in N × the pair's width."""
        layout, shaft = self._layout, self._sizes.shaft
        pair = gears.pair_of(layout, shaft, self._pairs.rows.take(self._pairs.by_width[1]))
        pinion = Overhung.pinion(layout, shaft, pair, stand_off + pair.width / 2 + gears.overlap(pair))
        torque = WHEEL_FORCES.low(np.arange(FORCE_CELLS)[:, None]) / pinion.force
        crank = CrankLoad(np.nan, torque / layout.shaft_torque(shaft, 1.0, 1.0), np.nan, frame_width, np.nan)
        diameter, kg = self._sizes.least(crank, 1.0, [pinion])
        return kg + self._cost_to_go.seat_kg(shaft, 1.0, diameter)
