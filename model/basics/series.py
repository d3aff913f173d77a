"""Standard sizes, and rounding to them."""

from functools import lru_cache

import numpy as np

from crankpress.model.basics import table
from crankpress.model.basics.units import Array, Real

_SERIES = {row["series"]: np.array(row["values"].split(), dtype=float) for row in table.rows("series")}
RA40 = _SERIES["ra40"]
FILLETS = _SERIES["fillets"]
WEBS = _SERIES["webs"]
MODULES = _SERIES["modules"]
PULLEYS = _SERIES["pulleys"]
BELT_LENGTHS = _SERIES["belt_lengths"]
MOTOR_POWERS_KW = _SERIES["motor_powers"]
# Step 4 of the belt calculation rounds a driven pulley to 10 mm.
FLYWHEEL_DIAMETERS = np.arange(100.0, 6001.0, 10.0)
RIM_BORES = np.arange(50.0, 6001.0, 5.0)

_ROUNDING = 1e-9
_MANY, _LONGEST_LOOKUP = 1000, 100_000


def round_up(value: Real, series: Array = RA40) -> Array:
    """The least size of the series that is not below the value, or else its largest."""
    return series.take(_count_below(series, value - _ROUNDING), mode="clip")


def round_down(value: Real, series: Array = RA40) -> Array:
    """The largest size of the series that is not above the value, or else its least."""
    return series.take(_count_below(series, value + _ROUNDING) - 1, mode="clip")


def _count_below(series: Array, value: Real) -> Array:
    """As ``searchsorted``, which on many values takes five times as long as a look into a table."""
    if not (
        isinstance(value, np.ndarray)
        and value.size > _MANY
        and (lookup := _lookup(series.astype(float).tobytes()))
    ):
        return series.searchsorted(value)
    step, counts, ended = lookup
    count = counts.take((np.fmax(np.fmin(value, ended[-2] + step), 0) / step).astype(np.intp))
    return count + ~(value <= ended.take(count)) * (count < len(series))


@lru_cache(maxsize=32)
def _lookup(sizes: bytes) -> tuple[float, Array, Array] | None:
    """A step that holds no two sizes, the count of sizes below each of its multiples, and the sizes."""
    series = np.frombuffer(sizes)
    step = 2 ** np.floor(np.log2(np.diff(series, prepend=0).min()))
    if not series[-1] < step * _LONGEST_LOOKUP:
        return None
    return step, series.searchsorted(np.arange(0, series[-1] + 3 * step, step)), np.append(series, np.inf)


def between(least: Real, most: Real, series: Array = RA40) -> Array:
    """The sizes that the values from ``least`` to ``most`` round up to."""
    return series[(series >= round_up(least, series)) & (series <= round_up(most, series))]
