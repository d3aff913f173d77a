"""Batches of partial designs, and the array idioms that the levels share."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from crankpress.model.basics.units import Array, Real

_Layer: TypeAlias = tuple[dict[str, Array], Array | None]


class Rows(Mapping[str, Array]):
    """Named columns of one length. Taking rows copies a column only when it is read.

    Most candidates are dropped after a look at a few of their forty columns.
    """

    def __init__(self, size: int, layers: Sequence[_Layer] = ()) -> None:
        self.size, self._layers = size, list(layers)
        self._read: dict[str, Array] = {}

    @classmethod
    def of(cls, columns: Mapping[str, Real]) -> "Rows":
        return cls(max(np.size(column) for column in columns.values() if np.ndim(column))).having(columns)

    @classmethod
    def joined(cls, parts: Sequence["Rows"]) -> "Rows":
        parts = [part for part in parts if part.size] or [Rows(0)]
        if len(parts) == 1:
            return parts[0]
        return cls.of({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})

    def __getitem__(self, name: str) -> Array:
        if name not in self._read:
            for columns, index in reversed(self._layers):
                if name in columns:
                    self._read[name] = columns[name] if index is None else columns[name][index]
                    break
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._read or any(name in columns for columns, _ in self._layers)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(name for columns, _ in self._layers for name in columns))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def having(self, columns: Mapping[str, Real]) -> "Rows":
        """The same rows with some columns added or replaced."""
        whole = {name: self._whole(column) for name, column in columns.items()}
        rows = Rows(self.size, [*self._layers, (whole, None)])
        rows._read = {name: column for name, column in self._read.items() if name not in whole}
        return rows

    def _whole(self, column: Real) -> Array:
        column = np.asarray(column)
        return column if column.shape == (self.size,) else np.broadcast_to(column, (self.size,))

    def beside(self, other: "Rows") -> "Rows":
        """Both batches' columns, row by row."""
        return Rows(self.size, [*self._layers, *other._layers])

    def added_to(self, parents: "Rows") -> "Rows":
        """Only the columns that these rows were given since they were taken from the parents."""
        return Rows(self.size, self._layers[len(parents._layers) :])

    def unread(self) -> "Rows":
        """The same rows. What is read of them is not kept in these."""
        return Rows(self.size, self._layers)

    def without(self, *names: str) -> "Rows":
        layers = [
            ({name: column for name, column in columns.items() if name not in names}, index)
            for columns, index in self._layers
        ]
        return Rows(self.size, layers)

    def take(self, index: Array) -> "Rows":
        layers = [
            (columns, index if layer_index is None else layer_index[index])
            for columns, layer_index in self._layers
        ]
        return Rows(len(index), layers)

    def where(self, kept: Real) -> "Rows":
        (index,) = self._whole(kept).nonzero()
        return self if len(index) == self.size else self.take(index)

    def trimmed(self) -> "Rows":
        """The same rows, sharing only the columns that are shorter than they are: their parents'."""
        layers: list[_Layer] = []
        seen: set[str] = set()
        for columns, index in reversed(self._layers):
            unseen = {name: column for name, column in columns.items() if name not in seen}
            seen |= set(unseen)
            if unseen and index is not None and len(next(iter(unseen.values()))) > self.size:
                unseen, index = {name: column[index] for name, column in unseen.items()}, None
            if unseen:
                layers.append((unseen, index))
        return Rows(self.size, layers[::-1])

    def copied(self) -> "Rows":
        """The same rows, no longer holding on to the larger batches that they came from."""
        return Rows(self.size, [({name: np.ascontiguousarray(self[name]) for name in self}, None)])


def product(**values: Real) -> Rows:
    """Every combination of the values; the last changes fastest."""
    grids = np.meshgrid(*values.values(), indexing="ij")
    return Rows.of({name: grid.ravel() for name, grid in zip(values, grids, strict=True)})


def crossed(first: Rows, second: Rows) -> Rows:
    """Each row of the first beside each of the second."""
    left, right = np.divmod(np.arange(first.size * second.size), max(second.size, 1))
    return first.take(left).beside(second.take(right))


def spread(counts: Array) -> tuple[Array, Array]:
    """For owners of ``counts`` items each: every item's owner, and its number within the owner's."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def pieces(batch: Array, most: int) -> list[Array]:
    """A batch in pieces of about one size, which keeps the memory small. An empty batch is one piece."""
    return np.array_split(batch, max(math.ceil(len(batch) / most), 1))


def groups(*keys: Array) -> Iterable[Array]:
    """The indices of the rows that agree in every key, group by group."""
    order = np.lexsort(keys)
    differs = reduce(np.logical_or, (key[order[1:]] != key[order[:-1]] for key in keys))
    ends = [0, *(differs.nonzero()[0] + 1).tolist(), len(order)]
    return [order[start:end] for start, end in pairwise(ends)] if len(order) else []


def group_numbers(*keys: Real) -> Array:
    """A number for each row, which the rows that agree in every key share."""
    columns = np.array(keys)
    order = np.lexsort(columns)
    numbers = np.zeros(len(order), np.intp)
    numbers[order[1:]] = np.cumsum((columns[:, order[1:]] != columns[:, order[:-1]]).any(axis=0))
    return numbers


def least_by(owner: Array, values: Array, owners: int) -> Array:
    """The least of each owner's values; infinite for one that has none."""
    least = np.full(owners, np.inf)
    np.minimum.at(least, owner, values)
    return least
