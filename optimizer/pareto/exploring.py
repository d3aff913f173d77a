"""A front without a proof: every design of a small space, or else harder limits and local search."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from crankpress.model import designs
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import evaluate
from crankpress.model.press.layout import Layout
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.outcome import Design, Phase, Progress, SearchOptions
from crankpress.optimizer.pareto import epsilon_constraint, gaps, local_search, ranking
from crankpress.optimizer.pareto.archive import Archive, Best, best_of
from crankpress.optimizer.pareto.checkpoint import Checkpoint
from crankpress.optimizer.pareto.epsilon_constraint import Subproblem
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Goals, objective_values, provable
from crankpress.optimizer.space.lattice import Lattice
from crankpress.optimizer.study.task_pool import Submitted, TaskPool

# A space of up to this many designs is gone through, design by design.
MOST_ENUMERATED = 1_000_000
_ENUMERATED_AT_ONCE = 16_384
_OPENING_BATCHES, _RUNGS_A_STEP = 3, 2
_MOST_KEPT = 600


@dataclass(frozen=True)
class Budget:
    """Each of the ``steps`` is some ``batches`` of local search, beside searches under harder limits.

    The first steps climb a ladder of so many ``rungs``, which are all begun at once. Each later one has so
    many ``searches``.
    """

    steps: int
    rungs: int
    batches: int
    searches: int = 1


def budget_for(names: Sequence[str]) -> Budget:
    """Mass against one limit is the easiest front, since a search under that limit gives a point of it."""
    if provable(names) == "force":
        # More force needs all parts to grow together, which small changes seldom do.
        return Budget(steps=6, rungs=4, batches=0, searches=4)
    if provable(names):
        return Budget(steps=7, rungs=4, batches=3, searches=4)
    # A rating makes a batch several times as dear.
    return Budget(steps=16, rungs=10, batches=3 if any(OBJECTIVES[name].is_rating for name in names) else 12)


def is_small(lattices: Iterable[Lattice]) -> bool:
    return all(count <= MOST_ENUMERATED for count in accumulate(lattice.count for lattice in lattices))


class Exploration:
    def __init__(
        self, pool: TaskPool, names: Sequence[str], options: SearchOptions, state: Checkpoint
    ) -> None:
        self.pool, self.names, self.options, self.state = pool, names, options, state
        self.space = space = pool.space
        self._lattices: dict[Layout, Lattice] = {}
        self._archives: dict[Layout, Archive] = {}
        self._is_rated = any(OBJECTIVES[name].is_rating for name in names)
        self.is_small = is_small(map(self._lattice, space.layouts))
        lightest = objective_values(evaluate(space.press, state.lightest), names)[0]
        self.goals = Goals(space.press, names, lightest, is_open=self.is_small)
        self._budget = budget_for(names)
        batches = self._budget.batches
        self._restarts = 0
        if "cost" in names:
            self._restarts = batches // 2 if self.goals.prices.all() else 1
        self._batches = batches - self._restarts
        for variables, rows in state.archives:
            self._take(dict(zip(variables, row, strict=True)) for row in rows)
        self._take([state.lightest])

    def _lattice(self, layout: Layout) -> Lattice:
        if layout not in self._lattices:
            self._lattices[layout] = Lattice(self.space, layout, free_sizes=self._is_rated)
        return self._lattices[layout]

    def _archive(self, layout: Layout) -> Archive:
        if layout not in self._archives:
            self._archives[layout] = Archive(self._lattice(layout), self.goals)
        return self._archives[layout]

    @property
    def archives(self) -> list[Archive]:
        every = (self._archives.get(layout) for layout in self.space.layouts)
        return [archive for archive in every if archive and len(archive.places)]

    @property
    def best(self) -> Best:
        return best_of(self.archives)

    def _take(self, found: Iterable[Design]) -> None:
        rows: dict[Layout, list[Array]] = {}
        for design in found:
            layout = designs.layout_of(self.space.press, design)
            rows.setdefault(layout, []).append(self._lattice(layout).places(design))
        for layout, places in rows.items():
            self._archive(layout).confirm(np.vstack(places))

    def tell(self, phase: Phase, done: float) -> None:
        if self.options.progress:
            self.options.progress(Progress(phase, done))

    def enumerate(self, clock: Clock) -> bool:
        """Look at every design, and say whether the time allowed it."""
        done, count = 0, sum(self._lattice(layout).count for layout in self.space.layouts)
        for layout in self.space.layouts:
            for places in self._lattice(layout).every(_ENUMERATED_AT_ONCE):
                if clock.is_up:
                    return False
                self.tell(Phase.ENUMERATING, done / count)
                self._archive(layout).screen(places)
                done += len(places)
        return True

    def explore(self, save: Callable[[Checkpoint], None] | None, clock: Clock) -> bool:
        """Take the steps that are left, and say whether the time allowed it."""
        budget = self._budget
        ladder = epsilon_constraint.ladder(self.space, self.goals, self.state.lightest)[: budget.rungs]
        rungs = {
            step: [self._begin(each, clock) for each in ladder[_RUNGS_A_STEP * step :][:_RUNGS_A_STEP]]
            for step in range(self.state.steps, budget.rungs // _RUNGS_A_STEP)
        }
        for step in range(self.state.steps, budget.steps):
            if clock.is_up:
                return False
            self.pool.grow(1 + budget.rungs)
            self.tell(Phase.TRACING, step / budget.steps)
            # A generator for each step lets a resumed search go on exactly as an unbroken one does.
            random = np.random.default_rng([self.options.seed, step])
            submissions = rungs.pop(step, [])
            if not submissions and (step < budget.steps - 1 or not budget.batches):
                wanted = [self._next_subproblem(random) for _ in range(budget.searches)]
                submissions = [self._begin(each, clock) for each in wanted if each]
            # The pool answers meanwhile. Local search comes first, so a short time still leaves a front.
            self._improve(self._batches if step else min(self._batches, _OPENING_BATCHES), random, clock)
            self._take_answers(submissions, random, clock)
            if clock.is_up:
                self._take_answers(
                    [submission for later in rungs.values() for submission in later], random, clock
                )
                return False
            if save:
                save(replace(self.state, steps=step + 1, archives=[each.table() for each in self.archives]))
        return True

    def _begin(self, subproblem: Subproblem, clock: Clock) -> Submitted[list[Design]]:
        return self.pool.submit(epsilon_constraint.answers, subproblem, clock)

    def _next_subproblem(self, random: np.random.Generator) -> Subproblem | None:
        if provable(self.names):
            return gaps.next_gap(self.goals, self.best, self.state.explored)
        scores, ties, members = self.best
        explored = np.reshape(self.state.explored, (-1, len(self.names)))
        point = None if self.goals.prices.all() else epsilon_constraint.least_explored(scores, explored)
        lattice, row = members[random.integers(len(members)) if point is None else point]
        design = designs.decode(lattice.layout, lattice.variables(row), 0)
        if point is None:
            return epsilon_constraint.restart(self.space, design, random)
        self.state.explored.append(scores[point].tolist())
        return epsilon_constraint.past(self.space, self.goals, scores, np.exp(ties[:, 0]), point, design)

    def _take_answers(
        self, submissions: list[Submitted[list[Design]]], random: np.random.Generator, clock: Clock
    ) -> None:
        for found in map(self.pool.answer, submissions):
            self._take(found)
            # A subproblem is answered with the lightest design, which is yet to be made cheap.
            last = {designs.layout_of(self.space.press, each): each for each in found if self._restarts}
            for layout, design in last.items():
                archive = self._archive(layout)
                local_search.restart(archive, archive.lattice.places(design), self._restarts, random, clock)

    def _improve(self, batches: int, random: np.random.Generator, clock: Clock) -> None:
        local_search.improve(self.archives, self.best.scores, batches, random, clock)
        for archive in self.archives:
            if len(archive.places) > _MOST_KEPT:
                archive.keep(np.sort(ranking.most_important(self.goals.losses(archive.scores), _MOST_KEPT)))
