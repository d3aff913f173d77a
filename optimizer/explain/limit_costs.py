"""What a design's binding limits and its assumed values cost in mass.

Each answer comes from a short search near the design, and is a task of its own for the pool. It runs as a
proof does: among so few designs that takes about as long as a dive, and mostly misses less.
"""

import numpy as np

from crankpress.model.basics import settings
from crankpress.model.basics.checks import utilisations
from crankpress.model.basics.errors import PressError
from crankpress.model.evaluation import Evaluation, evaluate, screen
from crankpress.model.press.press import Press
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.outcome import Saving, Sensitivity
from crankpress.optimizer.space.limits import Limits
from crankpress.optimizer.space.space import BY_RULE, Space, neighbourhood, same

# With less, a saving is often missed. The longer is for several cranks, or for a first design.
_EFFORT, _LONGER_EFFORT = 0.15, 0.4
# A load check binds above this utilisation: a step between standard sizes is about that large.
_BINDING, _MOST_BINDING = 0.9, 8
_EASED_BY, _MOVED_BY = 0.05, 0.1
_WELL_KNOWN = ("steel_density", "iron_density", "bronze_density")
_MOST_SENSITIVE = 3


def binding(space: Space, best: Found) -> list[Limits]:
    """The limits with each binding check eased by itself, the most used first."""
    winner = evaluate(space.press, best.design)
    used = {
        name: float(np.max(check.utilisation)) for name, check in winner.checks.items() if not check.geometry
    }
    checks = [name for name in sorted(used, key=used.__getitem__, reverse=True) if used[name] > _BINDING]
    return [Limits.easing(winner, {check: 1 + _EASED_BY}) for check in checks[:_MOST_BINDING]]


def saving(space: Space, best: Found, limits: Limits, clock: Clock) -> Saving:
    (check,) = limits.eased
    if clock.is_up:
        return Saving(check, 0.0)
    near = space.eased(limits).focused(neighbourhood(space, best.design))
    if keeps_crank := limits.of_part("main_shaft") == 1:
        near = near.focused(same(best.design, CRANK_VARIABLES))
    search = BranchAndBound(near, cutoff_kg=best.mass_kg, gap=0.0)
    found = search.run(_EFFORT if keeps_crank else _LONGER_EFFORT, clock).best
    return Saving(check, best.mass_kg - (found or best).mass_kg)


def _first_order_kg(winner: Evaluation, moved: Evaluation) -> float:
    """A rough change of mass: what the parts weigh more, and what those near a limit would have to grow."""
    change = 0.0
    for key, part in ((key, winner.parts[key]) for key in moved.parts):
        change += float(np.sum(moved.parts[key].mass_kg - part.mass_kg))
        if loads := [
            check.name for check in part.checks if not check.geometry and check.name in moved.checks
        ]:
            before, after = (
                utilisations([each.checks[name] for name in loads], 1).max() for each in (winner, moved)
            )
            if max(before, after) > _BINDING:
                change += float(np.sum(part.mass_kg) * np.clip(after / before - 1, -1, 1))
    return change


def _moved(press: Press, name: str, share: float) -> Press | None:
    setting, value = settings.definitions()[name], press.settings.values[name]
    moved = float(f"{np.clip(value * (1 + share), setting.least, setting.most):.6g}")
    try:
        return None if moved == value else press.with_settings(**{name: moved})
    except PressError:
        return None


def _settings_read(press: Press, best: Found, part: str) -> set[str]:
    fresh = press.changed()
    screen(fresh, best.design, parts=[part])
    return fresh.settings.read


def shortlist(space: Space, best: Found, clock: Clock) -> list[tuple[str, float]]:
    """The assumptions that seem to matter most, each moved the way that makes the drive heavier."""
    press, guesses = space.press, {}
    winner = screen(press, best.design)
    read = {key: _settings_read(press, best, key) for key in winner.parts}
    for name in sorted(set[str]().union(*read.values())):
        setting = settings.definitions()[name]
        if setting.section != "assumptions" or setting.mark != "A" or name in _WELL_KNOWN or clock.is_up:
            continue
        for share in (_MOVED_BY, -_MOVED_BY):
            if moved := _moved(press, name, share):
                readers = [key for key in read if name in read[key]]
                guess = _first_order_kg(winner, screen(moved, best.design, parts=readers))
                guesses[name] = abs(guess), moved if guess > 0 else _moved(press, name, -share) or moved
                break
    return [
        (name, guesses[name][1].settings.values[name])
        for name in sorted(guesses, key=lambda name: -guesses[name][0])[:_MOST_SENSITIVE]
    ]


def sensitivity(space: Space, best: Found, name: str, value: float, clock: Clock) -> Sensitivity:
    near = Space(space.press.with_settings(**{name: value}), space.narrowing, space.joined).focused(
        neighbourhood(space, best.design)
    )
    # Mostly the winner's own sizes still pass, and then its crank stays.
    sizes = {name: size for name, size in best.design.items() if name not in BY_RULE}
    winner = evaluate(near.press, sizes, sizes=near.sizes)
    known = Found(winner.design(), float(winner.mass_kg[0])) if winner.feasible[0] else None
    near = near.focused(same(best.design, CRANK_VARIABLES) if known else {})
    search = BranchAndBound(near, best=known, cutoff_kg=2 * best.mass_kg, gap=0.0)
    lightest = search.run(_EFFORT, clock).run_to_first(_LONGER_EFFORT, clock).best
    near.tables.clear()
    change = lightest.mass_kg - best.mass_kg if lightest else None
    return Sensitivity(name, space.press.settings.values[name], value, change)


def largest_first(found: list[Sensitivity]) -> list[Sensitivity]:
    return sorted(found, key=lambda each: -abs(np.inf if each.change_kg is None else each.change_kg))
