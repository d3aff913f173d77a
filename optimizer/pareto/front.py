"""The front that is shown: a choice of the designs found, with the values that ``check`` gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np
import optuna

from crankpress.model.analysis import rating
from crankpress.model.analysis.batch_rating import largest_forces
from crankpress.model.basics.units import KN, Array
from crankpress.model.designs import LAYOUT_VARIABLES
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press.duty import FINE_STEP_DEG
from crankpress.model.press.press import Press
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials
from crankpress.optimizer.outcome import Advice, Design
from crankpress.optimizer.pareto import ranking
from crankpress.optimizer.pareto.archive import Best
from crankpress.optimizer.pareto.checkpoint import FrontStudy
from crankpress.optimizer.pareto.epsilon_constraint import under_limits
from crankpress.optimizer.pareto.objectives import (
    LEAST_GAIN,
    OBJECTIVES,
    ROUNDING,
    Goals,
    objective_values,
    provable,
    score,
)
from crankpress.optimizer.pareto.staircase import Staircase
from crankpress.optimizer.space.lattice import Lattice
from crankpress.optimizer.space.rows import pieces
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.task_pool import TaskPool

# By the number of objectives. An underrun has to be rated point by point, so those are fewer.
_MOST_SHOWN, _MOST_WITH_UNDERRUN = {2: 80, 3: 120}, 40
_MOST_OF_EVERY_DESIGN = 200
# However short the time, this many points are rated. Fewer than the other number do not pay for a process.
_FEWEST_RATED, _WORTH_A_PROCESS = 4, 12
_RATED_TOGETHER = 32


@dataclass
class Front:
    """Designs that pass on the fine grid, lightest first, with their ``values``: designs × objectives.

    Attributes:
        knee: The index of the best compromise, whether or not the front bends there.
        found: The undominated designs, of which these may be a choice.
        exhaustive: Whether every design of the space was looked at.
        infeasible: Whether it is proven that none passes.
        proven: Whether it is the true staircase. ``bounds_kg`` is given wherever a proof was sought.
        forces_kn: The force for which each design is rated.
        bases: By objective, the value from which its gain is counted.
        space: The values that were searched.
        study: Where the designs are stored.
    """

    designs: list[Design]
    values: Array
    knee: int | None = None
    found: int = 0
    exhaustive: bool = False
    infeasible: bool = False
    out_of_time: bool = False
    proven: bool = False
    bounds_kg: list[float] | None = None
    forces_kn: list[float] = field(default_factory=list)
    bases: dict[str, float] = field(default_factory=dict)
    space: dict[str, list[Any]] = field(default_factory=dict)
    advice: list[Advice] = field(default_factory=list)
    study: FrontStudy | None = field(default=None, repr=False, compare=False)

    def study_of(self, designs: list[Design]) -> optuna.Study | None:
        """A multi-objective study in memory, with a trial for each of these designs of the front."""
        return self.study.in_memory(designs) if self.study else None


def evaluations(press: Press, found: Sequence[Design]) -> list[Evaluation]:
    """One for each run of designs that have the same layout and variables."""
    runs = groupby(found, lambda design: (*design, *(design[name] for name in LAYOUT_VARIABLES)))
    batches = [list(run) for _, run in runs]
    return [evaluate(press, {name: [each[name] for each in run] for name in run[0]}) for run in batches]


def front_of(pool: TaskPool, best: Best, goals: Goals, clock: Clock) -> Front:
    """The most important of the best designs."""
    names, masses = goals.names, best.ties[:, 0]
    most = _MOST_OF_EVERY_DESIGN if goals.is_open else _MOST_SHOWN[len(names)]
    if "underrun" in names:
        most = _MOST_WITH_UNDERRUN
    wanted = _landmarks(goals, best.scores, masses)
    distinct = ranking.distinct(best.scores, masses, np.log1p(LEAST_GAIN), wanted)
    important = distinct[ranking.most_important(goals.losses(best.scores[distinct]), most)]
    chosen = list(dict.fromkeys([*np.intersect1d(wanted, distinct), *important]))[:most]
    found, values = _completed([best.members[index] for index in chosen], names)
    if (name := provable(names)) and name != "force":
        priced = [number for number, index in enumerate(chosen) if index in wanted]
        limits = values[:, names.index(name)]
        submissions = {each: pool.submit(_cheapest, found[each], name, limits[each]) for each in priced}
        for number, submission in submissions.items():
            found[number] = pool.answer(submission)
    forces = _forces(pool, found)
    if "force" in names:
        values[:, names.index("force")] = forces
    if "underrun" in names:
        values[:, names.index("underrun")] = _underruns(pool, found, clock)
    known = np.flatnonzero(np.isfinite(values).all(axis=1))
    scores, ties = goals.signs * score(values), best.ties[chosen]
    # A rating may reorder two points whose estimates were close.
    kept = known[ranking.undominated(scores[known], ties[known])]
    wanted = _landmarks(goals, scores[kept], ties[kept, 0])
    kept = kept[ranking.distinct(scores[kept], ties[kept, 0], np.log1p(LEAST_GAIN), wanted)]
    return Front(
        [found[index] for index in kept],
        values[kept],
        ranking.knee(goals.signs * values[kept]),
        len(distinct) - (len(known) - len(kept)),
        out_of_time=len(known) < len(found),
        forces_kn=forces[kept].tolist(),
    )


def front_of_staircase(pool: TaskPool, staircase: Staircase, goals: Goals) -> Front:
    """Every point is kept that shows, since the proof needs them all."""
    steps = [step for step in staircase.steps if step.design]
    values = np.array(
        [[each.mass_kg if name == "mass" else each.value for name in goals.names] for each in steps]
    )
    scores, masses = goals.signs * score(values), np.array([step.mass_kg for step in steps])
    kept = ranking.undominated(scores, np.arange(len(steps))[:, None])
    kept = kept[ranking.distinct(scores[kept], masses[kept], np.log1p(LEAST_GAIN))]
    points = [steps[index] for index in kept]
    found = [point.design for point in points if point.design]
    is_sound = staircase.is_sound()
    return Front(
        found,
        values[kept],
        ranking.knee(goals.signs * values[kept]),
        len(points),
        proven=is_sound and staircase.proves(points),
        bounds_kg=[min(staircase.bound_kg(each.value), each.mass_kg) for each in points]
        if is_sound
        else None,
        forces_kn=[each.value for each in points]
        if staircase.name == "force"
        else _forces(pool, found).tolist(),
    )


def _landmarks(goals: Goals, scores: Array, masses: Array) -> list[int]:
    """The lightest point, and the lightest that reaches each value which a report asks the price of."""
    marks = [int(masses.argmin())]
    for column, name in enumerate(goals.names):
        for value in goals.marks(name):
            if (reaches := scores[:, column] <= OBJECTIVES[name].sign * score(np.array(value))).any():
                marks.append(int(np.where(reaches, masses, np.inf).argmin()))
    return marks


def _completed(members: list[tuple[Lattice, Array]], names: Sequence[str]) -> tuple[list[Design], Array]:
    """Each member's design, with the sizes that the model sets, and its values other than ratings."""
    found: dict[int, Design] = {}
    values = np.full((len(members), len(names)), np.nan)
    plain = [column for column, name in enumerate(names) if not OBJECTIVES[name].is_rating]
    for lattice in dict.fromkeys(lattice for lattice, _ in members):
        in_lattice = [number for number, member in enumerate(members) if member[0] is lattice]
        evaluation = lattice.evaluate(np.vstack([members[number][1] for number in in_lattice]), FINE_STEP_DEG)
        if plain:
            values[np.ix_(in_lattice, plain)] = objective_values(evaluation, [names[each] for each in plain])
        found |= {number: evaluation.design(index) for index, number in enumerate(in_lattice)}
    return [found[number] for number in range(len(members))], values


