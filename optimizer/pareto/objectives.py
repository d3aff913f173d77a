"""What a front can trade, and how designs are compared by it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from crankpress.model.analysis.batch_rating import estimated_force, estimated_underrun
from crankpress.model.basics.units import KN, Array, Real
from crankpress.model.evaluation import Evaluation
from crankpress.model.press.press import Press
from crankpress.optimizer.outcome import GAINS, gained

# Values that agree to this many digits are equal: two sums of the same masses may differ in the last bit.
_DIGITS = 9
ROUNDING = 10.0**-_DIGITS
# The least share of an objective that a point must gain to be shown.
LEAST_GAIN = 0.001
# A front ends at the last of ``GAINS`` if its reach lies no farther than this share beyond.
_NEAR_END = 0.03


@dataclass(frozen=True)
class Objective:
    """``reach`` is how far the search looks, as a multiple of the lightest design's value.

    More force, reserve, life or underrun can always be bought, so there it is also where the front ends.
    Gains count from what the brief has ``asked``, or else from the lightest design. Of a rating, ``measure``
    gives only an estimate.
    """

    name: str
    title: str
    unit: str
    sense: Literal["min", "max"]
    measure: Callable[[Evaluation], Real]
    reach: float | None = None
    asked: Callable[[Press], float] | None = None
    is_rating: bool = False
    is_provable: bool = True

    @property
    def sign(self) -> int:
        """The factor that makes less better."""
        return 1 if self.sense == "min" else -1


def _reserve(evaluation: Evaluation) -> Array:
    return evaluation.least_permissible_force / evaluation.layout.press.force


def largest_diameter(evaluation: Evaluation) -> Array:
    """Of any wheel's pitch circle or of the flywheel, in mm."""
    stages = range(1, evaluation.layout.stages + 1)
    wheels = (evaluation.figures[f"gear_{stage}.wheel_diameter_mm"] for stage in stages)
    return reduce(np.maximum, wheels, evaluation.variables["flywheel_diameter"])


OBJECTIVES = {
    each.name: each
    for each in (
        Objective("mass", "Mass", "kg", "min", lambda e: e.mass_kg, is_provable=False),
        Objective(
            "force",
            "Rated force",
            "kN",
            "max",
            lambda e: estimated_force(e) / KN,
            reach=1.5,
            asked=lambda press: press.force / KN,
            is_rating=True,
        ),
        Objective("cost", "Cost index", "", "min", lambda e: e.cost, is_provable=False),
        Objective(
            "reserve",
            "Reserve P_Dmin/P_н",
            "",
            "max",
            _reserve,
            reach=2.0,
            asked=lambda press: press.settings.reserve,
        ),
        Objective(
            "belt_life",
            "Belt life",
            "h",
            "max",
            lambda e: e.figures["belt.life_h"],
            reach=25.0,
            asked=lambda press: press.settings.belt_life,
        ),
        Objective("motor_power", "Motor power", "kW", "min", lambda e: e.variables["motor_power"], reach=0.5),
        Objective(
            "underrun",
            "Largest underrun",
            "mm",
            "max",
            estimated_underrun,
            reach=3.0,
            asked=lambda press: press.nominal_underrun,
            is_rating=True,
            is_provable=False,
        ),
        Objective("size", "Largest wheel or flywheel", "mm", "min", largest_diameter, reach=0.5),
    )
}


def provable(names: Sequence[str]) -> str | None:
    """The objective whose front against mass can be proven, if these are such a pair."""
    others = [name for name in names if name != "mass"]
    return others[0] if len(others) == 1 and OBJECTIVES[others[0]].is_provable else None


def objective_values(evaluation: Evaluation, objectives: Sequence[str]) -> Array:
    """Designs × objectives, each in its own unit and sense. The designs must be complete."""
    with np.errstate(all="ignore"):
        columns = [OBJECTIVES[name].measure(evaluation) for name in objectives]
    return np.column_stack([np.broadcast_to(column, (evaluation.size,)) for column in columns])


class Goals:
    """The objectives of one search, as scores: logarithms of which less is better.

    ``lightest`` holds the lightest design's values. A front that ``is_open`` does not end at any reach.
    """

    def __init__(self, press: Press, names: Sequence[str], lightest: Array, *, is_open: bool) -> None:
        self.names, every = tuple(names), [OBJECTIVES[name] for name in names]
        self.is_open = is_open
        self.lightest = dict(zip(names, lightest.tolist(), strict=True))
        self.bases = {
            each.name: each.asked(press) if each.asked else self.lightest[each.name] for each in every
        }
        self.signs = np.array([each.sign for each in every])
        # The objectives that pay for the others.
        self.prices = np.array([each.reach is None for each in every])
        self.reaches = {each.name: self._reach(each.name, each.reach) for each in every if each.reach}
        # Beyond these, more of an objective counts for nothing.
        self.ends = {
            name: value for name, value in self.reaches.items() if OBJECTIVES[name].sign < 0 and not is_open
        }

    def _reach(self, name: str, multiple: float) -> float:
        value, last = multiple * self.lightest[name], self.asked(name)[-1]
        return last if abs(value / last - 1) < _NEAR_END else value

    def asked(self, name: str) -> list[float]:
        """The values whose price a report gives."""
        return [gained(self.bases[name], OBJECTIVES[name].sense, share) for share in GAINS]

    def marks(self, name: str) -> list[float]:
        """Those, and the front's end."""
        return [*self.asked(name), self.ends[name]] if name in self.ends else self.asked(name)

    def scores(self, values: Array) -> Array:
        ends = [self.ends.get(name, np.inf) for name in self.names]
        return self.signs * score(np.minimum(values, ends))

    def values(self, scores: Array) -> Array:
        return np.exp(self.signs * scores)

    def losses(self, scores: Array) -> Array:
        """The objectives in their own units, negated where more is better."""
        return self.signs * self.values(scores)


def score(values: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.round(np.log(values), _DIGITS)
