"""The least that a countershaft's bearings weigh, and their least width, under a load.

    m(bearings | load) ≥ min over the series whose static rating carries the load rounded down

A bearing that carries a load also carries a smaller one.
"""

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.optimizer.bounds.tuning import BEARING_LOADS


class BearingsUnderLoad:
    """Tables by the cell of the load × the shaft's size. A last size stands for none.

    ``kg`` is for that size, ``thicker_kg`` for any larger one, and ``narrowest`` for that or a larger one.
    """

    def __init__(self, capacities: Array, kg: Array, widths: Array) -> None:
        """Each is by series × size."""
        made = capacities[capacities > 0]
        first, last = (
            int(BEARING_LOADS.cell(each)) for each in (made.min(initial=1e9), made.max(initial=1e3))
        )
        self._first, self._last = min(first, last), last + 1
        loads = BEARING_LOADS.low(np.arange(self._first, self._last + 1))
        # The first cell holds every smaller load too.
        carries = capacities >= np.append(0.0, loads[1:])[:, None, None]

        def least(by_series: Array) -> Array:
            values = np.fmin.reduce(np.where(carries, by_series, np.inf), axis=1, initial=np.inf)
            return np.pad(values, ((0, 0), (0, 1)), constant_values=np.inf)

        self.kg = least(kg)
        self.thicker_kg = np.pad(_from_here(self.kg)[:, 1:], ((0, 0), (0, 1)), constant_values=np.inf)
        self.narrowest = np.nan_to_num(_from_here(least(widths)), posinf=0.0)

    def cell(self, load: Real) -> Array:
        within = np.fmin(np.fmax(load, 1.0), BEARING_LOADS.high(self._last))
        return np.clip(BEARING_LOADS.cell(within), self._first, self._last) - self._first


def _from_here(table: Array) -> Array:
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1]
