"""ε-constraint searches: the lightest design of the whole space, under harder limits than the brief has.

They find what small changes cannot reach, such as another module or another number of stages.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from crankpress.model import designs
from crankpress.model.analysis.batch_rating import force_on_scale
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.units import KN, Array
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import kind_of
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Goals, provable, score
from crankpress.optimizer.pareto.ranking import scaled
from crankpress.optimizer.space.allowed import Allowed, Range
from crankpress.optimizer.space.space import Space, layout_focus

# As for a search: in seconds of an ordinary core. One that has found nothing may take some times longer.
_HOME_EFFORT, _ROAMING_EFFORT, _PATIENCE = 0.15, 0.4, 3.0
# Of a search whose answer is meant to be a point as it is.
_THOROUGH_EFFORT = 0.6
# Shares of an objective's reach, in an order that leaves a fair front wherever the time runs out.
_RUNGS = (1.0, 0.75, 0.5, 0.25, 0.125, 0.375, 0.625, 0.875, 0.0625)
_NEAR_RUNG = 0.09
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
    ``effort`` is for the home.
    """

    limits: dict[str, float]
    focus: dict[str, Allowed] = field(default_factory=dict)
    cutoff_kg: float = np.inf
    home: dict[str, Allowed] = field(default_factory=dict)
    roams: bool = True
    effort: float = _HOME_EFFORT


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
        # Under a known design's mass, a proof is quicker than a dive.
        gap = 0.0 if effort == _THOROUGH_EFFORT and cutoff_kg < np.inf else None
        search = BranchAndBound(among, layouts=layouts, cutoff_kg=cutoff_kg, gap=gap, on_better=found.append)
        search.run(effort, clock)
        while cutoff_kg == np.inf and search.effort < _PATIENCE * effort:
            if found or search.is_finished or clock.is_up:
                break
            search.run(search.effort + effort / 2, clock)

    home = harder.focused(subproblem.home).layouts if subproblem.home else []
    descend(harder.focused(subproblem.home), home, subproblem.effort)
    if subproblem.roams:
        descend(harder, [layout for layout in harder.layouts if layout not in home], _ROAMING_EFFORT)
    return [each.design for each in found]


def _home(space: Space, design: Design, stronger: float = 1.0) -> dict[str, Allowed]:
    """A design's layout, less the journals that are far too thin for one so many times as strong."""
    least = _THINNEST * design["journal_diameter"] * stronger ** (1 / 3)
    layout = designs.layout_of(space.press, design)
    return layout_focus(layout) | {"journal_diameter": Range(min(least, space.journals(layout.scheme)[-1]))}


def _rung(space: Space, goals: Goals, lightest: Design, name: str, limit: float) -> Subproblem:
    stronger = limit / goals.lightest[name] if name in ("reserve", "force") else 1.0
    is_a_point = provable(goals.names) and (name == "force" or limit in goals.asked(name))
    effort = _THOROUGH_EFFORT if is_a_point else _HOME_EFFORT
    return Subproblem({name: limit}, home=_home(space, lightest, stronger), effort=effort)


def _limits(goals: Goals, name: str) -> list[float]:
    """Steps to the reach. The values whose price a report gives take the place of those near them."""
    start, way = goals.lightest[name], np.log(goals.reaches[name] / goals.lightest[name])
    shares = {value: np.log(value / start) / way for value in goals.asked(name)}
    asked = [value for value, share in shares.items() if _NEAR_RUNG < share <= 1]
    others = [share for share in _RUNGS if all(abs(share - shares[value]) > _NEAR_RUNG for value in asked)]
    limits = [goals.reaches[name] if share == 1 else float(start * np.exp(share * way)) for share in others]
    return [*limits[:1], *asked[::-1], *limits[1:]]


def ladder(space: Space, goals: Goals, lightest: Design) -> list[Subproblem]:
    """Each objective by itself, from the lightest design to its reach."""
    limits = zip_longest(*([(name, limit) for limit in _limits(goals, name)] for name in goals.reaches))
    rungs = [_rung(space, goals, lightest, *each) for row in limits for each in row if each]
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


def next_point(goals: Goals, front: Array, explored: Array) -> int | None:
    """The point to do better than, unless all have been ``explored``.

    Against mass alone it is the one before the largest step in mass; else the farthest from those explored.
    """
    unit = scaled(np.vstack([front, explored]))
    away = np.abs(unit[: len(front), None] - unit[len(front) :]).sum(axis=2).min(axis=1, initial=np.inf)
    if away.max() == 0:
        return None
    if not provable(goals.names):
        return int(away.argmax())
    order, gaps = np.argsort(front[:, goals.prices.argmax()]), np.zeros(len(front))
    gaps[order[:-1]] = np.diff(unit[order, goals.prices.argmax()])
    # A front that falls short of its reach has its widest gap there.
    gaps[order[-1]] = (
        np.inf if front[order[-1], goals.prices.argmin()] > _at_reach(goals) + _JUST_PAST else 0.0
    )
    return int(np.where(away > 0, gaps, -1).argmax())


def _at_reach(goals: Goals) -> float:
    ((name, value),) = goals.reaches.items()
    return OBJECTIVES[name].sign * float(score(np.array(value)))


def halfway(space: Space, goals: Goals, front: Array, point: int, design: Design) -> Subproblem:
    """Of mass and one other objective: get halfway from a point to the next, and be lighter than that."""
    (name,), masses, scores = goals.reaches, front[:, goals.prices.argmax()], front[:, goals.prices.argmin()]
    better = scores < scores[point]
    cutoff_kg = float(np.exp(masses[better].min(initial=np.inf)))
    # Where nothing known does better, the point's own layout may be at its end.
    wanted = (scores[point] + scores[better].max()) / 2 if better.any() else scores[point] - _JUST_PAST
    limits = {name: float(np.exp(OBJECTIVES[name].sign * wanted))}
    return Subproblem(limits, {}, cutoff_kg, _home(space, design), not better.any(), _THOROUGH_EFFORT)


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
