"""Branch and bound over the trees of a space.

A pass takes the most promising rows of each level in turn, from the root to the leaves, so good designs
come early and prune the rest. Each pass is wider than the last. Whenever it is stopped, the least bound
of the rows that still wait is a bound for the whole space.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from crankpress.model.designs import LAYOUT_VARIABLES
from crankpress.optimizer.pool import Pool
from crankpress.optimizer.space import Space
from crankpress.optimizer.tree.leaves import SAME_MASS, Found, lightest_passing
from crankpress.optimizer.tree.levels import Tree
from crankpress.optimizer.tree.rows import Rows

_FIRST_WIDTH, _WIDEST, _WIDENING = 8.0, 2048.0, 1.5
# These keep the memory bounded: children from one call, and rows waiting at one level.
_MOST_CHILDREN, _FULL_POOL = 60_000, 100_000
# In microseconds, like a level's effort.
_CALL_EFFORT, _CHILD_EFFORT, _LEAF_EFFORT, _LEAVES_EFFORT = 3000, 0.5, 50, 25_000
_TRUSTED_SHORTFALL = 0.5
# Outside a proof, a level may at first raise the bound by no more than this factor.
_REACH = 1.35
# Of the stroke rate × the ratios, which a first guess at the number of stages aims for.
_USUAL_FLYWHEEL_RPM, _USUAL_STAGE_RATIO = 300, 5.5


@dataclass(frozen=True)
class Clock:
    """When a search must stop, on ``time.monotonic``."""

    deadline: float = np.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Clock":
        return cls() if seconds is None else cls(time.monotonic() + seconds)

    @property
    def is_up(self) -> bool:
        return time.monotonic() >= self.deadline


class _Front:
    """The rows of one tree that wait. The last pool holds complete designs."""

    def __init__(self, tree: Tree) -> None:
        self.tree, self.effort = tree, 0.0
        self.start()

    def start(self) -> None:
        self.width = _FIRST_WIDTH
        self.pools = [Pool() for _ in range(len(self.tree.levels) + 1)]
        self.fan_outs = [1.0] * len(self.tree.levels)
        # How far below its real mass the bounds of this tree's best design were, pool by pool.
        self.shortfalls_kg = np.zeros(len(self.pools))
        self.is_open = True
        self.pools[0].push(Rows(1).having({"bound": 0.0, "regret": 0.0}))


class Descent:
    """A search for designs lighter than ``best``, or than ``cutoff_kg``.

    With a ``gap`` it is a proof: it gives up no row, and passes over those that could not improve on
    the best by that share. ``on_better`` hears of each improvement.
    """

    def __init__(
        self,
        space: Space,
        *,
        best: Found | None = None,
        cutoff_kg: float = np.inf,
        gap: float | None = None,
        on_better: Callable[[Found], None] | None = None,
    ) -> None:
        self.space, self.best, self.evaluated = space, None, 0
        self._gap, self._on_better = gap, on_better
        self._cutoff_kg, self._given_up_kg = cutoff_kg, np.inf
        stages = np.log(_USUAL_FLYWHEEL_RPM / space.press.rate) / np.log(_USUAL_STAGE_RATIO)
        layouts = sorted(space.layouts, key=lambda each: (abs(each.stages - stages), -each.clutch_shaft))
        self._fronts = [_Front(Tree(space, layout)) for layout in layouts]
        self._reach = np.inf if gap else _REACH
        self._leader: _Front | None = None
        self.best: Found | None
        self.offer(best)

    @property
    def effort(self) -> float:
        """Work done so far, in seconds of an ordinary core. The same search always counts the same."""
        return sum(front.effort for front in self._fronts) / 1e6

    @property
    def is_finished(self) -> bool:
        return not any(front.is_open for front in self._fronts)

    @property
    def lower_bound_kg(self) -> float:
        waiting = (pool.bound_kg for front in self._fronts for pool in front.pools)
        return min(self._cutoff_kg, self._given_up_kg, *waiting, np.inf)

    def offer(self, found: Found | None) -> None:
        """Take a design of the space, found here or elsewhere, if it is the lightest so far."""
        if found is None or not found.is_lighter_than(self.best):
            return
        self.best = found
        self._cutoff_kg = min(self._cutoff_kg, found.mass_kg * (1 - (self._gap or SAME_MASS)))
        for front in self._fronts:
            layout, design = front.tree.layout, found.design
            if (layout.scheme.name, layout.stages, layout.clutch_shaft) == tuple(
                design[n] for n in LAYOUT_VARIABLES
            ):
                self._leader = front
            for pool in front.pools:
                pool.prune(self._cutoff_kg)

    def run(self, effort: float, clock: Clock = Clock()) -> "Descent":  # noqa: B008
        """Go on until the total ``effort`` is spent, the time is up or nothing is left."""
        with np.errstate(all="ignore"):
            while self.effort < effort and not clock.is_up and not self.is_finished:
                self._pass(self._next_front(), clock)
                if self.is_finished and self.best is None and self._given_up_kg < self._cutoff_kg:
                    self._start_again()
        return self

    def _start_again(self) -> None:
        """The short reach found nothing, so go without it."""
        if self._reach < np.inf:
            self._reach = self._given_up_kg = np.inf
            for front in self._fronts:
                front.start()

    def _next_front(self) -> _Front:
        """The tree that holds the best design gets as much effort as all the others."""
        fronts = [front for front in self._fronts if front.is_open]
        rivals = max(len(fronts) - 1, 1)
        return min(fronts, key=lambda front: front.effort / (rivals if front is self._leader else 1))

    def _pass(self, front: _Front, clock: Clock) -> None:
        # Outside a proof, a row is taken to fall short by a good part of what the best design's did.
        cutoffs = self._cutoff_kg - (0 if self._gap else _TRUSTED_SHORTFALL) * front.shortfalls_kg
        for depth, level in enumerate(front.tree.levels):
            pool, below = front.pools[depth : depth + 2]
            if clock.is_up or (self._gap and len(below) > _FULL_POOL):
                continue
            count = max(min(front.width * level.share, _MOST_CHILDREN / front.fan_outs[depth]), 1)
            if not (count := min(int(count), self._worth_taking(pool, cutoffs[depth]))):
                continue
            rows = pool.pop(count)
            cutoff_kg = min(cutoffs[depth + 1], self._reach * rows["bound"].min() if depth else np.inf)
            children = level.expand(rows, cutoff_kg)
            self._given_up_kg = min(self._given_up_kg, cutoff_kg)
            if children.size:
                below.push(children.having({f"bound_{depth + 1}": children["bound"]}))
            if not self._gap and len(below) > _FULL_POOL:
                self._given_up_kg = min(self._given_up_kg, below.shorten(_FULL_POOL // 2))
            front.fan_outs[depth] = max(children.size / rows.size, 1.0)
            front.effort += _CALL_EFFORT + level.effort * rows.size + _CHILD_EFFORT * children.size
            self.evaluated += rows.size + children.size
        if len(front.pools[-1]):
            self._confirm(front, front.pools[-1].pop(int(front.width)))
        front.width = min(front.width * _WIDENING, _WIDEST)
        front.is_open = any(map(self._worth_taking, front.pools, cutoffs))

    def _worth_taking(self, pool: Pool, cutoff_kg: float) -> int:
        return len(pool) if self._gap else pool.count_below(cutoff_kg)

    def _confirm(self, front: _Front, rows: Rows) -> None:
        front.effort += _LEAVES_EFFORT + _LEAF_EFFORT * rows.size
        found = lightest_passing(self.space, front.tree.layout, rows, self._cutoff_kg)
        if found is None or found.row is None:
            return
        bounds = [found.row[f"bound_{depth}"][0] for depth in range(1, len(front.pools))]
        front.shortfalls_kg[1:] = np.maximum(found.mass_kg - np.array(bounds), 0)
        self.offer(found)
        if self._on_better:
            self._on_better(found)
