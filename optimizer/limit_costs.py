"""What a design's binding limits and its assumed values cost in mass.

Each answer comes from a short search near the design. They need none of the main search's tables, so they
run in a process of their own while that search goes on.
"""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Self, TypeAlias

import numpy as np

from crankpress.model import settings
from crankpress.model.errors import PressError
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press import Press, PressSpec
from crankpress.optimizer.allowed import Narrowing
from crankpress.optimizer.descent import Clock, Descent
from crankpress.optimizer.outcome import Saving, Sensitivity
from crankpress.optimizer.space import Space, neighbourhood
from crankpress.optimizer.tree.leaves import Found
from crankpress.optimizer.workers import in_background, process_count

Costs: TypeAlias = tuple[list[Saving], list[Sensitivity]]

_EFFORT = 0.1
# A load check binds above this utilisation: a step between standard sizes is about that large.
_BINDING, _MOST_BINDING = 0.9, 8
_EASED_BY, _MOVED_BY = 0.05, 0.1
_WELL_KNOWN = ("steel_density", "iron_density", "bronze_density")
_SHORTLIST, _MOST_SENSITIVE = 4, 3


def _nearby_kg(press: Press, space: Space, best: Found, cutoff_kg: float, clock: Clock) -> float | None:
    """The least mass near the winner for a press with other limits or assumptions."""
    near = Space(press, space.narrowing).focused(neighbourhood(space, best.design))
    found = Descent(near, cutoff_kg=cutoff_kg).run(_EFFORT, clock).best
    return found.mass_kg if found else None


def _binding(winner: Evaluation) -> list[str]:
    used = {
        name: float(np.max(check.utilisation)) for name, check in winner.checks.items() if not check.geometry
    }
    return [name for name in sorted(used, key=used.__getitem__, reverse=True) if used[name] > _BINDING][
        :_MOST_BINDING
    ]


def _saving(space: Space, best: Found, check: str, clock: Clock) -> Saving:
    eased = Press(space.press.spec, {check: 1 + _EASED_BY})
    return Saving(check, best.mass_kg - (_nearby_kg(eased, space, best, best.mass_kg, clock) or best.mass_kg))


def _first_order_kg(winner: Evaluation, moved: Evaluation) -> float:
    """A rough change of mass: what the parts weigh more, and what those near a limit would have to grow."""
    change = float(moved.mass_kg[0] - winner.mass_kg[0])
    for part in winner.parts.values():
        if loads := [
            check.name for check in part.checks if not check.geometry and check.name in moved.checks
        ]:
            before, after = (
                max(np.max(each.checks[name].utilisation) for name in loads) for each in (winner, moved)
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


def _shortlist(press: Press, best: Found) -> list[tuple[str, Press]]:
    """The assumptions that seem to matter most, each moved the way that makes the drive heavier."""
    fresh = press.changed()
    winner, guesses = evaluate(fresh, best.design, step_deg=None), {}
    for name in sorted(fresh.settings.read):
        setting = settings.definitions()[name]
        if setting.section != "assumptions" or setting.mark != "A" or name in _WELL_KNOWN:
            continue
        for share in (_MOVED_BY, -_MOVED_BY):
            if moved := _moved(press, name, share):
                guess = _first_order_kg(winner, evaluate(moved, best.design, step_deg=None))
                guesses[name] = abs(guess), moved if guess > 0 else _moved(press, name, -share) or moved
                break
    return [
        (name, guesses[name][1]) for name in sorted(guesses, key=lambda name: -guesses[name][0])[:_SHORTLIST]
    ]


def _sensitivities(space: Space, best: Found, clock: Clock) -> list[Sensitivity]:
    found = []
    for name, moved in _shortlist(space.press, best):
        mass_kg = _nearby_kg(moved, space, best, 2 * best.mass_kg, clock)
        change = None if mass_kg is None else mass_kg - best.mass_kg
        found.append(
            Sensitivity(name, space.press.settings.values[name], moved.settings.values[name], change)
        )
    return sorted(found, key=lambda each: -abs(np.inf if each.change_kg is None else each.change_kg))[
        :_MOST_SENSITIVE
    ]


def _costs(task: tuple[PressSpec, Narrowing, Found, Clock]) -> Costs:
    spec, narrowing, best, clock = task
    space = Space(Press(spec), narrowing)
    savings = [_saving(space, best, check, clock) for check in _binding(evaluate(space.press, best.design))]
    if clock.is_up:
        return [], []
    sensitivities = _sensitivities(space, best, clock)
    return savings, [] if clock.is_up else sensitivities


class LimitCosts:
    """The costs for whichever design wins. Whatever the clock cuts short is left out."""

    def __init__(self, space: Space, jobs: int | None, clock: Clock) -> None:
        self._space, self._apart, self._clock = space, process_count(jobs) > 1, clock
        self._worker = ExitStack()
        self._begun: tuple[Found, Callable[[], Costs]] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._worker.close()

    def begin(self, likely: Found) -> Callable[[], Costs]:
        """Start on a design that may win, in place of any earlier one."""
        if self._begun is None or self._begun[0] != likely:
            self._worker.close()
            task = (
                self._space.press.spec,
                self._space.narrowing,
                Found(likely.design, likely.mass_kg),
                self._clock,
            )
            self._begun = likely, self._worker.enter_context(in_background(_costs, task, apart=self._apart))
        return self._begun[1]

    def of(self, winner: Found) -> Costs:
        return self.begin(winner)()
