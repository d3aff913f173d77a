"""ε-constraint searches: the lightest design of the whole space, under harder limits than the brief has.

They find what small changes cannot reach, such as another module or another number of stages.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from crankpress.model import designs
from crankpress.model.analysis.batch_rating import force_on_scale
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.units import KN, Array
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import kind_of
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Goals
from crankpress.optimizer.pareto.ranking import scaled
from crankpress.optimizer.space.allowed import Allowed, Range
from crankpress.optimizer.space.space import Space, layout_focus

# As for a search: in seconds of an ordinary core. One that has found nothing may take some times longer.
_HOME_EFFORT, _ROAMING_EFFORT, _PATIENCE = 0.15, 0.4, 3.0
# Shares of an objective's reach, in an order that leaves a fair front wherever the time runs out.
_RUNGS = (1.0, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875, 0.0625)
_NEAR_RUNG = 0.0625
# A limit is set this share past a known design's value.
_JUST_PAST = 0.002
_ROUNDING = 1e-6
# As a share of the journal that a known design suggests.
_THINNEST = 0.92
_LEADING = ("module", "pinion_material", "wheel_material", "clutch_faces", "clutch_unit", "motor_pulley")


@dataclass(frozen=True)
class Subproblem:
    """Find a design that meets the ``limits``, given by objective, and is lighter than ``cutoff_kg``.

    ``home`` is the focus of a layout to search first. A subproblem that ``roams`` then searches the others.
    One that ``proves`` has that effort to rule out all else at home, which is quick under a close cutoff.
    """

    limits: dict[str, float]
    focus: dict[str, Allowed] = field(default_factory=dict)
    cutoff_kg: float = np.inf
    home: dict[str, Allowed] = field(default_factory=dict)
    roams: bool = True
    proves: float = 0.0


def under_limits(space: Space, limits: Mapping[str, float]) -> Space:
    """The designs that are at least this good in some objectives."""
    harder = {name: limit for name, limit in limits.items() if name != "motor_power"}
    if "force" in harder:
        harder["force"] = force_on_scale(harder["force"] * KN)
    if harder:
        space = space.harder(harder)
    if "motor_power" in limits:
        space = space.focused({"motor_power": Range(most=limits["motor_power"])})
    return space


def answers(space: Space, subproblem: Subproblem, clock: Clock) -> list[Design]:
    """Each design that was the lightest for a while. They are still to be checked under the brief itself."""
    if clock.is_up:
        return []
    harder = under_limits(space, subproblem.limits).focused(subproblem.focus)
    found: list[Found] = []

    def descend(among: Space, layouts: list[Layout], effort: float) -> None:
        cutoff_kg = found[-1].mass_kg if found else subproblem.cutoff_kg
        gap = 0.0 if subproblem.proves else None
        search = BranchAndBound(among, layouts=layouts, cutoff_kg=cutoff_kg, gap=gap, on_better=found.append)
        search.run(effort, clock)
        while cutoff_kg == np.inf and search.effort < _PATIENCE * effort:
            if found or search.is_finished or clock.is_up:
                break
            search.run(search.effort + effort / 2, clock)

    home = harder.focused(subproblem.home).layouts if subproblem.home else []
    descend(harder.focused(subproblem.home), home, subproblem.proves or _HOME_EFFORT)
    if subproblem.roams:
        descend(harder, [layout for layout in harder.layouts if layout not in home], _ROAMING_EFFORT)
    if "force" in subproblem.limits:
        # A search takes the strongest materials, and little local search follows to make them cheaper.
        found = [in_cheapest_materials(harder, each) for each in found]
    harder.drop_harder_tables()
    return [each.design for each in found]


def _home(space: Space, design: Design, stronger: float = 1.0) -> dict[str, Allowed]:
    """A design's layout, less the journals that are far too thin for one so many times as strong."""
    least = _THINNEST * design["journal_diameter"] * stronger ** (1 / 3)
    layout = designs.layout_of(space.press, design)
    return layout_focus(layout) | {"journal_diameter": Range(min(least, space.journals(layout.scheme)[-1]))}


