"""Comparing points of which less is better in every column: dominance, importance and the knee."""

from collections.abc import Sequence

import moocore
import numpy as np

from crankpress.model.basics.units import Array

# The hypervolume's reference lies this share of the front's extent beyond its worst values.
_MARGIN = 0.1
# Far more points than are wanted are dropped several at a time.
_DROPPED_AT_ONCE = 0.02


def undominated(points: Array, ties: Array) -> Array:
    """The indices of the undominated points, by ascending first column. ``ties`` settle equal ones."""
    order = np.lexsort(np.hstack([points, ties]).T[::-1])
    order = order[np.append(True, np.diff(points[order], axis=0).any(axis=1))[: len(order)]]
    return order[moocore.is_nondominated(points[order])] if len(order) else order


def beaten(points: Array, front: Array, *, or_equalled: bool = False) -> Array:
    """Which points some point of the front dominates."""
    no_worse = np.ones((len(points), len(front)), dtype=bool)
    better = np.full(no_worse.shape, or_equalled)
    for ours, theirs in zip(points.T, front.T, strict=True):
        no_worse &= theirs <= ours[:, None]
        if not or_equalled:
            better |= theirs < ours[:, None]
    return (no_worse & better).any(axis=1)


def distinct(front: Array, masses: Array, least: float, first: Sequence[int] = ()) -> Array:
    """The indices of points that each beat every lighter one by ``least`` in some column, lightest first.

    Of two that are too much alike, one of the ``first`` stays, or else the lighter.
    """
    order = np.argsort(masses, kind="stable")
    rank, kept = np.argsort(order), np.zeros(0, dtype=np.intp)
    for index in dict.fromkeys([*first, *order.tolist()]):
        ahead = front[kept] - front[index]
        gains = np.where((rank[kept] < rank[index])[:, None], ahead, -ahead)
        if (gains.max(axis=1) >= least).all():
            kept = np.append(kept, index)
    return kept[np.argsort(rank[kept])]


def scaled(points: Array) -> Array:
    """Each column from 0 at its best to 1 at its worst."""
    extent = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(extent > 0, extent, 1.0)


def most_important(front: Array, count: int) -> Array:
    """The indices of up to ``count`` points, the most important first.

    Those are the best of each objective; of the others, the point that adds least hypervolume goes first.
    """
    unit, kept, dropped = scaled(front), np.arange(len(front)), []
    ends = np.unique(unit.argmin(axis=0))
    reference = np.full(front.shape[1], 1 + _MARGIN)
    while len(kept) > len(ends):
        added = np.where(np.isin(kept, ends), np.inf, moocore.hv_contributions(unit[kept], ref=reference))
        least = np.argsort(added, kind="stable")[: 1 + int(_DROPPED_AT_ONCE * max(len(kept) - 2 * count, 0))]
        dropped += kept[least].tolist()
        kept = np.delete(kept, least)
    return np.array([*kept, *dropped[::-1]][:count])


def knee(front: Array) -> int:
    """The point with the least sum of scaled objectives; of several, the nearest to the best of all.

    For two objectives that is the point farthest from the line between the ends, on its better side.
    The ends are taken only where there is nothing between them. The front need not bend at the knee.
    """
    unit = scaled(front)
    is_end = (unit == 1).any(axis=1) & (front.shape[1] == 2)
    return int(np.lexsort((np.square(unit).sum(axis=1), np.round(unit.sum(axis=1), 9), is_end))[0])
