"""Where a convex utilisation u can be within its limit, from its values at a few probes.

    u(x) ≥ u(a) + (x − a)·(u(b) − u(a))/(b − a)   for every x outside a…b

The line through two probes of a convex function lies below it everywhere but between them.
"""

from collections.abc import Callable

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.optimizer.bounds.assumptions import ROUNDING

_LIMIT = 1 + ROUNDING
# The line through two probes that are nearer than this is mostly rounding.
_APART = 1e-4
_STEP = 20 * _APART


def where_within(probes: Array, used: Array, probe: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
    """For each column of ``used`` (three probes × columns), the ends outside which it is surely above 1.

    The first end is beyond the second where it is so everywhere from the first probe on. ``probe`` gives
    some columns' values at a point of each. It is asked once, for two points at each likely end.
    """
    at = np.broadcast_to(probes[:, None], used.shape)
    first, last = roughly_within(probes, used)
    guesses = np.clip(_likely_ends(probes, used), first, np.minimum(last, 2 * probes[-1]))
    end, column = np.nonzero(
        (first <= last) & (guesses > probes[0]) & [used[0] > _LIMIT, last < 2 * probes[-1]]
    )
    if len(column):
        near = guesses[end, column] + [[0.0], [_STEP]]
        found = probe(np.tile(column, 2), near.ravel()).reshape(2, -1)
        for at_end in (end == 0, end == 1):
            some = column[at_end]
            points, values = (
                np.vstack([near[:, at_end], at[:, some]]),
                np.vstack([found[:, at_end], used[:, some]]),
            )
            order = points.argsort(axis=0)
            least, most = _ends(np.take_along_axis(points, order, 0), np.take_along_axis(values, order, 0))
            first[some], last[some] = np.maximum(first[some], least), np.minimum(last[some], most)
    return first, last


def roughly_within(probes: Array, used: Array) -> tuple[Array, Array]:
    """The same from the three probes alone."""
    return _ends(np.broadcast_to(probes[:, None], used.shape), used)


def _likely_ends(probes: Array, used: Array) -> Array:
    """A norm's square is nearly a parabola. Where that stays above 1, both ends are at its vertex."""
    square, linear, constant = np.einsum("ij,jn->in", np.linalg.inv(np.vander(probes)), used**2 - 1)
    square = np.maximum(square, 1e-9)
    half_width = np.sqrt(np.maximum(linear**2 - 4 * square * constant, 0))
    return np.array([-linear - half_width, -linear + half_width]) / (2 * square)


def _ends(at: Array, used: Array) -> tuple[Array, Array]:
    """The stretch after each probe is cut by the line before it, and by the line after it."""
    apart = np.diff(at, axis=0)
    slope = np.where(apart > _APART, np.diff(used, axis=0) / apart, np.nan)
    crossing = at[:-1] + (_LIMIT - used[:-1]) / slope
    low, high = np.where(slope < 0, crossing, -np.inf), np.where(slope >= 0, crossing, np.inf)
    first, last = at.copy(), np.vstack([at[1:], np.full(at.shape[1], np.inf)])
    for stretches, lines in ((slice(1, None), slice(None)), (slice(None, -2), slice(1, None))):
        first[stretches], last[stretches] = (
            np.fmax(first[stretches], low[lines]),
            np.fmin(last[stretches], high[lines]),
        )
    possible = (first <= last) & np.isfinite(used[0])
    return np.where(possible, first, np.inf).min(axis=0), np.where(possible, last, -np.inf).max(axis=0)
