"""Where a front of mass against one other objective is least certain, and a quick search there.

Between two points the lightest design mostly has a crank between theirs. Among so few, a search is short.
"""

import numpy as np

from crankpress.model import designs
from crankpress.model.basics.units import Array
from crankpress.optimizer.outcome import FRONT_TOLERANCE, Design
from crankpress.optimizer.pareto.archive import Best
from crankpress.optimizer.pareto.epsilon_constraint import Subproblem
from crankpress.optimizer.pareto.objectives import OBJECTIVES, ROUNDING, Goals, score
from crankpress.optimizer.space.allowed import Allowed, Range

# In seconds of an ordinary core.
_EFFORT = 0.4
# The pin may be one standard size thicker than either neighbour's.
_NEXT_PIN = 1.07


def next_gap(goals: Goals, best: Best, tried: list[list[float]]) -> Subproblem | None:
    """The search for a value whose price a report gives, or else in the middle of the largest gap.

    ``tried`` holds the score of each limit so far, and gains this one's.
    """
    ((name, reach),) = goals.reaches.items()
    sign, order = OBJECTIVES[name].sign, np.argsort(best.ties[:, 0])
    masses, scores = best.ties[order, 0], best.scores[order, goals.names.index(name)]
    limits, end = np.ravel(tried), sign * score(np.array(reach))
    asked = [each for each in sign * score(np.array(goals.asked(name))) if end <= each < scores[0]]
    if untried := [each for each in asked if each not in limits]:
        wanted = untried[0]
    else:
        # From each point to the next, or to a limit that has been tried. Past the last, the mass is a guess.
        ends = np.append(scores[1:], min(end, scores[-1]))
        ends = np.maximum(ends, [limits[limits < each].max(initial=-np.inf) for each in scores])
        widths, rises = scores - ends, np.diff(masses, append=masses[-1] + scores[-1] - end)
        areas = np.where(widths > FRONT_TOLERANCE, widths * rises, 0.0)
        if areas.max() <= 0:
            return None
        wanted = scores[areas.argmax()] - widths[areas.argmax()] / 2
    tried.append([float(wanted)])
    after = int(np.searchsorted(-scores, -wanted - ROUNDING))
    beside = [_design(best, index) for index in order[max(after - 1, 0) : after + 1]]
    limit = {name: float(np.exp(sign * (wanted - ROUNDING)))}
    if after == len(order):
        # Nothing known is as good, so the last point's crank and layout may be at their end.
        return Subproblem(limit, home=_layouts(beside))
    cutoff_kg = float(np.exp(masses[after] - ROUNDING))
    return Subproblem(limit, {}, cutoff_kg, _layouts(beside) | _cranks(beside), roams=False, proves=_EFFORT)


def _design(best: Best, index: Array) -> Design:
    lattice, row = best.members[int(index)]
    return designs.decode(lattice.layout, lattice.variables(row), 0)


def _layouts(beside: list[Design]) -> dict[str, Allowed]:
    return {name: tuple(dict.fromkeys(each[name] for each in beside)) for name in designs.LAYOUT_VARIABLES}


def _cranks(beside: list[Design]) -> dict[str, Allowed]:
    journals, pins = ([each[name] for each in beside] for name in ("journal_diameter", "pin_diameter"))
    return {
        "journal_diameter": Range(min(journals), max(journals)),
        "pin_diameter": Range(min(pins), max(pins) * _NEXT_PIN),
    }
