"""``find_front``: from the lightest design outwards, until the front is traced or proven."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from crankpress.model.press.press import Press
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.explain.advice import advise
from crankpress.optimizer.explain.causes import with_reason
from crankpress.optimizer.outcome import Outcome, Phase, Progress, SearchOptions
from crankpress.optimizer.pareto.checkpoint import Checkpoint, FrontStudy
from crankpress.optimizer.pareto.exploring import Exploration, is_small
from crankpress.optimizer.pareto.front import Front, front_of, front_of_staircase
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Goals, provable
from crankpress.optimizer.pareto.staircase import Staircase, Step, checked_step
from crankpress.optimizer.search import lightest_by
from crankpress.optimizer.space.allowed import Narrowing
from crankpress.optimizer.space.lattice import Lattice
from crankpress.optimizer.space.outside import searched_values
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.storage import open_storage
from crankpress.optimizer.study.task_pool import TaskPool
from crankpress.optimizer.study.trials import quiet_optuna

# The shares of a time limit by which the lightest design must be found, and the rating must begin.
_LIGHTEST_BY, _RATING_FROM = 0.6, 0.8


def find_front(
    press: Press,
    narrowing: Narrowing | None = None,
    objectives: Sequence[str] = ("mass", "reserve"),
    options: SearchOptions | None = None,
) -> Front:
    """The front of two or three ``OBJECTIVES`` among the designs that ``narrowing`` allows.

    With ``options.prove``, a front that is ``provable`` is proven. A search found in ``options.storage`` is
    resumed. Raises ``PressError`` and ``StorageError``.
    """
    names, options = tuple(objectives), options or SearchOptions()
    if len(names) not in (2, 3) or len(OBJECTIVES.keys() & names) < len(names):
        raise ValueError(f"the objectives must be two or three of {', '.join(OBJECTIVES)}")

    def after(share: float) -> Clock:
        return Clock.after(None if options.time_limit is None else share * options.time_limit)

    first_clock, last_clock = after(_LIGHTEST_BY), after(1.0)
    clock = after(_RATING_FROM) if "underrun" in names else last_clock
    space, to_prove = Space(press, narrowing), provable(names) if options.prove else None
    with (
        closing(TaskPool(space, options.jobs)) as pool,
        quiet_optuna(),
        open_storage(options.storage) as storage,
    ):
        study = FrontStudy(storage, space, names, options.seed, options.prove)
        if state := study.last_checkpoint():
            front = _explored(pool, study, names, options, state, clock, last_clock)
        elif (light := lightest_by(pool, replace(options, explain=False), first_clock)).design is None:
            front = _nothing(space, names, options, light, clock)
        elif to_prove:
            front = _proven(pool, study, names, to_prove, options, light, clock)
        else:
            # What starts from a design found in a hurry is not what an unbroken search would have found.
            own = replace(options, storage=None) if light.out_of_time else options
            front = _explored(pool, study, names, own, Checkpoint(light.design), clock, last_clock)
            front.out_of_time |= light.out_of_time and not front.exhaustive
        study.add_points(front.designs, front.values)
    front.study, front.space = study, searched_values(space)
    return front


def _nothing(
    space: Space, names: Sequence[str], options: SearchOptions, light: Outcome, clock: Clock
) -> Front:
    advice = light.advice
    if options.explain and light.nearest:
        advice = with_reason(space, light.nearest, advise(space, light.nearest, clock, lambda *_: None))
    infeasible = light.lower_bound_kg == np.inf
    front = Front([], np.zeros((0, len(names))), infeasible=infeasible, proven=infeasible)
    return replace(front, out_of_time=light.out_of_time, advice=advice)


def _explored(
    pool: TaskPool,
    study: FrontStudy,
    names: Sequence[str],
    options: SearchOptions,
    state: Checkpoint,
    clock: Clock,
    last_clock: Clock,
) -> Front:
    save = None if options.storage is None else study.save_checkpoint
    if save and not state.steps:
        save(state)
    search = Exploration(pool, names, options, state)
    ended = search.enumerate(clock) if search.is_small else search.explore(save, clock)
    search.tell(Phase.CHOOSING_POINTS, 0.0)
    front = front_of(pool, search.best, search.goals, last_clock)
    front.exhaustive, front.bases = search.is_small and ended, search.goals.bases
    front.out_of_time |= not ended
    return front


def _proven(
    pool: TaskPool,
    study: FrontStudy,
    names: Sequence[str],
    name: str,
    options: SearchOptions,
    light: Outcome,
    clock: Clock,
) -> Front:
    space, stored = pool.space, study.stored_steps(name)
    lightest = checked_step(space, name, None, light.lower_bound_kg, light.design)
    is_open = is_small(Lattice(space, layout) for layout in space.layouts)
    values = np.array([lightest.mass_kg if each == "mass" else lightest.value for each in names])
    goals = Goals(space.press, names, values, is_open=is_open)
    staircase = Staircase(name, lightest, goals.asked(name), None if is_open else goals.reaches[name])

    def tell(phase: Phase, done: float) -> None:
        if options.progress:
            options.progress(Progress(phase, done))

    def on_step(step: Step, done: float) -> None:
        if step.whole and step.limit not in stored:
            study.save_step(step)
        tell(Phase.PROVING, done)

    tell(Phase.PROVING, 0.0)
    staircase.climb(pool, stored, on_step, clock)
    tell(Phase.CHOOSING_POINTS, 0.0)
    front = front_of_staircase(pool, staircase, goals)
    front.bases = goals.bases
    front.out_of_time = not front.proven and (light.out_of_time or clock.is_up)
    return front
