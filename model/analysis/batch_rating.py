"""The ratings of ``rating.py`` for many designs at once: estimates for a search, and the force exactly.

A press has one force and one nominal angle. So each value that is tried serves every design whose rating may
lie on either side of it. Values are handled as their logarithms, in which most utilisations are straight.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import count

import numpy as np

from crankpress.model import designs
from crankpress.model.analysis import rating
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press.duty import FINE_STEP_DEG
from crankpress.model.press.press import Press

# The first steps upwards. Each is halved until the checks are straight within it to the tolerance.
_FORCE_STEP, _ANGLE_STEP, _TOLERANCE = 0.16, 0.16, 5e-4
# Most designs that are made for a force are rated for little more.
_FIRST_FORCE_STEP = 0.01


def uprated(press: Press, force: float) -> Press:
    """The press that a design must pass if it is to pass ``press`` and to be rated for a higher force.

    The checks that limit a rating see that force. All others see ``press``, as ``Press.nominal`` says.
    """
    higher = rating.at_force(press, force)
    higher.brief_press = press
    return higher


def force_on_scale(force: float) -> float:
    """The least force from this one on that a rating can give."""
    return float(np.exp(rating.STEP * np.ceil(np.log(force) / rating.STEP - 1e-6)))


class _Brackets:
    """For each design that passes: the highest value at which it has passed, and the lowest that it failed.

    Utilisations are kept as logarithms, by check, at both. ``counted`` says for which designs a check counts.
    """

    def __init__(
        self,
        evaluation: Evaluation,
        press_at: Callable[[float], Press],
        start: float,
        step_deg: float | None,
        counted: Callable[[str], Array | bool],
    ) -> None:
        self._evaluation, self._press_at, self._step_deg = evaluation, press_at, step_deg
        self._counted = counted
        self._left_out = {check.name for check in getattr(evaluation.parts.get("brake"), "checks", ())}
        self.low = np.where(evaluation.feasible, start, np.nan)
        self.high = np.where(evaluation.feasible, np.inf, np.nan)
        self._at_low = self._used(evaluation, np.arange(evaluation.size))
        self._at_high: dict[str, Array] = {}

    def _used(self, evaluation: Evaluation, rows: Array) -> dict[str, Array]:
        """A check that cannot be computed always counts."""
        used = {}
        for name, check in evaluation.checks.items():
            if name not in self._left_out:
                own = np.broadcast_to(check.utilisation, rows.shape)
                counts = np.broadcast_to(self._counted(name), self.low.shape)[rows] | (own == np.inf)
                used[name] = np.log(np.where(counts, own, 0.0))
        return used

    def tried(self, value: float, rows: Array) -> Array:
        """Narrow these designs' brackets. Gives how far a straight line was off, as a share of each."""
        whole, size = self._evaluation, self._evaluation.size
        batch = {name: np.broadcast_to(column, (size,))[rows] for name, column in whole.variables.items()}
        batch |= designs.layout_variables(whole.layout)
        used = self._used(evaluate(self._press_at(value), batch, step_deg=self._step_deg), rows)
        expected = (value - self.low[rows]) / (self.high[rows] - self.low[rows])
        off = np.zeros(len(rows))
        for name, high in self._at_high.items():
            if (fails := high[rows] > 0).any():
                low = self._of(self._at_low, name)[rows]
                share = (used.get(name, -np.inf) - low) / (high[rows] - low)
                off = np.where(fails, np.maximum(off, np.nan_to_num(abs(share - expected), nan=1.0)), off)
        passes = np.max(list(used.values()), axis=0) <= 0
        for ends, kept, own in ((self.low, self._at_low, passes), (self.high, self._at_high, ~passes)):
            ends[rows[own]] = value
            for name in kept.keys() | used.keys():
                kept[name] = self._of(kept, name)
                kept[name][rows[own]] = used[name][own] if name in used else -np.inf
        return off

    def _of(self, kept: Mapping[str, Array], name: str) -> Array:
        return kept[name] if name in kept else np.full(len(self.low), -np.inf)

    def climb(self, steps: list[float]) -> None:
        for value in steps:
            if len(rows := np.flatnonzero(self.high == np.inf)):
                self.tried(value, rows)

    def refine(self) -> None:
        """Halve each bracket until the checks that fail in it are straight. A kink takes more halvings."""
        rough = np.isfinite(self.high)
        while rough.any():
            first = rough.argmax()
            low, high = self.low[first], self.high[first]
            rows = np.flatnonzero(rough & (self.low == low))
            rough[rows] = np.minimum(self.tried((low + high) / 2, rows), 0.5) * (high - low) > _TOLERANCE

    @property
    def crossing(self) -> Array:
        """Where the first check reaches its limit, if each is straight within the bracket."""
        share = np.ones(len(self.low))
        for name, high in self._at_high.items():
            if (fails := high > 0).any():
                low = self._of(self._at_low, name)[fails]
                share[fails] = np.minimum(share[fails], np.nan_to_num(low / (low - high[fails])))
        return np.where(np.isfinite(self.high), self.low + share * (self.high - self.low), self.low)


