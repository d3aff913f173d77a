"""A proven front: the lightest design under each of a row of limits, each with a bound of its own.

    no design that meets a step's limit is lighter than that step's bound

The next limit lies ``FRONT_TOLERANCE`` beyond what the step's design reaches. So any design at all is matched
by a point that is no heavier, and falls short of it by no more than that.
"""

import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crankpress.model.analysis.batch_rating import largest_forces
from crankpress.model.basics.units import KN
from crankpress.model.evaluation import evaluate
from crankpress.optimizer.bounds.assumptions import LEAF_ROUNDING
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials, passing, report_false_bound
from crankpress.optimizer.branching.subspace import layouts_by_cut
from crankpress.optimizer.outcome import FRONT_TOLERANCE, PROOF_GAP, Design
from crankpress.optimizer.pareto.epsilon_constraint import under_limits
from crankpress.optimizer.pareto.objectives import (
    LEAST_GAIN,
    OBJECTIVES,
    ROUNDING,
    objective_values,
)
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.task_pool import Submitted, TaskPool

_STRIDE = math.log1p(FRONT_TOLERANCE) - 1e-6
_HIDDEN = math.log1p(LEAST_GAIN)
# Runs of steps start at so many even marks, besides those that are asked for. Each can have a core.
_EVEN_MARKS = 8
# A search is quickest under a close cutoff. These multiples of the last step's mass are tried in turn.
_CUTOFFS = (1.02, 1.08, math.inf)


@dataclass(frozen=True)
class Step:
    """The search under one limit, which is None for the brief itself.

    ``design`` passes the brief, and has this ``value`` and mass. A step that is not ``whole`` was stopped by
    the clock; its bound holds all the same.
    """

    limit: float | None
    bound_kg: float
    design: Design | None = None
    value: float = math.nan
    mass_kg: float = math.inf
    whole: bool = True


def checked_step(
    space: Space, name: str, limit: float | None, bound_kg: float, design: Design | None
) -> Step:
    """A design is taken only on the word of the brief's own checks and of its own rating."""
    if design is None or (found := passing(space.press, design)) is None:
        return Step(limit, bound_kg)
    evaluation = evaluate(space.press, found.design)
    if name == "force":
        value = largest_forces(evaluation, likely=limit and limit * KN).item() / KN
    else:
        value = objective_values(evaluation, [name]).item()
    return Step(limit, bound_kg, found.design, value, found.mass_kg)


def solve(space: Space, name: str, limit: float, last_kg: float, clock: Clock) -> Step:
    """``last_kg`` is the mass under a slightly easier limit, or infinite. It affects only the speed."""
    if clock.is_up:
        return Step(limit, 0.0, whole=False)
    harder, bound_kg = under_limits(space, {name: limit}), 0.0
    for cutoff_kg in dict.fromkeys(share * last_kg for share in _CUTOFFS):
        best, least_kg = _lightest_under(harder, cutoff_kg, cutoff_kg < _CUTOFFS[1] * last_kg, clock)
        bound_kg = max(bound_kg, least_kg)
        if best or clock.is_up:
            break
    whole = not clock.is_up
    design = in_cheapest_materials(harder, best).design if best else None
    harder.drop_harder_tables()
    return replace(checked_step(space, name, limit, bound_kg, design), whole=whole)


def _lightest_under(
    space: Space, cutoff_kg: float, is_close: bool, clock: Clock
) -> tuple[Found | None, float]:
    """The lightest design below a cutoff, and a bound of the whole space."""
    best, bound_kg = None, math.inf
    for teeth, layouts in layouts_by_cut(space).items():
        search = BranchAndBound(
            space.focused(dict(teeth)),
            best=best,
            cutoff_kg=cutoff_kg,
            gap=0.0 if is_close else None,
            layouts=layouts,
        )
        search.run(tuning.PATIENCE_OF_A_PROOF, clock)
        if search.best:
            search.run(math.inf, clock)
        best, bound_kg = search.best, min(bound_kg, search.lower_bound_kg)
    return best, bound_kg


