"""Against NumPy's own ``searchsorted``."""

import numpy as np
import pytest

from crankpress.model.basics import series
from crankpress.model.basics.lookup import Lookup


@pytest.mark.parametrize("step", [1e-9, 0.1, 1.0, 70.0])
@pytest.mark.parametrize(
    "keys", [series.RA40, series.RIM_BORES, [5.0], [-3.0, 0.1, 0.1, 0.3, 40.0, np.inf], [np.inf], []]
)
@np.errstate(over="ignore")
def test_a_lookup_counts_as_a_binary_search_does(keys, step):
    keys, random = np.array(keys), np.random.default_rng(0)
    edges = [keys, np.nextafter(keys, np.inf), np.nextafter(keys, -np.inf), [np.inf, -np.inf, 0.0]]
    values = np.concatenate([*edges, random.uniform(-10, 60, 2000), random.uniform(0, 9000, 2000)])
    values = np.array([values, values[::-1]])
    assert np.array_equal(Lookup(keys, step).count_below(values), keys.searchsorted(values))


def test_many_values_are_rounded_as_each_is_by_itself():
    values = np.append(np.random.default_rng(0).uniform(1, 9000, 1500), [np.nan, np.inf, 140.0, -1.0])
    for rounded in (series.round_up, series.round_down):
        assert rounded(values).tolist() == [rounded(value) for value in values]
