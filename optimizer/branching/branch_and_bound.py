"""Branch and bound over the trees of a space.

A pass takes the most promising rows of each level in turn, from the root to the leaves, so good designs
come early and prune the rest. Each pass is wider than the last. Whenever it is stopped, the least bound
of the rows that still wait is a bound for the whole space.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from crankpress.model.assembly import VARIABLES
from crankpress.model.designs import choices, layout_of
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds.assumptions import ROUNDING
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.frontier import EXACT, WHOLE, Frontier, in_part
from crankpress.optimizer.branching.leaves import MASS_DECIMALS, Found, Leaves
from crankpress.optimizer.branching.tree import Tree
from crankpress.optimizer.space.rows import Rows, pieces
from crankpress.optimizer.space.space import BY_RULE, Space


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


class _Search:
    """One layout's tree, with its frontier and the effort spent on it."""

    def __init__(self, tree: Tree, attempt: int, frontier: Frontier | None) -> None:
        self.tree, self.leaves, self.effort = tree, Leaves(tree), 0.0
        self.frontier = Frontier(len(tree.levels), attempt) if frontier is None else frontier
        if self.frontier.attempt < attempt:
            self.frontier.start_again(attempt)


class BranchAndBound:
    """A search for designs lighter than ``best``, or than ``cutoff_kg``.

    With a ``gap`` it is a proof from the start: it gives up no row, and passes over those that could not
    improve on the best by that share. ``on_better`` hears of each improvement. It may keep to some
    ``layouts``; a single one may be searched in a ``part`` only, and from an earlier search's ``frontier``.
    """

    def __init__(
        self,
        space: Space,
        *,
        best: Found | None = None,
        cutoff_kg: float = np.inf,
        gap: float | None = None,
        on_better: Callable[[Found], None] | None = None,
        layouts: Sequence[Layout] | None = None,
        part: int = WHOLE,
        frontier: Frontier | None = None,
    ) -> None:
        self.space, self.evaluated = space, 0
        self._gap, self._on_better, self._part = gap, on_better, part
        # The likeliest first: a usual ratio in each stage, and the clutch on the fastest shaft.
        stages = np.log(tuning.USUAL_FLYWHEEL_RPM / space.press.rate) / np.log(tuning.USUAL_STAGE_RATIO)
        layouts = sorted(
            space.layouts if layouts is None else layouts,
            key=lambda each: abs(each.stages - stages) + each.stages - each.clutch_shaft,
        )
        attempt = 0 if gap is None else EXACT
        self._searches = [_Search(Tree(space, layout), attempt, frontier) for layout in layouts]
        self._leader: _Search | None = None
        self.best: Found | None = None
        self._cut_off(cutoff_kg)
        self.offer(best)

    @property
    def effort(self) -> float:
        """Work done so far, in seconds of an ordinary core. The same search always counts the same."""
        return sum(search.effort for search in self._searches) / 1e6

    @property
    def is_finished(self) -> bool:
        return not any(search.frontier.is_open for search in self._searches)

    @property
    def frontier(self) -> Frontier:
        (search,) = self._searches
        return search.frontier

    @property
    def lower_bound_kg(self) -> float:
        waiting = (search.frontier.lower_bound_kg for search in self._searches)
        return min([self.best.mass_kg if self.best else np.inf, *waiting, *self.open_kg.values()])

    @property
    def open_kg(self) -> dict[str, float]:
        """The checks and parts that keep a bound open below the cutoff, each with that bound."""
        every = (item for search in self._searches for item in search.leaves.open_kg.items())
        return {name: kg for name, kg in sorted(every, reverse=True) if kg < self._cutoff_kg}

    def offer(self, found: Found | None) -> None:
        """Take a design of the space, found here or elsewhere, as the incumbent if it is the best."""
        if found is None or (self.best and rank(self.space, found) >= rank(self.space, self.best)):
            return
        self.best = found
        cutoff_kg = found.mass_kg * (1 - self._gap) if self._gap else cutoff_for(found.mass_kg)
        self._cut_off(min(self._cutoff_kg, cutoff_kg))
        layout = layout_of(self.space.press, found.design)
        self._leader = next((search for search in self._searches if search.tree.layout == layout), None)

    def _cut_off(self, cutoff_kg: float) -> None:
        self._cutoff_kg = cutoff_kg
        for search in self._searches:
            search.frontier.prune(cutoff_kg)

    def run(self, effort: float, clock: Clock = Clock()) -> "BranchAndBound":
        """Go on until the total ``effort`` is spent, the time is up or nothing is left."""
        with np.errstate(all="ignore"):
            while self.effort < effort and not clock.is_up and not self.is_finished:
                self._pass(self._next_search(), clock)
        return self

    def run_to_first(self, effort: float, clock: Clock = Clock()) -> "BranchAndBound":
        """Like ``run``, but stop at the first design."""
        while not (self.best or self.effort >= effort or self.is_finished or clock.is_up):
            self.run(self.effort + 1e-6, clock)
        return self

    def _next_search(self) -> _Search:
        """The tree that holds the best design gets as much effort as all the others."""
        searches = [search for search in self._searches if search.frontier.is_open]
        rivals = max(len(searches) - 1, 1)

        def turn(place: int) -> float:
            search = searches[place]
            if search is self._leader:
                return search.effort / rivals + tuning.HEAD_START * min(rivals, 3)
            # A tree that came up empty once is less likely to hold the winner.
            return search.effort * (1 + 4 * search.frontier.attempt) + tuning.HEAD_START * place

        return searches[min(range(len(searches)), key=turn)]

    def _pass(self, search: _Search, clock: Clock) -> None:
        frontier = search.frontier
        cutoffs = self._cutoff_kg - tuning.TRUNCATIONS[frontier.attempt].shortfall * frontier.shortfalls_kg
        for depth, level in enumerate(search.tree.levels):
            count = frontier.width * level.rationing.share
            until = search.effort + tuning.PERSISTENCE * frontier.width
            while not clock.is_up and (parents := _next_parents(frontier, depth, count, cutoffs[depth])):
                rows = frontier.pools[depth].pop(parents)
                for some in pieces(np.arange(parents), tuning.MOST_PARENTS):
                    self._branch(search, depth, rows.take(some), cutoffs[depth + 1])
                if len(frontier.pools[depth + 1]) or search.effort > until:
                    break
                # All rows died, and the levels below have nothing to work on.
                count *= 2
        if len(frontier.pools[-1]):
            self._confirm(search, frontier.pools[-1].pop(int(frontier.width)))
        frontier.width = min(frontier.width * tuning.WIDENING, tuning.WIDEST)
        frontier.is_open = any(map(frontier.worth_taking, frontier.pools, cutoffs))
        if not frontier.is_open and frontier.attempt < EXACT and frontier.lower_bound_kg < self._cutoff_kg:
            frontier.start_again(EXACT if search is self._leader else frontier.attempt + 1)
            frontier.prune(self._cutoff_kg)

    def _branch(self, search: _Search, depth: int, rows: Rows, cutoff_kg: float) -> None:
        """Put the rows' children into the next pool. Whatever is left out lowers ``left_out_kg``."""
        tree, frontier = search.tree, search.frontier
        rationing, below = tree.levels[depth].rationing, frontier.pools[depth + 1]
        if depth:
            reach = rationing.reach * tuning.TRUNCATIONS[frontier.attempt].reach
            cutoff_kg = min(cutoff_kg, rows["bound"].max() * (1 + reach))
        frontier.left_out_kg = min(frontier.left_out_kg, cutoff_kg)

        tree.hidden_effort = 0.0
        children = tree.children(depth, rows, cutoff_kg)
        if "wheel_teeth_1" not in rows:
            children = children.where(in_part(children, self._part))
        if children.size:
            below.push(children.having({f"bound_{depth + 1}": children["bound"]}))
        if frontier.attempt < EXACT and len(below) > tuning.FULL_POOL:
            frontier.left_out_kg = min(frontier.left_out_kg, below.shorten(tuning.FULL_POOL // 2))

        frontier.fan_outs[depth] = max(children.size / rows.size, 1.0)
        search.effort += (
            tuning.CALL_EFFORT + rationing.effort * rows.size + tuning.CHILD_EFFORT * children.size
        )
        search.effort += tree.hidden_effort
        self.evaluated += rows.size + children.size

    def _confirm(self, search: _Search, rows: Rows) -> None:
        search.effort += tuning.LEAVES_EFFORT + tuning.LEAF_EFFORT * rows.size
        # Of equally heavy designs the judge takes the first.
        keys = [rows["bound"].round(MASS_DECIMALS), *(rows[name] for name in _tie_breakers() if name in rows)]
        rows = rows.take(np.lexsort(keys[::-1]))
        found = search.leaves.lightest(rows, self._cutoff_kg)
        search.effort += tuning.FAILURE_IN_TIME_EFFORT * search.leaves.failed_in_time
        if found is None or found.row is None:
            return
        bounds = [found.row[f"bound_{depth}"][0] for depth in range(1, len(search.frontier.pools))]
        search.frontier.shortfalls_kg[1:] = np.maximum(found.mass_kg - np.array(bounds), 0)
        if self._on_better and found.is_lighter_than(self.best):
            self._on_better(found)
        self.offer(found)


def _next_parents(frontier: Frontier, depth: int, wanted: float, cutoff_kg: float) -> int:
    """How many rows of a level to branch on. A proof gives up no row, so it waits at a full pool."""
    if frontier.attempt == EXACT and len(frontier.pools[depth + 1]) > tuning.FULL_POOL:
        return 0
    count = int(max(min(wanted, tuning.MOST_CHILDREN / frontier.fan_outs[depth]), 1))
    return min(count, frontier.worth_taking(frontier.pools[depth], cutoff_kg))


def cutoff_for(mass_kg: float) -> float:
    """A hair above a design's mass, so that every design that ties with it is seen too."""
    return mass_kg * (1 + ROUNDING)


def rank(space: Space, found: Found) -> tuple[float, ...]:
    """By mass, and then by size. The least is the same design in whatever order a space is searched."""

    def size(name: str) -> float:
        known = choices(space.press, name)
        return (
            known.index(found.design[name]) if known and name in found.design else found.design.get(name, 0)
        )

    return round(found.mass_kg, MASS_DECIMALS), *map(size, _tie_breakers())


def _tie_breakers() -> list[str]:
    return [name for name, each in VARIABLES.items() if not each.is_material and name not in BY_RULE]