class Staircase:
    """The steps of one objective, from the ``lightest`` design's to the value at which the front ends.

    With no ``end`` it goes on until nothing passes. Limits and values are compared by their heights:
    logarithms of which more is better.
    """

    def __init__(self, name: str, lightest: Step, asked: Sequence[float], end: float | None) -> None:
        self.name, self.steps, self._sign = name, [lightest], -OBJECTIVES[name].sign
        self._end = math.inf if end is None else self._height(end)
        first, reach = self._height(lightest.value), OBJECTIVES[name].reach or 1.0
        even = np.linspace(first, first + abs(math.log(reach)), _EVEN_MARKS + 1)[1:-1]
        marks = [limit for limit in {*asked, *([] if end is None else [end])} if self._height(limit) > first]
        near = (even[1] - even[0]) / 3
        self._marks = marks + [
            self._limit(height) for height in even if all(abs(height - self._height(m)) > near for m in marks)
        ]
        self._marks.sort(key=self._height)

    def _height(self, value: float | None) -> float:
        return -math.inf if value is None else self._sign * math.log(value)

    def _limit(self, height: float) -> float:
        return math.exp(self._sign * height)

    def climb(
        self,
        pool: TaskPool,
        stored: Mapping[float, Step],
        on_step: Callable[[Step, float], None],
        clock: Clock,
    ) -> None:
        """Take every step that is not ``stored``. ``on_step`` hears of each, with the share that is done.

        Answers are read in the order of asking, so the steps do not depend on the number of processes.
        """
        waiting: deque[tuple[float, Submitted[Step] | None]] = deque()
        heights: list[float] = []

        def ask(limit: float, last_kg: float) -> None:
            heights.append(self._height(limit))
            is_known = limit in stored
            waiting.append(
                (limit, None if is_known else pool.submit(solve, self.name, limit, last_kg, clock))
            )

        def go_on(step: Step) -> None:
            if (limit := self._next_limit(step, heights)) and (limit in stored or not clock.is_up):
                ask(limit, step.mass_kg)

        for mark in self._marks:
            ask(mark, math.inf)
        go_on(self.steps[0])
        pool.grow(sum(submission is not None for _, submission in waiting))
        while waiting:
            limit, submission = waiting.popleft()
            step = self._implied(limit)
            if step and submission:
                pool.withdraw(submission)
            step = step or (pool.answer(submission) if submission else stored[limit])
            self.steps.append(step)
            go_on(step)
            on_step(step, self._done())

    def _implied(self, limit: float) -> Step | None:
        """An easier step settles this one if its design meets the limit too, or if it found none."""
        height = self._height(limit)
        for step in self.steps:
            if step.whole and self._height(step.limit) <= height:
                if step.design and self._height(step.value) >= height:
                    return replace(step, limit=limit)
                if not step.design and step.bound_kg == math.inf:
                    return replace(step, limit=limit)
        return None

    def _next_limit(self, step: Step, asked: list[float]) -> float | None:
        """None where the step ends its run: it found nothing, the front ends, or another has begun."""
        own, reached = self._height(step.limit), self._height(step.value)
        if not step.design or max(own, reached) >= self._end - ROUNDING:
            return None
        # With no end, a design that keeps falling short of its limit would be found for ever.
        if self._end == math.inf and reached < own - _STRIDE:
            return None
        # A mark's point may be too near the one before it to be shown, which must then stand in for it.
        height = max(own, reached) + _STRIDE - (_HIDDEN if step.limit in self._marks else 0.0)
        if any(own < other <= height for other in asked):
            return None
        # A step just short of a mark would mostly hide the mark's point.
        mark = min((each for each in map(self._height, self._marks) if each > height), default=math.inf)
        return self._limit(max(min(height, mark - 3 * _HIDDEN), max(own, reached) + _HIDDEN))

    def _done(self) -> float:
        first = self._height(self.steps[0].value)
        last = self._height(self._marks[-1]) if self._marks else first + 1
        heights = np.clip(np.sort([self._height(step.limit) for step in self.steps[1:]]), first, last)
        gaps = np.diff([first, *heights, last])
        return float(gaps[gaps < 4 * _STRIDE].sum() / (last - first))

    def bound_kg(self, value: float) -> float:
        """No design with this value or a better one is lighter."""
        height = self._height(value) + ROUNDING
        return max(step.bound_kg for step in self.steps if self._height(step.limit) <= height)

    def is_sound(self) -> bool:
        """Whether every design that was found keeps to the bounds. If not, the program has a fault."""
        for step in self.steps:
            if step.design and step.mass_kg < (bound_kg := self.bound_kg(step.value)) * (1 - LEAF_ROUNDING):
                report_false_bound(step.mass_kg, bound_kg)
                return False
        return True

    def proves(self, points: Sequence[Step]) -> bool:
        """Whether each of these points is the lightest of its value, and together they match every design."""

        def is_matched(height: float, bound_kg: float) -> bool:
            return bound_kg == math.inf or any(
                self._height(point.value) >= height - ROUNDING and point.mass_kg * (1 - PROOF_GAP) <= bound_kg
                for point in points
            )

        steps = sorted(self.steps, key=lambda step: self._height(step.limit))
        bounds = np.maximum.accumulate([step.bound_kg for step in steps]).tolist()
        # Between one limit and the next, the designs are bounded by the first and reach less than the second.
        wanted = [self._height(step.limit) - math.log1p(FRONT_TOLERANCE) for step in steps[1:]] + [self._end]
        return all(map(is_matched, wanted, bounds)) and all(
            point.mass_kg * (1 - PROOF_GAP) <= self.bound_kg(point.value) for point in points
        )
