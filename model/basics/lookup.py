"""``searchsorted`` through a table of equal steps, which on many values takes a fifth of the time."""

from functools import cached_property

import numpy as np

from crankpress.model.basics.units import Array, Real

MANY = 1000
_MOST_STEPS = 200_000


class Lookup:
    """Ascending ``keys``. It is fastest where a ``step`` seldom holds two of them."""

    def __init__(self, keys: Array, step: float) -> None:
        self._ended, self._step = np.append(keys, np.inf), step
        self.keys = self._ended[:-1]

    @cached_property
    def _table(self) -> tuple[float, Array]:
        first, last = self.keys[np.isfinite(self.keys)][[0, -1]]
        step = max(self._step, (last - first) / _MOST_STEPS)
        # Each step begins a little early, so rounding never skips a key.
        starts = first + step * (np.arange((last - first) / step + 3) - 1e-3)
        return step, self.keys.searchsorted(starts)

    def count_below(self, values: Real) -> Array:
        if not (isinstance(values, np.ndarray) and values.size > MANY and np.isfinite(self.keys[:1]).any()):
            return self.keys.searchsorted(values)
        (step, counts), ended = self._table, self._ended
        cell = np.fmax(np.fmin((values - self.keys[0]) / step, len(counts) - 1), 0)
        count = counts.take(cell.astype(np.intp))
        count += ended.take(count) < values
        if (behind := ended.take(count) < values).any():
            count[behind] = self.keys.searchsorted(values[behind])
        return count