def _rung(space: Space, goals: Goals, lightest: Design, name: str, share: float) -> Subproblem:
    """A share of the way to the reach, or the nearby value whose price a report gives."""
    start, limit = goals.lightest[name], goals.reaches[name]
    way = np.log(limit / start)
    if share < 1:
        misses = {value: abs(np.log(value / start) / way - share) for value in goals.asked(name)}
        asked = min(misses, key=misses.__getitem__)
        limit = asked if misses[asked] < _NEAR_RUNG else float(start * np.exp(share * way))
    stronger = limit / start if name in ("reserve", "force") else 1.0
    return Subproblem({name: limit}, home=_home(space, lightest, stronger))


def ladder(space: Space, goals: Goals, lightest: Design) -> list[Subproblem]:
    """Each objective by itself, from the lightest design to its reach."""
    rungs = [_rung(space, goals, lightest, name, share) for share in _RUNGS for name in goals.reaches]
    if "cost" in goals.names:
        # No limit holds the cost down, but cheap materials do, and so may another number of stages.
        others = sorted({layout.stages for layout in space.layouts} - {lightest["gear_stages"]})
        rungs[2:2] = [Subproblem({}, {"gear_stages": (stages,)}) for stages in others]
        rungs.insert(2, Subproblem({}, _no_dearer(space, {}), home=_home(space, lightest)))
    return rungs


def _no_dearer(space: Space, design: Design) -> dict[str, Allowed]:
    """The materials that cost no more than a design's; where it has none, than the middle one."""
    focus: dict[str, Allowed] = {}
    for name in VARIABLES:
        if VARIABLES[name].is_material:
            known = designs.choices(space.press, name)
            prices = {known[index]: space.press.prices[known[index]] for index in space.values(name)}
            most = prices[design[name]] if name in design else np.median(list(prices.values()))
            focus[name] = tuple(material for material, price in prices.items() if price <= most)
    return focus


def least_explored(front: Array, explored: Array) -> int | None:
    """The point of a front that is farthest from all that were constrained, unless all of them were."""
    unit = scaled(np.vstack([front, explored]))
    away = np.abs(unit[: len(front), None] - unit[len(front) :]).sum(axis=2).min(axis=1, initial=np.inf)
    return int(away.argmax()) if away.max() > 0 else None


def past(
    space: Space, goals: Goals, front: Array, masses_kg: Array, point: int, design: Design
) -> Subproblem:
    """Do a little better than one point of a front, and be lighter than any known design that does."""
    wanted = np.where(goals.prices, np.inf, front[point] + _ROUNDING)
    ends = goals.scores(np.full(len(goals.names), np.inf))
    # Of two limits the finer is stepped: the next smaller motor would be a leap.
    open_ended = np.flatnonzero(~goals.prices & (front[point] != ends))
    if len(open_ended):
        wanted[max(open_ended, key=lambda column: len(np.unique(front[:, column])))] -= _JUST_PAST
    limits = dict(zip(goals.names, goals.values(wanted).tolist(), strict=True))
    limits = {name: limit for name, limit in limits.items() if OBJECTIVES[name].reach}
    home = _home(space, design)
    if "cost" in goals.names:
        return Subproblem(limits, _no_dearer(space, design), home=home, roams=False)
    cutoff_kg = masses_kg[(front <= wanted).all(axis=1)].min(initial=np.inf)
    # Where nothing known does better, the point's own layout may be at its end.
    return Subproblem(limits, {}, cutoff_kg, home, roams=cutoff_kg == np.inf)


def restart(space: Space, design: Design, random: np.random.Generator) -> Subproblem:
    """A fresh start for a front with no point left to subproblem: one leading choice is made differently."""
    name = random.choice([name for name in design if kind_of(name) in _LEADING]).item()
    if known := designs.choices(space.press, name):
        prices = space.press.prices
        others = [known[index] for index in space.values(name) if prices[known[index]] < prices[design[name]]]
    else:
        sizes = space.values(name)
        place = int(np.searchsorted(sizes, design[name]))
        others = [*sizes[:place][-1:].tolist(), *sizes[place + 1 :][:1].tolist()]
    focus: dict[str, Allowed] = {name: (others[random.integers(len(others))],)} if others else {}
    return Subproblem({}, focus, home=_home(space, design), roams=False)
