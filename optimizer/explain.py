"""Why a design won: its nearest rivals, and what its limits and assumptions cost.

Each answer is the lightest design that a short search finds. None of them is proven.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from crankpress.model import designs, settings
from crankpress.model.errors import PressError
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.layout import Layout
from crankpress.model.press import Press, PressSpec
from crankpress.optimizer.allowed import Narrowing
from crankpress.optimizer.descent import Clock, Descent
from crankpress.optimizer.outcome import Alternative, Saving, SearchOptions, Sensitivity
from crankpress.optimizer.space import Space, layout_focus, neighbourhood
from crankpress.optimizer.tree.cranks import CRANK_VARIABLES
from crankpress.optimizer.tree.leaves import Found
from crankpress.optimizer.workers import in_background, process_count

_VARIED = ("journal_diameter", "shaft_steel", "module_1", "belt_section")
# An alternative is sought up to this multiple of the winner's mass.
FARTHEST_ALTERNATIVE = 1.3
_EFFORT, _THOROUGH_EFFORT = 0.1, 0.6
_NEAREST_JOURNALS = 3
# A load check binds above this utilisation: a step between standard sizes is about that large.
_BINDING, _MOST_BINDING = 0.9, 8
_EASED_BY, _MOVED_BY = 0.05, 0.1
_WELL_KNOWN = ("steel_density", "iron_density", "bronze_density")
_SHORTLIST, _MOST_SENSITIVE = 4, 3


@dataclass
class Reasons:
    """``lighter`` is a design that beat the winner on the way."""

    alternatives: list[Alternative] = field(default_factory=list)
    savings: list[Saving] = field(default_factory=list)
    sensitivities: list[Sensitivity] = field(default_factory=list)
    lighter: Found | None = None


def alternative(variable: str, value: float | str, found: Found | None) -> Alternative:
    if found is None:
        return Alternative(variable, value, None, None)
    return Alternative(variable, value, found.mass_kg, found.design)


def _values(space: Space, layout: Layout, name: str) -> list[Any]:
    if name == "journal_diameter":
        return space.journals(layout.scheme).tolist()
    values, known = space.values(name).tolist(), designs.choices(space.press, name)
    return [known[value] for value in values] if known else values


def _rival(space: Space, best: Found, name: str, value: Any, effort: float, clock: Clock) -> Found | None:
    """The lightest design with one value, in the winner's layout."""
    if name == "shaft_steel" and evaluate(space.press, best.design | {name: value}).feasible[0]:
        return Found(best.design | {name: value}, best.mass_kg)
    focus = layout_focus(designs.layout_of(space.press, best.design)) | {name: (value,)}
    if name == "belt_section" and effort < _THOROUGH_EFFORT:
        focus |= {each: (best.design[each],) for each in CRANK_VARIABLES if each in best.design}
    return (
        Descent(space.focused(focus), cutoff_kg=FARTHEST_ALTERNATIVE * best.mass_kg).run(effort, clock).best
    )


def _rivals(
    space: Space, best: Found, thorough: bool, clock: Clock, tell: Callable[[str, float], None]
) -> list[tuple[str, Any, Found | None]]:
    """Values are tried outwards from the winner's, and unless ``thorough`` only until one finds nothing."""
    layout, found = designs.layout_of(space.press, best.design), []
    for number, name in enumerate(name for name in _VARIED if name in best.design):
        tell("Comparing", number / len(_VARIED))
        values = _values(space, layout, name)
        own = values.index(best.design[name])
        rivals: dict[Any, Found | None] = {values[own]: best}
        for side in (values[:own][::-1], values[own + 1 :]):
            for value in side if thorough or name != "journal_diameter" else side[:_NEAREST_JOURNALS]:
                rival = _rival(space, best, name, value, _THOROUGH_EFFORT if thorough else _EFFORT, clock)
                if clock.is_up:
                    break
                rivals[value] = rival
                if rival is None and not thorough and name != "shaft_steel":
                    break
        found += [(name, value, rivals[value]) for value in values if value in rivals]
    return found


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


def _costs(task: tuple[PressSpec, Narrowing, Found, Clock]) -> tuple[list[Saving], list[Sensitivity]]:
    """What the limits and the assumptions cost. It needs none of the search's tables, so it can run apart."""
    spec, narrowing, best, clock = task
    space = Space(Press(spec), narrowing)
    savings = [_saving(space, best, check, clock) for check in _binding(evaluate(space.press, best.design))]
    if clock.is_up:
        return [], []
    sensitivities = _sensitivities(space, best, clock)
    return savings, [] if clock.is_up else sensitivities


def reasons(
    space: Space, best: Found, options: SearchOptions, clock: Clock, tell: Callable[[str, float], None]
) -> Reasons:
    """Whatever the clock cuts short is left out."""

    def task(winner: Found) -> tuple[PressSpec, Narrowing, Found, Clock]:
        return space.press.spec, space.narrowing, Found(winner.design, winner.mass_kg), clock

    with in_background(_costs, task(best), apart=process_count(options.jobs) > 1) as costs:
        rivals = _rivals(space, best, options.prove, clock, tell)
        lightest = min((rival for *_, rival in rivals if rival), key=lambda rival: rival.mass_kg)
        lighter = lightest if lightest.is_lighter_than(best) else None
        tell("Weighing the limits", 0.0)
        savings, sensitivities = _costs(task(lighter)) if lighter else costs()
    return Reasons([alternative(*rival) for rival in rivals], savings, sensitivities, lighter)