def _steps(first: float, last: float, step: float) -> list[float]:
    return [*np.arange(first, last, step).tolist(), last]


@lru_cache(maxsize=256)
def _at_log_force(press: Press, log_force: float) -> Press:
    return rating.at_force(press, float(np.exp(log_force)))


def _force_range(press: Press) -> tuple[float, float]:
    return float(np.log(press.force)), float(np.log(rating.FORCE_RANGE[1] * press.force))


@np.errstate(all="ignore")
def estimated_force(evaluation: Evaluation) -> Array:
    """Close to ``largest_force``, in N. NaN for a design that fails as it is."""
    press = evaluation.layout.press
    start, most = _force_range(press)
    brackets = _Brackets(evaluation, partial(_at_log_force, press), start, None, lambda _: True)
    brackets.climb(_steps(start + _FORCE_STEP, most, _FORCE_STEP))
    brackets.refine()
    return np.exp(brackets.crossing)


@np.errstate(all="ignore")
def estimated_underrun(evaluation: Evaluation) -> Array:
    """Close to ``largest_underrun``, in mm. NaN for a design that fails as it is."""
    press = evaluation.layout.press
    start, most = np.log([np.degrees(press.nominal_angle), rating.ANGLE_RANGE_DEG[1]]).tolist()

    def at(log_angle: float) -> Press:
        return rating.at_angle(press, min(float(np.exp(log_angle)), rating.ANGLE_RANGE_DEG[1]))

    brackets = _Brackets(evaluation, at, start, None, lambda _: True)
    brackets.climb(_steps(start + _ANGLE_STEP, most, _ANGLE_STEP))
    brackets.refine()
    return press.linkage.motion(np.radians(np.exp(brackets.crossing))).travel


@np.errstate(all="ignore")
def largest_forces(evaluation: Evaluation, likely: float | None = None) -> Array:
    """``largest_force`` of complete designs, in N. NaN for a design that fails as it is.

    Each has passed at the force that is given, and has failed one step of the rating's scale above it. A
    force that they are ``likely`` to reach only saves time.
    """
    press, unloaded = evaluation.layout.press, rating.unloaded_checks(evaluation)
    start, most = _force_range(press)

    def counted(name: str) -> Array | bool:
        return ~unloaded[name] if name in unloaded else True

    brackets = _Brackets(evaluation, partial(_at_log_force, press), start, FINE_STEP_DEG, counted)
    first = max(np.log(likely), start) if likely else start
    climbed = [first, *np.arange(first + _FIRST_FORCE_STEP, most, _FORCE_STEP)]
    steps = np.ceil(np.array([each for each in climbed if start < each < most]) / rating.STEP)
    brackets.climb([*(rating.STEP * steps).tolist(), most])
    for index in np.flatnonzero(np.isfinite(brackets.high)):
        for attempt in count(1):
            first = np.floor(brackets.low[index] / rating.STEP + 1e-6) + 1
            last = np.ceil(brackets.high[index] / rating.STEP - 1e-6) - 1
            if first > last:
                break
            # At a kink the straight line creeps, so some attempts halve.
            wanted = brackets.crossing[index] / rating.STEP if attempt % 4 else (first + last) / 2
            value = float(rating.STEP * np.clip(np.round(wanted), first, last))
            brackets.tried(value, np.flatnonzero((brackets.low < value) & (value < brackets.high)))
    return np.maximum(np.exp(brackets.low), press.force)
