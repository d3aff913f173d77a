"""The winner's rivals: the lightest design that a short search finds with another value of a main choice."""

from collections.abc import Callable
from typing import Any

from crankpress.model import designs
from crankpress.model.evaluation import evaluate
from crankpress.model.layout import Layout
from crankpress.optimizer.descent import Clock, Descent
from crankpress.optimizer.outcome import Alternative
from crankpress.optimizer.space import Space, layout_focus
from crankpress.optimizer.tree.cranks import CRANK_VARIABLES
from crankpress.optimizer.tree.leaves import Found

_VARIED = ("journal_diameter", "shaft_steel", "module_1", "belt_section")
# A rival is sought up to this multiple of the winner's mass.
_FARTHEST = 1.3
_EFFORT, _THOROUGH_EFFORT = 0.1, 0.6
_NEAREST_JOURNALS = 3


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
    return Descent(space.focused(focus), cutoff_kg=_FARTHEST * best.mass_kg).run(effort, clock).best


def rivals(
    space: Space, best: Found, thorough: bool, clock: Clock, tell: Callable[[str, float], None]
) -> list[Alternative]:
    """Values are tried outwards from the winner's, and unless ``thorough`` only until one finds nothing."""
    layout, found = designs.layout_of(space.press, best.design), []
    for number, name in enumerate(name for name in _VARIED if name in best.design):
        tell("Comparing", number / len(_VARIED))
        values = _values(space, layout, name)
        own = values.index(best.design[name])
        tried: dict[Any, Found | None] = {values[own]: best}
        for side in (values[:own][::-1], values[own + 1 :]):
            for value in side if thorough or name != "journal_diameter" else side[:_NEAREST_JOURNALS]:
                rival = _rival(space, best, name, value, _THOROUGH_EFFORT if thorough else _EFFORT, clock)
                if clock.is_up:
                    break
                tried[value] = rival
                if rival is None and not thorough and name != "shaft_steel":
                    break
        found += [alternative(name, value, tried[value]) for value in values if value in tried]
    return found
