"""The work of one trial: branch and bound in a cell, for a fixed effort. Any process can do it."""

from dataclasses import dataclass, field, replace

import numpy as np

from crankpress.model.press.variables import of_stages
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.bounds.gear_pairs import GEOMETRY
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.frontier import LAST_PART, WHOLE, Frontier
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials
from crankpress.optimizer.space.allowed import Allowed
from crankpress.optimizer.space.space import Space, same


@dataclass(frozen=True)
class Task:
    """Seek designs under ``cutoff_kg`` in a ``part`` of the one layout that ``focus`` names.

    A ``dive`` leaves out unlikely rows at first. ``frontier`` is where an earlier trial stopped.
    """

    focus: dict[str, Allowed]
    cutoff_kg: float
    effort: float
    clock: Clock
    dive: bool = True
    part: int = WHOLE
    frontier: Frontier | None = None


@dataclass(frozen=True)
class Completion:
    """``parts`` holds the bounds of the parts that the cell now consists of, and ``frontiers`` where those
    that are still open go on. ``open_kg`` holds the bounds that no search can raise, by check or part.
    ``constraints`` are Optuna's, for a trial that has no design to give them.
    """

    found: Found | None
    parts: dict[int, float]
    open_kg: dict[str, float]
    effort: float
    evaluated: int
    frontiers: dict[int, Frontier] = field(default_factory=dict)
    constraints: dict[str, float] = field(default_factory=dict)


def complete(space: Space, task: Task) -> Completion:
    """A cell that outlasts the effort is halved, so that two workers can go on with it."""
    cell = space.focused(task.focus)
    search = BranchAndBound(
        cell, cutoff_kg=task.cutoff_kg, gap=None if task.dive else 0.0, part=task.part, frontier=task.frontier
    )
    search.run(task.effort, task.clock)
    while (
        search.effort < 2 * task.effort
        and len(search.frontier) < tuning.FEW_ROWS
        and not (search.is_finished or task.clock.is_up)
    ):
        search.run(search.effort + 1e-6, task.clock)
    effort, evaluated = search.effort, search.evaluated
    if search.best and not search.is_finished and cell.layouts[0].stages > 1:
        closer = _behind_its_slow_stage(cell, search.best, task.clock)
        search.offer(closer.best)
        effort, evaluated = effort + closer.effort, evaluated + closer.evaluated
    found = search.best and in_cheapest_materials(cell, replace(search.best, row=None))
    frontiers = {task.part: search.frontier}
    if not search.is_finished and cell.layouts[0].stages and 2 * task.part < LAST_PART:
        with np.errstate(all="ignore"):
            frontiers = {half: search.frontier.of_part(half) for half in (2 * task.part, 2 * task.part + 1)}
    parts = {part: frontier.lower_bound_kg for part, frontier in frontiers.items()}
    waiting = {part: frontier for part, frontier in frontiers.items() if len(frontier)}
    return Completion(found, parts, search.open_kg, effort, evaluated, waiting)


def _behind_its_slow_stage(cell: Space, found: Found, clock: Clock) -> BranchAndBound:
    """The best drive behind one crank and slow pair.

    The bounds flatter some fast stages, and a wider search tries those of every slow pair first.
    """
    kept = same(found.design, [*CRANK_VARIABLES, *of_stages(GEOMETRY, 1)])
    return BranchAndBound(cell.focused(kept), best=found, gap=0.0).run(tuning.POLISH_EFFORT, clock)


def first_design(space: Space, task: Task) -> Completion:
    """Stop at the first design under the cutoff."""
    cell = space.focused(task.focus)
    search = BranchAndBound(cell, cutoff_kg=task.cutoff_kg).run_to_first(task.effort, task.clock)
    found = search.best and replace(search.best, row=None)
    return Completion(found, {WHOLE: search.lower_bound_kg}, {}, search.effort, search.evaluated)