def _cheapest(space: Space, design: Design, name: str, value: float) -> Design:
    """The same point in the materials that ``size`` would give it, so that its price can be compared."""
    harder = under_limits(space, {name: value * (1 + OBJECTIVES[name].sign * ROUNDING)})
    cheaper = in_cheapest_materials(
        harder, Found(design, evaluate(space.press, design).mass_kg.item())
    ).design
    result = evaluate(space.press, cheaper)
    is_same = result.feasible.item() and math.isclose(objective_values(result, [name]).item(), value)
    return cheaper if is_same else design


def _forces(pool: TaskPool, found: list[Design]) -> Array:
    """Designs with the same variables are rated together."""
    kinds: dict[tuple[Any, ...], list[int]] = {}
    for number, design in enumerate(found):
        kinds.setdefault((*design, *(design[name] for name in LAYOUT_VARIABLES)), []).append(number)
    batches = [some for kind in kinds.values() for some in pieces(np.array(kind), _RATED_TOGETHER)]
    submissions = [pool.submit(_rated_forces, [found[number] for number in some]) for some in batches]
    forces = np.empty(len(found))
    for some, submission in zip(batches, submissions, strict=True):
        forces[some] = pool.answer(submission)
    return forces


def _rated_forces(space: Space, alike: list[Design]) -> Array:
    (evaluation,) = evaluations(space.press, alike)
    return largest_forces(evaluation) / KN


def _underruns(pool: TaskPool, found: list[Design], clock: Clock) -> Array:
    if len(found) >= _WORTH_A_PROCESS and not clock.is_up:
        pool.grow(2)
    clocks = [Clock() if number < _FEWEST_RATED else clock for number in range(len(found))]
    submissions = [
        pool.submit(_rated, design, its_clock) for design, its_clock in zip(found, clocks, strict=True)
    ]
    return np.array([pool.answer(submission) for submission in submissions])


def _rated(space: Space, design: Design, clock: Clock) -> float:
    """A design's largest underrun; NaN if the time does not allow it."""
    if clock.is_up:
        return np.nan
    # A design that passes permits the nominal underrun, even if no smaller one can be rated.
    return rating.largest_underrun(space.press, design).value or space.press.nominal_underrun
