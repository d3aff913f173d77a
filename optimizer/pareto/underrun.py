"""The largest underrun of a whole batch of designs.

``check`` finds it for one design by halving, in some twenty calls of the model. A search cannot pay that,
so it raises the nominal angle in a few steps and interpolates.
"""

from functools import lru_cache

import numpy as np

from crankpress.model import designs
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press import Press
from crankpress.model.units import Array

_STEP = 1.08
_LARGEST_ANGLE = np.pi / 2
# A rating leaves this check out: it steers the search, and says nothing of strength.
_UNRATED = "clutch.engagement"


@lru_cache(maxsize=64)
def at_angle(press: Press, angle: float) -> Press:
    """The press with another nominal angle, given in radians."""
    return press.changed(nominal_angle=float(np.degrees(angle)), nominal_underrun=None)


def at_underrun(press: Press, underrun: float) -> Press:
    return at_angle(press, min(float(press.linkage.angle_at(underrun)), _LARGEST_ANGLE))


def _utilisations(evaluation: Evaluation) -> dict[str, Array]:
    return {
        name: np.broadcast_to(check.utilisation, (evaluation.size,))
        for name, check in evaluation.checks.items()
        if name != _UNRATED
    }


def estimated_underrun(evaluation: Evaluation) -> Array:
    """Close to ``rating.largest_underrun``, in mm. NaN for a design that fails as it is."""
    layout, press = evaluation.layout, evaluation.layout.press
    shared = designs.decode(layout, {}, 0)
    passing = np.flatnonzero(evaluation.feasible)
    before = {name: used[passing] for name, used in _utilisations(evaluation).items()}
    angle, reached = press.nominal_angle, np.full(evaluation.size, np.nan)
    reached[passing] = angle
    while len(passing) and angle < _LARGEST_ANGLE:
        step = min(angle * _STEP, _LARGEST_ANGLE) - angle
        batch = {
            name: np.broadcast_to(column, (evaluation.size,))[passing]
            for name, column in evaluation.variables.items()
        }
        after = _utilisations(evaluate(at_angle(press, angle + step), batch | shared, step_deg=None))
        share = np.ones(len(passing))
        for name, used in after.items():
            if (over := used > 1).any():
                start = before[name][over] if name in before else 1.0
                share[over] = np.minimum(share[over], (1 - start) / (used[over] - start))
        reached[passing] = angle + share * step
        before = {name: used[share == 1] for name, used in after.items()}
        passing, angle = passing[share == 1], angle + step
    return press.linkage.motion(reached).travel
