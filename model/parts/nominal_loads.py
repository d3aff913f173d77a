"""What a crank passes on at the brief's own force, from what it passes on at a higher one.

Both rise with the crank's friction alone, so either gives the other. A lower bound stays a lower bound.
"""

from functools import lru_cache

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.main_shaft import crank_loads
from crankpress.model.press.press import Press

# In mm: cranks from the thinnest to beyond the thickest. The loads are linear between nearly all of them.
_DIAMETERS = np.geomspace(1, 20_000, 1000)


def at_nominal_force(press: Press, name: str, load: Real) -> Real:
    """``design_torque`` or ``work_j`` of the same crank in ``press.nominal``."""
    if press.nominal is press:
        return load
    return np.interp(load, _loads(press)[name], _loads(press.nominal)[name], right=np.inf)


@lru_cache(maxsize=16)
def _loads(press: Press) -> dict[str, Array]:
    loads = crank_loads(press, {"journal_diameter": _DIAMETERS, "pin_diameter": _DIAMETERS})
    return {name: np.append(0.0, loads[name]) for name in ("design_torque", "work_j")}
