"""Values that are worked out once for each cell of a grid, and then looked up for many rows at once."""

from collections.abc import Callable

import numpy as np

from crankpress.model.basics.units import Array, Real


def packed(*cells: tuple[Real, int]) -> Array:
    """One whole number for several cells, each with the number of bits that it may take."""
    key = np.zeros((), np.int64)
    for cell, bits in cells:
        key = (key << bits) + np.clip(cell, 0, 2**bits - 1)
    return np.atleast_1d(key)


def unpacked(key: Array, *bits: int) -> list[Array]:
    cells = []
    for count in reversed(bits):
        cells.append(key & (2**count - 1))
        key = key >> count
    return cells[::-1]


class Memo:
    """Each key has values of one ``shape``."""

    def __init__(self, *shape: int) -> None:
        # The last entry stands for every key that is unknown.
        self._keys, self._places = np.array([np.iinfo(np.int64).max]), np.zeros(1, np.intp)
        self._values, self._count = np.full((1, *shape), np.nan), 1

    def get(self, keys: Array) -> Array:
        """NaN for a key that is unknown."""
        at = self._keys.searchsorted(keys)
        return self._values[np.where(self._keys[at] == keys, self._places[at], 0)]

    def put(self, keys: Array, values: Array) -> None:
        """The keys ascend."""
        at = self._keys.searchsorted(keys)
        is_new = self._keys[at] != keys
        self._values[self._places[at[~is_new]]] = values[~is_new]
        places = self._count + np.arange(np.count_nonzero(is_new))
        self._count += len(places)
        if self._count > len(self._values):
            self._values = np.resize(self._values, (2 * self._count, *self._values.shape[1:]))
        self._values[places] = values[is_new]
        self._keys = np.insert(self._keys, at[is_new], keys[is_new])
        self._places = np.insert(self._places, at[is_new], places)

    def of(self, keys: Array, compute: Callable[[Array], Array]) -> Array:
        """The values, after computing those of the unknown keys."""
        if len(unknown := keys[self._keys[self._keys.searchsorted(keys)] != keys]):
            unknown = np.unique(unknown)
            self.put(unknown, compute(unknown))
        return self.get(keys)
