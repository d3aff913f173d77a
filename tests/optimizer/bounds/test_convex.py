"""Against the closed-form roots of norms, and of the larger of two."""

import numpy as np

from crankpress.optimizer.bounds.convex import where_within

PROBES = np.array([0.0, 0.18, 0.36])


def norms(seed):
    """√(floor² + (slope·(x − middle))²), and where it is at most 1; an empty range is NaN."""
    floor, slope, middle = np.random.default_rng(seed).uniform([0.3, 0.5, -0.2], [1.1, 6, 0.4], (4000, 3)).T
    half = np.sqrt(1 - floor**2) / slope
    return (
        lambda some, x: np.hypot(floor[some], slope[some] * (x - middle[some])),
        middle - half,
        middle + half,
    )


def found(used):
    every = np.arange(4000)
    return where_within(PROBES, used(every, PROBES[:, None]), used)


@np.errstate(all="ignore")
def test_the_ends_of_a_norm_are_found_closely():
    used, first, last = norms(0)
    least, most = found(used)
    inside = (last > 0.01) & (last < 0.35) & (last - first > 0.05)
    assert inside.sum() > 500
    assert np.median((most - last)[inside]) < 1e-6
    assert np.mean((least > most)[~(last >= 0)]) > 0.5


@np.errstate(all="ignore")
def test_no_point_within_the_limit_is_ever_left_out():
    (one, *ends), (other, *other_ends) = norms(1), norms(2)
    least, most = found(lambda some, x: np.maximum(one(some, x), other(some, x)))
    first, last = np.maximum(np.maximum(ends[0], other_ends[0]), 0), np.minimum(ends[1], other_ends[1])
    some = first <= last
    assert some.sum() > 1000
    assert np.all((least[some] <= first[some]) & (most[some] >= last[some]))
