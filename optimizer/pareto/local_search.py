"""Pareto local search: batches of small changes to the designs on and near the front."""

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.pareto.archive import Archive
from crankpress.optimizer.pareto.ranking import beaten
from crankpress.optimizer.space.moves import Moves

_BATCH = 4096
# The search of a layout pauses after this many batches in a row have changed nothing.
_MOST_BARREN = 4
# A layout's design is worth working on while it is within this share of the front's mass or cost.
_NEAR_FRONT = 0.03
# Near misses are a little too heavy, or a little overloaded. Half of all children are
# theirs, since the way from one good design to a better one mostly leads over such.
_NEAR_MISS_SLACK, _NEAR_MISS_OVERLOAD, _OVERLOAD_PENALTY, _MOST_NEAR_MISSES = 0.004, 0.12, 0.1, 256
# A front of few points offers few parents, so its near misses go farther: this over the number of points.
_SLACK_OF_ONE_POINT = 0.06
# How far along the front a mate is sought, as a share of its points.
_MATE_DISTANCE = 0.08
_LEAST_GAP = 1e-6


def improve(
    archives: list[Archive], front: Array, batches: int, random: np.random.Generator, clock: Clock
) -> None:
    """Share the batches among the layouts by how much of the ``front`` (its scores) they come near."""
    near = [len(_near(archive, front)) for archive in archives]
    for archive, count in zip(archives, random.multinomial(batches, np.divide(near, sum(near))), strict=True):
        if count:
            _improve(archive, front, count, random, clock)


def restart(archive: Archive, places: Array, batches: int, random: np.random.Generator, clock: Clock) -> None:
    """Improve some designs apart from the archive, which would dominate them before they had their chance."""
    apart = Archive(archive.lattice, archive.goals)
    apart.confirm(places)
    if len(apart.places):
        _improve(apart, apart.scores, batches, random, clock)
        archive.confirm(apart.places)


def _favoured(archive: Archive, scores: Array, share: Real) -> Array:
    """Scores as if mass and cost, or else all objectives, were better by a share."""
    prices = archive.goals.prices
    return scores - np.multiply.outer(share, prices if prices.any() else ~prices)


def _near(archive: Archive, front: Array) -> Array:
    return np.flatnonzero(~beaten(_favoured(archive, archive.scores, _NEAR_FRONT), front))


def _loneliness(scores: Array) -> Array:
    """Each point's share of the length of the front. Most is left to find beside its widest gaps."""
    if len(scores) < 2:
        return np.ones(len(scores))
    gaps = np.abs(np.diff(scores, axis=0)).sum(axis=1) + _LEAST_GAP
    shares = np.append(gaps, gaps.mean()) + np.append(gaps.mean(), gaps)
    return shares / shares.sum()


def _distinct(places: Array) -> Array:
    rows = np.ascontiguousarray(places).view(f"V{places.shape[1] * places.itemsize}")
    return places[np.sort(np.unique(rows, return_index=True)[1])]


def _improve(archive: Archive, front: Array, batches: int, random: np.random.Generator, clock: Clock) -> None:
    moves, near_misses, barren = Moves(archive.lattice, random), archive.places[:0], 0
    for _ in range(batches):
        if clock.is_up or barren == _MOST_BARREN:
            return
        near, size = _near(archive, front), len(archive.places)
        chosen = random.choice(near, _BATCH, p=_loneliness(archive.scores[near]))
        away = np.rint(random.laplace(0, 1 + _MATE_DISTANCE * size, _BATCH)).astype(np.intp)
        parents, mates = archive.places[chosen], archive.places.take(chosen + away, axis=0, mode="clip")
        if len(near_misses):
            parents[: _BATCH // 2] = random.choice(near_misses, _BATCH // 2)
        children = moves.children(parents, mates)
        children = _distinct(children[(children != parents).any(axis=1)])
        if not len(children):
            return
        before = archive.scores
        scores, utilisation = archive.screen(children)
        barren = barren + 1 if np.array_equal(before, archive.scores) else 0

        overload = np.maximum(utilisation - 1, 0)
        promising = np.flatnonzero((overload < _NEAR_MISS_OVERLOAD) & np.isfinite(scores).all(axis=1))
        slack = max(_NEAR_MISS_SLACK, _SLACK_OF_ONE_POINT / len(front)) * random.uniform(
            0.5, 1.5, len(promising)
        )
        favoured = _favoured(archive, scores[promising], slack - _OVERLOAD_PENALTY * overload[promising])
        promising = promising[~beaten(favoured, archive.scores, or_equalled=True)]
        near_misses = children[random.permutation(promising)[:_MOST_NEAR_MISSES]]
