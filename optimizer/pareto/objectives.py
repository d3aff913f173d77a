"""What a front can trade, and how designs are compared by it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from crankpress.model.analysis.batch_rating import estimated_underrun
from crankpress.model.basics.units import Array, Real
from crankpress.model.evaluation import Evaluation

# Values that agree to this many digits are equal: two sums of the same masses may differ in the last bit.
_DIGITS = 9


@dataclass(frozen=True)
class Objective:
    """``reach`` is how far the search looks, as a multiple of the lightest design's value.

    More reserve, life or underrun can always be bought, so there it is also where the front ends.
    """

    name: str
    title: str
    unit: str
    sense: Literal["min", "max"]
    measure: Callable[[Evaluation], Real]
    reach: float | None = None

    @property
    def sign(self) -> int:
        """The factor that makes less better."""
        return 1 if self.sense == "min" else -1


def _reserve(evaluation: Evaluation) -> Array:
    return evaluation.least_permissible_force / evaluation.layout.press.force


def _size(evaluation: Evaluation) -> Array:
    stages = range(1, evaluation.layout.stages + 1)
    wheels = (evaluation.figures[f"gear_{stage}.wheel_diameter_mm"] for stage in stages)
    return reduce(np.maximum, wheels, evaluation.variables["flywheel_diameter"])


OBJECTIVES = {
    each.name: each
    for each in (
        Objective("mass", "Mass", "kg", "min", lambda e: e.mass_kg),
        Objective("cost", "Cost index", "", "min", lambda e: e.cost),
        Objective("reserve", "Reserve P_Dmin/P_н", "", "max", _reserve, 2.0),
        Objective("belt_life", "Belt life", "h", "max", lambda e: e.figures["belt.life_h"], 25.0),
        Objective("motor_power", "Motor power", "kW", "min", lambda e: e.variables["motor_power"], 0.5),
        Objective("underrun", "Largest underrun", "mm", "max", estimated_underrun, 3.0),
        Objective("size", "Largest wheel or flywheel", "mm", "min", _size, 0.5),
    )
}


def objective_values(evaluation: Evaluation, objectives: Sequence[str]) -> Array:
    """Designs × objectives, each in its own unit and sense. The designs must be complete."""
    with np.errstate(all="ignore"):
        columns = [OBJECTIVES[name].measure(evaluation) for name in objectives]
    return np.column_stack([np.broadcast_to(column, (evaluation.size,)) for column in columns])


class Goals:
    """The objectives of one search, as scores: logarithms of which less is better.

    ``ends`` holds the value beyond which more of an objective counts for nothing.
    """

    def __init__(self, names: Sequence[str], ends: dict[str, float] | None = None) -> None:
        self.names, self.ends = tuple(names), ends or {}
        self.signs = np.array([OBJECTIVES[name].sign for name in names])
        # The objectives that pay for the others.
        self.prices = np.array([OBJECTIVES[name].reach is None for name in names])

    @classmethod
    def within_reach(cls, names: Sequence[str], lightest: Array) -> "Goals":
        """``lightest`` holds the lightest design's values."""
        at_lightest = (
            (OBJECTIVES[name], value) for name, value in zip(names, lightest.tolist(), strict=True)
        )
        return cls(
            names, {each.name: each.reach * at for each, at in at_lightest if each.reach and each.sign < 0}
        )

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
