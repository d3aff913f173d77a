"""Which pairs of gears can carry a load.

    T_standstill(pair, best materials) ≥ T_needed(fastest ratio) · k3·k4·(1 + φ) at the slowest speed

Every pair that passes meets this for each check. A faster shaft needs less torque, the factors only grow with
speed, and no material is better than the best of each property.
"""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.gear_strength import Mesh
from crankpress.optimizer.bounds.assumptions import ROUNDING
from crankpress.optimizer.bounds.gear_pairs import Pairs, pair_inputs
from crankpress.optimizer.bounds.stage_loads import StageLoad
from crankpress.optimizer.bounds.tuning import RATIOS, SPEED_FACTOR_CELLS
from crankpress.optimizer.space.space import Space


class StrongPairs:
    def __init__(self, space: Space, pairs: Pairs, mesh: Mesh) -> None:
        self._space, self._pairs, self._mesh = space, pairs, mesh

    def first(self, load: StageLoad) -> int:
        """The number of the lightest pair that is not plainly too weak."""
        least = reduce(np.minimum, self._least_torques(load).values())
        return int(np.searchsorted(self._pairs.strongest_so_far, least))

    def narrowest(self, load: StageLoad, most_kg: float) -> Array:
        """The pairs under a mass that are not plainly too weak, each at the least such width."""
        cell = int(RATIOS.cell(load.slowest * (1 + ROUNDING))) // SPEED_FACTOR_CELLS * SPEED_FACTOR_CELLS
        mesh = self._mesh
        key = "running torques", self._pairs, mesh.reversal, *map(float, mesh.loadings(1.0, 1.0)), cell
        torques = self._space.table(key, pair_inputs(mesh.stage), lambda _: self._running(cell))
        first, needed = self.first(load), np.float32(self._needed(load))
        strong = first + np.flatnonzero(torques[first : np.searchsorted(self._pairs.kg, most_kg)] >= needed)
        return strong[torques.take(self._pairs.narrower.take(strong)) < needed]

    def _running(self, cell: int) -> Array:
        """What each pair permits at most, from a cell of the ratio on."""
        pairs = self._pairs
        permitted = self._mesh.permitted_torques(
            pairs.standstill, RATIOS.low(cell) * (1 - ROUNDING), pairs.wheel_diameter, pairs.ratio
        )
        # The last place is for a pair with no narrower one.
        return np.append(np.nan_to_num(reduce(np.minimum, permitted.values())), 0).astype(np.float32)

    def carrying(self, load: StageLoad, index: Array) -> Array:
        """Each pair, or else the first of its wider ones that carries the load; −1 where none does."""
        torques = self._least_torques(load, self._pairs.wheel_diameter[index], self._pairs.ratio[index])
        index, weak = index.copy(), np.flatnonzero(~self._is_strong(index, torques))
        while len(weak):
            index[weak] = self._pairs.wider[index[weak]]
            weak = weak[index[weak] >= 0]
            needed = {check: np.take(torque, weak) for check, torque in torques.items()}
            weak = weak[~self._is_strong(index[weak], needed)]
        return index

    def _needed(self, load: StageLoad) -> Real:
        return load.crank.gear_torque / self._mesh.to_main_shaft(load.fastest) * (1 - ROUNDING)

    def _least_torques(
        self, load: StageLoad, wheel_diameter: Real = 0.0, ratio: Real = 1.0
    ) -> dict[str, Real]:
        """What each check must permit at a standstill: of a pair, or else even of the slowest."""
        needed, unit = self._needed(load), dict.fromkeys(self._pairs.standstill, 1.0)
        kept = self._mesh.permitted_torques(unit, load.slowest, wheel_diameter, ratio)
        return {check: needed / share for check, share in kept.items()}

    def _is_strong(self, index: Array, torques: Mapping[str, Real]) -> Array:
        standstill = self._pairs.standstill
        return reduce(np.logical_and, (standstill[check][index] >= each for check, each in torques.items()))
